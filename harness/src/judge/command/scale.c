#include "judge/command/scale.h"

#include <math.h>
#include <string.h>

enum { HOUR = 3600, WIDEST_ZONE = 15 * HOUR, LONGEST_NUMBER = 6, JOINT = 3, COARSEST = 3 };

static const double FLOAT_ERROR = 2e-6;

size_t scale_count_readings(const transcript *output, uint64_t place, notation way, double value)
{
    size_t count = 0;
    reading number;
    for (const token *at = NULL; (at = transcript_at(output, place, at));)
        count += notation_read(output, at, way, &number) && number.value == value;
    return count;
}

/* What a variant has at a place instead of the base's number. It may be the same. */
static const token *find_instead(const transcript *base, const transcript *variant, uint64_t place,
                                 notation way, const reading *own, reading *out)
{
    bool stays = scale_count_readings(variant, place, way, own->value) >=
                 scale_count_readings(base, place, way, own->value);
    for (const token *at = NULL; (at = transcript_at(variant, place, at));)
        if (!at->is_dump && notation_read(variant, at, way, out) &&
            (stays ? out->value == own->value
                   : scale_count_readings(variant, place, way, out->value) >
                         scale_count_readings(base, place, way, out->value)))
            return at;
    return NULL;
}

static uint64_t suffix_of(const transcript *output, const token *at, const reading *number)
{
    const token *next = at;
    while (next && next->text < number->end)
        next = token_beside(output, next, 1);
    bool is_close = next && next->text - number->end <= 1 && !strchr(",;|\"", *number->end);
    const token *after = is_close ? token_beside(output, next, 1) : NULL;
    return is_close && next->kind == TOKEN_WORD && !(after && after->is_named) ? next->value : 0;
}

/* The number before one in 1:05, 1.11, 2h 05m or 48°05'. */
static uint64_t higher_of(const transcript *output, const token *at)
{
    const token *before = token_beside(output, at, -1);
    bool has_unit = before && before->kind == TOKEN_WORD && before->size <= JOINT && !at->is_named;
    if (has_unit)
        before = token_beside(output, before, -1);
    if (!before || before->kind != TOKEN_NUMBER)
        return 0;
    const char *gap = before->text + before->size;
    return has_unit || (at->text - gap <= 2 && *gap && strchr(":.'-", *gap)) ? before->value : 0;
}

double scale_slope(const scale *line)
{
    return (line->shown[1] - line->shown[0]) / (line->values[1] - line->values[0]);
}

double scale_predict(const scale *line, double value)
{
    return line->shown[0] + scale_slope(line) * (value - line->values[0]);
}

static bool is_on_line(const scale *line, double value, const reading *number)
{
    double span = fabs(line->values[1] - line->values[0]), expected = scale_predict(line, value);
    double tolerance = line->slack + (line->units[0] * fabs(value - line->values[1]) +
                                      line->units[1] * fabs(value - line->values[0])) /
                                         span;
    if (line->rank != SCALE_EXACT || line->slack > 0)
        tolerance += number->unit + FLOAT_ERROR * fabs(expected) * !notation_is_date(line->way);
    else if (number->unit > 1)
        tolerance += number->unit;
    return fabs(number->value - expected) <= tolerance;
}

/* A number that was learnt from small values does not tell how large ones are grouped. */
bool scale_matches(const scale *line, double value, const transcript *output, const token *at)
{
    reading number;
    if (line->way > NOTATION_WHOLE || line->way == NOTATION_HEX) {
        if (!notation_read(output, at, line->way, &number))
            return false;
        bool matches = is_on_line(line, value, &number);
        for (int bits = 8; line->way == NOTATION_HEX && value < 0 && bits <= 64; bits += 8)
            matches |=
                is_on_line(line, value, &(reading){number.value - ldexp(1, bits), 1, NULL}) ||
                (bits == 64 && number.value >= ldexp(1, 63));
        return matches;
    }
    for (notation way = 0; way <= NOTATION_WHOLE; way++)
        if ((way != NOTATION_HEX || line->values[1] < 10) &&
            notation_read(output, at, way, &number) &&
            (way != NOTATION_WHOLE || line->way == way || line->rank == SCALE_EXACT) &&
            is_on_line(line, value, &number))
            return true;
    return false;
}

