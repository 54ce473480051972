#include "subject/reference.h"

#include <string.h>

#include "base/escape.h"
#include "base/memory.h"
#include "form/primitive.h"

enum { PROTOCOL = 1 };

static json_t *reply(const char *key, json_t *value)
{
    return must(json_pack("{so}", key, value));
}

static json_t *refuse(const char *why)
{
    return reply("refused", escape_json(why, strlen(why)));
}

static json_t *lack(const char *what)
{
    return reply("unsupported", json_string(what));
}

static const char *text_at(const json_t *request, const char *key)
{
    const char *text = json_string_value(json_object_get(request, key));
    return text ? text : "";
}

static json_t *reply_bytes(const reference_adapter *adapter, bool encoded)
{
    return encoded ? reply("value", hex_json(adapter->bytes.bytes, adapter->bytes.size))
                   : refuse(adapter->form.error.message);
}

static tpeg_status collect(void *context, const tpeg_unit *unit)
{
    reference_adapter *adapter = context;
    if (adapter->receiver) {
        tpeg_status status = tpeg_receiver_take(adapter->receiver, unit->frame, adapter->now);
        return status == TPEG_LIMIT ? TPEG_OK : status;
    }
    if (tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]))
        json_array_append_new(adapter->frames, form_write(&adapter->form, unit->frame));
    return TPEG_OK;
}

static json_t *decode_stream(reference_adapter *adapter, const json_t *request)
{
    const json_t *chunks = json_object_get(request, "chunks");
    tpeg_reader rest = tpeg_reader_of(adapter->bytes.bytes, adapter->bytes.size);
    adapter->frames = must(json_array());
    tpeg_decoder_reset(adapter->decoder);
    for (size_t i = 0; tpeg_left(&rest) > 0; i++) {
        size_t size = (size_t)json_integer_value(json_array_get(chunks, i));
        if (i >= json_array_size(chunks) || size > tpeg_left(&rest))
            size = tpeg_left(&rest);
        tpeg_decoder_push(adapter->decoder, tpeg_read_part(&rest, size).at, size);
    }
    if (tpeg_decoder_finish(adapter->decoder) != TPEG_OK)
        out_of_memory();
    return reply("value", adapter->frames);
}

static bool receive_steps(reference_adapter *adapter, const json_t *steps)
{
    tpeg_decoder_reset(adapter->decoder);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i);
        adapter->bytes.size = 0;
        if (!tpeg_time_parse(text_at(step, "time"), &adapter->now) ||
            !form_read_hex(json_object_get(step, "hex"), &adapter->bytes))
            return false;
        /* A step is whole frames: none may wait for the next step, and take on its time. */
        tpeg_decoder_push(adapter->decoder, adapter->bytes.bytes, adapter->bytes.size);
        if (tpeg_decoder_finish(adapter->decoder) != TPEG_OK)
            out_of_memory();
    }
    return json_is_array(steps);
}

static tpeg_status collect_held(void *context, const tpeg_held *held)
{
    reference_adapter *adapter = context;
    json_array_append_new(adapter->frames, form_write_held(&adapter->form, held));
    return TPEG_OK;
}

static json_t *receive(reference_adapter *adapter, const json_t *request)
{
    adapter->receiver = must(tpeg_receiver_new(NULL, 0));
    bool understood = receive_steps(adapter, json_object_get(request, "steps")) &&
                      tpeg_time_parse(text_at(request, "at"), &adapter->now);
    adapter->frames = understood ? must(json_array()) : NULL;
    if (understood &&
        tpeg_receiver_messages(adapter->receiver, adapter->now, collect_held, adapter) != TPEG_OK)
        out_of_memory();
    tpeg_receiver_free(adapter->receiver);
    adapter->receiver = NULL;
    return understood ? reply("value", adapter->frames)
                      : refuse("it takes a time `at`, and `steps` that each have a time and hex");
}

static json_t *encode_stream(reference_adapter *adapter, const json_t *request)
{
    const json_t *frames = json_object_get(request, "value");
    if (!json_is_array(frames))
        return refuse("the value is not an array of frames");
    form_reset(&adapter->form);
    bool encoded = true;
    for (size_t i = 0; encoded && i < json_array_size(frames); i++) {
        const tpeg_node *frame =
            form_read_frame(&adapter->form, &adapter->arena, json_array_get(frames, i));
        encoded =
            frame && tpeg_encode(frame, &adapter->bytes, NULL, &adapter->form.error) == TPEG_OK;
    }
    return reply_bytes(adapter, encoded);
}

static const tpeg_model *application_of(const reference_adapter *adapter, const json_t *request)
{
    const tpeg_model *model =
        tpeg_find_model(adapter->form.registry, text_at(request, "application"));
    return model && model->frame ? model : NULL;
}

