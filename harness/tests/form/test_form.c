/* The JSON form loses nothing: seeded values of every model, whole and damaged. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "form/listing.h"

enum { SEEDS = 400 };

/* What the built-in applications do not use. */
static const char rare[] =
    "format 1\nmodel rare \"Rare\"\n"
    "application 900 version 1.0 frame plain {\n messages Message*\n}\n"
    "component 0 Message {\n f Float+\n bits Boolean*\n maybe Boolean?\n signed IntSiLoMB*\n"
    " field ByteField?\n text LongString*\n size typ004?\n sid ServiceIdentifier?\n"
    " held Held* inline\n inner Message* unordered\n held2 Held* unordered\n}\n"
    "component 1 Held {\n n IntUnLoMB?\n}\n";

typedef struct {
    tpeg_registry *registry;
    form form;
    tpeg_arena arena;
    tpeg_writer bytes, again;
    FILE *sink;
} bench;

static int set_up(void **state)
{
    bench *own = *state = calloc(1, sizeof *own);
    if (!own || tpeg_registry_new(NULL, &own->registry) != TPEG_OK)
        return -1;
    own->form.registry = own->registry;
    own->sink = fopen("/dev/null", "w");
    return (int)tpeg_registry_load(own->registry, "rare", rare, strlen(rare), NULL, NULL, NULL,
                                   NULL);
}

static int tear_down(void **state)
{
    bench *own = *state;
    fclose(own->sink);
    form_free(&own->form);
    tpeg_writer_free(&own->bytes);
    tpeg_writer_free(&own->again);
    tpeg_arena_free(&own->arena);
    tpeg_registry_free(own->registry);
    free(own);
    return 0;
}

/* Through the text of the JSON, as between `decode` and `encode`. */
static const tpeg_node *through_json(bench *own, const tpeg_node *node)
{
    json_t *value = form_write(&own->form, node);
    char *text = json_dumps(value, FORM_DUMP | JSON_ENSURE_ASCII);
    assert_non_null(text);
    json_decref(value);
    value = json_loads(text, JSON_ALLOW_NUL | JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, NULL);
    const tpeg_node *back = form_read(&own->form, &own->arena, node->field, value);
    if (!back)
        fail_msg("%s in %s", own->form.error.message, text);
    json_decref(value);
    free(text);
    return back;
}

static void encode(const tpeg_node *node, tpeg_writer *out)
{
    out->size = 0;
    assert_int_equal(tpeg_encode(node, out, NULL, NULL), TPEG_OK);
}

static void damage_messages(bench *own, const tpeg_model *application, tpeg_random *random)
{
    static const uint8_t telling[] = {0x00, 0x01, 0x7F, 0x80, 0x80, 0xFF};
    const tpeg_node *frame =
        tpeg_sample(&own->arena, application->frame->value, TPEG_FILL_RANDOM, random);
    own->bytes.size = 0;
    for (const tpeg_node *child = frame->child; child; child = child->next)
        if (tpeg_is_sub_component(child))
            assert_int_equal(tpeg_encode(child, &own->bytes, NULL, NULL), TPEG_OK);
    for (size_t left = own->bytes.size > 0 ? 1 + own->bytes.size / 60 : 0; left > 0; left--) {
        uint8_t *byte = &own->bytes.bytes[tpeg_random_below(random, own->bytes.size)];
        size_t choice = (size_t)tpeg_random_below(random, 8 + sizeof telling);
        *byte = (uint8_t)(choice < 8 ? *byte ^ 1U << choice : telling[choice - 8]);
    }
}

static void check_damaged(bench *own, const tpeg_model *application, uint64_t seed)
{
    static const uint8_t tables[] = {1, 3, 125, 126, 127};
    tpeg_random random = {seed};
    damage_messages(own, application, &random);
    own->form.character_table = tables[seed % sizeof tables];
    tpeg_node *frame = NULL;
    assert_int_equal(tpeg_decode_messages(&own->arena, application, own->form.character_table,
                                          own->bytes.bytes, own->bytes.size, &frame, NULL),
                     TPEG_OK);
    if (seed % 8 == 0) {
        listing_text(&own->form, frame, own->sink);
        listing_annotated(&own->form, frame, 0, own->sink);
    }
    own->again.size = 0;
    for (const tpeg_node *child = through_json(own, frame)->child; child; child = child->next)
        if (tpeg_is_sub_component(child))
            assert_int_equal(tpeg_encode(child, &own->again, NULL, NULL), TPEG_OK);
    if (own->again.size != own->bytes.size ||
        (own->bytes.size > 0 && memcmp(own->again.bytes, own->bytes.bytes, own->bytes.size) != 0))
        fail_msg("%s, seed %d: other bytes came back", application->name, (int)seed);
}

static void damaged_messages_come_back_byte_for_byte(void **state)
{
    bench *own = *state;
    for (size_t i = 0; i < tpeg_registry_count(own->registry); i++) {
        const tpeg_model *model = tpeg_registry_at(own->registry, i);
        for (uint64_t seed = 0; model->frame && seed < SEEDS; seed++) {
            tpeg_arena_reset(&own->arena);
            check_damaged(own, model, seed);
        }
    }
}

static void a_value_of_any_type_needs_no_wire_detail(void **state)
{
    bench *own = *state;
    own->form.plain = true;
    tpeg_random random = {1};
    for (size_t i = 0; i < tpeg_registry_count(own->registry); i++) {
        const tpeg_model *model = tpeg_registry_at(own->registry, i);
        for (size_t j = 0; j < 4 * model->type_count; j++) {
            const tpeg_type *type = model->types[j / 4];
            if (type->is_abstract)
                continue;
            tpeg_arena_reset(&own->arena);
            const tpeg_node *value =
                tpeg_sample(&own->arena, type->value, TPEG_FILL_RANDOM, &random);
            if (!tpeg_same_content(value, through_json(own, value)))
                fail_msg("%s.%s: another value came back", model->name, type->name);
        }
    }
}

static void every_kind_of_float_keeps_its_bits(void **state)
{
    /* IEEE 754: both zeros, the extremes, both infinities, and NaNs with and without a payload. */
    static const uint32_t edges[] = {0,          0x80000000, 1,          0x007FFFFF,
                                     0x7F7FFFFF, 0xFF7FFFFF, 0x7F800000, 0xFF800000,
                                     0x7FC00000, 0xFFC00000, 0x7F800001};
    bench *own = *state;
    tpeg_random random = {2};
    const tpeg_field *field = tpeg_find_type(own->registry, "rare.Message")->value;
    for (size_t i = 0; i < 2000; i++) {
        tpeg_arena_reset(&own->arena);
        const tpeg_node *message = tpeg_sample(&own->arena, field, TPEG_FILL_LEAST, &random);
        tpeg_get(message, "f")->child->number =
            i < sizeof edges / sizeof *edges ? edges[i] : (uint32_t)tpeg_random_next(&random);
        encode(message, &own->bytes);
        encode(through_json(own, message), &own->again);
        assert_int_equal(own->again.size, own->bytes.size);
        assert_memory_equal(own->again.bytes, own->bytes.bytes, own->bytes.size);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(damaged_messages_come_back_byte_for_byte, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_value_of_any_type_needs_no_wire_detail, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(every_kind_of_float_keeps_its_bits, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
