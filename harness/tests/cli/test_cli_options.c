/* The option parser, on a command table of its own. */
#include "base/number.h"
#include "base/suggest.h"
#include "cli/cli.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static void print_list(const char *label, string_list list)
{
    for (const char **item = list.items; *item; item++)
        printf(" %s<%s>", label, *item);
}

static int print_arguments(const cli_args *args)
{
    uint64_t jobs = 1;
    double timeout = 2;
    if (!cli_integer(args, "jobs", 1, 64, &jobs) || !cli_real(args, "timeout", 0.5, 9, &timeout))
        return STATUS_ERROR;
    printf("%d %g %zu%s", (int)jobs, timeout, cli_choice(args, "format"),
           cli_flag(args, "strict") ? " strict" : "");
    print_list("only", cli_values(args, "only"));
    print_list("", args->operands);
    print_list("program", args->program);
    return STATUS_OK;
}

static const cli_option options[] = {
    {.name = "jobs", .value = "N", .help = "Workers", .letter = 'j'},
    {.name = "timeout", .value = "SECONDS", .help = "Patience"},
    {.name = "format", .value = "FORMAT", .help = "Style", .choices = "text|json"},
    {.name = "only", .value = "ID", .help = "Filter", .repeats = true},
    {.name = "strict", .help = "No warnings"},
    {0},
};
static const cli_example examples[] = {{"Read a file", "tpegcheck read a.tpg"}, {0}};
static const cli_command reading = {.usage = "FILE [FILE]",
                                    .description = "Reads.",
                                    .options = options,
                                    .examples = examples,
                                    .min_operands = 1,
                                    .max_operands = 2,
                                    .run = print_arguments};
static const cli_command starting = {
    .options = options, .takes_program = true, .run = print_arguments};
static const cli_entry commands[] = {{"read", &reading}, {"start", &starting}, {0}};

/* Runs words that are set apart by spaces, and returns what went to both output streams. */
static const char *output_of(const char *line, int expected_status)
{
    static char output[2000];
    char words[200], *argv[20] = {0}, *rest = words;
    int argc = 0;
    snprintf(words, sizeof words, "tpegcheck %s", line);
    while (rest)
        argv[argc++] = strsep(&rest, " ");

    FILE *capture = tmpfile();
    fflush(stdout);
    int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    int status = cli_main(commands, argc, argv);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    close(out);
    close(err);
    rewind(capture);
    output[fread(output, 1, sizeof output - 1, capture)] = '\0';
    fclose(capture);
    assert_int_equal(status, expected_status);
    return output;
}

static void expect_within(const char *line, int status, const char *expected)
{
    const char *output = output_of(line, status);
    if (!strstr(output, expected))
        fail_msg("'%s' printed: %s", line, output);
}

static void options_and_operands_come_in_any_form_and_order(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"read -", "1 2 0 <->"},
        {"read a --jobs 8 --format=json --strict b", "8 2 1 strict <a> <b>"},
        {"read -j 3 --timeout .5 a", "3 0.5 0 <a>"},
        {"read -j0x10 a", "16 2 0 <a>"},
        {"read --only a=b --only=c=d --only - --only= e",
         "1 2 0 only<a=b> only<c=d> only<-> only<> <e>"},
        {"read --only=--strict -- --help", "1 2 0 only<--strict> <--help>"},
        {"start --strict -- a --jobs --", "1 2 0 strict program<a> program<--jobs> program<-->"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_string_equal(output_of(rows[i][0], STATUS_OK), rows[i][1]);
}

static void a_wrong_command_line_names_its_cause(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"raed", "unknown command 'raed'; did you mean 'read'?"},
        {"xyzzy", "unknown command 'xyzzy'\n"},
        {"--strict read", "a command must come before '--strict'"},
        {"read a --stirct", "unknown option '--stirct'; did you mean '--strict'?"},
        {"read a --time=3", "did you mean '--timeout'?"},
        {"read a -jobs 2", "unknown option '-jobs'; did you mean '--jobs'?"},
        {"read a -\x1b[m", "unknown option '-\\x1b[m'\nTry 'tpegcheck read --help'."},
        {"read a --strict=no", "--strict takes no value"},
        {"read a --only", "--only needs a value: ID"},
        {"read a --only --strict", "--only needs a value: ID"},
        {"read a --format jso", "--format takes one of text|json, not 'jso'"},
        {"read a -j1 -j2", "--jobs is given more than once"},
        {"read a --jobs 65", "--jobs takes a whole number from 1 to 64, not '65'"},
        {"read a --timeout nan", "--timeout takes a number from 0.5 to 9, not 'nan'"},
        {"read a --timeout 1.2.3", "not '1.2.3'"},
        {"read", "an argument is missing; usage: tpegcheck read FILE [FILE]"},
        {"read a b c", "unexpected argument 'c'"},
        {"start ./adapter", "a program to run goes after --"},
        {"start --", "a program must follow --"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        expect_within(rows[i][0], STATUS_ERROR, rows[i][1]);
}

static void help_needs_no_operands_and_shows_the_table(void **state)
{
    (void)state;
    expect_within("read --help", STATUS_OK, "Usage: tpegcheck read FILE [FILE]\n\nReads.\n");
    expect_within("read -h", STATUS_OK, "  -j, --jobs N            Workers\n");
    expect_within("help read", STATUS_OK, "  # Read a file\n  tpegcheck read a.tpg\n");
}

static void only_a_whole_number_is_an_integer(void **state)
{
    (void)state;
    static const char *const wrong[] = {"",   "-1",  "+1", " 1",
                                        "1k", "1.0", "0x", "18446744073709551616"};
    uint64_t value = 0;
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_false(parse_integer(wrong[i], 0, UINT64_MAX, &value));
    assert_true(parse_integer("010", 10, 10, &value));
    assert_true(parse_integer("18446744073709551615", 0, UINT64_MAX, &value));
    assert_true(value == UINT64_MAX);
}

static void the_nearest_name_is_suggested(void **state)
{
    (void)state;
    name_suggestion suggestion = {.typed = "ssf/snyc/Padding/03"};
    suggest(&suggestion, "pki/message/logo/01");
    assert_null(suggestion.best);
    suggest(&suggestion, "ssf/sync/padding/01");
    suggest(&suggestion, "ssf/sync/padding/03");
    suggest(&suggestion, "ssf/sync/padding/04");
    assert_string_equal(suggestion.best, "ssf/sync/padding/03");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_and_operands_come_in_any_form_and_order),
        cmocka_unit_test(a_wrong_command_line_names_its_cause),
        cmocka_unit_test(help_needs_no_operands_and_shows_the_table),
        cmocka_unit_test(only_a_whole_number_is_an_integer),
        cmocka_unit_test(the_nearest_name_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
