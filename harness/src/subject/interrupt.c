#include "subject/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/eventfd.h>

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

void interrupt_catch_signals(void)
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

bool interrupt_was_signalled(void)
{
    return signalled;
}

void interrupt_waits(bool on)
{
    eventfd_t count;
    if (on)
        eventfd_write(cancel_event, 1);
    else
        eventfd_read(cancel_event, &count);
}

void interrupt_watch(struct pollfd files[INTERRUPT_FILES])
{
    files[0] = (struct pollfd){signal_event, POLLIN, 0};
    files[1] = (struct pollfd){cancel_event, POLLIN, 0};
}
