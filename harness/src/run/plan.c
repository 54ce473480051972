#include "run/plan.h"

#include "base/memory.h"
#include <stdio.h>
#include <string.h>

typedef enum { UNUSED, CONTROL, SELECTED } role;

static role *assign_roles(const suite *all, const selection *chosen, size_t *used)
{
    role *roles = xcalloc(suite_count(all) + 1, sizeof *roles);
    *used = chosen->count;
    for (size_t i = 0; i < chosen->count; i++) {
        roles[chosen->cases[i]->index] = SELECTED;
        for (const test_case *test = chosen->cases[i]->control;
             test && roles[test->index] == UNUSED; test = test->control) {
            roles[test->index] = CONTROL;
            ++*used;
        }
    }
    return roles;
}

static bool comes_first(const test_case *test, case_order first)
{
    if (first == FIRST_HUGE)
        return test->requirement->level == LEVEL_ROBUSTNESS && strstr(test->id, "huge");
    return first == FIRST_QUICK && test->quick;
}

/* The indices of the cases that have a role, each after its control. The caller frees them. */
static size_t *put_in_order(const suite *all, const role *roles, size_t used, case_order first)
{
    size_t *order = xcalloc(used + 1, sizeof *order), count = 0;
    bool *early = xcalloc(suite_count(all) + 1, sizeof *early);
    for (size_t i = suite_count(all); i-- > 0;) {
        const test_case *test = suite_at(all, i);
        early[i] = early[i] || (roles[i] != UNUSED && comes_first(test, first));
        if (early[i] && test->control)
            early[test->control->index] = true;
    }
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < suite_count(all); i++) {
            if (roles[i] != UNUSED && early[i] == (round == 0))
                order[count++] = i;
        }
    }
    free(early);
    return order;
}

run_plan plan_make(const suite *all, const selection *chosen, const case_judge *judge, bool is_exec,
                   case_order first)
{
    size_t used;
    role *roles = assign_roles(all, chosen, &used);
    step **by_index = xcalloc(suite_count(all) + 1, sizeof *by_index);
    run_plan plan = {xcalloc(used + 1, sizeof *plan.steps), 0};
    size_t *order = put_in_order(all, roles, used, first);
    verdict unused;
    while (plan.count < used) {
        size_t i = order[plan.count];
        const test_case *test = suite_at(all, i);
        step *next = &plan.steps[plan.count++];
        next->test = test;
        next->selected = roles[i] == SELECTED;
        next->undeclared = !is_exec && !judge_can_run(judge, test, &unused);
        next->control = test->control ? by_index[test->control->index] : NULL;
        next->gate = is_exec ? by_index[case_root_control(test)->index] : NULL;
        if (next->control)
            next->control->dependants++;
        by_index[i] = next;
    }
    free((void *)by_index);
    free(order);
    free(roles);
    return plan;
}

void step_judge(step *done, case_judge *judge, const subject_result *result, verdict *out)
{
    if (!done->gate || !done->gate->closed) {
        judge_result(judge, done->test, result, done->control ? done->control->kept : NULL, out);
    } else {
        *out = (verdict){.result = RESULT_UNSUPPORTED, .requirement = done->test->requirement};
        snprintf(out->reason, sizeof out->reason,
                 "Not run, as the command prints nothing of the plainest such stream, %s.",
                 done->gate->test->id);
    }
    done->closed = out->result == RESULT_UNSUPPORTED;
}

static void forget(step *done)
{
    if (done->kept)
        subject_result_free(&done->kept->result);
    free(done->kept);
    done->kept = NULL;
}

void step_keep(step *done, subject_result *result, const verdict *judged)
{
    if (done->dependants) {
        done->kept = xcalloc(1, sizeof *done->kept);
        *done->kept = (judged_control){*judged, *result};
        *result = (subject_result){0};
    }
    if (done->control && --done->control->dependants == 0)
        forget(done->control);
}

void plan_free(run_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++)
        forget(&plan->steps[i]);
    free(plan->steps);
    *plan = (run_plan){0};
}
