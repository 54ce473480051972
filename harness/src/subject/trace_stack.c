#include "subject/trace_stack.h"

#include "base/buffer.h"
#include "subject/trace_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { SIGNED_FRAMES = 3 };

void trace_shorten(char *out, size_t capacity, const char *name, size_t length)
{
    if (length < capacity) {
        (void)snprintf(out, capacity, "%.*s", (int)length, name);
        return;
    }
    size_t kept = capacity - sizeof "... #12345678";
    while (kept && ((unsigned char)name[kept] & 0xC0) == 0x80) /* within a UTF-8 character */
        kept--;
    unsigned hash = (unsigned)crc32(0, (const Bytef *)name, (uInt)length);
    (void)snprintf(out, capacity, "%.*s... #%08x", (int)kept, name, hash);
}

void trace_set_kind(trace_stack *stack, const char *kind, size_t length, const char *message)
{
    trace_shorten(stack->kind, sizeof stack->kind, kind, length);
    stack->is_overflow = trace_matches(stack->kind, "*[Ss]tack[- ]overflow|*StackOverflow*|"
                                                    "RecursionError") ||
                         strstr(message, "Maximum call stack size");
    /* Not just any mention: the message of another error may quote the input. */
    stack->is_closed_pipe = trace_matches(
        message, "BrokenPipeError*|*Error: write EPIPE|*Error: EPIPE: *|*: [Bb]roken pipe|"
                 "*: Broken pipe (os error 32)|*kind: BrokenPipe,*");
}

void trace_add_frame(trace_stack *stack, const char *name, size_t length, bool is_runtime)
{
    if (is_runtime && !*stack->runtime_frame)
        trace_shorten(stack->runtime_frame, TRACE_MAX_NAME, name, length);
    if (is_runtime || !length || stack->next == TRACE_MAX_FRAMES)
        return;
    if (stack->count < TRACE_MAX_FRAMES)
        stack->count++;
    char(*place)[TRACE_MAX_NAME] = stack->frames + stack->next++;
    memmove(place + 1, place, (stack->count - stack->next) * sizeof *place);
    trace_shorten(*place, sizeof *place, name, length);
}

void trace_go_inward(trace_stack *stack)
{
    stack->next = 0;
    *stack->runtime_frame = '\0';
}

bool trace_has_frames(const trace_stack *stack)
{
    return stack->count || *stack->runtime_frame;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Where a stack runs out is chance, so this keeps only the frames that recur and those between
 * them, in an order that does not depend on which came last. Returns how many there are. */
static size_t keep_cycle(const char **names, size_t count)
{
    size_t first = count, end = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < i; k++) {
            if (strcmp(names[k], names[i]) == 0) {
                first = k < first ? k : first;
                end = i + 1;
            }
        }
    }
    if (!end)
        return count;
    memmove(names, names + first, (end - first) * sizeof *names);
    qsort(names, end - first, sizeof *names, compare_names);
    return end - first;
}

static bool occurs_earlier(const char *const *names, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (strcmp(names[i], names[index]) == 0)
            return true;
    }
    return false;
}

void trace_sign(const trace_stack *stack, trace *found)
{
    const char *names[TRACE_MAX_FRAMES];
    size_t count = stack->count;
    for (size_t i = 0; i < count; i++)
        names[i] = stack->frames[i];
    if (stack->is_overflow)
        count = keep_cycle(names, count);
    else if (!count && *stack->runtime_frame)
        names[count++] = stack->runtime_frame;

    buffer whole = {0};
    buffer_puts(&whole, stack->kind);
    for (size_t i = 0, named = 0; i < count && named < SIGNED_FRAMES; i++) {
        if (!occurs_earlier(names, i))
            buffer_printf(&whole, "%s %s", named++ ? ", from" : " in", names[i]);
    }
    trace_shorten(found->signature, sizeof found->signature, buffer_text(&whole), whole.size);
    found->is_specific = stack->count || stack->is_overflow;
    buffer_free(&whole);
}
