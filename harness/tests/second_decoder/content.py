"""The data of one component frame: a count, the messages and a CRC.

18234-2 7.2.6.2.4 gives this for PKI, 18234-3 10.1 for SNI and 18234-5 6.3.3 for PTI.
"""
import sni
from compounds import PRIORITY
from switches import on
from wire import Malformed, Reader, crc_holds

_UNCHECKED = {"sni": "sni-crc-unchecked", "pti": "pti-crc-unchecked", "pki": "pki-crc-unchecked"}


def _open(application, data, table):
    if len(data) < 2 or not (crc_holds(data[:-2], data[-2:]) or on(_UNCHECKED[application.NAME])):
        raise Malformed(f"the data CRC of a component frame of {application.NAME} is wrong")
    return Reader(data[:-2], table)


def _damage(error, complain):
    if on("damage-drops-component-frame") or on("damage-drops-frame"):
        raise error
    complain(str(error))


def _split(application, reader, complain):
    """The head and the body of each message, as far as their lengths can be followed."""
    count = reader.number(1, signed=on("message-count-signed"))
    by_count = on("messages-by-count") or on("message-count-signed")
    pieces = []
    try:
        while len(pieces) < count if by_count else reader.left():
            pieces.append(application.split(reader))
    except Malformed as error:
        _damage(error, complain)
    if on("values-checked") and len(pieces) != count:
        raise Malformed(f"{count} messages are announced and {len(pieces)} follow")
    return pieces


def _read_each(application, pieces, complain):
    for head, body in pieces:
        try:
            message = application.read(head, body)
        except Malformed as error:
            _damage(error, complain)
            if on("sni-unknown-rejected"):
                return
            continue
        if message is not None:
            yield message


def read_messages(application, data, table, complain):
    reader = _open(application, data, table)
    frame = {}
    if application.PRIORITISED:
        frame["groupPriority"] = PRIORITY.read(reader)
    pieces = _split(application, reader, complain)
    if on("first-message-only"):
        del pieces[1:]
    frame["messages"] = list(_read_each(application, pieces, complain))
    return frame


def read_sni(data, table, complain):
    pieces = _split(sni, _open(sni, data, table), complain)
    # 18234-3 9.2.1.2: the table named in a GST1 also holds for the SNI around it.
    named = [body.data[body.position + 1] if identifier == sni.GST1_ID and body.left() >= 2
             else None for identifier, body in pieces]
    if not on("table-only-after-gst1"):
        table = next((number for number in named if number is not None), table)
    for number, (_, body) in zip(named, pieces):
        table = table if number is None else number
        body.table = 1 if on("sni-text-in-latin-1") else table
    tables = {}
    for component in _read_each(sni, pieces, complain):
        tables = {**tables, **component} if on("last-duplicate-wins") else {**component, **tables}
    return tables
