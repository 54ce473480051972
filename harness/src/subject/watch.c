#include "subject/watch.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

enum { KNOWN_PROGRAMS = 32, RELEASED = 16, LAST_OWN_STATUS = 125 };

/* The keeper has one thread. */
static struct {
    dev_t device;
    ino_t inode;
    bool traces;
} programs[KNOWN_PROGRAMS];
static pid_t released[RELEASED]; /* no longer followed, but their parents are */
static unsigned program_count, released_count;

void watch_me(void)
{
    ptrace(PTRACE_TRACEME, 0, NULL, NULL);
}

static void order(enum __ptrace_request request, pid_t process, long value)
{
    ptrace(request, process, NULL, value);
}

static int open_in_proc(pid_t process, const char *name)
{
    char path[48] = "/proc/", digits[16], *end = path + strlen(path);
    size_t count = 0;
    for (; process > 0; process /= 10)
        digits[count++] = (char)('0' + process % 10);
    while (count > 0)
        *end++ = digits[--count];
    *end++ = '/';
    memcpy(end, name, strlen(name) + 1);
    return open(path, O_RDONLY | O_CLOEXEC);
}

static size_t read_in_proc(pid_t process, const char *name, char *text, size_t size)
{
    int file = open_in_proc(process, name);
    ssize_t got = file < 0 ? 0 : read(file, text, size);
    if (file >= 0)
        close(file);
    return got > 0 ? (size_t)got : 0;
}

/* Whether the process has one of these names, each of which stands between line ends. */
static bool is_named(pid_t process, const char *names)
{
    char name[24] = "\n";
    return read_in_proc(process, "comm", name + 1, sizeof name - 2) && strstr(names, name);
}

/* Other signals are sent on purpose, or mean only that a reader has gone. */
static bool is_own_error(int signal)
{
    return signal == SIGSEGV || signal == SIGABRT || signal == SIGBUS || signal == SIGFPE ||
           signal == SIGILL || signal == SIGTRAP || signal == SIGSYS;
}

static void note_end(const siginfo_t *end, watch_record *record)
{
    bool exited = end->si_code == CLD_EXITED;
    int status = exited ? W_EXITCODE(end->si_status, 0) : end->si_status;
    if (exited ? end->si_status == 0 || end->si_status > LAST_OWN_STATUS ||
                     is_named(end->si_pid, "\nsh\ndash\nbash\n")
               : !is_own_error(end->si_status))
        return;
    if (exited &&
        is_named(end->si_pid, "\ngrep\negrep\nfgrep\nrg\ncmp\ndiff\ntest\n[\nexpr\njq\n")) {
        record->filter_status = status;
        return;
    }
    for (int i = 0; i < record->failure_count; i++)
        if (record->failures[i] == status)
            return;
    int place = record->failure_count;
    if (place < WATCH_MAX_FAILURES)
        record->failures[record->failure_count++] = status;
    if (!exited && place > 0 && WIFEXITED(record->failures[0])) {
        record->failures[record->failure_count - 1] = record->failures[0];
        record->failures[0] = status;
    }
}

static bool holds(const void *bytes, size_t size, const char *word)
{
    return memmem(bytes, size, word, strlen(word)) != NULL;
}

static bool names_leak_checker(const void *bytes, size_t size)
{
    return holds(bytes, size, "libasan") || holds(bytes, size, "liblsan") ||
           holds(bytes, size, "libclang_rt.");
}

/* A debugger or LeakSanitizer needs ptrace for itself, and a process can have only one tracer. */
static bool program_traces(int file, const struct stat *facts)
{
    for (unsigned i = 0; i < program_count && i < KNOWN_PROGRAMS; i++)
        if (programs[i].device == facts->st_dev && programs[i].inode == facts->st_ino)
            return programs[i].traces;
    size_t size = (size_t)facts->st_size;
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (bytes == MAP_FAILED)
        return true;
    unsigned place = program_count++ % KNOWN_PROGRAMS;
    programs[place].device = facts->st_dev;
    programs[place].inode = facts->st_ino;
    programs[place].traces = holds(bytes, size, "ptrace") || names_leak_checker(bytes, size);
    munmap(bytes, size);
    return programs[place].traces;
}

static void after_exec(pid_t process, watch_record *record)
{
    static char environment[65536];
    struct stat facts;
    int file = open_in_proc(process, "exe");
    bool is_readable = file >= 0 && fstat(file, &facts) == 0;
    if (!is_readable || (geteuid() != 0 && (facts.st_mode & (S_ISUID | S_ISGID) ||
                                            fgetxattr(file, "security.capability", NULL, 0) > 0))) {
        /* Unless it was killed meanwhile. */
        record->disturbed |= ptrace(PTRACE_GETSIGINFO, process, NULL, &(siginfo_t){0}) == 0;
    } else if (program_traces(file, &facts) ||
               names_leak_checker(environment, read_in_proc(process, "environ", environment,
                                                            sizeof environment))) {
        released[released_count++ % RELEASED] = process;
        order(PTRACE_DETACH, process, 0);
    } else {
        order(PTRACE_CONT, process, 0);
    }
    if (file >= 0)
        close(file);
}

static void resume(pid_t process, pid_t subject, int cause, watch_record *record)
{
    siginfo_t signal = {0};
    int event = cause >> 8, number = cause & 0xFF;
    if (event == PTRACE_EVENT_EXEC) {
        after_exec(process, record);
        return;
    }
    bool is_signal =
        !event && number != SIGSTOP && ptrace(PTRACE_GETSIGINFO, process, NULL, &signal) == 0;
    if (is_signal && number == SIGTRAP && process == subject && !record->is_following) {
        record->is_following = true;
        is_signal = false;
        order(PTRACE_SETOPTIONS, process,
              PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK | PTRACE_O_TRACEEXEC);
        if (!is_named(process, "\nsh\n")) {
            after_exec(process, record);
            return;
        }
    }
    for (size_t i = 0; is_signal && number == SIGCHLD && i < RELEASED; i++)
        if (released[i] == signal.si_pid && signal.si_code >= CLD_EXITED &&
            signal.si_code <= CLD_DUMPED)
            note_end(&signal, record);
    order(PTRACE_CONT, process, is_signal ? number : 0);
}

bool watch_poll(pid_t subject, watch_record *record)
{
    while (!record->disturbed) {
        siginfo_t change = {0};
        if (waitid(P_ALL, 0, &change, WEXITED | WNOHANG | WNOWAIT | __WALL) != 0)
            return true;
        if (change.si_pid == 0)
            return false;
        if (change.si_code != CLD_TRAPPED) {
            note_end(&change, record);
            if (change.si_pid == subject)
                return true;
            waitpid(change.si_pid, NULL, __WALL);
        } else if (waitid(P_PID, (id_t)change.si_pid, &change, WSTOPPED | WNOHANG | __WALL) == 0 &&
                   change.si_pid) {
            resume(change.si_pid, subject, change.si_status, record);
        }
    }
    return true;
}
