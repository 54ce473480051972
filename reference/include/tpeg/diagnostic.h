/* What the decoder has to say about its input. None of it stops decoding: damage costs the
 * smallest enclosing unit that has a length, which is kept as bytes. */
#ifndef TPEG_DIAGNOSTIC_H
#define TPEG_DIAGNOSTIC_H

#include "tree.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    TPEG_NOTE,      /* legal, but not understood */
    TPEG_VIOLATION, /* decoded, but against a rule */
    TPEG_DAMAGE     /* not decoded */
} tpeg_severity;

typedef enum {
    TPEG_D_GARBAGE,
    TPEG_D_HEADER_CRC,
    TPEG_D_FRAME_CUT,     /* another frame begins within this one */
    TPEG_D_INPUT_ENDS,    /* the input ends within this frame */
    TPEG_D_FRAME_TYPE,    /* an unknown one */
    TPEG_D_SERVICE_FRAME, /* too short for its header, or a directory of the wrong size */
    TPEG_D_DIRECTORY_CRC,
    TPEG_D_ENCRYPTED,
    TPEG_D_INFLATE,
    TPEG_D_COMPONENT_FRAME_LENGTH,
    TPEG_D_COMPONENT_HEADER_CRC,
    TPEG_D_DATA_CRC,
    TPEG_D_UNROUTED, /* no GST1 so far lists this SCID */
    TPEG_D_UNKNOWN_APPLICATION,
    TPEG_D_COUNT,
    TPEG_D_LENGTH,    /* a length runs past what holds it */
    TPEG_D_ATTRIBUTE, /* an attribute runs past its block, or is a malformed number */
    TPEG_D_UNKNOWN_COMPONENT,
    TPEG_D_EXTRA_ATTRIBUTES,
    TPEG_D_SPARE_BITS,
    TPEG_D_NO_SELECTOR,
    TPEG_D_UNASSIGNED_CODE,
    TPEG_D_RANGE,
    TPEG_D_MISSING_COMPONENT,
    TPEG_D_SURPLUS_COMPONENT,
    TPEG_D_ORDER,
    TPEG_D_EMPTY, /* a structure that needs an attribute has none */
    TPEG_D_NEEDS, /* an attribute stands without the one that gives it meaning */
    TPEG_D_INVALID_TEXT,
    TPEG_D_NUL_IN_TEXT,
    TPEG_D_PADDED_NUMBER, /* an IntSiLoMB has more bytes than its magnitude needs */
    TPEG_D_NESTING_LIMIT,
    TPEG_D_INFLATE_LIMIT,
    TPEG_D_VALUE_LIMIT,
    TPEG_D_BOOLEAN_LIMIT,
    TPEG_D_DIAGNOSTIC_LIMIT,
    TPEG_D_CODES /* the number of codes; later releases add before it */
} tpeg_code;

typedef struct {
    const char *name;        /* stable, such as "data-crc" */
    const char *requirement; /* its id in the catalogue */
    const char *text;
    tpeg_severity severity;
} tpeg_code_info;

const tpeg_code_info *tpeg_describe_code(tpeg_code code);

typedef struct {
    tpeg_code code;
    uint32_t offset;         /* as a node's */
    const tpeg_node *node;   /* give it to tpeg_path; never NULL */
    const tpeg_field *field; /* the attribute or role at fault, or NULL */
} tpeg_diagnostic;

/* A zeroed list is ready for use; set `count` to 0 to use it again. */
typedef struct {
    const tpeg_allocator *allocator;
    tpeg_diagnostic *items;
    size_t count, capacity;
} tpeg_diagnostics;

tpeg_status tpeg_diagnostics_add(tpeg_diagnostics *list, tpeg_diagnostic diagnostic);
/* Whether any of them is at least as grave as `severity`. */
bool tpeg_diagnostics_reach(const tpeg_diagnostics *list, tpeg_severity severity);
void tpeg_diagnostics_free(tpeg_diagnostics *list);

#ifdef __cplusplus
}
#endif

#endif
