/* Near a Hopf point a small cycle is y* + e (q E + conj) + e^2 (h0 + h2 E^2 + conj) + ..., with
 * E = exp(i omega t). Balancing the harmonics 0 and 2 at order e^2 gives h0 and h2. What is left in
 * harmonic 1 at order e^3, projected on the left null vector, is c1. */
#include "core/hopf.h"

#include "core/algebra/complex_matrix.h"
#include "core/delay/delay_characteristic.h"
#include "core/delay/small_cycle.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    PHASES = 8, /* on each cycle; what they alias is of higher order in e^2 */
    SIZES = 40, /* each half of the one before */
    ORDERS = 6, /* of the extrapolation in e^2 */
    WIDEST = 70 /* sizes from 2^WIDEST to its reciprocal are tried */
};

static const double RESONANCE_DISTANCE = 1e-7; /* of a root from 0 or 2 i omega, over omega */
static const double ERROR_MARGIN = 8;          /* c1 has several factors that share each error */
static const double SETTLED = 1e-4;            /* a relative error that does not come by chance */
static const double NEARLY_LINEAR = 1e-4;      /* a change of the growth rate, over omega */
static const double WEAKLY_NONLINEAR = 32, TOO_LARGE = 1024; /* times the size that gives it */

typedef struct {
    const pp_delay_system *system;
    const double *equilibrium;
    double omega;
    double complex *shape[3];    /* h0, q and h2 */
    double complex *inverses[3]; /* of D at 0 and, as number 2, at 2 i omega */
    double complex *left;        /* the left null vector p, with p D' q = 1 */
    double complex *harmonics;   /* 0, 1 and 2 of the field */
    double *states, *rate, *rest_rate;
    double complex *histories;    /* q, its conjugate, h0 and h2, as inputs of the field */
    double noise, noise_per_size; /* the rounding of p f */
    double relative_error;        /* of the linear parts */
    const char *resonance;        /* the other root that makes the point degenerate, if any */
} small_cycle;

/* The harmonics of the field on the cycle of size e, or on its ellipse alone. */
static void analyse_field(const small_cycle *cycle, double e, bool bent)
{
    const pp_delay_system *system = cycle->system;
    size_t n = system->dimension;
    memset(cycle->harmonics, 0, 3 * n * sizeof(double complex));
    for (int j = 0; j < PHASES; j++) {
        double phase = 2 * M_PI * j / PHASES;
        for (size_t k = 0; k <= system->delay_count; k++) {
            double complex turn =
                cexp(I * (phase - (k ? cycle->omega * system->delays[k - 1] : 0)));
            for (size_t i = 0; i < n; i++) {
                double first = 2 * creal(cycle->shape[1][i] * turn);
                double second = creal(cycle->shape[0][i] + 2 * cycle->shape[2][i] * turn * turn);
                cycle->states[k * n + i] =
                    cycle->equilibrium[i] + e * (first + (bent ? e * second : 0));
            }
        }
        system->field(0, cycle->states, cycle->states + n, cycle->rate, system->context);
        for (size_t k = 0; k < 3; k++) {
            double complex weight = cexp(-I * ((double)k * phase)) / PHASES;
            for (size_t i = 0; i < n; i++) {
                cycle->harmonics[k * n + i] += weight * (cycle->rate[i] - cycle->rest_rate[i]);
            }
        }
    }
}

/* Sets h0 and h2 from the field's harmonics, which are `unit` times those of size 1. */
static void bend(const small_cycle *cycle, double unit)
{
    size_t n = cycle->system->dimension;
    for (size_t k = 0; k <= 2; k += 2) {
        for (size_t i = 0; i < n; i++) {
            cycle->shape[k][i] =
                pp_complex_dot(n, cycle->inverses[k] + i * n, cycle->harmonics + k * n) / unit;
        }
    }
}

/* The largest size at which the cycle's first harmonic is nearly that of the linear equation. From
 * above, since rounding spoils the smallest sizes. */
