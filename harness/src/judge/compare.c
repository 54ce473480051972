#include "judge/compare.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "form/leaf.h"
#include "judge/absence.h"
#include "judge/flaws.h"

enum { UNDEFINED_CODE = 255, MOST_PERMUTED = 1024 };

bool json_is_void(const json_t *value)
{
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!json_is_void(json_array_get(value, i)))
            return false;
    for (void *each = json_object_iter((json_t *)value); each;
         each = json_object_iter_next((json_t *)value, each))
        if (json_object_iter_key(each)[0] != '_' && !json_is_void(json_object_iter_value(each)))
            return false;
    return !json_is_number(value) && !json_is_true(value) && json_string_length(value) == 0;
}

bool json_holds_fields(const json_t *value, const tpeg_type *type)
{
    for (size_t i = 0; i < type->field_count; i++)
        if (!json_is_void(json_object_get(value, type->fields[i].name)))
            return true;
    return false;
}

bool json_is_whole(const json_t *value, int64_t number)
{
    return json_is_integer(value) ? json_integer_value(value) == number
                                  : json_is_real(value) && json_real_value(value) == (double)number;
}

bool json_is_sid(const json_t *value, int64_t sid)
{
    uint32_t parsed = 0;
    return json_is_string(value) && tpeg_sid_parse(json_string_value(value), &parsed) &&
           parsed == sid;
}

static bool is_time(const json_t *value, int64_t seconds)
{
    uint32_t parsed = 0;
    if (!json_is_string(value))
        return json_is_whole(value, seconds);
    return tpeg_time_parse(json_string_value(value), &parsed) && parsed == seconds;
}

static bool is_absent(const json_t *value)
{
    return !value || json_is_null(value);
}

static bool differ(comparison *state, const tpeg_node *node, const tpeg_field *field,
                   const json_t *found)
{
    state->node = node;
    state->field = field;
    state->found = is_absent(found) ? NULL : found;
    state->holder = NULL;
    return false;
}

static bool differ_under(comparison *state, const json_t *holder, const tpeg_field *field)
{
    if (!state->holder) {
        state->holder = holder;
        state->key = field->name;
    }
    return false;
}

static bool same_code(const tpeg_node *node, const json_t *found)
{
    const tpeg_table *table = tpeg_table_of(node);
    /* 18234-5 8.9.3: where the code before it has no sub-table, this one is to be ignored. */
    if (!table)
        return true;
    return json_is_whole(found, node->number + tpeg_type_of(node)->bias) ||
           (!table->words[(uint8_t)node->number] &&
            (is_absent(found) || json_is_string(found) || json_is_whole(found, UNDEFINED_CODE)));
}

static bool same_number(const tpeg_node *node, const json_t *found)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->kind == TPEG_FLAG)
        return node->number ? json_is_true(found) || json_is_whole(found, 1) : json_is_void(found);
    if (type->display == TPEG_SHOW_BOOLEAN && node->number <= 2)
        return node->number == 1 ? json_is_true(found) : json_is_void(found);
    if (type->table)
        return same_code(node, found);
    if (type->display == TPEG_SHOW_TIME)
        return is_time(found, node->number);
    if (type->display == TPEG_SHOW_SID)
        return json_is_sid(found, node->number);
    return json_is_whole(found, node->number + type->bias);
}

static bool same_booleans(const json_t *expected, const json_t *found)
{
    for (size_t i = 0; i < json_array_size(expected); i++)
        if (json_is_true(json_array_get(expected, i)) != json_is_true(json_array_get(found, i)))
            return false;
    return json_array_size(expected) == json_array_size(found);
}

/* Six digits are what printf gives, and as many as a normal float keeps. A subnormal one keeps
 * fewer, so any number that rounds to it will do. */
static bool same_float(double exact, double found)
{
    return fabs(found - exact) <= 5e-6 * fabs(exact) + (double)FLT_TRUE_MIN / 2;
}

