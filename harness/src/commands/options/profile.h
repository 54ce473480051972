/* The options that say what a subject claims, and what it takes. */
#ifndef OPTIONS_PROFILE_H
#define OPTIONS_PROFILE_H

#include "cases/profile.h"
#include "cli/cli.h"
#include "subject/options.h"

/* clang-format off */
#define FEED_OPTIONS                                                                               \
    {.name = "feed", .value = "FORM",                                                              \
     .help = "What the subject takes, if not a plain stream: zlib, dab-groups, "                   \
             "dab-packets[:ADDRESS], service-frame, component-frame, the bare messages of an "     \
             "application (tec), or a bare value of a class (lrc.OpenLRLocationReference), each "  \
             "also within gzip, hex or base64. Join layers with commas, outermost first"},         \
    {.name = "app", .value = "SCID=NAME", .repeats = true,                                         \
     .help = "The subject takes this service component for this application, whatever the SNI "    \
             "says"}
#define PROFILE_OPTIONS                                                                            \
    {.name = "profile", .value = "FILE",                                                           \
     .help = "What the subject claims, as 'tpegcheck profile' drafts it. What is claimed must "    \
             "pass, and the rest is out of scope"},                                                \
    FEED_OPTIONS
/* clang-format on */

/* False means that an error was printed. Free the profile either way. */

/* Reads PROFILE_OPTIONS. `*given` is NULL without any of them. */
bool profile_options_read(const cli_args *args, profile **given);
/* Reads FEED_OPTIONS into a profile. If they need one and `*given` is NULL, it is made. */
bool feed_options_read(const cli_args *args, profile **given);
/* Whether this kind of subject can take the feed. `given` may be NULL. */
bool feed_options_check(const cli_args *args, const profile *given, const subject_options *subject);

#endif
