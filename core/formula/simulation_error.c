/* The error of a trajectory's end. Taylor's method has companions that measure it. Other steps are
 * repeated with a looser tolerance, and a map's with more rounding. Two runs that have once parted may end close together by chance, so
 * they are compared all along the way. */
#include "core/formula/simulation_state.h"

#include "core/memory.h"
#include "core/progress.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    CHECKPOINTS = 512,
    RECENT = 16 /* of them */
};

static const double LOOSER = 30;
static const double MARGIN = 3; /* on a companion's distance, for the terms that it lacks too */
static const double RECENT_SHARE = 0.25; /* more would widen every error, and cover few more */
static const double MAGNIFIED = 3;       /* clearly more than twice */
static const double PARTED = 0.1, REJOINED = 1e-3; /* distances, relative to a variable's swing */
static const double USELESS_ERROR = 0.1;           /* relative to the value */

typedef struct {
    pp_simulation *fine;
    size_t n, count; /* the variables, and those with the aux */
    double t_end;
    double *values, *other;
    double *history; /* both runs' values at each checkpoint */
} comparison;

static bool by_companions(const comparison *c, pp_estimate *values)
{
    for (size_t i = 0; i < c->count; i++) {
        values[i] = (pp_estimate){c->values[i]};
    }
    size_t k = 1;
    for (; pp_flow_companion(c->fine->flow, k, c->other); k++) {
        for (size_t i = 0; i < c->count; i++) {
            values[i].error = fmax(values[i].error, MARGIN * fabs(c->other[i] - c->values[i]));
        }
    }
    /* The latest step's own error, which each companion's may cancel, and its rounding. */
    double share = c->fine->options.tolerance / (LOOSER * LOOSER) + 4 * DBL_EPSILON;
    for (size_t i = 0; i < c->count; i++) {
        values[i].error += share * fabs(c->values[i]);
    }
    return k > 1;
}

static const double *checkpoint(const comparison *c, size_t j, size_t run)
{
    return c->history + (2 * j + run) * c->count;
}

static double time_of(const comparison *c, size_t j)
{
    double t_start = c->fine->instance->model->t_start;
    double t = t_start + (c->t_end - t_start) * (double)(j + 1) / CHECKPOINTS;
    return j + 1 < CHECKPOINTS ? fmin(t, c->t_end) : c->t_end;
}

static pp_status run_along(const comparison *c, pp_simulation *simulation, size_t run)
{
    for (size_t j = 0; j < CHECKPOINTS; j++) {
        PP_TRY(pp_simulation_advance(simulation, time_of(c, j),
                                     c->history + (2 * j + run) * c->count));
        if (j % 16 == 15) {
            pp_progress("integrating%s at t = %.6g", run ? " again" : "", time_of(c, j));
        }
    }
    return PP_OK;
}

/* Of both runs, from a checkpoint on. */
static void range_of(const comparison *c, size_t i, size_t from, double range[2])
{
    range[0] = range[1] = c->values[i];
    for (size_t j = 2 * from; j < (size_t)2 * CHECKPOINTS; j++) {
        range[0] = fmin(range[0], c->history[j * c->count + i]);
        range[1] = fmax(range[1], c->history[j * c->count + i]);
    }
}

/* The first checkpoint from `from` on at which the runs are that far apart, or CHECKPOINTS. */
static size_t first_apart(const comparison *c, size_t from, double share)
{
    size_t first = CHECKPOINTS;
    for (size_t i = 0; i < c->n; i++) {
        double range[2];
        range_of(c, i, 0, range);
        double noise =
            LOOSER * LOOSER * pp_simulation_allowance(c->fine, i, fmax(range[1], -range[0]));
        double limit = fmax(share * (range[1] - range[0]), noise);
        for (size_t j = from; j < first; j++) {
            first = fabs(checkpoint(c, j, 0)[i] - checkpoint(c, j, 1)[i]) > limit ? j : first;
        }
    }
    return first;
}

/* In one variable the two runs may agree by chance. So each error also has the share that is to be
 * expected from the variable in which they agree least, and at least one step's allowance. */
static void by_distance(const comparison *c, pp_estimate *values)
{
    const double *coarse = checkpoint(c, CHECKPOINTS - 1, 1);
    double tolerance = c->fine->options.tolerance;
    double allowances = 0;
    for (size_t i = 0; i < c->n; i++) {
        double distance =
            fabs(c->values[i] - coarse[i]) / pp_simulation_allowance(c->fine, i, c->values[i]);
        allowances = fmax(allowances, fmin(distance, 1 / tolerance) / LOOSER);
    }
    for (size_t i = 0; i < c->count; i++) {
        values[i] = pp_estimate_from_pair(c->values[i], coarse[i]);
        values[i].error +=
            (1 + allowances) * (i < c->n ? pp_simulation_allowance(c->fine, i, c->values[i])
                                         : tolerance * fabs(c->values[i]));
    }
}

/* With a delay the state is a stretch of the past, of which the end is one point. There the runs may
 * just be crossing, so their recent distance counts too, scaled down if the variable has shrunk. */
static void allow_for_crossing(const comparison *c, pp_estimate *values)
{
    for (size_t i = 0; i < c->n; i++) {
        double allowance = pp_simulation_allowance(c->fine, i, c->values[i]);
        double distance = 0;
        for (size_t j = CHECKPOINTS - RECENT; j < CHECKPOINTS; j++) {
            double then = checkpoint(c, j, 0)[i];
            double scale = fmin(1, allowance / pp_simulation_allowance(c->fine, i, then));
            distance = fmax(distance, scale * fabs(then - checkpoint(c, j, 1)[i]));
        }
        values[i].error += RECENT_SHARE * distance;
    }
}

