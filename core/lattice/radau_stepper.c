#include "core/lattice/stages.h"

#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/ode/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_REJECTIONS = 60,
    SLOW_ITERATIONS = 14 /* beyond this, a shorter step is cheaper */
};

static const double SAFETY = 0.85;
static const double MAX_GROWTH = 3;
static const double MAX_SHRINKAGE = 0.2;
static const double ITERATION_SHARE = 0.01; /* of the tolerance */
static const double FIRST_CHANGE = 0.1;     /* relative, in the first step */
static const double EXTINCT = 1e-280;

pp_radau *pp_radau_alloc(const pp_lattice *lattice, double tolerance)
{
    size_t n = pp_lattice_dimension(lattice);
    pp_radau *stepper = pp_alloc(1, sizeof *stepper);
    stepper->method = pp_stages_alloc(lattice);
    stepper->tolerance = tolerance;
    stepper->iteration_tolerance = ITERATION_SHARE * tolerance;
    stepper->longest = INFINITY;
    stepper->y = pp_alloc(n, sizeof(double));
    stepper->z = pp_alloc(PP_STAGES * n, sizeof(double));
    stepper->blocks = pp_alloc(pp_lattice_block_count(lattice), sizeof(double));
    stepper->state = pp_alloc(n, sizeof(double));
    stepper->scales = pp_alloc(2 * lattice->species, sizeof(double));
    return stepper;
}

void pp_radau_free(pp_radau *stepper)
{
    if (stepper) {
        pp_stages_free(stepper->method);
        free(stepper->y);
        free(stepper->z);
        free(stepper->blocks);
        free(stepper->state);
        free(stepper->scales);
        free(stepper);
    }
}

static void stage_state(pp_radau *stepper, size_t stage)
{
    size_t n = stepper->method->dimension;
    for (size_t m = 0; m < n; m++) {
        stepper->state[m] = stepper->y[m] + stepper->z[stage * n + m];
    }
}

/* One iteration from z = 0, with the Jacobian at the start. */
static void predict(pp_radau *stepper, double h)
{
    pp_stages *method = stepper->method;
    const pp_lattice *lattice = &method->lattice;
    size_t n = method->dimension;
    memset(stepper->z, 0, PP_STAGES * n * sizeof(double));
    lattice->jacobian(stepper->y, stepper->blocks, lattice->context);
    pp_stages_factor(method, stepper->blocks, h);
    lattice->field(stepper->y, method->rates, lattice->context);
    for (size_t stage = 1; stage < PP_STAGES; stage++) {
        memcpy(method->rates + stage * n, method->rates, n * sizeof(double));
    }
    pp_stages_improve(method, stepper->z);
}

/* Tries a step of length h from time t, with the Jacobian at its predicted mean. Gives the number
 * of iterations, or 0. */
static size_t attempt(pp_radau *stepper, double t, double h)
{
    pp_stages *method = stepper->method;
    const pp_lattice *lattice = &method->lattice;
    if (!stepper->guess || !stepper->guess(t, h, stepper->z, stepper->guess_context)) {
        predict(stepper, h);
    }
    pp_stages_mean(method, stepper->y, stepper->z, stepper->state);
    lattice->jacobian(stepper->state, stepper->blocks, lattice->context);
    pp_stages_factor(method, stepper->blocks, h);
    stage_state(stepper, PP_MIDDLE_STAGE);
    double *midway = stepper->scales + lattice->species;
    pp_lattice_known_scales(lattice, stepper->blocks, stepper->y, stepper->scales);
    pp_lattice_known_scales(lattice, stepper->blocks, stepper->state, midway);
    for (size_t i = 0; i < lattice->species; i++) {
        /* A density that dies away must still be right at the end of the step. */
        stepper->scales[i] = lattice->densities ? fmin(stepper->scales[i], midway[i])
                                                : fmax(stepper->scales[i], midway[i]);
    }
    return pp_stages_solve(method, stepper->y, stepper->scales, stepper->iteration_tolerance,
                           stepper->z);
}

static double first_step(pp_radau *stepper)
{
    const pp_lattice *lattice = &stepper->method->lattice;
    lattice->field(stepper->y, stepper->state, lattice->context);
    lattice->jacobian(stepper->y, stepper->blocks, lattice->context);
    pp_lattice_known_scales(lattice, stepper->blocks, stepper->y, stepper->scales);
    return FIRST_CHANGE / fmax(pp_lattice_norm(lattice, stepper->scales, stepper->state),
                               pp_lattice_reaction_rate(lattice, stepper->blocks));
}

static void finish_step(pp_radau *stepper, double *y)
{
    const pp_lattice *lattice = &stepper->method->lattice;
    stage_state(stepper, PP_STAGES - 1);
    pp_lattice_known_scales(lattice, stepper->blocks, stepper->state, stepper->scales);
    for (size_t node = 0, m = 0; node < lattice->nodes; node++) {
        for (size_t i = 0; i < lattice->species; i++, m++) {
            y[m] = stepper->scales[i] < EXTINCT ? 0 : stepper->state[m];
        }
    }
}

