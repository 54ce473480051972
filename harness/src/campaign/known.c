#include "campaign/known.h"

#include <stdio.h>

#include "base/memory.h"

enum { CASES_FOR_A_CAUSE = 20, KEY_SIZE = 320 };

/* A fuzzer meets a misread field in other company than the suite does, and so under another cause.
 */
static bool field_key(const verdict *judged, char key[KEY_SIZE])
{
    const tpeg_type *owner = judged->field ? judged->field->owner : NULL;
    return owner && owner->model &&
           snprintf(key, KEY_SIZE, "%s %s.%s.%s", judged->is_absence ? "absent" : "wrong",
                    owner->model->name, owner->name, judged->field->name) > 0;
}

static void add_key(json_t *known, const char *key)
{
    json_object_set_new_nocheck(known, key, json_null());
}

static bool learn_case(fuzz_subject *subject, const test_case *test, const failure_mode *entry,
                       json_t *known, failure *why)
{
    const judged_control *taken = target_case(subject, test, why);
    if (!taken)
        return false;
    const subject_fault *fault = taken->result.fault;
    failure_mode mode = failure_mode_of(fault, taken->judged.cause);
    char key[KEY_SIZE];
    if (taken->judged.result != RESULT_FAIL || !failure_mode_covers(entry, &mode) ||
        (fault && !fault->is_specific))
        return true;
    add_key(known, taken->judged.cause);
    if (field_key(&taken->judged, key))
        add_key(known, key);
    return true;
}

json_t *known_learn(fuzz_subject *subject, const baseline *listed, failure *why)
{
    const suite *all = subject->session.all;
    json_t *known = must(json_object()), *tried = must(json_object());
    bool going = true;
    for (size_t i = 0; going && i < suite_count(all) && !subject->session.hopeless; i++) {
        const test_case *test = suite_at(all, i);
        const failure_mode *entry = baseline_entry(listed, test->id);
        json_int_t count = entry ? json_integer_value(json_object_get(tried, entry->cause)) : 0;
        if (!entry || entry->kind == REPORT_HANG || case_not_carried(test) ||
            (entry->cause[0] && count == CASES_FOR_A_CAUSE) ||
            (!subject->session.hello && !test->for_exec))
            continue;
        json_object_set_new(tried, entry->cause, json_integer(count + 1));
        going = learn_case(subject, test, entry, known, why);
    }
    json_decref(tried);
    if (!going)
        json_decref(known);
    return going ? known : NULL;
}

bool known_has(const json_t *known, const outcome *seen)
{
    char key[KEY_SIZE];
    return json_object_get(known, seen->judged.cause) ||
           (field_key(&seen->judged, key) && json_object_get(known, key));
}
