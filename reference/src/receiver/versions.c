/* Which of two versions of a message counts: 18234-7 B.4.1 for the MMC, 18234-5 5.1.1 for PTI. */
#include <tpeg/receiver.h>

#include "rules.h"

enum { PTI_CANCELLATION = 255, PART_IDS = 256 };

tpeg_node *tpeg__container_of(const tpeg_node *message)
{
    for (tpeg_node *child = tpeg_first(message); child; child = child->next) {
        tpeg_node *inner = tpeg_type_of(child)->kind == TPEG_CHOICE ? tpeg_first(child) : child;
        if (tpeg_first(inner) && tpeg_type_is(tpeg_type_of(inner), "mmc", "MMCTemplate"))
            return inner;
    }
    return NULL;
}

bool tpeg__has_lapsed(const store *records, const record *held, uint32_t now)
{
    return now > held->facts.valid_until || held->facts.time < tpeg__reset_time(records, held->key);
}

static const record_facts *facts_held(const store *records, record_key key, uint32_t now)
{
    const record *held = tpeg__store_find(records, key);
    return held && !tpeg__has_lapsed(records, held, now) ? &held->facts : NULL;
}

static record_facts facts_of(const arrival *from, const tpeg_node *holder)
{
    return (record_facts){.application = tpeg_type_of(from->frame)->model,
                          .character_table = from->frame->character_table,
                          .version = (int)tpeg_get_number(holder, "versionID", 0),
                          .time = from->now};
}

static bool mmc_supersedes(const record_facts *fresh, const record_facts *held)
{
    /* The container may change under one version, so the same version is news too. A lower
     * version with a later expiry has wrapped around. */
    return fresh->version >= held->version || fresh->valid_until > held->valid_until;
}

static void remove_parts(store *records, record_key key)
{
    key.kind = RECORD_PART;
    for (unsigned part = 0; part < PART_IDS && records->parts > 0; part++) {
        key.part = (uint8_t)part;
        tpeg__store_remove(records, key);
    }
}

static tpeg_status take_mmc(store *records, const arrival *from, const tpeg_node *message,
                            const tpeg_node *container)
{
    record_key key = from->key;
    key.id = (uint32_t)tpeg_get_number(container, "messageID", 0);
    if (tpeg_type_is(tpeg_type_of(container), "mmc", "MMCMessagePart")) {
        key.kind = RECORD_PART;
        key.part = (uint8_t)tpeg_get_number(container, "partID", 0);
    }
    record_facts fresh = facts_of(from, container);
    fresh.valid_until = tpeg_get_number(container, "messageExpiryTime", 0);
    fresh.cancelled = tpeg_get_number(container, "cancelFlag", 0) != 0;
    const record_facts *held = facts_held(records, key, from->now);
    if (held && !mmc_supersedes(&fresh, held))
        return TPEG_OK;
    if (fresh.cancelled && key.kind == RECORD_MESSAGE)
        remove_parts(records, key);
    return tpeg__store_put(records, key, fresh, fresh.cancelled ? NULL : message);
}

static tpeg_status take_pti(store *records, const arrival *from, const tpeg_node *message)
{
    record_key key = from->key;
    key.id = (uint32_t)tpeg_get_number(message, "messageID", 0);
    record_facts fresh = facts_of(from, message);
    fresh.cancelled = fresh.version == PTI_CANCELLATION;
    /* 3.10: the expiry time is the moment of deletion. 5.1.1: a MID is used again in the end. */
    fresh.valid_until = fresh.cancelled
                            ? (int64_t)from->now + TPEG_CANCEL_MEMORY
                            : tpeg_get_number(message, "messageExpiryTime", INT64_MAX) - 1;
    /* 5.5.2.3: a reset goes by the generation time, even for what arrives after it. */
    fresh.time = (uint32_t)tpeg_get_number(message, "messageGenerationTime", from->now);
    const record_facts *held = facts_held(records, key, from->now);
    if (fresh.time < tpeg__reset_time(records, key) || (held && fresh.version < held->version))
        return TPEG_OK;
    return tpeg__store_put(records, key, fresh, fresh.cancelled ? NULL : message);
}

tpeg_status tpeg__take_message(store *records, const arrival *from, const tpeg_node *message)
{
    const tpeg_node *container = tpeg__container_of(message);
    if (container)
        return take_mmc(records, from, message, container);
    if (tpeg_get_number(message, "messageID", -1) < 0 ||
        tpeg_get_number(message, "versionID", -1) < 0)
        return TPEG_OK;
    return take_pti(records, from, message);
}
