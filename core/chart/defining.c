/* The equations of a curve of bifurcations, with D(lambda) the characteristic matrix:
 *
 *   fold    f = 0,  det D(0) = 0
 *   Hopf    f = 0,  Re det D(i omega) = 0,  Im det D(i omega) / omega = 0
 *   flip    f = 0,  det D(i pi) = 0
 *   Turing  f = 0,  g(k) = 0,  g'(k) = 0, with g the growth of a wave, or its det D(0) if stationary
 *   switch  f = 0,  h = 0, with the f of one side of the surface h
 *   branch  f + mu w = 0,  det D(0) = 0,  w . df/dp = 0
 *
 * Where two branches cross, f = 0 is singular. The *unfolding* mu mends that, and is 0 on the curve;
 * w is the left null vector. An invasion needs none, since the absent species are held at 0, which
 * leaves only the branch without them. The determinant is that of the one block of D in which the
 * root arises, so that a root of another block does not disturb it. */
#include "core/chart/plane.h"

#include "core/algebra/complex_matrix.h"
#include "core/analysis/dispersion_state.h"
#include "core/analysis/regime_state.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/* Of a typical frequency. Im det / omega is then a derivative by a complex step, exact to its square. */
static const double LEAST_OMEGA = 1e-9;
static const double WAVE_STEP = 1e-3;    /* of k; the error in k is its fourth power */
static const double OFF_THE_ROOT = 1e-9; /* of the rate, so that an inverse exists */

static size_t terms(const pp_defining *d)
{
    return 1 + d->system->delay_count;
}

void pp_defining_place(pp_defining *d, const double *z)
{
    size_t n = d->plane->n;
    d->shares[d->lead] = z[0] - 1;
    d->shares[1 - d->lead] = z[1] - 1;
    d->system = pp_plane_move(d->plane, d->shares);
    d->omega = d->kind == PP_CHART_HOPF   ? z[d->size - 1] * d->omega_unit
               : d->kind == PP_CHART_FLIP ? M_PI
                                          : 0;
    for (size_t k = 0; k < d->present_count; k++) {
        d->states[d->present[k]] = z[2 + k] * d->units[d->present[k]];
    }
    for (size_t i = n; i < terms(d) * n; i++) {
        d->states[i] = d->states[i - n];
    }
    d->system->field(0, d->states, d->states + n, d->rates, d->system->context);
    if (d->system->is_map) {
        pp_add_multiple(n, -1, d->states, d->rates);
    }
    pp_delay_jacobian(d->system, 0, d->states, d->matrices);
}

/* D(lambda) among some variables, free of units, in d->work. */
static double complex *characteristic(const pp_defining *d, const size_t *among, size_t size,
                                      double complex lambda)
{
    size_t n = d->plane->n;
    for (size_t i = 0; i < size * size; i++) {
        d->work[i] = i % (size + 1) ? 0 : (d->system->is_map ? cexp(lambda) : lambda) / d->rate;
    }
    for (size_t k = 0; k < terms(d); k++) {
        double complex lag = (k ? cexp(-lambda * d->system->delays[k - 1]) : 1) / d->rate;
        for (size_t i = 0; i < size; i++) {
            for (size_t j = 0; j < size; j++) {
                size_t at = (k * n + among[i]) * n + among[j];
                double complex entry =
                    d->wave == 0 ? d->matrices[at]
                                 : d->matrices[at] - d->wave * d->plane->dispersion->transport[at];
                d->work[i * size + j] -= lag * entry * (d->units[among[j]] / d->units[among[i]]);
            }
        }
    }
    return d->work;
}

/* As the product of the pivots: a logarithm would lose a tiny imaginary part. Destroys the matrix. */
static double complex determinant(size_t n, double complex *matrix)
{
    double complex product = 1;
    for (size_t k = 0; k < n && product != 0; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++) {
            best = pp_modulus(matrix[i * n + k]) > pp_modulus(matrix[best * n + k]) ? i : best;
        }
        for (size_t j = k; best != k && j < n; j++) {
            double complex kept = matrix[k * n + j];
            matrix[k * n + j] = matrix[best * n + j];
            matrix[best * n + j] = -kept;
        }
        product *= matrix[k * n + k];
        for (size_t i = k + 1; i < n && product != 0; i++) {
            double complex factor = matrix[i * n + k] / matrix[k * n + k];
            for (size_t j = k + 1; j < n; j++) {
                matrix[i * n + j] -= factor * matrix[k * n + j];
            }
        }
    }
    return product;
}

