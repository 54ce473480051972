#include "diagnosis/diagnosis.h"

#include <ctype.h>
#include <string.h>

#include "base/digest.h"
#include "base/memory.h"
#include "cases/feed.h"
#include "cases/locate.h"
#include "diagnosis/title.h"

enum { MOST_FINDINGS = 300, FEW = 4, NAME_IN_FILE = 48, NAME_IN_TITLE = 60 };
#define NONE SIZE_MAX

typedef struct {
    condition cause;
    size_t example; /* a sample */
    const requirement *blames;
    size_t joined; /* an earlier finding that has taken it in, or NONE */
    const char *title;
} finding;

/* What is known of a case of the suite. */
typedef struct {
    report_case *entry;
    size_t sample;  /* its own, or that of the simpler case whose failure it repeats; or NONE */
    size_t finding; /* or NONE */
} standing;

typedef struct {
    const suite *all;
    bool is_shard;   /* then the judge's marks are kept, as the whole run may have other examples */
    standing *cases; /* by index in the suite */
    sample *samples;
    size_t count;
    spectrum *table;
    bool *open, *meets;
    finding findings[MOST_FINDINGS];
    size_t finding_count;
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

/* Whether the first is the better example: a new failure, on a valid and short stream. */
static bool is_plainer(const diagnosis *job, const requirement *blames, size_t first, size_t second)
{
    const report_case *a = standing_of(job, first)->entry, *b = standing_of(job, second)->entry;
    const test_case *own = job->samples[first].test, *other = job->samples[second].test;
    if (a->result != b->result)
        return a->result == REPORT_FAIL;
    if (a->in_baseline != b->in_baseline)
        return b->in_baseline;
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
    return !job->samples[index].has_passed && standing_of(job, index)->finding == NONE;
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

static void explain(diagnosis *job, size_t seed)
{
    bool is_placed = has_place(standing_of(job, seed)->entry);
    for (size_t i = 0; i < job->count; i++)
        job->open[i] = is_unexplained(job, i) && is_same_kind(job, seed, i) &&
                       is_damaged(job->samples[i].test) == is_damaged(job->samples[seed].test);
    finding *found = &job->findings[job->finding_count];
    *found = (finding){spectrum_explain(job->table, seed, job->open), seed, .joined = NONE};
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
            standing_of(job, i)->finding = job->finding_count;
        if (is_met && is_plainer(job, found->blames, i, found->example))
            found->example = i;
    }
    spectrum_restate(job->table, found->example, &found->cause);
    found->blames = title_requirement(job->all, &found->cause, &job->samples[found->example]);
    job->finding_count++;
}

static bool is_vague(const finding *found)
{
    feature_kind kind = found->cause.terms->example.kind;
    return kind == FEATURE_SCENARIO || kind == FEATURE_RULE || found->cause.failed <= FEW;
}

/* The first steps of two ids, as in pki/receive/parts/..., whatever their applications. */
static bool are_of_one_family(const test_case *a, const test_case *b)
{
    const char *own = strchr(a->id, '/'), *other = strchr(b->id, '/');
    size_t size = strcspn(own + 1, "/") + 1;
    size += own[size] ? strcspn(own + size + 1, "/") + 1 : 0;
    return strncmp(own, other, size) == 0 && strchr("/", other[size]);
}

/* The class among whose attributes the field or the structure of a condition stands, or NULL. */
static const tpeg_type *holder_of(const finding *found)
{
    const feature *own = &found->cause.terms->example;
    bool is_field =
        own->kind == FEATURE_FIELD || own->kind == FEATURE_CLASS || own->kind == FEATURE_FLAG;
    const tpeg_node *node = is_field ? own->node : NULL;
    while (node && !node->field->owner)
        node = node->parent;
    return node && node->field->presence != TPEG_CHILD ? node->field->owner : NULL;
}

/* Times are converted in one place, and an inherited attribute is read in one. */
static bool are_read_alike(const tpeg_node *a, const tpeg_node *b)
{
    if (!a || !b)
        return false;
    if (tpeg_type_of(a)->display == TPEG_SHOW_TIME && tpeg_type_of(b)->display == TPEG_SHOW_TIME)
        return true;
    return a->field->owner && b->field->owner && a->field->owner->parent &&
           b->field->owner->parent && strcmp(a->field->name, b->field->name) == 0;
}

/* A stack runs out in whichever function happens to be called last. */
static bool is_same_overflow(const report_case *a, const report_case *b)
{
    size_t size = strcspn(a->actual, " ");
    return strncmp(a->actual, b->actual, size + 1) == 0 &&
           (strcasestr(a->actual, "recursion") || strcasestr(a->actual, "stack"));
}

/* Whether two conditions are likelier to be two sides of one bug than two bugs. */
static bool are_one(const diagnosis *job, const finding *a, const finding *b)
{
    const sample *first = &job->samples[a->example], *second = &job->samples[b->example];
    if (first->seen.kind == SYMPTOM_CRASH && second->seen.kind == SYMPTOM_CRASH)
        return is_same_overflow(standing_of(job, a->example)->entry,
                                standing_of(job, b->example)->entry) &&
               a->blames == b->blames;
    if (first->seen.kind <= SYMPTOM_HANG || second->seen.kind <= SYMPTOM_HANG ||
        is_encoding(first->test->op) != is_encoding(second->test->op))
        return false;
    /* A mistake in one attribute shifts or swaps the others of its class. */
    if (strstr(a->blames->id, ".layout.")
            ? a->blames == b->blames
            : strcmp(a->blames->clause, b->blames->clause) == 0 && (is_vague(a) || is_vague(b)))
        return true;
    if (is_vague(b) && second->test->requirement == a->blames)
        return true;
    if (is_vague(b) && !second->flawed && condition_holds(job->all, &a->cause, second->test))
        return true;
    if (holder_of(a) && holder_of(a) == holder_of(b) &&
        (a->cause.terms->example.kind == b->cause.terms->example.kind || !first->seen.node))
        return true;
    if (a->cause.count && b->cause.count &&
        (a->cause.terms->id == b->cause.terms->id ||
         ((feature_is_form(a->cause.terms->example.kind) ||
           a->cause.terms->example.kind == FEATURE_TABLE) &&
          a->cause.terms->example.kind == b->cause.terms->example.kind)))
        return true;
    if (first->test->op == OP_RECEIVE && second->test->op == OP_RECEIVE)
        return strcmp(a->blames->clause, b->blames->clause) == 0 ||
               are_of_one_family(first->test, second->test);
    if (first->seen.kind == SYMPTOM_WRONG && second->seen.kind == SYMPTOM_WRONG)
        return are_read_alike(first->seen.node, second->seen.node);
    return a->cause.terms->example.kind == FEATURE_FIELD_SIZE &&
           b->cause.terms->example.kind == FEATURE_FIELD_SIZE &&
           are_read_alike(a->cause.terms->example.node, b->cause.terms->example.node);
}

static void join_findings(diagnosis *job)
{
    for (finding *later = job->findings; later < job->findings + job->finding_count; later++)
        for (finding *first = job->findings; first < later && later->joined == NONE; first++)
            if (are_one(job, first, later))
                later->joined =
                    first->joined == NONE ? (size_t)(first - job->findings) : first->joined;
}

static const char *title_for(diagnosis *job, const finding *found)
{
    const report_case *entry = standing_of(job, found->example)->entry;
    size_t size = strcspn(entry->actual, ",");
    const char *crash = arena_format(
        &job->words, "%.*s", (int)(size < NAME_IN_TITLE ? size : NAME_IN_TITLE), entry->actual);
    const char *title = title_of(&job->words, &found->cause, &job->samples[found->example], crash);
    for (const finding *other = job->findings; other < found; other++)
        if (other->title && strcmp(other->title, title) == 0)
            return arena_format(&job->words, "%s, as in %s", title, entry->id);
    return title;
}

/* The digest of the title keeps apart two whose first words are the same. */
static const char *file_for(diagnosis *job, const finding *found)
{
    static const char *const endings[OP_COUNT] = {
        [OP_DECODE_STREAM] = "tpg", [OP_DECODE_MESSAGE] = "bin", [OP_DECODE_PRIMITIVE] = "bin"};
    char name[NAME_IN_FILE + 1] = "", hex[DIGEST_TEXT];
    size_t size = 0;
    for (const char *at = found->title; *at && size < NAME_IN_FILE; at++)
        if (isalnum((unsigned char)*at) || (size && name[size - 1] != '-'))
            name[size++] = isalnum((unsigned char)*at) ? (char)tolower((unsigned char)*at) : '-';
    digest_bytes(found->title, strlen(found->title), hex);
    const char *ending = endings[job->samples[found->example].test->op];
    return arena_format(&job->words, "findings/%s%s%.8s.%s", name, name[size - 1] == '-' ? "" : "-",
                        hex, ending ? ending : "json");
}

static void describe_example(diagnosis *job, report *results, finding *found)
{
    const sample *example = &job->samples[found->example];
    report_case *entry = standing_of(job, found->example)->entry;
    const test_case *nearest = spectrum_nearest_pass(job->table, found->example, &found->cause);
    found->title = report_keep(results, title_for(job, found));
    entry->nearest_pass = report_keep(results, nearest ? nearest->id : "");
    entry->reproducer = report_keep(results, file_for(job, found));
    /* Where a whole message is lost, the judge cannot know which of its bytes are at fault. */
    const feature *own = &found->cause.terms->example;
    uint64_t byte = !job->is_shard && own->node &&
                            found->cause.terms->closeness != RELEVANCE_EXACT &&
                            (own->kind != FEATURE_CLASS || !example->seen.node)
                        ? case_locate(job->all, example->test, own->node, own->role)
                        : 0;
    entry->fault_byte = byte ? byte : entry->fault_byte;
}

static void enter_findings(diagnosis *job, report *results)
{
    for (finding *found = job->findings; found < job->findings + job->finding_count; found++)
        if (found->joined == NONE)
            describe_example(job, results, found);
    for (size_t i = 0; i < suite_count(job->all); i++) {
        const standing *own = &job->cases[i];
        size_t number = is_miss(own->entry) ? standing_of(job, own->sample)->finding : NONE;
        if (number == NONE)
            continue;
        const finding *found = &job->findings[number];
        found = found->joined == NONE ? found : &job->findings[found->joined];
        own->entry->finding = found->title;
        own->entry->blames = report_keep(results, found->blames->id);
    }
}

void diagnose(report *results, const suite *all, bool is_shard)
{
    size_t count, misses = 0, total = suite_count(all);
    report_case *entries = report_cases(results, &count);
    diagnosis *job = xcalloc(1, sizeof *job);
    job->all = all;
    job->is_shard = is_shard;
    job->cases = xcalloc(total, sizeof *job->cases);
    job->samples = xcalloc(count + 1, sizeof *job->samples);
    job->open = xcalloc(count + 1, sizeof *job->open);
    job->meets = xcalloc(count + 1, sizeof *job->meets);
    for (report_case *entry = entries; entry < entries + count; entry++) {
        const test_case *test = suite_find(all, entry->id);
        entry->finding = entry->nearest_pass = entry->reproducer = "";
        if (!test || entry->result == REPORT_UNSUPPORTED || case_not_carried(test))
            continue;
        job->cases[test->index] = (standing){entry, NONE, NONE};
        misses += is_miss(entry);
    }
    for (size_t i = 0; misses && i < total; i++)
        if (job->cases[i].entry)
            add_sample(job, suite_at(all, i));
    job->table = spectrum_new(all, job->samples, job->count);
    for (size_t seed; job->finding_count < MOST_FINDINGS && (seed = choose_seed(job)) != NONE;)
        explain(job, seed);
    join_findings(job);
    enter_findings(job, results);
    spectrum_free(job->table);
    arena_free(&job->words);
    free(job->cases);
    free(job->samples);
    free(job->open);
    free(job->meets);
    free(job);
}
