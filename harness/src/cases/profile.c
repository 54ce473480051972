#include "cases/profile.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "carriers/units.h"
#include "cases/expectation.h"
#include "cases/places.h"

const char *const location_methods[LOCATION_METHODS][2] = {
    {"tmc", "tmcLocationReference"},
    {"extended-tmc", "extendedTMCLocationReference"},
    {"geographic", "geographicLocationReference"},
    {"openlr", "openLRLocationReference"}};

const char *operation_role(operation op)
{
    return op == OP_RECEIVE ? "receiver" : is_encoding(op) ? "encoder" : "decoder";
}

bool json_lists(const json_t *list, const char *name)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *entry = json_string_value(json_array_get(list, i));
        if (entry && strcmp(entry, name) == 0)
            return true;
    }
    return false;
}

static const json_t *member(const profile *claim, const char *key)
{
    return json_object_get(claim->document, key);
}

static size_t limit_named(const profile *claim, const char *key)
{
    return (size_t)json_number_value(json_object_get(member(claim, "limits"), key));
}

/* A role that is claimed with none of its operations is asked for the first, which takes streams.
 */
static void derive_operations(profile *claim)
{
    const json_t *roles = member(claim, "roles"), *listed = member(claim, "operations");
    for (operation op = 0; op < OP_COUNT; op++)
        claim->operations[op] = (!listed || json_lists(listed, operation_name(op))) &&
                                (!roles || json_lists(roles, operation_role(op)));
    for (operation op = 0; op < OP_COUNT; op++) {
        bool has_any = false;
        for (operation other = 0; other < OP_COUNT; other++)
            has_any |=
                claim->operations[other] && strcmp(operation_role(other), operation_role(op)) == 0;
        claim->operations[op] |= !has_any && json_lists(roles, operation_role(op));
    }
}

profile *profile_new(json_t *document, profile_source source, const tpeg_registry *registry)
{
    profile *claim = xcalloc(1, sizeof *claim);
    *claim = (profile){.source = source, .registry = registry, .document = must(document)};
    claim->limits =
        (subject_limits){limit_named(claim, "stringBytes"), limit_named(claim, "listItems"),
                         limit_named(claim, "frameBytes"), limit_named(claim, "services")};
    claim->claims_elective = source == PROFILE_FILE && member(claim, "omits");
    derive_operations(claim);
    profile_read_feed(document, registry, &claim->feed, &(failure){0});
    return claim;
}

suite *profile_suite(const profile *given, const tpeg_registry *registry)
{
    suite *all = suite_build_for(registry, given ? given->limits : (subject_limits){0});
    if (given)
        feed_fit_suite(all, &given->feed);
    return all;
}

profile *profile_join(const profile *given, const json_t *hello, const tpeg_registry *registry)
{
    static const char *const shared[] = {"applications", "operations", "omits"};
    json_t *document = must(given ? json_deep_copy(given->document) : json_object());
    for (size_t i = 0; i < sizeof shared / sizeof *shared; i++)
        if (!json_object_get(document, shared[i]) &&
            json_is_array(json_object_get(hello, shared[i])))
            json_object_set_new(document, shared[i],
                                json_deep_copy(json_object_get(hello, shared[i])));
    if (!hello && !json_object_get(document, "operations"))
        json_object_set_new(document, "operations",
                            json_pack("[s]", operation_name(OP_DECODE_STREAM)));
    profile *claim = profile_new(document, given ? given->source : PROFILE_NONE, registry);
    claim->claims_elective = given && given->claims_elective;
    return claim;
}

void profile_free(profile *claim)
{
    if (claim)
        json_decref(claim->document);
    free(claim);
}

bool profile_binds(const profile *claim, const test_case *test)
{
    return claim->source != PROFILE_NONE && claim->operations[test->op] && test->application &&
           !case_not_carried(test) &&
           json_lists(member(claim, "applications"), test->application->name);
}

const char *profile_excludes(const profile *claim, const test_case *test, memory_arena *words)
{
    const json_t *roles = member(claim, "roles");
    if (case_not_carried(test))
        return arena_format(words, "a feed that carries %s", case_not_carried(test));
    if (claim->source != PROFILE_FILE)
        return NULL;
    if (test->application && !json_lists(member(claim, "applications"), test->application->name))
        return arena_format(words, "the application %s", test->application->name);
    if (roles && !json_lists(roles, operation_role(test->op)))
        return arena_format(words, "the role of %s", operation_role(test->op));
    return claim->operations[test->op]
               ? NULL
               : arena_format(words, "the operation %s", operation_name(test->op));
}

bool omit_names(const char *entry, const tpeg_field *field)
{
    const char *dot = strrchr(entry, '.');
    if (strcmp(dot ? dot + 1 : entry, field->name) != 0)
        return false;
    for (const tpeg_type *type = field->owner; dot && type && type->model; type = type->parent) {
        char name[300];
        snprintf(name, sizeof name, "%s.%s.%s", type->model->name, type->name, field->name);
        if (strcmp(entry, name) == 0 || strcmp(entry, strchr(name, '.') + 1) == 0)
            return true;
    }
    return !dot;
}

