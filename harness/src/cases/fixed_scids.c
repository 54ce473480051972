#include "cases/fixed_scids.h"

#include <string.h>

#include "base/memory.h"
#include "carriers/pieces.h"
#include "cases/feed_limits.h"
#include "cases/framing.h"

enum { COMPONENT_CRC_AT = 3, CRC_SIZE = 2, MAX_NESTING = 4 };

static uint8_t swapped(scid_swap swap, int64_t scid)
{
    return scid == swap.from ? swap.to : scid == swap.to ? swap.from : (uint8_t)scid;
}

static bool is_scid(const tpeg_node *node)
{
    return !node->raw && tpeg_holds_number(tpeg_type_of(node)) &&
           (strcmp(node->field->name, "scid") == 0 || strcmp(node->field->name, "caiSCID") == 0);
}

/* The SCID of what must be delivered, or 0 if there are several. */
static uint8_t scid_in_use(const expectation *expect)
{
    int64_t found = 0;
    for (size_t i = 0; i < expect->item_count; i++) {
        const tpeg_node *holder = tpeg_enclosing(expect->items[i].node, TPEG_COMPONENT_FRAME);
        int64_t scid =
            expect->items[i].outcome <= ITEM_MAY ? tpeg_get_number(holder, "scid", 0) : 0;
        if (scid && found && scid != found)
            return 0;
        found = scid ? scid : found;
    }
    return found ? (uint8_t)found : FRAMING_SCID;
}

/* Whether the decoder would take one of the frame's components for other than the SNI says. */
static bool is_misrouted(const subject_feed *feed, const tpeg_model *application, scid_swap swap,
                         const tpeg_node *frame)
{
    for (const tpeg_node *part = tpeg_first(tpeg_get(frame, "componentFrames")); part;
         part = part->next) {
        int64_t scid = tpeg_get_number(part, "scid", 0);
        if (feed->fixed[swapped(swap, scid)] &&
            (scid != swap.from || tpeg_type_of(part)->model != application))
            return true;
        for (const tpeg_node *line = tpeg_first(tpeg_get(tpeg_get(part, "gst1"), "lines"));
             line && swap.from; line = line->next)
            if (tpeg_get_number(line, "scid", 0) == swap.from &&
                (tpeg_get_number(line, "applicationID", 0) != application->aid ||
                 tpeg_get_number(line, "encryptionIndicator", 0) != 0))
                return true;
    }
    return false;
}

const char *scids_plan(const subject_feed *feed, const test_case *test, scid_swap *swap)
{
    *swap = (scid_swap){0};
    if (!feed->has_fixed_scids || !test->application)
        return NULL;
    if (!is_sni(test->application)) {
        swap->from = scid_in_use(test->expectation);
        for (uint8_t scid = UINT8_MAX; scid > 0; scid--)
            swap->to = feed->fixed[scid] == test->application ? scid : swap->to;
        if (!swap->to)
            return "an application that has no fixed SCID";
        if (!swap->from)
            return FEED_ROUTING;
        swap->to = feed->fixed[swap->from] == test->application ? swap->from : swap->to;
    }
    for (const tpeg_node *frame = test->expectation->frames; frame; frame = frame->next)
        if (is_misrouted(feed, test->application, *swap, frame))
            return "other data under a fixed SCID";
    return NULL;
}

static void list_in_tree(scid_swap swap, const tpeg_node *root, scid_changes *changes)
{
    for (tpeg_node *node = tpeg_first(root); node; node = tpeg_walk(root, node)) {
        if (!is_scid(node) || swapped(swap, node->number) == node->number)
            continue;
        changes->items =
            xgrow(changes->items, changes->count, &changes->capacity, sizeof *changes->items);
        changes->items[changes->count++] = (struct scid_change){node, swapped(swap, node->number)};
    }
}

void scids_list_changes(scid_swap swap, const expectation *expect, scid_changes *changes)
{
    for (const tpeg_node *frame = expect->frames; frame; frame = frame->next)
        list_in_tree(swap, frame, changes);
    /* A decoy may hang in a component frame that no frame holds. */
    for (size_t i = 0; i < expect->item_count; i++)
        if (expect->items[i].outcome == ITEM_NEVER)
            list_in_tree(swap, tpeg_enclosing(expect->items[i].node, TPEG_COMPONENT_FRAME),
                         changes);
}

void scids_make_changes(scid_changes *changes)
{
    for (size_t i = 0; i < changes->count; i++)
        changes->items[i].node->number = changes->items[i].scid;
    free(changes->items);
    *changes = (scid_changes){0};
}

static void swap_in_tree(scid_swap swap, const tpeg_node *root)
{
    scid_changes changes = {0};
    list_in_tree(swap, root, &changes);
    scids_make_changes(&changes);
}

