/* The receiver's public face: frames in, listings out, and the bound on its store. */
#include <stdlib.h>

#include <tpeg/receiver.h>
#include <tpeg/stream.h>

#include "../arena.h"
#include "rules.h"

struct tpeg_receiver {
    store records;
    size_t capacity;
};

tpeg_receiver *tpeg_receiver_new(const tpeg_allocator *allocator, size_t capacity)
{
    tpeg_receiver *receiver = tpeg__new(allocator, sizeof *receiver);
    if (receiver) {
        receiver->records = (store){.allocator = allocator, .scratch = {.allocator = allocator}};
        receiver->capacity = capacity > 0 ? capacity : TPEG_DEFAULT_STORE;
    }
    return receiver;
}

void tpeg_receiver_free(tpeg_receiver *receiver)
{
    if (!receiver)
        return;
    tpeg__store_free(&receiver->records);
    tpeg_free(receiver->records.allocator, receiver);
}

/* Frees an eighth of the store, so that sweeps are rare. False if that cost something valid. */
static bool make_room(tpeg_receiver *receiver, uint32_t now)
{
    store *records = &receiver->records;
    size_t goal = receiver->capacity - receiver->capacity / 8;
    for (record *held = records->oldest, *next = NULL; held; held = next) {
        next = held->newer;
        if (held->key.kind <= RECORD_PART && tpeg__has_lapsed(records, held, now))
            tpeg__store_remove(records, held->key);
    }
    bool enough = records->used <= goal;
    while (records->oldest && records->used > goal)
        tpeg__store_remove(records, records->oldest->key);
    return enough;
}

static tpeg_status take_component_frame(store *records, uint32_t sid, const tpeg_node *frame,
                                        uint32_t now)
{
    const tpeg_model *application = tpeg_type_of(frame)->model;
    if (!application || !tpeg_first(frame))
        return TPEG_OK;
    arrival from = {.key = {.sid = sid,
                            .scid = (uint8_t)tpeg_get_number(frame, "scid", 0),
                            .aid = application->aid},
                    .frame = frame,
                    .now = now};
    /* 18234-3 7.4: the SNI of a service is in its component 0. */
    if (application->aid == 0)
        return from.key.scid == 0 ? tpeg__take_tables(records, &from) : TPEG_OK;
    tpeg_status status = TPEG_OK;
    for (const tpeg_node *child = frame->child; child && status == TPEG_OK; child = child->next)
        if (child->field->presence == TPEG_CHILD)
            status = tpeg__take_message(records, &from, child);
    return status;
}

tpeg_status tpeg_receiver_take(tpeg_receiver *receiver, const tpeg_node *frame, uint32_t now)
{
    tpeg_status status = TPEG_OK;
    if (tpeg_type_of(frame)->kind == TPEG_COMPONENT_FRAME)
        status = take_component_frame(&receiver->records, 0, frame, now);
    uint32_t sid = (uint32_t)tpeg_get_number(frame, tpeg_frame_fields[TPEG_F_SID].name, 0);
    const tpeg_node *multiplex = tpeg_child(frame, &tpeg_frame_fields[TPEG_F_MULTIPLEX]);
    for (const tpeg_node *item = tpeg_first(multiplex); item && status == TPEG_OK;
         item = item->next)
        status = take_component_frame(&receiver->records, sid, item, now);
    bool lost = receiver->records.used > receiver->capacity && !make_room(receiver, now);
    return status == TPEG_OK && lost ? TPEG_LIMIT : status;
}

static int compare_keys(const void *a, const void *b)
{
    const record_key *x = &(*(const record *const *)a)->key;
    const record_key *y = &(*(const record *const *)b)->key;
    const uint32_t pairs[][2] = {
        {x->sid, y->sid}, {x->scid, y->scid}, {x->aid, y->aid}, {x->id, y->id}};
    size_t i = 0;
    while (i + 1 < sizeof pairs / sizeof *pairs && pairs[i][0] == pairs[i][1])
        i++;
    return (pairs[i][0] > pairs[i][1]) - (pairs[i][0] < pairs[i][1]);
}

static bool is_shown(const store *records, const record *held, uint32_t now)
{
    if (held->key.kind == RECORD_TABLE)
        return tpeg__table_is_current(records, held);
    return !held->facts.cancelled && !tpeg__has_lapsed(records, held, now);
}

static tpeg_status list(const store *records, record_kind kind, uint32_t now, tpeg_held_fn visit,
                        void *context)
{
    const record **shown = tpeg__new(records->allocator, (records->count + 1) * sizeof(record *));
    if (!shown)
        return TPEG_NO_MEMORY;
    size_t count = 0;
    for (const record *held = records->oldest; held; held = held->newer)
        if (held->key.kind == kind && is_shown(records, held, now))
            shown[count++] = held;
    qsort((void *)shown, count, sizeof(record *), compare_keys);
    tpeg_arena arena = {.allocator = records->allocator};
    tpeg_status status = TPEG_OK;
    for (size_t i = 0; i < count && status == TPEG_OK; i++) {
        const record *held = shown[i];
        tpeg_node *message = NULL;
        tpeg_arena_reset(&arena);
        status = tpeg__assemble(records, held, now, &arena, &message);
        if (status == TPEG_OK && message)
            status = visit(context, &(tpeg_held){held->key.sid, held->key.scid,
                                                 held->facts.application, message});
    }
    tpeg_arena_free(&arena);
    tpeg_free(records->allocator, (void *)shown);
    return status;
}

tpeg_status tpeg_receiver_messages(const tpeg_receiver *receiver, uint32_t now, tpeg_held_fn visit,
                                   void *context)
{
    return list(&receiver->records, RECORD_MESSAGE, now, visit, context);
}

tpeg_status tpeg_receiver_tables(const tpeg_receiver *receiver, tpeg_held_fn visit, void *context)
{
    return list(&receiver->records, RECORD_TABLE, 0, visit, context);
}
