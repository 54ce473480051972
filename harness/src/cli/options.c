#include "cli/options.h"

#include "base/escape.h"
#include "base/memory.h"
#include "base/suggest.h"

#include <stdio.h>
#include <string.h>

static const cli_option common_options[] = {
    {.name = "model",
     .value = "FILE",
     .help = "Load an application model beside the built-in ones",
     .repeats = true},
    {.name = "help", .help = "Show this help", .letter = 'h'},
};

const cli_option *cli_option_at(const cli_command *command, size_t index)
{
    for (const cli_option *option = command->options; option && option->name; option++)
        if (index-- == 0)
            return option;
    return index < sizeof common_options / sizeof *common_options ? &common_options[index] : NULL;
}

static const cli_option *find_option(const cli_command *command, const char *name, size_t *index)
{
    const cli_option *option;
    for (*index = 0; (option = cli_option_at(command, *index)); ++*index)
        if (strcmp(option->name, name) == 0)
            break;
    return option;
}

static const cli_option *find_letter(const cli_command *command, char letter, size_t *index)
{
    const cli_option *option;
    for (*index = 0; (option = cli_option_at(command, *index)); ++*index)
        if (option->letter == letter)
            break;
    return option;
}

static const cli_option *known_option(const cli_args *args, const char *name, size_t *index)
{
    const cli_option *option = find_option(args->entry->command, name, index);
    if (!option) {
        cli_error("internal error: %s has no option --%s", args->entry->name, name);
        abort();
    }
    return option;
}

/* The place of `value` among "a|b|c", or SIZE_MAX. */
static size_t choice_index(const char *choices, const char *value)
{
    for (size_t index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(value) && strncmp(choices, value, length) == 0)
            return index;
        if (choices[length] == '\0')
            return SIZE_MAX;
        choices += length + 1;
    }
}

string_list cli_values(const cli_args *args, const char *name)
{
    size_t index;
    known_option(args, name, &index);
    return args->state->values[index];
}

bool cli_flag(const cli_args *args, const char *name)
{
    return cli_values(args, name).count > 0;
}

const char *cli_value(const cli_args *args, const char *name, const char *absent)
{
    string_list values = cli_values(args, name);
    return values.count > 0 ? values.items[values.count - 1] : absent;
}

size_t cli_choice(const cli_args *args, const char *name)
{
    size_t index;
    const char *value = cli_value(args, name, NULL);
    return value ? choice_index(known_option(args, name, &index)->choices, value) : 0;
}

static string_list new_list(size_t room)
{
    return (string_list){xcalloc(room + 1, sizeof(const char *)), 0};
}

static void append(string_list *list, const char *item)
{
    list->items[list->count++] = item;
}

static void refuse_unknown(const cli_args *args, const char *typed)
{
    name_suggestion suggestion = {.typed = typed + strspn(typed, "-")};
    const cli_option *option;
    for (size_t i = 0; (option = cli_option_at(args->entry->command, i)); i++)
        suggest(&suggestion, option->name);
    if (suggestion.best)
        cli_usage_error(args, "unknown option '%s'; did you mean '--%s'?", typed, suggestion.best);
    else if (args->entry->command->takes_program && args->operands.count > 0)
        cli_usage_error(args, "unknown option '%s'; a program and its options go after --", typed);
    else
        cli_usage_error(args, "unknown option '%s'", typed);
}

/* Finds the option that a word names, and any value within it: --name=value or -xvalue. */
static const cli_option *identify(const cli_args *args, const char *word, size_t *index,
                                  const char **value)
{
    size_t length = strcspn(word, "=");
    char *typed = xmemdup(word, length);
    const cli_option *option = find_option(args->entry->command, typed + strspn(typed, "-"), index);
    if (word[1] == '-') {
        option = find_option(args->entry->command, typed + 2, index);
        *value = word[length] ? word + length + 1 : NULL;
    } else {
        /* -only is a long name with a dash missing, and never -o with the value "nly". */
        option = option ? NULL : find_letter(args->entry->command, word[1], index);
        *value = word[2] ? word + 2 : NULL;
    }
    if (!option)
        refuse_unknown(args, typed);
    free(typed);
    return option;
}

