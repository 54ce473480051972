/* What the first release did not store about a case, told from what it did store. */
#include "report/content.h"

static report_role role_from(const report_case *test, const report_requirement *requirement)
{
    const char *last = strrchr(test->id, '/');
    /* The id comes first, as a case that follows its control has that control's requirement. */
    if (strstr(test->id, "/receive/"))
        return REPORT_RECEIVER;
    if (strstr(test->id, "/encode/") ||
        (last && (strcmp(last, "/encode") == 0 || begins_with(last, "/encode-"))))
        return REPORT_ENCODER;
    if (strcmp(requirement->binds, "receiver") == 0)
        return REPORT_RECEIVER;
    return strcmp(requirement->binds, "encoder") == 0 ? REPORT_ENCODER : REPORT_DECODER;
}

void complete_older_cases(report *rep)
{
    if (is_validation(rep))
        return;
    for (size_t i = 0; i < rep->case_count; i++) {
        report_case *test = &rep->cases[i];
        if (!test->role)
            test->role = role_from(test, requirement_named(rep, test->requirement));
        if (test->result == REPORT_UNSUPPORTED && !test->reason_kind &&
            begins_with(test->reason, "The hello does not list the "))
            test->reason_kind = REPORT_NOT_CLAIMED;
    }
}

report_kind kind_of(const report_case *test)
{
    if (test->result != REPORT_FAIL)
        return REPORT_NO_KIND;
    if (test->kind)
        return test->kind;
    if (strcmp(test->expected, "no crash") == 0)
        return REPORT_CRASH;
    return strcmp(test->expected, "no hang") == 0 || strcmp(test->expected, "no flood") == 0
               ? REPORT_HANG
               : REPORT_WRONG;
}
