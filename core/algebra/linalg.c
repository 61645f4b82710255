#include "core/linalg.h"

#include "core/algebra/scaled_lu.h"
#include "core/memory.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHIFTS = 3 /* tried if the QR iteration goes round in a circle */
};

/* At this condition, some tens of roundings of the entries could make the determinant zero. */
static const double SINGULAR = 1 / (64 * DBL_EPSILON);

pp_status pp_linear_solve(size_t n, const double *matrix, double *b)
{
    double *inverse = pp_alloc(n * n, sizeof(double));
    bool solved = pp_scaled_solve(n, matrix, inverse, b) < SINGULAR && pp_all_finite(n, b);
    free(inverse);
    return solved ? PP_OK : pp_fail(PP_FAILED, "a linear system of order %zu is singular", n);
}

/* Raises the units until no entry exceeds `limit`. False if a cycle of entries forbids that. */
static bool raise_units(size_t n, const double *matrix, double limit, double *units)
{
    for (size_t i = 0; i < n; i++) {
        units[i] = 1;
    }
    bool raised = true;
    for (size_t sweep = 0; sweep <= n && raised; sweep++) {
        raised = false;
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                double needed = fabs(matrix[i * n + j]) * units[j] / limit;
                if (needed > units[i]) {
                    units[i] = isfinite(needed) ? ldexp(2, ilogb(needed)) : needed;
                    raised = true;
                }
            }
        }
    }
    return !raised && pp_all_finite(n, units);
}

/* Where one group of variables acts on another without return, their units can make those entries
 * huge, and GSL's balancing leaves them so. They are brought down to the size of entries that no
 * change of units alters, by a similarity with powers of two. */
static void choose_units(size_t n, double *matrix, double *units)
{
    static const double LEEWAY = 256;
    double limit = DBL_MIN;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            limit = fmax(limit, fabs(matrix[i * n + j] * matrix[j * n + i]));
        }
    }
    limit = limit > DBL_MIN ? LEEWAY * sqrt(limit) : INFINITY;
    while (!raise_units(n, matrix, limit, units)) {
        limit *= LEEWAY;
    }
    for (size_t k = 0; k < n * n; k++) {
        matrix[k] *= units[k % n] / units[k / n];
    }
}

/* GSL destroys `matrix`, does not balance it unless asked, and leaves the values unsorted. */
static int decompose(gsl_matrix *matrix, gsl_vector_complex *values, gsl_matrix_complex *vectors)
{
    int code = GSL_SUCCESS;
    if (vectors) {
        gsl_eigen_nonsymmv_workspace *work = pp_allocated(gsl_eigen_nonsymmv_alloc(values->size));
        gsl_eigen_nonsymmv_params(1, work);
        code = gsl_eigen_nonsymmv(matrix, values, vectors, work);
        gsl_eigen_nonsymmv_free(work);
    } else {
        gsl_eigen_nonsymm_workspace *work = pp_allocated(gsl_eigen_nonsymm_alloc(values->size));
        gsl_eigen_nonsymm_params(0, 1, work);
        code = gsl_eigen_nonsymm(matrix, values, work);
        gsl_eigen_nonsymm_free(work);
    }
    return code;
}

/* GSL's iteration fails on some sparse skew matrices, whose symmetry a shift breaks. */
static bool decompose_shifted(size_t n, const double *matrix, gsl_vector_complex *values,
                              gsl_matrix_complex *vectors)
{
    gsl_matrix *work = pp_allocated(gsl_matrix_alloc(n, n));
    bool solved = false;
    for (int k = 0; k <= SHIFTS && !solved; k++) {
        double shift = sin(k) * pp_max_norm(n * n, matrix);
        memcpy(work->data, matrix, n * n * sizeof(double));
        gsl_matrix_add_diagonal(work, shift);
        solved =
            decompose(work, values, vectors) == GSL_SUCCESS && pp_all_finite(2 * n, values->data);
        for (size_t i = 0; i < n; i++) {
            values->data[2 * i] -= shift;
        }
    }
    gsl_matrix_free(work);
    return solved;
}

typedef struct {
    double complex value;
    size_t column;
} eigenvalue;

static int rightmost_first(const void *first, const void *second)
{
    const eigenvalue *a = first;
    const eigenvalue *b = second;
    if (creal(a->value) != creal(b->value)) {
        return creal(a->value) > creal(b->value) ? -1 : 1;
    }
    if (cimag(a->value) != cimag(b->value)) {
        return cimag(a->value) > cimag(b->value) ? -1 : 1;
    }
    return a->column < b->column ? -1 : 1;
}

static double complex from_gsl(gsl_complex z)
{
    return GSL_REAL(z) + I * GSL_IMAG(z);
}

pp_status pp_eigen_solve(size_t n, const double *matrix, double complex *values,
                         double complex *vectors)
{
    if (n == 0) {
        return PP_OK;
    }
    if (!pp_all_finite(n * n, matrix)) {
        return pp_fail(PP_FAILED, "an eigenvalue problem has entries that are not finite");
    }
    double *units = pp_alloc(n * (n + 1), sizeof(double));
    double *scaled = memcpy(units + n, matrix, n * n * sizeof(double));
    choose_units(n, scaled, units);
    gsl_vector_complex *found = pp_allocated(gsl_vector_complex_calloc(n));
    gsl_matrix_complex *columns = vectors ? pp_allocated(gsl_matrix_complex_calloc(n, n)) : NULL;
    bool solved = decompose_shifted(n, scaled, found, columns);

    eigenvalue *sorted = pp_alloc(n, sizeof *sorted);
    for (size_t i = 0; solved && i < n; i++) {
        sorted[i] = (eigenvalue){from_gsl(gsl_vector_complex_get(found, i)), i};
    }
    qsort(sorted, n, sizeof *sorted, rightmost_first);
    for (size_t i = 0; i < n; i++) {
        values[i] = sorted[i].value;
        double length = 0;
        for (size_t j = 0; vectors && j < n; j++) {
            vectors[i * n + j] =
                units[j] * from_gsl(gsl_matrix_complex_get(columns, j, sorted[i].column));
            length = hypot(length, cabs(vectors[i * n + j]));
        }
        for (size_t j = 0; vectors && length > 0 && j < n; j++) {
            vectors[i * n + j] /= length;
        }
    }
    free(units);
    free(sorted);
    gsl_matrix_complex_free(columns);
    gsl_vector_complex_free(found);
    return solved ? PP_OK : pp_fail(PP_FAILED, "the QR iteration for %zu eigenvalues failed", n);
}