static int record(cli_args *args, const cli_option *option, size_t index, const char *value)
{
    string_list *values = &args->state->values[index];
    if (!option->value && value)
        return cli_usage_error(args, "--%s takes no value", option->name);
    if (option->value && !value)
        return cli_usage_error(args, "--%s needs a value: %s", option->name,
                               option->choices ? option->choices : option->value);
    if (value && values->count > 0 && !option->repeats)
        return cli_usage_error(args, "--%s is given more than once", option->name);
    if (value && option->choices && choice_index(option->choices, value) == SIZE_MAX)
        return cli_usage_error(args, "--%s takes one of %s, not '%s'", option->name,
                               option->choices, value);
    append(values, value ? value : "");
    return STATUS_OK;
}

/* So that `--out --strict` is a missing value, and not a directory named --strict. */
static bool can_be_value(const cli_args *args, const char *word)
{
    size_t index;
    return word && (strncmp(word, "--", 2) != 0 ||
                    (word[2] && !find_option(args->entry->command, word + 2, &index)));
}

static bool parse_words(cli_args *args, const char **word)
{
    for (; *word && strcmp(*word, "--") != 0; word++) {
        if ((*word)[0] != '-' || (*word)[1] == '\0') {
            append(&args->operands, *word);
            continue;
        }
        size_t index;
        const char *value = NULL;
        const cli_option *option = identify(args, *word, &index, &value);
        if (option && option->value && !value && can_be_value(args, word[1]))
            value = *++word;
        if (!option || record(args, option, index, value) != STATUS_OK)
            return false;
    }
    bool takes_program = args->entry->command->takes_program;
    if (*word && !word[1] && takes_program) {
        cli_usage_error(args, "a program must follow --");
        return false;
    }
    while (*word && *++word)
        append(takes_program ? &args->program : &args->operands, *word);
    return true;
}

static int check_operands(const cli_args *args)
{
    const cli_command *command = args->entry->command;
    if (args->operands.count < command->min_operands)
        return cli_usage_error(args, "an argument is missing; usage: tpegcheck %s %.*s",
                               args->entry->name, (int)strcspn(command->usage, "\n"),
                               command->usage);
    if (args->operands.count > command->max_operands)
        return cli_usage_error(args, "unexpected argument '%s'%s",
                               args->operands.items[command->max_operands],
                               command->takes_program ? "; a program to run goes after --" : "");
    return STATUS_OK;
}

bool cli_parse(cli_args *args, const cli_entry *entry, int argc, char **argv)
{
    size_t words = (size_t)argc, options = 0;
    *args = (cli_args){entry, new_list(words), new_list(words), new_list(words),
                       xcalloc(1, sizeof *args->state)};
    for (size_t i = 0; i < words; i++)
        append(&args->line, argv[i]);
    while (cli_option_at(entry->command, options))
        options++;
    args->state->values = xcalloc(options, sizeof(string_list));
    for (size_t i = 0; i < options; i++)
        args->state->values[i] = new_list(words);
    return parse_words(args, args->line.items + 2) &&
           (cli_flag(args, "help") || check_operands(args) == STATUS_OK);
}

void cli_args_free(cli_args *args)
{
    for (size_t i = 0; cli_option_at(args->entry->command, i); i++)
        free(args->state->values[i].items);
    free(args->state->values);
    free(args->state);
    free(args->line.items);
    free(args->operands.items);
    free(args->program.items);
}

void cli_quote_given(const cli_args *args, const char *const *names, buffer *out)
{
    for (; *names; names++) {
        string_list values = cli_values(args, *names);
        for (size_t i = 0; i < values.count; i++) {
            buffer_printf(out, " --%s ", *names);
            escape_shell_visibly(out, values.items[i]);
        }
    }
}
