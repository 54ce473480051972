/* DAB's carriers of data (ETSI EN 300 401 5.3): MSC data groups, and the packets that hold them.
 * Both use the CRC of TPEG. */
#ifndef CARRIERS_DAB_H
#define CARRIERS_DAB_H

#include "carriers/stage.h"
#include "carriers/writers.h"

enum {
    DAB_MAX_DATA = 8191,
    DAB_MAX_GROUP = DAB_MAX_DATA + 24, /* the data, the longest headers and the CRC */
    DAB_FEC_ADDRESS = 1022,            /* 5.3.5: these packets have no CRC */
    DAB_GROUP_HAS_CRC = 0x40,
    DAB_GROUP_TYPE = 0x0F /* 0 is general data */
};

/* The last group that was passed on. A zeroed one is ready for use. */
typedef struct {
    uint8_t continuity;
    size_t size;
    uint8_t data[DAB_MAX_GROUP];
    bool seen;
} dab_group_memory;

/* Whether the last two bytes are the CRC of the others. */
bool dab_crc_holds(const uint8_t *bytes, size_t size);
/* Passes on the data of one whole group, unless it repeats the last. False if it is damaged. */
bool dab_group_emit(stage *self, dab_group_memory *last, const uint8_t *group, size_t size);

/* Appends the CRC of what `out` holds from `start` on. */
void dab_crc_append(buffer *out, size_t start);
/* Takes off a stream as many whole frames as fit, and appends them as the group with this number.
 * The result is as for output_write. */
const char *dab_group_write(tpeg_reader *stream, size_t number, buffer *out);

bool dab_groups_fit(arrival in);
bool dab_packets_fit(arrival in);

#endif
