#include "frame_decode.h"

#include "../codec/decode.h"
#include "compression.h"
#include "layout.h"

/* The decoding of one unit. */
typedef struct {
    frame_decoder *decoder;
    decoding state;
    node_tail frame;
    uint32_t sid;
    bool is_cut; /* the frame lacks its end, which explains a component frame that does too */
} unit_decoding;

bool tpeg__ends_in_crc(tpeg_reader data)
{
    if (tpeg_left(&data) < CRC_SIZE)
        return false;
    tpeg_reader covered = tpeg_read_part(&data, tpeg_left(&data) - CRC_SIZE);
    return tpeg_crc(covered.at, tpeg_left(&covered)) == tpeg_read_uint(&data, CRC_SIZE);
}

static void take_number(decoding *state, node_tail *tail, const tpeg_field *field,
                        tpeg_reader *reader, uint32_t *number)
{
    tpeg_node *node = tpeg__push(state, tail, field, reader->at);
    if (node && tpeg__decode_leaf(state, node, reader))
        *number = (uint32_t)node->number;
}

static void keep_rest(unit_decoding *unit, tpeg_frame_field field, tpeg_reader *reader,
                      tpeg_code why)
{
    tpeg_node *node =
        tpeg__push_rest(&unit->state, &unit->frame, &tpeg_frame_fields[field], reader);
    if (node && (!unit->is_cut || tpeg_describe_code(why)->severity == TPEG_NOTE))
        tpeg__report(&unit->state, why, node, NULL);
}

/* The application of an SCID, or NULL and the reason. */
static const tpeg_model *route(const unit_decoding *unit, uint8_t scid, tpeg_code *why)
{
    const frame_decoder *decoder = unit->decoder;
    tpeg_route line = tpeg_services_route(decoder->services, unit->sid, scid);
    *why = line.listed ? TPEG_D_UNKNOWN_APPLICATION : TPEG_D_UNROUTED;
    if (line.encryption != 0) {
        *why = TPEG_D_ENCRYPTED;
        return NULL;
    }
    if (decoder->assumed[scid])
        return decoder->assumed[scid];
    return line.listed ? tpeg_find_application(decoder->registry, line.aid) : NULL;
}

static bool decode_content(unit_decoding *unit, node_tail *tail, tpeg_reader data)
{
    decoding *state = &unit->state;
    tpeg_node *node = tail->parent;
    const tpeg_type *type = tpeg_type_of(node);
    size_t trailer = type->model->has_data_crc ? CRC_SIZE : 0;
    if (tpeg_left(&data) < type->attribute_count - 1 + type->counts_children + trailer)
        return tpeg__fault(state, TPEG_D_COMPONENT_FRAME_LENGTH, NULL, data.at);
    if (trailer && !tpeg__ends_in_crc(data))
        return tpeg__fault(state, TPEG_D_DATA_CRC, NULL, data.end - CRC_SIZE);
    data = tpeg_read_part(&data, tpeg_left(&data) - trailer);
    uint32_t priority = 0;
    if (type->attribute_count > 1)
        take_number(state, tail, &type->fields[1], &data, &priority);
    if (!tpeg__decode_children(state, tail, &data, type->counts_children) || state->abandoned)
        return false;
    if (tpeg_services_learn(unit->decoder->services, unit->sid, node) != TPEG_OK)
        state->status = TPEG_NO_MEMORY;
    node->character_table = tpeg_services_character_table(unit->decoder->services, unit->sid);
    tpeg__check_text(state, &unit->decoder->text, node);
    return true;
}

/* Takes one component frame, and says whether it fits and its header CRC holds. */
static bool take_component_frame(tpeg_reader *multiplex, tpeg_reader *data)
{
    const uint8_t *start = multiplex->at;
    tpeg_read_uint(multiplex, 1);
    size_t length = tpeg_read_uint(multiplex, 2);
    uint32_t crc = tpeg_read_uint(multiplex, CRC_SIZE);
    *data = tpeg_read_part(multiplex, length);
    return !multiplex->failed &&
           crc == tpeg_component_header_crc(start, TPEG_COMPONENT_HEADER + length);
}

