/* A model file as it was written, before names are resolved, and the stages that load it.
 * Every stage returns false after a failure, whose first cause is kept in the loader. */
#ifndef TPEGI_SYNTAX_H
#define TPEGI_SYNTAX_H

#include "primitives.h"

enum {
    MAX_DECLARATIONS = 4096,
    MAX_MODEL_FIELDS = 16384,
    MAX_CLASS_FIELDS = 255,
    MAX_SELECTOR_BITS = 63,
    MAX_ROLES = 64,
    MAX_CHAIN = 32,   /* of imports, and of inheritance */
    MAX_WEIGHT = 4096 /* nodes in the smallest value of a type */
};

#define MANY INT64_C(0xFFFFFFFF)

typedef struct {
    unsigned line, column;
} place;

typedef struct {
    const char *text; /* NULL if it was not given */
    place at;
} mention;

typedef struct {
    bool given, has_range, has_bias;
    int64_t low, high, bias;
    double scale;
    const char *unit;
} number_options;

typedef enum { S_FIELD, S_BITSWITCH, S_SELECTOR, S_LENGTH, S_CHILDREN } statement_kind;

/* A line in the body of a class. */
typedef struct statement {
    struct statement *next;
    statement_kind kind;
    mention name, type, by, needs;
    int64_t min, max; /* the multiplicity */
    bool is_list;
    number_options numbers;
    bool has_prefix; /* a list's own count, or the header of `children` */
    tpeg_prefix prefix;
    int64_t bit; /* or -1 */
    bool unordered, is_inline, elective, nonzero;
    bool modifier; /* `optional` on a bitswitch, `counted` on children */
    tpeg_default default_kind;
    int64_t default_number;
    tpeg_basis basis;
} statement;

typedef struct declaration {
    struct declaration *next;
    type_record *record;
    mention name;
    mention base; /* the parent of a class, or what a `type` refines */
    number_options numbers;
    statement *body;
    mention *subs; /* of `tables`: 256 names */
    bool prioritised;
    int stage;  /* the last one that has finished with it */
    bool busy;  /* a stage is following its base */
    int height; /* how many bases lie above it in this file */
} declaration;

typedef struct import {
    struct import *next;
    mention name;
    const tpeg_model *model;
} import;

typedef struct {
    tpeg_arena *arena;  /* the model's own, which lasts */
    tpeg_arena scratch; /* the syntax */
    const char *file;
    tpeg_error *error;
    tpeg_status status;
    const tpeg_registry *registry;
    tpeg_model *model;
    mention name;
    bool tpeg1;
    import *imports;
    declaration *declarations;
    uint32_t first_serial, serial;
} loader;

bool tpeg__fail(loader *load, place at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool tpeg__past_limit(loader *load, place at, const char *what, int limit);
/* Zeroed memory from either arena. A failure is recorded. */
void *tpeg__load_alloc(loader *load, tpeg_arena *arena, size_t size);
type_record *tpeg__new_record(loader *load, const tpeg_type *like);

/* The stages, in order. */
bool tpeg__parse(loader *load, const char *text, size_t size);
bool tpeg__resolve(loader *load);
bool tpeg__lay_out(loader *load, declaration *class_declaration); /* called by tpeg__resolve */
bool tpeg__check_shapes(loader *load);

/* For the stages. */
const tpeg_type *tpeg__look_up(loader *load, mention name);
const tpeg_type *tpeg__type_in(const tpeg_model *model, const char *name);
bool tpeg__refine(loader *load, tpeg_type *type, const number_options *options, place at);

#endif
