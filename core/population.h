/* Which variables of a model file are populations, and so cannot be negative.
 *
 * A population starts at 0 or above, and its rate is not negative where it is 0 and no other
 * population is negative. A harvest may take it across 0 all the same: that is a loss which does not
 * depend on the state, from a variable that can grow by itself. In a map, a population either stays
 * 0 once it is 0, or has no negative next value. The rates are tried on a fixed
 * sample of states of many sizes, which takes a few hundred evaluations and is no proof. */
#ifndef PP_POPULATION_H
#define PP_POPULATION_H

#include "standard.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes a flag for each variable. */
void pp_populations(const pp_instance *instance, bool *is_population);

/* The same for a run of a standard experiment, throughout the ranges of its parameters. Bounds on a
 * variable overrule the equations: it is a population if they allow no negative value. */
void pp_run_populations(const pp_run *run, const pp_instance *instance, bool *is_population);

#ifdef __cplusplus
}
#endif

#endif
