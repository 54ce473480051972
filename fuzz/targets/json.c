/* Any text as what an adapter or a user sends: a reply, a crash trace, or a request, whose values
 * are in the JSON form.
 * - A line gives either a reply or a fault.
 * - Our own adapter answers each request with a line that our own harness accepts. */
#include <stdlib.h>
#include <string.h>

#include "base/json_writer.h"
#include "invariant.h"
#include "subject/crash.h"
#include "subject/protocol.h"
#include "subject/reference.h"

static bool read_reply(const char *line, size_t size)
{
    subject_result result = protocol_read_reply(line, size, 1, 1);
    failure why = {0};
    INVARIANT(!result.reply != !result.fault, "a line gives a reply or a fault");
    if (result.reply && !protocol_check_hello(json_object_get(result.reply, "value"), &why))
        INVARIANT(why.message[0], "a refusal has a cause");
    bool accepted = result.reply != NULL;
    json_decref(result.reply);
    free(result.fault);
    return accepted;
}

static void answer(json_t *request)
{
    static reference_adapter adapter;
    if (!adapter.form.registry)
        reference_open(&adapter, tpeg_fuzz_registry());
    json_object_set_new(request, "id", json_integer(1));
    json_t *reply = reference_answer(&adapter, request);
    buffer line = {0};
    json_write(&line, reply, FORM_DIGITS);
    INVARIANT(read_reply(line.data, line.size), "the reference keeps to the protocol");
    buffer_free(&line);
    json_decref(reply);
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    json_t *request = json_loadb((const char *)bytes, size, JSON_ALLOW_NUL, NULL);
    if (json_is_object(request))
        answer(request);
    json_decref(request);

    buffer text = {0};
    buffer_add(&text, bytes, size);
    read_reply(buffer_text(&text), size);
    free(crash_find(0, &text, &text));
    free(crash_reported(buffer_text(&text), size));
    buffer_free(&text);
}
