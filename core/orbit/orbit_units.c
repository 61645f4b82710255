#include "core/orbit/orbit_units.h"

#include "core/algebra/links.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PHASES = 7,    /* at which the Jacobian is sampled */
    SCALE_BITS = 4 /* scales are powers of 16, so that most models keep their own units */
};

static const double MOST_GROWTH = 1e6;  /* of a small orbit, to where the field is nonlinear */
static const double LEAST_SWING = 0.01; /* of the liveliest component, over its scale */

static const double *plain_states(const pp_orbit_units *u, const double *y, const double *delayed)
{
    size_t n = u->plain->dimension;
    for (size_t k = 0; k <= u->plain->delay_count; k++) {
        const double *state = k ? delayed + (k - 1) * n : y;
        for (size_t i = 0; i < n; i++) {
            u->states[k * n + i] = state[i] * u->scales[i];
        }
    }
    return u->states;
}

static void field(double t, const double *y, const double *delayed, double *out, void *context)
{
    const pp_orbit_units *u = context;
    const double *states = plain_states(u, y, delayed);
    u->plain->field(t, states, states + u->plain->dimension, out, u->plain->context);
    for (size_t i = 0; i < u->plain->dimension; i++) {
        out[i] /= u->scales[i];
    }
}

static void jacobian(double t, const double *y, const double *delayed, double *out, void *context)
{
    const pp_orbit_units *u = context;
    size_t n = u->plain->dimension;
    pp_delay_jacobian_estimate(u->plain, t, plain_states(u, y, delayed), u->scales, out, NULL);
    for (size_t k = 0; k <= u->plain->delay_count; k++) {
        for (size_t i = 0; i < n; i++, out += n) {
            for (size_t j = 0; j < n; j++) {
                out[j] *= u->scales[j] / u->scales[i];
            }
        }
    }
}

static void update(void *context)
{
    pp_delay_update(((const pp_orbit_units *)context)->plain);
}

void pp_orbit_units_set(pp_orbit_units *units, const double *sizes)
{
    const pp_delay_system *plain = units->plain;
    bool unchanged = plain->jacobian != NULL; /* differences gain by knowing the scales */
    for (size_t i = 0; i < plain->dimension; i++) {
        double bits = isnormal(sizes[i]) ? log2(sizes[i]) : 0;
        units->scales[i] = exp2(SCALE_BITS * round(bits / SCALE_BITS));
        unchanged = unchanged && units->scales[i] == 1;
    }
    units->system = unchanged ? *plain : (pp_delay_system){plain->dimension, plain->delay_count,
                                                           plain->delays,    field,
                                                           jacobian,         units,
                                                           .update = update};
}

void pp_orbit_units_init(pp_orbit_units *units, const pp_delay_system *plain)
{
    *units = (pp_orbit_units){.plain = plain};
    units->scales = pp_alloc((2 + plain->delay_count) * plain->dimension, sizeof(double));
    units->states = units->scales + plain->dimension;
    pp_orbit_units_set(units, units->scales);
}

void pp_orbit_units_release(pp_orbit_units *units)
{
    free(units->scales);
}

/* How strongly j acts on i, over the frequency; and how much that varies round the orbit. */
static void sample_links(const pp_orbit_units *u, const pp_delay_orbit *orbit, double *strengths,
                         double *variations)
{
    const pp_delay_system *system = u->plain;
    size_t n = system->dimension;
    size_t entries = (1 + system->delay_count) * n * n;
    double radian = orbit->period.value / (2 * M_PI);
    double *first = pp_alloc(2 * entries, sizeof(double));
    for (int phase = 0; phase < PHASES; phase++) {
        for (size_t k = 0; k <= system->delay_count; k++) {
            double t = orbit->period.value * phase / PHASES - (k ? system->delays[k - 1] : 0);
            pp_delay_orbit_state(orbit, t, u->states + k * n);
        }
        double *now = phase ? first + entries : first;
        pp_delay_jacobian(system, 0, u->states, now);
        for (size_t i = 0; i < entries; i++) {
            size_t link = i % (n * n);
            strengths[link] = fmax(strengths[link], radian * fabs(now[i]));
            variations[link] = fmax(variations[link], radian * fabs(now[i] - first[i]));
        }
    }
    free(first);
}

