/* Option values as numbers, with nothing left over and nothing out of range. */
#include "cli/cli.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

bool cli_parse_integer(const char *text, uint64_t min, uint64_t max, uint64_t *value)
{
    bool hex = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    if (!(hex ? consists_of(text + 2, "0123456789abcdefABCDEF") : consists_of(text, "0123456789")))
        return false;
    errno = 0;
    uint64_t number = strtoull(text, NULL, hex ? 16 : 10);
    if (errno != 0 || number < min || number > max)
        return false;
    *value = number;
    return true;
}

bool cli_integer(const cli_args *args, const char *name, uint64_t min, uint64_t max,
                 uint64_t *value)
{
    const char *text = cli_value(args, name, NULL);
    if (!text || cli_parse_integer(text, min, max, value))
        return true;
    cli_usage_error(args, "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                    name, min, max, text);
    return false;
}

bool cli_real(const cli_args *args, const char *name, double min, double max, double *value)
{
    const char *text = cli_value(args, name, NULL);
    if (!text)
        return true;
    char *end = NULL;
    double number = strtod(text, &end);
    if (consists_of(text, "0123456789.eE+-") && *end == '\0' && number >= min && number <= max) {
        *value = number;
        return true;
    }
    cli_usage_error(args, "--%s takes a number from %.15g to %.15g, not '%s'", name, min, max,
                    text);
    return false;
}
