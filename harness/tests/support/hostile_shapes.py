"""Streams made to cost a validator time or memory. Each is built to about a given size."""
import gzip
import random

from carriers import data_groups
from sender import (LAB, PKI, component, component_frame, counted, crc, lab, mmc, multibyte, on_air,
                    pki, service, sni, transport, u16)
from sender_rules import compressed, nested


def repeated(unit, lead=b""):
    return lambda size: lead + unit * (size // len(unit) + 1)


def distinct_ids(container):
    """Frames of 250 messages with four-byte ids, the first byte of which stays the same."""
    def build(size):
        first = 1 << 21
        head, tail = component(0, b"", container(first)).split(multibyte(first))
        ids = range(first, first + size // (len(head) + 4 + len(tail)))
        return on_air() + b"".join(
            service(pki(*(head + multibyte(number) + tail for number in ids[at:at + 250])))
            for at in range(0, len(ids), 250))
    return build


def crowded_services():
    return b"".join(service(sni(), sid=b"\7" + u16(number)) for number in range(1024))


LARGEST_HEADER = transport(bytes([7, 8, 9, 0]) + bytes(7), length=0xFFFF)
EMPTY_MESSAGES = component_frame(PKI, bytes(2) + crc(bytes(2)))

# The exit status that each should earn, and its builder.
SHAPES = {
    "nothing but sync words": (1, repeated(b"\xff\x0f")),
    "nothing but FF": (1, repeated(b"\xff")),
    "valid headers with the largest length": (1, repeated(LARGEST_HEADER)),
    "empty frames": (1, repeated(transport(b""))),
    "empty component frames among 1,024 services": (0, repeated(
        service(EMPTY_MESSAGES * 7000, sid=b"\7" + u16(1023)), crowded_services())),
    "deepest nesting": (0, repeated(service(counted(LAB, [nested(64)] * 200)), lab())),
    "a fault in every third byte": (1, repeated(
        on_air(pki(component(0, b"", b"\6\1\0" * 20000))))),
    "distinct message ids": (0, distinct_ids(lambda number: mmc(number, cancel=True))),
    "distinct parts with no master": (0, distinct_ids(
        lambda number: mmc(number, kind=3, tail=b"\1\1"))),
    "zlib bombs past the limit": (2, repeated(compressed(bytes(8 << 20)))),
    "zlib bombs just under the limit": (2, repeated(compressed(bytes(4 << 20)))),
    "one line of hex": (1, repeated(b"ff0f")),
    "noise after DAB data groups": (1, lambda size: b"".join(data_groups(on_air() * 999, 500))
                                    + random.Random(6).randbytes(size)),
    "zlib at the highest ratio that is read": (1, repeated(
        compressed(bytes(1 << 20)) + bytes(1 << 15))),
    "gzip bombs within gzip": (2, repeated(
        gzip.compress(gzip.compress(bytes(1 << 20)) * 4096))),
}
