/* Ordinary, valid content for messages. A field gets the same value in every case, so a case
 * differs from its control in one thing. Only markers and message ids are a case's own.
 * The exception is a value that a neighbour already has, since a swap of the two must show. */
#ifndef CASES_CONTENT_H
#define CASES_CONTENT_H

#include "cases/draft.h"

/* Adds the least value of a field; a list gets two items. It replaces what cannot stand beside it.
 */
tpeg_node *content_add(case_draft *draft, tpeg_node *parent, const tpeg_field *field);
/* The same for a record that holds its least: an attribute that only kept it from being empty goes.
 */
tpeg_node *content_add_alone(case_draft *draft, tpeg_node *record, const tpeg_field *field);
/* The value that a record has for a field, which is added if it has none. */
tpeg_node *content_ensure(case_draft *draft, tpeg_node *record, const tpeg_field *field);
/* As content_add, by the field's name. */
tpeg_node *content_put(case_draft *draft, tpeg_node *parent, const char *name);
tpeg_node *content_put_number(case_draft *draft, tpeg_node *parent, const char *name,
                              int64_t number);

/* Whether a class holds exactly one of its optional attributes, which a model cannot say. */
bool content_is_choice(const tpeg_type *type);
/* Whether a field is as sure as its place, and no decoder may leave it out. */
bool content_is_sure(const tpeg_field *field, tpeg_basis basis);
/* Adds every attribute that is sure at `basis`, or with `unsure` every one. */
void content_attributes(case_draft *draft, tpeg_node *record, tpeg_basis basis, bool unsure);
/* Adds one of each sub-component that is missing, with its attributes, chosen in the same way. */
void content_children(case_draft *draft, tpeg_node *record, tpeg_basis basis, bool unsure);

/* Adds a plain message: a text and a location, where the application has them. */
tpeg_node *content_message(case_draft *draft, tpeg_node *component_frame);
/* Adds a plain message, or an SNI component, with the least value at a place. Returns that value.
 */
tpeg_node *content_at(case_draft *draft, tpeg_node *component_frame, const model_place *place);
/* The first string of a node, or NULL. */
tpeg_node *content_text(const tpeg_node *root);

/* Gives a string or bytes this size: a string starts with its marker, and all else is filler. */
void content_resize(case_draft *draft, tpeg_node *node, size_t size);
/* Sets a code, and keeps the codes that depend on it valid. */
void content_set_code(case_draft *draft, tpeg_node *node, int64_t code);
/* Cancels a message, which then holds only what a cancellation may. */
void content_cancel(case_draft *draft, tpeg_node *message);
/* Puts bytes in the place of a node on the wire. The node keeps its parent, as an expected value.
 * Returns the raw node that stands in for it. */
tpeg_node *content_disguise(case_draft *draft, tpeg_node *node, const void *bytes, size_t size);

#endif
