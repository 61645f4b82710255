/* One step of the delay solver: the polynomial whose slope equals the field at the Radau points. A
 * delayed time inside the step is read from that same polynomial, and enters Newton's matrix. */
#include "delay_solver_internal.h"

#include "linalg.h"
#include "lu.h"
#include "memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 12
};

static const double NEWTON_SHARE = 0.003; /* of the tolerance; this error has a steady sign */
static const double SLOWEST_CONTRACTION = 0.6;
static const double FARTHEST_EXTRAPOLATION = 2; /* in lengths of the previous step */
static const double ROUNDING = 4 * DBL_EPSILON;
static const double SMALLEST_SCALE = DBL_MIN / DBL_EPSILON;
static const double LARGEST_ROW_SCALE = 1e100;
/* The defect vanishes at the stages. Its integral stays below this part of its value at c = 0. */
static const double ERROR_PER_DEFECT = 1.0 / (PP_DEGREE * PP_DEGREE);

void pp_delay_step_init(pp_delay_solver *solver)
{
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    size_t m = solver->system.delay_count;
    size_t order = n * PP_DEGREE;
    step->y = pp_alloc(4 * n + (3 + m + order) * order + (1 + m) * n * n + m * PP_DEGREE * PP_NODES,
                       sizeof(double));
    step->slope = step->y + n;
    step->scales = step->slope + n;
    step->row_scales = step->scales + n;
    step->increments = step->row_scales + n;
    step->correction = step->increments + order;
    step->states = step->correction + order;
    step->matrix = step->states + (1 + m) * order;
    step->jacobians = step->matrix + order * order;
    step->weights = step->jacobians + (1 + m) * n * n;
    step->pivots = pp_alloc(order + m, sizeof(size_t));
    step->first_inside = step->pivots + order;
    memcpy(step->y, solver->start.y, n * sizeof(double));
}

void pp_delay_step_release(pp_delay_step *step)
{
    free(step->y);
    free(step->pivots);
}

bool pp_delay_step_restart(pp_delay_solver *solver)
{
    const pp_delay_system *system = &solver->system;
    pp_delay_step *step = &solver->step;
    size_t n = system->dimension;
    for (size_t k = 0; k < system->delay_count; k++) {
        if (system->delays[k] == 0) {
            memcpy(step->states + k * n, step->y, n * sizeof(double));
        } else {
            pp_delay_past_read(solver, k, step->start, step->states + k * n);
        }
    }
    system->field(solver->start.t + step->start, step->y, step->states, step->slope,
                  system->context);
    return pp_all_finite(n, step->slope);
}

static double stage_time(const pp_delay_solver *solver, size_t stage)
{
    return solver->step.start +
           solver->scheme.nodes[stage + 1] * (solver->step.end - solver->step.start);
}

static double *stage_states(const pp_delay_solver *solver, size_t stage)
{
    return solver->step.states +
           stage * (1 + solver->system.delay_count) * solver->system.dimension;
}

static double *stage_weights(const pp_delay_solver *solver, size_t stage, size_t k)
{
    return solver->step.weights + (k * PP_DEGREE + stage) * PP_NODES;
}

/* Carries the previous polynomial on, or failing that the slope. */
static void predict(pp_delay_solver *solver)
{
    const pp_delay_past *past = &solver->past;
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    double h = step->end - step->start;
    double previous = past->count ? step->start - past->spans[past->count - 1].start : 0;
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        double *increment = step->increments + stage * n;
        double ahead = solver->scheme.nodes[stage + 1] * h;
        if (h <= FARTHEST_EXTRAPOLATION * previous) {
            const double *series = past->series + (past->count - 1) * n * PP_NODES;
            pp_scheme_evaluate(n, series, 1 + ahead / previous, increment);
            for (size_t i = 0; i < n; i++) {
                increment[i] -= step->y[i];
            }
        } else {
            for (size_t i = 0; i < n; i++) {
                increment[i] = ahead * step->slope[i];
            }
        }
    }
}

/* What lies before the step is read once, and stays through the iteration. */
static void read_past(pp_delay_solver *solver)
{
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    for (size_t k = 0; k < solver->system.delay_count; k++) {
        double lag = solver->system.delays[k] / (step->end - step->start);
        size_t stage = 0;
        for (; stage < PP_DEGREE && solver->scheme.nodes[stage + 1] <= lag * (1 + ROUNDING);
             stage++) {
            pp_delay_past_read(solver, k, stage_time(solver, stage),
                               stage_states(solver, stage) + (k + 1) * n);
        }
        step->first_inside[k] = stage;
        for (; stage < PP_DEGREE; stage++) {
            pp_scheme_weights(&solver->scheme, solver->scheme.nodes[stage + 1] - lag,
                              stage_weights(solver, stage, k));
        }
    }
}

/* Component i of the sum of the increments with the weights of their nodes. */
static double combine(const double *weights, const double *increments, size_t n, size_t i)
{
    double even = 0;
    double odd = 0;
    for (size_t j = 0; j < PP_DEGREE; j += 2) {
        even += weights[j + 1] * increments[j * n + i];
        odd += weights[j + 2] * increments[(j + 1) * n + i];
    }
    return even + odd;
}

