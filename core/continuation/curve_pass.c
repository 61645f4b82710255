/* What lies between two steps of a curve, in its order.
 *
 * Where the stability is watched, an arc is calm if its ends have the same count of unstable roots
 * and no root is heading for the boundary fast enough to reach it from either end. Any other arc is
 * cut, at a located point if there is one, until all its parts are calm. A root that only dips
 * across the boundary is on its way there at the nearer end, so a narrow window is not missed. */
#include "core/continuation/curve.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_ZOOMS = 2,        /* into a point at which more roots cross than one kind explains */
    MAX_DEPTH = 200,      /* of cuts within cuts; halving reaches the shortest arc in 35 */
    SURVEYS_PER_STEP = 50 /* of max_steps */
};

static const double LEVEL_TANGENT = 1e-8; /* below this the parameter's slope has no sign */
static const double EXPLOSION = 1e-6;
static const double PITCHFORK_SLOPE = 1e-3;
static const double CALM = 0.6; /* of the arc; about a parabolic dip one horizon is below 0.25 */
static const double FLANK = 1.0 / 128; /* of the arc, on each side of a located point */
static const double SHORTEST_ARC = 1e-10;

static void show(pp_curve_guide *g, const pp_curve_point *point, pp_branch_point where)
{
    if (!g->finished) {
        double unit = pp_curve_unit(g->settings);
        where.parameter = (pp_estimate){point->x[0] * unit, where.parameter.error * unit};
        where.unstable = g->unstable;
        where.neutral += g->neutral;
        *g->settings->parameter = where.parameter.value;
        g->finished =
            !g->curve->report(&where, point, g->curve->context) || where.kind == PP_POINT_END;
    }
}

static void adopt_stability(pp_curve_guide *g, const pp_curve_point *point)
{
    if (point->survey.known) {
        g->unstable = point->survey.unstable;
        g->neutral = point->survey.neutral;
    }
}

void pp_curve_show_step(pp_curve_guide *guide, const pp_curve_point *point, bool is_first)
{
    const pp_continuation *settings = guide->settings;
    adopt_stability(guide, point);
    show(guide, point, (pp_branch_point){PP_POINT_STEP});
    for (size_t i = 0; is_first && i < settings->sample_count; i++) {
        if (settings->samples[i] == point->x[0] * pp_curve_unit(settings)) {
            show(guide, point, (pp_branch_point){PP_POINT_SAMPLE, .sample = i});
        }
    }
}

static pp_status show_value(pp_curve_guide *g, const pp_curve_arc *arc, double target,
                            pp_branch_point where)
{
    if (target == arc->a->x[0] || target == arc->b->x[0]) {
        const pp_curve_point *end = target == arc->a->x[0] ? arc->a : arc->b;
        adopt_stability(g, end);
        show(g, end, where);
        return PP_OK;
    }
    pp_curve_point point = {0};
    pp_status status = pp_curve_locate_value(g->curve, arc, target, &point);
    if (status == PP_OK) {
        show(g, &point, where);
    }
    pp_curve_point_release(&point);
    return status;
}

/* Shows the samples after a and up to b, and the end of the range if b has reached it. */
static pp_status pass_samples(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b)
{
    const pp_continuation *settings = g->settings;
    pp_curve_arc arc = pp_curve_arc_between(a, b);
    double unit = pp_curve_unit(settings);
    double sense = b->x[0] > a->x[0] ? 1 : -1;
    double limit = (sense > 0 ? settings->high : settings->low) / unit;
    bool leaves = sense * (b->x[0] - limit) >= 0 && arc.length > 0;
    double last = leaves ? limit : b->x[0];
    adopt_stability(g, b->survey.known && (!a->survey.known || a->survey.neutral) ? b : a);
    for (size_t j = 0; j < settings->sample_count && !g->finished; j++) {
        size_t i = sense > 0 ? j : settings->sample_count - 1 - j;
        double target = settings->samples[i] / unit;
        if (sense * (target - a->x[0]) > 0 && sense * (target - last) <= 0) {
            PP_TRY(show_value(g, &arc, target, (pp_branch_point){PP_POINT_SAMPLE, .sample = i}));
        }
    }
    return leaves && !g->finished ? show_value(g, &arc, limit, (pp_branch_point){PP_POINT_END})
                                  : PP_OK;
}

