#include "diagnosis/diagnosis.h"

#include <ctype.h>
#include <string.h>

#include "base/digest.h"
#include "base/memory.h"
#include "cases/feed.h"
#include "cases/locate.h"
#include "diagnosis/bug.h"
#include "diagnosis/title.h"

enum { MOST_FINDINGS = 300, NAME_IN_FILE = 48 };
#define NONE SIZE_MAX
static const double BETTER = 1.2;

/* What is known of a case of the suite. */
typedef struct {
    report_case *entry;
    size_t sample; /* its own, or that of the simpler case whose failure it repeats; or NONE */
    bug *shows;    /* of a failing sample, once it is explained */
} standing;

typedef struct {
    const suite *all;

    standing *cases; /* by index in the suite */
    sample *samples;
    size_t count;
    spectrum *table;
    bool *open, *meets;
    bug bugs[MOST_FINDINGS];
    size_t bug_count;
    memory_arena words;
} diagnosis;

static bool is_miss(const report_case *entry)
{
    return entry && (entry->result == REPORT_FAIL || entry->result == REPORT_WARN);
}

static bool is_breakdown(const report_case *entry)
{
    return entry->kind == REPORT_CRASH || entry->kind == REPORT_HANG;
}

/* A crash with a place is one bug wherever it is met. A bare signal or a hang may be many. */
static bool has_place(const report_case *entry)
{
    return is_breakdown(entry) && strcmp(entry->cause, entry->actual) == 0;
}

static standing *standing_of(const diagnosis *job, size_t index)
{
    return &job->cases[job->samples[index].test->index];
}

static const standing *failed_control(const diagnosis *job, const test_case *test)
{
    for (test = test->control; test; test = test->control)
        if (is_miss(job->cases[test->index].entry))
            return &job->cases[test->index];
    return NULL;
}

/* A receiver that misreads an id, a version or a time then keeps the wrong messages. */
static bool is_on_management(const symptom *seen)
{
    const tpeg_node *id = seen->node ? message_id(item_around(seen->node)) : NULL;
    return id && id->parent == seen->node->parent;
}

static bool repeats(const diagnosis *job, const test_case *test, const standing *control)
{
    const report_case *entry = job->cases[test->index].entry;
    if (is_breakdown(entry))
        return strcmp(entry->actual, control->entry->actual) == 0;
    return entry->follows_control ||
           (test->op == OP_RECEIVE && is_on_management(&job->samples[control->sample].seen) &&
            job->samples[control->sample].test->op != OP_RECEIVE);
}

static void add_sample(diagnosis *job, const test_case *test)
{
    standing *own = &job->cases[test->index];
    const report_case *entry = own->entry;
    const standing *control = failed_control(job, test);
    if (control && is_miss(entry) && repeats(job, test, control)) {
        own->sample = control->sample;
        return;
    }
    sample *next = &job->samples[own->sample = job->count++];
    *next = (sample){.test = test, .has_passed = !is_miss(entry)};
    if (is_miss(entry))
        next->seen = symptom_of(job->all, test, entry);
    const standing *above = test->control ? &job->cases[test->control->index] : NULL;
    if (above && above->entry && !is_miss(above->entry))
        next->control = &job->samples[above->sample];
    if (control && job->samples[control->sample].seen.node)
        next->flawed = &job->samples[control->sample];
}

static int urgency(const report_case *entry)
{
    return 2 * (entry->result == REPORT_FAIL) + !entry->in_baseline;
}

/* Whether the first is the better example: a new failure, on a valid and short stream. */
static bool is_plainer(const diagnosis *job, const requirement *blames, size_t first, size_t second)
{
    const report_case *a = standing_of(job, first)->entry, *b = standing_of(job, second)->entry;
    const test_case *own = job->samples[first].test, *other = job->samples[second].test;
    if (urgency(a) != urgency(b))
        return urgency(a) > urgency(b);
    if (is_damaged(own) != is_damaged(other))
        return is_damaged(other);
    if (own->op != other->op)
        return own->op < other->op;
    if ((own->requirement == blames) != (other->requirement == blames))
        return own->requirement == blames;
    if (is_sni(own->application) != is_sni(other->application))
        return is_sni(other->application);
    return own->size < other->size;
}

static bool is_unexplained(const diagnosis *job, size_t index)
{
    return !job->samples[index].has_passed && !standing_of(job, index)->shows;
}

/* Crashes come first, as the wrong values that their bug causes too may then join them. A golden
 * vector comes late, as it differs from its control in many things. */
