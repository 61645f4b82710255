/* A curve of bifurcations, from its seed to its ends. The tracer varies one parameter, and lands on
 * the ends of its range. Where the other leaves its range first, the two change their roles. */
#include "core/chart/plane.h"

#include "core/analysis/regime_state.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/progress.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEGS = 6, /* of one arm, each with its own leading parameter */
    END_HALVINGS = 20
};

static const double STEP = 0.025, SECOND_STEP = 0.017;
static const double NOISY_TOLERANCE = 1e-8; /* differences leave noise in the equations */
static const double VANISHED =
    1e-5;                           /* of its value a step before: no step shrinks it so but at 0 */
static const double ESCAPED = 1e6;  /* times a variable's or the frequency's unit */
static const double AT_EDGE = 2e-3; /* a share; the equations may be singular on the edge itself */
static const double BESIDE = 1e-2;  /* of a stretch: where it is read next to a singular point */
static const double CLOSED = 1e-8;

typedef struct {
    pp_defining defining;
    pp_chart_arm *arm;
    double lead; /* the tracer's parameter */
    double *here, *before, *z, *errors, *stop;
    pp_reading reading; /* at `before` */
    bool is_under_way, has_ended;
} follower;

static void add_vertex(const follower *f, const double *z, const pp_reading *reading)
{
    const pp_defining *d = &f->defining;
    pp_chart_arm *arm = f->arm;
    pp_estimate l1 = reading->tests[PP_CHART_BAUTIN];
    pp_chart_vertex vertex = {.omega = d->has_frequency ? z[d->size - 1] * d->omega_unit : 0,
                              .state = pp_alloc(d->plane->n, sizeof(double)),
                              .unstable = reading->unstable,
                              .direction = (l1.value > l1.error) - (l1.value < -l1.error)};
    vertex.shares[d->lead] = z[0] - 1;
    vertex.shares[1 - d->lead] = z[1] - 1;
    for (size_t k = 0; k < d->present_count; k++) {
        vertex.state[d->present[k]] = z[2 + k] * d->units[d->present[k]];
    }
    arm->vertices = pp_grow(arm->vertices, &arm->capacity, arm->count + 1, sizeof vertex);
    arm->vertices[arm->count++] = vertex;
}

/* Adds the curve from `before` up to a point, with a vertex wherever it changes its character. */
static void advance(follower *f, const double *to)
{
    pp_defining *d = &f->defining;
    pp_reading ends[2] = {f->reading, f->reading};
    pp_defining_place(d, to);
    pp_reading_take(d, to, &ends[1]);
    pp_stretch stretch = {d, f->before, to, f->z, f->errors};
    double places[PP_STRETCH_MOST_CHANGES];
    size_t count = pp_stretch_examine(&stretch, ends, places);
    for (size_t k = 0; k < count; k++) {
        if (k > 0 && pp_stretch_visit(&stretch, (places[k - 1] + places[k]) / 2) == PP_OK) {
            pp_reading_take(d, f->z, &ends[0]);
        }
        if (pp_stretch_visit(&stretch, places[k]) == PP_OK) {
            add_vertex(f, f->z, &ends[0]);
        }
    }
    pp_reading shown = ends[1]; /* l1 may have no sign at a single point, as on an edge */
    if (!(fabs(shown.tests[PP_CHART_BAUTIN].value) > shown.tests[PP_CHART_BAUTIN].error)) {
        shown.tests[PP_CHART_BAUTIN] = ends[0].tests[PP_CHART_BAUTIN];
    }
    add_vertex(f, to, &shown);
    f->reading = ends[1];
    memcpy(f->before, to, d->size * sizeof *to);
    if (d->unfolds) {
        pp_defining_place(d, to);
        pp_defining_renew(d);
    }
}

/* The least ratio of a population, or of the frequency, to its value at `before`. A map's
 * frequency counts by its sine, since the pair also meets at -1. */
