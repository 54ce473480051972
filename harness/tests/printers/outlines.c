/* Styles that print the whole tree for a person to read. */
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "put.h"
#include "styles.h"

/* plain: an outline of `name: value`, with text as it is. */

static void plain_item(const item *it, int depth)
{
    printf("%*s%s:", 2 * depth, "", it->name);
    if (it->kind != ITEM_GROUP) {
        putchar(' ');
        put_value(stdout, it);
    } else if (it->type->kind == TPEG_COMPONENT_FRAME) {
        printf(" %s", item_class(it));
    }
    putchar('\n');
    for (const item *child = it->child; child; child = child->next)
        plain_item(child, depth + 1);
}

static void plain_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    plain_item(frame, 0);
}

const style style_plain = {.name = "plain", .frame = plain_frame};

/* hex: a line for each record, and every integer in hex. A signed one of fixed size is in two's
 * complement, as in a register. */

static void hex_value(const item *leaf)
{
    int64_t number = leaf->number;
    int digits = leaf->type->kind == TPEG_INTEGER ? 2 * leaf->type->size : 1;
    if (leaf->kind != ITEM_NUMBER && leaf->kind != ITEM_FLAG) {
        put_quoted(stdout, leaf, '\'');
        return;
    }
    if (number < 0 && leaf->type->is_signed && leaf->type->kind == TPEG_INTEGER)
        number += INT64_C(1) << 4 * digits;
    printf("%s%0*" PRIX64, number < 0 ? "-" : "", digits,
           (uint64_t)(number < 0 ? -number : number));
}

static void hex_group(const item *group, int depth)
{
    for (int i = 0; i < depth; i++)
        putchar('>');
    putchar('[');
    put_label(group->type->kind == TPEG_STRUCTURE ? group->name : item_class(group), '_',
              LABEL_UPPER);
    putchar(']');
    for (const item *it = group->child; it; it = it->next) {
        if (it->kind == ITEM_GROUP)
            continue;
        putchar(' ');
        put_label(it->name, '_', LABEL_UPPER);
        putchar('=');
        hex_value(it);
    }
    putchar('\n');
    for (const item *it = group->child; it; it = it->next)
        if (it->kind == ITEM_GROUP)
            hex_group(it, depth + 1);
}

static void hex_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    hex_group(frame, 0);
}

const style style_hex = {.name = "hex", .frame = hex_frame};

/* comma: a form with dotted leaders. Numbers are rounded, and written as 1.234,50. */

static void comma_number(double value, int decimals)
{
    char text[64];
    snprintf(text, sizeof text, "%.*f", decimals, value);
    size_t whole = strcspn(text, ".");
    for (size_t i = 0; text[i]; i++) {
        if (i > 0 && i < whole && (whole - i) % 3 == 0 && isdigit((unsigned char)text[i - 1]))
            putchar('.');
        putchar(text[i] == '.' ? ',' : text[i]);
    }
}

static void comma_value(const item *leaf)
{
    const tpeg_type *type = leaf->type;
    if (leaf->kind == ITEM_REAL) {
        comma_number(leaf->real, 2);
    } else if (leaf->kind == ITEM_FLAG) {
        fputs("[x]", stdout);
    } else if (type->display == TPEG_SHOW_TIME) {
        tpeg_date date = tpeg_time_split((uint32_t)leaf->number);
        printf("%02d.%02d.%d, %02d:%02d", date.day, date.month, date.year, date.hour, date.minute);
    } else if (item_is_quantity(leaf) && type->bias == 0) {
        int decimals = type->scale == 0 || type->scale >= 2 ? 0 : type->scale < 0.1 ? 3 : 1;
        comma_number(scaled(leaf), decimals);
        if (type->unit)
            printf(" %s", type->unit);
    } else {
        put_quoted(stdout, leaf, 0);
    }
}

static void comma_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    for (const item *it = frame; it; it = item_walk(frame, it)) {
        if (it->kind == ITEM_GROUP) {
            fputs(item_is_message(it) ? "\n=== " : "--- ", stdout);
            put_label(it->type->kind == TPEG_STRUCTURE ? it->name : item_class(it), ' ',
                      LABEL_CAPITAL);
        } else {
            int length = put_label(it->name, ' ', LABEL_CAPITAL);
            printf(" %.*s ", length < 28 ? 30 - length : 2, "..............................");
            comma_value(it);
        }
        putchar('\n');
    }
}

