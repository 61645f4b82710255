/* The making of a stepper, and the checks of its settings. */
#include "core/ode/stepper.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>

static bool is_size(double x)
{
    return isfinite(x) && x >= 0;
}

const char *pp_settings_complaint(size_t dimension, const pp_ode_options *options)
{
    if (dimension == 0) {
        return "the system has no equation";
    }
    if (!is_size(options->relative) || !is_size(options->absolute) ||
        options->relative + options->absolute == 0) {
        return "the tolerance must be positive and finite";
    }
    if (!(options->largest_step >= 0)) {
        return "the largest step must be positive, or 0 for no limit";
    }
    if (options->breakpoint_count > 0 &&
        !(options->breakpoints && pp_all_finite(options->breakpoint_count, options->breakpoints))) {
        return "a breakpoint is missing or not finite";
    }
    return NULL;
}

static void copy_delays(pp_stepper *stepper, const double *delays, double *copies)
{
    pp_past *past = &stepper->step.past;
    past->delays = copies;
    for (size_t k = 0; k < past->delay_count; k++) {
        if (delays && is_size(delays[k])) {
            copies[k] = delays[k];
            past->longest_delay = fmax(past->longest_delay, delays[k]);
        } else {
            stepper->complaint = "a delay is negative or not finite";
        }
    }
    if (past->delay_count > 0) {
        past->cursors = pp_alloc(past->delay_count, sizeof(size_t));
    }
}

pp_stepper *pp_stepper_alloc(size_t dimension, const double *delays, size_t delay_count,
                             pp_ode_options options)
{
    size_t n = dimension;
    size_t numbers = (8 + delay_count) * n + delay_count;
    pp_stepper *stepper =
        pp_alloc(1, sizeof *stepper + n * sizeof(pp_piece) + numbers * sizeof(double));
    pp_step *step = &stepper->step;
    step->dimension = step->past.dimension = n;
    step->delay_count = step->past.delay_count = delay_count;
    step->pieces = (pp_piece *)(stepper + 1);
    double *next = (double *)(step->pieces + n);
    double **arrays[] = {&step->absolute,  &step->y,          &step->slope,    &step->end_y,
                         &step->end_slope, &stepper->largest, &stepper->states};
    for (size_t i = 0; i < PP_COUNT(arrays); i++, next += n) {
        *arrays[i] = next;
    }
    next += delay_count * n;
    step->past.start.y = next;
    stepper->complaint = pp_settings_complaint(n, &options);
    copy_delays(stepper, delays, next + n);
    step->relative = options.relative + PP_LEAST_RELATIVE;
    for (size_t i = 0; i < n; i++) {
        step->absolute[i] = fmax(options.absolute, PP_LEAST_ABSOLUTE);
    }
    stepper->max_steps = options.max_steps ? options.max_steps : PP_ODE_DEFAULT_STEPS;
    stepper->largest_step = options.largest_step > 0 ? options.largest_step : INFINITY;
    stepper->choice = pp_choice_make(&step->past, &options);
    if (!stepper->complaint) {
        pp_times_add(&stepper->breakpoints, options.breakpoints, options.breakpoint_count, 0, 0);
    }
    return stepper;
}

pp_stepper *pp_stepper_alloc_accurate(size_t dimension, const double *delays, size_t delay_count,
                                      pp_accuracy accuracy)
{
    pp_ode_options options = {.relative = accuracy.tolerance,
                              .absolute = accuracy.tolerance,
                              .max_steps = accuracy.max_steps,
                              .stiff = accuracy.stiff,
                              .largest_step = accuracy.largest_step,
                              .breakpoints = accuracy.breakpoints,
                              .breakpoint_count = accuracy.breakpoint_count};
    pp_stepper *stepper = pp_stepper_alloc(dimension, delays, delay_count, options);
    stepper->refuses_underflow = true;
    pp_stepper_set_tolerance(stepper, accuracy.tolerance, accuracy.floor);
    return stepper;
}

void pp_stepper_set_tolerance(pp_stepper *stepper, double tolerance, const double *floor)
{
    stepper->step.relative = tolerance + PP_LEAST_RELATIVE;
    for (size_t i = 0; i < stepper->step.dimension; i++) {
        stepper->step.absolute[i] =
            pp_larger(tolerance * (floor ? floor[i] : 1), PP_LEAST_ABSOLUTE);
        if (floor && !(floor[i] >= 0)) {
            stepper->complaint = "a floor of the tolerance is negative or not a number";
        }
    }
}

void pp_stepper_free(pp_stepper *stepper)
{
    if (stepper) {
        free(stepper->explicit_work);
        pp_implicit_free(stepper->implicit_work);
        free(stepper->step.past.spans);
        free(stepper->step.past.pieces);
        free(stepper->step.past.cursors);
        free(stepper->breakpoints.at);
        free(stepper->kinks.at);
        free(stepper->echoes.at);
        free(stepper);
    }
}

pp_status pp_stepper_check(const pp_stepper *stepper)
{
    if (stepper->complaint) {
        return pp_fail(PP_BAD_INPUT, "%s", stepper->complaint);
    }
    return stepper->step.equations.field ? PP_OK : pp_fail(PP_BAD_INPUT, "the field is missing");
}

pp_status pp_stepper_check_limit(const pp_stepper *stepper, double limit)
{
    double t = stepper->step.start;
    return isfinite(limit - t) && limit > t
               ? PP_OK
               : pp_fail(PP_BAD_INPUT, "cannot step from t = %.6g to %.6g", t, limit);
}
