/* The reference codec as a subject: the answers to the requests of docs/adapters.md. */
#ifndef HARNESS_ADAPTER_REFERENCE_H
#define HARNESS_ADAPTER_REFERENCE_H

#include "form/form.h"

typedef struct {
    form form;
    tpeg_arena arena;
    tpeg_writer bytes; /* of the request, or of the reply */
    tpeg_decoder *decoder;
    json_t *frames;          /* those delivered so far */
    tpeg_receiver *receiver; /* during `receive`, when frames go to it instead */
    uint32_t now;
} reference_adapter;

/* The adapter must stay where it is until it is closed. */
void reference_open(reference_adapter *adapter, const tpeg_registry *registry);
void reference_close(reference_adapter *adapter);
/* The reply, with the request's id. */
json_t *reference_answer(reference_adapter *adapter, const json_t *request);

#endif
