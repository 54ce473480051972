#include "sample.h"

#include <ctype.h>

#include "write/capture.h"

report *sample_begin(void)
{
    static const report_requirement requirements[] = {
        {"sync", "18234-2 7.3.5", "Find frames.", "required", "standard", "decoder", NULL},
        {"crc", "18234-2 7.5.3", "Check the CRC.", "required", "standard", "decoder", NULL},
        {"logo", "18234-7 7.2.3", "Read a logo.", "recommended", "inferred", "decoder", NULL},
    };
    report *rep = report_new();
    for (size_t i = 0; i < COUNT(requirements); i++)
        report_add_requirement(rep, &requirements[i]);
    return rep;
}

report_header sample_header(void)
{
    return (report_header){.run = {.version = "1.0",
                                   .suite_digest = "aa",
                                   .host = "bench",
                                   .started = "2026-03-01T10:00:00Z"},
                           .subject = {.name = "decoder"}};
}

report *sample_of(const report_case *cases, size_t count, report_scope scope)
{
    report *rep = sample_begin();
    for (size_t i = 0; i < count; i++) {
        char id[32];
        snprintf(id, sizeof id, "case/%zu", i);
        report_case test = cases[i];
        test.index = i;
        test.id = test.id ? test.id : id;
        test.requirement = test.requirement ? test.requirement : "sync";
        report_add_case(rep, &test);
    }
    report_header header = sample_header();
    header.scope = scope;
    report_finish(rep, &header, NULL, NULL);
    return rep;
}

report *sample_from_letters(const char *letters, report_scope scope)
{
    static const char results[] = "pwfu";
    report_case cases[16] = {0};
    assert_true(strlen(letters) <= COUNT(cases));
    for (size_t i = 0; letters[i]; i++) {
        int letter = tolower(letters[i]);
        cases[i].reason_kind = letter == 'o'   ? REPORT_NOT_CLAIMED
                               : letter == 'n' ? REPORT_NOT_REPORTED
                                               : REPORT_NO_REASON_KIND;
        cases[i].result =
            (report_result)(strchr(results, cases[i].reason_kind ? 'u' : letter) - results);
        cases[i].in_baseline = isupper(letters[i]);
    }
    return sample_of(cases, strlen(letters), scope);
}

char *json_text_of(const report *rep)
{
    captured_text text;
    report_write_json(rep, capture_begin(&text));
    return capture_end(&text);
}

json_t *json_of(const report *rep)
{
    char *text = json_text_of(rep);
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    free(text);
    assert_non_null(document);
    return document;
}

char *text_of(const report *rep, report_style style)
{
    captured_text text;
    report_write_text(rep, style, capture_begin(&text));
    return capture_end(&text);
}
