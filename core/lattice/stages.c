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

pp_stages *pp_stages_alloc(const pp_lattice *lattice)
{
    pp_stages *method = pp_alloc_aligned(1, sizeof *method);
    method->lattice = *lattice;
    method->dimension = pp_lattice_dimension(lattice);
    method->banded = pp_banded_alloc(lattice);
    method->lanes = pp_alloc_aligned(method->dimension, sizeof(pp_modes));
    method->rates = pp_alloc_aligned(PP_STAGES * method->dimension, sizeof(double));
    method->scheme = *pp_scheme_shared();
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
    pp_modes shifts;
    for (size_t k = 0; k < PP_MODES; k++) {
        shifts.real[k] = method->scheme.eigenvalues.real[k] / h;
        shifts.imaginary[k] = method->scheme.eigenvalues.imaginary[k] / h;
    }
    method->h = h;
    pp_banded_factor(method->banded, blocks, &shifts);
}

_Static_assert(sizeof(pp_modes) == PP_STAGES * sizeof(double), "the lanes are one real vector");

#define EACH_STAGE(j) _Pragma("GCC unroll 8") for (size_t j = 0; (j) < PP_STAGES; (j)++)

PP_WIDE void pp_stages_improve(pp_stages *method, double *z)
{
    size_t n = method->dimension;
    double per_h = 1 / method->h;
    double *rates = method->rates;
    double(*lanes)[PP_STAGES] = (double(*)[PP_STAGES])method->lanes;
    for (size_t m = 0; m < n; m++) {
        pp_stage_map_apply(&method->scheme.slopes, z + m, n, lanes[m]);
    }
    for (size_t m = 0; m < n; m++) {
        EACH_STAGE(j)
        {
            rates[j * n + m] -= lanes[m][j] * per_h;
        }
    }
    for (size_t m = 0; m < n; m++) {
        pp_stage_map_apply(&method->scheme.to_modes, rates + m, n, lanes[m]);
    }
    pp_banded_solve(method->banded, method->lanes);
    for (size_t m = 0; m < n; m++) {
        pp_stage_map_apply(&method->scheme.from_modes, lanes[m], 1, lanes[m]);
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
        pp_stage_map_apply(&method->scheme.slopes, z[m].at, 1, lanes[m].at);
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
        pp_stage_map_apply(&method->scheme.to_modes, lanes[m].at, 1, lanes[m].at);
    }
    pp_banded_solve(method->banded, method->lanes);
    for (size_t m = 0; m < n; m++) {
        pp_stage_map_apply(&method->scheme.from_modes, lanes[m].at, 1, lanes[m].at);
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
    combine(method, method->scheme.weights, z, state);
    pp_add_multiple(method->dimension, 1, y, state);
}

void pp_stages_error(const pp_stages *method, const double *z, double *error)
{
    double factors[PP_STAGES];
    for (size_t j = 0; j < PP_STAGES; j++) {
        /* On [0, 1] the Chebyshev polynomial of degree s begins with 2^(2s - 1) t^s. */
        factors[j] = ldexp(method->scheme.basis.barycentric[j + 1], 1 - 2 * PP_STAGES);
    }
    combine(method, factors, z, error);
}

void pp_stages_state(const pp_stages *method, const double *y, const double *z, double fraction,
                     double *state)
{
    double weights[PP_NODES];
    pp_radau_basis_weights(&method->scheme.basis, fraction, weights);
    combine(method, weights + 1, z, state);
    for (size_t m = 0; m < method->dimension; m++) {
        state[m] += y[m];
    }
}
