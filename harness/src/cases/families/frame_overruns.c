/* Lies in the framing, behind valid CRCs, and streams that end anywhere. */
#include <string.h>
#include <zlib.h>

#include "cases/damage.h"
#include "cases/families/families.h"

enum { BOMB = 32 * 1024 * 1024, MANY = 3000 };

static void end(case_draft *draft, bool quick)
{
    draft->test.quick = quick;
    draft_end(draft);
}

static void add_truncations(case_draft *draft, application_map *map)
{
    const tpeg_node *frame = map->plain->expectation->frames;
    tpeg_spans spans = {0};
    draft_encode(draft, frame, &spans);
    for (size_t i = 0; i < spans.count; i++) {
        const tpeg_span *span = &spans.items[i];
        const tpeg_node *holder = tpeg_enclosing(span->node, TPEG_COMPONENT_FRAME);
        bool in_header = !item_around(span->node);
        if (!is_sni(map->model) && holder && is_sni(tpeg_type_of(holder)->model))
            continue;
        for (size_t part = 0; part < (in_header && span->size > 1 ? 2 : 1); part++) {
            size_t size = span->offset + part;
            framing_begin(draft, map, "ssf.bounds.truncated", "ssf/bounds/input-ends/%03zu", size);
            draft_says(draft, "The first %zu bytes of a frame, and no more", size);
            draft_write(draft, map->plain->bytes, size);
            if (size)
                damage_note(draft, size - 1, 1, "the last byte before the input ends");
            draft->ends_bare = true;
            end(draft, is_sni(map->model) ? in_header : i + 2 == spans.count);
        }
    }
    tpeg_spans_free(&spans);
}

/* The frame ends where its length says, so it is the content that is cut. */
static void add_short_service_frames(case_draft *draft, application_map *map)
{
    static const size_t sizes[] = {0, 1, 3, 4, 5, 7, 8, 9, 10, 20};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        framing_begin(draft, map, "ssf.bounds.frame", "ssf/bounds/service-frame/%02zu", sizes[i]);
        draft_says(draft, "A frame that holds only the first %zu bytes of its service frame",
                   sizes[i]);
        framing_opaque_frame(draft, TPEG_SERVICE_FRAME, map->plain->bytes + TPEG_FRAME_HEADER,
                             sizes[i]);
        damage_note_node(draft, draft->frame, TPEG_SPAN_LENGTH);
        end(draft, i == 0 || i == 4);
    }
}

static void add_frame_lengths(case_draft *draft, application_map *map)
{
    static const int changes[] = {-1, 1, UINT16_MAX};
    static const char *const names[] = {"one-less", "one-more", "huge"};
    static const char *const words[] = {"one too small", "one too large", "far too large"};
    for (size_t i = 0; i < 2 * COUNT_OF(changes); i++) {
        bool is_component = i >= COUNT_OF(changes);
        size_t kind = i % COUNT_OF(changes);
        framing_begin(draft, map, is_component ? "ssf.bounds.component-frame" : "ssf.bounds.frame",
                      "ssf/bounds/%s-length/%s", is_component ? "component-frame" : "frame",
                      names[kind]);
        draft_says(draft, "A %s frame whose length is %s, under a correct header CRC",
                   is_component ? "component" : "transport", words[kind]);
        size_t at = framing_offset_of(draft, framing_payload(draft, ITEM_ANY)->parent);
        size_t length =
            draft->bytes.size - (is_component ? at + TPEG_COMPONENT_HEADER : TPEG_FRAME_HEADER);
        tpeg_patch_uint(&draft->bytes, is_component ? at + 1 : 2,
                        (uint32_t)(changes[kind] + (kind < 2 ? (int)length : 0)), 2);
        damage_note(draft, is_component ? at + 1 : 2, 2, "a length that is wrong");
        if (is_component)
            framing_seal_component(draft, at);
        framing_seal_frame(draft, 0);
        end(draft, kind == 2);
    }
}

