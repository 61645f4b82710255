#include "core/delay/delay_characteristic.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    POWER_STEPS_FOR_BOUND = 30,
    POWER_STEPS_ON_WALK = 2 /* each starts from the vector of the step before */
};

static const double POWER_SHIFT = 0.125; /* damps the cycling of a periodic matrix */
static const double SMALLEST_WEIGHT = 1e-100;
static const double BALANCED = 1e-3;    /* the least weight that needs no change of units */
static const double ZERO_RADIUS = 1e-8; /* of the scale, or this many times the matrices' error: */
static const double ZERO_MARGIN = 1e4;
static const double USUAL_ERROR = 1e-10;   /* of an entry from differences */
static const double NOISE_AT_ROOT = 0.125; /* above this the phase of det D means nothing */
static const double STEP_SAFETY = 0.9;
static const double ROOT_TOLERANCE = 1e-6; /* relative to omega, as is the next */
static const double BESIDE_ROOT = 1e-3;
static const double POLE_GROWTH = 30; /* between those two distances; a pole gives 500 or more */

/* Perron's vector gives units in which no entry exceeds the scale, so that pivots compare. */
static void balance(pp_characteristic *c)
{
    size_t n = c->n;
    c->scale = pp_characteristic_root_bound(c, 0);
    bool uneven = false;
    for (size_t i = 0; i < n; i++) {
        uneven = uneven || c->perron[i] < BALANCED;
    }
    for (size_t i = 0; i < n; i++) {
        c->units[i] = uneven ? exp2(logb(c->perron[i])) : 1;
    }
    for (size_t k = 0; uneven && k < 2 * c->terms; k++) { /* the errors follow */
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                c->matrices[(k * n + i) * n + j] *= c->units[j] / c->units[i];
            }
        }
    }
    c->scale = uneven ? pp_characteristic_root_bound(c, 0) : c->scale;
    double memory = pp_characteristic_memory(c);
    c->scale = c->scale > 0 ? c->scale : memory > 0 ? 1 / memory : 1;
}

/* `errors` may be NULL, for those that linear->error gives. */
static pp_status initialise(pp_characteristic *c, const pp_delay_linear *linear,
                            const double *errors)
{
    size_t n = linear->dimension;
    *c = (pp_characteristic){.n = n, .terms = 1 + linear->delay_count, .error = linear->error};
    size_t entries = c->terms * n * n;
    c->zero_root = linear->zero_root;
    c->is_map = linear->is_map;
    c->delays = pp_alloc(c->terms + 2 * entries + 2 * n * n + 4 * n, sizeof(double));
    c->matrices = c->delays + c->terms;
    c->errors = c->matrices + entries;
    c->slope_bound = c->errors + entries;
    c->sizes = c->slope_bound + n * n;
    c->units = c->sizes + n * n;
    c->perron = c->units + n;
    c->inverse = pp_alloc(3 * n * n + n + 1, sizeof(double complex));
    c->derivative = c->inverse + n * n;
    c->work = c->derivative + n * n;
    if (n == 0 || !linear->matrices || !pp_all_finite(entries, linear->matrices) ||
        !(linear->error >= 0)) {
        return pp_fail(PP_BAD_INPUT, "a linear delay equation is empty or not finite");
    }
    PP_TRY(pp_delay_check(linear->delay_count, linear->delays));
    for (size_t i = 0; i < entries; i++) {
        c->matrices[i] = linear->matrices[i] - (c->is_map && i % (n + 1) == 0);
        c->errors[i] = errors ? errors[i] : linear->error * fabs(linear->matrices[i]);
    }
    for (size_t k = 1; k < c->terms; k++) {
        bool absent = pp_max_norm(n * n, c->matrices + k * n * n) == 0;
        c->delays[k] = absent ? 0 : linear->delays[k - 1];
    }
    balance(c);
    if (linear->zero_root) {
        double radius = pp_characteristic_zero_radius(c);
        pp_characteristic_evaluate(c, radius);
        if (c->noise < NOISE_AT_ROOT && 2 * radius * cabs(c->log_slope) < 1) {
            return pp_fail(PP_BAD_INPUT, "zero is not a characteristic root, as was stated");
        }
    }
    return PP_OK;
}

pp_status pp_characteristic_init(pp_characteristic *characteristic, const pp_delay_linear *linear)
{
    return initialise(characteristic, linear, NULL);
}

