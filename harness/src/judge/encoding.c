/* Judges an encoder: the reference decodes its bytes, so every valid encoding passes. */
#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "form/describe.h"
#include "form/leaf.h"
#include "form/primitive.h"
#include "judge/verdict.h"

typedef struct {
    case_judge *judge;
    json_t *frames;
    verdict *out;
} encoded_stream;

typedef struct {
    uint8_t table, size;
    bool is_reversed;
    const char *bytes;
} order_mark;

/* 18234-2 A.2 names UTF-16 and UTF-32, which may begin with a mark that gives their byte order. */
static const order_mark *mark_of(const case_judge *judge, const tpeg_node *node)
{
    static const order_mark marks[] = {{TPEG_UTF_16, 2, false, "\xfe\xff"},
                                       {TPEG_UTF_16, 2, true, "\xff\xfe"},
                                       {TPEG_UTF_32, 4, false, "\0\0\xfe\xff"},
                                       {TPEG_UTF_32, 4, true, "\xff\xfe\0\0"}};
    if (node->raw || tpeg_type_of(node)->kind != TPEG_STRING)
        return NULL;
    uint8_t table = leaf_character_table(&judge->json, node);
    for (const order_mark *mark = marks; mark < marks + sizeof marks / sizeof *marks; mark++)
        if (mark->table == table && node->size >= mark->size && node->size % mark->size == 0 &&
            memcmp(node->bytes, mark->bytes, mark->size) == 0)
            return mark;
    return NULL;
}

/* Makes each marked string what it would be without its mark: big-endian text. */
static void remove_marks(case_judge *judge, tpeg_node *root)
{
    for (tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        const order_mark *mark = mark_of(judge, node);
        if (!mark)
            continue;
        uint8_t *text = must(tpeg_arena_alloc(&judge->arena, node->size));
        size_t flip = mark->is_reversed ? mark->size - 1U : 0;
        node->size -= mark->size;
        for (size_t i = 0; i < node->size; i++)
            text[i] = node->bytes[mark->size + (i ^ flip)];
        node->bytes = text;
    }
}

/* What breaks a rule of framing or of components is blamed on that rule, and the rest on the case.
 */
static const char *rule_for(const tpeg_diagnostic *found)
{
    static const char *const rules[TPEG_D_CODES] = {
        [TPEG_D_GARBAGE] = "ssf.encode.stream",
        [TPEG_D_HEADER_CRC] = "ssf.encode.header-crc",
        [TPEG_D_FRAME_CUT] = "ssf.encode.length",
        [TPEG_D_INPUT_ENDS] = "ssf.encode.length",
        [TPEG_D_SERVICE_FRAME] = "ssf.encode.directory",
        [TPEG_D_DIRECTORY_CRC] = "ssf.encode.directory",
        [TPEG_D_INFLATE] = "ssf.encode.compressed",
        [TPEG_D_COMPONENT_FRAME_LENGTH] = "ssf.encode.component-frame-length",
        [TPEG_D_COMPONENT_HEADER_CRC] = "ssf.encode.component-header-crc",
        [TPEG_D_DATA_CRC] = "ssf.encode.data-crc",
        [TPEG_D_ORDER] = "ssf.encode.order"};
    const tpeg_node *holder = found->node->parent ? found->node->parent : found->node;
    if (found->code == TPEG_D_COUNT && tpeg_type_of(found->node)->kind == TPEG_COMPONENT_FRAME)
        return tpeg_get(found->node, "groupPriority") ? "ssf.encode.priority" : "ssf.encode.count";
    const tpeg_node *frame = tpeg_enclosing(found->node, TPEG_COMPONENT_FRAME);
    const tpeg_model *application = frame ? tpeg_type_of(frame)->model : NULL;
    if (found->code == TPEG_D_LENGTH && is_sni(application))
        return "sni.encode.length";
    if (found->code == TPEG_D_LENGTH && application && strcmp(application->name, "pti") == 0)
        return "pti.encode.length";
    if (found->code == TPEG_D_LENGTH &&
        (tpeg_type_of(holder)->prefix == TPEG_PREFIX_MULTIBYTE ||
         tpeg_type_of(holder)->child_prefix == TPEG_PREFIX_MULTIBYTE))
        return "ssf.encode.component";
    return rules[found->code];
}

/* What is legal in a stream may still be wrong here, as the value held nothing unknown. */
static bool is_fault(const tpeg_diagnostic *found)
{
    tpeg_code code = found->code;
    /* A bare message has no frame in which others could be mandatory. */
    if (code == TPEG_D_MISSING_COMPONENT && !found->node->parent)
        return false;
    return tpeg_describe_code(code)->severity != TPEG_NOTE || rule_for(found) ||
           code == TPEG_D_UNKNOWN_COMPONENT;
}

