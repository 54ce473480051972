/* The framing that an encoder writes. What it does with values is tested by the other families'
 * mirrors. */
#include <string.h>

#include "cases/families/families.h"

static void begin(case_draft *draft, application_map *map, const char *rule, const char *summary)
{
    const char *group = strchr(rule, '/');
    int size = (int)(group ? (size_t)(group - rule) : strlen(rule));
    framing_begin(draft, map, arena_format(&draft->all->arena, "ssf.encode.%.*s", size, rule),
                  "ssf/encode/%s", rule);
    draft_says(draft, "%s", summary);
    draft->test.op = OP_ENCODE_STREAM;
    draft->test.control = NULL;
    draft->test.quick = true;
}

static tpeg_node *payload(case_draft *draft)
{
    tpeg_node *node = framing_payload(draft, ITEM_MUST);
    draft->test.control = NULL;
    draft->expect.without_location = true;
    return node;
}

static void add_transport(case_draft *draft, application_map *map)
{
    begin(draft, map, "stream", "Two frames");
    payload(draft);
    payload(draft);
    draft_end(draft);

    begin(draft, map, "directory", "A directory of five services");
    draft->expect.focus = framing_directory(draft, 5);
    draft_expect(draft, draft->expect.focus, ITEM_MUST);
    draft_end(draft);

    begin(draft, map, "header-crc",
          "A directory of 6 bytes, under the CRC's usual 11, then a frame");
    draft_expect(draft, framing_directory(draft, 1), ITEM_MUST);
    payload(draft);
    draft_end(draft);

    begin(draft, map, "length", "A frame of more than 255 bytes");
    content_resize(draft, content_text(payload(draft)), UINT8_MAX);
    draft_end(draft);

    begin(draft, map, "compressed", "A frame with indicator 107");
    tpeg_get(tpeg_enclosing(payload(draft), TPEG_FRAME), "encryptionIndicator")->number = TPEG_ZLIB;
    draft->expect.feature = "zlib compression";
    draft_end(draft);

    begin(draft, map, "component-header-crc/long",
          "An SNI component frame with more than 13 bytes of data");
    payload(draft);
    draft_end(draft);

    begin(draft, map, "component-header-crc/short", "An SNI component frame with 7 bytes of data");
    framing_frame(draft, FRAMING_SID);
    draft->expect.focus =
        content_put(draft, framing_component_frame(draft, draft->sni, 0), "tableAccelerator");
    draft_expect(draft, draft->frame, ITEM_MUST);
    draft_end(draft);
}

static void add_component_frames(case_draft *draft, application_map *map)
{
    const tpeg_node *plain = map->plain->expectation->focus;
    if (!plain->field->repeats)
        return;
    static const struct {
        const char *rule, *summary;
        int messages;
    } kinds[] = {{"count", "A component frame with three messages", 3},
                 {"component-frame-length", "A component frame with twenty messages", 20},
                 {"data-crc", "A component frame with one message", 1},
                 {"component", "A message with components within components", 1},
                 {"order", "A message with its management container and other components", 1}};
    bool is_standard = tpeg_type_of(plain)->prefix == TPEG_PREFIX_MULTIBYTE;
    for (size_t i = 0; i < COUNT_OF(kinds) - (is_standard ? 0 : 2); i++) {
        bool has_priority = i == 0 && tpeg_find_field(map->model->frame, "groupPriority");
        begin(draft, map, has_priority ? "priority" : kinds[i].rule, kinds[i].summary);
        tpeg_node *holder = payload(draft)->parent;
        for (int k = 1; k < kinds[i].messages; k++)
            draft_expect(draft, content_message(draft, holder), ITEM_MUST);
        draft_end(draft);
    }
}

static void add_older_lengths(case_draft *draft, const char *application)
{
    application_map *map = draft_map(draft, application);
    if (!map)
        return;
    draft_begin(draft, map, arena_format(&draft->all->arena, "%s.encode.length", application),
                "%s/encode/length", application);
    draft_says(draft, "A frame with lengths of two bytes within its component frame");
    draft->test.op = OP_ENCODE_STREAM;
    draft->test.quick = true;
    payload(draft);
    draft_end(draft);
}

void family_encoder(case_draft *draft)
{
    add_older_lengths(draft, "sni");
    add_older_lengths(draft, "pti");
    add_transport(draft, &draft->maps[0]);
    each_application(draft, add_component_frames);
}
