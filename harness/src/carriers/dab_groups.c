/* MSC data groups (EN 300 401 5.3.3), saved one after another. A group has no length field, so it
 * ends where its CRC holds and the header of its successor follows. */
#include "carriers/dab.h"

#include "carriers/pieces.h"

#include <string.h>
#include <tpeg/wire.h>

enum {
    HAS_EXTENSION = 0x80,
    HAS_SEGMENT = 0x20,
    HAS_USER_ACCESS = 0x10,
    HEADER = 2,
    CRC = 2,
    LONGEST_LOSS = 3, /* groups in a row that may be missing while the next header still counts */
    /* The search for a group after damage may scan this much, and more as the input goes on. */
    SEARCH_ALLOWANCE = 32 * 1024 * 1024,
    SEARCH_PER_BYTE = 16
};

static const size_t unknown_yet = SIZE_MAX;

typedef struct {
    dab_group_memory last;
    uint64_t offset, skipped, searched;
} groups_state;

bool dab_crc_holds(const uint8_t *bytes, size_t size)
{
    return size > CRC && tpeg_crc(bytes, size - CRC) == (bytes[size - 2] << 8 | bytes[size - 1]);
}

bool dab_group_emit(stage *self, dab_group_memory *last, const uint8_t *group, size_t size)
{
    bool has_crc = size > 0 && (group[0] & DAB_GROUP_HAS_CRC);
    if (size > DAB_MAX_GROUP || (has_crc && !dab_crc_holds(group, size)))
        return false;
    tpeg_reader reader = tpeg_reader_of(group, size - (has_crc ? CRC : 0));
    uint32_t flags = tpeg_read_uint(&reader, 1);
    uint8_t continuity = (uint8_t)(tpeg_read_uint(&reader, 1) >> 4);
    tpeg_read_part(&reader, (flags & HAS_EXTENSION ? 2U : 0U) + (flags & HAS_SEGMENT ? 2U : 0U));
    if (flags & HAS_USER_ACCESS)
        tpeg_read_part(&reader, tpeg_read_uint(&reader, 1) & 0x0F);
    if (reader.failed)
        return false;
    if (flags & DAB_GROUP_TYPE) {
        stage_notice(self, "skipped a DAB data group of type %u, which is not general data",
                     flags & DAB_GROUP_TYPE);
        return true;
    }
    /* 5.3.3.1: the continuity index moves on with the content, so this is a repetition. */
    size_t data_size = tpeg_left(&reader);
    if (last->seen && last->continuity == continuity && last->size == data_size &&
        memcmp(last->data, reader.at, data_size) == 0)
        return true;
    last->seen = true;
    last->continuity = continuity;
    last->size = data_size;
    memcpy(last->data, reader.at, data_size);
    stage_emit(self, reader.at, data_size);
    return true;
}

static bool may_begin_group(uint8_t flags)
{
    return (flags & (DAB_GROUP_HAS_CRC | DAB_GROUP_TYPE)) == DAB_GROUP_HAS_CRC;
}

/* How far the header at `next` is from the one that should follow `group`: 0 if it is that. */
static unsigned header_distance(const uint8_t *group, const uint8_t *next)
{
    unsigned step = (unsigned)((next[1] >> 4) - (group[1] >> 4)) & 0x0F;
    if (next[0] != group[0] || step > LONGEST_LOSS + 1)
        return 2;
    return step > 1;
}

/* The size of the group that `in` begins with, 0 if there is none, or `unknown_yet`. A CRC holds
 * by chance in one long group of eight, so without a likely header after it, an end is accepted
 * only when `trusted` and when there is no better one. */
static size_t group_size(arrival in, bool trusted)
{
    if (!may_begin_group(in.bytes[0]))
        return 0;
    size_t best = 0;
    unsigned best_distance = trusted ? 3 : 1;
    uint16_t crc = in.size >= HEADER ? tpeg_crc(in.bytes, HEADER) : 0;
    for (size_t size = HEADER + CRC; size <= in.size && size <= DAB_MAX_GROUP; size++) {
        const uint8_t *end = in.bytes + size;
        if (crc == (end[-2] << 8 | end[-1])) {
            if (size + HEADER > in.size)
                return in.flow == FLOW_MORE ? unknown_yet : size;
            unsigned distance = header_distance(in.bytes, end);
            if (distance == 0)
                return size;
            best = distance < best_distance ? size : best;
            best_distance = distance < best_distance ? distance : best_distance;
        }
        crc = tpeg_crc_more(crc, end - CRC, 1);
    }
    return in.size < DAB_MAX_GROUP + HEADER && in.flow != FLOW_ENDED ? unknown_yet : best;
}

