/* The judges, on replies and outputs that are written here: what they let pass and what not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "cases/marker.h"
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

/* How a made-up command prints the markers of each kind of item, as formats for one string. */
typedef struct {
    const char *good, *decoy; /* NULL to print nothing */
    bool ids;
} printer;

static char *print(const test_case *test, printer style, const char *more)
{
    char *text = xstrdup(more);
    for (size_t i = 0; i < test->expectation->item_count; i++) {
        const expected_item *item = &test->expectation->items[i];
        const char *label = item->outcome == ITEM_NEVER ? style.decoy : style.good;
        for (case_marker marker = {0}; label && marker_next(item->node, &marker);) {
            char *longer =
                xprintf("%s\n%s%s", text, label, marker.is_id == style.ids ? marker.text : "");
            free(text);
            text = longer;
        }
    }
    return text;
}

typedef struct {
    verdict judged;
    char *text;
} printed_case;

static printed_case run(const test_case *test, char *text, int status, bool complained,
                        const printed_case *control)
{
    case_judge *judge = judge_new(all, NULL, NULL, false);
    printed_case done = {.text = text};
    command_output before = {control ? control->text : "", control ? strlen(control->text) : 0, 0,
                             false};
    judge_output(judge, test, &(command_output){text, strlen(text), status, complained},
                 control ? &control->judged : NULL, control ? &before : NULL, &done.judged);
    judge_free(judge);
    return done;
}

static case_result run_pair(const char *id, printer usual, printer now, int status, bool complained)
{
    const test_case *test = named(id);
    printed_case control = {{.result = RESULT_PASS}, print(test->control, usual, "")};
    printed_case done = run(test, print(test, now, ""), status, complained, &control);
    free(control.text);
    free(done.text);
    return done.judged.result;
}

static void a_command_is_held_only_to_what_it_prints_for_the_control(void **state)
{
    const printer ids = {"id: ", NULL, true}, texts = {"text: ", NULL, false}, silent = {0};
    const printer raw = {"....", NULL, false};
    const char *id = "tec/skip/Event/unknown-first";
    (void)state;
    assert_int_equal(run_pair(id, ids, ids, 0, false), RESULT_PASS);
    assert_int_equal(run_pair(id, texts, texts, 0, false), RESULT_PASS);
    assert_int_equal(run_pair(id, texts, ids, 0, false), RESULT_FAIL);
    assert_int_equal(run_pair(id, ids, silent, 1, true), RESULT_FAIL);
    assert_int_equal(run_pair(id, silent, silent, 0, false), RESULT_UNSUPPORTED);
    assert_int_equal(run_pair(id, raw, silent, 0, false), RESULT_UNSUPPORTED);
}

static void a_decoy_counts_only_as_content_and_without_a_complaint(void **state)
{
    const printer careful = {"text: ", NULL, false}, careless = {"text: ", "text: ", false};
    const printer dumping = {"text: ", "skipped bytes: ", false}, silent = {0};
    const char *id = "ssf/crc/data/low-byte/tec";
    (void)state;
    assert_int_equal(run_pair(id, careful, careful, 0, false), RESULT_PASS);
    assert_int_equal(run_pair(id, careful, careless, 0, false), RESULT_FAIL);
    assert_int_equal(run_pair(id, careful, careless, 0, true), RESULT_PASS);
    assert_int_equal(run_pair(id, careful, careless, 1, false), RESULT_PASS);
    assert_int_equal(run_pair(id, careful, dumping, 0, false), RESULT_PASS);
    assert_int_equal(run_pair(id, careful, silent, 1, false), RESULT_PASS);
    assert_int_equal(run_pair(id, careful, silent, 0, false), RESULT_FAIL);
}

