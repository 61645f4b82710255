/* Arnoldi's process: an orthonormal basis of some seed vectors and of their images under a linear map,
 * with the map's matrix in that basis. One of three rules ends it. Those of krylov.h ask for a small
 * residual, or for leading eigenvalues that have stopped moving. The one here closes the subspace: it
 * goes on until no image brings anything new. That suits a map which damps all but a few modes, such as
 * the flow of a diffusive system, and lets it work on several vectors at once. The modes of a delay
 * equation fade more slowly: closing made two diagrams with delays two to three times slower. */
#ifndef PP_SUBSPACE_INTERNAL_H
#define PP_SUBSPACE_INTERNAL_H

#include "core/status.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    PP_SUBSPACE_LIMIT = 160,                     /* vectors, once closed */
    PP_SUBSPACE_ROOM = 2 * PP_SUBSPACE_LIMIT + 1 /* for them and for their images */
};

/* Replaces each of `count` vectors, stored one after another, by its image. */
typedef pp_status (*pp_linear_map)(double *vectors, size_t count, void *context);

/* Start from {.dimension = n}. */
typedef struct {
    size_t dimension, size;
    size_t mapped;   /* how many vectors have their image */
    double *basis;   /* orthonormal */
    double *columns; /* of the matrix: the coordinates of each image */
    double *images;  /* kept only for closing */
    size_t basis_capacity, column_capacity, image_capacity;
    double cutoff; /* no image leaves more than this outside */
} pp_subspace;

/* Leaves it empty, and ready for use again. */
void pp_subspace_clear(pp_subspace *subspace);

static inline double *pp_subspace_column(const pp_subspace *subspace, size_t j)
{
    return subspace->columns + j * PP_SUBSPACE_ROOM;
}

/* Adds the direction of v, unless that is in the subspace already, and returns the length of its new
 * part. The first seed that is not zero becomes the first vector of the basis. */
double pp_subspace_seed(pp_subspace *subspace, const double *v);

/* Arnoldi's step, given the image of the first vector that has none. Returns the new column. The basis
 * must have fewer than PP_SUBSPACE_ROOM vectors. */
double *pp_subspace_step(pp_subspace *subspace, const double *image);

/* Adds images until what they leave outside is below `tolerance` times the largest of them. */
PP_CHECKED pp_status pp_subspace_close(pp_subspace *subspace, pp_linear_map map, void *context,
                                       double tolerance);

/* The same from random seeds, which have every mode. One seed shows a multiple eigenvalue once, so
 * seeds are added until one changes nothing among the `wanted` of largest modulus. `left_out`, unless
 * NULL, marks components that are zero in all of them. */
PP_CHECKED pp_status pp_subspace_gather(pp_subspace *subspace, pp_linear_map map, void *context,
                                        double tolerance, size_t wanted, const bool *left_out);

/* As pp_eigen_solve, for the matrix of the mapped vectors without its `first` rows and columns. */
PP_CHECKED pp_status pp_subspace_eigenvalues(const pp_subspace *subspace, size_t first,
                                             double complex *values, double complex *vectors);

/* The coordinates of v's projection; and v += the vector with given coordinates. */
void pp_subspace_project(const pp_subspace *subspace, const double *v, double *coordinates);
void pp_subspace_add(const pp_subspace *subspace, const double *coordinates, double *v);

#endif
