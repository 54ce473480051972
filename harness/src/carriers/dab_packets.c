/* Packet mode (EN 300 401 5.3.2). A sub-channel interleaves the packets of several addresses, and
 * those of one address carry either data groups or the stream itself. */
#include "carriers/dab.h"

#include "base/memory.h"
#include "carriers/recognise.h"

#include <string.h>

enum {
    PACKET_UNIT = 24,
    LONGEST_PACKET = 4 * PACKET_UNIT,
    HEADER = 3,
    CRC = 2,
    ADDRESSES = 1024,
    PADDING_ADDRESS = 0,
    FEC_PACKETS = 9,
    CONVINCING_RUN = 3
};

typedef struct {
    size_t size;
    unsigned address, continuity;
    bool first, last, has_data;
    const uint8_t *data;
    size_t data_size;
} packet;

typedef struct {
    unsigned address; /* the one that is read; 0 until it is chosen */
    bool has_groups, in_group, has_continuity;
    unsigned continuity;
    uint64_t offset, skipped;
    buffer group;
    dab_group_memory last;
    bool announced[ADDRESSES];
} packets_state;

/* Whether `in` begins with a whole, sound packet. */
static bool read_packet(arrival in, packet *out)
{
    if (in.size < PACKET_UNIT)
        return false;
    const uint8_t *bytes = in.bytes;
    *out = (packet){.size = (size_t)((bytes[0] >> 6) + 1) * PACKET_UNIT,
                    .continuity = bytes[0] >> 4 & 3U,
                    .first = bytes[0] & 0x08,
                    .last = bytes[0] & 0x04,
                    .address = (bytes[0] & 3U) << 8 | bytes[1],
                    .data = bytes + HEADER,
                    .data_size = bytes[2] & 0x7FU};
    if (out->address == DAB_FEC_ADDRESS && out->size == PACKET_UNIT)
        return true;
    bool is_command = bytes[2] & 0x80;
    out->has_data = out->address != PADDING_ADDRESS && !is_command;
    return out->size <= in.size && HEADER + out->data_size + CRC <= out->size &&
           dab_crc_holds(bytes, out->size);
}

/* Takes the next packet off `in`, passing over what is none. */
static bool next_packet(arrival *in, packet *out, uint64_t *skipped)
{
    while (in->size > 0) {
        /* Without a CRC to vouch for it, a FEC packet counts only where a packet is due. */
        if (read_packet(*in, out) && (out->address != DAB_FEC_ADDRESS || *skipped == 0)) {
            *in = arrival_after(*in, out->size);
            return true;
        }
        if (in->size < LONGEST_PACKET && in->flow != FLOW_ENDED)
            break;
        *in = arrival_after(*in, 1);
        ++*skipped;
    }
    return false;
}

bool dab_packets_fit(arrival in)
{
    for (size_t start = 0; start < in.size && start < LONGEST_PACKET + FEC_PACKETS * PACKET_UNIT;
         start++) {
        arrival rest = arrival_after(in, start);
        unsigned run = 0;
        for (packet next; run < CONVINCING_RUN && read_packet(rest, &next);
             run += next.address != DAB_FEC_ADDRESS)
            rest = arrival_after(rest, next.size);
        if (run == CONVINCING_RUN || (start == 0 && run > 0 && rest.size < LONGEST_PACKET))
            return true;
    }
    return false;
}

/* What the packets of one address look like so far. */
typedef struct {
    buffer data;
    size_t unit_start; /* of the run from a first to a last packet, plus 1; 0 outside one */
    size_t units, like_groups;
    bool has_sound_group;
    uint8_t flags;
} address_survey;

static void survey_packet(address_survey *survey, const packet *next)
{
    survey->unit_start = next->first ? survey->data.size + 1 : survey->unit_start;
    buffer_add(&survey->data, next->data, next->data_size);
    if (!next->last || survey->unit_start == 0 || survey->unit_start > survey->data.size)
        return;
    const uint8_t *unit = (const uint8_t *)survey->data.data + survey->unit_start - 1;
    size_t size = survey->data.size - survey->unit_start + 1;
    survey->flags = survey->units++ == 0 ? unit[0] : survey->flags;
    survey->like_groups += unit[0] == survey->flags && !(unit[0] & DAB_GROUP_TYPE);
    survey->has_sound_group |= (unit[0] & DAB_GROUP_HAS_CRC) && dab_crc_holds(unit, size);
    survey->unit_start = 0;
}

static bool adopt_address(packets_state *state, const address_survey *survey, arrival in)
{
    const uint8_t *data = (const uint8_t *)survey->data.data;
    if (find_frame_header(data, survey->data.size) == survey->data.size)
        return false;
    /* While the first group is still coming, nothing shows that it is one. */
    if (survey->units == 0 && survey->unit_start > 0 && in.flow == FLOW_PAUSED)
        return false;
    state->has_groups =
        survey->has_sound_group || (survey->units > 0 && survey->like_groups == survey->units);
    return true;
}

/* Chooses the lowest address whose data holds a TPEG frame, unless the user named one. */
static void choose_address(stage *self, arrival in)
{
    packets_state *state = self->state;
    unsigned wanted = self->chain->forms.packet_address;
    address_survey *surveys = xcalloc(ADDRESSES, sizeof *surveys);
    uint64_t skipped = 0;
    arrival rest = in;
    for (packet next; next_packet(&rest, &next, &skipped); skipped = 0)
        if (next.has_data && (wanted == 0 || next.address == wanted))
            survey_packet(&surveys[next.address], &next);
    for (unsigned address = 1; address < ADDRESSES; address++) {
        if (state->address == 0 && adopt_address(state, &surveys[address], in))
            state->address = address;
        buffer_free(&surveys[address].data);
    }
    free(surveys);
}

