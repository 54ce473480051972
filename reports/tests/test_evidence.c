/* Which misses keep their bytes, and which bytes they keep. */
#include "sample.h"

typedef struct {
    size_t fields; /* of ten bytes each, at "frame.fN.value" */
    size_t asked;
    uint8_t bytes[50000];
} stream;

static void explain(void *context, const report_case *test, report_source *source)
{
    (void)test;
    stream *input = context;
    input->asked++;
    *source =
        (report_source){.bytes = input->bytes, .size = input->fields * 10, .spans = json_array()};
    source->outcomes = json_pack("{ss}", "text", "Anything");
    for (size_t i = 0; i < input->fields; i++) {
        memset(input->bytes + i * 10, (uint8_t)i, 10);
        json_array_append_new(
            source->spans, json_pack("{si si so ss}", "offset", (int)i * 10, "size", 10, "path",
                                     json_sprintf("frame.f%zu.value", i), "meaning", "value: ten"));
    }
}

static report *failing(stream *input, uint64_t fault_byte, size_t cases, size_t causes)
{
    report *rep = sample_begin();
    for (size_t i = 0; i < cases; i++) {
        char id[32];
        char cause[32];
        snprintf(id, sizeof id, "case/%zu", i);
        snprintf(cause, sizeof cause, "%zu", i % causes);
        report_add_case(rep, &(report_case){.id = id,
                                            .index = i,
                                            .requirement = "sync",
                                            .result = REPORT_FAIL,
                                            .fault_byte = fault_byte,
                                            .cause = cause,
                                            .output = "said",
                                            .output_size = 4});
    }
    report_header header = sample_header();
    report_finish(rep, &header, explain, input);
    return rep;
}

static void expect_fault(size_t fields, uint64_t fault_byte, size_t field)
{
    stream input = {.fields = fields};
    report *rep = failing(&input, fault_byte, 1, 1);
    const report_evidence *evidence = report_summary_of(rep)->findings[0].cases[0]->evidence;
    assert_in_range(evidence->fault_span, 1, evidence->span_count);
    assert_in_range(evidence->size, 1, REPORT_MAX_BYTES);
    uint64_t offset = evidence->spans[evidence->fault_span - 1].offset;
    assert_int_equal(offset, field * 10);
    assert_in_range(offset, evidence->offset, evidence->offset + evidence->size - 10);
    assert_int_equal(evidence->bytes[offset - evidence->offset], (uint8_t)field);
    report_free(rep);
}

static void the_byte_at_fault_picks_its_field(void **state)
{
    (void)state;
    expect_fault(20, 1, 0);
    expect_fault(20, 120, 11);
    expect_fault(20, 121, 12);
}

static void a_further_case_keeps_its_bytes_and_the_field_at_fault(void **state)
{
    (void)state;
    stream input = {.fields = 500};
    report *rep = failing(&input, 2001, 4, 1);
    const report_evidence *evidence = report_summary_of(rep)->findings[0].cases[3]->evidence;
    assert_int_equal(evidence->size, 256);
    assert_int_equal(evidence->span_count, 1);
    assert_int_equal(evidence->fault_span, 1);
    assert_int_equal(evidence->spans[0].offset, 2000);
    assert_int_equal(evidence->bytes[2000 - evidence->offset], 200);
    report_free(rep);
}

static void a_long_input_keeps_the_bytes_around_the_fault(void **state)
{
    (void)state;
    expect_fault(5000, 1, 0);
    expect_fault(5000, 27775, 2777);
    expect_fault(5000, 50000, 4999);
}

static void the_text_marks_the_field_at_fault_and_no_other(void **state)
{
    (void)state;
    const uint64_t faults[] = {121, 0, 201};
    for (size_t i = 0; i < COUNT(faults); i++) {
        stream input = {.fields = 20};
        report *rep = failing(&input, faults[i], 1, 1);
        char *text = text_of(rep, (report_style){0});
        if (i == 0)
            assert_contains(text, "> 0078  0c 0c 0c 0c 0c 0c 0c ..  value: ten\n");
        else
            assert_null(strstr(text, "> "));
        free(text);
        report_free(rep);
    }
}

static void thousands_of_failures_keep_little_bulk(void **state)
{
    (void)state;
    const struct {
        size_t causes, kept;
    } runs[] = {{1, 3}, {10, 30}, {3000, 200}};
    for (size_t i = 0; i < COUNT(runs); i++) {
        stream input = {.fields = 2};
        report *rep = failing(&input, 0, 3000, runs[i].causes);
        const report_summary *summary = report_summary_of(rep);
        size_t outputs = 0;
        for (size_t k = 0; k < summary->finding_count; k++)
            for (size_t n = 0; n < summary->findings[k].count; n++)
                outputs += summary->findings[k].cases[n]->output_size > 0;
        assert_int_equal(input.asked, 2000);
        assert_int_equal(outputs, runs[i].kept);
        report_free(rep);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_byte_at_fault_picks_its_field),
        cmocka_unit_test(a_further_case_keeps_its_bytes_and_the_field_at_fault),
        cmocka_unit_test(a_long_input_keeps_the_bytes_around_the_fault),
        cmocka_unit_test(the_text_marks_the_field_at_fault_and_no_other),
        cmocka_unit_test(thousands_of_failures_keep_little_bulk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
