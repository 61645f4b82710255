#include "core/lattice/stages.h"

#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    OVERHEAD_NODES = 8,
    MAX_ITERATIONS = 30,
    GRACE_ITERATIONS = 3 /* the corrections may grow at first, as Picard's do */
};

/* Corrections of this size are the rounding of the rates. */
static const double ROUNDING = 200 * DBL_EPSILON;

/* A real vector is the sum over the lanes of Re(w v), where v is the lane's eigenvector of D. */
static pp_status find_eigenvectors(pp_stages *method)
{
    double complex values[PP_STAGES];
    double complex vectors[PP_STAGES * PP_STAGES];
    double by_rows[PP_STAGES * PP_STAGES];
    for (size_t k = 0; k < PP_COUNT(by_rows); k++) {
        by_rows[k] = method->derivative[k % PP_STAGES][k / PP_STAGES];
    }
    pp_status status = pp_eigen_solve(PP_STAGES, by_rows, values, vectors);
    for (size_t k = 0; k < PP_LANES && status == PP_OK; k++) {
        const double complex *vector = vectors + 2 * k * PP_STAGES;
        method->eigenvalues.re[k] = creal(values[2 * k]);
        method->eigenvalues.im[k] = cimag(values[2 * k]);
        for (size_t j = 0; j < PP_STAGES; j++) {
            method->from_lanes[k][j] = creal(vector[j]);
            method->from_lanes[PP_LANES + k][j] = -cimag(vector[j]);
        }
    }
    for (size_t k = 0; k < PP_COUNT(by_rows); k++) {
        by_rows[k] = method->from_lanes[k % PP_STAGES][k / PP_STAGES];
    }
    for (size_t j = 0; j < PP_STAGES && status == PP_OK; j++) {
        method->to_lanes[j][j] = 1;
        status = pp_linear_solve(PP_STAGES, by_rows, method->to_lanes[j]);
    }
    return status;
}

pp_stages *pp_stages_alloc(const pp_lattice *lattice)
{
    pp_stages *method = pp_alloc_aligned(1, sizeof *method);
    method->lattice = *lattice;
    method->dimension = pp_lattice_dimension(lattice);
    method->banded = pp_banded_alloc(lattice);
    method->lanes = pp_alloc_aligned(method->dimension, sizeof(pp_lanes));
    method->rates = pp_alloc_aligned(PP_STAGES * method->dimension, sizeof(double));
    pp_radau_basis_init(&method->basis);
    for (size_t i = 0; i < PP_STAGES; i++) {
        for (size_t j = 0; j < PP_STAGES; j++) {
            method->derivative[j][i] = method->basis.slopes[i + 1][j + 1];
        }
    }
    method->weights[PP_STAGES - 1] =
        1; /* the last row of the inverse of D integrates over a step */
    if (pp_linear_solve(PP_STAGES, &method->derivative[0][0], method->weights) != PP_OK ||
        find_eigenvectors(method) != PP_OK) {
        method->eigenvalues.re[0] = NAN; /* D is a constant, so never; every step would fail */
    }
    return method;
}

void pp_stages_free(pp_stages *method)
{
    if (method) {
        pp_banded_free(method->banded);
        free(method->lanes);
        free(method->rates);
        free(method);
    }
}

bool pp_stages_within_budget(const pp_stages *method)
{
    return method->iterations * (method->lattice.nodes + OVERHEAD_NODES) <= PP_RADAU_BUDGET;
}

void pp_stages_factor(pp_stages *method, const double *blocks, double h)
{
    pp_lanes shifts;
    for (size_t k = 0; k < PP_LANES; k++) {
        shifts.re[k] = method->eigenvalues.re[k] / h;
        shifts.im[k] = method->eigenvalues.im[k] / h;
    }
    method->h = h;
    pp_banded_factor(method->banded, blocks, &shifts);
}

_Static_assert(sizeof(pp_lanes) == PP_STAGES * sizeof(double), "the lanes are one real vector");

#define EACH_STAGE(j) _Pragma("GCC unroll 8") for (size_t j = 0; (j) < PP_STAGES; (j)++)

