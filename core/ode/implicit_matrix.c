#include "core/ode/implicit_matrix.h"

#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <stdlib.h>

struct pp_implicit_matrix {
    size_t dimension;
    const pp_radau_scheme *scheme;
    bool whole; /* one dense matrix, and not one for each mode */
    double *jacobians, *row_scales, *work;
    pp_modes *inverses, *amplitudes;
    double *factors;
    size_t *pivots;
};

static const double LONGEST_FELT_LAG = 0.5; /* over the step; beyond it the modes all but forget */
static const double LARGEST_ROW_SCALE = 1e100;
static const double DIFFERENCE = 1.5e-8;    /* of a state; the square root of its rounding */
static const double LEAST_DIFFERENCE = 0.1; /* of its allowed error */

pp_implicit_matrix *pp_implicit_matrix_alloc(const pp_step *step)
{
    size_t n = step->dimension;
    size_t entries = (1 + step->delay_count) * n * n;
    pp_implicit_matrix *matrix = pp_alloc(1, sizeof *matrix);
    matrix->dimension = n;
    matrix->scheme = pp_scheme_shared();
    matrix->jacobians = pp_alloc(entries + n + n * PP_DEGREE, sizeof(double));
    matrix->row_scales = matrix->jacobians + entries;
    matrix->work = matrix->row_scales + n;
    matrix->inverses = pp_alloc(n * n + n, sizeof(pp_modes));
    matrix->amplitudes = matrix->inverses + n * n;
    return matrix;
}

void pp_implicit_matrix_free(pp_implicit_matrix *matrix)
{
    free(matrix->jacobians);
    free(matrix->inverses);
    free(matrix->factors);
    free(matrix->pivots);
    free(matrix);
}

static double lag_of(const pp_step *step, size_t term)
{
    return term == 0 || pp_past_is_instant(&step->past, term - 1)
               ? 0
               : step->past.delays[term - 1] / (step->end - step->start);
}

/* Newton's method needs few digits, and only the terms that reach into the step. The tolerances
 * give each state's unit. */
static void take_differences(pp_implicit_matrix *matrix, const pp_step *step, double t,
                             double *states, const double *scales)
{
    size_t n = step->dimension;
    double *rate = matrix->work;
    double *moved = rate + n;
    pp_step_field(step, t, states, rate);
    for (size_t term = 0; term <= step->delay_count; term++) {
        for (size_t j = 0; j < n && lag_of(step, term) < 1; j++) {
            double *state = &states[term * n + j];
            double kept = *state;
            double shift = pp_larger(DIFFERENCE * fabs(kept), LEAST_DIFFERENCE * scales[j]);
            *state += copysign(shift, kept);
            pp_step_field(step, t, states, moved);
            for (size_t i = 0; i < n; i++) {
                double entry = (moved[i] - rate[i]) / (*state - kept);
                matrix->jacobians[(term * n + i) * n + j] = isfinite(entry) ? entry : 0;
            }
            *state = kept;
        }
    }
}

/* The largest row sum of a Jacobian, in units of the allowed errors. */
static double fastest_rate(size_t n, const double *jacobian, const double *scales)
{
    double fastest = 0;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++) {
            sum += fabs(jacobian[i * n + j]) * scales[j];
        }
        fastest = pp_larger(fastest, sum / scales[i]);
    }
    return fastest;
}

double pp_implicit_matrix_linearise(pp_implicit_matrix *matrix, pp_step *step, double t,
                                    double *states, const double *scales)
{
    const pp_step_equations *equations = &step->equations;
    size_t n = step->dimension;
    size_t entries = (1 + step->delay_count) * n * n;
    memset(matrix->jacobians, 0, entries * sizeof(double));
    if (equations->jacobian) {
        equations->jacobian(pp_step_clock(step, t), states, states + n, matrix->jacobians,
                            equations->context);
    }
    if (!equations->jacobian || !pp_all_finite(entries, matrix->jacobians)) {
        take_differences(matrix, step, t, states, scales);
    }
    double h = step->end - step->start;
    double delayed = 0;
    step->stiffness = 0;
    for (size_t term = 0; term <= step->delay_count; term++) {
        double lag = lag_of(step, term);
        double share = lag < 1 ? h * fastest_rate(n, matrix->jacobians + term * n * n, scales) : 0;
        step->stiffness += share;
        delayed += lag > 0 ? share : 0;
    }
    return delayed;
}

/* sum += a * b */
static inline void add_product(pp_modes *restrict sum, const pp_modes *restrict a,
                               const pp_modes *restrict b)
{
#pragma GCC unroll 4
    for (size_t m = 0; m < PP_MODES; m++) {
        sum->real[m] += a->real[m] * b->real[m] - a->imaginary[m] * b->imaginary[m];
        sum->imaginary[m] += a->real[m] * b->imaginary[m] + a->imaginary[m] * b->real[m];
    }
}

static inline pp_modes scaled(const pp_modes *z, double real, double imaginary)
{
    pp_modes result;
#pragma GCC unroll 4
    for (size_t m = 0; m < PP_MODES; m++) {
        result.real[m] = real * z->real[m];
        result.imaginary[m] = imaginary * z->imaginary[m];
    }
    return result;
}

static inline pp_modes reciprocal(const pp_modes *z)
{
    pp_modes result;
#pragma GCC unroll 4
    for (size_t m = 0; m < PP_MODES; m++) {
        double square = 1 / (z->real[m] * z->real[m] + z->imaginary[m] * z->imaginary[m]);
        result.real[m] = z->real[m] * square;
        result.imaginary[m] = -z->imaginary[m] * square;
    }
    return result;
}

static const pp_modes ONE = {{1, 1, 1, 1}, {0}};

