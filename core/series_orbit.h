/* Periodic orbits as Fourier series, stable or not, and their continuation in a parameter.
 *
 * Start from orbit.h, which serves every orbit and gives these their multipliers. A series is the
 * quicker way to many smooth orbits with delays, and each of its orbits has an error. On the families
 * of a bifurcation diagram with two delays, collocation took 1.5 to 2.7 times as much CPU time; with
 * the multipliers of every sample, 1.1 to 1.5 times.
 *
 * An orbit is a Fourier series, in which a delay is just a factor on each harmonic. Newton's method
 * solves for the series and the period, and harmonics are added until the last ones are below the
 * tolerance, up to PP_DELAY_ORBIT_HARMONICS. Populations that come close to zero need far fewer
 * harmonics as logarithms. The orbit must be isolated: on a family the equations are singular.
 * Each component is measured against its own size, so units play no part. Without delays, all of
 * this serves an ordinary equation. */
#ifndef PP_SERIES_ORBIT_H
#define PP_SERIES_ORBIT_H

#include "continuation.h"
#include "delay_solver.h"
#include "orbit.h"

#include <complex.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_DELAY_ORBIT_HARMONICS = 4096,
    /* The budget of one solution or branch, in numbers passed through the equations: a few
     * seconds. Every PP_DELAY_ORBIT_SAMPLES samples add as much again. */
    PP_DELAY_ORBIT_WORK = 150000000,
    PP_DELAY_ORBIT_SAMPLES = 500
};

typedef struct {
    size_t dimension, harmonics;
    pp_estimate period;
    double error; /* of the state: Newton's last correction and the tail of the series */
    /* y_i(t) = Re sum over k < harmonics of series[k * dimension + i] exp(2 pi i k t / period) */
    double _Complex *series;
    /* Each component's size. `error` is that of the largest, and the others' are in proportion.
     * NULL in an orbit of the caller's making. */
    double *scales;
} pp_delay_orbit;

pp_delay_orbit *pp_delay_orbit_copy(const pp_delay_orbit *orbit);
void pp_delay_orbit_free(pp_delay_orbit *orbit);

/* The state at any time. */
void pp_delay_orbit_state(const pp_delay_orbit *orbit, double t, double *y);

/* The least and the greatest value of one component; NaN if there is no such component. */
void pp_delay_orbit_range(const pp_delay_orbit *orbit, size_t component, pp_estimate *lowest,
                          pp_estimate *highest);

/* The orbit near a guess: `count` states, by rows, at the times j * period / count. The tolerance
 * is relative to each component's size. PP_NO_ANSWER if the guess shrinks to an equilibrium. */
PP_CHECKED pp_status pp_delay_orbit_solve(const pp_delay_system *system, const double *states,
                                          size_t count, double period, double tolerance,
                                          pp_delay_orbit **orbit);

/* The stable orbit that a trajectory approaches: integrates until it nearly repeats, and solves
 * from that lap. PP_NO_ANSWER if it comes to rest, or reaches no stable orbit by t_end. */
PP_CHECKED pp_status pp_delay_orbit_settle(const pp_delay_system *system, pp_delay_start start,
                                           double t_end, double tolerance, pp_delay_orbit **orbit);

enum {
    PP_DELAY_MULTIPLIERS = 4
};

typedef struct {
    /* The largest Floquet multipliers by falling modulus, each as often as its multiplicity and
     * without the trivial one; then zeros. */
    double _Complex multipliers[PP_DELAY_MULTIPLIERS];
    double error;         /* of the first */
    double trivial_error; /* how far the computed period map moves the orbit's own direction */
    bool stable;          /* the first lies inside the unit circle */
} pp_delay_stability;

/* By Arnoldi's method on the linearised period map. It costs about as much as the orbit did. */
PP_CHECKED pp_status pp_delay_orbit_stability(const pp_delay_system *system,
                                              const pp_delay_orbit *orbit,
                                              pp_delay_stability *stability);

typedef pp_multiplier pp_delay_multiplier;

/* The `wanted` largest of them, more exactly and each with its error. *count is less than `wanted`
 * only if there are no more: an ordinary equation has dimension - 1. With delays, about 50 can be
 * had. */
PP_CHECKED pp_status pp_delay_orbit_multipliers(const pp_delay_system *system,
                                                const pp_delay_orbit *orbit, size_t wanted,
                                                pp_delay_multiplier *multipliers, size_t *count);

/* The orbit lasts for the call only. The system is at the point's parameter, so the observer may
 * ask for the stability. Returns false to stop. */
typedef bool (*pp_delay_orbit_observer)(const pp_branch_point *point, const pp_delay_orbit *orbit,
                                        void *context);

/* Follows an orbit in continuation->parameter, which points into the system's delays or into its
 * context. Ends at low or high, or where the orbit shrinks into an equilibrium. Folds are always
 * located. With continuation->watches_multipliers, so are period doublings, torus points and branch
 * points, in the way of equilibrium.h; that costs several times as much, outside the
 * budget above. */
PP_CHECKED pp_status pp_delay_orbit_continue(const pp_delay_system *system,
                                             const pp_delay_orbit *orbit,
                                             const pp_continuation *continuation,
                                             pp_delay_orbit_observer observe, void *context);

/* The same for the orbits born at a Hopf point, where the parameter must stand. The branch finds
 * its own direction. The Hopf point itself, which is no orbit, is not shown to the observer. */
PP_CHECKED pp_status pp_delay_orbit_continue_from_hopf(const pp_delay_system *system,
                                                       const double *equilibrium, double omega,
                                                       const pp_continuation *continuation,
                                                       pp_delay_orbit_observer observe,
                                                       void *context);

#ifdef __cplusplus
}
#endif

#endif
