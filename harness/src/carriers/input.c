#include "carriers/input.h"

#include "base/digest.h"
#include "base/file.h"
#include "base/memory.h"
#include "carriers/stage.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 128 * 1024, MAX_PACKET_ADDRESS = 1023, STOP_POLL_MS = 200 };

static const char *const form_names[INPUT_FORMS] = {
    "raw",         "gzip",          "http",
    "hex",         "base64",        "dab-groups",
    "dab-packets", "service-frame", "component-frame",
    "zlib"};

static bool parse_address(const char **text, unsigned *address, failure *why)
{
    size_t digits = strspn(*text, "0123456789");
    unsigned long value = digits > 0 && digits < 5 ? strtoul(*text, NULL, 10) : 0;
    *text += digits;
    if (value < 1 || value > MAX_PACKET_ADDRESS)
        return failure_set(why, "a packet address is a number from 1 to %d", MAX_PACKET_ADDRESS);
    *address = (unsigned)value;
    return true;
}

static bool parse_layer(const char **text, input_forms *forms, failure *why)
{
    size_t size = strcspn(*text, ",:");
    for (input_form form = 0; form < INPUT_FORMS; form++) {
        if (strlen(form_names[form]) != size || strncmp(*text, form_names[form], size) != 0)
            continue;
        forms->layers[forms->count++] = form;
        *text += size;
        if (form != INPUT_DAB_PACKETS || **text != ':')
            return true;
        ++*text;
        return parse_address(text, &forms->packet_address, why);
    }
    return failure_set(why,
                       "'%.*s' is not a form; the forms are raw, gzip, http, hex, base64, "
                       "dab-groups, dab-packets, service-frame, component-frame and zlib",
                       (int)size, *text);
}

bool input_parse_forms(const char *text, input_forms *forms, failure *why)
{
    *forms = (input_forms){0};
    while (parse_layer(&text, forms, why)) {
        if (*text == '\0')
            return true;
        if (*text != ',')
            return failure_set(why, "'%s' cannot follow a form", text);
        input_form last = forms->layers[forms->count - 1];
        if (last == INPUT_RAW || last == INPUT_ZLIB)
            return failure_set(why, "%s is the innermost form, so nothing can follow it",
                               form_names[last]);
        if (forms->count == INPUT_MAX_LAYERS)
            return failure_set(why, "at most %d layers can be named", INPUT_MAX_LAYERS);
        text++;
    }
    return false;
}

static bool would_wait(int descriptor)
{
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    return poll(&wanted, 1, 0) == 0;
}

/* False if the reading was stopped. A signal ends a poll, unless it came just before. */
static bool await_bytes(int descriptor, const volatile sig_atomic_t *stop)
{
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    while (stop && !*stop && poll(&wanted, 1, STOP_POLL_MS) <= 0)
        continue;
    return !stop || !*stop;
}

static void pump(int descriptor, const char *path, stage *first, digest *file_digest)
{
    input_chain *chain = first->chain;
    uint8_t *bytes = xrealloc(NULL, READ_SIZE, 1);
    ssize_t size = 1;
    while (size > 0 && !chain->failed) {
        if (!await_bytes(descriptor, chain->sink->stop)) {
            /* It is no end of the file, where half a line would be a flaw. */
            stage_push(first, (arrival){bytes, 0, FLOW_PAUSED});
            break;
        }
        size = file_read_some(descriptor, path, bytes, READ_SIZE, chain->why);
        arrival in = {bytes, size > 0 ? (size_t)size : 0, FLOW_ENDED};
        if (size > 0)
            in.flow = would_wait(descriptor) ? FLOW_PAUSED : FLOW_MORE;
        chain->summary->file_size += in.size;
        if (file_digest)
            digest_add(file_digest, bytes, in.size);
        stage_push(first, in);
        if (in.flow == FLOW_PAUSED || would_wait(descriptor))
            (void)fflush(stdout);
    }
    chain->failed |= size < 0;
    free(bytes);
}

bool input_read(const char *path, const input_forms *forms, const input_sink *sink,
                input_summary *summary, failure *why)
{
    input_summary unwanted;
    input_chain chain = {.name = file_label(path),
                         .sink = sink,
                         .summary = summary ? summary : &unwanted,
                         .why = why};
    if (forms)
        chain.forms = *forms;
    *chain.summary = (input_summary){0};
    *why = (failure){0};
    int descriptor = file_open(path, why);
    if (descriptor < 0)
        return false;
    stage first = {.chain = &chain};
    digest *file_digest = sink->wants_digest ? digest_new() : NULL;
    pump(descriptor, path, &first, file_digest);
    if (file_digest)
        digest_finish(file_digest, chain.summary->sha256);
    stage_release(&first);
    close(descriptor);
    return !chain.failed;
}

typedef struct {
    buffer *out;
    size_t room;
    bool overflowed;
} collector;

static bool collect(void *context, const uint8_t *bytes, size_t size)
{
    collector *into = context;
    into->overflowed |= size > into->room;
    if (into->overflowed)
        return false;
    buffer_add(into->out, bytes, size);
    into->room -= size;
    return true;
}

bool input_read_all(const char *path, const input_forms *forms, size_t limit, buffer *out,
                    input_summary *summary, failure *why)
{
    collector into = {.out = out, .room = limit};
    input_sink sink = {.bytes = collect, .context = &into, .wants_digest = summary != NULL};
    bool read = input_read(path, forms, &sink, summary, why);
    if (into.overflowed)
        return failure_set(why, "%s: it holds more than %zu bytes, which is the limit",
                           file_label(path), limit);
    return read;
}