static void update_states(pp_delay_solver *solver)
{
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    for (size_t i = 0; i < n; i++) {
        double largest = fabs(step->y[i]);
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            double value = step->y[i] + step->increments[stage * n + i];
            stage_states(solver, stage)[i] = value;
            largest = fabs(value) > largest ? fabs(value) : largest;
        }
        step->scales[i] = solver->options.absolute + SMALLEST_SCALE +
                          (solver->options.relative + ROUNDING) * largest;
    }
    for (size_t k = 0; k < solver->system.delay_count; k++) {
        for (size_t stage = step->first_inside[k]; stage < PP_DEGREE; stage++) {
            double *delayed = stage_states(solver, stage) + (k + 1) * n;
            const double *weights = stage_weights(solver, stage, k);
            for (size_t i = 0; i < n; i++) {
                delayed[i] = step->y[i] + combine(weights, step->increments, n, i);
            }
        }
    }
}

/* One Jacobian, from the middle of the step, serves all stages. Rows are scaled by their allowed
 * errors, so that pivoting never mixes the rounding of a large component into a tiny one. */
static bool factor_matrix(pp_delay_solver *solver)
{
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    size_t order = n * PP_DEGREE;
    double h = step->end - step->start;
    size_t middle = PP_DEGREE / 2;
    pp_delay_jacobian(&solver->system, solver->start.t + stage_time(solver, middle),
                      stage_states(solver, middle), step->jacobians);
    pp_scheme_matrix_start(&solver->scheme, n, step->matrix);
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        double own[PP_NODES] = {0};
        own[stage + 1] = 1;
        pp_scheme_matrix_couple(n, stage, own, h, step->jacobians, step->matrix);
    }
    for (size_t k = 0; k < solver->system.delay_count; k++) {
        for (size_t stage = step->first_inside[k]; stage < PP_DEGREE; stage++) {
            pp_scheme_matrix_couple(n, stage, stage_weights(solver, stage, k), h,
                                    step->jacobians + (k + 1) * n * n, step->matrix);
        }
    }
    for (size_t i = 0; i < n; i++) {
        step->row_scales[i] = fmin(1 / step->scales[i], LARGEST_ROW_SCALE);
        for (size_t row = i; row < order; row += n) {
            for (size_t column = 0; column < order; column++) {
                step->matrix[row * order + column] *= step->row_scales[i];
            }
        }
    }
    return pp_lu_factor(order, step->matrix, step->pivots);
}

/* One step of Newton's method. Returns its size over the tolerance. */
static double correct(pp_delay_solver *solver)
{
    const pp_delay_system *system = &solver->system;
    pp_delay_step *step = &solver->step;
    size_t n = system->dimension;
    double h = step->end - step->start;
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        const double *states = stage_states(solver, stage);
        double *residual = step->correction + stage * n;
        system->field(solver->start.t + stage_time(solver, stage), states, states + n, residual,
                      system->context);
        for (size_t i = 0; i < n; i++) {
            double slope = combine(solver->scheme.slopes[stage + 1], step->increments, n, i);
            residual[i] = (h * residual[i] - slope) * step->row_scales[i];
        }
    }
    pp_lu_solve(n * PP_DEGREE, step->matrix, step->pivots, step->correction);
    for (size_t i = 0; i < n * PP_DEGREE; i++) {
        step->increments[i] += step->correction[i];
    }
    update_states(solver);
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            sum += fabs(step->correction[stage * n + i]);
        }
        size += sum / step->scales[i];
    }
    return size / PP_DEGREE;
}

/* The polynomial's slope at the start is not collocated, so its defect there measures the error. */
static double estimate_error(const pp_delay_solver *solver)
{
    const pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    double error = 0;
    for (size_t i = 0; i < n; i++) {
        double defect = (step->end - step->start) * step->slope[i] -
                        combine(solver->scheme.slopes[0], step->increments, n, i);
        error = fmax(error, ERROR_PER_DEFECT * fabs(defect) / step->scales[i]);
    }
    return error;
}

double pp_delay_step_solve(pp_delay_solver *solver)
{
    predict(solver);
    read_past(solver);
    update_states(solver);
    if (!factor_matrix(solver)) {
        return INFINITY;
    }
    double previous = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        double size = correct(solver);
        if (!isfinite(size)) {
            break;
        }
        double contraction = iteration == 0 ? 1 : fmin(size / previous, 1);
        bool stalled = iteration > 0 && contraction > SLOWEST_CONTRACTION;
        /* A stall within the tolerance is rounding. */
        if (size * contraction <= NEWTON_SHARE || (stalled && size <= 1)) {
            return estimate_error(solver);
        }
        if (stalled && iteration > 1) {
            break;
        }
        previous = size;
    }
    return INFINITY;
}

/* The new slope is the polynomial's. The field's own would magnify the error of a stiff state. */
void pp_delay_step_accept(pp_delay_solver *solver)
{
    pp_delay_step *step = &solver->step;
    size_t n = solver->system.dimension;
    for (size_t i = 0; i < n; i++) {
        step->y[i] += step->increments[(PP_DEGREE - 1) * n + i];
        step->slope[i] = combine(solver->scheme.slopes[PP_DEGREE], step->increments, n, i) /
                         (step->end - step->start);
    }
    step->start = step->end;
}