bool compare_in_table_1(form *json, const tpeg_node *string, const char *text, size_t size,
                        bool may_be_cut)
{
    tpeg_writer *latin = &json->scratch;
    latin->size = 0;
    if (tpeg_type_of(string)->kind != TPEG_STRING ||
        tpeg_text_decode(&json->text, TPEG_LATIN_1, string->bytes, string->size, latin, NULL) !=
            TPEG_OK)
        return false;
    /* UTF-16 and UTF-32 begin with a NUL, and so fill a fixed array or end a C string early. */
    bool has_nul = latin->size > 0 && memchr(latin->bytes, 0, latin->size);
    return (size == latin->size || ((has_nul || may_be_cut) && size < latin->size)) &&
           (size == 0 || memcmp(latin->bytes, text, size) == 0);
}

/* A cut may fall within a character, which then comes out as U+FFFD or as the escapes of its bytes.
 */
static bool is_start_of(const json_t *whole, const json_t *found)
{
    enum { MOST_GARBLED = 12 };
    const char *text = json_is_string(found) ? json_string_value(found) : "";
    const char *sent = json_string_value(whole);
    size_t size = json_string_length(found), same = 0;
    while (same < size && same < json_string_length(whole) && text[same] == sent[same])
        same++;
    bool splits_character = same < json_string_length(whole) && (uint8_t)sent[same] >= 0x80;
    return (json_is_string(found) || json_is_void(found)) &&
           size - same <= (splits_character ? MOST_GARBLED : 0);
}

static bool is_let_pass(comparison *state, const tpeg_node *node, const json_t *expected,
                        const json_t *found)
{
    size_t limit = state->claim->limits.string_bytes;
    bool may_be_cut = state->allows.excess && limit > 0 && node->size > limit;
    if (state->allows.table_1 && (json_is_string(found) || json_is_void(found)) &&
        compare_in_table_1(state->json, node, json_string_value(found), json_string_length(found),
                           may_be_cut))
        return true;
    return may_be_cut && is_start_of(expected, found);
}

static bool same_leaf(comparison *state, const tpeg_node *node, const json_t *found)
{
    tpeg_kind kind = tpeg_type_of(node)->kind;
    if (kind != TPEG_FLOAT && tpeg_holds_number(tpeg_type_of(node)))
        return same_number(node, found);
    json_t *expected = leaf_write(state->json, node, NULL);
    bool same = json_equal(expected, found);
    if (kind == TPEG_BOOLEANS)
        same = same_booleans(expected, found);
    else if (kind == TPEG_FLOAT && json_is_number(expected) && json_is_number(found))
        same = same_float((float)json_number_value(expected), json_number_value(found));
    else if (kind == TPEG_BYTES && json_is_string(found))
        same = strcasecmp(json_string_value(expected), json_string_value(found)) == 0;
    else if (kind != TPEG_FLOAT && node->size == 0)
        same = json_is_void(found);
    if (!same && (kind == TPEG_STRING || kind == TPEG_BYTES))
        same = is_let_pass(state, node, expected, found);
    json_decref(expected);
    return same;
}

static int64_t carrier_of(const tpeg_node *node)
{
    return tpeg_get_number(tpeg_enclosing(node, TPEG_FRAME), "sid", -1);
}

static bool is_default(const tpeg_node *record, const tpeg_field *field, const json_t *found)
{
    if (field->default_kind == TPEG_DEFAULT_CARRIER)
        return json_is_sid(found, carrier_of(record));
    if (field->default_kind == TPEG_DEFAULT_NUMBER)
        return json_is_whole(found, field->default_number);
    if (field->type->kind == TPEG_FLAG)
        return json_is_whole(found, 0);
    /* 18234-3 Table 9: a component with no operating time runs from 1970 to 2106. */
    return tpeg_type_is(field->type, "sni", "OperatingTime") &&
           is_time(json_object_get(found, "startTime"), 0) &&
           is_time(json_object_get(found, "stopTime"), UINT32_MAX);
}

static bool is_free(const comparison *state, const tpeg_node *record, const tpeg_field *field)
{
    return field->name[0] == '_' || (field->needs && !tpeg_child(record, field->needs)) ||
           (compare_claim(state, field) == CLAIM_NO && !tpeg_child(record, field));
}

static const tpeg_node *next_in_role(const tpeg_node *node, const tpeg_field *role)
{
    while (node && node->field != role)
        node = node->next;
    return node;
}

