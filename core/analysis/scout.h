/* Scouting: a quick, rough search for an equilibrium from a random start. What it reaches is only a
 * candidate for pp_regime_find.
 *
 * A *face* is the set of states in which some variables are 0 and stay so. A start lies on one face,
 * and the search never leaves it: the absent variables are no unknowns, and the others keep their
 * signs and have their rates divided by themselves, which removes the equilibria of smaller faces. */
#ifndef PP_SCOUT_H
#define PP_SCOUT_H

#include "core/random.h"
#include "core/regime.h"

typedef struct {
    pp_regime *regime;
    size_t n;
    double *low, *high; /* the bounds, which may be infinite */
    bool *is_population;
    const double *start; /* the file's */
    double *sizes;       /* of the variables, by their bounds or their starts */
    gsl_rng *rng;
    size_t draws;
    double *y;             /* the start, and then the candidate */
    const double *avoided; /* a known equilibrium that repels this search, or NULL */
    double *spare;         /* for a variable that turns out not to stay 0 */

    /* Of a variable, by which its rate is divided. A weak Allee effect makes 0 a double root. */
    double power;
    bool *can_vanish; /* it has been absent on some face */
    size_t *unknowns, *pivots;
    double *scales, *rates, *jacobian, *matrix, *step, *drift;
} pp_scout;

/* NULL bounds are infinite. Without `is_population` it asks population.h. The bounds of a population
 * are raised to 0. */
pp_scout *pp_scout_alloc(pp_regime *regime, const double *low, const double *high,
                         const bool *is_population, size_t seed);
void pp_scout_free(pp_scout *scout);

/* How many starts a search should make at least: this many for each face, as far as that is
 * affordable in this dimension. */
size_t pp_scout_starts(const pp_scout *scout, size_t per_face);

/* How many it may make at most. */
size_t pp_scout_budget(const pp_scout *scout);

/* Draws a start. `a` and `b` are two known equilibria, or NULL; some starts lie beside or between
 * them, or take their sizes. Returns the surface to search on, or 0. */
size_t pp_scout_draw(pp_scout *scout, const double *a, const double *b);

/* Chooses the regime of the start, and brings in the spare value of each variable that does not stay
 * 0. False if the surface is out of reach. */
bool pp_scout_enter_face(const pp_scout *scout, size_t surface);

/* Whether the start leads to a candidate. Unless `over` is NULL, its parameter may change too. */
bool pp_scout_run(pp_scout *scout, size_t surface, const pp_continuation *over);

/* The same from a good guess in scout->y. */
bool pp_scout_refine(pp_scout *scout, size_t surface);

/* Whether a state is within the bounds, up to its errors, which may be NULL for a candidate's. */
bool pp_scout_admits(const pp_scout *scout, const double *y, const double *errors);

#endif
