/* The subject that a command line names. */
#ifndef SUBJECT_OPTIONS_H
#define SUBJECT_OPTIONS_H

#include "base/buffer.h"
#include "base/digest.h"
#include "cli/cli.h"

/* For the option table of a command, which must also set `takes_program`. */
/* clang-format off */
#define SUBJECT_OPTIONS                                                                            \
    {.name = "exec", .value = "COMMAND",                                                           \
     .help = "Test a shell command, run once for each input. {} stands for a file that holds "     \
             "the stream; without it the stream is standard input"},                               \
    {.name = "error-pattern", .value = "REGEX",                                                    \
     .help = "With --exec: output that matches this POSIX extended expression is a complaint "     \
             "about the input"},                                                                   \
    {.name = "connect", .value = "HOST:PORT", .help = "Test an adapter that listens on TCP"},      \
    {.name = "timeout", .value = "SECONDS",                                                        \
     .help = "The time for one input, after which the subject has hung (default 10)"}
/* clang-format on */

typedef enum { SUBJECT_ADAPTER, SUBJECT_EXEC, SUBJECT_CONNECT } subject_mode;

typedef struct {
    subject_mode mode;
    double timeout;
    const char *exec, *error_pattern; /* SUBJECT_EXEC; the pattern may be NULL */
    const char *address;              /* SUBJECT_CONNECT */
    const char *path;                 /* SUBJECT_ADAPTER: the program, */
    const char **argv;                /* and its arguments */
    bool is_reference;                /* none was named, so it is our own `adapter` command */
} subject_options;

/* False means that an error was printed. The options borrow from `args`. */
bool subject_options_read(const cli_args *args, subject_options *options);
void subject_options_free(subject_options *options);

/* Prints why a subject cannot start, and what it said. */
void subject_print_failure(const failure *why, const buffer *said);

/* Its command line or address, for people. The caller frees it. */
char *subject_describe(const subject_options *options);
/* Appends the options that name this subject again, --model included, each after a space and
 * quoted for a shell. They must end the command line. */
void subject_quote(const cli_args *args, const subject_options *options, buffer *out);
/* The digest of the program that it starts, or an empty string if that cannot be told. */
void subject_digest(const subject_options *options, char hex[DIGEST_TEXT]);

#endif
