"""Streams built byte by byte from the standards' layouts, with no help from libtpeg."""
import binascii
import json
import os
import struct
import subprocess
import tempfile
from pathlib import Path

SID = bytes([7, 8, 9])
NOON = 1_900_000_000
PKI, PTI, LAB = 1, 2, 3  # SCIDs
ROUTES = {PKI: 3, PTI: 2}

# An application with the constructs that no built-in model has.
LAB_MODEL = """format 1
model lab "Laboratory"
application 4000 version 1.0 frame counted protected {
    messages Box*
}
component 0 Box {
    height IntSiLoMB?
    lamps Boolean*
    first First?
    second Second?
    box Box*
}
component 1 First {
}
component 2 Second {
}
"""


def u16(number):
    return struct.pack(">H", number)


def u32(number):
    return struct.pack(">I", number)


def crc(data):
    return u16(binascii.crc_hqx(data, 0xFFFF) ^ 0xFFFF)


def multibyte(number):
    groups = [number & 0x7F]
    while number := number >> 7:
        groups.insert(0, number & 0x7F | 0x80)
    return bytes(groups)


def string(text):
    return bytes([len(text)]) + text


def flipped(data, index):
    changed = bytearray(data)
    changed[index] ^= 1
    return bytes(changed)


# 18234-2 clause 7

def transport(data, frame_type=1, length=None):
    head = b"\xff\x0f" + u16(len(data) if length is None else length)
    rest = bytes([frame_type]) + data
    return head + crc(head + rest[:12]) + rest


def service(*component_frames, sid=SID, encryption=0):
    return transport(sid + bytes([encryption]) + b"".join(component_frames))


def directory(*sids):
    body = bytes([len(sids)]) + b"".join(sids)
    return transport(body + crc(body), 0)


def component_frame(scid, data):
    head = bytes([scid]) + u16(len(data))
    return head + crc(head + data[:13]) + data


def counted(scid, items, prefix=b"", count=None):
    data = prefix + bytes([len(items) if count is None else count]) + b"".join(items)
    return component_frame(scid, data + crc(data))


def component(number, attributes=b"", *children):
    body = multibyte(len(attributes)) + attributes + b"".join(children)
    return bytes([number]) + multibyte(len(body)) + body


# 18234-3

def long_component(number, *parts):
    body = b"".join(parts)
    return bytes([number]) + u16(len(body)) + body


def table(number, *lines, version=1):
    return long_component(number, bytes([version]), *lines)


def route(scid, aid, content=None, originator=b"", encryption=b""):
    selector = bool(originator) | bool(encryption) << 3
    content = scid if content is None else content
    return bytes([scid, selector]) + originator + bytes([content]) + u16(aid) + encryption


def gst1(*more, routes=ROUTES, version=1, characters=125):
    lines = [route(scid, aid) for scid, aid in routes.items()]
    return table(1, bytes([characters]), *lines, *more, version=version)


def gst7(*more, pki_version=(1, 0), version=1):
    return table(14, bytes([PKI, *pki_version, PTI, 3, 0]), *more, version=version)


def name(text=b"Town"):
    return long_component(0, string(text), string(b"Parking and buses"))


def sni(*more, **replaced):
    """The mandatory components, of which None leaves one out."""
    parts = {"gst1": gst1(), "gst7": gst7(), "name": name(), **replaced}
    return counted(0, [part for part in (*parts.values(), *more) if part])


def sni_with(line, major=1):
    """With one more SCID."""
    return sni(gst1=gst1(line), gst7=gst7(bytes([line[0], major, 0])))


# 18234-7

LOCATION = component(4, b"", component(2, u16(1234) + bytes([13, 1, 0])))


def mmc(number=1, version=0, expiry=NOON, *, cancel=False, made=None, priority=None, kind=1,
        tail=b""):
    selector = cancel << 6 | (made is not None) << 5 | (priority is not None) << 4
    options = b"" if made is None else u32(made)
    options += b"" if priority is None else bytes([priority])
    return component(kind, multibyte(number) + bytes([version]) + u32(expiry) + bytes([selector])
                     + options + tail)


def master(*parts, part_type=1, **container):
    listed = b"".join(bytes([part, part_type]) for part in parts)
    return mmc(kind=2, tail=multibyte(len(parts)) + listed, **container)


def part(number, mode=1, **container):
    return mmc(kind=3, tail=bytes([number, mode]), **container)


def spaces(count):
    return component(6, b"\x20" + u16(count))


def parking(container=None, *body, location=LOCATION):
    return component(0, b"", container or mmc(), location, *body)


def pki(*messages, priority=0, count=None):
    return counted(PKI, messages, bytes([priority]), count)


# 18234-5

PLACE = long_component(0xB0, b"\x00")
BUS = long_component(0xA0, b"\x07\x00")


def journey(*components, number=1, version=0, selector=0, times=b""):
    components = components or (PLACE, BUS)
    body = bytes([selector | 0x80]) + times + bytes([len(components)]) + b"".join(components)
    return u16(number) + bytes([version]) + u16(len(body)) + body


def pti(*messages):
    return counted(PTI, messages)


def lab(*boxes):
    return service(sni_with(route(LAB, 4000)), counted(LAB, boxes))


def on_air(*component_frames):
    return service(sni(), *component_frames)


SOUND = on_air(pki(parking(None, spaces(412))), pti(journey()))


def tpegcheck(*arguments, stdin=b""):
    return subprocess.run([os.environ["TPEGCHECK"], *map(str, arguments)], input=stdin,
                          capture_output=True, timeout=120)


def notes_of(summary):
    return [note["text"].split(":")[0] for note in summary.get("notes", [])]


def remarks_of(summary, cases):
    """Each rule that did not simply pass: "note", "warn" or "fail"."""
    misses = {case["requirement"]: case["result"] for case in cases
              if case.get("input") == summary["name"] and case["result"] != "pass"}
    return {**dict.fromkeys(notes_of(summary), "note"), **misses}


class Verdict:
    """What `validate` says of a stream on its standard input."""

    def __init__(self, stream, *arguments):
        done = tpegcheck("validate", "--format", "json", *arguments, "-", stdin=stream)
        self.status, self.errors = done.returncode, done.stderr.decode()
        self.report = json.loads(done.stdout)
        self.input = self.report["inputs"][0]
        self.cases = {case["requirement"]: case for case in self.report["cases"]}
        self.notes = notes_of(self.input)
        self.remarks = remarks_of(self.input, self.report["cases"])


def validate_all(contents, *arguments):
    """Judges each value as a file of one run. Gives each key's summary, with its remarks and with
    the lines of standard error that name it."""
    with tempfile.TemporaryDirectory() as scratch:
        paths = [Path(scratch, f"{number}.in") for number in range(len(contents))]
        for path, content in zip(paths, contents.values()):
            path.write_bytes(content)
        done = tpegcheck("validate", "--format", "json", *arguments, *paths)
    report, errors = json.loads(done.stdout), done.stderr.decode().splitlines()
    return {key: {**summary, "remarks": remarks_of(summary, report["cases"]),
                  "errors": [line.split(".in: ")[1] for line in errors if summary["name"] in line]}
            for key, summary in zip(contents, report["inputs"], strict=True)}
