#include "judge/command/marks.h"

#include <ctype.h>
#include <string.h>

static bool are_one_number(const token *first, const token *second)
{
    return first && second && first->kind == TOKEN_NUMBER && second->kind == TOKEN_NUMBER &&
           first->text + first->size + 1 == second->text && second->text[-1] &&
           strchr(".-:", second->text[-1]) && isdigit((uint8_t)first->text[0]) &&
           isdigit((uint8_t)second->text[0]);
}

void marks_show_token(const transcript *output, const token *at, verdict *out)
{
    const token *first = at, *last = at;
    while (are_one_number(token_beside(output, first, -1), first))
        first--;
    while (are_one_number(last, token_beside(output, last, 1)))
        last++;
    const char *start = first->text;
    start -= first->kind == TOKEN_NUMBER && start > output->text && start[-1] == '-';
    token_quote(output, at, out->actual, sizeof out->actual);
    out->mark = (output_mark){.offset = (size_t)(start - output->text),
                              .size = (size_t)(last->text + last->size - start)};
}
