/* One miss explained in plain text, for the terminal, JUnit and Markdown. */
#include <inttypes.h>
#include <string.h>

#include "report/fault_span.h"
#include "report/words.h"
#include "write/forms.h"

enum {
    SPANS_BEFORE = 4,
    SPANS_SHOWN = 8,
    BYTES_PER_SPAN = 8,
    BYTES_PER_ROW = 16,
    ROWS_SHOWN = 4,
    OUTPUT_LINES = 6,
    OUTPUT_WIDTH = 120,
    PLACES_SHOWN = 3
};

/* The bytes from `offset` that the evidence holds, up to `most` of them. */
static const char *hex_of(memory_arena *arena, const report_evidence *evidence, uint64_t offset,
                          uint64_t size, size_t most)
{
    char *text = arena_array(arena, most + 1, 3);
    size_t used = 0;
    for (uint64_t i = 0; i < size && i < most; i++) {
        uint64_t at = offset + i - evidence->offset;
        if (at >= evidence->size || (i + 1 == most && size > most)) {
            memcpy(text + used, ".. ", sizeof ".. ");
            break;
        }
        used += (size_t)snprintf(text + used, 4, "%02x ", evidence->bytes[at]);
    }
    return text;
}

static void print_spans(const text_printer *printer, const report_evidence *evidence, int indent)
{
    size_t count = evidence->span_count;
    size_t shown = printer->style.verbose || count < SPANS_SHOWN ? count : SPANS_SHOWN;
    size_t first =
        evidence->fault_span > SPANS_BEFORE ? evidence->fault_span - 1 - SPANS_BEFORE : 0;
    if (first > count - shown)
        first = count - shown;
    for (size_t i = first; i < first + shown; i++) {
        const report_span *span = &evidence->spans[i];
        bool at_fault = i + 1 == evidence->fault_span;
        print(printer, INK_FAINT, "%*s%-8s", indent, "", i == first ? "Bytes" : "");
        print(printer, at_fault ? INK_RED : INK_PLAIN, "%s %04" PRIx64 "  %-*s %s",
              at_fault ? ">" : " ", span->offset, 3 * BYTES_PER_SPAN,
              hex_of(printer->scratch, evidence, span->offset, span->size, BYTES_PER_SPAN),
              shorten(printer->scratch, span->meaning, 56));
        putc('\n', printer->out);
    }
}

static void print_rows(const text_printer *printer, const report_evidence *evidence, int indent)
{
    size_t rows = (evidence->size + BYTES_PER_ROW - 1) / BYTES_PER_ROW;
    size_t shown = printer->style.verbose || rows < ROWS_SHOWN ? rows : ROWS_SHOWN;
    for (size_t row = 0; row < shown; row++) {
        uint64_t offset = evidence->offset + row * BYTES_PER_ROW;
        size_t left = evidence->size - row * BYTES_PER_ROW;
        size_t size = row + 1 < shown ? BYTES_PER_ROW : left;
        const char *hex = hex_of(printer->scratch, evidence, offset, size, BYTES_PER_ROW);
        print_entry(printer, indent, row ? "" : "Bytes",
                    arena_format(printer->scratch, "%04" PRIx64 "  %.*s", offset,
                                 (int)strlen(hex) - 1, hex));
    }
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return at + strspn(at, "\n");
}

/* A line that is too long keeps its start, or the part that has the wrong value. */
static const char *fit_line(memory_arena *arena, const char *line, const char *wrong)
{
    const char *end = line + strcspn(line, "\n");
    const char *from = line;
    if (end - line > OUTPUT_WIDTH && wrong && wrong < end && wrong - line > OUTPUT_WIDTH / 2)
        from = wrong - OUTPUT_WIDTH / 2;
    while (((unsigned char)*from & 0xC0) == 0x80)
        from++;
    return shorten(arena,
                   arena_format(arena, "%s%.*s", from > line ? "…" : "", (int)(end - from), from),
                   OUTPUT_WIDTH);
}

/* The lines around the wrong value; else the last, where a traceback names the exception. */
static void print_output(const text_printer *printer, const report_case *test, int indent)
{
    const char *wrong = fault_find_in_output(test);
    size_t lines = 0;
    size_t end = 0;
    for (const char *at = test->output; *at; at = next_line(at), lines++)
        end += !wrong || at <= wrong;
    end += wrong ? OUTPUT_LINES / 3 : 0;
    bool verbose = printer->style.verbose;
    end = verbose || end > lines ? lines : end;
    size_t first = verbose || end < OUTPUT_LINES ? 0 : end - OUTPUT_LINES;
    const char *at = test->output;
    for (size_t line = 0; line < end; at = next_line(at), line++) {
        if (line < first)
            continue;
        print(printer, INK_FAINT, "%*s%-10s| ", indent, "", line == first ? "Output" : "");
        if (verbose)
            print(printer, INK_PLAIN, "%.*s\n", (int)strcspn(at, "\n"), at);
        else
            print(printer, INK_PLAIN, "%s\n", fit_line(printer->scratch, at, wrong));
    }
}

void print_occurrences(const text_printer *printer, const report_case *test, int indent)
{
    memory_arena *scratch = printer->scratch;
    print_entry(printer, indent, "In",
                test->count ? arena_format(scratch, "%s, %s", test->input,
                                           say_count(scratch, test->count, "time"))
                            : test->input);
    for (size_t i = 0; i < test->occurrence_count; i++) {
        const report_occurrence *place = &test->occurrences[i];
        if (i == PLACES_SHOWN && !printer->style.verbose)
            break;
        print_entry(printer, indent, "",
                    arena_format(scratch, "at 0x%" PRIx64 "%s%s%s%s", place->offset,
                                 *place->path ? " " : "", place->path, *place->text ? ": " : "",
                                 place->text));
    }
}

void print_miss(const text_printer *printer, const report *rep, const report_case *test, int indent)
{
    memory_arena *scratch = printer->scratch;
    const report_requirement *requirement = requirement_named(rep, test->requirement);
    print_entry(printer, indent, "Clause",
                arena_format(scratch, "%s (%s)", say_grounds(scratch, rep, test), requirement->id));
    print_entry(printer, indent, "Rule", requirement->summary);
    if (*test->input) {
        print_occurrences(printer, test, indent);
    } else {
        print_entry(printer, indent, "Case", test->id);
        print_entry(printer, indent, "", test->summary);
        print_entry(printer, indent, "",
                    test->follows_control ? "The plainer case that it builds on missed too." : "");
    }
    print_entry(printer, indent, "Expected", test->expected);
    print_entry(printer, indent, "Actual", test->actual);
    print_entry(printer, indent, "Path", test->occurrence_count ? "" : test->path);
    print_entry(printer, indent, "Permitted", say_permitted(test));
    if (test->evidence && test->evidence->span_count)
        print_spans(printer, test->evidence, indent);
    else if (test->evidence)
        print_rows(printer, test->evidence, indent);
    print_output(printer, test, indent);
    if (*test->rerun) { /* on one line, to be pasted */
        print(printer, INK_FAINT, "%*s%-10s", indent, "", "Rerun");
        print(printer, INK_PLAIN, "%s\n", test->rerun);
    }
}