/* product = matrix x, where the entries of x lie `stride` apart. */
PP_INLINE void transform(double matrix[PP_STAGES][PP_STAGES], const double *x, size_t stride,
                         double *product)
{
    double sum[PP_STAGES];
    EACH_STAGE(i)
    {
        sum[i] = matrix[0][i] * x[0];
    }
    _Pragma("GCC unroll 8") for (size_t j = 1; j < PP_STAGES; j++)
    {
        EACH_STAGE(i)
        {
            sum[i] += matrix[j][i] * x[j * stride];
        }
    }
    EACH_STAGE(i)
    {
        product[i] = sum[i];
    }
}

PP_WIDE void pp_stages_improve(pp_stages *method, double *z)
{
    size_t n = method->dimension;
    double per_h = 1 / method->h;
    double *rates = method->rates;
    double(*lanes)[PP_STAGES] = (double(*)[PP_STAGES])method->lanes;
    for (size_t m = 0; m < n; m++) {
        transform(method->derivative, z + m, n, lanes[m]);
    }
    for (size_t m = 0; m < n; m++) {
        EACH_STAGE(j)
        {
            rates[j * n + m] -= lanes[m][j] * per_h;
        }
    }
    for (size_t m = 0; m < n; m++) {
        transform(method->to_lanes, rates + m, n, lanes[m]);
    }
    pp_banded_solve(method->banded, method->lanes);
    for (size_t m = 0; m < n; m++) {
        transform(method->from_lanes, lanes[m], 1, lanes[m]);
    }
    for (size_t m = 0; m < n; m++) {
        EACH_STAGE(j)
        {
            rates[j * n + m] = lanes[m][j];
            z[j * n + m] += lanes[m][j];
        }
    }
    method->iterations++;
}

/* Whether to stop after a correction of this size; if so, *iteration becomes 0 for a failure. */
static bool is_finished(size_t *iteration, double size, double *previous, double tolerance)
{
    /* Corrections that shrink by size / previous each time sum to what is left of the error. */
    if (size <= ROUNDING || size * size < tolerance * (*previous - size)) {
        return true;
    }
    bool stalls = isinf(size) || (*iteration > GRACE_ITERATIONS && size >= *previous);
    if (stalls || *iteration == MAX_ITERATIONS) {
        *iteration = stalls && size <= tolerance ? *iteration : 0;
        return true;
    }
    *previous = size;
    return false;
}

/* Of the correction in method->rates. */
static double correction_size(const pp_stages *method, const double *scales)
{
    size_t n = method->dimension;
    return fmax(pp_lattice_norm(&method->lattice, scales, method->rates + PP_MIDDLE_STAGE * n),
                pp_lattice_norm(&method->lattice, scales, method->rates + (PP_STAGES - 1) * n));
}

size_t pp_stages_solve(pp_stages *method, const double *y, const double *scales, double tolerance,
                       double *z)
{
    const pp_lattice *lattice = &method->lattice;
    size_t n = method->dimension;
    double *state = (double *)method->lanes; /* idle until the rates are known */
    double previous = 0;
    size_t iteration = 0;
    do {
        for (size_t stage = 0; stage < PP_STAGES; stage++) {
            memcpy(state, y, n * sizeof(double));
            pp_add_multiple(n, 1, z + stage * n, state);
            lattice->field(state, method->rates + stage * n, lattice->context);
        }
        pp_stages_improve(method, z);
        iteration++;
    } while (!is_finished(&iteration, correction_size(method, scales), &previous, tolerance));
    return iteration;
}

/* rates += J states, at every stage. */
PP_INLINE void add_linear_rates(const pp_lattice *lattice, const pp_staged *restrict blocks,
                                const pp_staged *restrict states, pp_staged *restrict rates,
                                size_t n)
{
    for (size_t node = 0; node < lattice->nodes; node++) {
        for (size_t i = 0; i < n; i++) {
            pp_staged sum = rates[node * n + i];
            PP_UNROLL
            for (size_t block = 0; block < PP_BLOCKS; block++) {
                const pp_staged *row = blocks + ((node * PP_BLOCKS + block) * n + i) * n;
                const pp_staged *state = states + n * pp_lattice_neighbour(lattice, node, block);
                PP_UNROLL
                for (size_t k = 0; k < n; k++) {
                    EACH_STAGE(j)
                    {
                        sum.at[j] += row[k].at[j] * state[k].at[j];
                    }
                }
            }
            rates[node * n + i] = sum;
        }
    }
}

