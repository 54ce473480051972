/* What a case permits. Expected values are the trees that a case was built from, or those of a
 * golden vector: never what the reference decodes from its bytes. */
#ifndef CASES_EXPECTATION_H
#define CASES_EXPECTATION_H

#include "cases/suite.h"

/* 18234-2 7.4.2: a receiver may pass over the test and reserved SIDs outside these. */
enum { FIRST_PUBLIC_SID = 0x010000, LAST_PUBLIC_SID = 0x64FFFF };

/* What a correct decoder may do without, beside elective fields. */
#define FEATURE_ZLIB "zlib compression"
#define FEATURE_SERVICES "following several services at once"

typedef enum {
    ITEM_MUST,  /* it is delivered intact */
    ITEM_MAY,   /* intact or not at all */
    ITEM_ANY,   /* in any shape or not at all */
    ITEM_NEVER, /* a decoy */
} item_outcome;

/* A message, an SNI component or a stream directory. Its parents give its SID and SCID. */
typedef struct {
    const tpeg_node *node;
    item_outcome outcome;
} expected_item;

/* Bytes of a plain stream that were spoilt on purpose, or that belong to no frame. */
typedef struct {
    size_t offset, size; /* the size is 0 if none were noted */
    const char *what;    /* their meaning, or NULL to leave that to the reference */
} case_damage;

typedef struct expectation {
    const expected_item *items;
    size_t item_count;
    const tpeg_node *frames;   /* the first transport frame; `next` leads on. Each has its offset */
    const tpeg_node *focus;    /* what the case is about, or NULL. The value of a primitive */
    const tpeg_node *optional; /* a part of an item that may be left out, or NULL */
    const tpeg_node *cut;      /* an attribute that is announced but not sent, or NULL */
    const char *focus_path;    /* for a robustness case, which keeps no nodes */
    const char *primitive;     /* the type of a primitive operation */
    const json_t *value;       /* of a primitive that no model describes */
    const json_t *request;     /* more keys for the request, or NULL */
    const json_t *comments;    /* the `bytes` of a golden vector, or NULL */
    const char *cause;         /* groups its misses with others; NULL for by requirement */
    const char *feature;       /* what a correct decoder may lack, so that nothing comes; or NULL */
    uint8_t character_table;   /* of a bare message or primitive */
    bool refusable;            /* the input is damaged, so it may be refused as a whole */
    bool like_control;         /* its items have the fields of its control's, and all must show */
    bool needs_store;          /* a command may hide its message, as a receiver would */
    bool without_location;     /* an encoder, which may lack our method, is not given one */
    bool is_open;              /* what comes beside its items is not judged */
    bool is_choice;            /* of its items that may come, exactly one must */
    bool is_past_limit;        /* it is there to show that a stated limit is passed safely */
    bool is_on_table;          /* the focus has characters beyond ASCII between two markers */
    const tpeg_node *varied;   /* of a contrast: the value of its control in which it differs */
    bool is_ladder;            /* each of its messages has another value in the slot of the focus */
    size_t closing_size;       /* of the frame that ends the stream, and is not judged */
    case_damage damage;
    const tpeg_node *topic; /* the field of the framing that the case varies, or NULL */
    tpeg_span_role topic_role;
    const test_case *mirrors[OP_COUNT]; /* the same content through other operations */
} expectation;

/* The messageID of a message, or NULL. */
tpeg_node *message_id(const tpeg_node *message);
/* Its message management container, or NULL. */
tpeg_node *message_management(const tpeg_node *message);
/* Its location container, or NULL. */
tpeg_node *message_location(const tpeg_node *message);
/* What an encoder is given for a frame or a message of a case: the node itself, or a copy. */
const tpeg_node *encoder_input(tpeg_arena *arena, const expectation *expect, const tpeg_node *node);
/* The message, SNI component or directory that holds a node, or NULL. */
const tpeg_node *item_around(const tpeg_node *node);
/* Whether `node` is `ancestor` or lies within it. False if either is NULL. */
bool node_within(const tpeg_node *node, const tpeg_node *ancestor);
bool case_has_decoy(const test_case *test);
/* Whether any item must be delivered. */
bool case_has_content(const test_case *test);
/* The character table of its content if that is a defined one, and otherwise table 1. */
uint8_t case_character_table(const test_case *test);

static inline bool is_sni(const tpeg_model *application)
{
    return application && application->aid == 0;
}

static inline bool is_encoding(operation op)
{
    return op == OP_ENCODE_STREAM || op == OP_ENCODE_MESSAGE || op == OP_ENCODE_PRIMITIVE;
}

#endif
