/* The services of an input and their components: what the summary shows, and what the SNI has
 * said of them so far. */
#ifndef VALIDATE_SERVICES_H
#define VALIDATE_SERVICES_H

#include "validate/history.h"

#include <tpeg/tpeg.h>

enum {
    SERVICES_MAX_COMPONENTS = 16384,
    SNI_IDS = 16 /* the tables with a version, by their ids; SIT1 has the last, which is free */
};

typedef struct {
    const tpeg_model *application; /* the last that decoded it, or NULL */
    uint64_t frames, messages, bytes;
    uint32_t channel; /* for message_key */

    /* What GST1, GST5, GST7 and SIT1 say of it. */
    bool has_route, has_reset, has_version, has_total, is_encrypted;
    uint64_t route; /* originator, content id, application and character table in one number */
    uint16_t aid;
    uint32_t reset_time, total;
    uint8_t major, minor;

    /* Frames that the GST1 of their time did not list, while the next one yet may. */
    uint64_t unlisted, unlisted_offset;
} seen_component;

typedef struct {
    bool seen;
    bool is_steady; /* it came twice running with this version */
    uint8_t version;
    fingerprint content;
    byte_set scids;
} seen_table;

typedef struct {
    uint32_t sid;
    uint64_t offset;                              /* where it first appeared */
    char *name;                                   /* or NULL */
    uint64_t frames, hidden_frames, hidden_bytes; /* hidden: encrypted as a whole */
    bool has_components, in_directory;
    bool lost_sni;       /* since the last GST1, some SNI could not be decoded */
    uint64_t gst1_frame; /* the number of the transport frame that last held a GST1 */
    seen_table tables[SNI_IDS];
    const tpeg_type *leading_table; /* gave the last SNI frame its version; or NULL */
    seen_component *components[256];
} seen_service;

/* A zeroed list is ready for use. */
typedef struct {
    seen_service *services[TPEG_MAX_SERVICES]; /* by SID */
    size_t count, component_count;
    uint32_t channels;
} service_list;

/* Each finds its entry or adds it. NULL means that the limit is reached. */
seen_service *services_find(service_list *all, uint32_t sid, uint64_t offset);
seen_component *services_find_component(service_list *all, seen_service *service, int64_t scid);

/* Parts a component from the history of its messages. */
void services_new_channel(service_list *all, seen_component *component);
void services_free(service_list *all);

#endif
