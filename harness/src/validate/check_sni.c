/* The rules of 18234-3 for an SNI frame as a whole, and for the tables that build on GST1. */
#include "validate/checks.h"

#include "base/memory.h"

#include <string.h>

enum {
    SERVICE_NAME_ID = 0x00,
    GST4_ID = 0x04,
    GST5_ID = 0x05,
    LOGO_ID = 0x07,
    SAME_SERVICE_ID = 0x08,
    RELATED_SERVICE_ID = 0x09,
    SIT1_ID = 0x21,
    TABLE_HEADER = 4 /* id, length and version */
};

static bool is_linkage(const tpeg_node *table)
{
    return tpeg_type_of(table)->id == SAME_SERVICE_ID ||
           tpeg_type_of(table)->id == RELATED_SERVICE_ID;
}

static seen_table *last_of(const validator *self, const tpeg_type *table)
{
    return &self->service->tables[table->id < SNI_IDS ? table->id : SNI_IDS - 1];
}

static const tpeg_node *first_line(const tpeg_node *table)
{
    return tpeg_first(tpeg_get(table, "lines"));
}

static void learn_name(validator *self, const tpeg_node *information)
{
    const tpeg_node *name = tpeg_get(information, "serviceName");
    tpeg_writer text = {0};
    had_occasion(self, OCCASION_SERVICE_NAME);
    tpeg_text_decode(&self->form.text, information->parent->character_table, name->bytes,
                     name->size, &text, NULL);
    free(self->service->name);
    self->service->name = xmemdup(text.bytes, text.size);
    tpeg_writer_free(&text);
}

static void check_logo(validator *self, const tpeg_node *logo)
{
    static const char *const signatures[] = {"BM", "\x89PNG", "\xFF\xD8\xFF"}; /* by type */
    const tpeg_node *type = tpeg_get(logo, "graphicType");
    const tpeg_node *image = tpeg_get(logo, "image");
    had_occasion(self, OCCASION_LOGO);
    if (type->number >= (int64_t)(sizeof signatures / sizeof *signatures))
        return;
    const char *signature = signatures[type->number];
    if (!image || image->size < strlen(signature) ||
        memcmp(image->bytes, signature, strlen(signature)) != 0)
        flag(self, RULE_SNI_LOGO, WEIGHT_FAULT, type,
             "graphic type %lld means %s, but the image does not begin as one",
             (long long)type->number, tpeg_word(type));
}

static void check_coverage(validator *self, const tpeg_node *line)
{
    int64_t north = tpeg_get_number(tpeg_get(line, "northWest"), "latitude", 0);
    int64_t south = tpeg_get_number(tpeg_get(line, "southEast"), "latitude", 0);
    had_occasion(self, OCCASION_GST4);
    if (north < south)
        flag(self, RULE_SNI_COVERAGE, WEIGHT_FAULT, line,
             "the north-west corner is at latitude %.2f, south of the other at %.2f",
             (double)north / 100, (double)south / 100);
}

/* Messages from before a reset are gone, so later ones are not compared with them (9.2.5). */
static void learn_reset(validator *self, const tpeg_node *line)
{
    seen_component *component = component_for(self, tpeg_first(line));
    uint32_t time = (uint32_t)tpeg_get_number(line, "resetTime", 0);
    if (!component || (component->has_reset && component->reset_time == time))
        return;
    component->has_reset = true;
    component->reset_time = time;
    services_new_channel(&self->seen, component);
}

/* The SNI is what declares versions, so it is read in the same way whatever it says of itself. */
static void learn_version(validator *self, const tpeg_node *line)
{
    seen_component *component = component_for(self, tpeg_first(line));
    had_occasion(self, OCCASION_GST7);
    if (!component || tpeg_first(line)->number == 0)
        return;
    component->has_version = true;
    component->major = (uint8_t)tpeg_get_number(line, "majorVersion", 0);
    component->minor = (uint8_t)tpeg_get_number(line, "minorVersion", 0);
}

static void learn_total(validator *self, const tpeg_node *line)
{
    seen_component *component = component_for(self, tpeg_first(line));
    if (!component)
        return;
    component->has_total = true;
    component->total = (uint32_t)tpeg_get_number(line, "numberOfMessages", 0);
}

