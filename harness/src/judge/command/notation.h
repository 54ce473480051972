/* The ways in which people write numbers and times. */
#ifndef JUDGE_COMMAND_NOTATION_H
#define JUDGE_COMMAND_NOTATION_H

#include "judge/command/transcript.h"

typedef enum {
    NOTATION_POINT,       /* -12.5, 4e+09 */
    NOTATION_HEX,         /* 0x1f, 1F */
    NOTATION_COMMA,       /* -1.234,5 */
    NOTATION_GROUPED,     /* 1,234.5, 1'234, 1 234 */
    NOTATION_WHOLE,       /* the digits alone */
    NOTATION_DOTTED,      /* 11.44.55: three bytes */
    NOTATION_DAY_FIRST,   /* 2036-06-02 14:10, 2.6.2036, 2 Jun 2036: as seconds since 1970 */
    NOTATION_MONTH_FIRST, /* 6/2/2036 */
    NOTATION_COUNT
} notation;

typedef struct {
    double value;
    double unit;     /* the worth of its last digit */
    const char *end; /* of its text */
} reading;

/* Reads the number that begins with a token. False if none does. */
bool notation_read(const transcript *output, const token *first, notation way, reading *out);

/* Whether two numbers of three bytes have the same ones, in whatever order. */
bool notation_same_bytes(double a, double b);

static inline bool notation_is_date(notation way)
{
    return way >= NOTATION_DAY_FIRST;
}

#endif
