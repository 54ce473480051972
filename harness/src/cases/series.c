#include "cases/series.h"

#include <string.h>

#include "cases/marker.h"

/* A wide number, such as a coordinate, moves far enough to show after rounding. */
enum { WIDE_STRIDE = 1009, DEEPEST = 6 };

static bool holds_value(const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
        if (!tpeg_holds_nodes(tpeg_type_of(node)))
            return true;
    return false;
}

/* An empty item reads as no item, so it gets the first thing that it can hold. */
static void give_value(case_draft *draft, tpeg_node *node, tpeg_basis basis)
{
    for (int depth = 0; depth < DEEPEST && !holds_value(node); depth++) {
        const tpeg_type *type = tpeg_type_of(node);
        size_t at = 0;
        while (at < type->field_count &&
               (type->fields[at].name[0] == '_' || !content_is_sure(&type->fields[at], basis)))
            at++;
        if (at == type->field_count)
            return;
        node = content_add(draft, node, &type->fields[at]);
    }
}

static void step_number(tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    bool is_sid = type->display == TPEG_SHOW_SID;
    /* 0 often has a meaning of its own, as an SCID does. */
    int64_t low = is_sid ? FIRST_PUBLIC_SID : type->min == 0 && type->max > 0 ? 1 : type->min;
    int64_t high = is_sid ? LAST_PUBLIC_SID : type->max;
    int64_t stride = type->kind == TPEG_INTEGER && type->size > 2 ? WIDE_STRIDE : 1;
    node->number = low + (node->number - low + stride) % (high - low + 1);
}

static void step_code(case_draft *draft, tpeg_node *node)
{
    const tpeg_table *table = tpeg_table_of(node);
    for (int step = 1; table && step < INT8_MAX; step++) {
        int64_t code = (node->number + step) % INT8_MAX;
        if (code > 0 && table->words[code]) {
            content_set_code(draft, node, code);
            return;
        }
    }
}

/* Makes a copy of an item differ from that item. */
static void vary(case_draft *draft, tpeg_node *item)
{
    tpeg_node *code = NULL;
    size_t numbers = 0;
    bool has_marker = false;
    for (tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
        const tpeg_type *type = tpeg_type_of(node);
        const uint8_t *old = type->kind == TPEG_STRING ? marker_in(node) : NULL;
        if (old) {
            char marker[MARKER_SIZE + 1];
            marker_make(draft->serial++, marker);
            memcpy((uint8_t *)old, marker, MARKER_SIZE);
            has_marker = true;
        } else if (type->table) {
            code = code ? code : node;
        } else if (type->kind == TPEG_INTEGER || type->kind == TPEG_MULTIBYTE) {
            /* A line of GST1 needs its own content id as well as its own SCID. */
            if (numbers++ == 0 || (numbers == 2 && type->max == UINT8_MAX))
                step_number(node);
        }
    }
    if (code && !has_marker && numbers == 0)
        step_code(draft, code);
}

tpeg_node *series_fill(case_draft *draft, tpeg_node *holder, const tpeg_field *field, size_t count,
                       tpeg_basis basis)
{
    while (tpeg_child(holder, field))
        tpeg_detach(tpeg_child(holder, field));
    tpeg_node *last = content_add(draft, holder, field);
    give_value(draft, last, field_basis(field) > basis ? field_basis(field) : basis);
    for (size_t i = 1; i < count; i++) {
        tpeg_node *item = must(tpeg_copy(draft->arena, last));
        tpeg_insert(holder, last, item);
        vary(draft, item);
        last = item;
    }
    return last;
}
