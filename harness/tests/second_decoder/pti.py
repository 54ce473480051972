"""Public transport information, 18234-5 clauses 7.4 and 8.7."""
from primitives import DATE_TIME, REST, SHORT_STRING, SID, U8, U16, U32, Code, Type
from records import BITSWITCH, Adjusted, Record, Unless, field, optional, unless_swapped
from switches import on
from wire import Malformed, word

CANCELLED = 255


def _table(last):
    return Code(last, has_255=True)


class Element:
    """A PTI component: attributes, then sub-components whose length has width bytes."""

    def __init__(self, attributes, width=2, children=None):
        self.attributes = attributes
        self.width = width
        self.children = children or {}

    def read(self, body):
        value = self.attributes.read(body)
        while self.children and body.left():
            self.read_child(body, value)
        return value

    def read_child(self, body, value):
        identifier = body.byte()
        child = body.part(body.number(2 if on("pti-all-lengths-long") else self.width))
        if identifier not in self.children:
            if on("pti-unknown-ends-parent"):
                body.skip(body.left())
            return
        key, element = self.children[identifier]
        try:
            item = element.read(child)
        except Malformed:
            if on("damage-drops-component"):
                return
            raise
        if on("pti-repeats-overwrite"):
            value.pop(key, None)
        value.setdefault(key, []).append(item)

    def write_children(self, value, table):
        roles = list(self.children.items())
        pieces = []
        for identifier, (key, element) in roles[::-1 if on("writes-components-reversed") else 1]:
            for item in value.get(key) or []:
                body = element.write(item, table)
                pieces.append(bytes([identifier]) + len(body).to_bytes(self.width, "big") + body)
        return pieces

    def write(self, value, table):
        return self.attributes.write(value, table) + b"".join(self.write_children(value, table))


def _leaf(key, kind, attribute=None):
    """A component with one attribute, which mostly has the component's name."""
    return (key, Element(Record(field(attribute or key, kind))))


def _dependent(key, dependent, tables):
    """8.9.3 and 8.9.4: the second code has a table only under some values of the first."""
    def adjust(value):
        last = tables.get(value[key])
        if last is None and on("ignores-what-it-may"):
            del value[dependent]
        elif on("unassigned-codes-null") and last is not None and last < value[dependent] < 255:
            value[dependent] = None
        return value
    return adjust


_SUBMODES = {1: 17, 2: 9, 4: 4, 7: 16, 9: 6, 10: 21, 11: 14, 13: 7, 14: 2, 15: 7, 16: 5}
_MODE = field("transportMode", _table(18))


def _read_mode_sparingly(reader):
    mode = reader.byte()
    return {"transportMode": mode, "transportSubmode": reader.byte() if mode in _SUBMODES else 0}


TRANSPORT_MODE = Element(
    Unless(Adjusted(Record(_MODE, field("transportSubmode", U8)),
                    _dependent("transportMode", "transportSubmode", _SUBMODES)),
           "pti-submode-only-with-table", Type(_read_mode_sparingly, None)),
    1, {1: _leaf("brandName", SHORT_STRING)})

IDENTIFICATION = Element(Record(), 1, {
    1: ("transportServiceID", Element(Record(
        field("transportInformationType", _table(3)), field("transportServiceID", SHORT_STRING)))),
    2: _leaf("transportServiceName", SHORT_STRING),
    3: _leaf("operatorName", SHORT_STRING),
    4: _leaf("operatorSubsidiaryName", SHORT_STRING)})

EVENT_REASON = Element(Adjusted(
    Record(field("eventReasonType", _table(4)), field("eventReasonSubtype", U8)),
    _dependent("eventReasonType", "eventReasonSubtype", {1: 26, 2: 6, 3: 22, 4: 19})))

_SCHEDULED = field("scheduledPredicted", _table(2))

TIME_TYPE = Element(Record(_SCHEDULED, field("timeType", _table(10))), 1, {
    1: _leaf("timeInstance", Unless(SHORT_STRING, "pti-local-time-binary", DATE_TIME)),
    2: _leaf("intervalTime", U8),
    3: _leaf("serviceDayType", _table(20))})

