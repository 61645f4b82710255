/* Solves (shift - J) x = b for the Jacobian J of a lattice, by block elimination around the ring.
 * Several complex shifts go side by side, in loops that compilers turn into vector instructions.
 *
 * There is no pivoting. A shift off the real axis keeps the pivots from zero, every caller iterates
 * on a true residual, and a rare species is never swamped by the rounding of a common one. */
#ifndef PP_BANDED_INTERNAL_H
#define PP_BANDED_INTERNAL_H

#include "core/lattice.h"
#include "core/ode/scheme.h"

typedef struct pp_banded pp_banded;

pp_banded *pp_banded_alloc(const pp_lattice *lattice);
void pp_banded_free(pp_banded *banded);

/* A singular matrix shows as a solution that is not finite. */
void pp_banded_factor(pp_banded *banded, const double *blocks, const pp_modes *shifts);

/* Overwrites b with x. */
void pp_banded_solve(const pp_banded *banded, pp_modes *b);

#endif
