/* Reads a profile, which people edit, and so refuses whatever it cannot be sure of. */
#include <string.h>

#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/suggest.h"
#include "cases/profile.h"

enum { MAX_LISTED = 12, MAX_LIMIT = 1 << 30 };

/* `known` is an array of strings, which this frees. */
static bool check_name(const char *name, json_t *known, const char *what, failure *why)
{
    name_suggestion nearest = {.typed = name};
    buffer all = {0};
    bool is_known = json_lists(must(known), name);
    for (size_t i = 0; !is_known && i < json_array_size(known); i++) {
        suggest(&nearest, json_string_value(json_array_get(known, i)));
        buffer_printf(&all, "%s%s", i ? ", " : "", json_string_value(json_array_get(known, i)));
    }
    if (!is_known && nearest.best)
        failure_set(why, "'%.80s' is not %s; did you mean '%s'?", name, what, nearest.best);
    else if (!is_known && json_array_size(known) <= MAX_LISTED)
        failure_set(why, "'%.80s' is not %s, which is one of %s", name, what, buffer_text(&all));
    else if (!is_known)
        failure_set(why, "'%.80s' is not %s", name, what);
    buffer_free(&all);
    json_decref(known);
    return is_known;
}

static json_t *application_names(const tpeg_registry *registry)
{
    json_t *names = must(json_array());
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        if (tpeg_registry_at(registry, i)->frame)
            json_array_append_new(names, json_string(tpeg_registry_at(registry, i)->name));
    return names;
}

/* The names of all fields, each with as many dots as `entry` has. */
static json_t *field_names(const tpeg_registry *registry, const char *entry)
{
    json_t *names = must(json_pack("[ss]", "services", "sid"));
    const char *dot = strchr(entry, '.');
    field_cursor cursor = {0};
    for (const tpeg_field *field; (field = registry_next_field(registry, &cursor));) {
        const tpeg_type *owner = field->owner;
        if (omit_names(entry, field))
            json_array_append_new(names, json_string(entry));
        else if (!dot || !owner || !owner->model)
            json_array_append_new(names, json_string(field->name));
        else if (dot == strrchr(entry, '.'))
            json_array_append_new(names, json_sprintf("%s.%s", owner->name, field->name));
        else
            json_array_append_new(
                names, json_sprintf("%s.%s.%s", owner->model->name, owner->name, field->name));
    }
    return names;
}

static bool check_entry(const char *key, const char *entry, const tpeg_registry *registry,
                        failure *why)
{
    if (strcmp(key, "applications") == 0)
        return check_name(entry, application_names(registry), "an application", why);
    if (strcmp(key, "omits") == 0)
        return check_name(entry, field_names(registry, entry), "a field", why);
    if (strcmp(key, "roles") == 0)
        return check_name(entry, json_pack("[sss]", "decoder", "encoder", "receiver"), "a role",
                          why);
    if (strcmp(key, "compression") == 0)
        return check_name(entry, json_pack("[s]", "zlib"), "a kind of compression", why);
    json_t *names = must(json_array());
    bool is_operation = strcmp(key, "operations") == 0;
    for (unsigned i = 0; i < (is_operation ? OP_COUNT : LOCATION_METHODS); i++)
        json_array_append_new(
            names, json_string(is_operation ? operation_name(i) : location_methods[i][0]));
    return check_name(entry, names, is_operation ? "an operation" : "a location method", why);
}

static bool is_text(const json_t *value)
{
    return json_is_string(value) && strlen(json_string_value(value)) == json_string_length(value);
}

static bool is_whole(const json_t *value, double least, double most)
{
    double number = json_number_value(value);
    return json_is_number(value) && number >= least && number <= most &&
           number == (double)(long)number;
}

static bool check_list(const char *key, const json_t *list, const tpeg_registry *registry,
                       failure *why)
{
    bool of_tables = strcmp(key, "characterTables") == 0;
    if (!json_is_array(list))
        return failure_set(why, "it must be a list, in square brackets");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        if (of_tables && !(is_whole(entry, 1, UINT8_MAX) &&
                           tpeg_text_table_name((uint8_t)json_number_value(entry))))
            return failure_set(why,
                               "entry %zu is not the number of a character table: 1 to 10, 13 to "
                               "15, 125 (UTF-8), 126 (UTF-16) or 127 (UTF-32)",
                               i + 1);
        if (!of_tables && !is_text(entry))
            return failure_set(why, "entry %zu must be a name, in quotes", i + 1);
        if (!of_tables && !check_entry(key, json_string_value(entry), registry, why))
            return false;
    }
    return true;
}

