/* Skimming passes a part of a message only if decoding it gives no diagnostic. */
#include "random_model.h"
#include "stream_bench.h"

#include <stdio.h>
#include <string.h>

enum { SCID = 1, MESSAGE_ID = 200, SAMPLES = 5, LONGEST_CHANGED = 100, RANDOM_MODELS = 3000 };

/* An application whose messages have one part, and a decoder that skims it. */
typedef struct {
    model_bench *bench;
    const tpeg_field *role;
    tpeg_decoder *decoder;
    tpeg_writer data, multiplex, stream;
    size_t skimmed;
    uint64_t codes; /* a bit for each that the decoder reported */
} rig;

static tpeg_status check_skimmed(void *context, const tpeg_unit *unit)
{
    rig *self = context;
    for (size_t i = 0; i < unit->diagnostics->count; i++)
        self->codes |= UINT64_C(1) << unit->diagnostics->items[i].code;
    for (const tpeg_node *node = unit->frame; node; node = tpeg_walk(unit->frame, node)) {
        if (node->field != self->role || !node->raw)
            continue;
        self->skimmed++;
        tpeg_arena arena = {0};
        tpeg_diagnostics *found = &self->bench->diagnostics;
        tpeg_reader reader = tpeg_reader_of(node->bytes, node->size);
        tpeg_node *whole = NULL;
        found->count = 0;
        tpeg_status status = tpeg_decode(&arena, node->field, &reader, &whole, found);
        tpeg_arena_free(&arena);
        if (found->count > 0)
            fail_msg("%s was passed with the flaw %s", node->field->type->fields->type->name,
                     tpeg_describe_code(found->items[0].code)->name);
        assert_true(status == TPEG_OK && tpeg_left(&reader) == 0);
        assert_ptr_equal(node->bytes, unit->content + node->offset);
    }
    return TPEG_OK;
}

static void close_rig(rig *self)
{
    tpeg_decoder_free(self->decoder);
    tpeg_writer_free(&self->data);
    tpeg_writer_free(&self->multiplex);
    tpeg_writer_free(&self->stream);
}

/* `classes` has the imports and the component Part. False if the loader refuses them. */
static bool load_application(rig *self, model_bench *bench, const char *classes)
{
    char text[8192];
    (void)snprintf(text, sizeof text,
                   "format 1\nmodel rig%zu\n%s\n"
                   "component 200 Message {\n part Part*\n}\n"
                   "application 900 version 1.0 frame protected {\n messages Message*\n}\n",
                   tpeg_registry_count(bench->registry), classes);
    *self = (rig){.bench = bench};
    const tpeg_model *model = NULL;
    if (tpeg_registry_load(bench->registry, "rig.tpm", text, strlen(text), NULL, NULL, &model,
                           NULL) != TPEG_OK)
        return false;
    self->role = tpeg_find_field(tpeg_find_field(model->frame, "messages")->type, "part");
    return true;
}

static tpeg_status start_decoder(rig *self, const tpeg_allocator *allocator)
{
    self->decoder = tpeg_decoder_new(allocator, self->bench->registry, check_skimmed, self);
    if (!self->decoder)
        return TPEG_NO_MEMORY;
    tpeg_decoder_assume(self->decoder, SCID, self->role->owner->model);
    return tpeg_decoder_skim(self->decoder, self->role);
}

static void open_rig(rig *self, model_bench *bench, const char *classes)
{
    assert_true(load_application(self, bench, classes));
    assert_int_equal(start_decoder(self, NULL), TPEG_OK);
}

static tpeg_status send_part(rig *self, tpeg_reader part)
{
    self->data.size = self->multiplex.size = self->stream.size = 0;
    tpeg_write_uint(&self->data, MESSAGE_ID, 1);
    tpeg_write_multibyte(&self->data, 1 + (int64_t)tpeg_left(&part), false, 0);
    tpeg_write_uint(&self->data, 0, 1);
    tpeg_write_bytes(&self->data, part.at, tpeg_left(&part));
    put_component(&self->multiplex, SCID, written(&self->data));
    put_service(&self->stream, 0, written(&self->multiplex));
    tpeg_decoder_push(self->decoder, self->stream.bytes, self->stream.size);
    return tpeg_decoder_finish(self->decoder);
}

