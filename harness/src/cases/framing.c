#include "cases/framing.h"

#include <stdio.h>
#include <string.h>
#include <tpeg/mutator.h>

enum { SID_STEP = 0x010203, STAND_IN_AID = 3, OPAQUE_SCID = FRAMING_SCID + 1, SPARE_FRAMES = 3 };

tpeg_node *framing_frame(case_draft *draft, uint32_t sid)
{
    return draft_add_frame(draft, tpeg_service_frame_new(draft->arena, sid));
}

static tpeg_node *typed_frame(case_draft *draft, uint8_t type)
{
    tpeg_node *frame = draft_add_frame(draft, tpeg_node_new(draft->arena, &tpeg_frame));
    must(tpeg_add_number(draft->arena, frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE], type));
    return frame;
}

tpeg_node *framing_opaque_frame(case_draft *draft, uint8_t type, const void *data, size_t size)
{
    tpeg_node *frame = typed_frame(draft, type);
    must(tpeg_add_bytes(draft->arena, frame, &tpeg_frame_fields[TPEG_F_DATA], data, size));
    return frame;
}

tpeg_node *framing_directory(case_draft *draft, size_t services)
{
    tpeg_node *frame = typed_frame(draft, TPEG_DIRECTORY_FRAME);
    tpeg_node *list = must(tpeg_add(draft->arena, frame, &tpeg_frame_fields[TPEG_F_SERVICES]));
    for (size_t i = 0; i < services; i++)
        must(tpeg_add_number(draft->arena, list, tpeg_type_of(list)->item,
                             FRAMING_SID + (int64_t)(i < 8 ? i * SID_STEP : i)));
    return list;
}

tpeg_node *framing_component_frame(case_draft *draft, const tpeg_model *application, uint8_t scid)
{
    return must(tpeg_add_component_frame(draft->arena, draft->frame, application, scid));
}

tpeg_node *framing_opaque_component(case_draft *draft, uint8_t scid, const void *data, size_t size)
{
    const tpeg_field *fields = tpeg_opaque_frame.type->fields;
    tpeg_node *node =
        tpeg_add(draft->arena, tpeg_get(draft->frame, "componentFrames"), &tpeg_opaque_frame);
    must(tpeg_add_number(draft->arena, node, &fields[0], scid));
    must(tpeg_add_bytes(draft->arena, node, &fields[1], data, size));
    return node;
}

tpeg_node *framing_insert_opaque(case_draft *draft, const tpeg_node *payload, const void *data,
                                 size_t size)
{
    tpeg_node *holder = payload->parent, *multiplex = holder->parent, *before = NULL;
    tpeg_node *sni = framing_sni_of(draft->frame);
    framing_route(draft, sni, OPAQUE_SCID, FRAMING_UNKNOWN_AID);
    tpeg_node *opaque = framing_opaque_component(draft, OPAQUE_SCID, data, size);
    tpeg_detach(opaque);
    for (tpeg_node *node = multiplex->child; node != holder; node = node->next)
        before = node;
    tpeg_insert(multiplex, before, opaque);
    /* Where the SNI is the payload, the data would come before any GST1. A decoder may refuse that.
     */
    draft->expect.refusable |= holder == sni;
    draft->has_opaque = true;
    return opaque;
}

static tpeg_node *add_named(case_draft *draft, tpeg_node *parent, const char *name)
{
    return must(tpeg_add(draft->arena, parent, tpeg_find_field(tpeg_type_of(parent), name)));
}

tpeg_node *framing_sni(case_draft *draft)
{
    static const char name[] = "Test service", description[] = "Conformance";
    const tpeg_model *application = draft->test.application;
    bool is_subject = !application || is_sni(application);
    tpeg_node *sni = framing_component_frame(draft, draft->sni, 0);
    framing_route(draft, sni, FRAMING_SCID, is_subject ? STAND_IN_AID : application->aid);
    if (draft->has_opaque)
        framing_route(draft, sni, OPAQUE_SCID, FRAMING_UNKNOWN_AID);
    tpeg_get(tpeg_get(sni, "gst1"), "characterTable")->number = draft->character_table;
    if (is_subject) {
        content_put(draft, sni, "serviceInformation");
        return sni;
    }
    tpeg_node *service = add_named(draft, sni, "serviceInformation");
    must(tpeg_set_bytes(draft->arena, add_named(draft, service, "serviceName"), name,
                        sizeof name - 1));
    must(tpeg_set_bytes(draft->arena, add_named(draft, service, "serviceDescription"), description,
                        sizeof description - 1));
    return sni;
}

tpeg_node *framing_stage(case_draft *draft, uint32_t sid)
{
    framing_frame(draft, sid);
    tpeg_node *sni = framing_sni(draft);
    const tpeg_model *application = draft->test.application;
    return is_sni(application) ? sni : framing_component_frame(draft, application, FRAMING_SCID);
}

