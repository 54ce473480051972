/* Forward compatibility within a message: unknown components, attributes and selector bits. */
#include <string.h>

#include "cases/families/families.h"
#include "cases/families/unknown.h"

enum { SHORT_BODY = 5, LONG_BODY = 300, LAST_BIT = 0x01, LONGEST_SELECTOR = 12 };

typedef enum { FIRST, BETWEEN, LAST } position;

static const char *skip_rule(const model_place *place)
{
    if (unknown_header_in(place->type) == TPEG_PREFIX_MULTIBYTE)
        return "ssf.skip.component";
    return strcmp(place->application->name, "pti") == 0 ? "pti.skip.component"
                                                        : "ssf.skip.component";
}

static tpeg_node *begin(case_draft *draft, const model_place *place, const char *requirement_id,
                        const char *name)
{
    place_begin(draft, place, requirement_id, "skip", NULL, name);
    draft->expect.like_control = true;
    draft->test.quick = !place->parent && !is_sni(place->application);
    draft->test.for_exec = place_is_central(place) || strcmp(name, "more-attributes") == 0;
    return place_stage_full(draft, place);
}

static void end(case_draft *draft, const tpeg_node *record)
{
    draft_mirror(draft, end_with_neighbour(draft, record), OP_DECODE_MESSAGE);
}

static size_t count_known(const tpeg_node *record)
{
    size_t count = 0;
    for (const tpeg_node *child = tpeg_first(record); child; child = child->next)
        count += tpeg_is_sub_component(child);
    return count;
}

static tpeg_node *after_known(const tpeg_node *record, size_t count)
{
    tpeg_node *after = NULL;
    for (tpeg_node *child = record->child; child && count > 0; child = child->next) {
        count -= tpeg_is_sub_component(child);
        after = child;
    }
    return after;
}

static unknown_content filled(case_draft *draft, bool is_high, size_t size)
{
    return (unknown_content){
        unknown_id(draft, is_high), tpeg_reader_of(framing_noise(draft, size), size), {0}};
}

static void add_unknown(case_draft *draft, const model_place *place, position where)
{
    static const char *const names[] = {"first", "between", "last"};
    static const char *const words[] = {"before", "between", "after"};
    size_t known = count_known(place->full->expectation->focus);
    if ((where == FIRST && known == 0) || (where == BETWEEN && known < 2))
        return;
    tpeg_node *record = begin(draft, place, skip_rule(place),
                              arena_format(&draft->all->arena, "unknown-%s", names[where]));
    size_t before = where == FIRST ? 0 : where == LAST ? known : known / 2;
    unknown_insert(draft, record, after_known(record, before),
                   filled(draft, where != FIRST, SHORT_BODY));
    if (known)
        draft_says(draft, "%s with an unknown component %s its sub-components", place->type->name,
                   words[where]);
    else
        draft_says(draft, "%s with an unknown sub-component", place->type->name);
    /* Nothing says whether a later version may put something before the management container. */
    if (where == FIRST && message_management(record))
        draft->test.basis = TPEG_INFERRED;
    draft->test.quick |= (where == FIRST || known == 0) && place->cost <= 3;
    end(draft, record);
}

static void add_sized(case_draft *draft, const model_place *place, const char *name, size_t size)
{
    tpeg_node *record = begin(draft, place, skip_rule(place), name);
    if (unknown_header_in(place->type) == TPEG_PREFIX_U8 && size > 2 * INT8_MAX / 3)
        size = 2 * INT8_MAX / 3 * 2;
    unknown_insert(draft, record, after_known(record, message_management(record) ? 1 : 0),
                   filled(draft, true, size));
    draft_says(draft, "%s with an unknown component that holds %zu bytes", place->type->name, size);
    end(draft, record);
}

static const tpeg_field *decoy_role(const model_place *place)
{
    const tpeg_type *type = place->type;
    for (size_t i = type->field_count; i > type->attribute_count; i--)
        if (content_is_sure(&type->fields[i - 1], place->basis) && !type->fields[i - 1].required)
            return &type->fields[i - 1];
    return NULL;
}

/* A whole sub-component of a kind that `record` can have, with its own markers. */
static tpeg_reader make_decoy(case_draft *draft, const model_place *place, tpeg_node *record)
{
    const tpeg_field *role = decoy_role(place);
    tpeg_node *twin = tpeg_child(record, role),
              *host = must(tpeg_node_new(draft->arena, record->field));
    host->parent = record->parent;
    /* The second of a role has other values than the first. */
    tpeg_node *decoy = content_add(draft, host, role);
    decoy = role->repeats ? content_add(draft, host, role) : decoy;
    content_attributes(draft, decoy, place->basis, false);
    content_children(draft, decoy, place->basis, false);
    /* Where a second one could not be told from the first, the decoy is the only one. */
    if (twin && !role->repeats && !content_text(twin))
        tpeg_detach(twin);
    draft_expect_decoy(draft, decoy);
    return unknown_hide(draft, decoy);
}

