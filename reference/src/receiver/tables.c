/* The SNI of each service: one version for all tables (18234-3 9.2.1.6), and resets (9.2.5). */
#include "rules.h"

static record_key key_in(record_key service, record_kind kind, uint32_t id)
{
    return (record_key){.kind = kind, .sid = service.sid, .id = id};
}

static record_key reset_key(uint32_t sid, uint8_t scid)
{
    return (record_key){.kind = RECORD_RESET, .sid = sid, .scid = scid};
}

uint32_t tpeg__reset_time(const store *records, record_key key)
{
    const record *reset = tpeg__store_find(records, reset_key(key.sid, key.scid));
    return reset ? reset->facts.time : 0;
}

bool tpeg__table_is_current(const store *records, const record *table)
{
    const record *current = tpeg__store_find(records, key_in(table->key, RECORD_VERSION, 0));
    return !current || table->facts.version == NO_VERSION ||
           table->facts.version == current->facts.version;
}

/* Outdated tables go at once, or they would be current again 256 changes later. */
static tpeg_status set_version(store *records, const arrival *from, int version, bool *changes)
{
    record_key key = key_in(from->key, RECORD_VERSION, 0);
    const record *current = tpeg__store_find(records, key);
    *changes = !current || current->facts.version != version;
    tpeg_status status = tpeg__store_put(records, key, (record_facts){.version = version}, NULL);
    const tpeg_type *type = tpeg_type_of(from->frame);
    for (size_t i = type->attribute_count; *changes && i < type->field_count; i++) {
        const record *table =
            tpeg__store_find(records, key_in(key, RECORD_TABLE, type->fields[i].type->id));
        if (table && !tpeg__table_is_current(records, table))
            tpeg__store_remove(records, table->key);
    }
    return status;
}

static tpeg_status note_resets(store *records, const arrival *from, const tpeg_node *gst5)
{
    tpeg_status status = TPEG_OK;
    for (const tpeg_node *line = tpeg_first(tpeg_get(gst5, "lines")); line && status == TPEG_OK;
         line = line->next) {
        record_key key = reset_key(from->key.sid, (uint8_t)tpeg_get_number(line, "scid", 0));
        /* A time in the future must not bar what has yet to be sent. */
        uint32_t time = (uint32_t)tpeg_get_number(line, "resetTime", 0);
        time = time < from->now ? time : from->now;
        if (time >= tpeg__reset_time(records, key))
            status = tpeg__store_put(records, key, (record_facts){.time = time}, NULL);
    }
    return status;
}

/* From the store, since a GST5 may come before the GST1 that makes it current. */
static tpeg_status apply_resets(store *records, const arrival *from)
{
    const tpeg_field *role = tpeg_find_field(tpeg_type_of(from->frame), "gst5");
    const record *table =
        role ? tpeg__store_find(records, key_in(from->key, RECORD_TABLE, role->type->id)) : NULL;
    if (!table || !tpeg__table_is_current(records, table))
        return TPEG_OK;
    tpeg_arena arena = {.allocator = records->allocator};
    tpeg_node *gst5 = NULL;
    tpeg_status status = tpeg__record_open(table, &arena, &gst5);
    if (status == TPEG_OK)
        status = note_resets(records, from, gst5);
    tpeg_arena_free(&arena);
    return status;
}

tpeg_status tpeg__take_tables(store *records, const arrival *from)
{
    const tpeg_node *leader = tpeg_get(from->frame, "gst1");
    leader = leader ? leader : tpeg_get(from->frame, "tableAccelerator");
    int version = (int)tpeg_get_number(leader, "version", NO_VERSION);
    bool changes = false;
    tpeg_status status = leader ? set_version(records, from, version, &changes) : TPEG_OK;
    for (const tpeg_node *child = from->frame->child; child && status == TPEG_OK;
         child = child->next) {
        if (child->field->presence != TPEG_CHILD)
            continue;
        record_facts facts = {.application = tpeg_type_of(from->frame)->model,
                              .character_table = from->frame->character_table,
                              .version = (int)tpeg_get_number(child, "version", NO_VERSION)};
        status = tpeg__store_put(records, key_in(from->key, RECORD_TABLE, tpeg_type_of(child)->id),
                                 facts, child);
    }
    if (status == TPEG_OK && (changes || tpeg_get(from->frame, "gst5")))
        status = apply_resets(records, from);
    return status;
}
