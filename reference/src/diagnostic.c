#include <tpeg/diagnostic.h>

#include "arena.h"

static const tpeg_code_info codes[TPEG_D_CODES] = {
    [TPEG_D_GARBAGE] = {"garbage", "ssf.send.padding", "bytes between frames are not padding",
                        TPEG_DAMAGE},
    [TPEG_D_HEADER_CRC] = {"header-crc", "ssf.send.header-crc", "the transport header CRC is wrong",
                           TPEG_DAMAGE},
    [TPEG_D_FRAME_CUT] = {"frame-cut", "ssf.send.field-length",
                          "another frame begins before this one has ended", TPEG_DAMAGE},
    [TPEG_D_INPUT_ENDS] = {"input-ends", "ssf.send.whole-frames",
                           "the input ends within this frame", TPEG_DAMAGE},
    [TPEG_D_FRAME_TYPE] = {"frame-type", "ssf.send.frame-type", "the frame type is unknown",
                           TPEG_NOTE},
    [TPEG_D_SERVICE_FRAME] = {"service-frame", "ssf.send.service-frame",
                              "the service frame has the wrong size for its type", TPEG_DAMAGE},
    [TPEG_D_DIRECTORY_CRC] = {"directory-crc", "ssf.send.directory-crc",
                              "the CRC of the stream directory is wrong", TPEG_DAMAGE},
    [TPEG_D_ENCRYPTED] = {"encrypted", "ssf.send.encryption", "the data is encrypted", TPEG_NOTE},
    [TPEG_D_INFLATE] = {"inflate", "ssf.send.compression",
                        "the multiplex is marked as compressed but is not one zlib stream",
                        TPEG_DAMAGE},
    [TPEG_D_COMPONENT_FRAME_LENGTH] =
        {"component-frame-length", "ssf.send.component-frame-length",
         "the component frame does not fit the multiplex, or is too short for its kind",
         TPEG_DAMAGE},
    [TPEG_D_COMPONENT_HEADER_CRC] = {"component-header-crc", "ssf.send.component-header-crc",
                                     "the header CRC of the component frame is wrong", TPEG_DAMAGE},
    [TPEG_D_DATA_CRC] = {"data-crc", "ssf.send.data-crc",
                         "the data CRC of the component frame is wrong", TPEG_DAMAGE},
    [TPEG_D_UNROUTED] = {"unrouted", "sni.send.scid-listed", "no GST1 so far lists this SCID",
                         TPEG_NOTE},
    [TPEG_D_UNKNOWN_APPLICATION] = {"unknown-application", "sni.send.application",
                                    "there is no model for the application of this SCID",
                                    TPEG_NOTE},
    [TPEG_D_COUNT] = {"count", "ssf.send.count", "the count differs from the number that follow",
                      TPEG_VIOLATION},
    [TPEG_D_LENGTH] = {"length", "ssf.send.component-length", "a length runs past what holds it",
                       TPEG_DAMAGE},
    [TPEG_D_ATTRIBUTE] = {"attribute", "ssf.send.attributes",
                          "an attribute is cut short or malformed", TPEG_DAMAGE},
    [TPEG_D_UNKNOWN_COMPONENT] = {"unknown-component", "ssf.send.unknown-component",
                                  "the component is unknown here", TPEG_NOTE},
    [TPEG_D_EXTRA_ATTRIBUTES] = {"extra-attributes", "ssf.send.extra-attributes",
                                 "bytes follow the last known attribute", TPEG_NOTE},
    [TPEG_D_SPARE_BITS] = {"spare-bits", "ssf.send.spare-bits",
                           "a selector bit with no known meaning is set", TPEG_NOTE},
    [TPEG_D_NO_SELECTOR] = {"no-selector", "ssf.send.selector",
                            "the attributes end before their selector", TPEG_VIOLATION},
    [TPEG_D_UNASSIGNED_CODE] = {"unassigned-code", "typ.send.table-code",
                                "the table does not assign this code", TPEG_NOTE},
    [TPEG_D_RANGE] = {"range", "typ.send.range", "a value or a count is outside its range",
                      TPEG_VIOLATION},
    [TPEG_D_MISSING_COMPONENT] = {"missing-component", "ssf.send.mandatory-component",
                                  "a mandatory component is missing", TPEG_VIOLATION},
    [TPEG_D_SURPLUS_COMPONENT] = {"surplus-component", "ssf.send.single-component",
                                  "the component may occur only once here", TPEG_DAMAGE},
    [TPEG_D_ORDER] = {"order", "ssf.send.component-order",
                      "an ordered component is out of its place", TPEG_VIOLATION},
    [TPEG_D_EMPTY] = {"empty", "typ.send.nonempty", "the structure has no attribute",
                      TPEG_VIOLATION},
    [TPEG_D_NEEDS] = {"needs", "typ.send.dependent-attribute",
                      "the attribute stands without the one that it depends on", TPEG_VIOLATION},
    [TPEG_D_INVALID_TEXT] = {"invalid-text", "ssf.send.text",
                             "the string is not valid in the service's character table",
                             TPEG_VIOLATION},
    [TPEG_D_NUL_IN_TEXT] = {"nul-in-text", "ssf.send.text-nul", "the string holds a NUL",
                            TPEG_NOTE},
    [TPEG_D_PADDED_NUMBER] = {"padded-number", "typ.send.signed-size",
                              "the signed number has more bytes than it needs", TPEG_NOTE},
    [TPEG_D_NESTING_LIMIT] = {"nesting-limit", "limit.nesting", "nesting is past the limit of 64",
                              TPEG_DAMAGE},
    [TPEG_D_INFLATE_LIMIT] = {"inflate-limit", "limit.inflated",
                              "the inflated multiplex is past the limit of 4 MiB", TPEG_DAMAGE},
    [TPEG_D_VALUE_LIMIT] = {"value-limit", "limit.values",
                            "the frame is past the limit of 400,000 values", TPEG_DAMAGE},
    [TPEG_D_BOOLEAN_LIMIT] = {"boolean-limit", "limit.booleans",
                              "a list of Booleans is past the limit of 1,024", TPEG_DAMAGE},
    [TPEG_D_DIAGNOSTIC_LIMIT] = {"diagnostic-limit", "limit.diagnostics",
                                 "the frame is past the limit of 65,536 diagnostics", TPEG_DAMAGE},
};

const tpeg_code_info *tpeg_describe_code(tpeg_code code)
{
    return code < TPEG_D_CODES ? &codes[code] : NULL;
}

tpeg_status tpeg_diagnostics_add(tpeg_diagnostics *list, tpeg_diagnostic diagnostic)
{
    if (list->count >= TPEG_MAX_DIAGNOSTICS)
        return TPEG_OK;
    tpeg_diagnostic *items =
        tpeg__grow(list->allocator, list->items, &list->capacity, list->count, sizeof *items);
    if (!items)
        return TPEG_NO_MEMORY;
    if (list->count == TPEG_MAX_DIAGNOSTICS - 1)
        diagnostic.code = TPEG_D_DIAGNOSTIC_LIMIT;
    list->items = items;
    items[list->count++] = diagnostic;
    return TPEG_OK;
}

bool tpeg_diagnostics_reach(const tpeg_diagnostics *list, tpeg_severity severity)
{
    for (size_t i = 0; i < list->count; i++)
        if (codes[list->items[i].code].severity >= severity)
            return true;
    return false;
}

void tpeg_diagnostics_free(tpeg_diagnostics *list)
{
    tpeg_free(list->allocator, list->items);
    *list = (tpeg_diagnostics){.allocator = list->allocator};
}
