/* A curve of bifurcations, from its seed to its ends. The tracer varies one parameter, lands on the
 * ends of its range, and locates the zeros of the test functions. Every other end it only closes in
 * on, for the equations are singular there, or undefined beyond it. */
#include "core/chart/plane.h"

#include "core/analysis/regime_state.h"
#include "core/continuation/equilibrium_curve.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/progress.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    END_HALVINGS = 16 /* of a step that crosses a switch */
};

static const double STEP = 0.025, SECOND_STEP = 0.017;
static const double NOISY_TOLERANCE = 1e-8; /* differences leave noise in the equations */
static const double NEAR_END =
    2e-3;                          /* of an unknown: a curve that is lost here has all but ended */
static const double ESCAPED = 1e6; /* times its unit, while the parameters move by its reciprocal */
static const double DROWNED = 0.01; /* a test's error, over its value a step earlier */
static const double TOGETHER = 1e-8;

typedef struct {
    pp_defining defining;
    pp_equilibrium_curve curve;
    pp_chart_arm *arm;
    double lead; /* the tracer's parameter */
    double here[PP_DEFINING_MOST], before[PP_DEFINING_MOST], stepped[PP_DEFINING_MOST];
    double limits[2][PP_DEFINING_MOST]; /* of each unknown */
    double z[PP_DEFINING_MOST], errors[PP_DEFINING_MOST];
    pp_chart_vertex latest; /* at `before` */
} follower;

static pp_status equations(const double *x, double *out, void *context)
{
    follower *f = context;
    double z[PP_DEFINING_MOST] = {f->lead};
    memcpy(z + 1, x, (f->defining.size - 1) * sizeof *x);
    pp_defining_residual(&f->defining, z, out);
    return PP_OK;
}

static void go_to(follower *f, const pp_curve_point *point)
{
    const double *x = pp_equilibrium_curve_place(&f->curve, point);
    f->here[0] = f->lead;
    memcpy(f->here + 1, x, (f->defining.size - 1) * sizeof *x);
    pp_defining_place(&f->defining, f->here);
}

/* A value that cannot be told from 0 is 0, so that noise has no zeros. */
static double test(const pp_curve_point *point, size_t index, void *context)
{
    follower *f = context;
    if (!pp_special_applies(&f->defining, (pp_chart_point_kind)index)) {
        return NAN;
    }
    go_to(f, point);
    pp_estimate found = pp_special_test(&f->defining, f->here, (pp_chart_point_kind)index);
    return fabs(found.value) <= found.error ? 0 : found.value;
}

static pp_status measure_room(pp_curve_point *point, void *context)
{
    const follower *f = context;
    point->room = 0;
    for (size_t j = 1; j < point->size; j++) {
        double limit = f->limits[point->tangent[j] > 0][j] / f->curve.scales[j];
        double room = fmax(DBL_EPSILON, (limit - point->x[j]) / point->tangent[j]);
        bool is_nearer =
            point->tangent[j] != 0 && isfinite(room) && (point->room == 0 || room < point->room);
        point->room = is_nearer ? room : point->room;
    }
    return PP_OK;
}

static void set_limits(follower *f)
{
    const pp_defining *d = &f->defining;
    double last[] = {d->has_frequency ? 0 : -INFINITY,
                     d->system->is_map && d->has_frequency ? M_PI / d->omega_unit : INFINITY};
    const double *bounds[] = {d->plane->low, d->plane->request->high};
    for (size_t side = 0; side < 2; side++) {
        f->limits[side][0] = f->limits[side][1] = 1 + (double)side;
        f->limits[side][d->size - 1] =
            d->size > 2 + d->present_count ? last[side] : f->limits[side][1];
        for (size_t k = 0; k < d->present_count; k++) {
            f->limits[side][2 + k] = bounds[side][d->present[k]] / d->units[d->present[k]];
        }
    }
}

static bool is_near_limit(const follower *f, const double *z, size_t j)
{
    return fmin(z[j] - f->limits[0][j], f->limits[1][j] - z[j]) < NEAR_END;
}

/* At the system's latest point, z, with what `f->latest` says of the way there. */
static void add_vertex(follower *f, const double *z)
{
    const pp_defining *d = &f->defining;
    pp_chart_arm *arm = f->arm;
    memcpy(f->latest.shares, d->shares, sizeof d->shares);
    f->latest.omega = d->has_frequency ? z[d->size - 1] * d->omega_unit : 0;
    f->latest.state =
        memcpy(pp_alloc(d->plane->n, sizeof(double)), d->states, d->plane->n * sizeof(double));
    arm->vertices = pp_grow(arm->vertices, &arm->capacity, arm->count + 1, sizeof f->latest);
    arm->vertices[arm->count++] = f->latest;
}