static pp_status check_request(const pp_radau *stepper, double duration, const double *y)
{
    if (!(stepper->tolerance > 0 && isfinite(stepper->tolerance))) {
        return pp_fail(PP_BAD_INPUT, "the tolerance must be positive, not %g", stepper->tolerance);
    }
    if (!(duration >= 0)) {
        return pp_fail(PP_BAD_INPUT, "this method goes forward in time, not by %g", duration);
    }
    return pp_lattice_check(&stepper->method->lattice, y);
}

pp_status pp_radau_step(pp_radau *stepper, double *t, double t_end, double *y)
{
    pp_stages *method = stepper->method;
    PP_TRY(check_request(stepper, t_end - *t, y));
    if (*t == t_end) {
        return PP_OK;
    }
    if (!pp_stages_within_budget(method)) {
        return pp_fail(PP_FAILED, "the integration used up its budget at t = %.6g of %.6g", *t,
                       t_end);
    }
    memcpy(stepper->y, y, method->dimension * sizeof(double));
    double h = fmin(stepper->next > 0 ? stepper->next : first_step(stepper), stepper->longest);
    h = method->lattice.max_step > 0 ? fmin(h, method->lattice.max_step) : h;
    for (int rejections = 0; rejections < MAX_REJECTIONS && *t < *t + h; rejections++) {
        bool is_last = h >= t_end - *t;
        double length = is_last ? t_end - *t : h;
        size_t iterations = attempt(stepper, *t, length);
        if (iterations == 0) {
            h = length / 2;
            continue;
        }
        pp_stages_error(method, stepper->z, stepper->state);
        double error = pp_lattice_norm(&method->lattice, stepper->scales, stepper->state);
        double change = SAFETY * pow(stepper->tolerance / fmax(error, DBL_MIN), 1.0 / PP_STAGES);
        change = fmin(change, rejections > 0 ? 1 : (double)SLOW_ITERATIONS / (double)iterations);
        change = fmax(MAX_SHRINKAGE, fmin(change, MAX_GROWTH));
        if (error <= stepper->tolerance) {
            stepper->t = *t;
            stepper->h = length;
            stepper->next = is_last ? h : change * length;
            *t = is_last ? t_end : *t + length;
            finish_step(stepper, y);
            return PP_OK;
        }
        h = change * length;
    }
    return pp_fail(PP_FAILED, "the solution blows up or becomes undefined at t = %.6g", *t);
}

void pp_radau_state(const pp_radau *stepper, double t, double *y)
{
    pp_stages_state(stepper->method, stepper->y, stepper->z, (t - stepper->t) / stepper->h, y);
}

pp_status pp_radau_sample(const pp_lattice *lattice, double tolerance, double duration, double *y,
                          size_t intervals, pp_observer observe, void *context)
{
    pp_radau *stepper = pp_radau_alloc(lattice, tolerance);
    pp_status status = check_request(stepper, duration, y);
    double t = 0;
    for (size_t i = 0; i <= intervals && status == PP_OK; i++) {
        double time = i == intervals ? duration : duration * (double)i / (double)intervals;
        while (t < time && status == PP_OK) {
            status = pp_radau_step(stepper, &t, duration, y);
        }
        if (status == PP_OK && observe) {
            if (time != t) {
                pp_radau_state(stepper, time, stepper->state);
            }
            observe(time, time == t ? y : stepper->state, context);
        }
    }
    pp_radau_free(stepper);
    return status;
}

static void widen(const pp_radau *stepper, size_t m, double *low, double *high)
{
    double rises[PP_NODES] = {0};
    double terms[PP_NODES];
    for (size_t j = 0; j < PP_STAGES; j++) {
        rises[j + 1] = stepper->z[j * stepper->method->dimension + m];
    }
    pp_polynomial p =
        pp_polynomial_through(PP_STAGES, stepper->method->scheme.basis.nodes, rises, terms);
    terms[0] += stepper->y[m];
    pp_polynomial_widen(p, 0, 1, low, high);
}

pp_status pp_radau_range(const pp_lattice *lattice, double tolerance, double duration,
                         const double *y, double *low, double *high)
{
    size_t n = pp_lattice_dimension(lattice);
    pp_radau *stepper = pp_radau_alloc(lattice, tolerance);
    double *state = pp_alloc(n, sizeof(double));
    memcpy(state, y, n * sizeof(double));
    memcpy(low, y, n * sizeof(double));
    memcpy(high, y, n * sizeof(double));
    pp_status status = check_request(stepper, duration, y);
    double t = 0;
    while (status == PP_OK && t < duration &&
           (status = pp_radau_step(stepper, &t, duration, state)) == PP_OK) {
        for (size_t m = 0; m < n; m++) {
            widen(stepper, m, &low[m], &high[m]);
        }
    }
    free(state);
    pp_radau_free(stepper);
    return status;
}
