#include "cases/draft.h"

#include <stdio.h>
#include <string.h>

#include "carriers/units.h"
#include "cases/closing.h"
#include "cases/framing.h"

uint64_t text_hash(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = (hash ^ (uint8_t)*text) * UINT64_C(0x100000001B3);
    return hash;
}

void draft_open(case_draft *draft, suite *all)
{
    size_t models = tpeg_registry_count(all->registry);
    *draft = (case_draft){.all = all,
                          .arena = &all->arena.blocks,
                          .sni = tpeg_find_model(all->registry, "sni"),
                          .maps = xcalloc(models, sizeof *draft->maps),
                          .json = {.registry = all->registry, .plain = true}};
    draft->maps[draft->map_count++] = places_map(draft->arena, draft->sni);
    for (size_t i = 0; i < models; i++) {
        const tpeg_model *model = tpeg_registry_at(all->registry, i);
        /* A model whose AID a later one has taken over can no longer be reached in a stream. */
        if (!model->frame || is_sni(model) ||
            tpeg_find_application(all->registry, model->aid) != model)
            continue;
        draft->maps[draft->map_count] = places_map(draft->arena, model);
        draft->map_count += draft->maps[draft->map_count].count > 0;
    }
}

void draft_close(case_draft *draft)
{
    free(draft->maps);
    free(draft->items);
    tpeg_arena_free(&draft->passing);
    form_free(&draft->json);
    tpeg_writer_free(&draft->bytes);
    tpeg_writer_free(&draft->scratch);
}

application_map *draft_map(const case_draft *draft, const char *application)
{
    for (size_t i = 0; application && i < draft->map_count; i++)
        if (strcmp(draft->maps[i].model->name, application) == 0)
            return &draft->maps[i];
    return NULL;
}

void draft_begin(case_draft *draft, application_map *map, const char *requirement_id,
                 const char *id_format, ...)
{
    va_list arguments;
    va_start(arguments, id_format);
    draft->test = (test_case){.id = arena_vformat(&draft->all->arena, id_format, arguments),
                              .requirement = suite_requirement(draft->all, requirement_id),
                              .application = map ? map->model : NULL,
                              .op = OP_DECODE_STREAM,
                              .for_exec = true,
                              .control = map ? map->plain : NULL};
    va_end(arguments);
    bool is_open = draft->test.requirement->level == LEVEL_ROBUSTNESS;
    tpeg_arena_reset(&draft->passing);
    draft->arena = is_open ? &draft->passing : &draft->all->arena.blocks;
    draft->map = map;
    draft->expect = (expectation){.refusable = is_open};
    draft->bytes.size = 0;
    draft->frame = draft->last_frame = NULL;
    draft->gst1 = draft->located = NULL;
    draft->character_table = TPEG_LATIN_1;
    draft->ends_bare = draft->has_opaque = draft->is_void = false;
    draft->payloads = 0;
    draft->serial = (uint32_t)(text_hash(0, draft->test.id) >> 40);
}

void draft_says(case_draft *draft, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    draft->test.summary = arena_vformat(&draft->all->arena, format, arguments);
    va_end(arguments);
}

void draft_varies(case_draft *draft, const tpeg_node *node, tpeg_span_role role)
{
    draft->expect.topic = node;
    draft->expect.topic_role = role;
}

static void expect_item(case_draft *draft, const tpeg_node *node, item_outcome outcome)
{
    size_t *count = &draft->expect.item_count, at = 0;
    while (at < *count && draft->items[at].node != node)
        at++;
    draft->items = xgrow(draft->items, at, &draft->item_capacity, sizeof *draft->items);
    draft->items[at] = (expected_item){node, outcome};
    *count += at == *count;
}

void draft_expect(case_draft *draft, const tpeg_node *node, item_outcome outcome)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (item_around(node) == node) {
        if (node->field->presence == TPEG_CHILD || type->kind == TPEG_LIST)
            expect_item(draft, node, outcome);
        return;
    }
    /* In a case about another application, the SNI is only there to route it. */
    if (type->kind == TPEG_COMPONENT_FRAME && is_sni(type->model) &&
        !is_sni(draft->test.application))
        return;
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        draft_expect(draft, child, outcome);
}

void draft_expect_decoy(case_draft *draft, const tpeg_node *component)
{
    expect_item(draft, component, ITEM_NEVER);
}

tpeg_node *draft_add_frame(case_draft *draft, tpeg_node *frame)
{
    draft_flush(draft);
    return draft->frame = must(frame);
}

