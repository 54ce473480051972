#include "compare/document.h"

#include "base/memory.h"
#include "report/words.h"

static const char *const classes[] = {
    [INK_PLAIN] = "",     [INK_BOLD] = "strong", [INK_FAINT] = "muted",
    [INK_GREEN] = "pass", [INK_YELLOW] = "warn", [INK_RED] = "fail"};

void document_open(document_writer *page, const char *title)
{
    FILE *out = page->out = page->printer.out;
    if (page->format == DOCUMENT_MARKDOWN) {
        page->printer.out = capture_begin(&page->markdown);
        fprintf(page->printer.out, "## %s\n\n", title);
    }
    if (page->format == DOCUMENT_HTML)
        fprintf(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<link rel=\"icon\" href=\"data:,\">\n<title>%s</title>\n<style>%s%s</style>\n"
                "<main>\n<h1>%s</h1>\n",
                title, template_named("page.css"), template_named("document.css"), title);
}

void document_heading(document_writer *page, const char *text)
{
    if (page->format == DOCUMENT_TEXT)
        print(&page->printer, INK_BOLD, "%s\n", text);
    else
        fprintf(page->printer.out, page->format == DOCUMENT_HTML ? "<h2>%s</h2>\n" : "### %s\n\n",
                text);
}

void document_line(document_writer *page, text_ink ink, const char *text)
{
    if (page->format == DOCUMENT_TEXT)
        print(&page->printer, ink, "%s\n", text);
    else if (page->format == DOCUMENT_MARKDOWN)
        fprintf(page->printer.out, "%s\n\n", text);
    else
        fprintf(page->printer.out, "<p class=\"%s\">%s</p>\n", classes[ink], text);
}

void document_verdict(document_writer *page, text_ink ink, const char *text)
{
    if (page->format == DOCUMENT_TEXT)
        document_line(page, ink, text);
    else if (page->format == DOCUMENT_MARKDOWN)
        fprintf(page->printer.out, "**%s**\n\n", text);
    else
        fprintf(page->printer.out, "<p class=\"verdict %s\">%s</p>\n", classes[ink], text);
}

void document_add(document_writer *page, text_ink ink, const char *text)
{
    page->cells = xgrow(page->cells, page->cell_count, &page->cell_capacity, sizeof *page->cells);
    page->cells[page->cell_count++] = (document_cell){text, ink, ""};
}

void document_note(document_writer *page, const char *text)
{
    page->cells[page->cell_count - 1].note = text;
}

static size_t characters_in(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xC0) != 0x80;
    return count;
}

/* They stand below their row, since they would make the columns too wide. */
static void put_text_notes(const document_writer *page, const document_cell *row, size_t columns)
{
    for (size_t i = 0; i < columns; i++) {
        bool is_named = page->cells[i].ink == INK_BOLD;
        if (*row[i].note)
            print(&page->printer, INK_FAINT, "      %s%s%s\n", is_named ? page->cells[i].text : "",
                  is_named ? ": " : "", row[i].note);
    }
}

static void put_text_table(const document_writer *page, size_t columns)
{
    const text_printer *printer = &page->printer;
    size_t *widths = arena_array(printer->scratch, columns, sizeof *widths);
    for (size_t i = 0; i < page->cell_count; i++)
        if (characters_in(page->cells[i].text) > widths[i % columns])
            widths[i % columns] = characters_in(page->cells[i].text);
    size_t gap = 2;
    for (size_t i = 0; i < page->cell_count; i++) {
        const document_cell *cell = &page->cells[i];
        if (*cell->text) {
            print(printer, i < columns ? INK_FAINT : cell->ink, "%*s%s", (int)gap, "", cell->text);
            gap = 0;
        }
        gap += widths[i % columns] - characters_in(cell->text) + 2;
        if ((i + 1) % columns == 0) {
            putc('\n', printer->out);
            put_text_notes(page, cell + 1 - columns, columns);
            gap = 2;
        }
    }
    putc('\n', printer->out);
}

static void put_markdown_table(const document_writer *page, size_t columns)
{
    FILE *out = page->printer.out;
    for (size_t i = 0; i < columns; i++) {
        if (page->cells[i].ink == INK_BOLD)
            put_whole_cell(page->cells[i].text, out);
        else
            fprintf(out, "| %s ", page->cells[i].text);
    }
    fputs("|\n", out);
    for (size_t i = 0; i < columns; i++)
        fputs("|---", out);
    for (size_t i = columns; i < page->cell_count; i++) {
        fputs(i % columns ? "" : "|\n", out);
        put_whole_cell(page->cells[i].text, out);
        fputs(*page->cells[i].note ? "<br>" : "", out);
        put_code(page->cells[i].note, out);
    }
    fputs("|\n\n", out);
}

