#include "core/model_cycle.h"

#include "core/forcing.h"
#include "core/memory.h"
#include "core/population.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    DELAY_MULTIPLIERS = 4,
    FEWEST_ROWS = 800,
    MOST_ROWS = 20000
};

static const double EFFORT = 10; /* times that of an attractor, of which theorems ask hundreds */
static const double LOOSEST =
    1e-9; /* tolerance of the steps: a looser one may show a false cycle */
static const double SAME_CYCLE = 1e-3; /* the relative difference of two periods */
static const double NEUTRAL = 1e-6; /* a multiplier this close to 1 is that of a family of cycles */

/* Of the last period of a solution, with the time counted from `origin`. */
static pp_table *tabulate(const pp_solution *solution, size_t n, double period, double origin)
{
    pp_table *table = pp_table_alloc("lap", "t");
    table->columns += n;
    double start = solution->end - period;
    size_t first = pp_solution_find(solution, start);
    size_t steps = solution->count - first;
    size_t parts = 2 + FEWEST_ROWS / steps;
    double *row = pp_alloc(1 + solution->dimension, sizeof *row);
    for (size_t s = first; s < solution->count; s += 1 + steps * parts / MOST_ROWS) {
        pp_segment step = pp_solution_segment(solution, s);
        double from = fmax(start, step.start);
        for (size_t k = 0; k <= parts; k++) {
            double t = from + (step.end - from) * (double)k / (double)parts;
            row[0] = t - origin;
            for (size_t i = 0; i < n; i++) {
                row[1 + i] = pp_solution_value(solution, i, pp_segment_coordinate(&step, i, t));
            }
            pp_table_add(table, NULL, row, 1 + n);
        }
    }
    free(row);
    return table;
}

static void set_multiplier(pp_model_cycle *cycle, size_t k, double complex value, double error)
{
    cycle->values[k] = value;
    cycle->multipliers[k] = (pp_estimate){cabs(value), error};
}

static void set_ranges(pp_model_cycle *cycle, size_t n, const pp_estimate *lowest,
                       const pp_estimate *highest)
{
    cycle->lowest = pp_alloc(2 * n, sizeof(pp_estimate));
    cycle->highest = cycle->lowest + n;
    for (size_t i = 0; i < n; i++) {
        cycle->lowest[i] = lowest[i];
        cycle->highest[i] = highest[i];
    }
}

pp_status pp_attractor_orbit(const pp_attractor *attractor, const pp_orbit_equations *equations,
                             double tolerance, pp_orbit **orbit)
{
    size_t n = equations->system->dimension;
    double period = attractor->period.value;
    bool *is_absent = pp_alloc(n, sizeof *is_absent);
    for (size_t i = 0; i < n; i++) {
        is_absent[i] = attractor->fates[i] == PP_FATE_DIES;
    }
    pp_status status =
        pp_orbit_solve(equations, attractor->solution, period, is_absent, tolerance, orbit);
    free(is_absent);
    if (status == PP_OK && fabs((*orbit)->period.value / period - 1) > SAME_CYCLE) {
        pp_orbit_free(*orbit);
        *orbit = NULL;
        return pp_fail(PP_NO_ANSWER, "collocation leads to another cycle");
    }
    return status;
}

static double constant_period(void *context)
{
    return *(const double *)context;
}

static bool collocate(const pp_instance *instance, double tolerance, double season,
                      pp_model_cycle *cycle)
{
    const pp_model *model = pp_instance_model(instance);
    size_t n = model->variable_count;
    pp_instance *own = pp_instance_copy(instance);
    bool *is_population = pp_alloc(n, sizeof *is_population);
    pp_populations(own, is_population);
    pp_orbit_equations equations = {pp_instance_system(own), is_population,
                                    season > 0 ? constant_period : NULL, &season};
    pp_orbit *orbit = NULL;
    pp_multiplier list[PP_MODEL_CYCLE_MULTIPLIERS];
    size_t count = 0;
    size_t wanted = model->delay_count ? DELAY_MULTIPLIERS : PP_MODEL_CYCLE_MULTIPLIERS;
    bool solved = pp_attractor_orbit(&cycle->attractor, &equations, tolerance, &orbit) == PP_OK &&
                  pp_orbit_multipliers(&equations, orbit, wanted, list, &count) == PP_OK;
    for (size_t k = 0; k < count; k++) {
        solved &= cabs(list[k].value - 1) > NEUTRAL;
    }
    if (solved) {
        cycle->period = season > 0 ? cycle->attractor.period : orbit->period;
        cycle->multiplier_count = count;
        for (size_t k = 0; k < count; k++) {
            set_multiplier(cycle, k, list[k].value, list[k].error);
        }
        set_ranges(cycle, n, orbit->lowest, orbit->highest);
        cycle->lap = tabulate(orbit->lap, n, orbit->period.value, 0);
    }
    pp_orbit_free(orbit);
    pp_instance_free(own);
    free(is_population);
    return solved;
}

