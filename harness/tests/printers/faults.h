/* Mistakes that a decoder's author makes, planted in the tree before it is printed. */
#ifndef PRINTERS_FAULTS_H
#define PRINTERS_FAULTS_H

#include "item.h"

/* Each function may be NULL. */
typedef struct {
    const char *name;
    void (*change)(item *it, tpeg_arena *arena);
    bool (*drops)(const item *it, size_t rank); /* `rank` counts the earlier items of its field */
} fault;

extern const fault faults[]; /* the last has no name */

void fault_plant(const fault *planted, item *root, tpeg_arena *arena);

#endif
