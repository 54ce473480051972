"""The byte reader, the CRC, and the ways in which decoding can end."""
from binascii import crc_hqx

from switches import on


class Malformed(Exception):
    """The bytes do not follow their layout."""


class Unsupported(Exception):
    """The input needs a feature that this subject lacks."""


class Reader:
    """A bounded view of bytes, with the character table of the strings in them."""

    __slots__ = ("data", "position", "end", "table")

    def __init__(self, data, table=1, position=0, end=None):
        self.data = data
        self.table = table
        self.position = position
        self.end = len(data) if end is None else end

    def left(self):
        return self.end - self.position

    def byte(self):
        position = self.position
        if position >= self.end:
            raise Malformed("the data ends too early")
        self.position = position + 1
        return self.data[position]

    def skip(self, count):
        """Steps over count bytes, and returns where they began."""
        start = self.position
        if not 0 <= count <= self.end - start:
            raise Malformed(f"{count} bytes are needed and {self.left()} are left")
        self.position = start + count
        return start

    def take(self, count):
        return self.data[self.skip(count):self.position]

    def part(self, count):
        """The next count bytes, as a reader of their own."""
        return Reader(self.data, self.table, self.skip(count), self.position)

    def number(self, width, signed=False):
        return int.from_bytes(self.take(width), "big", signed=signed)


def crc(data):
    """18234-2 C.1: the ITU-T polynomial, from FFFF, inverted."""
    return crc_hqx(data, 0xFFFF) ^ 0xFFFF


def received_crc(data):
    """The CRC as the decoder works it out."""
    if on("crc-not-inverted"):
        return crc(data) ^ 0xFFFF
    if on("crc-byte-counter"):
        return crc(data[:len(data) & 0xFF])
    return crc(data)


def crc_holds(data, sent):
    return received_crc(data) == int.from_bytes(sent, "big")


def word(number):
    return number.to_bytes(2, "big")
