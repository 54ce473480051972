/* Receivers: from a timed sequence to a case. The sequences are in the files beside this one. */
#include "cases/families/receiver.h"

#include <string.h>

#include "cases/marker.h"

enum { OTHER_SCID = 33, STOP_SECOND = 60 };

/* July 2036: after the start of every ordinary message, and before its stop. */
int64_t timeline_time(int second)
{
    return INT64_C(2098483200) + second;
}

static json_t *time_text(int second)
{
    char text[TPEG_TIME_TEXT];
    tpeg_time_format((uint32_t)timeline_time(second), text);
    return json_string(text);
}

timeline timeline_begin(case_draft *draft, application_map *map, const sequence_title *title)
{
    const char *application = map->model->name;
    draft_begin(draft, map, title->requirement, "%s/receive/%s", application, title->name);
    draft_says(draft, "%s", title->summary);
    draft->test.op = OP_RECEIVE;
    draft->test.quick = !title->control && strchr(title->name, '/') == NULL;
    if (strcmp(title->name, "plain") != 0) {
        draft->test.control =
            draft_find_control(draft, arena_format(&draft->all->arena, "%s/receive/%s", application,
                                                   title->control ? title->control : "plain"));
    }
    return (timeline){.draft = draft, .steps = must(json_array())};
}

static tpeg_node *announce(const timeline *line)
{
    case_draft *draft = line->draft;
    framing_frame(draft, line->sid);
    tpeg_node *sni = framing_sni(draft);
    framing_route(draft, sni, OTHER_SCID, draft->test.application->aid);
    if (line->reset_time) {
        tpeg_node *lines = content_put(draft, content_put(draft, sni, "gst5"), "lines");
        lines->child->next = NULL;
        content_put_number(draft, lines->child, "scid", FRAMING_SCID);
        content_put_number(draft, lines->child, "resetTime", timeline_time(line->reset_time));
        tpeg_get(lines->child, "applicationData")->size = 0;
        draft->test.basis = TPEG_INFERRED; /* as the layout of that line is */
    }
    framing_set_version(sni, line->reset_time ? 2 : 1);
    return sni;
}

/* A step ends with its SNI once more, since a receiver may hold a frame back until it sees what
 * follows (18234-2 7.3.5). */
static void close_step(timeline *line)
{
    case_draft *draft = line->draft;
    if (!draft->frame)
        return;
    announce(line);
    size_t end = draft_flush(draft);
    json_array_append_new(
        line->steps,
        must(json_pack("{soso}", "time", time_text(line->second), "hex",
                       hex_json(draft->bytes.bytes + line->step_start, end - line->step_start))));
    line->step_start = end;
}

tpeg_node *timeline_step(timeline *line, int second, uint32_t sid, uint8_t scid)
{
    close_step(line);
    line->second = second;
    line->sid = sid;
    tpeg_node *sni = announce(line);
    return scid ? framing_component_frame(line->draft, line->draft->test.application, scid) : sni;
}

void timeline_end(timeline *line, int at)
{
    case_draft *draft = line->draft;
    close_step(line);
    draft->expect.request = arena_keep(
        &draft->all->arena, json_pack("{soso}", "steps", line->steps, "at", time_text(at)));
    draft_end(draft);
}

static void put_time(case_draft *draft, tpeg_node *holder, const char *name, int second)
{
    if (second)
        content_put_number(draft, holder, name, timeline_time(second));
    else
        tpeg_detach(tpeg_get(holder, name));
}

static void manage(case_draft *draft, tpeg_node *message, const sending *sent, uint32_t serial)
{
    tpeg_node *holder = message_id(message)->parent;
    message_id(message)->number = marker_id(serial + ((sent->flags & OTHER_ID) != 0));
    content_put_number(draft, holder, "versionID", sent->version);
    put_time(draft, holder, "messageExpiryTime", sent->expiry);
    if (sent->flags & (DATED | DELAYED))
        put_time(draft, holder, "messageGenerationTime", sent->flags & DATED ? sent->second : 1);
    if (sent->flags & STOPPED)
        put_time(draft, holder, "stopTime", STOP_SECOND);
    if (sent->flags & CANCELS)
        content_cancel(draft, message);
}

