/* "Did you mean": the known name that is nearest to a mistyped one. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include <stddef.h>

/* Start with {.typed = word}, offer every known name, then read `best`. */
typedef struct {
    const char *typed;
    const char *best; /* one of the names offered, or NULL if none is near */
    size_t distance;
} name_suggestion;

void suggest(name_suggestion *nearest, const char *name);

#endif
