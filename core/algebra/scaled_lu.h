/* The inverse of a matrix whose rows and columns may have any units. */
#ifndef PP_SCALED_LU_H
#define PP_SCALED_LU_H

#include <stddef.h>

/* Returns the largest diagonal entry of |inverse| |matrix|, a condition number that no change of
 * units alters. It is infinite if the matrix is singular or not finite. */
double pp_scaled_invert(size_t n, const double *matrix, double *inverse);

/* The same, and it overwrites b with the solution of A x = b if the condition is finite. That comes
 * from the factors, since a product with the inverse leaves a large residual. */
double pp_scaled_solve(size_t n, const double *matrix, double *inverse, double *b);

#endif
