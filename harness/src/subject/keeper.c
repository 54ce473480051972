#include "subject/keeper.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ORDER_START = 'S', ORDER_KILL = 'K', KEEPER_SOCKET = 3 };

typedef struct {
    char order;
    struct iovec part;
    _Alignas(struct cmsghdr) char files[CMSG_SPACE(KEEPER_FILES * sizeof(int))];
    struct msghdr header;
} message;

static void message_init(message *m, char order)
{
    memset(m, 0, sizeof *m);
    m->order = order;
    m->part = (struct iovec){&m->order, 1};
    m->header.msg_iov = &m->part;
    m->header.msg_iovlen = 1;
    m->header.msg_control = m->files;
    m->header.msg_controllen = sizeof m->files;
}

bool keeper_send_start(int socket, const int files[KEEPER_FILES])
{
    message m;
    message_init(&m, ORDER_START);
    struct cmsghdr *control = CMSG_FIRSTHDR(&m.header);
    control->cmsg_level = SOL_SOCKET;
    control->cmsg_type = SCM_RIGHTS;
    control->cmsg_len = CMSG_LEN(KEEPER_FILES * sizeof(int));
    memcpy(CMSG_DATA(control), files, KEEPER_FILES * sizeof(int));
    return sendmsg(socket, &m.header, MSG_NOSIGNAL) == 1;
}

void keeper_send_kill(int socket)
{
    const char order = ORDER_KILL;
    (void)send(socket, &order, 1, MSG_NOSIGNAL);
}

/* False once the harness has gone. A kill that crossed with the subject's own end is dropped.
 * A file for which there was no room is -1. */
static bool receive_start(int files[KEEPER_FILES])
{
    message m;
    do {
        message_init(&m, 0);
        if (recvmsg(KEEPER_SOCKET, &m.header, MSG_CMSG_CLOEXEC) != 1)
            return false;
    } while (m.order != ORDER_START);
    const struct cmsghdr *control = CMSG_FIRSTHDR(&m.header);
    memset(files, -1, KEEPER_FILES * sizeof(int));
    if (control)
        memcpy(files, CMSG_DATA(control), control->cmsg_len - CMSG_LEN(0));
    return true;
}

static int leading_number(const char *text)
{
    int number = 0;
    for (; *text >= '0' && *text <= '9'; text++)
        number = number * 10 + (*text - '0');
    return number;
}

/* Visits the entries of a directory of /proc that have numbers for names. */
static int count_entries(const char *path, bool (*visit)(int directory, const char *name))
{
    int directory = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    _Alignas(struct dirent64) char entries[4096];
    int count = 0;
    ssize_t size;
    if (directory < 0)
        return 0;
    while ((size = getdents64(directory, entries, sizeof entries)) > 0) {
        for (ssize_t at = 0; at < size;) {
            const struct dirent64 *entry = (const void *)(entries + at);
            count += leading_number(entry->d_name) > 0 && visit(directory, entry->d_name);
            at += entry->d_reclen;
        }
    }
    close(directory);
    return count;
}

static bool close_inherited(int directory, const char *name)
{
    int file = leading_number(name);
    return file > KEEPER_SOCKET && file != directory && close(file) == 0;
}

/* A child's id cannot pass to another process before we reap it, so this never hits a stranger. */
static bool kill_if_child(int directory, const char *name)
{
    char text[256] = {0};
    memcpy(stpncpy(text, name, 16), "/stat", sizeof "/stat");
    int file = openat(directory, text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t size = read(file, text, sizeof text - 1);
    close(file);
    text[size > 0 ? size : 0] = '\0';
    const char *state = strrchr(text, ')'); /* "PID (NAME) S PARENT ..." */
    return state && strlen(state) > 4 && leading_number(state + 4) == getpid() &&
           kill(leading_number(name), SIGKILL) == 0;
}

/* Each death hands us the next generation, until there is none. */
static void end_descendants(void)
{
    pid_t reaped;
    while ((reaped = waitpid(-1, NULL, WNOHANG | __WALL)) >= 0) {
        if (reaped > 0)
            continue;
        if (count_entries("/proc", kill_if_child) == 0)
            return;
        waitpid(-1, NULL, __WALL);
    }
}

static _Noreturn void become_subject(const int files[KEEPER_FILES], const char *path,
                                     char *const *argv, bool watched, volatile int *error)
{
    sigset_t none;
    sigemptyset(&none);
    setsid();
    for (int i = 0; i < KEEPER_FILES; i++)
        dup2(files[i], i);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (watched)
        watch_me();
    execvp(path, argv);
    *error = errno;
    _exit(127);
}

/* posix_spawn may allocate, and a fork would copy the page tables of the whole suite. */
static pid_t start_subject(const int files[KEEPER_FILES], const char *path, char *const *argv,
                           bool watched, volatile int *error)
{
    pid_t subject = vfork(); /* NOLINT(*vfork) */
    if (subject == 0)
        become_subject(files, path, argv, watched, error); /* NOLINT(*Vfork) */
    if (subject < 0)
        *error = errno;
    return subject;
}

/* Waits for the subject's end, for an order to kill it, or for the harness to go. */
static int supervise(pid_t subject, int signals, watch_record *inner)
{
    struct pollfd files[] = {{KEEPER_SOCKET, POLLIN, 0}, {signals, POLLIN, 0}};
    struct signalfd_siginfo received;
    int status = 0;
    while (poll(files, 2, -1) > 0 && !files[0].revents) {
        if (read(signals, &received, sizeof received) < 0 || watch_poll(subject, inner))
            break;
    }
    kill(-subject, SIGKILL);
    kill(subject, SIGKILL);
    while (waitpid(subject, &status, 0) == subject && WIFSTOPPED(status))
        continue;
    end_descendants();
    return status;
}

/* Returns a file that becomes readable when a child ends. */
static int detach(int socket)
{
    const struct rlimit no_core = {0, 0};
    const struct sigaction standard = {.sa_handler = SIG_DFL};
    sigset_t set;
    sigfillset(&set);
    sigprocmask(SIG_SETMASK, &set, NULL);
    for (int number = 1; number <= SIGSYS; number++)
        sigaction(number, &standard, NULL);
    setsid();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    setrlimit(RLIMIT_CORE, &no_core);

    /* Every low number is taken, so that the files which arrive do not collide with them. */
    for (int file = 0; file <= KEEPER_SOCKET; file++)
        dup2(socket, file);
    fcntl(KEEPER_SOCKET, F_SETFD, FD_CLOEXEC);
    count_entries("/proc/self/fd", close_inherited);

    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    return signalfd(-1, &set, SFD_CLOEXEC);
}

void keeper_serve(int socket, const char *path, char *const *argv, bool watches)
{
    int signals = detach(socket);
    int files[KEEPER_FILES];
    while (receive_start(files)) {
        volatile int error = signals < 0 || files[KEEPER_FILES - 1] < 0 ? EMFILE : 0;
        pid_t subject = error ? -1 : start_subject(files, path, argv, watches, &error);
        for (int i = 0; i < KEEPER_FILES; i++)
            close(files[i]);
        keeper_answer answer = {.error = error};
        if (subject > 0)
            answer.status = supervise(subject, signals, &answer.inner);
        watches = watches && !answer.inner.disturbed;
        (void)send(KEEPER_SOCKET, &answer, sizeof answer, MSG_NOSIGNAL);
    }
    _exit(0);
}
