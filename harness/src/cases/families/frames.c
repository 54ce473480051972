/* Transport frames: their types, their sizes, their services and their encryption. */
#include "cases/families/families.h"

static void add_directories(case_draft *draft, application_map *map)
{
    static const size_t counts[] = {3, 0, 1, 2, 4, 128, UINT8_MAX};
    for (size_t i = 0; i < (is_sni(map->model) ? COUNT_OF(counts) : 3); i++) {
        bool is_short = counts[i] < 3;
        framing_begin(draft, map, is_short ? "ssf.frame.short" : "ssf.frame.directory",
                      "ssf/frame/directory/%03zu", counts[i]);
        draft_says(draft, "A directory of %zu services, %zu bytes long, then a frame", counts[i],
                   3 + 3 * counts[i]);
        /* A receiver may tune only to the services that a directory lists. */
        const tpeg_node *directory = framing_directory(draft, counts[i]);
        bool is_asked = is_sni(map->model) && counts[i];
        draft_expect(draft, directory, is_asked ? ITEM_MUST : ITEM_MAY);
        draft->expect.focus = is_asked ? directory : NULL;
        draft_varies(draft, directory, TPEG_SPAN_COUNT);
        if (counts[i] == 0)
            draft_expect(draft, framing_directory(draft, 3), ITEM_MAY);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i < 3;
        draft_end(draft);
    }
}

/* The bytes of a frame's service frame or multiplex, which is then taken out of the stream. */
static tpeg_reader take_frame(case_draft *draft, size_t header)
{
    size_t start = draft->bytes.size, end = draft_flush(draft), size = end - start - header;
    const uint8_t *bytes =
        must(tpeg_arena_copy(draft->arena, draft->bytes.bytes + end - size, size));
    draft->bytes.size = start;
    return tpeg_reader_of(bytes, size);
}

static void add_unknown_types(case_draft *draft, application_map *map)
{
    static const uint8_t types[] = {2, 0x81, UINT8_MAX};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        framing_begin(draft, map, "ssf.frame.type", "ssf/frame/unknown-type/%03u", types[i]);
        draft_says(draft, "Between two frames, one of type %u that holds a valid service frame",
                   types[i]);
        framing_payload(draft, ITEM_MUST);
        framing_payload(draft, ITEM_NEVER);
        tpeg_reader body = take_frame(draft, TPEG_FRAME_HEADER);
        const tpeg_node *frame = framing_opaque_frame(draft, types[i], body.at, tpeg_left(&body));
        draft_varies(draft, tpeg_child(frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]),
                     TPEG_SPAN_VALUE);
        framing_payload(draft, ITEM_MUST);
        draft->expect.refusable = true;
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void put_encrypted(case_draft *draft, uint32_t sid, uint8_t indicator, tpeg_reader data)
{
    tpeg_node *frame = framing_frame(draft, sid);
    tpeg_get(frame, "encryptionIndicator")->number = indicator;
    draft_varies(draft, tpeg_get(frame, "encryptionIndicator"), TPEG_SPAN_VALUE);
    tpeg_detach(tpeg_get(frame, "componentFrames"));
    must(tpeg_add_bytes(draft->arena, frame, &tpeg_frame_fields[TPEG_F_DATA], data.at,
                        tpeg_left(&data)));
}

static void add_encryption(case_draft *draft, application_map *map)
{
    /* Not 12, 31, 42 or 127: TISA's parser knows those as methods that leave the framing plain. */
    static const uint8_t indicators[] = {1, 126, 128, UINT8_MAX};
    for (size_t i = 0; i < COUNT_OF(indicators); i++) {
        framing_begin(draft, map, "ssf.service.encrypted", "ssf/frame/encrypted/%03u",
                      indicators[i]);
        draft_says(draft,
                   "Between two frames, one with encryption indicator %u whose data reads "
                   "as a valid multiplex",
                   indicators[i]);
        framing_payload(draft, ITEM_MUST);
        const tpeg_node *decoy = tpeg_enclosing(framing_payload(draft, ITEM_NEVER), TPEG_FRAME);
        put_encrypted(draft, (uint32_t)tpeg_get_number(decoy, "sid", 0), indicators[i],
                      take_frame(draft, TPEG_FRAME_HEADER + TPEG_SERVICE_HEADER));
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 0 || i == 2;
        draft_end(draft);
    }
    framing_begin(draft, map, "ssf.service.encrypted", "ssf/frame/encrypted/noise");
    draft_says(draft, "Between two frames, one with encryption indicator 200 and random data");
    framing_payload(draft, ITEM_MUST);
    put_encrypted(draft, FRAMING_SID, 200, tpeg_reader_of(framing_noise(draft, 90), 90));
    framing_payload(draft, ITEM_MUST);
    draft_end(draft);
}

/* The frame is one that nothing is asked of. A decoder that takes its CRC for wrong recovers, so
 * the frame after it shows only the worse mistakes; the directories show the rest. */
