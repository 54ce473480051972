#include "report/fault_span.h"

#include <ctype.h>
#include <string.h>

enum { SHORTEST_IN_OUTPUT = 3 };

typedef struct {
    const char *text;
    size_t size;
} word;

/* Of letters and digits, which every form of quoting and escaping leaves alone. */
static word longest_word(const char *text)
{
    word best = {text, 0};
    for (size_t size = 0; text && *text; text++) {
        size = isalnum((unsigned char)*text) ? size + 1 : 0;
        if (size > best.size)
            best = (word){text + 1 - size, size};
    }
    return best;
}

const char *fault_find_in_output(const report_case *test)
{
    word wanted = longest_word(test->actual);
    if (!test->output || !test->path || !*test->path || wanted.size < SHORTEST_IN_OUTPUT)
        return NULL;
    return memmem(test->output, test->output_size, wanted.text, wanted.size);
}
