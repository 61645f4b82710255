#include "trials.h"

#include "parallel.h"

#include <math.h>
#include <stdlib.h>

const pp_parameter pp_trial_parameters[] = {
    {"samples", 200, 1, 2000, PP_INTEGER, "random samples on which each statement is tried"},
    {"seed", 1, 0, 1e9, PP_INTEGER, "seed of the samples"},
    {0}};

typedef struct {
    pp_trial trial;
    size_t seed, count;
    pp_tally *tallies; /* `count` for each sample */
} trial_batch;

static pp_status run_sample(size_t sample, void *context)
{
    const trial_batch *batch = context;
    gsl_rng *rng = pp_random_alloc(batch->seed, sample);
    pp_status status = batch->trial(rng, &batch->tallies[sample * batch->count]);
    gsl_rng_free(rng);
    return status == PP_OK ? PP_OK
                           : pp_fail(PP_FAILED, "sample %zu: %s", sample + 1, pp_last_error());
}

pp_status pp_report_trials(pp_run *run, pp_trial trial, const char *const *names, size_t count)
{
    size_t samples = pp_run_count(run, "samples");
    trial_batch batch = {trial, pp_run_count(run, "seed"), count,
                         pp_alloc(samples * count, sizeof(pp_tally))};
    pp_status status = pp_parallel_for(samples, run_sample, &batch);
    for (size_t i = 0; i < count && status == PP_OK; i++) {
        pp_tally total = {0};
        for (size_t sample = 0; sample < samples; sample++) {
            total.trials += batch.tallies[sample * count + i].trials;
            total.failures += batch.tallies[sample * count + i].failures;
        }
        if (total.trials > 0) {
            pp_report_tally(run, names[i], total);
        } else {
            pp_report_note(run, "none of the %zu samples bears on '%s'", samples, names[i]);
        }
    }
    free(batch.tallies);
    return status;
}

bool pp_agree(double x, double y, double relative)
{
    return isfinite(x - y) && fabs(x - y) <= relative * fmax(fabs(x), fabs(y));
}
