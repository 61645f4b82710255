/* The steps along a curve. */
#include "core/continuation/curve.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

static const double FIRST_STEP = 0.1; /* of the longest */
static const double SHORTEST_STEP = 1e-11;
static const double MAX_GROWTH = 1.9;
static const double AIMED_TURN = 0.15;   /* of the tangent in one step, in radians */
static const double AIMED_MISS = 0.02;   /* of the prediction, over the step */
static const double MAX_STRAIN = 2.5;    /* times those aims */
static const double OVERSHOOT = 1e-3;    /* beyond low or high, over the unit */
static const double SHARE_OF_ROOM = 0.7; /* for one step towards the curve's end */
static const double LEAST_ROOM = 1e-4;
static const double SIDESTEP = 0.83;     /* shortens a step that ends on a bifurcation */
static const double CLOSING_MISS = 1e-3; /* of the start, over the step */

typedef struct {
    pp_curve_guide guide;
    pp_curve_point start;
    pp_curve_point points[3]; /* the previous, the present and the next */
} tracer;

/* The end of the range that the tangent leads to, over the unit. */
static double limit_ahead(const pp_continuation *settings, const pp_curve_point *point)
{
    return (point->tangent[0] > 0 ? settings->high : settings->low) / pp_curve_unit(settings);
}

static double limit_step(const pp_continuation *settings, const pp_curve_point *point, double step)
{
    double slope = fabs(point->tangent[0]);
    double limit = limit_ahead(settings, point);
    double reach = fmin(fabs(limit - point->x[0]) + OVERSHOOT * pp_curve_span(settings, limit),
                        settings->max_step * pp_curve_span(settings, point->x[0]));
    step = fmin(step, settings->max_step * (1 + pp_max_norm(point->size - 1, point->x + 1)));
    step = step * slope > reach ? reach / slope : step;
    return point->room > 0 ? fmin(step, SHARE_OF_ROOM * point->room) : step;
}

/* Steps from points[1] to points[2]; if `lands`, onto the end of the range, beyond which the
 * equations may be undefined. Returns the step's strain: 1 is the aim. */
static double try_step(tracer *t, double step, bool lands)
{
    const pp_curve *curve = t->guide.curve;
    pp_curve_point *points = t->points;
    pp_curve_point guess = {0};
    pp_curve_arc arc = pp_curve_arc_between(&points[0], &points[1]);
    if (points[0].size > 0 && step <= 2 * arc.length) {
        pp_curve_arc_point(&arc, 1 + step / arc.length, &guess);
    } else {
        pp_curve_point_copy(&guess, &points[1]);
        pp_add_multiple(guess.size, step, guess.tangent, guess.x);
    }
    double limit = limit_ahead(t->guide.settings, &points[1]);
    if (lands) {
        guess.x[0] = limit;
        pp_curve_point_pin(&guess, copysign(1, points[1].tangent[0]));
    }
    pp_curve_point_copy(&points[2], &guess);
    points[2].survey.known = false;
    double strain = INFINITY;
    if (curve->correct(&points[2], true, curve->context) == PP_OK) {
        points[2].x[0] = lands ? limit : points[2].x[0];
        double turn = acos(fmin(1, pp_curve_tangent_cosine(&points[1], &points[2])));
        double miss = fmax(0, pp_curve_distance(&points[2], &guess) - points[1].error) / step;
        strain = fmax(turn / AIMED_TURN, sqrt(miss / AIMED_MISS)) /
                 (curve->stride > 0 ? curve->stride : 1);
        pp_set_error("the curve has a corner");
    }
    pp_curve_point_release(&guess);
    return strain;
}

static double take_step(tracer *t, double step)
{
    const pp_curve_point *point = &t->points[1];
    double to_end = (limit_ahead(t->guide.settings, point) - point->x[0]) / point->tangent[0];
    double strain = to_end > 0 && to_end <= step ? try_step(t, to_end, true) : INFINITY;
    return strain <= MAX_STRAIN ? strain : try_step(t, step, false);
}

