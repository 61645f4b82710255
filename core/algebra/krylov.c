#include "core/algebra/krylov.h"

#include "core/algebra/subspace.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SIZE = 8, /* of the basis from which eigenvalues are first taken */
    LAST_SIZE = 3 * PP_KRYLOV_LIMIT / 2,
    SMALL_MAP = 16
};

static const double ROUNDING = 64 * DBL_EPSILON;

typedef struct {
    const pp_operator *map;
    pp_subspace span;
    size_t seeds;
    double *vector;
} arnoldi;

static arnoldi arnoldi_start(const pp_operator *map)
{
    return (arnoldi){map, {map->dimension}, .vector = pp_alloc(map->dimension, sizeof(double))};
}

static void arnoldi_release(arnoldi *a)
{
    pp_subspace_clear(&a->span);
    free(a->vector);
}

static double *map_next(arnoldi *a)
{
    a->map->apply(a->span.basis + a->span.mapped * a->map->dimension, a->vector, a->map->context);
    return pp_subspace_step(&a->span, a->vector);
}

/* With one seed, the map's matrix in the basis is of Hessenberg's form. */
double pp_krylov_solve(const pp_operator *map, double *b, double tolerance, size_t limit)
{
    double cosines[PP_KRYLOV_LIMIT] = {0};
    double sines[PP_KRYLOV_LIMIT] = {0};
    double target[PP_KRYLOV_LIMIT + 1] = {0};
    arnoldi a = arnoldi_start(map);
    target[0] = pp_subspace_seed(&a.span, b);
    /* Plane rotations keep the least-squares problem triangular; its residual is target[j]. */
    for (size_t j = 0; j < limit && j < PP_KRYLOV_LIMIT && j < a.span.size &&
                       fabs(target[j]) > (j ? tolerance : 0);
         j++) {
        double *column = map_next(&a);
        for (size_t i = 0; i < j; i++) {
            double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
            column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
            column[i] = upper;
        }
        double length = hypot(column[j], column[j + 1]);
        cosines[j] = column[j] / length;
        sines[j] = column[j + 1] / length;
        column[j] = length;
        target[j + 1] = -sines[j] * target[j];
        target[j] *= cosines[j];
    }
    memset(b, 0, map->dimension * sizeof(double));
    double residual = fabs(target[a.span.mapped]);
    for (size_t j = a.span.mapped; j-- > 0;) {
        const double *column = pp_subspace_column(&a.span, j);
        double coordinate = target[j] / column[j];
        pp_add_multiple(j, -coordinate, column, target);
        pp_add_multiple(map->dimension, coordinate, a.span.basis + j * map->dimension, b);
    }
    arnoldi_release(&a);
    return residual;
}

bool pp_eigenvalue_matters(double complex value, double complex largest)
{
    return 2 * cabs(value) >= fmin(1, cabs(largest));
}

size_t pp_eigenvalue_nearest(double complex value, size_t count, const double complex *values)
{
    size_t nearest = 0;
    for (size_t i = 1; i < count; i++) {
        nearest = cabs(values[i] - value) < cabs(values[nearest] - value) ? i : nearest;
    }
    return nearest;
}

static void add_seed(arnoldi *a, bool is_axis)
{
    for (size_t i = 0; i < a->map->dimension; i++) { /* irregular, with a part in every mode */
        a->vector[i] = is_axis ? i == a->seeds : sin((double)((i + 1) * (i + 1) * (a->seeds + 2)));
    }
    pp_subspace_seed(&a->span, a->vector);
    a->seeds++;
}

static pp_status ritz_values(const arnoldi *a, size_t wanted, double complex *values)
{
    size_t size = a->span.mapped;
    double complex *all = pp_alloc(size, sizeof *all);
    pp_status status = pp_subspace_eigenvalues(&a->span, 0, all, NULL);
    for (size_t k = 0; k < wanted; k++) {
        size_t largest = 0;
        for (size_t i = 1; i < size; i++) {
            largest = cabs(all[i]) > cabs(all[largest]) ? i : largest;
        }
        values[k] = all[largest];
        all[largest] = 0;
    }
    free(all);
    return status;
}

static size_t highest_multiplicity(size_t count, const double complex *values, const double *errors)
{
    size_t highest = 0;
    for (size_t k = 0; k + 1 < count; k++) {
        size_t copies = 0;
        for (size_t i = 0; i < count && cabs(values[k]) > 100 * errors[k]; i++) {
            copies += cabs(values[i] - values[k]) <= 10 * (errors[i] + errors[k]);
        }
        highest = copies > highest && copies < count ? copies : highest;
    }
    return highest;
}

/* One seed shows a multiple eigenvalue once, so there is always one seed more than the highest
 * multiplicity found. Their images join the basis in turn (band Arnoldi). */
static pp_status settle(arnoldi *a, double tolerance, size_t wanted, double complex *values,
                        double *errors, double complex *before)
{
    size_t size = a->span.size == a->map->dimension ? a->span.size : FIRST_SIZE;
    for (size_t last = size > LAST_SIZE ? size : LAST_SIZE; size <= last;
         size += a->seeds + size / 4) {
        while (a->span.mapped < size && a->span.mapped < a->span.size) {
            map_next(a);
        }
        bool exhausted = a->span.mapped == a->span.size;
        PP_TRY(ritz_values(a, wanted, values));
        double scale = 1 + cabs(values[0]);
        bool settled = true;
        for (size_t k = 0; k < wanted; k++) {
            double move =
                cabs(values[k] - before[pp_eigenvalue_nearest(values[k], wanted, before)]);
            /* Of several with one modulus, the last place may go to any. */
            double rise = fabs(cabs(values[k]) - cabs(before[k]));
            move = exhausted ? 0 : k && k + 2 >= wanted ? rise : fmax(move, rise);
            errors[k] = move + ROUNDING * scale;
            bool matters = pp_eigenvalue_matters(values[k], values[0]);
            settled &= move <= (matters ? tolerance : sqrt(tolerance)) * scale;
        }
        for (size_t k = 0; k < wanted; k++) {
            before[k] = values[k];
        }
        if (settled && (a->span.mapped == a->map->dimension ||
                        highest_multiplicity(wanted, values, errors) < a->seeds)) {
            return PP_OK;
        }
        for (size_t k = 0; settled && k < wanted; k++) {
            before[k] = INFINITY;
        }
        if (settled) {
            add_seed(a, false);
            size += size / 2; /* it has to catch up with the others */
        }
    }
    return pp_fail(PP_FAILED, "the leading eigenvalues did not settle in %zu steps",
                   a->span.mapped);
}

pp_status pp_krylov_eigenvalues(const pp_operator *map, const double *seed, double tolerance,
                                size_t wanted, double complex *values, double *errors)
{
    size_t n = map->dimension;
    bool whole = n <= SMALL_MAP || n <= 2 * wanted;
    arnoldi a = arnoldi_start(map);
    double complex *before = pp_alloc(wanted, sizeof *before);
    for (size_t k = 0; k < wanted; k++) {
        before[k] = INFINITY;
    }
    if (!whole && seed) {
        pp_subspace_seed(&a.span, seed);
        a.seeds++;
    }
    while (a.seeds < (whole ? n : 2)) {
        add_seed(&a, whole);
    }
    pp_status status = settle(&a, tolerance, wanted, values, errors, before);
    arnoldi_release(&a);
    free(before);
    return status;
}
