/* Newton's method for n equations in n unknowns, with a dense Jacobian and step halving. */
#ifndef PP_NEWTON_H
#define PP_NEWTON_H

#include "status.h"

#include <stddef.h>

/* Writes F(x), or its Jacobian by rows, to `out`. */
typedef pp_status (*pp_vector_function)(const double *x, double *out, void *context);

typedef struct {
    size_t dimension;
    pp_vector_function residual;
    pp_vector_function jacobian; /* NULL: central differences */
    void *context;
} pp_equations;

/* The Jacobian at x. Central differences give about ten digits when x is of order 1. */
PP_CHECKED pp_status pp_equations_jacobian(const pp_equations *equations, const double *x,
                                           double *jacobian);

/* Improves x until a correction is below tolerance * (1 + |x|) in the maximum norm. *error, unless
 * NULL, receives the size of that last correction, and at least the rounding of x. */
PP_CHECKED pp_status pp_newton_solve(const pp_equations *equations, double *x, double tolerance,
                                     double *error);

#endif
