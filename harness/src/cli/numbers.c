/* Option values as numbers, with nothing left over and nothing out of range. */
#include "base/number.h"
#include "cli/cli.h"

#include <inttypes.h>
#include <stdlib.h>

bool cli_integer(const cli_args *args, const char *name, uint64_t min, uint64_t max,
                 uint64_t *value)
{
    const char *text = cli_value(args, name, NULL);
    if (!text || parse_integer(text, min, max, value))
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