static double least_ratio(const follower *f, const double *z, bool of_frequency)
{
    const pp_defining *d = &f->defining;
    if (of_frequency) {
        double now = z[d->size - 1] * d->omega_unit;
        double then = f->before[d->size - 1] * d->omega_unit;
        return !d->has_frequency ? 1 : d->system->is_map ? sin(now) / sin(then) : now / then;
    }
    double least = 1;
    for (size_t k = 0; k < d->present_count; k++) {
        if (d->plane->request->is_population[d->present[k]]) {
            least = fmin(least, z[2 + k] / f->before[2 + k]);
        }
    }
    return least;
}

/* Whether the system's latest point, z, is still a bifurcation of an equilibrium that counts. */
static bool is_valid(const follower *f, const double *z, double least)
{
    const pp_defining *d = &f->defining;
    double errors[PP_CHART_MAX_VARIABLES];
    for (size_t i = 0; i < d->plane->n; i++) {
        errors[i] = CLOSED * d->units[i];
    }
    bool valid = fmin(least_ratio(f, z, false), least_ratio(f, z, true)) > least &&
                 pp_plane_admits(d->plane, d->states) &&
                 !pp_regime_crossed(d->plane->regime, d->states, errors);
    for (size_t i = 0, k = 0; i < d->plane->n; i++) {
        bool is_present = k < d->present_count && d->present[k] == i;
        k += is_present;
        valid &= is_present || d->rates[i] == 0;
    }
    return valid;
}

/* Ends the curve on its way from `before` to `here`. The roots are degenerate at the end itself. */
static void finish(follower *f)
{
    pp_defining *d = &f->defining;
    pp_stretch stretch = {d, f->before, f->here, f->z, f->errors};
    size_t bytes = d->size * sizeof(double);
    if (!is_valid(f, f->here, 0)) {
        double places[2] = {0, 1};
        memcpy(f->stop, f->before, bytes);
        for (int k = 0; k < END_HALVINGS; k++) {
            double middle = (places[0] + places[1]) / 2;
            bool valid = pp_stretch_visit(&stretch, middle) == PP_OK && is_valid(f, f->z, 0);
            places[!valid] = middle;
            if (valid) {
                memcpy(f->stop, f->z, bytes);
            }
        }
        memcpy(f->here, f->stop, bytes);
    }
    memcpy(f->stop, f->here, bytes);
    double ratio = least_ratio(f, f->here, true);
    if (d->kind == PP_CHART_HOPF && ratio < BESIDE && least_ratio(f, f->here, false) > BESIDE &&
        pp_stretch_visit(&stretch, 1 / (1 - ratio)) == PP_OK) {
        bool is_flipped = d->system->is_map && d->omega > M_PI_2;
        pp_stretch_mark(&stretch, is_flipped ? PP_CHART_RESONANCE : PP_CHART_BOGDANOV_TAKENS,
                        fabs(least_ratio(f, f->z, true)), (pp_estimate){0});
    }
    if (pp_stretch_visit(&stretch, 1 - BESIDE) == PP_OK) {
        advance(f, memcpy(f->here, f->z, bytes));
    }
    add_vertex(f, f->stop, &f->reading);
}

static bool observe(const pp_branch_point *point, const double *x, void *context)
{
    follower *f = context;
    pp_defining *d = &f->defining;
    f->here[0] = point->parameter.value;
    memcpy(f->here + 1, x, (d->size - 1) * sizeof *x);
    /* A turn of the leading parameter is often a special point, where a test has no sign. */
    if (!f->is_under_way || point->kind == PP_POINT_FOLD) {
        f->is_under_way = true;
        return true;
    }
    if (fabs(f->here[1] - 1.5) > 0.5 + CLOSED) {
        return false;
    }
    pp_defining_place(d, f->here);
    if (is_valid(f, f->here, VANISHED)) {
        advance(f, f->here);
        f->has_ended = point->kind == PP_POINT_END || pp_max_norm(d->size, f->here) > ESCAPED;
    } else {
        finish(f);
        f->has_ended = true;
    }
    return !f->has_ended;
}

static pp_status equations(const double *x, double *out, void *context)
{
    follower *f = context;
    double z[PP_CHART_MAX_VARIABLES + 3] = {f->lead};
    memcpy(z + 1, x, (f->defining.size - 1) * sizeof *x);
    pp_defining_residual(&f->defining, z, out);
    return PP_OK;
}

