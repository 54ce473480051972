#include "commands/options/recording.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/suggest.h"

#include <string.h>

bool recording_read_forms(const cli_args *args, input_forms *forms)
{
    const char *text = cli_value(args, "input", NULL);
    failure why;
    *forms = (input_forms){0};
    if (!text || input_parse_forms(text, forms, &why))
        return true;
    cli_usage_error(args, "--input: %s", why.message);
    return false;
}

static const tpeg_model *find_application(const tpeg_registry *registry, const char *name)
{
    const tpeg_model *model = tpeg_find_model(registry, name);
    return model && model->frame ? model : NULL;
}

static void list_applications(const tpeg_registry *registry, buffer *out)
{
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        if (model->frame && model == tpeg_find_model(registry, model->name))
            buffer_printf(out, "%s%s", out->size > 0 ? ", " : "", model->name);
    }
}

static bool parse_assumption(const cli_args *args, const char *text, recording_options *options)
{
    size_t digits = strcspn(text, "=");
    char *number = xmemdup(text, digits);
    uint64_t scid = 0;
    bool well_formed = text[digits] == '=' && parse_integer(number, 1, UINT8_MAX, &scid);
    free(number);
    const tpeg_model *model =
        well_formed ? find_application(options->registry, text + digits + 1) : NULL;
    buffer names = {0};
    list_applications(options->registry, &names);
    bool is_new = !options->assumed[scid] || options->assumed[scid] == model;
    if (!well_formed)
        cli_usage_error(args, "--app takes SCID=NAME with an SCID from 1 to 255, not '%s'", text);
    else if (!model)
        cli_usage_error(args, "--app: '%s' is not an application; there are %s", text + digits + 1,
                        buffer_text(&names));
    else if (!is_new)
        cli_usage_error(args, "--app: SCID %u is given two applications", (unsigned)scid);
    buffer_free(&names);
    options->assumed[scid] = model;
    return model && is_new;
}

static void refuse_bare_name(const cli_args *args, const tpeg_registry *registry, const char *name)
{
    const char *dot = strrchr(name, '.');
    name_suggestion nearest = {.typed = dot ? dot + 1 : name};
    const tpeg_model *owner = NULL;
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        const char *before = nearest.best;
        for (size_t j = 0; j < model->type_count; j++)
            suggest(&nearest, model->types[j]->name);
        owner = nearest.best != before ? model : owner;
    }
    buffer choices = {0};
    list_applications(registry, &choices);
    buffer_puts(&choices, ") nor a type such as IntUnLoMB or pki.Logo");
    if (owner)
        buffer_printf(&choices, "; did you mean %s.%s?", owner->name, nearest.best);
    cli_usage_error(args, "--as: '%s' is neither an application (%s", name, buffer_text(&choices));
    buffer_free(&choices);
}

static bool parse_bare(const cli_args *args, recording_options *options)
{
    const char *name = cli_value(args, "as", NULL);
    uint64_t table = TPEG_LATIN_1;
    if (!cli_integer(args, "character-table", 0, UINT8_MAX, &table))
        return false;
    options->character_table = (uint8_t)table;
    if (!name && cli_value(args, "character-table", NULL)) {
        cli_usage_error(args, "--character-table needs --as: a stream names its own, in GST1");
        return false;
    }
    if (!name)
        return true;
    options->forms.is_bare = true;
    if (cli_values(args, "app").count > 0) {
        cli_usage_error(args, "--app cannot go with --as, whose input has no frames");
        return false;
    }
    options->as_application = find_application(options->registry, name);
    options->as_type = options->as_application ? NULL : tpeg_find_type(options->registry, name);
    if (!options->as_application && !options->as_type)
        refuse_bare_name(args, options->registry, name);
    return options->as_application || options->as_type;
}

bool recording_read_assumptions(const cli_args *args, recording_options *options)
{
    string_list assumptions = cli_values(args, "app");
    for (size_t i = 0; i < assumptions.count; i++)
        if (!parse_assumption(args, assumptions.items[i], options))
            return false;
    return true;
}

bool recording_read_options(const cli_args *args, recording_options *options)
{
    *options = (recording_options){.registry = cli_registry(args)};
    return options->registry && recording_read_forms(args, &options->forms) &&
           recording_read_assumptions(args, options) && parse_bare(args, options);
}
