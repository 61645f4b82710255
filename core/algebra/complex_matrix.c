#include "core/algebra/complex_matrix.h"

#include "core/linalg.h"

#include <float.h>

enum {
    MAX_SWEEPS = 100,     /* for each eigenvalue */
    SWEEPS_TO_UNSTICK = 8 /* a permutation matrix needs an irregular shift now and then */
};

static const double TINY_PIVOT = 1e-60;

static void swap_rows(size_t n, double complex *matrix, size_t a, size_t b)
{
    for (size_t j = 0; j < n; j++) {
        double complex kept = matrix[a * n + j];
        matrix[a * n + j] = matrix[b * n + j];
        matrix[b * n + j] = kept;
    }
}

static double size_of(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

static size_t pivot_row(size_t n, const double complex *matrix, size_t k)
{
    size_t best = k;
    for (size_t i = k + 1; i < n; i++) {
        best = size_of(matrix[i * n + k]) > size_of(matrix[best * n + k]) ? i : best;
    }
    return best;
}

/* By parts, since C's complex product checks each result for infinities. */
static void subtract_multiple(size_t n, double complex factor, const double complex *restrict x,
                              double complex *restrict y)
{
    for (size_t j = 0; j < n; j++) {
        y[j] -= pp_complex(creal(factor) * creal(x[j]) - cimag(factor) * cimag(x[j]),
                           creal(factor) * cimag(x[j]) + cimag(factor) * creal(x[j]));
    }
}

/* Gauss-Jordan elimination. */
bool pp_complex_invert(size_t n, double complex *matrix, double complex *inverse,
                       double complex *log_det)
{
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            inverse[i * n + j] = i == j;
        }
    }
    bool regular = true;
    double log_modulus = 0;
    double complex phase = 1;
    for (size_t k = 0; k < n; k++) {
        size_t best = pivot_row(n, matrix, k);
        if (best != k) {
            swap_rows(n, matrix, k, best);
            swap_rows(n, inverse, k, best);
            phase = -phase;
        }
        double complex pivot = matrix[k * n + k];
        if (size_of(pivot) < TINY_PIVOT) {
            pivot = TINY_PIVOT;
            regular = false;
        }
        double square = creal(pivot) * creal(pivot) + cimag(pivot) * cimag(pivot);
        if (log_det) {
            log_modulus += log(square) / 2;
            phase *= pivot / sqrt(square);
        }
        double complex reciprocal = conj(pivot) / square;
        for (size_t j = 0; j < n; j++) {
            inverse[k * n + j] *= reciprocal;
        }
        for (size_t j = k + 1; j < n; j++) {
            matrix[k * n + j] *= reciprocal;
        }
        for (size_t i = 0; i < n; i++) {
            double complex factor = matrix[i * n + k];
            if (i != k && factor != 0) {
                subtract_multiple(n, factor, inverse + k * n, inverse + i * n);
                subtract_multiple(n - k - 1, factor, matrix + k * n + k + 1,
                                  matrix + i * n + k + 1);
            }
        }
    }
    if (log_det) {
        *log_det = log_modulus + I * carg(phase);
    }
    return regular;
}

/* The similarity by the plane rotation of rows k and k + 1 that takes (a, b) to (r, 0), applied to
 * the block of rows and columns from `first` to `last`. */
static void rotate(size_t n, double complex *matrix, size_t first, size_t last, size_t k,
                   double complex a, double complex b)
{
    double size = size_of(a) + size_of(b);
    if (size_of(b) < DBL_MIN) {
        return;
    }
    a /= size;
    b /= size;
    double r = sqrt(creal(a * conj(a) + b * conj(b)));
    a /= r;
    b /= r;
    for (size_t j = first; j <= last; j++) {
        double complex *upper = &matrix[k * n + j];
        double complex kept = *upper;
        *upper = conj(a) * kept + conj(b) * upper[n];
        upper[n] = a * upper[n] - b * kept;
    }
    for (size_t i = first; i <= last; i++) {
        double complex *left = &matrix[i * n + k];
        double complex kept = *left;
        *left = a * kept + b * left[1];
        left[1] = conj(a) * left[1] - conj(b) * kept;
    }
}

/* Scales rows against columns by powers of two, so that the units of the state do not matter. */
static void balance(size_t n, double complex *matrix)
{
    bool changed = true;
    for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
        changed = false;
        for (size_t k = 0; k < n; k++) {
            double row = 0;
            double column = 0;
            for (size_t j = 0; j < n; j++) {
                row += j == k ? 0 : size_of(matrix[k * n + j]);
                column += j == k ? 0 : size_of(matrix[j * n + k]);
            }
            int exponent = isnormal(row) && isnormal(column) ? (ilogb(row) - ilogb(column)) / 2 : 0;
            changed = changed || exponent != 0;
            for (size_t j = 0; exponent != 0 && j < n; j++) {
                matrix[k * n + j] *= ldexp(1, -exponent);
                matrix[j * n + k] *= ldexp(1, exponent);
            }
        }
    }
}

/* Wilkinson's shift: the eigenvalue of the last 2 by 2 block that is nearer to its corner. */
static double complex corner_shift(size_t n, const double complex *matrix, size_t last)
{
    const double complex *corner = &matrix[last * n + last];
    double complex half_gap = (*(corner - n - 1) - *corner) / 2;
    double complex product = *(corner - 1) * *(corner - n);
    double complex root = csqrt(half_gap * half_gap + product);
    double complex sum = creal(conj(half_gap) * root) < 0 ? half_gap - root : half_gap + root;
    return sum == 0 ? *corner : *corner - product / sum;
}

bool pp_complex_eigenvalues(size_t n, double complex *matrix, double complex *values)
{
    balance(n, matrix);
    double size = 0;
    for (size_t i = 0; i < n * n; i++) {
        size += size_of(matrix[i]);
    }
    for (size_t j = 0; j + 2 < n; j++) { /* to Hessenberg form */
        for (size_t k = n - 2; k > j; k--) {
            rotate(n, matrix, 0, n - 1, k, matrix[k * n + j], matrix[(k + 1) * n + j]);
            matrix[(k + 1) * n + j] = 0;
        }
    }
    int sweeps = 0;
    for (size_t remaining = n; remaining > 0 && sweeps < MAX_SWEEPS;) {
        size_t last = remaining - 1;
        size_t first = last;
        while (first > 0 && size_of(matrix[first * n + first - 1]) > DBL_EPSILON * size) {
            first--;
        }
        if (first == last) {
            values[--remaining] = matrix[last * n + last];
            sweeps = 0;
            continue;
        }
        double complex shift = corner_shift(n, matrix, last);
        if (++sweeps % SWEEPS_TO_UNSTICK == 0) {
            shift += cexp(I * (double)sweeps) * size_of(matrix[last * n + last - 1]);
        }
        const double complex *top = &matrix[first * n + first];
        rotate(n, matrix, first, last, first, *top - shift, top[n]);
        for (size_t k = first + 1; k < last; k++) {
            rotate(n, matrix, first, last, k, matrix[k * n + k - 1], matrix[(k + 1) * n + k - 1]);
            matrix[(k + 1) * n + k - 1] = 0; /* its rounding would blur the next shift */
        }
    }
    return sweeps < MAX_SWEEPS && isfinite(size);
}
