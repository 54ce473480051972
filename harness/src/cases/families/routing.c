/* Which application a component frame belongs to: GST1, its changes, and its encryption flags. */
#include "cases/families/families.h"

enum { OTHER_SCID = 33, OTHER_SID = FRAMING_SID + 1, NOISE = 40 };

static void begin(case_draft *draft, application_map *map, const char *requirement_id,
                  const char *name, const char *summary)
{
    draft_begin(draft, map, requirement_id, "sni/route/%s/%s", name, map->model->name);
    draft_says(draft, "%s", summary);
    draft->expect.like_control = draft->test.quick = true;
    draft->test.control = map->three;
}

static void add_message(case_draft *draft, uint8_t scid, item_outcome outcome)
{
    tpeg_node *holder = framing_component_frame(draft, draft->test.application, scid);
    draft_expect(draft, content_message(draft, holder), outcome);
}

/* Opens a frame with an SNI that gives FRAMING_SCID to an application. */
static tpeg_node *announce(case_draft *draft, uint32_t sid, uint16_t aid, int version)
{
    framing_frame(draft, sid);
    tpeg_node *sni = framing_sni(draft);
    framing_route(draft, sni, FRAMING_SCID, aid);
    framing_set_version(sni, version);
    return sni;
}

static void add_noise(case_draft *draft, uint8_t scid)
{
    framing_opaque_component(draft, scid, framing_noise(draft, NOISE), NOISE);
}

static void add_lookups(case_draft *draft, application_map *map)
{
    uint16_t aid = map->model->aid;
    begin(draft, map, "sni.route", "sni-in-earlier-frame",
          "A frame with only the SNI, then two with only messages");
    announce(draft, FRAMING_SID, aid, 1);
    for (int i = 0; i < 2; i++) {
        framing_frame(draft, FRAMING_SID);
        add_message(draft, FRAMING_SCID, ITEM_MUST);
    }
    draft_mirror(draft, draft_end(draft), OP_ENCODE_STREAM);

    begin(
        draft, map, "sni.route", "data-before-sni",
        "A frame with messages and no SNI, as at the start of a recording, then a frame with both");
    framing_frame(draft, FRAMING_SID);
    add_message(draft, FRAMING_SCID, ITEM_MAY);
    framing_payload(draft, ITEM_MUST);
    draft->expect.refusable = true;
    draft_end(draft);

    begin(draft, map, "ssf.component-frame.skip", "unlisted-scid",
          "A component frame whose SCID is not in GST1, before one whose SCID is");
    announce(draft, FRAMING_SID, aid, 1);
    add_noise(draft, OTHER_SCID);
    add_message(draft, FRAMING_SCID, ITEM_MUST);
    draft->expect.refusable = true;
    draft_end(draft);

    begin(draft, map, "sni.route", "similar-aid",
          "Valid messages in a component whose AID differs from theirs in its high byte");
    framing_route(draft, announce(draft, FRAMING_SID, aid, 1), OTHER_SCID, aid ^ 0x4000);
    add_message(draft, FRAMING_SCID, ITEM_MUST);
    add_message(draft, OTHER_SCID, ITEM_NEVER);
    draft_end(draft);

    if (aid > UINT8_MAX || aid == FRAMING_SCID)
        return;
    begin(draft, map, "ssf.component-frame.scid", "scid-equals-aid",
          "A message in a component whose SCID equals its AID");
    framing_route(draft, announce(draft, FRAMING_SID, aid, 1), (uint8_t)aid, aid);
    add_message(draft, (uint8_t)aid, ITEM_MUST);
    const test_case *equal = draft_end(draft);

    begin(draft, map, "sni.route", "scid-like-aid",
          "Valid messages in an unknown application's component, whose SCID equals their AID");
    framing_route(draft, announce(draft, FRAMING_SID, aid, 1), (uint8_t)aid, FRAMING_UNKNOWN_AID);
    add_message(draft, FRAMING_SCID, ITEM_MUST);
    add_message(draft, (uint8_t)aid, ITEM_NEVER);
    draft->test.control = equal;
    draft_end(draft);
}

