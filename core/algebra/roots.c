#include "core/roots.h"

#include "core/memory.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdbool.h>

enum {
    MAX_ITERATIONS = 500
};

typedef struct {
    pp_scalar_function f;
    void *context;
    pp_status status;
} guarded_function;

/* GSL's callback cannot fail, but GSL does stop at a NaN. */
static double evaluate(double x, void *context)
{
    guarded_function *guarded = context;
    double value = NAN;
    if (guarded->status == PP_OK) {
        guarded->status = guarded->f(x, &value, guarded->context);
    }
    if (guarded->status == PP_OK && !isfinite(value)) {
        guarded->status = pp_fail(PP_FAILED, "root finding: the function is undefined at %.12g", x);
    }
    return guarded->status == PP_OK ? value : NAN;
}

static pp_status narrow(gsl_root_fsolver *solver, double tolerance, pp_estimate *root)
{
    for (int i = 0; i < MAX_ITERATIONS && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; i++) {
        double x = gsl_root_fsolver_root(solver);
        double width = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
        double rounding = DBL_EPSILON * fabs(x);
        if (width <= fmax(tolerance, 4 * rounding)) {
            *root = (pp_estimate){x, fmax(width, rounding)};
            return PP_OK;
        }
    }
    return PP_FAILED;
}

static pp_status check_interval(double low, double high)
{
    return isfinite(high - low)
               ? PP_OK
               : pp_fail(PP_BAD_INPUT, "root finding: the ends %g and %g must be finite", low,
                         high);
}

pp_status pp_root_bracketed(pp_scalar_function f, void *context, double low, double high,
                            double tolerance, pp_estimate *root)
{
    PP_TRY(check_interval(low, high));
    if (!(tolerance >= 0)) {
        return pp_fail(PP_BAD_INPUT, "root finding: the tolerance %g is negative", tolerance);
    }
    guarded_function guarded = {f, context, PP_OK};
    gsl_function function = {evaluate, &guarded};
    gsl_root_fsolver *solver = pp_allocated(gsl_root_fsolver_alloc(gsl_root_fsolver_brent));
    bool bracketed =
        gsl_root_fsolver_set(solver, &function, fmin(low, high), fmax(low, high)) == GSL_SUCCESS;
    /* A root at zero has no rounding error of its own to stop at. */
    double floor = DBL_EPSILON * DBL_EPSILON * fabs(high - low);
    pp_status status = bracketed ? narrow(solver, fmax(tolerance, floor), root) : PP_NO_ANSWER;
    gsl_root_fsolver_free(solver);

    if (guarded.status != PP_OK) {
        return guarded.status;
    }
    if (status != PP_OK) {
        pp_set_error("root finding: %s between %.12g and %.12g",
                     bracketed ? "no convergence" : "no change of sign", low, high);
    }
    return status;
}

pp_status pp_root_scan(pp_scalar_function f, void *context, double low, double high,
                       size_t intervals, pp_estimate *roots, size_t capacity, size_t *count)
{
    guarded_function guarded = {f, context, PP_OK};
    double before = low;
    double value_before = 0;
    *count = 0;
    PP_TRY(check_interval(low, high));
    if (intervals == 0) {
        return pp_fail(PP_BAD_INPUT, "root finding: a scan needs at least one interval");
    }
    for (size_t i = 0; i <= intervals && *count < capacity && guarded.status == PP_OK; i++) {
        double x = i == intervals ? high : low + (high - low) * (double)i / (double)intervals;
        double value = evaluate(x, &guarded);
        if (value == 0) {
            roots[(*count)++] = (pp_estimate){x, DBL_EPSILON * fabs(x)};
        } else if ((value < 0 && value_before > 0) || (value > 0 && value_before < 0)) {
            guarded.status = pp_root_bracketed(f, context, before, x, 0, &roots[*count]);
            *count += guarded.status == PP_OK;
        }
        before = x;
        value_before = value;
    }
    return guarded.status;
}

pp_status pp_root_noisy(pp_noisy_function f, void *context, double target, double low, double high,
                        pp_estimate *root)
{
    enum {
        MOST_EVALUATIONS = 60
    };
    PP_TRY(check_interval(low, high));
    double ends[2] = {low, high};
    double places[2] = {low, high}; /* the two latest */
    double misses[2];
    pp_estimate value = {0};
    for (size_t k = 0; k < 2; k++) {
        PP_TRY(f(ends[k], &value, context));
        misses[k] = value.value - target;
    }
    bool rises = misses[1] > misses[0];
    *root = (pp_estimate){ends[fabs(misses[1]) < fabs(misses[0])], 0};
    if (misses[0] == 0 || misses[1] == 0) {
        return PP_OK;
    }
    if ((misses[0] > 0) == (misses[1] > 0)) {
        return pp_fail(PP_NO_ANSWER, "the value %g is not reached from %g to %g", target, low,
                       high);
    }
    for (int evaluation = 0; evaluation < MOST_EVALUATIONS; evaluation++) {
        double slope = (misses[1] - misses[0]) / (places[1] - places[0]);
        double x = places[1] - misses[1] / slope;
        x = x > ends[0] && x < ends[1] ? x : (ends[0] + ends[1]) / 2;
        PP_TRY(f(x, &value, context));
        double miss = value.value - target;
        if (fabs(miss) <= value.error) {
            *root = (pp_estimate){fmin(fmax(x - miss / slope, ends[0]), ends[1]),
                                  (fabs(miss) + value.error) / fabs(slope)};
            return PP_OK;
        }
        ends[(miss > 0) == rises] = x;
        places[0] = places[1];
        misses[0] = misses[1];
        places[1] = x;
        misses[1] = miss;
    }
    return pp_fail(PP_FAILED, "the function jumps over the value %g near %.6g", target, places[1]);
}

static double evaluate_negated(double x, void *context)
{
    return -evaluate(x, context);
}

pp_status pp_maximum_bracketed(pp_scalar_function f, void *context, const double x[3],
                               const double values[3], double tolerance, double *top)
{
    guarded_function guarded = {f, context, PP_OK};
    gsl_function function = {evaluate_negated, &guarded};
    gsl_min_fminimizer *search = pp_allocated(gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent));
    int outcome = gsl_min_fminimizer_set_with_values(search, &function, x[1], -values[1], x[0],
                                                     -values[0], x[2], -values[2]);
    *top = x[1];
    for (int i = 0; i < MAX_ITERATIONS && outcome == GSL_SUCCESS; i++) {
        *top = search->x_minimum;
        if (search->x_upper - search->x_lower <= tolerance) {
            break;
        }
        outcome = gsl_min_fminimizer_iterate(search);
    }
    gsl_min_fminimizer_free(search);
    return guarded.status;
}
