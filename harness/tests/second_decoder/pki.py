"""Parking information, 18234-7 clause 7."""
import mmc
from components import Component, many, one, read_header
from compounds import (CURRENCY, LOCALISED_LONG, LOCALISED_SHORT, ORIENTATION, PERCENTAGE,
                       TIME_TOOLKIT)
from primitives import DATE_TIME, FLOAT, MULTIBYTE, S16, SHORT_STRING, U16, Code
from records import (SELECTOR, Adjusted, List, Record, Unless, field, flag, optional,
                     unless_swapped)
from switches import on
from wire import Malformed, Unsupported

VEHICLE, USER, TERM, STATUS, RESERVABILITY = Code(21), Code(25), Code(4), Code(6), Code(4)
NAMES = List(LOCALISED_SHORT)


class _Location(Component):
    def write(self, identifier, value, table):
        if any(value.values()):
            raise Unsupported("location referencing methods")
        return super().write(identifier, value, table)


LOCATION = one("parkingLocation", _Location(foreign=True))

LOGO = Component(Record(field("mimeType", SHORT_STRING), field("src", SHORT_STRING)))
CONTACTS = many("contact", Component(Record(
    field("contactType", Code(6)), field("contactInfo", SHORT_STRING))))

PARKING_INFO = Component(Record(
    SELECTOR,
    optional(0, "parkingId", SHORT_STRING),
    optional(1, "parkingName", NAMES),
    optional(2, "parkingAddress", NAMES),
    optional(3, "parkingOperator", NAMES),
), {14: one("logo", LOGO), 16: CONTACTS})


def _heed_validity(value):
    """7.2.3.2.1: a decoder ignores prohibited unless validity is set."""
    if on("ignores-what-it-may") and not value["validity"]:
        del value["prohibited"]
    return value


INFORMATION_FOR = Component(Adjusted(Record(
    SELECTOR,
    optional(0, "vehicleType", VEHICLE),
    optional(1, "userType", USER),
    optional(2, "fuelType", Code(11)),
    flag(3, "validity"),
    flag(4, "prohibited"),
    optional(5, "parkingTerm", TERM),
    optional(6, "parkingCapacity", U16),
), _heed_validity))

SIZE_RESTRICTIONS = Component(unless_swapped(
    "size-width-before-height", "maxHeight", "maxWidth",
    SELECTOR,
    optional(0, "maxLength", MULTIBYTE),
    optional(1, "maxHeight", MULTIBYTE),
    optional(2, "maxWidth", MULTIBYTE),
    optional(3, "maxWeight", MULTIBYTE)))

GATE_INFO = Component(Record(
    SELECTOR,
    optional(0, "gateName", NAMES),
    optional(1, "gateType", Code(6)),
    optional(2, "gateWidth", MULTIBYTE),
    optional(3, "gateHeight", MULTIBYTE),
    optional(4, "directionTo", ORIENTATION),
    optional(5, "distanceTo", MULTIBYTE),
    optional(6, "street", NAMES),
), {4: LOCATION})

SPECIFICATION = Component(Record(
    field("parkingType", Code(18)),
    SELECTOR,
    optional(0, "parkingTerm", TERM),
    optional(1, "parkingCapacity", U16),
    optional(2, "reservability", RESERVABILITY),
), {10: many("informationFor", INFORMATION_FOR),
    11: one("sizeRestrictions", SIZE_RESTRICTIONS),
    18: many("gateInfo", GATE_INFO)})

TO_SITE = Component(Record(
    SELECTOR,
    optional(0, "spatialDistance", Unless(U16, "site-distance-multibyte", MULTIBYTE)),
    optional(1, "temporalDistance", U16),
    optional(2, "directionTo", ORIENTATION),
    optional(3, "transportationType", Code(7))))

FOR_EVENT = Component(Record(
    SELECTOR,
    optional(0, "eventType", Code(15)),
    optional(1, "eventDescription", NAMES),
    optional(2, "siteType", Code(13)),
    optional(3, "siteName", NAMES),
), {16: CONTACTS, 23: many("toSite", TO_SITE)})

_HOURS = (field("openingHoursType", Code(3)), field("openingHoursInfo", TIME_TOOLKIT))
_HOURS_FOR = (optional(0, "vehicleType", VEHICLE), optional(1, "userType", USER))
OPENING_HOURS = Component(Unless(Record(*_HOURS, SELECTOR, *_HOURS_FOR),
                                 "hours-selector-first", Record(SELECTOR, *_HOURS, *_HOURS_FOR)))

