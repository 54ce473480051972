/* Any text as a model file.
 * - A refusal has a cause.
 * - A model that loads can be laid out, sampled, decoded with and mutated, and keeps the
 *   invariants of the bare target. */
#include <tpeg/mutator.h>

#include "invariant.h"
#include "layout/layout.h"

enum { MODELS_PER_REGISTRY = 200, MAX_STREAM = 4096 };

static void use_type(tpeg_arena *arena, const tpeg_type *type, tpeg_random *random)
{
    static tpeg_writer encoded;
    const tpeg_node *sample = tpeg_sample(arena, type->value, TPEG_FILL_RANDOM, random);
    encoded.size = 0;
    if (!sample || tpeg_encode(sample, &encoded, NULL, NULL) != TPEG_OK)
        return;
    check_value(arena, type, encoded.bytes, encoded.size);
    if (encoded.size > 0)
        encoded.bytes[tpeg_random_below(random, encoded.size)] = (uint8_t)tpeg_random_next(random);
    check_value(arena, type, encoded.bytes, encoded.size);
}

static void use_application(const tpeg_registry *registry, const tpeg_model *model, uint64_t seed)
{
    tpeg_mutator *mutator = tpeg_mutator_new(registry);
    tpeg_writer stream = {0};
    tpeg_mutant made;
    if (tpeg_make_seed(mutator, model, seed, &made)) {
        tpeg_write_bytes(&stream, made.bytes, made.size);
        tpeg_mutation request = {
            .bytes = stream.bytes, .size = stream.size, .max_size = MAX_STREAM, .seed = seed};
        tpeg_mutate(mutator, &request, &made);
    }
    tpeg_writer_free(&stream);
    tpeg_mutator_free(mutator);
}

static void use_model(const tpeg_registry *registry, const tpeg_model *model, tpeg_random random)
{
    tpeg_arena arena = {0};
    buffer layout = {0};
    layout_model(model, &layout);
    for (size_t i = 0; i < model->type_count; i++)
        use_type(&arena, model->types[i], &random);
    if (model->frame)
        use_application(registry, model, random.state);
    buffer_free(&layout);
    tpeg_arena_free(&arena);
}

/* A registry takes milliseconds to make and never forgets a name. So an input that has no header
 * of its own gets one with a new name, and shares the registry with those before it. */
void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static tpeg_registry *registry;
    static unsigned loaded;
    if (!registry)
        INVARIANT(tpeg_registry_new(NULL, &registry) == TPEG_OK, "the built-in models load");
    bool has_header = size > 0 && bytes[0] == 'f';
    buffer text = {0};
    if (!has_header)
        buffer_printf(&text, "format 1\nmodel fuzzed%u \"\" ", loaded);
    buffer_add(&text, bytes, size);

    const tpeg_model *model = NULL;
    tpeg_error error = {0};
    if (tpeg_registry_load(registry, "fuzzed.tpm", buffer_text(&text), text.size, NULL, NULL,
                           &model, &error) == TPEG_OK) {
        use_model(registry, model, (tpeg_random){tpeg_crc(bytes, size)});
        loaded = has_header ? MODELS_PER_REGISTRY : loaded + 1;
    } else {
        INVARIANT(error.message[0], "a refusal has a cause");
    }
    buffer_free(&text);
    if (loaded == MODELS_PER_REGISTRY) {
        tpeg_registry_free(registry);
        registry = NULL;
        loaded = 0;
    }
}
