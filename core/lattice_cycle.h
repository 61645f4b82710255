/* Cycles of a lattice by shooting, and their Floquet multipliers by the variational equations.
 *
 * Newton's method and the multipliers both work in the small subspace that the monodromy matrix
 * does not damp, found by Arnoldi's method, so no matrix of the lattice's full size is formed. That is
 * why they stand beside orbit.h, whose cost grows with the cube of that size.
 * Unstable cycles are found too, from a close start, unless a multiplier exceeds about 1e6.
 * Each call has the budget of one stepper (lattice_stepper.h), and fails if more than 160 modes survive a
 * lap. */
#ifndef PP_LATTICE_CYCLE_H
#define PP_LATTICE_CYCLE_H

#include "estimate.h"
#include "lattice.h"
#include "released.h"

#include <complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    pp_lattice lattice;
    /* One weight for each species. A lap starts where the weighted sum of the state has a maximum,
     * and a family's condition is imposed there. */
    const double *weights;
    const pp_family *family; /* NULL for an isolated cycle, also one that lacks a species */
    double tolerance;        /* wanted in the period (relative) and in the multipliers */
    bool skip_multipliers;   /* faster; leaves out the multipliers and the stability */
} pp_cycle_problem;

enum {
    PP_CYCLE_MULTIPLIERS = 6
};

typedef enum {
    PP_CYCLE_STABLE,
    PP_CYCLE_UNDECIDED, /* a multiplier lies on the unit circle, to within its error */
    PP_CYCLE_UNSTABLE
} pp_cycle_stability;

/* Multipliers are told apart by their eigenvectors, never by their size. Each error is the
 * distance to a computation with longer steps. */
typedef struct {
    pp_estimate period;
    pp_estimate parameter; /* the family's */
    double swing;          /* the range of the weighted sum over a lap, relative to the state */
    double least;          /* of all components, at the collocation points of a lap */
    pp_estimate trivial;   /* along the orbit; its distance from 1 is a check */
    /* Along the family; or, if a density is absent from the cycle, its growth in one lap. */
    bool has_cross;
    pp_estimate cross;
    /* The largest of the rest, by falling modulus, a multiple one repeated. Those that are not
     * listed, and unused entries, are zero to within the tolerance, or no larger than the last one. */
    size_t count;
    double _Complex others[PP_CYCLE_MULTIPLIERS];
    pp_estimate largest; /* the modulus of others[0] */
    /* Never counts the trivial multiplier, nor the one along a family. */
    pp_cycle_stability stability;
} pp_cycle;

/* A start for pp_cycle_solve: follows y at low accuracy from maximum to maximum, until it nearly
 * repeats or `laps` are done, and gives the duration of the last round. PP_NO_ANSWER if the motion
 * dies out, or if no maximum comes within `patience` units of time. */
PP_CHECKED pp_status pp_cycle_settle(const pp_cycle_problem *problem, size_t laps, double patience,
                                     double *y, double *period);

/* Moves y, which is near any point of the cycle, to the start of a lap. A density that is absent
 * from y stays absent. PP_NO_ANSWER if the orbit shrinks to a steady state, which solves the shooting equations
 * for any period. To draw the cycle, give y and the period to pp_radau_sample. */
PP_CHECKED pp_status pp_cycle_solve(const pp_cycle_problem *problem, double *y, double period,
                                    pp_cycle *cycle);

/* For comparison, the usual way: the largest eigenvalues of the variational equations' solution
 * over `duration`, by falling modulus. The orbit is not closed, and nothing is told apart. */
PP_CHECKED pp_status pp_cycle_raw_multipliers(const pp_cycle_problem *problem, const double *y,
                                              double duration,
                                              double _Complex values[PP_CYCLE_MULTIPLIERS]);

#ifdef __cplusplus
}
#endif

#endif