/* `usual` is how the two controls print their number, which is multiplied by `scale`. */
static case_result run_number(const char *usual_unit, int64_t scale, const char *line)
{
    const printer ids = {"id: ", NULL, true};
    const test_case *test = named("pki/value/CurrentCapacity.availableSpaces/max");
    const test_case *chain[] = {test->control->control, test->control};
    printed_case done[3] = {0};
    for (size_t i = 0; i < 2; i++) {
        char *shown = xprintf("length 7, spaces = %d%s",
                              (int)(chain[i]->expectation->focus->number * scale), usual_unit);
        done[i] = i ? run(chain[i], print(chain[i], ids, shown), 0, false, &done[0])
                    : (printed_case){{.result = RESULT_PASS}, print(chain[i], ids, shown)};
        free(shown);
    }
    done[2] = run(test, print(test, ids, line), 0, false, &done[1]);
    for (size_t i = 0; i < 3; i++)
        free(done[i].text);
    return done[2].judged.result;
}

static void a_number_is_compared_only_where_the_controls_show_how_it_is_printed(void **state)
{
    (void)state;
    assert_int_equal(run_number("", 1, "length 9, spaces = 65535"), RESULT_PASS);
    assert_int_equal(run_number("", 1, "length 9, spaces = -1"), RESULT_FAIL);
    assert_int_equal(run_number("", 1, "length 9, spaces = unknown"), RESULT_PASS);
    assert_int_equal(run_number("", 1, "length 9"), RESULT_PASS);
    assert_int_equal(run_number("", 1, "length 9, spaces = 65,535"), RESULT_PASS);
    assert_int_equal(run_number(" free", 1, "length 9, spaces = 65 thousand"), RESULT_PASS);
    assert_int_equal(run_number("", 10, "length 9, spaces = 655350"), RESULT_PASS);
}

static case_result run_text(const char *id, const char *between)
{
    const printer ids = {"id: ", NULL, true};
    const test_case *test = named(id);
    const tpeg_node *focus = test->expectation->focus;
    char *line = xprintf("%.*s%s%.*s", MARKER_SIZE, focus->bytes, between, MARKER_SIZE,
                         focus->bytes + focus->size - MARKER_SIZE);
    printed_case control = {{.result = RESULT_PASS}, print(test->control, ids, "")};
    printed_case done = run(test, print(test, ids, line), 0, false, &control);
    free(line);
    free(control.text);
    free(done.text);
    return done.judged.result;
}

static void text_fails_only_where_it_shows_other_characters(void **state)
{
    (void)state;
    assert_int_equal(run_text("tec/text/cyrillic", "Москва"), RESULT_PASS);
    assert_int_equal(run_text("tec/text/cyrillic", "\\u041c\\u043e\\u0441\\u043a\\u0432\\u0430"),
                     RESULT_PASS);
    assert_int_equal(run_text("tec/text/cyrillic", "??????"), RESULT_PASS);
    assert_int_equal(run_text("tec/text/cyrillic", "Moskva"), RESULT_PASS);
    assert_int_equal(run_text("tec/text/cyrillic", "\xbc\xde\xe1\xda\xd2\xd0"), RESULT_PASS);
    assert_int_equal(run_text("tec/text/cyrillic", "¼ÞáÚÒÐ"), RESULT_WARN);
    assert_int_equal(run_text("tec/text/cyrillic", "јЮбЪТР"), RESULT_FAIL);
    assert_int_equal(run_text("tec/text/utf-8-astral", "\\ud83d\\ude97\\ud834\\udd1e"),
                     RESULT_PASS);
    assert_int_equal(run_text("tec/text/two-services", "SÃ¼d"), RESULT_WARN);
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
        cmocka_unit_test(a_command_is_held_only_to_what_it_prints_for_the_control),
        cmocka_unit_test(a_decoy_counts_only_as_content_and_without_a_complaint),
        cmocka_unit_test(a_number_is_compared_only_where_the_controls_show_how_it_is_printed),
        cmocka_unit_test(text_fails_only_where_it_shows_other_characters),
        cmocka_unit_test(any_stream_is_judged_only_where_its_outcome_is_fixed),
    };
    return cmocka_run_group_tests(tests, build, release);
}