/* Adds the curve from `before` to `here`, with a vertex wherever a root crosses. At a special point
 * l1 is 0 or infinite, so the direction stays as it was. */
static void advance(follower *f, bool is_special)
{
    pp_defining *d = &f->defining;
    pp_stretch stretch = {d, f->before, f->here, f->z, f->errors};
    size_t last = f->latest.unstable;
    pp_defining_place(d, f->here);
    pp_special_count(d, &last);
    if (!is_special && pp_special_applies(d, PP_CHART_BAUTIN)) {
        pp_estimate l1 = pp_special_test(d, f->here, PP_CHART_BAUTIN);
        f->latest.direction =
            fabs(l1.value) > l1.error ? (l1.value > 0 ? 1 : -1) : f->latest.direction;
    }
    while (f->arm->count > 0 && f->latest.unstable != last) {
        size_t beyond = pp_stretch_cross(&stretch, f->latest.unstable, last);
        add_vertex(f, f->z);
        f->latest.unstable = beyond;
    }
    f->latest.unstable = last;
    pp_defining_place(d, f->here);
    add_vertex(f, f->here);
    memcpy(f->before, f->here, sizeof f->here);
    if (d->unfolds) {
        pp_defining_renew(d);
    }
}

/* Whether the system's latest point is an equilibrium of the model, on the sides that are held. */
static bool is_valid(const pp_defining *d)
{
    double errors[PP_CHART_MAX_VARIABLES];
    bool valid = true;
    for (size_t i = 0, k = 0; i < d->plane->n; i++) {
        bool is_present = k < d->present_count && d->present[k] == i;
        k += is_present;
        valid &= is_present || d->rates[i] == 0;
        errors[i] = TOGETHER * d->units[i];
    }
    return valid && !pp_regime_crossed(d->plane->regime, d->states, errors);
}

static void end_at_switch(follower *f)
{
    pp_stretch stretch = {&f->defining, f->before, f->here, f->z, f->errors};
    double places[2] = {0, 1};
    for (int k = 0; k < END_HALVINGS; k++) {
        double middle = (places[0] + places[1]) / 2;
        places[!(pp_stretch_visit(&stretch, middle) == PP_OK && is_valid(&f->defining))] = middle;
    }
    if (pp_stretch_visit(&stretch, places[0]) == PP_OK) {
        memcpy(f->here, f->z, sizeof f->z);
        advance(f, false);
    }
}

/* The tracer's error leaves out the test's own, which its slope since the last step turns into a
 * distance. A test that has only drowned in its error, as l1 does where omega vanishes, has no zero. */
static void mark_zero(follower *f, const pp_curve_point *point, pp_chart_point_kind kind)
{
    pp_defining *d = &f->defining;
    pp_defining_place(d, f->stepped);
    double earlier = fabs(pp_special_test(d, f->stepped, kind).value);
    pp_defining_place(d, f->here);
    double error = pp_special_test(d, f->here, kind).error;
    if (!(error <= DROWNED * earlier)) {
        return;
    }
    double slack =
        error > 0 ? 2 * error / earlier * pp_max_distance(d->size, f->stepped, f->here) : 0;
    for (size_t j = 0; j < d->size; j++) {
        f->errors[j] = point->error * f->curve.scales[j] + slack;
    }
    pp_special_mark(d, f->here, f->errors, kind, (pp_estimate){0});
}

static bool report(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    follower *f = context;
    go_to(f, point);
    if (f->arm->count == 0 && pp_max_distance(2, f->here, f->before) > NEAR_END) {
        return false;
    }
    if (f->arm->count > 0 && !is_valid(&f->defining)) {
        end_at_switch(f);
        return false;
    }
    if (where->kind == PP_POINT_ZERO) {
        mark_zero(f, point, (pp_chart_point_kind)where->sample);
    }
    if (where->kind == PP_POINT_STEP) {
        memcpy(f->stepped, f->here, sizeof f->here);
    }
    bool escapes = where->kind == PP_POINT_STEP &&
                   pp_max_norm(f->defining.size, f->here) > ESCAPED &&
                   pp_max_distance(2, f->here, f->before) < 1 / ESCAPED;
    advance(f, where->kind != PP_POINT_STEP && where->kind != PP_POINT_END);
    return !escapes;
}

