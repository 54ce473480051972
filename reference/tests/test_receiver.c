/* The receiver's store, its SNI tables, and users' models. The rules of the MMC and of PTI have
 * their cases in the conformance suite, which the reference must pass. */
#include "stream_bench.h"

#include <stdio.h>
#include <string.h>

/* Messages that hold a number, under the MMC and under the management of PTI. */
#define MODELS                                                                                     \
    MODEL_M "import mmc\napplication 900 version 1.0 frame counted protected {\n"                  \
            " messages Message*\n old Old* unordered\n loose Loose* unordered\n}\n"                \
            "component 0 Message {\n n IntUnTi?\n on Boolean\n mmt mmc.MMCTemplate\n"              \
            " shape Shape?\n}\n"                                                                   \
            "component 1 Whole extends mmc.MessageManagementContainer {\n}\n"                      \
            "component 2 Master extends mmc.MMCMasterMessage {\n}\n"                               \
            "component 3 Part extends mmc.MMCMessagePart {\n}\n"                                   \
            "abstract Shape {\n}\ncomponent 4 Round extends Shape {\n}\n"                          \
            "component 5 Square extends Shape {\n}\n"                                              \
            "component 6 Old {\n messageID IntUnLo\n versionID IntUnTi\n}\n"                       \
            "component 7 Loose {\n messageID IntUnTi\n}\n"

/* Message 1, version 0, until the second 200. The master lists part 9 twice, as mandatory. */
#define MASTER "00 15 02 60 05 02 0D 0C 01 00 00 00 00 C8 00 02 09 01 09 01 04 01 00"
#define PART(mode, shape) "00 12 02 40 06 03 0A 09 01 00 00 00 00 C8 00 09 " mode " " shape " 01 00"
#define OLD(version) "06 06 05 00 00 00 01 " version

typedef struct {
    model_bench *bench;
    tpeg_receiver *receiver;
    const tpeg_node *last; /* a copy of the last thing listed */
    size_t count;
    char names[200];
    int64_t last_id;
} listener;

static listener open_receiver(void **state, size_t capacity)
{
    bench_load(*state, MODELS);
    return (listener){.bench = *state, .receiver = tpeg_receiver_new(NULL, capacity)};
}

static tpeg_status offer(listener *heard, const char *model, tpeg_reader bytes, uint32_t now)
{
    tpeg_node *frame = NULL;
    assert_int_equal(tpeg_decode_messages(&heard->bench->arena,
                                          tpeg_find_model(heard->bench->registry, model), 1,
                                          bytes.at, tpeg_left(&bytes), &frame, NULL),
                     TPEG_OK);
    frame->child->number = strcmp(model, "sni") != 0; /* the SCID */
    return tpeg_receiver_take(heard->receiver, frame, now);
}

static void take(listener *heard, const char *model, const char *hex, uint32_t now)
{
    assert_int_equal(offer(heard, model, bench_bytes(heard->bench, hex), now), TPEG_OK);
}

static tpeg_status note(void *context, const tpeg_held *held)
{
    listener *heard = context;
    heard->last = tpeg_copy(&heard->bench->arena, held->message);
    heard->count++;
    size_t used = strlen(heard->names);
    (void)snprintf(heard->names + used, sizeof heard->names - used, "%s ",
                   held->message->field->name);
    int64_t id = tpeg_get_number(held->message, "messageID", heard->last_id + 1);
    assert_true(id > heard->last_id);
    heard->last_id = id;
    return TPEG_OK;
}

static size_t live(listener *heard, uint32_t now)
{
    *heard = (listener){.bench = heard->bench, .receiver = heard->receiver, .last_id = -1};
    assert_int_equal(tpeg_receiver_messages(heard->receiver, now, note, heard), TPEG_OK);
    return heard->count;
}

static void expect_tables(listener *heard, const char *names)
{
    heard->names[0] = '\0';
    assert_int_equal(tpeg_receiver_tables(heard->receiver, note, heard), TPEG_OK);
    assert_string_equal(heard->names, names);
}

static void parts_merge_into_a_users_message(void **state)
{
    static const struct {
        const char *part, *shape;
        int64_t n, on;
    } rows[] = {{PART("01", "05"), "square", 5, 1},
                {PART("02", "05"), "round", 6, 0},
                {PART("03", "05"), "square", 5, 1}};
    listener heard = open_receiver(state, 0);
    take(&heard, "m", MASTER, 0);
    assert_int_equal(live(&heard, 0), 0);
    for (size_t i = 0; i < COUNT(rows); i++) {
        take(&heard, "m", rows[i].part, 0);
        assert_int_equal(live(&heard, 0), 1);
        assert_int_equal(tpeg_get_number(heard.last, "n", 0), rows[i].n);
        assert_int_equal(tpeg_get_number(heard.last, "on", 0), rows[i].on);
        assert_string_equal(tpeg_get(heard.last, "master")->next->field->name, rows[i].shape);
        assert_null(tpeg_get(heard.last, "master")->next->next);
    }
    take(&heard, "m", PART("04", "05"), 0); /* a mode that mmc002 lacks */
    assert_int_equal(live(&heard, 0), 0);
    tpeg_receiver_free(heard.receiver);
}

