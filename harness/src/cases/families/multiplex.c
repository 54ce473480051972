/* Component frames: their number, order, sizes, counts and priorities. */
#include <string.h>

#include "cases/families/families.h"

enum { NOISE = 40, LARGE = 40000, MOST_PRIORITY = 3 };

static void add_unknown_applications(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.component-frame.skip",
                  "ssf/multiplex/unknown-application/between");
    draft_says(draft, "A component frame of an unknown application, before a known one");
    const tpeg_node *opaque = framing_insert_opaque(draft, framing_payload(draft, ITEM_MUST),
                                                    framing_noise(draft, NOISE), NOISE);
    draft_varies(draft, opaque, TPEG_SPAN_VALUE);
    framing_payload(draft, ITEM_MUST);
    draft->test.quick = true;
    const test_case *between = draft_end(draft);

    static const size_t sizes[] = {0, 1, 12, 13, 14, 256, 32768, 65000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        framing_begin(draft, map,
                      sizes[i] <= 14 ? "ssf.component-frame.short" : "ssf.component-frame.length",
                      "ssf/multiplex/length/%05zu", sizes[i]);
        draft_says(draft,
                   "An unknown application's component frame of %zu bytes, before a known one",
                   sizes[i]);
        opaque = framing_insert_opaque(draft, framing_payload(draft, ITEM_MUST),
                                       framing_noise(draft, sizes[i]), sizes[i]);
        draft_varies(draft, opaque, TPEG_SPAN_LENGTH);
        draft->test.control = between;
        draft->test.quick = i == 1 || i == 6;
        draft_end(draft);
    }
}

/* It has something to deliver, so a decoder that finds its CRC wrong shows that. */
static void add_short_sni(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.component-frame.short", "ssf/multiplex/short-sni");
    draft_says(draft,
               "An SNI component frame with 7 bytes of data, before another component frame");
    framing_payload(draft, ITEM_MUST);
    framing_frame(draft, FRAMING_SID);
    tpeg_node *table =
        content_put(draft, framing_component_frame(draft, draft->sni, 0), "tableAccelerator");
    tpeg_get(table, "version")->number = 1;
    draft_expect(draft, table, ITEM_MUST);
    draft->expect.focus = table;
    draft_varies(draft, table->parent, TPEG_SPAN_LENGTH);
    tpeg_node *free_text =
        content_put(draft, framing_component_frame(draft, draft->sni, 0), "freeTextInformation");
    draft_expect(draft, free_text, ITEM_MUST);
    draft_end(draft);
}

static tpeg_node *add_message(case_draft *draft, const tpeg_model *application, uint8_t scid)
{
    tpeg_node *message = content_message(draft, framing_component_frame(draft, application, scid));
    draft_expect(draft, message, ITEM_MUST);
    return message;
}

static void add_several(case_draft *draft, application_map *map)
{
    static const int counts[] = {2, 40};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        framing_begin(draft, map, "ssf.multiplex", "ssf/multiplex/same-scid/%02d", counts[i]);
        draft_says(draft, "A frame with the SNI and %d component frames of one SCID", counts[i]);
        framing_payload(draft, ITEM_MUST);
        for (int k = 1; k < counts[i]; k++)
            add_message(draft, map->model, FRAMING_SCID);
        draft->test.quick = i == 0;
        draft_mirror(draft, draft_end(draft), OP_ENCODE_STREAM);
    }

    framing_begin(draft, map, "ssf.multiplex", "ssf/multiplex/sni-last");
    draft_says(draft, "A frame, then one in which the SNI follows the messages");
    framing_payload(draft, ITEM_MUST);
    framing_frame(draft, FRAMING_SID);
    add_message(draft, map->model, FRAMING_SCID);
    framing_sni(draft);
    draft->test.control = map->three;
    draft_end(draft);
}

static void add_scids(case_draft *draft, application_map *map)
{
    static const uint8_t scids[] = {1, 128, UINT8_MAX};
    for (size_t i = 0; i < COUNT_OF(scids); i++) {
        framing_begin(draft, map, "ssf.component-frame.scid", "ssf/multiplex/scid/%03u", scids[i]);
        draft_says(draft, "Two components of one application, with the SCIDs %u and %u",
                   FRAMING_SCID, scids[i]);
        framing_payload(draft, ITEM_MUST);
        framing_route(draft, framing_sni_of(draft->frame), scids[i], map->model->aid);
        draft_varies(draft, add_message(draft, map->model, scids[i])->parent, TPEG_SPAN_VALUE);
        draft->test.quick = i == 2;
        draft_end(draft);
    }
}

