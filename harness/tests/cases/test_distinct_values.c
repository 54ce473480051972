/* A decoder that swaps two fields of a class must get a different result. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "cases/expectation.h"
#include "cases/places.h"
#include "form/form.h"
#include "suite_fixture.h"

static bool is_flag(const tpeg_field *field)
{
    return field->type->kind == TPEG_FLAG;
}

static bool have_one_value(const tpeg_node *a, const tpeg_node *b)
{
    form state = {.registry = registry, .plain = true};
    json_t *first = form_write(&state, a), *second = form_write(&state, b);
    bool same = json_equal(first, second);
    json_decref(first);
    json_decref(second);
    form_free(&state);
    return same;
}

/* Two flags differ where one is set. Other values must both be there, or their order is unseen. */
static bool tells_apart(const tpeg_node *record, const tpeg_field *a, const tpeg_field *b)
{
    const tpeg_node *first = tpeg_child(record, a), *second = tpeg_child(record, b);
    if (is_flag(a) && is_flag(b))
        return (first && first->number) != (second && second->number);
    return first && second && !first->raw && !second->raw && !have_one_value(first, second);
}

/* For each field by its serial, a bit for each later attribute that a case tells it from. */
static void note_item(uint64_t *apart, const test_case *test, const tpeg_node *item)
{
    for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
        const tpeg_type *type = tpeg_type_of(node);
        for (size_t i = 0; tpeg_first(node) && i < type->attribute_count; i++) {
            for (size_t k = i + 1; k < type->attribute_count; k++) {
                const tpeg_field *a = &type->fields[i], *b = &type->fields[k];
                bool is_sure = test->basis != TPEG_INFERRED || field_basis(a) == TPEG_INFERRED ||
                               field_basis(b) == TPEG_INFERRED;
                if (is_sure && !(apart[a->serial] >> k & 1) && tells_apart(node, a, b))
                    apart[a->serial] |= UINT64_C(1) << k;
            }
        }
    }
}

static size_t count_confusable(const uint64_t *apart, const model_place *place)
{
    const tpeg_type *type = place->type;
    size_t count = 0;
    for (size_t i = 0; place->basis != TPEG_INFERRED && i < type->attribute_count; i++) {
        for (size_t k = i + 1; k < type->attribute_count; k++) {
            const tpeg_field *a = &type->fields[i], *b = &type->fields[k];
            if (a->name[0] == '_' || b->name[0] == '_' || is_flag(a) != is_flag(b) ||
                apart[a->serial] >> k & 1)
                continue;
            print_error("no case tells %s from %s in %s\n", a->name, b->name, place->name);
            count++;
        }
    }
    return count;
}

static void any_two_fields_of_a_sure_class_differ_in_a_case_as_sure_as_they(void **state)
{
    uint64_t *apart = xcalloc(tpeg_registry_field_count(registry) + 1, sizeof *apart);
    tpeg_arena arena = {0};
    size_t wrong = 0;
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        for (size_t k = 0; test->op == OP_DECODE_STREAM && k < test->expectation->item_count; k++)
            if (test->expectation->items[k].outcome == ITEM_MUST)
                note_item(apart, test, test->expectation->items[k].node);
    }
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        application_map map = model->frame ? places_map(&arena, model) : (application_map){0};
        for (size_t k = 0; k < map.count; k++)
            wrong += count_confusable(apart, map.places[k]);
    }
    tpeg_arena_free(&arena);
    free(apart);
    assert_int_equal(wrong, 0);
}

/* Two lists may both be empty, where that is the least that they hold. */
static bool is_value(const tpeg_node *node)
{
    return node->field->presence != TPEG_CHILD && !is_flag(node->field) &&
           (tpeg_type_of(node)->kind != TPEG_LIST || node->child);
}

static size_t count_twins(const test_case *test)
{
    size_t count = 0;
    for (const tpeg_node *a = tpeg_first(test->expectation->focus); a; a = a->next) {
        for (const tpeg_node *b = a->next; b; b = b->next) {
            if (!is_value(a) || !is_value(b) || !have_one_value(a, b))
                continue;
            print_error("%s gives %s the value of %s\n", test->id, b->field->name, a->field->name);
            count++;
        }
    }
    return count;
}

static void no_two_fields_of_a_class_have_the_same_ordinary_value(void **state)
{
    size_t wrong = 0, seen = 0;
    (void)state;
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        const char *name = strrchr(test->id, '/');
        if (strcmp(name, "/least") != 0 && strncmp(name, "/all", strlen("/all")) != 0)
            continue;
        wrong += count_twins(test);
        seen++;
    }
    assert_true(seen > 0);
    assert_int_equal(wrong, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_two_fields_of_a_sure_class_differ_in_a_case_as_sure_as_they),
        cmocka_unit_test(no_two_fields_of_a_class_have_the_same_ordinary_value),
    };
    return cmocka_run_group_tests(tests, build, release);
}
