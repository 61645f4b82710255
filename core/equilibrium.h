/* Equilibria of a system, and their branches in a parameter with every Hopf point, fold and branch
 * point on the way. A map has doublings and torus points in place of Hopf points.
 *
 * At each step the unstable roots are counted: as eigenvalues, or with delays by the argument
 * principle. That also shows how soon any root would reach the boundary of stability at its present
 * speed. A step is cut until the located points explain every change of the count and no root is
 * within reach of the boundary, so a narrow window is not stepped over. What goes unseen is a change
 * so sudden that the steps on both sides show no trend. */
#ifndef PP_EQUILIBRIUM_H
#define PP_EQUILIBRIUM_H

#include "continuation.h"
#include "hopf.h"
#include "spectrum.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Improves y by Newton's method, to rounding; what cannot be told from 0 becomes 0. If the
 * equilibria there form a curve, as under a conservation law, *on_family is true and y is the member
 * with the guess's value of the conserved quantity. Its linearisation then has a zero_root. `errors`
 * receives one for each component. It and `on_family` may be NULL. */
PP_CHECKED pp_status pp_delay_equilibrium_solve(const pp_delay_system *system, double *y,
                                                double *errors, bool *on_family);

typedef struct {
    const double *state, *errors;
    pp_delay_linear linear; /* for pp_delay_rightmost_roots; on a family it has a zero_root */
    /* At a Hopf point, as hopf.h gives them for the first component that oscillates. Where
     * the point is degenerate, as on a family, the form is NaN. Elsewhere the eigenvector is NULL. */
    size_t component;
    const double _Complex *eigenvector;
    pp_delay_normal_form form;
} pp_delay_equilibrium;

/* Sees the points in their order, with the system at the point's parameter. The equilibrium lasts
 * for the call only. Returns false to stop. */
typedef bool (*pp_delay_equilibrium_observer)(const pp_branch_point *point,
                                              const pp_delay_equilibrium *equilibrium,
                                              void *context);

/* Follows the equilibrium near `guess` in continuation->parameter, which points into the system's
 * delays or into its context. If the start is itself singular, the branch begins a millionth of the
 * range further on. On a family it holds the conserved quantity, and a real root that passes
 * through the zero_root is a branch point. */
PP_CHECKED pp_status pp_delay_equilibrium_continue(const pp_delay_system *system,
                                                   const double *guess,
                                                   const pp_continuation *continuation,
                                                   pp_delay_equilibrium_observer observe,
                                                   void *context);

#ifdef __cplusplus
}
#endif

#endif