static int seed_rank(const diagnosis *job, size_t index)
{
    const test_case *test = job->samples[index].test;
    return 4 * has_place(standing_of(job, index)->entry) + 2 * !is_damaged(test) +
           !strstr(test->id, "/vector/");
}

static size_t choose_seed(const diagnosis *job)
{
    size_t seed = NONE;
    for (size_t i = 0; i < job->count; i++)
        if (is_unexplained(job, i) && (seed == NONE || seed_rank(job, i) > seed_rank(job, seed)))
            seed = i;
    return seed;
}

static bool is_same_kind(const diagnosis *job, size_t seed, size_t other)
{
    const report_case *a = standing_of(job, seed)->entry, *b = standing_of(job, other)->entry;
    if (has_place(a) || has_place(b))
        return strcmp(a->cause, b->cause) == 0;
    return is_encoding(job->samples[seed].test->op) == is_encoding(job->samples[other].test->op) &&
           (!is_damaged(job->samples[seed].test) || strcmp(a->actual, b->actual) == 0);
}

/* An odd case would claim failures that have a better explanation of their own, so two of those are
 * tried in its place. */
static condition find_cause(diagnosis *job, size_t *seed)
{
    condition best = spectrum_explain(job->table, *seed, job->open);
    spectrum_match(job->table, &best, job->meets);
    for (size_t i = 0, met = 0, total = best.failed; i < job->count; i++) {
        if (!job->meets[i] || !job->open[i] || (++met != total / 2 + 1 && met != total) ||
            i == *seed)
            continue;
        condition other = spectrum_explain(job->table, i, job->open);
        if (other.score > BETTER * best.score) {
            best = other;
            *seed = i;
        }
    }
    return best;
}

static void explain(diagnosis *job, size_t seed)
{
    bool is_placed = has_place(standing_of(job, seed)->entry);
    for (size_t i = 0; i < job->count; i++)
        job->open[i] = is_unexplained(job, i) && is_same_kind(job, seed, i) &&
                       is_damaged(job->samples[i].test) == is_damaged(job->samples[seed].test);
    bug *found = &job->bugs[job->bug_count++];
    found->cause = find_cause(job, &seed);
    size_t example = seed;
    found->blames = title_requirement(job->all, &found->cause, &job->samples[seed]);
    spectrum_match(job->table, &found->cause, job->meets);
    for (size_t i = 0; i < job->count; i++) {
        if (!is_unexplained(job, i))
            continue;
        bool is_met = job->meets[i] && job->open[i];
        bool is_knock_on = is_placed && job->meets[i] &&
                           !is_breakdown(standing_of(job, i)->entry) &&
                           found->cause.passed <= found->cause.failed;
        if (i == seed || is_met || is_knock_on || (is_placed && is_same_kind(job, seed, i)))
            standing_of(job, i)->shows = found;
        if (is_met && is_plainer(job, found->blames, i, example))
            example = i;
    }
    spectrum_restate(job->table, example, &found->cause);
    found->example = &job->samples[example];
    found->entry = standing_of(job, example)->entry;
    found->blames = title_requirement(job->all, &found->cause, found->example);
    for (bug *first = job->bugs; first < found && !found->joined; first++)
        if (bugs_are_one(job->all, first, found))
            found->joined = first->joined ? first->joined : first;
}

/* A case with much in it may have failed before the simple one that explains it. */
static void join_strays(diagnosis *job)
{
    bug *end = job->bugs + job->bug_count;
    for (bug *stray = job->bugs; stray < end; stray++)
        for (bug *other = stray + 1; other < end && !stray->joined; other++)
            if (!other->joined && bug_explains(job->all, other, stray))
                stray->joined = other;
}

static const char *title_for(diagnosis *job, const bug *found)
{
    const char *title =
        title_of(&job->words, job->all, &found->cause, found->example, found->entry->actual);
    for (const bug *other = job->bugs; other < found; other++)
        if (other->title && strcmp(other->title, title) == 0)
            return arena_format(&job->words, "%s, as in %s", title, found->entry->id);
    return title;
}

