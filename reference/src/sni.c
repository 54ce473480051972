#include <string.h>

#include <tpeg/sni.h>
#include <tpeg/units.h>

enum { YEAR_BIAS = 1999, DAY = 86400, WEEK = 7, ALL_DAYS = 0x7F, LAST_DAY = UINT32_MAX / DAY };

static uint8_t code_of(const tpeg_node *time, const char *name)
{
    return (uint8_t)tpeg_get_number(time, name, 0);
}

tpeg_time_slot tpeg_time_slot_of(const tpeg_node *node)
{
    static const char *const names[WEEK] = {"sunday",   "monday", "tuesday", "wednesday",
                                            "thursday", "friday", "saturday"};
    const tpeg_node *time = tpeg_get(node, "maskedTime");
    tpeg_time_slot slot = {.time = {code_of(time, "year"), code_of(time, "month"),
                                    code_of(time, "day"), code_of(time, "hour"),
                                    code_of(time, "minute"), code_of(time, "second")},
                           .duration = (uint32_t)tpeg_get_number(node, "duration", 0)};
    for (unsigned day = 0; day < WEEK; day++)
        if (tpeg_get_number(tpeg_get(node, "dayMask"), names[day], 0))
            slot.days |= (uint8_t)(1U << day);
    return slot;
}

static bool admits(uint8_t code, int64_t value)
{
    return code == 0 || code == value;
}

/* The first second of a day, from `second` on, that the mask admits; DAY if there is none. */
static int64_t first_second(tpeg_masked_time time, int64_t second)
{
    while (second < DAY) {
        if (!admits(time.hour, second / 3600 + 1))
            second += 3600 - second % 3600;
        else if (!admits(time.minute, second / 60 % 60 + 1))
            second += 60 - second % 60;
        else if (!admits(time.second, second % 60 + 1))
            second++;
        else
            break;
    }
    return second;
}

/* The first start in `count` days from `first`, or -1. */
static int64_t start_within(tpeg_masked_time time, uint8_t days, int64_t first, int64_t count,
                            uint32_t from)
{
    for (int64_t day = first; day < first + count && day <= LAST_DAY; day++) {
        if (!(days >> tpeg_time_split((uint32_t)(day * DAY)).weekday & 1))
            continue;
        int64_t second = first_second(time, from > day * DAY ? from - day * DAY : 0);
        if (second < DAY)
            return day * DAY + second;
    }
    return -1;
}

bool tpeg_next_start(tpeg_masked_time time, uint8_t days, uint32_t from, uint32_t *start)
{
    if (time.month > 12 || time.day > 31 || time.hour > 24 || time.minute > 60 || time.second > 60)
        return false;
    days &= ALL_DAYS;
    /* 8.1.2: a day of the month and a day mask together look ahead from that day. */
    int64_t span = time.day && days ? WEEK : 1;
    int64_t day = from / DAY < span ? 0 : from / DAY - span + 1;
    while (day <= LAST_DAY) {
        tpeg_date date = tpeg_time_split((uint32_t)(day * DAY));
        if (!admits(time.year, date.year - YEAR_BIAS) || !admits(time.month, date.month)) {
            day += date.day < 28 ? 29 - date.day : 1; /* no month is shorter */
            continue;
        }
        int64_t found = admits(time.day, date.day)
                            ? start_within(time, days ? days : ALL_DAYS, day, span, from)
                            : -1;
        if (found >= 0 && found <= UINT32_MAX) {
            *start = (uint32_t)found;
            return true;
        }
        day++;
    }
    return false;
}

bool tpeg_next_slot(tpeg_time_slot slot, uint32_t now, uint32_t *start)
{
    uint32_t reach = slot.duration > 0 ? slot.duration - 1 : 0;
    return tpeg_next_start(slot.time, slot.days, now > reach ? now - reach : 0, start);
}

tpeg_operating tpeg_operating_state(uint32_t start, uint32_t stop, uint32_t now)
{
    if (start <= stop && now < start)
        return TPEG_OPERATING_AHEAD;
    if (start <= stop)
        return now <= stop ? TPEG_OPERATING_RUNNING : TPEG_OPERATING_OVER;
    if (now <= stop)
        return TPEG_OPERATING_RUNNING_NEXT_KNOWN;
    return now <= start ? TPEG_OPERATING_NEW : TPEG_OPERATING_DROPPED;
}

const char *tpeg_operating_text(tpeg_operating state)
{
    static const char *const texts[] = {
        [TPEG_OPERATING_AHEAD] = "yet to start",
        [TPEG_OPERATING_RUNNING] = "running",
        [TPEG_OPERATING_OVER] = "over",
        [TPEG_OPERATING_RUNNING_NEXT_KNOWN] = "running, with its next start announced",
        [TPEG_OPERATING_NEW] = "a new service to come",
        [TPEG_OPERATING_DROPPED] = "abandoned",
    };
    return state >= TPEG_OPERATING_AHEAD && state <= TPEG_OPERATING_DROPPED ? texts[state]
                                                                            : "unknown state";
}

uint32_t tpeg_am_frequency(uint8_t code)
{
    if (code <= 122) /* ITU regions 1 and 3 */
        return 522 + 9U * code;
    return code >= 128 && code <= 246 ? 530 + 10U * (code - 128U) : 0;
}

/* The codes of RDS, IEC 62106. */
uint32_t tpeg_fm_frequency(uint8_t code)
{
    return code >= 1 && code <= 204 ? 87500 + 100U * code : 0;
}

uint32_t tpeg_dab_frequency(uint32_t code)
{
    return code <= 0xFFFFFF ? 16 * code : 0;
}

uint32_t tpeg_frequency_of(const tpeg_node *node)
{
    if (node->raw || tpeg_type_of(node)->kind != TPEG_INTEGER)
        return 0;
    const tpeg_node *list = node->parent;
    const tpeg_field *field =
        list && tpeg_type_of(list)->kind == TPEG_LIST ? list->field : node->field;
    if (strcmp(field->name, "frequency") != 0 && strcmp(field->name, "frequencies") != 0)
        return 0;
    if (tpeg_type_is(field->owner, "sni", "DABBearer"))
        return tpeg_dab_frequency((uint32_t)node->number);
    if (tpeg_type_is(field->owner, "sni", "AMStation"))
        return tpeg_am_frequency((uint8_t)node->number);
    bool is_fm = tpeg_type_is(field->owner, "sni", "FMStation") ||
                 tpeg_type_is(field->owner, "sni", "DARCBearer");
    return is_fm ? tpeg_fm_frequency((uint8_t)node->number) : 0;
}
