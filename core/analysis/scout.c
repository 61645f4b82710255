#include "core/analysis/scout.h"

#include "core/analysis/regime_state.h"
#include "core/census.h"
#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"
#include "core/population.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_STARTS = 60,
    USUAL_STARTS = 2000,
    MOST_STARTS = 30000,
    BUDGET = 8,        /* times the starts that are affordable */
    FACES_IN_TURN = 6, /* up to this many variables; beyond, the faces are drawn */
    MOST_STEPS = 40,   /* Newton's method halves its way down a parabola: that is twelve decades */
    MOST_FALLS = 12    /* a variable that falls so often is on its way to a smaller face */
};

static const double WORK = 5e6;        /* starts times the cube of the dimension */
static const double BALANCED = 1e-8;   /* of a rate's terms; one more step then gives all digits */
static const double ROUGH = 1e-6;      /* a candidate's relative error, at worst */
static const double SHIFT = 1e-13;     /* of the scaled diagonal, so that a family is reached too */
static const double FALL = 10;         /* the least factor, if a step would cross 0 */
static const double LEAP = 1e3;        /* the greatest factor of one step */
static const double STEEPEST = 1e4;    /* relative change of a variable, over the range */
static const double DIFFERENCE = 1e-7; /* near the root of the rounding, for a one-sided slope */

pp_scout *pp_scout_alloc(pp_regime *regime, const double *low, const double *high,
                         const bool *is_population, size_t seed)
{
    size_t n = regime->system.dimension;
    size_t m = n + 1;
    pp_scout *s = pp_alloc(1, sizeof *s);
    double *room = pp_alloc(m * (10 + 2 * m), sizeof(double));
    *s = (pp_scout){regime,
                    n,
                    .low = room,
                    .high = room + m,
                    .sizes = room + 2 * m,
                    .y = room + 3 * m,
                    .spare = room + 4 * m,
                    .scales = room + 5 * m,
                    .rates = room + 6 * m,
                    .step = room + 7 * m,
                    .drift = room + 8 * m,
                    .jacobian = room + 10 * m,
                    .matrix = room + m * (10 + m),
                    .rng = pp_random_alloc(seed, 0),
                    .is_population = pp_alloc(2 * m, sizeof(bool)),
                    .unknowns = pp_alloc(2 * m, sizeof(size_t))};
    s->can_vanish = s->is_population + m;
    s->pivots = s->unknowns + m;
    s->start =
        memcpy(room + 9 * m, pp_instance_start(pp_regime_instance(regime)).y, n * sizeof *room);
    bool all_declared = low;
    for (size_t i = 0; i < n; i++) {
        s->low[i] = low ? low[i] : -INFINITY;
        s->high[i] = high ? high[i] : INFINITY;
        all_declared &= isfinite(s->low[i]);
    }
    if (is_population) {
        memcpy(s->is_population, is_population, n * sizeof(bool));
    } else if (!all_declared) {
        pp_populations(pp_regime_instance(regime), s->is_population);
    }
    for (size_t i = 0; i < n; i++) {
        s->is_population[i] = isfinite(s->low[i]) ? s->low[i] >= 0 : s->is_population[i];
        s->low[i] = s->is_population[i] ? fmax(0, s->low[i]) : s->low[i];
        double width = s->high[i] - s->low[i];
        s->sizes[i] = s->start[i] != 0 ? fabs(s->start[i]) : isfinite(width) ? width : 1;
    }
    return s;
}

void pp_scout_free(pp_scout *scout)
{
    gsl_rng_free(scout->rng);
    free(scout->low);
    free(scout->is_population);
    free(scout->unknowns);
    free(scout);
}

size_t pp_scout_starts(const pp_scout *scout, size_t per_face)
{
    double n = (double)scout->n;
    double wanted = (double)per_face * (pp_regime_surface_count(scout->regime) ? 3 : 1);
    for (size_t i = 0; i < scout->n; i++) {
        wanted *= scout->low[i] < scout->high[i] ? 2 : 1;
    }
    return (size_t)fmax(FEWEST_STARTS, fmin(fmin(USUAL_STARTS, wanted), WORK / (n * n * n)));
}

