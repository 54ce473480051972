/* The bytes of a miss and the output of the subject, in plain text. Every cut is marked. */
#include <inttypes.h>
#include <string.h>

#include "base/escape.h"
#include "report/words.h"
#include "write/forms.h"

enum {
    SPANS_BEFORE = 4,
    SPANS_SHOWN = 8,
    BYTES_PER_SPAN = 8,
    BYTES_PER_ROW = 16,
    ROWS_SHOWN = 4,
    OUTPUT_LINES = 6,
    OUTPUT_WIDTH = 120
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

static void print_cut(const text_printer *printer, int indent, const char *label, size_t count,
                      const char *noun)
{
    if (count)
        print(printer, INK_FAINT, "%*s%-10s… %s\n", indent, "", label,
              say_count(printer->scratch, count, noun));
}

static void print_spans(const text_printer *printer, const report_evidence *evidence, int indent)
{
    size_t count = evidence->span_count;
    size_t shown = printer->style.verbose || count < SPANS_SHOWN ? count : SPANS_SHOWN;
    size_t first =
        evidence->fault_span > SPANS_BEFORE ? evidence->fault_span - 1 - SPANS_BEFORE : 0;
    if (first > count - shown)
        first = count - shown;
    print_cut(printer, indent, "Bytes", first, "earlier field");
    for (size_t i = first; i < first + shown; i++) {
        const report_span *span = &evidence->spans[i];
        bool at_fault = i + 1 == evidence->fault_span;
        print(printer, INK_FAINT, "%*s%-8s", indent, "", i ? "" : "Bytes");
        print(printer, at_fault ? INK_RED : INK_PLAIN, "%s %04" PRIx64 "  %-*s %s",
              at_fault ? ">" : " ", span->offset, 3 * BYTES_PER_SPAN,
              hex_of(printer->scratch, evidence, span->offset, span->size, BYTES_PER_SPAN),
              shorten(printer->scratch, span->meaning, 56));
        putc('\n', printer->out);
    }
    print_cut(printer, indent, "", count - first - shown, "more field");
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

static bool continues_character(char c)
{
    return ((unsigned char)c & 0xC0) == 0x80;
}

/* Where the wrong characters begin, or NULL. A stored report may say anything. */
static const char *marked_in(const report_case *test)
{
    if (!test->mark_size || test->mark + test->mark_size > test->output_size)
        return NULL;
    const char *mark = test->output + test->mark;
    return continues_character(*mark) || continues_character(mark[test->mark_size]) ? NULL : mark;
}

/* Blanks as wide as the text is when it is printed. */
static const char *blanks_for(memory_arena *arena, const char *line, size_t size, size_t count)
{
    enum { SPELLED = sizeof "\\x5b" - 1 };
    char *blanks = arena_array(arena, count + 1, SPELLED), *end = blanks;
    for (size_t i = 0; i < count; i++) {
        size_t width =
            escape_is_ci_command(line, size, i) ? SPELLED : !continues_character(line[i]);
        memset(end, line[i] == '\t' ? '\t' : ' ', width);
        end += width;
    }
    return blanks;
}

/* Carets stand under the wrong characters. A line that is too long keeps those, or its start. */
static void print_line(const text_printer *printer, const report_case *test, const char *line,
                       int indent)
{
    memory_arena *scratch = printer->scratch;
    const char *end = line + strcspn(line, "\n"), *wrong = marked_in(test), *from = line;
    bool is_wrong = wrong && wrong >= line && wrong < end;
    bool is_long = end - line > OUTPUT_WIDTH && !printer->style.verbose;
    if (is_long && is_wrong && wrong - line > OUTPUT_WIDTH / 2)
        from = wrong - OUTPUT_WIDTH / 2;
    while (continues_character(*from))
        from++;
    const char *cut = from > line ? "…" : "";
    const char *text = arena_format(scratch, "%s%.*s", cut, (int)(end - from), from);
    text = is_long ? shorten(scratch, text, OUTPUT_WIDTH) : text;
    print(printer, INK_FAINT, "%*s%-10s| ", indent, "", line == test->output ? "Output" : "");
    print(printer, INK_PLAIN, "%s\n", text);
    if (!is_wrong)
        return;
    size_t start = strlen(cut) + (size_t)(wrong - from), carets = 0;
    for (size_t i = start; text[i] && i < start + test->mark_size; i++)
        carets += !continues_character(text[i]);
    print(printer, INK_PLAIN, "%*s%s", indent + 12, "",
          blanks_for(scratch, text, strlen(text), start));
    print(printer, INK_RED, "%s\n",
          (char *)memset(arena_array(scratch, carets + 1, 1), '^', carets));
}

/* The lines around the wrong value; else the last, where a traceback names the exception. */
static void print_output(const text_printer *printer, const report_case *test, int indent)
{
    const char *wrong = marked_in(test);
    size_t lines = 0;
    size_t end = 0;
    for (const char *at = test->output; *at; at = next_line(at), lines++)
        end += !wrong || at <= wrong;
    end += wrong ? OUTPUT_LINES / 3 : 0;
    bool verbose = printer->style.verbose;
    end = verbose || end > lines ? lines : end;
    size_t first = verbose || end < OUTPUT_LINES ? 0 : end - OUTPUT_LINES;
    print_cut(printer, indent, "Output", first, "earlier line");
    const char *at = test->output;
    for (size_t line = 0; line < end; at = next_line(at), line++)
        if (line >= first)
            print_line(printer, test, at, indent);
    print_cut(printer, indent, "", lines - end, "more line");
}

void print_evidence(const text_printer *printer, const report_case *test, int indent)
{
    if (test->evidence && test->evidence->span_count)
        print_spans(printer, test->evidence, indent);
    else if (test->evidence)
        print_rows(printer, test->evidence, indent);
    print_output(printer, test, indent);
}
