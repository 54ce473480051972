#include "subject/exec.h"

#include "base/memory.h"
#include "subject/crash.h"
#include "subject/placeholder.h"
#include "subject/process.h"
#include "subject/shell_line.h"
#include "subject/shortage.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RANDOM_LETTERS = 10, OPEN_DIRECTORIES = 16 };

struct exec_subject {
    const subject_options *options;
    subject_pace *pace;
    char *directory; /* with a slash at its end */
    char *path;
    char *program; /* the shell, unless the command needs none */
    bool names_file, has_pattern;
    regex_t pattern;
    process shell;
    buffer out, err;
};

/* Unlike mkdtemp it uses no digits, which a command that prints the path could pass off as a
 * marker. */
static bool make_directory(exec_subject *subject, failure *why)
{
    const char *parent = getenv("TMPDIR");
    unsigned char letters[RANDOM_LETTERS + 1] = {0};
    if (!parent || !*parent)
        parent = "/tmp";
    char *absolute = realpath(parent, NULL); /* the command may change its directory */
    if (absolute && getrandom(letters, RANDOM_LETTERS, 0) == RANDOM_LETTERS) {
        for (size_t i = 0; i < RANDOM_LETTERS; i++)
            letters[i] = (unsigned char)('a' + letters[i] % 26);
        subject->directory = xprintf("%s/tpegcheck-%s/", absolute, (char *)letters);
        if (mkdir(subject->directory, 0700) == 0)
            subject->path = xprintf("%sinput.tpg", subject->directory);
    }
    if (!subject->path)
        failure_set(why, "cannot make a temporary directory in %s: %s", parent, strerror(errno));
    free(absolute);
    return subject->path != NULL;
}

static bool compile_pattern(exec_subject *subject, failure *why)
{
    const char *pattern = subject->options->error_pattern;
    char cause[200];
    if (!pattern)
        return true;
    /* The C library would take it for the letter. */
    if (strstr(pattern, "\\d") && !strstr(pattern, "\\\\d"))
        return failure_set(why, "--error-pattern is a POSIX expression: write [0-9] for \\d");
    int error = regcomp(&subject->pattern, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB);
    subject->has_pattern = error == 0;
    if (!error)
        return true;
    regerror(error, &subject->pattern, cause, sizeof cause);
    return failure_set(why, "--error-pattern '%s' is not a POSIX extended expression: %s", pattern,
                       cause);
}

static bool open_shell(exec_subject *subject, failure *why)
{
    buffer script = {0};
    subject->names_file = placeholder_fill(subject->options->exec, subject->path, &script);
    memory_arena arena = {0};
    const char **argv = shell_plain_command(&arena, buffer_text(&script));
    subject->program = xstrdup(argv ? argv[0] : "/bin/sh");
    bool opened = process_open(
        &subject->shell, subject->program,
        argv ? argv : (const char *[]){"sh", "-c", buffer_text(&script), NULL}, true, why);
    arena_free(&arena);
    buffer_free(&script);
    return opened;
}

exec_subject *exec_new(const subject_options *options, subject_pace *pace, failure *why)
{
    exec_subject *subject = xcalloc(1, sizeof *subject);
    subject->options = options;
    subject->pace = pace;
    if (compile_pattern(subject, why) && make_directory(subject, why) && open_shell(subject, why))
        return subject;
    exec_free(subject);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    (void)remove(path);
    return 0;
}

