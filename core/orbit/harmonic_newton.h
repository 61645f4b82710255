/* Newton's method for harmonic balance, and the choice of the number of harmonics. */
#ifndef PP_HARMONIC_NEWTON_H
#define PP_HARMONIC_NEWTON_H

#include "core/orbit/harmonic.h"

/* Newton's method, which also fits the number of harmonics to the tolerance. It is the corrector of
 * curve.h; a rough guess gets shorter steps, and more of them. */
PP_CHECKED pp_status pp_harmonic_correct(pp_harmonic *balance, pp_curve_point *point,
                                         bool wants_tangent, bool rough);

/* The point as an orbit, which shares its series. */
pp_delay_orbit pp_harmonic_orbit(size_t n, const pp_curve_point *point);

#endif
