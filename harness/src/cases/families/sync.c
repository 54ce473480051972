/* Finding frames: padding, garbage, false sync words and the pieces in which a stream arrives. */
#include <string.h>

#include "cases/damage.h"
#include "cases/families/families.h"

#define BYTES(literal) literal, sizeof(literal) - 1

enum { HEADER_CRC_AT = 4, BLOCK = 4096 };

typedef struct {
    const char *bytes; /* NULL for noise */
    size_t size;
    const char *what;
} intrusion;

static void put(case_draft *draft, const intrusion *bytes)
{
    damage_note(draft, draft_flush(draft), bytes->size, "bytes that belong to no frame");
    draft_write(draft,
                bytes->bytes ? (const void *)bytes->bytes : framing_noise(draft, bytes->size),
                bytes->size);
    draft->expect.refusable = true;
}

static void pad(case_draft *draft, size_t size)
{
    damage_note(draft, draft_flush(draft), size, "padding");
    draft_fill(draft, 0, size);
}

static void add_padding(case_draft *draft, application_map *map)
{
    static const size_t sizes[] = {1, 2, 7, 300, 70000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        framing_begin(draft, map, "ssf.frame.padding", "ssf/sync/padding-before-frame/%02zu",
                      i + 1);
        draft_says(draft, "%zu bytes of padding, then a frame", sizes[i]);
        pad(draft, sizes[i]);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 0 || i == 3;
        draft_end(draft);
        if (sizes[i] > UINT16_MAX)
            continue;

        framing_begin(draft, map, "ssf.frame.padding", "ssf/sync/padding-between-frames/%02zu",
                      i + 1);
        draft_says(draft, "Three frames, with %zu bytes of padding after each", sizes[i]);
        for (int frame = 0; frame < 3; frame++) {
            framing_payload(draft, ITEM_MUST);
            pad(draft, sizes[i]);
        }
        /* 7.3.5 c looks at two bytes, and does not say what 00 FF means. */
        if (sizes[i] == 1)
            draft->test.basis = TPEG_INFERRED;
        draft->test.quick = i == 2;
        draft_end(draft);
    }
}

