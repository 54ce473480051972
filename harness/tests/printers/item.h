/* What a decoder hands to its printing code: a tree with its text in UTF-8, its lists spread out
 * as repeats, and nothing that was damaged. */
#ifndef PRINTERS_ITEM_H
#define PRINTERS_ITEM_H

#include <tpeg/tpeg.h>

typedef enum {
    ITEM_GROUP,
    ITEM_NUMBER,
    ITEM_REAL,
    ITEM_FLAG, /* present only when it is true */
    ITEM_TEXT,
    ITEM_BYTES,
    ITEM_UNREAD /* an unknown component or extra attribute bytes */
} item_kind;

typedef struct item item;
struct item {
    item_kind kind;
    const char *name;
    const tpeg_field *field; /* for an entry of a list, the list's */
    const tpeg_type *type;
    const tpeg_node *node;
    item *parent, *child, *next;
    bool repeats;
    int64_t number; /* with its bias */
    double real;
    const uint8_t *bytes;
    size_t size;
};

typedef struct {
    tpeg_arena arena;
    tpeg_text text;
    bool keeps_unread;
} item_maker;

/* Ends the program if `memory` is NULL. */
void *or_exit(void *memory);

/* The items live in the maker's arena, and point into `node`. */
item *item_from(item_maker *maker, const tpeg_node *node);

/* The item after `at` in a walk of `root`, parents first; NULL at the end. */
item *item_walk(const item *root, const item *at);
/* The first child of that name, and the first leaf of that name at any depth. Both take NULL. */
item *item_child(const item *group, const char *name);
item *item_find(const item *root, const char *name);
bool item_named(const item *it, const char *name);
/* Whether it is a message or an SNI component. */
bool item_is_message(const item *it);
/* Whether it is a number that counts or measures, and so no code, time or service id. */
bool item_is_quantity(const item *it);
/* A message's own id, or NULL. */
const item *item_message_id(const item *message);
/* The name of the application of a component frame, and the class of any other group. */
const char *item_class(const item *group);

#endif
