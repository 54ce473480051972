/* Models: the descriptions of applications that the codec walks. docs/models.md has the language.
 * A registry owns its models. They never change once loaded, so threads may share them.
 * Later releases may add members to these structures: read them, but do not create them. */
#ifndef TPEG_MODEL_H
#define TPEG_MODEL_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tpeg_registry tpeg_registry;
typedef struct tpeg_model tpeg_model;
typedef struct tpeg_type tpeg_type;
typedef struct tpeg_field tpeg_field;
typedef struct tpeg_table tpeg_table;

/* How sure a layout is, from the surest down. */
typedef enum { TPEG_STANDARD, TPEG_CORROBORATED, TPEG_INFERRED } tpeg_basis;

typedef enum {
    /* Leaves whose node holds a number. */
    TPEG_INTEGER, /* of fixed size */
    TPEG_MULTIBYTE,
    TPEG_FLOAT, /* the number is its 32 bits */
    TPEG_FLAG,  /* a mandatory Boolean: it has a node, holding 1, only when it is true */
    /* Leaves whose node holds bytes. */
    TPEG_STRING, /* in the service's character table */
    TPEG_BYTES,
    TPEG_BOOLEANS, /* a MultipleBooleans, count included */
    /* Kinds whose node holds other nodes. */
    TPEG_LIST,
    TPEG_STRUCTURE,
    TPEG_COMPONENT,
    TPEG_CHOICE, /* one component of an abstract class, in the place of an attribute */
    TPEG_COMPONENT_FRAME,
    TPEG_MULTIPLEX,
    TPEG_FRAME
} tpeg_kind;

/* The form of a length or count. For a component, TPEG_PREFIX_MULTIBYTE is the standard header
 * with lengthComp and lengthAttr; the fixed widths are the headers of SNI and PTI. */
typedef enum {
    TPEG_PREFIX_NONE, /* the data runs to the end of what holds it */
    TPEG_PREFIX_U8,
    TPEG_PREFIX_U16,
    TPEG_PREFIX_MULTIBYTE
} tpeg_prefix;

typedef enum {
    TPEG_SHOW_NUMBER,
    TPEG_SHOW_TIME,
    TPEG_SHOW_SID,
    TPEG_SHOW_MAGNITUDE,  /* a numag code */
    TPEG_SHOW_LOCAL_TIME, /* a string in the form of 18234-5 8.6.1 */
    TPEG_SHOW_BOOLEAN     /* typ008: 1 is true and 2 is false */
} tpeg_display;

typedef enum { TPEG_NO_SELECTOR, TPEG_BIT_ARRAY, TPEG_BITSWITCH } tpeg_selector;

typedef enum {
    TPEG_ALWAYS,
    TPEG_SELECTED, /* by a selector bit */
    TPEG_NONZERO,  /* always on the wire, where zero means absent */
    TPEG_CHILD,    /* a role for sub-components, after the attributes */
    TPEG_DETAIL    /* set by the codec: part of the framing, or a wire detail */
} tpeg_presence;

/* What a decoder may report in place of an absent attribute. */
typedef enum { TPEG_NO_DEFAULT, TPEG_DEFAULT_NUMBER, TPEG_DEFAULT_CARRIER } tpeg_default;

struct tpeg_table {
    const char *name, *title;
    const char *fallback;          /* the word for an unassigned code */
    const char *words[256];        /* NULL where unassigned */
    const tpeg_table *const *subs; /* for a code-dependent table: 256 tables or NULLs */
};

struct tpeg_field {
    const char *name; /* its JSON key; a wire detail begins with an underscore */
    const tpeg_type *type;
    const tpeg_type *owner; /* NULL for wire details and for a type's own `value` */
    tpeg_presence presence;
    uint8_t bit;   /* TPEG_SELECTED: its number in the selector */
    uint64_t mask; /* TPEG_SELECTED: its bit in the selector's data bits, first byte lowest.
                    * TPEG_CHILD: its role's bit, shared by the subclasses of an abstract role */
    bool required, repeats, ordered; /* TPEG_CHILD */
    bool elective;                   /* a correct decoder may leave it out */
    const tpeg_field *by;            /* the sibling whose code chooses this one's table */
    const tpeg_field *needs;         /* the sibling without which this one has no meaning */
    tpeg_default default_kind;
    int64_t default_number;
    tpeg_basis basis;
    uint32_t serial;        /* from 1 to tpeg_registry_field_count; 0 for the codec's own fields */
    uint64_t lone_bytes[4]; /* for the decoder: a bit for each byte that alone is a valid value */
};

struct tpeg_type {
    tpeg_kind kind;
    tpeg_prefix prefix; /* the length of a string, bytes or a component; the count of a list */