/* One relative error for all entries. One that nearly vanishes has few digits, which matter only as
 * far as it enters the determinant. */
static double common_error(const pp_delay_linear *linear, const double *errors)
{
    pp_characteristic c;
    size_t n = linear->dimension;
    pp_delay_linear undelayed = *linear;
    double *zeros = pp_alloc(1 + linear->delay_count, sizeof(double));
    undelayed.delays = zeros;
    double error = 0;
    if (initialise(&c, &undelayed, errors) == PP_OK) {
        for (size_t i = 0; i < c.terms * n * n; i++) {
            c.matrices[i] = fabs(c.matrices[i]);
        }
        pp_characteristic_evaluate(&c, 2 * c.scale);
        for (size_t j = 0; j < n; j++) {
            for (size_t row = 0; row < c.terms * n; row++) {
                size_t i = row * n + j;
                double effect = 4 * c.errors[i] * creal(c.inverse[j * n + row % n]);
                double own = c.matrices[i] > 0 ? c.errors[i] / c.matrices[i] : 0;
                error = fmax(error, fmax(effect, fmin(own, USUAL_ERROR)));
            }
        }
    }
    pp_characteristic_release(&c);
    free(zeros);
    return error;
}

static pp_delay_linear linearise(const pp_delay_system *system, const double *equilibrium,
                                 double *matrices, double *errors)
{
    size_t n = system->dimension;
    double *states = pp_alloc((1 + system->delay_count) * n + 1, sizeof(double));
    for (size_t k = 0; k <= system->delay_count; k++) {
        memcpy(states + k * n, equilibrium, n * sizeof(double));
    }
    pp_delay_linear linear = {0, system->delay_count, system->delays, matrices,
                              .is_map = system->is_map};
    if (n > 0 && (system->field || system->jacobian)) { /* else every method refuses it as empty */
        pp_delay_jacobian_estimate(system, 0, states, NULL, matrices, errors);
        linear.dimension = n;
        linear.error = system->jacobian ? 0 : common_error(&linear, errors);
    }
    free(states);
    return linear;
}

pp_delay_linear pp_delay_linearise(const pp_delay_system *system, const double *equilibrium,
                                   double *matrices)
{
    size_t n = system->dimension;
    double *errors = pp_alloc((1 + system->delay_count) * n * n + 1, sizeof(double));
    pp_delay_linear linear = linearise(system, equilibrium, matrices, errors);
    free(errors);
    return linear;
}

pp_status pp_characteristic_init_at(pp_characteristic *characteristic,
                                    const pp_delay_system *system, const double *equilibrium,
                                    bool zero_root)
{
    size_t entries = (1 + system->delay_count) * system->dimension * system->dimension;
    double *matrices = pp_alloc(2 * entries + 1, sizeof(double));
    pp_delay_linear linear = linearise(system, equilibrium, matrices, matrices + entries);
    linear.zero_root = zero_root;
    pp_status status = initialise(characteristic, &linear, matrices + entries);
    free(matrices);
    return status;
}

void pp_characteristic_release(pp_characteristic *characteristic)
{
    free(characteristic->delays);
    free(characteristic->inverse);
}

void pp_characteristic_evaluate(pp_characteristic *characteristic, double complex lambda)
{
    pp_characteristic *c = characteristic;
    size_t n = c->n;
    double modulus = pp_modulus(lambda);
    for (size_t i = 0; i < n * n; i++) {
        double identity = i % (n + 1) == 0;
        c->work[i] = identity * lambda;
        c->derivative[i] = identity;
        c->slope_bound[i] = identity;
        c->sizes[i] = identity * ZERO_RADIUS * c->scale; /* so that a root at 0 has a rounding */
    }
    for (size_t k = 0; k < c->terms; k++) {
        double tau = c->delays[k];
        double complex factor = tau > 0 ? cexp(-lambda * tau) : 1;
        double size = pp_modulus(factor);
        for (size_t i = 0; i < n * n; i++) {
            double entry = c->matrices[k * n * n + i];
            c->work[i] -= entry * factor;
            c->derivative[i] += tau * entry * factor;
            c->slope_bound[i] += tau * fabs(entry) * size;
            c->sizes[i] += fabs(entry) * size;
        }
    }
    c->lambda = lambda;
    c->noise = pp_complex_invert(n, c->work, c->inverse, &c->log_det) ? 0 : 1;
    c->log_slope = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            double rounding =
                DBL_EPSILON * (c->sizes[j * n + i] + modulus * c->slope_bound[j * n + i]);
            c->log_slope += c->inverse[i * n + j] * c->derivative[j * n + i];
            c->noise += pp_modulus(c->inverse[i * n + j]) * rounding;
        }
    }
    c->doubt = 0;
    for (size_t k = 0; c->error > 0 && k < c->terms; k++) {
        double size = exp(-creal(lambda) * c->delays[k]);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                c->doubt +=
                    size * c->errors[(k * n + i) * n + j] * pp_modulus(c->inverse[j * n + i]);
            }
        }
    }
}