static void a_container_may_be_an_attribute_and_wire_details_stay_out_of_a_merge(void **state)
{
    listener heard = open_receiver(state, 0);
    bench_load(*state, "format 1\nmodel inner \"Inner\"\nimport mmc\n"
                       "application 901 version 1.0 frame plain {\n messages M*\n}\n"
                       "component 0 M {\n mmt mmc.MMCTemplate inline\n n IntUnTi\n}\n"
                       "component 2 Master extends mmc.MMCMasterMessage {\n}\n"
                       "component 3 Part extends mmc.MMCMessagePart {\n}\n");
    take(&heard, "inner", "00 11 0E 02 0B 0A 01 00 00 00 00 C8 00 01 09 01 05 63 00", 0);
    take(&heard, "inner", "00 0E 0D 03 0A 09 01 00 00 00 00 C8 00 09 02 06", 0);
    assert_int_equal(live(&heard, 0), 1);
    expect_outline(heard.last, "{mmt:{master:{messageID:1 versionID:0 messageExpiryTime:200 "
                               "multiPartMessageDirectory:[{partID:9 partType:1}]}} n:6}");
    tpeg_receiver_free(heard.receiver);
}

static void what_has_no_management_is_passed_over(void **state)
{
    listener heard = open_receiver(state, 0);
    take(&heard, "m", "07 02 01 05 00 06 01 00 01 02 01 01 63 00", 0);
    assert_int_equal(live(&heard, 0), 0);
    tpeg_receiver_free(heard.receiver);
    tpeg_receiver_free(NULL);
}

static void a_cancelled_mid_is_free_again_a_day_after_its_last_cancellation(void **state)
{
    listener heard = open_receiver(state, 0);
    take(&heard, "m", OLD("FF"), 0);
    take(&heard, "m", OLD("FF"), 100);
    take(&heard, "m", OLD("00"), 100 + TPEG_CANCEL_MEMORY);
    assert_int_equal(live(&heard, 100 + TPEG_CANCEL_MEMORY), 0);
    take(&heard, "m", OLD("00"), 101 + TPEG_CANCEL_MEMORY);
    assert_int_equal(live(&heard, UINT32_MAX), 1);
    tpeg_receiver_free(heard.receiver);
}

#define GST1(version) "01 00 07 " version " 01 01 00 01 03 84 "
#define GST3(version) "03 00 01 " version " "
#define RESET(version, second) "05 00 07 " version " 01 00 00 00 " second " 00 "

/* 18234-3 9.2.1.6 and 9.2.6. */
static void only_tables_of_the_current_version_are_held(void **state)
{
    listener heard = open_receiver(state, 0);
    take(&heard, "sni", GST3("01") "0B 00 01 00 63 00 00", 0);
    expect_tables(&heard, "gst3 freeTextInformation ");
    take(&heard, "sni", GST1("01"), 0);
    take(&heard, "sni", RESET("02", "00"), 0);
    expect_tables(&heard, "gst1 gst3 freeTextInformation ");
    take(&heard, "sni", "06 00 01 02", 0);
    expect_tables(&heard, "gst5 tableAccelerator freeTextInformation ");
    take(&heard, "sni", GST1("01"), 0);
    expect_tables(&heard, "gst1 freeTextInformation ");
    tpeg_receiver_free(heard.receiver);
}

static void a_reset_waits_for_its_version_and_bars_nothing_in_the_future(void **state)
{
    listener heard = open_receiver(state, 0);
    take(&heard, "sni", GST1("01"), 10);
    take(&heard, "m", OLD("05"), 10);
    take(&heard, "sni", RESET("02", "FF"), 20);
    assert_int_equal(live(&heard, 20), 1);
    take(&heard, "sni", GST1("02"), 30);
    assert_int_equal(live(&heard, 30), 0);
    take(&heard, "sni", RESET("02", "01"), 40); /* an earlier time brings nothing back */
    assert_int_equal(live(&heard, 40), 0);
    take(&heard, "m", OLD("00"), 40);
    assert_int_equal(live(&heard, 40), 1);
    tpeg_receiver_free(heard.receiver);
}

