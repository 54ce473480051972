/* The structures of report.h as tables, so that one walk each copies, writes and reads them all. */
#ifndef REPORTS_FIELDS_H
#define REPORTS_FIELDS_H

#include "base/arena.h"
#include "reports/write.h"

/* The largest integer that every JSON reader holds exactly. */
#define FIELD_MAX_NUMBER ((UINT64_C(1) << 53) - 1)

typedef enum {
    FIELD_LINE,    /* const char * */
    FIELD_LINES,   /* const char *, which may hold line ends, with its size */
    FIELD_NUMBER,  /* uint64_t */
    FIELD_FLAG,    /* bool */
    FIELD_CHOICE,  /* an enum, stored by name */
    FIELD_STRINGS, /* report_strings */
    FIELD_HEX,     /* const uint8_t *, with its size */
    FIELD_JSON,    /* const json_t *: any object, or NULL */
    FIELD_RECORD,  /* a structure in place */
    FIELD_POINTER, /* to a structure, or NULL */
    FIELD_LIST     /* a pointer to structures, with their count */
} field_kind;

typedef struct record_layout record_layout;

typedef struct {
    const char *key;
    field_kind kind;
    size_t offset;
    bool required;               /* else it is left out when it is empty, zero or false */
    size_t count_offset;         /* of the size_t that goes with it */
    const record_layout *layout; /* of the structure */
    const char *const *names;    /* of the choices, ending in NULL */
} record_field;

struct record_layout {
    size_t size;
    const record_field *fields; /* ending in one without a key */
};

extern const record_layout header_layout, requirement_layout, case_layout, input_layout,
    evidence_layout;
extern const char *const result_names[], *const role_names[], *const kind_names[];

#define REPORT_FORMAT "tpegcheck-report"

/* The member of `record` at `offset`. */
#define MEMBER(type, record, offset) (*(type *)((char *)(record) + (offset)))

/* Replaces all that `record` points to by safe copies in the arena. */
void fields_own(memory_arena *arena, const record_layout *layout, void *record);

json_t *fields_to_json(const record_layout *layout, const void *record);
json_t *strings_to_json(report_strings strings);

/* Fills in a zeroed record, which then points into `object` and `scratch`. An error begins with
 * the path of the key at fault, as in ".scope.mode is missing". */
bool fields_from_json(memory_arena *scratch, const record_layout *layout, const json_t *object,
                      void *record, failure *why);
bool fields_list_from_json(memory_arena *scratch, const record_layout *layout, const json_t *array,
                           const void **result, size_t *count, failure *why);
bool number_from_json(const json_t *value, uint64_t *number, failure *why);
/* Puts a step before the path of an error: the key, or the index if `key` is NULL. False. */
bool fields_fail_within(failure *why, const char *key, size_t index);

#endif