bool dab_groups_fit(arrival in)
{
    size_t tries = 0;
    /* A recording may begin within a group. Away from the start it takes two to convince. */
    for (size_t start = 0; start < in.size && start < DAB_MAX_GROUP && tries < 1024; start++) {
        tries += may_begin_group(in.bytes[start]);
        size_t size = group_size(arrival_after(in, start), false);
        if (size == 0 || size == unknown_yet)
            continue;
        if (start == 0)
            return true;
        size_t second =
            start + size < in.size ? group_size(arrival_after(in, start + size), false) : 0;
        if (second != 0 && second != unknown_yet)
            return true;
    }
    return false;
}

static void report_skipped(stage *self, uint64_t offset)
{
    groups_state *state = self->state;
    if (state->skipped > 0)
        stage_notice(self, "skipped %llu bytes at offset %llu that are no whole DAB data group",
                     (unsigned long long)state->skipped,
                     (unsigned long long)(offset - state->skipped));
    state->skipped = 0;
}

static size_t take_groups(stage *self, arrival in)
{
    groups_state *state = self->state;
    size_t used = 0;
    while (used < in.size && !stage_failed(self)) {
        size_t size = group_size(arrival_after(in, used), state->last.seen && state->skipped == 0);
        if (size == unknown_yet)
            break;
        if (size > 0) {
            report_skipped(self, state->offset + used);
            if (!dab_group_emit(self, &state->last, in.bytes + used, size))
                state->skipped = size;
            used += size;
            continue;
        }
        state->searched += may_begin_group(in.bytes[used]) ? DAB_MAX_GROUP : 0;
        state->skipped++;
        if (state->searched > SEARCH_ALLOWANCE + (state->offset + ++used) * SEARCH_PER_BYTE)
            stage_fail(self, "too much of it is no DAB data group with a valid CRC to search on");
    }
    state->offset += used;
    if (in.flow == FLOW_ENDED && !state->last.seen)
        stage_fail(self, "it holds no DAB data group with a CRC; without one, only packets show "
                         "where a group ends");
    else if (in.flow == FLOW_ENDED)
        report_skipped(self, state->offset);
    return used;
}

const stage_kind dab_groups_stage = {"DAB data groups", sizeof(groups_state), take_groups, NULL};

void dab_crc_append(buffer *out, size_t start)
{
    uint16_t crc = tpeg_crc((const uint8_t *)out->data + start, out->size - start);
    buffer_add(out, (const uint8_t[]){(uint8_t)(crc >> 8), (uint8_t)crc}, CRC);
}

/* Only what lies between frames is split, and a frame that no group can hold. */
const char *dab_group_write(tpeg_reader *stream, size_t number, buffer *out)
{
    const char *lost = NULL;
    size_t size = 0, start = out->size;
    tpeg_reader rest = *stream;
    for (stream_piece piece; size < DAB_MAX_DATA && piece_next(&rest, &piece);) {
        if (piece_is_frame(&piece) && size + piece.size > DAB_MAX_DATA) {
            if (piece.size <= DAB_MAX_DATA)
                break;
            lost = "a frame of more than 8,191 bytes, which no DAB data group holds";
        }
        size += piece.size;
    }
    size = size < DAB_MAX_DATA ? size : DAB_MAX_DATA;
    /* 5.3.3.1: general data with a CRC, the continuity index, and no repetition to come. */
    buffer_add(out, (const uint8_t[]){DAB_GROUP_HAS_CRC, (uint8_t)(number << 4)}, HEADER);
    buffer_add(out, tpeg_read_part(stream, size).at, size);
    dab_crc_append(out, start);
    return lost;
}

const char *dab_groups_write(tpeg_reader stream, buffer *out)
{
    const char *lost = NULL;
    for (size_t number = 0; tpeg_left(&stream) > 0; number++) {
        const char *in_group = dab_group_write(&stream, number, out);
        lost = lost ? lost : in_group;
    }
    return lost;
}
