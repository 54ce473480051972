#include "campaign/findings.h"

#include <string.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/file.h"
#include "base/memory.h"
#include "campaign/captures.h"
#include "campaign/known.h"
#include "cases/stream_case.h"

finding_list finding_list_new(const fuzz_settings *settings)
{
    return (finding_list){.settings = settings, .items = xcalloc(MAX_FINDINGS, sizeof(finding))};
}

void finding_list_free(finding_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        finding *found = &list->items[i];
        for (size_t k = 0; k < found->first_hit_count; k++)
            buffer_free(&found->first_hits[k].stream);
        free(found->first_hits);
        streams_free(&found->near_passes);
        free(found->title);
        free(found->cause);
        free(found->path);
        buffer_free(&found->stream);
    }
    streams_free(&list->passed);
    streams_free(&list->survived);
    free(list->items);
    json_decref(list->known);
}

static char *cause_of(const finding_list *list, const outcome *seen, const buffer *stream)
{
    /* Or a known difference would hide a new one in the same class. */
    bool is_apart =
        known_has(list->known, seen) && !json_object_get(list->known, seen->judged.cause);
    if (!seen->is_vague)
        return xprintf("%s%s", seen->judged.cause, is_apart ? " (in a known field)" : "");
    const tpeg_code_info *odd = stream_oddity(list->settings->registry, stream);
    return xprintf("%s (%s)", seen->judged.cause, odd ? odd->name : "valid stream");
}

static finding *find_cause(const finding_list *list, const char *cause)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].hits > 0 && strcmp(list->items[i].cause, cause) == 0)
            return &list->items[i];
    return NULL;
}

static void set_example(finding *found, const outcome *seen, const buffer *stream)
{
    found->seen = *seen;
    buffer_truncate(&found->stream, 0);
    buffer_add(&found->stream, buffer_text(stream), stream->size);
}

static void note_hit(finding *found, const outcome *seen, const buffer *stream)
{
    found->hits++;
    if (!found->first_hits)
        found->first_hits = xcalloc(MAX_FIRST_HITS, sizeof *found->first_hits);
    if (found->first_hit_count == MAX_FIRST_HITS)
        return;
    failed_stream *hit = &found->first_hits[found->first_hit_count++];
    hit->seen = *seen;
    buffer_add(&hit->stream, buffer_text(stream), stream->size);
}

static bool is_path_taken(const finding_list *list, const finding *found)
{
    for (const finding *other = list->items; other < list->items + list->count; other++)
        if (other->hits > 0 && strcmp(other->path, found->path) == 0 &&
            strcmp(other->cause, found->cause) != 0)
            return true;
    return false;
}

/* The file is named after the cause, so that a later run replaces it. This takes `cause`. */
static void set_cause(const finding_list *list, finding *found, char *cause)
{
    char hex[DIGEST_TEXT];
    int digits = 8;
    digest_bytes(cause, strlen(cause), hex);
    free(found->cause);
    found->cause = cause;
    do {
        free(found->path);
        found->path = xprintf("%s/%.*s-%.*s.tpg", list->settings->out,
                              (int)strcspn(found->seen.kind, " "), found->seen.kind, digits, hex);
    } while (++digits < DIGEST_TEXT && is_path_taken(list, found));
}

static bool is_valid(const finding_list *list, const buffer *stream)
{
    const tpeg_code_info *odd = stream_oddity(list->settings->registry, stream);
    return !odd || odd->severity == TPEG_NOTE;
}

/* A crash that a valid stream causes too is shown on that, however long it is. */
static bool is_better_example(const finding_list *list, const finding *found, const outcome *seen,
                              const buffer *stream)
{
    if (seen->is_cut_short || found->seen.is_cut_short)
        return !seen->is_cut_short;
    bool was_valid = is_valid(list, &found->stream);
    return is_valid(list, stream) == was_valid ? stream->size < found->stream.size : !was_valid;
}

