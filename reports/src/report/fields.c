#include "report/fields.h"

const char *const result_names[] = {"pass", "warn", "fail", "unsupported", NULL};
const char *const role_names[] = {"", "decoder", "encoder", "receiver", NULL};
const char *const kind_names[] = {"", "wrong", "hang", "crash", NULL};
static const char *const reason_kind_names[] = {"",         "not-claimed", "not-reported",
                                                "declined", "no-evidence", NULL};
static const char *const mode_names[] = {"adapter", "exec", "connect", "validate", NULL};

_Static_assert(sizeof(report_result) == sizeof(unsigned) && sizeof(report_mode) == sizeof(unsigned),
               "a choice is reached as an unsigned");

#define AT(type, member) .offset = offsetof(report_##type, member)
#define COUNT(type, member) .count_offset = offsetof(report_##type, member)

static const record_field run_fields[] = {
    {"version", FIELD_LINE, AT(run, version), .required = true},
    {"suiteSha256", FIELD_LINE, AT(run, suite_digest)},
    {"modelsSha256", FIELD_LINE, AT(run, models_digest)},
    {"command", FIELD_LINE, AT(run, command), .required = true},
    {"seed", FIELD_NUMBER, AT(run, seed), .required = true},
    {"host", FIELD_LINE, AT(run, host), .required = true},
    {"started", FIELD_LINE, AT(run, started), .required = true},
    {"milliseconds", FIELD_NUMBER, AT(run, milliseconds), .required = true},
    {0},
};
static const record_layout run_layout = {sizeof(report_run), run_fields};

static const record_field subject_fields[] = {
    {"name", FIELD_LINE, AT(subject, name), .required = true},
    {"version", FIELD_LINE, AT(subject, version)},
    {"command", FIELD_LINE, AT(subject, command)},
    {"sha256", FIELD_LINE, AT(subject, digest)},
    {"hello", FIELD_JSON, AT(subject, hello)},
    {0},
};
static const record_layout subject_layout = {sizeof(report_subject), subject_fields};

static const record_field scope_fields[] = {
    {"mode", FIELD_CHOICE, AT(scope, mode), .required = true, .names = mode_names},
    {"only", FIELD_STRINGS, AT(scope, only)},
    {"skip", FIELD_STRINGS, AT(scope, skip)},
    {"require", FIELD_STRINGS, AT(scope, require)},
    {"shard", FIELD_NUMBER, AT(scope, shard)},
    {"shards", FIELD_NUMBER, AT(scope, shards)},
    {"strict", FIELD_FLAG, AT(scope, strict)},
    {"quick", FIELD_FLAG, AT(scope, quick)},
    {"feed", FIELD_LINE, AT(scope, feed)},
    {"scids", FIELD_STRINGS, AT(scope, scids)},
    {"partial", FIELD_LINE, AT(scope, partial)},
    {"suiteCases", FIELD_NUMBER, AT(scope, suite_cases)},
    {"selectedCases", FIELD_NUMBER, AT(scope, selected_cases)},
    {"baseline", FIELD_LINE, AT(scope, baseline)},
    {"staleBaselineEntries", FIELD_STRINGS, AT(scope, stale)},
    {"profile", FIELD_JSON, AT(scope, profile)},
    {"claim", FIELD_STRINGS, AT(scope, claim)},
    {"gaps", FIELD_STRINGS, AT(scope, gaps)},
    {"fieldsShown", FIELD_STRINGS, AT(scope, shown)},
    {"fieldsNotShown", FIELD_STRINGS, AT(scope, unshown)},
    {0},
};
static const record_layout scope_layout = {sizeof(report_scope), scope_fields};

static const record_field header_fields[] = {
    {"run", FIELD_RECORD, AT(header, run), .required = true, .layout = &run_layout},
    {"subject", FIELD_RECORD, AT(header, subject), .required = true, .layout = &subject_layout},
    {"scope", FIELD_RECORD, AT(header, scope), .required = true, .layout = &scope_layout},
    {0},
};
const record_layout header_layout = {sizeof(report_header), header_fields};

static const record_field requirement_fields[] = {
    {"id", FIELD_LINE, AT(requirement, id), .required = true},
    {"clause", FIELD_LINE, AT(requirement, clause), .required = true},
    {"summary", FIELD_LINE, AT(requirement, summary), .required = true},
    {"level", FIELD_LINE, AT(requirement, level), .required = true},
    {"basis", FIELD_LINE, AT(requirement, basis), .required = true},
    {"binds", FIELD_LINE, AT(requirement, binds)},
    {"untestable", FIELD_LINE, AT(requirement, untestable)},
    {0},
};
const record_layout requirement_layout = {sizeof(report_requirement), requirement_fields};

static const record_field occurrence_fields[] = {
    {"offset", FIELD_NUMBER, AT(occurrence, offset), .required = true},
    {"path", FIELD_LINE, AT(occurrence, path)},
    {"text", FIELD_LINE, AT(occurrence, text)},
    {0},
};
static const record_layout occurrence_layout = {sizeof(report_occurrence), occurrence_fields};

