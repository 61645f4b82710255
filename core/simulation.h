/* The solution of a model file's equations, by the flow of flow.h. The switches are found
 * from the formulas, each `global` is an event, and stiffness needs no help.
 *
 * The tolerance is relative, in any units: each variable keeps its digits however small it gets,
 * down to what rounding leaves of its rate. Should the solver break down under that demand, the run
 * starts again, and asks no more of a variable than of a thousandth of its largest value. A
 * population that sinks below about 1e-260, or below that laxer demand, and then recovers is a
 * failure.
 *
 * Steps shorten as a function of the time nears a feature, so that a smooth pulse such as
 * exp(-((t - 50)/0.001)^2) is resolved like one written with switches. */
#ifndef PP_SIMULATION_H
#define PP_SIMULATION_H

#include "estimate.h"
#include "instance.h"
#include "piecewise.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Serves one thread at a time. */
typedef struct pp_simulation pp_simulation;

/* Begins at the model's t_start, with a copy of the instance's present values. */
pp_simulation *pp_simulation_alloc(const pp_instance *instance, double tolerance);
void pp_simulation_free(pp_simulation *simulation);

/* Writes the variables at t, and then each `aux`. t may not lie before that of an earlier call. */
PP_CHECKED pp_status pp_simulation_advance(pp_simulation *simulation, double t, double *values);

/* Advances to t_end, and shows `observe` such values at `per_step` points of each step and on both
 * sides of each switch or reset. */
PP_CHECKED pp_status pp_simulation_trace(pp_simulation *simulation, double t_end, size_t per_step,
                                         pp_observer observe, void *context);

/* Advances a new simulation to t_end, and gives those values with their errors. Where runs that differ by
 * the tolerance have parted, as on chaos, the error is a variable's whole range. *unreliable receives the
 * first variable that has no reliable digit for such a reason, counted from 1; or 0. */
PP_CHECKED pp_status pp_simulation_estimate(pp_simulation *simulation, double t_end,
                                            pp_estimate *values, size_t *unreliable);

/* The parameters, in the file's order, as the resets so far have left them. */
const double *pp_simulation_parameters(const pp_simulation *simulation);

pp_piecewise_counts pp_simulation_counts(const pp_simulation *simulation);

/* The error that one step may now make in a variable whose value is `value`. */
double pp_simulation_allowance(const pp_simulation *simulation, size_t variable, double value);

/* The values at t_end again, for a second opinion that shares no method with the above: classical
 * Runge-Kutta steps of one length, which is halved until about six digits stay or the budget is
 * spent. Switches are stepped over, so there the order is one. A stiff system fails. */
PP_CHECKED pp_status pp_simulate_by_fixed_steps(const pp_instance *instance, double t_end,
                                                pp_estimate *values);

#ifdef __cplusplus
}
#endif

#endif
