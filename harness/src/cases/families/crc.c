/* Each of the four CRCs, damaged in its own field and in what it covers, with the others intact. */
#include <string.h>

#include "cases/damage.h"
#include "cases/families/families.h"

#define WRONG_DATA_CRC "a byte of the data CRC, with a wrong bit"

enum { FRAME_CRC_AT = 4, COMPONENT_CRC_AT = 3, SID_C_AT = 9, LONG_DATA = 20 };

/* A frame before it and one after, with padding, so that a search for frames finds them all. */
static tpeg_node *begin(case_draft *draft, application_map *map, const char *requirement_id,
                        const char *name, size_t *frame_at)
{
    framing_begin(draft, map, requirement_id, "ssf/crc/%s", name);
    draft->expect.refusable = true;
    framing_payload(draft, ITEM_MUST);
    *frame_at = draft_flush(draft);
    return framing_payload(draft, ITEM_NEVER);
}

static void end(case_draft *draft, bool quick)
{
    framing_payload(draft, ITEM_MUST);
    draft->test.quick = quick;
    draft_end(draft);
}

static void add_header_crc(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *what;
        size_t at;
    } kinds[] = {{"header/high-byte", "the first byte of its header CRC", FRAME_CRC_AT},
                 {"header/low-byte", "the second byte of its header CRC", FRAME_CRC_AT + 1},
                 {"header/covered-byte", "its SID, which only the header CRC covers", SID_C_AT}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t at = 0;
        begin(draft, map, "ssf.frame.header-crc", kinds[i].name, &at);
        draft_says(draft, "Three frames, the second with a wrong bit in %s", kinds[i].what);
        draft_flush(draft);
        damage_flip(draft, at + kinds[i].at, 0x10,
                    kinds[i].at == SID_C_AT ? "a byte of the SID, with a wrong bit"
                                            : "a byte of the header CRC, with a wrong bit");
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 1;
        framing_end_relock(draft, RELOCK_USUAL);
    }
}

static void add_component_header_crc(case_draft *draft, application_map *map)
{
    static const char *const names[] = {"component-header/high-byte", "component-header/low-byte"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t frame_at = 0;
        const tpeg_node *decoy =
            begin(draft, map, "ssf.component-frame.header-crc", names[i], &frame_at);
        draft_says(draft, "Three frames, the second with a wrong bit in a component header CRC");
        size_t at = framing_offset_of(draft, decoy->parent);
        damage_flip(draft, at + COMPONENT_CRC_AT + i, 0x10,
                    "a byte of the component header CRC, with a wrong bit");
        framing_seal_frame(draft, frame_at);
        end(draft, i == 0);
    }
}

static void add_data_crc(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *what;
        size_t from_end;
    } kinds[] = {{"data/high-byte", "the first byte of a data CRC", 2},
                 {"data/low-byte", "the second byte of a data CRC", 1},
                 {"data/covered-byte", "the last byte that a data CRC covers", 3}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t frame_at = 0;
        const tpeg_node *decoy =
            begin(draft, map, "ssf.component-frame.data-crc", kinds[i].name, &frame_at);
        draft_says(draft, "Three frames, the second with a wrong bit in %s", kinds[i].what);
        size_t at = framing_offset_of(draft, decoy->parent);
        damage_flip(draft, draft->bytes.size - kinds[i].from_end, 0x01,
                    kinds[i].from_end > 2 ? "a byte that the data CRC covers, with a wrong bit"
                                          : WRONG_DATA_CRC);
        framing_seal_component(draft, at);
        framing_seal_frame(draft, frame_at);
        end(draft, i == 1);
    }
}

/* 7.2.6.2 lets a decoder use the rest of the multiplex, and does not make it. */
static void add_damaged_neighbour(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.component-frame.data-crc", "ssf/crc/data/among-good-ones");
    draft_says(draft,
               "A component frame with a wrong data CRC between two good ones, then a frame");
    draft->expect.refusable = true;
    framing_payload(draft, ITEM_MAY);
    tpeg_node *damaged = framing_component_frame(draft, map->model, FRAMING_SCID);
    draft_expect(draft, content_message(draft, damaged), ITEM_NEVER);
    draft_expect(draft,
                 content_message(draft, framing_component_frame(draft, map->model, FRAMING_SCID)),
                 ITEM_MAY);
    size_t at = framing_offset_of(draft, damaged), next = framing_offset_of(draft, damaged->next);
    damage_flip(draft, next - 1, 0x01, WRONG_DATA_CRC);
    framing_seal_component(draft, at);
    end(draft, false);
}

static void add_directory_crc(case_draft *draft, application_map *map)
{
    for (size_t from_end = 1; from_end <= 3; from_end++) {
        framing_begin(draft, map, "ssf.frame.directory-crc", "ssf/crc/directory/%02zu", from_end);
        draft_says(draft, "A directory with a wrong bit in %s, then a frame",
                   from_end < 3 ? "its CRC" : "its last SID");
        draft->expect.refusable = true;
        draft_expect(draft, framing_directory(draft, 5), ITEM_NEVER);
        size_t end_at = draft_flush(draft);
        damage_flip(draft, end_at - from_end, 0x01,
                    from_end > 2 ? "a byte of the last SID, with a wrong bit"
                                 : "a byte of the directory CRC, with a wrong bit");
        end(draft, false);
    }
}

static void add_long_data(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.component-frame.data-crc-range", "ssf/crc/data/long");
    draft_says(draft, "A component frame of more than 255 bytes, whose data CRC is right");
    tpeg_node *holder = framing_payload(draft, ITEM_MUST)->parent;
    for (int i = 0; i < LONG_DATA && !is_sni(map->model); i++)
        content_message(draft, holder);
    if (is_sni(map->model))
        content_resize(draft, content_text(holder), UINT8_MAX);
    draft->test.control =
        is_sni(map->model) ? map->plain : framing_case(draft, "ssf/multiplex/messages/002");
    framing_end(draft);
}

static void add_crcs(case_draft *draft, application_map *map)
{
    add_header_crc(draft, map);
    add_component_header_crc(draft, map);
    if (map->model->has_data_crc)
        add_data_crc(draft, map);
    if (map->model->has_data_crc &&
        (is_sni(map->model) || map->plain->expectation->focus->field->repeats))
        add_long_data(draft, map);
    if (is_sni(map->model))
        add_directory_crc(draft, map);
    else if (map->model->has_data_crc)
        add_damaged_neighbour(draft, map);
}

void family_crc(case_draft *draft)
{
    each_application(draft, add_crcs);
}