/* The carousel may have grown since the last SIT1, so the rule is inferred. */
void check_total(validator *self, const tpeg_node *frame, uint64_t messages)
{
    if (!self->component->has_total)
        return;
    had_occasion(self, OCCASION_COUNTED_COMPONENT);
    if (messages > self->component->total)
        flag(self, RULE_SNI_SIT1_COUNT, WEIGHT_FAULT, frame,
             "SIT1 gives SCID %lld a total of %u, but one frame has %llu messages",
             (long long)tpeg_first(frame)->number, self->component->total,
             (unsigned long long)messages);
}

static void check_known_scid(validator *self, const tpeg_node *table, const tpeg_node *scid)
{
    const seen_table *gst1 = &self->service->tables[GST1_ID];
    if (scid && scid->number != 0 && gst1->seen && gst1->version == tpeg_first(table)->number &&
        !byte_set_has(&gst1->scids, scid->number))
        flag(self, RULE_SNI_KNOWN_SCIDS, WEIGHT_FAULT, scid, "SCID %lld is in %s but not in GST1",
             (long long)scid->number, tpeg_type_of(table)->name);
}

static byte_set check_lines(validator *self, const tpeg_node *table)
{
    const tpeg_type *type = tpeg_type_of(table);
    byte_set scids = {0};
    for (const tpeg_node *line = first_line(table); line; line = line->next) {
        const tpeg_node *scid = tpeg_first(line);
        if (byte_set_add(&scids, scid->number) && !is_linkage(table))
            flag(self, RULE_SNI_SCID_ONCE, WEIGHT_FAULT, scid, "SCID %lld has a second line in %s",
                 (long long)scid->number, type->name);
        if (type->id == GST1_ID)
            continue;
        check_known_scid(self, table, scid);
        check_known_scid(self, table, tpeg_get(line, "caiSCID"));
        if (type->id == GST4_ID)
            check_coverage(self, line);
        else if (type->id == GST5_ID)
            learn_reset(self, line);
        else if (type->id == GST7_ID)
            learn_version(self, line);
        else if (type->id == SIT1_ID)
            learn_total(self, line);
    }
    return scids;
}

static void check_change(validator *self, const tpeg_node *table, const seen_table *last,
                         const seen_table *now)
{
    const char *name = tpeg_type_of(table)->name;
    content_change change = fingerprint_compare(last->content, now->content);
    had_occasion(self, OCCASION_SNI_REPEAT);
    if (change == CONTENT_SAME)
        return;
    if (last->version == now->version)
        flag(self, RULE_SNI_NEW_VERSION, weight_of_change(change), table,
             "%s has changed, but its version is still %u", name, now->version);
    else if ((uint8_t)(now->version - last->version) > INT8_MAX)
        /* The recording may have missed the versions of a whole turn. */
        flag(self, RULE_SNI_NEW_VERSION, WEIGHT_UNSURE, table,
             "%s has changed, and its version goes back from %u to %u", name, last->version,
             now->version);
}

static void check_table(validator *self, const tpeg_node *table)
{
    const tpeg_type *type = tpeg_type_of(table);
    seen_table *last = last_of(self, type);
    uint8_t version = (uint8_t)tpeg_first(table)->number;
    seen_table now = {true, last->seen && last->version == version, version,
                      fingerprint_within(self, table, table->offset + TABLE_HEADER),
                      check_lines(self, table)};
    if (is_linkage(table))
        check_linkage(self, table);
    /* The counts of SIT1 change under one version (9.4.1.1). */
    if (last->seen && type->id != SIT1_ID)
        check_change(self, table, last, &now);
    *last = now;
}

/* Tables in different frames may differ by a change between them, but not if one has kept its
 * version all through. It is sure once both have, since recordings get joined. */