/* A decoder that was written for one service may take its SCIDs for granted. */
static void add_fixed_scids(case_draft *draft, application_map *map)
{
    static const uint8_t scids[] = {1, 2, 3, 127, 128, UINT8_MAX};
    for (size_t i = 0; i < COUNT_OF(scids); i++) {
        begin(draft, map, "ssf.component-frame.scid",
              arena_format(&draft->all->arena, "only-scid-%03u", scids[i]),
              arena_format(&draft->all->arena, "A service whose one component has the SCID %u",
                           scids[i]));
        framing_move_route(announce(draft, FRAMING_SID, map->model->aid, 1), scids[i]);
        add_message(draft, scids[i], ITEM_MUST);
        draft->test.control = map->plain;
        draft->test.quick = false;
        draft_end(draft);
    }
}

static void add_foreign_scid(case_draft *draft, application_map *map, uint8_t scid, bool is_listed)
{
    memory_arena *arena = &draft->all->arena;
    begin(draft, map, "sni.route",
          arena_format(arena, "%s-scid-%03u", is_listed ? "foreign" : "unlisted", scid),
          arena_format(arena, "Valid messages under the SCID %u, which GST1 %s", scid,
                       is_listed ? "gives to an unknown application" : "does not list"));
    tpeg_node *sni = announce(draft, FRAMING_SID, map->model->aid, 1);
    if (is_listed)
        framing_route(draft, sni, scid, FRAMING_UNKNOWN_AID);
    add_message(draft, FRAMING_SCID, ITEM_MUST);
    add_message(draft, scid, ITEM_NEVER);
    draft->expect.refusable = !is_listed;
    draft->test.quick = false;
    draft_end(draft);
}

/* The new GST1 has a frame of its own, as a decoder may heed it only after that frame. It may also
 * drop the messages that an SCID had before it was given away. */
static void add_changes(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *summary;
        int before, after;
        bool gains;
    } kinds[] = {
        {"scid-gains-application", "A new GST1 gives an unknown application's SCID to a known one",
         1, 2, true},
        {"scid-loses-application",
         "A new GST1 moves a known application, and gives its SCID to an unknown one", 1, 2, false},
        {"version-wraps-around",
         "A GST1 of version 0 follows version 255, and gives an SCID to a known application",
         UINT8_MAX, 0, true}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        bool gains = kinds[i].gains;
        begin(draft, map, "sni.route", kinds[i].name, kinds[i].summary);
        announce(draft, FRAMING_SID, gains ? FRAMING_UNKNOWN_AID : map->model->aid,
                 kinds[i].before);
        if (gains)
            add_noise(draft, FRAMING_SCID);
        else
            add_message(draft, FRAMING_SCID, ITEM_MAY);
        tpeg_node *sni = announce(draft, FRAMING_SID, gains ? map->model->aid : FRAMING_UNKNOWN_AID,
                                  kinds[i].after);
        if (!gains)
            framing_route(draft, sni, OTHER_SCID, map->model->aid);
        framing_frame(draft, FRAMING_SID);
        add_message(draft, FRAMING_SCID, gains ? ITEM_MUST : ITEM_NEVER);
        if (!gains)
            add_message(draft, OTHER_SCID, ITEM_MUST);
        draft_end(draft);
    }
}

