/* Which field and which output a finding points at. */
#include "sample.h"

/* Two frames with the same paths, one that is opaque, and comments as a golden vector has them. */
static const char input[] = "\10Zqfirsts"
                            "\7"
                            "\10Zqsecond"
                            "\11"
                            "..Zqhidden.."
                            "1234";
static const report_span spans[] = {
    {0, 1, "sni.name", "length of name: 8"},
    {1, 8, "sni.name", "name: \"Zqfirsts\""},
    {9, 1, "sni.level", "level: 7"},
    {10, 1, "sni.name", "length of name: 8"},
    {11, 8, "sni.name", "name: \"Zqsecond\""},
    {19, 1, "sni.level", "level: 9"},
    {20, 12, "data", "encrypted multiplex"},
    {32, 1, "", "versionID 8"},
    {33, 1, "", "version 2"},
    {34, 1, "", "text: a"},
    {35, 1, "", "text: b"},
};

static void explain(void *context, const report_case *test, report_source *source)
{
    (void)context;
    (void)test;
    *source = (report_source){
        .bytes = (const uint8_t *)input, .size = sizeof input - 1, .spans = json_array()};
    for (size_t i = 0; i < COUNT(spans); i++)
        json_array_append_new(source->spans,
                              json_pack("{si si ss ss}", "offset", (int)spans[i].offset, "size",
                                        (int)spans[i].size, "path", spans[i].path, "meaning",
                                        spans[i].meaning));
}

static report *report_of(report_case test)
{
    test.id = "case";
    test.requirement = "sync";
    test.result = REPORT_FAIL;
    test.output_size = test.output ? strlen(test.output) : 0;
    report *rep = sample_begin();
    report_add_case(rep, &test);
    report_header header = sample_header();
    report_finish(rep, &header, explain, NULL);
    return rep;
}

static void expect_field(const char *path, const char *expected, const char *actual,
                         const char *meaning)
{
    report *rep = report_of((report_case){.path = path, .expected = expected, .actual = actual});
    const report_evidence *evidence = report_summary_of(rep)->findings[0].cases[0]->evidence;
    assert_string_equal(
        evidence->fault_span ? evidence->spans[evidence->fault_span - 1].meaning : "none", meaning);
    report_free(rep);
}

static void a_value_is_marked_rather_than_its_length(void **state)
{
    (void)state;
    expect_field("sni.name", "", "", "name: \"Zqfirsts\"");
}

static void the_expected_value_tells_frames_apart(void **state)
{
    (void)state;
    expect_field("sni.level", "9", "1", "level: 9");
    expect_field("sni.name", "the text Zqsecond", "absent", "name: \"Zqsecond\"");
}

static void a_decoy_is_found_where_no_path_leads(void **state)
{
    (void)state;
    expect_field("sni.name", "nothing", "the text Zqhidden in the output", "encrypted multiplex");
}

static void without_paths_the_one_comment_that_names_the_field_is_picked(void **state)
{
    (void)state;
    expect_field("messages[0].version", "", "", "version 2");
    expect_field("versionID", "", "", "versionID 8");
    expect_field("names[1].text", "", "", "none");
    expect_field("", "", "", "none");
}

/* The text of a miss whose output is "item 0" to "item 999". */
static char *text_with_items(const char *path, char separator)
{
    static char output[10000];
    size_t size = 0;
    for (int i = 0; i < 1000; i++)
        size += (size_t)snprintf(output + size, sizeof output - size, "item %d%c", i, separator);
    report *rep = report_of((report_case){.path = path, .actual = "500", .output = output});
    char *text = text_of(rep, (report_style){0});
    report_free(rep);
    return text;
}

static void long_output_is_shown_around_the_wrong_value(void **state)
{
    (void)state;
    for (const char *separator = "\n,"; *separator; separator++) {
        char *text = text_with_items("sni.level", *separator);
        assert_contains(text, "item 499");
        assert_contains(text, "item 501");
        assert_null(strstr(text, "item 480"));
        assert_null(strstr(text, "item 999"));
        free(text);
    }
}

static void a_crash_shows_the_end_of_its_output(void **state)
{
    (void)state;
    char *text = text_with_items("", '\n');
    assert_contains(text, "| item 999\n");
    assert_null(strstr(text, "item 500"));
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_is_marked_rather_than_its_length),
        cmocka_unit_test(the_expected_value_tells_frames_apart),
        cmocka_unit_test(a_decoy_is_found_where_no_path_leads),
        cmocka_unit_test(without_paths_the_one_comment_that_names_the_field_is_picked),
        cmocka_unit_test(long_output_is_shown_around_the_wrong_value),
        cmocka_unit_test(a_crash_shows_the_end_of_its_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