static const record_field span_fields[] = {
    {"offset", FIELD_NUMBER, AT(span, offset), .required = true},
    {"size", FIELD_NUMBER, AT(span, size), .required = true},
    {"path", FIELD_LINE, AT(span, path)},
    {"meaning", FIELD_LINE, AT(span, meaning)},
    {0},
};
static const record_layout span_layout = {sizeof(report_span), span_fields};

static const record_field evidence_fields[] = {
    {"offset", FIELD_NUMBER, AT(evidence, offset), .required = true},
    {"hex", FIELD_HEX, AT(evidence, bytes), .required = true, COUNT(evidence, size)},
    {"spans", FIELD_LIST, AT(evidence, spans), COUNT(evidence, span_count), .layout = &span_layout},
    {"faultSpan", FIELD_NUMBER, AT(evidence, fault_span)},
    {"outcomes", FIELD_JSON, AT(evidence, outcomes)},
    {0},
};
const record_layout evidence_layout = {sizeof(report_evidence), evidence_fields};

static const record_field case_fields[] = {
    {"id", FIELD_LINE, AT(case, id), .required = true},
    {"index", FIELD_NUMBER, AT(case, index), .required = true},
    {"requirement", FIELD_LINE, AT(case, requirement), .required = true},
    {"result", FIELD_CHOICE, AT(case, result), .required = true, .names = result_names},
    {"inBaseline", FIELD_FLAG, AT(case, in_baseline)},
    {"passedInBaseline", FIELD_FLAG, AT(case, passed_in_baseline)},
    {"role", FIELD_CHOICE, AT(case, role), .names = role_names},
    {"kind", FIELD_CHOICE, AT(case, kind), .names = kind_names},
    {"reasonKind", FIELD_CHOICE, AT(case, reason_kind), .names = reason_kind_names},
    {"reason", FIELD_LINE, AT(case, reason)},
    {"summary", FIELD_LINE, AT(case, summary)},
    {"basis", FIELD_LINE, AT(case, basis)},
    {"expected", FIELD_LINE, AT(case, expected)},
    {"actual", FIELD_LINE, AT(case, actual)},
    {"path", FIELD_LINE, AT(case, path)},
    {"cause", FIELD_LINE, AT(case, cause)},
    {"faultByte", FIELD_NUMBER, AT(case, fault_byte)},
    {"finding", FIELD_LINE, AT(case, finding)},
    {"blames", FIELD_LINE, AT(case, blames)},
    {"nearestPass", FIELD_LINE, AT(case, nearest_pass)},
    {"reproducer", FIELD_LINE, AT(case, reproducer)},
    {"followsControl", FIELD_FLAG, AT(case, follows_control)},
    {"rerun", FIELD_LINE, AT(case, rerun)},
    {"size", FIELD_NUMBER, AT(case, size)},
    {"output", FIELD_LINES, AT(case, output), COUNT(case, output_size)},
    {"outputMark", FIELD_NUMBER, AT(case, mark)},
    {"outputMarkSize", FIELD_NUMBER, AT(case, mark_size)},
    {"input", FIELD_LINE, AT(case, input)},
    {"count", FIELD_NUMBER, AT(case, count)},
    {"occurrences", FIELD_LIST, AT(case, occurrences), COUNT(case, occurrence_count),
     .layout = &occurrence_layout},
    {"evidence", FIELD_POINTER, AT(case, evidence), .layout = &evidence_layout},
    {0},
};
const record_layout case_layout = {sizeof(report_case), case_fields};

static const record_field component_fields[] = {
    {"sid", FIELD_LINE, AT(component, sid), .required = true},
    {"service", FIELD_LINE, AT(component, service)},
    {"scid", FIELD_NUMBER, AT(component, scid), .required = true},
    {"application", FIELD_LINE, AT(component, application)},
    {"frames", FIELD_NUMBER, AT(component, frames), .required = true},
    {"messages", FIELD_NUMBER, AT(component, messages), .required = true},
    {"bytes", FIELD_NUMBER, AT(component, bytes), .required = true},
    {0},
};
static const record_layout component_layout = {sizeof(report_component), component_fields};

static const record_field note_fields[] = {
    {"text", FIELD_LINE, AT(note, text), .required = true},
    {"count", FIELD_NUMBER, AT(note, count), .required = true},
    {"offset", FIELD_NUMBER, AT(note, offset), .required = true},
    {0},
};
static const record_layout note_layout = {sizeof(report_note), note_fields};

static const record_field input_fields[] = {
    {"name", FIELD_LINE, AT(input, name), .required = true},
    {"sha256", FIELD_LINE, AT(input, digest)},
    {"form", FIELD_LINE, AT(input, form)},
    {"bytes", FIELD_NUMBER, AT(input, bytes), .required = true},
    {"frames", FIELD_NUMBER, AT(input, frames), .required = true},
    {"messages", FIELD_NUMBER, AT(input, messages), .required = true},
    {"damagedFrames", FIELD_NUMBER, AT(input, damaged_frames), .required = true},
    {"skippedBytes", FIELD_NUMBER, AT(input, skipped_bytes), .required = true},
    {"components", FIELD_LIST, AT(input, components), COUNT(input, component_count),
     .layout = &component_layout},
    {"notes", FIELD_LIST, AT(input, notes), COUNT(input, note_count), .layout = &note_layout},
    {0},
};
const record_layout input_layout = {sizeof(report_input), input_fields};