/* The digest of the title keeps apart two whose first words are the same. */
static const char *file_for(diagnosis *job, const char *title, operation op)
{
    static const char *const endings[OP_COUNT] = {
        [OP_DECODE_STREAM] = "tpg", [OP_DECODE_MESSAGE] = "bin", [OP_DECODE_PRIMITIVE] = "bin"};
    char name[NAME_IN_FILE + 1] = "", hex[DIGEST_TEXT];
    size_t size = 0;
    for (const char *at = title; *at && size < NAME_IN_FILE; at++)
        if (isalnum((unsigned char)*at) || (size && name[size - 1] != '-'))
            name[size++] = isalnum((unsigned char)*at) ? (char)tolower((unsigned char)*at) : '-';
    digest_bytes(title, strlen(title), hex);
    return arena_format(&job->words, "findings/%s%s%.8s.%s", name,
                        size && name[size - 1] != '-' ? "-" : "", hex,
                        endings[op] ? endings[op] : "json");
}

/* Where a whole message is lost, the judge cannot know which of its bytes are at fault. */
static void mark_feature(const diagnosis *job, const bug *found)
{
    const feature *own = &found->cause.terms->example;
    uint64_t byte = own->node && found->cause.terms->closeness != RELEVANCE_EXACT &&
                            (own->kind != FEATURE_CLASS || !found->example->seen.node)
                        ? case_locate(job->all, found->example->test, own->node, own->role)
                        : 0;
    found->entry->fault_byte = byte ? byte : found->entry->fault_byte;
}

static bug *bug_of(const diagnosis *job, const standing *own)
{
    bug *found = is_miss(own->entry) ? standing_of(job, own->sample)->shows : NULL;
    while (found && found->joined)
        found = found->joined;
    return found;
}

/* A report leads with a failure before a warning, and with a new one before a known one. */
static void describe_lead(diagnosis *job, report *results, const bug *found)
{
    const standing *lead = &job->cases[found->example->test->index];
    for (const standing *own = job->cases; own < job->cases + suite_count(job->all); own++)
        if (bug_of(job, own) == found && urgency(own->entry) > urgency(lead->entry))
            lead = own;
    const test_case *test = suite_at(job->all, (size_t)(lead - job->cases));
    const test_case *nearest = spectrum_nearest_pass(job->table, lead->sample, &found->cause);
    lead->entry->nearest_pass = report_keep(results, nearest ? nearest->id : "");
    lead->entry->reproducer = report_keep(results, file_for(job, found->title, test->op));
}

static void enter_findings(diagnosis *job, report *results, bool is_shard)
{
    for (bug *found = job->bugs; found < job->bugs + job->bug_count; found++) {
        if (found->joined)
            continue;
        found->title = report_keep(results, title_for(job, found));
        describe_lead(job, results, found);
        /* The whole run may have another example. */
        if (!is_shard && title_names_feature(job->all, &found->cause, found->example))
            mark_feature(job, found);
    }
    for (const standing *own = job->cases; own < job->cases + suite_count(job->all); own++) {
        const bug *found = bug_of(job, own);
        if (found) {
            own->entry->finding = found->title;
            own->entry->blames = report_keep(results, found->blames->id);
        }
    }
}

void diagnose(report *results, const suite *all, bool is_shard, condition *causes)
{
    size_t count, misses = 0, total = suite_count(all);
    report_case *entries = report_cases(results, &count);
    diagnosis *job = xcalloc(1, sizeof *job);
    job->all = all;

    job->cases = xcalloc(total, sizeof *job->cases);
    job->samples = xcalloc(count + 1, sizeof *job->samples);
    job->open = xcalloc(count + 1, sizeof *job->open);
    job->meets = xcalloc(count + 1, sizeof *job->meets);
    for (report_case *entry = entries; entry < entries + count; entry++) {
        const test_case *test = suite_find(all, entry->id);
        entry->finding = entry->nearest_pass = entry->reproducer = "";
        if (!test || entry->result == REPORT_UNSUPPORTED || case_not_carried(test))
            continue;
        job->cases[test->index] = (standing){entry, NONE, NULL};
        misses += is_miss(entry);
    }
    for (size_t i = 0; misses && i < total; i++)
        if (job->cases[i].entry)
            add_sample(job, suite_at(all, i));
    job->table = spectrum_new(all, job->samples, job->count);
    for (size_t seed; job->bug_count < MOST_FINDINGS && (seed = choose_seed(job)) != NONE;)
        explain(job, seed);
    join_strays(job);
    enter_findings(job, results, is_shard);
    for (const bug *found = job->bugs; causes && found < job->bugs + job->bug_count; found++)
        causes[found->example->test->index] = found->cause;
    spectrum_free(job->table);
    arena_free(&job->words);
    free(job->cases);
    free(job->samples);
    free(job->open);
    free(job->meets);
    free(job);
}
