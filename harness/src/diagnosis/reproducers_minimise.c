/* Shortens the saved streams of a run. The budgets count inputs and not seconds, so that the files
 * do not depend on the machine. */
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/terminal.h"
#include "cases/feed.h"
#include "cases/stream_case.h"
#include "diagnosis/minimise.h"
#include "diagnosis/reproducers.h"
#include "reports/summary.h"
#include "subject/interrupt.h"

static const minimise_budget for_a_run = {4000, 400, 40000000},
                             for_a_quick_run = {600, 60, 10000000},
                             for_a_finding = {400, 60, 8000000},
                             /* Its control, its example and the likeliest form of that. */
    least_of_use = {3, 3, 200000};

/* What a shorter stream must keep of the example of a finding. */
typedef struct {
    const suite *all;
    stream_case_maker *make_case; /* in which to look for the rest */
    bool is_crash;
    const tpeg_code_info *damage; /* or NULL */
    condition cause;              /* the terms that the stream shows without its case */
    const tpeg_field *field;      /* in which the difference lies, or NULL */
} essence;

static stream_case *case_of(const essence *kept, const buffer *stream)
{
    return kept->make_case(kept->all, (const uint8_t *)stream->data, stream->size);
}

static bool must_deliver(const test_case *test, const tpeg_field *field)
{
    const expectation *expect = test->expectation;
    for (const expected_item *item = expect->items; item < expect->items + expect->item_count;
         item++)
        for (const tpeg_node *node = item->node; node && item->outcome == ITEM_MUST;
             node = tpeg_walk(item->node, node))
            if (!field || node->field == field)
                return true;
    return false;
}

static bool admits(void *context, const buffer *form)
{
    const essence *kept = context;
    if (kept->damage)
        return stream_oddity(suite_registry(kept->all), form) == kept->damage;
    stream_case *made = case_of(kept, form);
    const test_case *test = made ? stream_case_get(made) : NULL;
    bool has_all = test && (kept->is_crash || must_deliver(test, kept->field)) &&
                   (kept->cause.count == 0 || condition_holds(kept->all, &kept->cause, test));
    stream_case_free(made);
    return has_all;
}

static essence essence_of(const trial_bench *bench, const symptom *seen, const condition *cause,
                          const buffer *stream)
{
    const suite *all = bench->session->all;
    const tpeg_code_info *odd = stream_oddity(suite_registry(all), stream);
    essence kept = {.all = all,
                    .make_case = seen->kind == SYMPTOM_CRASH ? stream_case_whole : bench->make_case,
                    .is_crash = seen->kind == SYMPTOM_CRASH,
                    .field = seen->node ? seen->node->field : NULL};
    kept.damage = kept.is_crash && odd && odd->severity > TPEG_NOTE ? odd : NULL;
    stream_case *made = case_of(&kept, stream);
    for (size_t i = 0; made && i < cause->count; i++)
        if (cause->terms[i].example.kind != FEATURE_RULE &&
            condition_holds(all, &(condition){.terms = {cause->terms[i]}, .count = 1},
                            stream_case_get(made)))
            kept.cause.terms[kept.cause.count++] = cause->terms[i];
    stream_case_free(made);
    return kept;
}

static bool take_controls(trial_bench *bench, const test_case *test, minimise_budget *budget)
{
    failure why;
    if (!test || case_not_carried(test) || trial_taken(bench, test))
        return true;
    const judged_control *taken =
        take_controls(bench, test->control, budget) ? trial_take(bench, test, &why) : NULL;
    minimise_charge(budget, bench, taken && taken->result.fault);
    return taken != NULL;
}

/* A stream is judged by less than its case, so it may not show the same fault. */
static bool repeats(trial_bench *bench, const report_case *example, const symptom *wanted,
                    const buffer *stream, minimise_budget *budget, outcome *seen)
{
    const suite *all = bench->session->all;
    stream_case *made = bench->make_case(all, (const uint8_t *)stream->data, stream->size);
    const test_case *test = stream_case_get(made);
    failure why;
    bool is_crash = wanted->kind == SYMPTOM_CRASH;
    bool is_same = (is_crash || take_controls(bench, test->control, budget)) &&
                   trial_run(bench, 0, stream, true, seen, &why);
    minimise_charge(budget, bench, is_same && seen->is_fault);
    if (is_same && is_crash) {
        is_same = seen->is_fault && strcmp(seen->judged.cause, example->actual) == 0;
    } else if (is_same) {
        symptom now = outcome_symptom(all, test, seen);
        is_same =
            (seen->judged.result == RESULT_FAIL || seen->judged.result == RESULT_WARN) &&
            now.kind == wanted->kind && now.unsent == wanted->unsent &&
            (now.node ? now.node->field : NULL) == (wanted->node ? wanted->node->field : NULL);
    }
    stream_case_free(made);
    return is_same;
}

