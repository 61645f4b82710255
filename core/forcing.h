/* The period with which a model file depends on the time t, read from its formulas: sines, cosines,
 * tangents, `mod` and `flr` of a multiple of t, and anything made of those. The rates count, and so do
 * the conditions and assignments of resets. Several periods must have a common multiple. */
#ifndef PP_FORCING_H
#define PP_FORCING_H

#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

/* At the instance's parameters. It is 0 if the model is autonomous, as it is when the amplitude of
 * its forcing is 0, and NaN if it depends on t in some other way. */
double pp_instance_forcing_period(const pp_instance *instance);

/* The same, but a forcing counts even while its amplitude is 0. */
double pp_instance_nominal_period(pp_instance *instance);

/* The times at which the rates switch, as rising shares of the period between 0 and 1. A switch at 0 is
 * left out, and a pulse shorter than 1e-5 of the period may be missed. PP_BAD_INPUT if a switch depends
 * on the state, or if there are more than `most`. */
PP_CHECKED pp_status pp_instance_switch_phases(pp_instance *instance, double period, size_t most,
                                               double *phases, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
