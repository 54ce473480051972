/* Model coverage. An element is an attribute or a role of a class that is not abstract. */
#ifndef CAMPAIGN_ELEMENTS_H
#define CAMPAIGN_ELEMENTS_H

#include <tpeg/tpeg.h>

/* What some inputs reach. */
typedef struct {
    const tpeg_registry *registry;
    bool *fields; /* by serial */
    bool codes[TPEG_D_CODES];
    size_t faults; /* diagnostics that are more than notes */
} reach;

/* A stream, or with a name, an input of the bare target. */
typedef struct {
    const char *name; /* of a type or an application */
    uint8_t character_table;
    const uint8_t *bytes;
    size_t size;
} seed;

reach reach_new(const tpeg_registry *registry);
void reach_free(reach *reached);
void reach_add(reach *reached, const seed *input);
bool reach_has(const reach *reached, const tpeg_field *field);
/* How many elements and kinds of diagnostic `reached` has that `known` lacks. */
size_t reach_news(const reach *reached, const reach *known);
bool is_element(const tpeg_type *type, const tpeg_field *field);

/* Calls `take` for each vector of the folder's golden/, and each file of its stream/ and bare/. */
typedef void (*seed_fn)(void *context, const char *id, const seed *input);
void seeds_each(const char *folder, seed_fn take, void *context);

#endif
