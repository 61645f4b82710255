/* The normal form z' = i omega z + c1 z |z|^2 at a Hopf point, with delays or without.
 *
 * Scaling: y - y* = z q + conj(z q) + O(|z|^2), where one chosen component of the eigenvector q is
 * 1. That component thus oscillates with amplitude 2 |z|. The size of c1 depends on this choice,
 * and the sign of its real part does not. A small cycle of amplitude a lies at the parameter
 * p* - a^2 Re c1 / (4 Re d lambda / dp).
 *
 * The field's second and third derivatives are those of system->derivative. Without it they come
 * from the field's harmonics on small ellipses, extrapolated to size zero, with about nine digits. */
#ifndef PP_HOPF_H
#define PP_HOPF_H

#include "estimate.h"
#include "released.h"
#include "system.h"

#include <complex.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double _Complex c1;
    pp_estimate l1; /* first Lyapunov coefficient, Re c1 / omega; negative: supercritical */
} pp_delay_normal_form;

/* The system's delays must be the critical ones: PP_BAD_INPUT if i omega is not a root, or if
 * `component` takes no part in the oscillation. PP_NO_ANSWER if 0 or 2 i omega is a root too. */
PP_CHECKED pp_status pp_delay_hopf(const pp_delay_system *system, const double *equilibrium,
                                   double omega, size_t component, pp_delay_normal_form *form);

/* The same, with q. For another scaling, q' = s q, multiply c1 and l1 by |s|^2. */
PP_CHECKED pp_status pp_delay_hopf_eigenvector(const pp_delay_system *system,
                                               const double *equilibrium, double omega,
                                               size_t component, pp_delay_normal_form *form,
                                               double _Complex *eigenvector);

#ifdef __cplusplus
}
#endif

#endif
