#include "commands/options/profile.h"

#include "base/memory.h"
#include "commands/options/recording.h"

#include <stdio.h>

/* --app as a profile has it, or NULL after an error. */
static json_t *read_scids(const cli_args *args)
{
    recording_options read = {.registry = cli_registry(args)};
    if (!recording_read_assumptions(args, &read))
        return NULL;
    json_t *scids = must(json_object());
    for (unsigned scid = 1; scid <= UINT8_MAX; scid++) {
        char key[sizeof "255"];
        snprintf(key, sizeof key, "%u", scid);
        if (read.assumed[scid])
            json_object_set_new(scids, key, json_string(read.assumed[scid]->name));
    }
    return scids;
}

bool feed_options_read(const cli_args *args, profile **given)
{
    const char *form = cli_value(args, "feed", NULL);
    const tpeg_registry *registry = cli_registry(args);
    bool has_scids = cli_values(args, "app").count > 0;
    output_form parsed;
    failure why;
    if (!registry || (!form && !has_scids))
        return registry != NULL;
    if (form && !output_parse(form, registry, &parsed, &why)) {
        cli_usage_error(args, "--feed: %s", why.message);
        return false;
    }
    json_t *scids = has_scids ? read_scids(args) : NULL;
    if (has_scids && !scids)
        return false;
    if (!*given)
        *given = profile_new(json_object(), PROFILE_NONE, registry);
    if (form)
        json_object_set_new((*given)->document, "feed", json_string(form));
    if (scids)
        json_object_set_new((*given)->document, "scids", scids);
    if (profile_read_feed((*given)->document, registry, &(*given)->feed, &why))
        return true;
    cli_usage_error(args, "--app: %s", why.message);
    return false;
}

bool profile_options_read(const cli_args *args, profile **given)
{
    const char *path = cli_value(args, "profile", NULL);
    const tpeg_registry *registry = cli_registry(args);
    failure why;
    *given = registry && path ? profile_read(path, registry, &why) : NULL;
    if (registry && path && !*given)
        cli_fail(&why);
    return registry && (*given || !path) && feed_options_read(args, given);
}

bool feed_options_check(const cli_args *args, const profile *given, const subject_options *subject)
{
    if (!given || subject->mode == SUBJECT_EXEC)
        return true;
    output_form form = given->feed.form;
    form.is_compressed = false;
    if (form.part >= PART_COMPONENT_FRAME)
        cli_usage_error(args,
                        "the feed %s needs --exec: an adapter replies with whole frames, and gets "
                        "bare messages through decodeMessage",
                        profile_feed_name(given));
    else if (subject->is_reference && !output_is_plain(&form))
        cli_usage_error(args,
                        "the feed %s needs a subject, as the built-in reference takes streams",
                        profile_feed_name(given));
    else
        return true;
    return false;
}
