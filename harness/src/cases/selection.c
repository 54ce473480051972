#include "cases/selection.h"

#include "base/memory.h"
#include "base/suggest.h"

#include <fnmatch.h>
#include <string.h>

static bool matches(const char *pattern, const char *id, char separator)
{
    size_t length = strlen(pattern);
    if (strpbrk(pattern, "*?["))
        return fnmatch(pattern, id, FNM_LEADING_DIR) == 0;
    return length && strncmp(pattern, id, length) == 0 &&
           (!id[length] || id[length] == separator || pattern[length - 1] == separator);
}

static bool any_names(string_list patterns, const requirement *rule)
{
    for (size_t i = 0; i < patterns.count; i++) {
        if (matches(patterns.items[i], rule->id, '.'))
            return true;
    }
    return false;
}

bool filter_names_requirement(const case_filter *filter, const requirement *rule)
{
    return (!filter->only.count || any_names(filter->only, rule)) && !any_names(filter->skip, rule);
}

static bool names_a_requirement(const suite *all, const char *pattern)
{
    const catalogue *rules = suite_catalogue(all);
    for (size_t i = 0; i < catalogue_count(rules); i++) {
        if (matches(pattern, catalogue_at(rules, i)->id, '.'))
            return true;
    }
    return false;
}

/* A whole case id means that case alone, even if other ids begin with it. */
static bool mark_matches(const suite *all, const char *pattern, bool value, bool *marks)
{
    const test_case *exact = suite_find(all, pattern);
    bool found = exact != NULL;
    if (exact)
        marks[exact->index] = value;
    for (size_t i = 0; !exact && i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        if (matches(pattern, test->id, '/') || matches(pattern, test->requirement->id, '.')) {
            marks[i] = value;
            found = true;
        }
    }
    return found || names_a_requirement(all, pattern);
}

static bool mark_all(const suite *all, const char *flag, string_list patterns, bool value,
                     bool *marks, failure *why)
{
    for (size_t i = 0; i < patterns.count; i++) {
        if (!mark_matches(all, patterns.items[i], value, marks)) {
            char *hint = selection_suggest(all, patterns.items[i], false);
            failure_set(why, "%s '%s' matches no case or requirement%s", flag, patterns.items[i],
                        *hint ? hint : "; 'tpegcheck list' shows them");
            free(hint);
            return false;
        }
    }
    return true;
}

static bool is_claimed(const profile *claim, const test_case *test)
{
    memory_arena words = {0};
    bool claimed = !claim || (!profile_excludes(claim, test, &words) &&
                              !profile_leaves_out(claim, test, &words));
    arena_free(&words);
    return claimed;
}

bool selection_make(const suite *all, const case_filter *filter, selection *chosen, failure *why)
{
    size_t count = suite_count(all);
    bool *marks = xcalloc(count + 1, sizeof *marks);
    for (size_t i = 0; i < count; i++)
        marks[i] = !filter->only.count;
    bool known = mark_all(all, "--only", filter->only, true, marks, why) &&
                 mark_all(all, "--skip", filter->skip, false, marks, why);
    *chosen = (selection){known ? xcalloc(count + 1, sizeof *chosen->cases) : NULL, 0};
    for (size_t i = 0; known && i < count; i++) {
        const test_case *test = suite_at(all, i);
        if (marks[i] && (test->quick || !filter->quick) && (test->for_exec || !filter->for_exec) &&
            is_claimed(filter->within, test))
            chosen->cases[chosen->count++] = test;
    }
    free(marks);
    return known;
}

static bool chooses_any(const suite *all, const case_filter *filter)
{
    selection chosen;
    failure why;
    bool any = selection_make(all, filter, &chosen, &why) && chosen.count > 0;
    free((void *)chosen.cases);
    return any;
}

bool selection_make_some(const suite *all, const case_filter *filter, selection *chosen,
                         failure *why)
{
    case_filter looser = *filter;
    if (!selection_make(all, filter, chosen, why))
        return false;
    if (chosen->count)
        return true;
    looser.quick = false;
    const char *cause = chooses_any(all, &looser) ? "none of them is among those of --quick" : NULL;
    looser.for_exec = false;
    if (!cause && chooses_any(all, &looser))
        cause =
            "the output of an --exec command cannot show their outcome, so they need an adapter";
    looser.within = NULL;
    if (!cause && chooses_any(all, &looser))
        cause = feed_is_plain(&filter->within->feed) ? "the profile claims none of them"
                : filter->within->source == PROFILE_FILE
                    ? "the profile or its feed leaves out all of them"
                    : "the feed can carry none of them";
    looser.skip.count = 0;
    if (!cause && chooses_any(all, &looser))
        cause = "--skip leaves out all of them";
    return failure_set(why, "no case is selected: %s",
                       cause ? cause : "the requirement has none, and 'tpegcheck list' says why");
}

void selection_shard(selection *chosen, size_t shard, size_t shards)
{
    size_t kept = 0;
    for (size_t i = shard - 1; i < chosen->count; i += shards)
        chosen->cases[kept++] = chosen->cases[i];
    chosen->count = kept;
}

/* The length of the first `parts` parts of an id. */
static size_t leading_parts(const char *id, size_t parts)
{
    size_t length = strcspn(id, "/");
    for (; parts > 1 && id[length]; parts--)
        length += 1 + strcspn(id + length + 1, "/");
    return length;
}

char *selection_suggest(const suite *all, const char *typed, bool cases_only)
{
    const catalogue *rules = suite_catalogue(all);
    name_suggestion nearest = {.typed = typed};
    char *group = NULL, *best_group = NULL;
    size_t parts = 1;
    for (const char *at = typed; *at; at++)
        parts += *at == '/' && at[1];
    for (size_t i = 0; i < suite_count(all); i++) {
        const char *id = suite_at(all, i)->id;
        size_t length = cases_only ? strlen(id) : leading_parts(id, parts);
        if (group && strlen(group) == length && strncmp(group, id, length) == 0)
            continue;
        if (group != best_group)
            free(group);
        group = xmemdup(id, length);
        suggest(&nearest, group);
        if (nearest.best == group) {
            free(best_group);
            best_group = group;
        }
    }
    for (size_t i = 0; !cases_only && i < catalogue_count(rules); i++)
        suggest(&nearest, catalogue_at(rules, i)->id);
    char *hint = nearest.best ? xprintf("; did you mean '%s'?", nearest.best) : xstrdup("");
    if (group != best_group)
        free(group);
    free(best_group);
    return hint;
}
