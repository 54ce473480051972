/* Styles whose lines stand alone. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "put.h"
#include "styles.h"

/* log: each line has a clock, a process id, the time since the start and a counter. */

static struct timespec log_start;
static unsigned long log_count;

static void log_stamp(const char *level)
{
    struct timespec wall, now;
    clock_gettime(CLOCK_REALTIME, &wall);
    clock_gettime(CLOCK_MONOTONIC, &now);
    tpeg_date date = tpeg_time_split((uint32_t)wall.tv_sec);
    double elapsed =
        (double)(now.tv_sec - log_start.tv_sec) + (double)(now.tv_nsec - log_start.tv_nsec) / 1e9;
    printf("%d-%02d-%02d %02d:%02d:%02d.%03ld tpegd[%ld] +%.6fs #%lu %-5s ", date.year, date.month,
           date.day, date.hour, date.minute, date.second, wall.tv_nsec / 1000000, (long)getpid(),
           elapsed, ++log_count, level);
}

static void log_begin(void)
{
    clock_gettime(CLOCK_MONOTONIC, &log_start);
    log_stamp("INFO");
    puts("decoder started");
}

static void log_group(const item *group, const tpeg_unit *unit)
{
    const tpeg_node *node = group->node;
    bool is_frame = group->type->kind == TPEG_COMPONENT_FRAME;
    log_stamp(is_frame || item_is_message(group) ? "INFO" : "DEBUG");
    printf("%s @%" PRIu64, item_class(group), tpeg_unit_offset(unit, node, node->offset));
    if (is_frame || group->type->kind == TPEG_COMPONENT)
        printf(" len=%" PRIu32, node->size);
    if (is_frame) {
        const uint8_t *bytes = unit->content + node->offset;
        printf(" hcrc=0x%02x%02x", bytes[3], bytes[4]);
        if (group->type->model->has_data_crc)
            printf(" dcrc=0x%02x%02x", bytes[node->size - 2], bytes[node->size - 1]);
    }
}

static void log_frame(const item *frame, const tpeg_unit *unit)
{
    const tpeg_node *gap = tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_GAP]);
    size_t start = gap ? gap->size : 0;
    log_stamp("INFO");
    printf("sync @%" PRIu64 " len=%zu crc=0x%02x%02x", unit->offset + start, unit->size - start,
           unit->bytes[start + 4], unit->bytes[start + 5]);
    for (const item *group = frame; group; group = item_walk(frame, group)) {
        if (group->kind != ITEM_GROUP)
            continue;
        if (group != frame)
            log_group(group, unit);
        for (const item *it = group->child; it; it = it->next) {
            if (it->kind == ITEM_GROUP)
                continue;
            putchar(' ');
            put_label(it->name, '_', LABEL_LOWER);
            putchar('=');
            put_quoted(stdout, it, '"');
        }
        putchar('\n');
    }
}

static void log_end(void)
{
    log_stamp("INFO");
    puts("end of input");
}

const style style_log = {.name = "log", .begin = log_begin, .frame = log_frame, .end = log_end};

/* sorted: a set of facts. A default, or a zero where there is none, is no fact. */

static FILE *facts;
static char *fact_text;
static size_t fact_size, fact_count;

static void sorted_begin(void)
{
    facts = or_exit(open_memstream(&fact_text, &fact_size));
}

static bool is_default(const item *leaf, const item *frame)
{
    const item *sid = item_child(frame, "sid");
    if (leaf->field->default_kind == TPEG_DEFAULT_CARRIER)
        return sid && leaf->number == sid->number;
    if (leaf->field->default_kind == TPEG_DEFAULT_NUMBER)
        return leaf->number == leaf->field->default_number;
    return leaf->number == 0 && leaf->real == 0 && leaf->size == 0;
}

static void put_path(const item *it)
{
    const item *id = item_is_message(it) ? item_message_id(it) : NULL;
    if (!it->parent || it->type->kind == TPEG_COMPONENT_FRAME) {
        fputs(it->parent ? item_class(it) : "stream", facts);
        return;
    }
    put_path(it->parent);
    if (id)
        fprintf(facts, "/%" PRId64, id->number);
    else
        fprintf(facts, "/%s", it->name);
}

static void sorted_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    for (const item *it = frame; it; it = item_walk(frame, it)) {
        if (it->kind == ITEM_GROUP || is_default(it, frame))
            continue;
        put_path(it);
        fputc('\t', facts);
        put_quoted(facts, it, 0);
        fputc('\0', facts);
        fact_count++;
    }
}

static int compare_facts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void sorted_end(void)
{
    const char *at = or_exit(fclose(facts) == 0 ? fact_text : NULL);
    const char **lines = (const char **)or_exit(calloc(fact_count + 1, sizeof *lines));
    for (size_t i = 0; i < fact_count; i++, at += strlen(at) + 1)
        lines[i] = at;
    qsort((void *)lines, fact_count, sizeof *lines, compare_facts);
    for (size_t i = 0; i < fact_count; i++)
        if (i == 0 || strcmp(lines[i - 1], lines[i]) != 0)
            puts(lines[i]);
    free((void *)lines);
    free(fact_text);
}

const style style_sorted = {
    .name = "sorted", .begin = sorted_begin, .frame = sorted_frame, .end = sorted_end};

/* oneline: all the input on one line. Only brackets tell which number is which. */

static void oneline_item(const item *it)
{
    if (it->kind == ITEM_NUMBER) {
        printf("%" PRId64, it->number);
    } else if (it->kind == ITEM_FLAG) {
        printf("+%s", it->name);
    } else if (it->kind != ITEM_GROUP) {
        put_quoted(stdout, it, '"');
    } else {
        putchar('(');
        for (const item *child = it->child; child; child = child->next) {
            oneline_item(child);
            if (child->next)
                putchar(' ');
        }
        putchar(')');
    }
}

static void oneline_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    oneline_item(frame);
}

static void oneline_end(void)
{
    putchar('\n');
}

const style style_oneline = {.name = "oneline", .frame = oneline_frame, .end = oneline_end};

/* store: the SNI tables and the live messages, when the input has ended. */

static unsigned long stored_tables, stored_messages;

static void store_key(const item *it)
{
    if (it->parent->parent) {
        store_key(it->parent);
        putchar('.');
    }
    fputs(it->name, stdout);
}

static void store_held(const item *message, const tpeg_held *place)
{
    char sid[TPEG_SID_TEXT];
    tpeg_sid_format(place->sid, sid);
    if (place->application->aid == 0) {
        stored_tables++;
        printf("Service %s has %s\n", sid, item_class(message));
    } else {
        printf("%lu) %s from service %s, component %u\n", ++stored_messages,
               place->application->title, sid, place->scid);
    }
    for (const item *it = message->child; it; it = item_walk(message, it)) {
        if (it->child)
            continue;
        putchar('\t');
        store_key(it);
        if (it->kind != ITEM_GROUP) {
            fputs(" -> ", stdout);
            put_quoted(stdout, it, 0);
        }
        putchar('\n');
    }
}

static void store_end(void)
{
    printf("%lu live message(s), %lu table(s)\n", stored_messages, stored_tables);
}

const style style_store = {.name = "store", .held = store_held, .end = store_end};