static bool check_limit(const char *name, const json_t *value, failure *why)
{
    return check_name(name,
                      json_pack("[ssss]", "stringBytes", "listItems", "frameBytes", "services"),
                      "a limit", why) &&
           (is_whole(value, 1, MAX_LIMIT) ||
            failure_set(why, "%s must be a whole number from 1; leave it out for no limit", name));
}

static bool check_version(const char *name, const json_t *value, const tpeg_registry *registry,
                          failure *why)
{
    if (!check_name(name, application_names(registry), "an application", why))
        return false;
    const tpeg_model *model = tpeg_find_model(registry, name);
    const char *text = is_text(value) ? json_string_value(value) : "";
    char *end;
    unsigned long major = strtoul(text, &end, 10);
    if (end == text || *end != '.' || !end[1] || end[1 + strspn(end + 1, "0123456789")] ||
        strlen(text) > 7)
        return failure_set(why, "the version of %s must be as \"%u.%u\", in quotes", name,
                           model->major, model->minor);
    if (major != model->major || strtoul(end + 1, NULL, 10) > model->minor)
        return failure_set(why, "tpegcheck can test %s from version %u.0 to %u.%u, and not %s",
                           name, model->major, model->major, model->minor, text);
    return true;
}

static bool read_form(const json_t *name, const tpeg_registry *registry, output_form *form,
                      failure *why)
{
    return is_text(name) ? output_parse(json_string_value(name), registry, form, why)
                         : failure_set(why, "it must be a name in quotes, such as \"dab-groups\"");
}

static bool read_scids(json_t *scids, const tpeg_registry *registry, subject_feed *feed,
                       failure *why)
{
    if (!json_is_object(scids))
        return failure_set(why, "it must be an object, such as {\"2\": \"tec\"}");
    for (void *at = json_object_iter(scids); at; at = json_object_iter_next(scids, at)) {
        const char *key = json_object_iter_key(at);
        const json_t *name = json_object_iter_value(at);
        uint64_t scid;
        if (*key == '0' || !parse_integer(key, 1, UINT8_MAX, &scid))
            return failure_set(why, "'%.80s' is not an SCID from 1 to 255", key);
        if (!is_text(name))
            return failure_set(why, "SCID %s must have the name of an application, in quotes", key);
        if (!check_entry("applications", json_string_value(name), registry, why))
            return false;
        feed->fixed[scid] = tpeg_find_model(registry, json_string_value(name));
        feed->has_fixed_scids = true;
        if (is_sni(feed->fixed[scid]))
            return failure_set(why, "the SNI always has SCID 0, so it cannot be given another");
    }
    return true;
}

bool profile_read_feed(const json_t *document, const tpeg_registry *registry, subject_feed *feed,
                       failure *why)
{
    const json_t *form = json_object_get(document, "feed");
    json_t *scids = json_object_get(document, "scids");
    *feed = (subject_feed){0};
    if ((form && !read_form(form, registry, &feed->form, why)) ||
        (scids && !read_scids(scids, registry, feed, why)))
        return false;
    return !feed->has_fixed_scids || feed->form.part < PART_MESSAGES ||
           failure_set(why, "fixed SCIDs cannot go with the feed %s, which has no frames",
                       json_string_value(form));
}

static bool check_member(const char *key, json_t *value, const tpeg_registry *registry,
                         failure *why)
{
    bool is_limits = strcmp(key, "limits") == 0;
    if (strcmp(key, "feed") == 0)
        return read_form(value, registry, &(output_form){0}, why);
    if (strcmp(key, "scids") == 0)
        return read_scids(value, registry, &(subject_feed){0}, why);
    if (!is_limits && strcmp(key, "versions") != 0)
        return check_list(key, value, registry, why);
    if (!json_is_object(value))
        return failure_set(why, "it must be an object, in braces");
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        const char *name = json_object_iter_key(at);
        if (!(is_limits ? check_limit(name, json_object_iter_value(at), why)
                        : check_version(name, json_object_iter_value(at), registry, why)))
            return false;
    }
    return true;
}