/* For a matrix P without negative entries and any positive v, the largest (P v)_i / v_i bounds the
 * spectral radius (Collatz and Wielandt), and power steps improve v. Unlike a norm, the radius does
 * not depend on the units of the state. P is `sizes`, times `right` unless that is NULL. */
static double radius_bound(pp_characteristic *c, const double *right, int power_steps)
{
    size_t n = c->n;
    double *v = c->perron;
    double *inner = v + n;
    double *image = inner + n;
    double bound = INFINITY;
    for (int step = 0; step < power_steps; step++) {
        for (size_t i = 0; i < n; i++) {
            inner[i] = right ? pp_dot(n, right + i * n, v) : v[i];
        }
        double ratio = 0;
        for (size_t i = 0; i < n; i++) {
            image[i] = pp_dot(n, c->sizes + i * n, inner);
            ratio = image[i] <= ratio * v[i] ? ratio : image[i] / v[i];
        }
        if (!isnormal(ratio)) {
            return ratio == 0 ? 0 : bound;
        }
        bound = fmin(bound, ratio);
        for (size_t i = 0; i < n; i++) {
            image[i] += POWER_SHIFT * ratio * v[i];
        }
        double largest = pp_max_norm(n, image);
        for (size_t i = 0; i < n; i++) {
            v[i] = image[i] / largest + SMALLEST_WEIGHT;
        }
    }
    return bound;
}

double pp_characteristic_rate(pp_characteristic *characteristic)
{
    pp_characteristic *c = characteristic;
    for (size_t i = 0; i < c->n * c->n; i++) {
        c->sizes[i] = pp_modulus(c->inverse[i]);
    }
    return radius_bound(c, c->slope_bound, POWER_STEPS_ON_WALK);
}

double pp_characteristic_root_bound(pp_characteristic *characteristic, double abscissa)
{
    pp_characteristic *c = characteristic;
    size_t entries = c->n * c->n;
    memset(c->sizes, 0, entries * sizeof(double));
    for (size_t k = 0; k < c->terms; k++) {
        double factor = exp(-abscissa * c->delays[k]);
        for (size_t i = 0; i < entries; i++) {
            c->sizes[i] += fabs(c->matrices[k * entries + i]) * factor;
        }
    }
    for (size_t i = 0; i < c->n; i++) {
        c->perron[i] = 1;
    }
    return radius_bound(c, NULL, POWER_STEPS_FOR_BOUND);
}

double pp_characteristic_memory(const pp_characteristic *characteristic)
{
    return pp_max_norm(characteristic->terms, characteristic->delays);
}

double pp_characteristic_zero_radius(const pp_characteristic *characteristic)
{
    return fmax(ZERO_RADIUS, ZERO_MARGIN * characteristic->error) * characteristic->scale;
}