static bool is_input_of(const test_case *test, const buffer *fed)
{
    return fed->size == test->size && memcmp(buffer_text(fed), test->bytes, test->size) == 0;
}

/* Leaves `shorter` empty unless it finds an input that is. */
static void shorten(trial_bench *bench, const report_case *example, const condition *causes,
                    minimise_budget *budget, buffer *shorter)
{
    const suite *all = bench->session->all;
    const test_case *test = suite_find(all, example->id);
    tpeg_reader plain = case_content_of(all, test).stream;
    buffer stream = {0}, scratch = {0};
    buffer_add(&stream, plain.at, tpeg_left(&plain));
    symptom wanted = symptom_of(all, test, example);
    bench->make_case = is_sni(test->application) ? stream_case_of_sni : stream_case_new;
    essence kept = essence_of(bench, &wanted, &causes[test->index], &stream);
    outcome seen;
    if (is_input_of(test, feed_stream(all, &stream, &scratch)) && admits(&kept, &stream) &&
        repeats(bench, example, &wanted, &stream, budget, &seen)) {
        minimise(&(minimiser){bench, .budget = budget, .is_confirmed = true, .context = &kept,
                              .admits = admits},
                 &stream, &seen);
        const buffer *fed = feed_stream(all, &stream, &scratch);
        if (fed->size < test->size)
            buffer_add(shorter, buffer_text(fed), fed->size);
    }
    buffer_free(&stream);
    buffer_free(&scratch);
}

static bool is_worth_trying(const suite *all, const report_case *example)
{
    const test_case *test = suite_find(all, example->id);
    return test && *example->reproducer && test->op == OP_DECODE_STREAM && test->size > 0 &&
           !example->in_baseline && example->kind != REPORT_HANG &&
           (example->kind == REPORT_CRASH || !case_has_decoy(test));
}

/* An equal share of what is left. The first findings matter most, so they get enough to be of use
 * even if the last then get nothing. */
static int64_t share_of(int64_t left, size_t findings, int64_t least, int64_t most)
{
    int64_t share = left / (int64_t)findings;
    return share < least ? least : share > most ? most : share;
}

static bool can_afford(const minimise_budget *left)
{
    return left->inputs >= least_of_use.inputs && left->starts >= least_of_use.starts &&
           left->bytes >= least_of_use.bytes && !interrupt_was_signalled();
}

bool reproducers_minimise(const report *results, const condition *causes, trial_bench *bench,
                          bool quick, const char *directory, failure *why)
{
    const report_summary *summary = report_summary_of(results);
    minimise_budget left = quick ? for_a_quick_run : for_a_run;
    size_t waiting = 0;
    bool saved = true;
    for (size_t i = 0; i < summary->finding_count; i++)
        waiting += is_worth_trying(bench->session->all, summary->findings[i].cases[0]);
    for (size_t i = 0; saved && waiting > 0 && can_afford(&left); i++) {
        const report_case *example = summary->findings[i].cases[0];
        if (!is_worth_trying(bench->session->all, example))
            continue;
        terminal_progress("minimising the stream of finding %zu", i + 1);
        const minimise_budget given = {
            share_of(left.inputs, waiting, least_of_use.inputs, for_a_finding.inputs),
            share_of(left.starts, waiting, least_of_use.starts, for_a_finding.starts),
            share_of(left.bytes, waiting, least_of_use.bytes, for_a_finding.bytes)};
        minimise_budget own = given;
        buffer shorter = {0};
        shorten(bench, example, causes, &own, &shorter);
        left.inputs -= given.inputs - own.inputs;
        left.starts -= given.starts - own.starts;
        left.bytes -= given.bytes - own.bytes;
        waiting--;
        char *path = xprintf("%s/%s", directory, example->reproducer);
        saved = shorter.size == 0 || file_write(path, shorter.data, shorter.size, why);
        free(path);
        buffer_free(&shorter);
    }
    terminal_progress("%s", "");
    return saved;
}