/* Gauss-Jordan elimination in place, for all modes at once. It needs no pivoting, which would mix
 * the rounding of a large component into a tiny one: a pivot vanishes only if a leading block of the
 * real Jacobian has just the mode's complex eigenvalue, and then a shorter step follows. */
static void invert_modes(size_t n, pp_modes *entries)
{
    for (size_t k = 0; k < n; k++) {
        pp_modes *pivot_row = entries + k * n;
        pp_modes factor = reciprocal(&pivot_row[k]);
        pivot_row[k] = ONE;
        for (size_t j = 0; j < n; j++) {
            pp_modes product = {0};
            add_product(&product, &factor, &pivot_row[j]);
            pivot_row[j] = product;
        }
        for (pp_modes *row = entries; row < entries + n * n; row += n) {
            if (row == pivot_row || (row[k].real[0] == 0 && row[k].imaginary[0] == 0)) {
                continue;
            }
            factor = scaled(&row[k], -1, -1);
            row[k] = (pp_modes){0};
            for (size_t j = 0; j < n; j++) {
                add_product(&row[j], &factor, &pivot_row[j]);
            }
        }
    }
}

static void factor_modes(pp_implicit_matrix *matrix, const pp_step *step)
{
    const pp_modes *eigenvalues = &matrix->scheme->eigenvalues;
    size_t n = step->dimension;
    double h = step->end - step->start;
    memset(matrix->inverses, 0, n * n * sizeof(pp_modes));
    for (size_t i = 0; i < n; i++) {
        matrix->inverses[i * n + i] = *eigenvalues;
    }
    for (size_t term = 0; term <= step->delay_count; term++) {
        double lag = lag_of(step, term);
        if (lag >= LONGEST_FELT_LAG) {
            continue;
        }
        pp_modes memory = ONE;
        for (size_t m = 0; m < PP_MODES && lag > 0; m++) {
            double size = exp(-lag * eigenvalues->real[m]);
            memory.real[m] = size * cos(lag * eigenvalues->imaginary[m]);
            memory.imaginary[m] = -size * sin(lag * eigenvalues->imaginary[m]);
        }
        for (size_t i = 0; i < n * n; i++) {
            double entry = h * matrix->jacobians[term * n * n + i];
#pragma GCC unroll 4
            for (size_t m = 0; m < PP_MODES; m++) {
                matrix->inverses[i].real[m] -= entry * memory.real[m];
                matrix->inverses[i].imaginary[m] -= entry * memory.imaginary[m];
            }
        }
    }
    invert_modes(n, matrix->inverses);
}

/* Rows are scaled by their allowed errors, for the sake of the pivoting. */
static bool factor_whole(pp_implicit_matrix *matrix, const pp_step *step, const double *scales)
{
    const pp_radau_basis *basis = &matrix->scheme->basis;
    size_t n = step->dimension;
    size_t order = n * PP_DEGREE;
    if (!matrix->factors) {
        matrix->factors = pp_alloc(order * order, sizeof(double));
        matrix->pivots = pp_alloc(order, sizeof(size_t));
    }
    pp_scheme_matrix_start(matrix->scheme, n, matrix->factors);
    for (size_t term = 0; term <= step->delay_count; term++) {
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            double place = basis->nodes[stage + 1] - lag_of(step, term);
            if (place > 0) {
                double weights[PP_NODES];
                pp_radau_basis_weights(basis, place, weights);
                pp_scheme_matrix_couple(n, stage, weights, step->end - step->start,
                                        matrix->jacobians + term * n * n, matrix->factors);
            }
        }
    }
    double largest = pp_max_norm(n, scales);
    for (size_t row = 0; row < order; row++) {
        double scale = matrix->row_scales[row % n] =
            fmin(largest / scales[row % n], LARGEST_ROW_SCALE);
        for (size_t column = 0; column < order; column++) {
            matrix->factors[row * order + column] *= scale;
        }
    }
    return pp_lu_factor(order, matrix->factors, matrix->pivots);
}

bool pp_implicit_matrix_factor(pp_implicit_matrix *matrix, const pp_step *step,
                               const double *scales, bool whole)
{
    matrix->whole = whole;
    if (whole) {
        return factor_whole(matrix, step, scales);
    }
    factor_modes(matrix, step);
    return true;
}

static void solve_whole(const pp_implicit_matrix *matrix, double *b)
{
    size_t n = matrix->dimension;
    for (size_t i = 0; i < n * PP_DEGREE; i++) {
        matrix->work[i] = b[i % n * PP_DEGREE + i / n] * matrix->row_scales[i % n];
    }
    pp_lu_solve(n * PP_DEGREE, matrix->factors, matrix->pivots, matrix->work);
    for (size_t i = 0; i < n * PP_DEGREE; i++) {
        b[i % n * PP_DEGREE + i / n] = matrix->work[i];
    }
}

void pp_implicit_matrix_solve(const pp_implicit_matrix *matrix, double *residual)
{
    size_t n = matrix->dimension;
    if (matrix->whole) {
        solve_whole(matrix, residual);
        return;
    }
    double parts[PP_DEGREE];
    for (size_t i = 0; i < n; i++) {
        pp_stage_map_apply(&matrix->scheme->to_modes, residual + i * PP_DEGREE, 1, parts);
        memcpy(&matrix->amplitudes[i], parts, sizeof parts);
    }
    for (size_t i = 0; i < n; i++) {
        pp_modes sum = {0};
        for (size_t j = 0; j < n; j++) {
            add_product(&sum, &matrix->inverses[i * n + j], &matrix->amplitudes[j]);
        }
        memcpy(parts, &sum, sizeof parts);
        pp_stage_map_apply(&matrix->scheme->from_modes, parts, 1, residual + i * PP_DEGREE);
    }
}
