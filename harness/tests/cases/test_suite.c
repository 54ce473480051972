/* What the suite as a whole must be: complete, valid where it says so, and always the same. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "judge/judge.h"
#include "subject/reference.h"
#include "suite_fixture.h"
#include "validate/validator.h"

static void every_testable_requirement_has_a_case(void **state)
{
    const catalogue *rules = suite_catalogue(all);
    size_t *cases = xcalloc(catalogue_count(rules), sizeof *cases), wrong = 0;
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++)
        cases[suite_at(all, i)->requirement - catalogue_at(rules, 0)]++;
    for (size_t i = 0; i < catalogue_count(rules); i++) {
        const requirement *rule = catalogue_at(rules, i);
        bool is_testable = !rule->untestable && strcmp(rule->binds, "sender") != 0;
        if (is_testable != (cases[i] > 0) || catalogue_find(rules, rule->id) != rule) {
            print_error("%s has %zu cases\n", rule->id, cases[i]);
            wrong++;
        }
    }
    free(cases);
    assert_int_equal(wrong, 0);
}

typedef struct {
    bool present, absent;
} field_reach;

typedef struct {
    const tpeg_table *table;
    bool codes[256];
} table_reach;

typedef struct {
    field_reach *fields;
    table_reach tables[512];
} suite_reach;

static table_reach *reach_of(suite_reach *reach, const tpeg_table *table)
{
    table_reach *entry = reach->tables;
    while (entry->table && entry->table != table)
        entry++;
    entry->table = table;
    return entry;
}

static void note_tree(suite_reach *reach, const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        const tpeg_type *type = tpeg_type_of(node);
        reach->fields[node->field->serial].present = true;
        if (node->raw)
            continue;
        for (size_t i = 0; i < type->field_count; i++)
            reach->fields[type->fields[i].serial].absent |= !tpeg_child(node, &type->fields[i]);
        if (type->table && tpeg_table_of(node))
            reach_of(reach, tpeg_table_of(node))->codes[(uint8_t)node->number] = true;
    }
}

static void note_item(suite_reach *reach, const tpeg_node *item)
{
    for (const tpeg_node *header = tpeg_first(item->parent);
         header && !tpeg_is_sub_component(header); header = header->next)
        reach->fields[header->field->serial].present = true;
    note_tree(reach, item);
}

static size_t count_unreached_codes(suite_reach *reach, const tpeg_table *table)
{
    size_t missing = 0;
    for (size_t code = 0; code < 256; code++) {
        if (table->subs && table->subs[code])
            missing += count_unreached_codes(reach, table->subs[code]);
        if (table->words[code] && !reach_of(reach, table)->codes[code] && missing++ == 0)
            print_error("no case has code %zu of %s\n", code, table->name);
    }
    return missing;
}

static size_t count_unreached(suite_reach *reach, const tpeg_type *type)
{
    /* No field has the table pti29, which is reserved. */
    bool has_codes = type->table && strcmp(type->name, "pti29") != 0;
    size_t missing = has_codes ? count_unreached_codes(reach, type->table) : 0;
    for (size_t i = 0; i < type->field_count && !type->is_abstract; i++) {
        const tpeg_field *field = &type->fields[i];
        field_reach seen = reach->fields[field->serial];
        if (!seen.present || (field->presence == TPEG_SELECTED && !seen.absent)) {
            print_error("%s.%s is never %s\n", type->name, field->name,
                        seen.present ? "absent" : "present");
            missing++;
        }
    }
    return missing;
}

/* It counts only what a decoder must deliver, as nothing else is compared. */
static void every_field_selector_bit_and_code_is_reached(void **state)
{
    suite_reach *reach = xcalloc(1, sizeof *reach);
    size_t missing = 0;
    (void)state;
    reach->fields = xcalloc(tpeg_registry_field_count(registry) + 1, sizeof *reach->fields);
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        const expectation *expect = test->expectation;
        if (test->op == OP_DECODE_PRIMITIVE && expect->focus)
            note_tree(reach, expect->focus);
        for (size_t k = 0; test->op == OP_DECODE_STREAM && k < expect->item_count; k++)
            if (expect->items[k].outcome == ITEM_MUST)
                note_item(reach, expect->items[k].node);
    }
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        for (size_t k = 0; k < tpeg_registry_at(registry, i)->type_count; k++)
            missing += count_unreached(reach, tpeg_registry_at(registry, i)->types[k]);
    free(reach->fields);
    free(reach);
    assert_int_equal(missing, 0);
}

static void controls_come_first_and_run_wherever_their_cases_do(void **state)
{
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i), *control = test->control;
        assert_ptr_equal(suite_find(all, test->id), test);
        assert_int_equal(
            strspn(test->id, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/.-_"),
            strlen(test->id));
        if (control && (control->index >= i || (test->quick && !control->quick) ||
                        (test->for_exec && !control->for_exec)))
            fail_msg("%s cannot have the control %s", test->id, control->id);
        /* Without one, a command that reads nothing would pass it. */
        if (test->for_exec && !control && !strstr(test->id, "/control/plain"))
            fail_msg("%s has no control", test->id);
    }
}