bool scale_other_form(const scale *line, const transcript *output, const token *at)
{
    reading number;
    if (!notation_read(output, at, line->way, &number))
        return true;
    if (notation_is_date(line->way) || line->way == NOTATION_DOTTED)
        return false;
    const token *next = token_beside(output, at, 1);
    bool has_parts =
        next && next->kind == TOKEN_NUMBER && next->text == number.end + 1 && *number.end == ':';
    return (has_parts && line->rank == SCALE_EXACT) ||
           suffix_of(output, at, &number) != line->suffix || higher_of(output, at) != line->higher;
}

bool scale_other_unit(const scale *line, const transcript *output, const token *at)
{
    reading number;
    uint64_t suffix =
        notation_read(output, at, line->way, &number) ? suffix_of(output, at, &number) : 0;
    return suffix && line->suffix && suffix != line->suffix;
}

/* Numbers that are rounded to tens or fifties have that as a common divisor. */
static double common_step(const reading *numbers, size_t count)
{
    double step = 0;
    for (size_t i = 0; i < count; i++) {
        for (double other = fabs(numbers[i].value); numbers[i].unit == 1 && other > 0;) {
            double rest = fmod(step, other);
            step = other;
            other = rest;
        }
    }
    return step;
}

static void draw(scale *line, const scale_samples *samples, const reading *numbers, size_t second,
                 scale_rank rank)
{
    double step = rank == SCALE_EXACT ? 0 : common_step(numbers, second + 1);
    double finest = fmin(numbers[0].unit, numbers[second].unit);
    line->rank = rank;
    for (size_t i = 0; i < 2; i++) {
        line->values[i] = samples->values[i * second];
        line->shown[i] = numbers[i * second].value;
        line->units[i] = rank == SCALE_EXACT ? 0 : fmax(finest, step);
    }
    /* One step of the value too: a coordinate may be shown as the middle of its interval. */
    line->slack = rank == SCALE_EXACT ? 0 : fmax(step, fabs(scale_slope(line)) * 1.5);
}

static void fit_time(scale *line, const scale_samples *samples, const reading *numbers)
{
    double zones[2] = {numbers[0].value - samples->values[0],
                       numbers[1].value - samples->values[1]};
    if (fabs(zones[0]) > WIDEST_ZONE + numbers[0].unit ||
        fabs(zones[1]) > WIDEST_ZONE + numbers[0].unit)
        return;
    draw(line, samples, numbers, 1, SCALE_EXACT);
    line->shown[1] = line->values[1] + zones[0];
    /* Summer time, and a clock of twelve hours that neither value may have revealed. */
    line->slack = numbers[0].unit > HOUR ? numbers[0].unit : 13.5 * HOUR;
}

static bool is_itself(const scale_samples *samples, const reading *numbers, size_t i)
{
    return numbers[i].value == samples->values[i] && samples->type->kind != TPEG_FLOAT;
}

/* `known` counts the samples that have a number in the form of the first. */
static void fit_line(scale *line, const scale_samples *samples, const reading *numbers,
                     size_t known)
{
    bool is_own = is_itself(samples, numbers, 0) && is_itself(samples, numbers, 1);
    if (known == 3 && !(is_own && is_itself(samples, numbers, 2)) &&
        numbers[2].value != numbers[0].value) {
        draw(line, samples, numbers, 2, SCALE_THREE);
        bool is_fine = fabs(line->shown[1] - line->shown[0]) >=
                       COARSEST * fmin(numbers[0].unit, numbers[2].unit);
        if (is_fine && is_on_line(line, samples->values[1], &numbers[1]) &&
            !(is_own && fabs(scale_slope(line) - 1) > 0.05))
            return;
        line->rank = SCALE_NONE;
    }
    if (is_own)
        draw(line, samples, numbers, known == 3 && is_itself(samples, numbers, 2) ? 2 : 1,
             SCALE_EXACT);
    else if (known == 3 && samples->allows_guess && line->way == NOTATION_POINT &&
             numbers[1].value != numbers[0].value && numbers[2].value != numbers[0].value &&
             numbers[2].value != numbers[1].value)
        draw(line, samples, numbers, 1, SCALE_NEAR);
}

