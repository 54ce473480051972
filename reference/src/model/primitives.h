/* The types that are built into the codec, and what the loader knows of every type. */
#ifndef TPEGI_PRIMITIVES_H
#define TPEGI_PRIMITIVES_H

#include <tpeg/model.h>

/* Every type that a model can name is the first member of one of these. */
typedef struct {
    tpeg_type type;
    tpeg_field value;
    /* Known for classes only. */
    uint32_t weight;  /* the nodes in its smallest value */
    bool open_ended;  /* it reads to the end of what holds it */
    bool takes_bytes; /* its smallest value is not empty on the wire */
} type_record;

static inline const type_record *tpeg__record(const tpeg_type *type)
{
    return (const type_record *)type;
}

enum {
    P_U8,
    P_U16,
    P_U24,
    P_U32,
    P_S8,
    P_S16,
    P_S24,
    P_S32,
    P_UNSIGNED_MULTIBYTE,
    P_SIGNED_MULTIBYTE,
    P_FLOAT,
    P_TIME,
    P_SID,
    P_MAGNITUDE,
    P_FLAG,
    P_OPTIONAL_BOOLEAN,
    P_BOOLEANS,
    P_BOOLEANS_TPEG1,
    P_SHORT_STRING,
    P_LONG_STRING,
    P_LOCAL_TIME,
    P_SHORT_BYTES,
    P_LONG_BYTES,
    P_BYTE_FIELD,
    P_BYTES,
    P_COUNT
};

extern const type_record tpeg__primitives[P_COUNT];

const tpeg_type *tpeg__find_primitive(const char *name);

#endif
