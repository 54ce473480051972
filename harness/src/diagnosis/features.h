/* What the input of a case has that a decoder could get wrong. A feature has a size, so that "a
 * string" and "a string of more than 127 bytes" are one feature at two thresholds. */
#ifndef DIAGNOSIS_FEATURES_H
#define DIAGNOSIS_FEATURES_H

#include "cases/expectation.h"

/* Where several explain the same failures, the later kind is the better explanation. */
typedef enum {
    FEATURE_OPERATION,    /* `detail` is one */
    FEATURE_APPLICATION,  /* `of` is the model */
    FEATURE_SCENARIO,     /* `detail` is a hash of the end of the case's id */
    FEATURE_TESTED_CLASS, /* `of` is the requirement on the layout that the case is about */
    FEATURE_PLAIN_FRAME,
    FEATURE_CODE, /* `of` is the field, and `detail` the code */
    FEATURE_FIELD_LOW,
    FEATURE_FIELD_SIZE, /* of a number, a string or a list */
    FEATURE_FRAME_SHORT,
    FEATURE_COMPONENT_FRAME_SHORT,
    FEATURE_FRAME_BYTES,
    FEATURE_COMPONENT_FRAME_BYTES,
    FEATURE_COMPONENT_FRAMES,
    FEATURE_SERVICE_COUNT,
    FEATURE_MESSAGES,
    FEATURE_FIXED_LENGTH, /* `of` is the model, and `detail` the width of the length */
    FEATURE_LENGTH_ATTR,
    FEATURE_LENGTH_COMP,
    FEATURE_CRC,
    FEATURE_FIELD,
    FEATURE_CLASS, /* `of` is its model, and `detail` a hash of its name */
    FEATURE_RULE,  /* `of` is the requirement of the case */
    FEATURE_BITSWITCH,
    FEATURE_SELECTOR_BIT,
    FEATURE_SELECTOR_BYTES,
    FEATURE_MULTIBYTE,
    FEATURE_FLAG,
    FEATURE_ZERO_OPTION,
    FEATURE_ONE_VALUE, /* `detail` is a hash of the value and its data type */
    FEATURE_NEGATIVE,  /* `detail` is a hash of the name of the data type, as for the next */
    FEATURE_NUMBER,
    FEATURE_SID,
    FEATURE_UNASSIGNED,
    FEATURE_REPEATS,
    FEATURE_EMPTY_LIST,
    FEATURE_LIST_ITEMS,
    FEATURE_EMPTY_TEXT,
    FEATURE_TEXT_IN_UTF8,
    FEATURE_TEXT_BYTES,
    FEATURE_LONG_STRING,
    FEATURE_TEXT_SPACE,
    FEATURE_TEXT_ZERO,
    FEATURE_BEYOND_ASCII,
    FEATURE_OTHER_TABLE,
    FEATURE_TABLE, /* `detail` is one */
    FEATURE_PADDED,
    FEATURE_REORDERED,
    FEATURE_SPARE_BIT,
    FEATURE_EXTRA,
    FEATURE_UNKNOWN,
    FEATURE_OWN_GST1,
    FEATURE_NEW_GST1,
    FEATURE_UNREAD_FRAME,
    FEATURE_PADDING,
    FEATURE_GARBAGE,
    FEATURE_FALSE_SYNC,
    FEATURE_SYNC_IN_DATA,
    FEATURE_DIRECTORY,
    FEATURE_ENCRYPTED,
    FEATURE_COMPRESSED,
    FEATURE_KINDS
} feature_kind;

typedef struct {
    feature_kind kind;
    const void *of;
    uint64_t detail;
    int64_t size;          /* negated for the kinds that are about being small */
    const tpeg_node *node; /* that has it, or NULL */
    tpeg_span_role role;   /* of its bytes within those of the node */
} feature;

/* Whether a kind is about the form of any record. Each such feature is given twice: by itself, and
 * with `of` as the type of its record. */
static inline bool feature_is_form(feature_kind kind)
{
    return kind == FEATURE_LENGTH_ATTR || kind == FEATURE_LENGTH_COMP ||
           kind == FEATURE_SELECTOR_BYTES || (kind >= FEATURE_PADDED && kind <= FEATURE_UNKNOWN);
}

typedef void feature_taker(void *context, const feature *found);

/* Gives each feature as often as the case has it. */
void features_of(const suite *all, const test_case *test, feature_taker *take, void *context);

#endif
