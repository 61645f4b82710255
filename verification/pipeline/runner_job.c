/* One job, timed. Sweeps need no more of the runner than this. */
#include "verification/pipeline/runner.h"

#include <time.h>

double runner_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void runner_execute(job *work)
{
    double start = runner_clock();
    work->status = pp_run_execute(work->run);
    work->message = work->status == PP_OK ? NULL : pp_format("%s", pp_last_error());
    work->seconds = runner_clock() - start;
    work->done = true;
}
