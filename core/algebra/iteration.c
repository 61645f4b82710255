#include "core/algebra/iteration.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Moves x, and returns the ratio of the misfits. That is infinite if no step has one. */
static double descend(const pp_iteration *method, double *x, const double *d, double before,
                      double *trial)
{
    for (int halvings = 0; halvings <= method->most_halvings; halvings++) {
        memcpy(trial, x, method->size * sizeof(double));
        pp_add_multiple(method->size, -ldexp(1, -halvings), d, trial);
        double after = method->misfit(trial, method->context);
        if (after < before || (halvings == method->most_halvings && !isnan(after))) {
            memcpy(x, trial, method->size * sizeof(double));
            return after / before;
        }
    }
    return INFINITY;
}

static pp_status take_steps(const pp_iteration *method, double *x, double *d)
{
    pp_iteration_step step = {0};
    for (int stalls = 0; step.number < method->most_steps; step.number++) {
        PP_TRY(method->correct(x, d, &step, method->context));
        if (step.is_last || !method->misfit) {
            pp_add_multiple(method->size, -1, d, x);
        } else {
            step.contraction = descend(method, x, d, step.misfit, d + method->size);
            stalls += !(step.contraction < 1);
        }
        if (step.is_last) {
            return PP_OK;
        }
        PP_FAIL_IF(stalls > method->most_stalls || isinf(step.contraction), PP_FAILED,
                   "Newton's method stalled short of a solution");
    }
    return pp_fail(PP_FAILED, "Newton's method did not converge in %d steps", method->most_steps);
}

pp_status pp_iterate(const pp_iteration *method, double *x)
{
    double *room = pp_alloc(2 * method->size, sizeof(double));
    pp_status status = take_steps(method, x, room);
    free(room);
    return status;
}
