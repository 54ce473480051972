#include "judge/command/notation.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <time.h>

enum { LONGEST_DATE = 9, MOST_DIGITS = 40, DAY = 86400 };

static bool digit_at(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

/* Two dashes are a separator and a sign. One between digits is neither. The digits after the point
 * of -0.25 have its sign. */
static double sign_of(const transcript *output, const token *first)
{
    const char *at = first->text;
    size_t before = (size_t)(at - output->text);
    if (before >= 3 && at[-2] == '0' && (at[-1] == '.' || at[-1] == ',') && !digit_at(at - 3, at)) {
        at -= 2;
        before -= 2;
    }
    if (before >= 3 && memcmp(at - 3, "−", 3) == 0)
        return -1;
    return before >= 1 && at[-1] == '-' && !(before >= 2 && digit_at(at - 2, at)) ? -1 : 1;
}

static bool is_group(const char *at, const char *end, const char *marks)
{
    return at < end && *at && strchr(marks, *at) && digit_at(at + 1, end) &&
           digit_at(at + 2, end) && digit_at(at + 3, end) && !digit_at(at + 4, end);
}

static const char *read_exponent(const char *at, const char *end, reading *out)
{
    if (end - at < 3 || (*at | 0x20) != 'e')
        return at;
    const char *digit = at + 1 + (at[1] == '+' || at[1] == '-');
    double power = 0;
    if (!digit_at(digit, end) || (digit == at + 1 && out->unit == 1))
        return at;
    for (; digit_at(digit, end) && power < MOST_DIGITS; digit++)
        power = power * 10 + (*digit - '0');
    double factor = pow(10, at[1] == '-' ? -power : power);
    out->value *= factor;
    out->unit *= factor;
    return digit;
}

static bool read_decimal(const char *at, const char *end, const char *groups, char point,
                         reading *out)
{
    const char *start = at;
    *out = (reading){.unit = 1};
    if (!digit_at(at, end) || (end - at > 2 && at[0] == '0' && (at[1] | 0x20) == 'x'))
        return false;
    for (; digit_at(at, end) || is_group(at, end, groups); at++)
        if (digit_at(at, end))
            out->value = out->value * 10 + (*at - '0');
    if (point && at < end && *at == point && digit_at(at + 1, end)) {
        for (at++; digit_at(at, end); at++) {
            out->unit /= 10;
            out->value += out->unit * (*at - '0');
        }
    }
    out->end = point ? read_exponent(at, end, out) : at;
    return at - start <= MOST_DIGITS;
}

static bool read_hex(const token *first, reading *out)
{
    const char *at = first->text, *end = at + first->size;
    *out = (reading){.unit = 1, .end = end};
    for (at += first->size > 2 && (at[1] | 0x20) == 'x' ? 2 : 0; at < end; at++)
        out->value = out->value * 16 + (*at <= '9' ? *at - '0' : (*at | 0x20) - 'a' + 10);
    return first->size <= 18;
}

static bool read_dotted(const char *at, const char *end, reading *out)
{
    *out = (reading){.unit = 1};
    for (int i = 0; i < 3; i++) {
        reading part;
        bool is_negative = i > 0 && end - at > 2 && at[1] == '-';
        if ((i > 0 && (at == end || !*at || !strchr(".-:/_", *at))) ||
            !read_decimal(at + (i > 0) + is_negative, end, "", 0, &part) || part.value > UINT8_MAX)
            return false;
        out->value = out->value * 256 + (is_negative ? -part.value : part.value);
        out->end = at = part.end;
    }
    return true;
}

bool notation_same_bytes(double a, double b)
{
    int counts[UINT8_MAX + 1] = {0};
    for (int shift = 0; shift < 24 && a >= 0; shift += 8) {
        counts[(uint32_t)a >> shift & UINT8_MAX]++;
        counts[(uint32_t)b >> shift & UINT8_MAX]--;
    }
    return a >= 0 && memcmp(counts, (int[UINT8_MAX + 1]){0}, sizeof counts) == 0;
}

static int month_named(const token *word)
{
    static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (int month = 0; month < 12 && word->size >= 3 && word->size <= 9; month++)
        if (strncasecmp(word->text, &names[3 * (size_t)month], 3) == 0)
            return month + 1;
    return 0;
}

typedef struct {
    int year, month, rest[2], clock[3];
    size_t rests, clocks;
    bool is_year_first;
} date_parts;

static bool take_part(date_parts *date, const token *part, const char *end)
{
    reading number;
    const char *after = part->text + part->size;
    if (!date->month && month_named(part))
        return (date->month = month_named(part)) != 0;
    if (part->size == 1 && *part->text == 'T')
        return true;
    if (!read_decimal(part->text, after, "", 0, &number) || number.end != after || part->size > 4)
        return false;
    bool is_clock = (date->clocks ? part->text[-1] == ':'
                                  : end - after > 1 && *after == ':' && digit_at(after + 1, end));
    if (is_clock && date->clocks < 3) {
        date->clock[date->clocks++] = (int)number.value;
    } else if (part->size == 4 && !date->year) {
        date->is_year_first = date->rests == 0;
        date->year = (int)number.value;
    } else if (part->size <= 2 && date->rests < (date->month ? 1U : 2U)) {
        date->rest[date->rests++] = (int)number.value;
    } else {
        return false;
    }
    return true;
}

static bool read_date(const transcript *output, const token *first, notation way, reading *out)
{
    date_parts date = {0};
    const token *part = first;
    for (int i = 0; part && i < LONGEST_DATE && take_part(&date, part, output->text + output->size);
         part = token_beside(output, first, ++i))
        out->end = part->text + part->size;
    if (!date.year || date.rests != (date.month ? 1U : 2U))
        return false;
    bool is_month_first = date.is_year_first || way == NOTATION_MONTH_FIRST;
    struct tm when = {.tm_year = date.year - 1900,
                      .tm_mon = (date.month ? date.month : date.rest[!is_month_first]) - 1,
                      .tm_mday = date.rest[!date.month && is_month_first],
                      .tm_hour = date.clock[0],
                      .tm_min = date.clock[1],
                      .tm_sec = date.clock[2]};
    if (when.tm_mon < 0 || when.tm_mon > 11 || when.tm_mday < 1 || when.tm_mday > 31)
        return false;
    /* Days since 1970 by the calendar, as time_t may end in 2038. 29 February 2100 stays wrong. */
    int year = date.year - (when.tm_mon < 2), month = (when.tm_mon + 10) % 12;
    int days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 +
               when.tm_mday - 719469;
    days -= when.tm_mon == 1 && when.tm_mday == 29 && date.year == 2100;
    out->value = (double)days * DAY + when.tm_hour * 3600.0 + when.tm_min * 60.0 + when.tm_sec;
    out->unit = date.clocks ? 60 : DAY;
    return true;
}

bool notation_read(const transcript *output, const token *first, notation way, reading *out)
{
    const char *end = output->text + output->size;
    if (notation_is_date(way))
        return read_date(output, first, way, out);
    if (first->kind != TOKEN_NUMBER)
        return false;
    bool is_read = way == NOTATION_HEX       ? read_hex(first, out)
                   : way == NOTATION_DOTTED  ? read_dotted(first->text, end, out)
                   : way == NOTATION_POINT   ? read_decimal(first->text, end, "", '.', out)
                   : way == NOTATION_COMMA   ? read_decimal(first->text, end, ".' ", ',', out)
                   : way == NOTATION_GROUPED ? read_decimal(first->text, end, ",' _", '.', out)
                                             : read_decimal(first->text, end, "", 0, out);
    out->value *= sign_of(output, first);
    return is_read;
}
