/* Text in every character table, in the SNI and in each application. */
#include <string.h>

#include "cases/families/families.h"
#include "cases/marker.h"

enum { CYRILLIC = 5, OTHER_SID = 0x0C0D0E };

/* Letters that are in every edition of their part of ISO/IEC 8859, and tell it from part 1. */
static const struct {
    uint8_t table;
    const char *name, *text;
} samples[] = {{1, "latin-1", "ÄßéñøÞ"},
               {2, "latin-2", "ŁódźřŐ"},
               {3, "latin-3", "ĦġĉŭŜ"},
               {4, "latin-4", "ĀķļņŪ"},
               {5, "cyrillic", "Москва"},
               {6, "arabic", "طريق"},
               {7, "greek", "Οδόςψ"},
               {8, "hebrew", "כביש"},
               {9, "latin-5", "İğşıŞ"},
               {10, "latin-6", "ŊŧĸũŲ"},
               {13, "latin-7", "ĄėįšŲ"},
               {14, "latin-8", "ŴẁŷḃṠ"},
               {15, "latin-9", "€œŠžŸ"},
               {TPEG_UTF_8, "utf-8", "ÄßéΩ道路"},
               {TPEG_UTF_8, "utf-8-astral", "🚗𝄞"},
               {TPEG_UTF_16, "utf-16", "ÄßéΩ道路"},
               {TPEG_UTF_16, "utf-16-astral", "🚗𝄞"},
               {TPEG_UTF_32, "utf-32", "ÄΩ道🚗"}};

/* The text stands between two markers, by which it is found in what a command prints. */
static tpeg_node *put_text(case_draft *draft, const tpeg_node *payload, const char *text)
{
    char before[MARKER_SIZE + 1], after[MARKER_SIZE + 1];
    tpeg_node *node = content_text(payload);
    marker_make(draft->serial++, before);
    marker_make(draft->serial++, after);
    const char *whole = arena_format(&draft->all->arena, "%s%s%s", before, text, after);
    draft->expect.focus = must(tpeg_set_bytes(draft->arena, node, whole, strlen(whole)));
    draft->expect.probe = PROBE_TEXT;
    return node;
}

static const test_case *table_case(const case_draft *draft, const application_map *map,
                                   const char *name)
{
    return suite_find(draft->all,
                      arena_format(&draft->all->arena, "%s/text/%s", map->model->name, name));
}

static void add_tables(case_draft *draft, application_map *map)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        uint8_t table = samples[i].table;
        draft_begin(draft, map, "ssf.character-tables", "%s/text/%s", map->model->name,
                    samples[i].name);
        draft_says(draft, "The text %s in character table %u, %s", samples[i].text, table,
                   tpeg_text_table_name(table));
        draft->character_table = table;
        put_text(draft, framing_payload(draft, ITEM_MUST), samples[i].text);
        draft->expect.cause =
            arena_format(&draft->all->arena, "text in %s",
                         table == 1 || table >= TPEG_UTF_8 ? tpeg_text_table_name(table)
                                                           : "the other parts of ISO-8859");
        draft->test.quick = table == 1 || table == CYRILLIC || table == TPEG_UTF_8;
        const test_case *test = draft_end(draft);
        mirror_message(draft, test);
        draft_mirror(draft, test, OP_ENCODE_STREAM);
    }
}

static void begin_scope(case_draft *draft, application_map *map, const char *name,
                        const char *summary)
{
    draft_begin(draft, map, "sni.character-table", "%s/text/%s", map->model->name, name);
    draft_says(draft, "%s", summary);
    draft->test.control = table_case(draft, map, "utf-8");
    draft->test.quick = true;
    draft->character_table = TPEG_UTF_8;
}

/* 18234-3 9.2.1.2: the table holds for the whole service, the SNI included, and for no other. */
static void add_sni_scope(case_draft *draft, application_map *map)
{
    begin_scope(draft, map, "in-the-sni", "A service name in UTF-8, after the GST1 that says so");
    draft->test.control = map->plain;
    draft->expect.cause = "text in UTF-8";
    put_text(draft, framing_payload(draft, ITEM_MUST), "Süd");
    draft_mirror(draft, draft_end(draft), OP_ENCODE_STREAM);

    begin_scope(draft, map, "before-gst1", "A service name in UTF-8, before the GST1 of its frame");
    tpeg_node *name = framing_payload(draft, ITEM_MUST), *sni = name->parent;
    put_text(draft, name, "Süd");
    tpeg_detach(name);
    tpeg_insert(sni, sni->child, name);
    /* A decoder that reads in one pass cannot know the table yet. */
    draft->test.basis = TPEG_INFERRED;
    draft_end(draft);
}

