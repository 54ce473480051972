/* The judges, on replies and outputs that are written here: what they let pass and what not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "cases/stream_case.h"
#include "judge/judge.h"
#include "suite_fixture.h"

static const test_case *named(const char *id)
{
    const test_case *test = suite_find(all, id);
    if (!test)
        fail_msg("there is no case %s", id);
    return must((void *)test);
}

static verdict judge_json(const char *id, const char *hello_text, json_t *reply,
                          const verdict *control)
{
    json_t *hello = must(json_loads(hello_text, 0, NULL));
    case_judge *judge = judge_new(all, hello, NULL, false);
    verdict judged;
    judge_reply(judge, named(id), must(reply), control, &judged);
    judge_free(judge);
    json_decref(hello);
    json_decref(reply);
    return judged;
}

/* The reply with a bare message's right value, but for one key. A path is keys with spaces between
 * them, and goes into the first item of an array. No value takes the key out. */
static json_t *edited(const char *id, const char *path, const char *value)
{
    json_t *outcomes = case_outcomes(all, named(id)), *at = json_object_get(outcomes, "value");
    json_t *reply = json_pack("{sO}", "value", at);
    char *keys = xstrdup(path), *key = keys;
    for (char *space; (space = strchr(key, ' ')); key = space + 1) {
        *space = '\0';
        at = must(json_object_get(at, key));
        at = json_is_array(at) ? json_array_get(at, 0) : at;
    }
    if (value)
        json_object_set_new(at, key, must(json_loads(value, JSON_DECODE_ANY, NULL)));
    else
        json_object_del(at, key);
    free(keys);
    json_decref(outcomes);
    return reply;
}

#define CAPACITY "pki/value/CurrentCapacity/all/decode-message"
#define LEAST "pki/value/CurrentCapacity/least/decode-message"
#define UNASSIGNED "pki/code/CurrentCapacity.fillState/unassigned/decode-message"
#define LINE "sni/value/GST1Line/least/decode-message"
#define TMC "tec/value/lrc.TMCLocationReference/least/decode-message"

static void a_reply_is_judged_by_its_meaning(void **state)
{
    static const struct {
        const char *id, *omits, *path, *value;
        case_result result;
    } rows[] = {
        {CAPACITY, "", "currentCapacity _anything", "1", RESULT_PASS},
        {CAPACITY, "", "currentCapacity myOwnKey", "1", RESULT_PASS},
        {CAPACITY, "", "currentCapacity availableSpaces", "1", RESULT_FAIL},
        {CAPACITY, "", "currentCapacity availableSpaces", NULL, RESULT_FAIL},
        {CAPACITY, "\"availableSpaces\"", "currentCapacity availableSpaces", NULL, RESULT_PASS},
        {CAPACITY, "\"pki.CurrentCapacity.availableSpaces\"", "currentCapacity availableSpaces",
         NULL, RESULT_PASS},
        {CAPACITY, "\"Logo.availableSpaces\"", "currentCapacity availableSpaces", NULL,
         RESULT_FAIL},
        {CAPACITY, "\"availableSpaces\"", "currentCapacity availableSpaces", "1", RESULT_FAIL},
        {CAPACITY, "\"currentCapacity\"", "currentCapacity", NULL, RESULT_UNSUPPORTED},
        {CAPACITY, "", "messageManagementContainer cancelFlag", NULL, RESULT_PASS},
        {CAPACITY, "", "messageManagementContainer cancelFlag", "true", RESULT_FAIL},
        {LEAST, "", "currentCapacity availableSpaces", "null", RESULT_PASS},
        {LEAST, "", "currentCapacity availableSpaces", "0", RESULT_FAIL},
        {LEAST, "", "currentCapacity currentCapacityFor", "[]", RESULT_PASS},
        {LEAST, "", "advice", "[{\"adviceText\":1}]", RESULT_FAIL},
        {"pki/value/CurrentCapacity.availableSpaces/max/decode-message", "",
         "currentCapacity availableSpaces", "65535.0", RESULT_PASS},
        {"pki/value/CurrentCapacity.timestampDataAquisition/past-2038/decode-message", "",
         "currentCapacity timestampDataAquisition", "\"2038-01-19T04:14:08+01:00\"", RESULT_PASS},
        {"pki/value/PricingPayment.amount/tenth/decode-message", "",
         "parkingSiteDescription pricingPayment amount", "0.10000000149011612", RESULT_PASS},
        {"pki/value/PricingPayment.amount/tenth/decode-message", "",
         "parkingSiteDescription pricingPayment amount", "0.1001", RESULT_FAIL},
        {UNASSIGNED, "", "currentCapacity fillState", "null", RESULT_PASS},
        {UNASSIGNED, "", "currentCapacity", NULL, RESULT_PASS},
        {UNASSIGNED, "", "currentCapacity fillState", "1", RESULT_WARN},
        {LINE, "", "gst1 lines encryptionIndicator", "0", RESULT_PASS},
        {LINE, "", "gst1 lines encryptionIndicator", "1", RESULT_FAIL},
        {TMC, "", "loc tmcLocationReference", NULL, RESULT_UNSUPPORTED},
        {TMC, "", "loc tmcLocationReference locationID", "1", RESULT_FAIL},
        {"pki/value/ParkingSpecification/least/decode-message", "",
         "parkingSiteDescription parkingSpecification", NULL, RESULT_WARN},
    };
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        char *hello = xprintf("{\"omits\":[%s]}", rows[i].omits);
        verdict judged =
            judge_json(rows[i].id, hello, edited(rows[i].id, rows[i].path, rows[i].value), NULL);
        free(hello);
        if (judged.result != rows[i].result)
            fail_msg("row %zu, %s: result %d. %s", i, rows[i].path, judged.result, judged.reason);
    }
}