static void add_services(case_draft *draft, application_map *map)
{
    uint16_t aid = map->model->aid;
    begin(draft, map, "ssf.service.several", "two-services",
          "Two services with the same application, whose frames alternate");
    for (uint32_t i = 0; i < 4; i++) {
        announce(draft, FRAMING_SID + i % 2, aid, 1);
        add_message(draft, FRAMING_SCID, ITEM_MUST);
    }
    draft->expect.feature = "following several services at once";
    const test_case *two = draft_end(draft);

    /* The service under test is the first, for a decoder that follows only that one. */
    static const uint32_t others[] = {OTHER_SID, FRAMING_SID + 0x100, FRAMING_SID + 0x10000};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        begin(draft, map, "sni.route",
              arena_format(&draft->all->arena, "gst1-per-service-%c", (int)('c' - i)),
              "Two services that give one SCID to different applications, then data of each");
        announce(draft, FRAMING_SID, aid, 1);
        announce(draft, others[i], FRAMING_UNKNOWN_AID, 2);
        framing_frame(draft, FRAMING_SID);
        add_message(draft, FRAMING_SCID, ITEM_MUST);
        framing_frame(draft, others[i]);
        add_message(draft, FRAMING_SCID, ITEM_NEVER);
        draft->test.control = two;
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void add_streams(case_draft *draft, application_map *map)
{
    begin(draft, map, "ssf.multiplex.streams", "two-components",
          "Two components of one application in a service, each with a message");
    framing_route(draft, announce(draft, FRAMING_SID, map->model->aid, 1), OTHER_SCID,
                  map->model->aid);
    add_message(draft, FRAMING_SCID, ITEM_MUST);
    add_message(draft, OTHER_SCID, ITEM_MUST);
    draft->expect.feature = "following several components of one application";
    draft_end(draft);
}

static void add_encryption(case_draft *draft, application_map *map)
{
    static const uint8_t indicators[] = {0, 1, 200};
    for (size_t i = 0; i < COUNT_OF(indicators); i++) {
        begin(draft, map, "sni.encryption",
              arena_format(&draft->all->arena, "encryption-%03u", indicators[i]),
              arena_format(&draft->all->arena,
                           "Valid messages in a component that GST1 gives the encryption "
                           "indicator %u, before an unencrypted one",
                           indicators[i]));
        tpeg_node *sni = announce(draft, FRAMING_SID, map->model->aid, 1);
        content_put_number(draft, framing_route(draft, sni, OTHER_SCID, map->model->aid),
                           "encryptionIndicator", indicators[i]);
        add_message(draft, OTHER_SCID, indicators[i] ? ITEM_NEVER : ITEM_MUST);
        add_message(draft, FRAMING_SCID, ITEM_MUST);
        draft->test.quick = i != 1;
        draft_end(draft);
    }
}

/* A mistake in the size of a line's options shows in the line after it, which routes the message.
 */
static void add_line_options(case_draft *draft, application_map *map)
{
    static const char *const options[] = {"originatorSID", "operatingTime", "safetyFlag"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        begin(draft, map, "sni.layout.GST1Line",
              arena_format(&draft->all->arena, "after-%s", options[i]),
              arena_format(&draft->all->arena, "A message whose GST1 line follows one with %s",
                           options[i]));
        tpeg_node *sni = announce(draft, FRAMING_SID, FRAMING_UNKNOWN_AID, 1);
        content_put(draft, framing_route(draft, sni, FRAMING_SCID, FRAMING_UNKNOWN_AID),
                    options[i]);
        framing_route(draft, sni, OTHER_SCID, map->model->aid);
        add_message(draft, OTHER_SCID, ITEM_MUST);
        draft->test.quick = i == 1;
        draft_end(draft);
    }
}

static void add_routing(case_draft *draft, application_map *map)
{
    if (is_sni(map->model))
        return;
    add_lookups(draft, map);
    add_fixed_scids(draft, map);
    for (uint8_t scid = 1; scid <= 2; scid++) {
        add_foreign_scid(draft, map, scid, false);
        add_foreign_scid(draft, map, scid, true);
    }
    add_changes(draft, map);
    add_services(draft, map);
    add_streams(draft, map);
    add_encryption(draft, map);
    add_line_options(draft, map);
}

void family_routing(case_draft *draft)
{
    each_application(draft, add_routing);
}
