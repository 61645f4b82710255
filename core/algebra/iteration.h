/* Newton's iteration with step halving, for any equations and any linear solver. The caller knows the
 * structure of the Jacobian and the scales of the unknowns, and so gives the correction and says when
 * it is small enough. newton.h does that for dense equations. */
#ifndef PP_ITERATION_H
#define PP_ITERATION_H

#include "core/status.h"

#include <stddef.h>

typedef struct {
    int number;         /* from 0 */
    double contraction; /* the ratio of the misfits over the step before; 0 at first */
    /* These two are the answer of `correct`. */
    double misfit;
    bool is_last; /* the correction is small enough */
} pp_iteration_step;

typedef struct {
    size_t size;
    /* Linearises at x, and writes the solution of J d = F(x). */
    pp_status (*correct)(const double *x, double *d, pp_iteration_step *step, void *context);
    /* Any measure of the distance from a solution, or NaN. A step is halved until that falls. Without
     * this function every step is whole. */
    double (*misfit)(const double *x, void *context);
    void *context;
    int most_steps, most_halvings;
    int most_stalls; /* steps of the least length that are taken although the misfit does not fall */
} pp_iteration;

/* Improves x. After a failure it is the latest iterate. */
PP_CHECKED pp_status pp_iterate(const pp_iteration *method, double *x);

#endif