static tpeg_node *add_message(case_draft *draft, tpeg_node *holder, const sequence *row,
                              size_t step, tpeg_node *const *earlier)
{
    const sending *sent = &row->sent[step];
    for (size_t i = 0; i < step; i++) {
        if (earlier[i] && row->sent[i].version == sent->version &&
            row->sent[i].flags == sent->flags) {
            tpeg_node *repeat = must(tpeg_copy(draft->arena, earlier[i]));
            tpeg_append(holder, repeat);
            return repeat;
        }
    }
    tpeg_node *message = content_message(draft, holder);
    if (sent->flags & FULLER) {
        content_children(draft, message, TPEG_STANDARD, false);
        for (tpeg_node *child = message->child; child; child = child->next)
            if (child->field->presence == TPEG_CHILD && child != message_management(message))
                content_attributes(draft, child, TPEG_STANDARD, false);
    }
    return message;
}

static void add_sequence(case_draft *draft, application_map *map, const sequence *row)
{
    static const item_outcome outcomes[] = {
        [LIVE] = ITEM_MUST, [GONE] = ITEM_NEVER, [OPEN] = ITEM_MAY, [EITHER] = ITEM_MAY};
    timeline line = timeline_begin(draft, map, &row->title);
    uint32_t serial = draft->serial;
    tpeg_node *messages[MOST_STEPS] = {0};
    for (size_t i = 0; i < MOST_STEPS && row->sent[i].second; i++) {
        const sending *sent = &row->sent[i];
        if (sent->flags & RESETS) {
            close_step(&line);
            line.reset_time = sent->expiry;
            timeline_step(&line, sent->second, FRAMING_SID, 0);
            continue;
        }
        tpeg_node *holder =
            timeline_step(&line, sent->second, FRAMING_SID + ((sent->flags & OTHER_SERVICE) != 0),
                          sent->flags & OTHER_COMPONENT ? OTHER_SCID : FRAMING_SCID);
        messages[i] = add_message(draft, holder, row, i, messages);
        manage(draft, messages[i], sent, serial);
        if (sent->fate != REPEATED)
            draft_expect(draft, messages[i], outcomes[sent->fate]);
        draft->expect.is_choice |= sent->fate == EITHER;
        if (sent->flags == (OTHER_SERVICE | OTHER_ID))
            draft->expect.feature = "following several services at once";
    }
    timeline_end(&line, row->at);
}

void receiver_add(case_draft *draft, application_map *map, const sequence *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        add_sequence(draft, map, &rows[i]);
}

static bool is_monolithic(case_draft *draft, const application_map *map)
{
    tpeg_node *holder = must(tpeg_node_new(draft->arena, map->model->frame->value));
    const tpeg_node *message = content_message(draft, holder);
    const tpeg_node *container = message_management(message);
    /* The adapter protocol gives any other role a key of its own, which the judge does not seek. */
    return container && strcmp(message->field->name, "messages") == 0 &&
           tpeg_type_is(tpeg_type_of(container), "mmc", "MessageManagementContainer");
}

static void add_receiver(case_draft *draft, application_map *map)
{
    bool is_pti = map == draft_map(draft, "pti");
    if (is_sni(map->model) || !(is_pti || is_monolithic(draft, map)))
        return;
    (is_pti ? receiver_add_pti : receiver_add_mmc)(draft, map);
    receiver_add_resets(draft, map, is_pti);
    if (map == draft_map(draft, "pki"))
        receiver_add_parts(draft, map);
}

void family_receiver(case_draft *draft)
{
    each_application(draft, add_receiver);
}
