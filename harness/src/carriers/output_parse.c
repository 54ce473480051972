/* Reads the name of a form for output. */
#include "carriers/output.h"

#include "base/memory.h"
#include "base/suggest.h"
#include "carriers/dab.h"

#include <string.h>

enum { DEFAULT_PACKET_ADDRESS = 1 };

/* Layers stand in this order, from the outside in. */
typedef enum { AT_ENCODING, AT_PACKETS, AT_GROUPS, AT_PART, AT_ZLIB, AT_END } layer_place;

static const char *const layer_names[] = {"stream",      "zlib",          "dab-groups",
                                          "dab-packets", "service-frame", "gzip",
                                          "hex",         "base64",        "component-frame"};

static bool is_class(const tpeg_type *type)
{
    return (type->kind == TPEG_STRUCTURE || type->kind == TPEG_COMPONENT) && !type->is_abstract;
}

/* The caller frees the nearest name, which may be NULL. */
static char *nearest_name(const tpeg_registry *registry, const char *typed)
{
    const char *dot = strrchr(typed, '.');
    name_suggestion nearest = {.typed = dot ? dot + 1 : typed};
    const tpeg_model *owner = NULL;
    for (size_t i = 0; !dot && i < sizeof layer_names / sizeof *layer_names; i++)
        suggest(&nearest, layer_names[i]);
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        const char *before = nearest.best;
        if (model->frame && !dot)
            suggest(&nearest, model->name);
        owner = nearest.best != before ? NULL : owner;
        before = nearest.best;
        for (size_t j = 0; j < model->type_count; j++)
            if (is_class(model->types[j]))
                suggest(&nearest, model->types[j]->name);
        owner = nearest.best != before ? model : owner;
    }
    return !nearest.best ? NULL
           : owner       ? xprintf("%s.%s", owner->name, nearest.best)
                         : xstrdup(nearest.best);
}

static bool parse_bare(const char *name, output_form *form, failure *why)
{
    const tpeg_model *model = tpeg_find_model(form->registry, name);
    const tpeg_type *type = tpeg_find_type(form->registry, name);
    form->application = model && model->frame ? model : NULL;
    form->type = type && is_class(type) ? type : NULL;
    form->part = form->application ? PART_MESSAGES : PART_VALUE;
    if (form->application || form->type)
        return true;
    char *nearest = nearest_name(form->registry, name);
    failure_set(why,
                "'%.80s' is %s; the forms are stream, zlib, dab-groups, dab-packets, "
                "service-frame, component-frame, gzip, hex, base64, an application such as tec, "
                "and a class such as lrc.OpenLRLocationReference",
                name,
                !type               ? "not a form"
                : type->is_abstract ? "an abstract class, which is never sent"
                                    : "a type, but no class");
    if (nearest)
        failure_set(why, "%s; did you mean '%s'?", why->message, nearest);
    free(nearest);
    return false;
}

/* Sets the place at which the layer stands, and the first at which one may follow it. */
static bool parse_layer(const char *name, output_form *form, layer_place *place, layer_place *next,
                        failure *why)
{
    input_forms read;
    *place = AT_PART;
    *next = AT_END;
    if (strcmp(name, "zlib") == 0) {
        form->is_compressed = true;
        *place = AT_ZLIB;
        return true;
    }
    if (strcmp(name, "stream") == 0 || strcmp(name, "raw") == 0) {
        *next = AT_ZLIB;
        return true;
    }
    if (!input_parse_forms(name, &read, why) || read.layers[0] == INPUT_HTTP)
        return strncmp(name, "dab-packets:", strlen("dab-packets:")) != 0 &&
               parse_bare(name, form, why);
    input_form layer = read.layers[0];
    if (layer == INPUT_SERVICE_FRAME || layer == INPUT_COMPONENT_FRAME) {
        form->part = layer == INPUT_SERVICE_FRAME ? PART_SERVICE_FRAME : PART_COMPONENT_FRAME;
        *next = layer == INPUT_SERVICE_FRAME ? AT_ZLIB : AT_END;
    } else if (layer == INPUT_DAB_GROUPS || layer == INPUT_DAB_PACKETS) {
        form->in_groups = true;
        if (layer == INPUT_DAB_PACKETS)
            form->packet_address =
                read.packet_address ? read.packet_address : DEFAULT_PACKET_ADDRESS;
        *place = layer == INPUT_DAB_PACKETS ? AT_PACKETS : AT_GROUPS;
        *next = *place + 1;
        if (form->packet_address == DAB_FEC_ADDRESS)
            return failure_set(why, "the packet address %d is kept for error correction",
                               DAB_FEC_ADDRESS);
    } else if (form->encoding_count < INPUT_MAX_LAYERS) {
        form->encodings[form->encoding_count++] = layer;
        *place = *next = AT_ENCODING;
    } else {
        return failure_set(why, "at most %d layers can be named", INPUT_MAX_LAYERS);
    }
    return true;
}

bool output_parse(const char *text, const tpeg_registry *registry, output_form *form, failure *why)
{
    char *copy = xstrdup(text), *rest = copy;
    layer_place first_free = AT_ENCODING;
    bool valid = true;
    *form = (output_form){.registry = registry};
    for (const char *outer = "", *name; valid && (name = strsep(&rest, ",")); outer = name) {
        layer_place place, next;
        valid = parse_layer(name, form, &place, &next, why);
        if (valid && place < first_free)
            valid = failure_set(why,
                                "%s cannot lie within %s. Name the layers from the outside in, as "
                                "in dab-groups,zlib or base64,tec",
                                name, outer);
        else if (valid && form->in_groups && form->part != PART_STREAM)
            valid = failure_set(why,
                                "%s cannot lie within DAB data groups, which hold whole "
                                "transport frames",
                                name);
        first_free = next;
    }
    free(copy);
    return valid;
}
