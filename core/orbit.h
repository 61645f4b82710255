/* Periodic orbits, stable or not, and their families in a parameter: for ordinary equations and for
 * those with delays, autonomous or periodic in the time.
 *
 * An orbit is a polynomial on each interval of a mesh, and meets the equations at the interval's Gauss
 * points. The mesh adapts, so spikes and long rests cost little. Populations are held as logarithms,
 * so no trough is too deep. Errors come from halving the mesh. The field must be smooth, and the orbit
 * isolated. Units play no part. */
#ifndef PP_ORBIT_H
#define PP_ORBIT_H

#include "continuation.h"
#include "solution.h"
#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Only the system is needed. */
typedef struct {
    const pp_delay_system *system;
    /* The variables that cannot be negative. Those whose rate vanishes with them are seen without it. */
    const bool *is_population;
    /* The period of a system that depends on the time, at its present parameters. */
    double (*forcing_period)(void *context);
    void *context;
    size_t degree; /* of the polynomials, from 3 to 9; 0 chooses it */
    /* Where a forcing jumps or has a kink, as shares of its period. No interval reaches across one. */
    const double *switch_phases;
    size_t switch_count;
} pp_orbit_equations;

typedef struct {
    size_t dimension;
    pp_estimate period;
    size_t seasons;                /* periods of the forcing in one lap; 0 if there is none */
    pp_estimate *lowest, *highest; /* of each variable */
    pp_solution *lap;              /* from the time 0 to the period */
    struct pp_profile *profile;    /* NULL for a map */
} pp_orbit;

pp_orbit *pp_orbit_copy(const pp_orbit *orbit);
void pp_orbit_free(pp_orbit *orbit);

/* The state at any time. */
void pp_orbit_state(const pp_orbit *orbit, double t, double *y);

/* The orbit near the last lap of a solution, to a tolerance that is relative to each variable's swing.
 * Unless NULL, `is_absent` marks the variables that are to be 0 on it. */
PP_CHECKED pp_status pp_orbit_solve(const pp_orbit_equations *equations, const pp_solution *guess,
                                    double period, const bool *is_absent, double tolerance,
                                    pp_orbit **orbit);

typedef struct {
    double _Complex value;
    double error;
} pp_multiplier;

/* The `wanted` largest Floquet multipliers, by falling modulus, without the trivial one of an
 * autonomous system. *count is less only if there are no more. With delays, about 50 can be had. */
PP_CHECKED pp_status pp_orbit_multipliers(const pp_orbit_equations *equations,
                                          const pp_orbit *orbit, size_t wanted,
                                          pp_multiplier *multipliers, size_t *count);

/* Sees the points in their order: steps, samples, the end of the range, folds, doublings, torus points
 * and branch points. Only the last four have errors. The orbit lasts for the call. Returns false to
 * stop. */
typedef bool (*pp_orbit_observer)(const pp_branch_point *point, const pp_orbit *orbit,
                                  void *context);

typedef enum {
    PP_FAMILY_STOPPED, /* by the observer, or by a failure */
    PP_FAMILY_RANGE,
    PP_FAMILY_HOPF,       /* the orbits shrink into an equilibrium */
    PP_FAMILY_DOUBLING,   /* they merge into an orbit of half the period */
    PP_FAMILY_HOMOCLINIC, /* their period grows without bound, as they linger at equilibria */
    PP_FAMILY_EXTINCTION  /* they merge into an orbit that lacks a population */
} pp_orbit_family_end;

/* The first three fields are the request. The continuation's parameter points into the system's delays
 * or into its context, and must stand at the value from which the family starts. */
typedef struct {
    const pp_continuation *continuation;
    pp_orbit_observer observe;
    void *context;
    pp_orbit_family_end end;
    pp_estimate parameter; /* at that end */
    pp_orbit *last;        /* that was reached, or NULL; the caller frees it in any case */
    size_t variable;       /* that dies out */
} pp_orbit_family;

/* The family through an orbit. */
PP_CHECKED pp_status pp_orbit_family_through(const pp_orbit_equations *equations,
                                             const pp_orbit *orbit, pp_orbit_family *family);

/* The family that is born at a Hopf point. It finds its own direction. */
PP_CHECKED pp_status pp_orbit_family_from_hopf(const pp_orbit_equations *equations,
                                               const double *equilibrium, double omega,
                                               pp_orbit_family *family);

/* The family that is born at an orbit which an observer saw as a doubling or a branch point. A branch
 * point has a continuation->other_side. PP_NO_ANSWER if a population would be negative there. */
PP_CHECKED pp_status pp_orbit_family_from_bifurcation(const pp_orbit_equations *equations,
                                                      const pp_orbit *orbit, pp_point_kind kind,
                                                      pp_orbit_family *family);

#ifdef __cplusplus
}
#endif

#endif
