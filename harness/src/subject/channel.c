#include "subject/channel.h"

#include "subject/crash.h"
#include "subject/tcp.h"
#include "subject/wait.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_LOG = 65536, GRACE_SECONDS = 2, SHELL_SIGNAL_BASE = 128 };

static bool is_process(const channel *line)
{
    return line->options->mode == SUBJECT_ADAPTER;
}

bool channel_init(channel *line, const subject_options *options, failure *why)
{
    *line = (channel){
        .options = options, .socket = -1, .child = {.ended = -1, .in = -1, .out = -1, .err = -1}};
    return !is_process(line) ||
           process_open(&line->child, options->path, options->argv, false, why);
}

bool channel_open(channel *line, double deadline, failure *why)
{
    buffer_truncate(&line->outgoing, 0);
    buffer_truncate(&line->incoming, 0);
    buffer_truncate(&line->log, 0);
    line->consumed = line->searched = 0;
    if (is_process(line)) {
        line->is_open = process_start(&line->child, PROCESS_PIPE, why);
    } else {
        line->socket = tcp_connect(line->options->address, deadline, why);
        line->is_open = line->socket >= 0;
    }
    return line->is_open;
}

/* A write that fails shows up as the end of the replies. */
static void send_some(channel *line, int file)
{
    if (!line->outgoing.size)
        return;
    ssize_t sent = write(file, line->outgoing.data, line->outgoing.size);
    if (sent > 0)
        buffer_drop(&line->outgoing, (size_t)sent);
    else if (errno != EAGAIN && errno != EINTR)
        buffer_truncate(&line->outgoing, 0);
}

static bool read_log(channel *line)
{
    if (line->log.size > (size_t)2 * MAX_LOG)
        buffer_drop(&line->log, line->log.size - MAX_LOG);
    return process_read(&line->child.err, &line->log);
}

static bool logged_sanitizer_report(channel *line)
{
    const buffer nothing = {0};
    subject_fault *report = read_log(line) ? crash_find(0, &nothing, &line->log) : NULL;
    bool found = report != NULL;
    free(report);
    return found;
}

static bool take_line(channel *line, const char **text, size_t *size)
{
    const char *data = buffer_text(&line->incoming);
    const char *end = memchr(data + line->searched, '\n', line->incoming.size - line->searched);
    if (!end) {
        if (line->consumed)
            buffer_drop(&line->incoming, line->consumed);
        line->consumed = 0;
        line->searched = line->incoming.size;
        return false;
    }
    *text = data + line->consumed;
    *size = (size_t)(end - *text);
    line->consumed = line->searched = (size_t)(end - data) + 1;
    return true;
}

channel_event channel_read(channel *line, input_timer *timer, const char **text, size_t *size)
{
    int *from = is_process(line) ? &line->child.out : &line->socket;
    while (!take_line(line, text, size)) {
        int to = is_process(line) ? line->child.in : line->socket;
        if (line->incoming.size > SUBJECT_MAX_OUTPUT)
            return CHANNEL_TOO_LONG;
        if (*from < 0)
            return CHANNEL_ENDED;
        send_some(line, to);
        struct pollfd files[] = {{*from, POLLIN, 0},
                                 {line->outgoing.size ? to : -1, POLLOUT, 0},
                                 {line->child.err, POLLIN, 0}};
        wait_result waited = timer_wait(timer, files, 3);
        if (waited != WAIT_READY)
            return waited == WAIT_LATE ? CHANNEL_LATE : CHANNEL_INTERRUPTED;
        /* The log comes second, so that it holds all that was written before these replies. */
        process_read(from, &line->incoming);
        if (logged_sanitizer_report(line))
            return CHANNEL_SANITIZER;
    }
    return *size > SUBJECT_MAX_OUTPUT ? CHANNEL_TOO_LONG : CHANNEL_LINE;
}

void channel_close(channel *line)
{
    process_stop(&line->child);
    for (int reads = 0; reads < 16 && read_log(line); reads++)
        continue;
    process_close_file(&line->socket);
    line->is_open = false;
}

/* Returns whether the process ended by itself. */
static bool await_end(channel *line)
{
    double started = wait_clock(), deadline = started + GRACE_SECONDS;
    bool ended = false;
    process_close_file(&line->child.in);
    while (line->child.running && !ended) {
        struct pollfd files[] = {{line->child.ended, POLLIN, 0}, {line->child.err, POLLIN, 0}};
        if (wait_for_files(files, 2, deadline) != WAIT_READY)
            break;
        ended = files[0].revents != 0;
        /* A sanitizer may need a while to name the frames of its report. */
        if (read_log(line) && strstr(buffer_text(&line->log), "Sanitizer"))
            deadline = started + GRACE_SECONDS + line->options->timeout;
    }
    channel_close(line);
    return ended;
}

static subject_fault *explain_end(channel *line)
{
    const buffer nothing = {0};
    char signature[32];
    bool ended = await_end(line);
    if (!is_process(line))
        return fault_new(FAULT_CRASH, "connection lost", "The subject dropped the connection.");
    subject_fault *fault = crash_find(ended ? line->child.status : 0, &nothing, &line->log);
    if (fault)
        return fault;
    if (ended) {
        (void)snprintf(signature, sizeof signature, "exit status %d",
                       WEXITSTATUS(line->child.status));
        fault = fault_new(FAULT_CRASH, signature, "The adapter ended with %s.", signature);
    } else {
        fault = fault_new(FAULT_CRASH, "output closed", "The adapter closed its standard output.");
    }
    fault_quote_end(fault, buffer_text(&line->log), line->log.size);
    return fault;
}

subject_fault *channel_fail(channel *line, channel_event event, subject_fault *hang)
{
    if (event == CHANNEL_ENDED || event == CHANNEL_SANITIZER)
        return explain_end(line);
    channel_close(line);
    if (event == CHANNEL_TOO_LONG)
        return fault_flood();
    fault_quote_start(hang, buffer_text(&line->log), line->log.size);
    return hang;
}

/* An exception at the end of the input is the adapter's way to stop, and says nothing of the
 * decoder. */
subject_fault *channel_finish(channel *line)
{
    const buffer nothing = {0};
    if (!line->child.running)
        return NULL;
    int status = await_end(line) ? line->child.status : 0;
    bool was_killed = WIFSIGNALED(status) || WEXITSTATUS(status) > SHELL_SIGNAL_BASE;
    return crash_find(was_killed ? status : 0, &nothing, &line->log);
}

void channel_free(channel *line)
{
    await_end(line);
    process_close(&line->child);
    buffer_free(&line->outgoing);
    buffer_free(&line->incoming);
    buffer_free(&line->log);
}
