/* From the command line to one command, and from its end to the exit status. */
#include "base/suggest.h"
#include "cli/help.h"
#include "cli/options.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static bool is(const char *word, const char *expected)
{
    return strcmp(word, expected) == 0;
}

/* NULL means that an error was printed. */
static const cli_entry *find_command(const cli_entry *commands, const char *name)
{
    name_suggestion suggestion = {.typed = name};
    suggest(&suggestion, "--help");
    suggest(&suggestion, "--version");
    for (const cli_entry *entry = commands; entry->name; entry++) {
        if (is(name, entry->name))
            return entry;
        suggest(&suggestion, entry->name);
    }
    if (suggestion.best)
        cli_error("unknown command '%s'; did you mean '%s'?", name, suggestion.best);
    else if (name[0] == '-')
        cli_error("a command must come before '%s'", name);
    else
        cli_error("unknown command '%s'", name);
    fputs("Try 'tpegcheck --help'.\n", stderr);
    return NULL;
}

static int run_command(const cli_entry *entry, int argc, char **argv)
{
    if (!entry)
        return STATUS_ERROR;
    cli_args args;
    int status = cli_parse(&args, entry, argc, argv) ? STATUS_OK : STATUS_ERROR;
    if (status == STATUS_OK && cli_flag(&args, "help"))
        cli_write_help(stdout, entry);
    else if (status == STATUS_OK)
        status = entry->command->run(&args);
    if (args.state->registry)
        tpeg_registry_free(args.state->registry);
    cli_args_free(&args);
    return status;
}

static int show_help(const cli_entry *commands, const char *topic)
{
    if (!topic) {
        cli_write_overview(stdout, commands);
        return STATUS_OK;
    }
    const cli_entry *entry = find_command(commands, topic);
    if (entry)
        cli_write_help(stdout, entry);
    return entry ? STATUS_OK : STATUS_ERROR;
}

static int dispatch(const cli_entry *commands, int argc, char **argv)
{
    if (argc < 2) {
        cli_write_overview(stderr, commands);
        return STATUS_ERROR;
    }
    if (is(argv[1], "--help") || is(argv[1], "-h") || is(argv[1], "help"))
        return show_help(commands, argc > 2 ? argv[2] : NULL);
    if (is(argv[1], "--version"))
        puts("tpegcheck " TPEG_VERSION);
    else if (is(argv[1], "--man-page"))
        cli_write_man_page(stdout, commands);
    else if (is(argv[1], "--bash-completion"))
        cli_write_completion(stdout, commands);
    else
        return run_command(find_command(commands, argv[1]), argc, argv);
    return STATUS_OK;
}

/* Were a standard descriptor closed, the next file to be opened would take its place. Opening
 * the stand-in the wrong way round keeps every use of it an error. */
static void occupy_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int cli_main(const cli_entry *commands, int argc, char **argv)
{
    occupy_standard_descriptors();
    int status = dispatch(commands, argc, argv);
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    /* The cause of an earlier failure is gone, but a write of nothing often meets it again. */
    if (errno == 0 && write(STDOUT_FILENO, "", 0) == 0)
        return cli_error("cannot write to standard output; is the disk full or the reader gone?");
    return cli_error("cannot write to standard output: %s", strerror(errno));
}