/* Too few bytes for a priority, a count and a data CRC. Two zeros are the right CRC of nothing. */
static void add_short_component_frames(case_draft *draft, application_map *map)
{
    static const uint8_t zeros[4];
    for (size_t size = 0; size < sizeof zeros; size++) {
        framing_begin(draft, map, "ssf.bounds.component-frame", "ssf/bounds/component-data/%zu",
                      size);
        draft_says(draft, "A known application's component frame with %zu bytes of data", size);
        framing_frame(draft, FRAMING_SID);
        framing_sni(draft);
        damage_note_node(
            draft,
            framing_opaque_component(draft, is_sni(map->model) ? 0 : FRAMING_SCID, zeros, size),
            TPEG_SPAN_LENGTH);
        end(draft, size % 2 == 0);
    }
}

static void add_counts(case_draft *draft, application_map *map)
{
    static const int64_t counts[] = {0, 4, UINT8_MAX};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        framing_begin(draft, map, "ssf.bounds.count", "ssf/bounds/message-count/%03d",
                      (int)counts[i]);
        draft_says(draft, "A component frame whose count of %d is wrong", (int)counts[i]);
        tpeg_node *holder = framing_payload(draft, ITEM_ANY)->parent;
        tpeg_node *sent = must(tpeg_add_number(draft->arena, holder, &tpeg_miscount, counts[i]));
        for (const tpeg_node *child = holder->child; child; child = child->next)
            sent->size += tpeg_is_sub_component(child);
        damage_note_node(draft, holder, TPEG_SPAN_COUNT);
        end(draft, i != 1);
    }
}

static void add_directories(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name;
        uint8_t count;
        size_t size;
    } kinds[] = {{"empty", 0, 0},
                 {"no-crc", 0, 1},
                 {"count-too-low", 1, 12},
                 {"count-too-high", UINT8_MAX, 12}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        uint8_t data[12] = {kinds[i].count, 1, 2, 3, 4, 5, 6, 7, 8, 9};
        uint16_t crc = tpeg_crc(data, sizeof data - 2);
        data[sizeof data - 2] = (uint8_t)(crc >> 8);
        data[sizeof data - 1] = (uint8_t)crc;
        framing_begin(draft, map, "ssf.bounds.count", "ssf/bounds/directory/%s", kinds[i].name);
        draft_says(draft, "A directory of %zu bytes with a count of %u", kinds[i].size,
                   kinds[i].count);
        framing_opaque_frame(draft, TPEG_DIRECTORY_FRAME, data, kinds[i].size);
        end(draft, i == 3);
    }
}

static void put_compressed(case_draft *draft, const void *bytes, size_t size)
{
    const uint8_t header[] = {FRAMING_SID >> 16, FRAMING_SID >> 8 & 0xFF, FRAMING_SID & 0xFF,
                              TPEG_ZLIB};
    draft->scratch.size = 0;
    tpeg_write_bytes(&draft->scratch, header, sizeof header);
    tpeg_write_bytes(&draft->scratch, bytes, size);
    framing_opaque_frame(draft, TPEG_SERVICE_FRAME, draft->scratch.bytes, draft->scratch.size);
}

/* One block of zeros is compressed once and repeated, which a full flush makes possible. */
static void write_bomb(tpeg_writer *out)
{
    enum { BLOCK = 1024 * 1024, ROOM = 4096, ZLIB_HEADER = 2 };
    uint8_t *zeros = xcalloc(BLOCK, 1), packed[ROOM];
    z_stream stream = {.next_in = zeros, .avail_in = BLOCK, .next_out = packed, .avail_out = ROOM};
    if (deflateInit(&stream, Z_DEFAULT_COMPRESSION) != Z_OK ||
        deflate(&stream, Z_FULL_FLUSH) != Z_OK)
        out_of_memory();
    tpeg_write_bytes(out, packed, ZLIB_HEADER);
    for (int i = 0; i < BOMB / BLOCK; i++)
        tpeg_write_bytes(out, packed + ZLIB_HEADER, stream.total_out - ZLIB_HEADER);
    deflateEnd(&stream);
    free(zeros);
}