static void add_short_frames(case_draft *draft, application_map *map)
{
    static const size_t sizes[] = {1, 6, 7};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        framing_begin(draft, map, "ssf.frame.short", "ssf/frame/short/%02zu",
                      TPEG_SERVICE_HEADER + sizes[i]);
        draft_says(draft, "Between two frames, an encrypted service frame of %zu bytes",
                   TPEG_SERVICE_HEADER + sizes[i]);
        framing_payload(draft, ITEM_MUST);
        put_encrypted(draft, FRAMING_SID, 200,
                      tpeg_reader_of(framing_noise(draft, sizes[i]), sizes[i]));
        draft_varies(draft, draft->frame, TPEG_SPAN_LENGTH);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void compress(case_draft *draft, tpeg_node *payload)
{
    tpeg_node *indicator = tpeg_get(tpeg_enclosing(payload, TPEG_FRAME), "encryptionIndicator");
    indicator->number = TPEG_ZLIB;
    draft_varies(draft, indicator, TPEG_SPAN_VALUE);
}

static void add_compression(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.service.compressed", "ssf/frame/compressed/alone");
    draft_says(draft, "A frame whose multiplex is a zlib stream, with indicator 107");
    compress(draft, framing_payload(draft, ITEM_MUST));
    draft->expect.feature = "zlib compression";
    draft->test.quick = true;
    const test_case *alone = draft_end(draft);

    /* With this control, a decoder that reads compressed frames alone is told just that. */
    framing_begin(draft, map, "ssf.service.plain", "ssf/frame/compressed/not");
    draft_says(draft, "An uncompressed frame, for a decoder that reads compressed ones");
    framing_payload(draft, ITEM_MUST);
    draft->test.control = alone;
    draft_end(draft);

    framing_begin(draft, map, "ssf.service.compressed", "ssf/frame/compressed/among-plain");
    draft_says(draft, "A compressed frame between two uncompressed ones");
    framing_payload(draft, ITEM_MUST);
    compress(draft, framing_payload(draft, ITEM_MAY));
    framing_payload(draft, ITEM_MUST);
    draft->test.quick = true;
    draft_end(draft);

    framing_begin(draft, map, "ssf.service.compressed", "ssf/frame/compressed/large");
    draft_says(draft, "A compressed multiplex that inflates to 60,000 bytes");
    tpeg_node *payload = framing_payload(draft, ITEM_MUST);
    framing_insert_opaque(draft, payload, must(tpeg_arena_alloc(draft->arena, 60000)), 60000);
    compress(draft, payload);
    draft->test.control = alone;
    draft->expect.feature = "zlib compression";
    draft_end(draft);
}

/* The bulk is in an unknown application's component frames, each too small to test its own length.
 */
static void add_long_frames(case_draft *draft, application_map *map)
{
    static const size_t sizes[] = {256, 4097, 32767, 32768, UINT16_MAX};
    enum { PIECE = 3000 };
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        framing_begin(draft, map, "ssf.frame.length", "ssf/frame/length/%05zu", sizes[i]);
        draft_says(draft, "A service frame of %zu bytes, then another frame", sizes[i]);
        tpeg_node *payload = framing_payload(draft, ITEM_MUST);
        tpeg_node *filler = tpeg_get(framing_insert_opaque(draft, payload, "", 0), "data");
        tpeg_reader bytes = draft_encode(draft, draft->frame, NULL);
        size_t have = tpeg_left(&bytes) - TPEG_FRAME_HEADER,
               left = sizes[i] > have ? sizes[i] - have : 0;
        const uint8_t *noise = framing_noise(draft, left < 2 * PIECE ? left : 2 * PIECE);
        for (; left >= 2 * PIECE; left -= PIECE + TPEG_COMPONENT_HEADER)
            framing_insert_opaque(draft, payload, noise, PIECE);
        must(tpeg_set_bytes(draft->arena, filler, noise, left));
        draft_varies(draft, draft->frame, TPEG_SPAN_LENGTH);
        framing_payload(draft, ITEM_MUST);
        draft->test.control = framing_case(draft, "ssf/multiplex/unknown-application/between");
        draft->test.quick = i == 1 || i == 4;
        draft_end(draft);
    }
}

static void add_identifiers(case_draft *draft, application_map *map)
{
    static const uint32_t sids[] = {0x010000, 0x3280C8, 0x64FFFF};
    for (size_t i = 0; i < COUNT_OF(sids); i++) {
        char text[TPEG_SID_TEXT];
        tpeg_sid_format(sids[i], text);
        framing_begin(draft, map, "ssf.service.identifier", "ssf/frame/sid/%s", text);
        draft_says(draft, "A frame of the service %s", text);
        tpeg_get(tpeg_enclosing(framing_payload(draft, ITEM_MUST), TPEG_FRAME), "sid")->number =
            sids[i];
        draft_varies(draft, tpeg_get(draft->frame, "sid"), TPEG_SPAN_VALUE);
        draft_end(draft);
    }
    /* A reserved service may be passed over, but not be given another id. */
    framing_begin(draft, map, "ssf.service.identifier", "ssf/frame/sid/200.1.2");
    draft_says(draft, "A frame of the reserved service 200.1.2, then an ordinary one");
    tpeg_get(tpeg_enclosing(framing_payload(draft, ITEM_MAY), TPEG_FRAME), "sid")->number =
        0xC80102;
    draft_varies(draft, tpeg_get(draft->frame, "sid"), TPEG_SPAN_VALUE);
    framing_payload(draft, ITEM_MUST);
    draft->test.for_exec = false;
    draft_end(draft);
}

static void add_frames(case_draft *draft, application_map *map)
{
    add_directories(draft, map);
    add_unknown_types(draft, map);
    add_encryption(draft, map);
    add_short_frames(draft, map);
    add_compression(draft, map);
    add_long_frames(draft, map);
    add_identifiers(draft, map);
}

void family_frames(case_draft *draft)
{
    each_application(draft, add_frames);
}
