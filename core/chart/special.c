/* The points of codimension two on a stretch of a curve. */
#include "core/chart/plane.h"

#include "core/algebra/difference.h"
#include "core/linalg.h"
#include "core/map.h"
#include "core/memory.h"
#include "core/roots.h"

#include <float.h>
#include <gsl/gsl_sort_double.h>
#include <stdlib.h>
#include <string.h>

enum {
    HALVINGS = 7, /* of a stretch in which a pair of roots crosses, before Newton's method */
    MOST_UNKNOWNS = PP_CHART_MAX_VARIABLES + 4
};

static const double TOLERANCE = 1e-11;    /* of Newton's method, and of a place on a chord */
static const double OFF_THE_AXIS = 1e-7;  /* of the rate: the critical roots lie left of this */
static const double ZERO_NOT_POLE = 1e-3; /* a test at its zero, over its size at the ends */
static const double ON_THE_EDGE = 1e-9;
static const double SAME_POINT = 1e-6; /* of the axes, and of each variable and frequency */

typedef struct {
    pp_stretch *stretch;
    double s;
    pp_chart_point_kind kind;
    pp_estimate latest;
} probe;

static pp_status across_chord(const double *z, double *out, void *context)
{
    const probe *p = context;
    const pp_stretch *stretch = p->stretch;
    size_t size = stretch->defining->size;
    pp_defining_residual(stretch->defining, z, out);
    out[size - 1] = 0;
    for (size_t i = 0; i < size; i++) {
        double chord = stretch->to[i] - stretch->from[i];
        out[size - 1] += chord * (z[i] - stretch->from[i] - p->s * chord);
    }
    return PP_OK;
}

pp_status pp_stretch_visit(pp_stretch *stretch, double s)
{
    size_t size = stretch->defining->size;
    for (size_t i = 0; i < size; i++) {
        stretch->z[i] = stretch->from[i] + s * (stretch->to[i] - stretch->from[i]);
    }
    pp_equations equations = {size, across_chord, NULL, &(probe){stretch, s}};
    pp_status status = pp_newton_solve_each(&equations, stretch->z, TOLERANCE, stretch->errors);
    pp_defining_place(stretch->defining, stretch->z);
    return status;
}

typedef struct {
    pp_defining *defining;
    const double *z;
} displacement;

static pp_status determinant_along(const double *distance, double *out, void *context)
{
    const displacement *from = context;
    pp_defining *d = from->defining;
    double z[MOST_UNKNOWNS];
    memcpy(z, from->z, d->size * sizeof *z);
    for (size_t k = 0; k < d->present_count; k++) {
        for (size_t i = 0; i < d->block_size; i++) {
            z[2 + k] += d->block[i] == d->present[k] ? *distance * d->right[i] : 0;
        }
    }
    double residual[MOST_UNKNOWNS];
    pp_defining_residual(d, z, residual);
    *out = residual[d->present_count];
    return PP_OK;
}

/* The determinant's slope along the null vector v is a multiple of the fold's w . B(v, v). */
static pp_estimate cusp_test(pp_defining *d, const double *z)
{
    pp_estimate slope = {0};
    pp_defining_renew(d);
    double size = 0;
    for (size_t k = 0; k < d->present_count; k++) {
        size = fmax(size, fabs(z[2 + k]));
    }
    pp_map map = {1, 1, determinant_along, &(displacement){d, z}, &size};
    pp_status status =
        pp_difference_jacobian(&map, &(double){0}, (pp_differences){&slope.value, &slope.error});
    pp_defining_place(d, z);
    return status == PP_OK ? slope : (pp_estimate){NAN};
}

static pp_estimate lyapunov_coefficient(const pp_defining *d)
{
    pp_delay_normal_form form;
    pp_rest fixed = {d->states, (double[PP_CHART_MAX_VARIABLES]){0}};
    pp_status status = d->system->is_map
                           ? pp_map_direction(d->system, &fixed, d->omega, 0, &form.l1)
                           : pp_delay_hopf(d->system, d->states, d->omega, d->block[0], &form);
    return status == PP_OK ? form.l1 : (pp_estimate){NAN};
}

