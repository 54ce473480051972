#include "judge/command/excuses.h"

#include <math.h>
#include <string.h>

#include "cases/other_values.h"

enum { NEARBY = 7 };

bool excuse_is_tried(const lesson *learnt)
{
    return learnt->together.is_tried || !learnt->slot->together.base;
}

bool excuse_is_default(const inventory_entry *entry)
{
    const tpeg_node *node = entry->node;
    if (!contrast_is_value(node))
        return false;
    const scale *line = entry->learnt ? entry->learnt->lines : NULL;
    return node->number == 0 || value_meant(node) == 0 ||
           node->field->default_kind == TPEG_DEFAULT_CARRIER ||
           (node->field->default_kind == TPEG_DEFAULT_NUMBER &&
            (double)node->field->default_number == value_meant(node)) ||
           (line && line->rank != SCALE_NONE && line->rank != SCALE_EXACT &&
            fabs(scale_predict(line, value_meant(node))) <= line->units[0] + line->slack);
}

bool excuse_is_wide(const inventory_entry *entry)
{
    if (contrast_is_value(entry->node))
        return false;
    uint8_t table = tpeg_enclosing(entry->node, TPEG_COMPONENT_FRAME)->character_table;
    return table == TPEG_UTF_16 || table == TPEG_UTF_32;
}

/* Fields of other classes, and of other messages, may have the same label. */
static bool is_of_another(const message_view *view, const inventory_entry *entry, const token *at)
{
    const expectation *expect = view->test->expectation;
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *item = expect->items[i].node;
        for (const tpeg_node *node = item; node; node = tpeg_walk(item, node)) {
            const lesson *learnt = node == entry->node ? NULL : lesson_on(view->list->book, node);
            if (!learnt || !learnt->source || learnt->place != at->place)
                continue;
            bool is_neighbour =
                learnt != entry->learnt && contrast_record(node) == contrast_record(entry->node);
            bool is_predicted =
                learnt->lines->rank != SCALE_NONE || response_is_for(&learnt->alone, node);
            if (!is_neighbour &&
                (!is_predicted || sighting_is_at(node, learnt, view->list->output, at)))
                return true;
        }
    }
    return false;
}

/* Whether the control has the same at that place. */
static bool is_old(const inventory *list, const scale *line, const token *at)
{
    reading number;
    if (line->rank != SCALE_NONE && notation_read(list->output, at, line->way, &number))
        return scale_count_readings(list->control_output, at->place, line->way, number.value) > 0;
    return transcript_count_at(list->control_output, at->place, at->value) > 0;
}

const token *excuse_find_stranger(const message_view *view, const inventory_entry *entry)
{
    const scale *line = entry->learnt->lines;
    const inventory *list = view->list;
    uint64_t place = entry->found_before ? entry->found_before->place : entry->learnt->place;
    for (const token *at = NULL; (at = transcript_at(list->output, place, at));)
        if (!at->is_dump && at->kind != TOKEN_MARKER && !is_old(list, line, at) &&
            !(line->rank != SCALE_NONE &&
              scale_matches(line, value_meant(entry->node), list->output, at)) &&
            !is_of_another(view, entry, at))
            return at;
    return NULL;
}

static bool is_switch(const tpeg_node *node)
{
    return tpeg_type_of(node)->kind == TPEG_FLAG || tpeg_type_of(node)->table;
}

/* Whether a field was seen to change what stands at a place, in a way that a correct decoder has.
 */
static bool has_a_say(const inventory_entry *other, uint64_t place, bool is_owned)
{
    const lesson *learnt = other->learnt;
    bool is_flag = tpeg_type_of(other->node)->kind == TPEG_FLAG;
    if (!learnt || !learnt->alone.is_tried)
        return true;
    /* A number that takes another's place whole has been read in its stead. */
    if (is_owned && !is_flag && other->change != VALUE_CHANGED && learnt->lines->place == place &&
        learnt->lines->rank == SCALE_EXACT)
        return false;
    return response_touches(&learnt->alone, place) ||
           (is_flag && response_touches(&learnt->together, place));
}

bool excuse_by_neighbour(const message_view *view, const inventory_entry *entry)
{
    const lesson *learnt = entry->learnt;
    if (!learnt)
        return false;
    bool is_plain = learnt->lines->rank == SCALE_EXACT && !learnt->depends;
    uint64_t place = entry->found_before ? entry->found_before->place : learnt->place;
    for (size_t i = 0; i < view->list->count; i++) {
        const inventory_entry *other = &view->list->entries[i];
        if (other == entry || other->change == VALUE_SAME || other->is_distinct)
            continue;
        bool is_beside = contrast_record(other->node) == contrast_record(entry->node);
        if (other->node->field == entry->node->field->by || (learnt->depends && is_beside))
            return true;
        /* Each code may mean another unit or word, and only two were tried. */
        if (is_switch(other->node) && other->change == VALUE_CHANGED && !is_plain)
            return true;
        /* A field with the same label changes what stands there, but only its own number. */
        bool shares_label =
            other->learnt && other->learnt->place == place && !other->learnt->alone.spreads &&
            other->learnt->lines->rank >= SCALE_THREE && (other->learnt == learnt || !is_beside);
        if (!shares_label && has_a_say(other, place, learnt->owns_place))
            return true;
    }
    return false;
}

static bool is_new_word(const message_view *view, const token *at)
{
    return at && !at->is_dump && (at->kind == TOKEN_WORD || (at->size == 1 && *at->text > '9')) &&
           !transcript_count(view->list->control_output, at->value);
}

