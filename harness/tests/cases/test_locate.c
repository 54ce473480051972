/* Where the parts of a case lie in its bytes. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "cases/locate.h"
#include "cases/marker.h"
#include "suite_fixture.h"

/* 18234-2 7.3: sync word (2), length (2), header CRC (2), frame type (1), SID (3), encryption
 * indicator (1). The results of locate.h count from 1. */
enum { LENGTH = 3, HEADER_CRC = 5, FRAME_TYPE = 7, ENCRYPTION = 11 };

static size_t frame_size(const uint8_t *frame)
{
    return 7 + (size_t)(frame[2] << 8 | frame[3]);
}

static void the_topic_of_a_case_on_framing_is_the_field_that_it_varies(void **state)
{
    (void)state;
    static const struct {
        const char *id;
        size_t at;
    } second_frames[] = {{"ssf/frame/encrypted/001", ENCRYPTION},
                         {"ssf/frame/encrypted/001/tec", ENCRYPTION},
                         {"ssf/frame/compressed/among-plain", ENCRYPTION},
                         {"ssf/frame/unknown-type/002", FRAME_TYPE},
                         {"ssf/frame/short/05", LENGTH},
                         {"ssf/crc/header/high-byte", HEADER_CRC},
                         {"ssf/crc/header/low-byte", HEADER_CRC + 1},
                         {"ssf/sync/garbage-between-frames/02", 1},
                         {"ssf/relock/garbage-between-frames/02", 1},
                         {"ssf/sync/padding-between-frames/03", 1}};
    for (size_t i = 0; i < sizeof second_frames / sizeof *second_frames; i++) {
        const test_case *test = suite_find(all, second_frames[i].id);
        assert_non_null(test);
        assert_int_equal(case_locate_topic(all, test, NULL),
                         frame_size(test->bytes) + second_frames[i].at);
    }
}

static void a_data_crc_ends_its_frame(void **state)
{
    (void)state;
    const test_case *test = suite_find(all, "ssf/crc/data/low-byte/pki");
    size_t first = frame_size(test->bytes);
    assert_int_equal(case_locate_damage(all, test), first + frame_size(test->bytes + first));
}

static void valid_streams_have_no_damage(void **state)
{
    (void)state;
    assert_int_equal(case_locate_damage(all, suite_plain(all, "pki")), 0);
    assert_int_equal(case_locate_damage(all, suite_find(all, "ssf/frame/encrypted/001")), 0);
}

static void a_length_that_lies_is_found_without_a_tree(void **state)
{
    (void)state;
    size_t seen = 0;
    assert_int_equal(case_locate_damage(all, suite_find(all, "ssf/bounds/frame-length/huge")),
                     LENGTH);
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        if (!strstr(test->id, "/lengthAttr-huge"))
            continue;
        uint64_t at = case_locate_damage(all, test);
        assert_true(at > 0);
        /* The greatest IntUnLoMB. */
        assert_memory_equal(test->bytes + at - 1, "\x8f\xff\xff\xff\x7f", 5);
        seen++;
    }
    assert_true(seen > 0);
}

/* Only the start is compared, as a case on CRCs may damage the last byte of a text. */
static bool is_at(const test_case *test, const tpeg_node *string, uint64_t at)
{
    return at && at - 1 + string->size <= test->size &&
           memcmp(test->bytes + at - 1, string->bytes, MARKER_SIZE - 1) == 0;
}

static size_t count_misplaced(const test_case *test, const tpeg_node *item)
{
    const tpeg_node *last = NULL;
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node))
        last = tpeg_type_of(node)->kind == TPEG_STRING && !node->raw && node->size >= MARKER_SIZE
                   ? node
                   : last;
    bool is_withheld =
        test->expectation->without_location && node_within(last, message_location(item));
    if (!last || is_withheld ||
        tpeg_get_number(tpeg_enclosing(item, TPEG_FRAME), "encryptionIndicator", 0) == TPEG_ZLIB ||
        is_at(test, last, case_locate(all, test, last, TPEG_SPAN_VALUE)))
        return 0;
    print_message("%s: %s is not where it is said to be\n", test->id, last->field->name);
    return 1;
}

static void every_text_is_where_it_is_said_to_be(void **state)
{
    (void)state;
    size_t wrong = 0;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        const expectation *expect = test->expectation;
        for (size_t k = 0; k < expect->item_count && k < 8; k++)
            if (expect->items[k].outcome != ITEM_ANY)
                wrong += count_misplaced(test, expect->items[k].node);
    }
    assert_int_equal(wrong, 0);
}

static bool has_span_at(const test_case *test, json_int_t at)
{
    json_t *spans = case_spans(all, test);
    bool found = false;
    for (size_t i = 0; i < json_array_size(spans); i++) {
        const json_t *span = json_array_get(spans, i);
        json_int_t offset = json_integer_value(json_object_get(span, "offset"));
        found |= offset <= at && at < offset + json_integer_value(json_object_get(span, "size"));
    }
    json_decref(spans);
    return found;
}

static void a_span_holds_the_topic_of_each_quick_case(void **state)
{
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        uint64_t at = test->quick ? case_locate_topic(all, test, NULL) : 0;
        if (at && !has_span_at(test, (json_int_t)at - 1))
            fail_msg("%s has no span at byte %zu", test->id, (size_t)at);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_topic_of_a_case_on_framing_is_the_field_that_it_varies),
        cmocka_unit_test(a_data_crc_ends_its_frame),
        cmocka_unit_test(valid_streams_have_no_damage),
        cmocka_unit_test(a_length_that_lies_is_found_without_a_tree),
        cmocka_unit_test(every_text_is_where_it_is_said_to_be),
        cmocka_unit_test(a_span_holds_the_topic_of_each_quick_case),
    };
    return cmocka_run_group_tests(tests, build, release);
}
