/* A profile in words, for the verdict. */
#include <string.h>

#include "cases/expectation.h"
#include "cases/profile.h"

enum { MAX_SENTENCES = 8 };

typedef struct {
    memory_arena *words;
    string_list list;
    buffer items; /* of the sentence under way */
} sentences;

static sentences begin(memory_arena *words)
{
    return (sentences){words, {arena_array(words, MAX_SENTENCES, sizeof(char *)), 0}, {0}};
}

static void add_item(sentences *said, const char *item)
{
    buffer_printf(&said->items, "%s%s", said->items.size ? ", " : "", item);
}

/* Ends a sentence with the items, or with `none` if there are none. With no `none` it is dropped.
 */
static void end(sentences *said, const char *start, const char *none)
{
    if (said->items.size || none)
        said->list.items[said->list.count++] =
            arena_format(said->words, "%s%s.", start, said->items.size ? said->items.data : none);
    buffer_free(&said->items);
}

static const char *text_at(const json_t *list, size_t index)
{
    return json_string_value(json_array_get(list, index));
}

static void say_scope(const profile *claim, sentences *said)
{
    const json_t *applications = json_object_get(claim->document, "applications");
    for (operation op = 0; op < OP_COUNT; op++)
        if (claim->operations[op] && !strstr(buffer_text(&said->items), operation_role(op)))
            add_item(said, operation_role(op));
    const char *start = arena_format(
        said->words, "Roles: %s. Applications: ", said->items.size ? said->items.data : "none");
    buffer_free(&said->items);
    for (size_t i = 0; i < json_array_size(applications); i++) {
        const tpeg_model *model = tpeg_find_model(claim->registry, text_at(applications, i));
        const char *version = json_string_value(
            json_object_get(json_object_get(claim->document, "versions"), model->name));
        add_item(said, arena_format(said->words, "%s%s%s (%s)", model->name, version ? " " : "",
                                    version ? version : "", model->title));
    }
    end(said, start, NULL);
}

static void say_features(const profile *claim, sentences *said)
{
    const json_t *methods = json_object_get(claim->document, "locationMethods");
    const subject_limits *limits = &claim->limits;
    for (size_t i = 0; i < json_array_size(methods); i++)
        add_item(said, text_at(methods, i));
    end(said, "Location methods: ", methods ? "none" : "not stated, so any may be missing");
    bool has_all = true;
    for (unsigned table = 1; table <= UINT8_MAX; table++) {
        const char *name = tpeg_text_table_name((uint8_t)table);
        if (name && profile_table(claim, (uint8_t)table) == CLAIM_YES)
            add_item(said, name);
        else if (name)
            has_all = false;
    }
    if (has_all)
        buffer_free(&said->items);
    end(said,
        arena_format(said->words, "Compression: %s. Character tables: ",
                     profile_zlib(claim) == CLAIM_YES  ? "zlib"
                     : profile_zlib(claim) == CLAIM_NO ? "none"
                                                       : "not stated"),
        "all");
    const struct {
        size_t value;
        const char *unit;
    } stated[] = {{limits->string_bytes, "bytes in a string"},
                  {limits->list_items, "items in a list"},
                  {limits->frame_bytes, "bytes in a frame"},
                  {limits->services, limits->services == 1 ? "service" : "services"}};
    for (size_t i = 0; i < sizeof stated / sizeof *stated; i++)
        if (stated[i].value)
            add_item(said, arena_format(said->words, "%zu %s", stated[i].value, stated[i].unit));
    end(said, "Limits, past which content may be cut or lost: ", NULL);
}

string_list profile_say_claim(const profile *claim, memory_arena *words)
{
    const json_t *omits = json_object_get(claim->document, "omits");
    sentences said = begin(words);
    say_scope(claim, &said);
    say_features(claim, &said);
    for (size_t i = 0; i < json_array_size(omits); i++)
        add_item(&said, text_at(omits, i));
    end(&said, "Not reported, and so not tested: ", NULL);
    return said.list;
}

static bool is_mandatory(const tpeg_field *field)
{
    return !field->elective && !tpeg_type_is(field->type, "mmc", "MMCTemplate") &&
           (field->presence == TPEG_ALWAYS || field->required ||
            (field->repeats && strcmp(field->name, "messages") == 0));
}

