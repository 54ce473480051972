#include "cases/stream_case.h"

#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "cases/feed.h"
#include "cases/places.h"

enum { FIRST_FAR_ID = 100, MOST_ITEMS = 2000 };

struct stream_case {
    test_case test;
    expectation expect;
    memory_arena arena;
    expected_item *items;
    size_t capacity;
    const tpeg_registry *registry;
    const tpeg_node *sni; /* the first SNI component frame */
    tpeg_node *last_frame;
    int64_t sid;
    size_t confirmed; /* the items that a frame or padding follows */
    bool is_fixed, is_of_sni;
};

static bool is_harmless(const tpeg_diagnostic *found)
{
    const tpeg_node *node = found->node;
    bool in_standard_header =
        node->parent && tpeg_type_of(node->parent)->prefix == TPEG_PREFIX_MULTIBYTE;
    /* A low id may be one that a later version or another location method has. */
    if (found->code == TPEG_D_UNKNOWN_COMPONENT)
        return node->field == &tpeg_unknown && node->size > 0 && node->bytes[0] >= FIRST_FAR_ID &&
               in_standard_header && node->parent->child != node;
    return false;
}

static bool states_other_version(const stream_case *made, const tpeg_node *sni)
{
    const tpeg_node *routes = tpeg_first(tpeg_get(tpeg_get(sni, "gst1"), "lines"));
    for (const tpeg_node *route = routes; route; route = route->next) {
        const tpeg_model *model = tpeg_find_application(
            made->registry, (uint16_t)tpeg_get_number(route, "applicationID", 0));
        int64_t scid = tpeg_get_number(route, "scid", 0), stated = 0;
        for (const tpeg_node *line = tpeg_first(tpeg_get(tpeg_get(sni, "gst7"), "lines")); line;
             line = line->next)
            if (tpeg_get_number(line, "scid", 0) == scid)
                stated += model && tpeg_get_number(line, "majorVersion", 0) != model->major ? 2 : 1;
        for (const tpeg_node *other = route->next; other; other = other->next)
            stated += tpeg_get_number(other, "scid", 0) == scid;
        if (stated != 1 || (scid == 0) != is_sni(model) || tpeg_get(route, "operatingTime"))
            return true;
    }
    return !routes;
}

/* One service whose SNI never changes leaves a decoder nothing to choose. */
static void check_sni(stream_case *made, const tpeg_node *sni)
{
    int64_t table = tpeg_get_number(tpeg_get(sni, "gst1"), "characterTable", 0);
    int64_t version = tpeg_get_number(tpeg_get(sni, "gst1"), "version", 0);
    if (made->sni) {
        /* Not every table is in every frame. */
        for (const tpeg_node *part = tpeg_first(sni); part; part = part->next)
            made->is_fixed &= tpeg_same_content(tpeg_child(made->sni, part->field), part);
        return;
    }
    made->sni = sni;
    made->is_fixed &= (table == TPEG_LATIN_1 || table == TPEG_UTF_8) && !tpeg_get(sni, "gst5") &&
                      !states_other_version(made, sni);
    for (const tpeg_node *part = tpeg_first(sni); part; part = part->next)
        made->is_fixed &= tpeg_get_number(part, "version", version) == version;
}

/* A decoder that reports what messages say has nothing to report of one that says nothing. */
static bool is_bodyless(const tpeg_node *message)
{
    const tpeg_node *management = message_management(message), *place = message_location(message);
    for (const tpeg_node *child = tpeg_first(message); child; child = child->next)
        if (child != management && child != place && child->field->name[0] != '_')
            return false;
    return true;
}

static void add_item(stream_case *made, const tpeg_node *node, item_outcome outcome)
{
    expectation *expect = &made->expect;
    made->items = xgrow(made->items, expect->item_count, &made->capacity, sizeof *made->items);
    made->items[expect->item_count++] = (expected_item){node, outcome};
    made->is_fixed &= expect->item_count < MOST_ITEMS;
}

static void add_message(stream_case *made, const tpeg_node *message)
{
    expectation *expect = &made->expect;
    const tpeg_node *id = made->is_of_sni ? NULL : message_id(message);
    item_outcome outcome = !made->is_of_sni && is_bodyless(message) ? ITEM_MAY : ITEM_MUST;
    for (const tpeg_node *node = message; node; node = tpeg_walk(message, node)) {
        if (field_basis(node->field) > made->test.basis)
            made->test.basis = field_basis(node->field);
        if (node->field == &tpeg_spare || (node->width | node->attr_width))
            outcome = ITEM_ANY;
    }
    /* A decoder may report each message once, in whichever version it likes. */
    for (size_t i = 0; !made->is_of_sni && i < expect->item_count; i++) {
        const tpeg_node *other = message_id(made->items[i].node);
        if (!id || !other || other->number == id->number)
            made->items[i].outcome = outcome = ITEM_ANY;
    }
    add_item(made, message, outcome);
}

static void add_component_frame(stream_case *made, const tpeg_node *frame)
{
    const tpeg_model *application = tpeg_type_of(frame)->model;
    if (is_sni(application))
        check_sni(made, frame);
    if (!application || (made->is_of_sni ? frame != made->sni : is_sni(application)))
        return;
    if (!made->test.application)
        made->test.application = application;
    for (const tpeg_node *child = tpeg_first(frame); child && made->is_fixed; child = child->next)
        if (child->field->presence == TPEG_CHILD && application == made->test.application)
            add_message(made, child);
}

