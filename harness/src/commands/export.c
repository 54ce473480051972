#include "base/file.h"
#include "base/memory.h"
#include "cases/describe.h"
#include "commands/options/profile.h"
#include "commands/options/selection.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *directory;
    const suite *all;
    const profile *given;
    json_t *entries;
    failure why;
} exporter;

/* Without the sync of file_write, which would take minutes for a whole suite. The manifest comes
 * last, so a folder that has one is complete. */
static bool write_plainly(exporter *job, const char *name, const void *bytes, size_t size)
{
    char *path = xprintf("%s/%s", job->directory, name), *slash = strrchr(path, '/');
    *slash = '\0';
    bool has_folder = access(path, F_OK) == 0 || file_make_directory(path, &job->why);
    *slash = '/';
    FILE *file = has_folder ? fopen(path, "wbe") : NULL;
    bool written = file && (size == 0 || fwrite(bytes, size, 1, file) == 1);
    written = file && fclose(file) == 0 && written;
    if (has_folder && !written)
        failure_set(&job->why, "cannot write %s: %s", path, strerror(errno));
    free(path);
    return written;
}

/* Takes over the value. The caller frees the text. */
static char *as_text(json_t *value)
{
    char *dumped = must(json_dumps(value, JSON_INDENT(1))), *text = xprintf("%s\n", dumped);
    free(dumped);
    json_decref(value);
    return text;
}

/* Writes one file of a case, and names it in the manifest under `role`. */
static bool add_file(exporter *job, json_t *entry, const char *role, const char *extension,
                     const void *bytes, size_t size)
{
    char *name = xprintf("%s.%s", json_string_value(json_object_get(entry, "id")), extension);
    char hex[DIGEST_TEXT];
    digest_bytes(size ? bytes : "", size, hex);
    json_object_set_new(
        entry, role,
        must(json_pack("{s:s, s:I, s:s}", "file", name, "size", (json_int_t)size, "sha256", hex)));
    bool written = write_plainly(job, name, bytes, size);
    free(name);
    return written;
}

static bool export_case(exporter *job, const test_case *test)
{
    json_t *entry = describe_case(test), *whole = describe_case_fully(job->all, test);
    json_object_del(whole, "hex");
    char *expected = as_text(whole);
    json_object_set_new(entry, "requirement", json_string(test->requirement->id));
    json_array_append_new(job->entries, entry);
    bool written = add_file(job, entry, "stream", "tpg", test->bytes, test->size) &&
                   add_file(job, entry, "expected", "json", expected, strlen(expected));
    free(expected);
    return written;
}

static bool write_manifest(exporter *job, const char *path)
{
    char of_suite[DIGEST_TEXT], of_models[DIGEST_TEXT];
    json_t *manifest = describe_document("manifest");
    describe_digests(job->all, of_suite, of_models);
    json_object_set_new(manifest, "suiteDigest", json_string(of_suite));
    json_object_set_new(manifest, "modelsDigest", json_string(of_models));
    profile_note_feed(job->given, manifest);
    json_object_set(manifest, "cases", job->entries);
    char *text = as_text(manifest);
    bool written = file_write(path, text, strlen(text), &job->why);
    free(text);
    return written;
}

/* With the controls, as a device that fails one cannot be judged on what builds on it. */
static bool *mark_streams(const suite *all, const selection *chosen, size_t *count)
{
    bool *wanted = xcalloc(suite_count(all) + 1, sizeof *wanted);
    *count = 0;
    for (size_t i = 0; i < chosen->count; i++) {
        for (const test_case *test = chosen->cases[i];
             test && test->op == OP_DECODE_STREAM && !wanted[test->index]; test = test->control) {
            wanted[test->index] = true;
            ++*count;
        }
    }
    return wanted;
}

static int export_selection(const char *directory, const suite *all, const profile *given,
                            const selection *chosen)
{
    exporter job = {
        .directory = directory, .all = all, .given = given, .entries = must(json_array())};
    char *manifest = xprintf("%s/manifest.json", directory);
    size_t count;
    bool *wanted = mark_streams(all, chosen, &count);
    bool written = count ? file_make_directory(directory, &job.why)
                         : failure_set(&job.why, "none of the selected cases is a stream");
    if (written)
        unlink(manifest);
    for (size_t i = 0; written && i < suite_count(all); i++)
        written = !wanted[i] || export_case(&job, suite_at(all, i));
    written = written && write_manifest(&job, manifest);
    if (written)
        printf("Exported %zu stream%s.\n", count, count == 1 ? "" : "s");
    json_decref(job.entries);
    free(wanted);
    free(manifest);
    return written ? STATUS_OK : cli_error("%s", job.why.message);
}

static int export(const cli_args *args)
{
    profile *given;
    if (!profile_options_read(args, &given)) {
        profile_free(given);
        return STATUS_ERROR;
    }
    suite *all = profile_suite(given, cli_registry(args));
    case_filter filter = filter_read(args, false);
    filter.within = given;
    selection chosen;
    failure why;
    int status = selection_make_some(all, &filter, &chosen, &why)
                     ? export_selection(args->operands.items[0], all, given, &chosen)
                     : cli_fail(&why);
    free((void *)chosen.cases);
    suite_free(all);
    profile_free(given);
    return status;
}

const cli_command command_export = {
    .summary = "Write the stream cases as files, for a device that is tested by playout",
    .usage = "[OPTIONS] DIR",
    .description = "Each case that is a stream, and each simpler case that it builds on, becomes "
                   "DIR/ID.tpg, with its requirement and every permitted outcome in DIR/ID.json. "
                   "DIR/manifest.json lists them in playing order, with SHA-256 digests.",
    .options = (const cli_option[]){SELECTION_OPTIONS, PROFILE_OPTIONS, {0}},
    .examples = (const cli_example[]){{"Export everything", "tpegcheck export cases"},
                                      {"A short session on parking",
                                       "tpegcheck export --quick --only pki cases"},
                                      {0}},
    .min_operands = 1,
    .max_operands = 1,
    .run = export,
};
