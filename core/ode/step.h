/* One try at a step: what a method is given, and where it leaves its result. */
#ifndef PP_STEP_H
#define PP_STEP_H

#include "core/ode/past.h"
#include "core/ode/stops.h"

/* `delayed` is as in system.h, and follows y in memory. */
typedef void (*pp_step_function)(double t, const double *y, const double *delayed, double *out,
                                 void *context);

typedef struct {
    pp_step_function field;
    pp_step_function jacobian; /* optional; as in system.h */
    /* Optional. Puts y back on a surface that the exact solution never leaves. */
    void (*project)(double t, double *y, const double *delayed, void *context);
    void *context;
} pp_step_equations;

typedef struct {
    size_t dimension, delay_count;
    pp_step_equations equations;
    double relative, *absolute; /* the tolerances; one of INFINITY frees its component */
    double origin;              /* the field's time, less the stepper's */
    pp_window window;           /* of the field's time */
    pp_past past;
    double start, end;
    double *y, *slope; /* at the start */
    double *end_y, *end_slope;
    pp_piece *pieces;
    double stiffness; /* the step's length times the field's fastest rate, roughly */
} pp_step;

static inline double pp_step_clock(const pp_step *step, double t)
{
    return pp_window_clamp(step->window, step->origin + t);
}

/* The error allowed in component i while it has this size. */
static inline double pp_step_allowance(const pp_step *step, size_t i, double size)
{
    return step->absolute[i] + step->relative * size;
}

/* Appends the delayed states at t to the state in `states`. */
static inline void pp_step_add_delayed(const pp_step *step, double t, double *states)
{
    size_t n = step->dimension;
    for (size_t k = 0; k < step->delay_count; k++) {
        if (pp_past_is_instant(&step->past, k)) {
            memcpy(states + (k + 1) * n, states, n * sizeof(double));
        } else {
            pp_past_read(&step->past, k, t, states + (k + 1) * n);
        }
    }
}

static inline void pp_step_field(const pp_step *step, double t, const double *states, double *rate)
{
    step->equations.field(pp_step_clock(step, t), states, states + step->dimension, rate,
                          step->equations.context);
}

#endif
