/* Reads a stored report through the same functions that build one, and derives its summary anew. */
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"
#include "report/content.h"
#include "report/fields.h"
#include "reports/stored.h"

typedef struct {
    const json_t *document;
    memory_arena scratch;
    report *rep;
    failure *why;
} report_loader;

static bool check_format(const json_t *document, const char *name, failure *why)
{
    const char *format = json_string_value(json_object_get(document, "format"));
    uint64_t version = 0;
    if (!format || strcmp(format, REPORT_FORMAT) != 0)
        return failure_in_content(why, "%s: not a report: it lacks \"format\": \"%s\"", name,
                                  REPORT_FORMAT);
    if (!number_from_json(json_object_get(document, "version"), &version, why) || !version)
        return failure_in_content(
            why, "%s: malformed report: .version must be a whole number from 1", name);
    if (version > REPORT_VERSION)
        return failure_in_content(why,
                                  "%s: the report has version %" PRIu64
                                  ", and this tpegcheck reads up to version %d: use a newer one",
                                  name, version, REPORT_VERSION);
    return true;
}

/* NULL on failure. */
static const void *read_list(report_loader *loader, const char *key, const record_layout *layout,
                             size_t *count)
{
    const void *records = NULL;
    if (fields_list_from_json(&loader->scratch, layout, json_object_get(loader->document, key),
                              &records, count, loader->why))
        return records;
    fields_fail_within(loader->why, key, 0);
    return NULL;
}

static bool read_requirements(report_loader *loader)
{
    size_t count = 0;
    const report_requirement *items =
        read_list(loader, "requirements", &requirement_layout, &count);
    for (size_t i = 0; items && i < count; i++) {
        report_add_requirement(loader->rep, &items[i]);
        if (loader->rep->requirement_count == i)
            return failure_in_content(loader->why, "the requirement %s stands twice", items[i].id);
    }
    return items != NULL;
}

static bool read_inputs(report_loader *loader)
{
    size_t count = 0;
    const report_input *items = read_list(loader, "inputs", &input_layout, &count);
    for (size_t i = 0; items && i < count; i++)
        report_add_input(loader->rep, &items[i]);
    return items != NULL;
}

static bool read_cases(report_loader *loader)
{
    report *rep = loader->rep;
    size_t count = 0;
    const report_case *items = read_list(loader, "cases", &case_layout, &count);
    if (!items)
        return false;
    for (size_t i = 0; i < count; i++) {
        const report_evidence *evidence = items[i].evidence;
        report_add_case(rep, &items[i]);
        if (!requirement_named(rep, rep->cases[i].requirement))
            return failure_in_content(loader->why, ".cases[%zu] names the unknown requirement %s",
                                      i, items[i].requirement);
        if (evidence && evidence->fault_span > evidence->span_count)
            return failure_in_content(loader->why, ".cases[%zu].evidence.faultSpan names no span",
                                      i);
    }
    const char *repeated = NULL;
    json_decref(index_cases(rep, &repeated));
    return !repeated || failure_in_content(loader->why, "the case %s stands twice", repeated);
}

static bool read_document(report_loader *loader)
{
    report_header header = {0};
    if (!fields_from_json(&loader->scratch, &header_layout, loader->document, &header, loader->why))
        return false;
    const report_scope *scope = &header.scope;
    if (scope->shard > scope->shards || (scope->shards && !scope->shard))
        return failure_in_content(loader->why, ".scope.shard must be from 1 to .scope.shards");
    if (!read_requirements(loader) || !read_inputs(loader) || !read_cases(loader))
        return false;
    report_finish(loader->rep, &header, NULL, NULL);
    return true;
}

report *report_from_json(const json_t *document, const char *name, failure *why)
{
    if (!check_format(document, name, why))
        return NULL;
    failure cause = {0};
    report_loader loader = {.document = document, .rep = report_new(), .why = &cause};
    bool read = read_document(&loader);
    arena_free(&loader.scratch);
    if (read)
        return loader.rep;
    report_free(loader.rep);
    failure_in_content(why, "%s: malformed report: %s", name, cause.message);
    return NULL;
}

report *report_load(const char *path, failure *why)
{
    struct stat status;
    bool is_directory =
        strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    char *file = is_directory ? xprintf("%s/report.json", path) : xstrdup(path);
    json_t *document = json_read_file(file, REPORT_MAX_FILE, why);
    report *rep = document ? report_from_json(document, file_label(file), why) : NULL;
    json_decref(document);
    free(file);
    return rep;
}
