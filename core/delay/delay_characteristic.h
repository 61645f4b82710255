/* The characteristic matrix D(lambda) of a linear delay equation, and bounds on its change. */
#ifndef PP_DELAY_CHARACTERISTIC_INTERNAL_H
#define PP_DELAY_CHARACTERISTIC_INTERNAL_H

#include "core/algebra/complex_matrix.h"
#include "core/spectrum.h"

typedef struct {
    size_t n, terms; /* term 0 is A, with delay 0; term k + 1 is B_k */
    double *delays;  /* these are copies, which a method may change */
    double *matrices, *errors;
    double *units; /* of the state, in which those matrices are balanced */
    double error;  /* that of the linear equation; `errors` are all zero if it is */
    bool zero_root;
    bool is_map;  /* A is then its Jacobian less the identity, and a root is a multiplier less 1 */
    double scale; /* a positive bound on the roots of the right half-plane */

    /* What pp_characteristic_evaluate found. */
    double complex lambda;
    double complex *inverse, *derivative; /* of D */
    double complex log_det;
    double complex log_slope; /* of det D; its reciprocal is Newton's step */
    double noise;             /* the relative rounding error of det D: about 1 or more at a root */
    double doubt;             /* likewise, from the errors of the matrices */
    double *slope_bound;      /* of each entry of D, on the vertical line through lambda */

    double complex *work; /* a matrix and a vector */
    double *sizes, *perron;
} pp_characteristic;

/* Checks the input. Release *characteristic also after a failure. */
PP_CHECKED pp_status pp_characteristic_init(pp_characteristic *characteristic,
                                            const pp_delay_linear *linear);

/* The same for the linearisation at an equilibrium, with the error of each entry. */
PP_CHECKED pp_status pp_characteristic_init_at(pp_characteristic *characteristic,
                                               const pp_delay_system *system,
                                               const double *equilibrium, bool zero_root);
void pp_characteristic_release(pp_characteristic *characteristic);

void pp_characteristic_evaluate(pp_characteristic *characteristic, double complex lambda);

/* A rate r at the latest lambda: up to the distance h above or below it, the eigenvalues of
 * D(lambda)^-1 D stay within r h of 1. */
double pp_characteristic_rate(pp_characteristic *characteristic);

/* No root with a real part of at least `abscissa` has a larger modulus. */
double pp_characteristic_root_bound(pp_characteristic *characteristic, double abscissa);

/* pp_root_excess, of a root in the sense above. */
double pp_characteristic_excess(const pp_characteristic *characteristic, double complex root);

/* The n roots of the equation with its delays set to zero, as pp_eigen_solve lists them. */
PP_CHECKED pp_status pp_characteristic_eigenvalues(const pp_characteristic *characteristic,
                                                   bool transposed, double complex *values);

/* Newton's method from *root. False if it leads to none. A multiple root has a large error. */
bool pp_characteristic_polish(pp_characteristic *characteristic, pp_delay_root *root);

/* The same equation with another value of one delay. Free the array that is returned. */
double *pp_delay_change(const pp_delay_linear *linear, size_t varied, double delay,
                        pp_delay_linear *changed);

/* As pp_delay_crossings, without a limit. Free *found, also after a failure. */
PP_CHECKED pp_status pp_delay_all_crossings(const pp_delay_linear *linear, size_t varied,
                                            pp_delay_crossing **found, size_t *count);

/* The longest delay whose matrix is not zero. */
double pp_characteristic_memory(const pp_characteristic *characteristic);

/* A zero_root of inexact matrices lies within this distance of the origin. */
double pp_characteristic_zero_radius(const pp_characteristic *characteristic);

/* The vectors with D q = 0 and p D = 0 at the simple root i omega. They are in the balanced units, with
 * p D' q = 1, and q is exactly 0 in a component that takes no part. PP_BAD_INPUT if that is no root. */
PP_CHECKED pp_status pp_characteristic_null_vectors(pp_characteristic *characteristic, double omega,
                                                    double complex *q, double complex *p);

/* Sees the characteristic matrix at each step of a walk. */
typedef void (*pp_walk_observer)(const pp_characteristic *characteristic, void *context);

/* Counts the roots to the right of the path that runs from the real number `start` to
 * abscissa + i (start - abscissa), then straight up, and of its mirror image. `observe` may be
 * NULL. */
PP_CHECKED pp_status pp_characteristic_count(pp_characteristic *characteristic, double start,
                                             double abscissa, size_t *count,
                                             pp_walk_observer observe, void *context);

/* As pp_delay_count_roots: to the right of a vertical line, and without a zero_root. */
PP_CHECKED pp_status pp_characteristic_count_line(pp_characteristic *characteristic,
                                                  double abscissa, size_t *count,
                                                  pp_walk_observer observe, void *context);

#endif
