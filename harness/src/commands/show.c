#include "base/escape.h"
#include "base/hex.h"
#include "base/memory.h"
#include "cases/describe.h"
#include "commands/options/profile.h"
#include "commands/options/selection.h"

#include <string.h>
#include <unistd.h>

enum { BYTES_PER_ROW = 8, MAX_ROWS = 8 };

static void print_safely(const char *text)
{
    buffer shown = {0};
    escape_terminal(&shown, text ? text : "", text ? strlen(text) : 0);
    fputs(buffer_text(&shown), stdout);
    buffer_free(&shown);
}

static void print_field(const char *label, const char *text)
{
    printf("%-13s", label);
    print_safely(text);
    putchar('\n');
}

static void print_json_field(const char *label, const json_t *value)
{
    char *text = must(json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY));
    print_field(label, text);
    free(text);
}

static const char *member(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void print_identity(const test_case *test)
{
    const requirement *rule = test->requirement;
    char *standing = xprintf("%s (%s, basis %s)", rule->clause, level_name(rule->level),
                             tpeg_basis_name(test->basis));
    print_field("Case", test->id);
    print_field("Sends", test->summary);
    print_field("Requirement", rule->id);
    print_field("", rule->summary);
    print_field("Clause", standing);
    print_field("Operation", operation_name(test->op));
    print_field("Subjects", test->for_exec ? "adapters and --exec" : "adapters");
    print_field("Builds on", test->control ? test->control->id : "no simpler case");
    free(standing);
}

static void print_outcomes(const json_t *outcomes)
{
    const json_t *items = json_object_get(outcomes, "items");
    print_field("Permitted", member(outcomes, "text"));
    print_field("  refusal", json_is_true(json_object_get(outcomes, "refusal")) ? "yes" : "no");
    if (json_object_get(outcomes, "value"))
        print_json_field("  value", json_object_get(outcomes, "value"));
    for (size_t i = 0; i < json_array_size(items); i++) {
        const json_t *item = json_array_get(items, i);
        const json_t *marker = json_object_get(item, "marker");
        const json_t *value = json_object_get(item, "value");
        char *label = xprintf("  %s", member(item, "outcome"));
        print_json_field(label, value ? value : item);
        if (value && marker && !json_is_null(marker))
            print_json_field("    look for", marker);
        free(label);
    }
}

/* An encoder's or a receiver's input is not in the bytes. */
static void print_request(json_t *request)
{
    json_object_del(request, "op");
    json_object_del(request, "hex");
    if (json_object_size(request))
        print_json_field("Request", request);
    json_decref(request);
}

/* The meaning of a value begins with the name in which its path ends. */
static void print_meaning(const json_t *span)
{
    const char *path = member(span, "path"), *meaning = member(span, "meaning");
    const char *dot = path ? strrchr(path, '.') : NULL, *name = dot ? dot + 1 : path;
    size_t length = name ? strcspn(name, "[") : 0;
    bool repeats = length && strncmp(meaning, name, length) == 0 &&
                   (meaning[length] == ':' || !meaning[length]);
    fputs("  ", stdout);
    print_safely(path);
    fputs(length && !repeats ? ": " : "", stdout);
    print_safely(repeats ? meaning + length : meaning);
}

static void print_bytes(const uint8_t *bytes, size_t from, size_t to, const json_t *span)
{
    size_t row = 0;
    for (size_t at = from; at < to; at += BYTES_PER_ROW, row++) {
        if (span && row == MAX_ROWS) {
            printf("        and %zu more bytes\n", to - at);
            return;
        }
        printf("%6zu ", at);
        for (size_t i = at; i < at + BYTES_PER_ROW; i++) {
            if (i < to)
                printf(" %02x", bytes[i]);
            else if (span && row == 0)
                fputs("   ", stdout);
        }
        if (span && row == 0)
            print_meaning(span);
        putchar('\n');
    }
}

static void print_annotated(tpeg_reader bytes, const json_t *spans)
{
    size_t shown = 0, size = tpeg_left(&bytes);
    printf("\n%zu bytes\n", size);
    for (size_t i = 0; i < json_array_size(spans); i++) {
        const json_t *span = json_array_get(spans, i);
        size_t from = (size_t)json_integer_value(json_object_get(span, "offset"));
        size_t to = from + (size_t)json_integer_value(json_object_get(span, "size"));
        if (to > size)
            continue;
        print_bytes(bytes.at, shown, from, NULL);
        print_bytes(bytes.at, from, to, span);
        shown = to > shown ? to : shown;
    }
    print_bytes(bytes.at, shown, size, NULL);
}

/* Compressed or wrapped bytes tell a reader little, so they come after those that they hold. */
static void print_fed(const test_case *test, tpeg_reader sent)
{
    if (test->size == tpeg_left(&sent) &&
        (test->size == 0 || memcmp(test->bytes, sent.at, test->size) == 0))
        return;
    printf("\nThe subject gets them as these %zu bytes\n", test->size);
    print_bytes(test->bytes, 0, test->size, NULL);
}

static void print_text(const suite *all, const test_case *test)
{
    json_t *outcomes = case_outcomes(all, test), *spans = case_spans(all, test);
    print_identity(test);
    print_request(case_request(all, test));
    print_outcomes(outcomes);
    print_annotated(case_content_of(all, test).sent, spans);
    print_fed(test, case_content_of(all, test).sent);
    json_decref(outcomes);
    json_decref(spans);
}

static void print_json(const suite *all, const test_case *test)
{
    json_t *whole = describe_case_fully(all, test);
    json_object_set_new(whole, "request", case_request(all, test));
    json_object_set_new(whole, "spans", case_spans(all, test));
    tpeg_reader sent = case_content_of(all, test).sent;
    if (sent.at != test->bytes)
        json_object_set_new(whole, "contentHex", hex_json(sent.at, tpeg_left(&sent)));
    describe_print(whole, stdout);
}

static int refuse_id(const suite *all, const char *id)
{
    if (catalogue_find(suite_catalogue(all), id))
        return cli_error("'%s' is a requirement; 'tpegcheck list --only %s' names its cases", id,
                         id);
    char *hint = selection_suggest(all, id, true);
    cli_error("there is no case '%s'%s", id, *hint ? hint : "; 'tpegcheck list' names them");
    free(hint);
    return STATUS_ERROR;
}

static int show(const cli_args *args)
{
    bool raw = cli_flag(args, "raw");
    if (raw && cli_value(args, "format", NULL))
        return cli_usage_error(args, "--raw and --format exclude each other");
    if (raw && isatty(STDOUT_FILENO))
        return cli_error("--raw writes binary data: send it to a file or a pipe");
    profile *given;
    if (!profile_options_read(args, &given)) {
        profile_free(given);
        return STATUS_ERROR;
    }
    suite *all = profile_suite(given, cli_registry(args));
    const test_case *test = suite_find(all, args->operands.items[0]);
    int status = test ? STATUS_OK : refuse_id(all, args->operands.items[0]);
    if (test && case_not_carried(test))
        status =
            cli_error("%s is not run: the feed cannot carry %s", test->id, case_not_carried(test));
    else if (test && !raw)
        (cli_choice(args, "format") ? print_json : print_text)(all, test);
    else if (test && test->size)
        fwrite(test->bytes, 1, test->size, stdout);
    suite_free(all);
    profile_free(given);
    return status;
}

const cli_command command_show = {
    .summary = "Explain one case",
    .usage = "[OPTIONS] CASE",
    .description = "Says what the case sends, the clause that it tests, the simpler case that it "
                   "builds on, every outcome "
                   "that the standards permit, and what each of its bytes means.",
    .options =
        (const cli_option[]){
            PROFILE_OPTIONS,
            {.name = "raw", .help = "Write only its bytes, as a stream file for a debugger"},
            {.name = "format",
             .value = "FORMAT",
             .choices = "text|json",
             .help = "How to write it"},
            {0}},
    .examples =
        (const cli_example[]){
            {"Read about a case", "tpegcheck show ssf/sync/garbage-before-frame/03"},
            {"Get its stream", "tpegcheck show ssf/sync/garbage-before-frame/03 --raw > case.tpg"},
            {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = show,
};
