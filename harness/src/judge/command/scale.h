/* The law of order. Where ordinary values of a field are shown as a·v + b, so are all others. */
#ifndef JUDGE_COMMAND_SCALE_H
#define JUDGE_COMMAND_SCALE_H

#include <tpeg/tpeg.h>

#include "judge/command/notation.h"

enum { SCALE_LINES = 4 };

/* From the weakest evidence up. */
typedef enum {
    SCALE_NONE,
    SCALE_NEAR,  /* two close values fit, and the far one does not */
    SCALE_THREE, /* all three fit */
    SCALE_EXACT  /* the number is the value itself, or a time in some zone */
} scale_rank;

typedef struct {
    scale_rank rank;
    notation way;
    uint64_t place;
    double values[2], shown[2]; /* two points of the line */
    double units[2];            /* how far each may be off by rounding */
    double slack;               /* and any other beyond that */
    uint64_t suffix;            /* the word after the number, or 0 */
    uint64_t higher;            /* the number before it that could take a carry, or 0 */
    bool is_named;
} scale;

/* The outputs for a base and its variants, and the field's value in each. */
typedef struct {
    const transcript *outputs[3];
    double values[3];
    size_t count;
    const tpeg_type *type;
    bool is_packed;    /* only the number itself is a line, whatever else may seem so */
    bool allows_guess; /* noise is known, so that a number that merely changes means something */
} scale_samples;

/* Adds the lines of the numbers that could hold `changed`, a token of the base, to the best so far.
 * "5.100" fits as 5.1 and as 5100, and a value may be printed twice, so several are kept. Returns
 * the number's first token if it is the best of all. */
const token *scale_fit(const scale_samples *samples, const token *changed, scale best[SCALE_LINES]);

double scale_predict(const scale *line, double value);
double scale_slope(const scale *line);
/* Whether a token begins a number that shows the value. */
bool scale_matches(const scale *line, double value, const transcript *output, const token *at);
/* Whether a number that does not match is written in another form than those that were learnt: in
 * another unit, or in parts, as hours and minutes are. */
bool scale_other_form(const scale *line, const transcript *output, const token *at);
/* Whether it has a unit, and not the one that was learnt. */
bool scale_other_unit(const scale *line, const transcript *output, const token *at);
/* How many numbers at a place have a value. */
size_t scale_count_readings(const transcript *output, uint64_t place, notation way, double value);

#endif
