/* The rows to which results are credited: one for each standard, and for each set of shared rules.
 */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/content.h"

typedef struct {
    const char *part, *title;
    const char *prefix; /* of the ids that it takes, wherever their rules are printed */
    bool shared;
} known_row;

/* The annexes of 18234-7 print rules that bind every application. To credit them by clause would
 * show a decoder of traffic events as having passed parking. */
static const known_row known_rows[] = {
    {"18234-2", "Syntax, semantics and framing", .prefix = "ssf."},
    {"18234-3", "Service and network information", .prefix = "sni."},
    {"18234-5", .title = "Public transport information"},
    {"18234-7", .title = "Parking information"},
    {"21219-3", "UML to binary conversion rules", .prefix = "ubcr."},
    {"21219-6", .title = "Message management container"},
    {"21219-7", .title = "Location referencing container"},
    {"21219-15", .title = "Traffic event compact"},
    {"21219-18", .title = "Traffic flow and prediction"},
    {"21219-20", .title = "Extended TMC location referencing"},
    {"21219-21", .title = "Geographic location referencing"},
    {"21219-22", .title = "OpenLR location referencing"},
    {"TPEG2-EAW", .title = "Emergency alerts and warnings"},
    {"typ", "Shared data types", .prefix = "typ.", .shared = true},
    {"mmc", "Message management", .prefix = "mmc.", .shared = true},
};
enum { KNOWN_ROWS = sizeof known_rows / sizeof *known_rows };

static known_row row_of(memory_arena *arena, const report_requirement *requirement)
{
    for (size_t i = 0; i < KNOWN_ROWS; i++)
        if (known_rows[i].prefix && begins_with(requirement->id, known_rows[i].prefix))
            return known_rows[i];
    const char *clause = requirement->clause;
    const char *part = arena_format(arena, "%.*s", (int)strcspn(clause, " "), clause);
    for (size_t i = 0; i < KNOWN_ROWS; i++)
        if (strcmp(known_rows[i].part, part) == 0)
            return known_rows[i];
    return (known_row){part, .title = ""};
}

typedef struct {
    report_requirement requirement;
    known_row row;
    size_t place, row_place; /* where it was added, and where the first of its row was */
} member;

static int compare_members(const void *left, const void *right)
{
    const member *a = left;
    const member *b = right;
    if (a->row.shared != b->row.shared)
        return ORDER(a->row.shared, b->row.shared);
    return a->row_place != b->row_place ? ORDER(a->row_place, b->row_place)
                                        : ORDER(a->place, b->place);
}

/* The caller frees them. */
static member *members_by_row(report *rep)
{
    member *members = xcalloc(rep->requirement_count + 1, sizeof *members);
    json_t *row_places = must(json_object());
    for (size_t i = 0; i < rep->requirement_count; i++) {
        known_row row = row_of(&rep->arena, &rep->requirements[i]);
        const json_t *first = json_object_get(row_places, row.part);
        members[i] =
            (member){rep->requirements[i], row, i, first ? (size_t)json_integer_value(first) : i};
        if (!first && json_object_set_new(row_places, row.part, json_integer((json_int_t)i)) != 0)
            out_of_memory();
    }
    json_decref(row_places);
    qsort(members, rep->requirement_count, sizeof *members, compare_members);
    return members;
}

void derive_standards(report *rep)
{
    report_summary *summary = &rep->summary;
    member *members = members_by_row(rep);
    rep->standards = arena_array(&rep->arena, rep->requirement_count, sizeof *rep->standards);
    for (size_t i = 0; i < rep->requirement_count; i++) {
        const known_row *row = &members[i].row;
        rep->requirements[i] = members[i].requirement;
        json_integer_set(json_object_get(rep->requirement_places, rep->requirements[i].id),
                         (json_int_t)i);
        if (!i || members[i].row_place != members[i - 1].row_place)
            rep->standards[summary->standard_count++] = (report_standard){
                .part = row->part, .title = row->title, .shared = row->shared, .first = i};
        rep->standards[summary->standard_count - 1].count++;
    }
    summary->standards = rep->standards;
    free(members);
}
