/* The mutator, judged by what the reference decoder says of its mutants. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include <tpeg/mutator.h>

enum { ROUNDS = 1500, MAX_SIZE = 2048 };

static const char ferry[] = "format 1\nmodel ferry \"Ferries\"\n"
                            "application 4000  version 1.0  frame plain {\n messages Trip*\n}\n"
                            "component 0 Trip {\n port ShortString\n seats IntUnLoMB?\n"
                            " open Boolean*\n fare Float?\n leg Trip?\n}\n";

/* 18234-2 7.2.3: a directory of one service, as in vectors/golden/frames.json. */
static const uint8_t directory[] = {0xFF, 0x0F, 0x00, 0x06, 0x57, 0x9E, 0x00,
                                    0x01, 0x00, 0x82, 0x4D, 0xE9, 0x18};

static tpeg_registry *registry;
static tpeg_mutator *mutator;
static tpeg_writer parent;

typedef struct {
    size_t codes[TPEG_D_CODES];
    size_t damage, crc_errors, deepest_trip;
    bool inflated;
} survey;

static tpeg_status survey_unit(void *context, const tpeg_unit *unit)
{
    survey *seen = context;
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        tpeg_code code = unit->diagnostics->items[i].code;
        seen->codes[code]++;
        seen->damage += tpeg_describe_code(code)->severity == TPEG_DAMAGE;
        seen->crc_errors += strstr(tpeg_describe_code(code)->name, "crc") != NULL;
    }
    for (const tpeg_node *node = unit->frame; node; node = tpeg_walk(unit->frame, node)) {
        size_t depth = 0;
        for (const tpeg_node *up = node; up; up = up->parent)
            depth += strcmp(tpeg_type_of(up)->name, "Trip") == 0;
        seen->deepest_trip = depth > seen->deepest_trip ? depth : seen->deepest_trip;
    }
    seen->inflated |= tpeg_get(unit->frame, "_compressed") != NULL;
    return TPEG_OK;
}

static void add_to_survey(survey *seen, const uint8_t *bytes, size_t size)
{
    tpeg_decoder *decoder = tpeg_decoder_new(NULL, registry, survey_unit, seen);
    tpeg_decoder_push(decoder, bytes, size);
    assert_int_equal(tpeg_decoder_finish(decoder), TPEG_OK);
    tpeg_decoder_free(decoder);
}

static survey survey_of(const uint8_t *bytes, size_t size)
{
    survey seen = {0};
    add_to_survey(&seen, bytes, size);
    return seen;
}

static void adopt(tpeg_mutant mutant)
{
    parent.size = 0;
    tpeg_write_bytes(&parent, mutant.bytes, mutant.size);
}

static void start_from(const char *application, uint64_t seed)
{
    tpeg_mutant made;
    assert_true(tpeg_make_seed(mutator, tpeg_find_model(registry, application), seed, &made));
    adopt(made);
}

static tpeg_mutation request_for(tpeg_strategy strategy, uint64_t seed)
{
    return (tpeg_mutation){.bytes = parent.bytes,
                           .size = parent.size,
                           .max_size = parent.size + MAX_SIZE,
                           .seed = seed,
                           .strategy = strategy};
}

static tpeg_mutant mutant_of(tpeg_strategy strategy, uint64_t seed)
{
    tpeg_mutation request = request_for(strategy, seed);
    tpeg_mutant mutant;
    assert_true(tpeg_mutate(mutator, &request, &mutant));
    assert_in_range(mutant.size, 1, request.max_size);
    return mutant;
}

static void start_from_any(uint64_t seed)
{
    static const char *const names[] = {"sni", "pki", "pti", "tec", "tfp", "eaw", "ferry"};
    start_from(names[seed % (sizeof names / sizeof *names)], seed);
}

static void seeds_are_valid_and_routed(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        start_from_any(seed);
        survey seen = survey_of(parent.bytes, parent.size);
        assert_int_equal(seen.damage + seen.codes[TPEG_D_UNROUTED], 0);
    }
}

static void a_request_always_gives_the_same_mutant(void **state)
{
    (void)state;
    tpeg_mutator *fresh = tpeg_mutator_new(registry);
    for (uint64_t seed = 0; seed < 300; seed++) {
        start_from_any(seed);
        mutant_of(TPEG_MUTATE_ANY, seed + 1);
        tpeg_mutant first = mutant_of(TPEG_MUTATE_ANY, seed), second;
        tpeg_mutation request = request_for(TPEG_MUTATE_ANY, seed);
        assert_true(tpeg_mutate(fresh, &request, &second));
        assert_int_equal(first.size, second.size);
        assert_memory_equal(first.bytes, second.bytes, first.size);
    }
    tpeg_mutator_free(fresh);
}