static void note_faults(case_judge *judge, const tpeg_diagnostics *diagnostics, verdict *out)
{
    for (size_t i = 0; i < diagnostics->count && out->result == RESULT_PASS; i++) {
        const tpeg_diagnostic *found = &diagnostics->items[i];
        /* Marked text may have been read in the wrong order. The comparison judges it. */
        if (!is_fault(found) || (found->code == TPEG_D_INVALID_TEXT && mark_of(judge, found->node)))
            continue;
        verdict_miss(out, "The encoded bytes are not valid: %s.",
                     tpeg_describe_code(found->code)->text);
        describe_path(found->node, out->path, sizeof out->path);
        if (rule_for(found)) {
            out->requirement = catalogue_find(suite_catalogue(judge->all), rule_for(found));
            VERDICT_SET(out->cause, "%s", out->requirement->id);
        }
    }
}

static tpeg_status collect(void *context, const tpeg_unit *unit)
{
    encoded_stream *stream = context;
    note_faults(stream->judge, unit->diagnostics, stream->out);
    tpeg_node *frame = must(tpeg_copy(&stream->judge->arena, unit->frame));
    remove_marks(stream->judge, frame);
    json_array_append_new(stream->frames, form_write(&stream->judge->json, frame));
    return stream->out->result == RESULT_PASS ? TPEG_OK : TPEG_STOPPED;
}

static void judge_stream(case_judge *judge, const test_case *test, verdict *out)
{
    encoded_stream stream = {judge, must(json_array()), out};
    units_each(suite_registry(judge->all), judge->bytes.bytes, judge->bytes.size, collect, &stream);
    if (out->result == RESULT_PASS)
        judge_delivery(judge, test, stream.frames, out);
    json_decref(stream.frames);
}

static void judge_bare_message(case_judge *judge, const test_case *test, verdict *out)
{
    tpeg_diagnostics diagnostics = {0};
    tpeg_node *frame = NULL;
    tpeg_decode_messages(&judge->arena, test->application, test->expectation->character_table,
                         judge->bytes.bytes, judge->bytes.size, &frame, &diagnostics);
    note_faults(judge, &diagnostics, out);
    tpeg_diagnostics_free(&diagnostics);
    remove_marks(judge, frame);
    const tpeg_node *message = tpeg_first(frame);
    while (message && !tpeg_is_sub_component(message))
        message = message->next;
    if (out->result != RESULT_PASS)
        return;
    if (!message || message->next) {
        verdict_miss(out, "The encoded bytes are not exactly one message.");
        return;
    }
    json_t *value = form_write_message(&judge->json, message);
    judge_message(judge, test, value, out);
    json_decref(value);
}

/* NULL unless the bytes are exactly one value. */
static json_t *read_primitive(case_judge *judge, const expectation *expect)
{
    tpeg_reader reader = tpeg_reader_of(judge->bytes.bytes, judge->bytes.size);
    tpeg_node *node = NULL;
    judge->json.character_table = expect->character_table;
    if (!expect->focus)
        return primitive_decode(&judge->json, expect->primitive, reader.at, tpeg_left(&reader));
    if (tpeg_decode(&judge->arena, expect->focus->field, &reader, &node, NULL) != TPEG_OK ||
        reader.failed || tpeg_left(&reader) > 0)
        return NULL;
    remove_marks(judge, node);
    return form_write(&judge->json, node);
}

static void judge_bare_primitive(case_judge *judge, const test_case *test, verdict *out)
{
    json_t *value = read_primitive(judge, test->expectation);
    if (value)
        judge_primitive(judge, test, value, out);
    else
        verdict_miss(out, "The encoded bytes are not exactly one value of this type.");
    json_decref(value);
}

void judge_encoding(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    judge->bytes.size = 0;
    if (!form_read_hex(value, &judge->bytes)) {
        verdict_miss(out, "The \"value\" of the reply is not a string of hex digits.");
        VERDICT_SET(out->cause, "the form of the reply");
    } else if (test->op == OP_ENCODE_STREAM) {
        judge_stream(judge, test, out);
    } else if (test->op == OP_ENCODE_MESSAGE) {
        judge_bare_message(judge, test, out);
    } else {
        judge_bare_primitive(judge, test, out);
    }
    if (out->result != RESULT_FAIL && out->result != RESULT_WARN)
        return;
    /* The value that differs was decoded from the reply, and is no part of it. */
    out->mark = (output_mark){0};
    if (out->expected[0]) {
        verdict before = *out;
        VERDICT_SET(out->reason, "The encoded bytes decode to something else. %s", before.reason);
    } else {
        json_t *valid = hex_json(test->bytes, test->size);
        VERDICT_SET(out->expected, "valid bytes, such as %s", json_string_value(valid));
        verdict_json(out->actual, sizeof out->actual, value);
        json_decref(valid);
    }
    /* A decoder's bug in a class is not the encoder's. */
    verdict before = *out;
    VERDICT_SET(out->cause, "encoding: %s",
                before.cause[0]            ? before.cause
                : test->expectation->cause ? test->expectation->cause
                                           : before.requirement->id);
}
