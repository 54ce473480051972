#include "validate/services.h"

#include "base/memory.h"

seen_service *services_find(service_list *all, uint32_t sid, uint64_t offset)
{
    size_t low = 0, high = all->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (all->services[middle]->sid == sid)
            return all->services[middle];
        if (all->services[middle]->sid < sid)
            low = middle + 1;
        else
            high = middle;
    }
    if (all->count == TPEG_MAX_SERVICES)
        return NULL;
    seen_service *service = xcalloc(1, sizeof *service);
    service->sid = sid;
    service->offset = offset;
    for (size_t i = all->count++; i > low; i--)
        all->services[i] = all->services[i - 1];
    all->services[low] = service;
    return service;
}

seen_component *services_find_component(service_list *all, seen_service *service, int64_t scid)
{
    if (!service->components[scid] && all->component_count < SERVICES_MAX_COMPONENTS) {
        all->component_count++;
        service->components[scid] = xcalloc(1, sizeof(seen_component));
        services_new_channel(all, service->components[scid]);
    }
    return service->components[scid];
}

void services_new_channel(service_list *all, seen_component *component)
{
    all->channels = all->channels % UINT32_MAX + 1;
    component->channel = all->channels;
}

void services_free(service_list *all)
{
    for (size_t i = 0; i < all->count; i++) {
        for (size_t scid = 0; scid <= UINT8_MAX; scid++)
            free(all->services[i]->components[scid]);
        free(all->services[i]->name);
        free(all->services[i]);
    }
    all->count = all->component_count = 0;
}
