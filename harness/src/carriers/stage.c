#include "carriers/stage.h"

#include "base/escape.h"
#include "base/memory.h"
#include "carriers/recognise.h"

#include <stdio.h>
#include <string.h>

static size_t take_raw(stage *self, arrival in)
{
    input_chain *chain = self->chain;
    input_summary *summary = chain->summary;
    if (in.size == 0)
        return 0;
    if (summary->stream_size < INPUT_HEAD) {
        size_t room = INPUT_HEAD - (size_t)summary->stream_size;
        memcpy(summary->head + summary->stream_size, in.bytes, in.size < room ? in.size : room);
    }
    summary->stream_size += in.size;
    if (!chain->sink->bytes(chain->sink->context, in.bytes, in.size))
        chain->failed = true;
    return in.size;
}

const stage_kind raw_stage = {.name = "raw", .take = take_raw};

static void become(stage *self, const stage_kind *kind)
{
    if (kind != &raw_stage && self->depth >= INPUT_MAX_LAYERS) {
        stage_refuse(self, "it has more than 8 layers of encoding, which is the limit");
        return;
    }
    self->kind = kind;
    self->chain->within_text |= kind == &hex_stage || kind == &dump_stage || kind == &base64_stage;
    self->state = xcalloc(1, kind->state_size + 1);
    if (kind == &raw_stage && self->depth > 0)
        return;
    input_summary *summary = self->chain->summary;
    size_t used = strlen(summary->form);
    (void)snprintf(summary->form + used, sizeof summary->form - used, "%s%s", used > 0 ? ", " : "",
                   kind->name);
}

static size_t take(stage *self, arrival in)
{
    if (!self->kind) {
        const stage_kind *kind = recognise_layer(self, in);
        if (kind)
            become(self, kind);
    }
    return self->kind && !stage_failed(self) ? self->kind->take(self, in) : 0;
}

void stage_push(stage *self, arrival in)
{
    if (stage_failed(self))
        return;
    if (self->held.size == 0) {
        size_t used = take(self, in);
        if (used < in.size)
            buffer_add(&self->held, in.bytes + used, in.size - used);
    } else {
        buffer_add(&self->held, in.bytes, in.size);
        arrival all = {(const uint8_t *)self->held.data, self->held.size, in.flow};
        buffer_drop(&self->held, take(self, all));
    }
    if (!self->next)
        return;
    if (self->flawed) {
        /* The later stages still deliver what came before the flaw. */
        self->chain->failed = false;
        stage_push(self->next, (arrival){(const uint8_t *)"", 0, FLOW_ENDED});
        self->chain->failed = true;
    } else if (in.flow != FLOW_MORE) {
        stage_push(self->next, (arrival){(const uint8_t *)"", 0, in.flow});
    }
}

stage *stage_next(stage *self)
{
    if (!self->next) {
        self->next = xcalloc(1, sizeof *self->next);
        self->next->chain = self->chain;
        self->next->depth = self->depth + 1;
    }
    return self->next;
}

void stage_emit(stage *self, const uint8_t *bytes, size_t size)
{
    self->emitted += size;
    if (self->emitted > INPUT_ALLOWANCE + self->chain->summary->file_size * INPUT_MAX_GROWTH)
        stage_refuse(self, "it unpacks to more than 1,100 times its size, which is the limit");
    else if (size > 0)
        stage_push(stage_next(self), (arrival){bytes, size, FLOW_MORE});
}

void stage_release(stage *self)
{
    if (self->next) {
        stage_release(self->next);
        free(self->next);
    }
    if (self->kind && self->kind->release)
        self->kind->release(self);
    free(self->state);
    buffer_free(&self->held);
}

void stage_fail(stage *self, const char *format, ...)
{
    input_chain *chain = self->chain;
    if (chain->failed)
        return;
    chain->failed = self->flawed = true;
    if (chain->why->message[0] != '\0')
        return;
    va_list arguments;
    va_start(arguments, format);
    char *cause = xvprintf(format, arguments);
    va_end(arguments);
    failure_in_content(chain->why, "%s: %s", chain->name, cause);
    free(cause);
}

void stage_refuse(stage *self, const char *cause)
{
    bool is_first = self->chain->why->message[0] == '\0';
    stage_fail(self, "%s", cause);
    if (is_first)
        self->chain->why->bad_content = false;
}

static void tell(const input_chain *chain, const char *text)
{
    buffer safe = {0};
    if (chain->sink->notice) {
        escape_terminal(&safe, text, strlen(text));
        chain->sink->notice(chain->sink->context, buffer_text(&safe));
    } else {
        escape_terminal(&safe, chain->name, strlen(chain->name));
        buffer_puts(&safe, ": ");
        escape_terminal(&safe, text, strlen(text));
        (void)fprintf(stderr, "tpegcheck: %s\n", buffer_text(&safe));
    }
    buffer_free(&safe);
}

void stage_notice(stage *self, const char *format, ...)
{
    input_chain *chain = self->chain;
    if (++chain->notices > INPUT_MAX_NOTICES) {
        if (chain->notices == INPUT_MAX_NOTICES + 1)
            tell(chain, "more is skipped or lost, and is not listed");
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    char *text = xvprintf(format, arguments);
    va_end(arguments);
    tell(chain, text);
    free(text);
}