static tpeg_status offer_old(listener *heard, uint32_t id, uint8_t version, uint32_t now)
{
    tpeg_writer *out = &heard->bench->out;
    out->size = 0;
    tpeg_write_uint(out, 0x060605, 3);
    tpeg_write_uint(out, id, 4);
    tpeg_write_uint(out, version, 1);
    return offer(heard, "m", written(out), now);
}

static void many_messages_are_each_found_again_and_listed_in_order(void **state)
{
    enum { IDS = 3000 };
    listener heard = open_receiver(state, 0);
    for (uint32_t i = 0; i < 2 * IDS; i++) {
        /* Half of the ids differ only in their highest bits. */
        uint32_t id = i % 2 ? i % IDS * 2654435761U : i % IDS << 20;
        assert_int_equal(offer_old(&heard, id, i >= IDS && i % 3 == 0 ? 255 : 0, 0), TPEG_OK);
    }
    assert_int_equal(live(&heard, 0), IDS / 3 * 2);
    tpeg_receiver_free(heard.receiver);
}

static void a_full_store_gives_up_what_it_has_not_heard_for_longest(void **state)
{
    listener heard = open_receiver(state, 10000);
    for (uint32_t id = 0; id < 500; id++) /* each has lapsed by the time of the next */
        assert_int_equal(offer_old(&heard, id, 255, id * 2 * TPEG_CANCEL_MEMORY), TPEG_OK);
    size_t limits = 0;
    for (uint32_t id = 1000; id < 1500; id++) {
        limits += offer_old(&heard, id, 0, UINT32_MAX) == TPEG_LIMIT;
        limits += offer_old(&heard, 9999, 0, UINT32_MAX) == TPEG_LIMIT;
    }
    assert_in_range(limits, 1, 100);
    assert_in_range(live(&heard, UINT32_MAX), 50, 200);
    assert_int_equal(heard.last_id, 9999);
    tpeg_receiver_free(heard.receiver);
}

static tpeg_status stop(void *context, const tpeg_held *held)
{
    (void)held;
    ++*(int *)context;
    return TPEG_STOPPED;
}

static void a_visitor_can_end_the_listing(void **state)
{
    listener heard = open_receiver(state, 0);
    offer_old(&heard, 1, 0, 0);
    offer_old(&heard, 2, 0, 0);
    int visits = 0;
    assert_int_equal(tpeg_receiver_messages(heard.receiver, 0, stop, &visits), TPEG_STOPPED);
    assert_int_equal(visits, 1);
    tpeg_receiver_free(heard.receiver);
}

static tpeg_status receive_all(listener *heard)
{
    static const char *const steps[][2] = {{"sni", GST1("01") RESET("01", "00")},
                                           {"m", MASTER " " PART("02", "04")}};
    tpeg_status status = heard->receiver ? TPEG_OK : TPEG_NO_MEMORY;
    for (size_t i = 0; i < COUNT(steps) && status == TPEG_OK; i++)
        status = offer(heard, steps[i][0], bench_bytes(heard->bench, steps[i][1]), 0);
    int visits = 0;
    return status == TPEG_OK ? tpeg_receiver_messages(heard->receiver, 0, stop, &visits) : status;
}

static void each_failed_allocation_is_returned_and_leaks_nothing(void **state)
{
    bench_load(*state, MODELS);
    tpeg_status status = TPEG_NO_MEMORY;
    for (long allowed = 0; status == TPEG_NO_MEMORY; allowed++) {
        budget memory = {.allowed = allowed};
        tpeg_allocator allocator = {resize_within, &memory};
        listener heard = {.bench = *state, .receiver = tpeg_receiver_new(&allocator, 0)};
        status = receive_all(&heard);
        assert_int_equal(status, memory.allowed < 0 ? TPEG_NO_MEMORY : TPEG_STOPPED);
        tpeg_receiver_free(heard.receiver);
        assert_int_equal(memory.live, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(parts_merge_into_a_users_message),
        BENCH_TEST(a_container_may_be_an_attribute_and_wire_details_stay_out_of_a_merge),
        BENCH_TEST(what_has_no_management_is_passed_over),
        BENCH_TEST(a_cancelled_mid_is_free_again_a_day_after_its_last_cancellation),
        BENCH_TEST(only_tables_of_the_current_version_are_held),
        BENCH_TEST(a_reset_waits_for_its_version_and_bars_nothing_in_the_future),
        BENCH_TEST(many_messages_are_each_found_again_and_listed_in_order),
        BENCH_TEST(a_full_store_gives_up_what_it_has_not_heard_for_longest),
        BENCH_TEST(a_visitor_can_end_the_listing),
        BENCH_TEST(each_failed_allocation_is_returned_and_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
