/* The mark in a subject's output stays on its characters through escaping, cutting and storing. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "reports/report.h"
#include "run/reply_text.h"

static const report_case *add(report *rep, report_case test)
{
    size_t count = 0;
    test.id = "case";
    test.requirement = "rule";
    test.result = REPORT_FAIL;
    report_add_case(rep, &test);
    return report_cases(rep, &count);
}

static void assert_marks(const report_case *kept, const char *marked)
{
    assert_in_range(kept->output_size, kept->mark + kept->mark_size, REPORT_MAX_OUTPUT);
    assert_int_equal(kept->mark_size, strlen(marked));
    assert_memory_equal(kept->output + kept->mark, marked, strlen(marked));
}

static void the_mark_survives_escapes_and_cuts_and_a_second_pass(void **state)
{
    (void)state;
    static const char *const fillers[] = {"a", "\x1b", "\xc3\xa4", "\xff", "\xc2\x85", "\n"};
    static const size_t counts[] = {0, 1, 500, 1020, 2043, 2049, 30000};
    for (size_t i = 0; i < 6 * 7 * 7; i++) {
        buffer text = {0};
        for (size_t k = 0; k < counts[i / 6 % 7]; k++)
            buffer_puts(&text, fillers[i % 6]);
        size_t at = text.size;
        buffer_puts(&text, "X\x01Y");
        for (size_t k = 0; k < counts[i / 42]; k++)
            buffer_puts(&text, fillers[i % 6]);
        report *first = report_new(), *second = report_new();
        const report_case *kept = add(
            first, (report_case){
                       .output = text.data, .output_size = text.size, .mark = at, .mark_size = 3});
        const report_case *again = add(second, *kept);
        assert_marks(kept, "X\\x01Y");
        assert_string_equal(again->output, kept->output);
        assert_int_equal(again->mark, kept->mark);
        report_free(first);
        report_free(second);
        buffer_free(&text);
    }
}

static void a_mark_that_is_too_long_keeps_its_start(void **state)
{
    (void)state;
    static char text[9000];
    memset(text, 'a', sizeof text);
    text[3000] = 'X';
    report *rep = report_new();
    const report_case *kept = add(
        rep,
        (report_case){.output = text, .output_size = sizeof text, .mark = 3000, .mark_size = 5000});
    assert_int_equal(kept->output[kept->mark], 'X');
    assert_in_range(kept->output_size, kept->mark + kept->mark_size, REPORT_MAX_OUTPUT);
    assert_string_equal(kept->output + kept->mark + kept->mark_size, " […]");
    report_free(rep);
}

static void a_stored_mark_is_not_trusted(void **state)
{
    (void)state;
    static const struct {
        uint64_t mark, size;
        const char *marked;
    } rows[] = {{4, 1, ""}, {3, 2, ""},  {1, UINT64_MAX, ""}, {UINT64_MAX, 2, ""},
                {2, 0, ""}, {2, 1, "ä"}, {1, 1, "ä"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        report *rep = report_new();
        const report_case *kept = add(rep, (report_case){.output = "aäb",
                                                         .output_size = 4,
                                                         .mark = rows[i].mark,
                                                         .mark_size = rows[i].size});
        assert_marks(kept, rows[i].marked);
        assert_int_equal(kept->mark, *rows[i].marked ? 1 : 0);
        report_free(rep);
    }
}

static void a_place_in_a_reply_counts_its_escapes_and_tells_flags_apart(void **state)
{
    (void)state;
    static const char line[] = "{\"a\":true,\"b\":{\"c\":true,\"d\":true},\"e\":[\"\\n\\\"xyz\"]}";
    json_t *reply = must(json_loads(line, 0, NULL));
    const output_mark flag = {json_true(), json_object_get(reply, "b"), "d", 0, 0};
    const output_mark letter = {json_array_get(json_object_get(reply, "e"), 0), reply, "e", 3, 1};
    output_mark place;
    char *text = reply_text(reply, &flag, &place);
    assert_string_equal(text, line);
    assert_string_equal(line + place.offset - 4, strstr(line, "\"d\""));
    assert_int_equal(place.size, 4);
    free(text);
    free(reply_text(reply, &letter, &place));
    assert_ptr_equal(line + place.offset, strchr(line, 'y'));
    assert_int_equal(place.size, 1);
    json_decref(reply);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mark_survives_escapes_and_cuts_and_a_second_pass),
        cmocka_unit_test(a_mark_that_is_too_long_keeps_its_start),
        cmocka_unit_test(a_stored_mark_is_not_trusted),
        cmocka_unit_test(a_place_in_a_reply_counts_its_escapes_and_tells_flags_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
