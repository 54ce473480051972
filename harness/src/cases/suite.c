#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "cases/families/families.h"

/* A family comes after those whose cases are its controls. */
static case_family *const families[] = {
    family_controls,  family_values,    family_boundaries, family_codes,
    family_vectors,   family_text,      family_structure,  family_skip,
    family_skip_root, family_multiplex, family_frames,     family_sync,
    family_crc,       family_routing,   family_overruns,   family_frame_overruns,
    family_encoder,   family_receiver,  family_conversion, family_neighbours,
    family_signs,     family_counts,    family_selectors,  family_state,
};

const char *operation_name(operation op)
{
    static const char *const names[OP_COUNT] = {
        "decodeStream",    "encodeStream",    "decodeMessage", "encodeMessage",
        "decodePrimitive", "encodePrimitive", "receive"};
    return names[op];
}

void suite_bug(const char *id, const char *what)
{
    fprintf(stderr, "tpegcheck: cannot make the case %s: %s\n", id, what);
    exit(2);
}

const requirement *suite_requirement(const suite *all, const char *id)
{
    const requirement *rule = catalogue_find(all->rules, id);
    if (!rule)
        suite_bug(id, "the catalogue lacks this requirement");
    return rule;
}

const test_case *suite_add(suite *all, const test_case *test, const expectation *expect)
{
    if (suite_find(all, test->id))
        suite_bug(test->id, "its id is taken");
    test_case *kept = arena_copy(&all->arena, test, 1, sizeof *test);
    kept->expectation = arena_copy(&all->arena, expect, 1, sizeof *expect);
    kept->index = all->count;
    kept->all = all;
    if (json_object_set_new_nocheck(all->index_by_id, kept->id,
                                    json_integer((json_int_t)all->count)) != 0)
        out_of_memory();
    all->cases = xgrow((void *)all->cases, all->count, &all->capacity, sizeof *all->cases);
    all->cases[all->count++] = kept;
    return kept;
}

suite *suite_build(const tpeg_registry *registry)
{
    return suite_build_for(registry, (subject_limits){0});
}

suite *suite_build_for(const tpeg_registry *registry, subject_limits limits)
{
    suite *all = xcalloc(1, sizeof *all);
    all->registry = registry;
    all->allocator = (tpeg_allocator){region_resize, &all->region};
    all->arena.blocks.allocator = &all->allocator;
    all->rules = catalogue_load(registry);
    all->index_by_id = must(json_object());
    case_draft draft;
    draft_open(&draft, all);
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        families[i](&draft);
    family_limits(&draft, limits);
    all->for_adapters = all->count;
    family_probes(&draft);
    family_contrasts(&draft);
    family_misplaced(&draft);
    draft_close(&draft);
    return all;
}

void suite_free(suite *all)
{
    if (!all)
        return;
    catalogue_free(all->rules);
    contrast_index_free(&all->contrasts);
    arena_free(&all->arena);
    region_free(&all->region);
    json_decref(all->index_by_id);
    free((void *)all->cases);
    free(all);
}

size_t suite_count(const suite *all)
{
    return all->count;
}

size_t suite_count_for_adapters(const suite *all)
{
    return all->for_adapters;
}

const test_case *suite_at(const suite *all, size_t index)
{
    return all->cases[index];
}

const test_case *suite_find(const suite *all, const char *id)
{
    const json_t *index = json_object_get(all->index_by_id, id);
    return index ? all->cases[json_integer_value(index)] : NULL;
}

const test_case *suite_plain(const suite *all, const char *application)
{
    char *id = xprintf("%s/control/plain", application);
    const test_case *test = suite_find(all, id);
    free(id);
    return test;
}

const catalogue *suite_catalogue(const suite *all)
{
    return all->rules;
}

const tpeg_registry *suite_registry(const suite *all)
{
    return all->registry;
}

const test_case *case_root_control(const test_case *test)
{
    const test_case *root = test;
    for (const test_case *above = test->control; above; above = above->control) {
        if (!test->application || above->application == test->application)
            root = above;
    }
    return root;
}
