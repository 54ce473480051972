/* The JSON form to trees. A key that means nothing here is an error, as its value would be lost. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "form/leaf.h"

/* The reading of one node's children. */
typedef struct {
    form *form;
    tpeg_arena *arena;
    tpeg_node *parent, *last;
} builder;

static bool read_value(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *value);

static const json_t *member(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

/* Some writers of JSON know only one kind of number, and write 1 as 1.0. Else -1. */
static int64_t whole(const json_t *value)
{
    double number = json_is_number(value) ? json_number_value(value) : -1;
    return number >= 0 && number <= UINT32_MAX && !(number > floor(number)) ? (int64_t)number : -1;
}

static tpeg_node *add(builder *build, const tpeg_field *field)
{
    tpeg_node *node = must(tpeg_node_new(build->arena, field));
    tpeg_insert(build->parent, build->last, node);
    return build->last = node;
}

/* Gives a leaf the bytes that `_wire` holds for it, if they still mean its value. */
static bool restore_wire(builder *build, tpeg_node *node, const json_t *value, const json_t *hex)
{
    tpeg_writer *scratch = &build->form->scratch;
    scratch->size = 0;
    if (tpeg_holds_nodes(tpeg_type_of(node)) || !form_read_hex(hex, scratch))
        return false;
    tpeg_reader reader = tpeg_reader_of(
        must(tpeg_arena_copy(build->arena, scratch->bytes, scratch->size)), scratch->size);
    tpeg_node *old = NULL;
    if (tpeg_decode(build->arena, node->field, &reader, &old, NULL) != TPEG_OK)
        return false;
    old->parent = node->parent;
    json_t *meaning = leaf_write(build->form, old, NULL);
    bool still_fits = json_equal(meaning, value);
    json_decref(meaning);
    if (still_fits)
        *node = *old;
    return still_fits;
}

static bool read_width(form *state, const tpeg_node *node, const json_t *value, uint8_t *width)
{
    int64_t size = value ? whole(value) : 0;
    if (value && (size < 1 || size > TPEG_MULTIBYTE_MAX))
        return form_expected(state, node, "a width from 1 to 5", value);
    *width = (uint8_t)size;
    return true;
}

static const tpeg_field *frame_field(form *state, const tpeg_node *multiplex, const json_t *value)
{
    const json_t *name = member(value, "application");
    const tpeg_model *model =
        json_is_string(name) ? tpeg_find_model(state->registry, json_string_value(name)) : NULL;
    if (name && !(model && model->frame)) {
        form_expected(state, multiplex, "an application that has a model (see --model)", name);
        return NULL;
    }
    return model ? model->frame->value : &tpeg_opaque_frame;
}

static bool read_list(builder build, const json_t *list, const json_t *wire)
{
    tpeg_node *node = build.parent;
    char key[160] = "";
    if (!json_is_array(list))
        return form_expected(build.form, node, "an array", list);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *value = json_array_get(list, i);
        const tpeg_field *field = tpeg_type_of(node)->item;
        field = field ? field : frame_field(build.form, node, value);
        if (!field)
            return false;
        tpeg_node *item = add(&build, field);
        if (wire)
            (void)snprintf(key, sizeof key, "%s/%zu", node->field->name, i);
        if (!restore_wire(&build, item, value, json_object_get(wire, key)) &&
            !read_value(build.form, build.arena, item, value))
            return false;
    }
    if (wire)
        (void)snprintf(key, sizeof key, "%s/count", node->field->name);
    return read_width(build.form, node, json_object_get(wire, key), &node->width);
}