static void check_across_frames(validator *self, const tpeg_node *leading)
{
    const tpeg_type *type = tpeg_type_of(leading), *earlier = self->service->leading_table;
    const seen_table *now = last_of(self, type);
    self->service->leading_table = type;
    if (!earlier || !now->is_steady || last_of(self, earlier)->version == now->version)
        return;
    flag(self, RULE_SNI_ONE_VERSION,
         last_of(self, earlier)->is_steady ? WEIGHT_FAULT : WEIGHT_UNSURE, tpeg_first(leading),
         "%s still has version %u, after %s had %u", type->name, now->version, earlier->name,
         last_of(self, earlier)->version);
}

static void check_gst7_complete(validator *self, const tpeg_node *table)
{
    const seen_table *gst1 = &self->service->tables[GST1_ID];
    const seen_table *gst7 = &self->service->tables[GST7_ID];
    if (!gst1->seen || gst1->version != gst7->version)
        return;
    for (int scid = 1; scid <= UINT8_MAX; scid++)
        if (byte_set_has(&gst1->scids, scid) && !byte_set_has(&gst7->scids, scid))
            flag(self, RULE_SNI_GST7_COMPLETE, WEIGHT_FAULT, table,
                 "SCID %d is in GST1, but GST7 gives no version for it", scid);
}

static void check_component(validator *self, const tpeg_node *component, const tpeg_node *first)
{
    const tpeg_type *type = tpeg_type_of(component);
    const tpeg_node *version = tpeg_get(component, "version");
    if (type->id == SERVICE_NAME_ID)
        learn_name(self, component);
    else if (type->id == LOGO_ID)
        check_logo(self, component);
    if (!version)
        return;
    if (version->number != tpeg_first(first)->number)
        flag(self, RULE_SNI_ONE_VERSION, WEIGHT_FAULT, version,
             "%s has version %lld, and %s has %lld", type->name, (long long)version->number,
             tpeg_type_of(first)->name, (long long)tpeg_first(first)->number);
    check_table(self, component);
    if (type->id == GST7_ID)
        check_gst7_complete(self, component);
}

void check_sni(validator *self, const tpeg_node *frame)
{
    /* The other tables are held against GST1, wherever in the frame it stands. */
    const tpeg_node *gst1 = tpeg_get(frame, "gst1");
    const tpeg_node *first = gst1;
    byte_set decoded = {0};
    had_occasion(self, OCCASION_SNI);
    if (gst1) {
        check_table(self, gst1);
        check_gst1(self, gst1);
    }
    for (const tpeg_node *child = tpeg_first(frame); child; child = child->next) {
        /* A repeated component is kept as damaged, but the first of its kind was read. */
        if (child->field->presence == TPEG_CHILD)
            byte_set_add(&decoded, tpeg_type_of(child)->id);
        else if (child->field == &tpeg_damaged && !byte_set_has(&decoded, child->bytes[0]))
            self->service->lost_sni = true;
        if (child == gst1 || child->field->presence != TPEG_CHILD)
            continue;
        first = !first && tpeg_get(child, "version") ? child : first;
        check_component(self, child, first);
    }
    if (first)
        check_across_frames(self, first);
}

/* The standard sets no rate of repetition, so no recording is long enough to prove that a
 * mandatory table is never sent. */
void finish_sni(validator *self, const seen_service *service)
{
    char sid[TPEG_SID_TEXT];
    tpeg_sid_format(service->sid, sid);
    for (int scid = 1; scid <= UINT8_MAX; scid++) {
        const seen_component *component = service->components[scid];
        if (component && component->unlisted > 0)
            flag_at(self, TPEG_D_UNROUTED, WEIGHT_MILD, component->unlisted_offset,
                    "service %s uses SCID %d, which its last GST1 does not list", sid, scid);
    }
    if (!service->has_components || service->lost_sni)
        return;
    if (!service->tables[GST1_ID].seen) {
        flag_at(self, RULE_SNI_GST1, WEIGHT_MILD, service->offset,
                "the recording has no GST1 for service %s; --app decodes its components without",
                sid);
        return;
    }
    if (!service->name)
        flag_at(self, RULE_SNI_SERVICE_NAME, WEIGHT_MILD, service->offset,
                "the recording has no name for service %s", sid);
    if (!service->tables[GST7_ID].seen)
        flag_at(self, RULE_SNI_GST7, WEIGHT_MILD, service->offset,
                "the recording has no GST7 for service %s", sid);
}