static double linear_size(const small_cycle *cycle)
{
    size_t n = cycle->system->dimension;
    double complex linear = I * cycle->omega * pp_complex_dot(n, cycle->left, cycle->shape[1]);
    int exponent = WIDEST;
    for (int run = 0; run < 2 && exponent > -WIDEST; exponent -= 2) {
        double e = ldexp(1, exponent);
        analyse_field(cycle, e, false);
        bend(cycle, e * e);
        analyse_field(cycle, e, true);
        double complex change = pp_complex_dot(n, cycle->left, cycle->harmonics + n) / e - linear;
        run = cabs(change) < NEARLY_LINEAR * cabs(linear) ? run + 1 : 0;
    }
    return ldexp(1, exponent + 4);
}

/* c1, with an error that is a series in e^2. */
static double complex coefficient_at_size(const small_cycle *cycle, double e)
{
    size_t n = cycle->system->dimension;
    analyse_field(cycle, e, false);
    bend(cycle, e * e);
    /* Harmonic 1 is e L + e^3 c1 + ...; a second size removes L. */
    analyse_field(cycle, e, true);
    double complex whole = pp_complex_dot(n, cycle->left, cycle->harmonics + n);
    analyse_field(cycle, e / 2, true);
    double complex half = pp_complex_dot(n, cycle->left, cycle->harmonics + n);
    return (whole - 2 * half) / (0.75 * e * e * e);
}

/* Richardson's table. The sizes start too large, where the field may be undefined or saturated, and
 * the entry of least relative error wins. */
static double complex extrapolate(const small_cycle *cycle, double *error)
{
    double e = TOO_LARGE * linear_size(cycle);
    double complex table[2][ORDERS] = {{0}};
    double complex best = NAN;
    double best_ratio = INFINITY;
    for (int size = 0; size < SIZES; size++) {
        e /= 2;
        double complex *row = table[size % 2];
        const double complex *above = table[1 - size % 2];
        row[0] = coefficient_at_size(cycle, e);
        double rounding = (cycle->noise + e * cycle->noise_per_size) / (e * e * e);
        bool improved = false;
        for (int order = 1; order < ORDERS && order <= size; order++) {
            row[order] =
                row[order - 1] + (row[order - 1] - above[order - 1]) / (ldexp(1, 2 * order) - 1);
            double doubt = cabs(row[order] - above[order - 1]) + rounding;
            double ratio = doubt / (cabs(row[order]) + doubt + DBL_MIN);
            if (ratio < best_ratio) {
                best = row[order];
                best_ratio = ratio;
                *error = doubt;
                improved = true;
            }
        }
        if (!improved && best_ratio < SETTLED) {
            break; /* rounding has taken over */
        }
    }
    return best;
}

/* The vector times exp(i harmonic omega t), at 0 and at each delay, in place number `slot`. */
static const double complex *history(const small_cycle *cycle, size_t slot,
                                     const double complex *vector, int harmonic)
{
    const pp_delay_system *system = cycle->system;
    size_t n = system->dimension;
    double complex *out = cycle->histories + slot * (1 + system->delay_count) * n;
    for (size_t k = 0; k <= system->delay_count; k++) {
        double complex lag = cexp(-I * (harmonic * cycle->omega * (k ? system->delays[k - 1] : 0)));
        for (size_t i = 0; i < n; i++) {
            out[k * n + i] = (harmonic < 0 ? conj(vector[i]) : vector[i]) * lag;
        }
    }
    return out;
}

/* Writes the derivative along complex directions: a sum over their real and imaginary parts. */
static void complex_derivative(const small_cycle *cycle, size_t order,
                               const double complex *const directions[], double complex *out)
{
    const pp_delay_system *system = cycle->system;
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    double *parts = pp_alloc(3 * inputs, sizeof(double));
    memset(out, 0, n * sizeof *out);
    for (unsigned imaginary = 0; imaginary < 1U << order; imaginary++) {
        double complex factor = 1;
        for (size_t d = 0; d < order; d++) {
            bool chosen = imaginary >> d & 1U;
            factor *= chosen ? I : 1;
            for (size_t i = 0; i < inputs; i++) {
                parts[d * inputs + i] = chosen ? cimag(directions[d][i]) : creal(directions[d][i]);
            }
        }
        system->derivative(0, cycle->states, order,
                           (const double *[]){parts, parts + inputs, parts + 2 * inputs},
                           cycle->rate, system->context);
        for (size_t i = 0; i < n; i++) {
            out[i] += factor * cycle->rate[i];
        }
    }
    free(parts);
}

