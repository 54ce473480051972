"""Components with the standard header: id, lengthComp and lengthAttr (18234-2 6.3.3)."""
from primitives import read_multibyte, write_multibyte
from records import Record
from switches import on
from wire import Malformed, Reader

NO_ATTRIBUTES = Record()


def one(key, component):
    return (key, component, False)


def many(key, component):
    return (key, component, True)


def read_header(reader):
    """The id of the next component, and a reader of all that its length covers."""
    identifier = reader.byte()
    length = reader.byte() if on("component-length-one-byte") else read_multibyte(reader)
    return identifier, reader.part(length)


def _write_length(length):
    plain = write_multibyte(length)
    # An encoder that fills lengths in afterwards keeps a fixed room for them.
    return plain.rjust(3, b"\x80") if on("writes-wide-lengths") else plain


class Component:
    """A class: its attributes, and by id the role of each sub-component."""

    def __init__(self, attributes=NO_ATTRIBUTES, children=None, foreign=False):
        self.attributes = attributes
        self.children = children or {}
        # A toolkit that this subject does not decode.
        self.foreign = foreign

    def read(self, body):
        if self.foreign:
            return {}
        length = read_multibyte(body)
        if on("attribute-length-trusted") and length > body.left():
            raise IndexError("read past the end of the buffer")
        block = body.part(length)
        value = self.attributes.read(block)
        if on("attribute-length-ignored"):
            body.position = block.position
        if on("extra-attributes-rejected") and block.left():
            raise Malformed("the attribute block is too long")
        self._read_children(body, value)
        return value

    def _read_children(self, body, value):
        latest = 0
        while body.left():
            identifier, child = read_header(body)
            if identifier not in self.children:
                if on("unknown-component-ends-parent"):
                    return
                if on("unknown-component-entered"):
                    self._adopt(child, value)
                continue
            if on("components-in-listed-order"):
                place = list(self.children).index(identifier)
                if place < latest:
                    continue
                latest = place
            self._read_child(identifier, child, value)

    def _read_child(self, identifier, child, value):
        key, component, repeats = self.children[identifier]
        if component.foreign and on("toolkit-ids-leak"):
            self._adopt(child, value)
        try:
            item = component.read(child)
        except Malformed:
            if on("damage-drops-component"):
                return
            raise
        if repeats and on("repeats-overwrite"):
            value[key] = [item]
        elif repeats:
            value.setdefault(key, []).append(item)
        elif key in value and on("values-checked"):
            raise Malformed(f"{key} occurs twice")
        elif key not in value or on("last-duplicate-wins"):
            value[key] = item

    def _adopt(self, child, value):
        """Takes the sub-components of a child for this component's own."""
        inside = Reader(child.data, child.table, child.position, child.end)
        try:
            inside.skip(read_multibyte(inside))
            self._read_children(inside, value)
        except Malformed:
            return

    def write_children(self, value, table):
        """The sub-components, as a list of bytes for each role that has any."""
        roles = []
        for identifier, (key, component, repeats) in self.children.items():
            if value.get(key) is not None:
                items = value[key] if repeats else [value[key]]
                roles.append(b"".join(component.write(identifier, i, table) for i in items))
        return roles

    def arrange(self, roles):
        return roles[::-1] if on("writes-components-reversed") else roles

    def write(self, identifier, value, table):
        attributes = self.attributes.write(value, table)
        children = b"".join(self.arrange(self.write_children(value, table)))
        covered = len(children) if on("writes-children-as-attributes") else 0
        attribute_length = _write_length(len(attributes) + covered)
        length = len(attributes) + len(children)
        if not on("writes-length-without-length-attr"):
            length += len(attribute_length)
        return (bytes([identifier]) + _write_length(length) + attribute_length
                + attributes + children)