/* Runs that have parted tell only where the values tend to lie, unless they have met again for good. */
static void allow_for_parting(const comparison *c, pp_estimate *values)
{
    size_t parted = first_apart(c, 0, PARTED);
    while (parted > 0 && time_of(c, parted - 1) >= pp_flow_parting(c->fine->flow)) {
        parted--;
    }
    if (first_apart(c, (parted + CHECKPOINTS) / 2, REJOINED) == CHECKPOINTS) {
        return;
    }
    bool is_lost = first_apart(c, 0, PARTED) < CHECKPOINTS;
    for (size_t i = 0; i < c->count; i++) {
        double range[2];
        range_of(c, i, parted / 2, range);
        double whole = (1 + PARTED) * (range[1] - range[0]);
        double distance = 0;
        for (size_t j = parted; j < CHECKPOINTS; j++) {
            distance = fmax(distance, fabs(checkpoint(c, j, 0)[i] - checkpoint(c, j, 1)[i]));
        }
        values[i].error = fmax(values[i].error, is_lost ? fmin(whole, distance / (PARTED * PARTED))
                                                        : MARGIN * distance);
    }
}

/* A value that is 0 to the tolerance has no digit either, but is not sensitive. */
static size_t first_unreliable(const comparison *c, const pp_estimate *values)
{
    for (size_t i = 0; i < c->n; i++) {
        double largest = 0;
        for (size_t j = 0; j < CHECKPOINTS; j++) {
            largest = fmax(largest, fabs(checkpoint(c, j, 0)[i]));
        }
        /* One that is passing through 0 has the error of its larger values. */
        double size = 2 * fabs(c->values[i]) > fabs(checkpoint(c, CHECKPOINTS - 2, 0)[i])
                          ? c->values[i]
                          : largest;
        if (values[i].error > USELESS_ERROR * fabs(values[i].value) &&
            values[i].error > LOOSER * LOOSER * pp_simulation_allowance(c->fine, i, size)) {
            return i + 1;
        }
    }
    return 0;
}

static bool has_delay(const comparison *c)
{
    return c->fine->instance->model->delay_count > 0;
}

static pp_status by_looser_run(const comparison *c, double looser, pp_estimate *values)
{
    pp_simulation *coarse =
        pp_simulation_alloc(c->fine->instance, looser * c->fine->options.tolerance);
    coarse->options.shaken = true;
    pp_status status = run_along(c, coarse, 1);
    pp_simulation_free(coarse);
    PP_TRY(status);
    by_distance(c, values);
    if (has_delay(c)) {
        allow_for_crossing(c, values);
    }
    allow_for_parting(c, values);
    return PP_OK;
}

/* Errors that only add up are twice as large in the second half of the run as in the first. */
static bool is_magnified(const comparison *c)
{
    bool magnified = false;
    for (size_t i = 0; i < c->n; i++) {
        double halves[2] = {0};
        for (size_t j = 0; j < CHECKPOINTS; j++) {
            double *half = &halves[2 * j / CHECKPOINTS];
            *half = fmax(*half, fabs(checkpoint(c, j, 0)[i] - checkpoint(c, j, 1)[i]));
        }
        magnified |= halves[1] > MAGNIFIED * halves[0];
    }
    return magnified;
}

/* Chaos magnifies one direction only, along which the looser run may err little by chance, and then
 * stays close all the way. A third run, with other steps, is unlikely to do so too. */
static pp_status ask_again(const comparison *c, pp_estimate *values)
{
    pp_estimate *again = pp_alloc(c->count, sizeof *again);
    pp_status status = by_looser_run(c, LOOSER / 2, again);
    for (size_t i = 0; i < c->count; i++) {
        values[i].error = fmax(values[i].error, again[i].error);
    }
    free(again);
    return status;
}

static pp_status estimate(comparison *c, pp_estimate *values, size_t *unreliable)
{
    PP_TRY(run_along(c, c->fine, 0));
    c->values = c->history + (size_t)2 * (CHECKPOINTS - 1) * c->count;
    if (!by_companions(c, values)) {
        PP_TRY(by_looser_run(c, LOOSER, values));
        if (has_delay(c) && is_magnified(c)) {
            PP_TRY(ask_again(c, values));
        }
    }
    for (size_t i = 0; i < c->n; i++) {
        /* A variable that moves is also as uncertain as the rounding of the time makes it. */
        double pace = CHECKPOINTS * fabs(c->values[i] - checkpoint(c, CHECKPOINTS - 2, 0)[i]);
        values[i].error += pp_flow_neglected(c->fine->flow, i) + 4 * DBL_EPSILON * pace;
    }
    *unreliable = first_unreliable(c, values);
    return PP_OK;
}

pp_status pp_simulation_estimate(pp_simulation *simulation, double t_end, pp_estimate *values,
                                 size_t *unreliable)
{
    const pp_model *model = simulation->instance->model;
    comparison c = {simulation, model->variable_count, model->variable_count + model->aux_count,
                    t_end};
    c.history = pp_alloc((2 * CHECKPOINTS + 1) * c.count, sizeof(double));
    c.other = c.history + (size_t)2 * CHECKPOINTS * c.count;
    pp_status status = estimate(&c, values, unreliable);
    free(c.history);
    return status;
}
