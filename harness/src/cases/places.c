#include "cases/places.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "cases/expectation.h"

enum { ELECTIVE_COST = 100, INFERRED_COST = 10000 };

typedef struct {
    tpeg_arena *arena;
    const tpeg_model *application;
    model_place **places;
    size_t count, capacity;
} place_search;

bool place_is_record(const model_place *place)
{
    return place->type->kind == TPEG_STRUCTURE || place->type->kind == TPEG_COMPONENT;
}

bool place_is_central(const model_place *place)
{
    return !place->elective || tpeg_type_is(place->type, "tlr", "TMCLocationReference");
}

const model_place *place_holder(const model_place *place)
{
    do
        place = place->parent;
    while (place && !place_is_record(place));
    return place;
}

bool has_standard_header(const tpeg_type *type)
{
    return type->kind == TPEG_COMPONENT && type->prefix == TPEG_PREFIX_MULTIBYTE;
}

const tpeg_type *field_leaf(const tpeg_field *field)
{
    return field->type->kind == TPEG_LIST ? field->type->item->type : field->type;
}

tpeg_basis field_basis(const tpeg_field *field)
{
    const tpeg_type *leaf = field_leaf(field);
    /* Bytes in a format that we do not have can only be made up. */
    if (field->elective && leaf->kind == TPEG_BYTES)
        return TPEG_INFERRED;
    return field->basis > leaf->basis ? field->basis : leaf->basis;
}

static const char *name_of(place_search *search, const tpeg_type *type)
{
    char name[300];
    if (!type->model || type->model == search->application)
        return type->name;
    snprintf(name, sizeof name, "%s.%s", type->model->name, type->name);
    return must(tpeg_arena_copy(search->arena, name, strlen(name)));
}

static bool is_located(const model_place *parent, const tpeg_field *field)
{
    return parent && parent->type->basis == TPEG_INFERRED && has_standard_header(parent->type) &&
           field->presence == TPEG_CHILD && field->type->basis != TPEG_INFERRED;
}

static void offer(place_search *search, const model_place *parent, const tpeg_field *field)
{
    if (!tpeg_holds_nodes(field->type) || field->name[0] == '_')
        return;
    model_place next = parent ? *parent : (model_place){.application = search->application};
    tpeg_basis basis = field_basis(field);
    next.parent = parent;
    next.field = field;
    next.type = field->type;
    next.basis = basis > next.basis ? basis : next.basis;
    next.elective |= field->elective;
    next.cost +=
        1U + (field->elective ? ELECTIVE_COST : 0U) + (basis == TPEG_INFERRED ? INFERRED_COST : 0U);
    size_t at = 0;
    while (at < search->count && search->places[at]->type != field->type)
        at++;
    if (at == search->count) {
        search->places =
            xgrow((void *)search->places, at, &search->capacity, sizeof *search->places);
        search->places[search->count++] = must(tpeg_arena_alloc(search->arena, sizeof next));
    } else if (search->places[at]->cost <= next.cost) {
        return;
    }
    next.name = name_of(search, field->type);
    if (is_located(parent, field)) {
        next.located = search->places[at];
        next.basis = field->type->basis;
    }
    *search->places[at] = next;
}

/* Dijkstra's search. The places before `settled` have their best paths. */
static void settle(place_search *search, size_t settled)
{
    size_t best = settled;
    for (size_t i = settled; i < search->count; i++)
        if (search->places[i]->cost < search->places[best]->cost)
            best = i;
    model_place *place = search->places[best];
    for (; best > settled; best--)
        search->places[best] = search->places[best - 1];
    search->places[settled] = place;
    if (place->type->kind == TPEG_LIST)
        offer(search, place, place->type->item);
    for (size_t i = 0; i < place->type->field_count; i++)
        offer(search, place, &place->type->fields[i]);
}

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), tail = strlen(end);
    return length >= tail && strcasecmp(text + length - tail, end) == 0;
}

/* Text that is meant for people, which a decoder is the likeliest to print. */
static bool is_prose(const tpeg_field *field)
{
    const tpeg_type *leaf = field_leaf(field);
    bool is_text = (leaf->kind == TPEG_STRING && leaf->display != TPEG_SHOW_LOCAL_TIME) ||
                   tpeg_type_is(leaf, "typ", "LocalisedShortString") ||
                   tpeg_type_is(leaf, "typ", "LocalisedLongString");
    return is_text && !field->elective && field_basis(field) != TPEG_INFERRED &&
           !ends_with(field->name, "id") && !ends_with(field->name, "code");
}

static void find_text(application_map *map)
{
    for (size_t i = 0; i < map->count && !map->text_place; i++) {
        const model_place *place = map->places[i];
        if (place->elective || place->located || place->basis == TPEG_INFERRED)
            continue;
        for (size_t k = 0; k < place->type->attribute_count && !map->text_place; k++) {
            if (is_prose(&place->type->fields[k])) {
                map->text_place = place;
                map->text_field = &place->type->fields[k];
            }
        }
    }
}

application_map places_map(tpeg_arena *arena, const tpeg_model *application)
{
    place_search search = {.arena = arena, .application = application};
    const tpeg_type *frame = application->frame;
    for (size_t i = frame->attribute_count; i < frame->field_count; i++)
        offer(&search, NULL, &frame->fields[i]);
    for (size_t settled = 0; settled < search.count; settled++)
        settle(&search, settled);
    application_map map = {.model = application, .count = search.count};
    if (search.count)
        map.places = must(
            tpeg_arena_copy(arena, (void *)search.places, search.count * sizeof *search.places));
    free((void *)search.places);
    find_text(&map);
    return map;
}
