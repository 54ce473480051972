/* What a decoder must remember from frame to frame: the SNI's components, which come at rates of
 * their own (18234-3 9.2), and the routes of many components and services. */
#include <string.h>

#include "cases/families/families.h"

static const size_t crowds[] = {5, 17, 65, UINT8_MAX};

static void add_message(case_draft *draft, uint8_t scid)
{
    tpeg_node *holder = framing_component_frame(draft, draft->test.application, scid);
    draft_expect(draft, content_message(draft, holder), ITEM_MUST);
}

/* Opens a frame whose SNI has a copy of one component, or none. */
static tpeg_node *send_alone(case_draft *draft, const tpeg_node *component)
{
    tpeg_node *copy = component ? must(tpeg_copy(draft->arena, component)) : NULL;
    framing_frame(draft, FRAMING_SID);
    tpeg_node *sni = framing_component_frame(draft, draft->sni, 0);
    if (copy)
        tpeg_append(sni, copy);
    return copy;
}

static void add_absent_later(case_draft *draft, application_map *map, model_place *place)
{
    if (!is_sni(map->model) || place->parent || tpeg_type_is(place->type, "sni", "GST1"))
        return;
    for (int is_later = 0; is_later < 2; is_later++) {
        place_begin(draft, place, "sni.state", "state", NULL,
                    is_later ? "in-later-frame" : "absent-later");
        draft_says(draft,
                   is_later ? "A frame with the SNI but no %s, then one with only that"
                            : "A frame with the SNI and its %s, then one with only GST1",
                   place->type->name);
        tpeg_node *component = place_stage_full(draft, place), *sni = component->parent;
        framing_repair(draft, sni, component);
        if (is_later)
            tpeg_detach(component);
        draft_expect(draft, sni, ITEM_MUST);
        const tpeg_node *copy = send_alone(draft, is_later ? component : tpeg_get(sni, "gst1"));
        if (is_later) {
            draft->expect.focus = copy;
            draft_expect(draft, copy, ITEM_MUST);
        }
        draft->expect.like_control = true;
        draft->test.quick = !is_later && tpeg_type_is(place->type, "sni", "ServiceInformation");
        draft_end(draft);
    }
}

static void begin(case_draft *draft, application_map *map, const char *requirement_id,
                  const char *name, const char *control)
{
    draft_begin(draft, map, requirement_id, "sni/state/%s/%s", name, map->model->name);
    draft->test.control = framing_case(draft, control);
    draft->expect.like_control = true;
}

static void add_routes_kept(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *key, *words;
    } kinds[] = {{"name-alone", "serviceInformation", "only the service's name"},
                 {"gst7-alone", "gst7", "only GST7"},
                 {"gst1-alone", "gst1", "only GST1"},
                 {"accelerator-alone", "tableAccelerator", "only the table accelerator"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        begin(draft, map, "sni.state", kinds[i].name, "sni/route/sni-in-earlier-frame");
        draft_says(draft, "A frame with the SNI, one with %s, then one with only a message",
                   kinds[i].words);
        framing_frame(draft, FRAMING_SID);
        tpeg_node *sni = framing_sni(draft);
        if (!tpeg_get(sni, kinds[i].key))
            content_put(draft, sni, kinds[i].key);
        framing_set_version(sni, 1);
        send_alone(draft, tpeg_get(sni, kinds[i].key));
        framing_frame(draft, FRAMING_SID);
        add_message(draft, FRAMING_SCID);
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void add_many_services(case_draft *draft, application_map *map, size_t count)
{
    begin(draft, map, "ssf.service.several",
          arena_format(&draft->all->arena, "services-%03zu", count), "sni/route/two-services");
    draft_says(draft, "The SNI of %zu services, each with another SCID, then a message of each",
               count);
    for (uint32_t i = 0; i < count; i++) {
        framing_frame(draft, FRAMING_SID + i);
        framing_move_route(framing_sni(draft), (uint8_t)(i + 1));
    }
    for (uint32_t i = 0; i < count; i++) {
        framing_frame(draft, FRAMING_SID + i);
        add_message(draft, (uint8_t)(i + 1));
    }
    draft->test.for_exec = count == crowds[1] || count == UINT8_MAX;
    draft->expect.cause = "many services";
    draft_end(draft);
}

static void add_many_components(case_draft *draft, application_map *map, size_t count)
{
    begin(draft, map, "ssf.multiplex.streams",
          arena_format(&draft->all->arena, "components-%03zu", count), "sni/route/two-components");
    draft_says(draft, "A GST1 with %zu components, then a frame with a message for each", count);
    framing_frame(draft, FRAMING_SID);
    tpeg_node *sni = framing_sni(draft);
    framing_move_route(sni, 1);
    for (size_t scid = 2; scid <= count; scid++)
        framing_route(draft, sni, (uint8_t)scid, map->model->aid);
    for (size_t scid = 1; scid <= count; scid++) {
        framing_frame(draft, FRAMING_SID);
        add_message(draft, (uint8_t)scid);
    }
    draft->test.for_exec = count == crowds[1] || count == UINT8_MAX;
    draft->expect.cause = "many components";
    draft_end(draft);
}

static void add_state(case_draft *draft, application_map *map)
{
    if (is_sni(map->model))
        return;
    add_routes_kept(draft, map);
    for (size_t i = 0; i < COUNT_OF(crowds); i++) {
        add_many_services(draft, map, crowds[i]);
        add_many_components(draft, map, crowds[i]);
    }
}

void family_state(case_draft *draft)
{
    each_record(draft, add_absent_later);
    each_application(draft, add_state);
}
