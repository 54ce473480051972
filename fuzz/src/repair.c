/* The repair of CRCs, from the innermost out. Where they stand follows only from bytes that are
 * never written here, which is why a second repair changes nothing. */
#include "state.h"

static void put_crc(uint8_t *place, uint16_t crc)
{
    place[0] = (uint8_t)(crc >> 8);
    place[1] = (uint8_t)crc;
}

/* The size of a frame whose two-byte length ends at `crc_at`, or as much as is at hand. */
static size_t extent(const uint8_t *bytes, size_t size, size_t crc_at, size_t header)
{
    size_t declared = header + ((size_t)bytes[crc_at - 2] << 8 | bytes[crc_at - 1]);
    return declared < size ? declared : size;
}

void tpegm_seal_data(uint8_t *data, size_t size)
{
    if (size >= CRC_BYTES)
        put_crc(data + size - CRC_BYTES, tpeg_crc(data, size - CRC_BYTES));
}

void tpeg_seal_frame_header(uint8_t *frame, size_t size)
{
    size = extent(frame, size, FRAME_CRC_OFFSET, TPEG_FRAME_HEADER);
    put_crc(frame + FRAME_CRC_OFFSET, tpeg_frame_header_crc(frame, size));
}

void tpeg_seal_component_header(uint8_t *component_frame, size_t size)
{
    size = extent(component_frame, size, COMPONENT_CRC_OFFSET, TPEG_COMPONENT_HEADER);
    put_crc(component_frame + COMPONENT_CRC_OFFSET,
            tpeg_component_header_crc(component_frame, size));
}

/* Only the routing tells whether the last two bytes of a component frame are a CRC. */
static void repair_data(tpeg_mutator *state, uint32_t sid, uint8_t scid, uint8_t *data, size_t size)
{
    tpeg_route route = tpeg_services_route(state->services, sid, scid);
    const tpeg_model *application = route.listed && route.encryption == 0
                                        ? tpeg_find_application(state->registry, route.aid)
                                        : NULL;
    if (!application || !application->has_data_crc)
        return;
    tpegm_seal_data(data, size);
    tpeg_node *sni = NULL;
    if (scid == 0 && size > 1 + CRC_BYTES &&
        tpeg_decode_messages(&state->arena, application, TPEG_LATIN_1, data + 1,
                             size - 1 - CRC_BYTES, &sni, NULL) == TPEG_OK)
        tpeg_services_learn(state->services, sid, sni);
    tpeg_arena_reset(&state->arena);
}

static void repair_service_frame(tpeg_mutator *state, uint8_t *bytes, size_t size)
{
    tpeg_reader header = tpeg_reader_of(bytes, size);
    uint32_t sid = tpeg_read_uint(&header, 3);
    if (tpeg_read_uint(&header, 1) != 0 || header.failed)
        return;
    for (size_t at = TPEG_SERVICE_HEADER; size - at >= TPEG_COMPONENT_HEADER;) {
        uint8_t *frame = bytes + at;
        size_t length = extent(frame, size - at, COMPONENT_CRC_OFFSET, TPEG_COMPONENT_HEADER);
        repair_data(state, sid, frame[0], frame + TPEG_COMPONENT_HEADER,
                    length - TPEG_COMPONENT_HEADER);
        tpeg_seal_component_header(frame, length);
        at += length;
    }
}

void tpeg_repair_crcs(tpeg_mutator *mutator, uint8_t *bytes, size_t size)
{
    tpeg_services_free(mutator->services);
    mutator->services = tpeg_services_new(NULL);
    for (size_t at = 0; mutator->services && size - at >= TPEG_FRAME_HEADER;) {
        uint8_t *frame = bytes + at;
        if ((frame[0] << 8 | frame[1]) != TPEG_SYNC_WORD) {
            at++;
            continue;
        }
        size_t length = extent(frame, size - at, FRAME_CRC_OFFSET, TPEG_FRAME_HEADER);
        uint8_t type = frame[TPEG_FRAME_HEADER - 1];
        if (type == TPEG_SERVICE_FRAME)
            repair_service_frame(mutator, frame + TPEG_FRAME_HEADER, length - TPEG_FRAME_HEADER);
        else if (type == TPEG_DIRECTORY_FRAME)
            tpegm_seal_data(frame + TPEG_FRAME_HEADER, length - TPEG_FRAME_HEADER);
        tpeg_seal_frame_header(frame, length);
        at += length;
    }
}
