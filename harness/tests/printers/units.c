/* units: a drawn tree, with each quantity in the unit that a driver would use. */
#include <inttypes.h>
#include <string.h>

#include "put.h"
#include "styles.h"

static void put_distance(double metres)
{
    if (metres > 1000)
        printf("%.2f km", metres / 1000);
    else
        printf("%.0f m", metres);
}

static void put_duration(int64_t seconds)
{
    int64_t size = seconds < 0 ? -seconds : seconds;
    printf("%s%" PRId64 ":%02d:%02d", seconds < 0 ? "-" : "", size / 3600, (int)(size / 60 % 60),
           (int)(size % 60));
}

/* The nearest spatial resolution (tfp004) gives the step of an offset. */
static void put_spatial_offset(const item *offset)
{
    static const int metres[] = {0, 10, 50, 100, 500, 10, 100};
    int64_t code = -1;
    for (const item *group = offset->parent; group && code < 0; group = group->parent)
        for (const item *it = group->child; it && it->field->presence != TPEG_CHILD; it = it->next)
            if (strstr(it->name, "spatialResolution"))
                code = it->number;
    if (code >= 1 && code <= 6) {
        put_distance((double)offset->number * metres[code]);
        fputs(code >= 5 ? " (relative)" : "", stdout);
    } else {
        printf("%" PRId64 " %s", offset->number, code == 0 ? "TMC locations" : "steps");
    }
}

/* Numbers whose meaning lies in a neighbour or in their own bits. False for any other. */
static bool put_special(const item *leaf)
{
    int64_t number = leaf->number;
    if (item_named(leaf, "spatialOffset")) {
        put_spatial_offset(leaf);
    } else if (strstr(leaf->name, "speedLimitValue")) {
        bool mph = item_child(leaf->parent->parent, "unitIsMPH") != NULL;
        printf("%" PRId64 " %s", number, mph ? "mph" : "km/h");
    } else if (strcmp(leaf->type->name, "MajorMinorVersion") == 0) {
        printf("v%" PRId64 ".%" PRId64, number / 16, number % 16);
    } else if (strcmp(leaf->type->name, "TableVersion") == 0) {
        int64_t minors = number < 128 ? 8 : 128;
        printf("v%" PRId64 ".%" PRId64, number / minors, number % minors);
    } else if (strcmp(leaf->type->name, "FMFrequency") == 0) {
        printf("%.1f MHz", 87.5 + (double)number / 10);
    } else {
        return false;
    }
    return true;
}

static void put_quantity(const item *leaf)
{
    const char *unit = leaf->type->unit;
    double value = scaled(leaf);
    if (strcmp(unit, "°") == 0)
        printf("%.*f°", leaf->type->size == 1 ? 1 : 5, value);
    else if (strcmp(unit, "m/s") == 0)
        printf("%.0f km/h", value * 3.6);
    else if (strcmp(unit, "km/h") == 0)
        printf("%.1f mph", value / 1.609344);
    else if (strcmp(unit, "m") == 0)
        put_distance(value);
    else if (strcmp(unit, "cm") == 0)
        printf("%.2f m", value / 100);
    else if (strcmp(unit, "kg") == 0)
        printf("%.3f t", value / 1000);
    else if (strcmp(unit, "s") == 0)
        put_duration(leaf->number);
    else if (strcmp(unit, "min") == 0)
        put_duration(leaf->number * 60);
    else
        printf("%.10g %s", value, unit);
}

static void units_value(const item *leaf)
{
    if (leaf->kind == ITEM_NUMBER && put_special(leaf))
        return;
    if (leaf->kind == ITEM_NUMBER && leaf->type->unit)
        put_quantity(leaf);
    else if (leaf->type->display == TPEG_SHOW_MAGNITUDE)
        printf("about %" PRIu32, tpeg_numag_value((uint8_t)leaf->number));
    else if (leaf->type->table && word_of(leaf))
        printf("%s (%" PRId64 ")", word_of(leaf), leaf->number);
    else
        put_quoted(stdout, leaf, '"');
}

static void put_branches(const item *above)
{
    if (!above || !above->parent)
        return;
    put_branches(above->parent);
    fputs(above->next ? "|  " : "   ", stdout);
}

static void units_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    for (const item *it = frame; it; it = item_walk(frame, it)) {
        put_branches(it->parent);
        if (it->parent)
            fputs(it->next ? "+- " : "`- ", stdout);
        if (it->kind == ITEM_GROUP) {
            printf("%s <%s>", it->name, item_class(it));
        } else {
            put_label(it->name, ' ', LABEL_LOWER);
            fputs(" = ", stdout);
            units_value(it);
        }
        putchar('\n');
    }
}

const style style_units = {.name = "units", .frame = units_frame};
