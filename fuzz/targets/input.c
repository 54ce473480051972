/* Any bytes as a file that a user gives: a recording in one of the input forms, or text.
 * - A failure names its cause, and the summary counts what was delivered.
 * - Text comes out as valid UTF-8. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/text_reader.h"
#include "carriers/input.h"
#include "invariant.h"

enum { ENOUGH = 1 << 20 }; /* of output, which layers of gzip can make endless */

static bool count_bytes(void *count, const uint8_t *bytes, size_t size)
{
    tpeg_crc(bytes, size); /* reads each one */
    *(size_t *)count += size;
    return *(size_t *)count < ENOUGH;
}

static void check_notice(void *count, const char *text)
{
    (void)count;
    INVARIANT(text[0], "a notice says something");
}

static void read_recording(const char *path)
{
    size_t count = 0;
    input_summary summary;
    failure why;
    buffer description = {0};
    input_sink sink = {.bytes = count_bytes, .notice = check_notice, .context = &count};
    if (!input_read(path, NULL, &sink, &summary, &why))
        INVARIANT(why.message[0] || count >= ENOUGH, "a failure has a cause");
    INVARIANT(summary.stream_size == count, "the summary counts what was delivered");
    input_describe(&summary, &description);
    buffer_free(&description);
}

static void read_text(const char *path)
{
    static tpeg_text converters;
    buffer text = {0};
    failure why;
    unsigned flaws = 0;
    if (text_read_file(path, ENOUGH, &text, &why))
        tpeg_text_decode(&converters, TPEG_UTF_8, (const uint8_t *)buffer_text(&text), text.size,
                         NULL, &flaws);
    INVARIANT(!(flaws & TPEG_TEXT_INVALID), "text comes out as valid UTF-8");
    buffer_free(&text);
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    char path[64];
    int file = memfd_create("input", 0);
    INVARIANT(file >= 0 && write(file, bytes, size) == (ssize_t)size, "the file can be made");
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    read_recording(path);
    read_text(path);
    close(file);
}
