/* Status codes, limits and memory: what every other libtpeg header builds on.
 * The library keeps no global mutable state, never prints and never exits. */
#ifndef TPEG_CORE_H
#define TPEG_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TPEG_MAX_NESTING = 64,               /* components within components */
    TPEG_MAX_INFLATED = 4 * 1024 * 1024, /* bytes of a multiplex after decompression */
    TPEG_MAX_MODEL_SIZE = 4 * 1024 * 1024,
    TPEG_MAX_VALUES = 400000,     /* nodes decoded from one transport frame */
    TPEG_MAX_DIAGNOSTICS = 65536, /* diagnostics kept for one transport frame */
    TPEG_MAX_BOOLEANS = 1024,     /* entries of one MultipleBooleans */
    TPEG_MAX_SERVICES = 1024,     /* services whose GST1 is remembered at once */
    TPEG_MAX_GAP = 65536          /* bytes between frames that are delivered in one piece */
};

typedef enum {
    TPEG_OK,
    TPEG_NO_MEMORY,
    TPEG_MALFORMED, /* the input breaks the format */
    TPEG_INVALID,   /* a value cannot be written, or an argument is wrong */
    TPEG_LIMIT,     /* a stated limit was passed */
    TPEG_STOPPED    /* a callback asked to stop */
} tpeg_status;

const char *tpeg_status_text(tpeg_status status);

/* The cause of a failure in words. Line and column start at 1, and are 0 where there is none. */
typedef struct {
    char file[256];
    unsigned line, column;
    char message[512];
} tpeg_error;

/* Works as realloc, and as free when size is 0. Every function takes NULL for the C library's. */
typedef struct {
    void *(*resize)(void *context, void *block, size_t size);
    void *context;
} tpeg_allocator;

void *tpeg_resize(const tpeg_allocator *allocator, void *block, size_t size);
void tpeg_free(const tpeg_allocator *allocator, void *block);

/* Memory that is given back all at once. A zeroed arena is ready for use. */
typedef struct {
    const tpeg_allocator *allocator;
    struct tpeg_arena_block *blocks, *spare;
    uint8_t *next;
    size_t left;
} tpeg_arena;

/* These return NULL when memory runs out. */
void *tpeg_arena_alloc(tpeg_arena *arena, size_t size);                   /* zeroed */
void *tpeg_arena_copy(tpeg_arena *arena, const void *bytes, size_t size); /* adds a NUL */
/* Forgets every allocation but keeps the memory for the next ones. */
void tpeg_arena_reset(tpeg_arena *arena);
void tpeg_arena_free(tpeg_arena *arena);

#ifdef __cplusplus
}
#endif

#endif
