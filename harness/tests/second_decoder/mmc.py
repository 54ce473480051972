"""The message management containers of 18234-7 Annex B."""
from components import Component, one
from compounds import PRIORITY
from primitives import DATE_TIME, MULTIBYTE, U8
from records import SELECTOR, Adjusted, List, Record, Unless, field, flag, optional

MONOLITHIC, MASTER, PART = KEYS = (
    "messageManagementContainer", "mmcMasterMessage", "mmcMessagePart")

_TEMPLATE = (
    field("messageID", Unless(MULTIBYTE, "message-id-16-bits",
                              Adjusted(MULTIBYTE, lambda number: number & 0xFFFF))),
    field("versionID", Unless(U8, "version-multibyte", MULTIBYTE)),
    field("messageExpiryTime", DATE_TIME),
    SELECTOR,
    flag(0, "cancelFlag"),
    optional(1, "messageGenerationTime", DATE_TIME),
    optional(2, "priority", PRIORITY))

_DIRECTORY = List(Record(field("partID", U8), field("partType", U8)))
_PART = (field("partID", U8), field("updateMode", U8))
_VERSIONS = optional(3, "masterMessageVersions", List(U8))

# The ids are those that PKI gives them (7.2.1).
CONTAINERS = {
    1: one(MONOLITHIC, Component(Record(*_TEMPLATE))),
    2: one(MASTER, Component(Record(*_TEMPLATE, field("multiPartMessageDirectory", _DIRECTORY)))),
    3: one(PART, Component(Unless(Record(*_TEMPLATE, *_PART, _VERSIONS),
                                  "part-options-first", Record(*_TEMPLATE, _VERSIONS, *_PART)))),
}


def container_of(message):
    """The key of a message's container, and the container."""
    return next((key, message[key]) for key in KEYS if key in message)