finding *finding_list_enter(finding_list *list, const outcome *seen, const buffer *stream)
{
    list->inputs++;
    list->compared += seen->compared;
    list->taken += seen->was_taken;
    if (!seen->is_fault && seen->was_taken)
        streams_offer(outcome_is_pass(seen) ? &list->passed : &list->survived, NULL,
                      (const uint8_t *)buffer_text(stream), stream->size);
    if (!seen->kind)
        return NULL;
    char *cause = cause_of(list, seen, stream);
    finding *found = find_cause(list, cause);
    if (!found && list->count < MAX_FINDINGS) {
        found = &list->items[list->count++];
        note_hit(found, seen, stream);
        set_example(found, seen, stream);
        set_cause(list, found, cause);
        return found;
    }
    free(cause);
    if (found)
        note_hit(found, seen, stream);
    else
        list->unlisted++;
    if (!found || !is_better_example(list, found, seen, stream))
        return NULL;
    set_example(found, seen, stream);
    return found;
}

void finding_list_add_sequence(finding_list *list, const sequence_fault *fault, char *path,
                               bool is_listed)
{
    char *cause = xprintf("%s (%s)", fault->fault->signature,
                          fault->at_exit ? "as it exits" : "after several requests");
    finding *known = find_cause(list, cause);
    if (known || list->count == MAX_FINDINGS) {
        ++*(known ? &known->hits : &list->unlisted);
        free(cause);
        free(path);
        return;
    }
    finding *found = &list->items[list->count++];
    *found = (finding){
        .cause = cause, .path = path, .hits = 1, .is_listed = is_listed, .is_sequence = true};
    trial_note_fault(fault->fault, &found->seen);
    buffer_add(&found->stream, buffer_text(&fault->requests), fault->requests.size);
}

/* The caller frees it. NULL if the subject gets the stream itself. */
static char *fed_path(const finding_list *list, const finding *found)
{
    return profile_feed_name(list->settings->profile) && !found->is_sequence && !found->is_replayed
               ? xprintf("%s" FED_ENDING, found->path)
               : NULL;
}

static bool save_stream(const finding_list *list, const finding *found, failure *why)
{
    char *path = fed_path(list, found);
    buffer fed = {0};
    if (path)
        output_write(&list->settings->profile->feed.form, reader_of_buffer(&found->stream), NULL,
                     &fed);
    bool saved = file_write(found->path, buffer_text(&found->stream), found->stream.size, why) &&
                 (!path || file_write(path, buffer_text(&fed), fed.size, why));
    buffer_free(&fed);
    free(path);
    return saved;
}

static void remove_stream(const finding_list *list, const finding *found)
{
    char *path = fed_path(list, found);
    unlink(found->path);
    if (path)
        unlink(path);
    free(path);
}

void finding_list_revise(finding *found, const outcome *seen, const buffer *stream,
                         finding_state state)
{
    set_example(found, seen, stream);
    found->state = state;
}

static bool is_known(const finding_list *list, const finding *found)
{
    return found->is_sequence ? found->is_listed : known_has(list->known, &found->seen);
}

/* The one with the shorter stream stands for both. */
static void join(const finding_list *list, finding *first, finding *later)
{
    finding *kept = later->stream.size < first->stream.size ? later : first;
    finding *gone = kept == first ? later : first;
    remove_stream(list, gone);
    kept->hits += gone->hits;
    gone->hits = 0;
}

/* A known finding is never joined with a new one, which it would hide. */
static bool are_one(const finding_list *list, const finding *a, const finding *b)
{
    if (a->hits == 0 || b->hits == 0)
        return false;
    if (a->seen.is_fault || b->seen.is_fault)
        return strcmp(a->cause, b->cause) == 0;
    return a->title && b->title && strcmp(a->title, b->title) == 0 &&
           is_known(list, a) == is_known(list, b);
}

