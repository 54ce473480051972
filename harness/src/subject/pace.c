#include "subject/pace.h"

#include "base/memory.h"

#include <jansson.h>
#include <math.h>
#include <pthread.h>

/* An input is overdue after the greatest of these: a time that scheduling alone does not explain,
 * a multiple of the mean, and a multiple of the slowest answer so far. */
static const double least_seconds = 0.3, times_mean = 30, times_slowest = 2;

struct subject_pace {
    double timeout;
    pthread_mutex_t lock; /* of all that follows */
    double answers, total, slowest;
    bool has_stalled;
    json_t *states; /* a hang_state for each kind */
};

subject_pace *pace_new(double timeout)
{
    subject_pace *pace = xcalloc(1, sizeof *pace);
    *pace = (subject_pace){
        .timeout = timeout, .lock = PTHREAD_MUTEX_INITIALIZER, .states = must(json_object())};
    return pace;
}

void pace_free(subject_pace *pace)
{
    json_decref(pace->states);
    free(pace);
}

static hang_state get_state(const subject_pace *pace, const char *kind)
{
    return (hang_state)json_integer_value(json_object_get(pace->states, kind));
}

static void set_state(subject_pace *pace, const char *kind, hang_state state)
{
    if (json_object_set_new_nocheck(pace->states, kind, json_integer(state)) != 0)
        out_of_memory();
}

hang_state pace_state(subject_pace *pace, const char *kind)
{
    pthread_mutex_lock(&pace->lock);
    hang_state state = get_state(pace, kind);
    pthread_mutex_unlock(&pace->lock);
    return state;
}

bool pace_note_stall(subject_pace *pace)
{
    pthread_mutex_lock(&pace->lock);
    bool had_stalled = pace->has_stalled;
    pace->has_stalled = true;
    pthread_mutex_unlock(&pace->lock);
    return had_stalled;
}

input_timer timer_start(subject_pace *pace, const char *kind, bool is_suspect)
{
    input_timer timer = {
        .pace = pace, .kind = kind, .is_suspect = is_suspect, .started = wait_clock()};
    double seconds = pace->timeout;
    pthread_mutex_lock(&pace->lock);
    if (kind && *kind && pace->answers > 0)
        seconds = fmax(least_seconds, fmax(times_mean * pace->total / pace->answers,
                                           times_slowest * pace->slowest));
    pthread_mutex_unlock(&pace->lock);
    timer.is_extended = seconds >= pace->timeout;
    timer.deadline = timer.started + fmin(seconds, pace->timeout);
    return timer;
}

/* A suspect is cut short at once, until a stall has shown that a trial may not bring it back. */
static bool extend(input_timer *timer)
{
    subject_pace *pace = timer->pace;
    pthread_mutex_lock(&pace->lock);
    bool is_unseen = get_state(pace, timer->kind) == HANG_UNSEEN;
    timer->is_extended = is_unseen && (!timer->is_suspect || pace->has_stalled);
    timer->confirms = is_unseen && !timer->is_suspect;
    if (timer->confirms)
        set_state(pace, timer->kind, HANG_PENDING);
    pthread_mutex_unlock(&pace->lock);
    timer->deadline = timer->started + pace->timeout;
    return timer->is_extended;
}

wait_result timer_wait(input_timer *timer, struct pollfd *files, size_t count)
{
    wait_result waited = wait_for_files(files, count, timer->deadline);
    if (waited == WAIT_LATE && timer->pace && !timer->is_extended && extend(timer))
        return wait_for_files(files, count, timer->deadline);
    return waited;
}

subject_fault *timer_stop(input_timer *timer, wait_result last)
{
    subject_pace *pace = timer->pace;
    double seconds = wait_clock() - timer->started;
    if (pace) {
        pthread_mutex_lock(&pace->lock);
        if (timer->confirms)
            set_state(pace, timer->kind, last == WAIT_LATE ? HANG_CONFIRMED : HANG_UNSEEN);
        if (last == WAIT_READY) {
            pace->answers++;
            pace->total += seconds;
            pace->slowest = fmax(pace->slowest, seconds);
        }
        pthread_mutex_unlock(&pace->lock);
    }
    if (last != WAIT_LATE)
        return NULL;
    if (!pace || timer->is_extended)
        return fault_new(FAULT_HANG, "hang", "The subject hung: it had not finished after %g s.",
                         pace ? pace->timeout : timer->deadline - timer->started);
    subject_fault *fault =
        fault_new(FAULT_HANG, "hang",
                  "The subject hung: it took far longer than usual, and on an input "
                  "of the same kind it had not finished after %g s.",
                  pace->timeout);
    fault->is_cut_short = true;
    return fault;
}
