/* Each limit in docs/models.md can be reached, and one more is refused at the line that passes it.
 */
#include "model_bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Writes the declarations of a model with `count` of something, and `mark` at the last of them. */
typedef void (*generator)(FILE *out, int count, const char *mark);

static char *generate(generator write, int count, const char *mark)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    assert_non_null(out);
    fputs(MODEL_M, out);
    write(out, count, mark);
    fclose(out);
    return text;
}

static void expect_limit(model_bench *bench, generator write, int limit, const char *cause)
{
    char *too_many = generate(write, limit + 1, "@");
    char *enough = generate(write, limit, "");
    bench_refuse(bench, too_many, TPEG_LIMIT, cause);
    bench_load(bench, enough);
    free(too_many);
    free(enough);
}

static void declarations(FILE *out, int count, const char *mark)
{
    for (int i = 1; i <= count; i++)
        fprintf(out, "%stype T%d IntUnTi\n", i == count ? mark : "", i);
}

static void a_model_has_4096_declarations(void **state)
{
    expect_limit(*state, declarations, 4096, "4096 declarations");
}

static void fields_in_classes_of(FILE *out, int count, const char *mark, int each, const char *type)
{
    for (int i = 1; i <= count; i++) {
        if (i % each == 1)
            fprintf(out, "structure S%d {\n", i);
        fprintf(out, " %sf%d %s\n", i == count ? mark : "", i, type);
        if (i % each == 0 || i == count)
            fputs("}\n", out);
    }
}

static void model_fields(FILE *out, int count, const char *mark)
{
    fields_in_classes_of(out, count, mark, 100, "IntUnTi");
}

static void a_model_has_16384_fields(void **state)
{
    expect_limit(*state, model_fields, 16384, "16384 fields in a model");
}

static void class_fields(FILE *out, int count, const char *mark)
{
    fields_in_classes_of(out, count, mark, count, "IntUnTi");
}

static void a_class_has_255_fields(void **state)
{
    expect_limit(*state, class_fields, 255, "255 fields in a class");
}

static void selector_bits(FILE *out, int count, const char *mark)
{
    fields_in_classes_of(out, count, mark, count, "Boolean");
}

static void a_bit_array_selector_has_63_bits(void **state)
{
    expect_limit(*state, selector_bits, 63, "63 bits");
    bench_expect(*state, "m.S1", "C0 80 80 80 80 80 80 80 01", "{f1:1 f63:1}");
}

static void bitswitch_bits(FILE *out, int count, const char *mark)
{
    fputs("structure S {\n bitswitch\n", out);
    for (int i = 1; i <= count; i++)
        fprintf(out, " %sf%d Boolean\n", i == count ? mark : "", i);
    fputs("}\n", out);
}

static void a_bitswitch_has_8_bits(void **state)
{
    expect_limit(*state, bitswitch_bits, 8, "8 bits");
    bench_expect(*state, "m.S", "81", "{f1:1 f8:1}");
}

static void roles(FILE *out, int count, const char *mark)
{
    for (int i = 1; i <= count; i++)
        fprintf(out, "component %d C%d {\n}\n", i, i);
    fputs("component 0 Parent {\n", out);
    for (int i = 1; i <= count; i++)
        fprintf(out, " %sr%d C%d?\n", i == count ? mark : "", i, i);
    fputs("}\n", out);
}

static void a_class_has_64_roles(void **state)
{
    expect_limit(*state, roles, 64, "64 roles");
    bench_expect(*state, "m.Parent", "00 07 00  01 01 00  40 01 00", "{r1:{} r64:{}}");
}

static void ancestors(FILE *out, int count, const char *mark)
{
    fputs("abstract A0 {\n}\n", out);
    for (int i = 1; i <= count; i++)
        fprintf(out, "abstract A%d extends %sA%d {\n}\n", i, i == count ? mark : "", i - 1);
}

static void inheritance_goes_32_deep(void **state)
{
    expect_limit(*state, ancestors, 32, "32 levels of inheritance");
}