/* Bytes that are no UTF-8 stay as they are, which is how a case sends invalid text. */
static void apply_character_table(case_draft *draft, tpeg_node *frame)
{
    uint8_t table = draft->character_table;
    for (tpeg_node *node = frame; node; node = tpeg_walk(frame, node)) {
        const tpeg_type *type = tpeg_type_of(node);
        if (type->kind == TPEG_COMPONENT_FRAME)
            node->character_table = table;
        if (type->kind != TPEG_STRING || node->raw || table == TPEG_UTF_8)
            continue;
        bool is_same = table != TPEG_UTF_16 && table != TPEG_UTF_32;
        for (size_t i = 0; is_same && i < node->size; i++)
            is_same = node->bytes[i] < 0x80;
        draft->scratch.size = 0;
        if (!is_same && tpeg_text_encode(&draft->json.text, table, (const char *)node->bytes,
                                         node->size, &draft->scratch) == TPEG_OK)
            must(tpeg_set_bytes(draft->arena, node, draft->scratch.bytes, draft->scratch.size));
    }
}

static bool is_users(const case_draft *draft)
{
    return draft->test.application && !draft->test.application->built_in;
}

const test_case *draft_find_control(case_draft *draft, const char *id)
{
    const test_case *found = suite_find(draft->all, id);
    if (!found && !is_users(draft))
        suite_bug(draft->test.id, "the simpler case that it builds on is missing");
    draft->is_void |= !found;
    return found ? found : draft->map->plain;
}

static void encode(case_draft *draft, const tpeg_node *node, tpeg_writer *out, tpeg_spans *spans)
{
    tpeg_error error;
    tpeg_status status = tpeg_encode(node, out, spans, &error);
    if (status == TPEG_OK)
        return;
    if (status == TPEG_NO_MEMORY || !is_users(draft))
        suite_bug(draft->test.id, error.message);
    draft->is_void = true;
}

size_t draft_flush(case_draft *draft)
{
    tpeg_node *frame = draft->frame;
    if (!frame)
        return draft->bytes.size;
    draft->frame = NULL;
    apply_character_table(draft, frame);
    frame->offset = (uint32_t)draft->bytes.size;
    encode(draft, frame, &draft->bytes, NULL);
    const tpeg_node *gst1 = tpeg_get(framing_sni_of(frame), "gst1");
    draft->gst1 = gst1 ? gst1 : draft->gst1;
    if (draft->last_frame)
        draft->last_frame->next = frame;
    else
        draft->expect.frames = frame;
    draft->last_frame = frame;
    return draft->bytes.size;
}

void draft_write(case_draft *draft, const void *bytes, size_t size)
{
    draft_flush(draft);
    tpeg_write_bytes(&draft->bytes, bytes, size);
}

void draft_fill(case_draft *draft, uint8_t byte, size_t count)
{
    size_t end = draft_flush(draft);
    if (count)
        memset(must(tpeg_write_room(&draft->bytes, end, count)), byte, count);
}

tpeg_reader draft_encode(case_draft *draft, const tpeg_node *node, tpeg_spans *spans)
{
    draft->scratch.size = 0;
    encode(draft, node, &draft->scratch, spans);
    return tpeg_reader_of(draft->scratch.bytes, draft->scratch.size);
}

/* What is inferred around a located class is the same in the controls, which can only warn. A
 * subject that reads it otherwise misses those too, and so gets no more than their warning. */
static tpeg_basis basis_of(const case_draft *draft, const tpeg_node *item, tpeg_basis basis)
{
    const tpeg_node *judged = node_within(draft->located, item) ? draft->located : NULL;
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
        tpeg_basis own = node == judged ? tpeg_type_of(node)->basis : field_basis(node->field);
        if (own > basis && (own != TPEG_INFERRED || !judged || node_within(node, judged)))
            basis = own;
    }
    return basis;
}

static const uint8_t *keep_bytes(case_draft *draft, const tpeg_writer *bytes)
{
    if (bytes->status != TPEG_OK)
        out_of_memory();
    return must(tpeg_arena_copy(&draft->all->arena.blocks, bytes->bytes, bytes->size));
}

static tpeg_status stop_at_violation(void *context, const tpeg_unit *unit)
{
    (void)context;
    return tpeg_diagnostics_reach(unit->diagnostics, TPEG_VIOLATION) ? TPEG_STOPPED : TPEG_OK;
}

/* A user's model may have constraints that the made-up content breaks. */
static bool is_valid(const case_draft *draft)
{
    return units_each(draft->all->registry, draft->bytes.bytes, draft->bytes.size,
                      stop_at_violation, NULL) == TPEG_OK;
}

