/* The cubic coefficient of a map's normal form. With A q = mu q, w A = mu w and w q = 1, it is
 *
 *     w [ C(q, q, q') + 2 B(q, (I - A)^-1 B(q, q')) + B(q', (mu^2 I - A)^-1 B(q, q)) ]
 *
 * over 2 mu, or at a flip over 6 mu. The prime is the conjugate, and B and C are the second and third
 * derivatives. The two inverses give the quadratic terms of the centre manifold. */
#include "core/map.h"

#include "core/algebra/complex_matrix.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double NUDGE = 1e-3;    /* of a variable: the step of third differences */
static const double RESONANT = 1e-6; /* mu^k - 1, or a part of q against the whole */

typedef struct {
    const pp_delay_system *system;
    size_t n;
    double nudge;
    double *state, *jacobian, *matrix, *parts, *out;
    double complex *q, *w, *vectors, *values;
} normal_form;

/* Where the system offers no derivatives: the central difference over the corners of a box. */
static void difference(const normal_form *f, size_t order, const double *const directions[])
{
    size_t n = f->n;
    double *corner = f->out + n;
    double *value = corner + n;
    double steps[3];
    for (size_t d = 0; d < order; d++) {
        double reach = 0;
        for (size_t i = 0; i < n; i++) {
            reach =
                fmax(reach, fabs(directions[d][i]) / (f->state[i] != 0 ? fabs(f->state[i]) : 1));
        }
        steps[d] = reach > 0 ? f->nudge / reach : 1;
    }
    for (size_t i = 0; i < n; i++) {
        f->out[i] = 0;
    }
    for (unsigned signs = 0; signs < 1U << order; signs++) {
        double weight = 1;
        for (size_t i = 0; i < n; i++) {
            corner[i] = f->state[i];
        }
        for (size_t d = 0; d < order; d++) {
            double step = signs >> d & 1 ? -steps[d] : steps[d];
            pp_add_multiple(n, step, directions[d], corner);
            weight /= 2 * step;
        }
        f->system->field(0, corner, NULL, value, f->system->context);
        pp_add_multiple(n, weight, value, f->out);
    }
}

/* B or C of complex vectors, from their real and imaginary parts. */
static void apply(const normal_form *f, size_t order, const double complex *const vectors[],
                  double complex *result)
{
    size_t n = f->n;
    for (size_t i = 0; i < n; i++) {
        result[i] = 0;
    }
    for (unsigned imaginary = 0; imaginary < 1U << order; imaginary++) {
        double complex factor = 1;
        const double *directions[3] = {f->parts, f->parts + n, f->parts + 2 * n};
        for (size_t d = 0; d < order; d++) {
            factor *= imaginary >> d & 1 ? I : 1;
            for (size_t i = 0; i < n; i++) {
                f->parts[d * n + i] =
                    imaginary >> d & 1 ? cimag(vectors[d][i]) : creal(vectors[d][i]);
            }
        }
        if (f->system->derivative) {
            f->system->derivative(0, f->state, order, directions, f->out, f->system->context);
        } else {
            difference(f, order, directions);
        }
        for (size_t i = 0; i < n; i++) {
            result[i] += factor * f->out[i];
        }
    }
}

/* Overwrites v with (z I - A)^-1 v, by the real system of twice the size. */
static pp_status resolve(const normal_form *f, double complex z, double complex *v)
{
    size_t n = f->n;
    for (size_t i = 0; i < n; i++) {
        double *upper = f->matrix + i * 2 * n;
        double *lower = upper + n * 2 * n;
        for (size_t j = 0; j < n; j++) {
            upper[j] = lower[n + j] = (i == j ? creal(z) : 0) - f->jacobian[i * n + j];
            lower[j] = i == j ? cimag(z) : 0;
            upper[n + j] = -lower[j];
        }
        f->out[i] = creal(v[i]);
        f->out[n + i] = cimag(v[i]);
    }
    PP_FAIL_IF(pp_linear_solve(2 * n, f->matrix, f->out) != PP_OK, PP_NO_ANSWER,
               "another multiplier lies on the unit circle, in resonance");
    for (size_t i = 0; i < n; i++) {
        v[i] = pp_complex(f->out[i], f->out[n + i]);
    }
    return PP_OK;
}

