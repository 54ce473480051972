/* What a subject is called in a report, and the digest of its program. */
#include "subject/options.h"

#include "base/escape.h"
#include "base/memory.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wordexp.h>

char *subject_describe(const subject_options *options)
{
    buffer text = {0};
    if (options->mode != SUBJECT_ADAPTER)
        return xstrdup(options->exec ? options->exec : options->address);
    escape_shell_words(&text, options->argv);
    buffer_drop(&text, 1);
    return buffer_take(&text);
}

char *subject_replay_command(const subject_options *options, const char *more_options,
                             const char *path)
{
    buffer line = {0};
    buffer_printf(&line, "%s fuzz%s --replay %s", options->tpegcheck, more_options,
                  path[0] == '-' && path[1] ? "./" : "");
    escape_shell_visibly(&line, path);
    buffer_puts(&line, options->naming);
    return buffer_take(&line);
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
