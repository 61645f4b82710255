/* Rest. That a trajectory has slowed down proves nothing, as it does so near any saddle. It must close in
 * on an equilibrium whose roots are all to the left, from within the reach of that linearisation. */
#include "core/analysis/attractor_search.h"

#include "core/formula/variant.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/regime.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROBES = 3 /* points of the stretch at which the linearisation is compared */
};

static const double SHRINKAGE = 0.5; /* of the distance, from one stretch to the next */

static const double VANISHED = -100; /* a logarithm whose variable no rate feels, but in a ratio */
static const double STILL = 1e-6;    /* a relative change */

typedef struct {
    pp_attractor_search *search;
    double *held; /* the components that take no part: the absent ones, and those without a rate */
    size_t m, *kept;
    pp_regime *regime;
    pp_rest rest;
    double *point, *zeros;
    double distance; /* of the stretch from the equilibrium */
} candidate;

static bool has_slowed(const pp_attractor_search *search)
{
    bool slow = true;
    for (size_t i = 0; i < search->n; i++) {
        const pp_component *component = &search->components[i];
        double swing = pp_solution_value(search->solution, i, component->now[1]) -
                       pp_solution_value(search->solution, i, component->now[0]);
        double peak = pp_attractor_peak(search->solution, i, component->now);
        slow &= component->has_rate
                    ? swing <= 2 * PP_NEAR * peak || peak <= PP_NEAR * component->largest
                    : swing == 0;
    }
    return slow;
}

static void read_point(const candidate *c, double t, double *point)
{
    pp_solution_state(c->search->solution, t, point);
    for (size_t j = 0; j < c->m; j++) {
        point[j] = point[c->kept[j]];
    }
}

static double distance_of(const candidate *c, size_t j, const double range[2])
{
    size_t i = c->kept[j];
    double y = c->rest.state[j];
    double low = pp_solution_value(c->search->solution, i, range[0]);
    double high = pp_solution_value(c->search->solution, i, range[1]);
    return fmax(high - y, y - low) / (y != 0 ? fabs(y) : c->search->components[i].largest);
}

/* A switch or a reset may lie just before the equilibrium, and a family's member depends on the whole way
 * to it. Then only the last digits may be missing. */
static bool closes_in(candidate *c)
{
    const pp_attractor_search *search = c->search;
    const pp_model *model = search->instance->model;
    double noise = PP_NOISE * search->options.tolerance;
    bool shrinks = true;
    c->distance = 0;
    for (size_t j = 0; j < c->m; j++) {
        const pp_component *component = &search->components[c->kept[j]];
        double distance = distance_of(c, j, component->now);
        shrinks &=
            distance <= noise || distance <= SHRINKAGE * distance_of(c, j, component->before);
        c->distance = fmax(c->distance, distance);
    }
    bool is_delicate = model->has_switches || model->has_resets || c->rest.on_family;
    return shrinks && c->distance <= (is_delicate ? noise : PP_NEAR);
}

/* The real part of the rightmost root, at most; or NaN. A family's own 0 is left out. */
static double growth_at(const candidate *c, const pp_rest *rest)
{
    pp_delay_root root;
    size_t count = 0;
    return pp_regime_roots(c->regime, rest, 1, &root, &count) != PP_OK ? NAN
           : count > 0 ? creal(root.value) + root.error
                       : -INFINITY;
}

/* On a kink or a switch there may be no roots. Then the trajectory itself must have shown it: it is there
 * to the last digits, and no variable that is 0 there is rising. */
static bool has_attracted(const candidate *c)
{
    bool falls = c->search->has_moved && (c->rest.surface || c->rest.on_kink) && !c->rest.repels;
    for (size_t j = 0; j < c->m; j++) {
        const pp_component *component = &c->search->components[c->kept[j]];
        falls &= c->rest.state[j] != 0 || component->now[1] < component->before[1] ||
                 (component->now[0] == 0 && component->now[1] == 0);
    }
    return falls;
}

static bool attracts(candidate *c)
{
    const pp_attractor_search *search = c->search;
    double growth = growth_at(c, &c->rest);
    if (isnan(growth) || c->rest.on_kink) {
        return has_attracted(c);
    }
    bool stable = growth < 0 && !c->rest.singular && !c->rest.repels;
    pp_rest probe = c->rest;
    probe.state = c->point;
    probe.errors = c->zeros;
    size_t first = pp_solution_find(search->solution, search->from);
    for (size_t k = 0; k < PROBES && stable && isfinite(growth) && !c->rest.on_family; k++) {
        /* The first steps are the farthest, and a spiral has turned a little in each. */
        size_t step = (size_t)fmin((double)(first + k * k), (double)search->solution->count - 1);
        read_point(c, pp_solution_segment(search->solution, step).start, c->point);
        stable = fabs(growth_at(c, &probe) - growth) <= PP_LINEAR * -growth;
    }
    return stable;
}

static void list_exponents(const candidate *c)
{
    pp_attractor *found = c->search->found;
    size_t wanted = c->search->options.exponents;
    pp_delay_root roots[PP_ATTRACTOR_MAX_EXPONENTS];
    size_t count = 0;
    if (wanted == 0 || c->rest.on_kink ||
        pp_regime_roots(c->regime, &c->rest, wanted, roots, &count) != PP_OK) {
        return;
    }
    found->exponent_count = c->rest.on_family;
    for (size_t k = 0; k < 2 * count && found->exponent_count < wanted; k++) {
        if (k % 2 == 0 || cimag(roots[k / 2].value) != 0) {
            found->exponents[found->exponent_count++] =
                (pp_estimate){creal(roots[k / 2].value), roots[k / 2].error};
        }
    }
}

