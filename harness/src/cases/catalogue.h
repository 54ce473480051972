/* The requirement catalogue: vectors/requirements/, and a layout for each class of each model. */
#ifndef HARNESS_CATALOGUE_H
#define HARNESS_CATALOGUE_H

#include <tpeg/tpeg.h>

typedef enum { LEVEL_REQUIRED, LEVEL_RECOMMENDED, LEVEL_ROBUSTNESS } requirement_level;

typedef struct {
    const char *id;     /* stable, such as "ssf.sync.search" or "pki.layout.Logo" */
    const char *clause; /* the part, a space, the clause: "18234-2 7.3.5" */
    const char *summary;
    const char *binds;      /* "decoder", "encoder", "receiver" or "sender" */
    const char *untestable; /* why nothing can test it, or NULL */
    requirement_level level;
    tpeg_basis basis;
    const char *input; /* what its cases have, as "an unknown frame type", for titles; or NULL */
} requirement;

typedef struct catalogue catalogue;

catalogue *catalogue_load(const tpeg_registry *registry);
void catalogue_free(catalogue *rules);

/* In the order of standard and clause. */
size_t catalogue_count(const catalogue *rules);
const requirement *catalogue_at(const catalogue *rules, size_t index);
const requirement *catalogue_find(const catalogue *rules, const char *id); /* or NULL */
/* The layout of a type of a model, or NULL for a primitive. */
const requirement *catalogue_layout(const catalogue *rules, const tpeg_type *type);

const char *level_name(requirement_level level);

#endif
