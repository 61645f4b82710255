/* Populations in logarithms: with y_i = scale_i exp(u_i), the equations become u_i' = f_i / y_i.
 *
 * An absolute error of u is a relative error of the density, which stays positive and may sink far
 * below the range of a double. A species under exp(-200) of its scale is shown to the field at that
 * level, its past raised alike. That changes nothing, to rounding, if its rate is proportional to
 * its own densities and so rare a species has no effect on the others. It does not suit equations
 * that hold the ratio of two species which both become that rare. */
#ifndef PP_LOGARITHMS_H
#define PP_LOGARITHMS_H

#include "ode.h"
#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Holds a workspace, so it serves one thread at a time. */
typedef struct pp_logarithms pp_logarithms;

/* A species whose scale is 0 is absent, and has no u. So with the start as the scale, u starts at
 * zero. The scale is copied; the system's delays and context must outlive the result. */
pp_logarithms *pp_logarithms_alloc(const pp_delay_system *densities, const double *scale);
pp_logarithms *pp_logarithms_alloc_ode(const pp_ode *densities, const double *scale);
void pp_logarithms_free(pp_logarithms *logarithms);

/* The equations for u. They have a Jacobian if those for y have one. */
pp_delay_system pp_logarithms_system(pp_logarithms *logarithms);
pp_ode pp_logarithms_ode(pp_logarithms *logarithms); /* of a system without delays */

void pp_logarithms_from_densities(const pp_logarithms *logarithms, const double *y, double *u);
void pp_logarithms_to_densities(const pp_logarithms *logarithms, const double *u, double *y);

#ifdef __cplusplus
}
#endif

#endif
