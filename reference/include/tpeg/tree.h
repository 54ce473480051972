/* The tree that decoding gives and encoding takes. Nodes live in an arena, and the bytes of a
 * decoded node point into the input. Sub-components stand in wire order. An absent attribute has
 * no node. Lengths, counts, selectors and CRCs are derived, and have no node unless they are odd.
 */
#ifndef TPEG_TREE_H
#define TPEG_TREE_H

#include "model.h"
#include "wire.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tpeg_node tpeg_node;

struct tpeg_node {
    const tpeg_field *field; /* its role in the parent, and so its type */
    tpeg_node *parent, *next;
    union { /* by the kind of its type; `bytes` whenever `raw` is set */
        int64_t number;
        const uint8_t *bytes;
        tpeg_node *child;
    };
    uint32_t size;   /* of `bytes`; of a component, message or component frame as it was decoded */
    uint32_t offset; /* where it was decoded: see tpeg_unit_offset */
    /* Multibyte numbers that were longer than they need be; 0 for the shortest form. */
    uint8_t width;           /* the value itself, a count, or lengthComp */
    uint8_t attr_width;      /* lengthAttr */
    uint8_t character_table; /* of a component frame: the table of all its strings */
    bool raw;                /* it was skimmed or could not be decoded, and `bytes` is all of it */
};

/* Wire details. Each can be a child of a structure, a component or a component frame. */
extern const tpeg_field tpeg_unknown;  /* bytes: a whole sub-component that the model lacks */
extern const tpeg_field tpeg_damaged;  /* bytes: a sub-component that is malformed or surplus */
extern const tpeg_field tpeg_extra;    /* bytes: what follows the last known attribute */
extern const tpeg_field tpeg_spare;    /* bytes: a selector with spare bits or an odd length */
extern const tpeg_field tpeg_miscount; /* a count of `number` that stood before `size` children */

static inline const tpeg_type *tpeg_type_of(const tpeg_node *node)
{
    return node->field->type;
}

/* The first child, or NULL for a leaf, a raw node or NULL. */
static inline tpeg_node *tpeg_first(const tpeg_node *node)
{
    return node && tpeg_holds_nodes(tpeg_type_of(node)) && !node->raw ? node->child : NULL;
}

/* The node after `node` in a walk of `root`, parents first; NULL at the end. */
tpeg_node *tpeg_walk(const tpeg_node *root, const tpeg_node *node);

/* The first child in a role, or NULL. These take NULL for `node`, so look-ups can be chained. */
tpeg_node *tpeg_child(const tpeg_node *node, const tpeg_field *field);
tpeg_node *tpeg_get(const tpeg_node *node, const char *name);
int64_t tpeg_get_number(const tpeg_node *node, const char *name, int64_t absent);
/* The nearest node of a kind at or above `node`, or NULL. */
const tpeg_node *tpeg_enclosing(const tpeg_node *node, tpeg_kind kind);
/* Whether a node counts as one of its parent's sub-components: known, unknown or damaged. */
bool tpeg_is_sub_component(const tpeg_node *node);

/* Building. Each returns NULL when memory runs out, or when given NULL for a node or a field. */
tpeg_node *tpeg_node_new(tpeg_arena *arena, const tpeg_field *field);
tpeg_node *tpeg_add(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field); /* at the end */
tpeg_node *tpeg_add_number(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                           int64_t number);
/* Copies the bytes. A node of a kind that does not hold bytes becomes raw. */
tpeg_node *tpeg_add_bytes(tpeg_arena *arena, tpeg_node *parent, const tpeg_field *field,
                          const void *bytes, size_t size);
tpeg_node *tpeg_set_bytes(tpeg_arena *arena, tpeg_node *node, const void *bytes, size_t size);
/* A deep copy, bytes included, with no parent. */
tpeg_node *tpeg_copy(tpeg_arena *arena, const tpeg_node *node);
/* Puts `node` after the child `after`, or first if that is NULL. */
void tpeg_insert(tpeg_node *parent, tpeg_node *after, tpeg_node *node);
void tpeg_append(tpeg_node *parent, tpeg_node *node);
void tpeg_detach(tpeg_node *node);

/* Whether two trees have the same known content. Wire details do not count, nor does the order
 * between different roles, nor an empty list against an absent one. */
bool tpeg_same_content(const tpeg_node *a, const tpeg_node *b);

/* The path in the JSON form, as componentFrames[1].messages[0].event. Cut to fit `size`. */
void tpeg_path(const tpeg_node *node, char *text, size_t size);

/* The table of a coded value after any code-dependent choice, or NULL. */
const tpeg_table *tpeg_table_of(const tpeg_node *node);
/* Its word, the table's fallback for an unassigned code, or NULL if it has no table. */
const char *tpeg_word(const tpeg_node *node);

/* A node of kind TPEG_BOOLEANS. `bits` has room for TPEG_MAX_BOOLEANS; the count is returned. */
size_t tpeg_get_booleans(const tpeg_node *node, bool *bits);
tpeg_node *tpeg_set_booleans(tpeg_arena *arena, tpeg_node *node, const bool *bits, size_t count);

#ifdef __cplusplus
}
#endif

#endif
