/* Where a model file's trajectory ends up: for flows and maps, smooth or with switches and resets,
 * stiff or not, with delays, and with a periodic forcing.
 *
 * The trajectory is followed over stretches of growing length, with its populations in logarithms,
 * so that no trough is too deep. It is at rest once it closes in on an equilibrium that attracts, and
 * on a cycle once it closes in on a lap that attracts or repeats to the tolerance. Only the species
 * that the start has must be attracted. When the budget is spent, the Lyapunov exponents may show
 * chaos or a torus. Anything else is undecided, as a slow approach is. A chaotic transient that
 * outlasts the budget is taken for chaos. */
#ifndef PP_ATTRACTOR_H
#define PP_ATTRACTOR_H

#include "estimate.h"
#include "instance.h"
#include "solution.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PP_ATTRACTOR_UNDECIDED,
    PP_ATTRACTOR_REST,
    PP_ATTRACTOR_CYCLE,
    PP_ATTRACTOR_TORUS,
    PP_ATTRACTOR_CHAOS,
    PP_ATTRACTOR_UNBOUNDED
} pp_attractor_kind;

typedef enum {
    PP_FATE_UNDECIDED,
    PP_FATE_PERSISTS, /* it does not tend to 0 */
    PP_FATE_DIES      /* it tends to 0, or is 0 throughout */
} pp_fate;

/* All zero is the default. */
typedef struct {
    double tolerance; /* of the steps; 0: 1e-9 */
    double effort;    /* a factor on the budget of steps; 0: 1, which is about 0.05 s at most */
    size_t exponents; /* how many Lyapunov exponents are wanted */
    /* For a second opinion: Radau collocation takes every step, a cycle is found by waiting and not by
     * Newton's method, and an equilibrium's Jacobian by differences. */
    bool second_method;
    /* A cycle that repels counts too, if the trajectory repeats on it to the tolerance. It does so when it
     * starts on it, or in a subspace in which it attracts. */
    bool may_repel;
    bool wants_aux;
    double forcing_period; /* 0: that of forcing.h */
} pp_attractor_options;

enum {
    PP_ATTRACTOR_MAX_EXPONENTS = 24,
    PP_ATTRACTOR_SINGLE_EFFORT = 2 /* for one trajectory, where the default suits hundreds */
};

typedef struct {
    double _Complex value;
    double error;
} pp_attractor_multiplier;

typedef struct {
    pp_attractor_kind kind;
    bool has_stopped; /* undecided, but no longer moving: at an equilibrium not seen to attract */
    bool is_neutral;  /* one of a family, as Lotka and Volterra's cycles are */
    bool is_solved;   /* a cycle, by Newton's method and not by waiting */
    bool lacks_signs; /* its multipliers come from the exponents, and are only moduli */
    double t;         /* up to which the trajectory was followed */

    /* For each variable. At rest all three are the equilibrium. If the kind is undecided or unbounded,
     * they only describe the latest stretch of the trajectory. */
    pp_estimate *lowest, *highest, *mean;
    pp_fate *fates;
    /* Unless 0: the variable, from 1, that is the first population to reach 0 in a finite time, as under a
     * constant harvest. Its fate is to die, whatever the equations do afterwards. */
    size_t extinct;
    double extinct_at;
    /* If wanted, and the kind is decided: the least, the greatest and the mean value of each `aux`. */
    pp_estimate *aux;

    /* Of a cycle. The multipliers fall in modulus, and lack the trivial one of an autonomous flow. With
     * delays or over ten variables there are only the first few; and if the cycle was found by
     * waiting, only if exponents are wanted. */
    pp_estimate period;
    pp_attractor_multiplier multipliers[PP_ATTRACTOR_MAX_EXPONENTS];
    size_t multiplier_count;

    pp_estimate exponents[PP_ATTRACTOR_MAX_EXPONENTS]; /* falling */
    size_t exponent_count;

    /* The variables come first in it. A cycle's lap runs from solution->end - period to solution->end. Otherwise
     * this is the latest stretch of the trajectory. */
    pp_solution *solution;
} pp_attractor;

/* "Undecided" is PP_OK. PP_FAILED if the integration breaks down, and PP_BAD_INPUT if the model depends
 * on the time other than periodically. Release the attractor in any case. */
PP_CHECKED pp_status pp_attractor_find(const pp_instance *instance, pp_attractor_options options,
                                       pp_attractor *attractor);
void pp_attractor_release(pp_attractor *attractor);

#ifdef __cplusplus
}
#endif

#endif
