/* The golden vectors. Both their bytes and their values go to the subject as they stand. */
#include <string.h>

#include "cases/data.h"
#include "cases/families/families.h"

static void read_bytes(const json_t *vector, tpeg_writer *out)
{
    const json_t *pieces = json_object_get(vector, "bytes");
    for (size_t i = 0; i < json_array_size(pieces); i++)
        form_read_hex(json_array_get(json_array_get(pieces, i), 0), out);
}

static tpeg_node *checked(case_draft *draft, tpeg_node *node)
{
    if (!node)
        suite_bug(draft->test.id, draft->json.error.message);
    return node;
}

static void begin(case_draft *draft, const json_t *vector, application_map *map, operation op,
                  const char *suffix)
{
    const json_t *table = json_object_get(vector, "characterTable");
    draft_begin(draft, map, data_text(vector, "requirement"), "%s%s", data_text(vector, "id"),
                suffix);
    draft_says(draft, "%s", data_text(vector, "summary"));
    draft->test.op = op;
    draft->test.basis = data_basis(vector);
    if (map && op != OP_DECODE_STREAM)
        draft->test.control = map->plain->expectation->mirrors[op];
    draft->character_table = table ? (uint8_t)json_integer_value(table) : TPEG_LATIN_1;
    draft->expect.character_table = draft->json.character_table = draft->character_table;
}

static void write_bytes(case_draft *draft, const json_t *vector)
{
    read_bytes(vector, &draft->bytes);
    draft->expect.comments =
        arena_keep(&draft->all->arena, json_incref(json_object_get(vector, "bytes")));
}

static void add_primitive(case_draft *draft, const json_t *vector, operation op)
{
    const char *name = data_text(vector, "type");
    const tpeg_type *type = tpeg_find_type(draft->all->registry, name);
    json_t *value = json_object_get(vector, "value");
    begin(draft, vector, NULL, op, op == OP_DECODE_PRIMITIVE ? "" : "/encode");
    write_bytes(draft, vector);
    draft->expect.primitive = arena_format(&draft->all->arena, "%s", name);
    draft->expect.value = arena_keep(&draft->all->arena, json_incref(value));
    if (type)
        draft->expect.focus =
            checked(draft, form_read(&draft->json, draft->arena, type->value, value));
    if (type && tpeg_holds_number(type))
        draft->expect.cause = arena_format(&draft->all->arena, "%s values", primitive_name(type));
    draft->test.quick = strcmp(name, "NumericalMagnitude") != 0;
    draft_end(draft);
}

static tpeg_node *read_message(case_draft *draft, const json_t *vector)
{
    return checked(draft, form_read_message(&draft->json, draft->arena, draft->test.application,
                                            json_object_get(vector, "value")));
}

/* The first node of the class whose layout the case is about, or NULL. */
static const tpeg_node *find_focus(const case_draft *draft, const tpeg_node *message)
{
    for (const tpeg_node *node = message; node; node = tpeg_walk(message, node))
        if (catalogue_layout(draft->all->rules, tpeg_type_of(node)) == draft->test.requirement)
            return node;
    return NULL;
}

static void expect_message(case_draft *draft, const tpeg_node *message)
{
    const tpeg_node *focus = find_focus(draft, message);
    draft_expect(draft, message, ITEM_MUST);
    draft->expect.focus = focus ? focus : message;
}

static void add_message(case_draft *draft, const json_t *vector, application_map *map, operation op)
{
    begin(draft, vector, map, op, op == OP_DECODE_MESSAGE ? "/decode-message" : "/encode-message");
    write_bytes(draft, vector);
    expect_message(draft, read_message(draft, vector));
    draft->test.quick = !draft->test.control || draft->test.control->quick;
    draft_end(draft);
}

/* A plain message follows it, or the service's name, to show a command that loses its way. */
static void add_message_in_stream(case_draft *draft, const json_t *vector, application_map *map)
{
    begin(draft, vector, map, OP_DECODE_STREAM, "");
    tpeg_node *message = read_message(draft, vector), *holder = framing_stage(draft, FRAMING_SID);
    tpeg_node *twin = tpeg_child(holder, message->field);
    tpeg_detach(message);
    if (twin)
        tpeg_insert(holder, twin, message);
    else
        tpeg_append(holder, message);
    if (twin)
        tpeg_detach(twin);
    if (is_sni(map->model))
        framing_repair(draft, holder, message);
    else
        content_message(draft, holder);
    /* The vector's own GST1 or GST7 may have been given more lines. */
    tpeg_node *expected = read_message(draft, vector);
    expected->parent->character_table = draft->character_table;
    draft->scratch.size = 0;
    read_bytes(vector, &draft->scratch);
    const tpeg_node *table = tpeg_get(message, "characterTable");
    if (table && is_sni(map->model))
        draft->character_table = (uint8_t)table->number;
    content_disguise(draft, message, draft->scratch.bytes, draft->scratch.size);
    expected->parent = holder;
    for (const tpeg_node *child = holder->child; child; child = child->next)
        if (!child->raw)
            draft_expect(draft, child, ITEM_MUST);
    expect_message(draft, expected);
    draft_end(draft);
}

static void add_stream(case_draft *draft, const json_t *vector, operation op)
{
    const char *name = data_text(vector, "application");
    const json_t *frames = json_object_get(vector, "value");
    application_map *map = name ? draft_map(draft, name) : &draft->maps[0];
    begin(draft, vector, map, op, op == OP_DECODE_STREAM ? "" : "/encode-stream");
    write_bytes(draft, vector);
    form_reset(&draft->json);
    tpeg_node *last = NULL;
    for (size_t i = 0; i < json_array_size(frames); i++) {
        tpeg_node *frame =
            checked(draft, form_read_frame(&draft->json, draft->arena, json_array_get(frames, i)));
        draft_expect(draft, frame, ITEM_MUST);
        if (last)
            last->next = frame;
        else
            draft->expect.frames = frame;
        last = frame;
    }
    /* The last item shows that the decoder kept its place to the end. */
    if (draft->expect.item_count > 0)
        draft->expect.focus = draft->items[draft->expect.item_count - 1].node;
    draft->expect.needs_store = true;
    draft->test.quick = true;
    draft_end(draft);
}

static void add_vector(void *context, const json_t *vector)
{
    case_draft *draft = context;
    const char *kind = data_text(vector, "kind"), *application = data_text(vector, "application");
    application_map *map = draft_map(draft, application);
    bool encodes = !json_is_false(json_object_get(vector, "encodes"));
    if (application && !map)
        return;
    if (strcmp(kind, "primitive") == 0) {
        add_primitive(draft, vector, OP_DECODE_PRIMITIVE);
        if (encodes)
            add_primitive(draft, vector, OP_ENCODE_PRIMITIVE);
    } else if (strcmp(kind, "stream") == 0) {
        add_stream(draft, vector, OP_DECODE_STREAM);
        if (encodes)
            add_stream(draft, vector, OP_ENCODE_STREAM);
    } else if (map) {
        add_message_in_stream(draft, vector, map);
        add_message(draft, vector, map, OP_DECODE_MESSAGE);
        if (encodes)
            add_message(draft, vector, map, OP_ENCODE_MESSAGE);
    }
}

void family_vectors(case_draft *draft)
{
    data_each("golden/", "vectors", add_vector, draft);
}
