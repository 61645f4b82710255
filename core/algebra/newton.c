/* A step is accepted if it lowers the residual, with each equation measured against the size of its
 * own terms. A stall may give a size to an unknown that had none, so a few are allowed. */
#include "core/newton.h"

#include "core/algebra/difference.h"
#include "core/algebra/iteration.h"
#include "core/algebra/scaled_lu.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 80,
    MAX_HALVINGS = 12,
    MAX_STALLS = 3
};

static const double SINGULAR = 0.01; /* the relative error that rounding makes in a correction */
static const double SLOW = 0.4;      /* the contraction from which rounding is suspected */
static const double CLOSE = 1e-4;    /* a misfit from which that is worth measuring */
static const double NO_SIZE = 1e-3; /* of its correction: so small an unknown is measured by that */
static const double NOISE_MARGIN = 4;

typedef struct {
    const pp_equations *equations;
    double *errors;
    double tolerance;
    bool is_plain; /* every equation has the weight 1 */
    double *jacobian, *inverse;
    double *residual, *noise, *terms; /* of each equation */
    double *largest;
} newton;

static pp_map map_of(const pp_equations *equations)
{
    return (pp_map){equations->dimension, equations->dimension, equations->residual,
                    equations->context, NULL};
}

static pp_status check_equations(const pp_equations *equations)
{
    return equations->dimension > 0 && equations->residual
               ? PP_OK
               : pp_fail(PP_BAD_INPUT, "equations need an unknown and a residual");
}

pp_status pp_equations_jacobian(const pp_equations *equations, const double *x, double *jacobian)
{
    PP_TRY(check_equations(equations));
    pp_map map = map_of(equations);
    return equations->jacobian ? equations->jacobian(x, jacobian, equations->context)
                               : pp_difference_jacobian(&map, x, (pp_differences){jacobian});
}

/* A given Jacobian shows only the rounding of the terms that it knows of. Differences measure it. */
static pp_status linearise(newton *s, const double *x, bool measures_noise)
{
    size_t n = s->equations->dimension;
    pp_map map = map_of(s->equations);
    memset(s->noise, 0, n * sizeof(double));
    if (!s->equations->jacobian || measures_noise) {
        PP_TRY(pp_difference_jacobian(&map, x, (pp_differences){s->jacobian, NULL, s->noise}));
    }
    if (s->equations->jacobian) {
        PP_TRY(s->equations->jacobian(x, s->jacobian, s->equations->context));
    }
    for (size_t i = 0; i < n * n; i++) {
        s->noise[i / n] = fmax(s->noise[i / n], DBL_EPSILON * fabs(s->jacobian[i] * x[i % n]));
    }
    return DBL_EPSILON * pp_scaled_invert(n, s->jacobian, s->inverse) < SINGULAR
               ? PP_OK
               : pp_fail(PP_FAILED,
                         "Newton's method: the Jacobian of order %zu is singular or undefined", n);
}

/* Sets the correction and the errors, and returns whether they are small enough. */
static bool converged(const newton *s, const double *x, double *correction)
{
    size_t n = s->equations->dimension;
    bool all = true;
    for (size_t i = 0; i < n; i++) {
        double rounding = 0;
        for (size_t j = 0; j < n; j++) {
            rounding += fabs(s->inverse[i * n + j]) * s->noise[j];
        }
        correction[i] = pp_dot(n, s->inverse + i * n, s->residual);
        double move = fabs(correction[i]);
        double size = fabs(x[i] - correction[i]);
        s->largest[i] = fmax(s->largest[i], fabs(x[i]));
        s->errors[i] = move + rounding;
        all = all && (move <= s->tolerance * (size <= 2 * move ? s->largest[i] : size) ||
                      move <= NOISE_MARGIN * rounding);
    }
    /* A wild Jacobian can hide a large residual in the rounding of the correction. */
    for (size_t i = 0; all && i < n; i++) {
        double allowed = NOISE_MARGIN * NOISE_MARGIN * (double)n * s->noise[i];
        for (size_t j = 0; j < n; j++) {
            allowed += 2 * s->tolerance * fabs(s->jacobian[i * n + j]) * s->largest[j];
        }
        all = fabs(s->residual[i]) <= allowed;
    }
    return all;
}

