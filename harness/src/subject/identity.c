/* What a subject is called in a report. */
#include "subject/options.h"

#include "base/escape.h"
#include "base/memory.h"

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
