/* Runs experiments on all cores, and judges the claims. */
#ifndef VERIFICATION_RUNNER_H
#define VERIFICATION_RUNNER_H

#include "core/results/results.h"

typedef struct {
    bool tables;            /* figures will be drawn */
    bool fail_fast;         /* stop at the first run that fails or drifts */
    bool recording;         /* drift is no fault */
    bool quiet;             /* nothing goes to standard error */
    bool without_causes;    /* none is looked for where a folder differs */
    const char *experiment; /* only this one; NULL for all */
} runner_options;

void runner_execute(job *work);

/* Shows progress and every problem on standard error, and fails if there was one. */
PP_CHECKED pp_status runner_run_and_judge(results *all, runner_options options);

double runner_clock(void);

#endif