ROUTE_DESCRIPTION = Element(Record(), 2, {
    1: ("serviceDeliveryPoint", Element(Record(
        _SCHEDULED,
        field("serviceDeliveryPointType", _table(6)),
        field("serviceDeliveryPointName", SHORT_STRING)))),
    2: ("timeType", TIME_TYPE),
    3: _leaf("timetableType", _table(6)),
    4: ("locationContainer", Element(Record(
        field("routeDescriptionType", _table(16)), field("tpegLoc", REST))))})

SERVICE_INFORMATION = Element(Record(), 2, {
    1: ("transportServiceIdentification", IDENTIFICATION),
    2: _leaf("serviceCondition", _table(19)),
    3: _leaf("facilities", _table(26), "facilitiesType"),
    4: _leaf("bookingStatus", _table(8)),
    5: _leaf("ticketRestrictions", _table(10), "ticketRestrictionsType"),
    6: ("eventReason", EVENT_REASON),
    7: ("routeDescription", ROUTE_DESCRIPTION)})

CROSS_REFERENCE = Element(unless_swapped(
    "pti-reference-version-first", "scid", "ver",
    field("crossReferenceType", _table(6)),
    field("mid", U16),
    BITSWITCH,
    optional(0, "sid", SID),
    optional(1, "scid", U8),
    optional(2, "ver", U8)))

TOP_LEVEL = Element(Record(), 2, {
    0xB0: _leaf("location", REST, "tpegLoc"),
    0xA0: ("transportMode", TRANSPORT_MODE),
    0xA1: ("serviceInformation", SERVICE_INFORMATION),
    0xA2: _leaf("messageReportType", _table(4)),
    0xA3: ("additionalInformation", Element(Record(
        field("functionType", _table(7)),
        field("languageCode", U8),
        field("additionalInformation", SHORT_STRING)))),
    0xA4: ("crossReference", CROSS_REFERENCE)})


def _read_components(reader):
    value = {}
    for _ in range(reader.byte()):
        TOP_LEVEL.read_child(reader, value)
    return value


def _write_components(value, table):
    pieces = TOP_LEVEL.write_children(value, table)
    return bytes([len(pieces)]) + b"".join(pieces)


BODY = unless_swapped(
    "pti-expiry-before-stop", "stopTime", "messageExpiryTime",
    BITSWITCH,
    optional(0, "messageGenerationTime", DATE_TIME),
    optional(1, "startTime", DATE_TIME),
    optional(2, "stopTime", DATE_TIME),
    optional(3, "messageExpiryTime", DATE_TIME),
    optional(4, "severityFactor", _table(6)),
    optional(5, "_reserved", Unless(U32, "pti-reserved-not-skipped", Record())),
    optional(6, "unverifiedInformation", _table(1)),
    optional(7, "components", Type(_read_components, _write_components)))

NAME, AID, MAJOR_VERSION, PRIORITISED = "pti", 2, 3, False


def split(reader):
    """The next message's id and version, and a reader of all that its length covers."""
    head = {"messageID": reader.number(2, on("pti-id-signed")), "versionID": reader.byte()}
    return head, reader.part(reader.number(2, on("pti-length-signed")))


def read(head, body):
    if head["versionID"] == CANCELLED and not body.left() and not on("pti-cancel-needs-selector"):
        return head
    message = {**head, **BODY.read(body)}
    message.pop("_reserved", None)
    if on("defaults-filled-in"):
        # 7.3.1 and 7.3.2.
        message.setdefault("severityFactor", 255)
        message.setdefault("unverifiedInformation", 255)
    return message


def write(message, table):
    body = BODY.write(message, table)
    if message["versionID"] == CANCELLED and body == b"\0" and on("writes-bare-cancellation"):
        body = b""
    length = len(body) + (5 if on("writes-pti-length-with-header") else 0)
    return word(message["messageID"]) + bytes([message["versionID"]]) + word(length) + body


def identity(message):
    return (message["messageID"], message["versionID"])
