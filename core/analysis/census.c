#include "core/census.h"

#include "core/analysis/scout.h"
#include "core/memory.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STARTS_PER_FACE = 40,
    PATIENCE = 4, /* times the starts up to the latest find */
    /* Where variables may be negative, every so many starts go to the damped Newton's method, which
     * copes better with rates that level off on both sides, and with poles. It gets a smaller
     * share of a large system, where it is slow. */
    DAMPED_EVERY = 2,
    THOROUGH_EVERY = 7 /* of those */
};

static const double SAME = 1e-9;    /* relative */
static const double NUDGE = 1e-3;   /* relative, to see whether a point is isolated */
static const double FAR_OUT = 1e12; /* times its size, a variable only seems to rest */

typedef struct {
    pp_regime *regime;
    size_t n;
    pp_scout *scout;
    pp_census *census;
    pp_rest trial, probe;
    double *tried; /* the candidates so far */
    size_t tried_count, tried_capacity;
} search;

/* The order of two equilibria, in which values that cannot be told apart are equal. */
static int compare(size_t n, const pp_rest *a, const pp_rest *b)
{
    for (size_t i = 0; i < n; i++) {
        double gap = a->state[i] - b->state[i];
        if (fabs(gap) > SAME * fabs(a->state[i]) + 10 * (a->errors[i] + b->errors[i])) {
            return gap > 0 ? 1 : -1;
        }
    }
    return 0;
}

static bool is_wanted(const search *s, const pp_rest *rest)
{
    bool wanted = pp_scout_admits(s->scout, rest->state, rest->errors);
    for (size_t i = 0; (rest->singular || rest->on_family) && i < s->n; i++) {
        wanted &= isfinite(s->scout->high[i] - s->scout->low[i]) ||
                  fabs(rest->state[i]) < FAR_OUT * s->scout->sizes[i];
    }
    return wanted;
}

/* Whether a nudge of one variable leads to another singular equilibrium, about as close. */
static bool has_neighbour(search *s, const pp_rest *rest)
{
    for (size_t k = 0; k < 2 * s->n; k++) {
        size_t i = k / 2;
        double nudge =
            (k % 2 ? -NUDGE : NUDGE) * (rest->state[i] != 0 ? rest->state[i] : s->scout->sizes[i]);
        memcpy(s->probe.state, rest->state, s->n * sizeof(double));
        s->probe.state[i] += nudge;
        if (pp_regime_find(s->regime, rest->surface, true, &s->probe) == PP_OK &&
            (s->probe.singular || s->probe.on_family) && compare(s->n, &s->probe, rest) != 0 &&
            fabs(log10(fabs((s->probe.state[i] - rest->state[i]) / nudge))) < 2) {
            return true;
        }
    }
    return false;
}

static void store(const search *s, pp_rest *place, const pp_rest *rest)
{
    double *room = place->state;
    *place = *rest;
    place->state = memcpy(room, rest->state, s->n * sizeof(double));
    place->errors = memcpy(room + s->n, rest->errors, s->n * sizeof(double));
}

/* An equilibrium on a jump may be a pseudo-equilibrium too, and then has a linearisation. */
static void prefer_sliding(search *s, pp_rest *rest)
{
    for (size_t k = 1; rest->on_kink && k <= pp_regime_surface_count(s->regime); k++) {
        memcpy(s->probe.state, rest->state, s->n * sizeof(double));
        if (pp_regime_find(s->regime, k, true, &s->probe) == PP_OK &&
            compare(s->n, &s->probe, rest) == 0) {
            store(s, rest, &s->probe);
        }
    }
}

/* Returns whether it is new. */
static bool enter(search *s, pp_rest *rest)
{
    pp_census *census = s->census;
    prefer_sliding(s, rest);
    size_t place = 0;
    for (size_t k = 0; k < census->count; k++) {
        int order = compare(s->n, &census->found[k], rest);
        if (order == 0) {
            return false;
        }
        place += order < 0;
    }
    if ((rest->on_family && census->has_family) || census->count > PP_CENSUS_MOST) {
        return false;
    }
    bool isolated = !(rest->on_family || rest->singular) || !has_neighbour(s, rest);
    rest->on_family &= !isolated;
    if (!isolated) {
        if (census->has_family) {
            return false;
        }
        census->has_family = true;
    }
    memmove(census->found + place + 1, census->found + place,
            (census->count++ - place) * sizeof(pp_rest));
    census->found[place].state = pp_alloc(2 * s->n, sizeof(double));
    store(s, &census->found[place], rest);
    return true;
}

static bool solve_from(search *s, const double *y, size_t surface, bool thorough)
{
    memcpy(s->trial.state, y, s->n * sizeof(double));
    return pp_regime_find(s->regime, surface, thorough, &s->trial) == PP_OK &&
           is_wanted(s, &s->trial) && enter(s, &s->trial);
}

