/* A layer is judged by its first INPUT_WINDOW bytes. When a pipe pauses before that many have
 * come, it is judged sooner, but only on positive evidence. */
#include "carriers/recognise.h"

#include "base/text_encoding.h"
#include "carriers/dab.h"
#include "carriers/text_forms.h"

#include <string.h>
#include <tpeg/tpeg.h>

enum {
    MAX_TITLES = 50,      /* lines before the data; with more, the file is prose */
    MAX_SHORT_TITLES = 3, /* where the data is too short to be unmistakable */
    NARROWEST_WRAP = 16,
    HEADER_CRC_DATA = 11 /* 18234-2 7.3.3 */
};

static size_t frame_size(const uint8_t *header)
{
    return TPEG_FRAME_HEADER + (size_t)(header[2] << 8 | header[3]);
}

size_t find_frame_header(const uint8_t *bytes, size_t size)
{
    for (size_t start = 0; start + TPEG_FRAME_HEADER <= size; start++) {
        const uint8_t *header = bytes + start;
        if ((header[0] << 8 | header[1]) != TPEG_SYNC_WORD)
            continue;
        size_t covered = TPEG_FRAME_HEADER + HEADER_CRC_DATA;
        covered = frame_size(header) < covered ? frame_size(header) : covered;
        if (covered <= size - start &&
            tpeg_frame_header_crc(header, covered) == (header[4] << 8 | header[5]))
            return start;
    }
    return size;
}

size_t text_extent(const uint8_t *bytes, size_t size)
{
    size_t extent = 0;
    while (extent < size &&
           (bytes[extent] >= ' ' || (bytes[extent] >= '\t' && bytes[extent] <= '\r') ||
            bytes[extent] == 0x1A))
        extent++;
    return extent;
}

static bool starts_with(arrival in, const char *bytes)
{
    return in.size >= strlen(bytes) && memcmp(in.bytes, bytes, strlen(bytes)) == 0;
}

/* The form that one line shows beyond doubt, or NULL. */
static const stage_kind *clear_form(const text_line *line)
{
    size_t size = line_size(line), letters_a = 0, digits = 0;
    for (const char *at = line->at; at < line->end; at++) {
        letters_a += *at == 'A';
        digits += *at == '-' || (*at != 'A' && hex_run(at, at + 1) > at); /* as in FF-0F */
    }
    /* Padding is all A in base64, and that is valid hex too. */
    if (letters_a == size)
        return NULL;
    if (dump_fit(line) == FIT_CLEAR)
        return &dump_stage;
    if (base64_fit(line) == FIT_CLEAR &&
        (digits * 4 < (size - letters_a) * 3 || line->end[-1] == '='))
        return &base64_stage;
    return hex_fit(line) == FIT_CLEAR ? &hex_stage : NULL;
}

/* What the lines so far suggest, where none is clear. */
typedef struct {
    size_t lines, hex_lines, last_base64_size;
    bool ends_in_base64;
} text_hints;

static const stage_kind *take_hint(text_hints *hints, const text_line *line)
{
    bool is_hex = hex_fit(line) != FIT_NONE;
    bool is_base64 = !is_hex && base64_fit(line) != FIT_NONE;
    size_t size = is_base64 ? line_size(line) : 0;
    bool is_wrapped = size >= NARROWEST_WRAP && size == hints->last_base64_size;
    hints->lines++;
    hints->hex_lines += is_hex;
    hints->last_base64_size = size;
    hints->ends_in_base64 = is_base64 && size % 4 == 0;
    if (is_wrapped)
        return &base64_stage;
    return hints->hex_lines >= NARROWEST_WRAP ? &hex_stage : NULL;
}