static void changes_to_the_tree_keep_the_crcs_and_reach_each_feature(void **state)
{
    (void)state;
    survey all = {0};
    size_t sound = 0;
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        start_from_any(seed);
        tpeg_mutant mutant = mutant_of(TPEG_MUTATE_TREE, seed);
        sound += survey_of(mutant.bytes, mutant.size).crc_errors == 0;
        add_to_survey(&all, mutant.bytes, mutant.size);
    }
    assert_in_range(sound, ROUNDS * 98 / 100, ROUNDS);
    const tpeg_code wanted[] = {TPEG_D_UNKNOWN_COMPONENT,
                                TPEG_D_EXTRA_ATTRIBUTES,
                                TPEG_D_SPARE_BITS,
                                TPEG_D_UNASSIGNED_CODE,
                                TPEG_D_RANGE,
                                TPEG_D_MISSING_COMPONENT,
                                TPEG_D_SURPLUS_COMPONENT,
                                TPEG_D_ORDER,
                                TPEG_D_UNROUTED,
                                TPEG_D_ENCRYPTED,
                                TPEG_D_GARBAGE};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++)
        if (all.codes[wanted[i]] == 0)
            fail_msg("no mutant has %s", tpeg_describe_code(wanted[i])->name);
    assert_true(all.inflated);
}

static void a_wrong_crc_is_the_only_defect_of_its_mutant(void **state)
{
    (void)state;
    survey all = {0};
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        start_from_any(seed);
        tpeg_mutant mutant = mutant_of(TPEG_MUTATE_DEFECT, seed);
        add_to_survey(&all, mutant.bytes, mutant.size);
        survey seen = survey_of(mutant.bytes, mutant.size);
        if (strcmp(mutant.change, "crc") == 0) {
            assert_int_equal(seen.crc_errors, 1);
            uint16_t original = tpeg_crc(parent.bytes, parent.size);
            adopt(mutant);
            tpeg_repair_crcs(mutator, parent.bytes, parent.size);
            assert_int_equal(tpeg_crc(parent.bytes, parent.size), original);
        } else if (strcmp(mutant.change, "selector") == 0 ||
                   strcmp(mutant.change, "multibyte") == 0) {
            assert_int_equal(seen.crc_errors, 0);
        }
    }
    const tpeg_code wanted[] = {TPEG_D_HEADER_CRC, TPEG_D_COMPONENT_HEADER_CRC,
                                TPEG_D_DATA_CRC,   TPEG_D_LENGTH,
                                TPEG_D_COUNT,      TPEG_D_ATTRIBUTE,
                                TPEG_D_INPUT_ENDS};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++)
        if (all.codes[wanted[i]] == 0)
            fail_msg("no mutant has %s", tpeg_describe_code(wanted[i])->name);
}

static void repair_gives_the_crcs_of_the_golden_vector(void **state)
{
    (void)state;
    uint8_t bytes[sizeof directory];
    memcpy(bytes, directory, sizeof bytes);
    bytes[4] = bytes[5] = bytes[11] = bytes[12] = 0;
    tpeg_repair_crcs(mutator, bytes, sizeof bytes);
    assert_memory_equal(bytes, directory, sizeof bytes);
}

/* The ferry's frames have no data CRC, so their last two bytes must be left alone. */
static void repair_leaves_a_valid_stream_alone(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        start_from_any(seed);
        uint16_t before = tpeg_crc(parent.bytes, parent.size);
        tpeg_repair_crcs(mutator, parent.bytes, parent.size);
        assert_int_equal(tpeg_crc(parent.bytes, parent.size), before);
    }
}

static void a_second_repair_changes_nothing(void **state)
{
    (void)state;
    tpeg_random random = {1};
    tpeg_writer again = {0};
    for (uint64_t seed = 0; seed < ROUNDS; seed++) {
        start_from_any(seed);
        adopt(mutant_of(TPEG_MUTATE_ANY, seed));
        for (int i = 0; i < 3; i++)
            parent.bytes[tpeg_random_below(&random, parent.size < 40 ? parent.size : 40)] ^=
                (uint8_t)tpeg_random_next(&random);
        tpeg_repair_crcs(mutator, parent.bytes, parent.size);
        again.size = 0;
        tpeg_write_bytes(&again, parent.bytes, parent.size);
        tpeg_repair_crcs(mutator, again.bytes, again.size);
        assert_memory_equal(again.bytes, parent.bytes, parent.size);
    }
    tpeg_writer_free(&again);
}

