/* Special points on one arc of a curve. */
#include "core/continuation/curve.h"

#include "core/roots.h"

#include <float.h>
#include <math.h>

enum {
    STANDOFFS = 3, /* pairs of points about a branch point, each twice as far as the one before */
    MAX_HALVINGS = 8
};

static const double FOLD_TOLERANCE = 1e-9;      /* of the arc; it enters the parameter squared */
static const double STANDOFF = 4e-3;            /* of the arc */
static const double CENTRING = 1e-6;            /* of those points about it, likewise */
static const double CROSSING_TOLERANCE = 1e-13; /* likewise */
static const double NEGLIGIBLE = 1e-3;          /* of an excess's error */
static const double JUMP = 0.1; /* of a test function's change over the arc, right at its zero */
static const double FARTHEST_CORRECTION = 0.05; /* of the arc; beyond it lies some other solution */

typedef struct {
    const pp_curve *curve;
    const pp_curve_arc *arc;
    pp_curve_point *point;
    size_t test;
} probe;

pp_status pp_curve_visit(const pp_curve *curve, const pp_curve_arc *arc, double s,
                         pp_curve_point *point)
{
    if (s == 0 || s == 1) {
        pp_curve_point_copy(point, s == 0 ? arc->a : arc->b);
        return PP_OK;
    }
    pp_curve_arc_point(arc, s, point);
    return curve->correct(point, true, curve->context);
}

static pp_status visit(const probe *p, double s)
{
    return pp_curve_visit(p->curve, p->arc, s, p->point);
}

static pp_status parameter_slope(double s, double *slope, void *context)
{
    const probe *p = context;
    pp_status status = visit(p, s);
    *slope = p->point->tangent[0];
    return status;
}

pp_status pp_curve_locate_fold(const pp_curve *curve, const pp_curve_arc *arc,
                               pp_curve_event *event)
{
    pp_curve_point *point = &event->point;
    probe p = {curve, arc, point};
    pp_estimate s = {0};
    PP_TRY(pp_root_bracketed(parameter_slope, &p, 0, 1, fmax(FOLD_TOLERANCE, curve->fold_tolerance),
                             &s));
    PP_TRY(visit(&p, s.value + copysign(STANDOFF, 0.5 - s.value)));
    double curvature = fabs(point->tangent[0]) / (STANDOFF * arc->length);
    PP_TRY(visit(&p, s.value));
    double slope = fabs(point->tangent[0]) + point->tangent_error;
    double slack = fmin(2 * slope / curvature, arc->length);
    event->kind = PP_POINT_FOLD;
    event->s = s.value;
    event->error = point->error + slope * slack;
    point->error += slack;
    point->tangent[0] = 0;
    return PP_OK;
}

/* A zero may lie at a singular point of the curve, where the arc has to stand for it. */
static pp_status test_value(double s, double *value, void *context)
{
    const probe *p = context;
    if (visit(p, s) != PP_OK) {
        pp_curve_arc_point(p->arc, s, p->point);
        p->point->error = pp_curve_arc_error(p->arc);
    }
    *value = p->curve->test(p->point, p->test, p->curve->context);
    return PP_OK;
}

/* The scatter of the values about the zero shows their rounding. */
pp_status pp_curve_locate_zero(const pp_curve *curve, const pp_curve_arc *arc, size_t index,
                               pp_curve_event *event)
{
    probe p = {curve, arc, &event->point, index};
    pp_estimate s = {0};
    double ends[2];
    double near[3];
    PP_TRY(test_value(0, &ends[0], &p));
    PP_TRY(test_value(1, &ends[1], &p));
    PP_TRY(pp_root_bracketed(test_value, &p, 0, 1, CROSSING_TOLERANCE, &s));
    PP_TRY(test_value(s.value - CENTRING, &near[0], &p));
    PP_TRY(test_value(s.value + CENTRING, &near[2], &p));
    PP_TRY(test_value(s.value, &near[1], &p));
    double rise = fabs(near[2] - near[0]);
    PP_FAIL_IF(!(rise + fabs(near[1]) < JUMP * fabs(ends[1] - ends[0])), PP_NO_ANSWER,
               "a test function changes sign by a pole or a jump");
    double scatter = fabs(near[1]) + fabs(near[0] - 2 * near[1] + near[2]);
    double slack = arc->length * fmin(1, 4 * CENTRING * scatter / (rise + DBL_MIN));
    event->kind = PP_POINT_ZERO;
    event->s = s.value;
    event->point.error += slack;
    event->error = event->point.error;
    return PP_OK;
}

static double determinant(const probe *p)
{
    return p->point->orientation * exp(p->point->log_determinant - p->arc->a->log_determinant);
}

/* Newton's method fails at the branch point itself, which is then as good as found. */
static pp_status determinant_or_zero(double s, double *value, void *context)
{
    *value = visit(context, s) == PP_OK ? determinant(context) : 0;
    return PP_OK;
}

