/* The choice of a regime's sides, and the test of a point against them. */
#include "core/analysis/regime_state.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROJECTIONS = 30
};

static const double ROUNDING = 1e-13; /* of a sum, relative to its terms */
static const double BESIDE = 1e-9;    /* a surface, relative to the terms of its h */
static const double BESIDE_ZERO = 1e-100;
static const double SAME_SLOPE = 1e-7;

static double side_of(const pp_regime *regime, size_t k, double h)
{
    return regime->pieces->stairs[k] || isnan(h) ? floor(h) : (h > 0) - (h < 0);
}

static double nearest_level(const pp_regime *regime, size_t k, double h)
{
    return regime->pieces->stairs[k] ? round(h) : 0;
}

static const double *evaluate(pp_regime *regime, pp_piecewise_function function,
                              const double *states, const double *sides)
{
    function(&(pp_piecewise_point){0, states, states + regime->system.dimension, sides},
             regime->values, regime->pieces);
    return regime->values;
}

static void release(const pp_regime *regime, double *sides)
{
    for (size_t k = 0; k < pp_regime_surface_count(regime); k++) {
        sides[k] = NAN;
    }
}

/* Each side that is not held becomes that of y. */
static void settle(pp_regime *regime, const double *y, double *sides)
{
    const double *h =
        evaluate(regime, regime->pieces->system.switches, pp_regime_at_rest(regime, y), sides);
    for (size_t k = 0; k < pp_regime_surface_count(regime); k++) {
        sides[k] = isnan(sides[k]) ? side_of(regime, k, h[k]) : sides[k];
    }
}

void pp_regime_choose(pp_regime *regime, const double *y)
{
    const pp_piecewise *pieces = &regime->pieces->system;
    regime->sliding = 0;
    if (pieces->switch_count + pieces->event_count == 0) {
        return;
    }
    release(regime, regime->sides);
    settle(regime, y, regime->sides);
    memcpy(regime->guards, evaluate(regime, pieces->guards, regime->states, regime->sides),
           pieces->event_count * sizeof(double));
}

bool pp_regime_contains(pp_regime *regime, const double *states)
{
    const pp_piecewise *pieces = &regime->pieces->system;
    bool inside = true;
    const double *h = evaluate(regime, pieces->switches, states, regime->sides);
    for (size_t k = 0; k < pieces->switch_count; k++) {
        inside &= isnan(h[k]) || side_of(regime, k, h[k]) == regime->sides[k];
    }
    const double *guards = evaluate(regime, pieces->guards, states, regime->sides);
    for (size_t k = 0; k < pieces->event_count; k++) {
        inside &= (guards[k] > 0) == (regime->guards[k] > 0);
    }
    return inside;
}

/* The size of the terms of the latest h. */
static double terms(const pp_regime *regime, const double *y)
{
    double sum = 0;
    for (size_t i = 0; i < regime->system.dimension; i++) {
        sum += fabs(regime->normal[i] * y[i]);
    }
    return sum;
}

/* Changes that h by `rise`. Each variable moves in proportion to its term, so units play no part. */
static void climb(const pp_regime *regime, double rise, double *y)
{
    size_t n = regime->system.dimension;
    double sum = terms(regime, y);
    double slope = pp_dot(n, regime->normal, regime->normal);
    for (size_t i = 0; i < n; i++) {
        double moved =
            y[i] +
            rise * (sum > 0 ? copysign(y[i], regime->normal[i]) / sum : regime->normal[i] / slope) *
                (regime->normal[i] != 0);
        y[i] = fabs(moved) < ROUNDING * fabs(y[i]) ? 0 : moved;
    }
}

/* Switches that share the surface, as h and -h do, change sides with it. */
static void take_sides_beside(pp_regime *regime, const double *y, size_t surface, double level,
                              double direction, double *sides)
{
    size_t n = regime->system.dimension;
    double *beside = memcpy(regime->jump, y, n * sizeof(double));
    release(regime, sides);
    pp_regime_surface(regime, surface, pp_regime_at_rest(regime, y), sides);
    climb(regime, direction * fmax(BESIDE * terms(regime, y), BESIDE_ZERO), beside);
    sides[surface - 1] = side_of(regime, surface - 1, level + direction / 2);
    settle(regime, beside, sides);
}

