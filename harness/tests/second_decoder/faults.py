"""The faults that can be planted, each with the clauses that it breaks.

A row has the fault's name, the clauses, and what goes wrong. The clauses were worked out from the
standards' text, not from any report. A clause stands for its sub-clauses too, and one of 18234-2
also for its copy in 18234-7 A.1 to A.3.
"""

SSF, SNI, PTI, PKI, UBCR = "18234-2 ", "18234-3 ", "18234-5 ", "18234-7 ", "21219-3 "


def _type(*clauses):
    """A data type, which 21219-3 4.2 defines a second time."""
    return [PKI + clause for clause in clauses] + [UBCR + "4.2"]


def _in(part, clauses):
    return [part + clause for clause in clauses.split()]


_TIME = _type("A.4.1.5") + _in(SSF, "D")
_TABLES = _in(SSF, "A") + _in(SNI, "9.2.1.2")
_SYNC = _in(SSF, "7.3.5 E.4.2 E.4.3")
_COMPONENT = _in(SSF, "6.3.3") + _in(UBCR, "4.5.1")
_VERSIONS = _in(PKI, "B.4.1 B.4.2")
_PTI_VERSIONS = _in(PTI, "5.1.1 3.33 7.1.2")
_PTI_EXPIRY = _in(PTI, "5.5.2.2 3.10 7.2.4")
_RESET = _in(PTI, "5.5.2.5 5.5.2.2") + _in(SNI, "9.2.5")
_UNKNOWN_CODE = _in(PKI, "8.3 A.4.3.1") + _in(PTI, "8.9.5 8.9.6") + _in(UBCR, "4.4")

_TYPES = [
    ("crc-not-inverted", _in(SSF, "C"), "Leaves out the final inversion of the CRC"),
    ("crc-byte-counter", _in(SSF, "C 7.5.4"), "Counts the bytes under a CRC in one byte"),
    ("int16-unsigned", _type("A.4.1.1"), "Reads IntSiLi without its sign"),
    ("multibyte-little-endian", _type("A.4.1.2.1"), "Reads a multibyte number as LEB128"),
    ("multibyte-four-bytes", _type("A.4.1.2.1"), "Allows a multibyte number only four bytes"),
    ("multibyte-held-signed", _type("A.4.1.2.1"), "Holds IntUnLoMB in a signed 32-bit number"),
    ("signed-multibyte-unextended", _type("A.4.1.2.2"), "Sees the sign only in five bytes"),
    ("signed-multibyte-magnitude", _type("A.4.1.2.2"), "Reads sign and magnitude"),
    ("bitarray-from-lowest", _type("A.4.1.3"), "Takes 01 hex for bit 0"),
    ("bitarray-one-byte", _type("A.4.1.3"), "Ignores the continuation flag"),
    ("bitarray-eight-a-byte", _type("A.4.1.3"), "Begins the second byte with bit 8"),
    ("no-booleans-need-bits", _in(PKI, "A.4.1.4.2"), "Wants a BitArray after a count of zero"),
    ("time-signed", _TIME, "Holds a time in a signed 32-bit number"),
    ("time-2100-leap", _TIME, "Takes 2100 for a leap year"),
    ("time-summer-offset", _TIME, "Converts a time in a zone that has summer time"),
    ("float-little-endian", _type("A.4.1.11") + _in(SSF, "5.1.1"), "Copies a Float unswapped"),
    ("sid-signed", _type("A.4.2.1") + _in(SSF, "7.4.2"), "Holds a SID in signed bytes"),
    ("numag-floor-division", _in(SSF, "B") + _in(PKI, "A.4.3.6 A.4.4.4"),
     "Rounds div and mod down for the codes below 5"),
    ("year-from-1900", _type("A.4.2.5.2"), "Counts a TimePoint's year as struct tm does"),
    ("days-from-sunday", _type("A.4.1.5.1"), "Takes bit 0 of a DaySelector for Sunday"),
    ("localised-long-as-short", _type("A.4.2.4"), "Gives LocalisedLongString a short length"),
    ("string-length-signed", _type("A.4.2.3"), "Holds a ShortString's length in a signed byte"),
    ("long-string-low-byte", _type("A.4.2.3"), "Holds a LongString's length in one byte"),
    ("string-length-in-characters", _type("A.4.2.3") + _TABLES, "Counts characters, not bytes"),
    ("string-length-trusted", _type("A.4.2.3"), "Reads a string past the end of its data"),
    ("string-trimmed", _type("A.4.2.3"), "Strips the spaces around a string"),
]