/* As pp_stages_improve; of the correction it leaves only the two stages that are measured. */
PP_WIDE static void improve_linear(pp_stages *method, const pp_staged *blocks,
                                   const pp_staged *restrict forcing, const double *restrict v,
                                   pp_staged *restrict z)
{
    size_t n = method->dimension;
    double per_h = 1 / method->h;
    pp_staged *restrict states = (pp_staged *)method->rates;
    pp_staged *restrict lanes = (pp_staged *)method->lanes;
    for (size_t m = 0; m < n; m++) {
        transform(method->derivative, z[m].at, 1, lanes[m].at);
    }
    for (size_t m = 0; m < n; m++) {
        EACH_STAGE(j)
        {
            states[m].at[j] = v[m] + z[m].at[j];
            lanes[m].at[j] *= -per_h;
        }
    }
    if (forcing) {
        pp_add_multiple(PP_STAGES * n, 1, (const double *)forcing, (double *)lanes);
    }
    PP_FOR_SPECIES(method->lattice.species, add_linear_rates, &method->lattice, blocks, states,
                   lanes);
    for (size_t m = 0; m < n; m++) {
        transform(method->to_lanes, lanes[m].at, 1, lanes[m].at);
    }
    pp_banded_solve(method->banded, method->lanes);
    for (size_t m = 0; m < n; m++) {
        transform(method->from_lanes, lanes[m].at, 1, lanes[m].at);
    }
    for (size_t m = 0; m < n; m++) {
        EACH_STAGE(j)
        {
            z[m].at[j] += lanes[m].at[j];
        }
        method->rates[PP_MIDDLE_STAGE * n + m] = lanes[m].at[PP_MIDDLE_STAGE];
        method->rates[(PP_STAGES - 1) * n + m] = lanes[m].at[PP_STAGES - 1];
    }
    method->iterations++;
}

size_t pp_stages_solve_linear(pp_stages *method, const pp_staged *blocks, const pp_staged *forcing,
                              const double *v, const double *scales, double tolerance, pp_staged *z)
{
    double previous = 0;
    size_t iteration = 0;
    do {
        improve_linear(method, blocks, forcing, v, z);
        iteration++;
    } while (!is_finished(&iteration, correction_size(method, scales), &previous, tolerance));
    return iteration;
}

static void combine(const pp_stages *method, const double *factors, const double *z, double *sum)
{
    size_t n = method->dimension;
    for (size_t m = 0; m < n; m++) {
        double total = 0;
        EACH_STAGE(j)
        {
            total += factors[j] * z[j * n + m];
        }
        sum[m] = total;
    }
}

void pp_stages_mean(const pp_stages *method, const double *y, const double *z, double *state)
{
    combine(method, method->weights, z, state);
    pp_add_multiple(method->dimension, 1, y, state);
}

void pp_stages_error(const pp_stages *method, const double *z, double *error)
{
    double factors[PP_STAGES];
    for (size_t j = 0; j < PP_STAGES; j++) {
        /* On [0, 1] the Chebyshev polynomial of degree s begins with 2^(2s - 1) t^s. */
        factors[j] = ldexp(method->basis.barycentric[j + 1], 1 - 2 * PP_STAGES);
    }
    combine(method, factors, z, error);
}

void pp_stages_state(const pp_stages *method, const double *y, const double *z, double fraction,
                     double *state)
{
    double weights[PP_NODES];
    pp_radau_basis_weights(&method->basis, fraction, weights);
    combine(method, weights + 1, z, state);
    for (size_t m = 0; m < method->dimension; m++) {
        state[m] += y[m];
    }
}
