"""A stream in the wrappings that people bring it in."""
import base64
import textwrap

from sender import crc, u16


def rows(data, width=16):
    return [(at, data[at:at + width]) for at in range(0, len(data), width)]


def printable(row):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)


def lines(data, form, width=16):
    return "".join(form(at, row) + "\n" for at, row in rows(data, width))


def xxd(data):
    return lines(data, lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {printable(row)}")


def hexdump(data):
    """As `hexdump -C`, which writes a * for rows that repeat."""
    text, last = "", None
    for at, row in rows(data):
        if row != last:
            text += f"{at:08x}  {row[:8].hex(' '):23}  {row[8:].hex(' '):23}  |{printable(row)}|\n"
        elif not text.endswith("*\n"):
            text += "*\n"
        last = row
    return text + f"{len(data):08x}\n"


def c_array(data):
    body = lines(data, lambda _, row: "  " + " ".join(f"0x{byte:02x}," for byte in row), 12)
    return f"unsigned char tpg[] = {{\n{body}}};\nunsigned int tpg_len = {len(data)};\n"


def wrapped_base64(data, width=76):
    return "\n".join(textwrap.wrap(base64.b64encode(data).decode(), width)) + "\n"


TEXT_FORMS = {
    "plain": lambda data: data.hex(),
    "plain, wrapped": lambda data: lines(data, lambda _, row: row.hex(), 30),
    "spaced, upper case": lambda data: lines(data, lambda _, row: row.hex(" ").upper()),
    "with colons": lambda data: data.hex(":"),
    "with dashes": lambda data: data.hex("-").upper(),
    "a 0x list": lambda data: ", ".join(hex(byte) for byte in data),
    "a C array": c_array,
    "a Java array": lambda data: "byte[] b = {%s};" % ", ".join(f"(byte) 0x{n:02X}" for n in data),
    "escapes": lambda data: lines(
        data, lambda _, row: '"\\x%s"' % "\\x".join(row.hex(" ").split())),
    "with comments": lambda data: lines(data, lambda at, row: f"{row.hex(' ')}  # from {at}"),
    "xxd": xxd,
    "hexdump -C": hexdump,
    "od -t x1": lambda data: lines(data, lambda at, row: f"{at:07o} {row.hex(' ')}"),
    "Wireshark": lambda data: lines(
        data, lambda at, row: f"{at:04x}   {row.hex(' '):47}   {printable(row)}"),
    "base64": lambda data: base64.b64encode(data).decode(),
    "base64, wrapped": wrapped_base64,
    "base64 for URLs": lambda data: base64.urlsafe_b64encode(data).decode().rstrip("="),
}

SAVINGS = {
    "as it is": str.encode,
    "with a BOM": lambda text: text.encode("utf-8-sig"),
    "in UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "in UTF-16BE with no BOM": lambda text: text.encode("utf-16-be"),
    "with CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "with CR": lambda text: text.replace("\n", "\r").encode(),
    "with blank lines": lambda text: ("\n" + text.replace("\n", " \n\n") + "\n").encode(),
}


def http(body, *fields, status="200 OK"):
    return "\r\n".join([f"HTTP/1.1 {status}", *fields, "", ""]).encode() + body


def chunked(body, size):
    return b"".join(b"%x\r\n%s\r\n" % (len(row), row) for _, row in rows(body, size)) + b"0\r\n\r\n"


def data_groups(data, size, flags=0x40, fields=b""):
    """EN 300 401 5.3.3. `fields` are the optional ones that `flags` announces."""
    groups = [bytes([flags, index % 16 << 4]) + fields + row
              for index, (_, row) in enumerate(rows(data, size))]
    return [group + crc(group) if flags & 0x40 else group for group in groups]


def packets(units, address=1, size=48):
    """EN 300 401 5.3.2. Each unit runs from a first packet to a last one."""
    result = []
    for unit in units:
        for at, row in rows(unit, size - 5):
            first, last = at == 0, at + len(row) == len(unit)
            head = (size // 24 - 1) << 14 | len(result) % 4 << 12 | first << 11 | last << 10
            packet = u16(head | address) + bytes([len(row)]) + row.ljust(size - 5, b"\0")
            result.append(packet + crc(packet))
    return result


PADDING_PACKET = b"\x0c" + bytes(21) + crc(b"\x0c" + bytes(21))
