#include "core/algebra/scaled_lu.h"

#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SWEEPS = 200,
    REFINING_ROUNDS = 3
};

/* Sinkhorn's iteration: every row and column is scaled to a sum near 1, so that pivots compare. */
static void equilibrate(size_t n, const double *matrix, double *rows, double *columns)
{
    for (size_t j = 0; j < n; j++) {
        columns[j] = 1;
    }
    bool even = false;
    for (int sweep = 0; sweep < MAX_SWEEPS && !even; sweep++) {
        even = true;
        for (size_t i = 0; i < n; i++) {
            double sum = 0;
            for (size_t j = 0; j < n; j++) {
                sum += fabs(matrix[i * n + j]) * columns[j];
            }
            rows[i] = 1 / sum;
        }
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
            for (size_t i = 0; i < n; i++) {
                sum += fabs(matrix[i * n + j]) * rows[i];
            }
            even = even && !(fabs(sum * columns[j] - 1) > 0.25);
            columns[j] = 1 / sum;
        }
    }
}

typedef struct {
    size_t n;
    double *factors, *rows, *columns;
    size_t *pivots;
} scaled_factors;

static bool factor(const scaled_factors *f, const double *matrix)
{
    size_t n = f->n;
    equilibrate(n, matrix, f->rows, f->columns);
    if (!pp_all_finite(2 * n, f->rows) || !pp_all_finite(n * n, matrix)) {
        return false;
    }
    for (size_t i = 0; i < 2 * n; i++) {
        f->rows[i] = exp2(logb(f->rows[i])); /* and the columns: powers of two scale exactly */
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            f->factors[i * n + j] = f->rows[i] * matrix[i * n + j] * f->columns[j];
        }
    }
    return pp_lu_factor(n, f->factors, f->pivots);
}

static void solve(const scaled_factors *f, double *b)
{
    for (size_t i = 0; i < f->n; i++) {
        b[i] *= f->rows[i];
    }
    pp_lu_solve(f->n, f->factors, f->pivots, b);
    for (size_t i = 0; i < f->n; i++) {
        b[i] *= f->columns[i];
    }
}

/* Solving again for the residual gives each equation a small error of its own. */
static void refine(const scaled_factors *f, const double *matrix, double *b, double *x)
{
    size_t n = f->n;
    double *residual = x + n;
    memset(x, 0, n * sizeof(double));
    for (int round = 0; round < REFINING_ROUNDS; round++) {
        for (size_t i = 0; i < n; i++) {
            residual[i] = b[i] - pp_dot(n, matrix + i * n, x);
        }
        solve(f, residual);
        pp_add_multiple(n, 1, residual, x);
    }
    memcpy(b, x, n * sizeof(double));
}

double pp_scaled_solve(size_t n, const double *matrix, double *inverse, double *b)
{
    double *room = pp_alloc(n * (n + 4), sizeof(double));
    scaled_factors f = {n, room + 4 * n, room, room + n, pp_alloc(n, sizeof(size_t))};
    double *column = room + 2 * n;
    bool regular = factor(&f, matrix);
    for (size_t j = 0; regular && j < n; j++) {
        memset(column, 0, n * sizeof(double));
        column[j] = 1;
        solve(&f, column);
        for (size_t i = 0; i < n; i++) {
            inverse[i * n + j] = column[i];
        }
    }
    double condition = regular && pp_all_finite(n * n, inverse) ? 0 : INFINITY;
    for (size_t i = 0; regular && i < n; i++) {
        double sum = 0;
        for (size_t j = 0; j < n; j++) {
            sum += fabs(inverse[i * n + j] * matrix[j * n + i]);
        }
        condition = fmax(condition, sum);
    }
    if (regular && b) {
        refine(&f, matrix, b, column);
    }
    free(f.pivots);
    free(room);
    return condition;
}

double pp_scaled_invert(size_t n, const double *matrix, double *inverse)
{
    return pp_scaled_solve(n, matrix, inverse, NULL);
}
