/* The sides of a piecewise system's switches along a solution: holding, crossing and sliding.
 *
 * Let f0 be the field with the switches of every sliding surface on its lower side, and f0 + D_j that
 * with only those of surface j on the upper one. The motion is f0 + sum of alpha_j D_j, with the
 * shares alpha that keep each surface's h constant. It lasts while they lie in [0, 1]. For one
 * surface this is Filippov's combination. For several it is the only such motion if the D_j add up. */
#ifndef PP_SIDES_H
#define PP_SIDES_H

#include "core/switching/switches.h"

typedef struct {
    size_t which; /* the switch that stands for it */
    double level;
    double *upper; /* the sides with this surface's switches above it */
    double *jump;  /* D, at the latest point */
    double *gradient;
    double contrast; /* the rate of h below the surface, less that above */
} pp_surface;

/* All functions speak of the point in `switches`. */
typedef struct {
    pp_switches switches;
    double *held;
    pp_surface *surfaces; /* the sliding ones, and then one to try */
    size_t sliding, capacity;
    size_t *members; /* for each switch, the number from 1 of the surface that it is on, or 0 */
    double *below, *above; /* its sides on either side of that surface */
    double *slacks;        /* and how far it may stray from it */
    double *shares, *matrix;
    double *corrections; /* of the shares, along a tangent */
    size_t *pivots;
    double *motion, *sum, *gradient, *variation, *trial, *moved; /* scratch */
} pp_sides;

pp_sides pp_sides_make(const pp_piecewise *system, const pp_stepper *stepper);
void pp_sides_release(pp_sides *sides);

/* The field with any selection of sides. */
void pp_sides_field(pp_sides *sides, const double *selection, double *rate);

/* Writes f0, each surface's jump and gradient, and the factors of the matrix that takes shares to
 * rates of h. False if that is singular. */
bool pp_sides_linearise(pp_sides *sides, double *lower);

/* The field with the sides held, or that of sliding. */
void pp_sides_motion(pp_sides *sides, double *rate);

/* Two numbers for each switch, which are positive while its side may be held or its sliding lasts:
 * the room below, and the room above. */
void pp_sides_margins(pp_sides *sides, double *margins);

/* Changes sides where that margin has run out. */
void pp_sides_cross(pp_sides *sides, size_t margin);

/* Follows a jump of the point, before which the switches were last evaluated. The start is one. */
void pp_sides_jump(pp_sides *sides);

/* Whether the point is on every sliding surface, as far as the tolerance can tell. */
bool pp_sides_keep_to_surfaces(pp_sides *sides);

/* Puts y, which is the point's state, back on them. */
void pp_sides_project(pp_sides *sides, double *y);

/* PP_NO_ANSWER unless the motion on several surfaces is defined. */
PP_CHECKED pp_status pp_sides_check_sliding(pp_sides *sides);

#endif
