/* From a trajectory to the orbit that it approaches. The peaks of one component mark the laps. */
#include "core/series_orbit.h"

#include "core/algebra/difference.h"
#include "core/delay/delay_characteristic.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/orbit_units.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PEAKS = 16, /* are remembered, so a lap may have that many, less one */
    SAMPLES_PER_STEP = 8,
    FEWEST_SAMPLES = 64,
    MOST_SAMPLES = 2048,
    COMPARISONS = 16
};

static const double SOLVER_TOLERANCE = 1e-9;
static const double SOLVER_FLOOR = 1e-14; /* above the rounding of a field with terms of size 1 */
static const double AT_REST = 1e-6;       /* a swing, relative to |value| and to this much: */
static const double OF_THE_START = 0.01;
static const double NOISE_PER_TERM = 16;   /* roundings, as differences measure them */
static const double OUTGROWN = 1024;       /* times its scale, a component is measured by itself */
static const double REPEATS = 0.01;        /* the gap between two peaks, relative to the swing */
static const double CLOSED = 1e-7;         /* likewise; waiting cannot give a better guess */
static const double NEAR_THE_LAP = 0.05;   /* an orbit's distance, relative to the swing */
static const double WAIT_AFTER_MISS = 0.3; /* of the time so far */

typedef struct {
    double t, trough; /* the lowest value since the peak before */
    size_t steps;
} peak;

typedef struct {
    const pp_orbit_units *units;
    const pp_delay_system *system; /* in those units */
    pp_delay_solver *solver;
    size_t component;
    double tolerance;
    peak peaks[PEAKS]; /* the newest first */
    double *states;    /* at those peaks */
    size_t count;
} watch;

typedef struct {
    double period, swing;
    double gap; /* between its ends */
    size_t steps;
} lap;

/* PP_NO_ANSWER when the time is up. */
static pp_status next_peak(watch *w, double t_end)
{
    size_t n = w->system->dimension;
    pp_extremum extremum = {0};
    double trough = INFINITY;
    while (!extremum.is_maximum) {
        pp_status status = pp_delay_solver_next_extremum(w->solver, w->component, t_end, &extremum);
        if (status != PP_OK) {
            return status;
        }
        trough = fmin(trough, extremum.value);
    }
    memmove(w->peaks + 1, w->peaks, (PEAKS - 1) * sizeof(peak));
    memmove(w->states + n, w->states, (PEAKS - 1) * n * sizeof(double));
    w->peaks[0] = (peak){extremum.t, trough, pp_delay_solver_effort(w->solver).steps};
    w->count += w->count < PEAKS;
    return pp_delay_solver_advance(w->solver, extremum.t, w->states);
}

/* Between the newest peak's state and an earlier one, in the measure of the watched component. */
static double gap_to(const watch *w, size_t back)
{
    size_t n = w->system->dimension;
    double gap = 0;
    for (size_t i = 0; i < n; i++) {
        gap = fmax(gap, fabs(w->states[i] - w->states[back * n + i]) /
                            fmax(1, fabs(w->states[i]) / OUTGROWN));
    }
    return gap * fmax(1, fabs(w->states[w->component]) / OUTGROWN);
}

/* The shortest lap that has just closed. If there is none, the period is 0 and the swing is that
 * of all remembered peaks. */
static lap closed_lap(const watch *w)
{
    size_t n = w->system->dimension;
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t back = 1; back < w->count; back++) {
        lowest = fmin(lowest, w->peaks[back - 1].trough);
        highest = fmax(highest, w->states[(back - 1) * n + w->component]);
        double gap = gap_to(w, back);
        if (gap <= REPEATS * (highest - lowest)) {
            return (lap){w->peaks[0].t - w->peaks[back].t, highest - lowest, gap,
                         w->peaks[0].steps - w->peaks[back].steps};
        }
    }
    return (lap){.swing = highest - lowest};
}

