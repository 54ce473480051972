/* The rules for GST1 (18234-3 9.2.1), which says what each SCID of a service carries. */
#include "validate/checks.h"

enum { FIRST_PROPRIETARY_TABLE = 128 };

static void check_character_table(validator *self, const tpeg_node *table)
{
    if (table->number < FIRST_PROPRIETARY_TABLE && !tpeg_text_table_name((uint8_t)table->number))
        flag(self, RULE_CHARACTER_TABLE, WEIGHT_FAULT, table, "character table %lld is reserved",
             (long long)table->number);
}

/* The application and content identification of 3.11. */
static uint64_t acid_of(const validator *self, const tpeg_node *line)
{
    return (uint64_t)(tpeg_get_number(line, "originatorSID", self->service->sid) << 24 |
                      tpeg_get_number(line, "contentID", 0) << 16 |
                      tpeg_get_number(line, "applicationID", 0));
}

static void check_line(validator *self, const tpeg_node *line)
{
    long long scid = tpeg_first(line)->number;
    const tpeg_node *aid = tpeg_get(line, "applicationID");
    const tpeg_node *originator = tpeg_get(line, "originatorSID");
    const tpeg_node *encryption = tpeg_get(line, "encryptionIndicator");
    if ((scid == 0) != (aid->number == 0))
        flag(self, RULE_SNI_SCID_ZERO, WEIGHT_FAULT, aid, "SCID %lld is given application %lld",
             scid, (long long)aid->number);
    check_sid_range(self, originator);
    if (originator && self->unit && originator->number == self->service->sid)
        flag(self, RULE_SNI_ORIGINATOR, WEIGHT_FAULT, originator,
             "the originator of SCID %lld is the carrier itself", scid);
    if (scid == 0 && encryption && encryption->number != 0)
        flag(self, RULE_SNI_UNENCRYPTED, WEIGHT_FAULT, encryption,
             "SCID 0 has encryption indicator %lld", (long long)encryption->number);
}

/* An SCID may come to carry other content (3.13), whose message ids start afresh. */
static void learn_route(validator *self, const tpeg_node *line, uint64_t route)
{
    seen_component *component = component_for(self, tpeg_first(line));
    if (!component)
        return;
    if (component->has_route && component->route != route) {
        services_new_channel(&self->seen, component);
        component->has_reset = component->has_version = component->has_total = false;
    }
    component->has_route = true;
    component->route = route;
    component->aid = (uint16_t)tpeg_get_number(line, "applicationID", 0);
    component->is_encrypted =
        tpeg_first(line)->number != 0 && tpeg_get_number(line, "encryptionIndicator", 0) != 0;
    component->unlisted = 0;
}

static void flag_unlisted(validator *self, int64_t scid, uint64_t offset)
{
    char sid[TPEG_SID_TEXT];
    tpeg_sid_format(self->service->sid, sid);
    flag_at(self, TPEG_D_UNROUTED, WEIGHT_FAULT, offset,
            "service %s uses SCID %lld, which its GST1 does not list", sid, (long long)scid);
}

/* Frames may run ahead of the GST1 that will list them, but this one has not. */
static void settle_unlisted(validator *self)
{
    for (int scid = 1; scid <= UINT8_MAX; scid++) {
        seen_component *component = self->service->components[scid];
        if (!component || component->unlisted == 0)
            continue;
        flag_unlisted(self, scid, component->unlisted_offset);
        self->findings.misses[TPEG_D_UNROUTED].count += component->unlisted - 1;
        component->unlisted = 0;
    }
}

void check_gst1(validator *self, const tpeg_node *table)
{
    const tpeg_node *character_table = tpeg_get(table, "characterTable");
    uint64_t acids[UINT8_MAX + 1];
    size_t count = 0;
    byte_set scids = {0};
    had_occasion(self, OCCASION_GST1);
    check_character_table(self, character_table);
    for (const tpeg_node *line = tpeg_first(tpeg_get(table, "lines")); line; line = line->next) {
        check_line(self, line);
        if (byte_set_add(&scids, tpeg_first(line)->number))
            continue;
        uint64_t acid = acid_of(self, line);
        size_t twin = 0;
        while (twin < count && acids[twin] != acid)
            twin++;
        if (twin < count)
            flag(self, RULE_SNI_ACID, WEIGHT_FAULT, line,
                 "SCID %lld has the originator, content id and application of an earlier line",
                 (long long)tpeg_first(line)->number);
        acids[count++] = acid;
        learn_route(self, line, acid << 8 | (uint64_t)character_table->number);
    }
    settle_unlisted(self);
    self->service->gst1_frame = self->frames;
    self->service->lost_sni = false;
}

void check_unlisted(validator *self, const tpeg_node *frame)
{
    seen_component *component = self->component;
    const seen_service *service = self->service;
    if (!service->tables[GST1_ID].seen || service->lost_sni)
        flag(self, TPEG_D_UNROUTED, WEIGHT_NOTE, frame,
             "a component frame comes before the GST1 that would list it%s",
             tpeg_type_of(frame)->model ? "" : ", and was not decoded; --app decodes it");
    else if (service->gst1_frame == self->frames)
        flag_unlisted(self, tpeg_first(frame)->number, offset_of(self, frame));
    else if (component->unlisted++ == 0)
        component->unlisted_offset = offset_of(self, frame);
}