/* On a phone the cells of a row stand one below the other, so each repeats its subject's name. */
static void put_html_cell(const char *tag, const document_cell *cell, const document_cell *heading,
                          FILE *out)
{
    fprintf(out, *classes[cell->ink] ? "<%s class=\"%s\"" : "<%s%s", tag, classes[cell->ink]);
    if (heading->ink == INK_BOLD && heading != cell) {
        fputs(" data-subject=\"", out);
        put_markup(heading->text, out);
        putc('"', out);
    }
    putc('>', out);
    put_markup(cell->text, out);
    if (*cell->note) {
        fputs("<small>", out);
        put_markup(cell->note, out);
        fputs("</small>", out);
    }
}

static void put_html_table(const document_writer *page, size_t columns)
{
    FILE *out = page->printer.out;
    fputs("<div class=\"scroll\"><table><thead>", out);
    for (size_t i = 0; i < page->cell_count; i++) {
        fprintf(out, "%s%s", i == columns ? "<tbody>" : "", i % columns ? "" : "\n<tr>");
        put_html_cell(i < columns ? "th" : "td", &page->cells[i], &page->cells[i % columns], out);
    }
    fputs("\n</table></div>\n", out);
}

void document_fold(document_writer *page, document_cell count, document_cell title,
                   const char *explanation)
{
    FILE *out = page->printer.out;
    fputs("<details><summary>", out);
    put_html_cell("b", &count, &count, out);
    fputs("</b> ", out);
    put_html_cell("span", &title, &title, out);
    fputs("</span></summary>\n", out);
    if (*explanation) {
        fputs("<pre tabindex=\"0\">", out);
        put_markup(explanation, out);
        fputs("</pre>\n", out);
    }
}

void document_fold_end(document_writer *page)
{
    fputs("</details>\n", page->printer.out);
}

void document_table(document_writer *page, size_t columns)
{
    if (!columns || page->cell_count <= columns)
        document_line(page, INK_PLAIN, "None.");
    else if (page->format == DOCUMENT_TEXT)
        put_text_table(page, columns);
    else if (page->format == DOCUMENT_MARKDOWN)
        put_markdown_table(page, columns);
    else
        put_html_table(page, columns);
    page->cell_count = 0;
}

/* A plain PASS means little without the claim that it was given for. */
static void put_claims(document_writer *page, const report *const *reports,
                       const char *const *labels, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t which = NOTE_CLAIM; which <= NOTE_GAPS; which++) {
            verdict_note note = say_note(reports[i], which);
            for (size_t k = 0; k < note.sentences.count; k++) {
                if (!page->cell_count) {
                    document_heading(page, "Claims");
                    document_add(page, INK_PLAIN, "");
                    document_add(page, INK_PLAIN, "");
                    document_add(page, INK_PLAIN, "What the verdict covers");
                }
                document_add(page, INK_BOLD, labels[i]);
                document_add(page, which == NOTE_GAPS ? INK_YELLOW : INK_PLAIN, note.label);
                document_add(page, INK_PLAIN, note.sentences.items[k]);
            }
        }
    }
    if (page->cell_count)
        document_table(page, 3);
}

void document_subjects(document_writer *page, const report *const *reports,
                       const char *const *labels, size_t count)
{
    static const char *const columns[] = {"", "Verdict", "Started", "Scope"};
    memory_arena *scratch = page->printer.scratch;
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++)
        document_add(page, INK_PLAIN, columns[i]);
    for (size_t i = 0; i < count; i++) {
        const report *rep = reports[i];
        const char *subject = say_subject(scratch, rep);
        document_add(page, INK_BOLD, labels[i]);
        document_note(page, begins_with(labels[i], subject) ? "" : subject);
        document_add(page, verdict_ink(rep->summary.lab), rep->summary.lab_label);
        document_add(page, INK_PLAIN, rep->header.run.started);
        document_add(page, INK_PLAIN, say_scope(scratch, rep));
    }
    document_table(page, sizeof columns / sizeof *columns);
    put_claims(page, reports, labels, count);
}

void document_close(document_writer *page)
{
    if (page->format == DOCUMENT_HTML)
        fputs("<footer>This is test evidence. It is not a certificate from ISO or TISA.</footer>\n"
              "</main>\n</html>\n",
              page->printer.out);
    if (page->format == DOCUMENT_MARKDOWN) {
        capture_end(&page->markdown);
        put_within_limit(page->markdown.text, page->markdown.size, page->out);
        free(page->markdown.text);
    }
    free(page->cells);
}
