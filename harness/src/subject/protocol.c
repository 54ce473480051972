#include "subject/protocol.h"

#include "base/json_writer.h"
#include "subject/crash.h"
#include "subject/reply_json.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

enum { QUOTED_BYTES = 80 };

void protocol_write_hello(buffer *out)
{
    buffer_printf(out, "{\"id\":0,\"op\":\"hello\",\"protocol\":%d}\n", PROTOCOL_VERSION);
}

void protocol_write_request(buffer *out, json_int_t id, const json_t *request)
{
    buffer_printf(out, "{\"id\":%" JSON_INTEGER_FORMAT ",", id);
    json_write_members(out, request, DBL_DECIMAL_DIG);
    buffer_puts(out, "}\n");
}

/* What is wrong with a reply, or NULL. */
static const char *find_flaw(const json_t *reply, json_int_t id)
{
    static const char *const with_text[] = {"refused", "unsupported", "crashed"};
    const json_t *given = json_object_get(reply, "id");
    size_t outcomes = json_object_get(reply, "value") != NULL;
    if (!json_is_object(reply))
        return "is not a JSON object";
    if (!json_is_number(given))
        return "has no number as its \"id\"";
    if (json_number_value(given) != (double)id)
        return "has the \"id\" of another request";
    for (size_t i = 0; i < sizeof with_text / sizeof *with_text; i++) {
        const json_t *text = json_object_get(reply, with_text[i]);
        if (text && !json_is_string(text))
            return "has \"refused\", \"unsupported\" or \"crashed\" with no string as its value";
        outcomes += text != NULL;
    }
    if (outcomes != 1)
        return "needs exactly one of \"value\", \"refused\", \"unsupported\" and \"crashed\"";
    return NULL;
}

static subject_result broken_line(const char *line, size_t size, size_t number, const char *flaw,
                                  const char *detail)
{
    subject_fault *fault = fault_new(
        FAULT_PROTOCOL, flaw, "The adapter broke the protocol: line %zu of its output %s%s: %.*s%s",
        number, flaw, detail, size < QUOTED_BYTES ? (int)size : QUOTED_BYTES, line,
        size > QUOTED_BYTES ? "..." : "");
    fault->is_specific = true;
    fault_quote_start(fault, line, size);
    return (subject_result){.fault = fault};
}

subject_result protocol_read_reply(const char *line, size_t size, json_int_t id, size_t number)
{
    char detail[JSON_ERROR_TEXT_LENGTH + 64] = "";
    json_error_t error;
    size_t weight = reply_weigh(line, size);
    if (!weight)
        return (subject_result){.fault =
                                    fault_new(FAULT_FLOOD, "flood",
                                              "The subject flooded its output: one reply is past "
                                              "the limit of %d objects and arrays, or %d values.",
                                              REPLY_MAX_CONTAINERS, REPLY_MAX_VALUES)};
    json_t *reply = reply_parse(line, size, &error);
    if (!reply) {
        (void)snprintf(detail, sizeof detail, " (column %d: %s; logs go to standard error)",
                       error.column, error.text);
        return broken_line(line, size, number, "is not JSON", detail);
    }
    const char *flaw = find_flaw(reply, id);
    const json_t *crashed = json_object_get(reply, "crashed");
    subject_result result = {0};
    if (flaw) {
        (void)snprintf(detail, sizeof detail, " (in reply to request %" JSON_INTEGER_FORMAT ")",
                       id);
        result = broken_line(line, size, number, flaw, detail);
    } else if (crashed) {
        result.fault = crash_reported(json_string_value(crashed), json_string_length(crashed));
    } else {
        result = (subject_result){.reply = json_incref(reply), .weight = weight};
    }
    json_decref(reply);
    return result;
}

static bool is_string_array(const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!json_is_string(json_array_get(list, i)))
            return false;
    }
    return json_is_array(list);
}

bool protocol_check_hello(const json_t *hello, failure *why)
{
    static const char *const lists[] = {"applications", "operations"};
    const json_t *version = json_object_get(hello, "protocol");
    const json_t *omits = json_object_get(hello, "omits");
    if (!json_is_number(version))
        return failure_set(
            why, "the adapter's first reply (hello) needs a \"value\" with \"protocol\": %d",
            PROTOCOL_VERSION);
    if (json_number_value(version) != PROTOCOL_VERSION)
        return failure_set(why, "the adapter speaks protocol %g, and this tpegcheck speaks %d",
                           json_number_value(version), PROTOCOL_VERSION);
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (!is_string_array(json_object_get(hello, lists[i])))
            return failure_set(
                why, "the adapter's first reply (hello) needs \"%s\", an array of strings",
                lists[i]);
    }
    if (omits && !json_is_null(omits) && !is_string_array(omits))
        return failure_set(
            why, "\"omits\" in the adapter's first reply (hello) must be an array of strings");
    return true;
}