static scale fit_at(const scale_samples *samples, const token *first, notation way)
{
    const transcript *base = samples->outputs[0];
    reading numbers[3];
    scale line = {.way = way, .place = first->place, .is_named = first->is_named};
    if (first->is_dump || !notation_read(base, first, way, &numbers[0]))
        return line;
    line.suffix = suffix_of(base, first, &numbers[0]);
    line.higher = higher_of(base, first);
    size_t known = 1;
    for (; known < samples->count; known++) {
        const transcript *variant = samples->outputs[known];
        const token *at = find_instead(base, variant, first->place, way, numbers, &numbers[known]);
        if (!at || (known == 2 && !notation_is_date(way) && scale_other_form(&line, variant, at)))
            break;
    }
    if (known >= 2 && notation_is_date(way))
        fit_time(&line, samples, numbers);
    else if (known >= 2)
        fit_line(&line, samples, numbers, known);
    if (line.rank != SCALE_EXACT && samples->is_packed)
        line.rank = SCALE_NONE;
    if (known >= 2 && way == NOTATION_DOTTED && line.rank == SCALE_NONE &&
        notation_same_bytes(numbers[0].value, samples->values[0]) &&
        notation_same_bytes(numbers[1].value, samples->values[1]))
        draw(&line, samples, numbers, 1, SCALE_NEAR);
    return line;
}

/* The more of the value that a number tells, the better. */
static double worth(const scale *line)
{
    double span = fabs(line->shown[1] - line->shown[0]);
    if (line->rank == SCALE_EXACT)
        return 3 + (line->values[1] == line->shown[1]) * span / (span + 1) / 2 +
               line->is_named / 4.0;
    return line->rank == SCALE_NONE ? 0
                                    : (double)line->rank + span / (span + line->units[1]) /
                                                               (line->way == NOTATION_HEX ? 4 : 2);
}

/* Returns the rank that it got in the list, or SCALE_LINES. */
static size_t insert(scale best[SCALE_LINES], const scale *line)
{
    size_t at = 0;
    for (size_t i = 0; i < SCALE_LINES; i++)
        if (best[i].rank == line->rank && best[i].place == line->place &&
            best[i].shown[0] == line->shown[0] && best[i].shown[1] == line->shown[1])
            return SCALE_LINES;
    while (at < SCALE_LINES && worth(&best[at]) >= worth(line))
        at++;
    if (at < SCALE_LINES) {
        memmove(&best[at + 1], &best[at], (SCALE_LINES - at - 1) * sizeof *best);
        best[at] = *line;
    }
    return at;
}

const token *scale_fit(const scale_samples *samples, const token *changed, scale best[SCALE_LINES])
{
    const token *found = NULL;
    const transcript *base = samples->outputs[0];
    notation ways = samples->type->display == TPEG_SHOW_TIME ? NOTATION_COUNT : NOTATION_DAY_FIRST;
    for (int back = LONGEST_NUMBER; back-- > 0;) {
        const token *first = token_beside(base, changed, -back);
        for (notation way = 0; first && way < ways; way++) {
            reading number;
            if ((way == NOTATION_DOTTED && samples->type->display != TPEG_SHOW_SID) ||
                !notation_read(base, first, way, &number) || number.end <= changed->text)
                continue;
            scale line = fit_at(samples, first, way);
            if (line.rank == SCALE_NONE)
                continue;
            found = insert(best, &line) == 0 ? first : found;
        }
    }
    return found;
}
