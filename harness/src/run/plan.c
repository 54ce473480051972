#include "run/plan.h"

#include <string.h>

#include "base/memory.h"
#include "cases/contrast.h"
#include "cases/expectation.h"

typedef struct {
    run_plan *plan;
    bool quick;
    bool *is_selected, *seen_slots;
    step **by_index;
    size_t next_witness; /* the first step that has not been looked at as a selected witness */
} planner;

static step *gate_of(const planner *state, const test_case *test)
{
    const test_case *gate =
        test->expectation->is_ladder && test->control ? test->control : case_root_control(test);
    return state->plan->session->hello || gate == test ? NULL : state->by_index[gate->index];
}

static step *add_run(planner *state, const test_case *test)
{
    run_plan *plan = state->plan;
    step **found = &state->by_index[test->index];
    verdict unused;
    if (*found)
        return *found;
    *found = &plan->steps[plan->count++];
    **found = (step){.test = test,
                     .selected = state->is_selected[test->index],
                     .undeclared = !judge_can_run(plan->session->judge, test, &unused)};
    /* The witnesses of a gate run before it is judged. */
    step *gate = gate_of(state, test);
    (*found)->waits_for = gate && gate->is_judged ? gate : NULL;
    return *found;
}

static void add_witness(void *context, const test_case *witness)
{
    planner *state = context;
    if (witness->quick || !state->quick)
        add_run(state, witness)->is_witness = true;
}

static void add_judged(planner *state, const test_case *test)
{
    run_plan *plan = state->plan;
    if (state->by_index[test->index] && state->by_index[test->index]->is_judged)
        return;
    if (test->control)
        add_judged(state, test->control);
    step *next = add_run(state, test);
    if (!plan->session->hello)
        contrast_witnesses(plan->session->all, test, state->seen_slots, add_witness, state);
    next->is_judged = true;
    next->gate = gate_of(state, test);
    next->ready = plan->count;
    next->control = test->control ? state->by_index[test->control->index] : NULL;
    if (next->control)
        next->control->dependants++;
    plan->to_judge[plan->judge_count++] = next;
}

/* Selected witnesses are judged at once, so that their results need not be held. */
static void add_selected(planner *state, const test_case *test)
{
    add_judged(state, test);
    for (; state->next_witness < state->plan->count; state->next_witness++)
        if (state->plan->steps[state->next_witness].selected)
            add_judged(state, state->plan->steps[state->next_witness].test);
}

static bool comes_first(const test_case *test, case_order first)
{
    if (first == FIRST_HUGE)
        return test->requirement->level == LEVEL_ROBUSTNESS && strstr(test->id, "huge");
    return first == FIRST_QUICK && test->quick;
}

run_plan plan_make(const test_session *session, const selection *whole, const selection *chosen,
                   case_order first, bool quick)
{
    size_t total = suite_count(session->all) + 1;
    run_plan plan = {.steps = xcalloc(total, sizeof *plan.steps),
                     .to_judge = (step **)xcalloc(total, sizeof *plan.to_judge),
                     .session = session};
    planner state = {.plan = &plan,
                     .quick = quick,
                     .is_selected = xcalloc(total, sizeof *state.is_selected),
                     .seen_slots = xcalloc(contrast_slot_count(session->all) + 1, sizeof(bool)),
                     .by_index = (step **)xcalloc(total, sizeof *state.by_index)};
    for (size_t i = 0; i < chosen->count; i++)
        state.is_selected[chosen->cases[i]->index] = true;
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; i < chosen->count; i++)
            if (round == 1 || comes_first(chosen->cases[i], first))
                add_selected(&state, chosen->cases[i]);
    for (size_t i = 0; i < whole->count; i++)
        if (state.by_index[whole->cases[i]->index])
            state.by_index[whole->cases[i]->index]->is_in_run = true;
    free(state.is_selected);
    free(state.seen_slots);
    free((void *)state.by_index);
    return plan;
}

bool step_is_spared(const step *done)
{
    return done->undeclared || (done->waits_for && done->waits_for->closed);
}

static void forget(step *done)
{
    if (done->own)
        subject_result_free(&done->own->result);
    free(done->own);
    done->own = NULL;
}

static bool wait_for(run_plan *plan, size_t count)
{
    for (driver_task *task; plan->arrived < count; plan->arrived++) {
        if (!(task = driver_next(plan->session->driver)))
            return false;
        step *done = &plan->steps[task->number];
        if (done->is_witness && !step_is_spared(done))
            judge_witness(plan->session->judge, done->test, &task->result);
        if (!done->is_judged)
            continue;
        done->own = xcalloc(1, sizeof *done->own);
        done->own->result = task->result;
        task->result = (subject_result){0};
    }
    return true;
}

/* A ladder needs a field that is shown. All else needs only an application that is read. */
static bool closes(const step *gate, const verdict *judged)
{
    if (gate->test->expectation->varied)
        return judged->lack != LACK_NONE;
    return !gate->gate && !gate->undeclared && judged->lack == LACK_DECLINED;
}

const step *plan_next(run_plan *plan)
{
    step *last = plan->judged ? plan->to_judge[plan->judged - 1] : NULL;
    if (last && last->control && --last->control->dependants == 0)
        forget(last->control);
    if (last && last->dependants == 0)
        forget(last);
    step *next = plan->judged < plan->judge_count ? plan->to_judge[plan->judged] : NULL;
    if (!next || !wait_for(plan, next->ready))
        return NULL;
    case_judge *judge = plan->session->judge;
    verdict *judged = &next->own->judged;
    if (next->gate && next->gate->closed && !next->undeclared)
        judge_spared(judge, next->test, next->gate->closed, judged);
    else
        judge_result(judge, next->test, &next->own->result,
                     next->control ? next->control->own : NULL, judged);
    if (judged->result == RESULT_FAIL || judged->result == RESULT_WARN)
        judged->flaws.are_unreported =
            !next->is_in_run && (!judged->follows_control || judged->flaws.are_unreported);
    if (!plan->session->hello && closes(next, judged)) {
        next->closed = xcalloc(1, sizeof *judged);
        *next->closed = *judged;
    }
    plan->judged++;
    return next;
}

void plan_free(run_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        forget(&plan->steps[i]);
        free(plan->steps[i].closed);
    }
    free(plan->steps);
    free((void *)plan->to_judge);
    *plan = (run_plan){0};
}

/* A gate is judged before the caller asks for the step after its `ready`. */
static uint64_t step_needs(void *context, uint64_t number)
{
    const run_plan *plan = context;
    const step *gate = plan->steps[number].waits_for;
    return gate ? gate->ready : 0;
}

static bool prepare_step(void *context, size_t worker, driver_task *task)
{
    const run_plan *plan = context;
    const step *next = &plan->steps[task->number];
    (void)worker;
    if (step_is_spared(next))
        return false;
    task->input = session_input(plan->session, next->test);
    return true;
}

bool plan_start(run_plan *plan, size_t jobs, failure *why)
{
    const driver_job job = {.count = plan->count,
                            .batch = DRIVER_MAX_BATCH,
                            .context = plan,
                            .needs = step_needs,
                            .prepare = prepare_step};
    return driver_start(plan->session->driver, &job, plan->session->hopeless ? 1 : jobs, why);
}
