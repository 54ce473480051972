/* The options that say what a subject claims. */
#ifndef OPTIONS_PROFILE_H
#define OPTIONS_PROFILE_H

#include "cases/profile.h"
#include "cli/cli.h"

/* clang-format off */
#define PROFILE_OPTION                                                                             \
    {.name = "profile", .value = "FILE",                                                           \
     .help = "What the subject claims, as 'tpegcheck profile' drafts it. What is claimed must "    \
             "pass, and the rest is out of scope"}
/* clang-format on */

/* `*given` is NULL without the option. False means that an error was printed. */
static inline bool profile_option_read(const cli_args *args, profile **given)
{
    const char *path = cli_value(args, "profile", NULL);
    const tpeg_registry *registry = cli_registry(args);
    failure why;
    *given = registry && path ? profile_read(path, registry, &why) : NULL;
    if (registry && path && !*given)
        cli_fail(&why);
    return registry && (*given || !path);
}

#endif
