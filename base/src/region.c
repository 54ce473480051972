#include "base/region.h"

#include <stdlib.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, SLAB = 4 * HUGE_PAGE, ALIGNMENT = 64 };

static size_t round_up(size_t size, size_t unit)
{
    return (size + unit - 1) / unit * unit;
}

void *region_resize(void *context, void *block, size_t size)
{
    memory_region *region = context;
    if (block || size == 0)
        return NULL;
    size = round_up(size, ALIGNMENT);
    if (size > region->left) {
        size_t whole = round_up(size + ALIGNMENT, SLAB);
        void **slab = aligned_alloc(HUGE_PAGE, whole);
        if (!slab)
            return NULL;
        madvise((void *)slab, whole, MADV_HUGEPAGE);
        *slab = region->last_slab;
        *region = (memory_region){slab, (char *)slab + ALIGNMENT, whole - ALIGNMENT};
    }
    region->left -= size;
    region->next += size;
    return region->next - size;
}

void region_free(memory_region *region)
{
    while (region->last_slab) {
        void *slab = region->last_slab;
        region->last_slab = *(void **)slab;
        free(slab);
    }
    *region = (memory_region){0};
}
