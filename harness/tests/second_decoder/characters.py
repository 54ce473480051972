"""The character tables of 18234-2 Annex A."""
from switches import on
from wire import Malformed, Unsupported

CODECS = {part: f"iso8859-{part}" for part in (*range(1, 11), 13, 14, 15)}
# 18234-2 5.1.1 makes every number of several bytes big-endian.
CODECS.update({125: "utf-8", 126: "utf-16-be", 127: "utf-32-be"})
WIDTHS = {126: 2, 127: 4}


def codec_of(table):
    if on("two-character-tables") and table in CODECS and table not in (1, 125):
        raise Unsupported(f"character table {table}")
    # 18234-3 9.2.1.2: table 1 stands in for an unknown one.
    return CODECS.get(table, CODECS[1])


def _reading_codec(table):
    if on("always-latin-1") or (on("latin-9-as-latin-1") and table == 15):
        return CODECS[1]
    if (on("default-table-utf-8") and table == 1) or (
            on("unknown-table-utf-8") and table not in CODECS):
        return "utf-8"
    if on("table-gap-closed") and table in (13, 14):
        return CODECS[table + 1]
    if on("utf-16-little-endian") and table == 126:
        return "utf-16-le"
    return codec_of(table)


def to_text(raw, table):
    if on("string-ends-at-zero"):
        raw = raw.partition(b"\0")[0]
    if on("utf-16-without-pairs") and table == 126:
        units = (raw[i:i + 2] for i in range(0, len(raw), 2))
        return "".join(unit.decode("utf-16-be", "replace") for unit in units)
    codec = _reading_codec(table)
    try:
        text = raw.decode(codec)
    except UnicodeDecodeError as error:
        if on("invalid-text-crashes"):
            raise
        if on("values-checked"):
            raise Malformed(f"the text is not valid {codec}") from error
        text = raw.decode(codec, "replace")
    return text.strip(" ") if on("string-trimmed") else text


def to_bytes(text, table):
    if on("writes-byte-order-mark") and table in WIDTHS:
        return ("\ufeff" + text).encode(codec_of(table).replace("-be", "-le"))
    return text.encode("utf-8" if on("writes-always-utf-8") else codec_of(table))