_TEXT = [
    ("string-ends-at-zero", _type("A.4.2.3") + _TABLES, "Copies strings with strncpy"),
    ("always-latin-1", _TABLES, "Ignores the character table"),
    ("default-table-utf-8", _TABLES, "Reads table 1 as UTF-8"),
    ("latin-9-as-latin-1", _TABLES, "Reads table 15 as table 1"),
    ("table-gap-closed", _TABLES, "Is one off after the reserved tables 11 and 12"),
    ("utf-16-little-endian", _TABLES + _in(SSF, "5.1.1"), "Reads UTF-16 in the host's order"),
    ("utf-16-without-pairs", _TABLES, "Reads UTF-16 as UCS-2"),
    ("unknown-table-utf-8", _in(SNI, "9.2.1.2"), "Falls back on UTF-8, not on table 1"),
    ("invalid-text-crashes", _type("A.4.2.3") + _TABLES, "Does not catch a conversion error"),
    ("table-only-after-gst1", _in(SNI, "9.2.1.2"), "Misreads SNI text that precedes its GST1"),
    ("sni-text-in-latin-1", _in(SNI, "9.2.1.2"), "Does not apply the table to the SNI itself"),
    ("one-table-for-all", _in(SNI, "9.2.1.2"), "Keeps one character table for all services"),
]

_FRAMING = [
    ("header-crc-past-short-frame", _in(SSF, "7.3.3"), "Runs the header CRC past a short frame"),
    ("header-crc-unchecked", _in(SSF, "7.3.3 7.3.5 7.3.6"), "Does not check the header CRC"),
    ("field-length-signed", _in(SSF, "7.3.2"), "Holds the field length as signed"),
    ("frame-buffer-4096", _in(SSF, "7.3.2 7.2.5"), "Has no room for a frame over 4096 bytes"),
    ("padding-ends-stream", _in(SSF, "7.2.1"), "Stops at padding"),
    ("garbage-ends-stream", _SYNC, "Never regains a lost synchronisation"),
    ("sync-overlap-missed", _SYNC + _in(SSF, "7.3.1"), "Misses the sync word in FF FF 0F"),
    ("false-sync-length-trusted", _SYNC, "Skips by the length of a header whose CRC is bad"),
    ("false-sync-skips-header", _SYNC, "Searches on only after the seven bytes of a bad header"),
    ("splits-at-sync-words", _SYNC + _in(SSF, "7.3.2"), "Takes FF0F in the data for a new frame"),
    ("sync-split-lost", _SYNC + _in(SSF, "4.1 7.2.1"), "Misses a sync word across two reads"),
    ("frame-split-lost", _SYNC + _in(SSF, "4.1 7.2.1"), "Wants each frame in one read"),
    ("any-frame-type-is-data", _in(SSF, "7.3.4"), "Reads every type but 0 as a service frame"),
    ("unknown-frame-type-ends-stream", _in(SSF, "7.3.4"), "Stops at an unknown frame type"),
    ("directory-crc-unchecked", _in(SSF, "7.2.3 7.3.4"), "Does not check the directory's CRC"),
    ("directory-crc-without-count", _in(SSF, "7.2.3 7.3.4"), "Leaves the count out of that CRC"),
    ("short-service-frame-crashes", _in(SSF, "7.2.4 7.3.2"), "Reads a SID that is not there"),
    ("always-compressed", _in(SSF, "7.4.1"), "Assumes that every frame is compressed"),
    ("frame-encryption-ignored", _in(SSF, "7.4.1"), "Reads an encrypted multiplex as plain"),
    ("cut-zlib-hangs", _in(SSF, "7.4.1"), "Inflates until a stream end that never comes"),
    ("multiplex-one-short", _in(SSF, "7.2.4 7.2.5"), "Follows E.4's field length minus five"),
    ("first-component-only", _in(SSF, "7.2.4 7.2.5"), "Reads one component frame of a multiplex"),
    ("component-frame-length-signed", _in(SSF, "7.5.2 7.2.6.1"), "Holds that length as signed"),
    ("component-crc-unchecked", _in(SSF, "7.5.3"), "Does not check the component header CRC"),
    ("component-crc-past-short-data", _in(SSF, "7.5.3"), "Runs that CRC past short data"),
    ("unknown-scid-ends-multiplex", _in(SSF, "7.2.5 7.2.6.1") + _in(SNI, "9.2.6.1"),
     "Does not step over a component frame that it cannot decode"),
    ("pki-crc-unchecked", _in(SSF, "7.5.4 7.2.6.2") + _in(PKI, "6"), "Skips PKI's data CRC"),
    ("pti-crc-unchecked", _in(SSF, "7.5.4") + _in(PTI, "6.3.2 6.3.3"), "Skips PTI's data CRC"),
    ("sni-crc-unchecked", _in(SSF, "7.5.4") + _in(SNI, "10.1"), "Skips the SNI's data CRC"),
    ("message-count-signed", _in(SSF, "7.2.6.2") + _in(PKI, "6") + _in(PTI, "6.3.3"),
     "Holds the message count in a signed byte"),
    ("first-message-only", _in(SSF, "7.2.6.2") + _in(PKI, "6") + _in(PTI, "6.3.3"),
     "Reads one message of a component frame"),
]

