/* The fields of frames, their header CRCs, and the building of them. */
#include <tpeg/stream.h>
#include <tpeg/text.h>

#include "../model/primitives.h"
#include "layout.h"

#define FIELD(key, of, in)                                                                         \
    {                                                                                              \
        .name = (key), .type = (of), .owner = (in), .presence = TPEG_DETAIL                        \
    }
#define PRIMITIVE(index) (&tpeg__primitives[index].type)

static const tpeg_type frame_type = {.kind = TPEG_FRAME,
                                     .name = "TransportFrame",
                                     .clause = "18234-2 7.2.1",
                                     .fields = tpeg_frame_fields,
                                     .field_count = TPEG_FRAME_FIELDS,
                                     .attribute_count = TPEG_FRAME_FIELDS,
                                     .value = &tpeg_frame};

static const tpeg_type directory_type = {.kind = TPEG_LIST,
                                         .prefix = TPEG_PREFIX_U8,
                                         .max = UINT8_MAX,
                                         .item = &tpeg__primitives[P_SID].value,
                                         .name = "StreamDirectory",
                                         .clause = "18234-2 7.2.3",
                                         .value = &tpeg_frame_fields[TPEG_F_SERVICES]};

static const tpeg_type multiplex_type = {.kind = TPEG_MULTIPLEX,
                                         .name = "Multiplex",
                                         .clause = "18234-2 7.2.5",
                                         .value = &tpeg_frame_fields[TPEG_F_MULTIPLEX]};

const tpeg_field tpeg_frame = FIELD("frame", &frame_type, NULL);

const tpeg_field tpeg_frame_fields[TPEG_FRAME_FIELDS] = {
    [TPEG_F_GAP] = FIELD("_gap", PRIMITIVE(P_BYTES), NULL),
    [TPEG_F_FRAME_TYPE] = FIELD("frameType", PRIMITIVE(P_U8), &frame_type),
    [TPEG_F_SERVICES] = FIELD("services", &directory_type, &frame_type),
    [TPEG_F_SID] = FIELD("sid", PRIMITIVE(P_SID), &frame_type),
    [TPEG_F_ENCRYPTION] = FIELD("encryptionIndicator", PRIMITIVE(P_U8), &frame_type),
    [TPEG_F_MULTIPLEX] = FIELD("componentFrames", &multiplex_type, &frame_type),
    [TPEG_F_DATA] = FIELD("data", PRIMITIVE(P_BYTES), &frame_type),
    [TPEG_F_DAMAGED] = FIELD("_damaged", PRIMITIVE(P_BYTES), NULL),
    [TPEG_F_COMPRESSED] = FIELD("_compressed", PRIMITIVE(P_BYTES), NULL),
    [TPEG_F_MISSING] = FIELD("_missing", PRIMITIVE(P_U16), NULL),
};

static const tpeg_type opaque_type;

static const tpeg_field opaque_fields[] = {
    {.name = "scid", .type = PRIMITIVE(P_U8), .owner = &opaque_type},
    {.name = "data", .type = PRIMITIVE(P_BYTES), .owner = &opaque_type},
};

static const tpeg_type opaque_type = {.kind = TPEG_COMPONENT_FRAME,
                                      .name = "ComponentFrame",
                                      .clause = "18234-2 7.2.6.1",
                                      .fields = opaque_fields,
                                      .field_count = 2,
                                      .attribute_count = 2,
                                      .value = &tpeg_opaque_frame};

const tpeg_field tpeg_opaque_frame = {.name = "value", .type = &opaque_type};

/* The CRC of what stands before its own field and of `after` bytes behind it, or fewer. */
static uint16_t crc_around(const uint8_t *bytes, size_t size, size_t crc_at, size_t after)
{
    tpeg_reader reader = tpeg_reader_of(bytes, size);
    tpeg_reader head = tpeg_read_part(&reader, crc_at);
    tpeg_read_part(&reader, CRC_SIZE);
    size_t covered = tpeg_left(&reader) < after ? tpeg_left(&reader) : after;
    return tpeg_crc_more(tpeg_crc(head.at, tpeg_left(&head)), reader.at, covered);
}

uint16_t tpeg_frame_header_crc(const uint8_t *frame, size_t size)
{
    return crc_around(frame, size, FRAME_CRC_AT, 1 + FRAME_CRC_COVERS);
}

uint16_t tpeg_component_header_crc(const uint8_t *component_frame, size_t size)
{
    return crc_around(component_frame, size, COMPONENT_CRC_AT, COMPONENT_CRC_COVERS);
}

tpeg_node *tpeg_service_frame_new(tpeg_arena *arena, uint32_t sid)
{
    tpeg_node *frame = tpeg_node_new(arena, &tpeg_frame);
    bool built =
        tpeg_add_number(arena, frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE], TPEG_SERVICE_FRAME) &&
        tpeg_add_number(arena, frame, &tpeg_frame_fields[TPEG_F_SID], sid) &&
        tpeg_add_number(arena, frame, &tpeg_frame_fields[TPEG_F_ENCRYPTION], 0) &&
        tpeg_add(arena, frame, &tpeg_frame_fields[TPEG_F_MULTIPLEX]);
    return built ? frame : NULL;
}

tpeg_node *tpeg_add_component_frame(tpeg_arena *arena, tpeg_node *frame,
                                    const tpeg_model *application, uint8_t scid)
{
    if (!application || !application->frame)
        return NULL;
    const tpeg_type *type = application->frame;
    tpeg_node *node =
        tpeg_add(arena, tpeg_child(frame, &tpeg_frame_fields[TPEG_F_MULTIPLEX]), type->value);
    for (size_t i = 0; i < type->attribute_count; i++)
        if (!tpeg_add_number(arena, node, &type->fields[i], i == 0 ? scid : 0))
            return NULL;
    node->character_table = TPEG_LATIN_1;
    return node;
}

static const tpeg_field *field_in(const tpeg_node *node, const char *name)
{
    return node ? tpeg_find_field(tpeg_type_of(node), name) : NULL;
}

static bool add_named(tpeg_arena *arena, tpeg_node *parent, const char *name, int64_t number)
{
    return tpeg_add_number(arena, parent, field_in(parent, name), number) != NULL;
}

tpeg_node *tpeg_add_route(tpeg_arena *arena, tpeg_node *sni_frame, uint8_t scid, uint16_t aid)
{
    tpeg_node *gst1 = tpeg_get(sni_frame, "gst1");
    if (!gst1) {
        gst1 = tpeg_add(arena, sni_frame, field_in(sni_frame, "gst1"));
        if (!add_named(arena, gst1, "version", 1) ||
            !add_named(arena, gst1, "characterTable", TPEG_LATIN_1) ||
            !tpeg_add(arena, gst1, field_in(gst1, "lines")))
            return NULL;
    }
    tpeg_node *lines = tpeg_get(gst1, "lines");
    tpeg_node *line = lines ? tpeg_add(arena, lines, tpeg_type_of(lines)->item) : NULL;
    bool built = add_named(arena, line, "scid", scid) &&
                 add_named(arena, line, "contentID", scid) &&
                 add_named(arena, line, "applicationID", aid);
    return built ? line : NULL;
}