pp_delay_linear pp_defining_linear(const pp_defining *d)
{
    return (pp_delay_linear){d->plane->n,       d->system->delay_count,
                             d->system->delays, d->matrices,
                             d->on_family,      pp_delay_jacobian_error(d->system),
                             d->system->is_map};
}

double pp_defining_frequency(const pp_defining *d)
{
    return d->kind == PP_CHART_HOPF ? d->omega_unit : d->rate;
}

void pp_defining_pair(pp_defining *d, const size_t *among, size_t size, double omega, double out[2])
{
    omega = fmax(fabs(omega), LEAST_OMEGA * pp_defining_frequency(d));
    double complex value = determinant(size, characteristic(d, among, size, I * omega));
    out[0] = creal(value);
    out[1] = cimag(value) * d->rate / (d->system->is_map ? sin(omega) : omega);
}

/* det (D + g v') - det D is w . g times a factor that is not 0. Here g is df/dp, by the parameter
 * that does not lead, for that is the direction across the curve. */
static double crossing_condition(pp_defining *d)
{
    size_t size = d->block_size;
    const pp_plane *plane = d->plane;
    pp_chart_axis axis = plane->request->axes[1 - d->lead];
    pp_instance_sensitivity(pp_regime_instance(plane->regime), 0, d->states,
                            plane->parameters[1 - d->lead], d->rates);
    double complex *matrix = characteristic(d, d->block, size, 0);
    for (size_t i = 0; i < size * size; i++) {
        size_t row = d->block[i / size];
        matrix[i] +=
            d->rates[row] * (axis.high - axis.low) / (d->units[row] * d->rate) * d->right[i % size];
    }
    return creal(determinant(size, matrix));
}

static void crest_conditions(pp_defining *d, double wavenumber, double out[2])
{
    double growth[5] = {NAN, NAN, NAN, NAN, NAN};
    pp_status status = pp_dispersion_linearise(d->plane->dispersion, d->states);
    if (status == PP_OK && d->is_stationary) {
        d->wave = wavenumber * wavenumber * (1 + I * LEAST_OMEGA);
        double complex value = determinant(d->plane->n, characteristic(d, d->all, d->plane->n, 0));
        d->wave = 0;
        out[0] = creal(value);
        out[1] = cimag(value) / LEAST_OMEGA;
        return;
    }
    for (int k = 0; k < 5 && status == PP_OK; k++) {
        pp_wave wave;
        status = pp_dispersion_wave(d->plane->dispersion,
                                    fabs(wavenumber) * (1 + (k - 2) * WAVE_STEP), &wave);
        growth[k] = status == PP_OK ? wave.growth.value / d->rate : NAN;
    }
    out[0] = growth[2];
    out[1] = (8 * (growth[3] - growth[1]) - (growth[4] - growth[0])) / (12 * WAVE_STEP);
}

static double conserved_quantity(const pp_defining *d)
{
    double sum = 0;
    for (size_t k = 0; k < d->block_size; k++) {
        sum += d->left[k] * d->states[d->block[k]] / d->units[d->block[k]];
    }
    return sum;
}

void pp_defining_residual(pp_defining *d, const double *z, double *out)
{
    pp_defining_place(d, z);
    for (size_t k = 0; d->unfolds && k < d->block_size; k++) {
        d->rates[d->block[k]] += z[d->size - 1] * d->left[k] * d->units[d->block[k]] * d->rate;
    }
    for (size_t k = 0; k < d->present_count; k++) {
        size_t i = d->present[k];
        *out++ = d->on_family && i == d->redundant ? conserved_quantity(d) - d->conserved
                                                   : d->rates[i] / (d->units[i] * d->rate);
    }
    if (d->kind == PP_CHART_HOPF) {
        pp_defining_pair(d, d->block, d->block_size, d->omega, out);
        return;
    }
    if (d->kind == PP_CHART_TURING) {
        crest_conditions(d, z[d->size - 1] * d->omega_unit, out);
        return;
    }
    if (d->kind == PP_CHART_SWITCH) {
        pp_regime *regime = d->plane->regime;
        *out = pp_regime_surface(regime, d->surface, d->states, regime->sides) - regime->level;
        return;
    }
    out[0] =
        creal(determinant(d->block_size, characteristic(d, d->block, d->block_size, I * d->omega)));
    if (d->unfolds) {
        out[1] = crossing_condition(d);
    }
}

