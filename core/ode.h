/* Smooth initial value problems, by GSL's Prince-Dormand 8(9) stepper, or by Radau collocation for
 * a stiff system. dense.h tells the two kinds apart by itself. */
#ifndef PP_ODE_H
#define PP_ODE_H

#include "status.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes y' = f(t, y), or the Jacobian df/dy by rows, to `out`. */
typedef void (*pp_field)(double t, const double *y, double *out, void *context);

typedef struct {
    size_t dimension;
    pp_field field;
    pp_field jacobian; /* NULL: central differences */
    void *context;
} pp_ode;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields keep their order */
typedef struct {
    double relative, absolute; /* bound on each step's error: absolute + relative * |y| */
    size_t max_steps;          /* over the solver's life; 0 means PP_ODE_DEFAULT_STEPS */
    bool stiff;
    /* No stepper can see a pulse that it steps over. Steps end on each breakpoint, a time at which
     * the field may jump, and the field is asked only on either side of it. */
    double largest_step;       /* 0: no limit */
    const double *breakpoints; /* in any order; the solver copies them */
    size_t breakpoint_count;
    bool explicit_only; /* for delay_solver.h, where the system is too large for dense matrices */
} pp_ode_options;

enum {
    PP_ODE_DEFAULT_STEPS = 2000000
};

/* Both tolerances equal; not stiff. */
pp_ode_options pp_ode_tolerance(double tolerance);

void pp_ode_jacobian(const pp_ode *ode, double t, const double *y, double *jacobian);

typedef struct pp_ode_solver pp_ode_solver;

pp_ode_solver *pp_ode_solver_alloc(const pp_ode *ode, pp_ode_options options);
void pp_ode_solver_free(pp_ode_solver *solver);

/* Moves (*t, y) to t_end, forward or backward. The caller may change y between calls. Fails when
 * the state stops being finite, the step vanishes or the steps run out. PP_BAD_INPUT for options that
 * make no sense, such as a tolerance that is negative, or 0 in both its parts. */
PP_CHECKED pp_status pp_ode_solver_advance(pp_ode_solver *solver, double *t, double t_end,
                                           double *y);

/* One integration from t_start to t_end. */
PP_CHECKED pp_status pp_ode_integrate(const pp_ode *ode, pp_ode_options options, double t_start,
                                      double t_end, double *y);

typedef void (*pp_observer)(double t, const double *y, void *context);

/* The same, showing `observe` the state at the intervals + 1 equally spaced times. */
PP_CHECKED pp_status pp_ode_sample(const pp_ode *ode, pp_ode_options options, double t_start,
                                   double t_end, double *y, size_t intervals, pp_observer observe,
                                   void *context);

#ifdef __cplusplus
}
#endif

#endif