static void add_decoys(case_draft *draft, const model_place *place)
{
    tpeg_node *record = begin(draft, place, "ssf.skip.content", "decoy-in-component");
    unknown_content content = {unknown_id(draft, true), {0}, make_decoy(draft, place, record)};
    unknown_insert(draft, record, after_known(record, count_known(record)), content);
    draft_says(draft, "%s with an unknown component that holds a %s", place->type->name,
               decoy_role(place)->type->name);
    draft->test.quick |= place->cost <= 2;
    end(draft, record);
    if (!has_standard_header(place->type))
        return;

    record = begin(draft, place, "ssf.skip.content", "decoy-in-attributes");
    tpeg_reader decoy = make_decoy(draft, place, record);
    must(tpeg_add_bytes(draft->arena, record, &tpeg_extra, decoy.at, tpeg_left(&decoy)));
    draft_says(draft, "%s with unknown attribute bytes that read as a %s", place->type->name,
               decoy_role(place)->type->name);
    draft->expect.cause = "ssf.skip.attributes";
    end(draft, record);
}

static bool runs_to_the_end(const tpeg_type *type)
{
    const tpeg_type *last =
        type->attribute_count ? type->fields[type->attribute_count - 1].type : NULL;
    return last && last->prefix == TPEG_PREFIX_NONE &&
           (last->kind == TPEG_LIST || last->kind == TPEG_BYTES);
}

static void add_attributes(case_draft *draft, const model_place *place, const char *name,
                           size_t size)
{
    tpeg_node *record = begin(draft, place, "ssf.skip.attributes", name);
    must(tpeg_add_bytes(draft->arena, record, &tpeg_extra, framing_noise(draft, size), size));
    draft_says(draft, "%s with %zu bytes after its last known attribute", place->type->name, size);
    /* SNI and PTI have a length that allows this, and no rule that does. */
    if (place->type->prefix != TPEG_PREFIX_MULTIBYTE)
        draft->test.basis = TPEG_INFERRED;
    else
        draft->test.quick |=
            place->basis != TPEG_INFERRED && place->cost <= 3 && size == SHORT_BODY;
    end(draft, record);
}

/* The bit is the last of a byte, and its attribute is zeros, which a decoder of a later version
 * can read as whatever type it knows there. */
static void add_selector_bit(case_draft *draft, const model_place *place, const char *name,
                             size_t more_bytes)
{
    static const uint8_t zeros[8];
    uint8_t selector[LONGEST_SELECTOR] = {0};
    size_t last = 0;
    uint64_t known = place->type->selector_mask;
    for (; known >> 7; known >>= 7)
        last++;
    if (more_bytes == 0 && (known & LAST_BIT))
        return;
    selector[last + more_bytes] = LAST_BIT;
    tpeg_node *record = begin(draft, place, "ssf.skip.selector", name);
    must(tpeg_add_bytes(draft->arena, record, &tpeg_spare, selector, last + more_bytes + 1));
    must(tpeg_add_bytes(draft->arena, record, &tpeg_extra, zeros, sizeof zeros));
    draft_says(draft, "%s with the unknown selector bit %zu set, and bytes for its attribute",
               place->type->name, 7 * (last + more_bytes) + 6);
    draft->test.quick |= place->cost <= 2 && more_bytes > 0;
    end(draft, record);
}

static void add_skips(case_draft *draft, application_map *map, model_place *place)
{
    const tpeg_type *type = place->type;
    bool is_standard = has_standard_header(type);
    (void)map;
    if (unknown_header_in(type) != TPEG_PREFIX_NONE) {
        for (position where = FIRST; where <= LAST; where++)
            add_unknown(draft, place, where);
        if (count_known(place->full->expectation->focus) > 0) {
            add_sized(draft, place, "unknown-empty", 0);
            add_sized(draft, place, "unknown-long", LONG_BODY);
        }
        if (decoy_role(place))
            add_decoys(draft, place);
    }
    if (is_standard ||
        (type->kind == TPEG_COMPONENT && !type->has_children && !runs_to_the_end(type)))
        add_attributes(draft, place, "more-attributes", SHORT_BODY);
    if (is_standard && place->cost <= 2)
        add_attributes(draft, place, "many-more-attributes", LONG_BODY);
    if (is_standard && type->selector == TPEG_BIT_ARRAY) {
        add_selector_bit(draft, place, "selector-bit", 0);
        add_selector_bit(draft, place, "selector-bit-in-later-byte", 2);
    }
}

void family_skip(case_draft *draft)
{
    each_record(draft, add_skips);
}