static void adopt_attractor(size_t n, double season, pp_model_cycle *cycle)
{
    const pp_attractor *found = &cycle->attractor;
    double start = found->solution->end - found->period.value;
    cycle->method = found->is_solved ? PP_BY_RETURN_MAP : PP_BY_WAITING;
    cycle->period = found->period;
    cycle->multiplier_count = found->multiplier_count;
    cycle->lacks_signs = found->lacks_signs;
    for (size_t k = 0; k < found->multiplier_count; k++) {
        /* An exponent knows nothing below the rounding, nor of the distance to the cycle. */
        double complex value = found->multipliers[k].value;
        double unseen = found->lacks_signs ? DBL_EPSILON + LOOSEST * cabs(value) : 0;
        set_multiplier(cycle, k, value, found->multipliers[k].error + unseen);
    }
    set_ranges(cycle, n, found->lowest, found->highest);
    cycle->lap = tabulate(found->solution, n, found->period.value,
                          season > 0 ? season * floor(start / season) : start);
}

static bool has_moved(const pp_instance *instance, const pp_attractor *found)
{
    pp_instance *own = pp_instance_copy(instance);
    const double *start = pp_instance_start(own).y;
    bool moved = false;
    for (size_t i = 0; i < pp_instance_model(own)->variable_count; i++) {
        moved |= fabs(found->mean[i].value - start[i]) > LOOSEST * fabs(start[i]);
    }
    pp_instance_free(own);
    return moved;
}

/* A start that never moves shows nothing about cycles. */
static pp_status explain_absence(const pp_instance *instance, pp_attractor *found)
{
    const char *name = pp_instance_model(instance)->variables->name;
    if (found->kind == PP_ATTRACTOR_REST || found->has_stopped) {
        PP_FAIL_IF(has_moved(instance, found), PP_NO_ANSWER,
                   "the trajectory comes to rest, at %s = %.6g", name, found->mean->value + 0.0);
        found->kind = PP_ATTRACTOR_UNDECIDED;
        return pp_fail(PP_NO_ANSWER, "the start is an equilibrium: move it, as in %s=VALUE", name);
    }
    return pp_fail(PP_NO_ANSWER, "the trajectory reaches no cycle by t = %.3g: %s", found->t,
                   found->kind == PP_ATTRACTOR_CHAOS       ? "it is chaotic"
                   : found->kind == PP_ATTRACTOR_TORUS     ? "it is quasi-periodic"
                   : found->kind == PP_ATTRACTOR_UNBOUNDED ? "it is unbounded"
                                                           : "it may settle very slowly, and a "
                                                             "larger `effort` waits longer");
}

pp_status pp_model_cycle_search(const pp_instance *instance, pp_model_cycle_options options,
                                pp_model_cycle *cycle)
{
    const pp_model *model = pp_instance_model(instance);
    bool collocates = options.first == PP_BY_COLLOCATION && !model->has_switches &&
                      !model->has_resets && !model->is_map;
    pp_attractor_options asked = {LOOSEST, EFFORT * (options.effort > 0 ? options.effort : 1),
                                  .second_method = options.first == PP_BY_WAITING ||
                                                   (options.first && model->delay_count),
                                  .may_repel = true, .forcing_period = options.forcing_period};
    *cycle = (pp_model_cycle){0};
    double season =
        options.forcing_period > 0 ? options.forcing_period : pp_instance_forcing_period(instance);
    cycle->is_forced = season > 0;
    if (collocates) {
        PP_TRY(pp_attractor_find(instance, asked, &cycle->attractor));
        if (cycle->attractor.kind != PP_ATTRACTOR_CYCLE) {
            return explain_absence(instance, &cycle->attractor);
        }
        if (!cycle->attractor.is_neutral && collocate(instance, options.tolerance, season, cycle)) {
            return PP_OK;
        }
        pp_attractor_release(&cycle->attractor);
    }
    asked.tolerance = fmin(LOOSEST, options.tolerance);
    asked.exponents = model->delay_count ? DELAY_MULTIPLIERS + (season == 0) : 1;
    PP_TRY(pp_attractor_find(instance, asked, &cycle->attractor));
    if (cycle->attractor.kind != PP_ATTRACTOR_CYCLE) {
        return explain_absence(instance, &cycle->attractor);
    }
    adopt_attractor(model->variable_count, season, cycle);
    return PP_OK;
}

pp_status pp_model_cycle_find(const pp_instance *instance, double tolerance, pp_cycle_method first,
                              pp_model_cycle *cycle)
{
    return pp_model_cycle_search(instance, (pp_model_cycle_options){tolerance, first}, cycle);
}

void pp_model_cycle_release(pp_model_cycle *cycle)
{
    free(cycle->lowest);
    pp_table_free(cycle->lap);
    pp_attractor_release(&cycle->attractor);
    *cycle = (pp_model_cycle){0};
}
