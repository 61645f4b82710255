/* The matrices of a wave, and its rightmost root. */
#include "core/analysis/dispersion_state.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An eigenvalue this far below the largest may be the rounding of a 0. */
static const double NEGLIGIBLE = 1e-12;

pp_status pp_dispersion_open(pp_instance *instance, double length, pp_dispersion **dispersion)
{
    const pp_model *model = instance->model;
    size_t n = model->variable_count;
    PP_FAIL_IF(model->has_space && n > PP_DISPERSION_MAX_VARIABLES, PP_BAD_INPUT,
               "with diffusion the limit is %d variables, and the file has %zu",
               PP_DISPERSION_MAX_VARIABLES, n);
    pp_space *space = NULL;
    PP_TRY(pp_space_open(instance, &space));
    size_t inputs = n * (1 + model->delay_count);
    size_t terms = model->code->transport_count;
    pp_dispersion *d = *dispersion = pp_alloc(1, sizeof *d);
    *d = (pp_dispersion){instance,
                         space,
                         length,
                         .reaction = pp_alloc(3 * inputs * n, sizeof(double)),
                         .states = pp_alloc(inputs, sizeof(double)),
                         .scratch = pp_alloc(2 * n * n + (n + 5) * terms + n, sizeof(double)),
                         .values = pp_alloc(n, sizeof(double complex))};
    d->transport = d->reaction + inputs * n;
    d->wave = d->transport + inputs * n;
    d->linear = (pp_delay_linear){n, model->delay_count, instance->delays, d->wave,
                                  .error = 4 * DBL_EPSILON};
    return PP_OK;
}

void pp_dispersion_free(pp_dispersion *d)
{
    if (d) {
        pp_space_free(d->space);
        void *owned[] = {d->reaction, d->states, d->scratch, d->values, d->samples, d};
        for (size_t i = 0; i < PP_COUNT(owned); i++) {
            free(owned[i]);
        }
    }
}

void pp_dispersion_forget_derivatives(pp_dispersion *d)
{
    d->by_differences = true;
}

static pp_places at_rest(const pp_dispersion *d)
{
    return (pp_places){1, 0, d->states, d->states + d->linear.dimension};
}

/* A wave changes the term div(a grad w) by -k^2 a dw. So D is the sum over the terms of
 * (rates by the term) a (w by the state). */
static void exact_matrices(pp_dispersion *d)
{
    const pp_instance *instance = d->instance;
    size_t n = d->linear.dimension;
    size_t terms = instance->model->code->transport_count;
    double *parts = d->scratch;
    double *slopes = parts + 2 * terms;
    double *column = slopes + 2 * terms;
    double *by_term = column + n;
    pp_space_values(d->space, PP_SPACE_PARTS, at_rest(d), parts);
    for (size_t k = 0; k < terms; k++) {
        pp_space_slopes(d->space, PP_SPACE_RATES, at_rest(d), instance->input_count + k,
                        by_term + k * n);
    }
    for (size_t j = 0; j < instance->input_count; j++) {
        size_t top = instance->places[j] / n * n * n + instance->places[j] % n;
        pp_space_slopes(d->space, PP_SPACE_RATES, at_rest(d), j, column);
        pp_space_slopes(d->space, PP_SPACE_PARTS, at_rest(d), j, slopes);
        for (size_t i = 0; i < n; i++) {
            d->reaction[top + i * n] = column[i];
            for (size_t k = 0; k < terms; k++) {
                d->transport[top + i * n] += by_term[k * n + i] * parts[2 * k] * slopes[2 * k + 1];
            }
        }
    }
}

/* The rates at the equilibrium, with the terms that a wave towards y would have at k^2 = -rate over
 * the diffusivity, which keeps them of the reactions' size. */
static void transport_field(double t, const double *y, const double *delayed, double *out,
                            void *context)
{
    pp_dispersion *d = context;
    size_t count = d->instance->model->code->transport_count;
    double *rest = d->scratch;
    double *moved = rest + 2 * count;
    double *terms = moved + 2 * count;
    pp_places place = at_rest(d);
    pp_space_values(d->space, PP_SPACE_PARTS, place, rest);
    pp_space_values(d->space, PP_SPACE_PARTS, (pp_places){1, t, y, delayed}, moved);
    for (size_t k = 0; k < count; k++) {
        terms[k] = d->rate / d->diffusivity * rest[2 * k] * (moved[2 * k + 1] - rest[2 * k + 1]);
    }
    place.terms = terms;
    pp_space_values(d->space, PP_SPACE_RATES, place, out);
}

static void difference_matrices(pp_dispersion *d, size_t size)
{
    pp_delay_system system = *pp_instance_system(d->instance);
    system.jacobian = NULL;
    pp_delay_jacobian(&system, 0, d->states, d->reaction);
    system = (pp_delay_system){system.dimension, system.delay_count, system.delays, transport_field,
                               .context = d};
    pp_delay_jacobian(&system, 0, d->states, d->transport);
    for (size_t i = 0; i < size; i++) {
        d->transport[i] *= d->diffusivity / d->rate;
    }
    d->linear.error = pp_delay_jacobian_error(&system);
}