/* Shows the zeros of the test functions from number `index` on, among the samples. */
static pp_status pass_monotonic(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b,
                                size_t index)
{
    const pp_curve *curve = g->curve;
    if (index == curve->test_count || g->finished) {
        return pass_samples(g, a, b);
    }
    double before = curve->test(a, index, curve->context);
    double after = curve->test(b, index, curve->context);
    pp_curve_arc arc = pp_curve_arc_between(a, b);
    pp_curve_event zero = {0};
    bool found = false;
    pp_status status = PP_OK;
    if ((before < 0 && after >= 0) || (before > 0 && after <= 0)) {
        found = pp_curve_locate_zero(curve, &arc, index, &zero) == PP_OK;
    }
    if (found) {
        status = pass_monotonic(g, a, &zero.point, index + 1);
    }
    if (found && status == PP_OK) {
        show(g, &zero.point, (pp_branch_point){PP_POINT_ZERO, {0, zero.error}, index});
    }
    status = status == PP_OK ? pass_monotonic(g, found ? &zero.point : a, b, index + 1) : status;
    pp_curve_point_release(&zero.point);
    return status;
}

static bool turns(const pp_curve_point *a, const pp_curve_point *b)
{
    double level = LEVEL_TANGENT + a->tangent_error + b->tangent_error + a->error + b->error;
    return a->tangent[0] * b->tangent[0] < 0 && fabs(a->tangent[0] - b->tangent[0]) > level;
}

static bool is_crossed(const pp_curve_point *a, const pp_curve_point *b)
{
    return a->orientation * b->orientation < 0;
}

/* Neutral roots may count for either side. */
static bool changes_stability(const pp_curve_point *a, const pp_curve_point *b)
{
    return a->survey.known && b->survey.known &&
           (a->survey.unstable > b->survey.unstable + b->survey.neutral ||
            b->survey.unstable > a->survey.unstable + a->survey.neutral);
}

static size_t roots_crossing(pp_point_kind kind)
{
    return kind == PP_POINT_HOPF || kind == PP_POINT_TORUS ? 2 : 1;
}

static pp_status locate(const pp_curve *curve, const pp_curve_arc *arc, pp_curve_event *event)
{
    if (!is_crossed(arc->a, arc->b) && turns(arc->a, arc->b)) {
        return pp_curve_locate_fold(curve, arc, event);
    }
    if (!is_crossed(arc->a, arc->b)) {
        PP_TRY(pp_curve_locate_crossing(curve, arc, event));
        /* In a canard explosion the parameter is too level to show its turn. */
        bool is_level = fmax(fabs(arc->a->tangent[0]), fabs(arc->b->tangent[0])) < EXPLOSION;
        event->kind = is_level && event->kind == PP_POINT_BRANCH ? PP_POINT_FOLD : event->kind;
        return PP_OK;
    }
    PP_TRY(pp_curve_locate_branch(curve, arc, event));
    /* The turn of a pitchfork's side branch is the branch point itself, and no fold. */
    double *slope = event->point.tangent;
    *slope *= fabs(*slope) >= PITCHFORK_SLOPE * fabs(arc->a->tangent[0] - arc->b->tangent[0]);
    return PP_OK;
}

static pp_status pass_unwatched(pp_curve_guide *g, const pp_curve_point *a,
                                const pp_curve_point *b);

/* The located point has no orientation, and a fold no slope, so neither is found again. */
static pp_status pass_event(pp_curve_guide *g, const pp_curve_point *a, pp_curve_event *event,
                            const pp_curve_point *b)
{
    event->point.survey.known = false;
    event->point.orientation = 0;
    PP_TRY(pass_unwatched(g, a, &event->point));
    size_t critical = 0;
    if (a->survey.known && b->survey.known) {
        adopt_stability(g, a->survey.unstable < b->survey.unstable ? a : b);
        critical = roots_crossing(event->kind);
    }
    show(g, &event->point,
         (pp_branch_point){
             event->kind, {0, event->error}, .neutral = critical, .omega = event->omega});
    return pass_unwatched(g, &event->point, b);
}

/* Only a change of sign between the ends shows a fold or a branch point. */
static pp_status pass_unwatched(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b)
{
    if (g->finished || !(turns(a, b) || is_crossed(a, b))) {
        return pass_monotonic(g, a, b, 0);
    }
    pp_curve_arc arc = pp_curve_arc_between(a, b);
    pp_curve_event event = {0};
    pp_status status = locate(g->curve, &arc, &event);
    status = status == PP_OK ? pass_event(g, a, &event, b) : status;
    pp_curve_point_release(&event.point);
    return status;
}

