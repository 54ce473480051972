#include "campaign/titles.h"

#include <inttypes.h>
#include <string.h>

#include "base/memory.h"
#include "cases/feed.h"
#include "cases/stream_case.h"
#include "diagnosis/title.h"

enum { MOST_NEAR_PASSES = 64, FAILURES_FOR_A_LENGTH = 5, MOST_BYTES = 4 * 1024 * 1024 };

/* Where a sample is from. */
typedef struct {
    stream_case *made; /* NULL for a case of the suite */
    finding *found;    /* whose hit it is, or NULL */
    bool is_minimised;
    size_t explained; /* of a minimised one: the failures that have the feature of its title */
} origin;

/* The samples for all differences, or for all breakdowns: a stream may be misread and yet show that
 * its features cause no crash. */
typedef struct {
    const suite *all;
    bool of_faults;
    sample *samples;
    origin *origins;
    size_t count, capacity, origin_capacity;
    size_t bytes; /* of the streams, whose trees are all held */
    memory_arena arena;
} evidence;

static sample *add_sample(evidence *job, const test_case *test, origin from)
{
    job->samples = xgrow(job->samples, job->count, &job->capacity, sizeof *job->samples);
    job->origins = xgrow(job->origins, job->count, &job->origin_capacity, sizeof *job->origins);
    job->origins[job->count] = from;
    job->samples[job->count] = (sample){.test = test, .has_passed = !from.found};
    return &job->samples[job->count++];
}

/* NULL if the stream is damaged, or there is no room for it. */
static sample *add_stream(evidence *job, const buffer *stream, origin from)
{
    if (!from.is_minimised && job->bytes + stream->size > MOST_BYTES)
        return NULL;
    from.made = (job->of_faults ? stream_case_whole : stream_case_new)(
        job->all, (const uint8_t *)buffer_text(stream), stream->size);
    if (!from.made || is_damaged(stream_case_get(from.made))) {
        stream_case_free(from.made);
        return NULL;
    }
    job->bytes += stream->size;
    return add_sample(job, stream_case_get(from.made), from);
}

/* Minimising empties each string and sets each multibyte number to 1, unless the failure needs it.
 * Of those that are left, this is the longest string or else the greatest number; or NULL. */
static const tpeg_node *needed_value(const test_case *test)
{
    const tpeg_node *text = NULL, *number = NULL;
    for (const tpeg_node *frame = test->expectation->frames; frame; frame = frame->next) {
        for (const tpeg_node *node = frame; node; node = tpeg_walk(frame, node)) {
            tpeg_kind kind = tpeg_type_of(node)->kind;
            if (kind == TPEG_STRING && node->size > (text ? text->size : 0))
                text = node;
            if (kind == TPEG_MULTIBYTE && !node->raw &&
                imaxabs(node->number) > (number ? imaxabs(number->number) : INT8_MAX))
                number = node;
        }
    }
    return text ? text : number;
}

/* With no difference to point at it, a value is suspected only as the focus of its case. */
static void set_focus(evidence *job, sample *own)
{
    test_case *test = arena_copy(&job->arena, own->test, 1, sizeof *test);
    expectation *expect = arena_copy(&job->arena, test->expectation, 1, sizeof *expect);
    expect->focus = needed_value(test);
    test->expectation = expect;
    own->test = test;
}

static void add_finding(evidence *job, finding *found)
{
    sample *own = add_stream(job, &found->stream, (origin){.found = found, .is_minimised = true});
    if (!own)
        return;
    own->seen = outcome_symptom(job->all, own->test, &found->seen);
    if (!own->seen.node && found->state == MINIMISED)
        set_focus(job, own);
    for (size_t i = 0; i < found->first_hit_count; i++)
        if ((own = add_stream(job, &found->first_hits[i].stream, (origin){.found = found})))
            own->seen = outcome_symptom(job->all, own->test, &found->first_hits[i].seen);
}

/* The last of a search are the most like its result. */
static void add_passes(evidence *job, const stream_list *passes, size_t most)
{
    for (size_t i = passes->count; i > 0 && most > 0; i--)
        most -= add_stream(job, &passes->items[i - 1], (origin){0}) != NULL;
}

static bool has_evidence(const evidence *job, const finding *found)
{
    return found->seen.is_fault == job->of_faults && !found->seen.is_cut_short &&
           (found->state == MINIMISED || found->state == PARTLY_MINIMISED);
}