/* Adds up the matrices of the present and the delays, or their absolute values. */
static double *add_up(const pp_dispersion *d, const double *matrices, bool absolute, double *sum)
{
    size_t size = d->linear.dimension * d->linear.dimension;
    memset(sum, 0, size * sizeof *sum);
    for (size_t i = 0; i < (1 + d->linear.delay_count) * size; i++) {
        sum[i % size] += absolute ? fabs(matrices[i]) : matrices[i];
    }
    return sum;
}

/* The largest and the smallest modulus of an eigenvalue, which are free of the variables' units. */
static pp_status find_scales(pp_dispersion *d, const double *matrices, double *most, double *least)
{
    size_t n = d->linear.dimension;
    PP_TRY(pp_eigen_solve(n, add_up(d, matrices, true, d->scratch), d->values, NULL));
    *least = *most = creal(d->values[0]);
    PP_TRY(pp_eigen_solve(n, add_up(d, matrices, false, d->scratch), d->values, NULL));
    for (size_t i = 0; i < n; i++) {
        double modulus = cabs(d->values[i]);
        *least = modulus > NEGLIGIBLE * *most ? fmin(*least, modulus) : *least;
    }
    if (!(*most > 0)) { /* the search widens from any scale */
        *least = *most = 1;
    }
    return PP_OK;
}

pp_status pp_dispersion_linearise(pp_dispersion *d, const double *equilibrium)
{
    size_t n = d->linear.dimension;
    size_t size = (1 + d->linear.delay_count) * n * n;
    for (size_t i = 0; i < size / n; i++) {
        d->states[i] = equilibrium[i % n];
    }
    pp_space_update(d->space);
    memset(d->reaction, 0, 2 * size * sizeof(double));
    exact_matrices(d);
    PP_FAIL_IF(!pp_all_finite(2 * size, d->reaction), PP_NO_ANSWER,
               "the equations have no finite derivative at this equilibrium");
    PP_TRY(find_scales(d, d->reaction, &d->rate, &d->slowest_rate));
    PP_TRY(find_scales(d, d->transport, &d->diffusivity, &d->least_diffusivity));
    PP_TRY(pp_eigen_solve(n, d->transport, d->values, NULL));
    d->is_ill_posed = creal(d->values[n - 1]) < -NEGLIGIBLE * d->diffusivity;
    if (d->by_differences) {
        difference_matrices(d, size);
    }
    return PP_OK;
}

static void fill_wave(pp_dispersion *d, double s)
{
    size_t n = d->linear.dimension;
    for (size_t i = 0; i < (1 + d->linear.delay_count) * n * n; i++) {
        d->wave[i] = d->reaction[i] - s * d->transport[i];
    }
}

pp_status pp_dispersion_wave(pp_dispersion *d, double wavenumber, pp_wave *wave)
{
    fill_wave(d, wavenumber * wavenumber);
    pp_delay_root root = {0};
    size_t count = 0;
    if (pp_delay_rightmost_roots(&d->linear, 1, &root, &count) != PP_OK) {
        return pp_fail(PP_FAILED, "at the wavenumber %g: %s", wavenumber, pp_last_error());
    }
    double error = root.error + d->linear.error * d->rate; /* an entry may be a small difference */
    *wave = (pp_wave){{wavenumber}, {creal(root.value), error}, {fabs(cimag(root.value)), error}};
    return PP_OK;
}

/* By comparison: the system in which every influence but a variable's own present one is made
 * positive grows at least as fast. */
double pp_dispersion_bound(pp_dispersion *d, double s, double abscissa)
{
    size_t n = d->linear.dimension;
    double *matrix = d->scratch;
    fill_wave(d, s);
    for (size_t i = 0; i < n * n; i++) {
        matrix[i] = i / n == i % n ? d->wave[i] : fabs(d->wave[i]);
        for (size_t k = 0; k < d->linear.delay_count; k++) {
            matrix[i] += fabs(d->wave[(1 + k) * n * n + i]) * exp(-abscissa * d->linear.delays[k]);
        }
    }
    return pp_all_finite(n * n, matrix) && pp_eigen_solve(n, matrix, d->values, NULL) == PP_OK
               ? creal(d->values[0])
               : INFINITY;
}

/* det(A - s D) = 0 where 1/s is an eigenvalue of the matrix A^-1 D. */
size_t pp_dispersion_stationary(pp_dispersion *d, double *s)
{
    size_t n = d->linear.dimension;
    double *reaction = add_up(d, d->reaction, false, d->scratch);
    double *transport = add_up(d, d->transport, false, d->scratch + n * n);
    double *columns = d->wave;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < n; i++) {
            columns[j * n + i] = transport[i * n + j];
        }
        if (pp_linear_solve(n, reaction, columns + j * n) != PP_OK) {
            return 0;
        }
    }
    size_t count = 0;
    bool solved = pp_eigen_solve(n, columns, d->values, NULL) == PP_OK;
    for (size_t i = 0; solved && i < n; i++) {
        if (creal(d->values[i]) > 0) {
            s[count++] = creal(1 / d->values[i]);
        }
    }
    return count;
}
