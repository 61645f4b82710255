/* Newton's method across a curve of equilibria, with a dense bordered Jacobian. */
#include "core/continuation/equilibrium_curve.h"

#include "core/algebra/difference.h"
#include "core/algebra/iteration.h"
#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 10
};

static const double ROUNDING_MARGIN = 4;
static const double ROUNDING_LEVEL = 1e-6; /* no larger correction passes for rounding */

pp_status pp_equilibrium_curve_init(pp_equilibrium_curve *curve, const pp_equations *equations,
                                    const pp_continuation *continuation)
{
    size_t size = equations->dimension + 1;
    *curve = (pp_equilibrium_curve){equations, .size = size};
    curve->scales = pp_alloc(size * (4 * size + 8), sizeof(double));
    curve->state = curve->scales + size;
    curve->residual = curve->state + size;
    curve->noise = curve->residual + size;
    curve->rounding = curve->noise + size;
    curve->matrix = curve->rounding + size;
    curve->matrix_errors = curve->matrix + size * size;
    curve->inverse = curve->matrix_errors + size * size;
    curve->work = curve->inverse + size * size;
    curve->pivots = pp_alloc(size, sizeof(size_t));
    PP_TRY(pp_curve_settings(continuation, &curve->settings));
    curve->scales[0] = pp_curve_unit(&curve->settings);
    return PP_OK;
}

void pp_equilibrium_curve_release(pp_equilibrium_curve *curve)
{
    free(curve->scales);
    free(curve->pivots);
}

const double *pp_equilibrium_curve_place(pp_equilibrium_curve *curve, const pp_curve_point *point)
{
    for (size_t j = 0; j < curve->size; j++) {
        curve->state[j] = point->x[j] * curve->scales[j];
    }
    *curve->settings.parameter = curve->state[0];
    return curve->state + 1;
}

/* With a given Jacobian, only the parameter is varied. */
static pp_status varied_residual(const double *inputs, double *out, void *context)
{
    const pp_equilibrium_curve *curve = context;
    const pp_equations *equations = curve->equations;
    *curve->settings.parameter = inputs[0];
    return equations->residual((equations->jacobian ? curve->state : inputs) + 1, out,
                               equations->context);
}

pp_status pp_equilibrium_curve_linearise(pp_equilibrium_curve *curve, const pp_curve_point *point)
{
    const pp_equations *equations = curve->equations;
    size_t size = curve->size;
    size_t n = size - 1;
    const double *x = pp_equilibrium_curve_place(curve, point);
    double *sizes = memset(curve->rounding, 0, size * sizeof(double));
    sizes[0] = curve->scales[0] * pp_curve_span(&curve->settings, point->x[0]);
    pp_map map = {equations->jacobian ? 1 : size, n, varied_residual, curve, sizes};
    pp_differences found = {curve->work, curve->inverse, curve->noise + 1};
    if (equations->jacobian && equations->by_parameter &&
        equations->by_parameter(x, found.jacobian, equations->context) == PP_OK &&
        pp_all_finite(n, found.jacobian)) {
        for (size_t i = 0; i < n; i++) {
            found.errors[i] = 4 * DBL_EPSILON * fabs(found.jacobian[i]);
            found.noise[i] = found.errors[i] * fmax(fabs(curve->state[0]), sizes[0]);
        }
    } else {
        PP_TRY(pp_difference_jacobian(&map, curve->state, found));
    }
    *curve->settings.parameter = curve->state[0];
    PP_TRY(equations->residual(x, curve->residual + 1, equations->context));
    if (equations->jacobian) {
        PP_TRY(equations->jacobian(x, curve->work + n, equations->context));
    }
    memcpy(curve->matrix, point->tangent, size * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < size; j++) {
            bool given = j >= map.inputs;
            double entry = curve->work[given ? n + i * n + j - 1 : i * map.inputs + j];
            double error = given ? DBL_EPSILON * fabs(entry) : found.errors[i * map.inputs + j];
            curve->matrix[(i + 1) * size + j] = entry * curve->scales[j];
            curve->matrix_errors[(i + 1) * size + j] = error * curve->scales[j];
            curve->noise[i + 1] += given ? error * fabs(curve->state[j]) : 0;
        }
    }
    return PP_OK;
}