static void join_group(stage *self, const packet *next, unsigned long long offset)
{
    packets_state *state = self->state;
    if (next->first) {
        buffer_truncate(&state->group, 0);
        state->in_group = true;
    }
    if (!state->in_group)
        return;
    buffer_add(&state->group, next->data, next->data_size);
    if (!next->last && state->group.size <= DAB_MAX_GROUP)
        return;
    state->in_group = false;
    if (!dab_group_emit(self, &state->last, (const uint8_t *)state->group.data, state->group.size))
        stage_notice(self, "skipped a damaged DAB data group that ends at offset %llu", offset);
}

static void use_packet(stage *self, const packet *next, unsigned long long offset)
{
    packets_state *state = self->state;
    if (next->address != state->address) {
        if (next->has_data && !state->announced[next->address] &&
            self->chain->forms.packet_address == 0)
            stage_notice(self,
                         "skipped the DAB packets of address %u; --input dab-packets:%u "
                         "reads those instead",
                         next->address, next->address);
        state->announced[next->address] |= next->has_data;
        return;
    }
    if (state->has_continuity && next->continuity != (state->continuity + 1) % 4) {
        stage_notice(self, "a DAB packet is missing before offset %llu", offset);
        state->in_group = false;
    }
    state->has_continuity = true;
    state->continuity = next->continuity;
    if (next->has_data && state->has_groups)
        join_group(self, next, offset + next->size);
    else if (next->has_data)
        stage_emit(self, next->data, next->data_size);
}

static void report_skipped(stage *self, uint64_t offset)
{
    packets_state *state = self->state;
    if (state->skipped > 0)
        stage_notice(self, "skipped %llu bytes at offset %llu that are no sound DAB packet%s",
                     (unsigned long long)state->skipped,
                     (unsigned long long)(offset - state->skipped),
                     state->has_continuity ? "" : " with TPEG in it");
    state->skipped = 0;
}

/* Until an address is chosen the packets are held, or the latest of them. */
static size_t wait_for_frame(stage *self, arrival in)
{
    packets_state *state = self->state;
    unsigned wanted = self->chain->forms.packet_address;
    if (in.flow == FLOW_ENDED && wanted != 0)
        stage_fail(self, "no TPEG frame is in DAB packets of address %u", wanted);
    else if (in.flow == FLOW_ENDED)
        stage_fail(self, "no TPEG frame is in DAB packets of any address");
    size_t dropped = in.size > 4 * (size_t)INPUT_WINDOW ? in.size - INPUT_WINDOW : 0;
    state->offset += dropped;
    state->skipped += dropped;
    return dropped;
}

static size_t take_packets(stage *self, arrival in)
{
    packets_state *state = self->state;
    if (state->address == 0 && (in.size >= INPUT_WINDOW || in.flow != FLOW_MORE))
        choose_address(self, in);
    if (state->address == 0)
        return wait_for_frame(self, in);
    arrival rest = in;
    for (packet next; !stage_failed(self) && next_packet(&rest, &next, &state->skipped);) {
        uint64_t offset = state->offset + (in.size - rest.size) - next.size;
        report_skipped(self, offset);
        use_packet(self, &next, offset);
    }
    state->offset += in.size - rest.size;
    if (in.flow == FLOW_ENDED)
        report_skipped(self, state->offset);
    return in.size - rest.size;
}

static void release_packets(stage *self)
{
    packets_state *state = self->state;
    buffer_free(&state->group);
}

const stage_kind dab_packets_stage = {"DAB packets", sizeof(packets_state), take_packets,
                                      release_packets};

/* 5.3.2.1: packets of the longest kind, of which the last is filled with zeros. */
static void write_packets(tpeg_reader group, unsigned address, unsigned *continuity, buffer *out)
{
    enum { ROOM = LONGEST_PACKET - HEADER - CRC };
    for (unsigned first = 1; tpeg_left(&group) > 0; first = 0) {
        size_t size = tpeg_left(&group) < ROOM ? tpeg_left(&group) : ROOM, start = out->size;
        unsigned last = size == tpeg_left(&group);
        uint8_t bytes[HEADER + ROOM] = {(uint8_t)((LONGEST_PACKET / PACKET_UNIT - 1) << 6 |
                                                  (*continuity)++ % 4 << 4 | first << 3 |
                                                  last << 2 | address >> 8),
                                        (uint8_t)address, (uint8_t)size};
        memcpy(bytes + HEADER, tpeg_read_part(&group, size).at, size);
        buffer_add(out, bytes, sizeof bytes);
        dab_crc_append(out, start);
    }
}

const char *dab_packets_write(tpeg_reader stream, unsigned address, buffer *out)
{
    const char *lost = NULL;
    buffer group = {0};
    unsigned continuity = 0;
    for (size_t number = 0; tpeg_left(&stream) > 0; number++) {
        buffer_truncate(&group, 0);
        const char *in_group = dab_group_write(&stream, number, &group);
        lost = lost ? lost : in_group;
        write_packets(reader_of_buffer(&group), address, &continuity, out);
    }
    buffer_free(&group);
    return lost;
}
