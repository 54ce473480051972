/* Loading a model when memory runs out. */
#include "model_bench.h"

#include <string.h>

static void each_failure_in_the_built_in_models_is_returned_and_leaks_nothing(void **state)
{
    (void)state;
    tpeg_status status = TPEG_NO_MEMORY;
    for (long allowed = 0; status == TPEG_NO_MEMORY; allowed++) {
        budget memory = {.allowed = allowed};
        tpeg_allocator allocator = {resize_within, &memory};
        tpeg_registry *registry = NULL;
        status = tpeg_registry_new(&allocator, &registry);
        assert_int_equal(status, memory.allowed < 0 ? TPEG_NO_MEMORY : TPEG_OK);
        tpeg_registry_free(registry);
        assert_int_equal(memory.live, 0);
    }
}

static void a_model_loads_after_an_attempt_that_ran_out_of_memory(void **state)
{
    (void)state;
    static const char text[] = MODEL_M "import pki\nstructure S {\n logos Logo*\n}\n";
    budget memory = {.allowed = -1};
    tpeg_allocator allocator = {resize_within, &memory};
    tpeg_registry *registry = NULL;
    assert_int_equal(tpeg_registry_new(&allocator, &registry), TPEG_OK);
    long attempts = 0;
    tpeg_status status = TPEG_NO_MEMORY;
    while (status == TPEG_NO_MEMORY) {
        assert_null(tpeg_find_model(registry, "m"));
        memory.allowed = attempts++;
        status = tpeg_registry_load(registry, "m.tpm", text, strlen(text), NULL, NULL, NULL, NULL);
    }
    assert_int_equal(status, TPEG_OK);
    assert_true(attempts > 1);
    assert_non_null(tpeg_find_type(registry, "m.S"));
    tpeg_registry_free(registry);
    assert_int_equal(memory.live, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_failure_in_the_built_in_models_is_returned_and_leaks_nothing),
        cmocka_unit_test(a_model_loads_after_an_attempt_that_ran_out_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
