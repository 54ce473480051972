/* What the targets share: the check of an invariant, and feedback on the models. */
#ifndef CAMPAIGN_INVARIANT_H
#define CAMPAIGN_INVARIANT_H

#include <tpeg/fuzz.h>
#include <tpeg/tpeg.h>

/* Ends the program, so that the engine keeps the input. */
_Noreturn void invariant_broken(const char *statement, const char *file, int line);

#define INVARIANT(holds, statement)                                                                \
    ((holds) ? (void)0 : invariant_broken(statement, __FILE__, __LINE__))

bool same_bytes(const tpeg_writer *written, const uint8_t *bytes, size_t size);

/* Checks the links of a decoded tree, and that its bytes lie within `bytes` unless that is NULL.
 * The decoder reads from a buffer with spare capacity, where a sanitizer would not notice. */
void check_tree(const tpeg_node *root, const uint8_t *bytes, size_t size);
void check_diagnostics(const tpeg_diagnostics *list, const tpeg_node *root);
/* Checks that a tree encodes to these bytes. */
void check_encoding(const tpeg_node *root, const uint8_t *bytes, size_t size);
/* Decodes as much of the bytes as one value takes, and checks all of the above. */
tpeg_node *check_value(tpeg_arena *arena, const tpeg_type *type, const uint8_t *bytes, size_t size);

/* One engine decodes every application, so code edges say little of which field an input reached.
 * This adds a counter of the engine's for each field and for each kind of diagnostic. */
void feedback_field(const tpeg_field *field);
void feedback_diagnostic(const tpeg_diagnostic *diagnostic);

#endif