/* Next to a simple root the inverse is nearly a multiple of v w'. */
static const double complex *inverse_at_root(const pp_defining *d, const size_t *among, size_t size)
{
    double complex *inverse = d->work + size * size;
    double complex lambda = OFF_THE_ROOT * d->rate + I * d->omega;
    pp_complex_invert(size, characteristic(d, among, size, lambda), inverse, NULL);
    return inverse;
}

static void adopt(size_t size, const double complex *entries, size_t stride, double *vector)
{
    double square = 0;
    double sense = 0;
    for (size_t i = 0; i < size; i++) {
        square += pow(creal(entries[i * stride]), 2);
        sense += creal(entries[i * stride]) * vector[i];
    }
    for (size_t i = 0; i < size; i++) {
        vector[i] = creal(entries[i * stride]) / copysign(sqrt(square), sense);
    }
}

void pp_defining_renew(pp_defining *d)
{
    size_t size = d->block_size;
    const double complex *inverse = inverse_at_root(d, d->block, size);
    size_t best = 0;
    for (size_t i = 0; i < size * size; i++) {
        best = pp_modulus(inverse[i]) > pp_modulus(inverse[best]) ? i : best;
    }
    adopt(size, inverse + best % size, size, d->right);
    adopt(size, inverse + best / size * size, 1, d->left);
}

/* Entry (i, j): whether variable j acts on variable i, however indirectly. Warshall's closure, which
 * adds to the entries that are set already. */
static void add_influences(const pp_defining *d, bool *acts)
{
    size_t n = d->plane->n;
    for (size_t i = 0; i < terms(d) * n * n; i++) {
        acts[i % (n * n)] |= d->matrices[i] != 0 || i % (n * n) % (n + 1) == 0;
    }
    for (size_t k = 0; k < n; k++) {
        for (size_t i = 0; i < n * n; i++) {
            acts[i] |= acts[i / n * n + k] && acts[k * n + i % n];
        }
    }
}

/* A variable is absent if it is 0, and only such variables act on it. */
static pp_status divide_variables(pp_defining *d, const bool *acts)
{
    size_t n = d->plane->n;
    const double complex *inverse = inverse_at_root(d, d->all, n);
    size_t critical = 0;
    for (size_t i = 0; i < n; i++) {
        bool is_larger = pp_modulus(inverse[i * (n + 1)]) > pp_modulus(inverse[critical * (n + 1)]);
        critical = is_larger ? i : critical;
    }
    d->present_count = 0;
    bool is_feasible = d->omega == 0;
    for (size_t i = 0; i < n; i++) {
        bool is_absent = true;
        for (size_t j = 0; j < n; j++) {
            is_absent &= !acts[i * n + j] || d->states[j] == 0;
        }
        if (!is_absent) {
            d->present[d->present_count++] = i;
            d->unfolds |= i == critical && d->kind == PP_CHART_BRANCH;
        }
        if (!is_absent || !d->plane->request->is_population[i]) {
            d->free[d->free_count++] = i;
            is_feasible |= i == critical;
        }
        if (acts[i * n + critical] && acts[critical * n + i]) {
            d->block[d->block_size++] = i;
        }
    }
    return is_feasible ? PP_OK : pp_fail(PP_NO_ANSWER, "an absent population would oscillate");
}

/* Loops of length one and two in the matrices have no unit but the time's. */
static double typical_rate(const pp_defining *d)
{
    size_t n = d->plane->n;
    double rate = 0;
    for (size_t i = 0; i < terms(d) * n * n; i++) {
        double back = d->matrices[i % n * n + i / n % n];
        rate = fmax(rate,
                    i / n % n == i % n ? fabs(d->matrices[i]) : sqrt(fabs(d->matrices[i] * back)));
    }
    return rate;
}

static void pack(const pp_defining *d, const pp_chart_vertex *at, double *z)
{
    z[0] = 1 + at->shares[d->lead];
    z[1] = 1 + at->shares[1 - d->lead];
    for (size_t k = 0; k < d->present_count; k++) {
        z[2 + k] = at->state[d->present[k]] / d->units[d->present[k]];
    }
    z[2 + d->present_count] = d->has_frequency;
}

