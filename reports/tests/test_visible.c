/* Whatever a subject says is kept as bounded, harmless text. */
#include "report/visible.h"
#include "sample.h"

static void controls_and_invalid_bytes_are_spelled_out(void **state)
{
    (void)state;
    memory_arena arena = {0};
    assert_string_equal(visible_line(&arena, "a\033[2J\xff\n\xc2\x9b Zürich \xef\xbf\xbe"),
                        "a\\x1b[2J\\xff\\n\\u009b Zürich \\ufffe");
    assert_string_equal(visible_lines(&arena, "a\0\tb\r\n", 6, 100), "a\\x00\tb\\r\n");
    assert_string_equal(visible_line(&arena, NULL), "");
    arena_free(&arena);
}

static void long_output_keeps_both_ends_and_whole_characters(void **state)
{
    (void)state;
    static const char *const fillers[] = {"x", "€", "\xff", "😀"};
    memory_arena arena = {0};
    for (size_t i = 0; i < COUNT(fillers); i++) {
        for (size_t limit = 40; limit < 48; limit++) {
            const char *middle = "";
            for (size_t k = 0; k < 100; k++) {
                middle = arena_format(&arena, "%s%s", middle, fillers[i]);
                const char *text = arena_format(&arena, "first %s last", middle);
                const char *kept = visible_lines(&arena, text, strlen(text), limit);
                assert_in_range(strlen(kept), 11, limit);
                assert_memory_equal(kept, "first ", 6);
                assert_string_equal(kept + strlen(kept) - 5, " last");
                assert_string_equal(visible_lines(&arena, kept, strlen(kept), limit), kept);
            }
        }
    }
    arena_free(&arena);
}

static void a_hello_loses_only_its_oversized_members(void **state)
{
    (void)state;
    json_t *deep = json_array();
    json_t *wide = json_array();
    for (int i = 0; i < 1000; i++)
        deep = json_pack("[o]", deep);
    for (int i = 0; i < 100000; i++)
        json_array_append_new(wide, json_integer(i));
    json_t *hello = json_pack("{ss# so so s[{si}]}", "name", "a\0b", 3, "deep", deep, "wide", wide,
                              "list", "\033", 1);
    json_t *expected = json_pack("{ss s[{si}]}", "name", "a\\x00b", "list", "\\x1b", 1);
    memory_arena arena = {0};
    assert_true(json_equal(visible_object(&arena, hello), expected));
    arena_free(&arena);
    json_decref(hello);
    json_decref(expected);
}

static void the_text_has_colour_only_when_asked(void **state)
{
    (void)state;
    const char *shout = "\033[31m";
    report_case test = {
        .result = REPORT_FAIL, .reason = shout, .actual = shout, .output = shout, .output_size = 5};
    report *rep = sample_of(&test, 1, (report_scope){0});
    char *plain = text_of(rep, (report_style){.verbose = true});
    char *coloured = text_of(rep, (report_style){.colour = true});
    assert_null(strchr(plain, '\033'));
    assert_contains(coloured, "\033[1;31mFAIL\033[0m");
    assert_null(strstr(coloured, shout));
    free(plain);
    free(coloured);
    report_free(rep);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(controls_and_invalid_bytes_are_spelled_out),
        cmocka_unit_test(long_output_keeps_both_ends_and_whole_characters),
        cmocka_unit_test(a_hello_loses_only_its_oversized_members),
        cmocka_unit_test(the_text_has_colour_only_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
