/* Follows the trajectory, stretch by stretch, and asks after each whether it has arrived. */
#include "core/analysis/attractor_search.h"

#include "core/forcing.h"
#include "core/formula/evaluation.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/population.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_STRETCH = 16,    /* steps */
    MOST_VARIABLES = 400,  /* as for equilibria */
    MOST_RECORDED = 100000 /* steps times components in a stretch: some 15 MB */
};

static const double TOLERANCE = 1e-9;
static const double FINER = 30;     /* the tolerance with which a cycle is found a second time */
static const double BUDGET = 2.5e5; /* steps, times the components and a few more */
static const double LONGER =
    16; /* near rest the steps soar, and a stretch ends at so many times its start */
static const double STOPPED = 1e-6; /* a swing, relative to the largest value */

/* Sizes relative to the start's. No bounded model of anything reaches the first. The second tells a
 * blow-up in a finite time from other failures. */
static const double BOUNDLESS = 1e60, BLOWN_UP = 1e8;

/* A trajectory that has stopped is followed for this many times as long as it has moved, so that the
 * rarest invader shows. Beyond that, a rate that is mere rounding would show too. Likewise for the
 * longest delay, which the clock would lose, and for the depth of a logarithm, which has no digit left. */
static const double PATIENCE = 1e9;
static const double ETERNITY = 1e100; /* for one that has never moved, or never stops */

static double value_at(const pp_attractor_search *search, size_t i, double t)
{
    return pp_solution_value(search->solution, i, pp_solution_coordinate(search->solution, i, t));
}

/* A delay lets a bounded population overshoot by any factor, but not for long. */
static bool has_escaped(const pp_attractor_search *search, double factor)
{
    const pp_solution *solution = search->solution;
    double start = pp_max_norm(search->variables, search->instance->start);
    start = start > 0 ? start : 1;
    for (size_t i = 0; i < search->variables && solution->count > 0; i++) {
        if (fabs(value_at(search, i, solution->end)) > factor * start &&
            fabs(value_at(search, i, solution->end - 2 * search->memory)) > BLOWN_UP * start) {
            return true;
        }
    }
    return false;
}

static bool is_late(const pp_attractor_search *search)
{
    double elapsed = pp_flow_time(search->flow) - search->instance->model->t_start;
    bool is_too_deep = false;
    for (size_t i = 0; i < search->variables; i++) {
        is_too_deep |=
            search->solution->scales[i] > 0 && pp_flow_state(search->flow)[i] < -PATIENCE;
    }
    return is_too_deep || elapsed > fmin(ETERNITY, PATIENCE * search->moved_for) ||
           (search->memory > 0 && elapsed > PATIENCE * search->memory);
}

static void survey(pp_attractor_search *search)
{
    const pp_solution *solution = search->solution;
    search->found->has_stopped = true;
    for (size_t i = 0; i < search->n; i++) {
        pp_component *component = &search->components[i];
        memcpy(component->before, component->now, sizeof component->now);
        pp_solution_range(solution, i, fmin(search->from, solution->end - search->memory),
                          solution->end, component->now);
        component->largest =
            fmax(component->largest, pp_attractor_peak(solution, i, component->now));
        if (isnan(component->sank_at) && component->now[0] < -STOPPED * component->largest &&
            component->first > 0) {
            double t = pp_solution_crossing(solution, (pp_crossing){i, 0, -1}, solution->end);
            component->sank_at = isnan(t) ? search->from : t;
        }
        component->role = component->largest > 0 ? PP_MOVING : PP_ABSENT;
        double swing = pp_solution_value(solution, i, component->now[1]) -
                       pp_solution_value(solution, i, component->now[0]);
        search->found->has_stopped &= swing <= STOPPED * component->largest;
    }
    /* The first stretches may be too short for anything to move. */
    double elapsed = search->from - search->instance->model->t_start;
    search->has_moved |= !search->found->has_stopped;
    search->moved_for = search->has_moved && search->found->has_stopped
                            ? fmin(search->moved_for, elapsed)
                            : INFINITY;
}

