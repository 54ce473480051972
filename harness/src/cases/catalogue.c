#include "cases/catalogue.h"

#include <string.h>

#include "base/memory.h"
#include "cases/data.h"

struct catalogue {
    tpeg_arena arena;
    requirement *rules;
    size_t count, capacity;
    const requirement **by_id;
};

static const char *const level_names[] = {"required", "recommended", "robustness"};

const char *level_name(requirement_level level)
{
    return level_names[level];
}

static const char *keep(catalogue *rules, const char *text)
{
    return text ? must(tpeg_arena_copy(&rules->arena, text, strlen(text))) : NULL;
}

static void add(catalogue *rules, requirement rule)
{
    rules->rules = xgrow(rules->rules, rules->count, &rules->capacity, sizeof rule);
    rules->rules[rules->count++] = (requirement){keep(rules, rule.id),
                                                 keep(rules, rule.clause),
                                                 keep(rules, rule.summary),
                                                 keep(rules, rule.binds),
                                                 keep(rules, rule.untestable),
                                                 rule.level,
                                                 rule.basis,
                                                 keep(rules, rule.input)};
}

static void add_statement(void *context, const json_t *entry)
{
    requirement rule = {.id = data_text(entry, "id"),
                        .clause = data_text(entry, "clause"),
                        .summary = data_text(entry, "summary"),
                        .binds = data_text(entry, "binds"),
                        .untestable = data_text(entry, "untestable"),
                        .basis = data_basis(entry),
                        .input = data_text(entry, "input")};
    while (rule.level < LEVEL_ROBUSTNESS &&
           strcmp(level_name(rule.level), data_text(entry, "level")) != 0)
        rule.level++;
    add(context, rule);
}

/* The management containers are the same in every application, which only gives them ids. */
static const tpeg_type *layout_owner(const tpeg_type *type)
{
    const tpeg_type *parent = type->parent;
    bool only_names =
        parent && parent->model != type->model && parent->field_count == type->field_count;
    return only_names && strcmp(parent->model->name, "mmc") == 0 ? parent : type;
}

static bool has_layout(const tpeg_type *type)
{
    if (type->kind == TPEG_STRUCTURE || type->kind == TPEG_COMPONENT)
        return !type->is_abstract;
    return !type->table && strcmp(type->model->name, "typ") == 0;
}

static void add_layout(catalogue *rules, const tpeg_type *type)
{
    char *id = xprintf("%s.layout.%s", type->model->name, type->name);
    char *clause = xprintf("%s %s", type->model->name, type->name);
    char *summary = xprintf(tpeg_holds_nodes(type)
                                ? "%s has the fields, order, widths and selector bits of its clause"
                                : "%s has the wire form of its clause",
                            type->name);
    bool known = false;
    for (size_t i = 0; i < rules->count && !known; i++)
        known = strcmp(rules->rules[i].id, id) == 0;
    if (!known)
        add(rules, (requirement){id, *type->clause ? type->clause : clause, summary, "decoder",
                                 NULL, LEVEL_REQUIRED, type->basis, NULL});
    free(id);
    free(clause);
    free(summary);
}

static int compare_clauses(const void *left, const void *right)
{
    const requirement *a = left, *b = right;
    int order = strverscmp(a->clause, b->clause);
    return order ? order : strcmp(a->id, b->id);
}

static int compare_ids(const void *left, const void *right)
{
    return strcmp((*(const requirement *const *)left)->id,
                  (*(const requirement *const *)right)->id);
}

catalogue *catalogue_load(const tpeg_registry *registry)
{
    catalogue *rules = xcalloc(1, sizeof *rules);
    data_each("requirements/", "requirements", add_statement, rules);
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        for (size_t k = 0; k < model->type_count; k++)
            if (has_layout(model->types[k]))
                add_layout(rules, layout_owner(model->types[k]));
    }
    rules->by_id = xcalloc(rules->count + 1, sizeof *rules->by_id);
    if (rules->rules)
        qsort(rules->rules, rules->count, sizeof *rules->rules, compare_clauses);
    for (size_t i = 0; i < rules->count; i++)
        rules->by_id[i] = &rules->rules[i];
    qsort((void *)rules->by_id, rules->count, sizeof *rules->by_id, compare_ids);
    return rules;
}

void catalogue_free(catalogue *rules)
{
    if (!rules)
        return;
    tpeg_arena_free(&rules->arena);
    free(rules->rules);
    free((void *)rules->by_id);
    free(rules);
}

size_t catalogue_count(const catalogue *rules)
{
    return rules->count;
}

const requirement *catalogue_at(const catalogue *rules, size_t index)
{
    return &rules->rules[index];
}

const requirement *catalogue_find(const catalogue *rules, const char *id)
{
    const requirement *key = &(requirement){.id = id};
    const requirement *const *found = bsearch((const void *)&key, (const void *)rules->by_id,
                                              rules->count, sizeof key, compare_ids);
    return found ? *found : NULL;
}

const requirement *catalogue_layout(const catalogue *rules, const tpeg_type *type)
{
    type = layout_owner(type);
    if (!type->model)
        return NULL;
    char id[300];
    snprintf(id, sizeof id, "%s.layout.%s", type->model->name, type->name);
    return catalogue_find(rules, id);
}