size_t pp_scout_budget(const pp_scout *scout)
{
    return (size_t)fmin(MOST_STARTS, BUDGET * fmax(FEWEST_STARTS, WORK / pow((double)scout->n, 3)));
}

bool pp_scout_admits(const pp_scout *scout, const double *y, const double *errors)
{
    bool inside = true;
    for (size_t i = 0; i < scout->n; i++) {
        double slack = errors ? 4 * errors[i] : ROUGH * scout->scales[i];
        inside &= scout->low[i] - slack <= y[i] && y[i] <= scout->high[i] + slack;
    }
    return inside;
}

/* Starts */

static double draw(const pp_scout *s, double low, double high)
{
    return pp_random_uniform(s->rng, low, high);
}

static bool chance(const pp_scout *s, double probability)
{
    return draw(s, 0, 1) < probability;
}

/* `spread` is in decades, and `negative` the chance of that sign. */
static double draw_value(const pp_scout *s, size_t i, double size, double spread, double negative)
{
    double sign = s->low[i] < 0 && chance(s, negative) ? -1 : 1;
    double value = sign * size * exp(M_LN10 * draw(s, -spread, spread));
    if (isfinite(s->high[i] - s->low[i]) &&
        (value < s->low[i] || value > s->high[i] || chance(s, 0.5))) {
        double share = chance(s, 0.5) ? 1 : exp(-M_LN10 * draw(s, 0, spread));
        double nearest = fmax(s->low[i], fmin(s->high[i], 0));
        return nearest + share * (draw(s, s->low[i], s->high[i]) - nearest);
    }
    return value;
}

static void draw_afresh(const pp_scout *s, const double *known)
{
    static const double spreads[] = {0.1, 0.5, 1, 1, 2, 4, PP_CENSUS_DECADES};
    static const double shares[] = {0, 0.2, 0.5, 0.8};
    double spread = spreads[gsl_rng_uniform_int(s->rng, PP_COUNT(spreads))];
    double negative = shares[gsl_rng_uniform_int(s->rng, PP_COUNT(shares))];
    double room = chance(s, 0.3) ? PP_CENSUS_DECADES - spread : 0;
    double common = exp(M_LN10 * draw(s, -room, room));
    for (size_t i = 0; i < s->n; i++) {
        double size = known && known[i] != 0 && chance(s, 0.5) ? known[i] : common * s->sizes[i];
        s->y[i] = s->spare[i] = draw_value(s, i, fabs(size), spread, negative);
    }
}

/* The first start lacks every variable. Every other one lacks none, since that face is the hardest, and
 * the rest go to the faces between. */
static void draw_face(const pp_scout *s, size_t turn)
{
    const double shares[] = {0.2, 0.5, 0.8, 1 - 1 / (double)s->n};
    double absent = shares[turn / 2 % PP_COUNT(shares)];
    bool in_turn = 1 < s->n && s->n <= FACES_IN_TURN;
    size_t face = in_turn ? 1 + turn / 2 % (((size_t)1 << s->n) - 2) : 0;
    for (size_t i = 0; turn % 2 == 0 && i < s->n; i++) {
        bool is_present = turn > 0 && (in_turn ? face >> i & 1 : s->n == 1 || !chance(s, absent));
        s->y[i] = is_present || s->low[i] > 0 || s->high[i] < 0 ? s->y[i] : 0;
    }
}

/* Between two known equilibria, or beside one, or at one with a species added or taken away. */
static void draw_from_known(const pp_scout *s, const double *a, const double *b)
{
    double share = draw(s, -0.5, 1.5);
    double shake = exp(M_LN10 * draw(s, -3, 0));
    size_t changed = chance(s, 0.5) ? gsl_rng_uniform_int(s->rng, s->n) : s->n;
    for (size_t i = 0; i < s->n; i++) {
        double y = changed < s->n ? a[i] : a[i] + share * (b[i] - a[i]);
        y *= 1 + draw(s, -shake, shake);
        s->y[i] = i == changed ? (a[i] != 0 ? 0 : s->spare[i]) : s->low[i] >= 0 ? fabs(y) : y;
    }
}