bool excuse_by_form(const message_view *view, const inventory_entry *entry, const token *stranger)
{
    const scale *line = entry->learnt->lines;
    const transcript *output = view->list->output;
    const tpeg_type *type = tpeg_type_of(entry->node);
    reading number;
    /* Any other words may follow a word that is no label. */
    if (line->rank == SCALE_NONE)
        return !entry->learnt->owns_place;
    if (excuse_is_default(entry) && !entry->learnt->owns_place)
        return true;
    if (entry->change == VALUE_ADDED && stranger->kind != TOKEN_NUMBER)
        return !value_is_quantity(entry->node);
    /* A value that was shown before has no reason to take another form, but a neighbour's say. */
    if (entry->change == VALUE_SAME ||
        (entry->change == VALUE_ADDED && response_is_for(&entry->learnt->alone, entry->node)))
        return scale_other_unit(line, output, stranger) && !view->test->expectation->like_control;
    if (scale_other_form(line, output, stranger) ||
        !notation_read(output, stranger, line->way, &number))
        return true;
    /* A code that the decoder does not know may be given as its table's "unknown". */
    if (type->table && entry->change == VALUE_CHANGED)
        return number.value == 0 || number.value == UINT8_MAX;
    /* A letter such as W or S may stand for the sign. */
    bool lacks_sign = value_meant(entry->node) < 0 && number.value >= 0;
    for (int distance = -2; lacks_sign && distance <= NEARBY; distance++)
        if (distance && is_new_word(view, token_beside(output, stranger, distance)))
            return true;
    return type->display == TPEG_SHOW_MAGNITUDE;
}

static bool has_new_word(const message_view *view)
{
    const transcript *output = view->list->output;
    for (size_t i = 0; i < output->count; i++)
        if (is_new_word(view, &output->tokens[i]))
            return true;
    return false;
}

/* Whether something else stands where the value would, which is then judged as right or wrong. */
static bool has_stand_in(const message_view *view, const inventory_entry *entry)
{
    const inventory *list = view->list;
    uint64_t place = entry->found_before->place;
    size_t messages = view->test->expectation->is_ladder ? view->test->expectation->item_count : 1;
    return transcript_count_place(list->output, place) >=
           messages * transcript_count_place(list->control_output, place);
}

/* A later item of a list is no alternative to an earlier one. */
static bool follows_in_list(const tpeg_node *node, const tpeg_node *earlier)
{
    for (; node->parent && !node_within(earlier, node->parent); node = node->parent)
        continue;
    return node->parent && !node_within(earlier, node) &&
           tpeg_type_of(node->parent)->kind == TPEG_LIST;
}

bool excuse_for_absence(const message_view *view, const inventory_entry *entry, bool is_under_test)
{
    if (excuse_is_default(entry) || excuse_by_neighbour(view, entry))
        return true;
    if (entry->learnt && (entry->change == VALUE_CHANGED || is_under_test) &&
        (!value_is_quantity(entry->node) || has_stand_in(view, entry) || has_new_word(view)))
        return true;
    for (size_t i = 0; i < view->list->count; i++) {
        const inventory_entry *other = &view->list->entries[i];
        bool counts = other->is_distinct || is_switch(other->node) || !other->learnt ||
                      !other->learnt->alone.is_tried || lesson_shows(other->learnt);
        bool is_other_value =
            other->change == VALUE_CHANGED && !is_switch(other->node) && !excuse_is_default(other);
        if (other != entry && other->change != VALUE_SAME && counts && !is_other_value &&
            (other->change == VALUE_REMOVED || !follows_in_list(entry->node, other->node)))
            return true;
    }
    return false;
}

/* A tool that keeps a store shows no cancellation, and no part or master on its own. */
static bool may_be_hidden(const tpeg_node *message)
{
    const tpeg_node *management = message_management(message);
    if (!management)
        return tpeg_get_number(message, "versionID", 0) == UINT8_MAX;
    return tpeg_get(management, "cancelFlag") ||
           !tpeg_type_is(tpeg_type_of(management), "mmc", "MessageManagementContainer");
}

bool excuse_for_silence(const message_view *view)
{
    const expectation *expect = view->test->expectation;
    if (expect->needs_store || may_be_hidden(view->item) ||
        (expect->is_ladder && !view->is_followed))
        return true;
    for (size_t i = 0; i < view->list->count; i++) {
        const inventory_entry *other = &view->list->entries[i];
        bool is_time = tpeg_type_of(other->node)->display == TPEG_SHOW_TIME;
        if (other->change == VALUE_CHANGED && other->before == SIGHT_RIGHT &&
            excuse_is_default(other))
            return true;
        if (is_time && other->change != VALUE_SAME && expect->is_open)
            return true;
    }
    return false;
}

bool excuse_for_count(const message_view *view, const inventory_entry *first, size_t total)
{
    static const char *const signs[] = {"...", "…", " more"};
    const transcript *output = view->list->output, *usual = view->list->control_output;
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (memmem(output->text, output->size, signs[i], strlen(signs[i])) &&
            !(usual->size && memmem(usual->text, usual->size, signs[i], strlen(signs[i]))))
            return true;
    if (!first->learnt)
        return false;
    const scale *line = first->learnt->lines;
    return line->rank != SCALE_EXACT &&
           (line->rank != SCALE_THREE || transcript_count_place(output, line->place) >= total ||
            fabs(scale_predict(line, 0)) > 2 * line->units[0] + line->slack);
}
