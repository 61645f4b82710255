/* The inside of a regime. */
#ifndef PP_REGIME_STATE_H
#define PP_REGIME_STATE_H

#include "core/formula/pieces.h"
#include "core/regime.h"

typedef struct {
    size_t variable; /* whose weight is 1 */
    double level;
    double *weights;
} pp_law;

struct pp_regime {
    pp_pieces *pieces;
    pp_delay_system system;
    size_t inputs; /* the length of `states` */

    double *sides, *upper; /* when it slides, those below and above the surface */
    double *guards;        /* their values at the point that chose the sides */
    size_t sliding;        /* the surface, or 0 */
    double level;          /* of its h */

    pp_law *laws;
    size_t law_count;
    double relaxation; /* the rate at which a conserved quantity is drawn to its value */

    pp_continuation plain; /* before it was stretched; else its parameter is NULL */
    double stretched, scale;

    /* At the latest point of sliding. */
    double share; /* alpha */
    double
        contrast; /* the rate of h below the surface less that above; 0 if the jump is along it */
    double *jump, *normal, *gradient;

    double *states, *values, *matrices; /* scratch */
};

typedef enum {
    PP_REGIME_BELOW = -1,
    PP_REGIME_SLIDING,
    PP_REGIME_ABOVE
} pp_regime_place;

/* regime_sides.c */

/* Moves y onto a surface, and holds the sides that are next to it there. False if that fails. */
bool pp_regime_choose_at(pp_regime *regime, double *y, size_t surface, pp_regime_place place);

/* Chooses the regime for a search from y: sliding on a surface or, if that is 0, the sides of y. */
bool pp_regime_choose_for(pp_regime *regime, double *y, size_t surface);

/* A surface beyond which the equilibrium lies, or 0 if it is one of the model's. */
size_t pp_regime_crossed(pp_regime *regime, const double *y, const double *errors);

/* A surface on which it lies, or 0. If `felt`, the field or its Jacobian must jump there. */
size_t pp_regime_touch(pp_regime *regime, const double *y, const double *errors, bool felt);

/* regime.c */

/* y at the present and at each delay, in regime->states. */
const double *pp_regime_at_rest(pp_regime *regime, const double *y);

/* Fills regime->gradient, with that by the time first, and regime->normal, its sum over the delays.
 * Returns h. */
double pp_regime_surface(pp_regime *regime, size_t surface, const double *states,
                         const double *sides);

/* The equations of an equilibrium, which need no relaxation. A conservation law takes the place of
 * its variable's rate. In sliding, alpha is one more unknown, and h = 0 one more equation. The
 * Jacobian is there only while the system has one. */
size_t pp_regime_order(const pp_regime *regime);
void pp_regime_balance(pp_regime *regime, const double *x, double *out);
void pp_regime_balance_jacobian(pp_regime *regime, const double *x, double *out);

/* Sets the relaxation to a rate that is typical at y. */
void pp_regime_set_relaxation(pp_regime *regime, const double *y);

#endif