/* Sub-components that the standards give no order may be listed in another. */
static bool same_in_any_order(comparison *state, const tpeg_node *first, const json_t *found,
                              size_t may_lack)
{
    comparison trial = *state;
    bool taken[MOST_PERMUTED] = {0};
    size_t size = json_array_size(found), matched = 0, lacking = 0;
    for (const tpeg_node *node = first; node; node = next_in_role(node->next, first->field)) {
        size_t at = 0;
        while (at < size && (taken[at] || !compare_node(&trial, node, json_array_get(found, at))))
            at++;
        if (at < size) {
            taken[at] = true;
            matched++;
        } else if (++lacking > may_lack) {
            return false;
        }
    }
    return matched == size;
}

static bool same_sequence(comparison *state, const tpeg_node *parent, const tpeg_field *role,
                          const json_t *found)
{
    const tpeg_node *first = tpeg_child(parent, role);
    size_t size = json_array_size(found), count = 0, at = 0;
    if (!is_absent(found) && !json_is_array(found))
        return json_is_false(found) && !first
                   ? true
                   : differ(state, first ? first : parent, first ? NULL : role, found);
    for (const tpeg_node *node = first; node; node = next_in_role(node->next, role))
        count++;
    size_t limit = state->claim->limits.list_items;
    bool may_be_cut = state->allows.excess && limit > 0 && count > limit;
    for (const tpeg_node *node = first; node; node = next_in_role(node->next, role)) {
        if (node == state->optional && size < count)
            continue;
        if (may_be_cut && at == size)
            break;
        if (!compare_node(state, node, json_array_get(found, at++)))
            return role->presence == TPEG_CHILD && !role->ordered && count > 1 &&
                   size <= MOST_PERMUTED &&
                   same_in_any_order(state, first, found,
                                     may_be_cut && size < count ? count - size : 0);
    }
    for (; at < size; at++)
        if (!json_is_void(json_array_get(found, at)))
            return differ(state, parent, role, json_array_get(found, at));
    return true;
}

static bool same_record(comparison *state, const tpeg_node *node, const json_t *found)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (size_t i = 0; i < type->field_count; i++) {
        const tpeg_field *field = &type->fields[i];
        const json_t *value = json_object_get(found, field->name);
        const tpeg_node *child = tpeg_child(node, field);
        if ((!child && !value) || is_free(state, node, field))
            continue;
        if (field->presence == TPEG_CHILD && field->repeats) {
            if (!same_sequence(state, node, field, value))
                return differ_under(state, found, field);
        } else if (child) {
            if (!compare_node(state, child, value))
                return differ_under(state, found, field);
        } else if (!json_is_void(value) && !is_default(node, field, value) &&
                   !flaws_cover(state, node, field)) {
            differ(state, node, field, value);
            return differ_under(state, found, field);
        }
    }
    return true;
}

static bool same_value(comparison *state, const tpeg_node *node, const json_t *found)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!tpeg_holds_nodes(type))
        return same_leaf(state, node, found) || differ(state, node, NULL, found);
    if (type->kind == TPEG_LIST)
        return same_sequence(state, node, type->item, found);
    return is_absent(found) || json_is_object(found) ? same_record(state, node, found)
                                                     : differ(state, node, NULL, found);
}

bool compare_node(comparison *state, const tpeg_node *node, const json_t *found)
{
    bool was_withheld = state->without_location && is_absent(found) && !node->field->required &&
                        item_around(node) == node->parent && node == message_location(node->parent);
    size_t lacks = state->seen->lacks;
    if (node->raw || was_withheld)
        return true;
    if (same_value(state, node, found)) {
        absence_note_match(state, node, found, state->seen->lacks > lacks);
        if (state->overlooked->count && !json_is_void(found))
            state->seen->has_identity |= tpeg_type_of(node)->kind == TPEG_STRING ||
                                         strcmp(node->field->name, "messageID") == 0;
        return true;
    }
    if ((json_is_void(found) && absence_is_allowed(state, node)) || flaws_cover(state, node, NULL))
        return true;
    /* What is missing as a whole is reported as a whole. */
    return is_absent(found) && differ(state, node, NULL, NULL);
}