/* Two cores run 1,200 commands of 100 ms in a minute. The rest is for the harness itself. */
static void the_quick_selection_fits_a_minute(void **state)
{
    size_t runs = 0;
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++)
        runs += suite_at(all, i)->quick && suite_at(all, i)->for_exec;
    assert_in_range(runs, 300, 1100);
}

static void a_second_build_gives_the_same_cases(void **state)
{
    suite *again = suite_build(registry);
    (void)state;
    assert_int_equal(suite_count(again), suite_count(all));
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *a = suite_at(all, i), *b = suite_at(again, i);
        assert_string_equal(a->id, b->id);
        assert_int_equal(a->size, b->size);
        assert_memory_equal(a->bytes, b->bytes, a->size);
    }
    suite_free(again);
}

/* Whether a case has reason to break a rule for senders. */
static bool is_excused(const test_case *test, const char *rule)
{
    static const struct {
        const char *rule, *cases;
    } excuses[] = {
        {"", "/vector/"}, /* the vectors are single messages and tables, not whole services */
        {"ssf.send.character-table", "/text/unknown-table/"},
        {"mmc.send.master-sent", "MMCMessagePart"}, /* it may come after the stream ends */
    };
    for (size_t i = 0; i < sizeof excuses / sizeof *excuses; i++)
        if (strstr(rule, excuses[i].rule) && strstr(test->id, excuses[i].cases))
            return true;
    return false;
}

static size_t count_broken_rules(const test_case *test)
{
    validator *checker = validator_new(
        &(validator_options){.registry = registry, .catalogue = suite_catalogue(all)});
    tpeg_decoder *decoder = must(tpeg_decoder_new(NULL, registry, validator_take_unit, checker));
    size_t broken = 0;
    tpeg_decoder_push(decoder, test->bytes, test->size);
    tpeg_decoder_finish(decoder);
    validator_finish(checker, NULL);
    for (rule_number rule = 0; rule < RULE_COUNT; rule++) {
        const finding *miss = &checker->findings.misses[rule];
        bool is_required = checker->findings.requirements[rule]->level == LEVEL_REQUIRED;
        if (miss->count > 0 && is_required && !is_excused(test, rule_id(rule))) {
            print_error("%s breaks %s: %s\n", test->id, rule_id(rule), miss->occurrences[0].text);
            broken++;
        }
    }
    tpeg_decoder_free(decoder);
    validator_free(checker);
    return broken;
}

/* A decoder may refuse what no sender may send, so such a stream must not be held against it. */
static void a_stream_that_must_be_accepted_keeps_the_rules_for_senders(void **state)
{
    size_t broken = 0;
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        if (test->op == OP_DECODE_STREAM && !test->expectation->refusable)
            broken += count_broken_rules(test);
    }
    assert_int_equal(broken, 0);
}

static void the_reference_passes_every_case(void **state)
{
    reference_adapter adapter;
    (void)state;
    reference_open(&adapter, registry);
    json_t *greeting = json_pack("{ss}", "op", "hello"),
           *hello = reference_answer(&adapter, greeting);
    case_judge *judge = judge_new(all, json_object_get(hello, "value"), NULL, true);
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        json_t *request = case_request(all, test), *reply = reference_answer(&adapter, request);
        verdict judged;
        assert_true(judge_can_run(judge, test, &judged));
        judge_reply(judge, test, reply, NULL, &judged);
        if (judged.result != RESULT_PASS)
            fail_msg("%s: %s", test->id, judged.reason);
        json_decref(request);
        json_decref(reply);
    }
    judge_free(judge);
    json_decref(greeting);
    json_decref(hello);
    reference_close(&adapter);
}

/* No case may pass a subject that delivers nothing, unless it asks only that it survives. */
static void an_empty_reply_passes_no_case_that_has_content(void **state)
{
    json_t *hello = json_object(), *reply = json_pack("{s[]}", "value");
    case_judge *judge = judge_new(all, hello, NULL, true);
    size_t passed = 0;
    (void)state;
    for (size_t i = 0; i < suite_count_for_adapters(all); i++) {
        const test_case *test = suite_at(all, i);
        verdict judged;
        if (test->op != OP_DECODE_STREAM || test->requirement->level == LEVEL_ROBUSTNESS)
            continue;
        judge_reply(judge, test, reply, NULL, &judged);
        if (judged.result == RESULT_PASS) {
            print_error("%s passes\n", test->id);
            passed++;
        }
    }
    judge_free(judge);
    json_decref(hello);
    json_decref(reply);
    assert_int_equal(passed, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_testable_requirement_has_a_case),
        cmocka_unit_test(every_field_selector_bit_and_code_is_reached),
        cmocka_unit_test(controls_come_first_and_run_wherever_their_cases_do),
        cmocka_unit_test(the_quick_selection_fits_a_minute),
        cmocka_unit_test(a_second_build_gives_the_same_cases),
        cmocka_unit_test(a_stream_that_must_be_accepted_keeps_the_rules_for_senders),
        cmocka_unit_test(the_reference_passes_every_case),
        cmocka_unit_test(an_empty_reply_passes_no_case_that_has_content),
    };
    return cmocka_run_group_tests(tests, build, release);
}