/* A component that looks flat in a guess swings at least as the others drive it. */
static void add_driven_swings(size_t n, const double *strengths, double *swings)
{
    for (size_t sweep = 0; sweep < n; sweep++) {
        for (size_t i = 0; i < n; i++) {
            if (sweep == 0 || swings[i] == 0) {
                swings[i] = fmax(swings[i], pp_driven_size(n, strengths, swings, i));
            }
        }
    }
}

/* An absent species is measured by its effect on the others. */
static void borrow_sizes(size_t n, const double *strengths, double *sizes)
{
    for (size_t sweep = 0; sweep < n; sweep++) {
        for (size_t j = 0; j < n; j++) {
            sizes[j] = sizes[j] == 0 ? pp_felt_size(n, strengths, 1, sizes, j) : sizes[j];
        }
    }
}

/* A small orbit is measured by the size at which the field would be nonlinear, as rounding is. */
static void choose_sizes(const pp_orbit_units *u, const pp_delay_orbit *orbit, double *sizes)
{
    size_t n = orbit->dimension;
    double *strengths = pp_alloc(n * (2 * n + 1), sizeof(double));
    double *variations = strengths + n * n;
    double *swings = variations + n * n;
    sample_links(u, orbit, strengths, variations);
    for (size_t i = n; i < n * orbit->harmonics; i++) {
        swings[i % n] += cabs(orbit->series[i]);
    }
    add_driven_swings(n, strengths, swings);
    double nonlinearity = 0;
    for (size_t i = 0; i < n; i++) {
        sizes[i] = fabs(creal(orbit->series[i])) + swings[i];
        nonlinearity = fmax(nonlinearity, pp_dot(n, variations + i * n, swings) / sizes[i]);
    }
    double growth = nonlinearity > 0 ? fmax(1, fmin(MOST_GROWTH, 1 / sqrt(nonlinearity))) : 1;
    double liveliest = 0;
    for (size_t i = 0; i < n; i++) {
        sizes[i] = fmax(sizes[i], growth * swings[i]);
        liveliest = fmax(liveliest, growth * swings[i] / sizes[i]);
    }
    for (size_t i = 0; liveliest > 0 && i < n; i++) {
        sizes[i] *= fmin(1, liveliest / LEAST_SWING);
    }
    borrow_sizes(n, strengths, sizes);
    free(strengths);
}

void pp_orbit_units_fit(pp_orbit_units *units, const pp_delay_orbit *orbit)
{
    double *sizes = pp_alloc(orbit->dimension, sizeof(double));
    if (!orbit->scales) {
        choose_sizes(units, orbit, sizes);
    }
    pp_orbit_units_set(units, orbit->scales ? orbit->scales : sizes);
    free(sizes);
}

static pp_delay_orbit *convert(const pp_orbit_units *units, pp_delay_orbit orbit, bool restores)
{
    size_t n = orbit.dimension;
    double largest = pp_max_norm(n, units->scales);
    orbit.error *= restores ? largest : 1 / largest;
    orbit.scales = restores ? units->scales : NULL;
    pp_delay_orbit *copy = pp_delay_orbit_copy(&orbit);
    for (size_t i = 0; i < n; i++) {
        double factor = restores ? units->scales[i] : 1 / units->scales[i];
        for (size_t k = 0; k < orbit.harmonics; k++) {
            copy->series[k * n + i] *= factor;
        }
    }
    return copy;
}

pp_delay_orbit *pp_orbit_units_scale(const pp_orbit_units *units, const pp_delay_orbit *orbit)
{
    return convert(units, *orbit, false);
}

pp_delay_orbit *pp_orbit_units_restore(const pp_orbit_units *units, const pp_delay_orbit *orbit)
{
    return convert(units, *orbit, true);
}

pp_status pp_delay_orbit_check(const pp_delay_system *system, const pp_delay_orbit *orbit)
{
    PP_TRY(pp_delay_system_check(system));
    bool sound = orbit && orbit->dimension == system->dimension && orbit->harmonics > 1 &&
                 orbit->series && orbit->period.value > 0 && isfinite(orbit->period.value) &&
                 pp_all_finite(2 * orbit->dimension * orbit->harmonics, (double *)orbit->series);
    return sound ? PP_OK
                 : pp_fail(PP_BAD_INPUT,
                           "an orbit needs the system's dimension, a finite series and a period");
}
