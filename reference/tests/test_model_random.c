/* Models that nobody wrote: whatever the loader accepts, the engine must be able to use. */
#include "model_bench.h"
#include "random_model.h"

#include <stdlib.h>
#include <string.h>

enum { MODELS = 4000 };

/* What went wrong with a made-up value of the type, or NULL. */
static const char *round_trip(model_bench *bench, const tpeg_type *type, tpeg_fill fill,
                              tpeg_writer *out)
{
    tpeg_random random = {fill};
    tpeg_node *value = tpeg_sample(&bench->arena, type->value, fill, &random);
    if (!value || tpeg_encode(value, out, NULL, NULL) != TPEG_OK)
        return "does not encode";
    tpeg_reader reader = tpeg_reader_of(out->bytes, out->size);
    tpeg_node *back = NULL;
    bench->diagnostics.count = 0;
    if (tpeg_decode(&bench->arena, type->value, &reader, &back, &bench->diagnostics) != TPEG_OK)
        return "does not decode";
    if (bench->diagnostics.count > 0)
        return tpeg_describe_code(bench->diagnostics.items[0].code)->name;
    return tpeg_left(&reader) == 0 && tpeg_same_content(value, back) ? NULL : "comes back changed";
}

static void expect_usable(model_bench *bench, const tpeg_model *model)
{
    for (size_t i = 0; i < model->type_count; i++) {
        const tpeg_type *type = model->types[i];
        for (tpeg_fill fill = 0; !type->is_abstract && fill <= TPEG_FILL_RANDOM; fill++) {
            tpeg_writer out = {0};
            const char *fault = round_trip(bench, type, fill, &out);
            tpeg_writer_free(&out);
            tpeg_arena_reset(&bench->arena);
            if (fault)
                fail_msg("%s, fill %d: %s\n%s", type->name, fill, fault, model->source);
        }
    }
}

static void every_model_that_loads_gives_values_that_round_trip(void **state)
{
    model_bench *bench = *state;
    int loaded = 0;
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        char text[RANDOM_MODEL_SIZE];
        write_random_model(text, sizeof text, seed);
        const tpeg_model *model = NULL;
        tpeg_error error;
        if (tpeg_registry_load(bench->registry, "random.tpm", text, strlen(text), NULL, NULL,
                               &model, &error) != TPEG_OK) {
            assert_true(error.line > 0 && error.column > 0);
            continue;
        }
        loaded++;
        expect_usable(bench, model);
    }
    assert_in_range(loaded, MODELS / 20, MODELS / 2);
}

/* Each cut is a heap block of its own, so that a sanitizer sees any read past its end.
 * One that parses is refused too, as its name is taken. */
static void a_text_cut_anywhere_is_refused_with_a_place(void **state)
{
    const model_bench *bench = *state;
    const tpeg_model *sni = tpeg_find_model(bench->registry, "sni");
    for (size_t size = 1; size < sni->source_size; size += 3) {
        char *text = malloc(size);
        assert_non_null(text);
        memcpy(text, sni->source, size);
        tpeg_error error;
        tpeg_status status =
            tpeg_registry_load(bench->registry, "cut.tpm", text, size, NULL, NULL, NULL, &error);
        free(text);
        assert_true(status == TPEG_MALFORMED && error.line > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(every_model_that_loads_gives_values_that_round_trip),
        BENCH_TEST(a_text_cut_anywhere_is_refused_with_a_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
