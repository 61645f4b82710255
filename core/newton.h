/* Newton's method for n equations in n unknowns, with a dense Jacobian and step halving. The units
 * of the unknowns and of the equations play no part. */
#ifndef PP_NEWTON_H
#define PP_NEWTON_H

#include "status.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes F(x), or its Jacobian by rows, to `out`. */
typedef pp_status (*pp_vector_function)(const double *x, double *out, void *context);

typedef struct {
    size_t dimension;
    pp_vector_function residual;
    pp_vector_function jacobian; /* NULL: differences */
    void *context;
    /* For a continuation with a Jacobian: F's derivative by its parameter. Where this is NULL or
     * fails, differences are taken. */
    pp_vector_function by_parameter;
} pp_equations;

/* The Jacobian at x. Differences give about eleven digits. They search for their step, so F may be
 * asked for far from x, where it is free to fail or to give NaN. */
PP_CHECKED pp_status pp_equations_jacobian(const pp_equations *equations, const double *x,
                                           double *jacobian);

/* Improves x until each unknown's correction is below tolerance times its size, or is lost in the
 * rounding of F. For an unknown that tends to 0, that size is the largest it had. *error, unless
 * NULL, receives the largest of those corrections and roundings. After a failure it tries again
 * from the same guess, and then takes the equations to be in comparable units. */
PP_CHECKED pp_status pp_newton_solve(const pp_equations *equations, double *x, double tolerance,
                                     double *error);

/* The first of those tries, with an error for each unknown. */
PP_CHECKED pp_status pp_newton_solve_each(const pp_equations *equations, double *x,
                                          double tolerance, double *errors);

#ifdef __cplusplus
}
#endif

#endif
