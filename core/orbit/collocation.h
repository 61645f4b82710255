/* The collocation equations of a periodic orbit, and their linearisation.
 *
 * With u(s) = y(s T), they are u' = T f at each Gauss point, and continuity at each left end. They are
 * laid out like the profile, whose first two places go to the equations that fix the point along the
 * family and the phase. Equations and corrections are measured in the profile's scales.
 *
 * The matrix of each interval is factored, which leaves a recurrence from one interval to the next. */
#ifndef PP_COLLOCATION_H
#define PP_COLLOCATION_H

#include "core/orbit/profile.h"

/* Start from {equations, settings}, and release it. A term is the state or a delayed state. */
typedef struct {
    const pp_orbit_equations *equations;
    const pp_continuation *settings; /* NULL for a single orbit */
    /* Unless NULL, the values of a profile on the same mesh. A solution is shifted in time to lie
     * nearest to that, and otherwise to its guess. */
    const double *reference;
    double tolerance;    /* of Newton's last step, if that may be larger than usual */
    double highest_term; /* unless 0, meshes aim at this if it is less than usual */

    pp_profile *profile; /* the latest */
    size_t terms;
    size_t order; /* of an interval's matrix */
    double period;
    /* Laid out like the profile. */
    double *residual;
    double *slopes;     /* h u' */
    double *rates;      /* h T f */
    double *columns[2]; /* the derivatives by the parameter and the period */
    double *rows[2];    /* the first two equations, which are linear */
    double *spare;

    double *states;       /* of each node and term, in the system's own variables */
    pp_mesh_place *pasts; /* of each node and delay */
    size_t reach;         /* how many intervals back the delays look; 0 for an ordinary equation */
    double *jacobians;    /* of h T f, for each node and term */
    double *factors;      /* of each interval */
    size_t *pivots;
    /* Of each interval, by columns: how its Gauss points answer to each coordinate of its left end, to
     * the parameter and to the period, while the past is held. */
    double *responses;
    double *transfers; /* the same for its right end, by rows */
    double *panels;    /* see condensation.c */
    bool is_condensed; /* they are in use */
    size_t capacity;   /* in intervals */
} pp_collocation;

void pp_collocation_release(pp_collocation *c);

/* Then Liouville's formula gives the one multiplier, and no disturbance needs to be resolved. */
static inline bool pp_collocation_is_plane(const pp_collocation *c)
{
    return c->terms == 1 && c->profile->dimension == 2 && !c->profile->seasons;
}

/* How many intervals before its own a node looks. */
static inline size_t pp_collocation_steps_back(const pp_collocation *c, size_t interval,
                                               const pp_mesh_place *past)
{
    return interval + (size_t)-past->lap * c->profile->mesh.intervals - past->interval;
}

/* The change of the parameter that counts as 1. */
double pp_collocation_unit(const pp_collocation *c);

/* Sets the system's parameter, the residual and the slopes. */
void pp_collocation_evaluate(pp_collocation *c, pp_profile *profile);

/* Does that, and factors each interval. The columns are left 0 unless they are wanted. */
PP_CHECKED pp_status pp_collocation_linearise(pp_collocation *c, pp_profile *profile,
                                              bool wants_columns);

/* condensation.c: without the delayed terms, and once the first two equations are set. */

/* False if they are singular. */
bool pp_collocation_condense(pp_collocation *c);
void pp_collocation_solve_condensed(const pp_collocation *c, double *b);

/* The sign of their determinant, and the logarithm of its size. These can be compared on one mesh. With
 * delays the sign is 0. */
double pp_collocation_determinant(const pp_collocation *c, double *logarithm);

/* collocation_linear.c: with them. */

bool pp_collocation_factor(pp_collocation *c);

/* Overwrites b with the solution. The tolerance is on the relative residual, and matters with delays. */
bool pp_collocation_solve(const pp_collocation *c, double *b, double tolerance);

/* Solves the linearised equations from interval to interval. `path` holds `history` intervals of the
 * past, and receives the lap that follows. `changes` are those of the parameter and the period, and
 * `right`, unless NULL, is a right side. */
void pp_collocation_sweep(const pp_collocation *c, size_t history, const double changes[2],
                          const double *right, double *path);

/* collocation_newton.c */

/* Writes the factor by which each unknown, in its scale, enters lengths along a family. */
void pp_collocation_metric(const pp_profile *profile, double *factors);

/* Newton's method, at right angles to the profile's tangent and to its motion. If asked, it then
 * replaces the tangent by the family's own, of length 1 and the same sense. It leaves the solution linearised. */
PP_CHECKED pp_status pp_collocation_correct(pp_collocation *c, pp_profile *profile,
                                            bool wants_tangent);

/* At a branch point, replaces the tangent by the direction at right angles to it in which the
 * equations are singular. */
PP_CHECKED pp_status pp_collocation_turn(pp_collocation *c, pp_profile *profile);

/* adaptation.c */

/* The degree that the equations ask for. */
size_t pp_orbit_degree(const pp_orbit_equations *equations);

/* Whether a variable that is not negative stays so. y is a typical state. */
bool pp_orbit_is_population(const pp_orbit_equations *equations, const double *y, size_t variable);

/* Centres each coordinate, and takes its swing as its scale; or some other size if it is flat. */
void pp_collocation_choose_scales(pp_collocation *c, pp_profile *profile);

/* Makes a mesh that resolves a profile, and the disturbances of the latest linearisation, which was on
 * the same mesh. Returns whether it differs enough from that to be worth a change. */
bool pp_collocation_fit_mesh(const pp_collocation *c, const pp_profile *profile, pp_mesh *mesh);

/* The highest Legendre term that such a mesh aims at, and how many times the profile's exceed it. */
double pp_collocation_highest_term(const pp_collocation *c);
double pp_collocation_strain(const pp_collocation *c, const pp_profile *profile);

#endif
