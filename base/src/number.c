#include "base/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool consists_of(const char *text, const char *characters)
{
    return *text && text[strspn(text, characters)] == '\0';
}

bool parse_integer(const char *text, uint64_t min, uint64_t max, uint64_t *value)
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
