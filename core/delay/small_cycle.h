/* The shape of the small cycles that are born at a Hopf point. */
#ifndef PP_SMALL_CYCLE_H
#define PP_SMALL_CYCLE_H

#include "core/system.h"

#include <complex.h>

/* The harmonics 0, 1 and 2 of y - y*, laid out as a pp_delay_orbit's, at a size for which the field
 * is weakly nonlinear. PP_BAD_INPUT if i omega is no characteristic root. */
PP_CHECKED pp_status pp_small_cycle_series(const pp_delay_system *system, const double *equilibrium,
                                           double omega, double complex *series);

#endif