size_t location_method_of(const tpeg_field *field)
{
    size_t method = field->elective && field->owner &&
                            tpeg_type_is(field->owner, "lrc", "LocationReferencingContainer")
                        ? 0
                        : LOCATION_METHODS;
    while (method < LOCATION_METHODS && strcmp(field->name, location_methods[method][1]) != 0)
        method++;
    return method;
}

const tpeg_field *registry_next_field(const tpeg_registry *registry, field_cursor *cursor)
{
    /* The kinds that a choice offers belong to no type of the model's own. */
    if (cursor->choice && cursor->kind < cursor->choice->field_count)
        return &cursor->choice->fields[cursor->kind++];
    for (; cursor->model < tpeg_registry_count(registry); cursor->model++, cursor->type = 0) {
        const tpeg_model *model = tpeg_registry_at(registry, cursor->model);
        for (; cursor->type <= model->type_count; cursor->type++, cursor->field = 0) {
            const tpeg_type *type =
                cursor->type < model->type_count ? model->types[cursor->type] : model->frame;
            if (!type || cursor->field == type->field_count)
                continue;
            const tpeg_field *field = &type->fields[cursor->field++];
            cursor->choice = field_leaf(field)->kind == TPEG_CHOICE ? field_leaf(field) : NULL;
            cursor->kind = 0;
            return field;
        }
    }
    return NULL;
}

static claim_state listed_in(const profile *claim, const char *key, const char *name)
{
    return !member(claim, key)                    ? CLAIM_OPEN
           : json_lists(member(claim, key), name) ? CLAIM_YES
                                                  : CLAIM_NO;
}

claim_state profile_field(const profile *claim, const tpeg_field *field)
{
    const json_t *omits = member(claim, "omits");
    size_t method = location_method_of(field);
    if (method < LOCATION_METHODS && member(claim, "locationMethods"))
        return listed_in(claim, "locationMethods", location_methods[method][0]);
    for (size_t i = 0; i < json_array_size(omits); i++)
        if (json_is_string(json_array_get(omits, i)) &&
            omit_names(json_string_value(json_array_get(omits, i)), field))
            return CLAIM_NO;
    return field->elective && (!claim->claims_elective || method < LOCATION_METHODS) ? CLAIM_OPEN
                                                                                     : CLAIM_YES;
}

claim_state profile_table(const profile *claim, uint8_t table)
{
    const json_t *tables = member(claim, "characterTables");
    bool is_listed = table == TPEG_LATIN_1 || !tpeg_text_table_name(table);
    for (size_t i = 0; i < json_array_size(tables); i++)
        is_listed |= json_number_value(json_array_get(tables, i)) == table;
    return is_listed ? CLAIM_YES : tables ? CLAIM_NO : CLAIM_OPEN;
}

claim_state profile_zlib(const profile *claim)
{
    return claim->feed.form.is_compressed ? CLAIM_YES : listed_in(claim, "compression", "zlib");
}

claim_state profile_feature(const profile *claim, const test_case *test)
{
    const expectation *expect = test->expectation;
    if (strcmp(expect->feature, FEATURE_ZLIB) == 0)
        return profile_zlib(claim);
    if (strcmp(expect->feature, FEATURE_SERVICES) == 0)
        return !member(claim, "limits")      ? CLAIM_OPEN
               : claim->limits.services == 1 ? CLAIM_NO
                                             : CLAIM_YES;
    return expect->focus && expect->focus->field->elective
               ? profile_field(claim, expect->focus->field)
               : CLAIM_OPEN;
}

typedef struct {
    const profile *claim;
    memory_arena *words;
    const char *found;
} carrier_search;

static const char *say_table(const profile *claim, uint8_t table, memory_arena *words)
{
    return profile_table(claim, table) == CLAIM_NO
               ? arena_format(words, "character table %u", table)
               : NULL;
}

static tpeg_status find_unclaimed(void *context, const tpeg_unit *unit)
{
    carrier_search *search = context;
    if (tpeg_get_number(unit->frame, "encryptionIndicator", 0) == TPEG_ZLIB &&
        profile_zlib(search->claim) == CLAIM_NO)
        search->found = FEATURE_ZLIB;
    for (const tpeg_node *part = tpeg_first(tpeg_get(unit->frame, "componentFrames"));
         part && !search->found; part = part->next)
        search->found = say_table(search->claim, part->character_table, search->words);
    return search->found ? TPEG_STOPPED : TPEG_OK;
}

const char *profile_leaves_out(const profile *claim, const test_case *test, memory_arena *words)
{
    const expectation *expect = test->expectation;
    if (expect->feature && profile_feature(claim, test) == CLAIM_NO)
        return expect->feature;
    for (const tpeg_node *node = expect->focus; node && item_around(node); node = node->parent)
        if (profile_field(claim, node->field) == CLAIM_NO)
            return node->field->name;
    /* A case of robustness keeps no tree. */
    carrier_search search = {claim, words, say_table(claim, case_character_table(test), words)};
    if (!search.found && test->op == OP_DECODE_STREAM &&
        test->requirement->level == LEVEL_ROBUSTNESS)
        units_each(claim->registry, test->bytes, test->size, find_unclaimed, &search);
    return search.found;
}