/* PP_OK also if the trajectory escapes or collapses, which sets the kind. */
static pp_status extend(pp_attractor_search *search, size_t steps)
{
    pp_solution *solution = search->solution;
    search->earlier = search->from;
    search->from = pp_flow_time(search->flow);
    if (solution->count > 0) {
        pp_solution_keep(solution, search->earlier - 2 * search->memory, search->from);
    }
    pp_status status = PP_OK;
    bool escapes = false;
    double t_start = search->instance->model->t_start;
    double until = search->has_moved ? t_start + LONGER * (search->from - t_start) : INFINITY;
    for (size_t s = 1; s <= steps && status == PP_OK && !escapes && !is_late(search) &&
                       pp_flow_time(search->flow) <= until;
         s++) {
        status = pp_flow_step(search->flow, INFINITY, solution);
        if (status == PP_FAILED || s % FIRST_STRETCH == 1 || is_late(search)) {
            escapes = has_escaped(search, status == PP_OK ? BOUNDLESS : BLOWN_UP);
        }
    }
    search->found->kind = escapes ? PP_ATTRACTOR_UNBOUNDED : PP_ATTRACTOR_UNDECIDED;
    if (!escapes && solution->count > 0) {
        pp_attractor_seek_collapse(search);
    }
    if (solution->end > search->from && solution->count > 0) {
        survey(search);
        search->found->t = solution->end;
    }
    return search->found->kind == PP_ATTRACTOR_UNDECIDED ? status : PP_OK;
}

/* Each stretch has half as many steps as all before it. */
static pp_status follow(pp_attractor_search *search, size_t steps)
{
    pp_attractor *found = search->found;
    for (size_t taken = 0; (double)taken < search->budget && !is_late(search);) {
        PP_TRY(extend(search, steps));
        pp_progress("following the trajectory at t = %.4g", found->t);
        bool has_compared = search->earlier < search->from &&
                            search->earlier >= search->instance->model->t_start + search->memory;
        if (found->kind == PP_ATTRACTOR_UNDECIDED && has_compared && search->season == 0) {
            pp_attractor_seek_rest(search);
        }
        if (found->kind == PP_ATTRACTOR_UNDECIDED && has_compared) {
            pp_attractor_seek_cycle(search);
        }
        if (found->kind != PP_ATTRACTOR_UNDECIDED) {
            break;
        }
        taken += search->solution->count - pp_solution_find(search->solution, search->from);
        search->has_waited |= (double)taken > search->budget / 2;
        steps = (size_t)fmax((double)steps,
                             fmin((double)taken / 2, (double)MOST_RECORDED / (double)search->n));
    }
    return PP_OK;
}

static pp_status open_flow(pp_attractor_search *search, bool lenient)
{
    pp_flow_free(search->flow);
    pp_flow_options options = {search->options.tolerance, search->solution->scales,
                               .lenient = lenient, .implicit = search->options.second_method};
    return pp_flow_open(search->instance, options, &search->flow);
}

static void widen(pp_estimate *fine, pp_estimate coarse)
{
    fine->error += fabs(fine->value - coarse.value);
}

static void compare(pp_attractor *fine, const pp_attractor *coarse, size_t variables)
{
    widen(&fine->period, coarse->period);
    for (size_t i = 0; i < 3 * variables; i++) {
        widen(&fine->lowest[i], coarse->lowest[i]);
    }
    for (size_t k = 0; k < fine->multiplier_count; k++) {
        double nearest = coarse->multiplier_count ? INFINITY : 0;
        for (size_t j = 0; j < coarse->multiplier_count; j++) {
            nearest =
                fmin(nearest, cabs(fine->multipliers[k].value - coarse->multipliers[j].value));
        }
        fine->multipliers[k].error += nearest;
    }
}

/* Goes on from the cycle's base with finer steps. What is not found again was noise. */
static pp_status find_again(pp_attractor_search *search, bool lenient)
{
    pp_attractor *found = search->found;
    pp_solution *solution = search->solution;
    pp_attractor coarse = *found;
    size_t size = 3 * search->variables * sizeof(pp_estimate);
    coarse.lowest = memcpy(pp_alloc(1, size), found->lowest, size);
    double *coordinates = pp_alloc(search->n, sizeof *coordinates);
    pp_solution_coordinates(solution, search->base, coordinates);
    size_t lap = pp_solution_find(solution, search->base) -
                 pp_solution_find(solution, search->base - found->period.value);
    search->options.tolerance /= FINER;
    pp_status status = open_flow(search, lenient);
    if (status == PP_OK) {
        /* Unless the cycle attracts, the errors of the whole way stay. */
        bool afresh = coarse.is_neutral || (coarse.multiplier_count && !search->is_of_absent[0] &&
                                            cabs(coarse.multipliers->value) > 1);
        search->from = afresh ? search->instance->model->t_start : search->earlier;
        solution->count *= !afresh;
        if (!afresh) {
            pp_flow_restart(search->flow, search->base, coordinates, solution);
        }
        status = follow(search, FIRST_STRETCH + 3 * lap);
    }
    if (found->kind == coarse.kind &&
        fabs(found->period.value / coarse.period.value - 1) > PP_NEAR) {
        status = find_again(search, lenient);
    } else if (found->kind == coarse.kind) {
        compare(found, &coarse, search->variables);
    }
    free(coordinates);
    free(coarse.lowest);
    return status;
}

