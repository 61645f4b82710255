/* The Floquet multipliers of linearised collocation equations. */
#ifndef PP_FLOQUET_H
#define PP_FLOQUET_H

#include "core/continuation/curve.h"
#include "core/orbit/collocation.h"

#include <complex.h>

enum {
    PP_FLOQUET_MOST = 128
};

typedef struct {
    size_t count;
    double complex values[PP_FLOQUET_MOST]; /* by falling modulus, without the trivial one */
    double errors[PP_FLOQUET_MOST];
    /* How far the equations are from carrying the orbit's own motion round a lap. That relative error
     * is part of the others. */
    double trivial_error;
} pp_spectrum;

/* With delays, the `wanted` largest, to a tolerance. Without, all that there is room for; and those
 * below `least` in modulus may be lost in the rounding of the largest. */
PP_CHECKED pp_status pp_collocation_multipliers(const pp_collocation *c, size_t wanted,
                                                double tolerance, double least,
                                                pp_spectrum *spectrum);

/* multiplier_watch.c */

/* Adds the change from a coarser mesh to the errors. */
void pp_spectrum_compare(pp_spectrum *fine, const pp_spectrum *coarse);

/* Whether the largest few include all that are near the unit circle or beyond it, or no more can be
 * had. It fails if there are still more beyond. */
PP_CHECKED pp_status pp_spectrum_suffices(const pp_spectrum *spectrum, bool *suffices);

/* Counts the multipliers for the curve tracer. Returns whether one is near enough to the unit circle
 * for its speed to matter. */
bool pp_spectrum_survey(const pp_spectrum *spectrum, pp_curve_survey *survey);

/* Adds when each would reach the circle, given the multipliers at that distance along the curve. */
void pp_spectrum_horizons(const pp_spectrum *here, const pp_spectrum *beside, double distance,
                          pp_curve_survey *survey);

/* Describes the multiplier that is nearest to the root's value. */
void pp_spectrum_root(const pp_spectrum *spectrum, pp_curve_root *root);

#endif
