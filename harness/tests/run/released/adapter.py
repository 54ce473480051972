import json
import sys
import traceback
from binascii import crc_hqx

HELLO = {"protocol": 1, "name": "first", "version": "0.1",
         "applications": ["sni"], "operations": ["decodeStream"],
         "omits": ["services", "gst1", "gst7", "serviceDescription"]}


def crc_fits(covered, crc):
    return crc_hqx(covered, 0xFFFF) ^ 0xFFFF == int.from_bytes(crc, "big")


def sni_frames(multiplex):
    while multiplex:
        head, size = multiplex[:5], int.from_bytes(multiplex[1:3], "big")
        data, multiplex = multiplex[5:5 + size], multiplex[5 + size:]
        rest = data[1:-2] if head[0] == 0 and crc_fits(head[:3] + data[:13], head[3:]) else b""
        while rest:
            if rest[0] == 0:
                name = rest[4:4 + rest[3]].decode("latin-1")
                yield {"scid": 0, "application": "sni", "serviceInformation": {"serviceName": name}}
            rest = rest[3 + int.from_bytes(rest[1:3], "big"):]


def decode(stream):
    at = 0
    while (at := stream.find(b"\xff\x0f", at)) >= 0:
        head, size = stream[at:at + 7], int.from_bytes(stream[at + 2:at + 4], "big")
        body = stream[at + 7:at + 7 + size]
        whole = len(body) == size and crc_fits(head[:4] + head[6:] + body[:11], head[4:6])
        if whole and head[6:] + body[3:4] == b"\1\0":
            yield {"frameType": 1, "sid": ".".join(map(str, body[:3])),
                   "componentFrames": list(sni_frames(body[4:]))}
        at += 7 + size if whole else 1


def answer(request):
    if request["op"] == "hello":
        return {"value": HELLO}
    if request["op"] != "decodeStream":
        return {"unsupported": request["op"]}
    try:
        return {"value": list(decode(bytes.fromhex(request["hex"])))}
    except Exception:
        return {"crashed": traceback.format_exc()}


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps({"id": request["id"], **answer(request)}), flush=True)
