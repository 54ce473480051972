/* Trees that come from values and not from the decoder. The first eight bytes seed a message, and
 * the others replace its numbers and strings in turn.
 * - What the encoder writes decodes without damage to the same content.
 * - Unknown components and attribute bytes leave that content unchanged. */
#include <tpeg/mutator.h>

#include "invariant.h"

enum { SCID = 1, EXTENSIONS = 3, MAX_STREAM = 1 << 17 };

static tpeg_arena arena;

static void replace_leaf(tpeg_node *leaf, tpeg_reader *input)
{
    const tpeg_type *type = tpeg_type_of(leaf);
    if (type->kind == TPEG_STRING || type->kind == TPEG_BYTES) {
        tpeg_reader text = tpeg_read_part(input, tpeg_read_uint(input, 1));
        tpeg_set_bytes(&arena, leaf, text.at, tpeg_left(&text));
    } else if (tpeg_holds_number(type) && type->kind != TPEG_FLAG) {
        int64_t min = 0, max = 0;
        tpeg_type_capacity(type, &min, &max);
        leaf->number = min + tpeg_read_uint(input, type->size ? type->size : 4) % (max - min + 1);
    }
}

static tpeg_node *build_frame(const tpeg_registry *registry, tpeg_random *random,
                              tpeg_reader *input)
{
    const tpeg_model *sni = tpeg_find_model(registry, "sni"), *application = NULL;
    while (!application || !application->frame)
        application =
            tpeg_registry_at(registry, tpeg_random_below(random, tpeg_registry_count(registry)));
    tpeg_node *frame = tpeg_service_frame_new(&arena, 1);
    tpeg_add_route(&arena, tpeg_add_component_frame(&arena, frame, sni, 0), SCID, application->aid);
    const tpeg_type *type = application->frame;
    size_t role = type->attribute_count +
                  tpeg_random_below(random, type->field_count - type->attribute_count);
    tpeg_node *message =
        tpeg_add_sample(&arena, tpeg_add_component_frame(&arena, frame, application, SCID),
                        &type->fields[role], TPEG_FILL_RANDOM, random);
    for (tpeg_node *node = message; node && tpeg_left(input) > 0; node = tpeg_walk(message, node))
        replace_leaf(node, input);
    return frame;
}

static tpeg_status compare_unit(void *original, const tpeg_unit *unit)
{
    check_tree(unit->frame, unit->bytes, unit->size);
    INVARIANT(!tpeg_diagnostics_reach(unit->diagnostics, TPEG_DAMAGE), "our own bytes are sound");
    INVARIANT(tpeg_same_content(original, unit->frame), "the known content comes through");
    return TPEG_OK;
}

static void compare(const tpeg_registry *registry, tpeg_node *original, const tpeg_writer *stream)
{
    tpeg_decoder *decoder = tpeg_decoder_new(NULL, registry, compare_unit, original);
    tpeg_decoder_push(decoder, stream->bytes, stream->size);
    INVARIANT(tpeg_decoder_finish(decoder) == TPEG_OK, "no input makes decoding fail");
    tpeg_decoder_free(decoder);
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static tpeg_mutator *mutator;
    static tpeg_writer stream;
    const tpeg_registry *registry = tpeg_fuzz_registry();
    mutator = mutator ? mutator : tpeg_mutator_new(registry);
    tpeg_reader input = tpeg_reader_of(bytes, size);
    tpeg_random random = {(uint64_t)tpeg_read_uint(&input, 4) << 32};
    random.state |= tpeg_read_uint(&input, 4);
    tpeg_arena_reset(&arena);
    tpeg_node *frame = build_frame(registry, &random, &input);
    stream.size = 0;
    if (tpeg_encode(frame, &stream, NULL, NULL) != TPEG_OK)
        return; /* a value is too large for its length, or is the zero that means absent */
    compare(registry, frame, &stream);

    for (int i = 0; i < EXTENSIONS; i++) {
        tpeg_mutation request = {.bytes = stream.bytes,
                                 .size = stream.size,
                                 .max_size = MAX_STREAM,
                                 .seed = tpeg_random_next(&random),
                                 .strategy = TPEG_MUTATE_EXTEND};
        tpeg_mutant extended;
        if (!tpeg_mutate(mutator, &request, &extended))
            break;
        stream.size = 0;
        tpeg_write_bytes(&stream, extended.bytes, extended.size);
    }
    compare(registry, frame, &stream);
}
