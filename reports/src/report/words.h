/* The phrases that all forms of a report share. Each result lives in `arena`. */
#ifndef REPORTS_WORDS_H
#define REPORTS_WORDS_H

#include "report/content.h"

/* "12,345" */
const char *say_number(memory_arena *arena, uint64_t number);
/* "1 case", "2 cases" */
const char *say_count(memory_arena *arena, uint64_t number, const char *noun);
const char *say_list(memory_arena *arena, report_strings items, const char *separator);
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
/* "18234-2 7.3.5, required, basis standard" */
const char *say_grounds(memory_arena *arena, const report *rep, const report_case *test);
/* The reason, or failing that the requirement. */
const char *say_headline(const report *rep, const report_case *test);
/* The sentence of the permitted outcomes, or empty. */
const char *say_permitted(const report_case *test);
/* The totals of a validated input. */
const char *say_input(memory_arena *arena, const report_input *input);

#endif