static void describe_stretch(pp_attractor_search *search)
{
    pp_attractor *found = search->found;
    const pp_solution *solution = search->solution;
    double *means = pp_alloc(2 * search->n, sizeof *means);
    pp_solution_means(solution, search->from, solution->end, false, means);
    for (size_t i = 0; i < search->variables; i++) {
        const pp_component *component = &search->components[i];
        double low = pp_solution_value(solution, i, component->now[0]);
        double high = pp_solution_value(solution, i, component->now[1]);
        found->lowest[i] = (pp_estimate){low, high - low};
        found->highest[i] = (pp_estimate){high, high - low};
        found->mean[i] = (pp_estimate){means[i], high - low};
        found->fates[i] = PP_FATE_UNDECIDED;
    }
    found->period = (pp_estimate){0};
    found->multiplier_count = 0;
    found->is_neutral = false;
    pp_solution_free(found->solution);
    found->solution = NULL;
    free(means);
}

/* A constant harvest or a square root takes a population to 0 in a finite time, after which the equations
 * mean nothing, and may well fail. Returns whether one has died so. */
static bool note_extinction(pp_attractor_search *search, bool has_failed)
{
    const pp_solution *solution = search->solution;
    pp_attractor *found = search->found;
    bool *is_population = NULL;
    for (size_t i = 0;
         i < search->variables && solution->count > 0 && !search->instance->model->is_map; i++) {
        const pp_component *component = &search->components[i];
        pp_segment last = pp_solution_segment(solution, solution->count - 1);
        double y = pp_segment_coordinate(&last, i, last.start);
        double loss = -pp_segment_rate(&last, i, last.start) *
                      (last.start - search->instance->model->t_start);
        bool ends_at_zero = has_failed && y < STOPPED * component->largest && y < STOPPED * loss;
        double t = component->sank_at;
        if (solution->scales[i] > 0 || component->first <= 0 || (isnan(t) && !ends_at_zero)) {
            continue;
        }
        if (!is_population) {
            is_population = pp_alloc(search->variables, sizeof *is_population);
            pp_populations(search->instance, is_population);
        }
        t = isnan(t) ? solution->end : t;
        if (is_population[i] && (!found->extinct || t < found->extinct_at)) {
            found->extinct = 1 + i;
            found->extinct_at = t;
        }
    }
    free(is_population);
    if (found->extinct) {
        found->fates[found->extinct - 1] = PP_FATE_DIES;
    }
    return found->extinct;
}

static pp_status attempt(pp_attractor_search *search, double tolerance, bool lenient)
{
    pp_attractor *found = search->found;
    search->options.tolerance = tolerance;
    search->solution->count = 0;
    search->moved_for = INFINITY;
    search->has_moved = false;
    search->from = search->instance->model->t_start;
    PP_TRY(open_flow(search, lenient));
    for (size_t i = 0; i < search->n; i++) {
        search->components[i] = (pp_component){
            .first = pp_flow_state(search->flow)[i],
            .sank_at = NAN,
            .has_rate = i < search->variables && (search->instance->model->is_map ||
                                                  search->instance->rates.outputs[i] != NODE_ZERO)};
    }
    PP_TRY(follow(search, FIRST_STRETCH));
    if (found->period.value > 0) {
        PP_TRY(find_again(search, lenient));
    }
    if (found->kind == PP_ATTRACTOR_UNDECIDED || found->kind == PP_ATTRACTOR_UNBOUNDED) {
        describe_stretch(search);
    }
    if (found->kind == PP_ATTRACTOR_UNDECIDED && !found->has_stopped && !is_late(search)) {
        return pp_attractor_seek_aperiodic(search);
    }
    return found->period.value > 0 ? pp_attractor_cycle_exponents(search) : PP_OK;
}

