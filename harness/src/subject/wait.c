#include "subject/wait.h"

#include "base/clock.h"
#include "subject/interrupt.h"

#include <math.h>

/* A wait looks at the clock after each slice. A longer gap is time in which we did not run. */
static const double slice_seconds = 0.04, longest_gap = 0.05;

double wait_clock(void)
{
    static _Thread_local double watched, last_look;
    double now = clock_now();
    watched += fmin(now - last_look, longest_gap);
    last_look = now;
    return watched;
}

wait_result wait_for_files(struct pollfd *files, size_t count, double deadline)
{
    struct pollfd all[INTERRUPT_FILES + WAIT_MAX_FILES];
    interrupt_watch(all);
    for (size_t i = 0; i < count; i++)
        all[INTERRUPT_FILES + i] = files[i];
    for (;;) {
        double left = deadline - wait_clock();
        if (left <= 0)
            return WAIT_LATE;
        if (poll(all, INTERRUPT_FILES + count, (int)(fmin(left, slice_seconds) * 1000) + 1) > 0)
            break;
    }
    for (size_t i = 0; i < count; i++)
        files[i].revents = all[INTERRUPT_FILES + i].revents;
    return all[0].revents || all[1].revents ? WAIT_INTERRUPTED : WAIT_READY;
}
