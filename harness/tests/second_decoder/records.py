"""Types made of other types: records with selectors, and lists."""
from primitives import MULTIBYTE, read_bits, write_bits
from switches import on
from wire import Malformed

# Where a record's selector stands: a BitArray, or the one plain byte of SNI and PTI.
SELECTOR = ("selector", None, None, 0)
BITSWITCH = ("bitswitch", None, None, 0)


def field(key, kind):
    return ("field", key, kind, 0)


def optional(bit, key, kind):
    return ("optional", key, kind, 1 << bit)


def flag(bit, key):
    """A mandatory Boolean, which is its selector bit and nothing more (18234-7 A.4.1.4.1)."""
    return ("flag", key, None, 1 << bit)


class Record:
    """Attributes in a row. A type may read as None, which leaves a null under its key."""

    def __init__(self, *fields):
        self.fields = fields
        self.known_bits = sum(mask for _, _, _, mask in fields)

    def read(self, reader):
        value = {}
        bits = 0
        for role, key, kind, mask in self.fields:
            if role == "field" or (role == "optional" and bits & mask):
                value[key] = kind.read(reader)
            elif role == "flag":
                value[key] = bool(bits & mask)
                if value[key] and on("boolean-takes-a-byte"):
                    value[key] = bool(reader.byte())
            elif role != "optional":
                bits = self._read_selector(role, reader)
        return value

    def _read_selector(self, role, reader):
        if role == "bitswitch" and not on("bitswitch-as-bitarray"):
            bits = reader.byte()
        else:
            bits = read_bits(reader)
        if on("spare-bits-rejected") and bits & ~self.known_bits:
            raise Malformed("the selector has unknown bits")
        return bits

    def _selector_of(self, value):
        bits = 0
        for role, key, kind, mask in self.fields:
            item = value.get(key)
            if role == "flag" or on("writes-zero-as-absent"):
                present = bool(item)
            else:
                present = item not in (None, []) or (
                    isinstance(kind, List) and on("writes-empty-lists"))
            bits |= mask if present else 0
        return bits

    def write(self, value, table):
        bits = self._selector_of(value)
        pieces = []
        for role, key, kind, mask in self.fields:
            if role == "selector":
                full = on("writes-full-selectors")
                pieces.append(write_bits(bits, self.known_bits.bit_length() if full else 1))
            elif role == "bitswitch":
                pieces.append(write_bits(bits) if on("writes-bitswitch-as-bitarray")
                              else bytes([bits]))
            elif role == "field" or (role == "optional" and bits & mask):
                pieces.append(kind.write(value.get(key), table))
        return b"".join(pieces)


class List:
    """Items behind a count of the given type, or with None up to the end."""

    def __init__(self, item, count=MULTIBYTE):
        self.item = item
        self.count = count

    def read(self, reader):
        if self.count is None:
            items = []
            while reader.left():
                items.append(self.item.read(reader))
            return items
        count = reader.byte() if on("list-count-one-byte") else self.count.read(reader)
        return [self.item.read(reader) for _ in range(count)]

    def write(self, value, table):
        items = value or []
        count = self.count.write(len(items), table) if self.count else b""
        return count + b"".join(self.item.write(item, table) for item in items)


class Unless:
    """The right type, unless a fault puts the wrong one in its place.

    The fault's name says which side it spoils: the encoder's all begin with "writes-".
    """

    def __init__(self, right, fault, wrong):
        self.right = right
        self.fault = fault
        self.wrong = wrong
        self.spoils_writing = fault.startswith("writes-")

    def read(self, reader):
        spoiled = on(self.fault) and not self.spoils_writing
        return (self.wrong if spoiled else self.right).read(reader)

    def write(self, value, table):
        spoiled = on(self.fault) and self.spoils_writing
        return (self.wrong if spoiled else self.right).write(value, table)


class Adjusted:
    """A type whose value passes through a function once it is read."""

    def __init__(self, kind, adjust):
        self.kind = kind
        self.adjust = adjust
        self.write = kind.write

    def read(self, reader):
        return self.adjust(self.kind.read(reader))


def swapped(record, first, second):
    """The record with two keys in each other's place, which is a common slip."""
    other = {first: second, second: first}
    return Record(*((role, other.get(key, key), kind, mask)
                    for role, key, kind, mask in record.fields))


def unless_swapped(fault, first, second, *fields):
    record = Record(*fields)
    return Unless(record, fault, swapped(record, first, second))
