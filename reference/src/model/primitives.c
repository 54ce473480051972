#include <string.h>

#include "primitives.h"

#define PRIMITIVE(index, type_name, where, ...)                                                    \
    [index] = {.type = {.name = (type_name),                                                       \
                        .clause = (where),                                                         \
                        .value = &tpeg__primitives[index].value,                                   \
                        __VA_ARGS__},                                                              \
               .value = {.name = "value", .type = &tpeg__primitives[index].type}}

#define UNSIGNED(bytes) .size = (bytes), .max = (INT64_C(1) << 8 * (bytes)) - 1
#define SIGNED(bytes)                                                                              \
    .size = (bytes), .is_signed = true, .min = -(INT64_C(1) << (8 * (bytes)-1)),                   \
    .max = (INT64_C(1) << (8 * (bytes)-1)) - 1

const type_record tpeg__primitives[P_COUNT] = {
    PRIMITIVE(P_U8, "IntUnTi", "18234-7 A.4.1.1", UNSIGNED(1)),
    PRIMITIVE(P_U16, "IntUnLi", "18234-7 A.4.1.1", UNSIGNED(2)),
    PRIMITIVE(P_U24, "IntUn24", "", UNSIGNED(3)),
    PRIMITIVE(P_U32, "IntUnLo", "18234-7 A.4.1.1", UNSIGNED(4)),
    PRIMITIVE(P_S8, "IntSiTi", "18234-7 A.4.1.1", SIGNED(1)),
    PRIMITIVE(P_S16, "IntSiLi", "18234-7 A.4.1.1", SIGNED(2)),
    PRIMITIVE(P_S24, "IntSi24", "", SIGNED(3)),
    PRIMITIVE(P_S32, "IntSiLo", "18234-7 A.4.1.1", SIGNED(4)),
    PRIMITIVE(P_UNSIGNED_MULTIBYTE, "IntUnLoMB", "18234-7 A.4.1.2.1", .kind = TPEG_MULTIBYTE,
              UNSIGNED(4)),
    PRIMITIVE(P_SIGNED_MULTIBYTE, "IntSiLoMB", "18234-7 A.4.1.2.2", .kind = TPEG_MULTIBYTE,
              SIGNED(4)),
    PRIMITIVE(P_FLOAT, "Float", "18234-7 A.4.1.11", .kind = TPEG_FLOAT, UNSIGNED(4)),
    PRIMITIVE(P_TIME, "DateTime", "18234-7 A.4.1.5", .display = TPEG_SHOW_TIME, UNSIGNED(4)),
    PRIMITIVE(P_SID, "ServiceIdentifier", "18234-7 A.4.2.1", .display = TPEG_SHOW_SID, UNSIGNED(3)),
    PRIMITIVE(P_MAGNITUDE, "typ004", "18234-7 A.4.4.4", .display = TPEG_SHOW_MAGNITUDE,
              UNSIGNED(1)),
    PRIMITIVE(P_FLAG, "Boolean", "18234-7 A.4.1.4.1", .kind = TPEG_FLAG, .max = 1),
    PRIMITIVE(P_OPTIONAL_BOOLEAN, "typ008", "21219-3 4.5.9", .display = TPEG_SHOW_BOOLEAN,
              .size = 1, .max = 2),
    PRIMITIVE(P_BOOLEANS, "MultipleBooleans", "21219-3 4.3", .kind = TPEG_BOOLEANS,
              .max = UINT32_MAX),
    PRIMITIVE(P_BOOLEANS_TPEG1, "MultipleBooleans1", "18234-7 A.4.1.4.2", .kind = TPEG_BOOLEANS,
              .max = UINT32_MAX, .omits_empty = true),
    PRIMITIVE(P_SHORT_STRING, "ShortString", "18234-7 A.4.2.3", .kind = TPEG_STRING,
              .prefix = TPEG_PREFIX_U8),
    PRIMITIVE(P_LONG_STRING, "LongString", "18234-7 A.4.2.3", .kind = TPEG_STRING,
              .prefix = TPEG_PREFIX_U16),
    PRIMITIVE(P_LOCAL_TIME, "LocalTime", "18234-5 8.6.1", .kind = TPEG_STRING,
              .prefix = TPEG_PREFIX_U8, .display = TPEG_SHOW_LOCAL_TIME),
    PRIMITIVE(P_SHORT_BYTES, "ShortBytes", "", .kind = TPEG_BYTES, .prefix = TPEG_PREFIX_U8),
    PRIMITIVE(P_LONG_BYTES, "LongBytes", "", .kind = TPEG_BYTES, .prefix = TPEG_PREFIX_U16),
    PRIMITIVE(P_BYTE_FIELD, "ByteField", "", .kind = TPEG_BYTES, .prefix = TPEG_PREFIX_MULTIBYTE),
    PRIMITIVE(P_BYTES, "Bytes", "", .kind = TPEG_BYTES),
};

const tpeg_type *tpeg__find_primitive(const char *name)
{
    for (size_t i = 0; i < P_COUNT; i++)
        if (strcmp(tpeg__primitives[i].type.name, name) == 0)
            return &tpeg__primitives[i].type;
    return NULL;
}

void tpeg_type_capacity(const tpeg_type *type, int64_t *min, int64_t *max)
{
    int64_t span = type->kind == TPEG_FLAG ? 2 : INT64_C(1) << 8 * type->size;
    *min = type->is_signed ? -span / 2 : 0;
    *max = *min + span - 1;
}
