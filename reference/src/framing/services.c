/* The routing and the character table of each service, from its GST1: 18234-3 9.2.1. */
#include <string.h>

#include <tpeg/text.h>

#include "../arena.h"
#include "services.h"

typedef struct {
    uint8_t character_table;
    tpeg_route routes[256];
} service;

struct tpeg_services {
    const tpeg_allocator *allocator;
    service *tables;
    size_t count, capacity;
    size_t oldest;
    uint32_t sids[TPEG_MAX_SERVICES]; /* apart from the tables, so that a search is short */
};

tpeg_services *tpeg_services_new(const tpeg_allocator *allocator)
{
    tpeg_services *services = tpeg__new(allocator, sizeof *services);
    if (services)
        services->allocator = allocator;
    return services;
}

void tpeg_services_free(tpeg_services *services)
{
    if (!services)
        return;
    tpeg_free(services->allocator, services->tables);
    tpeg_free(services->allocator, services);
}

void tpeg__services_forget(tpeg_services *services)
{
    services->count = services->oldest = 0;
}

static service *find(const tpeg_services *services, uint32_t sid)
{
    for (size_t i = 0; i < services->count; i++)
        if (services->sids[i] == sid)
            return &services->tables[i];
    return NULL;
}

static service *add(tpeg_services *services, uint32_t sid)
{
    size_t slot = services->count;
    if (slot == TPEG_MAX_SERVICES) {
        slot = services->oldest++ % TPEG_MAX_SERVICES;
    } else {
        service *tables = tpeg__grow(services->allocator, services->tables, &services->capacity,
                                     services->count, sizeof *tables);
        if (!tables)
            return NULL;
        services->tables = tables;
        services->count++;
    }
    services->sids[slot] = sid;
    return &services->tables[slot];
}

tpeg_status tpeg_services_learn(tpeg_services *services, uint32_t sid,
                                const tpeg_node *component_frame)
{
    const tpeg_model *application = tpeg_type_of(component_frame)->model;
    const tpeg_node *gst1 =
        application && application->aid == 0 ? tpeg_get(component_frame, "gst1") : NULL;
    if (!gst1 || tpeg_get_number(component_frame, "scid", 0) != 0)
        return TPEG_OK;
    service *table = find(services, sid);
    if (!table)
        table = add(services, sid);
    if (!table)
        return TPEG_NO_MEMORY;
    memset(table, 0, sizeof *table);
    table->character_table = (uint8_t)tpeg_get_number(gst1, "characterTable", TPEG_LATIN_1);
    for (const tpeg_node *line = tpeg_first(tpeg_get(gst1, "lines")); line; line = line->next)
        table->routes[(uint8_t)tpeg_get_number(line, "scid", 0)] =
            (tpeg_route){.listed = true,
                         .encryption = (uint8_t)tpeg_get_number(line, "encryptionIndicator", 0),
                         .aid = (uint16_t)tpeg_get_number(line, "applicationID", 0)};
    return TPEG_OK;
}

tpeg_route tpeg_services_route(const tpeg_services *services, uint32_t sid, uint8_t scid)
{
    /* 18234-3 7.4 and 9.2.1.4: SCID 0 is always the SNI, and is never encrypted at this level. */
    if (scid == 0)
        return (tpeg_route){.listed = true};
    const service *table = find(services, sid);
    return table ? table->routes[scid] : (tpeg_route){0};
}

uint8_t tpeg_services_character_table(const tpeg_services *services, uint32_t sid)
{
    const service *table = find(services, sid);
    return table ? table->character_table : TPEG_LATIN_1;
}
