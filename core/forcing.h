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

#ifdef __cplusplus
}
#endif

#endif