static bool is_skimmed(rig *self, tpeg_reader part)
{
    size_t before = self->skimmed;
    assert_int_equal(send_part(self, part), TPEG_OK);
    return self->skimmed > before;
}

static const char rules[] = "component 1 Part {\n"
                            " level IntUnTi range 1..9\n"
                            " wide IntSiLi? range -300..300\n"
                            " far IntUnLoMB? range 0..1000\n"
                            " flag Boolean needs wide\n"
                            " code typ007?\n"
                            " pairs Pair[0..2]\n"
                            " text ShortString?\n"
                            " first First\n"
                            " second Second?\n"
                            "}\n"
                            "structure Pair nonempty {\n a IntUnTi?\n b IntUnTi?\n}\n"
                            "component 2 First {\n}\n"
                            "component 3 Second {\n}\n";

static void a_sound_part_is_skimmed_unless_it_has_text(void **state)
{
    rig self;
    open_rig(&self, *state, rules);
    assert_true(is_skimmed(&self, bench_bytes(*state, "01 06 02 05 00 02 01 00")));
    assert_true(is_skimmed(&self, bench_bytes(*state, "01 09 02 05 00 02 01 00 03 01 00")));
    const char *all_but_text = "01 10 0C 09 7C FE D4 87 68 03 02 40 07 20 08 02 01 00";
    assert_true(is_skimmed(&self, bench_bytes(*state, all_but_text)));
    assert_false(is_skimmed(&self, bench_bytes(*state, "01 08 04 05 02 01 41 02 01 00")));
    assert_int_equal(self.codes, 0);
    close_rig(&self);
}

static void each_kind_of_flaw_is_still_reported(void **state)
{
    static const struct {
        tpeg_code code;
        const char *hex;
    } parts[] = {
        {TPEG_D_RANGE, "01 06 02 0A 00 02 01 00"},
        {TPEG_D_RANGE, "01 08 04 05 40 FE D3 02 01 00"},                /* -301 */
        {TPEG_D_RANGE, "01 08 04 05 20 87 69 02 01 00"},                /* 1001 */
        {TPEG_D_RANGE, "01 0D 09 05 04 03 40 01 40 01 40 01 02 01 00"}, /* three pairs */
        {TPEG_D_NEEDS, "01 06 02 05 10 02 01 00"},
        {TPEG_D_UNASSIGNED_CODE, "01 07 03 05 08 09 02 01 00"},
        {TPEG_D_EMPTY, "01 08 04 05 04 01 00 02 01 00"},
        {TPEG_D_SPARE_BITS, "01 06 02 05 01 02 01 00"},
        {TPEG_D_NO_SELECTOR, "01 05 01 05 02 01 00"},
        {TPEG_D_ATTRIBUTE, "01 06 02 05 08 02 01 00"},
        {TPEG_D_EXTRA_ATTRIBUTES, "01 07 03 05 00 00 02 01 00"},
        {TPEG_D_MISSING_COMPONENT, "01 03 02 05 00"},
        {TPEG_D_MISSING_COMPONENT, "01 06 02 05 00 03 01 00"},
        {TPEG_D_SURPLUS_COMPONENT, "01 09 02 05 00 02 01 00 02 01 00"},
        {TPEG_D_ORDER, "01 09 02 05 00 03 01 00 02 01 00"},
        {TPEG_D_UNKNOWN_COMPONENT, "01 09 02 05 00 02 01 00 09 01 00"},
        {TPEG_D_LENGTH, "01 06 02 05 00 02 02 00"},
        {TPEG_D_NUL_IN_TEXT, "01 08 04 05 02 01 00 02 01 00"},
    };
    rig self;
    open_rig(&self, *state, rules);
    for (size_t i = 0; i < COUNT(parts); i++) {
        self.codes = 0;
        if (is_skimmed(&self, bench_bytes(*state, parts[i].hex)) ||
            self.codes != UINT64_C(1) << parts[i].code)
            fail_msg("%s should give %s", parts[i].hex, tpeg_describe_code(parts[i].code)->name);
    }
    close_rig(&self);
}

