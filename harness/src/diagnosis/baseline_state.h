/* The inside of a baseline, for its reader and its writer. */
#ifndef DIAGNOSIS_BASELINE_STATE_H
#define DIAGNOSIS_BASELINE_STATE_H

#include "diagnosis/baseline.h"

#define BASELINE_SIGNATURE "tpegcheck-baseline"
#define BASELINE_PASSED "passed"

typedef enum { LINE_FREE, LINE_VERSION, LINE_ENTRY, LINE_PASSED } line_kind;

typedef struct {
    line_kind kind;
    const char *text; /* NULL for an entry that this run adds */
    char *id;
    failure_mode mode;
    bool is_changed, is_gone;
} baseline_line;

struct baseline {
    const char *path;
    const suite *all;
    buffer text;
    baseline_line *lines;
    size_t line_count, line_capacity;
    json_t *entries; /* the index of the line of each id */
    bool *passed;    /* by the index of the case */
    const char **stale;
    size_t stale_count, stale_capacity;
    uint64_t version; /* of the lines that are being read; 0 before the first */
    bool is_outdated;
};

extern const char *const baseline_kind_words[]; /* by report_kind */

baseline_line *baseline_add_line(baseline *known, line_kind kind, const char *text);
/* Makes the last line the entry of this id. */
void baseline_index_entry(baseline *known, const char *id);

#endif
