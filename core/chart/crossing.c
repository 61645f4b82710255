/* Where a further root crosses the axis, between two points of a curve. Which root that will be is not
 * known beforehand, so it has no test function, and shows in the count of the unstable ones. */
#include "core/chart/plane.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    HALVINGS = 7 /* of the stretch, before Newton's method */
};

static const double TOLERANCE = 1e-11;
static const double SAME_ROOT = 1e-6; /* of the typical frequency */

typedef struct {
    const pp_stretch *stretch;
    double s;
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
    pp_delay_linear linear = pp_defining_linear(d);
    size_t count = 0;
    pp_delay_root *roots = pp_alloc(unstable + 3, sizeof *roots);
    size_t wanted = unstable / 2 + 3 + (linear.delay_count ? unstable % 2 : unstable / 2);
    double complex best = INFINITY;
    pp_status status = pp_delay_rightmost_roots(&linear, wanted, roots, &count);
    for (size_t i = 0; status == PP_OK && i < count; i++) {
        double complex root = linear.is_map ? clog(roots[i].value) : roots[i].value;
        bool is_own = cabs(root - I * d->omega) < SAME_ROOT * pp_defining_frequency(d);
        best = !is_own && cimag(roots[i].value) > 0 && fabs(creal(root)) < fabs(creal(best)) ? root
                                                                                             : best;
    }
    free(roots);
    return cimag(best);
}

/* From the stretch's latest point, at which `unstable` roots are unstable once the pair has crossed. */
static void mark_pair(const pp_stretch *stretch, size_t unstable)
{
    pp_defining *d = stretch->defining;
    double unit = pp_defining_frequency(d);
    double z[PP_DEFINING_MOST];
    double errors[PP_DEFINING_MOST];
    memcpy(z, stretch->z, d->size * sizeof *z);
    z[d->size] = other_frequency(d, unstable) / unit;
    pp_equations equations = {d->size + 1, with_other_pair, NULL, d};
    if (!(z[d->size] > 0) || pp_newton_solve_each(&equations, z, TOLERANCE, errors) != PP_OK ||
        pp_max_distance(d->size, z, stretch->z) >
            pp_max_distance(d->size, stretch->from, stretch->to)) {
        return;
    }
    pp_estimate omega = {fabs(z[d->size]) * unit, errors[d->size] * unit};
    pp_defining_place(d, z);
    if (fabs(omega.value - d->omega) > SAME_ROOT * unit) {
        pp_special_mark(d, z, errors,
                        d->kind == PP_CHART_HOPF     ? PP_CHART_DOUBLE_HOPF
                        : d->kind == PP_CHART_TURING ? PP_CHART_TURING_HOPF
                                                     : PP_CHART_ZERO_HOPF,
                        omega);
    }
}

size_t pp_stretch_cross(pp_stretch *stretch, size_t present, size_t last)
{
    pp_defining *d = stretch->defining;
    double places[2] = {0, 1};
    size_t beyond = last;
    double visited[PP_DEFINING_MOST];
    memcpy(visited, stretch->to, d->size * sizeof *visited);
    for (int k = 0; k < HALVINGS; k++) {
        double middle = (places[0] + places[1]) / 2;
        size_t count = present;
        if (pp_stretch_visit(stretch, middle) != PP_OK) {
            break;
        }
        memcpy(visited, stretch->z, d->size * sizeof *visited);
        pp_special_count(d, &count);
        bool is_beyond = last > present ? count > present : count < present;
        places[is_beyond] = middle;
        bool overshoots = last > present ? count > last : count < last;
        beyond = is_beyond && !overshoots ? count : beyond;
    }
    pp_defining_place(d, memcpy(stretch->z, visited, d->size * sizeof *visited));
    if (labs((long)beyond - (long)present) >= 2) {
        mark_pair(stretch, beyond > present ? beyond : present);
        pp_defining_place(d, stretch->z);
    }
    return beyond;
}
