/* What went wrong in a case, and where in its tree. It is read from what a report stores, so that
 * merged shards give the same as a whole run. */
#ifndef DIAGNOSIS_SYMPTOM_H
#define DIAGNOSIS_SYMPTOM_H

#include "diagnosis/features.h"
#include "reports/report.h"

typedef enum {
    SYMPTOM_CRASH,
    SYMPTOM_HANG,
    SYMPTOM_REFUSED,
    SYMPTOM_DECLINED,
    SYMPTOM_INVALID, /* an encoder's bytes */
    SYMPTOM_LOST,
    SYMPTOM_SURPLUS,
    SYMPTOM_CUT,
    SYMPTOM_WRONG
} symptom_kind;

typedef struct {
    symptom_kind kind;
    const tpeg_node *node;     /* of the first difference, within an item; or NULL */
    const tpeg_field *unsent;  /* a field that came though `node` lacks it, or NULL */
    const requirement *broken; /* by an encoder's bytes, or NULL */
} symptom;

symptom symptom_of(const suite *all, const test_case *test, const report_case *entry);

typedef enum {
    RELEVANCE_NONE, /* it lies in another component, which was read rightly */
    RELEVANCE_FAR,
    RELEVANCE_RECORD, /* it is of the class that holds the difference, or of a neighbour in that */
    RELEVANCE_EXACT
} relevance;

/* How close a feature of the case is to its difference. */
relevance symptom_relevance(const symptom *seen, const feature *found);

#endif
