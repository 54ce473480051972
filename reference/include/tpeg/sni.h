/* What the times and frequencies of the SNI stand for: 18234-3 8.1, 8.2 and 10.5. */
#ifndef TPEG_SNI_H
#define TPEG_SNI_H

#include "tree.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The wire codes, where 0 is any. A year is less 1999; hours, minutes and seconds are plus 1. */
typedef struct {
    uint8_t year, month, day, hour, minute, second;
} tpeg_masked_time;

typedef struct {
    tpeg_masked_time time;
    uint8_t days;      /* 01 hex is Sunday and 40 hex Saturday. With none, any day will do */
    uint32_t duration; /* seconds */
} tpeg_time_slot;

/* From a node of the type sni.TimeSlot. */
tpeg_time_slot tpeg_time_slot_of(const tpeg_node *node);

/* The first start at or after `from`; false if none is left before time ends in 2106. Where the
 * masked time names a day, each of `days` counts once, in the week that begins on that day. */
bool tpeg_next_start(tpeg_masked_time time, uint8_t days, uint32_t from, uint32_t *start);
/* The start of the earliest occurrence that is not over at `now`. If `*start` is no later than
 * `now`, it is running. */
bool tpeg_next_slot(tpeg_time_slot slot, uint32_t now, uint32_t *start);

/* The rows of Table 1, by their numbers. */
typedef enum {
    TPEG_OPERATING_AHEAD = 1,
    TPEG_OPERATING_RUNNING,
    TPEG_OPERATING_OVER,
    TPEG_OPERATING_RUNNING_NEXT_KNOWN,
    TPEG_OPERATING_NEW,
    TPEG_OPERATING_DROPPED
} tpeg_operating;

/* Where two rows fit, a component is taken to run in the seconds of its start and its stop. */
tpeg_operating tpeg_operating_state(uint32_t start, uint32_t stop, uint32_t now);
const char *tpeg_operating_text(tpeg_operating state);

/* Frequencies in kHz, or 0 for a code that stands for none. */
uint32_t tpeg_am_frequency(uint8_t code);
uint32_t tpeg_fm_frequency(uint8_t code);
uint32_t tpeg_dab_frequency(uint32_t code);
/* The same for a node of a bearer. Any other node gives 0. */
uint32_t tpeg_frequency_of(const tpeg_node *node);

#ifdef __cplusplus
}
#endif

#endif
