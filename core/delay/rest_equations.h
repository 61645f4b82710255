/* The equations f(y, y, ..., y) = 0 of an equilibrium.
 *
 * On a family they are singular, with null vectors v on the right and w on the left. One more
 * unknown m, which must come out as 0, makes them regular:  f + m v = 0,  w y = level. */
#ifndef PP_REST_EQUATIONS_H
#define PP_REST_EQUATIONS_H

#include "core/newton.h"
#include "core/system.h"

#include <stdbool.h>

typedef struct {
    pp_equations equations; /* their context is this struct, which must not move */
    const pp_delay_system *system;
    const double *parameter; /* of a continuation, or NULL */
    bool on_family;
    double *x, *errors; /* the latest solution, with room for m */
    double *right, *left, level;
    double *states, *matrices;
} pp_rest_equations;

/* The system must have been checked. */
void pp_rest_equations_init(pp_rest_equations *rest, const pp_delay_system *system);
void pp_rest_equations_release(pp_rest_equations *rest);

/* Solves from the guess, and leaves the equations in the form that suits the solution. */
PP_CHECKED pp_status pp_rest_equations_solve(pp_rest_equations *rest, const double *guess);

/* Whether m, with this error, is 0. */
bool pp_rest_equations_hold(double m, double error);

#endif
