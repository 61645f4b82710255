/* The constants of collocation at Radau points, and the matrix of its equations. */
#ifndef PP_ODE_SCHEME_H
#define PP_ODE_SCHEME_H

#include "core/ode/piece.h"

enum {
    PP_MODES = PP_DEGREE / 2
};

/* A linear map of one component's values at the stages, stored by columns. */
typedef struct {
    _Alignas(16) double columns[PP_DEGREE][PP_DEGREE];
} pp_stage_map;

/* Of values that lie `stride` apart; the image may replace them. Unrolled, the sums stay in vector
 * registers. */
static inline __attribute__((always_inline)) void
pp_stage_map_apply(const pp_stage_map *map, const double *values, size_t stride, double *image)
{
    double sums[PP_DEGREE];
#pragma GCC unroll 8
    for (size_t i = 0; i < PP_DEGREE; i++) {
        sums[i] = map->columns[0][i] * values[0];
    }
#pragma GCC unroll 8
    for (size_t j = 1; j < PP_DEGREE; j++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < PP_DEGREE; i++) {
            sums[i] += map->columns[j][i] * values[j * stride];
        }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < PP_DEGREE; i++) {
        image[i] = sums[i];
    }
}

/* A complex number for each conjugate pair of eigenvectors of the map `slopes`. */
typedef struct {
    _Alignas(16) double real[PP_MODES];
    double imaginary[PP_MODES];
} pp_modes;

/* The maps take the increments of a polynomial from c = 0 to the stages. */
typedef struct {
    pp_stage_map slopes;               /* to its slopes at the stages */
    pp_stage_map to_piece;             /* to the terms of its piece after the first */
    pp_stage_map to_modes, from_modes; /* real parts come before imaginary ones */
    pp_modes eigenvalues;
    double weights[PP_DEGREE]; /* of the stages, in a mean over the step */
    pp_radau_basis basis;
} pp_radau_scheme;

/* The constants, which are computed once. */
const pp_radau_scheme *pp_scheme_shared(void);

/* Starts the matrix of the collocation equations, of order n * PP_DEGREE, with the derivative at
 * each stage. Unknowns and equations are ordered by stage, then by component. */
void pp_scheme_matrix_start(const pp_radau_scheme *scheme, size_t n, double *matrix);

/* Subtracts from the equations of one stage h * jacobian * (the value with these weights). */
void pp_scheme_matrix_couple(size_t n, size_t stage, const double weights[PP_NODES], double h,
                             const double *jacobian, double *matrix);

#endif