/* The measures only grow, so that the steps cannot go round in a circle for long. */
static void measure_terms(const newton *s)
{
    size_t n = s->equations->dimension;
    for (size_t i = 0; i < n; i++) {
        double sum = fabs(s->residual[i]);
        for (size_t j = 0; j < n; j++) {
            sum += fabs(s->jacobian[i * n + j]) *
                   (s->largest[j] > NO_SIZE * s->errors[j] ? s->largest[j] : s->errors[j]);
        }
        s->terms[i] = s->is_plain ? 1 : fmax(s->terms[i], sum);
    }
}

static double weighted_residual(const newton *s)
{
    double sum = 0;
    for (size_t i = 0; i < s->equations->dimension; i++) {
        sum += s->terms[i] > 0 ? pow(s->residual[i] / s->terms[i], 2) : 0;
    }
    return sqrt(sum);
}

static pp_status correct(const double *x, double *correction, pp_iteration_step *step,
                         void *context)
{
    newton *s = context;
    if (step->number == 0) {
        PP_TRY(s->equations->residual(x, s->residual, s->equations->context));
        PP_FAIL_IF(!pp_all_finite(s->equations->dimension, s->residual), PP_FAILED,
                   "Newton's method started where the equations are undefined");
    }
    bool may_be_close = step->number <= MAX_STALLS || step->misfit < CLOSE || s->is_plain;
    PP_TRY(linearise(s, x, step->contraction > SLOW && may_be_close));
    step->is_last = converged(s, x, correction);
    measure_terms(s);
    step->misfit = weighted_residual(s);
    return PP_OK;
}

static double misfit(const double *x, void *context)
{
    const newton *s = context;
    bool is_defined = s->equations->residual(x, s->residual, s->equations->context) == PP_OK &&
                      pp_all_finite(s->equations->dimension, s->residual);
    return is_defined ? weighted_residual(s) : NAN;
}

static pp_status solve(newton s, double *x)
{
    size_t n = s.equations->dimension;
    PP_TRY(check_equations(s.equations));
    if (!(s.tolerance >= 0 && isfinite(s.tolerance)) || !pp_all_finite(n, x)) {
        return pp_fail(PP_BAD_INPUT,
                       "Newton's method needs a finite start, and a tolerance of 0 or more");
    }
    s.residual = pp_alloc(n * (2 * n + 4), sizeof(double));
    s.noise = s.residual + n;
    s.terms = s.noise + n;
    s.largest = s.terms + n;
    s.jacobian = s.largest + n;
    s.inverse = s.jacobian + n * n;
    pp_iteration method = {n, correct, misfit, &s, MAX_ITERATIONS, MAX_HALVINGS, MAX_STALLS};
    pp_status status = pp_iterate(&method, x);
    free(s.residual);
    return status;
}

pp_status pp_newton_solve_each(const pp_equations *equations, double *x, double tolerance,
                               double *errors)
{
    return solve((newton){equations, errors, tolerance}, x);
}

/* Far from a solution the terms may be huge, and the weights that they give then mislead. */
pp_status pp_newton_solve(const pp_equations *equations, double *x, double tolerance, double *error)
{
    size_t n = equations->dimension;
    double *errors = pp_alloc(2 * n + 1, sizeof(double));
    const double *guess = memcpy(errors + n, x, n * sizeof(double));
    pp_status status = solve((newton){equations, errors, tolerance}, x);
    if (status == PP_FAILED) {
        memcpy(x, guess, n * sizeof(double));
        status = solve((newton){equations, errors, tolerance, .is_plain = true}, x);
    }
    if (error && status == PP_OK) {
        *error = pp_max_norm(n, errors);
    }
    free(errors);
    return status;
}
