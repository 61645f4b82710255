/* Newton's method for the collocation equations.
 *
 * Without delays, the left ends of the intervals are eliminated one by one by orthogonal reflections,
 * which is stable however unstable the orbit is. With delays, a sweep through the lap solves all but
 * the demand that the past be the lap itself, and GMRES does that in a few more sweeps, since the
 * period map is compact. Sweeps lose as many digits as disturbances grow in a lap. Where that is too
 * many, GMRES works on the elimination instead, which solves all but the delayed terms. */
#include "core/algebra/krylov.h"
#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"
#include "core/orbit/collocation.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ITERATIONS = 16,
    LINEARISATIONS = 5
};

static const double CONVERGED = 1e-10, NOISE = 1e-6; /* corrections, in the scales */
static const double FARTHEST = 2;                    /* likewise */
static const double SLOW = 0.1;                      /* a contraction that asks for a new matrix */
static const double FOR_A_CORRECTION = 1e-5,
                    FOR_A_TANGENT = 1e-10; /* relative residuals of GMRES */
static const double MOST_GROWTH = 1e5; /* in a sweep: it leaves the digits that a tangent needs */
static const double LEFT_END = 1e-3;   /* its weight in lengths; any small number will do */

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
static bool condense(pp_collocation *c)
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

static void solve_directly(const pp_collocation *c, double *b)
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

typedef struct {
    const pp_collocation *collocation;
    size_t past; /* the numbers before the lap */
    double *path;
} sweeper;

/* Lays z out as its own past, and as the lap after that. */
static void repeat(const sweeper *s, const double *z)
{
    size_t size = s->collocation->profile->size;
    size_t lap = size - PP_PROFILE_NODES;
    for (size_t left = s->past + lap; left > 0;) {
        size_t length = left < lap ? left : lap;
        left -= length;
        memcpy(s->path + left, z + size - length, length * sizeof(double));
    }
}

/* How far z is from the lap that follows when z itself is the past. */
static void apply_periodicity(const double *z, double *image, void *context)
{
    const sweeper *s = context;
    const pp_collocation *c = s->collocation;
    size_t size = c->profile->size;
    repeat(s, z);
    pp_collocation_sweep(c, c->reach, z, NULL, s->path);
    for (size_t r = 0; r < 2; r++) {
        image[r] = pp_dot(size, c->rows[r], z);
    }
    for (size_t at = PP_PROFILE_NODES; at < size; at++) {
        image[at] = z[at] - s->path[s->past + at - PP_PROFILE_NODES];
    }
}

/* How far z is from the solution whose delayed terms are those of z. */
static void apply_delays(const double *z, double *image, void *context)
{
    const sweeper *s = context;
    const pp_collocation *c = s->collocation;
    size_t block = c->order + c->profile->dimension;
    repeat(s, z);
    memset(image, 0, c->profile->size * sizeof(double));
    for (size_t k = 0; k < c->profile->mesh.intervals; k++) {
        pp_collocation_add_past(c, k, s->path + s->past + k * block,
                                image + PP_PROFILE_NODES + k * block);
    }
    solve_directly(c, image);
    for (size_t at = 0; at < c->profile->size; at++) {
        image[at] = z[at] - image[at];
    }
}

/* Overwrites b with the solution. */
static bool solve(const pp_collocation *c, double *b, double tolerance)
{
    size_t size = c->profile->size;
    size_t lap = size - PP_PROFILE_NODES;
    double length = sqrt(pp_dot(size, b, b));
    if (c->reach == 0 || length == 0) {
        if (length != 0) {
            solve_directly(c, b);
        }
        return pp_all_finite(size, b);
    }
    sweeper s = {c, c->reach * (c->order + c->profile->dimension)};
    s.path = pp_alloc(s.past + size, sizeof(double));
    if (c->is_condensed) {
        solve_directly(c, b);
    } else {
        pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, b, s.path);
        memcpy(b + PP_PROFILE_NODES, s.path + s.past, lap * sizeof(double));
    }
    pp_operator map = {size, c->is_condensed ? apply_delays : apply_periodicity, &s};
    double left = pp_krylov_solve(&map, b, tolerance * length, PP_KRYLOV_LIMIT);
    free(s.path);
    return left <= SLOW * length && pp_all_finite(size, b);
}

