/* The return map and its derivative, from the flow and its tangents. The derivative is block triangular:
 * the moving components, the dying ones and the absent ones each have multipliers of their own. */
#include "core/analysis/attractor_lap.h"

#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ITERATIONS = 8,
    DEARER = 50 /* times the steps of the trajectory's own lap, a lap with tangents is given up */
};

static const double NEUTRAL = 1e-7; /* a multiplier this close to 1 is that of a family */
static const double SAME = 1e-6;    /* a distance at which two points of a cycle are one */

typedef struct {
    pp_lap_end *lap;
    const pp_component *components;
    size_t n;
    pp_flow *flow;
    pp_solution *record;
    double period, *start;
    double *monodromy, *rate, *miss; /* after a lap, in the sizes */
    double *matrix;
    size_t *chosen, *pivots;
} return_map;

static bool open_map(return_map *map, pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    size_t n = search->n;
    double *room = pp_alloc(2 * (n + 2) * n, sizeof *room);
    *map = (return_map){lap,
                        search->components,
                        n,
                        .record = pp_solution_alloc(n, search->solution->scales),
                        .period = lap->period,
                        .start = room,
                        .rate = room + n,
                        .miss = room + 2 * n,
                        .monodromy = room + 3 * n,
                        .matrix = room + (3 + n) * n,
                        .chosen = pp_alloc(2 * n, sizeof(size_t))};
    map->pivots = map->chosen + n;
    if (pp_attractor_linearise(search, search->solution, lap->base, n, true, &map->flow) != PP_OK) {
        return false;
    }
    memcpy(map->start, pp_flow_state(map->flow), n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        map->record->scales[i] *= map->components[i].role != PP_DYING;
    }
    return true;
}

static void close_map(return_map *map)
{
    pp_flow_free(map->flow);
    pp_solution_free(map->record);
    free(map->start);
    free(map->chosen);
}

static double size_of(const return_map *map, size_t i)
{
    return map->components[i].role == PP_DYING ? map->components[i].largest
                                               : map->components[i].size;
}

/* False if it fails, or leaves the face on which the dying variables are 0. */
static bool go_round(return_map *map)
{
    const pp_lap_end *lap = map->lap;
    const pp_solution *solution = lap->search->solution;
    size_t n = map->n;
    size_t most = DEARER * (DEARER + pp_solution_find(solution, lap->base) -
                            pp_solution_find(solution, lap->base - lap->period));
    /* An autonomous lap is timed from 0, where the clock has the most digits. */
    double t = lap->search->season > 0 ? lap->base : 0;
    pp_flow_restart(map->flow, t, map->start, NULL);
    map->record->count = 0;
    while (pp_flow_time(map->flow) < t + map->period) {
        if (pp_flow_step(map->flow, t + map->period, map->record) != PP_OK ||
            map->record->count > most) {
            return false;
        }
    }
    pp_segment last = pp_solution_segment(map->record, map->record->count - 1);
    const double *state = pp_flow_state(map->flow);
    bool stays = true;
    for (size_t i = 0; i < n; i++) {
        map->rate[i] = pp_segment_rate(&last, i, last.end) / size_of(map, i);
        map->miss[i] = (state[i] - map->start[i]) / size_of(map, i);
        stays &= map->components[i].role == PP_MOVING || map->miss[i] == 0;
        for (size_t j = 0; j < n; j++) {
            map->monodromy[i * n + j] = state[(1 + j) * n + i] / size_of(map, i);
        }
    }
    return stays;
}

/* Writes the derivative for the components of one role, and returns their number. Without seasons each
 * disturbed lap is ended on the section, which removes the trivial multiplier. */
static size_t derivative(return_map *map, pp_component_role role)
{
    size_t n = map->n;
    bool on_section = role == PP_MOVING && map->lap->search->season == 0;
    size_t s = map->lap->section.component;
    size_t m = 0;
    for (size_t i = 0; i < n; i++) {
        if (map->components[i].role == role && !(on_section && i == s)) {
            map->chosen[m++] = i;
        }
    }
    for (size_t a = 0; a < m; a++) {
        size_t i = map->chosen[a];
        double share = on_section ? map->rate[i] / map->rate[s] : 0;
        for (size_t b = 0; b < m; b++) {
            size_t j = map->chosen[b];
            map->matrix[a * m + b] = map->monodromy[i * n + j] - share * map->monodromy[s * n + j];
        }
    }
    return m;
}

