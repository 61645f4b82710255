/* The linearised collocation equations without their delayed terms. The left ends of the intervals are
 * eliminated one by one by orthogonal reflections, which is stable however unstable the orbit is. */
#include "core/linalg.h"
#include "core/lu.h"
#include "core/orbit/collocation.h"

#include <math.h>
#include <string.h>

/* A panel has the columns: a left end, the next, the first, the parameter and the period. Its rows
 * are the relation so far, an interval's recurrence, and the first two equations. The reflections and
 * the multiples of the pivot rows stay in place of what they cleared. A last row has the pivots. */
static size_t panel_width(size_t n)
{
    return 3 * n + 2;
}

static double *panel_of(const pp_collocation *c, size_t interval)
{
    size_t n = c->profile->dimension;
    return c->panels + interval * (2 * n + 3) * panel_width(n);
}

static void reflect(size_t n, const double *panel, size_t k, double *vector, size_t stride)
{
    size_t width = panel_width(n);
    double along = 0;
    for (size_t i = k; i < 2 * n; i++) {
        along += panel[i * width + k] * vector[i * stride];
    }
    along /= panel[(2 * n + 2) * width + k] * panel[k * width + k];
    for (size_t i = k; i < 2 * n; i++) {
        vector[i * stride] += along * panel[i * width + k];
    }
}

static void eliminate(size_t n, double *panel)
{
    size_t width = panel_width(n);
    for (size_t k = 0; k < n; k++) {
        double square = 0;
        for (size_t i = k; i < 2 * n; i++) {
            square += panel[i * width + k] * panel[i * width + k];
        }
        double pivot = -copysign(sqrt(square), panel[k * width + k]);
        panel[(2 * n + 2) * width + k] = pivot;
        panel[k * width + k] -= pivot;
        for (size_t m = k + 1; m < width; m++) {
            reflect(n, panel, k, panel + m, width);
        }
        for (double *row = panel + 2 * n * width; row < panel + (2 * n + 2) * width; row += width) {
            row[k] /= pivot;
            pp_add_multiple(width - k - 1, -row[k], panel + k * width + k + 1, row + k + 1);
        }
    }
}

/* Enters an interval's recurrence and its share of the first two equations. Its left end has the
 * columns from `left` on. */
static void enter_interval(const pp_collocation *c, size_t interval, size_t left, double *panel)
{
    size_t n = c->profile->dimension;
    size_t width = panel_width(n);
    for (size_t m = 0; m < n + 2; m++) {
        double *column = panel + (m < n ? left + m : 2 * n + m);
        const double *response = c->responses + (interval * (n + 2) + m) * c->order;
        for (size_t i = 0; i < n; i++) {
            column[(n + i) * width] = -c->transfers[(interval * n + i) * (n + 2) + m];
            panel[(n + i) * (width + 1)] = 1;
        }
        for (size_t r = 0; r < 2; r++) {
            const double *row = c->rows[r] + PP_PROFILE_NODES + interval * (c->order + n);
            column[(2 * n + r) * width] +=
                (m < n ? row[m] : 0) + pp_dot(c->order, row + n, response);
        }
    }
}

/* The first panel is needed only at the start, and then holds the factors of what is left. */
bool pp_collocation_condense(pp_collocation *c)
{
    size_t n = c->profile->dimension;
    size_t count = c->profile->mesh.intervals;
    size_t width = panel_width(n);
    memset(c->panels, 0, count * (2 * n + 3) * width * sizeof(double));
    for (size_t r = 0; r < 2; r++) {
        memcpy(c->panels + (2 * n + r) * width + 3 * n, c->rows[r], 2 * sizeof(double));
    }
    enter_interval(c, 0, 2 * n, c->panels);
    for (size_t k = 1; k < count; k++) {
        double *panel = panel_of(c, k);
        for (size_t i = 0; i < n + 2; i++) {
            const double *from = panel_of(c, k - 1) + (n + i) * width;
            double *to = panel + (i < n ? i : n + i) * width;
            memcpy(to, from + n, n * sizeof(double));
            memcpy(to + 2 * n, from + 2 * n, (n + 2) * sizeof(double));
        }
        enter_interval(c, k, 0, panel);
        eliminate(n, panel);
    }
    for (size_t i = 0; i < n + 2; i++) { /* the last right end is the first left end */
        const double *row = panel_of(c, count - 1) + (n + i) * width;
        for (size_t m = 0; m < n + 2; m++) {
            c->panels[i * (n + 2) + m] = row[2 * n + m] + (m < n ? row[n + m] : 0);
        }
    }
    return pp_lu_factor(n + 2, c->panels, c->pivots + count * c->order);
}

