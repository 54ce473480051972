/* The features of a stream apart from its messages. */
#include <string.h>

#include "cases/feed.h"
#include "diagnosis/survey.h"

static void note_frame(const survey *job, const uint8_t *frame, size_t length)
{
    const uint8_t *content = frame + TPEG_FRAME_HEADER;
    note(job, FEATURE_FRAME_BYTES, NULL, (int64_t)length);
    if (length <= SHORT)
        note(job, FEATURE_FRAME_SHORT, NULL, -(int64_t)length);
    if (memmem(frame + 2, TPEG_FRAME_HEADER - 2 + length, "\xff\x0f", 2))
        note(job, FEATURE_SYNC_IN_DATA, NULL, 1);
    if (content[-1] == TPEG_DIRECTORY_FRAME)
        note(job, FEATURE_DIRECTORY, NULL, length ? content[0] : 0);
    if (content[-1] != TPEG_SERVICE_FRAME || length < TPEG_SERVICE_HEADER)
        return;
    uint8_t indicator = content[TPEG_SERVICE_HEADER - 1];
    note(job,
         indicator == 0           ? FEATURE_PLAIN_FRAME
         : indicator == TPEG_ZLIB ? FEATURE_COMPRESSED
                                  : FEATURE_ENCRYPTED,
         NULL, -(int64_t)indicator);
}

/* From the bytes, since no tree has the gaps, or the damage that was done to its encoding. */
static void note_framing(const survey *job, tpeg_reader stream)
{
    note(job, FEATURE_CRC, NULL, 1);
    bool is_padded = false, has_garbage = false; /* since the last frame */
    for (const uint8_t *at = stream.at, *end = at + tpeg_left(&stream); at < end;) {
        size_t left = (size_t)(end - at);
        bool has_sync = left >= 2 && at[0] == 0xFF && at[1] == 0x0F;
        size_t length = has_sync && left >= TPEG_FRAME_HEADER ? (size_t)at[2] << 8 | at[3] : left;
        if (length + TPEG_FRAME_HEADER <= left &&
            tpeg_frame_header_crc(at, length + TPEG_FRAME_HEADER) == (at[4] << 8 | at[5])) {
            if (is_padded && !has_garbage)
                note(job, FEATURE_PADDING, NULL, 1);
            is_padded = has_garbage = false;
            note_frame(job, at, length);
            at += TPEG_FRAME_HEADER + length;
        } else {
            if (*at)
                note(job, has_sync ? FEATURE_FALSE_SYNC : FEATURE_GARBAGE, NULL, 1);
            is_padded = true;
            has_garbage |= *at != 0;
            at++;
        }
    }
}

static const tpeg_node *routes_of(const tpeg_node *frame)
{
    const tpeg_node *part = tpeg_first(tpeg_get(frame, "componentFrames"));
    while (part && !is_sni(tpeg_type_of(part)->model))
        part = part->next;
    return tpeg_get(tpeg_get(part, "gst1"), "lines");
}

static int64_t application_of(const tpeg_node *routes, const tpeg_node *component_frame)
{
    for (const tpeg_node *line = tpeg_first(routes); line; line = line->next)
        if (tpeg_get_number(line, "scid", 0) == tpeg_get_number(component_frame, "scid", 0))
            return tpeg_get_number(line, "applicationID", 0);
    return -1;
}

/* A frame with no GST1 of its own is routed by its service's last, and not by the stream's. */
static void note_routes(const survey *job, const tpeg_node *frame)
{
    const tpeg_node *own = routes_of(frame), *of_service = NULL, *of_stream = NULL;
    int64_t sid = tpeg_get_number(frame, "sid", 0);
    for (const tpeg_node *at = job->test->expectation->frames; at != frame; at = at->next) {
        const tpeg_node *routes = routes_of(at);
        of_stream = routes ? routes : of_stream;
        of_service = routes && tpeg_get_number(at, "sid", 0) == sid ? routes : of_service;
    }
    if (of_service && own && !tpeg_same_content(of_service, own))
        note(job, FEATURE_NEW_GST1, NULL, 1);
    const tpeg_node *part =
        of_service && !own ? tpeg_first(tpeg_get(frame, "componentFrames")) : NULL;
    for (; part; part = part->next)
        if (application_of(of_service, part) != application_of(of_stream, part))
            note(job, FEATURE_OWN_GST1, NULL, 1);
}

void note_frames(survey *job)
{
    uint32_t sids[UINT8_MAX + 1];
    size_t services = 0;
    for (const tpeg_node *frame = job->test->expectation->frames; frame; frame = frame->next) {
        uint32_t sid = (uint32_t)tpeg_get_number(frame, "sid", 0);
        size_t known = 0;
        while (known < services && sids[known] != sid)
            known++;
        if (sid && known == services && services <= UINT8_MAX)
            sids[services++] = sid;
        note_tree(job, frame);
        note_routes(job, frame);
        bool is_compressed = tpeg_get_number(frame, "encryptionIndicator", 0) == TPEG_ZLIB;
        const tpeg_node *multiplex = tpeg_get(frame, "componentFrames");
        note_spans(job, is_compressed && multiplex ? multiplex : frame);
    }
    note(job, FEATURE_SERVICE_COUNT, NULL, (int64_t)services);
    note_framing(job, case_content_of(job->all, job->test).stream);
}