/* Where the determinant vanishes on the chord between the points at s - d and s + d. */
static pp_status chord_zero(const probe *p, double s, double d, pp_curve_point *zero, double *place)
{
    pp_status status = visit(p, s - d);
    double before = determinant(p);
    pp_curve_point_copy(zero, p->point);
    if (status == PP_OK) {
        status = visit(p, s + d);
    }
    zero->error += p->point->error +
                   (zero->determinant_error + p->point->determinant_error) * d * p->arc->length;
    double share = before / (before - determinant(p));
    if (status == PP_OK && !(fabs(share - 0.5) < 1)) {
        return pp_fail(PP_FAILED, "a branch point is too degenerate to locate");
    }
    *place = s + (2 * share - 1) * d;
    for (size_t i = 0; status == PP_OK && i < zero->size; i++) {
        zero->x[i] += share * (p->point->x[i] - zero->x[i]);
        zero->tangent[i] += share * (p->point->tangent[i] - zero->tangent[i]);
    }
    return status;
}

/* Points near a branch point lose half their digits. So it is located from chords that stand off
 * from it, whose error is a series in the square of their length. */
pp_status pp_curve_locate_branch(const pp_curve *curve, const pp_curve_arc *arc,
                                 pp_curve_event *event)
{
    pp_curve_point *point = &event->point;
    probe p = {curve, arc, point};
    pp_curve_point zeros[STANDOFFS] = {{0}};
    pp_estimate s = {0};
    pp_status status = pp_root_bracketed(determinant_or_zero, &p, 0, 1, CENTRING, &s);
    if (status == PP_OK) { /* the series holds only for chords that are centred */
        status = chord_zero(&p, s.value, STANDOFF, &zeros[0], &s.value);
    }
    double places[STANDOFFS] = {0};
    for (int k = 0; k < STANDOFFS && status == PP_OK; k++) {
        status = chord_zero(&p, s.value, ldexp(STANDOFF, k), &zeros[k], &places[k]);
    }
    if (status == PP_OK) {
        /* The centre is off by a chord's own error, which is left in to the third power. */
        double bias = fabs(places[1] - places[0]) / 3;
        zeros[0].error += 2 * arc->length * pow(bias, 3) / (STANDOFF * STANDOFF);
        event->s = places[STANDOFFS - 1];
        point->error = 0;
        for (size_t i = point->size; i-- > 0;) {
            double coarse = zeros[1].x[i] + (zeros[1].x[i] - zeros[2].x[i]) / 3;
            point->x[i] = zeros[0].x[i] + (zeros[0].x[i] - zeros[1].x[i]) / 3;
            point->tangent[i] = zeros[0].tangent[i];
            event->error = fabs(point->x[i] - coarse) + zeros[0].error; /* the last is x[0]'s */
            point->error = fmax(point->error, event->error);
        }
        pp_curve_point_normalise(point);
        point->orientation = 0;
        /* Four times nearer to its zero, the determinant is well under half as large. */
        bool vanishes = zeros[0].log_determinant < zeros[STANDOFFS - 1].log_determinant - M_LN2;
        event->kind = vanishes ? PP_POINT_BRANCH : PP_POINT_POLE;
    }
    for (int k = 0; k < STANDOFFS; k++) {
        pp_curve_point_release(&zeros[k]);
    }
    return status;
}

typedef struct {
    probe probe;
    bool corrects; /* or takes the arc for the curve */
    pp_curve_root ends[2], latest;
} pursuit;

static pp_status root_at(pursuit *p, double s)
{
    const probe *at = &p->probe;
    if (!p->corrects || visit(at, s) != PP_OK) {
        pp_curve_arc_point(at->arc, s, at->point);
        at->point->error = pp_curve_arc_error(at->arc);
    }
    p->latest = p->ends[0];
    p->latest.value += s * (p->ends[1].value - p->ends[0].value);
    return at->curve->refine(at->point, &p->latest, at->curve->context);
}

static pp_status excess_at(double s, double *excess, void *context)
{
    pursuit *p = context;
    if (s == 0 || s == 1) {
        p->latest = p->ends[s == 1];
    } else {
        PP_TRY(root_at(p, s));
    }
    pp_estimate found = p->latest.excess;
    *excess = fabs(found.value) > NEGLIGIBLE * found.error ? found.value : 0;
    return PP_OK;
}

/* On a short arc, which needs no correction. */
static pp_status pinpoint(pursuit *p, pp_curve_event *event)
{
    pp_estimate s = {0};
    PP_TRY(pp_root_bracketed(excess_at, p, 0, 1, CROSSING_TOLERANCE, &s));
    PP_TRY(root_at(p, s.value));
    double rise = fabs(p->ends[1].excess.value - p->ends[0].excess.value);
    pp_estimate excess = p->latest.excess;
    if (!(fabs(excess.value) <= 2 * excess.error + CENTRING * rise && rise > 0)) {
        return pp_fail(PP_FAILED, "the stability changes by a jump");
    }
    /* The share of the arc by which the point may be misplaced. */
    double length = p->probe.arc->length;
    double share = 2 * (fabs(excess.value) + excess.error) / rise + event->point.error / length;
    double omega_error = excess.error + share * fabs(p->ends[1].omega - p->ends[0].omega);
    event->kind = p->latest.kind;
    event->omega =
        (pp_estimate){p->latest.omega, omega_error + event->point.error * p->latest.omega};
    event->error = event->point.error + share * length * fabs(event->point.tangent[0]);
    event->point.error += share * length;
    return PP_OK;
}

