"""The data types of 18234-7 A.4.1 and A.4.2.3.

Every type in this subject has read(reader), which gives the value in the JSON form, and
write(value, table), which gives bytes with strings in that character table.
"""
import struct
import time

import characters
from switches import on
from wire import Malformed

SECONDS_TO_MARCH_2100 = 4107542400
DAY = 86400


class Type:
    """A type made of two functions."""

    def __init__(self, read, write):
        self.read = read
        self.write = write


class Integer:
    """A big-endian number. The value is the wire number plus bias, and valid is its range."""

    def __init__(self, width, signed=False, bias=0, valid=None):
        self.width = width
        self.signed = signed
        self.bias = bias
        self.valid = valid

    def read(self, reader):
        signed = self.signed and not (self.width == 2 and on("int16-unsigned"))
        value = reader.number(self.width, signed) + self.bias
        if self.valid and on("values-checked") and not self.valid[0] <= value <= self.valid[1]:
            raise Malformed(f"{value} is out of range")
        return value

    def write(self, value, _table=1):
        return (value - self.bias).to_bytes(self.width, "big", signed=self.signed)


U8, U16, U24, U32 = (Integer(width) for width in (1, 2, 3, 4))
S8, S16, S24, S32 = (Integer(width, signed=True) for width in (1, 2, 3, 4))


class Code:
    """An entry of a table whose assigned codes run from 0 to last, and may include 255."""

    def __init__(self, last, has_255=False):
        self.last = last
        self.has_255 = has_255

    def read(self, reader):
        code = reader.byte()
        if code <= self.last or (code == 255 and self.has_255):
            return code
        if on("unknown-code-rejected"):
            raise Malformed(f"code {code} is not in its table")
        if on("unknown-code-clamped"):
            return self.last
        return None if on("unassigned-codes-null") else code

    def write(self, value, _table=1):
        return bytes([value])


def _read_groups(reader):
    """The 7-bit groups of a multibyte number joined, and how many bits they have."""
    number = 0
    for count in range(1, 5 if on("multibyte-four-bytes") else 6):
        byte = reader.byte()
        if on("multibyte-little-endian"):
            number |= (byte & 0x7F) << 7 * (count - 1)
        else:
            number = number << 7 | byte & 0x7F
        if byte < 0x80:
            return number, 7 * count
    raise Malformed("a multibyte number is too long")


def _write_groups(number, count):
    groups = [number >> 7 * place & 0x7F for place in reversed(range(count))]
    return bytes(group | 0x80 for group in groups[:-1]) + bytes(groups[-1:])


def read_multibyte(reader):
    number, _ = _read_groups(reader)
    if number >> 32 and on("values-checked"):
        raise Malformed("the reserved bits of a multibyte number are set")
    number &= 0xFFFFFFFF
    return number - (number >> 31 << 32) if on("multibyte-held-signed") else number


