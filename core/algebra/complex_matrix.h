/* Small complex matrices, n by n and stored by rows. GSL has no eigenvalues for them. */
#ifndef PP_COMPLEX_MATRIX_INTERNAL_H
#define PP_COMPLEX_MATRIX_INTERNAL_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* |z| without the cost of cabs, which guards against overflow. */
static inline double pp_modulus(double complex z)
{
    return sqrt(creal(z) * creal(z) + cimag(z) * cimag(z));
}

/* The sum of the products; neither vector is conjugated. */
static inline double complex pp_complex_dot(size_t n, const double complex *x,
                                            const double complex *y)
{
    double complex sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

/* Destroys `matrix`. Unless NULL, *log_det receives the logarithm of its determinant, on any
 * branch. A zero pivot is taken as tiny, so that the inverse of a singular matrix shows its null
 * vectors; the result is then false. */
bool pp_complex_invert(size_t n, double complex *matrix, double complex *inverse,
                       double complex *log_det);

/* By the shifted QR iteration, in no order. Destroys `matrix`. False without convergence. */
bool pp_complex_eigenvalues(size_t n, double complex *matrix, double complex *values);

#endif
