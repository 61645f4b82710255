/* Integration step by step, with the solution known between the steps.
 *
 * The steps are Dormand and Prince's of order 8, each with a polynomial of degree 7 whose error is
 * of the order of the tolerance. While stability and not accuracy limits them, Radau collocation
 * takes over, so a stiff system needs no help. Time runs forward only. */
#ifndef PP_DENSE_H
#define PP_DENSE_H

#include "ode.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each step keeps the error of y[i] below tolerance * (floor[i] + |y[i]|). A floor of 0 suits a
 * population, which may recover from any depth; it is then a failure for y[i] to underflow. A floor
 * of INFINITY leaves y[i] out of the control. The floors carry the units: the default suits states
 * near 1. Settings that make no sense give PP_BAD_INPUT at the first step. */
typedef struct {
    double tolerance;
    const double *floor; /* NULL: all 1 */
    size_t max_steps;    /* over the stepper's life; 0 means PP_ODE_DEFAULT_STEPS */
    double largest_step; /* this and the breakpoints are as in pp_ode_options */
    const double *breakpoints;
    size_t breakpoint_count;
    bool stiff; /* rules out explicit steps */
} pp_accuracy;

/* Puts y back on a surface that the exact solution never leaves. */
typedef void (*pp_projection)(double *y, void *context);

typedef struct pp_dense pp_dense;

pp_dense *pp_dense_alloc(size_t dimension, pp_accuracy accuracy);
void pp_dense_free(pp_dense *dense);

/* Begins a solution, and forgets the one before. `project`, unless NULL, follows each step. */
void pp_dense_start(pp_dense *dense, const pp_ode *ode, pp_projection project, double t,
                    const double *y);

/* The equation of the current solution. */
const pp_ode *pp_dense_ode(const pp_dense *dense);

/* How much of the budget is spent: the steps tried since pp_dense_alloc. */
size_t pp_dense_steps(const pp_dense *dense);

/* Takes one step, which ends at t_end or before it. t_end must be finite and still ahead. */
PP_CHECKED pp_status pp_dense_step(pp_dense *dense, double t_end);

/* Writes the state at a fraction, from 0 to 1, of the latest step, and returns its time. Before the
 * first step, fraction 1 is the start. */
double pp_dense_state(const pp_dense *dense, double fraction, double *y);

/* The error that the tolerance allows in component i where its value is `value`. A component with a
 * floor is taken to keep the error that it was allowed at its largest. */
double pp_dense_uncertainty(const pp_dense *dense, size_t i, double value);

/* Steps to t_end, and shows `observe` the start and then `per_step` states of each step. Points
 * are thus dense where the solution is fast, as a plot needs them. */
PP_CHECKED pp_status pp_dense_trace(pp_dense *dense, double t_end, size_t per_step,
                                    pp_observer observe, void *context);

#ifdef __cplusplus
}
#endif

#endif
