/* Outside TPEG_FILL_RANDOM, values are ordinary ones, clear of sign bits, second multibyte bytes
 * and the year 2038, so that a case about something else does not trip over them. */
#include <stdio.h>
#include <string.h>

#include <tpeg/sample.h>
#include <tpeg/units.h>

#include "model/shape.h"

enum { OPTIONAL_VALUES = 300, OPTIONAL_DEPTH = 12, LONGEST_TEXT = 24 };

#define YEAR_2036 INT64_C(2082758400)
#define TWO_YEARS INT64_C(63000000)

typedef struct {
    tpeg_arena *arena;
    tpeg_random *random;
    tpeg_fill fill;
    int budget, depth; /* when either runs out, only what is mandatory is added */
} sampling;

/* SplitMix64. */
uint64_t tpeg_random_next(tpeg_random *random)
{
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

uint64_t tpeg_random_below(tpeg_random *random, uint64_t bound)
{
    return bound ? tpeg_random_next(random) % bound : 0;
}

static int64_t between(sampling *state, int64_t low, int64_t high)
{
    return low + (int64_t)tpeg_random_below(state->random, (uint64_t)(high - low) + 1);
}

static tpeg_fill fill_here(const sampling *state)
{
    return state->budget > 0 && state->depth < OPTIONAL_DEPTH ? state->fill : TPEG_FILL_LEAST;
}

/* An assigned code, which also has a table in `dependent` if any has. */
static int64_t sample_code(sampling *state, const tpeg_table *table, const tpeg_table *dependent)
{
    uint8_t codes[256];
    size_t count = 0;
    for (int lenient = 0; lenient < 2 && count == 0; lenient++) {
        for (size_t code = 0; code < 256; code++) {
            bool ordinary = code > 0 && code < 128 && (!dependent || dependent->subs[code]);
            if (table->words[code] && (lenient || ordinary || state->fill == TPEG_FILL_RANDOM))
                codes[count++] = (uint8_t)code;
        }
    }
    return count ? codes[tpeg_random_below(state->random, count)] : 0;
}

static const tpeg_table *table_chosen_by(const tpeg_field *field)
{
    for (size_t i = 0; field->owner && i < field->owner->attribute_count; i++)
        if (field->owner->fields[i].by == field)
            return field->owner->fields[i].type->table;
    return NULL;
}

static int64_t any_number(sampling *state, int64_t low, int64_t high)
{
    int64_t near = between(state, 0, INT64_C(1) << between(state, 0, 32));
    int64_t choices[] = {low, high, near, -near, between(state, low, high)};
    int64_t number = choices[between(state, 0, 4)];
    return number >= low && number <= high ? number : choices[4];
}

static int64_t sample_number(sampling *state, const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t low = node->field->presence == TPEG_NONZERO && type->min < 1 ? 1 : type->min;
    if (type->kind == TPEG_FLAG)
        return 1;
    if (type->kind == TPEG_FLOAT) {
        float value = (float)between(state, 5, 400) / 4;
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        return bits;
    }
    if (type->table) {
        const tpeg_table *table = tpeg_table_of(node);
        return table ? sample_code(state, table, table_chosen_by(node->field)) : 0;
    }
    if (state->fill == TPEG_FILL_RANDOM)
        return any_number(state, low, type->max);
    if (type->display == TPEG_SHOW_TIME)
        return between(state, YEAR_2036, YEAR_2036 + TWO_YEARS) / 60 * 60;
    int64_t number = 0;
    for (int i = 0; i < (type->kind == TPEG_INTEGER ? type->size : 1); i++)
        number = number << 8 | between(state, 2, 63);
    if (number >= low && number <= type->max)
        return number;
    return between(state, low < 1 && type->max >= 1 ? 1 : low, type->max);
}

static tpeg_node *sample_bytes(sampling *state, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    char text[LONGEST_TEXT + TPEG_TIME_TEXT];
    if (type->display == TPEG_SHOW_LOCAL_TIME) {
        tpeg_time_format((uint32_t)between(state, YEAR_2036, YEAR_2036 + TWO_YEARS), text);
        (void)snprintf(strchr(text, 'Z'), sizeof "+01:00", "+01:00");
        return tpeg_set_bytes(state->arena, node, text, strlen(text));
    }
    bool any = state->fill == TPEG_FILL_RANDOM;
    size_t size = (size_t)between(state, any ? 0 : 5, any ? LONGEST_TEXT : 9);
    for (size_t i = 0; i < size; i++)
        text[i] = (char)(any && type->kind == TPEG_BYTES ? between(state, INT8_MIN, INT8_MAX)
                                                         : between(state, 'a', 'z'));
    return tpeg_set_bytes(state->arena, node, text, size);
}

static int64_t sample_count(sampling *state, int64_t min, int64_t max, int64_t usual)
{
    tpeg_fill fill = fill_here(state);
    int64_t count = fill == TPEG_FILL_RANDOM ? between(state, 0, usual + 1) : usual;
    if (fill == TPEG_FILL_LEAST || count < min)
        return min;
    return count < max ? count : max;
}

static tpeg_node *sample_booleans(sampling *state, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    bool bits[TPEG_MAX_BOOLEANS];
    size_t count = (size_t)sample_count(state, type->min, type->max, 9);
    count = count < TPEG_MAX_BOOLEANS ? count : TPEG_MAX_BOOLEANS;
    for (size_t i = 0; i < count; i++)
        bits[i] = between(state, 0, 1);
    return tpeg_set_booleans(state->arena, node, bits, count);
}

static bool add_value(sampling *state, tpeg_node *parent, const tpeg_field *field,
                      tpeg_node **added);

static bool add_roles(sampling *state, tpeg_node *node, const tpeg_field *first, size_t count)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t wanted = first->required || type->kind == TPEG_CHOICE;
    bool any = fill_here(state) == TPEG_FILL_RANDOM;
    if (any)
        wanted = between(state, wanted, first->repeats ? 2 : 1);
    for (; wanted > 0; wanted--) {
        const tpeg_field *role = any ? first + tpeg_random_below(state->random, count)
                                     : tpeg__lightest_role(type, first->mask);
        if (!add_value(state, node, role, NULL))
            return false;
    }
    return true;
}