_GST1 = _in(SNI, "9.2.1.1 10.4.1")
_ROUTING = _in(SNI, "3.13 5 7.4 9.2.1") + _in(SSF, "7.2.6.1")

_SNI = [
    ("bitswitch-as-bitarray", _in(SNI, "10.4.1 10.5 10.6") + _in(PTI, "7.4.1 8.7.5"),
     "Reads a bitswitch as a BitArray"),
    ("operating-time-ten-bytes", _GST1 + _in(SNI, "8.2.1"), "Skips ten bytes for eight"),
    ("gst1-bits-without-gap", _GST1, "Numbers the flags of a GST1 line without the unused one"),
    ("sni-length-signed", _in(SNI, "10.2 10.3.2"), "Holds a component's length as signed"),
    ("sni-unknown-rejected", _in(SNI, "10.2") + _in(SSF, "6.3.3"), "Stops at an unknown one"),
    ("gst1-read-once", _ROUTING, "Keeps the first GST1 for ever"),
    ("gst1-version-must-rise", _ROUTING, "Ignores a GST1 whose version has wrapped around"),
    ("one-sni-for-all", _ROUTING + _in(SSF, "7.2.4 7.4.2"), "Keeps one GST1 for all services"),
    ("scid-taken-for-aid", _ROUTING, "Chooses the application by the SCID"),
    ("aid-low-byte", _ROUTING + _GST1, "Compares only the low byte of an AID"),
    ("component-encryption-ignored", _in(SNI, "9.2.1.4"), "Reads an encrypted component"),
    ("indicator-zero-is-encrypted", _in(SNI, "9.2.1.1 9.2.1.4"),
     "Skips a component whose encryption indicator is present and 0"),
    ("masked-time-unshifted", _in(SNI, "8.1.1"), "Does not take 1 from the time of day"),
    ("masked-year-from-2000", _in(SNI, "8.1.1"), "Counts years from 2000, not 1999"),
    ("latitude-first", _in(SNI, "8.3 9.2.4 10.4.4"), "Swaps longitude and latitude"),
    ("logo-types-from-one", _in(SNI, "10.3.2"), "Numbers the graphic types from 1"),
    ("gst7-minor-first", _in(SNI, "9.2.8 10.4.8"), "Swaps the major and minor versions"),
    ("url-short-string", _in(SNI, "10.5"), "Reads a URL as a short string"),
    ("hd-radio-am-first", _in(SNI, "10.5"), "Swaps the FM and AM stations"),
    ("unknown-bearer-not-skipped", _in(SNI, "10.5"), "Ignores an unknown bearer's length"),
    ("related-originator-first", _in(SNI, "9.3.2 10.6"), "Swaps carrier and originator"),
    ("sit1-id-decimal", _in(SNI, "10.7"), "Takes the id 21 hex for decimal"),
    ("message-total-16-bits", _in(SNI, "9.4.1 10.7"), "Holds the number of messages in 16 bits"),
]

