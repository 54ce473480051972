/* Keeps the tables of a case's SNI in agreement with each other (18234-3 9.2). */
#include <string.h>

#include "cases/framing.h"

enum { FIRST_SPARE_SCID = 20, SOUTH_POLE = -9000, DEGREE = 100 };

tpeg_node *framing_sni_of(const tpeg_node *frame)
{
    for (tpeg_node *node = tpeg_first(tpeg_get(frame, "componentFrames")); node; node = node->next)
        if (is_sni(tpeg_type_of(node)->model))
            return node;
    return NULL;
}

static tpeg_node *first_line(const tpeg_node *table)
{
    return tpeg_first(tpeg_get(table, "lines"));
}

/* Each line begins with its SCID. */
static tpeg_node *line_for(const tpeg_node *table, int64_t scid)
{
    tpeg_node *line = first_line(table);
    while (line && line->child->number != scid)
        line = line->next;
    return line;
}

static tpeg_node *add_number(case_draft *draft, tpeg_node *parent, const char *name, int64_t number)
{
    return must(
        tpeg_add_number(draft->arena, parent, tpeg_find_field(tpeg_type_of(parent), name), number));
}

/* 9.2.8: a decoder may pass over a component of another major version than its own. */
static void state_version(case_draft *draft, tpeg_node *sni, uint8_t scid, uint16_t aid)
{
    const tpeg_model *application = tpeg_find_application(draft->all->registry, aid);
    tpeg_node *gst7 = tpeg_get(sni, "gst7");
    if (!gst7) {
        gst7 = must(tpeg_node_new(draft->arena, tpeg_find_field(tpeg_type_of(sni), "gst7")));
        tpeg_insert(sni, tpeg_get(sni, "gst1"), gst7);
        add_number(draft, gst7, "version", tpeg_get_number(tpeg_get(sni, "gst1"), "version", 1));
        must(tpeg_add(draft->arena, gst7, tpeg_find_field(tpeg_type_of(gst7), "lines")));
    }
    tpeg_node *lines = tpeg_get(gst7, "lines"), *line = line_for(gst7, scid);
    if (line)
        tpeg_detach(line);
    line = must(tpeg_add(draft->arena, lines, tpeg_type_of(lines)->item));
    add_number(draft, line, "scid", scid);
    add_number(draft, line, "majorVersion", application ? application->major : 1);
    add_number(draft, line, "minorVersion", application ? application->minor : 0);
}

tpeg_node *framing_route(case_draft *draft, tpeg_node *sni, uint8_t scid, uint16_t aid)
{
    tpeg_node *line = line_for(tpeg_get(sni, "gst1"), scid);
    if (line)
        tpeg_get(line, "applicationID")->number = aid;
    else
        line = must(tpeg_add_route(draft->arena, sni, scid, aid));
    state_version(draft, sni, scid, aid);
    return line;
}

void framing_move_route(tpeg_node *sni, uint8_t scid)
{
    for (const tpeg_node *table = tpeg_first(sni); table; table = table->next)
        if (first_line(table))
            tpeg_get(first_line(table), "scid")->number = scid;
    tpeg_get(first_line(tpeg_get(sni, "gst1")), "contentID")->number = scid;
}

void framing_set_version(tpeg_node *sni, int64_t version)
{
    for (tpeg_node *table = tpeg_first(sni); table; table = table->next)
        if (tpeg_get(table, "version"))
            tpeg_get(table, "version")->number = version;
}

static void repair_line(tpeg_node *table, tpeg_node *line, const tpeg_node *changed)
{
    tpeg_node *scid = tpeg_get(line, "scid");
    /* 9.3.1: only a link for the whole service can be regional. */
    if (tpeg_get(line, "regionalisationFlag"))
        scid->number = 0;
    tpeg_node *twin = line_for(table, scid->number);
    if (twin != line && !strstr(table->field->name, "Linkage")) {
        int64_t spare = FIRST_SPARE_SCID;
        while (line_for(table, spare))
            spare++;
        tpeg_get(node_within(changed, line) ? twin : line, "scid")->number = spare;
    }
    int64_t north = tpeg_get_number(tpeg_get(line, "northWest"), "latitude", 0);
    tpeg_node *south = tpeg_get(tpeg_get(line, "southEast"), "latitude");
    if (south && south->number > north)
        south->number = north - DEGREE > SOUTH_POLE ? north - DEGREE : SOUTH_POLE;
}

static void list_scid(case_draft *draft, tpeg_node *sni, uint8_t scid)
{
    if (scid == 0)
        return;
    const tpeg_node *line = line_for(tpeg_get(sni, "gst1"), scid);
    if (!line)
        line = must(tpeg_add_route(draft->arena, sni, scid, FRAMING_UNKNOWN_AID));
    if (!line_for(tpeg_get(sni, "gst7"), scid))
        state_version(draft, sni, scid, (uint16_t)tpeg_get_number(line, "applicationID", 0));
}

void framing_repair(case_draft *draft, tpeg_node *sni, const tpeg_node *changed)
{
    framing_set_version(sni, tpeg_get_number(item_around(changed), "version", 1));
    for (tpeg_node *table = tpeg_first(sni); table; table = table->next)
        for (tpeg_node *line = first_line(table); line; line = line->next)
            repair_line(table, line, changed);
    for (tpeg_node *table = tpeg_first(sni); table; table = table->next) {
        for (tpeg_node *line = first_line(table); line; line = line->next) {
            list_scid(draft, sni, (uint8_t)tpeg_get_number(line, "scid", 0));
            list_scid(draft, sni, (uint8_t)tpeg_get_number(line, "caiSCID", 0));
        }
    }
    /* The name has the markers. It stands last, so that a mistake before it shows. */
    tpeg_node *name = tpeg_get(sni, "serviceInformation");
    if (name) {
        tpeg_detach(name);
        tpeg_append(sni, name);
    }
}
