/* The phrases that all forms of a report share. Each result lives in `arena`. */
#ifndef REPORTS_WORDS_H
#define REPORTS_WORDS_H

#include "report/content.h"

/* "12,345" */
const char *say_number(memory_arena *arena, uint64_t number);
/* "1 case", "2 cases" */
const char *say_count(memory_arena *arena, uint64_t number, const char *noun);
const char *say_list(memory_arena *arena, report_strings items, const char *separator);
/* The first `limit` bytes or so of a line. */
const char *shorten(memory_arena *arena, const char *text, size_t limit);
/* "passed", "out of scope" */
const char *say_column(size_t column);
/* "met", "mostly not judged" */
const char *say_standing(report_standing standing);
/* "Parking information (18234-7)", "Shared data types" */
const char *say_standard(memory_arena *arena, const report_standard *standard);
/* The short name of a row: "18234-7", "Shared data types" */
const char *say_part(const report_standard *standard);
/* "10 passed, 2 failed": the results that occur. */
const char *say_tally(memory_arena *arena, report_tally tally);
/* What is counted: "case", or "check" for a validation. */
const char *say_unit(const report *rep);
/* Its name and version. */
const char *say_subject(memory_arena *arena, const report *rep);
/* How the subject was driven, and on how much of the suite. */
const char *say_scope(memory_arena *arena, const report *rep);
/* "FAIL", "KNOWN" or "WARN" */
const char *say_gravity(const report_finding *finding);
/* How many cases, or how many places in the inputs. */
const char *say_extent(memory_arena *arena, const report *rep, const report_finding *finding);
/* "18234-2 7.3.5, required, basis standard". A case may have its own basis for its own rule. */
const char *say_grounds(memory_arena *arena, const report_requirement *requirement,
                        const report_case *test);
/* The sentence of the permitted outcomes, or empty. */
const char *say_permitted(const report_case *test);
/* The totals of a validated input. */
const char *say_input(memory_arena *arena, const report_input *input);

/* What stands beside the lab verdict, in its order. */
typedef struct {
    const char *key, *label; /* for programs and for people */
    report_strings sentences;
} verdict_note;
enum { NOTE_CLAIM, NOTE_GAPS, NOTE_LIMITS, NOTE_UNTESTED, NOTES };
verdict_note say_note(const report *rep, size_t which);
/* The verdict and its notes, a line for each. */
const char *say_verdict(memory_arena *arena, const report *rep);

#endif
