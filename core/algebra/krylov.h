/* Linear systems and leading eigenvalues of a map that is known only by its action, from the
 * orthonormal basis of v, A v, A^2 v, ... that subspace.h builds. */
#ifndef PP_KRYLOV_INTERNAL_H
#define PP_KRYLOV_INTERNAL_H

#include "core/status.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    PP_KRYLOV_LIMIT = 150 /* vectors */
};

typedef struct {
    size_t dimension;
    void (*apply)(const double *v, double *image, void *context);
    void *context;
} pp_operator;

/* GMRES. Overwrites b with an x for which |A x - b| <= tolerance, or with the best within `limit`
 * steps. Returns that residual. */
double pp_krylov_solve(const pp_operator *map, double *b, double tolerance, size_t limit);

/* The `wanted` eigenvalues of largest modulus, with their multiplicity and padded with zeros; the
 * upper one of a pair is first. A basis grows from `seed`, unless NULL, and from random vectors, until each value
 * that matters moves by less than tolerance * (1 + the largest modulus), and the others by less than
 * the square root of that. errors[k] is that last move. A small map is solved whole.
 * `wanted` is at most PP_KRYLOV_LIMIT. */
PP_CHECKED pp_status pp_krylov_eigenvalues(const pp_operator *map, const double *seed,
                                           double tolerance, size_t wanted, double complex *values,
                                           double *errors);

/* Whether an eigenvalue bears on stability: it is at least half of the largest, or of 1. */
bool pp_eigenvalue_matters(double complex value, double complex largest);

/* The index of the nearest of `count` values. */
size_t pp_eigenvalue_nearest(double complex value, size_t count, const double complex *values);

#endif
