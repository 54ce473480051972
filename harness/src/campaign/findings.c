#include "campaign/findings.h"

#include <string.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/file.h"
#include "base/memory.h"
#include "campaign/captures.h"
#include "campaign/known.h"
#include "carriers/units.h"

finding_list finding_list_new(const fuzz_settings *settings)
{
    return (finding_list){.settings = settings, .items = xcalloc(MAX_FINDINGS, sizeof(finding))};
}

void finding_list_free(finding_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].cause);
        free(list->items[i].path);
        buffer_free(&list->items[i].stream);
    }
    free(list->items);
    json_decref(list->known);
}

static tpeg_status find_gravest(void *context, const tpeg_unit *unit)
{
    const tpeg_code_info **gravest = context;
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_code_info *info = tpeg_describe_code(unit->diagnostics->items[i].code);
        if (!*gravest || info->severity > (*gravest)->severity)
            *gravest = info;
    }
    return TPEG_OK;
}

const tpeg_code_info *stream_oddity(const tpeg_registry *registry, const buffer *stream)
{
    const tpeg_code_info *gravest = NULL;
    units_each(registry, stream->data, stream->size, find_gravest, (void *)&gravest);
    return gravest;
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

/* The file is named after the cause, so that a later run replaces it. This takes `cause`. */
static void set_cause(const finding_list *list, finding *found, char *cause)
{
    char hex[DIGEST_TEXT];
    digest_bytes(cause, strlen(cause), hex);
    free(found->cause);
    free(found->path);
    found->cause = cause;
    found->path = xprintf("%s/%.*s-%.8s.tpg", list->settings->out,
                          (int)strcspn(found->seen.kind, " "), found->seen.kind, hex);
}

finding *finding_list_enter(finding_list *list, const outcome *seen, const buffer *stream)
{
    list->inputs++;
    list->compared += seen->compared;
    list->taken += seen->was_taken;
    if (!seen->kind)
        return NULL;
    char *cause = cause_of(list, seen, stream);
    finding *found = find_cause(list, cause);
    if (!found && list->count < MAX_FINDINGS) {
        found = &list->items[list->count++];
        found->hits = 1;
        set_example(found, seen, stream);
        set_cause(list, found, cause);
        return found;
    }
    free(cause);
    ++*(found ? &found->hits : &list->unlisted);
    if (!found || seen->is_cut_short ||
        (!found->seen.is_cut_short && stream->size >= found->stream.size))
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

bool finding_list_regroup(finding_list *list, failure *why)
{
    for (size_t i = 0; i < list->count; i++) {
        finding *found = &list->items[i];
        if (!found->seen.is_vague)
            continue;
        remove_stream(list, found);
        set_cause(list, found, cause_of(list, &found->seen, &found->stream));
        finding *twin = find_cause(list, found->cause);
        if (twin == found)
            continue;
        twin->hits += found->hits;
        found->hits = 0;
        if (found->stream.size < twin->stream.size)
            finding_list_revise(twin, &found->seen, &found->stream, found->state);
    }
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].hits > 0 && !save_stream(list, &list->items[i], why))
            return false;
    return finding_list_save(list, NULL, why);
}

static bool is_known(const finding_list *list, const finding *found)
{
    return found->is_sequence ? found->is_listed : known_has(list->known, &found->seen);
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