def write_multibyte(value, _table=1):
    if on("writes-128-in-one-byte") and value == 128:
        return b"\x80"
    return _write_groups(value, max(1, (value.bit_length() + 6) // 7))


def _read_signed_multibyte(reader):
    number, bits = _read_groups(reader)
    if on("signed-multibyte-unextended"):
        bits = 35
    if not number >> bits - 1:
        return number
    if on("signed-multibyte-magnitude"):
        return (1 << bits - 1) - number
    return number - (1 << bits)


def _write_signed_multibyte(value, _table):
    if on("writes-no-sign-room") and value >= 0:
        return write_multibyte(value)
    return _write_groups(value, max(value, ~value).bit_length() // 7 + 1)


MULTIBYTE = Type(read_multibyte, write_multibyte)
SIGNED_MULTIBYTE = Type(_read_signed_multibyte, _write_signed_multibyte)

# A.4.1.3: bit 0 is 40 hex and bit 6 is 01 hex.
_REVERSED = [int(f"{group:07b}"[::-1], 2) for group in range(128)]


def read_bits(reader):
    """A BitArray, as a number in which its bit n has the weight 2 ** n."""
    bits = shift = 0
    while True:
        byte = reader.byte()
        group = byte & 0x7F
        bits |= (group if on("bitarray-from-lowest") else _REVERSED[group]) << shift
        if byte < 0x80 or on("bitarray-one-byte"):
            return bits
        shift += 8 if on("bitarray-eight-a-byte") else 7


def write_bits(bits, at_least=1):
    count = (max(bits.bit_length(), at_least) + 6) // 7
    more = 0 if on("writes-no-continuation") else 0x80
    return bytes(_REVERSED[bits >> 7 * i & 0x7F] | (more if i < count - 1 else 0)
                 for i in range(count))


def _read_bit_numbers(reader):
    bits = read_bits(reader)
    return [number for number in range(bits.bit_length()) if bits >> number & 1]


BIT_ARRAY = Type(_read_bit_numbers, lambda value, _: write_bits(sum(1 << n for n in value)))


class Booleans:
    """MultipleBooleans. An empty list has a BitArray in 21219-3 4.3 and none in A.4.1.4.2."""

    def __init__(self, always_bits):
        self.always_bits = always_bits

    def read(self, reader):
        count = read_multibyte(reader)
        if not 0 <= count <= 1 << 20:
            raise Malformed(f"{count} Booleans are too many")
        has_bits = count or self.always_bits or on("no-booleans-need-bits")
        bits = read_bits(reader) if has_bits else 0
        return [bool(bits >> number & 1) for number in range(count)]

    def write(self, value, _table):
        bits = sum(flag << number for number, flag in enumerate(value))
        has_bits = value or self.always_bits
        return write_multibyte(len(value)) + (
            write_bits(bits, max(1, len(value))) if has_bits else b"")


def _read_time(reader):
    seconds = reader.number(4, signed=on("time-signed"))
    if on("time-2100-leap") and seconds >= SECONDS_TO_MARCH_2100 + DAY:
        seconds -= DAY
    elif on("time-2100-leap") and seconds >= SECONDS_TO_MARCH_2100:
        return time.strftime("2100-02-29T%H:%M:%SZ", time.gmtime(seconds))
    if on("time-summer-offset") and 4 <= time.gmtime(seconds).tm_mon <= 10:
        seconds += 3600
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def _write_time(value, _table):
    from datetime import datetime  # The dump command never encodes, and starts faster without it.
    return U32.write(int(datetime.fromisoformat(value.replace("Z", "+00:00")).timestamp()))


DATE_TIME = Type(_read_time, _write_time)


def _read_float(reader):
    (value,) = struct.unpack("<f" if on("float-little-endian") else ">f", reader.take(4))
    return {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}.get(repr(value), value)


FLOAT = Type(_read_float, lambda value, _: struct.pack(">f", float(value)))


def _read_sid(reader):
    parts = struct.unpack("3b" if on("sid-signed") else "3B", reader.take(3))
    return "%d.%d.%d" % parts


SID = Type(_read_sid, lambda value, _=1: bytes(map(int, value.split("."))))


def _magnitude(code):
    """18234-2 B.1."""
    if code < 5 and not on("numag-floor-division"):
        return code
    decade, step = divmod(code - 5, 45)
    return int((5 + step) * 10 ** decade)


NUMAG = Type(lambda reader: _magnitude(reader.byte()),
             lambda value, _: bytes([[_magnitude(code) for code in range(256)].index(value)]))


class String:
    """Text behind a count of its bytes."""

    def __init__(self, width):
        self.width = width

    def read(self, reader):
        count = reader.number(self.width, signed=self.width == 1 and on("string-length-signed"))
        if on("long-string-low-byte"):
            count &= 0xFF
        if on("string-length-in-characters"):
            count *= characters.WIDTHS.get(reader.table, 1)
        if on("string-length-trusted") and count > reader.left():
            raise IndexError("read past the end of the buffer")
        return characters.to_text(reader.take(count), reader.table)

    def write(self, value, table):
        raw = characters.to_bytes(value, table)
        count = len(value) if on("writes-length-in-characters") else len(raw)
        return count.to_bytes(self.width, "big") + raw


SHORT_STRING, LONG_STRING = String(1), String(2)


class Bytes:
    """Bytes behind a count of the given type, or with none up to the end."""

    def __init__(self, count=None):
        self.count = count

    def read(self, reader):
        return reader.take(self.count.read(reader) if self.count else reader.left()).hex()

    def write(self, value, table):
        raw = bytes.fromhex(value)
        return (self.count.write(len(raw), table) if self.count else b"") + raw


REST = Bytes()
