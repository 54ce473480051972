#include "validate/outcome.h"

#include "base/memory.h"
#include "cases/describe.h"

#include <string.h>

static bool binds_sender(const requirement *rule)
{
    return strcmp(rule->binds, "sender") == 0;
}

void outcome_start(outcome *self, const catalogue *requirements)
{
    *self = (outcome){.results = must(report_new()), .catalogue = requirements};
    for (size_t i = 0; i < catalogue_count(requirements); i++) {
        const requirement *rule = catalogue_at(requirements, i);
        if (binds_sender(rule) && rule->level != LEVEL_ROBUSTNESS)
            describe_in_report(self->results, rule);
    }
}

static void add_case(outcome *self, validator *done, const char *name, rule_number rule)
{
    finding *miss = &done->findings.misses[rule];
    if (miss->count == 0 && !done->findings.occasions[rule_occasion_of(rule)])
        return;
    char *id = xprintf("%s: %s", name, rule_id(rule));
    report_case entry = {.id = id,
                         .index = self->cases,
                         .requirement = rule_id(rule),
                         .result = finding_result(miss, done->options.strict)};
    if (miss->count > 0) {
        entry.reason = miss->occurrences[0].text;
        entry.path = miss->occurrences[0].path;
        entry.basis = tpeg_basis_name(miss->basis);
        entry.fault_byte = miss->evidence.fault_byte;
        entry.input = name;
        entry.count = miss->count;
        entry.occurrences = miss->occurrences;
        entry.occurrence_count = miss->occurrence_count;
    }
    report_add_case(self->results, &entry);
    free(id);
    self->evidence = xgrow(self->evidence, self->cases, &self->capacity, sizeof *self->evidence);
    self->evidence[self->cases++] = miss->evidence;
    miss->evidence = (finding_evidence){0};
}

/* The rows of the summary, with the strings that they point to. */
typedef struct {
    report_component *items;
    size_t count, capacity;
    char sids[TPEG_MAX_SERVICES][TPEG_SID_TEXT];
    char **labels;
    size_t label_count, label_capacity;
} row_list;

static const char *application_label(row_list *rows, const seen_component *component)
{
    if (component->application)
        return component->application->name;
    if (!component->has_route)
        return "unlisted";
    rows->labels =
        xgrow(rows->labels, rows->label_count, &rows->label_capacity, sizeof *rows->labels);
    return rows->labels[rows->label_count++] = xprintf("AID %u", component->aid);
}

static void add_row(row_list *rows, report_component row)
{
    rows->items = xgrow(rows->items, rows->count, &rows->capacity, sizeof *rows->items);
    rows->items[rows->count++] = row;
}

static void list_service(row_list *rows, const seen_service *service, char *sid)
{
    tpeg_sid_format(service->sid, sid);
    for (uint64_t scid = 0; scid <= UINT8_MAX; scid++) {
        const seen_component *component = service->components[scid];
        if (component && component->frames > 0)
            add_row(rows,
                    (report_component){sid, service->name, application_label(rows, component), scid,
                                       component->frames, component->messages, component->bytes});
    }
    if (service->hidden_frames > 0)
        add_row(rows, (report_component){sid, service->name, "not readable", 0,
                                         service->hidden_frames, 0, service->hidden_bytes});
}

static void add_input(outcome *self, const validator *done, const char *name,
                      const input_summary *input)
{
    row_list *rows = xcalloc(1, sizeof *rows);
    for (size_t i = 0; i < done->seen.count; i++)
        list_service(rows, done->seen.services[i], rows->sids[i]);
    report_note notes[RULE_COUNT];
    size_t note_count = 0;
    for (rule_number rule = 0; rule < RULE_COUNT; rule++) {
        const finding *note = &done->findings.notes[rule];
        if (note->count > 0)
            notes[note_count++] =
                (report_note){xprintf("%s: %s", rule_id(rule), note->occurrences[0].text),
                              note->count, note->occurrences[0].offset};
    }
    report_add_input(self->results, &(report_input){.name = name,
                                                    .digest = input->sha256,
                                                    .form = input->form,
                                                    .bytes = input->stream_size,
                                                    .frames = done->frames,
                                                    .messages = done->messages,
                                                    .damaged_frames = done->damaged_frames,
                                                    .skipped_bytes = done->skipped_bytes,
                                                    .components = rows->items,
                                                    .component_count = rows->count,
                                                    .notes = notes,
                                                    .note_count = note_count});
    for (size_t i = 0; i < note_count; i++)
        free((char *)notes[i].text);
    for (size_t i = 0; i < rows->label_count; i++)
        free(rows->labels[i]);
    free(rows->labels);
    free(rows->items);
    free(rows);
}

void outcome_add(outcome *self, validator *done, const char *name, const input_summary *input)
{
    add_input(self, done, name, input);
    for (size_t i = 0; i < catalogue_count(self->catalogue); i++)
        for (rule_number rule = 0; rule < RULE_COUNT; rule++)
            if (done->findings.requirements[rule] == catalogue_at(self->catalogue, i))
                add_case(self, done, name, rule);
}

static void explain(void *context, const report_case *entry, report_source *source)
{
    const finding_evidence *evidence = &((const outcome *)context)->evidence[entry->index];
    *source = (report_source){.bytes = (const uint8_t *)evidence->bytes.data,
                              .size = evidence->bytes.size,
                              .offset = evidence->offset,
                              .spans = json_incref(evidence->spans)};
}

report *outcome_finish(outcome *self, const report_header *header)
{
    report_finish(self->results, header, explain, self);
    for (size_t i = 0; i < self->cases; i++) {
        buffer_free(&self->evidence[i].bytes);
        json_decref(self->evidence[i].spans);
    }
    free(self->evidence);
    return self->results;
}