/* c1 = p (C(q, q, q*) / 2 + B(q, h0) + B(q*, h2)), with h0 from B(q, q*) and h2 from B(q, q) / 2. */
static double complex from_derivatives(const small_cycle *cycle, double *error)
{
    typedef const double complex *directions[3];
    size_t n = cycle->system->dimension;
    const double complex *q = history(cycle, 0, cycle->shape[1], 1);
    const double complex *conjugate = history(cycle, 1, cycle->shape[1], -1);
    complex_derivative(cycle, 2, (directions){q, conjugate}, cycle->harmonics);
    complex_derivative(cycle, 2, (directions){q, q}, cycle->harmonics + 2 * n);
    for (size_t i = 0; i < n; i++) {
        cycle->harmonics[2 * n + i] /= 2;
    }
    bend(cycle, 1);
    const directions terms[] = {{q, q, conjugate},
                                {q, history(cycle, 2, cycle->shape[0], 0)},
                                {conjugate, history(cycle, 3, cycle->shape[2], 2)}};
    double complex c1 = 0;
    *error = 0;
    for (size_t k = 0; k < PP_COUNT(terms); k++) {
        complex_derivative(cycle, k ? 2 : 3, terms[k], cycle->harmonics);
        for (size_t i = 0; i < n; i++) {
            double complex part = cycle->left[i] * cycle->harmonics[i] / (k ? 1 : 2);
            c1 += part;
            *error += cycle->relative_error * cabs(part);
        }
    }
    return c1;
}

static pp_status linear_parts(small_cycle *cycle, pp_characteristic *c)
{
    size_t n = c->n;
    double complex *q = cycle->shape[1];
    for (size_t k = 0; k <= 2; k += 2) {
        pp_characteristic_evaluate(c, I * ((double)k * cycle->omega));
        if (RESONANCE_DISTANCE * cycle->omega * cabs(c->log_slope) > 1) {
            cycle->resonance = k ? "2 i omega" : "zero";
            continue;
        }
        cycle->relative_error += ERROR_MARGIN * (c->noise + c->doubt);
        for (size_t i = 0; i < n * n; i++) {
            cycle->inverses[k][i] = c->inverse[i] * (c->units[i / n] / c->units[i % n]);
        }
    }
    PP_TRY(pp_characteristic_null_vectors(c, cycle->omega, q, cycle->left));
    cycle->relative_error +=
        ERROR_MARGIN * (c->error + (1 + c->noise + c->doubt) / cabs(cycle->omega * c->log_slope));
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        largest = fmax(largest, cabs(q[i]) * c->units[i]);
    }
    const double *entry = c->matrices;
    for (size_t k = 0; k < c->terms; k++) {
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++, entry++) {
                double weight = ERROR_MARGIN * DBL_EPSILON * cabs(cycle->left[i] * *entry);
                cycle->noise += largest * weight * fabs(cycle->equilibrium[j]) / c->units[j];
                cycle->noise_per_size += weight * cabs(q[j]);
            }
        }
    }
    for (size_t i = 0; i < n; i++) {
        q[i] *= c->units[i] / largest;
        cycle->left[i] /= c->units[i] / largest;
    }
    return PP_OK;
}