static bool starts_at_rest(pp_instance *instance)
{
    const pp_model *model = instance->model;
    size_t n = model->variable_count;
    pp_delay_start start = pp_instance_start(instance);
    double *states = pp_alloc((2 + model->delay_count) * n, sizeof *states);
    for (size_t i = n; i < (2 + model->delay_count) * n; i++) {
        states[i] = start.y[i % n];
    }
    instance->system.field(start.t, start.y, states + n, states, instance);
    bool rests = !start.history && !model->has_resets && pp_max_norm(n, states) == 0;
    free(states);
    return rests;
}

static pp_status prepare(pp_attractor_search *search)
{
    pp_instance *instance = search->instance;
    const pp_model *model = instance->model;
    PP_FAIL_IF(model->variable_count > MOST_VARIABLES, PP_BAD_INPUT,
               "an attractor is sought for at most %d variables, not %zu", MOST_VARIABLES,
               model->variable_count);
    PP_TRY(pp_instance_update(instance));
    double season = search->options.forcing_period > 0 ? search->options.forcing_period
                                                       : pp_instance_forcing_period(instance);
    PP_FAIL_IF(isnan(season), PP_BAD_INPUT,
               "the model depends on the time t, and no period of that is seen in its formulas; "
               "if it has one, give it as forcing=T");
    for (size_t whole = 1; model->is_map && whole <= MOST_RECORDED; whole++) {
        double steps = season > 0 ? season * (double)whole : 1;
        if (fabs(steps - round(steps)) <= TOLERANCE * steps) {
            season = round(steps);
            break;
        }
    }
    search->season = season;
    for (size_t k = 0; k < model->delay_count; k++) {
        search->memory = fmax(search->memory, instance->delays[k]);
    }
    search->starts_at_rest = starts_at_rest(instance);
    search->budget = BUDGET * (search->options.effort > 0 ? search->options.effort : 1) /
                     (double)(search->n + 6);
    search->options.exponents =
        (size_t)fmin((double)search->options.exponents, PP_ATTRACTOR_MAX_EXPONENTS);
    return pp_flow_logarithms(instance, search->solution->scales);
}

pp_status pp_attractor_find(const pp_instance *instance, pp_attractor_options options,
                            pp_attractor *attractor)
{
    size_t variables = instance->model->variable_count;
    size_t n = pp_flow_dimension(instance->model);
    *attractor = (pp_attractor){.lowest = pp_alloc(3 * variables, sizeof(pp_estimate)),
                                .fates = pp_alloc(variables, sizeof(pp_fate))};
    attractor->highest = attractor->lowest + variables;
    attractor->mean = attractor->highest + variables;
    pp_attractor_search search = {pp_instance_copy(instance),
                                  options,
                                  attractor,
                                  n,
                                  variables,
                                  .solution = pp_solution_alloc(n, NULL),
                                  .components = pp_alloc(n, sizeof(pp_component))};
    double tolerance = options.tolerance > 0 ? options.tolerance : TOLERANCE;
    pp_status status = prepare(&search);
    status = status == PP_OK ? attempt(&search, tolerance, false) : status;
    if (status != PP_BAD_INPUT && note_extinction(&search, status != PP_OK) && status != PP_OK) {
        describe_stretch(&search);
        attractor->fates[attractor->extinct - 1] = PP_FATE_DIES;
        attractor->kind = PP_ATTRACTOR_UNDECIDED;
        attractor->has_stopped = false;
        status = PP_OK;
    }
    if (status == PP_FAILED && pp_flow_may_retry(search.flow)) {
        attractor->period.value = 0;
        status = attempt(&search, tolerance, true);
    }
    if (status == PP_OK && options.wants_aux && attractor->kind != PP_ATTRACTOR_UNDECIDED &&
        attractor->kind != PP_ATTRACTOR_UNBOUNDED) {
        pp_attractor_describe_aux(&search);
    }
    attractor->has_stopped &= status == PP_OK && attractor->kind == PP_ATTRACTOR_UNDECIDED;
    if (status != PP_OK) {
        attractor->kind = PP_ATTRACTOR_UNDECIDED;
        memset(attractor->fates, 0, variables * sizeof(pp_fate));
    }
    pp_flow_free(search.flow);
    pp_solution_free(attractor->solution ? search.solution : NULL);
    attractor->solution = attractor->solution ? attractor->solution : search.solution;
    pp_instance_free(search.instance);
    free(search.components);
    return status == PP_NO_ANSWER ? PP_FAILED : status;
}

void pp_attractor_release(pp_attractor *attractor)
{
    free(attractor->lowest);
    free(attractor->fates);
    free(attractor->aux);
    pp_solution_free(attractor->solution);
    *attractor = (pp_attractor){0};
}
