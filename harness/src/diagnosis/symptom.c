#include "diagnosis/symptom.h"

#include <string.h>

#define ENCODING "encoding: "

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

typedef struct {
    const char *path;
    size_t skipped; /* the part of each node's path that a bare message's lacks */
    const tpeg_node *best;
    size_t matched;
} path_search;

static void follow(path_search *search, const tpeg_node *node)
{
    char whole[256];
    tpeg_path(node, whole, sizeof whole);
    const char *own = strlen(whole) > search->skipped ? whole + search->skipped : "";
    size_t size = strlen(own);
    if (strncmp(search->path, own, size) != 0 || (size && !strchr(".[", search->path[size])))
        return;
    if (!search->best || size > search->matched) {
        search->best = node;
        search->matched = size;
    }
    for (const tpeg_node *child = tpeg_first(node); child; child = child->next)
        follow(search, child);
}

static void find_node(const test_case *test, const char *path, symptom *out)
{
    const expectation *expect = test->expectation;
    path_search search = {.path = path};
    if (expect->primitive && expect->focus)
        follow(&search, expect->focus);
    for (size_t i = 0; *path && i < expect->item_count; i++) {
        char whole[256];
        tpeg_path(expect->items[i].node, whole, sizeof whole);
        bool is_bare = test->op == OP_DECODE_MESSAGE || test->op == OP_ENCODE_MESSAGE;
        search.skipped = is_bare && !begins(path, whole) ? strlen(whole) + 1 : 0;
        if (expect->items[i].outcome == ITEM_MUST || expect->items[i].outcome == ITEM_MAY)
            follow(&search, expect->items[i].node);
    }
    const char *rest = path + search.matched + (path[search.matched] == '.');
    if (search.best && *rest && tpeg_type_of(search.best)->fields)
        out->unsent = tpeg_find_field(tpeg_type_of(search.best), rest);
    if (search.best &&
        (out->unsent || item_around(search.best) != search.best || expect->primitive))
        out->node = search.best;
}

static bool is_cut(const report_case *entry)
{
    size_t size = strlen(entry->actual);
    return strstr(entry->reason, " is cut ") ||
           (size > 2 && entry->actual[0] == '"' && size < strlen(entry->expected) &&
            strncmp(entry->actual, entry->expected, size - 1) == 0);
}

static symptom_kind kind_of(const test_case *test, const report_case *entry)
{
    if (entry->kind == REPORT_CRASH || entry->kind == REPORT_HANG)
        return entry->kind == REPORT_CRASH ? SYMPTOM_CRASH : SYMPTOM_HANG;
    if (is_encoding(test->op) && begins(entry->expected, "valid bytes"))
        return SYMPTOM_INVALID;
    return begins(entry->actual, "refused")       ? SYMPTOM_REFUSED
           : begins(entry->actual, "unsupported") ? SYMPTOM_DECLINED
           : begins(entry->actual, "nothing")     ? SYMPTOM_LOST
           : begins(entry->expected, "nothing")   ? SYMPTOM_SURPLUS
           : is_cut(entry)                        ? SYMPTOM_CUT
                                                  : SYMPTOM_WRONG;
}

symptom symptom_of(const suite *all, const test_case *test, const report_case *entry)
{
    symptom seen = {.kind = kind_of(test, entry)};
    if (seen.kind == SYMPTOM_INVALID && begins(entry->cause, ENCODING) &&
        strstr(entry->cause, ".encode."))
        seen.broken = catalogue_find(suite_catalogue(all), entry->cause + strlen(ENCODING));
    if (seen.kind >= SYMPTOM_LOST)
        find_node(test, entry->path, &seen);
    return seen;
}

static const tpeg_node *record_at(const tpeg_node *node)
{
    while (node && tpeg_type_of(node)->kind != TPEG_STRUCTURE &&
           tpeg_type_of(node)->kind != TPEG_COMPONENT)
        node = node->parent;
    return node;
}

relevance symptom_relevance(const symptom *seen, const feature *found)
{
    const tpeg_node *node = found->node;
    if (!seen->node || !node || !item_around(seen->node))
        return seen->node && node == seen->node ? RELEVANCE_EXACT : RELEVANCE_FAR;
    const tpeg_node *holder = seen->unsent ? seen->node : seen->node->parent;
    if (node == seen->node && !seen->unsent)
        return RELEVANCE_EXACT;
    const tpeg_node *record = record_at(holder);
    if (node == record || (node->parent && record_at(node->parent) == record))
        return RELEVANCE_RECORD;
    /* lengthComp keeps a mistake within its component. */
    const tpeg_node *component = tpeg_enclosing(holder, TPEG_COMPONENT);
    bool is_detail_above = node->field->name[0] == '_' && node_within(holder, node->parent);
    return !component || node_within(node, component) || node_within(holder, node) ||
                   is_detail_above
               ? RELEVANCE_FAR
               : RELEVANCE_NONE;
}
