/* Where in a message each class of an application can stand. */
#ifndef CASES_PLACES_H
#define CASES_PLACES_H

#include "cases/suite.h"

/* A type that holds nodes, at the end of the surest and shortest path to it. */
typedef struct model_place {
    const struct model_place *parent; /* NULL for a message or an SNI component */
    const tpeg_field *field;
    const tpeg_type *type;
    const tpeg_model *application;
    const char *name; /* of the type, with its model's where that is not the application */
    tpeg_basis basis; /* the least sure on the path, from `located` on if there is one */
    bool elective;    /* a correct decoder may leave out something on the path */
    unsigned cost;
    /* The nearest place on the path, itself included, that is sure though its parent is inferred:
     * lengthAttr leads to it whatever the parent's attributes are. Or NULL. */
    const struct model_place *located;

    /* The cases that others build on, once they are made. */
    const test_case *least; /* only what is mandatory */
    const test_case *full;  /* every attribute and one of each sub-component */
} model_place;

typedef struct {
    const tpeg_model *model;
    model_place **places; /* parents first */
    size_t count;
    /* Where a plain message has its text. Both are NULL if nothing will do. */
    const model_place *text_place;
    const tpeg_field *text_field;
    const test_case *plain; /* one plain message */
    const test_case *three; /* three frames, with one each */
} application_map;

application_map places_map(tpeg_arena *arena, const tpeg_model *application);

/* Whether it is a structure or a component, and not a list or a choice between them. */
bool place_is_record(const model_place *place);
/* Whether it is outside what is elective, or is the first location method. The other methods are
 * the same in every application and are most of the classes, so slow subjects get fewer cases
 * there. */
bool place_is_central(const model_place *place);
/* The nearest record above it, or NULL. */
const model_place *place_holder(const model_place *place);
/* Whether it is a component with lengthComp and lengthAttr (18234-2 6.3). */
bool has_standard_header(const tpeg_type *type);
/* The type of a field, or of its items if it is a list. */
const tpeg_type *field_leaf(const tpeg_field *field);
/* The less sure of a field's own basis and its type's. */
tpeg_basis field_basis(const tpeg_field *field);

#endif