/* Most starts lead to the same few candidates, and one look at each is enough. */
static bool is_fresh(search *s)
{
    const pp_scout *scout = s->scout;
    for (size_t k = 0; k < s->tried_count; k++) {
        const double *y = s->tried + k * s->n;
        size_t i = 0;
        while (i < s->n && fabs(y[i] - scout->y[i]) <= SAME * scout->scales[i]) {
            i++;
        }
        if (i == s->n) {
            return false;
        }
    }
    s->tried = pp_grow(s->tried, &s->tried_capacity, (s->tried_count + 1) * s->n, sizeof(double));
    memcpy(s->tried + s->tried_count++ * s->n, scout->y, s->n * sizeof(double));
    return true;
}

static const double *draw_known(const search *s)
{
    size_t count = s->census->count;
    return count ? s->census->found[gsl_rng_uniform_int(s->scout->rng, count)].state : NULL;
}

/* Returns whether it led to a new equilibrium. */
static bool make_start(search *s, bool has_signs)
{
    pp_scout *scout = s->scout;
    const double *known = draw_known(s);
    size_t surface = pp_scout_draw(scout, known, draw_known(s));
    size_t k = ++s->census->starts;
    size_t every = DAMPED_EVERY + s->n * s->n / 20;
    if (has_signs && k % every == 0) {
        return solve_from(s, scout->y, surface, k / every % THOROUGH_EVERY == 0);
    }
    return pp_scout_run(scout, surface, NULL) && pp_scout_admits(scout, scout->y, NULL) &&
           is_fresh(s) && solve_from(s, scout->y, surface, false);
}

/* Within the scout's bounds. Returns false if new equilibria still turn up when the budget ends. */
static bool search_region(search *s, size_t effort)
{
    pp_census *census = s->census;
    bool has_signs = false;
    for (size_t i = 0; i < s->n; i++) {
        has_signs |= s->scout->low[i] < 0;
    }
    for (size_t k = 0; k <= pp_regime_surface_count(s->regime); k++) {
        census->starts++;
        solve_from(s, s->scout->start, k, true);
    }
    size_t least = (has_signs ? 2 : 1) * pp_scout_starts(s->scout, effort * STARTS_PER_FACE);
    size_t budget = pp_scout_budget(s->scout);
    for (size_t k = 0, latest = 0; k < least || k < PATIENCE * latest; k++) {
        if (census->count > PP_CENSUS_MOST || k > budget) {
            return false;
        }
        pp_progress("%zu equilibria from %zu starts", census->count, census->starts);
        latest = make_start(s, has_signs) ? k : latest;
    }
    return true;
}

static void drop_outsiders(const search *s)
{
    pp_census *census = s->census;
    size_t kept = 0;
    for (const pp_rest *rest = census->found; rest < census->found + census->count; rest++) {
        if (pp_scout_admits(s->scout, rest->state, rest->errors)) {
            census->found[kept++] = *rest;
        } else {
            free(rest->state);
        }
    }
    census->count = kept;
}

/* The equilibria with a negative population come second, since there may be far more of them. */
static pp_status run_search(search *s, const pp_census_request *request)
{
    size_t effort = request->effort ? request->effort : 1;
    PP_FAIL_IF(!search_region(s, effort), PP_FAILED,
               "%zu starts led to %zu equilibria, and new ones still turn up: bound the variables, "
               "as in NAME=FROM:TO",
               s->census->starts, s->census->count);
    double *populations_only = s->scout->low;
    if (memcmp(request->low, populations_only, s->n * sizeof(double)) != 0) {
        bool had_family = s->census->has_family;
        s->scout->low = memcpy(s->probe.errors + s->n, request->low, s->n * sizeof(double));
        s->tried_count = 0;
        s->census->omits_negative = !search_region(s, effort);
        s->scout->low = populations_only;
        if (s->census->omits_negative) {
            drop_outsiders(s);
            s->census->has_family = had_family;
        }
    }
    return PP_OK;
}

pp_status pp_census_search(pp_regime *regime, const pp_census_request *request, pp_census *census)
{
    size_t n = pp_regime_system(regime)->dimension;
    double *room = pp_alloc(5 * n, sizeof(double));
    *census = (pp_census){pp_alloc(PP_CENSUS_MOST + 1, sizeof(pp_rest))};
    search s = {regime,
                n,
                pp_scout_alloc(regime, request->low, request->high, NULL, request->seed),
                census,
                {room, room + n},
                {room + 2 * n, room + 3 * n}};
    pp_status status = run_search(&s, request);
    pp_scout_free(s.scout);
    free(s.tried);
    free(room);
    return status;
}

pp_status pp_census_take(pp_regime *regime, const double *low, const double *high, size_t seed,
                         pp_census *census)
{
    return pp_census_search(regime, &(pp_census_request){low, high, seed}, census);
}

void pp_census_release(pp_census *census)
{
    for (size_t k = 0; k < census->count; k++) {
        free(census->found[k].state);
    }
    free(census->found);
    *census = (pp_census){0};
}
