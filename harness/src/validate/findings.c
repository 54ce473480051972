#include "validate/findings.h"

#include "base/memory.h"

#include <assert.h>

void findings_start(findings *all, const catalogue *requirements)
{
    *all = (findings){.occasions[OCCASION_ANY] = true};
    for (rule_number rule = 0; rule < RULE_COUNT; rule++) {
        all->requirements[rule] = catalogue_find(requirements, rule_id(rule));
        assert(all->requirements[rule]);
    }
}

static void forget_occurrences(finding *found)
{
    for (size_t i = 0; i < found->occurrence_count; i++) {
        free((char *)found->occurrences[i].path);
        free((char *)found->occurrences[i].text);
    }
    found->occurrence_count = 0;
    buffer_free(&found->evidence.bytes);
    json_decref(found->evidence.spans);
    found->evidence = (finding_evidence){0};
}

void findings_free(findings *all)
{
    for (rule_number rule = 0; rule < RULE_COUNT; rule++) {
        forget_occurrences(&all->misses[rule]);
        forget_occurrences(&all->notes[rule]);
    }
}

static finding_weight gravest_for(const requirement *rule, tpeg_basis basis)
{
    if (rule->level == LEVEL_ROBUSTNESS)
        return WEIGHT_NOTE;
    if (basis == TPEG_INFERRED)
        return WEIGHT_UNSURE;
    return rule->level == LEVEL_RECOMMENDED ? WEIGHT_MILD : WEIGHT_FAULT;
}

finding *findings_count(findings *all, rule_number rule, finding_weight weight, tpeg_basis basis)
{
    const requirement *stated = all->requirements[rule];
    basis = stated->basis > basis ? stated->basis : basis;
    finding_weight most = gravest_for(stated, basis);
    weight = weight < most ? weight : most;

    finding *found = weight == WEIGHT_NOTE ? &all->notes[rule] : &all->misses[rule];
    if (found->count++ == 0 || weight > found->weight) {
        forget_occurrences(found);
        found->weight = weight;
        found->basis = basis;
    }
    size_t room = weight == WEIGHT_NOTE ? 1 : REPORT_MAX_OCCURRENCES;
    return weight == found->weight && found->occurrence_count < room ? found : NULL;
}

void finding_describe(finding *into, uint64_t offset, const char *path, char *text)
{
    into->occurrences[into->occurrence_count++] = (report_occurrence){offset, xstrdup(path), text};
}

report_result finding_result(const finding *miss, bool strict)
{
    if (miss->count == 0)
        return REPORT_PASS;
    return miss->weight >= (strict ? WEIGHT_MILD : WEIGHT_FAULT) ? REPORT_FAIL : REPORT_WARN;
}