/* Each would be sound if its class had the plainer layout that it resembles. */
static void a_look_alike_of_a_sound_part_is_not_skimmed(void **state)
{
    static const char *const parts[][2] = {
        {"a Old inline\n}\ncomponent 2 Old header long {\n b IntUnTi",
         "01 07 06 02 00 03 00 01 05"},
        {"a Sized+\n}\nstructure Sized {\n length\n b IntUnTi", "01 03 02 01 05"},
        {"a IntUnLi? nonzero", "01 02 01 00"},
        {"a IntSiLoMB range 0..100", "01 02 01 41"},
    };
    for (size_t i = 0; i < COUNT(parts); i++) {
        char classes[256];
        (void)snprintf(classes, sizeof classes, "component 1 Part {\n %s\n}", parts[i][0]);
        rig self;
        open_rig(&self, *state, classes);
        assert_false(is_skimmed(&self, bench_bytes(*state, parts[i][1])));
        assert_int_not_equal(self.codes, 0);
        close_rig(&self);
    }
}

/* check_skimmed judges each. */
static void change_each_byte(rig *self, tpeg_writer *part)
{
    for (size_t at = 0; at < part->size && at < LONGEST_CHANGED; at++) {
        uint8_t was = part->bytes[at];
        int others[] = {0,          0x7F,       0xFF,       was + 1, was - 1,
                        was ^ 0x80, was ^ 0x40, was ^ 0x20, was ^ 4};
        for (size_t i = 0; i < COUNT(others); i++) {
            part->bytes[at] = (uint8_t)others[i];
            is_skimmed(self, written(part));
        }
        part->bytes[at] = was;
    }
}

/* Returns how many made-up values of the model's types were skimmed. */
static size_t try_types(model_bench *bench, const tpeg_model *model)
{
    size_t skimmed = 0;
    for (size_t i = 0; i < model->type_count; i++) {
        char classes[256];
        (void)snprintf(classes, sizeof classes, "import %s\ncomponent 201 Part {\n value %s.%s\n}",
                       model->name, model->name, model->types[i]->name);
        rig self;
        if (model->types[i]->table || !load_application(&self, bench, classes))
            continue;
        assert_int_equal(start_decoder(&self, NULL), TPEG_OK);
        for (uint64_t seed = 0; seed < SAMPLES; seed++) {
            tpeg_random random = {seed};
            tpeg_fill fill = seed < TPEG_FILL_RANDOM ? (tpeg_fill)seed : TPEG_FILL_RANDOM;
            tpeg_arena_reset(&bench->arena);
            bench->out.size = 0;
            const tpeg_node *part = tpeg_sample(&bench->arena, self.role, fill, &random);
            assert_int_equal(tpeg_encode(part, &bench->out, NULL, NULL), TPEG_OK);
            skimmed += is_skimmed(&self, written(&bench->out));
            change_each_byte(&self, &bench->out);
        }
        close_rig(&self);
    }
    return skimmed;
}

static void no_changed_byte_of_a_built_in_class_slips_through(void **state)
{
    model_bench *bench = *state;
    size_t skimmed = 0;
    for (size_t i = 0, count = tpeg_registry_count(bench->registry); i < count; i++)
        skimmed += try_types(bench, tpeg_registry_at(bench->registry, i));
    assert_true(skimmed > 400);
}

static void nor_one_of_a_random_class(void **state)
{
    model_bench *bench = *state;
    size_t skimmed = 0;
    for (uint64_t seed = 0; seed < RANDOM_MODELS; seed++) {
        char text[RANDOM_MODEL_SIZE];
        write_random_model(text, sizeof text, seed);
        const tpeg_model *model = NULL;
        if (tpeg_registry_load(bench->registry, "random.tpm", text, strlen(text), NULL, NULL,
                               &model, NULL) == TPEG_OK)
            skimmed += try_types(bench, model);
    }
    assert_true(skimmed > 1000);
}

