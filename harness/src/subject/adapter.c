#include "subject/adapter_state.h"

#include "base/memory.h"
#include "subject/protocol.h"
#include "subject/shortage.h"

#include <stdio.h>
#include <string.h>

enum { MAX_WINDOW = 64, MIN_START_SECONDS = 10, START_TIMEOUTS = 3 };
static const double reconnect_pause = 0.1;

/* Both parts of the result are NULL after an interruption. Any fault but one that the adapter
 * owned up to closes the channel. */
static subject_result read_reply(adapter_subject *subject, json_int_t id, input_timer timer)
{
    const char *text;
    size_t size;
    channel_event event = channel_read(&subject->line, &timer, &text, &size);
    subject_fault *hang = timer_stop(&timer, event == CHANNEL_LINE   ? WAIT_READY
                                             : event == CHANNEL_LATE ? WAIT_LATE
                                                                     : WAIT_INTERRUPTED);
    subject->waited = wait_clock() - timer.started;
    if (event == CHANNEL_INTERRUPTED) {
        channel_close(&subject->line);
        subject->interrupted = true;
        return (subject_result){0};
    }
    if (event != CHANNEL_LINE)
        return (subject_result){.fault = channel_fail(&subject->line, event, hang)};
    subject_result result = protocol_read_reply(text, size, id, (size_t)id + 1);
    if (result.fault && result.fault->kind != FAULT_CRASH)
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
        return failure_set(
            why,
            "the adapter did not answer the first request (hello) within %g s. It must end each "
            "reply "
            "with a newline and flush it. For a decoder that is not an adapter, use --exec",
            start_seconds(subject));
    return failure_set(why, "the adapter did not answer the first request (hello). %s",
                       fault->reason);
}

