/* A smooth lap that has no return map of a few numbers, as with delays, is closed by collocation. */
#include "core/analysis/attractor_lap.h"

#include "core/memory.h"
#include "core/ode/polynomial.h"
#include "core/orbit.h"

#include <math.h>
#include <stdlib.h>

enum {
    MULTIPLIERS = 4,
    MOST_LAPS = 8, /* in a solution that goes round its cycle more than once */
    DEGREE = 7
};

static const double FARTHEST = 0.1; /* from the lap to its cycle, in swings */
static const double SAME = 1e-6;    /* two states, likewise; or a multiplier and 1 */

static double season_of(void *context)
{
    return ((const pp_attractor_search *)context)->season;
}

/* In the coordinates of the search. */
static double coordinate_of(const pp_attractor_search *search, const pp_orbit *orbit, size_t i,
                            double t)
{
    double period = orbit->period.value;
    double z = pp_solution_coordinate(orbit->lap, i, t - period * floor(t / period));
    double scale = search->solution->scales[i];
    return scale > 0 && orbit->lap->scales[i] > 0 ? z - log(scale)
                                                  : pp_solution_value(orbit->lap, i, z);
}

static bool is_present(const pp_attractor_search *search, size_t i)
{
    return search->components[i].role == PP_MOVING || search->components[i].role == PP_MODE;
}

/* Collocation keeps the phase, so like is compared with like. */
static bool is_the_laps_cycle(const pp_lap_end *lap, const pp_orbit *orbit)
{
    const pp_attractor_search *search = lap->search;
    double end = search->season > 0 ? lap->base : 0;
    for (int laps = 1; laps <= MOST_LAPS; laps++) {
        double distance = 0;
        double gap = 0;
        double before = orbit->period.value / laps;
        for (size_t i = 0; i < search->n; i++) {
            double z = coordinate_of(search, orbit, i, end - before);
            double seen =
                pp_solution_coordinate(search->solution, i, lap->base - lap->period / laps);
            double weight = is_present(search, i) / search->components[i].size;
            distance = fmax(distance, weight * fabs(z - seen));
            gap = fmax(gap, weight * fabs(z - coordinate_of(search, orbit, i, end)));
        }
        bool may_repeat = laps > 1 && orbit->seasons % (size_t)laps == 0;
        if (distance > FARTHEST * (search->season > 0 ? 1 : lap->swing) ||
            (may_repeat && gap < SAME)) {
            return false;
        }
    }
    return true;
}

/* The lap with its past. */
static pp_solution *record(const pp_attractor_search *search, const pp_orbit *orbit)
{
    pp_solution *closed = pp_solution_alloc(search->n, search->solution->scales);
    double *terms = pp_alloc(search->n * (DEGREE + 1), sizeof *terms);
    double places[DEGREE + 1];
    double values[DEGREE + 1];
    size_t count = orbit->lap->count;
    for (size_t i = 0; i < search->n; i++) {
        closed->scales[i] *= is_present(search, i);
    }
    for (size_t s = 0; s < count * (2 + (size_t)(search->memory / orbit->period.value)); s++) {
        pp_segment step = pp_solution_segment(orbit->lap, s % count);
        double start = s ? closed->end : 0;
        for (size_t i = 0; i < search->n; i++) {
            for (size_t j = 0; j <= DEGREE; j++) {
                places[j] = (1 - cos(M_PI * ((double)j + 0.5) / (DEGREE + 1))) / 2;
                values[j] = coordinate_of(search, orbit, i, step.start + places[j] * step.length);
            }
            pp_polynomial_through(DEGREE, places, values, terms + i * (DEGREE + 1));
        }
        pp_solution_add(
            closed, &(pp_segment){start, start + step.length, start, step.length, DEGREE, terms});
    }
    free(terms);
    return closed;
}

bool pp_lap_collocate(pp_lap_end *lap, const pp_solution *guess, pp_solution **closed,
                      double *error)
{
    pp_attractor_search *search = lap->search;
    pp_attractor *found = search->found;
    pp_orbit_equations equations = {pp_instance_system(search->instance), NULL,
                                    search->season > 0 ? season_of : NULL, search};
    bool *is_absent = pp_alloc(search->n, sizeof *is_absent);
    for (size_t i = 0; i < search->n; i++) {
        is_absent[i] = !is_present(search, i);
    }
    pp_orbit *orbit = NULL;
    pp_multiplier list[MULTIPLIERS] = {{0}};
    size_t count = 0;
    bool attracts = pp_orbit_solve(&equations, guess, lap->period, is_absent,
                                   PP_NOISE * search->options.tolerance, &orbit) == PP_OK &&
                    is_the_laps_cycle(lap, orbit) &&
                    pp_orbit_multipliers(&equations, orbit, MULTIPLIERS, list, &count) == PP_OK &&
                    cabs(list->value) + list->error < 1 - SAME;
    if (attracts) {
        for (size_t k = 0; k < count; k++) {
            found->multipliers[k] = (pp_attractor_multiplier){list[k].value, list[k].error};
            search->is_of_absent[k] = false;
        }
        found->multiplier_count = count;
        lap->period = orbit->period.value;
        *closed = record(search, orbit);
        *error = orbit->period.error / lap->period + search->options.tolerance;
    }
    pp_orbit_free(orbit);
    free(is_absent);
    return attracts;
}