static const tpeg_node *add_frame(stream_case *made, const tpeg_unit *unit)
{
    tpeg_node *frame = must(tpeg_copy(&made->arena.blocks, unit->frame));
    frame->offset = (uint32_t)unit->offset;
    if (made->last_frame)
        made->last_frame->next = frame;
    else
        made->expect.frames = frame;
    return made->last_frame = frame;
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    stream_case *made = context;
    const tpeg_node *gap = tpeg_get(unit->frame, "_gap");
    for (size_t i = 0; i < unit->diagnostics->count; i++)
        made->is_fixed &= is_harmless(&unit->diagnostics->items[i]);
    made->is_fixed &= !gap || gap->size > 1;
    made->confirmed = made->expect.item_count;
    const tpeg_node *frame = add_frame(made, unit);
    int64_t sid = tpeg_get_number(frame, "sid", made->sid);
    made->is_fixed &=
        !tpeg_get(frame, "services") && tpeg_get_number(frame, "encryptionIndicator", 0) == 0 &&
        (!made->sid || sid == made->sid) && sid >= FIRST_PUBLIC_SID && sid <= LAST_PUBLIC_SID;
    made->sid = sid;
    for (const tpeg_node *part = tpeg_first(tpeg_get(frame, "componentFrames")); part;
         part = part->next)
        add_component_frame(made, part);
    return made->is_fixed ? TPEG_OK : TPEG_STOPPED;
}

static void settle(stream_case *made, const suite *all)
{
    test_case *test = &made->test;
    for (size_t i = made->confirmed; i < made->expect.item_count; i++)
        if (made->items[i].outcome == ITEM_MUST)
            made->items[i].outcome = ITEM_MAY;
    test->control = suite_plain(all, test->application ? test->application->name : "sni");
    made->expect.items = made->items;
    made->is_fixed &= made->expect.item_count > 0;
    if (made->is_fixed) {
        test->requirement =
            catalogue_layout(suite_catalogue(all), tpeg_type_of(made->items[0].node));
        if (feed_fit_stream(all, test, &made->expect, &made->arena))
            return;
    }
    test->application = NULL;
    test->requirement = catalogue_find(suite_catalogue(all), "ssf.bounds.frame");
    made->expect.refusable = true;
    made->expect.item_count = 0;
    made->expect.frames = NULL;
}

static stream_case *begin(const suite *all, const uint8_t *bytes, size_t size)
{
    stream_case *made = xcalloc(1, sizeof *made);
    made->registry = suite_registry(all);
    made->is_fixed = true;
    made->expect.is_open = true;
    made->test = (test_case){.id = "stream",
                             .summary = "A stream from outside the suite",
                             .op = OP_DECODE_STREAM,
                             .bytes = must(tpeg_arena_copy(&made->arena.blocks, bytes, size)),
                             .size = size,
                             .for_exec = true,
                             .expectation = &made->expect};
    return made;
}

static stream_case *make_judged(const suite *all, const uint8_t *bytes, size_t size, bool is_of_sni)
{
    stream_case *made = begin(all, bytes, size);
    made->is_of_sni = is_of_sni;
    tpeg_status status = units_each(made->registry, made->test.bytes, size, take_unit, made);
    made->is_fixed &= status == TPEG_OK;
    settle(made, all);
    return made;
}

stream_case *stream_case_new(const suite *all, const uint8_t *bytes, size_t size)
{
    return make_judged(all, bytes, size, false);
}

stream_case *stream_case_of_sni(const suite *all, const uint8_t *bytes, size_t size)
{
    return make_judged(all, bytes, size, true);
}

static tpeg_status take_whole_unit(void *context, const tpeg_unit *unit)
{
    stream_case *made = context;
    for (size_t i = 0; i < unit->diagnostics->count; i++)
        if (tpeg_describe_code(unit->diagnostics->items[i].code)->severity > TPEG_NOTE)
            return TPEG_STOPPED;
    const tpeg_node *part = tpeg_first(tpeg_get(add_frame(made, unit), "componentFrames"));
    for (; part; part = part->next) {
        const tpeg_model *application = tpeg_type_of(part)->model;
        if (!application || is_sni(application))
            continue;
        made->test.application = made->test.application ? made->test.application : application;
        for (const tpeg_node *child = tpeg_first(part); child; child = child->next)
            if (child->field->presence == TPEG_CHILD)
                add_item(made, child, ITEM_MUST);
    }
    return made->is_fixed ? TPEG_OK : TPEG_STOPPED;
}

stream_case *stream_case_whole(const suite *all, const uint8_t *bytes, size_t size)
{
    stream_case *made = begin(all, bytes, size);
    test_case *test = &made->test;
    if (units_each(made->registry, test->bytes, size, take_whole_unit, made) != TPEG_OK) {
        stream_case_free(made);
        return NULL;
    }
    made->expect.items = made->items;
    test->control = suite_plain(all, test->application ? test->application->name : "sni");
    test->requirement = catalogue_find(suite_catalogue(all), "ssf.service.plain");
    return made;
}

const test_case *stream_case_get(const stream_case *made)
{
    return &made->test;
}

void stream_case_free(stream_case *made)
{
    if (!made)
        return;
    arena_free(&made->arena);
    free(made->items);
    free(made);
}

static tpeg_status find_gravest(void *context, const tpeg_unit *unit)
{
    const tpeg_code_info **gravest = context;
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_code_info *info = tpeg_describe_code(unit->diagnostics->items[i].code);
        if (!*gravest || info->severity > (*gravest)->severity)
            *gravest = info;
    }
    return TPEG_OK;
}

const tpeg_code_info *stream_oddity(const tpeg_registry *registry, const buffer *stream)
{
    const tpeg_code_info *gravest = NULL;
    units_each(registry, stream->data, stream->size, find_gravest, (void *)&gravest);
    return gravest;
}