static bool is_closed(const pp_chart_arm *arm)
{
    const pp_chart_vertex *last = &arm->vertices[arm->count - 1];
    return arm->count > 2 && pp_max_distance(2, arm->vertices->shares, last->shares) < CLOSED &&
           fabs(last->omega - arm->vertices->omega) <= CLOSED * last->omega;
}

/* Follows the arm from `before`. */
static pp_status follow_arm(follower *f, bool downward)
{
    pp_defining *d = &f->defining;
    bool is_second = d->plane->request->is_second_method;
    pp_status status = PP_OK;
    f->has_ended = false;
    for (int leg = 0; leg < MOST_LEGS; leg++) {
        f->lead = f->before[0];
        f->is_under_way = false;
        pp_continuation leading = {&f->lead,
                                   1,
                                   2,
                                   downward,
                                   is_second ? SECOND_STEP : STEP,
                                   is_second || d->kind == PP_CHART_TURING ? NOISY_TOLERANCE : 0};
        size_t vertices = f->arm->count;
        status = pp_continue_equilibria(
            &(pp_equations){d->size - 1, equations, NULL, f},
            memcpy(f->stop, f->before + 1, (d->size - 1) * sizeof(double)), &leading, observe, f);
        const pp_chart_vertex *last = &f->arm->vertices[f->arm->count - 1];
        bool is_at_edge = fmax(fabs(f->before[0] - 1.5), fabs(f->before[1] - 1.5)) > 0.5 - AT_EDGE;
        if (f->has_ended || (status == PP_OK ? is_closed(f->arm) : is_at_edge && leg > 0)) {
            return PP_OK;
        }
        if (status != PP_OK && (f->arm->count < 2 || (leg > 0 && f->arm->count == vertices))) {
            return status;
        }
        downward = status == PP_OK ? f->here[1] < 1.5
                                   : last->shares[1 - d->lead] < last[-1].shares[1 - d->lead];
        d->lead = 1 - d->lead;
        double other = f->before[1];
        f->before[1] = f->before[0];
        f->before[0] = fmin(2, fmax(1, other));
    }
    return status == PP_OK ? pp_fail(PP_FAILED, "it runs along the edge of the chart") : status;
}

/* PP_NO_ANSWER if the seed starts no curve. */
static pp_status add_arm(const pp_plane *plane, const pp_seed *seed, bool downward)
{
    pp_chart *chart = plane->chart;
    chart->arms =
        pp_grow(chart->arms, &chart->arm_capacity, chart->arm_count + 1, sizeof *chart->arms);
    follower f = {.arm = &chart->arms[chart->arm_count]};
    *f.arm = (pp_chart_arm){seed->kind, chart->curve_count};
    size_t room = plane->n + 3;
    f.here = pp_alloc(4 * room, sizeof(double));
    f.z = f.here + room;
    f.errors = f.z + room;
    f.stop = f.errors + room;
    pp_status status = pp_defining_open(&f.defining, plane, seed, &f.before);
    if (status == PP_OK) {
        pp_reading_take(&f.defining, f.before, &f.reading);
    }
    if (status != PP_NO_ANSWER) {
        chart->arm_count++;
        add_vertex(&f, f.before, &f.reading);
        bool is_whole = status == PP_OK && follow_arm(&f, downward) == PP_OK;
        f.arm->loss = is_whole ? NULL : pp_format("%s", pp_last_error());
    }
    pp_defining_close(&f.defining);
    free(f.before);
    free(f.here);
    return status;
}

void pp_plane_follow(const pp_plane *plane, const pp_seed *seed)
{
    pp_chart *chart = plane->chart;
    pp_progress("following curve %zu of the chart", chart->curve_count + 1);
    pp_status status = add_arm(plane, seed, false);
    if (status == PP_OK && !is_closed(&chart->arms[chart->arm_count - 1])) {
        status = add_arm(plane, seed, true);
    }
    chart->curve_count += status != PP_NO_ANSWER;
}