/* False if no finding can be named. */
static bool gather(evidence *job, finding_list *list, const trial_bench *bench)
{
    for (size_t i = 0; i < list->count; i++)
        if (has_evidence(job, &list->items[i]))
            add_finding(job, &list->items[i]);
    if (job->count == 0)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (has_evidence(job, &list->items[i]))
            add_passes(job, &list->items[i].near_passes, MOST_NEAR_PASSES);
    add_passes(job, &list->passed, SIZE_MAX);
    add_passes(job, &list->survived, job->of_faults ? SIZE_MAX : 0);
    for (size_t i = 0; i < suite_count(job->all); i++) {
        const test_case *test = suite_at(job->all, i);
        const judged_control *taken = trial_taken(bench, test);
        if (taken && taken->judged.result == RESULT_PASS && !case_not_carried(test))
            add_sample(job, test, (origin){0});
    }
    return true;
}

/* A rule or a scenario is that of a case, which a mutant has not. A minimised stream is longer than
 * each of its forms that passed, whatever the cause, so a length needs other streams to show it. */
static bool is_artefact(const condition *cause, feature_kind kind)
{
    bool is_length = kind == FEATURE_FRAME_BYTES || kind == FEATURE_COMPONENT_FRAME_BYTES ||
                     kind == FEATURE_FIXED_LENGTH || kind == FEATURE_LENGTH_ATTR ||
                     kind == FEATURE_LENGTH_COMP;
    return kind == FEATURE_RULE || kind == FEATURE_SCENARIO ||
           (is_length && cause->failed < FAILURES_FOR_A_LENGTH);
}

/* A feature with which as many streams pass is no cause, unless the wrong value itself has it: a
 * pass may have it in a field that is not compared. */
static bool names_a_feature(const condition *cause)
{
    for (size_t i = 0; i < cause->count; i++)
        if (is_artefact(cause, cause->terms[i].example.kind))
            return false;
    return cause->count > 0 && cause->terms->example.kind > FEATURE_SCENARIO &&
           (cause->passed < cause->failed || cause->terms->closeness == RELEVANCE_EXACT);
}

static void entitle(origin *named, const char *title, const requirement *blames, size_t explained)
{
    if (!named->is_minimised || explained <= named->explained)
        return;
    free(named->found->title);
    named->found->title = xstrdup(title);
    named->found->blames = blames;
    named->explained = explained;
}

/* A minimised stream has little that its failure does not need. So a difference takes the title of
 * another, if it has that feature too and that explains more than its own. */
static void give_title(evidence *job, spectrum *table, size_t seed, bool *open)
{
    finding *found = job->origins[seed].found;
    const sample *example = &job->samples[seed];
    /* One bug may cause differences in many classes, but a crash is told by its own name. */
    for (size_t i = 0; i < job->count; i++) {
        const finding *other = job->origins[i].found;
        open[i] = other && (!job->of_faults ||
                            strcmp(other->seen.judged.cause, found->seen.judged.cause) == 0);
    }
    condition cause = spectrum_explain(table, seed, open);
    cause.sole_rule = NULL;
    if (!names_a_feature(&cause))
        return;
    const char *name = found->seen.judged.cause;
    const char *title = title_of(&job->arena, job->all, &cause, example, name);
    const requirement *blames = title_requirement(job->all, &cause, example);
    bool *meets = xcalloc(job->count, sizeof *meets);
    spectrum_match(table, &cause, meets);
    for (size_t i = 0; i < job->count; i++)
        if (i == seed || (meets[i] && !job->of_faults))
            entitle(&job->origins[i], title, blames, cause.failed);
    free(meets);
}

static void give_titles(finding_list *list, const trial_bench *bench, bool of_faults)
{
    evidence job = {.all = bench->session->all, .of_faults = of_faults};
    if (gather(&job, list, bench)) {
        spectrum *table = spectrum_new(job.all, job.samples, job.count);
        bool *open = xcalloc(job.count, sizeof *open);
        for (size_t i = 0; i < job.count; i++)
            if (job.origins[i].is_minimised)
                give_title(&job, table, i, open);
        free(open);
        spectrum_free(table);
    }
    for (size_t i = 0; i < job.count; i++)
        stream_case_free(job.origins[i].made);
    free(job.samples);
    free(job.origins);
    arena_free(&job.arena);
}

void titles_give(finding_list *list, const trial_bench *bench)
{
    give_titles(list, bench, false);
    give_titles(list, bench, true);
}
