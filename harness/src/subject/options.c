#include "subject/options.h"

#include "base/escape.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wordexp.h>

enum { DEFAULT_TIMEOUT = 10, LONGEST_TIMEOUT = 86400, MAX_SAID = 4000 };

static void name_reference(const cli_args *args, subject_options *options)
{
    cli_list models = cli_values(args, "model");
    options->is_reference = true;
    options->path = "/proc/self/exe";
    options->argv = xcalloc(2 * models.count + 3, sizeof *options->argv);
    options->argv[0] = "tpegcheck";
    options->argv[1] = "adapter";
    for (size_t i = 0; i < models.count; i++) {
        options->argv[2 + 2 * i] = "--model";
        options->argv[3 + 2 * i] = models.items[i];
    }
}

static void name_program(cli_list program, subject_options *options)
{
    options->path = program.items[0];
    options->argv = xcalloc(program.count + 1, sizeof *options->argv);
    for (size_t i = 0; i < program.count; i++)
        options->argv[i] = program.items[i];
}

static const char *find_conflict(const cli_args *args, const subject_options *options)
{
    if ((options->exec != NULL) + (options->address != NULL) + (args->program.count > 0) > 1)
        return "name one subject: --exec COMMAND, --connect HOST:PORT or -- ADAPTER";
    if (options->error_pattern && !options->exec)
        return "--error-pattern applies only to --exec";
    if (options->exec && !options->exec[strspn(options->exec, " \t\n")])
        return "the command of --exec is empty";
    return NULL;
}

bool subject_options_read(const cli_args *args, subject_options *options)
{
    *options = (subject_options){.timeout = DEFAULT_TIMEOUT,
                                 .exec = cli_value(args, "exec", NULL),
                                 .error_pattern = cli_value(args, "error-pattern", NULL),
                                 .address = cli_value(args, "connect", NULL)};
    const char *conflict = find_conflict(args, options);
    if (conflict) {
        cli_usage_error(args, "%s", conflict);
        return false;
    }
    if (!cli_real(args, "timeout", 0.001, LONGEST_TIMEOUT, &options->timeout))
        return false;
    if (options->exec)
        options->mode = SUBJECT_EXEC;
    else if (options->address)
        options->mode = SUBJECT_CONNECT;
    else if (args->program.count)
        name_program(args->program, options);
    else
        name_reference(args, options);
    return true;
}

void subject_options_free(subject_options *options)
{
    free((void *)options->argv);
    options->argv = NULL;
}

void subject_print_failure(const failure *why, const buffer *said)
{
    size_t end = said->size, start = end > MAX_SAID ? end - MAX_SAID : 0;
    cli_error("%s", why->message);
    while (start < end) {
        const char *line = said->data + start, *line_end = memchr(line, '\n', end - start);
        size_t length = line_end ? (size_t)(line_end - line) : end - start;
        buffer shown = {0};
        escape_terminal_lines(&shown, line, length);
        fprintf(stderr, "  | %s\n", buffer_text(&shown));
        buffer_free(&shown);
        start += length + 1;
    }
}

static void quote_words(const char *const *words, buffer *out)
{
    for (; *words; words++) {
        buffer_putc(out, ' ');
        escape_shell_visibly(out, *words);
    }
}

char *subject_describe(const subject_options *options)
{
    buffer text = {0};
    if (options->mode != SUBJECT_ADAPTER)
        return xstrdup(options->exec ? options->exec : options->address);
    quote_words(options->argv, &text);
    buffer_drop(&text, 1);
    return buffer_take(&text);
}

void subject_quote(const cli_args *args, const subject_options *options, buffer *out)
{
    static const char *const flags[] = {"--model", "--timeout", "--error-pattern", "--exec",
                                        "--connect"};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        cli_list values = cli_values(args, flags[i] + 2);
        for (size_t k = 0; k < values.count; k++)
            quote_words((const char *[]){flags[i], values.items[k], NULL}, out);
    }
    if (options->mode == SUBJECT_ADAPTER && !options->is_reference) {
        buffer_puts(out, " --");
        quote_words(options->argv, out);
    }
}

static bool digest_regular_file(const char *path, char hex[DIGEST_TEXT])
{
    struct stat status;
    failure why;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && digest_file(path, hex, &why);
}

static bool digest_on_path(const char *name, char hex[DIGEST_TEXT])
{
    bool found = false;
    if (strchr(name, '/'))
        return digest_regular_file(name, hex);
    for (const char *rest = getenv("PATH"); rest && *rest && !found;) {
        size_t length = strcspn(rest, ":");
        char *path = xprintf("%.*s/%s", (int)length, rest, name);
        found = access(path, X_OK) == 0 && digest_regular_file(path, hex);
        free(path);
        rest += length + (rest[length] == ':');
    }
    return found;
}

/* In `python3 dump.py` or `java -jar dump.jar` the subject is the file, not the interpreter. */
static bool digest_words(const char *const *words, char hex[DIGEST_TEXT])
{
    static const char *const interpreters[] = {"python", "pypy", "java",   "node", "ruby",
                                               "perl",   "mono", "dotnet", "bash", "sh"};
    const char *slash = strrchr(words[0], '/'), *name = slash ? slash + 1 : words[0];
    size_t length = strcspn(name, "0123456789");
    for (size_t i = 0; i < sizeof interpreters / sizeof *interpreters; i++) {
        if (strlen(interpreters[i]) != length || strncmp(name, interpreters[i], length) != 0)
            continue;
        while (*++words) {
            if (digest_regular_file(*words, hex))
                return true;
        }
        return false;
    }
    return digest_on_path(words[0], hex);
}

/* Only the first simple command is read, and nothing in it is run. */
static bool digest_command(const char *command, char hex[DIGEST_TEXT])
{
    char *head = xmemdup(command, strcspn(command, "{|&;<>()`\n"));
    wordexp_t words;
    bool found = false;
    if (wordexp(head, &words, WRDE_NOCMD) == 0) {
        found = words.we_wordc && digest_words((const char *const *)words.we_wordv, hex);
        wordfree(&words);
    }
    free(head);
    return found;
}

void subject_digest(const subject_options *options, char hex[DIGEST_TEXT])
{
    bool found = false;
    if (options->is_reference)
        found = digest_regular_file(options->path, hex);
    else if (options->mode == SUBJECT_ADAPTER)
        found = digest_words(options->argv, hex);
    else if (options->mode == SUBJECT_EXEC)
        found = digest_command(options->exec, hex);
    if (!found)
        hex[0] = '\0';
}
