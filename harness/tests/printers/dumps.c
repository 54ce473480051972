/* Styles that show bytes beside what they decode. */
#include <inttypes.h>

#include "put.h"
#include "styles.h"

/* debugger: the bytes of each sound frame, then its fields and the bytes that it did not know. */

static void debugger_item(const item *it, int depth)
{
    printf("%04" PRIx32 " %*s", it->node->offset, 2 * depth, "");
    if (it->kind == ITEM_GROUP) {
        printf("%s %s", item_class(it), it->name);
        if (it->type->kind == TPEG_COMPONENT)
            printf(" (id %u, %" PRIu32 " bytes)", it->type->id, it->node->size);
    } else if (it->kind == ITEM_UNREAD || it->kind == ITEM_BYTES) {
        const char *name = it->field == &tpeg_unknown ? "unknown component"
                           : it->field == &tpeg_extra ? "extra attribute bytes"
                                                      : it->name;
        printf("%s, %zu bytes:\n", name, it->size);
        put_dump(it->bytes, it->size, 2 * depth + 7);
        return;
    } else {
        printf("%s %s := ", it->type->name, it->name);
        put_quoted(stdout, it, '"');
        if (it->kind == ITEM_NUMBER)
            printf(" (0x%" PRIx32 ")", (uint32_t)it->number);
    }
    putchar('\n');
    for (const item *child = it->child; child; child = child->next)
        debugger_item(child, depth + 1);
}

/* Damage in the gap before a frame does not touch the frame. */
static bool is_sound(const tpeg_unit *unit)
{
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        tpeg_code code = unit->diagnostics->items[i].code;
        if (tpeg_describe_code(code)->severity == TPEG_DAMAGE && code != TPEG_D_GARBAGE &&
            code != TPEG_D_HEADER_CRC)
            return false;
    }
    return true;
}

static void debugger_frame(const item *frame, const tpeg_unit *unit)
{
    const tpeg_node *gap = tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_GAP]);
    size_t start = gap ? gap->size : 0;
    printf("######## frame at 0x%08" PRIx64 ", %zu bytes\n", unit->offset + start,
           unit->size - start);
    if (is_sound(unit))
        put_dump(unit->bytes + start, unit->size - start, 0);
    for (const item *it = frame->child; it; it = it->next)
        debugger_item(it, 0);
}

const style style_debugger = {.name = "debugger", .frame = debugger_frame, .shows_unread = true};

/* partial: a decoder that knows three classes of PKI so far, and dumps every other component. */

static bool is_implemented(const item *it)
{
    return tpeg_type_is(it->type, "pki", "ParkingMessage") ||
           tpeg_type_is(it->type, "pki", "MessageManagementContainer") ||
           tpeg_type_is(it->type, "pki", "CurrentCapacity");
}

static void partial_fields(const item *group, const tpeg_unit *unit, int indent);

static void partial_component(const item *it, const tpeg_unit *unit, int indent)
{
    if (is_implemented(it)) {
        printf("%*s%s\n", indent, "", it->type->name);
        partial_fields(it, unit, indent + 3);
        return;
    }
    const uint8_t *bytes = it->kind == ITEM_UNREAD ? it->bytes : unit->content + it->node->offset;
    printf("%*sTODO component, length %" PRIu32 "\n", indent, "", it->node->size);
    put_dump(bytes, it->node->size, indent + 3);
}

static void partial_fields(const item *group, const tpeg_unit *unit, int indent)
{
    for (const item *it = group->child; it; it = it->next) {
        if (it->field->presence == TPEG_CHILD || it->field == &tpeg_unknown) {
            partial_component(it, unit, indent);
        } else if (it->kind == ITEM_GROUP) {
            printf("%*s%s\n", indent, "", it->name);
            partial_fields(it, unit, indent + 3);
        } else if (it->kind != ITEM_UNREAD) {
            printf("%*s%-26s", indent, "", it->name);
            put_value(stdout, it);
            putchar('\n');
        }
    }
}

static void partial_frame(const item *frame, const tpeg_unit *unit)
{
    for (const item *it = frame->child; it; it = it->next) {
        if (it->type->kind != TPEG_COMPONENT_FRAME)
            continue;
        printf("Component frame with AID %u\n", it->type->model->aid);
        partial_fields(it, unit, 3);
    }
}

const style style_partial = {.name = "partial", .frame = partial_frame, .shows_unread = true};
