/* junit.xml with the steps of a release. */
#include "base/file.h"
#include "base/memory.h"
#include "sample.h"

#include <unistd.h>

static const report_step steps[] = {{"suite", "No failure.", REPORT_PASS},
                                    {"fuzz <1>", "1 new\n\033[2J & \xff", REPORT_FAIL},
                                    {"compare", NULL, REPORT_UNSUPPORTED}};

static char *saved(const report *rep)
{
    char folder[] = "/tmp/steps-XXXXXX";
    buffer text = {0};
    assert_non_null(mkdtemp(folder));
    char *path = xprintf("%s/junit.xml", folder);
    assert_true(report_save_junit(rep, steps, COUNT(steps), folder, &(failure){0}));
    assert_true(file_read(path, 1 << 20, &text, &(failure){0}));
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(folder), 0);
    free(path);
    return buffer_take(&text);
}

static void each_step_is_a_test_and_counts_in_the_totals(void **state)
{
    (void)state;
    report *rep = sample_from_letters("ppu", (report_scope){0});
    char *xml = saved(rep);
    assert_contains(xml, "<testsuites name=\"tpegcheck\" tests=\"7\" failures=\"1\"");
    assert_contains(xml, "name=\"release\" tests=\"3\" failures=\"1\" errors=\"0\" skipped=\"1\"");
    assert_contains(xml, "name=\"fuzz &#60;1&#62;\"><failure message=\"1 new\">"
                         "1 new\n\\x1b[2J &#38; \\xff</failure>");
    assert_contains(xml, "name=\"compare\"><skipped");
    assert_contains(xml, "name=\"case/2\"");
    free(xml);
    report_free(rep);
}

static void steps_are_saved_without_a_run(void **state)
{
    (void)state;
    char *xml = saved(NULL);
    assert_contains(xml, "<testsuites name=\"tpegcheck\" tests=\"3\" failures=\"1\"");
    free(xml);
}

static void a_folder_that_cannot_be_made_is_named(void **state)
{
    (void)state;
    failure why;
    assert_false(report_save_junit(NULL, steps, COUNT(steps), "/dev/null/out", &why));
    assert_contains(why.message, "/dev/null");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_step_is_a_test_and_counts_in_the_totals),
        cmocka_unit_test(steps_are_saved_without_a_run),
        cmocka_unit_test(a_folder_that_cannot_be_made_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
