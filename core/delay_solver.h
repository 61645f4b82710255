/* Initial value problems with constant delays. Without delays it serves ordinary equations; for
 * switches and resets, see piecewise.h.
 *
 * Each step is one polynomial, which serves as the history of later steps and as dense output. Steps
 * are Dormand and Prince's explicit ones of order 8 while those are cheaper. Otherwise they are found
 * by collocation at Radau points, so stiff systems and delays far below the step need no short steps.
 * Steps end on the kinks that the start and the breakpoints send forward, at the sums of the delays.
 * Only the steps within the longest delay are kept.
 *
 * The linear algebra is dense: it suits tens of stiff equations. Like every stiff method, collocation
 * damps what it does not resolve, so a disturbance below the tolerance may fail to grow. The budget
 * is options.max_steps. */
#ifndef PP_DELAY_SOLVER_H
#define PP_DELAY_SOLVER_H

#include "history.h"
#include "ode.h"
#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pp_delay_solver pp_delay_solver;

/* The tolerances bound the error of each step's polynomial; options.stiff rules out explicit steps. A
 * population that may become tiny is best integrated as its logarithm. The solver copies the
 * system, its delays and start.y; the two contexts must outlive it. */
pp_delay_solver *pp_delay_solver_alloc(const pp_delay_system *system, pp_delay_start start,
                                       pp_ode_options options);
void pp_delay_solver_free(pp_delay_solver *solver);

/* Gives the state at t, which may not lie before that of an earlier call. The steps run past t and
 * do not depend on the times asked for, so sampling costs little and changes nothing. Fails when
 * the state stops being finite, the step vanishes or the steps run out. */
PP_CHECKED pp_status pp_delay_solver_advance(pp_delay_solver *solver, double t, double *y);

typedef struct {
    double t, value;
    bool is_maximum;
} pp_extremum;

/* Advances to the next local extremum of one component, or to t_end with PP_NO_ANSWER. A turn
 * counts once the slope has reversed by more than the tolerance leaves in doubt, so a pause or the
 * noise of a solution at rest is none. One that is still in doubt at t_end comes with the next call. */
PP_CHECKED pp_status pp_delay_solver_next_extremum(pp_delay_solver *solver, size_t component,
                                                   double t_end, pp_extremum *extremum);

/* Advances to t_end, and gives each component's least and greatest value on the way. */
PP_CHECKED pp_status pp_delay_solver_range(pp_delay_solver *solver, double t_end, double *lowest,
                                           double *highest);

typedef struct {
    size_t steps;  /* tried so far, the rejected ones included */
    size_t stored; /* how many the history has room for */
} pp_delay_effort;

pp_delay_effort pp_delay_solver_effort(const pp_delay_solver *solver);

/* One integration to t_end, where y receives the state. Unless NULL, `observe` is shown the state
 * at the intervals + 1 equally spaced times. */
PP_CHECKED pp_status pp_delay_sample(const pp_delay_system *system, pp_delay_start start,
                                     pp_ode_options options, double t_end, double *y,
                                     size_t intervals, pp_observer observe, void *context);

#ifdef __cplusplus
}
#endif

#endif