/* Near a simple root the inverse of D is q p / (lambda - root), and log_slope is just that pole. */
pp_status pp_characteristic_null_vectors(pp_characteristic *characteristic, double omega,
                                         double complex *q, double complex *p)
{
    pp_characteristic *c = characteristic;
    size_t n = c->n;
    pp_characteristic_evaluate(c, I * omega);
    if (!(ROOT_TOLERANCE * omega * cabs(c->log_slope) > 1)) {
        return pp_fail(PP_BAD_INPUT, "no Hopf point: %.9gi is not a characteristic root", omega);
    }
    size_t largest = 0; /* on the diagonal, which has no unit of the state */
    for (size_t i = 0; i < n; i++) {
        bool larger = cabs(c->inverse[i * (n + 1)]) > cabs(c->inverse[largest * (n + 1)]);
        largest = larger ? i : largest;
    }
    /* A component takes part if the pole shows in it. `p` keeps its size beside the root. */
    pp_characteristic_evaluate(c, (I + BESIDE_ROOT) * omega);
    for (size_t i = 0; i < n; i++) {
        p[i] = c->inverse[i * n + largest];
    }
    pp_characteristic_evaluate(c, (I + ROOT_TOLERANCE) * omega);
    for (size_t i = 0; i < n; i++) {
        q[i] = cabs(c->inverse[i * n + largest]) > POLE_GROWTH * cabs(p[i]) || i == largest;
    }
    pp_characteristic_evaluate(c, I * omega);
    for (size_t i = 0; i < n; i++) {
        q[i] *= c->inverse[i * n + largest] / c->inverse[largest * (n + 1)];
        p[i] = c->inverse[largest * n + i] / c->log_slope;
    }
    return PP_OK;
}

/* The phase of det D at the latest lambda, on the branch that tends to n pi / 2 up the line. Beyond
 * the root bound each eigenvalue of D / lambda has a positive real part, so none winds. */
static pp_status far_phase(pp_characteristic *c, double *phase)
{
    size_t n = c->n;
    double complex *values = c->work + n * n;
    for (size_t i = 0; i < n * n; i++) {
        c->work[i] = c->lambda * c->inverse[i];
    }
    if (!pp_complex_eigenvalues(n, c->work, values)) {
        return pp_fail(PP_FAILED, "the eigenvalues of a characteristic matrix did not converge");
    }
    *phase = 0;
    for (size_t i = 0; i < n; i++) {
        *phase += carg(c->lambda) - carg(values[i]);
    }
    return PP_OK;
}

pp_status pp_characteristic_count(pp_characteristic *characteristic, double start, double abscissa,
                                  size_t *count, pp_walk_observer observe, void *context)
{
    pp_characteristic *c = characteristic;
    double top = pp_characteristic_root_bound(c, abscissa) / STEP_SAFETY + DBL_EPSILON * c->scale;
    /* n eigenvalues this close to 1 turn the determinant by less than pi: no winding is lost. */
    double reach = STEP_SAFETY * sin(M_PI / fmax(2, (double)c->n));
    double corner = start - abscissa;
    double height = 0;
    double turned = 0;
    double phase = 0;
    for (size_t step = 0; step < PP_DELAY_WALK_STEPS && isfinite(top); step++) {
        pp_characteristic_evaluate(c, fmax(abscissa, start - height) + I * height);
        if (!(c->noise + c->doubt < NOISE_AT_ROOT)) {
            return pp_fail(PP_NO_ANSWER, "a characteristic root lies on the line, at %.6g%+.6gi",
                           abscissa, height);
        }
        if (observe) {
            observe(c, context);
        }
        turned += step == 0 ? 0 : remainder(cimag(c->log_det) - phase, 2 * M_PI);
        phase = cimag(c->log_det);
        if (height >= corner && pp_modulus(c->lambda) >= top && height > 0) {
            pp_status status = far_phase(c, &phase);
            *count = (size_t)lround(fmax(0, (phase - turned) / M_PI));
            return status;
        }
        height += reach / pp_characteristic_rate(c) / (height < corner ? 2 : 1);
    }
    return pp_fail(PP_FAILED,
                   "too many characteristic roots lie near the line Re = %.6g: "
                   "the delays are too long for the rates",
                   abscissa);
}

pp_status pp_characteristic_count_line(pp_characteristic *characteristic, double abscissa,
                                       size_t *count, pp_walk_observer observe, void *context)
{
    pp_characteristic *c = characteristic;
    double radius = pp_characteristic_zero_radius(c);
    bool skirts_zero = c->zero_root && fabs(abscissa) < radius;
    PP_FAIL_IF(c->is_map, PP_BAD_INPUT, "the multipliers of a map are not counted along a line");
    if (!isfinite(abscissa)) {
        return pp_fail(PP_BAD_INPUT, "the line for a count of roots must be finite");
    }
    PP_TRY(pp_characteristic_count(c, skirts_zero ? radius : abscissa, abscissa, count, observe,
                                   context));
    *count -= c->zero_root && !skirts_zero && abscissa < 0 && *count > 0;
    return PP_OK;
}
