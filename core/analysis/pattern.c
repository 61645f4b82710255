/* Steps in time on a grid.
 *
 * A lattice is autonomous. So where the equations need the time, for a forcing or to look up the past,
 * it is one more species, a clock. No step is longer than a delay, so the past is known throughout. */
#include "core/analysis/scheme.h"

#include "core/forcing.h"
#include "core/lattice/stages.h"
#include "core/memory.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXPLICIT_STAGES = 12,
    KINKS = 6, /* the multiples of a delay on which steps end; later ones are smooth enough */
    MOST_PAST = 1 << 25 /* numbers kept of the past: 256 MB */
};

static const double BUDGET = 2e8; /* evaluations of a rate at a node: about five seconds */
/* An explicit step's absolute tolerance, against the relative one at the smallest variable's size. */
static const double FLOOR = 1e-3;

typedef struct {
    double t, h;
    double *y; /* its start, and then its increments */
} past_step;

typedef struct {
    pp_scheme *scheme;
    pp_lattice lattice;
    pp_radau *stepper;
    const double *history;
    past_step *past; /* those from `oldest` on are within the longest delay */
    size_t oldest, count, capacity;
    double *full, *present, *delayed, *rates; /* only the first has the clock */
} journey;

static void copy_variables(const journey *j, double *to, size_t to_stride, const double *from,
                           size_t from_stride)
{
    for (size_t i = 0; i < j->scheme->n; i++) {
        for (size_t r = 0; r < j->lattice.nodes; r++) {
            to[r * to_stride + i] = from[r * from_stride + i];
        }
    }
}

static void recall(const journey *j, double t, double *y)
{
    size_t n = j->scheme->n;
    if (t <= 0 || j->count == 0) {
        copy_variables(j, y, n, j->history, n);
        return;
    }
    const past_step *step = j->past + j->oldest;
    for (size_t left = j->count - j->oldest; left > 1; left -= left / 2) {
        step += step[left / 2].t <= t ? left / 2 : 0;
    }
    pp_stages_state(j->stepper->method, step->y, step->y + j->stepper->method->dimension,
                    (t - step->t) / step->h, j->full);
    copy_variables(j, y, n, j->full, j->lattice.species);
}

static pp_places places_at(const journey *j, const double *y)
{
    const pp_instance *instance = j->scheme->instance;
    size_t n = j->scheme->n;
    size_t size = n * j->lattice.nodes;
    if (j->lattice.species == n && instance->model->delay_count == 0) {
        return (pp_places){j->lattice.nodes, 0, y};
    }
    double clock = j->lattice.species > n ? y[n] : 0;
    copy_variables(j, j->present, n, y, j->lattice.species);
    for (size_t k = 0; k < instance->model->delay_count; k++) {
        if (instance->delays[k] > 0) {
            recall(j, clock - instance->delays[k], j->delayed + k * size);
        } else {
            memcpy(j->delayed + k * size, j->present, size * sizeof *y);
        }
    }
    return (pp_places){j->lattice.nodes, instance->model->t_start + clock, j->present, j->delayed};
}

static void lattice_field(const double *y, double *rate, const void *context)
{
    const journey *j = context;
    size_t n = j->scheme->n;
    bool has_clock = j->lattice.species > n;
    pp_places at = places_at(j, y);
    pp_scheme_field(at.t, at.y, at.delayed, has_clock ? j->rates : rate, j->scheme);
    if (has_clock) {
        copy_variables(j, rate, n + 1, j->rates, n);
        for (size_t r = 0; r < j->lattice.nodes; r++) {
            rate[r * (n + 1) + n] = 1;
        }
    }
}

/* The clock is right after one iteration of Newton's method, which so needs no slope by it. */
static void lattice_jacobian(const double *y, double *blocks, const void *context)
{
    const journey *j = context;
    memset(blocks, 0, pp_lattice_block_count(&j->lattice) * sizeof *blocks);
    pp_scheme_jacobian(j->scheme, places_at(j, y), j->lattice.species, blocks);
}

static pp_status remember(journey *j, double longest)
{
    const pp_radau *stepper = j->stepper;
    size_t size = stepper->method->dimension;
    double *y = pp_alloc((1 + PP_STAGES) * size, sizeof *y);
    memcpy(y, stepper->y, size * sizeof *y);
    memcpy(y + size, stepper->z, PP_STAGES * size * sizeof *y);
    j->past = pp_grow(j->past, &j->capacity, j->count + 1, sizeof *j->past);
    j->past[j->count++] = (past_step){stepper->t, stepper->h, y};
    while (j->oldest + 1 < j->count && j->past[j->oldest + 1].t < stepper->t - longest) {
        free(j->past[j->oldest++].y);
    }
    PP_FAIL_IF((j->count - j->oldest) * (1 + PP_STAGES) * size > MOST_PAST, PP_FAILED,
               "the past within the longest delay is over the limit of %d numbers", MOST_PAST);
    return PP_OK;
}

