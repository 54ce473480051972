/* Bytes with no frame around them: a primitive, a type of a model, or an application's messages.
 * The input is the name, a line feed, a character table in one byte, and the bytes.
 * - Decoding reads nothing outside the bytes, and encoding gives them back.
 * - A string gives valid UTF-8 in each character table. */
#include <string.h>

#include "invariant.h"

enum { MAX_NAME = 64 };

static tpeg_arena arena;

static void check_messages(const tpeg_model *application, uint8_t table, tpeg_reader input)
{
    static tpeg_diagnostics diagnostics;
    static tpeg_writer encoded;
    tpeg_node *frame = NULL;
    diagnostics.count = encoded.size = 0;
    if (tpeg_decode_messages(&arena, application, table, input.at, tpeg_left(&input), &frame,
                             &diagnostics) != TPEG_OK)
        return;
    check_tree(frame, input.at, tpeg_left(&input));
    check_diagnostics(&diagnostics, frame);
    for (const tpeg_node *child = frame->child; child; child = child->next)
        if (tpeg_is_sub_component(child))
            tpeg_encode(child, &encoded, NULL, NULL);
    INVARIANT(same_bytes(&encoded, input.at, tpeg_left(&input)),
              "the messages encode as they came");
}

static void check_text(uint8_t table, const tpeg_node *string)
{
    static tpeg_text text;
    static tpeg_writer utf8;
    unsigned flaws = 0;
    utf8.size = 0;
    if (tpeg_text_decode(&text, table, string->bytes, string->size, &utf8, NULL) != TPEG_OK)
        return;
    tpeg_text_decode(&text, TPEG_UTF_8, utf8.bytes, utf8.size, NULL, &flaws);
    INVARIANT(!(flaws & TPEG_TEXT_INVALID), "decoded text is valid UTF-8");
}

/* So that a mutated name still leads somewhere. */
static const tpeg_type *type_by_lot(const tpeg_registry *registry, const char *name)
{
    tpeg_random random = {tpeg_crc((const uint8_t *)name, strlen(name))};
    const tpeg_model *model =
        tpeg_registry_at(registry, tpeg_random_below(&random, tpeg_registry_count(registry)));
    return model->type_count ? model->types[tpeg_random_below(&random, model->type_count)] : NULL;
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    const tpeg_registry *registry = tpeg_fuzz_registry();
    tpeg_reader input = tpeg_reader_of(bytes, size);
    char name[MAX_NAME + 1] = "";
    for (size_t i = 0, c = 0; i < MAX_NAME && (c = tpeg_read_uint(&input, 1)) != '\n'; i++)
        name[i] = (char)c;
    uint8_t table = (uint8_t)tpeg_read_uint(&input, 1);
    tpeg_arena_reset(&arena);

    const tpeg_model *model = tpeg_find_model(registry, name);
    if (model && model->frame) {
        check_messages(model, table, input);
        return;
    }
    const tpeg_type *type = tpeg_find_type(registry, name);
    type = type ? type : type_by_lot(registry, name);
    const tpeg_node *value = type ? check_value(&arena, type, input.at, tpeg_left(&input)) : NULL;
    if (value && type->kind == TPEG_STRING)
        check_text(table, value);
}
