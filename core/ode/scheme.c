#include "core/ode/scheme.h"

#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <pthread.h>
#include <stdlib.h>

static pp_radau_scheme shared;

static void invert(const pp_stage_map *map, pp_stage_map *inverse)
{
    double matrix[PP_DEGREE * PP_DEGREE];
    size_t pivots[PP_DEGREE];
    for (size_t i = 0; i < PP_COUNT(matrix); i++) {
        matrix[i] = map->columns[i % PP_DEGREE][i / PP_DEGREE];
    }
    pp_lu_factor(PP_DEGREE, matrix, pivots);
    for (size_t j = 0; j < PP_DEGREE; j++) {
        memset(inverse->columns[j], 0, sizeof inverse->columns[j]);
        inverse->columns[j][j] = 1;
        pp_lu_solve(PP_DEGREE, matrix, pivots, inverse->columns[j]);
    }
}

static void find_modes(pp_radau_scheme *scheme)
{
    double matrix[PP_DEGREE * PP_DEGREE];
    double complex values[PP_DEGREE];
    double complex vectors[PP_DEGREE * PP_DEGREE];
    for (size_t i = 0; i < PP_COUNT(matrix); i++) {
        matrix[i] = scheme->slopes.columns[i % PP_DEGREE][i / PP_DEGREE];
    }
    if (pp_eigen_solve(PP_DEGREE, matrix, values, vectors) != PP_OK) {
        abort(); /* the matrix is a constant, so only a broken library can fail on it */
    }
    for (size_t mode = 0; mode < PP_MODES; mode++) {
        const double complex *vector = vectors + 2 * mode * PP_DEGREE;
        scheme->eigenvalues.real[mode] = creal(values[2 * mode]);
        scheme->eigenvalues.imaginary[mode] = cimag(values[2 * mode]);
        for (size_t i = 0; i < PP_DEGREE; i++) { /* a value is Re(vector * amplitude) */
            scheme->from_modes.columns[mode][i] = creal(vector[i]);
            scheme->from_modes.columns[PP_MODES + mode][i] = -cimag(vector[i]);
        }
    }
    invert(&scheme->from_modes, &scheme->to_modes);
}

static void compute_shared(void)
{
    pp_radau_basis_init(&shared.basis);
    pp_stage_map from_piece;
    for (size_t j = 0; j < PP_DEGREE; j++) {
        pp_piece unit = {{0}};
        unit.terms[j + 1] = 1;
        pp_piece_values(&unit, shared.basis.nodes + 1, from_piece.columns[j]);
        for (size_t i = 0; i < PP_DEGREE; i++) {
            shared.slopes.columns[j][i] = shared.basis.slopes[i + 1][j + 1];
        }
    }
    invert(&from_piece, &shared.to_piece);
    find_modes(&shared);
    pp_stage_map integrals;
    invert(&shared.slopes, &integrals);
    for (size_t j = 0; j < PP_DEGREE; j++) {
        shared.weights[j] = integrals.columns[j][PP_DEGREE - 1];
    }
}

const pp_radau_scheme *pp_scheme_shared(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, compute_shared);
    return &shared;
}

void pp_scheme_matrix_start(const pp_radau_scheme *scheme, size_t n, double *matrix)
{
    size_t order = n * PP_DEGREE;
    memset(matrix, 0, order * order * sizeof(double));
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        for (size_t i = 0; i < n; i++) {
            double *row = matrix + (stage * n + i) * order + i;
            for (size_t j = 0; j < PP_DEGREE; j++) {
                row[j * n] = scheme->basis.slopes[stage + 1][j + 1];
            }
        }
    }
}

void pp_scheme_matrix_couple(size_t n, size_t stage, const double weights[PP_NODES], double h,
                             const double *jacobian, double *matrix)
{
    size_t order = n * PP_DEGREE;
    for (size_t j = 0; j < PP_DEGREE; j++) {
        double factor = h * weights[j + 1];
        double *block = matrix + stage * n * order + j * n;
        for (size_t row = 0; factor != 0 && row < n; row++) {
            for (size_t column = 0; column < n; column++) {
                block[row * order + column] -= factor * jacobian[row * n + column];
            }
        }
    }
}