_PKI = [
    ("component-length-one-byte", _COMPONENT, "Reads lengthComp as one byte"),
    ("attribute-length-ignored", _COMPONENT, "Expects sub-components after the known attributes"),
    ("extra-attributes-rejected", _COMPONENT, "Takes a longer attribute block for damage"),
    ("attribute-length-trusted", _COMPONENT, "Follows a lengthAttr past its component"),
    ("unknown-component-ends-parent", _COMPONENT, "Stops at an unknown component"),
    ("unknown-component-entered", _COMPONENT, "Takes an unknown component's children for its own"),
    ("any-root-is-a-message", _COMPONENT + _in(PKI, "7.1"), "Does not look at a message's id"),
    ("toolkit-ids-leak", _in(SSF, "6.4"), "Takes the ids inside a location for PKI's"),
    ("components-in-listed-order", _in(SSF, "6.2.1") + _in(PKI, "7.2") + _in(UBCR, "4.5"),
     "Expects unordered components in the order of their list"),
    ("repeats-overwrite", _in(SSF, "6.2.1") + _in(PKI, "7.2") + _in(UBCR, "4.5"),
     "Keeps the last of a repeating component"),
    ("spare-bits-rejected", _COMPONENT + _in(SSF, "5.1.3"), "Takes an unknown flag for damage"),
    ("unknown-code-rejected", _UNKNOWN_CODE, "Takes an unassigned code for damage"),
    ("unknown-code-clamped", _UNKNOWN_CODE, "Reports an unassigned code as the table's last"),
    ("boolean-takes-a-byte", _type("A.4.1.4.1") + _in(UBCR, "4.5.3") + _in(PKI, "7.2.3.2.1 B.4"),
     "Reads a byte for a Boolean whose bit is set"),
    ("list-count-one-byte", _in(PKI, "7.2.3 B.4.3 B.4.4") + _in(UBCR, "4.5.8"),
     "Reads the count of a list as one byte"),
    ("size-width-before-height", _in(PKI, "7.2.3.2.2"), "Swaps maxHeight and maxWidth"),
    ("site-distance-multibyte", _in(PKI, "7.2.3.3.2"), "Reads IntUnLi as DistanceMetres"),
    ("hours-selector-first", _in(PKI, "7.2.3.4"), "Expects the selector before all attributes"),
    ("brands-localised", _in(PKI, "7.2.3.5.1"), "Expects a language code before each brand"),
    ("spaces-signed", _in(PKI, "7.2.4"), "Holds availableSpaces as signed"),
    ("expected-vehicle-before-user", _in(PKI, "7.2.5.1"), "Follows CurrentCapacityFor's order"),
    ("message-id-16-bits", _in(PKI, "B.4"), "Holds a messageID in 16 bits"),
    ("version-multibyte", _in(PKI, "B.4"), "Reads versionID as a multibyte number"),
    ("part-options-first", _in(PKI, "B.4.4"), "Reads all of a part's options before its partID"),
]

