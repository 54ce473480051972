/* The JSON form of docs/json.md, to and from trees. */
#ifndef HARNESS_FORM_H
#define HARNESS_FORM_H

#include "base/hex.h"

#include <tpeg/tpeg.h>

enum { FORM_VERSION = 1 };

/* The flags for Jansson's dumps. The precision keeps a Float as short as it was written. */
#define FORM_DIGITS 15
#define FORM_DUMP (JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(FORM_DIGITS))

/* What a conversion needs. Zero it, then set `registry`; one thread uses it at a time. */
typedef struct {
    const tpeg_registry *registry;
    bool plain;              /* leave the wire details out of what is written */
    uint8_t character_table; /* for strings that are in no component frame; 0 reads as 1 */
    const uint32_t *now;     /* if set, an outline says how each schedule stands then */
    tpeg_error error;        /* the path and cause of the last failure */
    tpeg_services *services; /* the GST1s of the frames read so far */
    tpeg_text text;
    tpeg_writer scratch;
} form;

/* Any node as JSON: a frame, a message or a leaf. The caller owns the result. */
json_t *form_write(form *state, const tpeg_node *node);

/* One value of a field as a tree. NULL, with `error` set, if the JSON is not of that form. */
tpeg_node *form_read(form *state, tpeg_arena *arena, const tpeg_field *field, const json_t *value);
/* The next transport frame of a stream. Its GST1 decides how later strings are encoded. */
tpeg_node *form_read_frame(form *state, tpeg_arena *arena, const json_t *value);
/* A message as the adapter protocol has it, from and to the one child of a component frame. */
json_t *form_write_message(form *state, const tpeg_node *message);
tpeg_node *form_read_message(form *state, tpeg_arena *arena, const tpeg_model *application,
                             const json_t *value);

/* What a receiver holds, as {"sid","scid","application","message"}. */
json_t *form_write_held(form *state, const tpeg_held *held);

/* Forgets the frames read so far. */
void form_reset(form *state);
void form_free(form *state);

/* Appends the bytes of a hex string. Spaces may stand between them. False if it is not one. */
bool form_read_hex(const json_t *value, tpeg_writer *out);

#endif