static void add_counts(case_draft *draft, application_map *map)
{
    static const int counts[] = {2, 0, 128, UINT8_MAX};
    tpeg_reader plain = draft_encode(draft, map->plain->expectation->focus, NULL);
    size_t message_size = tpeg_left(&plain);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        if (message_size * (size_t)counts[i] > UINT16_MAX - 1000)
            continue;
        framing_begin(draft, map, "ssf.component-frame.count", "ssf/multiplex/messages/%03d",
                      counts[i]);
        draft_says(draft, "A component frame with %d messages, then one with a single message",
                   counts[i]);
        tpeg_node *holder = framing_stage(draft, FRAMING_SID);
        draft_varies(draft, holder, TPEG_SPAN_COUNT);
        for (int k = 0; k < counts[i]; k++)
            content_message(draft, holder);
        add_message(draft, map->model, FRAMING_SCID);
        draft->test.control = framing_case(draft, "ssf/multiplex/same-scid/02");
        draft->test.quick = i != 2;
        const test_case *test = framing_end(draft);
        if (i == 0)
            draft_mirror(draft, test, OP_ENCODE_STREAM);
    }
}

static void add_priorities(case_draft *draft, application_map *map)
{
    for (int priority = 1; priority <= MOST_PRIORITY; priority++) {
        framing_begin(draft, map, "ssf.component-frame.priority", "ssf/multiplex/priority/%d",
                      priority);
        draft_says(draft, "A component frame of priority %d with one message", priority);
        tpeg_node *message = framing_payload(draft, ITEM_MUST);
        draft->expect.focus = content_put_number(draft, message->parent, "groupPriority", priority);
        if (message_management(message))
            content_put_number(draft, message_management(message), "priority", priority);
        draft->test.quick = priority == MOST_PRIORITY;
        draft_mirror(draft, draft_end(draft), OP_ENCODE_STREAM);
    }
}

/* A 16-bit length past 32767 within a component frame, in the layouts that have one. */
static void add_large_parts(case_draft *draft)
{
    draft_begin(draft, &draft->maps[0], "sni.component.length", "sni/form/large-component");
    draft_says(draft, "An SNI with a logo of %d bytes before the service's name", LARGE);
    tpeg_node *logo = content_put(draft, framing_stage(draft, FRAMING_SID), "serviceLogo");
    content_resize(draft, tpeg_get(logo, "image"), LARGE);
    draft->expect.focus = logo;
    draft_varies(draft, logo, TPEG_SPAN_LENGTH);
    draft->test.control = suite_find(draft->all, "ssf/multiplex/length/32768");
    draft->expect.like_control = draft->test.quick = true;
    draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);

    application_map *pti = draft_map(draft, "pti");
    if (!pti)
        return;
    draft_begin(draft, pti, "pti.message.length", "pti/form/large-message");
    draft_says(draft, "A message of more than 32,767 bytes, then an ordinary one");
    tpeg_node *message = framing_payload(draft, ITEM_MUST), *list = tpeg_get(message, "components");
    for (int i = 0; i < LARGE / UINT8_MAX; i++)
        content_resize(draft, content_text(content_put(draft, list, "additionalInformation")),
                       UINT8_MAX);
    content_message(draft, message->parent);
    draft->expect.focus = message;
    draft_varies(draft, message, TPEG_SPAN_LENGTH);
    draft->test.control = suite_find(draft->all, "ssf/multiplex/length/32768/pti");
    draft->test.quick = true;
    draft_mirror(draft, framing_end(draft), OP_DECODE_MESSAGE);
}

static void add_multiplexes(case_draft *draft, application_map *map)
{
    add_unknown_applications(draft, map);
    if (is_sni(map->model)) {
        add_short_sni(draft, map);
        return;
    }
    add_several(draft, map);
    add_scids(draft, map);
    if (map->plain->expectation->focus->field->repeats)
        add_counts(draft, map);
    if (tpeg_find_field(map->model->frame, "groupPriority"))
        add_priorities(draft, map);
}

void family_multiplex(case_draft *draft)
{
    each_application(draft, add_multiplexes);
    add_large_parts(draft);
}