/* The corrector is singular where a real root crosses, so the last search is between two points
 * that stand off. */
pp_status pp_curve_locate_crossing(const pp_curve *curve, const pp_curve_arc *arc,
                                   pp_curve_event *event)
{
    pursuit wide = {{curve, arc, &event->point}, true};
    const pp_curve_point *ends[] = {arc->a, arc->b};
    for (size_t k = 0; k < 2; k++) {
        wide.ends[k] = (pp_curve_root){(arc->a->survey.unstable + arc->b->survey.unstable) % 2,
                                       ends[k]->survey.suspect};
        PP_TRY(curve->refine(ends[k], &wide.ends[k], curve->context));
    }
    if (wide.ends[0].kind != wide.ends[1].kind) {
        return pp_fail(PP_FAILED, "two different roots are near the boundary of stability");
    }
    pp_estimate s = {0};
    PP_TRY(pp_root_bracketed(excess_at, &wide, 0, 1, STANDOFF / 4, &s));
    event->s = s.value;
    pp_curve_point sides[2] = {{0}};
    pp_curve_arc between = {0};
    pursuit narrow = {{curve, &between, &event->point}, false};
    pp_status status = PP_OK;
    for (size_t k = 0; k < 2 && status == PP_OK; k++) {
        status = root_at(&wide, k ? fmin(1, s.value + STANDOFF) : fmax(0, s.value - STANDOFF));
        narrow.ends[k] = wide.latest;
        pp_curve_point_copy(&sides[k], &event->point);
    }
    if (status == PP_OK) {
        between = pp_curve_arc_between(&sides[0], &sides[1]);
        status = pinpoint(&narrow, event);
    }
    pp_curve_point_release(&sides[0]);
    pp_curve_point_release(&sides[1]);
    return status;
}

static void interpolate_at(const pp_curve_arc *arc, double target, pp_curve_point *point)
{
    bool rising = arc->b->x[0] > arc->a->x[0];
    double low = 0;
    double high = 1;
    for (int bit = 0; bit < DBL_MANT_DIG; bit++) {
        double s = (low + high) / 2;
        *((pp_curve_arc_entry(arc, 0, s) < target) == rising ? &low : &high) = s;
    }
    pp_curve_arc_point(arc, high, point);
    point->x[0] = target;
}

static bool solve_at(const pp_curve *curve, const pp_curve_arc *arc, double target,
                     pp_curve_point *point, pp_curve_point *guess)
{
    interpolate_at(arc, target, guess);
    pp_curve_point_copy(point, guess);
    pp_curve_point_pin(point, 1);
    bool solved = curve->correct(point, false, curve->context) == PP_OK;
    point->x[0] = target;
    return solved && pp_curve_distance(point, guess) <= FARTHEST_CORRECTION * arc->length;
}

/* With the parameter held, the equations are singular at a fold, a branch point or a Hopf point.
 * Close to one the arc is halved instead, until its cubic is as good as a solution. */
pp_status pp_curve_locate_value(const pp_curve *curve, const pp_curve_arc *arc, double target,
                                pp_curve_point *point)
{
    pp_curve_point ends[2] = {{0}};
    pp_curve_point guess = {0};
    pp_curve_arc part = *arc;
    double doubt = INFINITY;
    bool solved = solve_at(curve, arc, target, point, &guess);
    for (int halvings = 0; halvings < MAX_HALVINGS && !solved; halvings++) {
        pp_curve_arc_point(&part, 0.5, &guess);
        pp_curve_point_copy(point, &guess);
        if (curve->correct(point, true, curve->context) != PP_OK) {
            break;
        }
        doubt = pp_curve_distance(point, &guess) + point->error;
        bool keeps_b = (point->x[0] - target) * (part.b->x[0] - target) <= 0;
        pp_curve_point_copy(&ends[!keeps_b], point);
        part = keeps_b ? pp_curve_arc_between(&ends[0], part.b)
                       : pp_curve_arc_between(part.a, &ends[1]);
        solved = solve_at(curve, &part, target, point, &guess);
    }
    if (!solved) {
        interpolate_at(&part, target, point);
        /* An error across the curve is larger when seen at a fixed parameter. */
        point->error = doubt / fmax(fabs(point->tangent[0]), sqrt(doubt));
    }
    pp_curve_point_release(&ends[0]);
    pp_curve_point_release(&ends[1]);
    pp_curve_point_release(&guess);
    return solved || isfinite(doubt) ? PP_OK : PP_FAILED;
}
