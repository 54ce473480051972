/* The chain behind input.h. Each stage takes off one layer and pushes what was inside to the next,
 * whose kind is recognised from its first bytes. The last stage is raw, and feeds the sink. */
#ifndef CARRIERS_STAGE_H
#define CARRIERS_STAGE_H

#include "carriers/input.h"

enum {
    INPUT_WINDOW = 32768, /* bytes from which a layer is recognised */
    INPUT_MAX_NOTICES = 20,
    /* No layer may hold more than this many times the file, plus the allowance. One layer of gzip
     * reaches 1,032 times at most. */
    INPUT_MAX_GROWTH = 1100,
    INPUT_ALLOWANCE = 128 * 1024 * 1024
};

typedef enum {
    FLOW_MORE,   /* more bytes follow at once */
    FLOW_PAUSED, /* a pipe is empty for now: pass on all that is certain */
    FLOW_ENDED
} input_flow;

/* The bytes that a stage has been given and has not yet used. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    input_flow flow;
} arrival;

typedef struct {
    const char *name; /* of the file, for messages */
    input_forms forms;
    size_t forms_used;
    const input_sink *sink;
    input_summary *summary;
    failure *why;
    bool failed;
    bool within_text; /* a layer of hex or base64 has been taken off */
    uint64_t notices;
} input_chain;

typedef struct stage stage;

typedef struct {
    const char *name;
    size_t state_size;
    /* Returns how many bytes it used. The rest comes again, with more, and must stay bounded. */
    size_t (*take)(stage *self, arrival in);
    void (*release)(stage *self); /* or NULL */
} stage_kind;

struct stage {
    input_chain *chain;
    const stage_kind *kind; /* NULL until recognised */
    void *state;            /* zeroed at the start */
    stage *next;
    unsigned depth;
    uint64_t emitted;
    bool deflated; /* the layer above says that this one is a zlib stream */
    bool flawed;   /* this stage ended the reading */
    buffer held;
};

extern const stage_kind raw_stage, gzip_stage, http_stage, wide_text_stage, hex_stage, dump_stage,
    base64_stage, dab_groups_stage, dab_packets_stage, service_frame_stage, component_frame_stage;

void stage_push(stage *self, arrival in);
/* The stage that takes this one's output. */
stage *stage_next(stage *self);
void stage_emit(stage *self, const uint8_t *bytes, size_t size);
/* Frees what a stage holds, and the stages after it. */
void stage_release(stage *self);

/* Ends the reading for a flaw in the input. Only the first flaw is kept. */
void stage_fail(stage *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The same, where the cause is a limit and no fault of the input. */
void stage_refuse(stage *self, const char *cause);
/* Says that something was skipped or lost. */
void stage_notice(stage *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline bool stage_failed(const stage *self)
{
    return self->chain->failed;
}

static inline arrival arrival_after(arrival in, size_t used)
{
    return (arrival){in.bytes + used, in.size - used, in.flow};
}

#endif
