/* The equilibrium and the cycle with a given share theta of v among the predators. At theta = 0 or
 * 1 one predator is absent. In between, sigma is the extra growth of w that holds the share. */
#ifndef EPIFANOV2016_FAMILY_MEMBER_H
#define EPIFANOV2016_FAMILY_MEMBER_H

#include "../model/share.h"

#include "core/lattice_cycle.h"

/* The prey's loss for each unit of predators in that share. */
double epifanov_predation(const epifanov_setting *setting);

/* A uniform state with that share, and sigma = 0. */
void epifanov_fill(epifanov_system *system, double prey, double predators);

/* Fails, and says why, unless every species that should be there is positive in system->y. */
PP_CHECKED pp_status epifanov_check_densities(const epifanov_system *system);

/* A uniform state with that share, and with more predators than any equilibrium has.
 * PP_NO_ANSWER if a coefficient that is zero rules out any coexistence with the prey. */
PP_CHECKED pp_status epifanov_start(epifanov_system *system);

/* The density of a species at x = 1/2. */
double epifanov_centre(const epifanov_system *system, const double *y, size_t species);

typedef struct {
    double state_error; /* of the densities and of sigma */
    /* The real eigenvalue that changes the share: zero on a family. */
    pp_estimate cross;
    /* The rightmost of the others; of a pair, the upper one. */
    pp_estimate re, im;
} epifanov_spectrum;

/* Leaves the equilibrium in system->y. *error, unless NULL, receives that of its densities. */
PP_CHECKED pp_status epifanov_find_equilibrium(epifanov_system *system, double *error);

/* The same, with the leading eigenvalues. */
PP_CHECKED pp_status epifanov_find_spectrum(epifanov_system *system, epifanov_spectrum *spectrum);

/* The same for the equilibrium of a setting. */
PP_CHECKED pp_status epifanov_spectrum_of(epifanov_setting setting, epifanov_spectrum *spectrum);

/* What shooting needs for this system. `family` is storage that must outlive the problem. */
pp_cycle_problem epifanov_cycle_problem(epifanov_system *system, pp_family *family,
                                        double tolerance);

/* Leaves in system->y the point of the cycle where the predators are most numerous. If there is no
 * cycle, gives PP_NO_ANSWER with the reason. */
PP_CHECKED pp_status epifanov_find_cycle(epifanov_system *system, double tolerance,
                                         pp_cycle *cycle);

/* The same without multipliers, which is faster. */
PP_CHECKED pp_status epifanov_find_orbit(epifanov_system *system, double tolerance,
                                         pp_cycle *cycle);

#endif