/* Holds the side of the surface whose equations come nearer to rest at z. */
static void choose_side(pp_defining *d, const double *z)
{
    static const pp_regime_place sides[] = {PP_REGIME_BELOW, PP_REGIME_ABOVE, PP_REGIME_BELOW};
    double unrest[3] = {0};
    for (size_t k = 0; k < 2 || (k == 2 && unrest[0] < unrest[1]); k++) {
        pp_defining_place(d, z);
        pp_regime_choose_at(d->plane->regime, d->states, d->surface, sides[k]);
        pp_defining_place(d, z);
        for (size_t i = 0; i < d->plane->n; i++) {
            unrest[k] += fabs(d->rates[i]) / d->units[i];
        }
    }
}

pp_status pp_defining_open(pp_defining *d, const pp_plane *plane, const pp_seed *seed, double *z)
{
    size_t n = plane->n;
    *d = (pp_defining){plane, seed->kind, seed->held, n + 3, seed->surface, .present_count = n};
    d->has_frequency = d->kind == PP_CHART_HOPF || d->kind == PP_CHART_TURING;
    d->system = pp_plane_move(plane, seed->at.shares);
    d->present = pp_alloc(4 * n, sizeof(size_t));
    d->block = d->present + n;
    d->all = d->block + n;
    d->free = d->all + n;
    d->units = pp_alloc(4 * n + terms(d) * n * (n + 1), sizeof(double));
    d->right = d->units + n;
    d->left = d->right + n;
    d->rates = d->left + n;
    d->states = d->rates + n;
    d->matrices = d->states + terms(d) * n;
    d->work = pp_alloc(2 * n * n, sizeof *d->work);
    for (size_t i = 0; i < n; i++) {
        d->all[i] = d->present[i] = i;
        double size = seed->at.state[i] != 0 ? fabs(seed->at.state[i]) : plane->sizes[i];
        d->units[i] = size > 0 ? size : 1;
    }
    d->omega_unit = seed->at.omega;
    pack(d, &seed->at, z);
    if (d->kind == PP_CHART_SWITCH) {
        choose_side(d, z);
    } else {
        pp_regime_return(plane->regime, &(pp_rest){seed->at.state, .surface = seed->surface});
    }
    /* On the curve a rate or an influence may vanish, so both are taken beside it too. */
    static const double beside = 0.01;
    z[1] += copysign(beside, 1.5 - z[1]);
    for (size_t i = 0; i < n; i++) {
        z[2 + i] *= 1 + beside / (double)(1 + i);
    }
    pp_defining_place(d, z);
    bool acts[PP_CHART_MAX_VARIABLES * PP_CHART_MAX_VARIABLES] = {false};
    add_influences(d, acts);
    d->rate = d->system->is_map ? 1 : fmax(d->omega, typical_rate(d));
    pack(d, &seed->at, z);
    pp_defining_place(d, z);
    add_influences(d, acts);
    PP_FAIL_IF(!pp_all_finite(terms(d) * n * n, d->matrices), PP_FAILED,
               "the equations have no derivative there");
    d->rate = isnormal(d->rate) ? d->rate : 1;
    d->omega_unit = d->has_frequency ? d->omega_unit : d->rate;
    PP_TRY(divide_variables(d, acts));
    if (d->kind == PP_CHART_TURING) {
        pp_wave wave;
        PP_TRY(pp_dispersion_linearise(plane->dispersion, d->states));
        PP_TRY(pp_dispersion_wave(plane->dispersion, d->omega_unit, &wave));
        d->is_stationary = wave.omega.value == 0;
    }
    d->size = 2 + d->present_count + (d->has_frequency || d->unfolds);
    pack(d, &seed->at, z);
    d->on_family = seed->on_family && d->kind == PP_CHART_HOPF;
    d->omega *= !d->on_family;
    pp_defining_renew(d);
    for (size_t k = 0; k < d->block_size; k++) {
        d->redundant =
            fabs(d->left[k]) == pp_max_norm(d->block_size, d->left) ? d->block[k] : d->redundant;
    }
    d->conserved = conserved_quantity(d);
    return PP_OK;
}

void pp_defining_close(pp_defining *d)
{
    free(d->present);
    free(d->units);
    free(d->work);
}
