/* The expected text is Jansson's own. */
#include "base/json_writer.h"

#include <setjmp.h>
#include <stdlib.h>

#include <cmocka.h>

static void expect_as_jansson(json_t *value, unsigned digits)
{
    assert_non_null(value);
    char *expected =
        json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
    buffer out = {0};
    json_write(&out, value, digits);
    assert_string_equal(buffer_text(&out), expected);
    buffer_free(&out);
    free(expected);
    json_decref(value);
}

static void every_kind_of_value_is_written(void **state)
{
    static const char *const texts[] = {
        "{}",
        "[[], {}, \"\", null, true, false]",
        "[0, 9, 10, -1, 9223372036854775807, -9223372036854775808]",
        "[0.1, -0.0, 3.0, 1e300, 0.30000000000000004]",
        "{\"b\": {\"\": [1, {\"a\\\"\\n\": 2}]}, \"a\": \"\\u00e9\\u9053\\ud83d\\ude97\"}",
    };
    (void)state;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        expect_as_jansson(json_loads(texts[i], 0, NULL), 15);
        expect_as_jansson(json_loads(texts[i], 0, NULL), 17);
    }
}

static void every_ascii_character_is_written(void **state)
{
    (void)state;
    for (int c = 0; c < 128; c++)
        expect_as_jansson(json_stringn((const char[]){'a', (char)c, 'z'}, 3), 0);
}

static void members_go_on_from_what_is_written(void **state)
{
    (void)state;
    json_t *object = json_pack("{sisi}", "a", 1, "b", 2);
    buffer out = {0};
    buffer_puts(&out, "{\"id\":7,");
    json_write_members(&out, object, 0);
    assert_string_equal(buffer_text(&out), "{\"id\":7,\"a\":1,\"b\":2");
    buffer_free(&out);
    json_decref(object);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_value_is_written),
        cmocka_unit_test(every_ascii_character_is_written),
        cmocka_unit_test(members_go_on_from_what_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
