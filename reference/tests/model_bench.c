#include "model_bench.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int bench_setup(void **state)
{
    model_bench *bench = calloc(1, sizeof *bench);
    *state = bench;
    return bench && tpeg_registry_new(NULL, &bench->registry) == TPEG_OK ? 0 : -1;
}

int bench_teardown(void **state)
{
    model_bench *bench = *state;
    tpeg_diagnostics_free(&bench->diagnostics);
    tpeg_writer_free(&bench->out);
    tpeg_arena_free(&bench->arena);
    tpeg_registry_free(bench->registry);
    free(bench);
    return 0;
}

void *resize_within(void *context, void *block, size_t size)
{
    budget *memory = context;
    if (size == 0) {
        memory->live -= block != NULL;
        free(block);
        return NULL;
    }
    if (memory->allowed-- == 0)
        return NULL;
    memory->live += block == NULL;
    return realloc(block, size);
}

const tpeg_model *bench_load(model_bench *bench, const char *text)
{
    const tpeg_model *model = NULL;
    tpeg_error error = {0};
    if (tpeg_registry_load(bench->registry, "test.tpm", text, strlen(text), NULL, NULL, &model,
                           &error) != TPEG_OK)
        fail_msg("%u:%u: %s", error.line, error.column, error.message);
    return model;
}

void bench_refuse(model_bench *bench, const char *marked, tpeg_status status, const char *cause)
{
    size_t size = strlen(marked) - 1;
    size_t mark = strcspn(marked, "@");
    char *text = tpeg_arena_copy(&bench->arena, marked, size);
    memcpy(text + mark, marked + mark + 1, size - mark);
    unsigned line = 1;
    unsigned column = 1;
    for (size_t i = 0; i < mark; i++) {
        bool starts_character = (text[i] & 0xC0) != 0x80;
        line += text[i] == '\n';
        column = text[i] == '\n' ? 1 : column + starts_character;
    }

    size_t models = tpeg_registry_count(bench->registry);
    tpeg_error error = {0};
    tpeg_status result =
        tpeg_registry_load(bench->registry, "test.tpm", text, size, NULL, NULL, NULL, &error);
    if (result != status || error.line != line || error.column != column ||
        !strstr(error.message, cause))
        fail_msg("expected %u:%u: %s\nbut got %u:%u: %s (%s)\n%.400s", line, column, cause,
                 error.line, error.column, error.message, tpeg_status_text(result), marked);
    assert_string_equal(error.file, "test.tpm");
    assert_int_equal(tpeg_registry_count(bench->registry), models);
}

tpeg_reader bench_bytes(model_bench *bench, const char *hex)
{
    uint8_t *bytes = tpeg_arena_alloc(&bench->arena, strlen(hex) + 1);
    size_t size = 0;
    for (char *end = NULL; *hex; hex = end + strspn(end, " ")) {
        bytes[size++] = (uint8_t)strtoul(hex, &end, 16);
        assert_ptr_not_equal(end, hex);
    }
    return tpeg_reader_of(bytes, size);
}

const tpeg_node *bench_decode(model_bench *bench, const char *type, const char *hex)
{
    const tpeg_type *found = tpeg_find_type(bench->registry, type);
    assert_non_null(found);
    const tpeg_reader input = bench_bytes(bench, hex);
    tpeg_reader reader = input;
    tpeg_node *node = NULL;
    bench->diagnostics.count = 0;
    if (tpeg_decode(&bench->arena, found->value, &reader, &node, &bench->diagnostics) != TPEG_OK)
        fail_msg("%s does not decode as %s", hex, type);
    assert_int_equal(tpeg_left(&reader), 0);

    tpeg_writer out = {0};
    assert_int_equal(tpeg_encode(node, &out, NULL, NULL), TPEG_OK);
    assert_int_equal(out.size, tpeg_left(&input));
    assert_memory_equal(out.bytes, input.at, out.size);
    tpeg_writer_free(&out);
    return node;
}

static void outline_leaf(const tpeg_node *node, FILE *out)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (!node->raw && tpeg_holds_number(type)) {
        fprintf(out, "%" PRId64, node->number + type->bias);
    } else if (type->kind == TPEG_STRING) {
        fprintf(out, "'%.*s'", (int)node->size, (const char *)node->bytes);
    } else if (type->kind == TPEG_BOOLEANS) {
        bool bits[TPEG_MAX_BOOLEANS];
        size_t count = tpeg_get_booleans(node, bits);
        for (size_t i = 0; i < count; i++)
            fputc(bits[i] ? 'T' : 'F', out);
    } else {
        for (size_t i = 0; i < node->size; i++)
            fprintf(out, "%02X", node->bytes[i]);
    }
}

static void outline_node(const tpeg_node *node, FILE *out)
{
    if (node->raw || !tpeg_holds_nodes(tpeg_type_of(node))) {
        outline_leaf(node, out);
        return;
    }
    bool is_list = tpeg_type_of(node)->kind == TPEG_LIST;
    fputc(is_list ? '[' : '{', out);
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next) {
        if (!is_list)
            fprintf(out, "%s:", child->field->name);
        outline_node(child, out);
        if (child->next)
            fputc(' ', out);
    }
    fputc(is_list ? ']' : '}', out);
}

void expect_outline(const tpeg_node *node, const char *outline)
{
    char text[1024] = "";
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    assert_non_null(out);
    outline_node(node, out);
    fclose(out);
    assert_string_equal(text, outline);
}

void expect_bytes(model_bench *bench, const tpeg_writer *written, const char *hex)
{
    tpeg_reader expected = bench_bytes(bench, hex);
    assert_int_equal(written->status, TPEG_OK);
    assert_int_equal(written->size, tpeg_left(&expected));
    if (written->size > 0)
        assert_memory_equal(written->bytes, expected.at, written->size);
}

void bench_expect(model_bench *bench, const char *type, const char *hex, const char *outline)
{
    expect_outline(bench_decode(bench, type, hex), outline);
    if (bench->diagnostics.count > 0)
        fail_msg("%s: %s", hex, tpeg_describe_code(bench->diagnostics.items[0].code)->name);
}

void bench_expect_noting(model_bench *bench, const char *type, const char *hex, const char *outline,
                         tpeg_code code)
{
    expect_outline(bench_decode(bench, type, hex), outline);
    assert_int_equal(bench->diagnostics.count, 1);
    assert_string_equal(tpeg_describe_code(bench->diagnostics.items[0].code)->name,
                        tpeg_describe_code(code)->name);
}