/* Finds the linear parts, with 1 as the largest modulus in q. Close it also after a failure. */
static pp_status open_cycle(small_cycle *cycle, const pp_delay_system *system,
                            const double *equilibrium, double omega)
{
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    *cycle = (small_cycle){system, equilibrium, omega};
    PP_TRY(pp_delay_system_check(system));
    if (!(omega > 0 && isfinite(omega)) || !pp_all_finite(n, equilibrium)) {
        return pp_fail(PP_BAD_INPUT, "a Hopf point needs a finite state and a positive frequency");
    }
    double complex *room = pp_alloc(7 * n + 2 * n * n + 4 * inputs, sizeof *room);
    for (size_t k = 0; k < 3; k++) {
        cycle->shape[k] = room + k * n;
    }
    cycle->left = room + 3 * n;
    cycle->harmonics = room + 4 * n;
    cycle->inverses[0] = room + 7 * n;
    cycle->inverses[2] = cycle->inverses[0] + n * n;
    cycle->histories = cycle->inverses[2] + n * n;
    cycle->states = pp_alloc(inputs + 2 * n, sizeof(double));
    cycle->rate = cycle->states + inputs;
    cycle->rest_rate = cycle->rate + n;
    for (size_t i = 0; i < inputs; i++) {
        cycle->states[i] = equilibrium[i % n];
    }
    system->field(0, cycle->states, cycle->states + n, cycle->rest_rate, system->context);
    pp_characteristic characteristic;
    pp_status status = pp_characteristic_init_at(&characteristic, system, equilibrium, false);
    if (status == PP_OK) {
        status = linear_parts(cycle, &characteristic);
    }
    pp_characteristic_release(&characteristic);
    return status;
}

static void close_cycle(small_cycle *cycle)
{
    free(cycle->shape[0]);
    free(cycle->states);
}

static pp_status find_form(const small_cycle *cycle, size_t component, pp_delay_normal_form *form,
                           double complex *eigenvector)
{
    size_t n = cycle->system->dimension;
    if (component >= n || cycle->shape[1][component] == 0) {
        return pp_fail(PP_BAD_INPUT, "component %zu takes no part in the oscillation", component);
    }
    double complex unit = cycle->shape[1][component];
    for (size_t i = 0; eigenvector && i < n; i++) {
        eigenvector[i] = i == component ? 1 : cycle->shape[1][i] / unit;
    }
    if (cycle->resonance) {
        return pp_fail(PP_NO_ANSWER, "the Hopf point is degenerate: %s is a root too",
                       cycle->resonance);
    }
    double error = INFINITY;
    double complex c1 =
        cycle->system->derivative ? from_derivatives(cycle, &error) : extrapolate(cycle, &error);
    double square = creal(unit * conj(unit));
    form->c1 = c1 / square;
    form->l1 = (pp_estimate){creal(form->c1) / cycle->omega,
                             (error + cycle->relative_error * cabs(c1)) / square / cycle->omega};
    return isfinite(form->l1.error)
               ? PP_OK
               : pp_fail(PP_FAILED, "the field is undefined near the Hopf point");
}

pp_status pp_delay_hopf_eigenvector(const pp_delay_system *system, const double *equilibrium,
                                    double omega, size_t component, pp_delay_normal_form *form,
                                    double complex *eigenvector)
{
    small_cycle cycle;
    pp_status status = open_cycle(&cycle, system, equilibrium, omega);
    if (status == PP_OK) {
        status = find_form(&cycle, component, form, eigenvector);
    }
    close_cycle(&cycle);
    return status;
}

pp_status pp_delay_hopf(const pp_delay_system *system, const double *equilibrium, double omega,
                        size_t component, pp_delay_normal_form *form)
{
    return pp_delay_hopf_eigenvector(system, equilibrium, omega, component, form, NULL);
}

pp_status pp_small_cycle_series(const pp_delay_system *system, const double *equilibrium,
                                double omega, double complex *series)
{
    size_t n = system->dimension;
    small_cycle cycle;
    pp_status status = open_cycle(&cycle, system, equilibrium, omega);
    double e = status == PP_OK ? WEAKLY_NONLINEAR * linear_size(&cycle) : 0;
    for (size_t i = 0; status == PP_OK && i < n; i++) {
        series[i] = e * e * creal(cycle.shape[0][i]);
        series[n + i] = 2 * e * cycle.shape[1][i];
        series[2 * n + i] = 2 * e * e * cycle.shape[2][i];
    }
    close_cycle(&cycle);
    return status;
}
