/* One miss explained in plain text, for the terminal, JUnit and comparisons. */
#include <inttypes.h>

#include "report/words.h"
#include "write/forms.h"

enum { PLACES_SHOWN = 3 };

void print_occurrences(const text_printer *printer, const report_case *test, int indent)
{
    memory_arena *scratch = printer->scratch;
    print_entry(printer, indent, "In",
                test->count ? arena_format(scratch, "%s, %s", test->input,
                                           say_count(scratch, test->count, "time"))
                            : test->input);
    for (size_t i = 0; i < test->occurrence_count; i++) {
        const report_occurrence *place = &test->occurrences[i];
        if (i == PLACES_SHOWN && !printer->style.verbose) {
            print_entry(printer, indent, "", "…");
            break;
        }
        print_entry(printer, indent, "",
                    arena_format(scratch, "at 0x%" PRIx64 "%s%s%s%s", place->offset,
                                 *place->path ? " " : "", place->path, *place->text ? ": " : "",
                                 place->text));
    }
}

static void print_grounds(const text_printer *printer, const char *label,
                          const report_requirement *requirement, const report_case *test,
                          int indent)
{
    print_entry(printer, indent, label,
                arena_format(printer->scratch, "%s (%s)",
                             say_grounds(printer->scratch, requirement, test), requirement->id));
}

void print_miss(const text_printer *printer, const report *rep, const report_finding *finding,
                const report_case *test, int indent)
{
    memory_arena *scratch = printer->scratch;
    const report_requirement *own = requirement_named(rep, test->requirement);
    print_grounds(printer, "Clause", finding->requirement, test, indent);
    print_entry(printer, indent, "Rule", finding->requirement->summary);
    if (*test->input) {
        print_occurrences(printer, test, indent);
    } else {
        print_entry(printer, indent, "Case", test->id);
        print_entry(printer, indent, "", test->summary);
        print_entry(printer, indent, "",
                    test->follows_control ? "A simpler form of this case does not pass either."
                                          : "");
    }
    if (own != finding->requirement)
        print_grounds(printer, "Tests", own, test, indent);
    if (strcmp(test->reason, finding->title) != 0)
        print_entry(printer, indent, "Problem", test->reason);
    print_entry(printer, indent, "Expected", test->expected);
    print_entry(printer, indent, "Actual", test->actual);
    print_entry(printer, indent, "Path", test->occurrence_count ? "" : test->path);
    print_entry(printer, indent, "Permitted", say_permitted(test));
    print_evidence(printer, test, indent);
    if (*test->nearest_pass)
        print_entry(
            printer, indent, "Compare",
            arena_format(scratch, "%s is the most similar case that passes", test->nearest_pass));
    if (*test->reproducer)
        print_entry(printer, indent, "Input",
                    arena_format(scratch, "%s, beside the report", test->reproducer));
    if (*test->rerun) { /* on one line, to be pasted */
        print(printer, INK_FAINT, "%*s%-10s", indent, "", "Rerun");
        print(printer, INK_PLAIN, "%s\n", test->rerun);
    }
}
