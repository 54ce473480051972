/* What a file that holds no TPEG frame looks like instead. */
#include "carriers/input.h"

#include "base/text_encoding.h"
#include "carriers/lines.h"
#include "carriers/recognise.h"

#include <string.h>

#define SIGNATURE(bytes, text)                                                                     \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, text                                                             \
    }

static const struct {
    const char *bytes;
    size_t size;
    const char *text;
} signatures[] = {
    SIGNATURE("PK\x03\x04", "a ZIP archive; unpack it first"),
    SIGNATURE("7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    SIGNATURE("BZh", "bzip2 data; pipe it through bzcat"),
    SIGNATURE("\xFD\x37zXZ", "xz data; pipe it through xzcat"),
    SIGNATURE("\x28\xB5\x2F\xFD", "Zstandard data; pipe it through zstdcat"),
    SIGNATURE("\x78\x9C", "a zlib stream; try --input gzip"),
    SIGNATURE("\x78\xDA", "a zlib stream; try --input gzip"),
    SIGNATURE("\xD4\xC3\xB2\xA1", "a pcap capture; export the payload first"),
    SIGNATURE("\xA1\xB2\xC3\xD4", "a pcap capture; export the payload first"),
    SIGNATURE("\x0A\x0D\x0D\x0A", "a pcapng capture; export the payload first"),
    SIGNATURE("\xFF\x07\x3A\xB6", "a DAB ensemble in ETI; extract the sub-channel first"),
    SIGNATURE("\xFF\xF8\xC5\x49", "a DAB ensemble in ETI; extract the sub-channel first"),
    SIGNATURE("%PDF", "a PDF document"),
    SIGNATURE("\x89PNG", "a PNG image"),
    SIGNATURE("\xFF\xD8\xFF", "a JPEG image"),
    SIGNATURE("RIFF", "a WAV or other RIFF file"),
    SIGNATURE("\177ELF", "a program"),
    SIGNATURE("version https://git-lfs", "a Git LFS pointer; fetch the file that it stands for"),
    SIGNATURE("\xFF\x0F", "a frame whose header is damaged or cut short"),
    SIGNATURE("\x0F\xFF", "a stream with each pair of bytes swapped"),
    SIGNATURE("\xC3\xBF\x0F", "a stream that was converted as if it were text; save it as binary"),
    SIGNATURE("\xEF\xBF\xBD\x0F",
              "a stream that was converted as if it were text; save it as binary"),
};

static const char *describe_text(const char *at, const char *end)
{
    at = skip_blanks(at, end);
    if (at == end)
        return "nothing but blank space";
    if (text_starts_with(at, end, "<!doctype html") || text_starts_with(at, end, "<html"))
        return "an HTML page";
    if (*at == '<')
        return "XML; tpegML is not read, only binary TPEG";
    if (*at == '{' || *at == '[')
        return "JSON; `tpegcheck encode` turns the JSON form into a stream";
    return "text that is neither hex nor base64";
}

static const char *describe_wide_text(const uint8_t *head, size_t size)
{
    text_encoding encoding = text_encoding_detect(head, size);
    buffer text = {0};
    text_encoding_convert(&encoding, head, size, &text);
    const char *at = buffer_text(&text);
    const char *description = NULL;
    if (text.size > 0 && text_extent((const uint8_t *)at, text.size) == text.size)
        description = describe_text(at, at + text.size);
    else if (encoding.mark_size > 0)
        description =
            "bytes that were saved as text, as `>` does in PowerShell; save them as binary";
    buffer_free(&text);
    return description;
}

static const char *describe_content(const uint8_t *head, size_t size)
{
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (size >= signatures[i].size &&
            memcmp(head, signatures[i].bytes, signatures[i].size) == 0)
            return signatures[i].text;
    if (head[0] == 0 && memcmp(head, head + 1, size - 1) == 0)
        return "padding: it begins with nothing but zeros";
    if (text_extent(head, size) == size && head[0] != 0xFF)
        return describe_text((const char *)head, (const char *)head + size);
    if (memmem(head, size, "\x1b[0m", 4) || memmem(head, size, "\x1b[m", 3))
        return "text with a terminal's colour codes; save it without them";
    const char *wide =
        text_encoding_detect(head, size).unit > 1 ? describe_wide_text(head, size) : NULL;
    return wide ? wide : "other binary data; for a message or value with no frame, use --as";
}

void input_describe(const input_summary *summary, buffer *out)
{
    size_t size = summary->stream_size < INPUT_HEAD ? (size_t)summary->stream_size : INPUT_HEAD;
    bool is_layered = summary->form[0] != '\0' && strcmp(summary->form, "raw") != 0;
    buffer_puts(out, "no TPEG frame: ");
    if (is_layered)
        buffer_printf(out, "read as %s, ", summary->form);
    if (size == 0)
        buffer_puts(out, "it is empty");
    else
        buffer_printf(out, "it looks like %s", describe_content(summary->head, size));
}