/* The largest modulus of a role's multipliers, or NaN. If `listed`, they join the attractor's. */
static double spectral_radius(return_map *map, pp_component_role role, bool listed)
{
    pp_attractor_search *search = map->lap->search;
    pp_attractor *found = search->found;
    size_t m = derivative(map, role);
    double complex values[PP_ATTRACTOR_MAX_EXPONENTS];
    if (m > 0 && (!pp_all_finite(m * m, map->matrix) ||
                  pp_eigen_solve(m, map->matrix, values, NULL) != PP_OK)) {
        return NAN;
    }
    double radius = 0;
    for (size_t j = 0; j < m; j++) {
        radius = fmax(radius, cabs(values[j]));
    }
    for (size_t j = 0; j < m && listed; j++) {
        size_t k = found->multiplier_count++;
        for (; k > 0 && cabs(found->multipliers[k - 1].value) < cabs(values[j]); k--) {
            found->multipliers[k] = found->multipliers[k - 1];
            search->is_of_absent[k] = search->is_of_absent[k - 1];
        }
        double error = search->options.tolerance * (role == PP_MOVING ? fmax(1, radius) : radius);
        found->multipliers[k] = (pp_attractor_multiplier){values[j], error};
        search->is_of_absent[k] = role == PP_ABSENT;
    }
    return radius;
}

/* Lists the multipliers. Returns the largest of the moving components; or NaN, unless the dying ones
 * decline on the cycle as they do on the trajectory. Their tangents end in the noise of the steps. */
static double list_multipliers(return_map *map)
{
    const pp_lap_end *lap = map->lap;
    lap->search->found->multiplier_count = 0;
    (void)spectral_radius(map, PP_ABSENT, true);
    double least = log(SAME);
    double invasion = fmax(log(spectral_radius(map, PP_DYING, true)), least);
    double decline = fmax(lap->decline, least);
    bool declines = lap->has_underflow ? invasion < -NEUTRAL
                                       : fabs(invasion - decline) <= PP_LINEAR * -invasion;
    double radius = spectral_radius(map, PP_MOVING, true);
    return declines ? radius : NAN;
}

/* One step of Newton's method. Returns its size, or NaN. */
static double correct(return_map *map)
{
    size_t n = map->n;
    size_t s = map->lap->section.component;
    bool on_section = map->lap->search->season == 0;
    size_t m = derivative(map, PP_MOVING);
    double *step = map->matrix + m * m;
    double late = on_section ? map->miss[s] / map->rate[s] : 0;
    for (size_t a = 0; a < m; a++) {
        map->matrix[a * m + a] -= 1;
        step[a] = late * map->rate[map->chosen[a]] - map->miss[map->chosen[a]];
    }
    if (m > 0 && !pp_lu_factor(m, map->matrix, map->pivots)) {
        return NAN;
    }
    pp_lu_solve(m, map->matrix, map->pivots, step);
    for (size_t a = 0; a < m; a++) {
        size_t i = map->chosen[a];
        map->start[i] += step[a] * size_of(map, i);
        late += on_section ? map->monodromy[s * n + i] * step[a] / map->rate[s] : 0;
    }
    map->period -= late;
    return pp_max_norm(m, step) + fabs(late / map->lap->period) * map->lap->swing;
}

/* Whether the closed lap is a shorter one, several times over. */
static bool is_multiple(const return_map *map)
{
    const pp_solution *record = map->record;
    double season = map->lap->search->season;
    for (size_t parts = 2; parts <= record->count; parts++) {
        double part = map->period / (double)parts;
        bool same = season == 0 || lround(map->period / season) % (long)parts == 0;
        for (size_t i = 0; i < map->n && same; i++) {
            double z = pp_solution_coordinate(record, i, record->start + part);
            same = fabs(z - map->start[i]) <= SAME * size_of(map, i);
        }
        if (same) {
            return true;
        }
    }
    return false;
}

static bool converge(return_map *map, double *error)
{
    const pp_attractor_search *search = map->lap->search;
    double reach = PP_NEAR * (search->season > 0 ? 1 : map->lap->swing);
    double own = NAN; /* the spectral radius along the trajectory */
    *error = 2 * reach;
    for (size_t iteration = 0; iteration < ITERATIONS && go_round(map); iteration++) {
        own = iteration ? own : spectral_radius(map, PP_MOVING, false);
        double before = *error;
        *error = own < 1 - NEUTRAL ? correct(map) : NAN;
        bool stalls = !(*error < before / 2);
        if (*error <= search->options.tolerance || (stalls && *error <= SAME)) {
            double radius = list_multipliers(map);
            *error += search->options.tolerance;
            return fabs(own - radius) <= PP_LINEAR * (1 - radius) && !is_multiple(map);
        }
        if (stalls) {
            return false;
        }
    }
    return false;
}

bool pp_lap_solve(pp_lap_end *lap, pp_solution **closed, double *error)
{
    return_map map;
    bool solved = open_map(&map, lap) && converge(&map, error);
    if (solved) {
        lap->period = map.record->end - map.record->start;
        lap->period = lap->search->season > 0 ? map.period : lap->period;
        *closed = map.record;
        map.record = NULL;
    }
    close_map(&map);
    return solved;
}

bool pp_lap_is_stable(pp_lap_end *lap)
{
    return_map map;
    double radius = open_map(&map, lap) && go_round(&map) ? list_multipliers(&map) : NAN;
    double doubt = fmax(NEUTRAL, PP_NOISE * PP_NOISE * lap->search->options.tolerance);
    lap->search->found->is_neutral = fabs(radius - 1) < doubt;
    close_map(&map);
    return radius < (lap->search->options.may_repel ? INFINITY : 1 + doubt);
}
