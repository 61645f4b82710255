/* The Floquet multipliers of linearised collocation equations. */
#ifndef PP_FLOQUET_H
#define PP_FLOQUET_H

#include "core/orbit/collocation.h"

#include <complex.h>

enum {
    PP_FLOQUET_MOST = 64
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

#endif