/* Each row is scaled to the same size first, for the equations may have any units. */
static pp_status invert(pp_equilibrium_curve *curve, pp_curve_point *point)
{
    size_t size = curve->size;
    double *factors = curve->work;
    double *weights = factors + size * size;
    double *column = weights + size;
    double log_weight = 0;
    for (size_t i = 0; i < size; i++) {
        weights[i] = exp2(-logb(pp_max_norm(size, curve->matrix + i * size)));
        log_weight += log(weights[i]);
        for (size_t j = 0; j < size; j++) {
            factors[i * size + j] = weights[i] * curve->matrix[i * size + j];
        }
    }
    if (!pp_all_finite(size * size, factors) || !pp_lu_factor(size, factors, curve->pivots)) {
        return pp_fail(PP_FAILED, "the Jacobian is singular or undefined");
    }
    point->log_determinant =
        pp_lu_log_determinant(size, factors, curve->pivots, &point->orientation) - log_weight;
    memset(curve->rounding, 0, size * sizeof(double));
    for (size_t j = 0; j < size; j++) {
        memset(column, 0, size * sizeof(double));
        column[j] = weights[j];
        pp_lu_solve(size, factors, curve->pivots, column);
        for (size_t i = 0; i < size; i++) {
            curve->inverse[i * size + j] = column[i];
            curve->rounding[i] += fabs(column[i]) * curve->noise[j];
        }
    }
    return PP_OK;
}

typedef struct {
    pp_equilibrium_curve *curve;
    pp_curve_point *point;
} corrector;

/* The size of the correction, with the rounding, becomes the point's error. */
static pp_status correct(const double *x, double *correction, pp_iteration_step *step,
                         void *context)
{
    pp_equilibrium_curve *curve = ((corrector *)context)->curve;
    pp_curve_point *point = ((corrector *)context)->point;
    size_t size = curve->size;
    PP_TRY(pp_equilibrium_curve_linearise(curve, point));
    PP_TRY(invert(curve, point));
    for (size_t i = 0; i < size; i++) {
        correction[i] = pp_dot(size, curve->inverse + i * size, curve->residual);
    }
    double move = pp_max_norm(size, correction);
    double rounding =
        ROUNDING_MARGIN * (pp_max_norm(size, curve->rounding) + DBL_EPSILON * pp_max_norm(size, x));
    point->error = move + rounding;
    step->is_last = move <= curve->settings.tolerance * (1 + pp_max_norm(size - 1, x + 1)) ||
                    move <= fmin(rounding, ROUNDING_LEVEL);
    return PP_OK;
}

double pp_equilibrium_curve_slope_error(const pp_equilibrium_curve *curve, size_t j)
{
    size_t size = curve->size;
    double error = 0;
    for (size_t i = 1; i < size; i++) {
        for (size_t k = 0; k < size; k++) {
            error += curve->matrix_errors[i * size + k] *
                     fabs(curve->inverse[j * size + i] * curve->inverse[k * size]);
        }
    }
    return error;
}

/* The new tangent is the first column of the inverse. */
static void take_tangent(const pp_equilibrium_curve *curve, pp_curve_point *point)
{
    size_t size = curve->size;
    for (size_t i = 0; i < size; i++) {
        point->tangent[i] = curve->inverse[i * size];
    }
    /* The length makes up for the angle between the old tangent and the new. */
    point->log_determinant += log(pp_curve_point_normalise(point));
    point->tangent_error = pp_equilibrium_curve_slope_error(curve, 0) + point->error;
    point->determinant_error = 0;
    for (size_t i = size; i < size * size; i++) {
        point->determinant_error +=
            curve->matrix_errors[i] * fabs(curve->inverse[i % size * size + i / size]);
    }
}

pp_status pp_equilibrium_curve_correct(pp_equilibrium_curve *curve, pp_curve_point *point,
                                       bool wants_tangent)
{
    corrector c = {curve, point};
    PP_TRY(pp_iterate(&(pp_iteration){curve->size, correct, NULL, &c, MAX_ITERATIONS}, point->x));
    if (wants_tangent) { /* which needs the Jacobian at the solution itself */
        PP_TRY(correct(point->x, curve->work, &(pp_iteration_step){0}, &c));
        pp_add_multiple(curve->size, -1, curve->work, point->x);
        take_tangent(curve, point);
    }
    return PP_OK;
}
