/* A case as JSON: what is asked, what is permitted, and what its bytes mean. */
#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "cases/feed.h"
#include "cases/marker.h"
#include "form/listing.h"
#include "form/span_list.h"

static json_t *write_item(form *state, const tpeg_node *node)
{
    return node->field->presence == TPEG_CHILD ? form_write_message(state, node)
                                               : form_write(state, node);
}

static json_t *value_of(form *state, const test_case *test)
{
    const expectation *expect = test->expectation;
    if (expect->value)
        return must(json_deep_copy(expect->value));
    if (expect->primitive)
        return form_write(state, expect->focus);
    tpeg_arena arena = {0};
    json_t *value = test->op == OP_ENCODE_STREAM
                        ? must(json_array())
                        : write_item(state, encoder_input(&arena, expect, expect->items[0].node));
    for (const tpeg_node *frame = expect->frames; frame && test->op == OP_ENCODE_STREAM;
         frame = frame->next)
        json_array_append_new(value, form_write(state, encoder_input(&arena, expect, frame)));
    tpeg_arena_free(&arena);
    return value;
}

static form form_for(const suite *all, const test_case *test)
{
    return (form){.registry = suite_registry(all),
                  .plain = true,
                  .character_table = test->expectation->character_table};
}

json_t *case_request(const suite *all, const test_case *test)
{
    const expectation *expect = test->expectation;
    json_t *request = must(json_pack("{ss}", "op", operation_name(test->op)));
    bool is_bare = test->op != OP_DECODE_STREAM && test->op != OP_ENCODE_STREAM;
    if (expect->request)
        json_object_update_new(request, json_deep_copy(expect->request));
    if (test->op == OP_RECEIVE)
        return request;
    if (expect->primitive)
        json_object_set_new(request, "type", json_string(expect->primitive));
    else if (is_bare)
        json_object_set_new(request, "application", json_string(test->application->name));
    if (is_bare && expect->character_table != TPEG_LATIN_1)
        json_object_set_new(request, "characterTable", json_integer(expect->character_table));
    form state = form_for(all, test);
    if (is_encoding(test->op))
        json_object_set_new(request, "value", value_of(&state, test));
    else
        json_object_set_new(request, "hex", hex_json(test->bytes, test->size));
    form_free(&state);
    return request;
}

static json_t *describe_item(form *state, const expected_item *item)
{
    static const char *const outcomes[] = {"must", "may", "may", "never"};
    char marker[MARKER_TEXT];
    bool has_marker = marker_of_item(item->node, marker);
    json_t *value = item->node->field == &tpeg_frame_fields[TPEG_F_SERVICES]
                        ? json_pack("{so}", "services", form_write(state, item->node))
                        : write_item(state, item->node);
    return must(json_pack("{ssss?so}", "outcome", outcomes[item->outcome], "marker",
                          has_marker ? marker : NULL, "value", value));
}

static const char *outcome_text(const test_case *test)
{
    if (test->requirement->level == LEVEL_ROBUSTNESS)
        return "Anything but a crash, a hang or a memory error.";
    if (is_encoding(test->op))
        return "Any valid bytes that decode to the value.";
    if (test->expectation->is_choice)
        return "Exactly one of the messages that may be live is.";
    if (test->op == OP_RECEIVE)
        return "The receiver holds the messages that must be live, and none that must not be.";
    if (test->op != OP_DECODE_STREAM)
        return "Only the expected value.";
    if (test->expectation->cut)
        return "The intact content is delivered, and no value for the attribute that is cut off.";
    if (case_has_decoy(test))
        return "The intact content is delivered. Content that is damaged, hidden or encrypted must "
               "not be decoded.";
    return test->expectation->refusable
               ? "The intact content is delivered, or the whole input is refused."
               : "The content is delivered as it was sent.";
}

json_t *case_outcomes(const suite *all, const test_case *test)
{
    const expectation *expect = test->expectation;
    json_t *outcomes =
        must(json_pack("{sssb}", "text", outcome_text(test), "refusal", expect->refusable));
    char path[256] = "";
    if (expect->focus && test->op == OP_DECODE_STREAM)
        tpeg_path(expect->focus, path, sizeof path);
    if (expect->focus_path || *path)
        json_object_set_new(outcomes, "focus", json_string(*path ? path : expect->focus_path));
    if (test->requirement->level == LEVEL_ROBUSTNESS)
        return outcomes;
    form state = form_for(all, test);
    if (test->op == OP_DECODE_STREAM || test->op == OP_RECEIVE) {
        json_t *items = must(json_array());
        for (size_t i = 0; i < expect->item_count; i++)
            if (expect->items[i].outcome != ITEM_ANY)
                json_array_append_new(items, describe_item(&state, &expect->items[i]));
        json_object_set_new(outcomes, "items", items);
    } else {
        json_object_set_new(outcomes, "value", value_of(&state, test));
    }
    form_free(&state);
    return outcomes;
}

typedef struct {
    form state;
    json_t *spans;
} annotation;

static tpeg_status annotate_unit(void *context, const tpeg_unit *unit)
{
    annotation *notes = context;
    listing_spans(&notes->state, unit->frame, unit->offset, notes->spans);
    return TPEG_OK;
}

/* The spans of a stream that lie in the part that is sent, with offsets into that. */
static void annotate_stream(annotation *notes, case_content content, const case_damage *damage)
{
    units_each(notes->state.registry, content.stream.at, tpeg_left(&content.stream), annotate_unit,
               notes);
    if (damage->what)
        notes->spans =
            span_list_set_apart(notes->spans, damage->offset, damage->size, damage->what);
    uint64_t start = content.sent.at ? (uint64_t)(content.sent.at - content.stream.at) : 0;
    notes->spans = span_list_cut(notes->spans, start, tpeg_left(&content.sent));
}

static void annotate_vector(json_t *spans, const json_t *pieces)
{
    json_int_t offset = 0;
    for (size_t i = 0; i < json_array_size(pieces); i++) {
        const json_t *piece = json_array_get(pieces, i);
        json_int_t size = 0;
        for (const char *digit = json_string_value(json_array_get(piece, 0)); *digit; digit++)
            size += *digit != ' ';
        json_array_append_new(spans, json_pack("{sIsIssss}", "offset", offset, "size", size / 2,
                                               "path", "", "meaning",
                                               json_string_value(json_array_get(piece, 1))));
        offset += size / 2;
    }
}

json_t *case_spans(const suite *all, const test_case *test)
{
    const expectation *expect = test->expectation;
    annotation notes = {form_for(all, test), must(json_array())};
    tpeg_arena arena = {0};
    if (test->op == OP_DECODE_STREAM || test->op == OP_ENCODE_STREAM || test->op == OP_RECEIVE)
        annotate_stream(&notes, case_content_of(all, test), &expect->damage);
    else if (expect->comments)
        annotate_vector(notes.spans, expect->comments);
    else
        listing_spans(&notes.state,
                      expect->primitive ? expect->focus
                                        : encoder_input(&arena, expect, expect->items[0].node),
                      0, notes.spans);
    tpeg_arena_free(&arena);
    form_free(&notes.state);
    return notes.spans;
}