_PTI = [
    ("pti-id-signed", _in(PTI, "7.1.1 7.4.1"), "Holds a MID as signed"),
    ("pti-length-signed", _in(PTI, "7.4.1"), "Holds a message's length as signed"),
    ("pti-cancel-needs-selector", _in(PTI, "5.4.1"), "Rejects a cancellation of length 0"),
    ("pti-expiry-before-stop", _in(PTI, "7.4.1"), "Swaps the stop and expiry times"),
    ("pti-reserved-not-skipped", _in(PTI, "7.4.1") + _in(SSF, "5.1.3"),
     "Forgets the four reserved bytes"),
    ("pti-all-lengths-long", _in(PTI, "8.7.1 8.7.2.2 8.7.2.8.3"), "Gives all lengths two bytes"),
    ("pti-unknown-ends-parent", _in(PTI, "5.6 7.4.3") + _in(SSF, "6.3.3"),
     "Stops at an unknown component"),
    ("pti-repeats-overwrite", _in(PTI, "5.4.4 7.4.2 8.7") + _in(SSF, "6.2.1"),
     "Keeps the last of a kind"),
    ("pti-submode-only-with-table", _in(PTI, "8.7.1 8.9.3"), "Expects no submode without a table"),
    ("pti-local-time-binary", _in(PTI, "8.6.1 8.7.2.8.3.2"), "Reads a local time as time_t"),
    ("pti-reference-version-first", _in(PTI, "8.7.5"), "Swaps a cross-reference's SCID and VER"),
]

_ENCODER = [
    ("writes-128-in-one-byte", _type("A.4.1.2.1"), "Is one off at the first multibyte boundary"),
    ("writes-no-sign-room", _type("A.4.1.2.2"), "Sends 98 as 62 hex, like the misprint"),
    ("writes-no-continuation", _type("A.4.1.3"), "Never sets a BitArray's continuation flag"),
    ("writes-year-from-1900", _type("A.4.2.5.2"), "Counts a TimePoint's year from 1900"),
    ("writes-length-in-characters", _type("A.4.2.3") + _TABLES, "Counts characters, not bytes"),
    ("writes-always-utf-8", _TABLES, "Ignores the character table"),
    ("writes-sni-in-latin-1", _in(SNI, "9.2.1.2"), "Does not apply the table to the SNI itself"),
    ("writes-zero-as-absent", _in(SSF, "6.3.1") + _in(UBCR, "4.5.3") + _in(PKI, "7.2"),
     "Leaves out an option whose value is zero"),
    ("writes-length-without-length-attr", _COMPONENT, "Does not count lengthAttr in lengthComp"),
    ("writes-children-as-attributes", _COMPONENT, "Counts sub-components in lengthAttr"),
    ("writes-container-last", _in(PKI, "7.2") + _in(SSF, "6.2.1"),
     "Sends the management container last"),
    ("writes-bitswitch-as-bitarray", _in(SNI, "10.4.1 10.5 10.6") + _in(PTI, "7.4.1 8.7.5"),
     "Sends a bitswitch as a BitArray"),
    ("writes-midnight-as-wildcard", _in(SNI, "8.1.1"), "Sends hour, minute or second 0 as 0"),
    ("writes-sni-length-with-header", _in(SNI, "10.2"), "Counts the header in an SNI length"),
    ("writes-pti-length-with-header", _in(PTI, "7.4.1"), "Counts the header in a PTI length"),
    ("writes-count-before-priority", _in(SSF, "7.2.6.2.4") + _in(PKI, "6"), "Swaps the two"),
    ("writes-data-crc-without-count", _in(SSF, "7.5.4") + _in(SNI, "10.1") + _in(PTI, "6.3.2"),
     "Begins the data CRC at the first message"),
    ("writes-component-crc-of-11", _in(SSF, "7.5.3"), "Covers 11 bytes of data, not 13"),
    ("writes-directory-without-crc", _in(SSF, "7.2.3 7.3.4"), "Leaves out the directory's CRC"),
    ("writes-header-crc-padded", _in(SSF, "7.3.3"), "Pads a short frame for the header CRC"),
    ("writes-length-with-frame-type", _in(SSF, "7.3.2"), "Counts the frame type in the length"),
    ("writes-padding-of-ff", _in(SSF, "7.2.1"), "Pads with FF hex"),
]

_MODES = _in(PKI, "B.6.3.2")
_PART_TYPES = _in(PKI, "B.4.4 B.6.3.1")

