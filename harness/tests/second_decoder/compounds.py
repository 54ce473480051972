"""The compound types of 18234-7 A.4.2, and its tables of general use."""
from primitives import LONG_STRING, SHORT_STRING, SIGNED_MULTIBYTE, Code, Integer
from records import SELECTOR, Record, Unless, field, flag, optional

LANGUAGE = Code(186)
SPECIAL_DAY = Code(10)
CURRENCY = Code(172, has_255=True)
COUNTRY = Code(244)
ORIENTATION = Code(8)
PRIORITY = Code(3)


def between(low, high, bias=0):
    return Integer(1, bias=bias, valid=(low, high))


PERCENTAGE = between(0, 100)
FIXED_POINT = Record(field("integralPart", SIGNED_MULTIBYTE), field("decimalPart", between(0, 99)))
LOCALISED_SHORT = Record(field("languageCode", LANGUAGE), field("string", SHORT_STRING))
LOCALISED_LONG = Record(
    field("languageCode", LANGUAGE),
    field("string", Unless(LONG_STRING, "localised-long-as-short", SHORT_STRING)))

DAYS = ("sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday")


def day_flags(days):
    return [flag(bit, day) for bit, day in enumerate(days)]


DAY_SELECTOR = Unless(Record(SELECTOR, *day_flags(DAYS[::-1])),
                      "days-from-sunday", Record(SELECTOR, *day_flags(DAYS)))

TIME_INTERVAL = Record(
    SELECTOR,
    optional(0, "years", between(0, 100)),
    optional(1, "months", between(0, 12)),
    optional(2, "days", between(0, 31)),
    optional(3, "hours", between(0, 24)),
    optional(4, "minutes", between(0, 60)),
    optional(5, "seconds", between(0, 60)))

_YEAR = Unless(between(1970, 2100, bias=1970), "year-from-1900", Integer(1, bias=1900))

TIME_POINT = Record(
    SELECTOR,
    optional(0, "year", Unless(_YEAR, "writes-year-from-1900", Integer(1, bias=1900))),
    optional(1, "month", between(1, 12)),
    optional(2, "day", between(1, 31)),
    optional(3, "hour", between(0, 23)),
    optional(4, "minute", between(0, 59)),
    optional(5, "second", between(0, 59)))

TIME_TOOLKIT = Record(
    SELECTOR,
    optional(0, "startTime", TIME_POINT),
    optional(1, "stopTime", TIME_POINT),
    optional(2, "duration", TIME_INTERVAL),
    optional(3, "specialDay", SPECIAL_DAY),
    optional(4, "daySelector", DAY_SELECTOR))
