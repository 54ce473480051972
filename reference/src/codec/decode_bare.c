/* The public way in for values and messages that have no frame around them. */
#include "decode.h"

static decoding start(tpeg_arena *arena, const uint8_t *base, tpeg_diagnostics *diagnostics)
{
    return (decoding){
        .arena = arena, .diagnostics = diagnostics, .base = base, .values_left = TPEG_MAX_VALUES};
}

static tpeg_status finish(decoding *state, bool decoded, tpeg_node *root, const uint8_t *end,
                          size_t mark)
{
    if (!decoded && state->status == TPEG_OK)
        tpeg__keep_raw(state, root, end, mark);
    if (decoded || state->status != TPEG_OK)
        return state->status;
    return state->fault.code >= TPEG_D_NESTING_LIMIT ? TPEG_LIMIT : TPEG_MALFORMED;
}

tpeg_status tpeg_decode(tpeg_arena *arena, const tpeg_field *field, tpeg_reader *reader,
                        tpeg_node **node, tpeg_diagnostics *diagnostics)
{
    *node = NULL;
    if (field->type->kind > TPEG_CHOICE || tpeg_left(reader) > UINT32_MAX)
        return TPEG_INVALID;
    tpeg_node *root = tpeg_node_new(arena, field);
    if (!root)
        return TPEG_NO_MEMORY;
    if (!reader->at)
        reader->at = reader->end = (const uint8_t *)"";
    decoding state = start(arena, reader->at, diagnostics);
    size_t mark = tpeg__diagnostic_mark(&state);
    bool decoded = tpeg__decode_value(&state, root, reader);
    tpeg_status status = finish(&state, decoded, root, reader->at, mark);
    *node = status == TPEG_OK ? root : NULL;
    return status;
}

tpeg_status tpeg_decode_messages(tpeg_arena *arena, const tpeg_model *application,
                                 uint8_t character_table, const uint8_t *bytes, size_t size,
                                 tpeg_node **frame, tpeg_diagnostics *diagnostics)
{
    *frame = NULL;
    if (!application->frame || size > UINT32_MAX)
        return TPEG_INVALID;
    const tpeg_type *type = application->frame;
    tpeg_node *root = tpeg_node_new(arena, type->value);
    if (!root)
        return TPEG_NO_MEMORY;
    root->character_table = character_table;
    tpeg_reader reader = tpeg_reader_of(bytes ? bytes : (const uint8_t *)"", size);
    decoding state = start(arena, reader.at, diagnostics);
    size_t mark = tpeg__diagnostic_mark(&state);
    node_tail tail = tpeg__tail_of(root);
    for (size_t i = 0; i < type->attribute_count; i++)
        tpeg__push(&state, &tail, &type->fields[i], reader.at);
    bool decoded = tpeg__decode_children(&state, &tail, &reader, false);
    if (decoded) {
        tpeg_text text = {0};
        tpeg__check_text(&state, &text, root);
        tpeg_text_free(&text);
    }
    tpeg_status status = finish(&state, decoded, root, reader.end, mark);
    *frame = status == TPEG_OK ? root : NULL;
    return status;
}