_RECEIVER = [
    ("latest-arrival-wins", _VERSIONS, "Takes any version for an update"),
    ("no-wrap-around", _VERSIONS, "Never takes a lower version"),
    ("wrap-only-from-255", _VERSIONS, "Sees a wrap-around only from 255 to 0"),
    ("wrap-on-equal-expiry", _VERSIONS, "Sees a wrap-around though the expiry is no later"),
    ("update-merges", _VERSIONS + _in(PKI, "B.1.2 B.3"), "Keeps components that an update lacks"),
    ("expiry-ignored", _VERSIONS, "Never lets a message expire"),
    ("expires-a-second-early", _VERSIONS, "Drops a message at its expiry time, not past it"),
    ("cancellation-ignored", _VERSIONS, "Ignores the cancelFlag"),
    ("ids-shared-by-components", _VERSIONS + _in(PTI, "3.12"), "Keys messages without the SCID"),
    ("ids-shared-by-services", _VERSIONS + _in(PTI, "3.12"), "Keys messages without the SID"),
    ("parts-shown-alone", _in(PKI, "B.4.3 B.4.4"), "Shows a part that has no master"),
    ("early-parts-dropped", _in(PKI, "B.4.3 B.4.4"), "Forgets a part that precedes its master"),
    ("mandatory-parts-not-awaited", _PART_TYPES, "Shows a message that lacks a mandatory part"),
    ("all-parts-awaited", _PART_TYPES, "Waits for the additional parts too"),
    ("parts-never-expire", _PART_TYPES + _VERSIONS, "Goes by the master's expiry alone"),
    ("part-cancels-message", _PART_TYPES, "Lets a part's cancelFlag delete the whole message"),
    ("master-versions-ignored", _in(PKI, "B.4.4"), "Merges a part meant for another master"),
    ("first-master-version-only", _in(PKI, "B.4.4"), "Compares one of masterMessageVersions"),
    ("replace-keeps-surplus", _MODES, "Replaces components one for one, not all of their id"),
    ("replace-drops-the-rest", _MODES, "Also drops the components that a part does not have"),
    ("attribute-update-replaces", _MODES, "Treats update mode 2 as mode 1"),
    ("attribute-update-shallow", _MODES, "Replaces whole sub-components in update mode 2"),
    ("addition-replaces", _MODES, "Treats update mode 3 as mode 1"),
    ("additions-pile-up", _MODES, "Keeps what an earlier version of a part added"),
    ("pti-latest-arrival-wins", _PTI_VERSIONS, "Takes a version that comes out of sequence"),
    ("pti-versions-wrap", _PTI_VERSIONS, "Compares PTI versions modulo 256"),
    ("pti-only-next-version", _PTI_VERSIONS, "Ignores an update after a missed one"),
    ("pti-255-is-a-version", _PTI_VERSIONS + _in(PTI, "5.4.1"), "Does not cancel on VER 255"),
    ("pti-cancellation-forgotten", _PTI_VERSIONS + _in(PTI, "5.4.1"),
     "Revives a cancelled message when an earlier version comes late"),
    ("pti-expiry-ignored", _PTI_EXPIRY, "Never lets a PTI message expire"),
    ("pti-needs-expiry", _PTI_EXPIRY + _in(PTI, "5.5.1"), "Takes an absent expiry for 1970"),
    ("pti-stop-time-expires", _PTI_EXPIRY + _in(PTI, "5.5.2.1"), "Deletes at the stop time"),
    ("reset-ignored", _RESET, "Ignores a service component reset"),
    ("reset-clears-all", _RESET, "Also deletes the messages that are newer than the reset"),
    ("reset-takes-equal-time", _RESET, "Also deletes a message of the very time of the reset"),
    ("reset-hits-whole-service", _RESET, "Resets every component of the service"),
]

# By name: the layer, the clauses and the description.
FAULTS = {name: (layer, clauses, text)
          for layer, rows in (("types", _TYPES), ("text", _TEXT), ("framing", _FRAMING),
                              ("sni", _SNI), ("pki", _PKI), ("pti", _PTI),
                              ("encoder", _ENCODER), ("receiver", _RECEIVER))
          for name, clauses, text in rows}