/* Newton's method keeps the phase, so like is compared with like. */
static bool lies_near(const watch *w, const pp_delay_orbit *orbit, const double *samples,
                      size_t count, lap guess)
{
    size_t n = orbit->dimension;
    double laps = round(guess.period / orbit->period.value);
    double *state = pp_alloc(n, sizeof(double));
    bool near = true;
    for (size_t j = 0; j < count && near; j += count / COMPARISONS) {
        pp_delay_orbit_state(orbit, laps * orbit->period.value * (double)j / (double)count, state);
        near = fabs(state[w->component] - samples[j * n + w->component]) <=
               NEAR_THE_LAP * guess.swing * w->units->scales[w->component];
    }
    free(state);
    return near;
}

/* *orbit stays NULL unless there is a stable orbit close by. That is a failure only if the lap has
 * closed, so that the orbit surely exists. */
static pp_status solve_lap(const watch *w, const double *samples, size_t count, lap guess,
                           pp_delay_orbit **orbit)
{
    pp_delay_stability stability = {0};
    pp_status status =
        pp_delay_orbit_solve(w->units->plain, samples, count, guess.period, w->tolerance, orbit);
    if (status == PP_OK && lies_near(w, *orbit, samples, count, guess)) {
        status = pp_delay_orbit_stability(w->units->plain, *orbit, &stability);
    }
    if (status != PP_OK || !stability.stable) {
        pp_delay_orbit_free(*orbit);
        *orbit = NULL;
    }
    if (status != PP_OK && guess.gap <= CLOSED * guess.swing) {
        return pp_fail(PP_FAILED, "the trajectory repeats with period %.6g, but %s", guess.period,
                       pp_last_error());
    }
    return PP_OK;
}

/* Records one more lap and solves from it. */
static pp_status try_lap(watch *w, lap guess, pp_delay_orbit **orbit)
{
    size_t n = w->system->dimension;
    size_t count = FEWEST_SAMPLES;
    while (count < SAMPLES_PER_STEP * guess.steps && count < MOST_SAMPLES) {
        count *= 2;
    }
    double *samples = pp_alloc(count * n, sizeof(double));
    pp_status status = PP_OK;
    for (size_t j = 0; j < count && status == PP_OK; j++) {
        double t = w->peaks[0].t + guess.period * (double)j / (double)count;
        status = pp_delay_solver_advance(w->solver, t, samples + j * n);
        for (size_t i = 0; i < n; i++) {
            samples[j * n + i] *= w->units->scales[i];
        }
    }
    status = status == PP_OK ? solve_lap(w, samples, count, guess, orbit) : status;
    free(samples);
    w->count = 0;
    return status;
}

/* Ends with an orbit, or with *swings false if the component stopped oscillating. */
static pp_status watch_component(watch *w, double t_start, double t_end, pp_delay_orbit **orbit,
                                 bool *swings)
{
    double next_try = t_start;
    double last_peak = t_start;
    pp_status status = PP_OK;
    while (status == PP_OK && !*orbit && (status = next_peak(w, t_end)) == PP_OK) {
        last_peak = w->peaks[0].t;
        lap found = closed_lap(w);
        if (w->count > 1 &&
            found.swing < AT_REST * (OF_THE_START + fabs(w->states[w->component]))) {
            *swings = false;
            return PP_OK;
        }
        if (found.period > 0 && last_peak >= next_try && last_peak + found.period <= t_end) {
            status = try_lap(w, found, orbit);
            next_try = last_peak + WAIT_AFTER_MISS * (last_peak - t_start);
        }
    }
    *swings = 2 * (last_peak - t_start) > t_end - t_start;
    return status == PP_NO_ANSWER ? PP_OK : status;
}

typedef struct {
    pp_orbit_units units;
    pp_delay_start plain;
} scaled_start;

static void scaled_history(double t, double *y, void *context)
{
    const scaled_start *start = context;
    start->plain.history(t, y, start->plain.context);
    for (size_t i = 0; i < start->units.plain->dimension; i++) {
        y[i] /= start->units.scales[i];
    }
}

static pp_status rates_at_rest(const double *y, double *rates, void *context)
{
    const scaled_start *start = context;
    const pp_delay_system *system = start->units.plain;
    size_t n = system->dimension;
    for (size_t i = 0; i < (1 + system->delay_count) * n; i++) {
        start->units.states[i] = y[i % n];
    }
    system->field(start->plain.t, y, start->units.states + n, rates, system->context);
    return PP_OK;
}

