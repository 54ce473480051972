#include "form/describe.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/escape.h"
#include "base/memory.h"
#include "form/leaf.h"

enum { BYTES_SHOWN = 32 };

static void describe_bytes(const tpeg_node *node, buffer *out)
{
    buffer_printf(out, "%" PRIu32 " byte%s%s", node->size, node->size == 1 ? "" : "s",
                  node->size ? ":" : "");
    for (size_t i = 0; i < node->size && i < BYTES_SHOWN; i++)
        buffer_printf(out, " %02x", node->bytes[i]);
    if (node->size > BYTES_SHOWN)
        buffer_puts(out, " ...");
}

static void describe_number(const tpeg_node *node, buffer *out)
{
    const tpeg_type *type = tpeg_type_of(node);
    int64_t number = node->number + type->bias;
    const char *unit = type->unit ? type->unit : "";
    bool spaced = (unit[0] | 0x20) >= 'a' && (unit[0] | 0x20) <= 'z';
    uint32_t kilohertz = tpeg_frequency_of(node);
    if (kilohertz > 0) {
        bool is_am = kilohertz < 2000;
        buffer_printf(out, "%" PRId64 " (%.9g %s)", number, kilohertz / (is_am ? 1 : 1000.0),
                      is_am ? "kHz" : "MHz");
        return;
    }
    if (type->scale > 0) {
        int decimals = type->scale < 1 ? (int)ceil(-log10(type->scale) - 1e-9) : 0;
        buffer_printf(out, "%.*f%s%s (%" PRId64 ")", decimals, (double)number * type->scale,
                      spaced ? " " : "", unit, number);
        return;
    }
    buffer_printf(out, "%" PRId64 "%s%s", number, spaced ? " " : "", unit);
    if (type->display == TPEG_SHOW_MAGNITUDE)
        buffer_printf(out, " (%" PRIu32 ")", tpeg_numag_value((uint8_t)node->number));
    else if (tpeg_word(node))
        buffer_printf(out, " (%s)", tpeg_word(node));
}

void describe_schedule(const tpeg_node *node, uint32_t now, buffer *out)
{
    uint32_t start = 0;
    if (tpeg_type_is(tpeg_type_of(node), "sni", "OperatingTime")) {
        start = (uint32_t)tpeg_get_number(node, "startTime", 0);
        uint32_t stop = (uint32_t)tpeg_get_number(node, "stopTime", 0);
        buffer_printf(out, ": %s", tpeg_operating_text(tpeg_operating_state(start, stop, now)));
    } else if (tpeg_type_is(tpeg_type_of(node), "sni", "TimeSlot")) {
        if (!tpeg_next_slot(tpeg_time_slot_of(node), now, &start)) {
            buffer_puts(out, ": never again");
            return;
        }
        char text[TPEG_TIME_TEXT];
        tpeg_time_format(start, text);
        buffer_printf(out, ": %s %s", start <= now ? "running since" : "next at", text);
    }
}

void describe_value(form *state, const tpeg_node *node, buffer *out)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->raw || type->kind == TPEG_BYTES) {
        describe_bytes(node, out);
        return;
    }
    json_t *value = leaf_write(state, node, NULL);
    if (json_is_integer(value)) {
        describe_number(node, out);
    } else if (json_is_string(value)) {
        const char *quote = type->kind == TPEG_STRING ? "\"" : "";
        buffer_puts(out, quote);
        escape_terminal(out, json_string_value(value), json_string_length(value));
        buffer_puts(out, quote);
    } else {
        char *text = must(json_dumps(value, FORM_DUMP));
        escape_json_text(out, text, strlen(text));
        free(text);
    }
    json_decref(value);
}

/* NULL for a field of a standard. */
static const char *name_of_wire_detail(const tpeg_field *field)
{
    static const struct {
        const tpeg_field *field;
        const char *name;
    } details[] = {{&tpeg_unknown, "unknown component"},
                   {&tpeg_damaged, "damaged component"},
                   {&tpeg_extra, "bytes after the last known attribute"},
                   {&tpeg_spare, "selector as sent"},
                   {&tpeg_miscount, "count as sent"},
                   {&tpeg_frame_fields[TPEG_F_GAP], "bytes outside any valid frame"},
                   {&tpeg_frame_fields[TPEG_F_DAMAGED], "damaged part of the frame"},
                   {&tpeg_frame_fields[TPEG_F_COMPRESSED], "compressed multiplex"},
                   {&tpeg_frame_fields[TPEG_F_MISSING], "bytes missing from the frame"}};
    for (size_t i = 0; i < sizeof details / sizeof *details; i++)
        if (details[i].field == field)
            return details[i].name;
    return NULL;
}

void describe_path(const tpeg_node *node, char *text, size_t size)
{
    tpeg_path(node->parent && name_of_wire_detail(node->field) ? node->parent : node, text, size);
}

const char *describe_name(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (node->field->name[0] == '_' && name_of_wire_detail(node->field))
        return name_of_wire_detail(node->field);
    if (type->kind == TPEG_COMPONENT_FRAME)
        return node->raw ? "damaged component frame" : "component frame";
    bool is_item = node->parent && tpeg_type_of(node->parent)->kind == TPEG_LIST;
    bool is_message = node->field->repeats && node->field->owner->kind == TPEG_COMPONENT_FRAME;
    if (is_message || node->field == type->value || (is_item && tpeg_holds_nodes(type)))
        return type->kind == TPEG_FRAME ? "transport frame" : type->name;
    return node->field->name;
}
