/* Valid arrangements of known content: orders, repeats, and longer forms of lengths and selectors.
 */
#include <string.h>

#include "cases/families/families.h"

enum { REPEATS = 3, LONG_COMPONENT = 200, LONGEST_SELECTOR = 12 };

static bool is_movable(const tpeg_node *node)
{
    return node->field->presence == TPEG_CHILD && !node->field->ordered;
}

static size_t count_movable(const tpeg_node *record)
{
    size_t count = 0;
    for (const tpeg_node *child = tpeg_first(record); child; child = child->next)
        count += is_movable(child);
    return count;
}

static void reverse_movable(tpeg_node *record)
{
    tpeg_node *fixed = NULL;
    for (tpeg_node *child = record->child, *next = NULL; child; child = next) {
        next = child->next;
        if (!is_movable(child)) {
            fixed = child;
            continue;
        }
        tpeg_detach(child);
        tpeg_insert(record, fixed, child);
    }
}

static tpeg_node *begin(case_draft *draft, const model_place *place, const char *requirement_id,
                        const tpeg_field *field, const char *name)
{
    place_begin(draft, place, requirement_id, "form", field, name);
    draft->expect.like_control = true;
    draft->test.for_exec = place_is_central(place);
    return place_stage_full(draft, place);
}

static void end(case_draft *draft)
{
    draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);
}

static void add_order(case_draft *draft, const model_place *place)
{
    if (count_movable(place->full->expectation->focus) < 2)
        return;
    tpeg_node *record = begin(draft, place, "ssf.component.order", NULL, "reversed");
    reverse_movable(record);
    draft_says(draft, "%s with its unordered sub-components in the opposite order",
               place->type->name);
    draft->test.quick = place->cost <= 2;
    end(draft);
}

static void add_repeats(case_draft *draft, const model_place *place, const tpeg_field *role)
{
    tpeg_node *record = begin(draft, place, "ssf.component.repeats", role, "repeated");
    tpeg_node *last = NULL;
    for (int i = 0; i < REPEATS; i++) {
        last = content_add(draft, record, role);
        content_attributes(draft, last, place->basis, false);
    }
    if (is_movable(last)) {
        tpeg_detach(last);
        tpeg_append(record, last);
    }
    draft_says(draft, "%s with several of %s", place->type->name, role->type->name);
    draft->expect.focus = last;
    draft->expect.like_control = false;
    mirror_message(draft, framing_end(draft));
}

static void add_padded_lengths(case_draft *draft, const model_place *place)
{
    tpeg_node *record = begin(draft, place, "typ.multibyte.padded", NULL, "padded-lengths");
    record->width = record->attr_width = 3;
    draft_says(draft, "%s with lengthComp and lengthAttr in three bytes each", place->type->name);
    draft->test.quick = !place->parent;
    end(draft);
}

/* 18234-7 A.4.1.3: bytes with no bit set may be left out, so they may also be sent. */
static void add_long_selector(case_draft *draft, const model_place *place)
{
    static const uint8_t zeros[LONGEST_SELECTOR];
    size_t size = 2;
    for (uint64_t mask = place->type->selector_mask; mask >> 7; mask >>= 7)
        size++;
    tpeg_node *record = begin(draft, place, "typ.bit-array", NULL, "long-selector");
    must(tpeg_add_bytes(draft->arena, record, &tpeg_spare, zeros, size));
    draft_says(draft, "%s with one more selector byte than it needs, with no bit set",
               place->type->name);
    draft->test.quick = place->cost <= 2;
    end(draft);
}

static void add_forms(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_type *type = place->type;
    (void)map;
    add_order(draft, place);
    for (size_t i = type->attribute_count; i < type->field_count; i++)
        if (type->fields[i].repeats)
            add_repeats(draft, place, &type->fields[i]);
    if (has_standard_header(type) && place->cost <= 2)
        add_padded_lengths(draft, place);
    if (type->selector == TPEG_BIT_ARRAY)
        add_long_selector(draft, place);
}

static void add_long_message(case_draft *draft, application_map *map)
{
    const tpeg_node *plain = map->plain->expectation->focus;
    if (!content_text(plain) || tpeg_type_of(plain)->prefix != TPEG_PREFIX_MULTIBYTE)
        return;
    draft_begin(draft, map, "ssf.component.long", "%s/form/long-message", map->model->name);
    draft_says(draft, "A message whose lengths take two bytes, then an ordinary one");
    tpeg_node *message = framing_payload(draft, ITEM_MUST);
    content_resize(draft, content_text(message), LONG_COMPONENT);
    content_message(draft, message->parent);
    draft->expect.focus = message;
    draft->expect.like_control = draft->test.quick = true;
    end(draft);
}

static void add_sni_order(case_draft *draft)
{
    draft_begin(draft, &draft->maps[0], "ssf.component.order", "sni/form/reversed");
    draft_says(draft, "The SNI with the service's name first and GST1 last");
    tpeg_node *sni = framing_payload(draft, ITEM_MUST)->parent;
    reverse_movable(sni);
    draft_expect(draft, sni, ITEM_MUST);
    draft->expect.like_control = draft->test.quick = true;
    draft_end(draft);
}

/* 18234-5 5.4.1 names only the MID and the version, so the selector may be there or not. */
static void add_pti_cancellations(case_draft *draft, application_map *pti)
{
    for (int length = 0; length < 2; length++) {
        draft_begin(draft, pti, "pti.cancellation", "pti/form/cancellation/length-%d", length);
        draft_says(draft, "A cancellation of length %d, then an ordinary message", length);
        tpeg_node *message = framing_payload(draft, ITEM_MUST);
        content_cancel(draft, message);
        if (length == 0) {
            must(tpeg_add_bytes(draft->arena, message, &tpeg_spare, "", 0));
            draft->test.basis = TPEG_INFERRED;
        }
        content_message(draft, message->parent);
        draft->expect.focus = message;
        draft->test.quick = true;
        end(draft);
    }
}

static void add_pti_reserved(case_draft *draft, application_map *pti)
{
    draft_begin(draft, pti, "ssf.reserved", "pti/form/reserved-field");
    draft_says(draft, "A message with the four bytes that its selector reserves");
    tpeg_node *message = framing_payload(draft, ITEM_MUST);
    content_put(draft, message, "_reserved");
    draft->expect.focus = message;
    draft->expect.like_control = draft->test.quick = true;
    end(draft);
}

void family_structure(case_draft *draft)
{
    each_record(draft, add_forms);
    each_application(draft, add_long_message);
    add_sni_order(draft);
    application_map *pti = draft_map(draft, "pti");
    if (pti) {
        add_pti_cancellations(draft, pti);
        add_pti_reserved(draft, pti);
    }
}
