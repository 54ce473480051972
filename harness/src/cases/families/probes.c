/* The cases that tell whether a command decodes an application, and what in its output is noise. */
#include <string.h>

#include "cases/families/copies.h"
#include "cases/families/families.h"
#include "cases/families/unknown.h"

enum { TWIN_BYTES = 6, MOST_RICH = 60 };

static void begin(case_draft *draft, application_map *map, const char *name)
{
    draft_begin(draft, map, "typ.bounds.range", "%s/probe/%s", map->model->name, name);
    draft->test.quick = true;
}

static const test_case *end(case_draft *draft)
{
    const test_case *control = draft->test.control, *test = draft_end(draft);
    return test == control ? NULL : test;
}

static const test_case *add_changed(case_draft *draft, application_map *map)
{
    begin(draft, map, "plain-changed");
    draft_says(draft, "The simplest stream with other values throughout");
    copy_change_values(draft, copy_frame_of(draft, item_around(map->plain->expectation->focus)));
    return end(draft);
}

static const test_case *add_rich(case_draft *draft, application_map *map, bool is_changed)
{
    begin(draft, map, is_changed ? "rich-changed" : "rich");
    draft_says(draft, "A frame for each class%s",
               is_changed ? ", with other values throughout" : "");
    for (size_t i = 0, count = 0; i < map->count && count < MOST_RICH; i++) {
        const model_place *place = map->places[i];
        if (!place_is_record(place) || !place_is_central(place) || place->full == map->plain)
            continue;
        tpeg_node *item = copy_frame_of(draft, item_around(place->full->expectation->focus));
        if (is_changed)
            copy_change_values(draft, item);
        count++;
    }
    return end(draft);
}

static const test_case *add_unsynced(case_draft *draft, application_map *map,
                                     const test_case *source)
{
    if (!source)
        return NULL;
    begin(draft, map,
          arena_format(&draft->all->arena, "%s-unsynced", strrchr(source->id, '/') + 1));
    draft->test.requirement = suite_requirement(draft->all, "ssf.bounds.frame");
    draft_says(draft, "The same as %s, but no frame has a sync word", source->id);
    draft_write(draft, source->bytes, source->size);
    uint8_t *bytes = draft->bytes.bytes;
    for (size_t at = 0; at + TPEG_FRAME_HEADER <= source->size;
         at += TPEG_FRAME_HEADER + (size_t)(bytes[at + 2] << 8 | bytes[at + 3]))
        bytes[at]--;
    draft->ends_bare = true;
    return end(draft);
}

static const test_case *add_unknown(case_draft *draft, application_map *map)
{
    begin(draft, map, "unknown-id");
    draft_says(draft, "The simplest stream, in which the content has an unknown component id");
    tpeg_node *item = copy_frame_of(draft, item_around(map->plain->expectation->focus));
    if (tpeg_type_of(item)->kind != TPEG_COMPONENT)
        return NULL;
    tpeg_reader own = draft_encode(draft, item, NULL);
    uint8_t *bytes = must(tpeg_arena_copy(draft->arena, own.at, tpeg_left(&own)));
    bytes[0] = unknown_id(draft, true);
    content_disguise(draft, item, bytes, tpeg_left(&own));
    return end(draft);
}

/* The last is longer, so that lengths and the CRCs of headers differ too. */
static const test_case *add_twin(case_draft *draft, application_map *map, unsigned number)
{
    begin(draft, map, arena_format(&draft->all->arena, "twin-%u", number + 1));
    draft_says(draft, "The simplest stream with unknown bytes at the end of its content");
    tpeg_node *item = copy_frame_of(draft, item_around(map->plain->expectation->focus)),
              *last = item->child;
    size_t size = TWIN_BYTES + (number + 1 == CONTRAST_TWINS);
    const uint8_t *noise = framing_noise(draft, 2 * size + number);
    while (last && last->next)
        last = last->next;
    if (unknown_header_in(tpeg_type_of(item)) != TPEG_PREFIX_NONE)
        unknown_insert(
            draft, item, last,
            (unknown_content){unknown_id(draft, true), tpeg_reader_of(noise, size), {0}});
    if (has_standard_header(tpeg_type_of(item)) || is_sni(map->model))
        must(tpeg_add_bytes(draft->arena, item, &tpeg_extra, noise + size, size));
    return end(draft);
}

void family_probes(case_draft *draft)
{
    contrast_index *index = &draft->all->contrasts;
    index->probe_count = draft->map_count;
    index->probes = arena_array(&draft->all->arena, draft->map_count, sizeof *index->probes);
    for (size_t i = 0; i < draft->map_count; i++) {
        application_map *map = &draft->maps[i];
        application_probes *probes = &index->probes[i];
        probes->application = map->model;
        probes->shown[0] = (probe_pair){map->plain, add_changed(draft, map)};
        probes->shown[1].usual = add_rich(draft, map, false);
        probes->shown[1].changed = add_rich(draft, map, true);
        for (size_t k = 0; k < 2; k++) {
            probes->hidden[k].usual = add_unsynced(draft, map, probes->shown[k].usual);
            probes->hidden[k].changed = add_unsynced(draft, map, probes->shown[k].changed);
        }
        probes->unknown = add_unknown(draft, map);
        for (unsigned k = 0; k < CONTRAST_TWINS; k++)
            probes->twins[k] = add_twin(draft, map, k);
    }
}