bool pp_regime_choose_at(pp_regime *regime, double *y, size_t surface, pp_regime_place place)
{
    bool arrived = false;
    release(regime, regime->sides);
    for (size_t i = 0; i < PROJECTIONS && !arrived; i++) {
        double h = pp_regime_surface(regime, surface, pp_regime_at_rest(regime, y), regime->sides);
        regime->level = nearest_level(regime, surface - 1, h);
        arrived = fabs(h - regime->level) <= ROUNDING * terms(regime, y);
        if (!arrived) {
            climb(regime, regime->level - h, y);
        }
    }
    if (!arrived || !pp_all_finite(regime->system.dimension, y) ||
        (place == PP_REGIME_SLIDING && regime->system.is_map)) {
        return false;
    }
    take_sides_beside(regime, y, surface, regime->level, place == PP_REGIME_ABOVE ? 1 : -1,
                      regime->sides);
    take_sides_beside(regime, y, surface, regime->level, 1, regime->upper);
    regime->sliding = place == PP_REGIME_SLIDING ? surface : 0;
    pp_regime_set_relaxation(regime, y);
    return true;
}

bool pp_regime_choose_for(pp_regime *regime, double *y, size_t surface)
{
    if (surface == 0) {
        pp_regime_choose(regime, y);
    }
    return surface == 0 || pp_regime_choose_at(regime, y, surface, PP_REGIME_SLIDING);
}

static bool lies_on(pp_regime *regime, size_t surface, const double *y, const double *errors,
                    double *level)
{
    double h = pp_regime_surface(regime, surface, pp_regime_at_rest(regime, y), regime->sides);
    *level = nearest_level(regime, surface - 1, h);
    return fabs(h - *level) <= ROUNDING * terms(regime, y) + 4 * terms(regime, errors);
}

static bool slides_on(const pp_regime *regime, size_t k)
{
    return regime->sliding && regime->sides[k] != regime->upper[k];
}

size_t pp_regime_crossed(pp_regime *regime, const double *y, const double *errors)
{
    size_t n = regime->system.dimension;
    for (size_t k = 0; k < pp_regime_surface_count(regime); k++) {
        const double *states = pp_regime_at_rest(regime, y);
        double h = evaluate(regime, regime->pieces->system.switches, states, regime->sides)[k];
        double level = 0;
        if (!slides_on(regime, k) && !isnan(h) && side_of(regime, k, h) != regime->sides[k] &&
            !(lies_on(regime, k + 1, y, errors, &level) &&
              fabs(level - regime->sides[k] - 0.5) < 2)) {
            return k + 1;
        }
    }
    if (regime->sliding) {
        const double *states = pp_regime_at_rest(regime, y);
        regime->system.field(0, states, states + n, regime->matrices, regime);
        return fabs(regime->share - 0.5) <= 0.5 + ROUNDING ? 0 : regime->sliding;
    }
    return 0;
}

/* Compares the rates, and then the Jacobians, of the two sides. */
static bool is_felt(pp_regime *regime, size_t surface, double level, const double *y)
{
    const pp_piecewise *pieces = &regime->pieces->system;
    size_t n = pieces->dimension;
    size_t length = n + regime->inputs * n;
    double *both = pp_alloc(2 * length + pieces->switch_count, sizeof(double));
    double *sides = both + 2 * length;
    for (size_t side = 0; side < 2; side++) {
        take_sides_beside(regime, y, surface, level, side ? 1 : -1, sides);
        const double *states = pp_regime_at_rest(regime, y);
        pp_piecewise_point at = {0, states, states + n, sides};
        pieces->field(&at, both + side * length, pieces->context);
        pieces->jacobian(&at, both + side * length + n, pieces->context);
    }
    const double *above = both + length;
    bool felt = false;
    for (size_t i = 0; i < length; i++) {
        double size = i < n ? 0 : fabs(both[i]);
        for (size_t j = 0; i < n && j < regime->inputs; j++) {
            size += fabs(both[n + j / n * n * n + i * n + j % n] * y[j % n]);
        }
        felt |= !(fabs(above[i] - both[i]) <= SAME_SLOPE * size);
    }
    free(both);
    return felt;
}

size_t pp_regime_touch(pp_regime *regime, const double *y, const double *errors, bool felt)
{
    size_t n = regime->system.dimension;
    for (size_t k = 0; k < pp_regime_surface_count(regime); k++) {
        double level = 0;
        if (!lies_on(regime, k + 1, y, errors, &level)) {
            continue;
        }
        /* Sliding cannot follow a surface that looks into the past, or that no jump leads to. */
        bool is_delayed = pp_max_norm(regime->inputs - n, regime->gradient + 1 + n) > 0;
        if (slides_on(regime, k) ? is_delayed || regime->contrast == 0
                                 : !felt || is_felt(regime, k + 1, level, y)) {
            return k + 1;
        }
    }
    return 0;
}