tpeg_node *framing_payload(case_draft *draft, item_outcome outcome)
{
    bool is_name = is_sni(draft->test.application);
    unsigned earlier = draft->payloads++;
    tpeg_node *holder = framing_stage(draft, FRAMING_SID + (is_name ? earlier * SID_STEP : 0));
    tpeg_node *payload =
        is_name ? tpeg_get(holder, "serviceInformation") : content_message(draft, holder);
    /* The other tables come again in the last frame, and have no marker. */
    draft_expect(draft, holder, outcome == ITEM_MUST ? ITEM_MAY : ITEM_ANY);
    draft_expect(draft, payload, outcome);
    if (outcome == ITEM_MUST && !draft->expect.focus)
        draft->expect.focus = payload;
    if (earlier == 1 && draft->test.control == draft->map->plain && draft->map->three)
        draft->test.control = draft->map->three;
    return payload;
}

tpeg_node *framing_place(case_draft *draft, const model_place *place)
{
    tpeg_node *node = content_at(draft, framing_stage(draft, FRAMING_SID), place);
    /* Its usual version is 1, as its character table is. */
    if (tpeg_type_is(place->type, "sni", "GST1"))
        framing_set_version(node->parent, 2);
    draft->expect.focus = node;
    draft->located = place->located ? node : NULL;
    for (; draft->located && place != place->located; place = place->parent)
        draft->located = draft->located->parent;
    return node;
}

const test_case *framing_end(case_draft *draft)
{
    if (is_sni(draft->test.application))
        framing_repair(draft, framing_sni_of(draft->frame), draft->expect.focus);
    draft_expect(draft, draft->frame, ITEM_MUST);
    return draft_end(draft);
}

void framing_end_relock(case_draft *draft, relock_kind kind)
{
    memory_arena *arena = &draft->all->arena;
    const char *summary = draft->test.summary;
    size_t start = draft->bytes.size, size = draft_flush(draft) - start;
    const uint8_t *frame = must(tpeg_arena_copy(&draft->passing, draft->bytes.bytes + start, size));
    for (int i = 0; i < SPARE_FRAMES; i++)
        draft_write(draft, frame, size);
    draft_says(draft, "%s. The last frame comes %d times", summary, SPARE_FRAMES + 1);
    const test_case *patient = draft_end(draft);
    if (patient == draft->test.control)
        return;

    test_case test = *patient;
    size_t spare = SPARE_FRAMES * size;
    uint8_t *bytes = must(tpeg_arena_copy(&arena->blocks, patient->bytes, patient->size - spare));
    memcpy(bytes + start, patient->bytes + start + spare, patient->size - spare - start);
    test.id = arena_format(arena, "ssf/relock%s", strchr(patient->id + strlen("ssf/"), '/'));
    test.summary = summary;
    test.requirement = suite_requirement(draft->all, "ssf.sync.at-once");
    test.basis = kind == RELOCK_UNCLEAR ? TPEG_INFERRED : test.basis;
    test.quick &= kind == RELOCK_QUICK;
    test.bytes = bytes;
    test.size -= spare;
    test.control = patient;
    suite_add(draft->all, &test, patient->expectation);
}

void framing_begin(case_draft *draft, application_map *map, const char *requirement_id,
                   const char *id_format, ...)
{
    char id[256];
    va_list arguments;
    va_start(arguments, id_format);
    vsnprintf(id, sizeof id, id_format, arguments);
    va_end(arguments);
    bool is_bare = is_sni(map->model);
    draft_begin(draft, map, requirement_id, "%s%s%s", id, is_bare ? "" : "/",
                is_bare ? "" : map->model->name);
    draft->expect.like_control = true;
}

const test_case *framing_case(case_draft *draft, const char *id)
{
    const tpeg_model *application = draft->test.application;
    return draft_find_control(draft, is_sni(application) ? id
                                                         : arena_format(&draft->all->arena, "%s/%s",
                                                                        id, application->name));
}

const uint8_t *framing_noise(case_draft *draft, size_t size)
{
    uint8_t *noise = must(tpeg_arena_alloc(draft->arena, size + 1));
    tpeg_random random = {size};
    for (size_t i = 0; i < size; i++)
        noise[i] = (uint8_t)(1 + tpeg_random_below(&random, 254));
    return noise;
}

void framing_seal_frame(case_draft *draft, size_t at)
{
    tpeg_seal_frame_header(draft->bytes.bytes + at, draft->bytes.size - at);
}

void framing_seal_component(case_draft *draft, size_t at)
{
    tpeg_seal_component_header(draft->bytes.bytes + at, draft->bytes.size - at);
}

size_t framing_offset_of(case_draft *draft, const tpeg_node *component_frame)
{
    size_t at = draft_flush(draft);
    for (const tpeg_node *node = component_frame; node; node = node->next) {
        tpeg_reader bytes = draft_encode(draft, node, NULL);
        at -= tpeg_left(&bytes);
    }
    return at;
}
