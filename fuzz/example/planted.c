#include <stdlib.h>
#include <string.h>

#include "decoder.h"

bool planted(const char *name)
{
    const char *list = getenv("PLANTED");
    return !list || strstr(list, name);
}