/* The form of 8-bit text, or NULL if it has none or that cannot be told yet. */
static const stage_kind *text_form(arrival in)
{
    size_t extent = text_extent(in.bytes, in.size);
    bool is_whole = extent == in.size && in.flow == FLOW_ENDED;
    arrival text = {in.bytes, extent, is_whole ? FLOW_ENDED : FLOW_MORE};
    text_hints hints = {0};
    line_cursor cursor = {0};
    while (line_next(&cursor, &text) && hints.lines - hints.hex_lines <= MAX_TITLES) {
        if (line_size(&cursor.line) == 0)
            continue;
        const stage_kind *kind = clear_form(&cursor.line);
        kind = kind ? kind : take_hint(&hints, &cursor.line);
        if (kind)
            return kind;
    }
    if (!is_whole || hints.lines - hints.hex_lines > MAX_SHORT_TITLES)
        return NULL;
    if (hints.hex_lines > 0)
        return &hex_stage;
    return hints.ends_in_base64 ? &base64_stage : NULL;
}

static bool is_wide(arrival in)
{
    return in.size >= TEXT_LONGEST_CHARACTER && text_encoding_detect(in.bytes, in.size).unit > 1;
}

static bool wide_text_fits(arrival in)
{
    text_encoding encoding = text_encoding_detect(in.bytes, in.size);
    buffer text = {0};
    text_encoding_convert(&encoding, in.bytes, in.size, &text);
    bool fits = text_form((arrival){(const uint8_t *)buffer_text(&text), text.size, in.flow});
    buffer_free(&text);
    return fits;
}

/* Whether a whole frame is followed by nothing, padding or another frame, as in a raw stream. */
static bool has_plain_frame(arrival in, size_t header)
{
    size_t end = header < in.size ? header + frame_size(in.bytes + header) : SIZE_MAX;
    return end == in.size || (end < in.size && (in.bytes[end] == 0 || in.bytes[end] == 0xFF));
}

static const stage_kind *by_content(const stage *self, arrival in)
{
    bool is_zlib =
        in.size >= 2 && (in.bytes[0] & 0x0F) == 8 && (in.bytes[0] << 8 | in.bytes[1]) % 31 == 0;
    if (starts_with(in, "\x1F\x8B\x08") || (self->deflated && is_zlib))
        return &gzip_stage;
    if (starts_with(in, "HTTP/1.") || starts_with(in, "HTTP/2") || starts_with(in, "HTTP/3"))
        return &http_stage;
    size_t header = find_frame_header(in.bytes, in.size);
    if (header == in.size) {
        const stage_kind *text = text_form(in);
        if (text)
            return text;
        if (is_wide(in) && wide_text_fits(in))
            return &wide_text_stage;
    }
    if (dab_packets_fit(in))
        return &dab_packets_stage;
    if (header == 0 && in.size > 0)
        return &raw_stage;
    if (header < in.size && dab_groups_fit(in))
        return &dab_groups_stage;
    return in.flow != FLOW_PAUSED || has_plain_frame(in, header) ? &raw_stage : NULL;
}

static const stage_kind *as_named(input_chain *chain, arrival in)
{
    static const stage_kind *const kinds[INPUT_FORMS] = {
        &raw_stage,         &gzip_stage,          &http_stage,
        &hex_stage,         &base64_stage,        &dab_groups_stage,
        &dab_packets_stage, &service_frame_stage, &component_frame_stage,
        &raw_stage};
    const stage_kind *kind = kinds[chain->forms.layers[chain->forms_used]];
    if (kind == &hex_stage || kind == &base64_stage) {
        if (is_wide(in))
            return &wide_text_stage;
        const stage_kind *seen = text_form(in);
        if (!seen && in.flow == FLOW_PAUSED)
            return NULL;
        kind = kind == &hex_stage && seen == &dump_stage ? seen : kind;
    }
    chain->forms_used++;
    return kind;
}

const stage_kind *recognise_layer(stage *self, arrival in)
{
    if (in.size >= INPUT_WINDOW)
        in = (arrival){in.bytes, INPUT_WINDOW, FLOW_MORE};
    else if (in.flow == FLOW_MORE)
        return NULL;
    input_chain *chain = self->chain;
    if (chain->forms_used < chain->forms.count)
        return as_named(chain, in);
    return chain->forms.is_bare && chain->within_text ? &raw_stage : by_content(self, in);
}