static json_t *decode_message(reference_adapter *adapter, const json_t *request)
{
    const tpeg_model *application = application_of(adapter, request);
    if (!application)
        return lack("no model has this application");
    tpeg_node *frame = NULL;
    tpeg_decode_messages(&adapter->arena, application, adapter->form.character_table,
                         adapter->bytes.bytes, adapter->bytes.size, &frame, NULL);
    const tpeg_node *message = tpeg_first(frame);
    while (message && !tpeg_is_sub_component(message))
        message = message->next;
    if (!message || message->next || message->field->presence != TPEG_CHILD)
        return refuse("the bytes are not one message");
    return reply("value", form_write_message(&adapter->form, message));
}

static json_t *encode_message(reference_adapter *adapter, const json_t *request)
{
    const tpeg_model *application = application_of(adapter, request);
    if (!application)
        return lack("no model has this application");
    const tpeg_node *message = form_read_message(&adapter->form, &adapter->arena, application,
                                                 json_object_get(request, "value"));
    return reply_bytes(adapter, message && tpeg_encode(message, &adapter->bytes, NULL,
                                                       &adapter->form.error) == TPEG_OK);
}

static json_t *decode_primitive(reference_adapter *adapter, const json_t *request)
{
    const char *type = text_at(request, "type");
    if (!primitive_exists(adapter->form.registry, type))
        return lack("there is no such type");
    json_t *value =
        primitive_decode(&adapter->form, type, adapter->bytes.bytes, adapter->bytes.size);
    return value ? reply("value", value) : refuse("the bytes are not one value of this type");
}

static json_t *encode_primitive(reference_adapter *adapter, const json_t *request)
{
    const char *type = text_at(request, "type");
    if (!primitive_exists(adapter->form.registry, type))
        return lack("there is no such type");
    return reply_bytes(
        adapter,
        primitive_encode(&adapter->form, type, json_object_get(request, "value"), &adapter->bytes));
}

static const struct {
    const char *name;
    json_t *(*answer)(reference_adapter *adapter, const json_t *request);
    bool takes_hex;
} operations[] = {
    {"decodeStream", decode_stream, true},
    {"encodeStream", encode_stream, false},
    {"decodeMessage", decode_message, true},
    {"encodeMessage", encode_message, false},
    {"decodePrimitive", decode_primitive, true},
    {"encodePrimitive", encode_primitive, false},
    {"receive", receive, false},
};

enum { OPERATIONS = sizeof operations / sizeof *operations };

static json_t *hello(const tpeg_registry *registry)
{
    json_t *applications = must(json_array());
    json_t *names = must(json_array());
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        if (tpeg_registry_at(registry, i)->frame)
            json_array_append_new(applications, json_string(tpeg_registry_at(registry, i)->name));
    for (size_t i = 0; i < OPERATIONS; i++)
        json_array_append_new(names, json_string(operations[i].name));
    return reply("value",
                 json_pack("{sisssssoso}", "protocol", PROTOCOL, "name", "libtpeg", "version",
                           TPEG_VERSION, "applications", applications, "operations", names));
}

static json_t *dispatch(reference_adapter *adapter, const json_t *request)
{
    const char *op = text_at(request, "op");
    if (strcmp(op, "hello") == 0)
        return hello(adapter->form.registry);
    for (size_t i = 0; i < OPERATIONS; i++) {
        if (strcmp(op, operations[i].name) != 0)
            continue;
        if (operations[i].takes_hex &&
            !form_read_hex(json_object_get(request, "hex"), &adapter->bytes))
            return refuse("hex is missing, or is not pairs of hex digits");
        return operations[i].answer(adapter, request);
    }
    return lack("there is no such operation");
}

json_t *reference_answer(reference_adapter *adapter, const json_t *request)
{
    tpeg_arena_reset(&adapter->arena);
    adapter->bytes.size = 0;
    adapter->form.character_table =
        (uint8_t)json_integer_value(json_object_get(request, "characterTable"));
    json_t *answer = dispatch(adapter, request);
    json_t *id = json_object_get(request, "id");
    json_object_set(answer, "id", id ? id : json_null());
    return answer;
}

void reference_open(reference_adapter *adapter, const tpeg_registry *registry)
{
    *adapter = (reference_adapter){.form = {.registry = registry, .plain = true}};
    adapter->decoder = must(tpeg_decoder_new(NULL, registry, collect, adapter));
}

void reference_close(reference_adapter *adapter)
{
    tpeg_decoder_free(adapter->decoder);
    tpeg_writer_free(&adapter->bytes);
    tpeg_arena_free(&adapter->arena);
    form_free(&adapter->form);
}