void exec_free(exec_subject *subject)
{
    if (!subject)
        return;
    if (subject->shell.keeper)
        process_close(&subject->shell);
    if (subject->path) /* with whatever the command wrote beside its input */
        nftw(subject->directory, remove_entry, OPEN_DIRECTORIES, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    if (subject->has_pattern)
        regfree(&subject->pattern);
    buffer_free(&subject->out);
    buffer_free(&subject->err);
    free(subject->directory);
    free(subject->path);
    free(subject->program);
    free(subject);
}

/* The file is made anew, as the last run may have changed, moved or replaced it. */
static bool write_input(const exec_subject *subject, const char *bytes, size_t size)
{
    unlink(subject->path);
    int file = open(subject->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    ssize_t written = 0;
    if (file < 0)
        return false;
    for (; size && (written = write(file, bytes, size)) > 0; size -= (size_t)written)
        bytes += written;
    return close(file) == 0 && size == 0;
}

static bool start(exec_subject *subject, const void *bytes, size_t size, failure *why)
{
    int input = -1;
    if (write_input(subject, bytes, size))
        input = open(subject->names_file ? "/dev/null" : subject->path, O_RDONLY | O_CLOEXEC);
    if (input < 0)
        return failure_set(why, "cannot write %s: %s", subject->path, strerror(errno));
    bool started = process_start(&subject->shell, input, why);
    close(input);
    return started;
}

static bool flooded(const exec_subject *subject)
{
    return subject->out.size + subject->err.size > SUBJECT_MAX_OUTPUT;
}

static bool read_output(exec_subject *subject)
{
    bool from_out = process_read(&subject->shell.out, &subject->out);
    return process_read(&subject->shell.err, &subject->err) || from_out;
}

static wait_result collect(exec_subject *subject, input_timer *timer)
{
    process *shell = &subject->shell;
    wait_result waited = WAIT_READY;
    buffer_truncate(&subject->out, 0);
    buffer_truncate(&subject->err, 0);
    for (bool ended = false; !ended && waited == WAIT_READY && !flooded(subject);) {
        struct pollfd files[] = {
            {shell->ended, POLLIN, 0}, {shell->out, POLLIN, 0}, {shell->err, POLLIN, 0}};
        waited = timer_wait(timer, files, 3);
        ended = files[0].revents != 0;
        read_output(subject);
    }
    process_stop(shell);
    while (!flooded(subject) && read_output(subject))
        continue;
    return waited;
}

/* So that the output is the same in every run. */
static void erase_all(buffer *text, const char *word)
{
    size_t length = strlen(word), kept = 0;
    for (size_t at = 0; at < text->size;) {
        const char *found = memmem(text->data + at, text->size - at, word, length);
        size_t span = found ? (size_t)(found - text->data) - at : text->size - at;
        memmove(text->data + kept, text->data + at, span);
        kept += span;
        at += span + length;
    }
    buffer_truncate(text, kept);
}

/* Where the processes cannot be followed, a shell's own words are all that tells of a death. */
static int status_told_by_shell(const buffer *err)
{
    static const struct {
        const char *words;
        int signal;
    } deaths[] = {{"Segmentation fault", SIGSEGV}, {"Bus error", SIGBUS},
                  {"Illegal instruction", SIGILL}, {"Floating point exception", SIGFPE},
                  {"Aborted\n", SIGABRT},          {"Aborted (core", SIGABRT},
                  {"Aborted    ", SIGABRT}};
    for (size_t i = 0; i < sizeof deaths / sizeof *deaths; i++)
        if (memmem(buffer_text(err), err->size, deaths[i].words, strlen(deaths[i].words)))
            return deaths[i].signal;
    return 0;
}

/* The status of a pipeline or a script is only that of its last command. */
static subject_fault *find_crash(const exec_subject *subject, bool has_ended)
{
    const watch_record *inner = &subject->shell.inner;
    const buffer *out = &subject->out, *err = &subject->err;
    subject_fault *fault = NULL;
    for (int i = 0; !fault && i < inner->failure_count; i++)
        fault = crash_find(inner->failures[i], out, err);
    int status =
        has_ended && subject->shell.status != inner->filter_status ? subject->shell.status : 0;
    if (!fault)
        fault = crash_find(status, out, err);
    return fault || inner->is_following ? fault : crash_find(status_told_by_shell(err), out, err);
}

/* Takes over `hang`, which is NULL if the command ended. */
static subject_fault *find_fault(const exec_subject *subject, subject_fault *hang)
{
    subject_fault *crash = find_crash(subject, !hang);
    if (crash) {
        free(hang);
        return crash;
    }
    if (hang)
        fault_quote_start(hang, buffer_text(&subject->err), subject->err.size);
    return hang;
}

static void keep_output(const exec_subject *subject, subject_result *result)
{
    buffer *output = &result->output;
    buffer_add(output, buffer_text(&subject->out), subject->out.size);
    if (output->size && subject->err.size && output->data[output->size - 1] != '\n')
        buffer_putc(output, '\n');
    result->error_start = output->size;
    buffer_add(output, buffer_text(&subject->err), subject->err.size);
    result->weight = output->size;
    result->exit_status = WEXITSTATUS(subject->shell.status);
    regmatch_t all = {0, (regoff_t)output->size};
    result->complained = subject->has_pattern && regexec(&subject->pattern, buffer_text(output), 1,
                                                         &all, REG_STARTEND) == 0;
}

bool exec_run(exec_subject *subject, const subject_input *input, subject_result *result,
              failure *why)
{
    *result = (subject_result){0};
    if (!start(subject, input->bytes, input->size, why))
        return false;
    input_timer timer = timer_start(subject->pace, input->kind, false);
    wait_result waited = collect(subject, &timer);
    subject_fault *hang = timer_stop(&timer, waited);
    const process *shell = &subject->shell;
    bool has_failed = shell->status != 0 || shell->inner.failure_count > 0;
    bool counts = waited != WAIT_INTERRUPTED || failure_set(why, "interrupted");
    counts = counts &&
             (!shell->exec_error || failure_set(why, "cannot run %s: %s", subject->program,
                                                strerror(shell->exec_error))) &&
             !(has_failed && shortage_find(buffer_text(&subject->err), subject->err.size, why));
    if (!counts || shell->inner.disturbed) {
        free(hang);
        return counts && exec_run(subject, input, result, why);
    }
    bool is_flood = flooded(subject);
    erase_all(&subject->out, subject->directory);
    erase_all(&subject->err, subject->directory);
    if (is_flood) {
        const buffer *longer =
            subject->out.size > subject->err.size ? &subject->out : &subject->err;
        free(hang);
        result->fault = fault_flood();
        fault_quote_start(result->fault, longer->data, longer->size);
    } else {
        result->fault = find_fault(subject, hang);
        keep_output(subject, result);
    }
    return true;
}
