#include "validate/roster.h"

#include "base/memory.h"

roster_service *roster_service_of(roster *all, uint32_t sid, uint64_t offset)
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
    roster_service *service = xcalloc(1, sizeof *service);
    service->sid = sid;
    service->offset = offset;
    for (size_t i = all->count++; i > low; i--)
        all->services[i] = all->services[i - 1];
    all->services[low] = service;
    return service;
}

roster_component *roster_component_of(roster *all, roster_service *service, int64_t scid)
{
    if (!service->components[scid] && all->component_count < ROSTER_MAX_COMPONENTS) {
        all->component_count++;
        service->components[scid] = xcalloc(1, sizeof(roster_component));
        roster_new_channel(all, service->components[scid]);
    }
    return service->components[scid];
}

void roster_new_channel(roster *all, roster_component *component)
{
    all->channels = all->channels % UINT32_MAX + 1;
    component->channel = all->channels;
}

void roster_free(roster *all)
{
    for (size_t i = 0; i < all->count; i++) {
        for (size_t scid = 0; scid <= UINT8_MAX; scid++)
            free(all->services[i]->components[scid]);
        free(all->services[i]->name);
        free(all->services[i]);
    }
    all->count = all->component_count = 0;
}