/* At the system's latest point, which is z. */
static pp_estimate test(pp_defining *d, const double *z, pp_chart_point_kind kind)
{
    double at_zero[2];
    if (d->kind == PP_CHART_FOLD && kind == PP_CHART_CUSP) {
        return cusp_test(d, z);
    }
    if (d->kind == PP_CHART_FOLD && kind == PP_CHART_BOGDANOV_TAKENS) {
        pp_defining_pair(d, d->block, d->block_size, 0, at_zero);
        return (pp_estimate){at_zero[1]};
    }
    if (d->kind == PP_CHART_HOPF && kind == PP_CHART_ZERO_HOPF) {
        pp_defining_pair(d, d->all, d->plane->n, 0, at_zero);
        return (pp_estimate){at_zero[0]};
    }
    if (d->kind == PP_CHART_HOPF && kind == PP_CHART_RESONANCE && d->system->is_map) {
        return (pp_estimate){(d->omega - M_PI / 2) * (d->omega - 2 * M_PI / 3)};
    }
    return d->omega > 0 && kind == PP_CHART_BAUTIN ? lyapunov_coefficient(d) : (pp_estimate){NAN};
}

static pp_delay_linear linear_part(const pp_defining *d)
{
    return (pp_delay_linear){d->plane->n,
                             d->system->delay_count,
                             d->system->delays,
                             d->matrices,
                             .error = pp_delay_jacobian_error(d->system),
                             .is_map = d->system->is_map};
}

static void count_unstable(const pp_defining *d, size_t *unstable)
{
    pp_delay_linear linear = linear_part(d);
    double margin = OFF_THE_AXIS * pp_defining_frequency(d);
    double complex values[PP_CHART_MAX_VARIABLES];
    size_t count = 0;
    if (d->kind == PP_CHART_SWITCH ||
        (linear.delay_count
             ? pp_delay_count_roots(&linear, margin, &count)
             : pp_eigen_solve(linear.dimension, d->matrices, values, NULL)) != PP_OK) {
        return;
    }
    for (size_t i = 0; !linear.delay_count && i < linear.dimension; i++) {
        count += pp_root_excess(linear.is_map, values[i]) > margin;
    }
    *unstable = count;
}

void pp_reading_take(pp_defining *d, const double *z, pp_reading *reading)
{
    for (size_t kind = 0; kind < PP_CHART_POINT_KINDS; kind++) {
        reading->tests[kind] = test(d, z, (pp_chart_point_kind)kind);
    }
    count_unstable(d, &reading->unstable);
}

static bool is_near(pp_estimate a, pp_estimate b, double size)
{
    return fabs(a.value - b.value) <= a.error + b.error + SAME_POINT * size;
}

static bool is_same(const pp_plane *plane, const pp_chart_point *a, const pp_chart_point *b)
{
    bool same = a->kind == b->kind;
    for (size_t k = 0; k < 2; k++) {
        pp_chart_axis axis = plane->request->axes[k];
        double size =
            pp_chart_axis_is_logarithmic(axis) ? a->parameters[k].value : axis.high - axis.low;
        same = same && is_near(a->parameters[k], b->parameters[k], size) &&
               is_near(a->omegas[k], b->omegas[k], a->omegas[1].value + a->omegas[0].value);
    }
    for (size_t i = 0; i < plane->n; i++) {
        same = same && is_near(a->state[i], b->state[i], plane->sizes[i]);
    }
    return same;
}

static void add_point(const pp_plane *plane, pp_chart_point point)
{
    pp_chart *chart = plane->chart;
    for (pp_chart_point *old = chart->points; old < chart->points + chart->point_count; old++) {
        if (is_same(plane, old, &point)) {
            point.sightings += old->sightings;
            old->sightings = point.sightings;
            bool is_better = point.state[0].error < old->state[0].error;
            free(is_better ? old->state : point.state);
            *old = is_better ? point : *old;
            return;
        }
    }
    chart->points =
        pp_grow(chart->points, &chart->point_capacity, chart->point_count + 1, sizeof point);
    chart->points[chart->point_count++] = point;
}