double pp_collocation_determinant(const pp_collocation *c, double *logarithm)
{
    size_t n = c->profile->dimension;
    size_t count = c->profile->mesh.intervals;
    double sign = 0;
    *logarithm =
        c->reach ? 0 : pp_lu_log_determinant(n + 2, c->panels, c->pivots + count * c->order, &sign);
    for (size_t k = n; k < count * n && sign != 0; k++) {
        double pivot = panel_of(c, k / n)[(2 * n + 2) * panel_width(n) + k % n];
        *logarithm += log(fabs(pivot));
        sign *= copysign(1, pivot);
    }
    return sign;
}

/* Treats a right side as condense treated the matrix. Each interval keeps the part of its pivot rows,
 * and `rest` receives the others from its entry n on. */
static void condense_right_side(const pp_collocation *c, double *b, double *rest)
{
    const pp_mesh *mesh = &c->profile->mesh;
    size_t n = c->profile->dimension;
    size_t order = c->order;
    size_t width = panel_width(n);
    memcpy(rest + 2 * n, b, 2 * sizeof(double));
    for (size_t k = 0, at = PP_PROFILE_NODES; k < mesh->intervals; k++, at += order + n) {
        const double *next = b + (k + 1 < mesh->intervals ? at + order + n : PP_PROFILE_NODES);
        pp_lu_solve(order, c->factors + k * order * order, c->pivots + k * order, b + at + n);
        for (size_t i = 0; i < n; i++) {
            rest[i] = rest[n + i];
            rest[n + i] = next[i];
            for (size_t j = 1; j < mesh->basis.nodes; j++) {
                rest[n + i] += mesh->basis.end[j] * b[at + j * n + i];
            }
        }
        const double *panel = panel_of(c, k);
        for (size_t m = 0; k > 0 && m < n; m++) {
            reflect(n, panel, m, rest, 1);
            b[at + m] = rest[m];
        }
        for (size_t r = 0; r < 2; r++) {
            rest[2 * n + r] -= pp_dot(order, c->rows[r] + at + n, b + at + n) +
                               (k > 0 ? pp_dot(n, panel + (2 * n + r) * width, rest) : 0);
        }
    }
}

void pp_collocation_solve_condensed(const pp_collocation *c, double *b)
{
    size_t n = c->profile->dimension;
    size_t count = c->profile->mesh.intervals;
    size_t width = panel_width(n);
    double *known = memset(c->spare, 0, width * sizeof(double)); /* in a panel's columns */
    condense_right_side(c, b, known + n);
    pp_lu_solve(n + 2, c->panels, c->pivots + count * c->order, known + 2 * n);
    memcpy(b, known + 3 * n, 2 * sizeof(double));
    memcpy(known, known + 2 * n, n * sizeof(double));
    for (size_t k = count; k-- > 0;) {
        const double *panel = panel_of(c, k);
        double *block = b + PP_PROFILE_NODES + k * (c->order + n);
        memcpy(known + n, known, n * sizeof(double));
        for (size_t i = n; i-- > 0;) {
            double others = pp_dot(width - i - 1, panel + i * width + i + 1, known + i + 1);
            block[i] = known[i] =
                k > 0 ? (block[i] - others) / panel[(2 * n + 2) * width + i] : known[2 * n + i];
        }
        for (size_t m = 0; m < n + 2; m++) {
            pp_add_multiple(c->order, m < n ? block[m] : b[m - n],
                            c->responses + (k * (n + 2) + m) * c->order, block + n);
        }
    }
}
