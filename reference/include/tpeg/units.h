/* Conversions between wire numbers and what they stand for: times, magnitudes and service ids. */
#ifndef TPEG_UNITS_H
#define TPEG_UNITS_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { TPEG_TIME_TEXT = 21, TPEG_SID_TEXT = 12 }; /* buffer sizes, with the NUL */

typedef struct {
    int year, month, day; /* month and day start at 1 */
    int hour, minute, second;
    int weekday; /* 0 is Sunday; tpeg_time_join ignores it */
} tpeg_date;

/* 18234-2 Annex D. */
tpeg_date tpeg_time_split(uint32_t seconds);
/* False for a date that does not exist or lies outside 1970 to 2106. */
bool tpeg_time_join(const tpeg_date *date, uint32_t *seconds);
/* As 2100-03-01T10:28:13Z. Parsing also takes an offset such as +01:00 in place of Z. */
void tpeg_time_format(uint32_t seconds, char text[TPEG_TIME_TEXT]);
bool tpeg_time_parse(const char *text, uint32_t *seconds);
/* Also as people and other programs write it: with a space for the T, with .000, or with +0100. */
bool tpeg_time_parse_loose(const char *text, uint32_t *seconds);

/* 18234-2 Annex B: the quantity that a code stands for, and the largest code not above one. */
uint32_t tpeg_numag_value(uint8_t code);
uint8_t tpeg_numag_code(uint32_t quantity);

/* A service id as 0.130.77, from and to its three bytes as one number. */
void tpeg_sid_format(uint32_t sid, char text[TPEG_SID_TEXT]);
bool tpeg_sid_parse(const char *text, uint32_t *sid);

#ifdef __cplusplus
}
#endif

#endif
