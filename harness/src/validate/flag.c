/* From a broken rule to its record: the place, the basis, the words and the evidence. */
#include "validate/checks.h"

#include "base/escape.h"
#include "base/memory.h"
#include "cases/span_of.h"
#include "form/describe.h"
#include "form/listing.h"
#include "form/overrun.h"
#include "form/span_list.h"

#include <string.h>

enum {
    PATH_SIZE = 512,
    BYTES_BEFORE = 32,
    BYTES_KEPT = 256,
    LARGEST_LISTED = 4096 /* bytes of a message that is kept whole */
};

static uint64_t stream_offset(const validator *self, const tpeg_node *node, uint32_t offset)
{
    return self->unit ? tpeg_unit_offset(self->unit, node, offset) : offset;
}

uint64_t offset_of(const validator *self, const tpeg_node *node)
{
    return stream_offset(self, node, node->offset);
}

const seen_component *component_around(const validator *self, const tpeg_node *node)
{
    const tpeg_node *scid = tpeg_first(tpeg_enclosing(node, TPEG_COMPONENT_FRAME));
    return scid && self->service ? self->service->components[scid->number] : NULL;
}

static tpeg_basis less_sure(tpeg_basis basis, const tpeg_field *field)
{
    basis = field->basis > basis ? field->basis : basis;
    return field->type->basis > basis ? field->type->basis : basis;
}

/* The least sure layout that the reading of a node rests on: its own and its ancestors', and
 * those of the attributes before them, since a wrong width shifts all that follows. */
static tpeg_basis basis_of(const validator *self, const tpeg_node *node)
{
    const seen_component *component = component_around(self, node);
    if (component && component->has_version && component->application &&
        component->major != component->application->major)
        return TPEG_INFERRED;
    tpeg_basis basis = TPEG_STANDARD;
    for (; node; node = node->parent) {
        basis = less_sure(basis, node->field);
        if (node->field->presence == TPEG_CHILD || !node->parent ||
            tpeg_type_of(node->parent)->attribute_count == 0)
            continue;
        for (const tpeg_node *before = tpeg_first(node->parent);
             before != node && before && !tpeg_is_sub_component(before); before = before->next)
            basis = less_sure(basis, before->field);
    }
    return basis;
}

/* A damaged component has no nodes to show which attributes were read, so any may have been. */
static tpeg_basis basis_up_to(tpeg_basis basis, const tpeg_field *field)
{
    basis = less_sure(basis, field);
    if (!field->owner)
        return basis;
    basis = field->owner->basis > basis ? field->owner->basis : basis;
    for (size_t i = 0; field->presence != TPEG_CHILD && i < field->owner->attribute_count; i++) {
        if (&field->owner->fields[i] == field)
            break;
        basis = less_sure(basis, &field->owner->fields[i]);
    }
    return basis;
}

/* Gives the skimmed parts of a message their nodes, so that a listing can name each byte. */
static void unskim(validator *self, const tpeg_node *message)
{
    for (tpeg_node *part = tpeg_first(message); part; part = part->next) {
        if (!part->raw || part->field->presence != TPEG_CHILD)
            continue;
        tpeg_reader reader = tpeg_reader_of(part->bytes, part->size);
        tpeg_node *whole = NULL;
        if (tpeg_decode(&self->unskimmed, part->field, &reader, &whole, NULL) != TPEG_OK)
            out_of_memory();
        whole->parent = part->parent;
        whole->next = part->next;
        whole->offset = part->offset;
        *part = *whole;
        for (tpeg_node *child = tpeg_first(part); child; child = child->next)
            child->parent = part;
    }
}

/* A string begins with its length, and a flag has only a bit of the selector. From 1. */
static uint64_t value_in(const tpeg_node *message, const tpeg_node *leaf)
{
    tpeg_writer bytes = {0};
    tpeg_spans spans = {0};
    if (tpeg_encode(message, &bytes, &spans, NULL) == TPEG_NO_MEMORY)
        out_of_memory();
    size_t at = span_of(&spans, leaf, TPEG_SPAN_VALUE).offset;
    tpeg_writer_free(&bytes);
    tpeg_spans_free(&spans);
    return at + 1;
}

/* Keeps the message that holds the node, or else the bytes around it. */
static void keep_evidence(validator *self, finding *found, const tpeg_node *node, uint64_t offset)
{
    finding_evidence *evidence = &found->evidence;
    const tpeg_node *message = node;
    while (message->parent && tpeg_type_of(message->parent)->kind != TPEG_COMPONENT_FRAME)
        message = message->parent;
    const tpeg_unit *unit = self->unit;
    bool is_inflated = unit && self->content != unit->bytes;
    if ((!unit || tpeg_is_sub_component(message)) && !is_inflated && message->size > 0 &&
        message->size <= LARGEST_LISTED) {
        evidence->offset = offset_of(self, message);
        evidence->spans = must(json_array());
        buffer_add(&evidence->bytes, self->content + message->offset, message->size);
        unskim(self, message);
        listing_spans(&self->form, message, evidence->offset, evidence->spans);
        if (!node->raw && !tpeg_holds_nodes(tpeg_type_of(node)) && offset == offset_of(self, node))
            evidence->fault_byte = evidence->offset + value_in(message, node);
    } else if (unit) {
        size_t at = (size_t)(offset - unit->offset);
        size_t start = at > BYTES_BEFORE ? at - BYTES_BEFORE : 0;
        size_t size = unit->size - start;
        evidence->offset = unit->offset + start;
        buffer_add(&evidence->bytes, unit->bytes + start, size < BYTES_KEPT ? size : BYTES_KEPT);
    }
}