size_t pp_scout_draw(pp_scout *scout, const double *a, const double *b)
{
    size_t surfaces = scout->draws > 0 ? pp_regime_surface_count(scout->regime) : 0;
    draw_afresh(scout, a);
    scout->avoided = chance(scout, 0.5) ? a : NULL;
    if (a && chance(scout, 0.3)) {
        draw_from_known(scout, a, b);
    } else {
        draw_face(scout, scout->draws++);
    }
    return surfaces && chance(scout, 0.4) ? 1 + gsl_rng_uniform_int(scout->rng, surfaces) : 0;
}

/* The search */

bool pp_scout_enter_face(const pp_scout *scout, size_t surface)
{
    const pp_scout *s = scout;
    s->y[s->n] = 0.5;
    for (bool fed = true; fed;) {
        if (!pp_regime_choose_for(s->regime, s->y, surface)) {
            return false;
        }
        pp_regime_balance(s->regime, s->y, s->rates);
        fed = false;
        for (size_t i = 0; i < s->n; i++) {
            if (s->y[i] == 0 && s->rates[i] != 0 && s->spare[i] != 0) {
                s->y[i] = s->spare[i];
                s->spare[i] = 0;
                fed = true;
            }
        }
    }
    return true;
}

static void slope_by(const pp_scout *s, double *input, double step, double *out)
{
    double value = *input;
    *input += step;
    pp_regime_balance(s->regime, s->y, out);
    for (size_t i = 0; i < pp_regime_order(s->regime); i++) {
        out[i] = (out[i] - s->rates[i]) / (*input - value);
    }
    *input = value;
}

static void linearise(const pp_scout *s, size_t count)
{
    size_t order = pp_regime_order(s->regime);
    pp_regime_balance(s->regime, s->y, s->rates);
    if (s->regime->system.jacobian) {
        pp_regime_balance_jacobian(s->regime, s->y, s->jacobian);
        return;
    }
    for (const size_t *j = s->unknowns; j < s->unknowns + count; j++) {
        slope_by(s, &s->y[*j], DIFFERENCE * s->scales[*j], s->step);
        for (size_t i = 0; i < order; i++) {
            s->jacobian[i * order + *j] = s->step[i];
        }
    }
}

/* In a loose search, only a population that can vanish keeps its sign. */
static bool keeps_sign(const pp_scout *s, size_t i, bool loose)
{
    return i < s->n && s->y[i] != 0 && (!loose || (s->can_vanish[i] && s->is_population[i]));
}

/* Scales the unknowns and the equations, and returns the largest rate over its terms. */
static double set_up(const pp_scout *s, size_t count, bool loose)
{
    size_t order = pp_regime_order(s->regime);
    double worst = 0;
    for (size_t row = 0; row < count; row++) {
        size_t i = s->unknowns[row];
        double *entries = s->matrix + row * count;
        if (s->can_vanish[i] && keeps_sign(s, i, loose)) {
            s->jacobian[i * order + i] -= s->power * s->rates[i] / s->y[i];
        }
        double terms = 0;
        for (size_t k = 0; k < count; k++) {
            entries[k] = s->jacobian[i * order + s->unknowns[k]] * s->scales[s->unknowns[k]];
            terms += fabs(entries[k]);
        }
        double weight = 1 / (terms + fabs(s->rates[i]) + DBL_MIN);
        for (size_t k = 0; k < count; k++) {
            entries[k] *= weight;
        }
        entries[row] += SHIFT;
        s->step[row] = -weight * s->rates[i];
        s->drift[row] = -weight * s->drift[i];
        worst = fabs(s->step[row]) <= worst ? worst : fabs(s->step[row]);
    }
    return worst;
}

/* Of all the steps that solve the linear equations, with a change of the parameter, the shortest. */
static void roam(const pp_scout *s, size_t count, const pp_continuation *over)
{
    double range = over->high - over->low;
    pp_lu_solve(count, s->matrix, s->pivots, s->drift);
    double change = -pp_dot(count, s->step, s->drift) /
                    (pp_dot(count, s->drift, s->drift) + 1 / (range * range));
    double from = *over->parameter;
    *over->parameter = fmax((from + over->low) / 2, fmin((from + over->high) / 2, from + change));
    pp_add_multiple(count, *over->parameter - from, s->drift, s->step);
}