bool finding_list_regroup(finding_list *list, failure *why)
{
    finding *end = list->items + list->count;
    for (finding *found = list->items; found < end; found++) {
        if (!found->seen.is_vague)
            continue;
        remove_stream(list, found);
        set_cause(list, found, cause_of(list, &found->seen, &found->stream));
    }
    for (finding *later = list->items; later < end; later++)
        for (finding *first = list->items; first < later; first++)
            if (are_one(list, first, later))
                join(list, first, later);
    for (const finding *found = list->items; found < end; found++)
        if (found->hits > 0 && !save_stream(list, found, why))
            return false;
    return finding_list_save(list, NULL, why);
}

size_t finding_list_count_new(const finding_list *list)
{
    size_t count = list->unlisted > 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].hits > 0 && !is_known(list, &list->items[i]);
    return count;
}

static void set_text(json_t *object, const char *key, const char *text)
{
    if (text && text[0])
        json_object_set_new(object, key, escape_json(text, strlen(text)));
}

static json_t *describe(const finding_list *list, const finding *found)
{
    static const char *const states[] = {"as found", "partly minimised", "minimised",
                                         "not repeated"};
    const verdict *judged = &found->seen.judged;
    const tpeg_code_info *odd =
        found->is_sequence ? NULL : stream_oddity(list->settings->registry, &found->stream);
    json_t *entry =
        must(json_pack("{sssIsIss}", "kind", found->seen.kind, "hits", (json_int_t)found->hits,
                       "size", (json_int_t)found->stream.size, "state", states[found->state]));
    if (is_known(list, found))
        json_object_set_new(entry, "known", json_true());
    bool is_crash = strcmp(found->seen.kind, fault_name(FAULT_CRASH)) == 0;
    set_text(entry, "title",
             found->title ? found->title
             : is_crash   ? found->cause
                          : judged->reason);
    set_text(entry, "featureRequirement", found->blames ? found->blames->id : NULL);
    set_text(entry, "featureClause", found->blames ? found->blames->clause : NULL);
    set_text(entry, "cause", found->cause);
    set_text(entry, "reason", judged->reason);
    set_text(entry, "requirement", judged->requirement ? judged->requirement->id : NULL);
    set_text(entry, "clause", judged->requirement ? judged->requirement->clause : NULL);
    set_text(entry, "path", judged->path);
    set_text(entry, "expected", judged->expected);
    set_text(entry, "actual", judged->actual);
    set_text(entry, "oddity", odd ? odd->text : NULL);
    set_text(entry, "excerpt", found->seen.excerpt);
    set_text(entry, "file", found->path);
    char *fed = fed_path(list, found);
    set_text(entry, "fedFile", fed);
    free(fed);
    char *rerun =
        subject_replay_command(list->settings->subject, list->settings->options, found->path);
    set_text(entry, "rerun", rerun);
    free(rerun);
    return entry;
}

json_t *finding_list_record(const finding_list *list)
{
    json_t *entries = must(json_array());
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].hits > 0)
            json_array_append_new(entries, describe(list, &list->items[i]));
    char *subject = subject_describe(list->settings->subject);
    json_t *record = must(json_pack(
        "{sisssosIsfsIsIsIsbso}", "format", FINDINGS_FORMAT, "tpegcheck", TPEG_VERSION, "subject",
        escape_json(subject, strlen(subject)), "seed", (json_int_t)list->settings->seed, "seconds",
        list->seconds, "inputs", (json_int_t)list->inputs, "compared", (json_int_t)list->compared,
        "unlisted", (json_int_t)list->unlisted, "interrupted", list->interrupted, "findings",
        entries));
    profile_note_feed(list->settings->profile, record);
    free(subject);
    return record;
}

bool finding_list_save(const finding_list *list, const finding *found, failure *why)
{
    if (found && !save_stream(list, found, why))
        return false;
    json_t *record = finding_list_record(list);
    char *text = must(json_dumps(record, JSON_INDENT(1) | JSON_REAL_PRECISION(6)));
    char *path = xprintf("%s/findings.json", list->settings->out);
    bool written = file_write(path, text, strlen(text), why);
    free(path);
    free(text);
    json_decref(record);
    return written;
}
