#include "core/lu.h"

#include "core/linalg.h"

#include <math.h>

static void swap(double *a, double *b)
{
    double kept = *a;
    *a = *b;
    *b = kept;
}

static void transpose(size_t n, double *matrix)
{
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            swap(&matrix[i * n + j], &matrix[j * n + i]);
        }
    }
}

/* y -= a u + b v, in one pass over y. */
static inline void subtract_two(size_t n, double a, const double *restrict u, double b,
                                const double *restrict v, double *restrict y)
{
    size_t i = n % 2;
    if (i) {
        y[0] = y[0] - a * u[0] - b * v[0];
    }
    for (; i < n; i += 2) {
        y[i] = y[i] - a * u[i] - b * v[i];
        y[i + 1] = y[i + 1] - a * u[i + 1] - b * v[i + 1];
    }
}

/* Applies the eliminations k and k + 1 to a column. */
static inline void eliminate_two(size_t n, const double *factors, size_t k, double *y)
{
    const double *first = factors + k * n + k + 2;
    y[k + 1] -= y[k] * first[-1];
    subtract_two(n - k - 2, y[k], first, y[k + 1], first + n, y + k + 2);
}

static bool choose_pivot(size_t n, double *matrix, size_t k, size_t *pivots)
{
    double *column = matrix + k * n;
    size_t pivot = k;
    double largest = fabs(column[k]);
    for (size_t i = k + 1; i < n; i++) {
        if (fabs(column[i]) > largest) {
            largest = fabs(column[pivot = i]);
        }
    }
    pivots[k] = pivot;
    for (size_t j = 0; pivot != k && j < n; j++) {
        swap(&matrix[j * n + k], &matrix[j * n + pivot]);
    }
    double inverse = column[k] = 1 / column[k];
    for (size_t i = k + 1; i < n; i++) {
        column[i] *= inverse;
    }
    return isfinite(inverse) && inverse != 0;
}

/* The factors are stored by columns, with the pivots inverted, so that every inner loop here and in
 * the solution runs down a column and none waits for a sum or a division. Columns go in pairs, which
 * halves the passes over the others. */
bool pp_lu_factor(size_t n, double *matrix, size_t *pivots)
{
    transpose(n, matrix);
    for (size_t k = 0; k < n; k++) {
        double *column = matrix + k * n;
        if (k % 2) {
            pp_add_multiple(n - k, -column[k - 1], column - n + k, column + k);
        }
        if (!choose_pivot(n, matrix, k, pivots)) {
            return false;
        }
        for (size_t j = k + 1; k % 2 && j < n; j++) {
            eliminate_two(n, matrix, k - 1, matrix + j * n);
        }
    }
    return true;
}

void pp_lu_solve(size_t n, const double *factors, const size_t *pivots, double *b)
{
    for (size_t k = 0; k < n; k++) {
        swap(&b[k], &b[pivots[k]]);
    }
    for (size_t k = 0; k + 1 < n; k += 2) {
        eliminate_two(n, factors, k, b);
    }
    size_t k = n;
    for (; k > 1; k -= 2) {
        const double *last = factors + (k - 1) * n;
        b[k - 1] *= last[k - 1];
        b[k - 2] = (b[k - 2] - b[k - 1] * last[k - 2]) * (last - n)[k - 2];
        subtract_two(k - 2, b[k - 1], last, b[k - 2], last - n, b);
    }
    if (k == 1) {
        b[0] *= factors[0];
    }
}

double pp_lu_log_determinant(size_t n, const double *factors, const size_t *pivots, double *sign)
{
    double sum = 0;
    *sign = 1;
    for (size_t k = 0; k < n; k++) {
        sum -= log(fabs(factors[k * n + k]));
        *sign *= (factors[k * n + k] < 0) != (pivots[k] != k) ? -1 : 1;
    }
    return sum;
}
