/* Trees to the JSON form. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "form/leaf.h"

static void set(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new_nocheck(object, key, value) != 0)
        out_of_memory();
}

static void append(json_t *list, json_t *value)
{
    if (json_array_append_new(list, value) != 0)
        out_of_memory();
}

static void set_wire(const form *state, json_t *holder, const char *key, json_t *value)
{
    if (state->plain || !holder) {
        json_decref(value);
        return;
    }
    if (!json_object_get(holder, "_wire"))
        set(holder, "_wire", json_object());
    set(json_object_get(holder, "_wire"), key, value);
}

/* A value whose odd encoding, if it has one, goes to `holder` under its name and any index. */
static json_t *write_item(form *state, const tpeg_node *node, json_t *holder, const size_t *index)
{
    if (node->raw || tpeg_holds_nodes(tpeg_type_of(node)))
        return form_write(state, node);
    bool unusual = false;
    json_t *value = leaf_write(state, node, &unusual);
    state->scratch.size = 0;
    if (unusual && tpeg_encode(node, &state->scratch, NULL, NULL) == TPEG_OK) {
        char key[160];
        (void)snprintf(key, sizeof key, index ? "%s/%zu" : "%s%.0zu", node->field->name,
                       index ? *index : 0);
        set_wire(state, holder, key, hex_json(state->scratch.bytes, state->scratch.size));
    }
    return value;
}

static json_t *write_list(form *state, const tpeg_node *node, json_t *holder)
{
    json_t *list = must(json_array());
    size_t index = 0;
    for (const tpeg_node *item = node->child; item; item = item->next, index++)
        append(list, write_item(state, item, holder, &index));
    if (node->width > 0) {
        char key[160];
        (void)snprintf(key, sizeof key, "%s/count", node->field->name);
        set_wire(state, holder, key, json_integer(node->width));
    }
    return list;
}

static void write_attribute(form *state, const tpeg_node *node, const tpeg_field *field,
                            json_t *object)
{
    const tpeg_node *child = tpeg_child(node, field);
    if (state->plain && field->name[0] == '_')
        return;
    if (child && !child->raw && field->type->kind == TPEG_LIST)
        set(object, field->name, write_list(state, child, object));
    else if (child)
        set(object, field->name, write_item(state, child, object, NULL));
    else if (field->type->kind == TPEG_FLAG)
        set(object, field->name, json_false());
}

static void write_role(form *state, const tpeg_node *node, const tpeg_field *role, json_t *object)
{
    const tpeg_node *child = tpeg_child(node, role);
    bool is_messages = role->repeats && tpeg_type_of(node)->kind == TPEG_COMPONENT_FRAME;
    if (!child && !is_messages)
        return;
    if (role->presence == TPEG_CHILD && !role->repeats) {
        set(object, role->name, form_write(state, child));
        return;
    }
    json_t *list = must(json_array());
    for (; child; child = child->next)
        if (child->field == role)
            append(list, form_write(state, child));
    set(object, role->name, list);
}

/* The plain order is the model's, then the unknown components, then the damaged ones. */
static size_t plain_rank(const tpeg_node *child)
{
    const tpeg_type *type = tpeg_type_of(child->parent);
    if (child->field->presence == TPEG_CHILD)
        return (size_t)(child->field - type->fields);
    return type->field_count + (child->field == &tpeg_damaged);
}

static void write_order(const tpeg_node *node, json_t *object)
{
    bool is_plain = true;
    size_t rank = 0;
    for (const tpeg_node *child = node->child; child && is_plain; child = child->next) {
        if (tpeg_is_sub_component(child)) {
            is_plain = plain_rank(child) >= rank;
            rank = plain_rank(child);
        }
    }
    if (is_plain)
        return;
    json_t *order = must(json_array());
    for (const tpeg_node *child = node->child; child; child = child->next)
        if (tpeg_is_sub_component(child))
            append(order, json_string_nocheck(child->field->name));
    set(object, "_order", order);
}

static void write_details(form *state, const tpeg_node *node, json_t *object)
{
    write_attribute(state, node, &tpeg_spare, object);
    write_attribute(state, node, &tpeg_extra, object);
    write_role(state, node, &tpeg_unknown, object);
    write_role(state, node, &tpeg_damaged, object);
    write_order(node, object);
    const tpeg_node *miscount = tpeg_child(node, &tpeg_miscount);
    if (miscount)
        set(object, tpeg_miscount.name,
            json_pack("[II]", (json_int_t)miscount->number, (json_int_t)miscount->size));
    if (node->width > 0)
        set(object, "_lengthWidth", json_integer(node->width));
    if (node->attr_width > 0)
        set(object, "_attrWidth", json_integer(node->attr_width));
}

static json_t *write_record(form *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    json_t *object = must(json_object());
    for (size_t i = 0; i < type->field_count; i++) {
        (i < type->attribute_count ? write_attribute : write_role)(state, node, &type->fields[i],
                                                                   object);
        if (i == 0 && type->kind == TPEG_COMPONENT_FRAME && type->model)
            set(object, "application", json_string_nocheck(type->model->name));
    }
    if (!state->plain)
        write_details(state, node, object);
    return object;
}

json_t *form_write(form *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->raw)
        return must(state->plain ? json_object()
                                 : json_pack("{so}", "_raw", hex_json(node->bytes, node->size)));
    if (!tpeg_holds_nodes(type))
        return leaf_write(state, node, NULL);
    if (type->kind == TPEG_LIST || type->kind == TPEG_MULTIPLEX)
        return write_list(state, node, NULL);
    return write_record(state, node);
}

json_t *form_write_message(form *state, const tpeg_node *message)
{
    json_t *value = form_write(state, message);
    if (strcmp(message->field->name, "messages") == 0)
        return value;
    return must(
        json_pack(message->field->repeats ? "{s[o]}" : "{so}", message->field->name, value));
}

json_t *form_write_held(form *state, const tpeg_held *held)
{
    char sid[TPEG_SID_TEXT];
    tpeg_sid_format(held->sid, sid);
    return must(json_pack("{sssissso}", "sid", sid, "scid", held->scid, "application",
                          held->application->name, "message",
                          form_write_message(state, held->message)));
}
