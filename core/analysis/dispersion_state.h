/* The inside of a dispersion relation. Here s is the square of the wavenumber. */
#ifndef PP_DISPERSION_STATE_H
#define PP_DISPERSION_STATE_H

#include "core/dispersion.h"
#include "core/formula/space.h"
#include "core/spectrum.h"

struct pp_dispersion {
    pp_instance *instance;
    pp_space *space;
    double length;
    bool by_differences;

    pp_delay_linear linear; /* of the latest wave; its matrices are `wave` */
    double *reaction, *transport,
        *wave; /* each with a matrix for the present, and for each delay */
    double *states, *scratch;
    double _Complex *values;
    double rate, slowest_rate;             /* of the reactions */
    double diffusivity, least_diffusivity; /* the largest and the smallest that is not 0 */
    bool is_ill_posed; /* the present transport runs backward in some direction */

    pp_wave *samples; /* of the latest survey, by rising wavenumber, with the crests among them */
    size_t sample_count, sample_capacity;
};

/* A bound on the real part of any root at s that lies right of `abscissa`. */
double pp_dispersion_bound(pp_dispersion *dispersion, double s, double abscissa);

/* Writes the real part of each s at which 0 is a root, and gives their number, at most n. */
size_t pp_dispersion_stationary(pp_dispersion *dispersion, double *s);

#endif