static void nesting_past_the_limit_is_left_to_the_decoder(void **state)
{
    model_bench *bench = *state;
    rig self;
    open_rig(&self, bench, "component 1 Part {\n inner Part?\n}");
    tpeg_node *outer = tpeg_node_new(&bench->arena, self.role), *inner = outer;
    for (int depth = 1; depth <= TPEG_MAX_NESTING + 1; depth++) {
        bench->out.size = 0;
        assert_int_equal(tpeg_encode(outer, &bench->out, NULL, NULL), TPEG_OK);
        bool skimmed = is_skimmed(&self, written(&bench->out));
        assert_true(depth <= 8 ? skimmed : depth < TPEG_MAX_NESTING || !skimmed);
        inner = tpeg_add(&bench->arena, inner, self.role->type->fields);
    }
    close_rig(&self);
}

/* Each of 64 selectors needs a path of its own through the hundred mandatory attributes. */
static void a_class_too_large_for_an_automaton_is_left_to_the_decoder(void **state)
{
    model_bench *bench = *state;
    char classes[4096] = "component 1 Part {\n first Boolean\n";
    for (int i = 0; i < 106; i++)
        (void)snprintf(strchr(classes, 0), 32, " f%d IntUnTi%s\n", i, i < 100 ? "" : "?");
    (void)snprintf(strchr(classes, 0), 2, "}");
    rig self;
    open_rig(&self, bench, classes);
    tpeg_random random = {0};
    const tpeg_node *part = tpeg_sample(&bench->arena, self.role, TPEG_FILL_RANDOM, &random);
    assert_int_equal(tpeg_encode(part, &bench->out, NULL, NULL), TPEG_OK);
    assert_false(is_skimmed(&self, written(&bench->out)));
    close_rig(&self);
}

static void only_a_role_for_components_can_be_skimmed(void **state)
{
    rig self;
    open_rig(&self, *state, rules);
    assert_int_equal(tpeg_decoder_skim(self.decoder, tpeg_find_field(self.role->type, "level")),
                     TPEG_INVALID);
    assert_int_equal(tpeg_decoder_skim(self.decoder, &tpeg_unknown), TPEG_INVALID);
    close_rig(&self);
}

static void each_failed_allocation_is_returned_and_leaks_nothing(void **state)
{
    rig model;
    assert_true(load_application(&model, *state, rules));
    tpeg_status status = TPEG_NO_MEMORY;
    for (long allowed = 0; status == TPEG_NO_MEMORY; allowed++) {
        budget memory = {.allowed = allowed};
        tpeg_allocator allocator = {resize_within, &memory};
        rig self = model;
        status = start_decoder(&self, &allocator);
        if (status == TPEG_OK)
            status = send_part(&self, bench_bytes(*state, "01 06 02 05 00 02 01 00"));
        close_rig(&self);
        assert_int_equal(status, memory.allowed < 0 ? TPEG_NO_MEMORY : TPEG_OK);
        assert_int_equal(self.skimmed, status == TPEG_OK);
        assert_int_equal(memory.live, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_sound_part_is_skimmed_unless_it_has_text),
        BENCH_TEST(each_kind_of_flaw_is_still_reported),
        BENCH_TEST(a_look_alike_of_a_sound_part_is_not_skimmed),
        BENCH_TEST(no_changed_byte_of_a_built_in_class_slips_through),
        BENCH_TEST(nor_one_of_a_random_class),
        BENCH_TEST(nesting_past_the_limit_is_left_to_the_decoder),
        BENCH_TEST(a_class_too_large_for_an_automaton_is_left_to_the_decoder),
        BENCH_TEST(only_a_role_for_components_can_be_skimmed),
        BENCH_TEST(each_failed_allocation_is_returned_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