void pp_stretch_mark(const pp_stretch *stretch, pp_chart_point_kind kind, double slack,
                     pp_estimate other_omega)
{
    const pp_defining *d = stretch->defining;
    /* On the edge itself the equations are often degenerate, as where a rate is 0. */
    if (fmax(fabs(d->shares[0] - 0.5), fabs(d->shares[1] - 0.5)) > 0.5 - ON_THE_EDGE ||
        d->kind == PP_CHART_FLIP) {
        return;
    }
    double errors[MOST_UNKNOWNS] = {0};
    double length = pp_max_distance(d->size, stretch->from, stretch->to);
    for (size_t i = 0; i < d->size; i++) {
        errors[i] = stretch->errors[i] + slack * length + 4 * DBL_EPSILON * fabs(stretch->z[i]);
    }
    pp_chart_point point = {kind, .state = pp_alloc(d->plane->n, sizeof(pp_estimate)),
                            .sightings = 1};
    for (size_t k = 0; k < 2; k++) {
        pp_chart_axis axis = d->plane->request->axes[k];
        double value = pp_chart_axis_value(axis, d->shares[k]);
        double moved = pp_chart_axis_value(axis, d->shares[k] + errors[k != d->lead]);
        point.parameters[k] = (pp_estimate){value, moved - value + DBL_EPSILON * fabs(value)};
    }
    for (size_t k = 0; k < d->present_count; k++) {
        size_t i = d->present[k];
        point.state[i] = (pp_estimate){d->states[i], errors[2 + k] * d->units[i]};
    }
    point.omegas[0] = other_omega;
    if (d->has_frequency && kind != PP_CHART_BOGDANOV_TAKENS) {
        double own = stretch->z[d->size - 1] * d->omega_unit;
        bool is_higher =
            other_omega.value > 0 && (own > other_omega.value || d->kind == PP_CHART_TURING);
        point.omegas[!is_higher] = other_omega;
        point.omegas[is_higher] = (pp_estimate){own, errors[d->size - 1] * d->omega_unit};
    }
    add_point(d->plane, point);
}

static pp_status test_at(double s, double *value, void *context)
{
    probe *p = context;
    PP_TRY(pp_stretch_visit(p->stretch, s));
    p->latest = test(p->stretch->defining, p->stretch->z, p->kind);
    *value = p->latest.value;
    return isfinite(*value) ? PP_OK : pp_fail(PP_FAILED, "a test function has no value");
}

/* The place at which a test changes its sign. It is a special point only if that is by a zero: l1
 * also has poles, where 0 or 2 i omega is a root too. */
static double locate_zero(pp_stretch *stretch, pp_chart_point_kind kind, const pp_reading ends[2])
{
    probe p = {stretch, .kind = kind};
    pp_defining *d = stretch->defining;
    pp_estimate s = {0};
    double value = 0;
    double rise = fabs(ends[1].tests[kind].value - ends[0].tests[kind].value);
    if (pp_root_bracketed(test_at, &p, 0, 1, TOLERANCE, &s) != PP_OK ||
        test_at(s.value, &value, &p) != PP_OK || !(fabs(value) < ZERO_NOT_POLE * rise)) {
        return NAN;
    }
    /* The test's error is its own, and what the error of each unknown does to it. */
    double error = fabs(value) + p.latest.error;
    double moved[MOST_UNKNOWNS];
    for (size_t i = 0; i < d->size; i++) {
        memcpy(moved, stretch->z, d->size * sizeof *moved);
        moved[i] += stretch->errors[i] + DBL_EPSILON * fabs(moved[i]);
        pp_defining_place(d, moved);
        error += fmax(0, fabs(test(d, moved, kind).value - value));
    }
    pp_defining_place(d, stretch->z);
    pp_stretch_mark(stretch, kind, s.error + 2 * error / rise, (pp_estimate){0});
    return s.value;
}

/* The curve's equations, and two for another pair of roots, whose frequency is the last unknown. */
static pp_status with_other_pair(const double *z, double *out, void *context)
{
    pp_defining *d = context;
    pp_defining_place(d, z);
    pp_defining_pair(d, d->free, d->free_count, z[d->size] * pp_defining_frequency(d),
                     out + d->size - 1);
    pp_defining_residual(d, z, out);
    return PP_OK;
}

