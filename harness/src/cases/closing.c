#include "cases/closing.h"

#include "cases/framing.h"

static bool is_one_valid_frame(const case_draft *draft)
{
    tpeg_reader header = tpeg_reader_of(draft->bytes.bytes, draft->bytes.size);
    return !draft->expect.refusable && draft->expect.frames == draft->last_frame &&
           tpeg_read_uint(&header, 2) == TPEG_SYNC_WORD &&
           TPEG_FRAME_HEADER + tpeg_read_uint(&header, 2) == draft->bytes.size;
}

static void write_bytes_again(case_draft *draft)
{
    size_t size = draft->bytes.size;
    draft_write(draft, must(tpeg_arena_copy(&draft->passing, draft->bytes.bytes, size)), size);
}

/* A frame of the last GST1's service, with nothing in it yet. */
static tpeg_node *new_frame(case_draft *draft)
{
    int64_t sid = tpeg_get_number(tpeg_enclosing(draft->gst1, TPEG_FRAME), "sid", 0);
    return must(tpeg_service_frame_new(&draft->passing, (uint32_t)sid));
}

static void write_frame(case_draft *draft, const tpeg_node *frame)
{
    tpeg_reader bytes = draft_encode(draft, frame, NULL);
    draft_write(draft, bytes.at, tpeg_left(&bytes));
}

static void write_gst1(case_draft *draft)
{
    tpeg_node *frame = new_frame(draft), table = *draft->gst1;
    tpeg_node *sni = must(tpeg_add_component_frame(&draft->passing, frame, draft->sni, 0));
    sni->character_table = draft->gst1->parent->character_table;
    table.next = NULL;
    tpeg_append(sni, &table);
    write_frame(draft, frame);
}

/* A component frame with no messages, if GST1 has an application for one. */
static bool write_no_messages(case_draft *draft)
{
    const tpeg_node *line = tpeg_first(tpeg_get(draft->gst1, "lines"));
    if (tpeg_get_number(line, "scid", 0) != FRAMING_SCID)
        return false;
    const tpeg_model *application = tpeg_find_application(
        draft->all->registry, (uint16_t)tpeg_get_number(line, "applicationID", 0));
    if (!application || !application->built_in || is_sni(application))
        return false;
    tpeg_node *frame = new_frame(draft);
    must(tpeg_add_component_frame(&draft->passing, frame, application, FRAMING_SCID));
    write_frame(draft, frame);
    return true;
}

void closing_write(case_draft *draft)
{
    bool judges_sni = is_sni(draft->test.application);
    if (!draft->gst1)
        draft_fill(draft, 0, 2);
    else if (judges_sni && is_one_valid_frame(draft))
        write_bytes_again(draft);
    else if (!judges_sni || !write_no_messages(draft))
        write_gst1(draft);
}