static bool check_document(json_t *document, const tpeg_registry *registry, failure *why)
{
    const json_t *format = json_object_get(document, "format"),
                 *version = json_object_get(document, "version");
    bool is_profile = is_text(format) && strcmp(json_string_value(format), PROFILE_FORMAT) == 0;
    if (is_profile && is_whole(version, PROFILE_VERSION + 1, MAX_LIMIT))
        return failure_set(why,
                           "the profile has version %.0f, and this tpegcheck reads only version "
                           "%d: use a newer tpegcheck",
                           json_number_value(version), PROFILE_VERSION);
    for (void *at = json_object_iter(document); at && (is_profile || !format);
         at = json_object_iter_next(document, at)) {
        const char *key = json_object_iter_key(at);
        json_t *keys =
            json_pack("[sssssssssssssss]", "format", "version", "$schema", "comment", "roles",
                      "operations", "applications", "versions", "locationMethods",
                      "characterTables", "compression", "feed", "scids", "omits", "limits");
        if (!check_name(key, keys, "a key of a profile", why))
            return false;
        bool is_free = strcmp(key, "format") == 0 || strcmp(key, "version") == 0 || *key == '$' ||
                       strcmp(key, "comment") == 0;
        if (!is_free && !check_member(key, json_object_iter_value(at), registry, why))
            return failure_set(why, "in \"%s\": %s", key, why->message);
    }
    if (!is_profile || !is_whole(version, 1, PROFILE_VERSION))
        return failure_set(
            why,
            "a profile has \"format\": \"%s\" and \"version\": %d; 'tpegcheck profile' drafts one",
            PROFILE_FORMAT, PROFILE_VERSION);
    if (json_object_get(document, "roles") && !json_array_size(json_object_get(document, "roles")))
        return failure_set(why, "\"roles\" must list at least one role");
    return json_array_size(json_object_get(document, "applications")) > 0 ||
           failure_set(why, "\"applications\" must list at least one application");
}

profile *profile_read(const char *path, const tpeg_registry *registry, failure *why)
{
    json_t *document = json_read_file(path, PROFILE_MAX_SIZE, why);
    if (!document)
        return NULL;
    if (check_document(document, registry, why) &&
        profile_read_feed(document, registry, &(subject_feed){0}, why))
        return profile_new(document, PROFILE_FILE, registry);
    failure_set(why, "%s: %s", file_label(path), why->message);
    json_decref(document);
    return NULL;
}

profile *profile_require(string_list lists, const tpeg_registry *registry, failure *why)
{
    json_t *names = must(json_array());
    bool known = true;
    for (size_t i = 0; known && i < lists.count; i++) {
        char *copy = xstrdup(lists.items[i]), *rest;
        const char *name = strtok_r(copy, ", ", &rest);
        for (name = name ? name : ""; known && name; name = strtok_r(NULL, ", ", &rest)) {
            known = check_entry("applications", name, registry, why);
            if (known && !json_lists(names, name))
                json_array_append_new(names, json_string(name));
        }
        free(copy);
    }
    if (known)
        return profile_new(json_pack("{sssiso}", "format", PROFILE_FORMAT, "version",
                                     PROFILE_VERSION, "applications", names),
                           PROFILE_REQUIRED, registry);
    failure_set(why, "--require: %s", why->message);
    json_decref(names);
    return NULL;
}

profile *profile_restore(const json_t *document, const char *feed, string_list scids,
                         const tpeg_registry *registry)
{
    json_t *kept = must(json_object()), *limits = json_object_get(document, "limits");
    failure why;
    if (limits)
        json_object_set_new(kept, "limits", json_deep_copy(limits));
    if (*feed)
        json_object_set_new(kept, "feed", json_string(feed));
    if (scids.count)
        json_object_set_new(kept, "scids", json_object());
    for (size_t i = 0; i < scids.count; i++) {
        size_t size = strcspn(scids.items[i], "=");
        json_object_setn_new(json_object_get(kept, "scids"), scids.items[i], size,
                             json_string(scids.items[i] + size + (scids.items[i][size] == '=')));
    }
    if ((!limits || check_member("limits", limits, registry, &why)) &&
        profile_read_feed(kept, registry, &(subject_feed){0}, &why))
        return profile_new(kept, PROFILE_NONE, registry);
    json_decref(kept);
    return NULL;
}