/* Whether a sweep from a constant past grows too much. */
static bool outgrows_sweeps(const pp_collocation *c)
{
    size_t past = c->reach * (c->order + c->profile->dimension);
    double *path = pp_alloc(past + c->profile->size, sizeof *path);
    for (size_t i = 0; i < past; i++) {
        path[i] = 1 / (double)(1 + i % c->profile->dimension);
    }
    pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, NULL, path);
    double growth = pp_max_norm(past + c->profile->size, path);
    free(path);
    return !(growth < MOST_GROWTH);
}

void pp_collocation_metric(const pp_profile *profile, double *factors)
{
    const pp_mesh *mesh = &profile->mesh;
    *factors++ = 1;
    *factors++ = 1;
    for (size_t k = 0; k < mesh->intervals; k++) {
        for (size_t j = 0; j < mesh->basis.nodes; j++) {
            double factor = sqrt(pp_mesh_width(mesh, k) * (j ? mesh->basis.integral[j] : LEFT_END));
            for (size_t i = 0; i < profile->dimension; i++) {
                *factors++ = factor;
            }
        }
    }
}

/* Adds a change that is given in the scales. Returns its size. */
static double add_change(const pp_collocation *c, double factor, const double *change, double *to)
{
    const pp_profile *profile = c->profile;
    size_t n = profile->dimension;
    to[PP_PROFILE_PARAMETER] += factor * change[PP_PROFILE_PARAMETER] * pp_collocation_unit(c);
    to[PP_PROFILE_LOG_PERIOD] += factor * change[PP_PROFILE_LOG_PERIOD];
    for (size_t i = 0; i < n; i++) {
        double scale = profile->coordinates[i].is_absent ? 0 : profile->coordinates[i].scale;
        for (size_t at = PP_PROFILE_NODES + i; at < profile->size; at += n) {
            to[at] += factor * scale * change[at];
        }
    }
    return pp_max_norm(profile->size, change);
}

/* A forcing fixes the phase and the period, so then the second equation only holds the latter. */
static void set_rows(pp_collocation *c)
{
    const pp_profile *profile = c->profile;
    const pp_gauss_basis *basis = &profile->mesh.basis;
    const double *reference = c->reference ? c->reference : profile->values;
    size_t n = profile->dimension;
    double *metric = c->spare;
    pp_collocation_metric(profile, metric);
    c->rows[0][0] = profile->tangent[PP_PROFILE_PARAMETER] / pp_collocation_unit(c);
    c->rows[0][1] = profile->tangent[PP_PROFILE_LOG_PERIOD];
    c->rows[1][0] = 0;
    c->rows[1][1] = profile->seasons > 0;
    for (size_t k = 0, at = PP_PROFILE_NODES; k < profile->mesh.intervals; k++) {
        double per_phase = profile->seasons ? 0 : 1 / pp_mesh_width(&profile->mesh, k);
        for (size_t j = 0; j < basis->nodes; j++) {
            for (size_t i = 0; i < n; i++, at++) {
                const double *u = reference + at - j * n;
                double slope = 0;
                for (size_t l = 1; l < basis->nodes; l++) {
                    slope += basis->slopes[j][l] * (u[l * n] - u[0]);
                }
                double weight = metric[at] * metric[at] / profile->coordinates[i].scale;
                c->rows[0][at] = weight * profile->tangent[at];
                c->rows[1][at] = weight * slope * per_phase;
            }
        }
    }
    for (size_t r = 0; r < 2; r++) {
        double factor = 1 / sqrt(pp_dot(profile->size, c->rows[r], c->rows[r]));
        for (size_t at = 0; at < profile->size; at++) {
            c->rows[r][at] *= factor;
        }
    }
    for (size_t i = 0; c->reference && i < n; i++) {
        double shift = 0;
        for (size_t at = PP_PROFILE_NODES + i; at < profile->size; at += n) {
            shift += c->rows[1][at] * (profile->values[at] - c->reference[at]);
        }
        c->residual[1] += shift / profile->coordinates[i].scale;
    }
}

