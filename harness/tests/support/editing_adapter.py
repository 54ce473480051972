"""The reference's decodeStream with changed replies: editing_adapter.py TPEGCHECK EDIT...

An EDIT is KEY:EXPRESSION, which replaces each value `v` under that key, and drops it for None;
`constant:HEX`, which answers as for that stream; or `unencrypted`, which ignores the indicator of
the second frame.
"""
import binascii
import json
import subprocess
import sys

from careless_adapter import records


def unencrypted(stream):
    """18234-2 7.3: the header CRC covers the header without itself, and 11 bytes of the data."""
    at = 7 + int.from_bytes(stream[2:4], "big")
    frame = bytearray(stream[at:])
    if len(frame) < 18:
        return stream
    frame[10] = 0
    frame[4:6] = (binascii.crc_hqx(frame[:4] + frame[6:18], 0xFFFF) ^ 0xFFFF).to_bytes(2, "big")
    return stream[:at] + frame


def edit(reply, edits):
    for record in list(records(reply.get("value"))):
        for key in edits.keys() & record.keys():
            record[key] = eval(edits[key], {"v": record[key]})
            if record[key] is None:
                del record[key]


def main():
    edits = dict(word.partition(":")[::2] for word in sys.argv[2:])
    reference = subprocess.Popen([sys.argv[1], "adapter"], stdin=subprocess.PIPE,
                                 stdout=subprocess.PIPE)
    for line in sys.stdin.buffer:
        request = json.loads(line)
        if "hex" in request and "unencrypted" in edits:
            request["hex"] = unencrypted(bytes.fromhex(request["hex"])).hex()
        if "hex" in request:
            request["hex"] = edits.get("constant", request["hex"])
        reference.stdin.write(json.dumps(request).encode() + b"\n")
        reference.stdin.flush()
        reply = json.loads(reference.stdout.readline())
        if request["op"] == "hello":
            reply["value"]["operations"] = ["decodeStream"]
        else:
            edit(reply, edits)
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