static void input_with_no_frame_gets_one(void **state)
{
    (void)state;
    for (size_t size = 0; size < 4; size++) {
        adopt((tpeg_mutant){.bytes = (const uint8_t *)"junk", .size = size});
        tpeg_mutant mutant = mutant_of(TPEG_MUTATE_TREE, size);
        assert_non_null(memmem(mutant.bytes, mutant.size, "\xFF\x0F", 2));
    }
}

static void no_mutant_is_larger_than_asked_for(void **state)
{
    (void)state;
    tpeg_mutant mutant;
    tpeg_mutation request = {.max_size = TPEG_FRAME_HEADER - 1, .strategy = TPEG_MUTATE_TREE};
    assert_false(tpeg_mutate(mutator, &request, &mutant));
}

static void splicing_brings_in_and_routes_a_users_application(void **state)
{
    (void)state;
    tpeg_writer donor = {0};
    survey all = {0};
    start_from("ferry", 3);
    tpeg_write_bytes(&donor, parent.bytes, parent.size);
    start_from("pki", 1);
    for (uint64_t seed = 0; seed < 50; seed++) {
        tpeg_mutation request = request_for(TPEG_MUTATE_TREE, seed);
        request.donor = donor.bytes;
        request.donor_size = donor.size;
        tpeg_mutant mutant;
        assert_true(tpeg_mutate(mutator, &request, &mutant));
        if (strcmp(mutant.change, "splice") == 0)
            add_to_survey(&all, mutant.bytes, mutant.size);
    }
    assert_true(all.deepest_trip > 0);
    tpeg_writer_free(&donor);
}

static void shrinking_ends_at_the_least_stream_with_the_property(void **state)
{
    (void)state;
    uint64_t seed = 0;
    do
        start_from("ferry", seed++);
    while (survey_of(parent.bytes, parent.size).deepest_trip < 3);
    tpeg_mutant form;
    for (size_t step = 0; tpeg_shrink(mutator, parent.bytes, parent.size, &step, &form);) {
        survey seen = survey_of(form.bytes, form.size);
        assert_in_range(form.size, 1, parent.size - 1);
        assert_int_equal(seen.crc_errors, 0);
        if (seen.deepest_trip >= 2)
            adopt(form);
        else
            step++;
    }
    /* The SNI has a count, a GST1 of one line and a CRC. A trip is a header, a port and a selector.
     */
    size_t sni = TPEG_COMPONENT_HEADER + 1 + (3 + 2 + 5) + 2, trip = 3 + 1 + 1;
    assert_int_equal(parent.size, TPEG_FRAME_HEADER + TPEG_SERVICE_HEADER + sni +
                                      TPEG_COMPONENT_HEADER + 2 * trip);
}

static int set_up(void **state)
{
    (void)state;
    if (tpeg_registry_new(NULL, &registry) != TPEG_OK ||
        tpeg_registry_load(registry, "ferry.tpm", ferry, strlen(ferry), NULL, NULL, NULL, NULL))
        return 1;
    mutator = tpeg_mutator_new(registry);
    return mutator == NULL;
}

static int tear_down(void **state)
{
    (void)state;
    tpeg_writer_free(&parent);
    tpeg_mutator_free(mutator);
    tpeg_registry_free(registry);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeds_are_valid_and_routed),
        cmocka_unit_test(a_request_always_gives_the_same_mutant),
        cmocka_unit_test(changes_to_the_tree_keep_the_crcs_and_reach_each_feature),
        cmocka_unit_test(a_wrong_crc_is_the_only_defect_of_its_mutant),
        cmocka_unit_test(repair_gives_the_crcs_of_the_golden_vector),
        cmocka_unit_test(repair_leaves_a_valid_stream_alone),
        cmocka_unit_test(a_second_repair_changes_nothing),
        cmocka_unit_test(input_with_no_frame_gets_one),
        cmocka_unit_test(no_mutant_is_larger_than_asked_for),
        cmocka_unit_test(splicing_brings_in_and_routes_a_users_application),
        cmocka_unit_test(shrinking_ends_at_the_least_stream_with_the_property),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
