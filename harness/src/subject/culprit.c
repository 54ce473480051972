/* Requests are pipelined, so the one in flight when an adapter breaks down is only a suspect:
 * the adapter may have read ahead, or broken just after its last reply. A suspect is therefore
 * tried alone in a fresh adapter. */
#include "base/memory.h"
#include "subject/adapter_state.h"

#include <stdio.h>
#include <string.h>

static const char replayed[] =
    "replayed"; /* the kind of a request that is sent again in its sequence */

/* Replaces `*result`, unless the trial could not be held. Returns whether it broke the adapter. */
static bool try_alone(adapter_subject *subject, const subject_input *input, subject_result *result)
{
    subject_result alone = {0};
    if (!adapter_ensure_running(subject))
        return false;
    exchange trial = adapter_pipeline(subject, input, 1, 1, &alone);
    if (trial.fault && !trial.certain) {
        bool breaks = try_alone(subject, input, result);
        if (breaks && result->fault->is_cut_short && trial.fault->kind == FAULT_HANG)
            *result->fault = *trial.fault;
        free(trial.fault);
        return breaks;
    }
    if (trial.fault)
        alone.fault = trial.fault;
    if (alone.fault || alone.reply) {
        subject_result_free(result);
        *result = alone;
    }
    return trial.fault != NULL;
}

/* Sends the same requests to a fresh adapter, one at a time, and returns what ends it, or NULL. */
static subject_fault *replay(adapter_subject *subject, const buffer *history)
{
    size_t count;
    subject_input *inputs = must(sequence_read(history, replayed, &count));
    channel_close(&subject->line);
    subject_fault *fault = adapter_ensure_running(subject)
                               ? adapter_pipeline(subject, inputs, count, 1, NULL).fault
                               : NULL;
    sequence_free_inputs(inputs, count);
    return fault;
}

/* No request breaks the adapter alone. A process that died has a fault, and a dropped connection
 * is put down to the network. A stall may be the machine's, so it must come again. */
static void settle_unrepeated(adapter_subject *subject, subject_fault *fault, buffer *history)
{
    bool is_process = subject->options->mode == SUBJECT_ADAPTER, counts = false;
    if (fault->kind != FAULT_HANG) {
        counts = is_process || fault->kind != FAULT_CRASH;
    } else if (!subject->has_sequence_hang && pace_state(subject->pace, replayed) == HANG_UNSEEN) {
        subject_fault *again = replay(subject, history);
        if (again && !again->is_cut_short && (is_process || again->kind == FAULT_HANG)) {
            subject->has_sequence_hang = again->kind == FAULT_HANG;
            adapter_add_sequence_fault(subject, again, &subject->history, false);
        } else {
            counts = !again && subject->line.is_open && pace_note_stall(subject->pace) &&
                     is_process && !fault->is_cut_short;
            free(again);
        }
    }
    if (counts)
        adapter_add_sequence_fault(subject, fault, history, false);
    else
        free(fault);
}

/* Tries the request in flight, the one before it, and those that the adapter may have read
 * ahead. */
size_t adapter_find_culprit(adapter_subject *subject, const subject_input *inputs, exchange broken,
                            subject_result *results)
{
    size_t suspect = broken.answered, settled = suspect + 1;
    buffer history = subject->history;
    subject->history = (buffer){0};
    results[suspect] = (subject_result){0};
    double overdue = subject->waited;
    bool found = try_alone(subject, &inputs[suspect], &results[suspect]);
    /* It was cut short, and has now shown that it is only slow. */
    found = found || (broken.fault->is_cut_short && subject->waited >= overdue / 2);
    if (suspect > 0 && try_alone(subject, &inputs[suspect - 1], &results[suspect - 1]))
        found = true;
    while (!found && settled < broken.sent && subject->line.is_open) {
        results[settled] = (subject_result){0};
        found = try_alone(subject, &inputs[settled], &results[settled]);
        settled++;
    }
    while (settled > suspect && !results[settled - 1].reply && !results[settled - 1].fault)
        settled--;
    bool is_gone = settled == suspect && subject->lost && !subject->is_starved;
    if (is_gone && !broken.fault->is_cut_short) {
        size_t length = strlen(broken.fault->reason);
        (void)snprintf(broken.fault->reason + length, sizeof broken.fault->reason - length,
                       " It did not come back, so this case could not be tried alone.");
        results[settled++].fault = broken.fault;
    } else if (found || subject->interrupted || subject->lost) {
        free(broken.fault);
    } else {
        settle_unrepeated(subject, broken.fault, &history);
    }
    buffer_free(&history);
    return settled;
}
