#include "skim.h"

#include <string.h>

#include "decode.h"

enum { MOST_LEVELS = 16 }; /* which keeps it far from the decoder's limits on nesting */

/* Where a value ends, or NULL to give up. Passing the two ends of a reader by value, and not the
 * reader, keeps them in registers. */
typedef const uint8_t *place;

static place skim_value(skimmer *self, const tpeg_field *field, place at, place end, int level);

TPEGI_INLINE const byte_state *automaton_of(skimmer *self, const tpeg_field *field)
{
    skim_entry *entry = &self->entries[field->serial];
    if (!entry->is_built) {
        entry->start = tpeg__automaton(&self->store, field->type);
        entry->is_built = true;
    }
    return entry->start;
}

TPEGI_INLINE place skim_number(const tpeg_type *type, place at, place end)
{
    tpeg_reader reader = {at, end, false};
    int64_t number = 0;
    return tpeg__take_sound_number(type, &reader, &number) ? reader.at : NULL;
}

/* Runs an automaton to its end, and steps over the values that it cannot follow. */
TPEGI_INLINE place follow(skimmer *self, const byte_state *state, place at, place end, int level)
{
    for (;;) {
        for (; at < end && state->next[*at]; at++)
            state = state->next[*at];
        if (state == &tpeg__accepted)
            return at;
        if (!state->field)
            return NULL;
        const tpeg_type *type = state->field->type;
        at = type->kind <= TPEG_FLOAT ? skim_number(type, at, end)
                                      : skim_value(self, state->field, at, end, level);
        if (!at)
            return NULL;
        state = state->after;
    }
}

static place skim_list(skimmer *self, const tpeg_type *type, place at, place end, int level)
{
    tpeg_reader reader = {at, end, false};
    uint8_t width = 0;
    uint32_t count = tpeg__read_prefix(&reader, type->prefix, &width);
    if (type->prefix == TPEG_PREFIX_NONE || reader.failed || count < type->min || count > type->max)
        return NULL;
    const byte_state *start =
        tpeg__is_plain(type->item->type) ? automaton_of(self, type->item) : NULL;
    for (at = reader.at; at && count > 0; count--)
        at = start ? follow(self, start, at, end, level)
                   : skim_value(self, type->item, at, end, level);
    return at;
}

static place skim_children(skimmer *self, const tpeg_type *type, place at, place end, int level);

static place skim_component(skimmer *self, const tpeg_field *field, place at, place end, int level)
{
    const tpeg_type *type = field->type;
    tpeg_reader reader = {at, end, false};
    if (type->prefix != TPEG_PREFIX_MULTIBYTE || type->is_abstract ||
        tpeg_read_uint(&reader, 1) != type->id || level++ >= MOST_LEVELS)
        return NULL;
    uint8_t width = 0;
    tpeg_reader body = tpeg_read_part(&reader, tpeg__read_prefix(&reader, type->prefix, &width));
    tpeg_reader block = tpeg_read_part(&body, tpeg__read_prefix(&body, type->prefix, &width));
    const byte_state *start = automaton_of(self, field);
    if (block.failed || !start || follow(self, start, block.at, block.end, level) != block.end)
        return NULL;
    if (tpeg_left(&body) == 0)
        return type->required_roles ? NULL : body.end;
    return skim_children(self, type, body.at, body.end, level);
}

static place skim_children(skimmer *self, const tpeg_type *type, place at, place end, int level)
{
    role_tally tally = {0};
    while (at && at < end) {
        const tpeg_field *role = tpeg__next_role(type, &(tpeg_reader){at, end, false});
        if (!role || tpeg__is_surplus(&tally, role) || !tpeg__keeps_order(&tally, role))
            return NULL;
        tally.seen |= role->mask;
        at = skim_component(self, role, at, end, level);
    }
    return type->required_roles & ~tally.seen ? NULL : at;
}

static place skim_value(skimmer *self, const tpeg_field *field, place at, place end, int level)
{
    const tpeg_type *type = field->type;
    if (level++ >= MOST_LEVELS)
        return NULL;
    if (type->kind <= TPEG_FLOAT)
        return skim_number(type, at, end);
    if (type->kind == TPEG_LIST)
        return skim_list(self, type, at, end, level);
    if (type->kind == TPEG_COMPONENT)
        return skim_component(self, field, at, end, level);
    if (type->kind == TPEG_CHOICE) {
        const tpeg_field *role = tpeg__next_role(type, &(tpeg_reader){at, end, false});
        return role ? skim_value(self, role, at, end, level) : NULL;
    }
    const byte_state *start = tpeg__is_plain(type) ? automaton_of(self, field) : NULL;
    return start ? follow(self, start, at, end, level) : NULL;
}

bool tpeg__skim(skimmer *self, const tpeg_field *role, tpeg_reader *reader)
{
    place end = skim_component(self, role, reader->at, reader->end, 0);
    if (end)
        reader->at = end;
    return end != NULL;
}

tpeg_status tpeg__skimmer_choose(skimmer *self, const tpeg_field *role, size_t fields)
{
    if (role->presence != TPEG_CHILD || role->type->kind != TPEG_COMPONENT || role->serial > fields)
        return TPEG_INVALID;
    if (self->count <= fields) {
        size_t count = fields + 1;
        skim_entry *entries =
            tpeg_resize(self->store.arena.allocator, self->entries, count * sizeof *entries);
        if (!entries)
            return TPEG_NO_MEMORY;
        memset(entries + self->count, 0, (count - self->count) * sizeof *entries);
        self->entries = entries;
        self->count = count;
    }
    self->entries[role->serial].is_chosen = true;
    return TPEG_OK;
}

void tpeg__skimmer_free(skimmer *self)
{
    tpeg_free(self->store.arena.allocator, self->entries);
    tpeg_arena_free(&self->store.arena);
}
