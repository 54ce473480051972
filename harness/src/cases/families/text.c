/* Text in every character table, in the SNI and in each application. */
#include <string.h>

#include "cases/families/families.h"
#include "cases/marker.h"

enum { CYRILLIC = 5, LATIN_9 = 15, OTHER_SID = 0x0C0D0E, NEAR = 3, GROWING_LETTERS = 150 };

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
    draft->expect.is_on_table = true;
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

typedef struct {
    const char *name; /* of the case on its table */
    uint8_t table;
    const char *letter; /* one byte in the table, and more in UTF-8 */
} growth;

static const growth growths[] = {{"latin-1", TPEG_LATIN_1, "ü"}, {"latin-9", LATIN_9, "€"}};

/* Letters that grow, after some that do not. */
static const char *growing_text(case_draft *draft, const growth *kind, size_t plain, size_t letters)
{
    size_t width = strlen(kind->letter);
    char *text = must(tpeg_arena_alloc(draft->arena, plain + letters * width + 1));
    memset(text, '-', plain);
    for (size_t i = 0; i < letters; i++)
        memcpy(text + plain + i * width, kind->letter, width);
    text[plain + letters * width] = '\0';
    return text;
}

/* `size` counts the markers too: in UTF-8, or else as it is sent. */
static void add_growing(case_draft *draft, application_map *map, const growth *kind, size_t size,
                        bool in_utf_8)
{
    size_t width = strlen(kind->letter), room = size - 2 * (size_t)MARKER_SIZE;
    size_t letters = in_utf_8 ? room / width : room, plain = in_utf_8 ? room % width : 0;
    draft_begin(draft, map, "typ.strings", "%s/text/%s/%s-%03zu", map->model->name, kind->name,
                in_utf_8 ? "grows-to" : "grows-from", size);
    draft_says(draft, "A string of %zu bytes in %s, which takes %zu in UTF-8",
               size - room + plain + letters, tpeg_text_table_name(kind->table),
               size - room + plain + letters * width);
    draft->character_table = kind->table;
    put_text(draft, framing_payload(draft, ITEM_MUST), growing_text(draft, kind, plain, letters));
    draft->test.control = table_case(draft, map, kind->name);
    draft->test.for_exec =
        kind == growths ? in_utf_8 || size == UINT8_MAX || size == 128 : size == UINT8_MAX;
    draft->test.quick = kind == growths && size == UINT8_MAX && !in_utf_8 && is_sni(map->model);
    draft->expect.cause = "text that grows in UTF-8";
    draft_end(draft);
}

/* A buffer that fits the bytes as they are sent may not fit them once they are converted. */
static void add_growth(case_draft *draft, application_map *map)
{
    for (const growth *kind = growths; kind < growths + COUNT_OF(growths); kind++) {
        for (size_t edge = 128; edge <= 256; edge *= 2) {
            for (size_t size = edge - NEAR; size <= edge + NEAR; size++) {
                add_growing(draft, map, kind, size, true);
                if (size <= UINT8_MAX)
                    add_growing(draft, map, kind, size, false);
            }
        }
    }
}

/* Each field may have a buffer of its own. Those with a syntax of their own are left alone. */
static void add_field_growth(case_draft *draft, application_map *map, model_place *place)
{
    const test_case *latin = table_case(draft, map, "latin-1");
    for (size_t i = 0; latin && i < place->type->attribute_count; i++) {
        const tpeg_field *field = &place->type->fields[i];
        const tpeg_type *leaf = field_leaf(field);
        if (field->name[0] == '_' ||
            !(leaf->kind == TPEG_STRING || tpeg_type_is(leaf, "typ", "LocalisedShortString") ||
              tpeg_type_is(leaf, "typ", "LocalisedLongString")))
            continue;
        place_begin(draft, place, "typ.strings", "text", field, "grows");
        tpeg_node *text = content_text(place_stage_field(draft, place, field));
        if (!text || text->size != MARKER_SIZE)
            continue;
        put_text(draft, text, growing_text(draft, growths, 0, GROWING_LETTERS));
        draft_says(draft, "%s with a string in %s that passes 256 bytes only in UTF-8",
                   place->type->name, field->name);
        draft->test.for_exec = place_is_central(place);
        draft->expect.cause = latin->expectation->cause;
        framing_end(draft);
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
    begin_scope(draft, map, "after-sni-without-gst1",
                "A service in UTF-8, a frame whose SNI has no GST1, then a message");
    framing_frame(draft, FRAMING_SID);
    const tpeg_node *name = tpeg_get(framing_sni(draft), "serviceInformation");
    framing_frame(draft, FRAMING_SID);
    tpeg_append(framing_component_frame(draft, draft->sni, 0), must(tpeg_copy(draft->arena, name)));
    framing_frame(draft, FRAMING_SID);
    put_text(draft,
             content_message(draft, framing_component_frame(draft, map->model, FRAMING_SCID)),
             "Süd");
    draft->test.requirement = suite_requirement(draft->all, "sni.state");
    draft->test.quick = false;
    framing_end(draft);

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
    add_growth(draft, map);
    (is_sni(map->model) ? add_sni_scope : add_message_scope)(draft, map);
    add_unknown_tables(draft, map);
    add_plain_characters(draft, map);
    add_invalid(draft, map);
}

void family_text(case_draft *draft)
{
    each_application(draft, add_text);
    each_record(draft, add_field_growth);
}