static pp_status eigenvector(const normal_form *f, const double *matrix, double complex mu,
                             double complex *vector)
{
    size_t n = f->n;
    PP_TRY(pp_eigen_solve(n, matrix, f->values, f->vectors));
    size_t nearest = 0;
    size_t critical = 0;
    for (size_t i = 0; i < n; i++) {
        nearest = cabs(f->values[i] - mu) < cabs(f->values[nearest] - mu) ? i : nearest;
        critical += fabs(cabs(f->values[i]) - 1) < RESONANT && cimag(f->values[i]) >= 0;
    }
    PP_FAIL_IF(critical > 1, PP_NO_ANSWER, "another multiplier lies on the unit circle too");
    for (size_t i = 0; i < n; i++) {
        vector[i] = f->vectors[nearest * n + i];
    }
    return PP_OK;
}

static pp_status coefficient(const normal_form *f, double angle, size_t scaling, pp_estimate *l1)
{
    size_t n = f->n;
    bool flips = angle > M_PI - RESONANT;
    double complex mu = flips ? -1 : cexp(I * angle);
    PP_FAIL_IF(!flips && fmin(cabs(cpow(mu, 3) - 1), cabs(cpow(mu, 4) - 1)) < RESONANT,
               PP_NO_ANSWER, "the multiplier is a third or a fourth root of 1, a strong resonance");
    memset(f->jacobian, 0, n * n * sizeof *f->jacobian);
    pp_delay_jacobian(f->system, 0, f->state, f->jacobian);
    for (size_t i = 0; i < n * n; i++) {
        f->matrix[i] = f->jacobian[i % n * n + i / n];
    }
    PP_TRY(eigenvector(f, f->jacobian, mu, f->q));
    PP_TRY(eigenvector(f, f->matrix, mu, f->w));
    double part = scaling ? cabs(f->q[scaling - 1]) : 1;
    PP_FAIL_IF(part < DBL_EPSILON, PP_NO_ANSWER, "the variable of this scaling does not oscillate");
    double complex *conjugate = f->values;
    double complex *quadratic = f->vectors;
    double complex *term = quadratic + n;
    for (size_t i = 0; i < n; i++) {
        conjugate[i] = conj(f->q[i]);
    }
    double complex terms[3];
    apply(f, 3, (const double complex *[]){f->q, f->q, conjugate}, term);
    terms[0] = pp_complex_dot(f->n, f->w, term);
    for (size_t k = 1; k <= 2; k++) {
        apply(f, 2, (const double complex *[]){f->q, k == 1 ? conjugate : f->q}, quadratic);
        PP_TRY(resolve(f, k == 1 ? 1 : mu * mu, quadratic));
        apply(f, 2, (const double complex *[]){k == 1 ? f->q : conjugate, quadratic}, term);
        terms[k] = (k == 1 ? 2 : 1) * pp_complex_dot(f->n, f->w, term);
    }
    double complex divisor = (flips ? 6 : 2) * mu * pp_complex_dot(f->n, f->w, f->q) * part * part;
    double size = (cabs(terms[0]) + cabs(terms[1]) + cabs(terms[2])) / cabs(divisor);
    *l1 = (pp_estimate){creal((terms[0] + terms[1] + terms[2]) / divisor),
                        100 * (double)n * DBL_EPSILON * size};
    return isfinite(size) ? PP_OK : pp_fail(PP_NO_ANSWER, "the map has no third derivative there");
}

pp_status pp_map_direction(const pp_delay_system *system, const pp_rest *fixed, double angle,
                           size_t scaling, pp_estimate *l1)
{
    size_t n = system->dimension;
    double *reals = pp_alloc(5 * n * n + 7 * n, sizeof *reals);
    double complex *q = pp_alloc(n * n + 4 * n, sizeof *q);
    normal_form f = {system, n,     NUDGE,     reals,    reals + n, reals + n + n * n,
                     .q = q, q + n, q + 3 * n, q + 2 * n};
    f.parts = f.matrix + 4 * n * n;
    f.out = f.parts + 3 * n;
    pp_estimate moved = {0};
    pp_add_multiple(n, 1, fixed->state, f.state);
    pp_status status = coefficient(&f, angle, scaling, l1);
    pp_add_multiple(n, 1, fixed->errors, f.state);
    f.nudge *= 2;
    status = status == PP_OK ? coefficient(&f, angle, scaling, &moved) : status;
    l1->error += status == PP_OK ? fabs(l1->value - moved.value) : 0;
    free(reals);
    free(q);
    return status;
}