static bool read_attribute(builder *build, const tpeg_field *field, const json_t *object)
{
    const json_t *value = member(object, field->name);
    const json_t *wire = json_object_get(object, "_wire");
    if (!value && field->presence == TPEG_ALWAYS && field->type->kind == TPEG_LIST &&
        field->type->min == 0)
        return add(build, field);
    if (!value)
        return field->presence != TPEG_ALWAYS ||
               form_fail(build->form, build->parent, "%s is missing", field->name);
    if (field->type->kind == TPEG_FLAG && json_is_false(value))
        return true;
    tpeg_node *node = add(build, field);
    if (field->type->kind == TPEG_LIST)
        return read_list((builder){build->form, build->arena, node, NULL}, value, wire);
    return restore_wire(build, node, value, json_object_get(wire, field->name)) ||
           read_value(build->form, build->arena, node, value);
}

/* The roles of a class, then the unknown and the damaged components; NULL after those. */
static const tpeg_field *role_at(const tpeg_type *type, size_t index)
{
    size_t roles = type->field_count - type->attribute_count;
    if (index < roles)
        return &type->fields[type->attribute_count + index];
    if (index == roles)
        return &tpeg_unknown;
    return index == roles + 1 ? &tpeg_damaged : NULL;
}

/* Reads the next values of a role, up to `most`. `*done` counts those read so far. */
static bool read_role(builder *build, const tpeg_field *role, const json_t *object, size_t *done,
                      size_t most)
{
    const json_t *value = member(object, role->name);
    bool repeats = role->repeats || role->presence != TPEG_CHILD;
    if (value && repeats && !json_is_array(value))
        return form_fail(build->form, build->parent, "%s must be an array", role->name);
    size_t count = repeats ? json_array_size(value) : value != NULL;
    for (; *done < count && most > 0; most--, ++*done)
        if (!read_value(build->form, build->arena, add(build, role),
                        repeats ? json_array_get(value, *done) : value))
            return false;
    return true;
}

/* An `_order` that no longer matches the values is followed as far as it can be. */
static bool read_children(builder *build, const json_t *object)
{
    const tpeg_type *type = tpeg_type_of(build->parent);
    size_t done[UINT8_MAX + 2];
    for (size_t i = 0; role_at(type, i); i++)
        done[i] = 0;
    const json_t *order = member(object, "_order");
    for (size_t place = 0; place < json_array_size(order); place++) {
        const char *name = json_string_value(json_array_get(order, place));
        for (size_t i = 0; name && role_at(type, i); i++)
            if (strcmp(role_at(type, i)->name, name) == 0 &&
                !read_role(build, role_at(type, i), object, &done[i], 1))
                return false;
    }
    for (size_t i = 0; role_at(type, i); i++)
        if (!read_role(build, role_at(type, i), object, &done[i], SIZE_MAX))
            return false;
    return true;
}

static bool read_details(builder *build, const json_t *object)
{
    tpeg_node *node = build->parent;
    const json_t *count = member(object, tpeg_miscount.name);
    if (count) {
        int64_t sent = whole(json_array_get(count, 0));
        int64_t children = whole(json_array_get(count, 1));
        if (json_array_size(count) != 2 || sent < 0 || sent > UINT8_MAX || children < 0)
            return form_fail(build->form, node, "_count must be [count sent, children]");
        add(build, &tpeg_miscount)->number = sent;
        build->last->size = (uint32_t)children;
    }
    return read_attribute(build, &tpeg_spare, object) &&
           read_attribute(build, &tpeg_extra, object) &&
           read_width(build->form, node, member(object, "_lengthWidth"), &node->width) &&
           read_width(build->form, node, member(object, "_attrWidth"), &node->attr_width);
}

static bool check_keys(form *state, const tpeg_node *node, const json_t *object)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (void *each = json_object_iter((json_t *)object); each;
         each = json_object_iter_next((json_t *)object, each)) {
        const char *key = json_object_iter_key(each);
        if (key[0] != '_' && !tpeg_find_field(type, key) &&
            !(type->kind == TPEG_COMPONENT_FRAME && strcmp(key, "application") == 0))
            return form_fail(state, node, "%s has no key \"%.60s\"", type->name, key);
    }
    return true;
}

static uint32_t sid_of(const tpeg_node *node)
{
    return (uint32_t)tpeg_get_number(tpeg_enclosing(node, TPEG_FRAME), "sid", 0);
}

