/* Every list and repeating sub-component, with one item more than each power of two holds. The rest
 * of its class and another message follow, to show a decoder that fills its array and loses its
 * place. */
#include <stdio.h>
#include <string.h>

#include "cases/families/families.h"
#include "cases/series.h"

enum { FEW = 5, SOME = 9, MANY = 33, PAST_SIGN = 65, MOST = 257 };

static bool is_list(const tpeg_field *field)
{
    return field->type->kind == TPEG_LIST;
}

static size_t room_for(const model_place *place, const tpeg_field *field)
{
    size_t room = is_list(field) && field->type->max < MOST ? (size_t)field->type->max : MOST;
    /* Each line of an SNI table takes an SCID. */
    if (is_sni(place->application) && strcmp(field->name, "lines") == 0)
        room = UINT8_MAX;
    if (is_list(field) || !place->type->counts_children)
        return room;
    room = UINT8_MAX;
    for (const tpeg_node *child = tpeg_first(place->full->expectation->focus); child;
         child = child->next)
        room -= tpeg_is_sub_component(child) && child->field != field;
    return room;
}

static const test_case *control_for(const case_draft *draft, const model_place *place,
                                    const tpeg_field *field)
{
    const test_case *own = !is_list(field) ? place_case(draft, place, "form", field, "repeated")
                           : content_is_sure(field, place->basis)
                               ? NULL
                               : place_case(draft, place, "value", field, "alone");
    return own ? own : place->full;
}

static void add_count(case_draft *draft, const model_place *place, const tpeg_field *field,
                      size_t count, bool is_last)
{
    char name[32] = "most";
    if (!is_last || count == MOST)
        snprintf(name, sizeof name, "%03zu", count);
    place_begin(draft, place, is_list(field) ? NULL : "ssf.component.repeats", "count", field,
                name);
    draft_says(draft, "%s with %zu items in %s, and content after them", place->type->name, count,
               field->name);
    tpeg_node *record = place_stage_full(draft, place);
    if (is_list(field)) {
        tpeg_node *list = content_ensure(draft, record, field);
        series_fill(draft, list, field->type->item, count, place->basis);
        draft->expect.focus = list;
    } else {
        draft->expect.focus = series_fill(draft, record, field, count, place->basis);
    }
    bool is_central = place_is_central(place);
    draft->test.control = control_for(draft, place, field);
    draft->test.for_exec = (is_central && (count == SOME || count == MANY || is_last)) ||
                           (count == PAST_SIGN && is_list(field));
    draft->test.quick = count == MANY && !place->parent && strcmp(field->name, "advice") == 0;
    draft->expect.cause = is_list(field) ? "long lists" : "many sub-components";
    const test_case *test = end_with_neighbour(draft, record);
    if (is_central && count == MANY)
        draft_mirror(draft, test, OP_DECODE_MESSAGE);
}

static void add_counts(case_draft *draft, application_map *map, model_place *place)
{
    (void)map;
    for (size_t i = 0; i < place->type->field_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        if (field->name[0] == '_' || !(is_list(field) || field->repeats))
            continue;
        size_t room = room_for(place, field);
        for (size_t count = FEW; count < room; count = 2 * count - 1)
            if (!is_list(field) || (int64_t)count >= field->type->min)
                add_count(draft, place, field, count, false);
        if (room > 2)
            add_count(draft, place, field, room, true);
    }
}

void family_counts(case_draft *draft)
{
    each_record(draft, add_counts);
}
