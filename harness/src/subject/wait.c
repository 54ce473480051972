#include "subject/wait.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <time.h>

enum { LONGEST_POLL_MS = 60000 };

static atomic_bool signalled;
static int signal_event = -1, cancel_event = -1;

static void on_signal(int number)
{
    int saved = errno;
    (void)number;
    signalled = true;
    eventfd_write(signal_event, 1);
    errno = saved;
}

void wait_catch_signals(void)
{
    const struct sigaction handled = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    const struct sigaction ignored = {.sa_handler = SIG_IGN};
    struct sigaction hangup;
    if (signal_event >= 0)
        return;
    signal_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    cancel_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    sigaction(SIGINT, &handled, NULL);
    sigaction(SIGTERM, &handled, NULL);
    sigaction(SIGPIPE, &ignored, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* nohup */
        sigaction(SIGHUP, &handled, NULL);
}

bool wait_was_signalled(void)
{
    return signalled;
}

void wait_cancel(bool on)
{
    eventfd_t count;
    if (on)
        eventfd_write(cancel_event, 1);
    else
        eventfd_read(cancel_event, &count);
}

double wait_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

wait_result wait_for_files(struct pollfd *files, size_t count, double deadline)
{
    struct pollfd all[2 + WAIT_MAX_FILES] = {{signal_event, POLLIN, 0}, {cancel_event, POLLIN, 0}};
    for (size_t i = 0; i < count; i++)
        all[2 + i] = files[i];
    for (;;) {
        double left = (deadline - wait_clock()) * 1000;
        if (left <= 0)
            return WAIT_LATE;
        if (poll(all, 2 + count, left < LONGEST_POLL_MS ? (int)left + 1 : LONGEST_POLL_MS) > 0)
            break;
    }
    for (size_t i = 0; i < count; i++)
        files[i].revents = all[2 + i].revents;
    return all[0].revents || all[1].revents ? WAIT_INTERRUPTED : WAIT_READY;
}
