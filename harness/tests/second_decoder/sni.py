"""Service and network information, 18234-3 clauses 8 and 10."""
from compounds import DAYS, between, day_flags
from primitives import (DATE_TIME, LONG_STRING, REST, SHORT_STRING, SID, U8, U16, U24, U32, Bytes,
                        Integer, Type)
from records import (BITSWITCH, Adjusted, List, Record, Unless, field, flag, optional,
                     unless_swapped)
from switches import on
from wire import Malformed, Reader, word

NAME, PRIORITISED = "sni", False
GST1_ID = 0x01

# 8.1.1: zero is the wildcard, so the elements that can be zero are sent one too high.
_MASKED = {"year": between(2000, 2254, 1999), "month": between(1, 12), "day": between(1, 31),
           "hour": between(0, 23, -1), "minute": between(0, 59, -1), "second": between(0, 59, -1)}


def _read_masked_time(reader):
    value = {}
    for key, kind in _MASKED.items():
        raw = reader.take(1)
        if raw != b"\0":
            value[key] = kind.read(Reader(raw))
            if on("masked-time-unshifted") and kind.bias == -1:
                value[key] += 1
            if on("masked-year-from-2000") and key == "year":
                value[key] += 1
    return value


def _write_masked_time(value, _table):
    absent = (None, 0) if on("writes-midnight-as-wildcard") else (None,)
    return b"".join(b"\0" if value.get(key) in absent else kind.write(value[key])
                    for key, kind in _MASKED.items())


MASKED_TIME = Type(_read_masked_time, _write_masked_time)
DAY_MASK = Record(BITSWITCH, *day_flags(DAYS))
TIME_SLOT = Record(field("maskedTime", MASKED_TIME), field("dayMask", DAY_MASK),
                   field("duration", U32))
_TIMES = (field("startTime", DATE_TIME), field("stopTime", DATE_TIME))
OPERATING_TIME = Unless(Record(*_TIMES), "operating-time-ten-bytes",
                        Record(*_TIMES, field("_skipped", U16)))
CORNER = unless_swapped(
    "latitude-first", "longitude", "latitude",
    field("longitude", Integer(2, signed=True, valid=(-18000, 18000))),
    field("latitude", Integer(2, signed=True, valid=(-9000, 9000))))

_STATIONS = List(Record(field("stationID", U32), field("frequency", U8)), U8)
BEARERS = {
    0x00: ("dabBearer", Record(field("extendedCountryCode", U8), field("ensembleID", U16),
                               field("frequencies", List(U24, None)))),
    0x01: ("internetBearer", Record(
        field("url", Unless(LONG_STRING, "url-short-string", SHORT_STRING)))),
    0x02: ("darcBearer", Record(field("extendedCountryCode", U8), field("serviceID", U16),
                                field("frequencies", List(U8, None)))),
    0x03: ("dvbBearer", Record(field("data", REST))),
    0x0F: ("hdRadioBearer", unless_swapped(
        "hd-radio-am-first", "fmStations", "amStations",
        field("stationID", U32), field("fmStations", _STATIONS), field("amStations", _STATIONS))),
}


def split(reader):
    """10.2: the id of the next component, and a reader of all that its length covers."""
    return reader.byte(), reader.part(reader.number(2, on("sni-length-signed")))


def _write_each(layouts, value, table):
    pieces = []
    for identifier, (key, layout) in layouts.items():
        if value.get(key) is not None:
            body = layout.write(value[key], table)
            length = len(body) + (3 if on("writes-sni-length-with-header") else 0)
            pieces.append(bytes([identifier]) + word(length) + body)
    return pieces


def _read_bearer(reader):
    identifier, body = split(reader)
    if identifier not in BEARERS:
        if on("unknown-bearer-not-skipped"):
            reader.position = body.position
        return None
    key, layout = BEARERS[identifier]
    return {key: layout.read(body)}


