/* Requests are pipelined, so the one in flight when an adapter breaks down is only a suspect:
 * the adapter may have read ahead, or broken just after its last reply. A suspect is therefore
 * tried alone in a fresh adapter. It is sent twice, and so is the last request of each batch,
 * because only the next reply shows that the adapter survived the one before. */
#include "subject/adapter.h"

#include "base/memory.h"
#include "subject/channel.h"
#include "subject/protocol.h"
#include "subject/wait.h"

#include <stdio.h>
#include <string.h>

enum { MAX_WINDOW = 64, MIN_START_SECONDS = 10, START_TIMEOUTS = 3 };
static const double reconnect_pause = 0.1;

struct adapter_subject {
    const subject_options *options;
    channel line;
    json_t *hello;
    /* The ids of the last request and the last reply since it started. */
    json_int_t sent, answered;
    bool interrupted;
    bool lost;        /* it could not be started again, */
    failure why_lost; /* for this reason */
};

/* Both parts of the result are NULL after an interruption. Any fault but one that the adapter
 * owned up to closes the channel. */
static subject_result read_reply(adapter_subject *subject, json_int_t id, double deadline)
{
    const char *text;
    size_t size;
    channel_event event = channel_read(&subject->line, deadline, &text, &size);
    if (event == CHANNEL_INTERRUPTED) {
        channel_close(&subject->line);
        subject->interrupted = true;
        return (subject_result){0};
    }
    if (event != CHANNEL_LINE)
        return (subject_result){.fault = channel_fail(&subject->line, event)};
    subject_result result = protocol_read_reply(text, size, id, (size_t)id + 1);
    if (result.fault && result.fault->kind == FAULT_PROTOCOL)
        channel_close(&subject->line);
    else
        subject->answered = id;
    return result;
}

static double start_seconds(const adapter_subject *subject)
{
    double seconds = START_TIMEOUTS * subject->options->timeout;
    return seconds > MIN_START_SECONDS ? seconds : MIN_START_SECONDS;
}

static bool explain_silence(const adapter_subject *subject, const subject_fault *fault,
                            failure *why)
{
    int error = subject->line.child.exec_error;
    if (!fault)
        return failure_set(why, "interrupted");
    if (error)
        return failure_set(why, "cannot run the adapter %s: %s", subject->options->path,
                           strerror(error));
    if (fault->kind == FAULT_HANG)
        return failure_set(why,
                           "the adapter did not answer hello within %g s. It must end each reply "
                           "with a newline and flush it. For a plain decoder, use --exec",
                           start_seconds(subject));
    return failure_set(why, "the adapter did not answer hello. %s", fault->reason);
}

static bool start(adapter_subject *subject, double deadline, failure *why)
{
    subject->sent = subject->answered = 0;
    if (!channel_open(&subject->line, deadline, why))
        return false;
    protocol_write_hello(&subject->line.outgoing);
    subject_result result = read_reply(subject, 0, deadline);
    json_t *hello = json_object_get(result.reply, "value");
    bool ready = result.reply ? protocol_check_hello(hello, why)
                              : explain_silence(subject, result.fault, why);
    if (!ready)
        channel_close(&subject->line);
    else if (!subject->hello)
        subject->hello = json_incref(hello);
    if (ready)
        buffer_truncate(&subject->line.log, 0);
    subject_result_free(&result);
    return ready;
}

/* A device may need a while before it listens again. */
static bool ensure_running(adapter_subject *subject)
{
    double deadline = clock_now() + start_seconds(subject);
    while (!subject->line.is_open && !subject->lost && !subject->interrupted &&
           !start(subject, deadline, &subject->why_lost)) {
        double retry = clock_now() + reconnect_pause;
        if (subject->options->mode != SUBJECT_CONNECT || retry >= deadline)
            subject->lost = !subject->interrupted;
        else if (wait_for_files(NULL, 0, retry) == WAIT_INTERRUPTED)
            subject->interrupted = true;
    }
    return subject->line.is_open;
}

adapter_subject *adapter_open(const subject_options *options, failure *why)
{
    adapter_subject *subject = xcalloc(1, sizeof *subject);
    subject->options = options;
    if (channel_init(&subject->line, options, why) &&
        start(subject, clock_now() + start_seconds(subject), why))
        return subject;
    failure_quote(why, buffer_text(&subject->line.log), subject->line.log.size);
    adapter_close(subject);
    return NULL;
}

void adapter_close(adapter_subject *subject)
{
    if (!subject)
        return;
    channel_free(&subject->line);
    json_decref(subject->hello);
    free(subject);
}

const json_t *adapter_hello(const adapter_subject *subject)
{
    return subject->hello;
}

typedef struct {
    size_t answered;      /* the results filled in */
    size_t sent;          /* the requests that the adapter may have seen */
    subject_fault *fault; /* what ended it, or NULL */
    bool certain;         /* the adapter had seen no request but the one in flight */
} exchange;

