/* Judges one input against the rules for senders, unit by unit and in bounded memory. */
#ifndef VALIDATE_VALIDATOR_H
#define VALIDATE_VALIDATOR_H

#include "carriers/recording.h"
#include "form/form.h"
#include "validate/findings.h"
#include "validate/services.h"

typedef struct {
    const tpeg_registry *registry;
    const catalogue *catalogue;
    bool strict;
    uint8_t character_table; /* of bare input */
    FILE *live;              /* gets a line for each new component and finding, or is NULL */
} validator_options;

typedef struct {
    validator_options options;
    findings findings;
    service_list seen;
    history history;
    uint64_t history_full_offset; /* of the last unit before a message was forgotten */
    uint64_t frames, whole_frames, messages, damaged_frames, skipped_bytes, inflated_bytes;
    const finding *refusal; /* the limit that stopped it, or NULL */

    uint8_t *mmc_roles; /* by a field's serial number */
    form form;
    tpeg_arena unskimmed; /* the trees of the skimmed parts of messages that serve as evidence */
    uint32_t component_frames; /* a serial number, which may wrap */

    /* Where it is now. */
    const tpeg_unit *unit;  /* NULL for bare input, and at the end */
    const uint8_t *content; /* the bytes that offsets count within a component frame */
    bool in_lead;           /* no frame came before this unit */
    seen_service *service;
    seen_component *component;
} validator;

validator *validator_new(const validator_options *options);
void validator_free(validator *self);

/* The callbacks of a recording_sink, whose context is the validator. The first says what the
 * decoder may skim, and the others stop at a limit. */
void validator_prepare(void *context, tpeg_decoder *decoder);
tpeg_status validator_take_unit(void *context, const tpeg_unit *unit);
tpeg_status validator_take_bare(void *context, const recording_bare *bare);
/* Applies the rules that only the end of the input can settle. `flaw` says why it is no stream, or
 * is NULL. */
void validator_finish(validator *self, const char *flaw);

#endif