PAYMENT_DETAILS = Component(Record(
    SELECTOR,
    optional(0, "currencyType", List(CURRENCY)),
    optional(1, "method", Code(11)),
    optional(2, "acceptedBrand", Unless(List(SHORT_STRING), "brands-localised", List(
        Adjusted(LOCALISED_SHORT, lambda localised: localised["string"])))),
    optional(3, "benefitInfo", List(LOCALISED_LONG))))

PRICING = Component(Record(
    field("feeType", Code(13)),
    field("amount", FLOAT),
    field("currencyType", CURRENCY),
    SELECTOR,
    optional(0, "time", TIME_TOOLKIT),
    optional(1, "vehicleType", VEHICLE),
    optional(2, "userType", USER),
), {20: many("paymentDetails", PAYMENT_DETAILS)})

FACILITIES = Component(Record(
    SELECTOR,
    optional(0, "availableFeatures", List(Code(9))),
    optional(1, "parkingGuidanceType", Code(5)),
    optional(2, "securityType", Code(4)),
    optional(3, "supervisionType", Code(6)),
    optional(4, "operationHours", TIME_TOOLKIT),
    optional(5, "userType", USER)))

ASSOCIATED_SERVICE = Component(Record(
    field("serviceType", Code(10)),
    SELECTOR,
    optional(0, "serviceName", NAMES),
    optional(1, "operator", NAMES)))

SITE_DESCRIPTION = Component(children={
    12: one("parkingInfo", PARKING_INFO),
    13: one("parkingSpecification", SPECIFICATION),
    26: many("parkingForEvent", FOR_EVENT),
    17: many("openingHours", OPENING_HOURS),
    19: many("pricingPayment", PRICING),
    21: many("facilities", FACILITIES),
    25: many("associatedService", ASSOCIATED_SERVICE)})

CURRENT_CAPACITY_FOR = Component(Record(
    SELECTOR,
    optional(0, "vehicleType", VEHICLE),
    optional(1, "userType", USER),
    optional(2, "availableSpaces", U16),
    optional(3, "fillState", STATUS)))

CURRENT_CAPACITY = Component(Record(
    SELECTOR,
    optional(0, "timestampDataAquisition", DATE_TIME),
    optional(1, "availableSpaces", Unless(U16, "spaces-signed", S16)),
    optional(2, "parkingOccupancy", PERCENTAGE),
    optional(3, "fillState", STATUS),
    optional(4, "fillStateRate", S16),
    optional(5, "waitingTime", TIME_TOOLKIT),
    optional(6, "tendency", Code(7)),
    optional(7, "reservability", RESERVABILITY),
), {7: many("currentCapacityFor", CURRENT_CAPACITY_FOR)})

EXPECTED_CAPACITY_FOR = Component(unless_swapped(
    "expected-vehicle-before-user", "userType", "vehicleType",
    SELECTOR,
    optional(0, "availableSpaces", U16),
    optional(1, "userType", USER),
    optional(2, "vehicleType", VEHICLE)))

EXPECTED_CAPACITY = Component(Record(
    field("time", TIME_TOOLKIT),
    SELECTOR,
    optional(0, "expectedSpaces", U16),
    optional(1, "expectedStatus", STATUS),
), {9: many("expectedCapacityFor", EXPECTED_CAPACITY_FOR)})


class _Message(Component):
    def arrange(self, roles):
        """7.2: the container stands before the unordered block."""
        if on("writes-container-last"):
            return roles[1:] + roles[:1]
        return roles[:1] + super().arrange(roles[1:])


MESSAGE = _Message(children={
    **mmc.CONTAINERS,
    4: LOCATION,
    5: one("parkingSiteDescription", SITE_DESCRIPTION),
    6: one("currentCapacity", CURRENT_CAPACITY),
    8: many("expectedCapacity", EXPECTED_CAPACITY),
    24: many("advice", Component(Record(field("adviceText", Code(6)))))})

NAME, AID, MAJOR_VERSION, PRIORITISED = "pki", 3, 1, True
split = read_header


def read(identifier, body):
    """The message in a root component, or None if the component is of another kind."""
    if identifier != 0 and not on("any-root-is-a-message"):
        return None
    message = MESSAGE.read(body)
    if sum(key in message for key in mmc.KEYS) != 1:
        raise Malformed("a message needs one message management container")
    if on("values-checked") and next(iter(message)) not in mmc.KEYS:
        raise Malformed("the message management container is not first")
    return message


def write(message, table):
    return MESSAGE.write(0, message, table)


def identity(message):
    """What 7.2 compares to tell a repeat, and what B.4.1 lets change under one version."""
    key, container = mmc.container_of(message)
    names = ("messageID", "versionID", "partID", "cancelFlag", "messageExpiryTime")
    return (key, *map(container.get, names))