/* The surveyed point at s, or the end of the arc if that is near. */
static pp_status survey_at(pp_curve_guide *g, const pp_curve_arc *arc, double s,
                           pp_curve_point *point)
{
    s = s < FLANK ? 0 : s > 1 - FLANK ? 1 : s;
    PP_TRY(pp_curve_visit(g->curve, arc, s, point));
    g->surveys++;
    return s == 0 || s == 1 ? PP_OK : g->curve->survey(point, g->curve->context);
}

static pp_status pass_watched(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b,
                              int zooms);

/* Passes an arc by way of a located point between two surveyed flanks. *found stays false if there
 * is none. */
static pp_status cut_at_event(pp_curve_guide *g, const pp_curve_arc *arc, int zooms, bool *found)
{
    pp_curve_event event = {0};
    pp_curve_point flanks[2] = {{0}};
    pp_status status = PP_OK;
    *found = locate(g->curve, arc, &event) == PP_OK &&
             survey_at(g, arc, event.s - FLANK, &flanks[0]) == PP_OK &&
             survey_at(g, arc, event.s + FLANK, &flanks[1]) == PP_OK;
    if (*found) {
        const pp_curve_survey *before = &flanks[0].survey;
        const pp_curve_survey *after = &flanks[1].survey;
        size_t change = (size_t)labs((long)before->unstable - (long)after->unstable);
        bool explained = change == roots_crossing(event.kind) || before->neutral ||
                         after->neutral || (change == 0 && event.kind == PP_POINT_BRANCH) ||
                         event.kind == PP_POINT_POLE || zooms == MAX_ZOOMS;
        status = pass_watched(g, arc->a, &flanks[0], zooms);
        if (status == PP_OK) {
            status = explained ? pass_event(g, &flanks[0], &event, &flanks[1])
                               : pass_watched(g, &flanks[0], &flanks[1], zooms + 1);
        }
        status = status == PP_OK ? pass_watched(g, &flanks[1], arc->b, zooms) : status;
    }
    pp_curve_point_release(&event.point);
    pp_curve_point_release(&flanks[0]);
    pp_curve_point_release(&flanks[1]);
    return status;
}

/* The middle may be a singular point by chance, so there is a second choice. */
static pp_status cut_in_two(pp_curve_guide *g, const pp_curve_arc *arc, int zooms)
{
    pp_curve_point middle = {0};
    pp_status status = survey_at(g, arc, 0.5, &middle);
    if (status != PP_OK || middle.survey.neutral > 0) {
        status = survey_at(g, arc, 0.37, &middle);
    }
    status = status == PP_OK ? pass_watched(g, arc->a, &middle, zooms) : status;
    status = status == PP_OK ? pass_watched(g, &middle, arc->b, zooms) : status;
    pp_curve_point_release(&middle);
    return status;
}

static pp_status pass_or_cut(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b,
                             int zooms)
{
    pp_curve_arc arc = pp_curve_arc_between(a, b);
    if (g->finished || !a->survey.known || !b->survey.known) {
        return pass_unwatched(g, a, b);
    }
    if (g->surveys > SURVEYS_PER_STEP * g->settings->max_steps || g->depth > MAX_DEPTH) {
        return pp_fail(PP_FAILED, "too many roots lie near the boundary of stability");
    }
    bool is_short = arc.length < SHORTEST_ARC + a->error + b->error;
    if (changes_stability(a, b) || turns(a, b) || is_crossed(a, b)) {
        bool found = false;
        PP_TRY(cut_at_event(g, &arc, zooms, &found));
        if (found || is_short) {
            return found ? PP_OK
                         : pp_fail(PP_FAILED, "no bifurcation can be located at %.9g: %s",
                                   a->x[0] * pp_curve_unit(g->settings), pp_last_error());
        }
    } else if (is_short || fmin(a->survey.horizons[1], b->survey.horizons[0]) > CALM * arc.length) {
        return pass_monotonic(g, a, b, 0);
    }
    return cut_in_two(g, &arc, zooms);
}

static pp_status pass_watched(pp_curve_guide *g, const pp_curve_point *a, const pp_curve_point *b,
                              int zooms)
{
    g->depth++;
    pp_status status = pass_or_cut(g, a, b, zooms);
    g->depth--;
    return status;
}

pp_status pp_curve_pass(pp_curve_guide *guide, const pp_curve_point *a, const pp_curve_point *b)
{
    return pass_watched(guide, a, b, 0);
}