static bool start(adapter_subject *subject, double deadline, failure *why)
{
    subject->sent = subject->answered = 0;
    buffer_truncate(&subject->history, 0);
    if (!channel_open(&subject->line, deadline, why))
        return false;
    protocol_write_hello(&subject->line.outgoing);
    subject_result result = read_reply(subject, 0, (input_timer){.deadline = deadline});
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
bool adapter_ensure_running(adapter_subject *subject)
{
    double deadline = wait_clock() + start_seconds(subject);
    while (!subject->line.is_open && !subject->lost && !subject->interrupted &&
           !start(subject, deadline, &subject->why_lost)) {
        double retry = wait_clock() + reconnect_pause;
        if (subject->options->mode != SUBJECT_CONNECT || retry >= deadline)
            subject->lost = !subject->interrupted;
        else if (wait_for_files(NULL, 0, retry) == WAIT_INTERRUPTED)
            subject->interrupted = true;
    }
    return subject->line.is_open;
}

adapter_subject *adapter_open(const subject_options *options, subject_pace *pace, failure *why)
{
    adapter_subject *subject = xcalloc(1, sizeof *subject);
    subject->options = options;
    subject->pace = pace;
    if (channel_init(&subject->line, options, why) &&
        start(subject, wait_clock() + start_seconds(subject), why))
        return subject;
    failure_quote(why, buffer_text(&subject->line.log), subject->line.log.size);
    adapter_close(subject);
    return NULL;
}

void adapter_add_sequence_fault(adapter_subject *subject, subject_fault *fault, buffer *requests,
                                bool at_exit)
{
    size_t length = strlen(fault->reason);
    (void)snprintf(fault->reason + length, sizeof fault->reason - length, " %s",
                   at_exit ? "It did so as it exited, after its last reply."
                           : "No request causes this alone, so earlier ones play a part.");
    sequence_add(&subject->faults, (sequence_fault){fault, at_exit, *requests});
    *requests = (buffer){0};
}

void adapter_finish(adapter_subject *subject, sequence_faults *faults)
{
    subject_fault *fault = channel_finish(&subject->line);
    if (fault)
        adapter_add_sequence_fault(subject, fault, &subject->history, true);
    for (size_t i = 0; i < subject->faults.count; i++)
        sequence_add(faults, subject->faults.items[i]);
    subject->faults.count = 0;
}

void adapter_close(adapter_subject *subject)
{
    if (!subject)
        return;
    channel_free(&subject->line);
    json_decref(subject->hello);
    buffer_free(&subject->history);
    sequence_faults_free(&subject->faults);
    free(subject);
}

const json_t *adapter_hello(const adapter_subject *subject)
{
    return subject->hello;
}

/* A fresh adapter gets one request at a time at first, which spares a run of faults the trials. */
static size_t window(const adapter_subject *subject, size_t widest)
{
    size_t earned = subject->answered > 1 ? (size_t)subject->answered : 1;
    return earned < widest ? earned : widest;
}

static void send_request(adapter_subject *subject, const subject_input *input)
{
    buffer *outgoing = &subject->line.outgoing;
    size_t start = outgoing->size;
    protocol_write_request(outgoing, ++subject->sent, input->request);
    sequence_remember(&subject->history, outgoing->data + start, outgoing->size - start);
}

/* What the machine refused the adapter is no fault of the adapter's, and ends the test. */
static void check_for_shortage(adapter_subject *subject, subject_result *result)
{
    const buffer *log = &subject->line.log;
    if (!shortage_find(result->fault->excerpt, strlen(result->fault->excerpt),
                       &subject->why_lost) &&
        (subject->line.is_open || !shortage_find(buffer_text(log), log->size, &subject->why_lost)))
        return;
    subject_result_free(result);
    channel_close(&subject->line);
    subject->lost = subject->is_starved = true;
}

exchange adapter_pipeline(adapter_subject *subject, const subject_input *inputs, size_t count,
                          size_t widest, subject_result *results)
{
    exchange done = {0};
    size_t sent = 0, received = 0;
    bool is_process = subject->options->mode == SUBJECT_ADAPTER;
    for (size_t next = 0; next <= count && subject->line.is_open; next++) {
        for (; sent <= count && sent - next < window(subject, widest); sent++)
            send_request(subject, &inputs[sent < count ? sent : count - 1]);
        /* A device that is cut short would still be busy with the next request. */
        const char *kind = is_process ? inputs[next < count ? next : count - 1].kind : NULL;
        bool is_suspect = widest > 1 && (subject->sent > 2 || (subject->sent == 2 && count > 1));
        subject_result result = read_reply(subject, subject->answered + 1,
                                           timer_start(subject->pace, kind, is_suspect));
        if (result.fault)
            check_for_shortage(subject, &result);
        received += results ? result.weight : 0;
        if (received > SUBJECT_MAX_OUTPUT && sent < count)
            count = sent;
        if (!subject->line.is_open)
            done.fault = result.fault;
        else if (next < count && results)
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

size_t adapter_ask(adapter_subject *subject, const subject_input *inputs, size_t count,
                   subject_result *results, failure *why)
{
    size_t settled = 0;
    subject->interrupted = false;
    if (count && adapter_ensure_running(subject)) {
        /* A reset connection loses replies that are on their way, and a device may be small. */
        size_t widest = subject->options->mode == SUBJECT_CONNECT ? 1 : MAX_WINDOW;
        exchange done = adapter_pipeline(subject, inputs, count, widest, results);
        settled = done.answered;
        if (done.fault && done.certain && subject->options->mode != SUBJECT_CONNECT)
            results[settled++] = (subject_result){.fault = done.fault};
        else if (done.fault)
            settled = adapter_find_culprit(subject, inputs, done, results);
    }
    if (!settled && subject->is_starved)
        *why = subject->why_lost;
    else if (!settled && subject->lost)
        failure_set(why, "the subject did not come back: %s", subject->why_lost.message);
    else if (!settled)
        failure_set(why, "interrupted");
    return settled;
}
