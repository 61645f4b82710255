/* The points of codimension two on a curve, and their test functions. */
#include "core/chart/plane.h"

#include "core/algebra/difference.h"
#include "core/linalg.h"
#include "core/map.h"
#include "core/memory.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static const double OFF_THE_AXIS = 1e-7; /* of the rate: the critical roots lie left of this */
static const double ON_THE_EDGE = 1e-9;
static const double SAME_POINT = 1e-6; /* of the axes, and of each variable and frequency */

typedef struct {
    pp_defining *defining;
    const double *z;
} displacement;

static pp_status determinant_along(const double *distance, double *out, void *context)
{
    const displacement *from = context;
    pp_defining *d = from->defining;
    double z[PP_DEFINING_MOST];
    memcpy(z, from->z, d->size * sizeof *z);
    for (size_t k = 0; k < d->present_count; k++) {
        for (size_t i = 0; i < d->block_size; i++) {
            z[2 + k] += d->block[i] == d->present[k] ? *distance * d->right[i] : 0;
        }
    }
    double residual[PP_DEFINING_MOST];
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

bool pp_special_applies(const pp_defining *d, pp_chart_point_kind kind)
{
    bool is_hopf = d->kind == PP_CHART_HOPF && !d->on_family;
    return kind == PP_CHART_CUSP || kind == PP_CHART_BOGDANOV_TAKENS ? d->kind == PP_CHART_FOLD
           : kind == PP_CHART_BAUTIN    ? is_hopf || d->kind == PP_CHART_FLIP
           : kind == PP_CHART_RESONANCE ? is_hopf && d->system->is_map
                                        : is_hopf && kind == PP_CHART_ZERO_HOPF;
}

pp_estimate pp_special_test(pp_defining *d, const double *z, pp_chart_point_kind kind)
{
    double at_zero[2];
    switch (kind) {
    case PP_CHART_BOGDANOV_TAKENS:
        pp_defining_pair(d, d->block, d->block_size, 0, at_zero);
        return (pp_estimate){at_zero[1]};
    case PP_CHART_ZERO_HOPF:
        pp_defining_pair(d, d->all, d->plane->n, 0, at_zero);
        return (pp_estimate){at_zero[0]};
    case PP_CHART_RESONANCE:
        return (pp_estimate){(d->omega - M_PI / 2) * (d->omega - 2 * M_PI / 3)};
    case PP_CHART_CUSP:
        return cusp_test(d, z);
    default:
        return lyapunov_coefficient(d);
    }
}

void pp_special_count(const pp_defining *d, size_t *unstable)
{
    pp_delay_linear linear = pp_defining_linear(d);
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

void pp_special_mark(const pp_defining *d, const double *z, const double *errors,
                     pp_chart_point_kind kind, pp_estimate other_omega)
{
    /* On the edge itself the equations are often degenerate, as where a rate is 0. */
    if (fmax(fabs(d->shares[0] - 0.5), fabs(d->shares[1] - 0.5)) > 0.5 - ON_THE_EDGE ||
        d->kind == PP_CHART_FLIP) {
        return;
    }
    pp_chart_point point = {kind, .state = pp_alloc(d->plane->n, sizeof(pp_estimate)),
                            .sightings = 1};
    for (size_t k = 0; k < 2; k++) {
        pp_chart_axis axis = d->plane->request->axes[k];
        double value = pp_chart_axis_value(axis, d->shares[k]);
        double moved =
            pp_chart_axis_value(axis, d->shares[k] + errors[k != d->lead] + 8 * DBL_EPSILON);
        point.parameters[k] = (pp_estimate){value, moved - value + DBL_EPSILON * fabs(value)};
    }
    for (size_t k = 0; k < d->present_count; k++) {
        size_t i = d->present[k];
        point.state[i] = (pp_estimate){d->states[i], errors[2 + k] * d->units[i] +
                                                         4 * DBL_EPSILON * fabs(d->states[i])};
    }
    point.omegas[0] = other_omega;
    if (d->has_frequency && kind != PP_CHART_BOGDANOV_TAKENS) {
        double own = z[d->size - 1] * d->omega_unit;
        bool is_higher =
            other_omega.value > 0 && (own > other_omega.value || d->kind == PP_CHART_TURING);
        point.omegas[!is_higher] = other_omega;
        point.omegas[is_higher] =
            (pp_estimate){own, errors[d->size - 1] * d->omega_unit + 4 * DBL_EPSILON * own};
    }
    add_point(d->plane, point);
}
