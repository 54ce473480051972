/* The rules of 18234-5, whose message management is its own. */
#include "validate/checks.h"

#include <ctype.h>
#include <string.h>

enum {
    CANCELLED = 255,
    LAST_VERSION = 254,
    FIRST_EVENT_ID = 0xA0,
    LAST_EVENT_ID = 0xA3,
    LOCATION_ID = 0xB0,
    UNDEFINED_CODE = 255
};

/* The text of a string in UTF-8, or false if it is too long to be a local time. */
static bool read_time_text(validator *self, const tpeg_node *node, char *text, size_t size)
{
    const tpeg_node *frame = tpeg_enclosing(node, TPEG_COMPONENT_FRAME);
    tpeg_writer *utf8 = &self->form.scratch;
    utf8->size = 0;
    tpeg_text_decode(&self->form.text, frame ? frame->character_table : self->form.character_table,
                     node->bytes, node->size, utf8, NULL);
    if (utf8->size == 0 || utf8->size >= size)
        return false;
    memcpy(text, utf8->bytes, utf8->size);
    text[utf8->size] = '\0';
    return true;
}

static bool has_shape(const char *text, const char *shape)
{
    for (; *text && *shape; text++, shape++)
        if (*shape == '9' ? !isdigit((unsigned char)*text)
                          : *text != *shape && !(*shape == '+' && *text == '-'))
            return false;
    return *text == *shape;
}

static void check_local_time(validator *self, const tpeg_node *node)
{
    char text[64] = "";
    uint32_t seconds;
    bool is_read = read_time_text(self, node, text, sizeof text);
    if (!is_read || !has_shape(text, "9999-99-99T99:99:99+99:99")) {
        /* The examples of 8.4 leave the seconds out. */
        bool as_examples = has_shape(text, "9999-99-99T99:99+99:99");
        flag(self, RULE_PTI_LOCAL_TIME, as_examples ? WEIGHT_MILD : WEIGHT_FAULT, node,
             "'%s' is not in the form 2002-05-14T14:30:00+01:00", is_read ? text : "...");
    } else if (!tpeg_time_parse(text, &seconds)) {
        /* Timetables write 24:00, and the clause gives only the form. */
        flag(self, RULE_PTI_LOCAL_TIME, WEIGHT_UNSURE, node, "'%s' is no date and time", text);
    }
}

/* 8.9.3 and 8.9.4. What follows an unassigned or undefined code is left open. */
static void check_subtype(validator *self, const tpeg_node *node)
{
    const tpeg_node *main = tpeg_child(node->parent, node->field->by);
    if (!main || node->number == 0 || main->number == UNDEFINED_CODE)
        return;
    const tpeg_table *subtypes = tpeg_type_of(node)->table;
    if (tpeg_type_of(main)->table->words[main->number] && !subtypes->subs[main->number])
        flag(self, RULE_PTI_SUBTYPE, WEIGHT_FAULT, node, "%s %lld has no subtypes, but %s is %lld",
             main->field->name, (long long)main->number, node->field->name,
             (long long)node->number);
}

void check_pti_values(validator *self, const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        if (tpeg_type_of(node)->display == TPEG_SHOW_LOCAL_TIME)
            check_local_time(self, node);
        else if (node->field->by)
            check_subtype(self, node);
    }
}

static void check_elements(validator *self, const tpeg_node *message, long long id)
{
    bool has_location = false, has_event = false, has_other = false;
    for (const tpeg_node *child = tpeg_first(tpeg_get(message, "components")); child;
         child = child->next) {
        uint8_t component = child->field->presence == TPEG_CHILD ? tpeg_type_of(child)->id : 0;
        has_location |= component == LOCATION_ID;
        has_event |= component >= FIRST_EVENT_ID && component <= LAST_EVENT_ID;
        has_other |= child->field == &tpeg_unknown || child->field == &tpeg_damaged;
    }
    if (has_location && !has_event && !has_other)
        flag(self, RULE_PTI_EVENT, WEIGHT_FAULT, message,
             "message %lld has a location, but describes no event", id);
    if (!has_location && !has_other)
        flag(self, RULE_PTI_LOCATION, WEIGHT_FAULT, message, "message %lld has no location", id);
}

static void check_times(validator *self, const tpeg_node *message, long long id)
{
    const tpeg_node *start = tpeg_get(message, "startTime"), *stop = tpeg_get(message, "stopTime");
    if (start && stop && stop->number < start->number)
        flag(self, RULE_PTI_START_STOP, WEIGHT_FAULT, stop,
             "message %lld stops %lld s before it starts", id,
             (long long)(start->number - stop->number));
    if (self->component->has_reset && !tpeg_get(message, "messageGenerationTime"))
        flag(self, RULE_PTI_GENERATION_TIME, WEIGHT_FAULT, message,
             "GST5 resets this component, but message %lld has no generation time", id);
}

static void check_succession(validator *self, const tpeg_node *message, const sighting *now,
                             const sighting *last)
{
    content_change change = fingerprint_compare(last->content, now->content);
    uint32_t id = now->key.id;
    had_occasion(self, OCCASION_PTI_REPEAT);
    if (now->version == last->version && change != CONTENT_SAME && now->version != CANCELLED) {
        /* An id may be used again once its message has expired. */
        bool is_sure =
            now->frame == last->frame || last->expiry == 0 || now->expiry == last->expiry;
        flag(self, RULE_PTI_NEW_VERSION, is_sure ? weight_of_change(change) : WEIGHT_UNSURE,
             message, "message %u has changed, but its version is still %u", id, now->version);
    } else if (now->version == last->version && now->frame == last->frame) {
        flag(self, RULE_PTI_ONCE, WEIGHT_FAULT, message, "message %u is in this frame twice", id);
    } else if (now->version == 0 && last->version >= LAST_VERSION) {
        /* The standard asks for the longest possible rest, and names no time. */
        flag(self, RULE_PTI_NO_WRAP, WEIGHT_UNSURE, message,
             "message %u starts again at version 0 after version %u", id, last->version);
    }
}

static void check_message(validator *self, const tpeg_node *message)
{
    const tpeg_node *id = tpeg_first(message), *version = id->next;
    const tpeg_node *body = tpeg_get(message, "components");
    const tpeg_node *more = version->next;
    more = more && more->field == &tpeg_spare ? more->next : more;
    if (version->number == CANCELLED && more) {
        flag(self, RULE_PTI_CANCELLATION, WEIGHT_FAULT, more,
             "the cancellation of message %lld holds more than its id and version",
             (long long)id->number);
    } else if (version->number != CANCELLED) {
        check_elements(self, message, id->number);
        check_times(self, message, id->number);
    }
    sighting now = {.key = {self->component->channel, (uint32_t)id->number, 0},
                    .kind = MESSAGE_WHOLE,
                    .version = (uint8_t)version->number,
                    .expiry = (uint32_t)tpeg_get_number(message, "messageExpiryTime", 0),
                    .frame = self->component_frames};
    if (body)
        now.content = fingerprint_within(self, message, body->offset);
    sighting *last = history_at(&self->history, now.key, now.frame);
    if (last->kind != MESSAGE_UNSEEN)
        check_succession(self, message, &now, last);
    *last = now;
}

void check_pti(validator *self, const tpeg_node *frame)
{
    for (const tpeg_node *message = tpeg_first(frame); message; message = message->next) {
        if (message->field->presence != TPEG_CHILD)
            continue;
        had_occasion(self, OCCASION_PTI);
        check_message(self, message);
        check_pti_values(self, message);
    }
}