const style style_comma = {.name = "comma", .frame = comma_frame};

/* local: blocks in braces, with times in Central European Time on a twelve-hour clock. */

enum { HOUR = 3600, DAY = 24 * HOUR };

/* Summer time runs from 01:00 UTC on the last Sunday of March to the same in October. */
static bool is_summer(tpeg_date utc)
{
    if (utc.month != 3 && utc.month != 10)
        return utc.month > 3 && utc.month < 10;
    int last_sunday = 31 - (utc.weekday + 31 - utc.day) % 7;
    bool changed = utc.day > last_sunday || (utc.day == last_sunday && utc.hour >= 1);
    return changed == (utc.month == 3);
}

static void local_time(uint32_t seconds)
{
    static const char days[] = "SunMonTueWedThuFriSat";
    static const char months[] = "JanFebMarAprMayJunJulAugSepOctNovDec";
    bool summer = is_summer(tpeg_time_split(seconds));
    uint64_t local = (uint64_t)seconds + (summer ? 2 * HOUR : HOUR);
    /* The last hour of the range passes 32 bits, but the start of its day does not. */
    tpeg_date date = tpeg_time_split((uint32_t)(local - local % DAY));
    int time = (int)(local % DAY), hour = time / HOUR;
    printf("%.3s %.3s %d %d, %d:%02d:%02d %s %s", &days[3 * date.weekday],
           &months[3 * (date.month - 1)], date.day, date.year, (hour + 11) % 12 + 1, time / 60 % 60,
           time % 60, hour < 12 ? "am" : "pm", summer ? "CEST" : "CET");
}

static void local_item(const item *it, int depth)
{
    put_indent(4 * depth);
    put_label(it->type->kind == TPEG_COMPONENT_FRAME ? item_class(it) : it->name, '-', LABEL_LOWER);
    if (it->kind == ITEM_GROUP) {
        puts(" {");
        for (const item *child = it->child; child; child = child->next)
            local_item(child, depth + 1);
        printf("%*s}\n", 4 * depth, "");
        return;
    }
    putchar(' ');
    if (it->type->display == TPEG_SHOW_TIME)
        local_time((uint32_t)it->number);
    else
        put_quoted(stdout, it, '"');
    puts(";");
}

static void local_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    local_item(frame, 0);
}

const style style_local = {.name = "local", .frame = local_frame};

/* words: bullets. A code is its word alone, and a flag is its name alone. */

static void words_leaf(const item *leaf)
{
    if (leaf->type->display == TPEG_SHOW_BOOLEAN) {
        fputs(leaf->number == 1 ? "" : leaf->number == 2 ? "not " : "perhaps ", stdout);
        put_label(leaf->name, ' ', LABEL_LOWER);
    } else if (leaf->type->table) {
        const char *word = word_of(leaf);
        fputs(word ? word : "unknown", stdout);
    } else if (leaf->kind == ITEM_FLAG) {
        put_label(leaf->name, ' ', LABEL_LOWER);
    } else {
        put_label(leaf->name, ' ', LABEL_LOWER);
        fputs(" is ", stdout);
        put_quoted(stdout, leaf, '"');
    }
}

static void words_group(const item *group, int depth)
{
    printf("%*s* ", depth, "");
    put_label(group->type->kind == TPEG_STRUCTURE ? group->name : item_class(group), ' ',
              LABEL_CAPITAL);
    const char *separator = " - ";
    for (const item *it = group->child; it; it = it->next) {
        if (it->kind == ITEM_GROUP)
            continue;
        fputs(separator, stdout);
        words_leaf(it);
        separator = ", ";
    }
    putchar('\n');
    for (const item *it = group->child; it; it = it->next)
        if (it->kind == ITEM_GROUP)
            words_group(it, depth + 1);
}

static void words_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    words_group(frame, 0);
}

const style style_words = {.name = "words", .frame = words_frame};