static void add_message_scope(case_draft *draft, application_map *map)
{
    begin_scope(
        draft, map, "two-services",
        "A service in UTF-8, the SNI of another in ISO 8859-1, then a message of the first");
    framing_stage(draft, FRAMING_SID);
    draft_flush(draft);
    draft->character_table = TPEG_LATIN_1;
    framing_stage(draft, OTHER_SID);
    framing_frame(draft, FRAMING_SID);
    draft->character_table = TPEG_UTF_8;
    tpeg_node *message =
        content_message(draft, framing_component_frame(draft, map->model, FRAMING_SCID));
    put_text(draft, message, "Süd");
    framing_end(draft);
}

static void add_unknown_tables(case_draft *draft, application_map *map)
{
    static const uint8_t tables[] = {0, 12, 100};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        draft_begin(draft, map, "sni.character-table.unknown", "%s/text/unknown-table/%03u",
                    map->model->name, tables[i]);
        draft_says(draft, "Text in ISO 8859-1 under character table %u, which is not defined",
                   tables[i]);
        draft->character_table = tables[i];
        put_text(draft, framing_payload(draft, ITEM_MUST), "Süd");
        draft->test.control = table_case(draft, map, "latin-1");
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void add_plain_characters(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name, *text, *summary;
    } texts[] = {{"spaces", "  a  b  ", "Text with spaces before, within and after it"},
                 {"punctuation", "\"a\\b' <c> &d; %s%n{0}",
                  "Text with the marks that quoting, markup and format strings use"}};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        draft_begin(draft, map, "typ.strings", "%s/text/%s", map->model->name, texts[i].name);
        draft_says(draft, "%s", texts[i].summary);
        tpeg_node *node = content_text(framing_payload(draft, ITEM_MUST));
        const char *text = arena_format(&draft->all->arena, " %.*s%s", (int)node->size, node->bytes,
                                        texts[i].text);
        draft->expect.focus = must(tpeg_set_bytes(draft->arena, node, text, strlen(text)));
        draft->test.quick = true;
        mirror_message(draft, draft_end(draft));
    }
}

static void add_invalid(case_draft *draft, application_map *map)
{
    static const struct {
        const char *name;
        uint8_t table;
        const char *bytes;
        size_t size;
    } texts[] = {{"utf-8-stray-byte", TPEG_UTF_8, "a\xffz", 3},
                 {"utf-8-cut", TPEG_UTF_8, "a\xe2\x82", 3},
                 {"utf-8-surrogate", TPEG_UTF_8, "\xed\xa0\x80", 3},
                 {"utf-16-odd", TPEG_UTF_16, "\0a\xff", 3},
                 {"utf-16-half-pair", TPEG_UTF_16, "\xd8\x3d\0a", 4},
                 {"utf-32-too-high", TPEG_UTF_32, "\xff\xff\xff\xff", 4},
                 {"undefined-in-table", 3, "\xa5\xae", 2},
                 {"controls", TPEG_LATIN_1, "a\x1b[2J\r\n\x9b", 8},
                 {"nul", TPEG_LATIN_1, "a\0z", 3}};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        draft_begin(draft, map, "ssf.bounds.text", "%s/text/invalid/%s", map->model->name,
                    texts[i].name);
        draft_says(draft, "A string whose bytes are no text in character table %u (%s)",
                   texts[i].table, texts[i].name);
        draft->character_table = texts[i].table;
        must(tpeg_set_bytes(draft->arena, content_text(framing_payload(draft, ITEM_ANY)),
                            texts[i].bytes, texts[i].size));
        draft->test.quick = i == 0;
        draft_end(draft);
    }
}

static void add_text(case_draft *draft, application_map *map)
{
    if (!content_text(map->plain->expectation->focus))
        return;
    add_tables(draft, map);
    (is_sni(map->model) ? add_sni_scope : add_message_scope)(draft, map);
    add_unknown_tables(draft, map);
    add_plain_characters(draft, map);
    add_invalid(draft, map);
}

void family_text(case_draft *draft)
{
    each_application(draft, add_text);
}
