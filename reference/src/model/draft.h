/* A class while its fields are being derived. */
#ifndef TPEGI_DRAFT_H
#define TPEGI_DRAFT_H

#include "syntax.h"

typedef struct {
    loader *load;
    tpeg_type *type;
    tpeg_field fields[MAX_CLASS_FIELDS]; /* attributes and roles, as they came */
    size_t count, attributes, roles;
    int next_bit;
} draft;

/* Appends a field, or fails at a limit or a repeated name. */
bool tpeg__draft_add(draft *class_draft, tpeg_field field, place at);
/* The attribute of this name so far, or a failure. */
const tpeg_field *tpeg__draft_attribute(draft *class_draft, mention name);
/* Moves the fields into the type. */
bool tpeg__draft_finish(draft *class_draft, place at);
bool tpeg__number_field(loader *load, tpeg_field *field, place at);

/* Adds one role for a component, or for each concrete class of an abstract one (rule 6). */
bool tpeg__add_role(draft *class_draft, const statement *line, const tpeg_type *type);
/* Fails unless the abstract role of `line` has added a field. */
bool tpeg__check_subclasses(draft *class_draft, const statement *line, size_t count_before);
bool tpeg__add_attribute(draft *class_draft, const statement *line, const tpeg_type *type);
/* The header of the class's sub-components, which must be the same for all. */
bool tpeg__set_child_prefix(draft *class_draft, tpeg_prefix prefix, place at);

#endif
