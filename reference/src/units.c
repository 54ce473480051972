#include <stdio.h>
#include <string.h>

#include <tpeg/units.h>

enum { EPOCH_YEAR = 1970, LAST_YEAR = 2106, EPOCH_WEEKDAY = 4, DAY = 86400 };

static int leap_years_through(int year)
{
    return year / 4 - year / 100 + year / 400;
}

/* Days from the epoch to the first of a month. Month 13 is the end of the year. */
static int days_before(int year, int month)
{
    static const int common[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return (year - EPOCH_YEAR) * 365 + common[month - 1] +
           leap_years_through(month > 2 ? year : year - 1) - leap_years_through(EPOCH_YEAR - 1);
}

tpeg_date tpeg_time_split(uint32_t seconds)
{
    int days = (int)(seconds / DAY);
    int rest = (int)(seconds % DAY);
    tpeg_date date = {.year = EPOCH_YEAR + days / 365,
                      .month = 12,
                      .hour = rest / 3600,
                      .minute = rest / 60 % 60,
                      .second = rest % 60,
                      .weekday = (days + EPOCH_WEEKDAY) % 7};
    if (days_before(date.year, 1) > days)
        date.year--;
    while (date.month > 1 && days_before(date.year, date.month) > days)
        date.month--;
    date.day = days - days_before(date.year, date.month) + 1;
    return date;
}

static bool within(int value, int low, int high)
{
    return value >= low && value <= high;
}

static bool join(const tpeg_date *date, int offset, uint32_t *seconds)
{
    if (!within(date->year, EPOCH_YEAR - 1, LAST_YEAR) || !within(date->month, 1, 12) ||
        !within(date->hour, 0, 23) || !within(date->minute, 0, 59) || !within(date->second, 0, 59))
        return false;
    int first = days_before(date->year, date->month);
    if (!within(date->day, 1, days_before(date->year, date->month + 1) - first))
        return false;
    int in_day = date->hour * 3600 + date->minute * 60 + date->second - offset;
    int64_t total = (int64_t)(first + date->day - 1) * DAY + in_day;
    if (total < 0 || total > UINT32_MAX)
        return false;
    *seconds = (uint32_t)total;
    return true;
}

bool tpeg_time_join(const tpeg_date *date, uint32_t *seconds)
{
    return join(date, 0, seconds);
}

static char *put_digits(char *text, int value, int digits, char after)
{
    for (int i = digits - 1; i >= 0; i--, value /= 10)
        text[i] = (char)('0' + value % 10);
    text[digits] = after;
    return text + digits + 1;
}

void tpeg_time_format(uint32_t seconds, char text[TPEG_TIME_TEXT])
{
    tpeg_date date = tpeg_time_split(seconds);
    text = put_digits(text, date.year, 4, '-');
    text = put_digits(text, date.month, 2, '-');
    text = put_digits(text, date.day, 2, 'T');
    text = put_digits(text, date.hour, 2, ':');
    text = put_digits(text, date.minute, 2, ':');
    *put_digits(text, date.second, 2, 'Z') = '\0';
}

static bool take_digits(const char **text, int least, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && within(**text, '0', '9'); count++)
        *value = *value * 10 + (*(*text)++ - '0');
    return count >= least;
}

static bool take(const char **text, char wanted)
{
    if (**text != wanted)
        return false;
    ++*text;
    return true;
}

static bool take_zone(const char **text, bool loose, int *offset)
{
    *offset = 0;
    if (take(text, 'Z'))
        return true;
    bool west = take(text, '-');
    int hours = 0;
    int minutes = 0;
    if (!(west || take(text, '+')) || !take_digits(text, 2, 2, &hours) ||
        !(take(text, ':') || loose) || !take_digits(text, 2, 2, &minutes))
        return false;
    *offset = (hours * 60 + minutes) * (west ? -60 : 60);
    return hours < 24 && minutes < 60;
}

/* A fraction of zero, as in 10:00:00.000. Any other would be lost. */
static bool skip_fraction(const char **text)
{
    if (!take(text, '.'))
        return true;
    size_t zeros = strspn(*text, "0");
    *text += zeros;
    return zeros > 0;
}

static bool parse_time(const char *text, bool loose, uint32_t *seconds)
{
    tpeg_date date = {0};
    int offset = 0;
    return take_digits(&text, 4, 4, &date.year) && take(&text, '-') &&
           take_digits(&text, 2, 2, &date.month) && take(&text, '-') &&
           take_digits(&text, 2, 2, &date.day) &&
           (take(&text, 'T') || (loose && take(&text, ' '))) &&
           take_digits(&text, 2, 2, &date.hour) && take(&text, ':') &&
           take_digits(&text, 2, 2, &date.minute) && take(&text, ':') &&
           take_digits(&text, 2, 2, &date.second) && (!loose || skip_fraction(&text)) &&
           take_zone(&text, loose, &offset) && *text == '\0' && join(&date, offset, seconds);
}

bool tpeg_time_parse(const char *text, uint32_t *seconds)
{
    return parse_time(text, false, seconds);
}

bool tpeg_time_parse_loose(const char *text, uint32_t *seconds)
{
    return parse_time(text, true, seconds);
}

/* 18234-2 B.1. Its `div` truncates toward zero, so the codes below 5 stand for themselves. */
uint32_t tpeg_numag_value(uint8_t code)
{
    if (code < 5)
        return code;
    uint32_t value = 5 + (code - 5U) % 45;
    for (unsigned decades = (code - 5U) / 45; decades > 0; decades--)
        value *= 10;
    return value;
}

uint8_t tpeg_numag_code(uint32_t quantity)
{
    uint8_t code = UINT8_MAX;
    while (tpeg_numag_value(code) > quantity)
        code--;
    return code;
}

void tpeg_sid_format(uint32_t sid, char text[TPEG_SID_TEXT])
{
    (void)snprintf(text, TPEG_SID_TEXT, "%u.%u.%u", sid >> 16 & 0xFF, sid >> 8 & 0xFF, sid & 0xFF);
}

bool tpeg_sid_parse(const char *text, uint32_t *sid)
{
    uint32_t value = 0;
    for (int i = 0; i < 3; i++) {
        int part = 0;
        if ((i > 0 && !take(&text, '.')) || !take_digits(&text, 1, 3, &part) || part > UINT8_MAX)
            return false;
        value = value << 8 | (uint32_t)part;
    }
    *sid = value;
    return *text == '\0';
}