/* A fresh adapter gets one request at a time at first, which spares a run of faults the trials. */
static size_t window(const adapter_subject *subject, size_t widest)
{
    size_t earned = subject->answered > 1 ? (size_t)subject->answered : 1;
    return earned < widest ? earned : widest;
}

static exchange pipeline(adapter_subject *subject, const subject_input *inputs, size_t count,
                         size_t widest, subject_result *results)
{
    exchange done = {0};
    size_t sent = 0, received = 0;
    for (size_t next = 0; next <= count && subject->line.is_open; next++) {
        for (; sent <= count && sent - next < window(subject, widest); sent++)
            protocol_write_request(&subject->line.outgoing, ++subject->sent,
                                   inputs[sent < count ? sent : count - 1].request);
        subject_result result =
            read_reply(subject, subject->answered + 1, clock_now() + subject->options->timeout);
        received += result.weight;
        if (received > SUBJECT_MAX_OUTPUT && sent < count)
            count = sent;
        if (!subject->line.is_open)
            done.fault = result.fault;
        else if (next < count)
            results[done.answered++] = result;
        else
            subject_result_free(&result);
    }
    if (done.fault && done.answered == count)
        subject_result_free(&results[--done.answered]);
    done.sent = sent < count ? sent : count;
    done.certain = subject->sent == 1 || (subject->sent == 2 && done.sent == 1);
    return done;
}

/* Replaces `*result`, unless the trial could not be held. Returns whether it broke the adapter. */
static bool try_alone(adapter_subject *subject, const subject_input *input, subject_result *result)
{
    subject_result alone = {0};
    if (!ensure_running(subject))
        return false;
    exchange trial = pipeline(subject, input, 1, 1, &alone);
    if (trial.fault)
        alone.fault = trial.fault;
    if (alone.fault || alone.reply) {
        subject_result_free(result);
        *result = alone;
    }
    return trial.fault != NULL;
}

/* No request breaks the adapter alone. A passing hang or dropped connection is put down to the
 * machine or the network, but a process that died has a fault. */
static void settle_unrepeated(const adapter_subject *subject, subject_fault *fault,
                              subject_result *result)
{
    bool has_result = result->reply || result->fault;
    bool is_passing = fault->kind == FAULT_HANG ||
                      (fault->kind == FAULT_CRASH && subject->options->mode == SUBJECT_CONNECT);
    if (has_result && is_passing) {
        free(fault);
        return;
    }
    size_t length = strlen(fault->reason);
    (void)snprintf(fault->reason + length, sizeof fault->reason - length, " %s",
                   has_result ? "This case alone does not cause it, so earlier ones play a part."
                              : "It did not come back, so this case could not be tried alone.");
    subject_result_free(result);
    result->fault = fault;
}

/* Tries the request in flight, the one before it, and those that the adapter may have read
 * ahead. Returns the number of results. */
static size_t find_culprit(adapter_subject *subject, const subject_input *inputs, exchange broken,
                           subject_result *results)
{
    size_t suspect = broken.answered, settled = suspect + 1;
    results[suspect] = (subject_result){0};
    bool found = try_alone(subject, &inputs[suspect], &results[suspect]);
    if (suspect > 0 && try_alone(subject, &inputs[suspect - 1], &results[suspect - 1]))
        found = true;
    while (!found && settled < broken.sent && subject->line.is_open) {
        results[settled] = (subject_result){0};
        found = try_alone(subject, &inputs[settled], &results[settled]);
        settled++;
    }
    if (subject->interrupted) {
        while (settled > suspect)
            subject_result_free(&results[--settled]);
    }
    if (found || subject->interrupted)
        free(broken.fault);
    else
        settle_unrepeated(subject, broken.fault, &results[suspect]);
    return settled;
}

size_t adapter_ask(adapter_subject *subject, const subject_input *inputs, size_t count,
                   subject_result *results, failure *why)
{
    size_t settled = 0;
    subject->interrupted = false;
    if (count && ensure_running(subject)) {
        /* A reset connection loses replies that are on their way, and a device may be small. */
        size_t widest = subject->options->mode == SUBJECT_CONNECT ? 1 : MAX_WINDOW;
        exchange done = pipeline(subject, inputs, count, widest, results);
        settled = done.answered;
        if (done.fault && done.certain && subject->options->mode != SUBJECT_CONNECT)
            results[settled++] = (subject_result){.fault = done.fault};
        else if (done.fault)
            settled = find_culprit(subject, inputs, done, results);
    }
    if (!settled && subject->lost)
        failure_set(why, "the subject did not come back: %s", subject->why_lost.message);
    else if (!settled)
        failure_set(why, "interrupted");
    return settled;
}