/* Deflation: the step for the rates divided by the distance from a known equilibrium of this face. It
 * leads to the next one, however far away or close by. */
static void deflate(const pp_scout *s, size_t count)
{
    double along = 0;
    double square = 0;
    for (size_t k = 0; k < count && s->unknowns[k] < s->n; k++) {
        size_t i = s->unknowns[k];
        double apart = s->y[i] / s->avoided[i] - 1;
        along += apart * s->step[k] * s->scales[i] / s->avoided[i];
        square += apart * apart;
    }
    double factor = square / (square + along);
    for (size_t k = 0; isfinite(factor) && k < count; k++) {
        s->step[k] *= factor;
    }
}

/* A step far across 0 comes from a rate that has saturated, and so is nearly linear in the variable's
 * reciprocal. Returns whether some variable fell in that way. */
static bool advance(const pp_scout *s, size_t count, bool loose)
{
    bool fell = false;
    for (size_t k = 0; k < count; k++) {
        size_t i = s->unknowns[k];
        if (keeps_sign(s, i, loose)) {
            double factor = 1 + (s->y[i] > 0 ? s->step[k] : -s->step[k]);
            fell |= factor < 1 / FALL;
            s->y[i] *= factor < 1 / FALL ? 1 / fmin(FALL - factor, LEAP) : fmin(factor, LEAP);
            s->scales[i] = fabs(s->y[i]);
        } else {
            s->y[i] += s->scales[i] * fmax(-FALL, fmin(s->step[k], FALL));
            s->scales[i] = fmax(fabs(s->y[i]), s->scales[i] / (i < s->n ? FALL : 1));
        }
    }
    return fell;
}

static bool search(pp_scout *scout, size_t surface, const pp_continuation *over, bool loose)
{
    const pp_scout *s = scout;
    if (!pp_scout_enter_face(s, surface)) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < pp_regime_order(s->regime); i++) {
        bool is_pushed = s->y[i] == 0 && s->rates[i] != 0; /* as a velocity is, beside rest */
        s->can_vanish[i] |= s->y[i] == 0 && !is_pushed;
        s->scales[i] = is_pushed ? s->sizes[i] : fabs(s->y[i]);
        s->unknowns[count] = i;
        count += s->scales[i] != 0;
        if (s->avoided && i < s->n && (s->avoided[i] == 0) != (s->y[i] == 0)) {
            scout->avoided = NULL;
        }
    }
    for (size_t steps = 0, falls = 0; steps < MOST_STEPS && falls < MOST_FALLS; steps++) {
        linearise(s, count);
        if (over) {
            slope_by(s, over->parameter, DIFFERENCE * (over->high - over->low), s->drift);
        }
        double worst = set_up(s, count, loose);
        if (!(worst < 1) || !pp_lu_factor(count, s->matrix, s->pivots)) {
            return false;
        }
        pp_lu_solve(count, s->matrix, s->pivots, s->step);
        if (over) {
            roam(s, count, over);
        } else if (s->avoided && worst >= BALANCED) {
            deflate(s, count);
        }
        falls += advance(s, count, loose);
        if (worst < BALANCED) {
            /* A free parameter is also drawn to where a population vanishes, which is no place to start from. */
            return pp_all_finite(s->n, s->y) &&
                   (!over || pp_max_norm(count, s->drift) * (over->high - over->low) < STEEPEST);
        }
    }
    return false;
}

bool pp_scout_run(pp_scout *scout, size_t surface, const pp_continuation *over)
{
    scout->power = chance(scout, 0.25) ? 2 : 1;
    return search(scout, surface, over, chance(scout, 0.3));
}

bool pp_scout_refine(pp_scout *scout, size_t surface)
{
    scout->avoided = NULL;
    scout->power = 1;
    memset(scout->spare, 0, scout->n * sizeof(double));
    return search(scout, surface, NULL, true);
}
