/* Styles for other programs to read. */
#include <inttypes.h>
#include <math.h>

#include "put.h"
#include "styles.h"

/* csv: a row for each record, and a column for each attribute of its class. */

enum { CSV_COLUMNS = 22 };

static void csv_begin(void)
{
    fputs("application,message,record", stdout);
    for (int i = 0; i < CSV_COLUMNS; i++)
        printf(",%c", 'a' + i);
    fputs("\r\n", stdout);
}

static void csv_value(const item *leaf)
{
    if (leaf->kind != ITEM_TEXT) {
        put_value(stdout, leaf);
        return;
    }
    for (size_t i = 0; i < leaf->size; i++) {
        if (leaf->bytes[i] == '"')
            putchar('"');
        putchar(leaf->bytes[i]);
    }
}

/* The entries of a list share a cell. */
static void csv_cell(const item *record, const tpeg_field *field)
{
    const item *last = NULL;
    for (const item *it = record->child; it; it = it->next) {
        if (it->field != field || it->kind == ITEM_GROUP)
            continue;
        fputs(last ? ";" : it->kind == ITEM_TEXT ? "\"" : "", stdout);
        csv_value(it);
        last = it;
    }
    if (last && last->kind == ITEM_TEXT)
        putchar('"');
}

static void csv_rows(const item *record, const char *application, const item *id)
{
    const tpeg_type *type = record->type;
    if (type->kind == TPEG_COMPONENT_FRAME)
        application = item_class(record);
    if (item_is_message(record))
        id = item_message_id(record);
    printf("%s,", application);
    if (id)
        put_value(stdout, id);
    printf(",%s", type->kind == TPEG_COMPONENT ? type->name : record->name);
    for (size_t i = 0; i < CSV_COLUMNS; i++) {
        putchar(',');
        if (i < type->field_count)
            csv_cell(record, &type->fields[i]);
    }
    fputs("\r\n", stdout);
    for (const item *it = record->child; it; it = it->next)
        if (it->kind == ITEM_GROUP)
            csv_rows(it, application, id);
}

static void csv_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    csv_rows(frame, "", NULL);
}

const style style_csv = {.name = "csv", .begin = csv_begin, .frame = csv_frame};

/* json: one compact document in ASCII, with times as seconds. */

static void json_value(const item *it);

static void json_text(const item *text)
{
    putchar('"');
    for (size_t at = 0; at < text->size;) {
        uint32_t c = next_character(text, &at);
        if (c == '"' || c == '\\' || c == '/')
            printf("\\%c", (int)c);
        else if (c > 0xFFFF)
            printf("\\u%04x\\u%04x", 0xD800 + ((c - 0x10000) >> 10), 0xDC00 + (c & 0x3FF));
        else if (c < ' ' || c > '~')
            printf("\\u%04x", c);
        else
            putchar((int)c);
    }
    putchar('"');
}

static void json_member(const item *group, const tpeg_field *field)
{
    const item *last = NULL;
    for (const item *it = group->child; it; it = it->next) {
        if (it->field != field)
            continue;
        if (last)
            putchar(',');
        else
            printf(",\"%s\":%s", it->name, it->repeats ? "[" : "");
        json_value(it);
        last = it;
    }
    if (last && last->repeats)
        putchar(']');
}

static void json_value(const item *it)
{
    if (it->kind == ITEM_GROUP) {
        printf("{\"@type\":\"%s\"", item_class(it));
        for (size_t i = 0; i < it->type->field_count; i++)
            json_member(it, &it->type->fields[i]);
        putchar('}');
    } else if (it->kind == ITEM_TEXT) {
        json_text(it);
    } else if (it->kind == ITEM_NUMBER && it->type->display != TPEG_SHOW_SID) {
        printf("%" PRId64, it->number);
    } else {
        bool bare = it->kind == ITEM_FLAG || (it->kind == ITEM_REAL && isfinite(it->real));
        fputs(bare ? "" : "\"", stdout);
        put_value(stdout, it);
        fputs(bare ? "" : "\"", stdout);
    }
}

static void json_begin(void)
{
    fputs("{\"frames\":[", stdout);
}

static void json_frame(const item *frame, const tpeg_unit *unit)
{
    static bool follows;
    (void)unit;
    if (follows)
        putchar(',');
    follows = true;
    json_value(frame);
}

static void json_end(void)
{
    puts("]}");
}

const style style_json = {
    .name = "json", .begin = json_begin, .frame = json_frame, .end = json_end};

/* xml: single values are attributes. Version 1.1 has references for all controls but NUL. */

static void xml_value(const item *leaf)
{
    if (leaf->kind != ITEM_TEXT) {
        put_value(stdout, leaf);
        return;
    }
    for (size_t at = 0; at < leaf->size;) {
        uint32_t c = next_character(leaf, &at);
        if (c == '&' || c == '"')
            fputs(c == '&' ? "&amp;" : "&quot;", stdout);
        else if (c == '<' || c == '>')
            fputs(c == '<' ? "&lt;" : "&gt;", stdout);
        else if (c == 0 || c == 0xFFFE || c == 0xFFFF)
            fputs("&#xFFFD;", stdout);
        else if (c < ' ' || c > '~' || c == '\'')
            printf(c > 0xFF ? "&#x%X;" : "&#%u;", c);
        else
            putchar((int)c);
    }
}

static bool is_element(const item *it)
{
    return it->kind == ITEM_GROUP || it->repeats;
}

static void xml_element(const item *it, int depth)
{
    const char *tag = it->type->kind == TPEG_COMPONENT_FRAME ? item_class(it) : it->name;
    bool has_content = false;
    printf("%*s<%s", depth, "", tag);
    if (it->kind != ITEM_GROUP) {
        putchar('>');
        xml_value(it);
        printf("</%s>\n", tag);
        return;
    }
    for (const item *child = it->child; child; child = child->next) {
        has_content |= is_element(child);
        if (is_element(child))
            continue;
        printf(" %s=\"", child->name);
        xml_value(child);
        putchar('"');
    }
    puts(has_content ? ">" : "/>");
    for (const item *child = it->child; child; child = child->next)
        if (is_element(child))
            xml_element(child, depth + 1);
    if (has_content)
        printf("%*s</%s>\n", depth, "", tag);
}

static void xml_begin(void)
{
    puts("<?xml version=\"1.1\" encoding=\"US-ASCII\"?>\n<tpeg>");
}

static void xml_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    xml_element(frame, 1);
}

static void xml_end(void)
{
    puts("</tpeg>");
}

const style style_xml = {.name = "xml", .begin = xml_begin, .frame = xml_frame, .end = xml_end};