/* A component's size is the larger of its start and of what the terms in its rate, whose rounding
 * shows them, add in the system's shortest time. One that is still 0 is driven by the others. */
static void size_start(scaled_start *start, const double *y)
{
    const pp_delay_system *system = start->units.plain;
    size_t n = system->dimension;
    double *sizes = pp_alloc(n * (n + 3), sizeof(double));
    double *rates = sizes + n;
    double *moved = rates + n;
    pp_characteristic c;
    double time = pp_characteristic_init_at(&c, system, y, false) == PP_OK ? 1 / c.scale : 0;
    pp_characteristic_release(&c);
    pp_map map = {n, n, rates_at_rest, start};
    bool measured =
        pp_difference_jacobian(&map, y, (pp_differences){moved + n, NULL, rates}) == PP_OK;
    for (size_t i = 0; i < n; i++) {
        sizes[i] =
            fmax(fabs(y[i]), measured ? time * rates[i] / (NOISE_PER_TERM * DBL_EPSILON) : 0);
        if (start->plain.history) {
            start->plain.history(start->plain.t -
                                     pp_max_norm(system->delay_count, system->delays) / 2,
                                 moved, start->plain.context);
            sizes[i] = fmax(sizes[i], fabs(moved[i]));
        }
    }
    for (size_t sweep = 0; sweep < n; sweep++) {
        for (size_t i = 0; i < n; i++) {
            moved[i] = y[i] + sizes[i] / (double)(i + 2);
        }
        for (size_t i = 0; rates_at_rest(moved, rates, start) == PP_OK && i < n; i++) {
            sizes[i] = sizes[i] > 0 ? sizes[i] : time * fabs(rates[i]);
        }
    }
    pp_orbit_units_set(&start->units, sizes);
    free(sizes);
}

static pp_status settle(const pp_orbit_units *units, pp_delay_start start, double t_end,
                        double tolerance, pp_delay_orbit **orbit)
{
    const pp_delay_system *system = &units->system;
    /* Relative control lets a rare species grow or die at its true rate. */
    pp_ode_options options = {.relative = SOLVER_TOLERANCE, .absolute = SOLVER_FLOOR};
    pp_status status = PP_OK;
    bool swings = false;
    for (size_t i = 0; i < system->dimension && status == PP_OK && !*orbit && !swings; i++) {
        watch w = {units, system, .component = i, .tolerance = tolerance};
        w.solver = pp_delay_solver_alloc(system, start, options);
        w.states = pp_alloc(PEAKS * system->dimension, sizeof(double));
        status = watch_component(&w, start.t, t_end, orbit, &swings);
        free(w.states);
        pp_delay_solver_free(w.solver);
    }
    if (status != PP_OK || *orbit) {
        return status;
    }
    return swings
               ? pp_fail(PP_NO_ANSWER, "the trajectory reaches no stable orbit by t = %.6g", t_end)
               : pp_fail(PP_NO_ANSWER, "the trajectory comes to rest, or stops oscillating");
}

pp_status pp_delay_orbit_settle(const pp_delay_system *system, pp_delay_start start, double t_end,
                                double tolerance, pp_delay_orbit **orbit)
{
    size_t n = system->dimension;
    *orbit = NULL;
    PP_TRY(pp_delay_system_check(system));
    if (!(tolerance > 0 && isfinite(tolerance) && start.t < t_end) || !(start.y || start.history)) {
        return pp_fail(PP_BAD_INPUT,
                       "settling needs a start, a later end and a positive tolerance");
    }
    double *y = pp_alloc(n, sizeof(double));
    if (start.y) {
        memcpy(y, start.y, n * sizeof(double));
    } else {
        start.history(start.t, y, start.context);
    }
    scaled_start scaled = {.plain = start};
    pp_orbit_units_init(&scaled.units, system);
    size_start(&scaled, y);
    for (size_t i = 0; i < n; i++) {
        y[i] /= scaled.units.scales[i];
    }
    start.y = start.y ? y : NULL;
    start.history = start.history ? scaled_history : NULL;
    start.context = &scaled;
    pp_status status = settle(&scaled.units, start, t_end, tolerance, orbit);
    pp_orbit_units_release(&scaled.units);
    free(y);
    return status;
}
