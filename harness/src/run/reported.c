#include "run/reported.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "judge/compare.h"

enum { NAME_SIZE = 300 };

/* As "omits" takes it. Those of frames have no class. */
static const char *name_of(const tpeg_field *field, char name[NAME_SIZE])
{
    const tpeg_type *owner = field->owner;
    if (!owner || !owner->model || owner->kind == TPEG_COMPONENT_FRAME)
        return field->name;
    snprintf(name, NAME_SIZE, "%s.%s.%s", owner->model->name, owner->name, field->name);
    return name;
}

static json_t *object_at(json_t *parent, const char *key)
{
    if (!json_object_get(parent, key))
        json_object_set_new_nocheck(parent, key, must(json_object()));
    return json_object_get(parent, key);
}

/* Returns whether there is anything in the node that a reply could show. */
static bool add_sent(reported_fields *fields, const tpeg_node *node, const char *holder)
{
    char own[NAME_SIZE];
    const tpeg_type *type = tpeg_type_of(node);
    const char *name =
        tpeg_type_of(node->parent)->kind == TPEG_LIST ? holder : name_of(node->field, own);
    if (node->raw || node->field->name[0] == '_')
        return false;
    bool has_content = !tpeg_holds_nodes(type) && (tpeg_holds_number(type) || node->size > 0);
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        has_content |= add_sent(fields, child, name);
    if (has_content && name != holder)
        object_at(object_at(fields->sent, name), holder);
    return has_content;
}

static void add_shown(reported_fields *fields, const tpeg_type *type, const json_t *value)
{
    char name[NAME_SIZE];
    for (size_t i = 0; i < json_array_size(value); i++)
        add_shown(fields, type->kind == TPEG_LIST ? type->item->type : type,
                  json_array_get(value, i));
    for (size_t i = 0; json_is_object(value) && i < type->field_count; i++) {
        const json_t *member = json_object_get(value, type->fields[i].name);
        if (member && !json_is_void(member)) {
            object_at(fields->shown, name_of(&type->fields[i], name));
            add_shown(fields, type->fields[i].type, member);
        }
    }
}

static void add_frames(reported_fields *fields, const tpeg_model *application, const json_t *frames)
{
    for (size_t i = 0; i < json_array_size(frames); i++) {
        const json_t *frame = json_array_get(frames, i);
        add_shown(fields, application->frame, json_object_get(frame, "componentFrames"));
        if (!json_is_void(json_object_get(frame, "services")))
            object_at(fields->shown, "services");
        if (!json_is_void(json_object_get(frame, "sid")))
            object_at(fields->shown, "sid");
    }
}

void reported_add(reported_fields *fields, const test_case *test, const json_t *value)
{
    const expectation *expect = test->expectation;
    if (!fields->sent)
        *fields = (reported_fields){must(json_object()), must(json_object())};
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *item = expect->items[i].node;
        if (expect->items[i].outcome != ITEM_MUST)
            continue;
        add_sent(fields, item, "");
        const tpeg_node *headers[] = {tpeg_get(tpeg_enclosing(item, TPEG_FRAME), "sid"),
                                      tpeg_get(item->parent, "scid"),
                                      tpeg_get(item->parent, "groupPriority")};
        for (size_t k = 0; test->op == OP_DECODE_STREAM && k < sizeof headers / sizeof *headers;
             k++)
            if (headers[k])
                add_sent(fields, headers[k], "");
    }
    if (test->op == OP_DECODE_STREAM) {
        add_frames(fields, test->application, value);
    } else if (strcmp(expect->items[0].node->field->name, "messages") != 0) {
        add_shown(fields, test->application->frame, value);
    } else if (!json_is_void(value)) {
        object_at(fields->shown, "messages");
        add_shown(fields, expect->items[0].node->field->type, value);
    }
}

static bool is_outermost(const reported_fields *fields, json_t *holders)
{
    for (void *at = json_object_iter(holders); at; at = json_object_iter_next(holders, at))
        if (!*json_object_iter_key(at) || json_object_get(fields->shown, json_object_iter_key(at)))
            return true;
    return false;
}

/* Whether the hello omits it already, or it is a location method. */
static bool is_stated(const profile *claim, const char *name)
{
    field_cursor cursor = {0};
    for (const tpeg_field *field; (field = registry_next_field(claim->registry, &cursor));)
        if (omit_names(name, field))
            return profile_field(claim, field) == CLAIM_NO ||
                   location_method_of(field) < LOCATION_METHODS;
    return json_lists(json_object_get(claim->document, "omits"), name);
}

void reported_omits(const reported_fields *fields, const profile *claim, json_t *omits)
{
    for (void *at = json_object_iter(fields->sent); at;
         at = json_object_iter_next(fields->sent, at)) {
        const char *name = json_object_iter_key(at);
        if (!json_object_get(fields->shown, name) && strcmp(name, "messages") != 0 &&
            is_outermost(fields, json_object_iter_value(at)) && !is_stated(claim, name))
            json_array_append_new(omits, json_string(name));
    }
}

bool reported_shows(const reported_fields *fields, const char *name)
{
    for (void *at = json_object_iter(fields->shown); at;
         at = json_object_iter_next(fields->shown, at)) {
        const char *key = json_object_iter_key(at), *last = strrchr(key, '.');
        if (last && strcmp(last + 1, name) == 0)
            return true;
    }
    return false;
}

void reported_free(reported_fields *fields)
{
    json_decref(fields->sent);
    json_decref(fields->shown);
}