/* The frequency of the pair nearest to the axis, but for the curve's own; 0 if there is none. */
static double other_frequency(const pp_defining *d, size_t unstable)
{
    pp_delay_linear linear = linear_part(d);
    size_t count = 0;
    pp_delay_root *roots = pp_alloc(unstable + 3, sizeof *roots);
    size_t wanted = unstable / 2 + 3 + (linear.delay_count ? unstable % 2 : unstable / 2);
    double complex best = INFINITY;
    pp_status status = pp_delay_rightmost_roots(&linear, wanted, roots, &count);
    for (size_t i = 0; status == PP_OK && i < count; i++) {
        double complex root = linear.is_map ? clog(roots[i].value) : roots[i].value;
        bool is_own = cabs(root - I * d->omega) < OFF_THE_AXIS * pp_defining_frequency(d);
        best = !is_own && cimag(roots[i].value) > 0 && fabs(creal(root)) < fabs(creal(best)) ? root
                                                                                             : best;
    }
    free(roots);
    return cimag(best);
}

/* The place at which the count of unstable roots passes `level`. If a pair crosses there, Newton's
 * method finds the point. */
static double locate_crossing(pp_stretch *stretch, size_t level, const pp_reading ends[2])
{
    pp_defining *d = stretch->defining;
    double places[2] = {0, 1};
    size_t counts[2] = {ends[0].unstable, ends[1].unstable};
    for (int k = 0; k < HALVINGS; k++) {
        double middle = (places[0] + places[1]) / 2;
        size_t count = counts[0];
        if (pp_stretch_visit(stretch, middle) != PP_OK) {
            break;
        }
        count_unstable(d, &count);
        size_t side = (count > level) != (counts[0] > level);
        places[side] = middle;
        counts[side] = count;
    }
    double s = (places[0] + places[1]) / 2;
    if (labs((long)counts[0] - (long)counts[1]) < 2 || pp_stretch_visit(stretch, s) != PP_OK) {
        return s;
    }
    double z[MOST_UNKNOWNS];
    double errors[MOST_UNKNOWNS];
    memcpy(z, stretch->z, d->size * sizeof *z);
    z[d->size] = other_frequency(d, counts[counts[1] > counts[0]]) / pp_defining_frequency(d);
    pp_equations equations = {d->size + 1, with_other_pair, NULL, d};
    if (z[d->size] > 0 && pp_newton_solve_each(&equations, z, TOLERANCE, errors) == PP_OK &&
        pp_max_distance(d->size, z, stretch->z) <
            pp_max_distance(d->size, stretch->from, stretch->to)) {
        pp_estimate omega = {fabs(z[d->size]) * pp_defining_frequency(d),
                             errors[d->size] * pp_defining_frequency(d)};
        pp_defining_place(d, z);
        if (fabs(omega.value - d->omega) > SAME_POINT * pp_defining_frequency(d)) {
            pp_stretch_mark(&(pp_stretch){d, z, z, z, errors},
                            d->kind == PP_CHART_HOPF     ? PP_CHART_DOUBLE_HOPF
                            : d->kind == PP_CHART_TURING ? PP_CHART_TURING_HOPF
                                                         : PP_CHART_ZERO_HOPF,
                            0, omega);
        }
    }
    return s;
}

size_t pp_stretch_examine(pp_stretch *stretch, const pp_reading ends[2], double *places)
{
    size_t count = 0;
    for (size_t kind = 0; kind < PP_CHART_POINT_KINDS; kind++) {
        pp_estimate a = ends[0].tests[kind];
        pp_estimate b = ends[1].tests[kind];
        if ((a.value < 0) != (b.value < 0) && fabs(a.value - b.value) > a.error + b.error) {
            places[count] = locate_zero(stretch, (pp_chart_point_kind)kind, ends);
            count += isnan(places[count]) ? 0 : 1;
        }
    }
    size_t lower = ends[1].unstable < ends[0].unstable;
    bool is_explained = count > 0 && ends[!lower].unstable == ends[lower].unstable + 1;
    for (size_t level = ends[lower].unstable;
         !is_explained && level < ends[!lower].unstable && count < PP_STRETCH_MOST_CHANGES;
         level += 2) {
        places[count++] = locate_crossing(stretch, level, ends);
    }
    gsl_sort(places, 1, count);
    return count;
}
