#include "subject/wait.h"

#include "subject/interrupt.h"

enum { LONGEST_POLL_MS = 60000 };

wait_result wait_for_files(struct pollfd *files, size_t count, double deadline)
{
    struct pollfd all[INTERRUPT_FILES + WAIT_MAX_FILES];
    interrupt_watch(all);
    for (size_t i = 0; i < count; i++)
        all[INTERRUPT_FILES + i] = files[i];
    for (;;) {
        double left = (deadline - clock_now()) * 1000;
        if (left <= 0)
            return WAIT_LATE;
        if (poll(all, INTERRUPT_FILES + count,
                 left < LONGEST_POLL_MS ? (int)left + 1 : LONGEST_POLL_MS) > 0)
            break;
    }
    for (size_t i = 0; i < count; i++)
        files[i].revents = all[INTERRUPT_FILES + i].revents;
    return all[0].revents || all[1].revents ? WAIT_INTERRUPTED : WAIT_READY;
}
