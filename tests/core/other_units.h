/* A delay system with each variable, its parameter and time measured in other units. */
#ifndef TESTS_OTHER_UNITS_H
#define TESTS_OTHER_UNITS_H

#include "core/continuation.h"
#include "core/random.h"
#include "core/system.h"

#include <math.h>
#include <stdio.h>

enum {
    UNITS_ORDER = 6,
    UNITS_DELAYS = 2
};

/* A number in the new units is the plain one times its factor. */
typedef struct {
    pp_delay_system plain, system;
    double *plain_parameter, parameter;
    double state[UNITS_ORDER], time, scale; /* the factors; the last is the parameter's */
    double delays[UNITS_DELAYS];
} other_units;

static inline void units_update(void *context)
{
    other_units *u = context;
    *u->plain_parameter = u->parameter / u->scale;
    for (size_t k = 0; k < u->plain.delay_count; k++) {
        u->delays[k] = u->plain.delays[k] * u->time;
    }
}

static inline void units_field(double t, const double *y, const double *delayed, double *out,
                               void *context)
{
    const other_units *u = context;
    size_t n = u->plain.dimension;
    double states[UNITS_ORDER * (1 + UNITS_DELAYS)] = {0};
    for (size_t i = 0; i < n * (1 + u->plain.delay_count); i++) {
        states[i] = (i < n ? y[i] : delayed[i - n]) / u->state[i % n];
    }
    u->plain.field(t / u->time, states, states + n, out, u->plain.context);
    for (size_t i = 0; i < n; i++) {
        out[i] *= u->state[i] / u->time;
    }
}

/* Sample 0 keeps the plain units; the others draw each factor from 1e-8 to 1e8. */
static inline void units_draw(other_units *u, pp_delay_system plain, double *parameter,
                              size_t sample)
{
    gsl_rng *rng = pp_random_alloc(73, sample);
    double widest = sample ? 1e8 : 1;
    *u = (other_units){plain, .plain_parameter = parameter};
    for (size_t i = 0; i < UNITS_ORDER; i++) {
        u->state[i] = pp_random_log_uniform(rng, 1 / widest, widest);
    }
    u->time = pp_random_log_uniform(rng, 1 / widest, widest);
    u->scale = pp_random_log_uniform(rng, 1 / widest, widest);
    gsl_rng_free(rng);
    u->parameter = *parameter * u->scale;
    u->system = (pp_delay_system){plain.dimension, plain.delay_count, u->delays,
                                  units_field,     .context = u,      .update = units_update};
    units_update(u);
}

static inline double *units_state(const other_units *u, const double *plain, double *y)
{
    for (size_t i = 0; i < u->plain.dimension; i++) {
        y[i] = plain[i] * u->state[i];
    }
    return y;
}

static inline pp_continuation units_range(other_units *u, pp_continuation plain)
{
    plain.parameter = &u->parameter;
    plain.low *= u->scale;
    plain.high *= u->scale;
    return plain;
}

static inline pp_estimate units_plain(pp_estimate found, double factor)
{
    return (pp_estimate){found.value / factor, (found.error + 4e-16 * fabs(found.value)) / factor};
}

/* Says which units failed. */
static inline void units_blame(const other_units *u, bool passed, size_t sample)
{
    if (!passed) {
        printf("    sample %zu: state %.2g, %.2g, ...; time %.2g; parameter %.2g\n", sample,
               u->state[0], u->state[1], u->time, u->scale);
    }
}

#endif