static bool decode_component_frame(unit_decoding *unit, tpeg_node *node, tpeg_reader *multiplex)
{
    decoding *state = &unit->state;
    tpeg_reader header = *multiplex;
    tpeg_reader data;
    if (!take_component_frame(multiplex, &data)) {
        if (multiplex->failed)
            return tpeg__fault(state, TPEG_D_COMPONENT_FRAME_LENGTH, NULL, header.at);
        /* The length may be the damaged part: trust it only if it leads to a sound header. */
        tpeg_reader ahead = *multiplex;
        if (!take_component_frame(&ahead, &data))
            tpeg_read_part(multiplex, tpeg_left(multiplex));
        return tpeg__fault(state, TPEG_D_COMPONENT_HEADER_CRC, NULL, header.at + COMPONENT_CRC_AT);
    }
    tpeg_reader ahead = header;
    tpeg_code why = TPEG_D_UNROUTED;
    const tpeg_model *application = route(unit, (uint8_t)tpeg_read_uint(&ahead, 1), &why);
    node->field = application ? application->frame->value : &tpeg_opaque_frame;
    const tpeg_field *fields = tpeg_type_of(node)->fields;
    node_tail tail = tpeg__tail_of(node);
    uint32_t scid = 0;
    take_number(state, &tail, &fields[0], &header, &scid);
    if (application)
        return decode_content(unit, &tail, data);
    tpeg__report(state, why, node, NULL);
    return tpeg__push_rest(state, &tail, &fields[1], &data) && !state->abandoned;
}

static void decode_multiplex(unit_decoding *unit, tpeg_node *node, tpeg_reader multiplex)
{
    decoding *state = &unit->state;
    node_tail tail = tpeg__tail_of(node);
    while (tpeg_left(&multiplex) > 0 && state->status == TPEG_OK) {
        size_t mark = tpeg__diagnostic_mark(state);
        /* Past the limit, this node is the one that keeps the rest. */
        state->values_left += state->values_left == 0 && state->stock == state->stock_end;
        tpeg_node *item = tpeg__push(state, &tail, &tpeg_opaque_frame, multiplex.at);
        if (!item)
            continue;
        if (decode_component_frame(unit, item, &multiplex)) {
            tpeg__set_extent(state, item, multiplex.at);
            continue;
        }
        if (state->abandoned)
            tpeg_read_part(&multiplex, tpeg_left(&multiplex));
        item->field = &tpeg_opaque_frame;
        tpeg__keep_raw(state, item, multiplex.at, mark);
        if (unit->is_cut && multiplex.failed)
            state->diagnostics->count = mark;
    }
}

static void decode_service_frame(unit_decoding *unit, tpeg_reader *reader)
{
    decoding *state = &unit->state;
    if (tpeg_left(reader) < TPEG_SERVICE_HEADER) {
        keep_rest(unit, TPEG_F_DAMAGED, reader, TPEG_D_SERVICE_FRAME);
        return;
    }
    uint32_t encryption = 0;
    take_number(state, &unit->frame, &tpeg_frame_fields[TPEG_F_SID], reader, &unit->sid);
    take_number(state, &unit->frame, &tpeg_frame_fields[TPEG_F_ENCRYPTION], reader, &encryption);
    tpeg_reader multiplex = *reader;
    if (encryption == TPEG_ZLIB) {
        tpeg_writer *inflated = &unit->decoder->inflated;
        tpeg_status status = tpeg__inflate(reader->at, tpeg_left(reader), inflated);
        if (status != TPEG_OK) {
            state->status = status == TPEG_NO_MEMORY ? status : state->status;
            keep_rest(unit, TPEG_F_DATA, reader,
                      status == TPEG_LIMIT ? TPEG_D_INFLATE_LIMIT : TPEG_D_INFLATE);
            return;
        }
        tpeg__push_rest(state, &unit->frame, &tpeg_frame_fields[TPEG_F_COMPRESSED], reader);
    } else if (encryption != 0) {
        keep_rest(unit, TPEG_F_DATA, reader, TPEG_D_ENCRYPTED);
        return;
    }
    tpeg_node *node =
        tpeg__push(state, &unit->frame, &tpeg_frame_fields[TPEG_F_MULTIPLEX], multiplex.at);
    if (encryption == TPEG_ZLIB) {
        multiplex = tpeg_reader_of(unit->decoder->inflated.bytes, unit->decoder->inflated.size);
        state->base = multiplex.at;
    }
    if (node)
        decode_multiplex(unit, node, multiplex);
}