    /* Numbers. A node holds the wire number, to which JSON and text add `bias`. */
    uint8_t size;
    bool is_signed;
    int64_t min, max; /* the valid wire numbers; for a list, the valid counts */
    int64_t bias;
    tpeg_display display;
    const tpeg_table *table;
    double scale;     /* text shows number * scale in `unit`; 0 for none */
    const char *unit; /* or NULL */

    const tpeg_field *item; /* TPEG_LIST */
    bool omits_empty;       /* TPEG_BOOLEANS: no BitArray follows a count of 0, as in TPEG1 */

    /* Structures, components, choices and frames. */
    const tpeg_field *fields; /* the attributes in wire order, then the roles for children */
    size_t field_count, attribute_count;
    tpeg_selector selector;
    size_t selector_at;     /* the index of the attribute that it precedes */
    uint64_t selector_mask; /* the bits that have a meaning */
    bool selector_optional; /* it may be left out when nothing follows */
    bool has_length;        /* a two-byte length precedes attribute `length_at` and ends the rest */
    size_t length_at;
    bool nonempty; /* at least one attribute must be present */
    bool has_needs;
    bool has_children, counts_children;
    tpeg_prefix child_prefix;  /* their header; none where they are structures with a length */
    const uint8_t *role_by_id; /* 256 entries: the index into `fields` plus 1, or 0 */
    uint64_t required_roles;
    bool is_abstract;
    uint8_t id;
    const tpeg_type *parent; /* the class that it extends, or NULL */

    const char *name;
    const char *clause; /* such as "18234-7 7.2.5", or "" */
    tpeg_basis basis;
    const tpeg_model *model; /* NULL for primitives and framing */
    const tpeg_field *value; /* a field of this type, for a value that stands alone */
    size_t optional_from;    /* from this index on, every attribute is TPEG_SELECTED */
};

struct tpeg_model {
    const char *name, *title;
    const char *source; /* its text, for digests */
    size_t source_size;
    bool built_in;
    tpeg_basis basis;
    const tpeg_type *const *types; /* in the order of the file; a table is a type too */
    size_t type_count;

    /* An application has a frame, of kind TPEG_COMPONENT_FRAME. Its attributes are `scid` and, if
     * prioritised, `groupPriority`. Its children are the messages. A toolkit has NULL. */
    const tpeg_type *frame;
    uint16_t aid;
    uint8_t major, minor;
    bool has_data_crc;
};

/* Supplies the text of an imported model that is not loaded yet, or returns false. The text and
 * the file name must stay valid until tpeg_registry_load returns. */
typedef bool (*tpeg_import_fn)(void *context, const char *name, const char **file,
                               const char **text, size_t *size);

/* A registry that holds the built-in models. */
tpeg_status tpeg_registry_new(const tpeg_allocator *allocator, tpeg_registry **registry);
void tpeg_registry_free(tpeg_registry *registry);

/* Adds a model from UTF-8 text; `file` is for errors only. `import`, `model` and `error` may be
 * NULL. A model whose AID is taken already replaces the earlier one in routing. */
tpeg_status tpeg_registry_load(tpeg_registry *registry, const char *file, const char *text,
                               size_t size, tpeg_import_fn import, void *context,
                               const tpeg_model **model, tpeg_error *error);

size_t tpeg_registry_count(const tpeg_registry *registry);
const tpeg_model *tpeg_registry_at(const tpeg_registry *registry, size_t index);
uint32_t tpeg_registry_field_count(const tpeg_registry *registry);

/* The look-ups return NULL when there is no such thing. */
const tpeg_model *tpeg_find_model(const tpeg_registry *registry, const char *name);
const tpeg_model *tpeg_find_application(const tpeg_registry *registry, uint16_t aid);
/* A primitive or general type ("IntUnLoMB", "TimePoint"), or a qualified one ("pki.Logo"). */
const tpeg_type *tpeg_find_type(const tpeg_registry *registry, const char *name);
const tpeg_field *tpeg_find_field(const tpeg_type *type, const char *name);

/* Whether `type` is the class `name` of the model `model`, or extends it. */
bool tpeg_type_is(const tpeg_type *type, const char *model, const char *name);
/* The numbers that fit a numeric type on the wire, whatever its valid range. */
void tpeg_type_capacity(const tpeg_type *type, int64_t *min, int64_t *max);
const char *tpeg_basis_name(tpeg_basis basis);

static inline bool tpeg_holds_number(const tpeg_type *type)
{
    return type->kind <= TPEG_FLAG;
}

static inline bool tpeg_holds_nodes(const tpeg_type *type)
{
    return type->kind >= TPEG_LIST;
}

#ifdef __cplusplus
}
#endif

#endif
