/* What a command needs from the command line. Each file commands/NAME.c defines
 * `const cli_command command_NAME`; parsing, --help, the man page and shell completion all come
 * from that table. Every command also takes --help and a repeatable --model FILE. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "base/buffer.h"
#include "base/failure.h"

#include <stdint.h>
#include <tpeg/model.h>

#define CLI_ANY SIZE_MAX /* for `max_operands` */

typedef struct {
    const char *name;    /* without the dashes */
    const char *value;   /* its placeholder, such as "FILE" or "DIR"; NULL for a plain flag */
    const char *help;    /* wrapped when shown */
    const char *choices; /* as "text|json", or NULL; any other value is refused */
    bool repeats;        /* otherwise a second use is refused */
    char letter;         /* a short form, as 'j' for -j, or 0 */
} cli_option;

typedef struct {
    const char *purpose;
    const char *line; /* the whole command line */
} cli_example;

typedef struct cli_args cli_args;

typedef struct {
    const char *summary;         /* one line, with no full stop */
    const char *usage;           /* what follows "tpegcheck NAME"; one line for each form */
    const char *description;     /* wrapped when shown; a line that begins with a space is kept */
    const cli_option *options;   /* ended by a zeroed entry; may be NULL */
    const cli_example *examples; /* ended by a zeroed entry */
    size_t min_operands, max_operands;
    bool takes_program; /* what follows `--` is a program to run, and not more operands */
    int (*run)(const cli_args *args);
} cli_command;

typedef struct {
    const char *name;
    const cli_command *command;
} cli_entry;

/* Every command, sorted by name and ended by a NULL name. */
extern const cli_entry cli_commands[];

/* All of it lives until the command returns. */
struct cli_args {
    const cli_entry *entry;
    string_list line;     /* the whole command line, from the program's own name on */
    string_list operands; /* a lone `-` is one */
    string_list program;
    struct cli_state *state;
};

/* Runs the command that `argv` names and returns the exit status. A failure to write standard
 * output becomes STATUS_ERROR here, so commands need not check each write. */
int cli_main(const cli_entry *commands, int argc, char **argv);

/* Options by name. Asking for one that the command's table lacks aborts. */
bool cli_flag(const cli_args *args, const char *name);
const char *cli_value(const cli_args *args, const char *name, const char *absent);
string_list cli_values(const cli_args *args, const char *name);
/* Appends these options, up to a NULL, with the values that were given, quoted for a shell. */
void cli_quote_given(const cli_args *args, const char *const *names, buffer *out);
/* The index of the value among the option's `choices`; 0 when it is absent. */
size_t cli_choice(const cli_args *args, const char *name);

/* These leave `*value` alone when the option is absent. False means that an error was printed. */
bool cli_integer(const cli_args *args, const char *name, uint64_t min, uint64_t max,
                 uint64_t *value);
bool cli_real(const cli_args *args, const char *name, double min, double max, double *value);

/* The built-in models and those of --model, loaded on first use and freed when the command
 * returns. NULL means that an error was printed. */
tpeg_registry *cli_registry(const cli_args *args);
/* Adds a model file, reading an import NAME from NAME.tpm beside it. Prints the error, and
 * returns STATUS_FAULT for a wrong model or STATUS_ERROR for an unreadable one. `model` may be
 * NULL. */
int cli_load_model(tpeg_registry *registry, const char *path, const tpeg_model **model);

/* Prints "tpegcheck: " and the message on standard error, with control characters escaped.
 * Returns STATUS_ERROR. */
int cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The same for a failure, with any words that it quotes. */
int cli_fail(const failure *why);
/* As cli_error, followed by a pointer to the command's --help. */
int cli_usage_error(const cli_args *args, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
