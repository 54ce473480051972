"""The subject as an adapter: adapter.py [--fault NAME] [--variant NAME]..."""
import json
import sys

import compounds
import decoder
import encoder
import primitives
import sni
import switches
from receiver import Receiver
from wire import Malformed, Reader, Unsupported, received_crc

TYPES = {
    "IntUnTi": primitives.U8, "IntUnLi": primitives.U16,
    "IntUn24": primitives.U24, "IntUnLo": primitives.U32,
    "IntSiTi": primitives.S8, "IntSiLi": primitives.S16,
    "IntSi24": primitives.S24, "IntSiLo": primitives.S32,
    "IntUnLoMB": primitives.MULTIBYTE, "IntSiLoMB": primitives.SIGNED_MULTIBYTE,
    "Duration": primitives.MULTIBYTE, "Weight": primitives.MULTIBYTE,
    "DistanceMetres": primitives.MULTIBYTE, "DistanceCentiMetres": primitives.MULTIBYTE,
    "Severity": primitives.U8, "Velocity": primitives.U8,
    "FixedPercentage": compounds.PERCENTAGE, "Probability": compounds.PERCENTAGE,
    "Float": primitives.FLOAT, "FixedPointNumber": compounds.FIXED_POINT,
    "DateTime": primitives.DATE_TIME, "ServiceIdentifier": primitives.SID,
    "ShortString": primitives.SHORT_STRING, "LongString": primitives.LONG_STRING,
    "LocalisedShortString": compounds.LOCALISED_SHORT,
    "LocalisedLongString": compounds.LOCALISED_LONG,
    "DaySelector": compounds.DAY_SELECTOR, "TimeInterval": compounds.TIME_INTERVAL,
    "TimePoint": compounds.TIME_POINT, "TimeToolkit": compounds.TIME_TOOLKIT,
    "typ001": compounds.LANGUAGE, "typ002": compounds.SPECIAL_DAY, "typ003": compounds.CURRENCY,
    "typ004": primitives.U8, "typ005": compounds.COUNTRY, "typ006": compounds.ORIENTATION,
    "typ007": compounds.PRIORITY,
    "sni.MaskedTime": sni.MASKED_TIME,
    "NumericalMagnitude": primitives.NUMAG, "BitArray": primitives.BIT_ARRAY,
    "MultipleBooleans": primitives.Booleans(always_bits=True),
    "MultipleBooleans1": primitives.Booleans(always_bits=False),
    "CRC": primitives.Type(lambda reader: received_crc(reader.data), None),
}


def _table(request):
    return request.get("characterTable", 1)


def _reader(request):
    return Reader(bytes.fromhex(request["hex"]), _table(request))


def _type(request):
    if request["type"] not in TYPES:
        raise Unsupported(f"type {request['type']}")
    return TYPES[request["type"]]


def decode_stream(request):
    reader = _reader(request)
    chunks = [reader.take(min(size, reader.left())) for size in request.get("chunks", [])]
    frames, _ = decoder.decode(chunks + [reader.take(reader.left())])
    return frames


def decode_message(request):
    application = encoder.application_named(request["application"])
    message = application.read(*application.split(_reader(request)))
    if message is None:
        raise Malformed("the component is unknown")
    return message


def encode_message(request):
    application = encoder.application_named(request["application"])
    return application.write(request["value"], _table(request)).hex()


def receive(request):
    receiver = Receiver()
    for step in request["steps"]:
        receiver.take(bytes.fromhex(step["hex"]), step["time"])
    return receiver.live(request["at"])


OPERATIONS = {
    "decodeStream": decode_stream,
    "encodeStream": lambda request: encoder.encode(request["value"]).hex(),
    "decodeMessage": decode_message,
    "encodeMessage": encode_message,
    "decodePrimitive": lambda request: _type(request).read(_reader(request)),
    "encodePrimitive": lambda request: _type(request).write(
        request["value"], _table(request)).hex(),
    "receive": receive,
}

HELLO = {"protocol": 1, "name": "second-decoder", "version": "1",
         "applications": list(encoder.APPLICATIONS), "operations": list(OPERATIONS)}


def answer(request):
    try:
        if request["op"] == "hello":
            return {"value": HELLO}
        if request["op"] not in OPERATIONS:
            raise Unsupported(f"operation {request['op']}")
        return {"value": OPERATIONS[request["op"]](request)}
    except Malformed as error:
        return {"refused": str(error)}
    except Unsupported as error:
        return {"unsupported": str(error)}
    except Exception as error:
        return {"crashed": repr(error)}


def main():
    if switches.select(sys.argv[1:]):
        print(__doc__, file=sys.stderr)
        return 2
    for line in sys.stdin.buffer:
        request = json.loads(line)
        sys.stdout.write(json.dumps({"id": request["id"], **answer(request)}) + "\n")
        sys.stdout.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
