/* Judges an encoder: the reference decodes its bytes, so every valid encoding passes. */
#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "form/primitive.h"
#include "judge/verdict.h"

typedef struct {
    case_judge *judge;
    json_t *frames;
    verdict *out;
} encoded_stream;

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
        if (!is_fault(found))
            continue;
        verdict_miss(out, "The bytes are not valid: %s.", tpeg_describe_code(found->code)->text);
        tpeg_path(found->node, out->path, sizeof out->path);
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
    json_array_append_new(stream->frames, form_write(&stream->judge->json, unit->frame));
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
    const tpeg_node *message = tpeg_first(frame);
    while (message && !tpeg_is_sub_component(message))
        message = message->next;
    if (out->result != RESULT_PASS)
        return;
    if (!message || message->next) {
        verdict_miss(out, "The bytes are not one message.");
        return;
    }
    json_t *value = form_write_message(&judge->json, message);
    judge_message(judge, test, value, out);
    json_decref(value);
}

static void judge_bare_primitive(case_judge *judge, const test_case *test, verdict *out)
{
    judge->json.character_table = test->expectation->character_table;
    json_t *value = primitive_decode(&judge->json, test->expectation->primitive, judge->bytes.bytes,
                                     judge->bytes.size);
    if (value)
        judge_primitive(judge, test, value, out);
    else
        verdict_miss(out, "The bytes are not one value of this type.");
    json_decref(value);
}

void judge_encoding(case_judge *judge, const test_case *test, const json_t *value, verdict *out)
{
    judge->bytes.size = 0;
    if (!form_read_hex(value, &judge->bytes)) {
        verdict_miss(out, "The value is not a string of hex digits.");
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
    if (out->expected[0]) {
        verdict before = *out;
        VERDICT_SET(out->reason, "The bytes mean something else. %s", before.reason);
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