/* A class that holds only bytes which a decoder may leave out shows through nothing else. */
static const tpeg_node *narrow_focus(const tpeg_node *focus)
{
    const tpeg_node *only = tpeg_first(focus);
    bool is_opaque =
        only && !only->next && only->field->elective && tpeg_type_of(only)->kind == TPEG_BYTES;
    return is_opaque ? only : focus;
}

const test_case *draft_end(case_draft *draft)
{
    test_case *test = &draft->test;
    expectation *expect = &draft->expect;
    draft_flush(draft);
    if (expect->without_location) {
        draft->bytes.size = 0;
        for (const tpeg_node *frame = expect->frames; frame; frame = frame->next)
            encode(draft, encoder_input(&draft->passing, expect, frame), &draft->bytes, NULL);
    }
    size_t judged_size = draft->bytes.size;
    if (test->op == OP_DECODE_STREAM && !draft->ends_bare)
        closing_write(draft);
    if (draft->is_void || (is_users(draft) && !expect->refusable && !is_valid(draft)))
        return test->control;
    test->for_exec = (test->for_exec || test->quick) && test->op == OP_DECODE_STREAM;
    test->bytes = keep_bytes(draft, &draft->bytes);
    test->size = draft->bytes.size;
    if (test->requirement->basis > test->basis)
        test->basis = test->requirement->basis;
    for (size_t i = 0; i < expect->item_count; i++)
        test->basis = basis_of(draft, draft->items[i].node, test->basis);
    if (test->control)
        expect->focus = narrow_focus(expect->focus);
    if (draft->arena == &draft->passing)
        *expect = (expectation){
            .refusable = true, .focus_path = expect->focus_path, .damage = expect->damage};
    expect->closing_size = draft->gst1 ? test->size - judged_size : 0;
    if (expect->item_count)
        expect->items = must(
            tpeg_arena_copy(draft->arena, draft->items, expect->item_count * sizeof *draft->items));
    if (!test->summary)
        suite_bug(test->id, "it has no summary");
    /* The suite is not handed out yet, so its cases may still change. */
    for (const test_case *above = test->control; test->quick && above; above = above->control)
        ((test_case *)above)->quick = true;
    return suite_add(draft->all, test, expect);
}

static const test_case *mirrored_control(const test_case *source, operation op)
{
    for (const test_case *above = source->control; above; above = above->control)
        if (above->expectation->mirrors[op])
            return above->expectation->mirrors[op];
    return NULL;
}

const test_case *draft_mirror(case_draft *draft, const test_case *source, operation op)
{
    static const char *const suffixes[OP_COUNT] = {[OP_ENCODE_STREAM] = "encode-stream",
                                                   [OP_DECODE_MESSAGE] = "decode-message",
                                                   [OP_ENCODE_MESSAGE] = "encode-message"};
    if (!source || source != suite_find(draft->all, draft->test.id))
        return NULL;
    test_case test = *source;
    expectation expect = *source->expectation;
    test.id = arena_format(&draft->all->arena, "%s/%s", source->id, suffixes[op]);
    test.summary = arena_format(&draft->all->arena, "%s%s",
                                op == OP_DECODE_MESSAGE   ? "With no frame around it: "
                                : op == OP_ENCODE_MESSAGE ? "To encode with no frame around it: "
                                                          : "To encode: ",
                                source->control || op == OP_ENCODE_STREAM ? source->summary
                                                                          : "An ordinary message");
    test.op = op;
    test.for_exec = false;
    test.control = mirrored_control(source, op);
    test.quick = source->quick && (!test.control || test.control->quick);
    memset((void *)expect.mirrors, 0, sizeof expect.mirrors);
    expect.without_location =
        is_encoding(op) && !node_within(expect.focus, message_location(item_around(expect.focus)));
    tpeg_arena_reset(&draft->passing);
    draft->scratch.size = 0;
    if (op == OP_ENCODE_STREAM) {
        for (const tpeg_node *frame = expect.frames; frame; frame = frame->next)
            encode(draft, encoder_input(&draft->passing, &expect, frame), &draft->scratch, NULL);
    } else {
        const tpeg_node *message = item_around(expect.focus);
        while (expect.items->node != message)
            expect.items++;
        expect.item_count = 1;
        expect.character_table = message->parent->character_table;
        encode(draft, encoder_input(&draft->passing, &expect, message), &draft->scratch, NULL);
        if (!source->control)
            test.requirement = catalogue_layout(draft->all->rules, tpeg_type_of(message));
    }
    test.bytes = keep_bytes(draft, &draft->scratch);
    test.size = draft->scratch.size;
    return ((expectation *)source->expectation)->mirrors[op] =
               suite_add(draft->all, &test, &expect);
}