static void describe(const candidate *c)
{
    const pp_attractor_search *search = c->search;
    pp_attractor *found = search->found;
    found->kind = PP_ATTRACTOR_REST;
    found->period = (pp_estimate){0};
    found->multiplier_count = 0;
    found->is_neutral = c->rest.on_family;
    pp_solution_free(found->solution);
    found->solution = NULL;
    for (size_t i = 0, j = 0; i < search->variables; i++) {
        pp_estimate value = {c->held[i]};
        if (isnan(c->held[i])) {
            value = (pp_estimate){c->rest.state[j], c->rest.errors[j]};
            double drift = c->distance + PP_NOISE * search->options.tolerance;
            value.error += c->rest.on_family ? drift * fabs(value.value) : 0;
            j++;
        }
        found->lowest[i] = found->highest[i] = found->mean[i] = value;
        found->fates[i] = value.value == 0 ? PP_FATE_DIES : PP_FATE_PERSISTS;
    }
}

static void examine(candidate *c)
{
    const pp_attractor_search *search = c->search;
    if (search->options.second_method) {
        pp_regime_forget_derivatives(c->regime);
    }
    (void)pp_regime_conserve(c->regime, NULL);
    size_t surfaces = pp_flow_counts(search->flow).sliding ? pp_regime_surface_count(c->regime) : 0;
    for (size_t surface = surfaces > 0; surface <= surfaces; surface++) {
        read_point(c, search->solution->end, c->rest.state);
        if (pp_regime_find(c->regime, surface, true, &c->rest) == PP_OK &&
            (search->starts_at_rest || (closes_in(c) && attracts(c)))) {
            describe(c);
            list_exponents(c);
            return;
        }
    }
}

static void examine_variant(candidate *c)
{
    pp_model *variant =
        pp_variant_alloc(c->search->instance, (pp_variant_options){.held = c->held});
    pp_instance *instance = pp_instance_alloc(variant);
    read_point(c, c->search->solution->end, c->point);
    memcpy(instance->given, c->point, c->m * sizeof(double)); /* for the conservation laws */
    if (pp_regime_open(instance, &c->regime) == PP_OK) {
        examine(c);
    }
    pp_regime_free(c->regime);
    pp_instance_free(instance);
    pp_variant_free(variant);
}

void pp_attractor_seek_rest(pp_attractor_search *search)
{
    if (!has_slowed(search)) {
        return;
    }
    size_t n = search->n;
    double *room = pp_alloc(5 * n, sizeof *room);
    candidate c = {search,
                   room,
                   .kept = pp_alloc(n, sizeof(size_t)),
                   .rest = {room + n, room + 2 * n},
                   .point = room + 3 * n,
                   .zeros = room + 4 * n};
    pp_solution_state(search->solution, search->solution->end, c.held);
    for (size_t i = 0; i < n; i++) {
        if (search->components[i].has_rate && search->components[i].role != PP_ABSENT) {
            c.held[i] = NAN;
            c.kept[c.m++] = i;
        }
    }
    if (c.m > 0) {
        examine_variant(&c);
    } else if (search->starts_at_rest) {
        describe(&c);
    }
    free(c.kept);
    free(room);
}

/* Whether the logarithms that have vanished fall along straight lines that do not meet, while all else
 * stands still. Writes the state that they head for. */
static bool falls_straight(const pp_attractor_search *search, double *limit)
{
    const pp_solution *solution = search->solution;
    double middle = (solution->start + solution->end) / 2;
    pp_segment last = pp_solution_segment(solution, solution->count - 1);
    size_t vanished = 0;
    bool straight = true;
    for (size_t i = 0; i < search->n && straight; i++) {
        double z = pp_segment_coordinate(&last, i, last.end);
        double change = z - pp_solution_coordinate(solution, i, middle);
        bool vanishes = solution->scales[i] > 0 && z < VANISHED && change < 0;
        double trend = vanishes ? pp_segment_rate(&last, i, last.start) * (last.end - middle) : 0;
        straight = fabs(change - trend) <= (vanishes ? PP_NEAR * -change : STILL * fabs(z));
        for (size_t j = 0; j < search->n && vanishes; j++) {
            double other = pp_segment_coordinate(&last, j, last.end);
            double gain = change - (other - pp_solution_coordinate(solution, j, middle));
            straight &= solution->scales[j] == 0 || other <= z || gain < STILL * -change;
        }
        limit[i] = vanishes ? 0 : pp_solution_value(solution, i, z);
        vanished += vanishes;
    }
    return straight && vanished > 1;
}

/* Where a response depends on a ratio, the origin is 0/0 and has no roots, and the steps fail once the
 * populations underflow. */
void pp_attractor_seek_collapse(pp_attractor_search *search)
{
    const pp_delay_system *system = pp_instance_system(search->instance);
    size_t n = search->variables;
    double *limit = pp_alloc(search->n + (1 + system->delay_count) * n, sizeof *limit);
    double *rates = limit + search->n;
    if (falls_straight(search, limit)) {
        for (size_t j = 0; j < system->delay_count * n; j++) {
            rates[n + j] = limit[j % n];
        }
        system->field(search->solution->end, limit, rates + n, rates, system->context);
    }
    for (size_t i = 0; i < n && !pp_all_finite(n, rates); i++) {
        pp_attractor *found = search->found;
        found->kind = PP_ATTRACTOR_REST;
        found->lowest[i] = found->highest[i] = found->mean[i] =
            (pp_estimate){limit[i], STILL * fabs(limit[i])};
        found->fates[i] = limit[i] == 0 ? PP_FATE_DIES : PP_FATE_PERSISTS;
    }
    free(limit);
}
