/* An allocator for an arena that grows to many megabytes and is freed as a whole. It asks the
 * kernel for huge pages, as page faults would otherwise be half of the time to fill it. */
#ifndef BASE_REGION_H
#define BASE_REGION_H

#include <stddef.h>

/* A zeroed region is ready for use. */
typedef struct {
    void *last_slab; /* each begins with a pointer to the one before */
    char *next;
    size_t left;
} memory_region;

/* The `resize` of a tpeg_allocator whose context is a region. It only allocates. */
void *region_resize(void *context, void *block, size_t size);
void region_free(memory_region *region);

#endif
