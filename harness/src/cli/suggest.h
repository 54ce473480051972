/* "Did you mean": the known name that is nearest to a mistyped one. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

#include <stddef.h>

/* Start with {.typed = word}, offer every known name, then read `best`. */
typedef struct {
    const char *typed;
    const char *best; /* one of the names offered, or NULL if none is near */
    size_t distance;
} cli_suggestion;

void cli_suggest(cli_suggestion *suggestion, const char *name);

#endif
