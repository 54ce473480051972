/* A bench for tests that state a small model as text, and values as bytes. */
#ifndef TESTS_MODEL_BENCH_H
#define TESTS_MODEL_BENCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <tpeg/tpeg.h>

typedef struct {
    tpeg_registry *registry;
    tpeg_arena arena;
    tpeg_diagnostics diagnostics; /* of the latest decoding */
    tpeg_writer out;              /* for a test to write to */
} model_bench;

int bench_setup(void **state);
int bench_teardown(void **state);
#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_setup, bench_teardown)

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The context of resize_within, an allocator that fails once. */
typedef struct {
    long allowed; /* allocations before the one that fails; below zero, none fails */
    long live;
} budget;

void *resize_within(void *context, void *block, size_t size);

/* Bytes from hex, with a space between each two. */
tpeg_reader bench_bytes(model_bench *bench, const char *hex);
void expect_bytes(model_bench *bench, const tpeg_writer *written, const char *hex);

/* The first two lines of a model called m. */
#define MODEL_M "format 1\nmodel m \"Test\"\n"

const tpeg_model *bench_load(model_bench *bench, const char *text);
/* Loading `marked` without its one @ must fail with `status`, at the line and column of the @ and
 * with `cause` in the message, and must leave the registry as it was. */
void bench_refuse(model_bench *bench, const char *marked, tpeg_status status, const char *cause);

/* Decodes all of `hex` as the qualified `type`, and checks that encoding gives it back. */
const tpeg_node *bench_decode(model_bench *bench, const char *type, const char *hex);

/* The same, and the tree must read as `outline`, such as {a:1 list:[2 3] child:{text:'x'}}.
 * Wire details show in an outline, so a match also proves that the encoder derived every length,
 * count and selector. There must be no diagnostic. */
void bench_expect(model_bench *bench, const char *type, const char *hex, const char *outline);
/* The same, with exactly one diagnostic. */
void bench_expect_noting(model_bench *bench, const char *type, const char *hex, const char *outline,
                         tpeg_code code);
void expect_outline(const tpeg_node *node, const char *outline);

#endif