BEARER = Type(_read_bearer, lambda value, table: b"".join(_write_each(BEARERS, value, table)))


def _table(*fields):
    line = fields[0] if len(fields) == 1 else Record(*fields)
    return Record(field("version", U8), field("lines", List(line, None)))


_SCID = field("scid", U8)


def _gst1_line(operating_time, encryption, safety):
    return Record(
        _SCID,
        BITSWITCH,
        optional(0, "originatorSID", SID),
        field("contentID", U8),
        field("applicationID", U16),
        optional(operating_time, "operatingTime", OPERATING_TIME),
        optional(encryption, "encryptionIndicator", U8),
        flag(safety, "safetyFlag"))


# 10.4.1 leaves the second bit of the selector unused.
GST1 = Record(field("version", U8), field("characterTable", U8), field("lines", List(
    Unless(_gst1_line(2, 3, 4), "gst1-bits-without-gap", _gst1_line(1, 2, 3)), None)))

GST7_LINE = unless_swapped("gst7-minor-first", "majorVersion", "minorVersion",
                           _SCID, field("majorVersion", U8), field("minorVersion", U8))

RELATED_LINE = unless_swapped(
    "related-originator-first", "carrierSID", "originatorSID",
    _SCID,
    BITSWITCH,
    field("carrierSID", SID),
    field("originatorSID", SID),
    field("contentID", U8),
    field("applicationID", U16),
    optional(0, "bearer", BEARER),
    optional(1, "serviceName", SHORT_STRING),
    optional(2, "serviceDescription", SHORT_STRING))

COMPONENTS = {
    GST1_ID: ("gst1", GST1),
    0x00: ("serviceInformation", Record(field("serviceName", SHORT_STRING),
                                        field("serviceDescription", SHORT_STRING))),
    0x02: ("gst2", _table(_SCID, field("timeSlot", TIME_SLOT))),
    0x03: ("gst3", _table(_SCID, field("contentDescription", SHORT_STRING))),
    0x04: ("gst4", _table(_SCID, field("northWest", CORNER), field("southEast", CORNER))),
    0x05: ("gst5", _table(_SCID, field("resetTime", DATE_TIME),
                          field("applicationData", Bytes(U8)))),
    0x06: ("tableAccelerator", Record(field("version", U8))),
    0x07: ("serviceLogo", Record(
        field("graphicType", Unless(U8, "logo-types-from-one", Integer(1, bias=-1))),
        field("image", REST))),
    0x08: ("sameServiceLinkage", _table(
        _SCID, BITSWITCH, field("carrierSID", SID), optional(0, "bearer", BEARER),
        flag(1, "regionalisationFlag"))),
    0x09: ("relatedServiceLinkage", _table(RELATED_LINE)),
    0x0A: ("subscriberInformation", Record(field("data", REST))),
    0x0B: ("freeTextInformation", Record(field("freeText", SHORT_STRING))),
    0x0C: ("helpInformation", Record(field("helpText", SHORT_STRING))),
    0x0D: ("gst6", _table(_SCID, field("caiSCID", U8))),
    0x0E: ("gst7", _table(GST7_LINE)),
    0x21: ("sit1", _table(_SCID, field("numberOfMessages", Unless(
        U32, "message-total-16-bits", Adjusted(U32, lambda total: total & 0xFFFF))))),
}


def read(identifier, body):
    """One component under its key, or None for an unknown one."""
    if on("sit1-id-decimal") and identifier in (21, 0x21):
        identifier = 0x21 if identifier == 21 else None
    if identifier not in COMPONENTS:
        if on("sni-unknown-rejected"):
            raise Malformed(f"SNI component {identifier} is unknown")
        return None
    key, layout = COMPONENTS[identifier]
    return {key: layout.read(body)}


def write_all(value, table):
    pieces = _write_each(COMPONENTS, value, table)
    return pieces[::-1] if on("writes-components-reversed") else pieces


def write(value, table):
    return b"".join(write_all(value, table))
