#include "core/algebra/subspace.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/random.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A remainder this much smaller than its vector is rounding. */
static const double ROUNDING = 64 * DBL_EPSILON;
static const double CANCELLATION = 0.1; /* of a vector's length; beyond it, orthogonalise again */

void pp_subspace_clear(pp_subspace *subspace)
{
    free(subspace->basis);
    free(subspace->images);
    free(subspace->columns);
    *subspace = (pp_subspace){.dimension = subspace->dimension};
}

/* Four sums at once, since each addition must wait for the one before. */
static double inner_product(size_t n, const double *x, const double *y)
{
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= n; i += 4) {
        sums[0] += x[i] * y[i];
        sums[1] += x[i + 1] * y[i + 1];
        sums[2] += x[i + 2] * y[i + 2];
        sums[3] += x[i + 3] * y[i + 3];
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]) + pp_dot(n - i, x + i, y + i);
}

static double length(size_t n, const double *v)
{
    return sqrt(inner_product(n, v, v));
}

/* Gram and Schmidt's process. The rest of v joins the basis, unless it is negligible or rounding. Adds
 * the overlaps to `coordinates`, unless NULL, and returns the coordinate of that rest. */
static double extend(pp_subspace *subspace, const double *v, double negligible, double *coordinates)
{
    size_t n = subspace->dimension;
    size_t size = subspace->size;
    subspace->basis =
        pp_grow(subspace->basis, &subspace->basis_capacity, (size + 1) * n, sizeof(double));
    double *rest = memcpy(subspace->basis + size * n, v, n * sizeof(double));
    double whole = length(n, v);
    double left = 0;
    for (int sweep = 0; sweep < 2 && !(left > CANCELLATION * whole); sweep++) {
        for (size_t i = 0; i < size; i++) {
            double overlap = inner_product(n, subspace->basis + i * n, rest);
            pp_add_multiple(n, -overlap, subspace->basis + i * n, rest);
            if (coordinates) {
                coordinates[i] += overlap;
            }
        }
        left = length(n, rest);
    }
    bool is_new = isnormal(left) && left > fmax(negligible, ROUNDING * whole) && size < n;
    for (size_t m = 0; is_new && m < n; m++) {
        rest[m] *= 1 / left;
    }
    subspace->size += is_new;
    return is_new || !isfinite(left) ? left : 0;
}

double pp_subspace_seed(pp_subspace *subspace, const double *v)
{
    return extend(subspace, v, 0, NULL);
}

double *pp_subspace_step(pp_subspace *subspace, const double *image)
{
    size_t size = subspace->size;
    subspace->columns = pp_grow(subspace->columns, &subspace->column_capacity,
                                (subspace->mapped + 1) * PP_SUBSPACE_ROOM, sizeof(double));
    double *column = pp_subspace_column(subspace, subspace->mapped++);
    memset(column, 0, PP_SUBSPACE_ROOM * sizeof(double));
    column[size] = extend(subspace, image, subspace->cutoff, column);
    return column;
}

pp_status pp_subspace_close(pp_subspace *subspace, pp_linear_map map, void *context,
                            double tolerance)
{
    size_t n = subspace->dimension;
    while (subspace->mapped < subspace->size) {
        size_t count = subspace->size - subspace->mapped;
        if (subspace->size > PP_SUBSPACE_LIMIT) {
            return pp_fail(PP_FAILED, "more than %d modes are too weakly damped to leave out",
                           PP_SUBSPACE_LIMIT);
        }
        subspace->images = pp_grow(subspace->images, &subspace->image_capacity, subspace->size * n,
                                   sizeof(double));
        double *images = subspace->images + subspace->mapped * n;
        memcpy(images, subspace->basis + subspace->mapped * n, count * n * sizeof(double));
        PP_TRY(map(images, count, context));
        for (size_t k = 0; k < count; k++) {
            subspace->cutoff = fmax(subspace->cutoff, tolerance * length(n, images + k * n));
        }
        for (size_t k = 0; k < count; k++) {
            pp_subspace_step(subspace, images + k * n);
        }
    }
    /* A rest that was dropped may have a part along later vectors. */
    for (size_t j = 0; j < subspace->size; j++) {
        for (size_t i = 0; i < subspace->size; i++) {
            pp_subspace_column(subspace, j)[i] =
                inner_product(n, subspace->basis + i * n, subspace->images + j * n);
        }
    }
    return PP_OK;
}

pp_status pp_subspace_eigenvalues(const pp_subspace *subspace, size_t first, double complex *values,
                                  double complex *vectors)
{
    size_t size = subspace->mapped - first;
    double *corner = pp_alloc(size * size, sizeof(double));
    for (size_t i = 0; i < size * size; i++) {
        corner[i] = pp_subspace_column(subspace, first + i % size)[first + i / size];
    }
    pp_status status = pp_eigen_solve(size, corner, values, vectors);
    free(corner);
    return status;
}

static void seed_with_noise(pp_subspace *subspace, size_t index, const bool *left_out)
{
    double *noise = pp_alloc(subspace->dimension, sizeof(double));
    gsl_rng *rng = pp_random_alloc(0, index);
    for (size_t m = 0; m < subspace->dimension; m++) {
        noise[m] = left_out && left_out[m] ? 0 : pp_random_uniform(rng, -1, 1);
    }
    pp_subspace_seed(subspace, noise);
    gsl_rng_free(rng);
    free(noise);
}

/* Whether the vectors from `first` on brought an eigenvalue that is among the `wanted` largest. */
static pp_status brought_news(const pp_subspace *subspace, size_t first, size_t wanted, bool *news)
{
    double complex values[PP_SUBSPACE_LIMIT];
    PP_TRY(pp_subspace_eigenvalues(subspace, first, values, NULL));
    double largest = 0;
    for (size_t k = first; k < subspace->size; k++) {
        largest = fmax(largest, cabs(values[k - first]));
    }
    PP_TRY(pp_subspace_eigenvalues(subspace, 0, values, NULL));
    size_t above = 0;
    for (size_t k = 0; k < subspace->size; k++) {
        above += cabs(values[k]) > largest;
    }
    /* The noise holds about 1 / sqrt(n) of each mode, so a smaller one may just have gone unseen. */
    *news = above < wanted && largest > subspace->cutoff * (double)subspace->dimension;
    return PP_OK;
}

pp_status pp_subspace_gather(pp_subspace *subspace, pp_linear_map map, void *context,
                             double tolerance, size_t wanted, const bool *left_out)
{
    bool news = true;
    for (size_t round = 0; round < wanted && news; round++) {
        size_t first = subspace->size;
        seed_with_noise(subspace, round, left_out);
        PP_TRY(pp_subspace_close(subspace, map, context, tolerance));
        if (round > 0) {
            PP_TRY(brought_news(subspace, first, wanted, &news));
        }
    }
    return PP_OK;
}

void pp_subspace_project(const pp_subspace *subspace, const double *v, double *coordinates)
{
    for (size_t k = 0; k < subspace->size; k++) {
        coordinates[k] = pp_dot(subspace->dimension, subspace->basis + k * subspace->dimension, v);
    }
}

void pp_subspace_add(const pp_subspace *subspace, const double *coordinates, double *v)
{
    size_t n = subspace->dimension;
    for (size_t k = 0; k < subspace->size; k++) {
        for (size_t m = 0; m < n; m++) {
            v[m] += coordinates[k] * subspace->basis[k * n + m];
        }
    }
}