static void decode_directory(unit_decoding *unit, tpeg_reader *reader)
{
    tpeg_reader ahead = *reader;
    size_t size = 1 + 3 * (size_t)tpeg_read_uint(&ahead, 1) + CRC_SIZE;
    if (size != tpeg_left(reader)) {
        keep_rest(unit, TPEG_F_DAMAGED, reader, TPEG_D_SERVICE_FRAME);
    } else if (!tpeg__ends_in_crc(*reader)) {
        keep_rest(unit, TPEG_F_DAMAGED, reader, TPEG_D_DIRECTORY_CRC);
    } else {
        tpeg_node *list =
            tpeg__push(&unit->state, &unit->frame, &tpeg_frame_fields[TPEG_F_SERVICES], reader->at);
        if (list)
            tpeg__decode_value(&unit->state, list, reader);
    }
}

static void decode_gap(unit_decoding *unit, tpeg_reader gap, bool at_end)
{
    tpeg_reader rest = gap;
    tpeg_node *node =
        tpeg__push_rest(&unit->state, &unit->frame, &tpeg_frame_fields[TPEG_F_GAP], &rest);
    tpeg_reader ahead = gap;
    while (tpeg_left(&ahead) > 0 && tpeg_read_uint(&ahead, 1) == 0)
        gap = ahead;
    if (!node || tpeg_left(&gap) == 0)
        return;
    ahead = gap;
    size_t size = tpeg_left(&gap) < 2 ? 1 : 2;
    tpeg_code code = TPEG_D_GARBAGE;
    if (tpeg_read_uint(&ahead, size) == (size == 2 ? TPEG_SYNC_WORD : TPEG_SYNC_WORD >> 8)) {
        size_t length = tpeg_read_uint(&ahead, 2);
        size_t needed = TPEG_FRAME_HEADER + (length < FRAME_CRC_COVERS ? length : FRAME_CRC_COVERS);
        if (at_end && tpeg_left(&gap) < needed)
            code = TPEG_D_INPUT_ENDS;
        else if (size == 2)
            code = TPEG_D_HEADER_CRC;
    }
    tpeg_diagnostic found = {code, (uint32_t)(gap.at - unit->state.base), node, NULL};
    unit->state.status = tpeg_diagnostics_add(unit->state.diagnostics, found);
}

static void decode_frame(unit_decoding *unit, tpeg_reader reader, bool at_end)
{
    decoding *state = &unit->state;
    const uint8_t *start = reader.at;
    tpeg_read_uint(&reader, 2);
    size_t length = tpeg_read_uint(&reader, 2);
    tpeg_read_uint(&reader, CRC_SIZE);
    uint32_t type = 0;
    take_number(state, &unit->frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE], &reader, &type);
    unit->is_cut = length > tpeg_left(&reader);
    tpeg_node *missing =
        unit->is_cut ? tpeg__push(state, &unit->frame, &tpeg_frame_fields[TPEG_F_MISSING], start)
                     : NULL;
    if (missing) {
        missing->number = (int64_t)(length - tpeg_left(&reader));
        tpeg__report(state, at_end ? TPEG_D_INPUT_ENDS : TPEG_D_FRAME_CUT, missing, NULL);
    }
    if (type == TPEG_SERVICE_FRAME)
        decode_service_frame(unit, &reader);
    else if (type == TPEG_DIRECTORY_FRAME)
        decode_directory(unit, &reader);
    else
        keep_rest(unit, TPEG_F_DATA, &reader, TPEG_D_FRAME_TYPE);
}

tpeg_status tpeg__decode_unit(frame_decoder *decoder, unit_extent extent, tpeg_node **frame)
{
    tpeg_arena_reset(&decoder->arena);
    decoder->diagnostics.count = decoder->inflated.size = 0;
    *frame = tpeg_node_new(&decoder->arena, &tpeg_frame);
    if (!*frame)
        return TPEG_NO_MEMORY;
    (*frame)->offset = extent.size > extent.gap ? (uint32_t)extent.gap : 0;
    unit_decoding unit = {.decoder = decoder,
                          .state = {.arena = &decoder->arena,
                                    .diagnostics = &decoder->diagnostics,
                                    .skimmer = &decoder->skimmer,
                                    .base = extent.bytes,
                                    .values_left = TPEG_MAX_VALUES},
                          .frame = tpeg__tail_of(*frame)};
    tpeg_reader reader = tpeg_reader_of(extent.bytes, extent.size);
    if (extent.gap > 0)
        decode_gap(&unit, tpeg_read_part(&reader, extent.gap),
                   extent.at_end && extent.gap == extent.size);
    if (tpeg_left(&reader) > 0 && unit.state.status == TPEG_OK)
        decode_frame(&unit, reader, extent.at_end);
    return decoder->skimmer.store.out_of_memory ? TPEG_NO_MEMORY : unit.state.status;
}
