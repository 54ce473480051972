/* A report: what one `run` or `validate` found. docs/reports.md describes its stored form.
 *
 * Build one with report_new, the report_add_ functions in any order, and report_finish. After
 * that it never changes. One thread uses it at a time. Every argument is copied, and may hold any
 * bytes: text is kept as valid UTF-8, with whatever a screen would obey spelled out as \xNN.
 * A NULL string is an empty one, so a finished report holds no NULL string. */
#ifndef REPORTS_REPORT_H
#define REPORTS_REPORT_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    REPORT_VERSION = 1,
    REPORT_MAX_OUTPUT = 2048, /* bytes kept of a subject's output */
    REPORT_MAX_BYTES = 1024,  /* kept of an input, around the fault */
    REPORT_MAX_OCCURRENCES = 10
};

/* Begins the id of a case that is not of the suite, and exists only when it fails: a fault that
 * takes several requests. Several shards may each have it. */
#define REPORT_EXTRA_CASE "adapter/"

typedef enum { REPORT_ADAPTER, REPORT_EXEC, REPORT_CONNECT, REPORT_VALIDATE } report_mode;
typedef enum { REPORT_PASS, REPORT_WARN, REPORT_FAIL, REPORT_UNSUPPORTED } report_result;
enum { REPORT_RESULTS = REPORT_UNSUPPORTED + 1 };

/* What a case asks of the subject. */
typedef enum { REPORT_NO_ROLE, REPORT_DECODER, REPORT_ENCODER, REPORT_RECEIVER } report_role;
/* The kind of a failure. */
typedef enum { REPORT_NO_KIND, REPORT_WRONG, REPORT_HANG, REPORT_CRASH } report_kind;
/* Why a case was not judged. */
typedef enum {
    REPORT_NO_REASON_KIND,
    REPORT_NOT_CLAIMED,  /* the profile or the hello leaves out what it is about */
    REPORT_NOT_REPORTED, /* the subject does not show the field that it is about */
    REPORT_DECLINED,     /* the subject called it unsupported, or does without the feature */
    REPORT_NO_EVIDENCE   /* what the subject did is permitted, but shows nothing */
} report_reason_kind;

typedef struct {
    const char *const *items;
    size_t count;
} report_strings;

/* What it takes to repeat the run. Digests are SHA-256 in hex. */
typedef struct {
    const char *version; /* of tpegcheck */
    const char *suite_digest, *models_digest;
    /* Quoted for a shell, without --out, --jobs and --shard, which change no result. */
    const char *command;
    uint64_t seed;
    const char *host;
    const char *started; /* as 2026-03-01T10:00:00Z */
    uint64_t milliseconds;
} report_run;

typedef struct {
    const char *name, *version; /* from the hello; else the command, or the files validated */
    const char *command;        /* or the address */
    const char *digest;         /* of its executable, if that is known */
    const json_t *hello;        /* or NULL */
} report_subject;

typedef struct {
    report_mode mode;
    report_strings only, skip, require;
    uint64_t shard, shards; /* I and N of --shard, from 1; both 0 for a whole run */
    bool strict, quick;
    const char *feed;        /* the form in which the subject got the cases; empty for a stream */
    report_strings scids;    /* the fixed ones, each as "2=tec" */
    const char *partial;     /* why it stopped early, such as "interrupted"; else empty */
    uint64_t suite_cases;    /* in the whole suite; 0 for `validate` */
    uint64_t selected_cases; /* of them, what mode and filters chose, over all shards */
    const char *baseline;    /* the file's name, or empty */
    report_strings stale;    /* its entries that name no case */
    /* With a profile or --require: */
    const json_t *profile; /* what the subject was held to, */
    report_strings claim;  /* the same in a few sentences, */
    report_strings gaps;   /* and a sentence for each thing left out that a standard demands */
    /* Of a plain command: the fields that its output was seen to show, as "tec.Event.delay", and
     * those that were tried and not seen. */
    report_strings shown, unshown;
} report_scope;

typedef struct {
    report_run run;
    report_subject subject;
    report_scope scope;
} report_header;

typedef struct {
    const char *id, *clause, *summary; /* a clause is as "18234-2 7.3.5" */
    const char *level, *basis, *binds;
    const char *untestable; /* why nothing can test it, or empty */
} report_requirement;

/* A place in a validated input. */
typedef struct {
    uint64_t offset;
    const char *path, *text;
} report_occurrence;

typedef struct {
    uint64_t offset, size;
    const char *path, *meaning;
} report_span;