/* 18234-7 B.3: a decoder has all of message management unless its application says otherwise. */
static bool is_management(const tpeg_field *field)
{
    return !field->elective && (tpeg_type_is(field->type, "mmc", "MMCTemplate") ||
                                (field->owner && tpeg_type_is(field->owner, "mmc", "MMCTemplate")));
}

static bool is_body(const tpeg_field *field)
{
    const tpeg_type *frame =
        field->owner && field->owner->model ? field->owner->model->frame : NULL;
    const tpeg_field *messages = frame ? tpeg_find_field(frame, "messages") : NULL;
    return messages && messages->type == field->owner && field->presence == TPEG_CHILD &&
           !is_management(field) && !is_mandatory(field);
}

static void add_omits(const profile *claim, sentences *said, bool (*matters)(const tpeg_field *))
{
    const json_t *omits = json_object_get(claim->document, "omits");
    for (size_t i = 0; i < json_array_size(omits); i++) {
        field_cursor cursor = {0};
        const tpeg_field *field;
        while ((field = registry_next_field(claim->registry, &cursor)) &&
               !(omit_names(text_at(omits, i), field) && matters(field)))
            continue;
        if (field || (matters == is_mandatory && strcmp(text_at(omits, i), "sid") == 0))
            add_item(said, text_at(omits, i));
    }
}

static bool has_locations(const profile *claim)
{
    field_cursor cursor = {0};
    for (const tpeg_field *field; (field = registry_next_field(claim->registry, &cursor));)
        if (field->owner && field->owner->model &&
            tpeg_type_is(field->type, "lrc", "LocationReferencingContainer") &&
            json_lists(json_object_get(claim->document, "applications"), field->owner->model->name))
            return true;
    return false;
}

static bool has_a_method(const profile *claim)
{
    field_cursor cursor = {0};
    for (const tpeg_field *field; (field = registry_next_field(claim->registry, &cursor));)
        if (location_method_of(field) < LOCATION_METHODS && profile_field(claim, field) != CLAIM_NO)
            return true;
    return false;
}

string_list profile_say_gaps(const profile *claim, memory_arena *words)
{
    const bool *has = claim->operations;
    sentences said = begin(words);
    if (!has[OP_DECODE_STREAM] && !has[OP_ENCODE_STREAM] && !has[OP_RECEIVE])
        end(&said, "", "It takes no streams, so it lacks the framing of 18234-2 7");
    else if (claim->feed.form.part != PART_STREAM)
        end(&said, "", "It takes no transport frames, so it lacks the framing of 18234-2 7.3");
    if (claim->feed.has_fixed_scids)
        end(&said, "", "Its SCIDs are fixed, so it lacks the routing by GST1 of 18234-3 9.2.1");
    if (has_locations(claim) && !has_a_method(claim))
        end(&said, "", "It reads no location method, so it cannot tell where a message applies");
    add_omits(claim, &said, is_mandatory);
    end(&said, "It does not report these fields, which are mandatory where they stand: ", NULL);
    add_omits(claim, &said, is_body);
    end(&said, "It reports nothing of these main parts of a message: ", NULL);
    add_omits(claim, &said, is_management);
    end(&said,
        "It lacks these parts of message management, which 18234-7 B.3 asks of every decoder: ",
        NULL);
    return said.list;
}

const char *profile_feed_name(const profile *claim)
{
    return claim && !output_is_plain(&claim->feed.form)
               ? json_string_value(json_object_get(claim->document, "feed"))
               : NULL;
}

string_list profile_say_scids(const profile *claim, memory_arena *words)
{
    string_list said = {arena_array(words, UINT8_MAX, sizeof(char *)), 0};
    for (unsigned scid = 1; claim && scid <= UINT8_MAX; scid++)
        if (claim->feed.fixed[scid])
            said.items[said.count++] =
                arena_format(words, "%u=%s", scid, claim->feed.fixed[scid]->name);
    return said;
}

void profile_note_feed(const profile *claim, json_t *document)
{
    if (profile_feed_name(claim))
        json_object_set_new(document, "feed", json_string(profile_feed_name(claim)));
    if (claim && claim->feed.has_fixed_scids)
        json_object_set_new(document, "scids",
                            json_deep_copy(json_object_get(claim->document, "scids")));
}