static void add_garbage(case_draft *draft, application_map *map)
{
    static const intrusion kinds[] = {
        {BYTES("\x55"), "one byte of garbage"},
        {NULL, 6, "six bytes of garbage"},
        {NULL, 101, "101 bytes of garbage"},
        {BYTES("\xff"), "one byte FF"},
        {BYTES("\x12\xff\xff\xff"), "garbage that ends in FF FF FF"},
        {BYTES("\xff\xff"), "two bytes FF"},
        {BYTES("\x0f\xff\x00\x0f"), "both halves of the sync word, apart"},
        {BYTES("HTTP/1.1 200 OK\r\n\r\n"), "a line of text"},
        {NULL, 5000, "5,000 bytes of garbage"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        framing_begin(draft, map, "ssf.sync.search", "ssf/sync/garbage-before-frame/%02zu", i + 1);
        draft_says(draft, "A frame after %s", kinds[i].what);
        put(draft, &kinds[i]);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 2 || i == 3;
        framing_end_relock(draft, i == 3 ? RELOCK_QUICK : RELOCK_USUAL);
    }
    for (size_t i = 0; i < 4; i++) {
        framing_begin(draft, map, "ssf.sync.search", "ssf/sync/garbage-between-frames/%02zu",
                      i + 1);
        draft_says(draft, "A frame, %s, and another frame", kinds[i].what);
        framing_payload(draft, ITEM_MAY);
        put(draft, &kinds[i]);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 2;
        framing_end_relock(draft, RELOCK_USUAL);
    }
}

static void add_false_sync(case_draft *draft, application_map *map)
{
    static const struct {
        intrusion bytes;
        item_outcome next; /* E.4.3 goes on after the bytes that it has read for the header */
    } kinds[] = {
        {{BYTES("\xff\x0f\x00\x03\x12\x34\x01\x0b\x2c\x37 and some more bytes"),
          "a header whose CRC is wrong"},
         ITEM_MUST},
        {{BYTES("\xff\x0f\x00\x40\x12\x34\x01\x0b\x2c\x37 and some more bytes"),
          "a wrong header whose length ends within the frame"},
         ITEM_MUST},
        {{BYTES("\xff\x0f\xfe\xdc\x12\x34\x01\x0b\x2c\x37 and some more bytes"),
          "a wrong header whose length is past the end of the input"},
         ITEM_MUST},
        {{BYTES("\xff\x0f\x00\x00\x12\x34\x01 and some more bytes"), "a wrong header of length 0"},
         ITEM_MUST},
        {{BYTES("\xff\x0f\xff\x0f\xff\x0f\xff\x0f\xff\x0f\xff\x0f and some more bytes"),
          "six sync words in a row"},
         ITEM_MUST},
        {{BYTES("\xff\x0f\x00\x20\x12\x34"), "a sync word six bytes earlier"}, ITEM_MUST},
        {{BYTES("\xff\x0f\x00"), "a sync word three bytes earlier"}, ITEM_MAY},
        {{BYTES("\xff\x0f"), "a sync word right before its own"}, ITEM_MAY}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        framing_begin(draft, map, "ssf.sync.false", "ssf/sync/false-sync-word/%02zu", i + 1);
        bool may_lose = kinds[i].next == ITEM_MAY;
        draft_says(draft, "%s after %s", may_lose ? "Two frames, the first" : "A frame",
                   kinds[i].bytes.what);
        put(draft, &kinds[i].bytes);
        if (may_lose)
            framing_payload(draft, ITEM_MAY);
        framing_payload(draft, ITEM_MUST);
        draft->test.quick = i == 1 || i == 2;
        /* The frame begins within the false header, where E.4.3 is not clear. */
        bool is_unclear = !may_lose && kinds[i].bytes.size < TPEG_FRAME_HEADER;
        framing_end_relock(draft, is_unclear ? RELOCK_UNCLEAR : RELOCK_USUAL);
    }
}

/* A decoder may believe a length, or wait for its bytes, only within some range. */
static void add_false_lengths(case_draft *draft, application_map *map)
{
    for (unsigned power = 0; power <= 16; power++) {
        unsigned length = power < 16 ? 1U << power : UINT16_MAX;
        char header[] = "\xff\x0f..\x12\x34\x01\x0b\x2c\x37 and some more bytes";
        header[2] = (char)(length >> 8);
        header[3] = (char)length;
        framing_begin(draft, map, "ssf.sync.false", "ssf/sync/false-length/%05u", length);
        draft_says(draft, "A frame after a header of length %u whose CRC is wrong", length);
        put(draft, &(intrusion){header, sizeof header - 1, NULL});
        framing_payload(draft, ITEM_MUST);
        draft->test.for_exec = power >= 8 && power % 4 == 0;
        framing_end_relock(draft, RELOCK_USUAL);
    }
}

static void add_mid_frame_starts(case_draft *draft, application_map *map)
{
    static const size_t lost[] = {1, 2, TPEG_FRAME_HEADER, 11, 30};
    for (size_t i = 0; i < COUNT_OF(lost); i++) {
        framing_begin(draft, map, "ssf.sync.search", "ssf/sync/start-in-frame/%02zu", i + 1);
        draft_says(draft, "A frame that lacks its first %zu bytes, then a whole one", lost[i]);
        framing_payload(draft, ITEM_ANY);
        draft->bytes.size = draft_flush(draft) - lost[i];
        memmove(draft->bytes.bytes, draft->bytes.bytes + lost[i], draft->bytes.size);
        damage_note(draft, 0, draft->bytes.size, "the rest of a frame that lacks its start");
        framing_payload(draft, ITEM_MUST);
        draft->expect.refusable = true;
        draft->test.quick = i == 3;
        framing_end_relock(draft, RELOCK_USUAL);
    }
}

static void add_sync_in_data(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.sync.in-data", "ssf/sync/sync-word-in-data/01");
    draft_says(draft, "A frame whose GST1 has FF 0F as an application id");
    tpeg_node *payload = framing_payload(draft, ITEM_MUST);
    const tpeg_node *line =
        framing_route(draft, framing_sni_of(tpeg_enclosing(payload, TPEG_FRAME)), FRAMING_SCID + 1,
                      TPEG_SYNC_WORD);
    draft_varies(draft, tpeg_get(line, "applicationID"), TPEG_SPAN_VALUE);
    draft->test.quick = true;
    draft_end(draft);

    framing_begin(draft, map, "ssf.sync.in-data", "ssf/sync/sync-word-in-data/02");
    draft_says(draft,
               "A frame that carries a whole valid frame as the data of an unknown application");
    framing_payload(draft, ITEM_NEVER);
    draft_fill(draft, 0, 2);
    size_t size = draft->bytes.size;
    const uint8_t *inner = must(tpeg_arena_copy(draft->arena, draft->bytes.bytes, size));
    draft->bytes.size = 0;
    tpeg_node *hidden = draft->last_frame;
    const tpeg_node *opaque =
        framing_insert_opaque(draft, framing_payload(draft, ITEM_MUST), inner, size);
    draft_varies(draft, tpeg_get(opaque, "data"), TPEG_SPAN_VALUE);
    hidden->offset = (uint32_t)(framing_offset_of(draft, opaque) + TPEG_COMPONENT_HEADER);
    draft->test.control = framing_case(draft, "ssf/multiplex/unknown-application/between");
    draft->test.quick = true;
    draft_end(draft);
}

static void end_in_chunks(case_draft *draft, size_t first, size_t each, size_t total)
{
    json_t *chunks = must(json_array());
    for (size_t size = first, done = 0; done < total; done += size, size = each)
        json_array_append_new(chunks, json_integer((json_int_t)size));
    draft->expect.request = arena_keep(&draft->all->arena, json_pack("{so}", "chunks", chunks));
    draft->test.for_exec = false;
    draft_end(draft);
}

static void add_chunks(case_draft *draft, application_map *map)
{
    static const size_t sizes[] = {1, 2, 5, 24, 91}, cuts[] = {1, 2, 3, 5, 6, 7, 11, 14, 18};
    for (size_t i = 0; i < COUNT_OF(sizes) + COUNT_OF(cuts); i++) {
        bool is_even = i < COUNT_OF(sizes);
        size_t size = is_even ? sizes[i] : cuts[i - COUNT_OF(sizes)];
        framing_begin(draft, map, "ssf.frame.chunks", "ssf/sync/%s/%02zu",
                      is_even ? "chunks-of" : "chunk-ends-at", size);
        draft_says(draft,
                   is_even ? "Two frames in pieces of %zu bytes"
                           : "Two frames in two pieces, cut %zu bytes into the second frame",
                   size);
        framing_payload(draft, ITEM_MUST);
        size_t second = draft_flush(draft);
        framing_payload(draft, ITEM_MUST);
        size_t end = draft_flush(draft);
        end_in_chunks(draft, is_even ? size : second + size, size, is_even ? end - size : 1);
    }
}

/* A command chooses its own pieces. These put a boundary at 64 KiB, and so at every smaller power
 * of two, inside a frame. */
static void add_block_boundaries(case_draft *draft, application_map *map)
{
    static const size_t cuts[] = {1, HEADER_CRC_AT + 1, 30};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        framing_begin(draft, map, "ssf.frame.chunks", "ssf/sync/across-read-blocks/%02zu", i + 1);
        draft_says(draft, "Padding, then a frame of which %zu bytes lie before offset %d", cuts[i],
                   i ? BLOCK : 16 * BLOCK);
        pad(draft, (i ? BLOCK : 16 * BLOCK) - cuts[i]);
        framing_payload(draft, ITEM_MUST);
        draft->test.control = framing_case(draft, "ssf/sync/padding-before-frame/04");
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void add_sync(case_draft *draft, application_map *map)
{
    add_padding(draft, map);
    add_garbage(draft, map);
    add_false_sync(draft, map);
    add_false_lengths(draft, map);
    add_mid_frame_starts(draft, map);
    add_sync_in_data(draft, map);
    add_chunks(draft, map);
    add_block_boundaries(draft, map);
}

void family_sync(case_draft *draft)
{
    each_application(draft, add_sync);
}