static void add_compression(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *what, *bytes;
        size_t size;
    } kinds[] = {{"empty", "no data", "", 0},
                 {"not-zlib", "data that is no zlib stream", "not compressed at all", 21},
                 {"cut", "a zlib stream that never ends",
                  "\x78\x01\x00\x20\x00\xdf\xff"
                  "abc",
                  10},
                 {"bad-checksum", "a zlib stream whose checksum is wrong",
                  "\x78\x01\x01\x01\x00\xfe\xff"
                  "a\0\0\0\0",
                  12}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        framing_begin(draft, map, "ssf.bounds.compressed", "ssf/bounds/compressed/%s",
                      kinds[i].name);
        draft_says(draft, "A frame with indicator 107 and %s", kinds[i].what);
        put_compressed(draft, kinds[i].bytes, kinds[i].size);
        end(draft, i == 2);
    }
    if (!is_sni(map->model))
        return;
    tpeg_writer bomb = {0};
    write_bomb(&bomb);
    framing_begin(draft, map, "ssf.bounds.compressed", "ssf/bounds/compressed/bomb");
    draft_says(draft, "A frame with indicator 107 whose data inflates to 32 MiB and does not end");
    put_compressed(draft, bomb.bytes, bomb.size);
    tpeg_writer_free(&bomb);
    end(draft, false);
}

static void add_floods(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "ssf.bounds.frame", "ssf/bounds/only-sync-words");
    draft_says(draft, "%d sync words and nothing else", MANY);
    for (int i = 0; i < MANY; i++)
        draft_write(draft, "\xff\x0f", 2);
    draft->ends_bare = true;
    end(draft, true);
}

static void add_tables(case_draft *draft, application_map *map)
{
    framing_begin(draft, map, "sni.bounds.tables", "sni/bounds/scid-twice");
    draft_says(draft, "A GST1 that gives one SCID to two applications, and data for it");
    tpeg_node *sni = framing_sni_of(tpeg_enclosing(framing_payload(draft, ITEM_ANY), TPEG_FRAME));
    const tpeg_node *line =
        must(tpeg_add_route(draft->arena, sni, FRAMING_SCID, FRAMING_UNKNOWN_AID));
    damage_note_node(draft, tpeg_get(line, "scid"), TPEG_SPAN_VALUE);
    end(draft, false);

    framing_begin(draft, map, "sni.bounds.tables", "sni/bounds/scid-zero-taken");
    draft_says(draft, "A GST1 that gives SCID 0 to an application, and then more SNI");
    sni = framing_sni_of(tpeg_enclosing(framing_payload(draft, ITEM_ANY), TPEG_FRAME));
    line = must(tpeg_add_route(draft->arena, sni, 0,
                               map->model->aid ? map->model->aid : FRAMING_UNKNOWN_AID));
    damage_note_node(draft, tpeg_get(line, "scid"), TPEG_SPAN_VALUE);
    end(draft, false);

    framing_begin(draft, map, "sni.bounds.tables", "sni/bounds/no-gst7");
    draft_says(draft, "A service with no GST7");
    tpeg_detach(tpeg_get(
        framing_sni_of(tpeg_enclosing(framing_payload(draft, ITEM_ANY), TPEG_FRAME)), "gst7"));
    end(draft, true);

    framing_begin(draft, map, "sni.bounds.tables", "sni/bounds/no-gst1");
    draft_says(draft, "A service with no GST1");
    tpeg_detach(tpeg_get(
        framing_sni_of(tpeg_enclosing(framing_payload(draft, ITEM_ANY), TPEG_FRAME)), "gst1"));
    end(draft, true);
}

static void add_frame_bounds(case_draft *draft, application_map *map)
{
    add_truncations(draft, map);
    add_frame_lengths(draft, map);
    add_short_component_frames(draft, map);
    add_tables(draft, map);
    if (map->model->frame->counts_children)
        add_counts(draft, map);
    /* These hold no application's data, but a command runs only the cases of those that it shows.
     */
    add_short_service_frames(draft, map);
    add_directories(draft, map);
    add_compression(draft, map);
    add_floods(draft, map);
}

void family_frame_overruns(case_draft *draft)
{
    each_application(draft, add_frame_bounds);
}
