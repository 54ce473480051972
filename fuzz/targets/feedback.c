#include "invariant.h"

enum { FIELD_COUNTERS = 2048, COUNTERS = FIELD_COUNTERS + TPEG_D_CODES * (TPEG_FRAME + 1) };

#ifdef __AFL_COMPILER

/* The runtime of AFL++ gives each guard in this section a place in its map. */
static uint32_t guards[COUNTERS] __attribute__((section("__sancov_guards"), used));
void pass_guard(uint32_t *guard) __asm__("__sanitizer_cov_trace_pc_guard");

static void reach(size_t counter)
{
    pass_guard(&guards[counter]);
}

#else

static uint8_t counters[COUNTERS] __attribute__((section("__libfuzzer_extra_counters"), used));

/* Not a count: an input that only repeats a field more often is nothing new. */
static void reach(size_t counter)
{
    counters[counter] = 1;
}

#endif

void feedback_field(const tpeg_field *field)
{
    reach(field->serial % FIELD_COUNTERS);
}

void feedback_diagnostic(const tpeg_diagnostic *diagnostic)
{
    size_t kind = tpeg_type_of(diagnostic->node)->kind;
    reach(FIELD_COUNTERS + kind * TPEG_D_CODES + diagnostic->code);
}
