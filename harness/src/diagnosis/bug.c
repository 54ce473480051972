#include "diagnosis/bug.h"

#include <string.h>

enum { FEW = 4 };

static bool is_vague(const bug *found)
{
    feature_kind kind = found->cause.terms->example.kind;
    return kind == FEATURE_SCENARIO || kind == FEATURE_RULE || found->cause.failed <= FEW;
}

/* The first steps of two ids, as in pki/receive/parts/..., whatever their applications. */
static bool are_of_one_family(const test_case *a, const test_case *b)
{
    const char *own = strchr(a->id, '/'), *other = strchr(b->id, '/');
    size_t size = strcspn(own + 1, "/") + 1;
    size += own[size] ? strcspn(own + size + 1, "/") + 1 : 0;
    return strncmp(own, other, size) == 0 && strchr("/", other[size]);
}

/* The class among whose attributes the field or the structure of a condition stands, or NULL. */
static const tpeg_type *holder_of(const bug *found)
{
    const feature *own = &found->cause.terms->example;
    bool is_field =
        own->kind == FEATURE_FIELD || own->kind == FEATURE_CLASS || own->kind == FEATURE_FLAG;
    const tpeg_node *node = is_field ? own->node : NULL;
    while (node && !node->field->owner)
        node = node->parent;
    return node && node->field->presence != TPEG_CHILD ? node->field->owner : NULL;
}

/* Times and service ids are converted in one place, and an inherited attribute is read in one. */
static bool are_read_alike(const tpeg_node *a, const tpeg_node *b)
{
    if (!a || !b)
        return false;
    tpeg_display display = tpeg_type_of(a)->display;
    if ((display == TPEG_SHOW_TIME || display == TPEG_SHOW_SID) &&
        tpeg_type_of(b)->display == display)
        return true;
    return a->field->owner && b->field->owner && a->field->owner->parent &&
           b->field->owner->parent && strcmp(a->field->name, b->field->name) == 0;
}

/* A stack runs out in whichever function happens to be called last. */
static bool is_same_overflow(const report_case *a, const report_case *b)
{
    size_t size = strcspn(a->actual, " ");
    return strncmp(a->actual, b->actual, size + 1) == 0 &&
           (strcasestr(a->actual, "recursion") || strcasestr(a->actual, "stack"));
}

static bool share_clause(const bug *a, const bug *b)
{
    /* A mistake in one attribute shifts or swaps the others of its class. */
    if (strstr(a->blames->id, ".layout."))
        return a->blames == b->blames;
    return strcmp(a->blames->clause, b->blames->clause) == 0 && (is_vague(a) || is_vague(b));
}

static bool share_feature(const bug *a, const bug *b)
{
    const feature *own = &a->cause.terms->example, *other = &b->cause.terms->example;
    if (!a->cause.count || !b->cause.count)
        return false;
    if (holder_of(a) && holder_of(a) == holder_of(b) &&
        (own->kind == other->kind || !a->example->seen.node))
        return true;
    if (a->cause.terms->id == b->cause.terms->id)
        return true;
    return own->kind == other->kind &&
           (feature_is_form(own->kind) || own->kind == FEATURE_TABLE ||
            (own->kind == FEATURE_FIELD_SIZE && are_read_alike(own->node, other->node)));
}

/* A few stray failures belong to a bug whose input or class they have. */
static bool is_stray(const suite *all, const bug *a, const bug *b)
{
    const sample *stray = b->example;
    /* Many cases have a class that stands in every message, but few are about it. */
    bool is_on_other_class =
        b->cause.terms->example.kind == FEATURE_TESTED_CLASS && stray->seen.node;
    return is_vague(b) &&
           (stray->test->requirement == a->blames ||
            (!stray->flawed && !is_on_other_class && condition_holds(all, &a->cause, stray->test)));
}

/* A class that costs its message costs any other that has it. */
static bool loses_class(const bug *found, const sample *other)
{
    const tpeg_node *lost = found->example->test->expectation->focus;
    const expectation *expect = other->test->expectation;
    if (!lost || found->example->seen.node || item_around(lost) == lost ||
        other->seen.kind != SYMPTOM_LOST)
        return false;
    for (size_t i = 0; i < expect->item_count; i++)
        for (const tpeg_node *node = expect->items[i].node; node;
             node = tpeg_walk(expect->items[i].node, node))
            if (node->field == lost->field)
                return true;
    return false;
}

bool bug_explains(const suite *all, const bug *other, const bug *stray)
{
    const sample *own = stray->example;
    feature_kind kind = other->cause.terms->example.kind;
    return own->seen.kind > SYMPTOM_HANG && other->example->seen.kind > SYMPTOM_HANG &&
           is_encoding(own->test->op) == is_encoding(other->example->test->op) && is_vague(stray) &&
           !own->flawed &&
           (kind == FEATURE_TESTED_CLASS ? loses_class(other, own)
                                         : kind > FEATURE_PLAIN_FRAME && kind != FEATURE_RULE &&
                                               other->cause.passed <= other->cause.failed &&
                                               condition_holds(all, &other->cause, own->test));
}

bool bugs_are_one(const suite *all, const bug *a, const bug *b)
{
    const sample *first = a->example, *second = b->example;
    if (first->seen.kind == SYMPTOM_CRASH && second->seen.kind == SYMPTOM_CRASH)
        return a->blames == b->blames && is_same_overflow(a->entry, b->entry);
    if (first->seen.kind <= SYMPTOM_HANG || second->seen.kind <= SYMPTOM_HANG ||
        is_encoding(first->test->op) != is_encoding(second->test->op))
        return false;
    if (share_clause(a, b) || share_feature(a, b) || is_stray(all, a, b))
        return true;
    if (first->test->op == OP_RECEIVE && second->test->op == OP_RECEIVE)
        return strcmp(a->blames->clause, b->blames->clause) == 0 ||
               are_of_one_family(first->test, second->test);
    if (first->seen.kind != SYMPTOM_WRONG || second->seen.kind != SYMPTOM_WRONG)
        return false;
    /* Outside the messages there are only a few fields, and the reason names which. */
    return first->seen.node || second->seen.node
               ? are_read_alike(first->seen.node, second->seen.node)
               : *a->entry->path && strcmp(a->entry->reason, b->entry->reason) == 0;
}
