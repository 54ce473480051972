/* Memory that is freed all at once. A zeroed pool is ready for use. */
#ifndef REPORTS_POOL_H
#define REPORTS_POOL_H

#include <jansson.h>
#include <stddef.h>

typedef struct {
    struct pool_block *blocks;
    json_t *values;
} memory_pool;

void *pool_array(memory_pool *pool, size_t count, size_t size); /* zeroed, and never NULL */
void *pool_copy(memory_pool *pool, const void *items, size_t count, size_t size);
const char *pool_format(memory_pool *pool, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Takes over the reference. */
const json_t *pool_keep(memory_pool *pool, json_t *value);
void pool_free(memory_pool *pool);

#endif