/* 18234-3 9.2.1.2: a GST1 sets the table of the strings that stand before it in its frame too. */
static uint8_t character_table_for(form *state, const tpeg_node *node, const json_t *object)
{
    if (!tpeg_enclosing(node, TPEG_FRAME))
        return state->character_table;
    const tpeg_model *application = tpeg_type_of(node)->model;
    const json_t *own = json_object_get(json_object_get(object, "gst1"), "characterTable");
    if (application && application->aid == 0 && whole(own) >= 0 &&
        whole(json_object_get(object, "scid")) == 0)
        return (uint8_t)whole(own);
    return tpeg_services_character_table(state->services, sid_of(node));
}

static bool read_record(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *object)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!json_is_object(object))
        return form_expected(state, node, "an object", object);
    if (!check_keys(state, node, object))
        return false;
    const json_t *raw = member(object, "_raw");
    if (raw && type->kind != TPEG_FRAME && json_object_size(object) == 1) {
        state->scratch.size = 0;
        if (!form_read_hex(raw, &state->scratch))
            return form_expected(state, node, "pairs of hex digits in _raw", raw);
        return must(tpeg_set_bytes(arena, node, state->scratch.bytes, state->scratch.size));
    }
    if (type->kind == TPEG_COMPONENT_FRAME)
        node->character_table = character_table_for(state, node, object);
    builder build = {state, arena, node, NULL};
    for (size_t i = 0; i < type->attribute_count; i++)
        if (!read_attribute(&build, &type->fields[i], object))
            return false;
    if (type->kind == TPEG_FRAME)
        return true;
    if (!read_details(&build, object) || !read_children(&build, object))
        return false;
    if (type->kind == TPEG_COMPONENT_FRAME && tpeg_enclosing(node, TPEG_FRAME) &&
        tpeg_services_learn(state->services, sid_of(node), node) != TPEG_OK)
        out_of_memory();
    return true;
}

static bool read_value(form *state, tpeg_arena *arena, tpeg_node *node, const json_t *value)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!tpeg_holds_nodes(type))
        return leaf_read(state, arena, node, value);
    if (type->kind == TPEG_LIST || type->kind == TPEG_MULTIPLEX)
        return read_list((builder){state, arena, node, NULL}, value, NULL);
    return read_record(state, arena, node, value);
}

tpeg_node *form_read(form *state, tpeg_arena *arena, const tpeg_field *field, const json_t *value)
{
    if (field->type->kind == TPEG_FRAME && !state->services)
        state->services = must(tpeg_services_new(NULL));
    tpeg_node *node = must(tpeg_node_new(arena, field));
    return read_value(state, arena, node, value) ? node : NULL;
}

tpeg_node *form_read_frame(form *state, tpeg_arena *arena, const json_t *value)
{
    const json_t *version = member(value, "_format");
    if (version && whole(version) != FORM_VERSION) {
        form_expected(state, &(tpeg_node){.field = &tpeg_frame},
                      "_format 1, the newest that this release reads", version);
        return NULL;
    }
    return form_read(state, arena, &tpeg_frame, value);
}

tpeg_node *form_read_message(form *state, tpeg_arena *arena, const tpeg_model *application,
                             const json_t *value)
{
    const tpeg_type *type = application->frame;
    const tpeg_field *role = tpeg_find_field(type, "messages");
    json_t *object = role ? json_pack(role->repeats ? "{s[O]}" : "{sO}", "messages", value)
                          : json_copy((json_t *)value);
    for (size_t i = 0; i < type->attribute_count; i++)
        json_object_set_new(object, type->fields[i].name, json_integer(0));
    tpeg_node *frame = form_read(state, arena, type->value, object);
    json_decref(object);
    tpeg_node *message = tpeg_first(frame);
    while (message && message->field->presence != TPEG_CHILD)
        message = message->next;
    if (frame && (!message || message->next)) {
        form_fail(state, frame, "expected exactly one component");
        return NULL;
    }
    return message;
}