static void mandatory_values(FILE *out, int count, const char *mark)
{
    /* The structure and the list count too. */
    fprintf(out, "structure %sS {\n list IntUnTi[%d..9999]\n}\n", mark, count - 2);
}

static void the_smallest_value_of_a_class_has_4096_parts(void **state)
{
    expect_limit(*state, mandatory_values, 4096, "4096 mandatory values");
}

static void long_name(FILE *out, int count, const char *mark)
{
    fprintf(out, "type %sT%0*d IntUnTi\n", mark, count - 1, 0);
}

static void a_name_has_128_characters(void **state)
{
    expect_limit(*state, long_name, 128, "128 characters");
}

static void imports(FILE *out, int count, const char *mark)
{
    for (int i = 1; i <= count; i++)
        fprintf(out, "import %smmc\n", i == count ? mark : "");
}

static void a_file_has_255_imports(void **state)
{
    expect_limit(*state, imports, 255, "255 imports");
}

static void a_file_has_4_mib(void **state)
{
    const model_bench *bench = *state;
    const size_t limit = (size_t)4 << 20;
    char *text = malloc(limit + 1);
    assert_non_null(text);
    memset(text, '\n', limit + 1);
    memcpy(text, MODEL_M, sizeof MODEL_M - 1);
    tpeg_error error;
    assert_int_equal(
        tpeg_registry_load(bench->registry, "m.tpm", text, limit + 1, NULL, NULL, NULL, &error),
        TPEG_LIMIT);
    assert_non_null(strstr(error.message, "4 MiB"));
    assert_int_equal(
        tpeg_registry_load(bench->registry, "m.tpm", text, limit, NULL, NULL, NULL, &error),
        TPEG_OK);
    free(text);
}

enum { MOST_IMPORTS = 32 };

/* Model m0 imports m1, which imports m2, and so on down to `depth`. */
typedef struct {
    long depth;
    char texts[MOST_IMPORTS + 2][64];
} import_chain;

static bool next_in_chain(void *context, const char *name, const char **file, const char **text,
                          size_t *size)
{
    import_chain *chain = context;
    long level = strtol(name + 1, NULL, 10);
    snprintf(chain->texts[level], sizeof chain->texts[level], "format 1\nmodel m%ld\n%s m%ld\n",
             level, level < chain->depth ? "import" : "#", level + 1);
    *file = name;
    *text = chain->texts[level];
    *size = strlen(*text);
    return true;
}

static tpeg_status load_chain(const model_bench *bench, long depth, tpeg_error *error)
{
    import_chain chain = {.depth = depth};
    const char *text = "format 1\nmodel m0\nimport m1\n";
    return tpeg_registry_load(bench->registry, "m0", text, strlen(text), next_in_chain, &chain,
                              NULL, error);
}

static void imports_go_32_deep(void **state)
{
    tpeg_error error;
    assert_int_equal(load_chain(*state, MOST_IMPORTS + 1, &error), TPEG_LIMIT);
    assert_string_equal(error.file, "m32");
    assert_int_equal(error.line, 3);
    assert_non_null(strstr(error.message, "32 levels of imports"));
    assert_int_equal(load_chain(*state, MOST_IMPORTS, &error), TPEG_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_model_has_4096_declarations),
        BENCH_TEST(a_model_has_16384_fields),
        BENCH_TEST(a_class_has_255_fields),
        BENCH_TEST(a_bit_array_selector_has_63_bits),
        BENCH_TEST(a_bitswitch_has_8_bits),
        BENCH_TEST(a_class_has_64_roles),
        BENCH_TEST(inheritance_goes_32_deep),
        BENCH_TEST(the_smallest_value_of_a_class_has_4096_parts),
        BENCH_TEST(a_name_has_128_characters),
        BENCH_TEST(a_file_has_255_imports),
        BENCH_TEST(a_file_has_4_mib),
        BENCH_TEST(imports_go_32_deep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
