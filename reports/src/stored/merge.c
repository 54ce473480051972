/* Joins the shards of a run into the report that one whole run would have given. */
#include <inttypes.h>
#include <string.h>

#include "report/fields.h"
#include "report/words.h"
#include "reports/stored.h"

/* What all shards of a run have in common. */
static json_t *identity(const report *shard)
{
    report_header header = shard->header;
    header.run.command = header.run.host = header.run.started = header.scope.partial = "";
    header.run.milliseconds = header.scope.shard = 0;
    header.scope.stale.count = header.scope.shown.count = header.scope.unshown.count = 0;
    return fields_to_json(&header_layout, &header);
}

/* A key whose value in `a` is not that in `b`, or NULL. */
static const char *differing_key(json_t *a, const json_t *b)
{
    const char *key;
    json_t *value;
    json_object_foreach(a, key, value)
    {
        if (!json_equal(value, json_object_get(b, key)))
            return key;
    }
    return NULL;
}

static bool check_kinship(const report *first, const report *other, const char *first_name,
                          const char *name, failure *why)
{
    json_t *a = identity(first);
    json_t *b = identity(other);
    const char *part = differing_key(a, b);
    if (part) {
        const char *key = differing_key(json_object_get(a, part), json_object_get(b, part));
        if (!key)
            key = differing_key(json_object_get(b, part), json_object_get(a, part));
        failure_in_content(why, "%s is from another run than %s: .%s.%s differs", name, first_name,
                           part, key ? key : "");
    }
    json_decref(a);
    json_decref(b);
    return !part;
}

/* Fills `ordered` with the shards by number. */
static bool order_shards(const report *const *shards, const char *const *names, size_t count,
                         const report **ordered, failure *why)
{
    uint64_t expected = shards[0]->header.scope.shards;
    for (size_t i = 0; i < count; i++) {
        uint64_t number = shards[i]->header.scope.shard;
        if (!number)
            return failure_in_content(why, "%s is a whole run, and not a shard", names[i]);
        if (!check_kinship(shards[0], shards[i], names[0], names[i], why))
            return false;
        for (size_t k = 0; k < i; k++)
            if (shards[k]->header.scope.shard == number)
                return failure_in_content(why, "%s and %s are both shard %" PRIu64 " of %" PRIu64,
                                          names[k], names[i], number, expected);
        if (number <= count)
            ordered[number - 1] = shards[i];
    }
    for (size_t i = 0; i < expected; i++)
        if (i == count || !ordered[i])
            return failure_in_content(why, "shard %zu of %" PRIu64 " is missing", i + 1, expected);
    return true;
}

/* Appends to a set of strings, which keeps the order in which they first came. */
static void add_distinct(json_t *set, const char *text)
{
    if (*text)
        json_object_set_new(set, text, json_null());
}

static void add_each(json_t *set, report_strings texts)
{
    for (size_t i = 0; i < texts.count; i++)
        add_distinct(set, texts.items[i]);
}

static report_strings members_of(memory_arena *scratch, json_t *set)
{
    const char **items = arena_array(scratch, json_object_size(set), sizeof *items);
    size_t count = 0;
    for (void *at = json_object_iter(set); at; at = json_object_iter_next(set, at))
        items[count++] = json_object_iter_key(at);
    arena_keep(scratch, set);
    return (report_strings){items, count};
}

static report_header merge_headers(memory_arena *scratch, const report *const *shards, size_t count)
{
    report_header merged = shards[0]->header;
    json_t *hosts = json_object();
    json_t *stops = json_object();
    json_t *stale = json_object(), *shown = json_object(), *unshown = json_object();
    merged.run.milliseconds = merged.scope.shard = merged.scope.shards = 0;
    for (size_t i = 0; i < count; i++) {
        const report_header *header = &shards[i]->header;
        if (strcmp(header->run.started, merged.run.started) < 0)
            merged.run.started = header->run.started;
        merged.run.milliseconds += header->run.milliseconds;
        add_distinct(hosts, header->run.host);
        add_distinct(stops, header->scope.partial);
        add_each(stale, header->scope.stale);
        add_each(shown, header->scope.shown);
        add_each(unshown, header->scope.unshown);
    }
    merged.run.host = say_list(scratch, members_of(scratch, hosts), ", ");
    merged.scope.partial = say_list(scratch, members_of(scratch, stops), "; ");
    merged.scope.stale = members_of(scratch, stale);
    merged.scope.shown = members_of(scratch, shown);
    for (size_t i = 0; i < merged.scope.shown.count; i++)
        json_object_del(unshown, merged.scope.shown.items[i]);
    merged.scope.unshown = members_of(scratch, unshown);
    return merged;
}

static bool check_cases(const report *merged, failure *why)
{
    const report_scope *scope = &merged->header.scope;
    const char *repeated = NULL;
    json_decref(index_cases(merged, &repeated));
    if (repeated)
        return failure_in_content(why, "the case %s is in two shards", repeated);
    size_t count = 0;
    for (size_t i = 0; i < merged->case_count; i++)
        count += !is_extra(&merged->cases[i]);
    if (!*scope->partial && count != scope->selected_cases)
        return failure_in_content(why, "the shards hold %zu cases, but the run selected %" PRIu64,
                                  count, scope->selected_cases);
    return true;
}

static report *join(memory_arena *scratch, const report *const *shards, size_t count,
                    report_finisher *finish, void *context)
{
    report *merged = report_new();
    json_t *extras = json_object();
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < shards[i]->requirement_count; k++)
            report_add_requirement(merged, &shards[i]->requirements[k]);
        for (size_t k = 0; k < shards[i]->case_count; k++) {
            const report_case *test = &shards[i]->cases[k];
            if (!json_object_get(extras, test->id))
                report_add_case(merged, test);
            if (is_extra(test))
                add_distinct(extras, test->id);
        }
    }
    json_decref(extras);
    report_header header = merge_headers(scratch, shards, count);
    if (finish)
        finish(context, merged, &header);
    else
        report_finish(merged, &header, NULL, NULL);
    return merged;
}

report *report_merge(const report *const *shards, const char *const *names, size_t count,
                     report_finisher *finish, void *context, failure *why)
{
    if (!count) {
        failure_in_content(why, "there is no shard to merge");
        return NULL;
    }
    memory_arena scratch = {0};
    const report **ordered = arena_array(&scratch, count, sizeof(report *));
    report *merged = order_shards(shards, names, count, ordered, why)
                         ? join(&scratch, ordered, count, finish, context)
                         : NULL;
    arena_free(&scratch);
    if (merged && !check_cases(merged, why)) {
        report_free(merged);
        return NULL;
    }
    return merged;
}
