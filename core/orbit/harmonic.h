/* Harmonic balance: the equations of a periodic orbit for its Fourier coefficients.
 *
 * An orbit is a point of a curve: the scaled parameter, the logarithm of the period, and then the
 * series of pp_delay_orbit. The equations have the same layout. The first two fix the place along
 * the curve and the phase; the others are the harmonics of y' - f. */
#ifndef PP_HARMONIC_INTERNAL_H
#define PP_HARMONIC_INTERNAL_H

#include "core/continuation/curve.h"
#include "core/orbit/fourier.h"
#include "core/series_orbit.h"

enum {
    PP_LOG_PERIOD = 1,
    PP_SERIES = 2,
    PP_FEWEST_HARMONICS = 8
};

static inline double complex *pp_series_of(const double *x)
{
    return (double complex *)(x + PP_SERIES);
}

/* Start from {system, settings}. An input is a component of the state or of a delayed state. */
typedef struct {
    const pp_delay_system *system;
    const pp_continuation *settings; /* its parameter is NULL for a single orbit */
    size_t coupled;                  /* harmonics that the preconditioner solves for together */

    double work; /* so far, as PP_DELAY_ORBIT_WORK counts it */

    pp_fourier grid;
    size_t size; /* of a point */
    double omega;
    double complex *lags;   /* exp(-i k omega tau), for each delay */
    double *inputs, *rates; /* one row of grid values for each */
    double *jacobians;      /* a row for each entry of the matrices */
    bool *entry_matters;    /* it is not zero all round the orbit */
    double *borders[2];     /* the first two equations, which are linear */
    double *columns[2];     /* the derivatives by the first two unknowns */
    double *scratch;        /* two points, and the states, rates and matrices of one phase */

    /* How far solutions have lately exceeded the preconditioner's. That is the factor by which a
     * residual understates the error; it is large for a population that comes close to zero. */
    double gain;
    size_t order; /* of the preconditioner's dense part */
    double *factors;
    size_t *pivots;
    double complex *diagonal; /* its inverse for the other harmonics */
} pp_harmonic;

void pp_harmonic_release(pp_harmonic *balance);

/* Fits the work space to a point, and takes the first two equations from it. */
void pp_harmonic_anchor(pp_harmonic *balance, const pp_curve_point *point);

/* Sets the parameter from x. The first two entries of the residual are 0. */
void pp_harmonic_residual(pp_harmonic *balance, const double *x, double *residual);

/* Takes the derivatives at x; by the parameter only if that is free to move. */
void pp_harmonic_linearise(pp_harmonic *balance, const double *x, bool parameter_moves);

/* The product of that Jacobian and v. */
void pp_harmonic_multiply(pp_harmonic *balance, const double *v, double *image);

/* A residual of the size that rounding leaves in the lowest harmonics at the latest Jacobian. The
 * field may hide terms that cancel: they are measured if asked, and else taken to be of size 1. */
void pp_harmonic_rounding(pp_harmonic *balance, const pp_curve_point *point, bool measures,
                          double *residual);

/* Fails once the budget is spent. */
PP_CHECKED pp_status pp_harmonic_check_budget(const pp_harmonic *balance);

/* The length of the oscillating part of a point with n components. */
double pp_harmonic_amplitude(size_t n, const pp_curve_point *point);

#endif
