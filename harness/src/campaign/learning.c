#include "campaign/learning.h"

#include "base/clock.h"
#include "base/memory.h"
#include "cases/contrast.h"
#include "cases/expectation.h"
#include <string.h>

typedef struct {
    command_learner *learner;
    failure *why;
    const application_probes *probes; /* or NULL */
    buffer plain;                     /* the output for its plain case */
    bool quick, is_going, has_news, is_deaf;
} study;

/* Mutants are compared with the plain case, so a command that shows nothing of it has no lesson. */
static bool is_needless(const study *job, const test_case *witness)
{
    const application_probes *probes = job->probes;
    return job->is_deaf ||
           (probes && (witness == probes->shown[1].usual || witness == probes->shown[1].changed ||
                       witness == probes->hidden[1].usual || witness == probes->hidden[1].changed));
}

static void run_witness(void *context, const test_case *witness)
{
    study *job = context;
    const test_session *session = job->learner->session;
    verdict unused;
    if (!job->is_going || is_needless(job, witness) || (job->quick && !witness->quick) ||
        job->learner->is_run[witness->index] || !judge_can_run(session->judge, witness, &unused))
        return;
    subject_input input = session_input(session, witness);
    subject_result result = {0};
    job->is_going = driver_try(session->driver, 0, &input, 1, &result, job->why);
    if (job->is_going)
        judge_witness(session->judge, witness, &result);
    job->learner->is_run[witness->index] = job->has_news = true;
    if (job->probes && witness == job->probes->shown[0].usual)
        buffer_add(&job->plain, buffer_text(&result.output), result.output.size);
    job->is_deaf = job->probes && witness == job->probes->shown[0].changed &&
                   strcmp(buffer_text(&job->plain), buffer_text(&result.output)) == 0;
    subject_result_free(&result);
}

bool learner_study(command_learner *learner, const test_case *test, bool quick, failure *why)
{
    const suite *all = learner->session->all;
    if (learner->session->hello)
        return true;
    if (!learner->is_run)
        learner->is_run = xcalloc(suite_count(all), sizeof *learner->is_run);
    study job = {learner, why, contrast_probes(all, test->application), .quick = quick,
                 .is_going = true};
    bool *seen = xcalloc(contrast_slot_count(all) + 1, sizeof *seen);
    contrast_witnesses(all, test, seen, run_witness, &job);
    free(seen);
    buffer_free(&job.plain);
    if (job.has_news)
        judge_relearn(learner->session->judge);
    return job.is_going;
}

bool learner_explore(command_learner *learner, const tpeg_model *const *applications, size_t count,
                     double seconds, failure *why)
{
    const suite *all = learner->session->all;
    double end = clock_now() + seconds;
    bool is_going = true;
    for (int round = 0; round < 2 && !learner->session->hello; round++) {
        for (size_t i = suite_count_for_adapters(all);
             is_going && i < suite_count(all) && clock_now() < end; i++) {
            const test_case *test = suite_at(all, i);
            const tpeg_node *varied = test->expectation->varied;
            bool is_wanted = false;
            for (size_t k = 0; varied && k < count; k++)
                is_wanted |= test->application == applications[k];
            if (is_wanted &&
                (round == 1 || !node_within(varied, message_location(item_around(varied)))) &&
                !(learner->is_run && learner->is_run[i]))
                is_going = learner_study(learner, test, false, why);
        }
    }
    return is_going;
}

void learner_free(command_learner *learner)
{
    free(learner->is_run);
}