static bool closes(const pp_curve_point *a, const pp_curve_point *b, const pp_curve_point *start)
{
    pp_curve_arc arc = pp_curve_arc_between(a, b);
    double before = pp_curve_distance(a, start);
    double after = pp_curve_distance(start, b);
    if (before == 0 || fmax(before, after) > arc.length || pp_curve_tangent_cosine(a, start) < 0) {
        return false;
    }
    pp_curve_point nearest = {0};
    pp_curve_arc_point(&arc, before / (before + after), &nearest);
    bool closed = pp_curve_distance(&nearest, start) < CLOSING_MISS * arc.length;
    pp_curve_point_release(&nearest);
    return closed;
}

/* Returns the stretch of lengths at the present point. */
static double rescale(tracer *t)
{
    const pp_curve *curve = t->guide.curve;
    size_t size = t->start.size + t->points[0].size + t->points[1].size;
    double *factors = pp_alloc(size, sizeof(double));
    double stretch = 1;
    if (curve->rescale && curve->rescale(&t->points[1], size, factors, curve->context)) {
        pp_curve_point_rescale(&t->start, factors);
        pp_curve_point_rescale(&t->points[0], factors);
        stretch = pp_curve_point_rescale(&t->points[1], factors);
    }
    free(factors);
    return stretch;
}

static pp_status survey(const pp_curve *curve, pp_curve_point *point)
{
    return curve->survey ? curve->survey(point, curve->context) : PP_OK;
}

static pp_status follow(tracer *t)
{
    pp_curve_guide *guide = &t->guide;
    pp_curve_point *points = t->points;
    double step = FIRST_STEP * guide->settings->max_step;
    bool sidestepped = false;
    for (size_t steps = 0; !guide->finished; steps++) {
        if (steps == guide->settings->max_steps) {
            return pp_fail(PP_FAILED, "it used up its %zu steps", steps);
        }
        step = limit_step(guide->settings, &points[1], step);
        double strain = take_step(t, step);
        if (!(strain <= MAX_STRAIN)) {
            step *= 1 / MAX_STRAIN;
            if (step < SHORTEST_STEP * pp_curve_span(guide->settings, points[1].x[0])) {
                return PP_FAILED;
            }
            continue;
        }
        PP_TRY(survey(guide->curve, &points[2]));
        sidestepped = !sidestepped && points[2].survey.neutral > points[1].survey.neutral;
        if (sidestepped) {
            step *= SIDESTEP;
            continue;
        }
        bool closed = closes(&points[1], &points[2], &t->start);
        const pp_curve_point *end = closed ? &t->start : &points[2];
        PP_TRY(pp_curve_pass(guide, &points[1], end));
        pp_curve_show_step(guide, end, false);
        guide->finished |= closed || (end->room > 0 && end->room < LEAST_ROOM);
        pp_curve_point oldest = points[0];
        points[0] = points[1];
        points[1] = points[2];
        points[2] = oldest;
        step *= (guide->finished ? 1 : rescale(t)) / fmax(strain, 1 / MAX_GROWTH);
        if (guide->curve->remesh && !guide->finished) {
            guide->curve->remesh(&points[1], &points[0], &t->start, guide->curve->context);
        }
    }
    return PP_OK;
}

pp_status pp_curve_trace(const pp_curve *curve, const pp_continuation *settings,
                         const pp_curve_point *start, bool shows_start)
{
    tracer t = {{curve, settings}};
    pp_curve_point_copy(&t.start, start);
    pp_status status = shows_start ? survey(curve, &t.start) : PP_OK;
    pp_curve_point_copy(&t.points[1], &t.start);
    if (status == PP_OK && shows_start) {
        pp_curve_show_step(&t.guide, &t.start, true);
    }
    status = status == PP_OK ? follow(&t) : status;
    if (status != PP_OK) {
        status = pp_fail(PP_FAILED, "continuation stopped at the parameter %.9g: %s",
                         t.points[1].x[0] * pp_curve_unit(settings), pp_last_error());
    }
    for (size_t i = 0; i < 3; i++) {
        pp_curve_point_release(&t.points[i]);
    }
    pp_curve_point_release(&t.start);
    return status;
}
