#include "base/escape.h"
#include "base/memory.h"
#include "cases/describe.h"
#include "commands/options/profile.h"
#include "commands/options/selection.h"

#include <string.h>

typedef struct {
    const requirement *rule;
    const test_case **cases;
    size_t count;
} listed_requirement;

static void add_text(buffer *out, const char *before, const char *text)
{
    buffer_puts(out, before);
    escape_terminal(out, text, strlen(text));
}

static void print_requirement(const listed_requirement *entry, bool brief)
{
    const requirement *rule = entry->rule;
    buffer text = {0};
    add_text(&text, "", rule->id);
    add_text(&text, "  ", rule->clause);
    buffer_printf(&text, "  %s, %s, %s", level_name(rule->level), tpeg_basis_name(rule->basis),
                  rule->binds);
    add_text(&text, "\n  ", rule->summary);
    if (rule->untestable)
        add_text(&text, "\n  Untestable: ", rule->untestable);
    else if (!entry->count && strcmp(rule->binds, "sender") == 0)
        buffer_puts(&text, "\n  Checked by 'tpegcheck validate'.");
    else
        buffer_printf(&text, "\n  %zu case%s", entry->count, entry->count == 1 ? "" : "s");
    for (size_t i = 0; !brief && i < entry->count; i++)
        add_text(&text, "\n    ", entry->cases[i]->id);
    puts(text.data);
    buffer_free(&text);
}

static json_t *requirement_as_json(const listed_requirement *entry, bool brief)
{
    json_t *described = describe_requirement(entry->rule);
    json_object_set_new(described, "caseCount", json_integer((json_int_t)entry->count));
    if (brief)
        return described;
    json_t *cases = must(json_array());
    for (size_t i = 0; i < entry->count; i++)
        json_array_append_new(cases, describe_case(entry->cases[i]));
    json_object_set_new(described, "cases", cases);
    return described;
}

static void print_all(const cli_args *args, const suite *all, const case_filter *filter,
                      const selection *chosen)
{
    const catalogue *rules = suite_catalogue(all);
    bool brief = cli_flag(args, "brief"),
         by_case = filter->within || filter->quick || filter->for_exec;
    json_t *entries = cli_choice(args, "format") ? must(json_array()) : NULL;
    listed_requirement entry = {.cases = xcalloc(chosen->count + 1, sizeof *entry.cases)};
    for (size_t i = 0; i < catalogue_count(rules); i++) {
        entry.rule = catalogue_at(rules, i);
        entry.count = 0;
        for (size_t k = 0; k < chosen->count; k++) {
            if (chosen->cases[k]->requirement == entry.rule)
                entry.cases[entry.count++] = chosen->cases[k];
        }
        if (!entry.count && (by_case || !filter_names_requirement(filter, entry.rule)))
            continue;
        if (entries)
            json_array_append_new(entries, requirement_as_json(&entry, brief));
        else
            print_requirement(&entry, brief);
    }
    if (entries) {
        json_t *document = describe_document("list");
        json_object_set_new(document, "requirements", entries);
        describe_print(document, stdout);
    }
    free((void *)entry.cases);
}

static int list(const cli_args *args)
{
    profile *given;
    if (!profile_options_read(args, &given)) {
        profile_free(given);
        return STATUS_ERROR;
    }
    suite *all = profile_suite(given, cli_registry(args));
    case_filter filter = filter_read(args, cli_flag(args, "for-exec"));
    filter.within = given;
    selection chosen;
    failure why;
    bool valid = selection_make(all, &filter, &chosen, &why);
    if (valid)
        print_all(args, all, &filter, &chosen);
    free((void *)chosen.cases);
    suite_free(all);
    profile_free(given);
    return valid ? STATUS_OK : cli_fail(&why);
}

const cli_command command_list = {
    .summary = "List the requirements and their cases",
    .usage = "[OPTIONS]",
    .description = "Gives each requirement in the order of standard and clause, with its level, "
                   "its basis, whom it binds, and the ids of its cases. One that nothing can test "
                   "has the reason instead.",
    .options =
        (const cli_option[]){SELECTION_OPTIONS,
                             PROFILE_OPTIONS,
                             {.name = "for-exec", .help = "Only the cases that 'run --exec' uses"},
                             {.name = "brief", .help = "Count the cases instead of naming them"},
                             {.name = "format",
                              .value = "FORMAT",
                              .choices = "text|json",
                              .help = "How to write it"},
                             {0}},
    .examples = (const cli_example[]){{"See what is tested", "tpegcheck list --brief"},
                                      {"The framing cases, for a script",
                                       "tpegcheck list --only ssf --format json"},
                                      {0}},
    .run = list,
};