static void a_miss_names_the_path_and_the_class_at_fault(void **state)
{
    (void)state;
    verdict judged =
        judge_json(CAPACITY, "{}",
                   edited(CAPACITY, "currentCapacity currentCapacityFor fillState", "99"), NULL);
    assert_string_equal(judged.path, "currentCapacity.currentCapacityFor[0].fillState");
    assert_string_equal(judged.actual, "99");
    assert_string_equal(judged.requirement->clause, "18234-7 7.2.4.1");
}

static void a_miss_after_a_missed_control_is_the_same_finding(void **state)
{
    (void)state;
    verdict control = judge_json(LEAST, "{}", json_pack("{ss}", "refused", "no"), NULL);
    verdict judged = judge_json("pki/skip/CurrentCapacity/unknown-last/decode-message", "{}",
                                json_pack("{ss}", "refused", "no"), &control);
    assert_int_equal(judged.result, RESULT_FAIL);
    assert_string_equal(judged.cause, control.cause);
    assert_string_equal(judged.requirement->id, "pki.layout.CurrentCapacity");
}

static void a_refusal_is_fair_only_for_damage(void **state)
{
    static const struct {
        const char *id;
        case_result result;
    } rows[] = {{"ssf/sync/padding-before-frame/01", RESULT_FAIL},
                {"ssf/sync/garbage-before-frame/03", RESULT_UNSUPPORTED},
                {"ssf/crc/header/low-byte", RESULT_PASS},
                {"ssf/frame/compressed/alone", RESULT_UNSUPPORTED},
                {"ssf/bounds/only-sync-words", RESULT_PASS}};
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_int_equal(
            judge_json(rows[i].id, "{}", json_pack("{ss}", "refused", "no"), NULL).result,
            rows[i].result);
}

static void to_lack_a_field_or_a_feature_is_not_to_decline_a_case(void **state)
{
    (void)state;
    assert_int_equal(
        judge_json(TMC, "{}", edited(TMC, "loc tmcLocationReference", NULL), NULL).lack,
        LACK_NOT_REPORTED);
    assert_int_equal(
        judge_json("ssf/frame/compressed/alone", "{}", json_pack("{s[]}", "value"), NULL).lack,
        LACK_NOT_REPORTED);
    assert_int_equal(judge_json(CAPACITY, "{\"omits\":[\"currentCapacity\"]}",
                                edited(CAPACITY, "currentCapacity", NULL), NULL)
                         .lack,
                     LACK_NOT_REPORTED);
    assert_int_equal(judge_json(CAPACITY, "{}", json_pack("{ss}", "unsupported", "no"), NULL).lack,
                     LACK_DECLINED);
}

/* 18234-7 A.4.1.2.2: +98 needs two bytes, and may have more. */
static void an_encoding_is_judged_by_what_it_decodes_to(void **state)
{
    static const struct {
        const char *hex;
        case_result result;
    } rows[] = {{"8062", RESULT_PASS},   {"808062", RESULT_PASS}, {"62", RESULT_FAIL},
                {"806200", RESULT_FAIL}, {"80", RESULT_FAIL},     {"xy", RESULT_FAIL}};
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_int_equal(judge_json("typ/vector/intsilomb/98/encode", "{}",
                                    json_pack("{ss}", "value", rows[i].hex), NULL)
                             .result,
                         rows[i].result);
}

static requirement_level level_of_stream(const char *id)
{
    stream_case *made = stream_case_new(all, named(id)->bytes, named(id)->size);
    requirement_level level = stream_case_get(made)->requirement->level;
    stream_case_free(made);
    return level;
}

static void any_stream_is_judged_only_where_its_outcome_is_fixed(void **state)
{
    (void)state;
    assert_int_equal(level_of_stream("pki/control/three-frames"), LEVEL_REQUIRED);
    assert_int_equal(level_of_stream("pki/skip/CurrentCapacity/unknown-last"), LEVEL_REQUIRED);
    assert_int_equal(level_of_stream("ssf/crc/data/low-byte/pki"), LEVEL_ROBUSTNESS);
    assert_int_equal(level_of_stream("sni/route/two-services/pki"), LEVEL_ROBUSTNESS);
    assert_int_equal(level_of_stream("sni/route/scid-gains-application/pki"), LEVEL_ROBUSTNESS);
    assert_int_equal(level_of_stream("ssf/frame/compressed/alone/pki"), LEVEL_ROBUSTNESS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reply_is_judged_by_its_meaning),
        cmocka_unit_test(a_miss_names_the_path_and_the_class_at_fault),
        cmocka_unit_test(a_miss_after_a_missed_control_is_the_same_finding),
        cmocka_unit_test(a_refusal_is_fair_only_for_damage),
        cmocka_unit_test(to_lack_a_field_or_a_feature_is_not_to_decline_a_case),
        cmocka_unit_test(an_encoding_is_judged_by_what_it_decodes_to),
        cmocka_unit_test(any_stream_is_judged_only_where_its_outcome_is_fixed),
    };
    return cmocka_run_group_tests(tests, build, release);
}