void announce(validator *self, uint64_t offset, const char *format, ...)
{
    if (!self->options.live)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *text = xvprintf(format, arguments);
    va_end(arguments);
    buffer line = {0};
    escape_terminal(&line, text, strlen(text));
    (void)fprintf(self->options.live, "at 0x%llx: %s\n", (unsigned long long)offset, line.data);
    buffer_free(&line);
    free(text);
}

/* Takes over `text`. `node` may be NULL. */
static void describe(validator *self, rule_number rule, finding *found, const tpeg_node *node,
                     uint64_t offset, char *text)
{
    char path[PATH_SIZE] = "";
    if (node)
        describe_path(node, path, sizeof path);
    finding_describe(found, offset, path, text);
    if (rule_is_refusal(rule) && !self->refusal)
        self->refusal = found;
    if (found->occurrence_count > 1 || found->weight == WEIGHT_NOTE)
        return;
    bool fails = finding_result(found, self->options.strict) == REPORT_FAIL;
    announce(self, offset, "%s %s: %s", fails ? "FAIL" : "warn", rule_id(rule), text);
    if (node)
        keep_evidence(self, found, node, offset);
}

void flag(validator *self, rule_number rule, finding_weight weight, const tpeg_node *node,
          const char *format, ...)
{
    finding *found = findings_count(&self->findings, rule, weight, basis_of(self, node));
    if (!found)
        return;
    va_list arguments;
    va_start(arguments, format);
    describe(self, rule, found, node, offset_of(self, node), xvprintf(format, arguments));
    va_end(arguments);
}

void flag_at(validator *self, rule_number rule, finding_weight weight, uint64_t offset,
             const char *format, ...)
{
    finding *found = findings_count(&self->findings, rule, weight, TPEG_STANDARD);
    if (!found)
        return;
    va_list arguments;
    va_start(arguments, format);
    describe(self, rule, found, NULL, offset, xvprintf(format, arguments));
    va_end(arguments);
}

static char *diagnostic_text(const tpeg_diagnostic *diagnostic)
{
    const tpeg_node *node = diagnostic->node;
    const tpeg_type *type = tpeg_type_of(node);
    long long bias = type->bias;
    buffer text = {0};
    length_overrun overrun;
    if (overrun_read(diagnostic, &overrun)) {
        overrun_describe(diagnostic, &overrun, &text);
        return buffer_take(&text);
    }
    buffer_puts(&text, tpeg_describe_code(diagnostic->code)->text);
    if (diagnostic->code == TPEG_D_RANGE && tpeg_holds_number(type))
        buffer_printf(&text, ": %lld, not %lld to %lld", node->number + bias, type->min + bias,
                      type->max + bias);
    else if (diagnostic->code == TPEG_D_UNASSIGNED_CODE && tpeg_table_of(node))
        buffer_printf(&text, ": %lld in %s", (long long)node->number, tpeg_table_of(node)->name);
    else if (node->field == &tpeg_unknown && node->size > 0)
        buffer_printf(&text, ": id %u", node->bytes[0]);
    else if (diagnostic->field && diagnostic->field != node->field)
        buffer_printf(&text, ": %s", diagnostic->field->name);
    return buffer_take(&text);
}

static void mark_length(validator *self, finding *found, const tpeg_diagnostic *diagnostic)
{
    finding_evidence *evidence = &found->evidence;
    length_overrun overrun;
    if (found->occurrence_count > 1 || !evidence->spans || !overrun_read(diagnostic, &overrun))
        return;
    uint64_t at = offset_of(self, diagnostic->node) + overrun.offset;
    evidence->spans =
        span_list_set_apart(evidence->spans, at, overrun.size, "a length that is too large");
    evidence->fault_byte = at + 1;
}

void flag_diagnostic(validator *self, rule_number rule, finding_weight weight,
                     const tpeg_diagnostic *diagnostic)
{
    const tpeg_node *node = diagnostic->node;
    tpeg_basis basis = TPEG_STANDARD;
    if (weight != WEIGHT_NOTE)
        basis = basis_of(self, node);
    if (weight != WEIGHT_NOTE && diagnostic->field && diagnostic->field != node->field)
        basis = basis_up_to(basis, diagnostic->field);
    finding *found = findings_count(&self->findings, rule, weight, basis);
    if (!found)
        return;
    describe(self, rule, found, node, stream_offset(self, node, diagnostic->offset),
             diagnostic_text(diagnostic));
    mark_length(self, found, diagnostic);
}
