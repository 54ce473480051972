/* The size of a type's smallest value, which also tells how to end a recursion. */
#ifndef TPEGI_SHAPE_H
#define TPEGI_SHAPE_H

#include <tpeg/model.h>

/* Of the roles of `type` that share `mask`, the one with the smallest value; NULL for none. */
const tpeg_field *tpeg__lightest_role(const tpeg_type *type, uint64_t mask);

#endif