static bool sample_record(sampling *state, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (size_t i = 0; i < type->attribute_count; i++) {
        const tpeg_field *field = &type->fields[i];
        tpeg_fill fill = fill_here(state);
        bool wanted = fill == TPEG_FILL_RANDOM ? between(state, 0, 1) : fill != TPEG_FILL_LEAST;
        if ((field->presence == TPEG_ALWAYS || (wanted && field->name[0] != '_')) &&
            !add_value(state, node, field, NULL))
            return false;
    }
    if (type->nonempty && !node->child && type->attribute_count > 0 &&
        state->depth < TPEG_MAX_NESTING && !add_value(state, node, &type->fields[0], NULL))
        return false;
    for (size_t i = type->attribute_count, count = 1; i < type->field_count; i += count) {
        for (count = 1;
             i + count < type->field_count && type->fields[i + count].mask == type->fields[i].mask;)
            count++;
        if (!add_roles(state, node, &type->fields[i], count))
            return false;
    }
    return true;
}

static bool fill_value(sampling *state, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    state->budget--;
    if (tpeg_holds_number(type)) {
        node->number = sample_number(state, node);
        return true;
    }
    if (!tpeg_holds_nodes(type))
        return (type->kind == TPEG_BOOLEANS ? sample_booleans : sample_bytes)(state, node) != NULL;
    bool filled = true;
    state->depth++;
    if (type->kind == TPEG_LIST)
        for (int64_t left = sample_count(state, type->min, type->max, 2); filled && left > 0;
             left--)
            filled = add_value(state, node, type->item, NULL);
    else
        filled = sample_record(state, node);
    state->depth--;
    return filled;
}

/* Takes out what cannot stand beside a new value of `field`, and gives the node it goes after. */
static tpeg_node *make_place(tpeg_node *parent, const tpeg_field *field)
{
    bool is_list = tpeg_type_of(parent)->kind == TPEG_LIST;
    tpeg_node *after = NULL;
    for (tpeg_node *child = parent->child, *next = NULL; child; child = next) {
        next = child->next;
        const tpeg_field *other = child->field;
        bool same_role =
            other == field || (other->presence == TPEG_CHILD && field->presence == TPEG_CHILD &&
                               other->mask == field->mask);
        if (same_role && !is_list && !field->repeats)
            tpeg_detach(child);
        else if (same_role || (other->owner == field->owner && other < field))
            after = child;
    }
    return after;
}

static bool add_value(sampling *state, tpeg_node *parent, const tpeg_field *field,
                      tpeg_node **added)
{
    const tpeg_field *bases[] = {field->needs, field->by};
    for (size_t i = 0; i < 2; i++)
        if (bases[i] && !tpeg_child(parent, bases[i]) && !add_value(state, parent, bases[i], NULL))
            return false;
    tpeg_node *node = tpeg_node_new(state->arena, field);
    if (!node)
        return false;
    tpeg_insert(parent, make_place(parent, field), node);
    if (added)
        *added = node;
    return fill_value(state, node);
}

tpeg_node *tpeg_sample(tpeg_arena *arena, const tpeg_field *field, tpeg_fill fill,
                       tpeg_random *random)
{
    sampling state = {arena, random, fill, OPTIONAL_VALUES, 0};
    tpeg_node *node = tpeg_node_new(arena, field);
    return node && fill_value(&state, node) ? node : NULL;
}

tpeg_node *tpeg_add_sample(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                           tpeg_fill fill, tpeg_random *random)
{
    sampling state = {arena, random, fill, OPTIONAL_VALUES, 0};
    tpeg_node *node = NULL;
    return parent && field && add_value(&state, parent, field, &node) ? node : NULL;
}