typedef struct {
    const tpeg_registry *registry;
    scid_swap swap;
    tpeg_arena arena;
    tpeg_writer bytes;
} rewriter;

/* A CRC changes by as much as the right one does, so a wrong one stays wrong in the same bits. */
static void adjust_crc(uint8_t *crc, unsigned change)
{
    crc[0] ^= (uint8_t)(change >> 8);
    crc[1] ^= (uint8_t)change;
}

/* The data of an SNI component frame: a count, the components and a CRC. */
static void swap_in_sni(rewriter *job, uint8_t *data, size_t size)
{
    tpeg_node *sni = NULL;
    if (size <= 1 + CRC_SIZE ||
        tpeg_decode_messages(&job->arena, tpeg_find_model(job->registry, "sni"), TPEG_LATIN_1,
                             data + 1, size - 1 - CRC_SIZE, &sni, NULL) != TPEG_OK)
        return;
    uint16_t before = tpeg_crc(data, size - CRC_SIZE);
    job->bytes.size = 0;
    swap_in_tree(job->swap, sni);
    for (const tpeg_node *part = tpeg_first(sni); part; part = part->next)
        if (tpeg_is_sub_component(part))
            tpeg_encode(part, &job->bytes, NULL, NULL);
    if (job->bytes.size == size - 1 - CRC_SIZE)
        memcpy(data + 1, job->bytes.bytes, job->bytes.size);
    adjust_crc(data + size - CRC_SIZE, before ^ tpeg_crc(data, size - CRC_SIZE));
}

static void swap_in_place(rewriter *job, uint8_t *stream, size_t size, unsigned depth);

static void swap_in_component(rewriter *job, uint8_t *frame, size_t size, unsigned depth)
{
    uint16_t before = tpeg_component_header_crc(frame, size);
    if (frame[0] == 0)
        swap_in_sni(job, frame + TPEG_COMPONENT_HEADER, size - TPEG_COMPONENT_HEADER);
    else if (frame[0] != job->swap.from && depth < MAX_NESTING)
        swap_in_place(job, frame + TPEG_COMPONENT_HEADER, size - TPEG_COMPONENT_HEADER, depth + 1);
    frame[0] = swapped(job->swap, frame[0]);
    adjust_crc(frame + COMPONENT_CRC_AT, before ^ tpeg_component_header_crc(frame, size));
}

/* Decoys move too, or a decoder would pass by ignoring their SCID. They are multiplexes in frames
 * that are encrypted or of an unknown type, and frames in the data of other applications. */
static void swap_in_place(rewriter *job, uint8_t *stream, size_t size, unsigned depth)
{
    tpeg_reader rest = tpeg_reader_of(stream, size);
    for (stream_piece piece; piece_next(&rest, &piece);) {
        tpeg_reader multiplex = piece_multiplex(&piece);
        if (!piece_is_frame(&piece) ||
            (piece_encryption(&piece) != 0 && !multiplex_is_sealed(multiplex)))
            continue;
        uint16_t error = piece_crc_error(&piece);
        while (tpeg_left(&multiplex) >= TPEG_COMPONENT_HEADER) {
            tpeg_reader part = multiplex_next(&multiplex);
            swap_in_component(job, stream + (part.at - stream), tpeg_left(&part), depth);
        }
        frame_seal(stream + (piece.bytes - stream), piece.size, error);
    }
}

/* False if the frame does not inflate. */
static bool swap_in_compressed(rewriter *job, const stream_piece *piece, buffer *out)
{
    tpeg_node *frame = NULL;
    job->bytes.size = 0;
    if (tpeg_decode_stream(&job->arena, job->registry, piece->bytes, piece->size, &frame) !=
            TPEG_OK ||
        !tpeg_get(frame, "componentFrames"))
        return false;
    swap_in_tree(job->swap, frame);
    if (tpeg_encode(frame, &job->bytes, NULL, NULL) != TPEG_OK)
        return false;
    buffer_add(out, job->bytes.bytes, job->bytes.size);
    return true;
}

void scids_swap_stream(const tpeg_registry *registry, scid_swap swap, tpeg_reader stream,
                       buffer *out)
{
    rewriter job = {.registry = registry, .swap = swap};
    size_t start = out->size;
    for (stream_piece piece; piece_next(&stream, &piece);)
        if (piece.kind != PIECE_FRAME || piece_encryption(&piece) != TPEG_ZLIB ||
            !swap_in_compressed(&job, &piece, out))
            buffer_add(out, piece.bytes, piece.size);
    if (out->size > start)
        swap_in_place(&job, (uint8_t *)out->data + start, out->size - start, 0);
    tpeg_arena_free(&job.arena);
    tpeg_writer_free(&job.bytes);
}