/* The bulky part of a miss, which only the simplest cases of each finding keep. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint64_t offset; /* of bytes[0] in the input; spans count from the input's start too */
    const report_span *spans;
    size_t span_count;
    uint64_t fault_span;    /* the one that shows the fault, from 1; 0 if none does */
    const json_t *outcomes; /* or NULL */
} report_evidence;

/* For `validate`, a case is one requirement applied to one input: its id is "INPUT: REQUIREMENT".
 * Add none where the input gave no occasion to check the requirement. */
typedef struct {
    const char *id;
    uint64_t index;          /* its place in the suite; cases are kept in this order */
    const char *requirement; /* an id */
    report_result result;
    bool in_baseline;        /* listed there as a known failure */
    bool passed_in_baseline; /* it passed when the baseline was written, and is now unsupported */
    report_role role;

    /* Ignored on a pass. */
    const char *reason;
    report_reason_kind reason_kind; /* if it is unsupported */
    report_kind kind;               /* if it failed */

    /* Kept only for a miss: a warning or a failure. */
    const char *summary; /* what the case sends */
    const char *basis;   /* of the case; empty for that of its requirement */
    const char *expected, *actual, *path;
    const char *cause;    /* the name of a crash, or else the judge's first guess at the bug */
    uint64_t fault_byte;  /* the byte of the input that is at fault, from 1; 0 if unknown */
    bool follows_control; /* the plainer case that it builds on missed too: a poor example */
    const char *rerun;    /* quoted for a shell */
    uint64_t size;        /* of its input: the smallest of a finding is its example */
    const char *output;
    size_t output_size;                   /* it may hold NULs; kept like evidence */
    uint64_t mark, mark_size;             /* the bytes of the output that are wrong; or both 0 */
    const char *input;                    /* `validate`: the name of the input, */
    uint64_t count;                       /* how often it breaks the requirement, */
    const report_occurrence *occurrences; /* and the first places */
    size_t occurrence_count;

    /* What the diagnosis found. Without it, misses are grouped by cause, or else by requirement. */
    const char *finding; /* its title, which no other finding has */
    const char *blames;  /* the id of the requirement that the finding names */
    /* Only for the example of a finding: */
    const char *nearest_pass; /* the id of the most similar case that passed */
    const char *reproducer;   /* the name of the file beside the report that has its input */

    const report_evidence *evidence; /* set by report_finish, or NULL */
} report_case;

/* One application of one service in a validated input. */
typedef struct {
    const char *sid, *service, *application; /* `service` is its name in the SNI */
    uint64_t scid, frames, messages, bytes;
} report_component;

/* Something that is legal but worth knowing, or a kind of damage. */
typedef struct {
    const char *text;
    uint64_t count, offset; /* of the first */
} report_note;

typedef struct {
    const char *name, *digest;
    const char *form; /* how it was read, or what it looks like if it holds no frame */
    uint64_t bytes, frames, messages;
    uint64_t damaged_frames, skipped_bytes; /* skipped: in no frame */
    const report_component *components;
    size_t component_count;
    const report_note *notes;
    size_t note_count;
} report_input;

/* This machine, for a header. The caller frees it. */
char *report_host(void);

typedef struct report report;

report *report_new(void);
void report_free(report *rep);

/* In the order of standard and clause; report_finish groups them by the row that each is credited
 * to. Add those without cases too. */
void report_add_requirement(report *rep, const report_requirement *requirement);
/* Only selected cases: not a control that ran for the sake of another. */
void report_add_case(report *rep, const report_case *test);
void report_add_input(report *rep, const report_input *input);

/* The cases so far, in the order of the suite. Until report_finish, their diagnosis may be set to
 * texts from report_keep. */
report_case *report_cases(report *rep, size_t *count);
const char *report_keep(report *rep, const char *text);

/* The input of a case, whole or in part. The report takes over both JSON values, either of which
 * may be NULL, and copies what it needs of the bytes before it asks again. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint64_t offset;  /* of bytes[0] in the input */
    json_t *spans;    /* [{"offset","size","path","meaning"}], in byte order */
    json_t *outcomes; /* {"text", ...} */
} report_source;

/* Fills in a zeroed source. It is asked for a few thousand misses at most. */
typedef void report_explainer(void *context, const report_case *test, report_source *source);

/* Orders the cases, collects evidence and derives the summary. `explain` may be NULL. */
void report_finish(report *rep, const report_header *header, report_explainer *explain,
                   void *context);

/* Whether a finished report is a success for CI: exit status 0, and not 1. */
bool report_succeeded(const report *rep);

#endif