static pp_status prepare(pp_collocation *c, pp_profile *profile, bool sets_rows)
{
    PP_TRY(pp_collocation_linearise(c, profile, true));
    if (sets_rows) {
        set_rows(c);
    }
    c->is_condensed = c->reach == 0 || outgrows_sweeps(c);
    return !c->is_condensed || condense(c)
               ? PP_OK
               : pp_fail(PP_FAILED, "the orbit's equations are singular");
}

/* The matrix is kept while it contracts well. It is renewed for what should be the last step, since
 * the tangent and the multipliers need it at the solution. */
static pp_status iterate(pp_collocation *c, pp_profile *profile)
{
    PP_TRY(prepare(c, profile, true));
    double tolerance = fmax(CONVERGED, c->tolerance);
    bool is_fresh = true;
    double before = 0;
    for (int step = 0, matrices = 1; step < ITERATIONS && matrices <= LINEARISATIONS; step++) {
        if (!solve(c, c->residual, FOR_A_CORRECTION)) {
            break;
        }
        double size = add_change(c, -1, c->residual, profile->values);
        double contraction = step > 0 ? size / before : SLOW;
        if (is_fresh && (size < tolerance || (size < NOISE && contraction > SLOW))) {
            profile->error = size + 16 * DBL_EPSILON;
            if (profile->seasons) {
                profile->values[PP_PROFILE_LOG_PERIOD] = log(c->period);
            }
            return PP_OK;
        }
        if (size > FARTHEST || (contraction > 1 && size > NOISE && (is_fresh || step == 1))) {
            break;
        }
        is_fresh = contraction > SLOW || size * contraction < tolerance;
        matrices += is_fresh;
        before = size;
        if (is_fresh) {
            PP_TRY(prepare(c, profile, false));
        } else {
            pp_collocation_evaluate(c, profile);
        }
    }
    return pp_fail(PP_FAILED, "Newton's method does not converge on the orbit");
}

static pp_status solve_for_tangent(pp_collocation *c, pp_profile *profile, double tolerance)
{
    if (!solve(c, c->residual, tolerance)) {
        return pp_fail(PP_FAILED, "the family of orbits has no tangent");
    }
    memset(profile->tangent, 0, profile->size * sizeof(double));
    pp_collocation_metric(profile, c->spare);
    for (size_t at = 0; at < profile->size; at++) {
        c->spare[at] *= c->residual[at];
    }
    add_change(c, 1 / sqrt(pp_dot(profile->size, c->spare, c->spare)), c->residual,
               profile->tangent);
    return PP_OK;
}

pp_status pp_collocation_correct(pp_collocation *c, pp_profile *profile, bool wants_tangent)
{
    PP_TRY(iterate(c, profile));
    if (!wants_tangent) {
        return PP_OK;
    }
    memset(c->residual, 0, profile->size * sizeof(double));
    c->residual[0] = 1;
    return solve_for_tangent(c, profile, FOR_A_TANGENT);
}

/* Inverse iteration: the solution for an irregular right side is nearly all singular. */
pp_status pp_collocation_turn(pp_collocation *c, pp_profile *profile)
{
    PP_TRY(prepare(c, profile, true));
    for (size_t at = 0; at < profile->size; at++) {
        c->residual[at] = at < PP_PROFILE_NODES ? 0 : sin((double)(at * at));
    }
    return solve_for_tangent(c, profile, FOR_A_CORRECTION);
}