static pp_status step(journey *j, const pp_pattern_course *course, double *t, double *y)
{
    const pp_instance *instance = j->scheme->instance;
    double start = instance->model->t_start;
    double end = course->duration;
    double longest = 0;
    for (size_t k = 0; k < instance->model->delay_count; k++) {
        for (int kink = 1; kink <= KINKS; kink++) {
            end = kink * instance->delays[k] > *t ? fmin(end, kink * instance->delays[k]) : end;
        }
        longest = fmax(longest, instance->delays[k]);
    }
    pp_progress("integrating on %zu nodes at t = %g", j->lattice.nodes, start + *t);
    PP_FAIL_IF(j->scheme->work > course->effort * BUDGET, PP_FAILED,
               "the integration used up its budget at t = %.6g", start + *t);
    j->stepper->method->iterations = 0; /* that budget stands in for the stepper's own */
    PP_TRY(pp_radau_step(j->stepper, t, end, y));
    return longest > 0 ? remember(j, longest) : PP_OK;
}

static pp_status travel(journey *j, const pp_pattern_course *course, double *y)
{
    size_t n = j->scheme->n;
    double t = 0;
    for (size_t i = 0; i <= course->intervals; i++) {
        double time = course->duration * ((double)i / (double)course->intervals);
        while (t < time) {
            PP_TRY(step(j, course, &t, y));
        }
        if (time != t) {
            pp_radau_state(j->stepper, time, j->full);
        }
        copy_variables(j, j->present, n, time == t ? y : j->full, j->lattice.species);
        if (course->observe) {
            course->observe(j->scheme->instance->model->t_start + time, j->present,
                            course->context);
        }
    }
    return PP_OK;
}

static pp_status step_implicitly(pp_scheme *s, const pp_pattern_course *course, double *y)
{
    const pp_model *model = s->instance->model;
    journey j = {s, {s->grid.nodes, s->n, lattice_field, lattice_jacobian, &j}, .history = y};
    double shortest = INFINITY;
    bool has_clock = false;
    for (size_t k = 0; k < model->delay_count; k++) {
        shortest = s->instance->delays[k] > 0 ? fmin(shortest, s->instance->delays[k]) : shortest;
    }
    for (size_t i = 0; i < s->n; i++) {
        has_clock |=
            (s->instance->graph.nodes[model->code->spatial_rates[i]].uses & USES_TIME) != 0;
    }
    double period = has_clock ? pp_instance_forcing_period(s->instance) : 0;
    shortest = period > 0 ? fmin(shortest, period / 4) : shortest; /* no season is stepped over */
    j.lattice.species += has_clock || isfinite(shortest);
    j.lattice.max_step = isfinite(shortest) ? shortest : 0;
    j.stepper = pp_radau_alloc(&j.lattice, course->tolerance);
    size_t size = pp_lattice_dimension(&j.lattice);
    double *state = pp_alloc((4 + model->delay_count) * size, sizeof *state);
    j.full = state + size;
    j.present = j.full + size;
    j.rates = j.present + size;
    j.delayed = j.rates + size;
    copy_variables(&j, state, j.lattice.species, y, s->n);
    pp_status status = travel(&j, course, state);
    copy_variables(&j, y, s->n, state, j.lattice.species);
    for (size_t i = j.oldest; i < j.count; i++) {
        free(j.past[i].y);
    }
    free(j.past);
    free(state);
    pp_radau_free(j.stepper);
    return status;
}

static pp_status step_explicitly(pp_scheme *s, const pp_pattern_course *course, double *y)
{
    const pp_model *model = s->instance->model;
    double least = INFINITY;
    for (size_t i = 0; i < s->n; i++) {
        pp_pattern_summary profile = pp_pattern_profile(&s->grid, y + i, s->n, INFINITY);
        double size = fmax(profile.max, -profile.min);
        least = size > 0 ? fmin(least, size) : least;
    }
    pp_delay_system system = {s->grid.nodes * s->n, model->delay_count, s->instance->delays,
                              pp_scheme_field, .context = s};
    pp_ode_options options = {
        course->tolerance, FLOOR * course->tolerance * (isfinite(least) ? least : 1),
        (size_t)fmin(1e9,
                     1 + course->effort * BUDGET / (double)(EXPLICIT_STAGES * system.dimension)),
        .explicit_only = true};
    return pp_delay_sample(&system, (pp_delay_start){model->t_start, y}, options,
                           model->t_start + course->duration, y, course->intervals, course->observe,
                           course->context);
}

size_t pp_pattern_most_nodes(const pp_model *model)
{
    size_t n = model->variable_count;
    size_t most = PP_PATTERN_MAX_ENTRIES /
                  (n * (n + (model->code->transport_count + model->delay_count) / 16));
    return most < PP_PATTERN_MAX_NODES ? most : PP_PATTERN_MAX_NODES;
}

pp_status pp_pattern_integrate(pp_instance *instance, const pp_grid *grid,
                               pp_pattern_course *course, double *y)
{
    size_t most = pp_pattern_most_nodes(instance->model);
    PP_FAIL_IF(instance->model->has_resets, PP_BAD_INPUT,
               "resets (global) in space are not supported");
    PP_FAIL_IF(grid->nodes < PP_PATTERN_LEAST_NODES || grid->nodes > most || !(grid->length > 0) ||
                   course->intervals == 0,
               PP_BAD_INPUT,
               "a grid needs a length and %d to %zu nodes, and its course an interval",
               PP_PATTERN_LEAST_NODES, most);
    pp_scheme s;
    PP_TRY(pp_scheme_open(instance, grid, &s));
    pp_status status = (grid->order == 2 ? step_implicitly : step_explicitly)(&s, course, y);
    course->spent = s.work / (course->effort * BUDGET);
    pp_scheme_release(&s);
    return status;
}
