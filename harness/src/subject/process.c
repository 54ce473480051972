#include "subject/process.h"

#include "subject/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static bool cannot_start(failure *why)
{
    return failure_set(why, "cannot start a process: %s", strerror(errno));
}

bool process_open(process *child, const char *path, const char *const *argv, bool watched,
                  failure *why)
{
    int ends[2];
    *child = (process){.ended = -1, .in = -1, .out = -1, .err = -1};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(why);
    child->keeper = fork();
    if (child->keeper == 0)
        keeper_serve(ends[1], path, (char *const *)argv, watched);
    bool started = child->keeper > 0 || cannot_start(why);
    close(ends[1]);
    child->ended = ends[0];
    return started;
}

void process_close_file(int *file)
{
    if (*file >= 0)
        close(*file);
    *file = -1;
}

static void close_streams(process *child)
{
    process_close_file(&child->in);
    process_close_file(&child->out);
    process_close_file(&child->err);
}

static bool open_pipe(int *ours, int *theirs, bool we_write)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    *ours = ends[we_write];
    *theirs = ends[!we_write];
    return fcntl(*ours, F_SETFL, O_NONBLOCK) == 0;
}

bool process_start(process *child, int input, failure *why)
{
    int theirs[KEEPER_FILES] = {input, -1, -1};
    close_streams(child);
    child->running = (input != PROCESS_PIPE || open_pipe(&child->in, &theirs[0], true)) &&
                     open_pipe(&child->out, &theirs[1], false) &&
                     open_pipe(&child->err, &theirs[2], false) &&
                     keeper_send_start(child->ended, theirs);
    if (!child->running)
        cannot_start(why);
    for (int i = input == PROCESS_PIPE ? 0 : 1; i < KEEPER_FILES; i++)
        process_close_file(&theirs[i]);
    return child->running;
}

void process_stop(process *child)
{
    keeper_answer answer = {.error = ECHILD,
                            .status = SIGKILL}; /* stands if the keeper itself was killed */
    if (!child->running)
        return;
    keeper_send_kill(child->ended);
    while (recv(child->ended, &answer, sizeof answer, 0) < 0 && errno == EINTR)
        continue;
    child->running = false;
    child->status = answer.status;
    child->inner = answer.inner;
    child->exec_error = answer.error;
}

void process_close(process *child)
{
    process_stop(child);
    close_streams(child);
    process_close_file(&child->ended);
    if (child->keeper > 0)
        waitpid(child->keeper, NULL, 0);
    child->keeper = 0;
}

bool process_read(int *file, buffer *out)
{
    char bytes[65536];
    if (*file < 0)
        return false;
    ssize_t size = read(*file, bytes, sizeof bytes);
    if (size > 0)
        buffer_add(out, bytes, (size_t)size);
    else if (size == 0 || (errno != EAGAIN && errno != EINTR))
        process_close_file(file);
    return size > 0;
}