/* Where a pair of roots meets on the real axis, Newton's method takes the last step. It is no special
 * point if a population vanishes there too. */
static void end_in_double_root(follower *f)
{
    pp_defining *d = &f->defining;
    size_t last = d->size - 1;
    bool is_flipped = f->limits[1][last] - f->before[last] < f->before[last];
    memcpy(f->here, f->before, sizeof f->here);
    f->here[last] = f->limits[is_flipped][last];
    bool is_found =
        pp_stretch_visit(&(pp_stretch){d, f->before, f->here, f->z, f->errors}, 1) == PP_OK;
    for (size_t j = 2; j < last; j++) {
        is_found &= f->z[j] - f->limits[0][j] > (f->before[j] - f->limits[0][j]) / 2 ||
                    isinf(f->limits[0][j]);
    }
    if (is_found && pp_max_distance(2, f->z, f->before) < NEAR_END) {
        pp_special_mark(d, f->z, f->errors,
                        is_flipped ? PP_CHART_RESONANCE : PP_CHART_BOGDANOV_TAKENS,
                        (pp_estimate){0});
    }
}

static pp_status follow_arm(follower *f, bool downward)
{
    pp_defining *d = &f->defining;
    bool is_second = d->plane->request->is_second_method;
    set_limits(f);
    f->lead = f->before[0];
    pp_equations system = {d->size - 1, equations, NULL, f};
    pp_continuation leading = {&f->lead,
                               1,
                               2,
                               downward,
                               is_second ? SECOND_STEP : STEP,
                               is_second || d->kind == PP_CHART_TURING ? NOISY_TOLERANCE : 0};
    pp_curve watcher = {.report = report,
                        .context = f,
                        .survey = measure_room,
                        .test = test,
                        .test_count = PP_CHART_POINT_KINDS};
    pp_status status = pp_equilibrium_curve_init(&f->curve, &system, &leading);
    status =
        status == PP_OK ? pp_equilibrium_curve_follow(&f->curve, f->before + 1, &watcher) : status;
    pp_equilibrium_curve_release(&f->curve);
    PP_FAIL_IF(status == PP_OK && f->arm->count == 0, PP_FAILED,
               "Newton's method leads away from it");
    for (size_t j = 0; j < d->size && f->arm->count > 1; j++) {
        status = is_near_limit(f, f->before, j) ? PP_OK : status;
    }
    if (d->kind == PP_CHART_HOPF && is_near_limit(f, f->before, d->size - 1)) {
        end_in_double_root(f);
    }
    return status;
}

/* PP_NO_ANSWER if the seed starts no curve. */
static pp_status add_arm(const pp_plane *plane, const pp_seed *seed, bool downward)
{
    pp_chart *chart = plane->chart;
    chart->arms =
        pp_grow(chart->arms, &chart->arm_capacity, chart->arm_count + 1, sizeof *chart->arms);
    follower f = {.arm = &chart->arms[chart->arm_count]};
    *f.arm = (pp_chart_arm){seed->kind, chart->curve_count};
    pp_status status = pp_defining_open(&f.defining, plane, seed, f.before);
    if (status != PP_NO_ANSWER) {
        chart->arm_count++;
        status = status == PP_OK && follow_arm(&f, downward) == PP_OK ? PP_OK : PP_FAILED;
        f.arm->loss = status == PP_OK ? NULL : pp_format("%s", pp_last_error());
    }
    if (status == PP_FAILED && f.arm->count == 0) {
        pp_defining_place(&f.defining, f.before);
        add_vertex(&f, f.before);
    }
    pp_defining_close(&f.defining);
    return status;
}

static bool is_closed(const pp_chart_arm *arm)
{
    const pp_chart_vertex *last = &arm->vertices[arm->count - 1];
    return arm->count > 2 && pp_max_distance(2, arm->vertices->shares, last->shares) < TOGETHER &&
           fabs(last->omega - arm->vertices->omega) <= TOGETHER * last->omega;
}

void pp_plane_follow(const pp_plane *plane, const pp_seed *seed)
{
    pp_chart *chart = plane->chart;
    pp_progress("following curve %zu of the chart", chart->curve_count + 1);
    pp_status status = add_arm(plane, seed, false);
    const pp_chart_arm *first = status == PP_NO_ANSWER ? NULL : &chart->arms[chart->arm_count - 1];
    if (first && (status == PP_OK || first->count > 1) && !is_closed(first)) {
        add_arm(plane, seed, true);
    }
    chart->curve_count += status != PP_NO_ANSWER;
}
