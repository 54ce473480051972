#include "run/plan.h"

#include "base/memory.h"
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

run_plan plan_make(const suite *all, const selection *chosen, case_judge *judge, bool is_exec,
                   case_order first)
{
    size_t used;
    role *roles = assign_roles(all, chosen, &used);
    step **by_index = xcalloc(suite_count(all) + 1, sizeof *by_index);
    run_plan plan = {.steps = xcalloc(used + 1, sizeof *plan.steps)};
    size_t *order = put_in_order(all, roles, used, first);
    verdict unused;
    while (plan.count < used) {
        size_t i = order[plan.count];
        const test_case *test = suite_at(all, i);
        step *next = &plan.steps[plan.count++];
        next->test = test;
        next->selected = roles[i] == SELECTED;
        next->undeclared = !judge_can_run(judge, test, &unused);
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
    if (done->gate && done->gate->closed && !done->undeclared)
        judge_spared(judge, done->test, done->gate->test, out);
    else
        judge_result(judge, done->test, result, done->control ? done->control->kept : NULL, out);
    done->closed = out->lack != LACK_NONE;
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

static uint64_t step_needs(void *context, uint64_t number)
{
    const run_plan *plan = context;
    const step *gate = plan->steps[number].gate;
    return gate ? (uint64_t)(gate - plan->steps) + 1 : 0;
}

static bool prepare_step(void *context, size_t worker, driver_task *task)
{
    const run_plan *plan = context;
    const step *next = &plan->steps[task->number];
    (void)worker;
    if (next->undeclared || (next->gate && next->gate->closed))
        return false;
    task->input = session_input(plan->session, next->test);
    return true;
}

bool plan_start(run_plan *plan, const test_session *session, size_t jobs, failure *why)
{
    const driver_job job = {.count = plan->count,
                            .batch = DRIVER_MAX_BATCH,
                            .context = plan,
                            .needs = step_needs,
                            .prepare = prepare_step};
    plan->session = session;
    return driver_start(session->driver, &job, session->hopeless ? 1 : jobs, why);
}
