/* The crest's growth is a test function along the branch. It jumps where a crest forms, so a change
 * of sign is a threshold only if the growth is 0 there. */
#include "core/turing.h"

#include "core/memory.h"
#include "core/progress.h"
#include "core/roots.h"

#include <math.h>
#include <stdlib.h>

static const double CLOSE = 1e-12;     /* a threshold's bracket, in steps of the branch */
static const double BESIDE = 1e-3;     /* where its slope is measured, likewise */
static const double JUMP = 1e-6;       /* of that distance: how well a diffusivity of 0 is told */
static const double CONTINUOUS = 1e-3; /* the growth at a threshold, against that beside it */

typedef struct {
    pp_dispersion *dispersion;
    pp_regime *regime;
    double *varied;
    const pp_branch *branch;
    pp_turing_observer observe;
    void *context;
    size_t n;
    pp_rest rest;
    double sign; /* of the test function */
} follower;

/* A place on the branch is the number of a node, plus a fraction of the step to the next. */
static pp_status visit(follower *f, double place, pp_turing_point *point)
{
    size_t first = (size_t)fmax(0, fmin(place, (double)f->branch->count - 1));
    const pp_branch_node *a = &f->branch->nodes[first];
    const pp_branch_node *b = a + (first + 1 < f->branch->count);
    double share = place - (double)first;
    *f->varied = (1 - share) * a->point.parameter.value + share * b->point.parameter.value;
    pp_delay_update(pp_regime_system(f->regime));
    for (size_t i = 0; i < f->n; i++) {
        f->rest.state[i] = (1 - share) * a->rest.state[i] + share * b->rest.state[i];
        f->rest.errors[i] = a->rest.errors[i];
    }
    *point = (pp_turing_point){pp_regime_unstretch(f->regime, (pp_estimate){*f->varied}),
                               .state = f->rest.state};
    pp_progress("looking for growing waves at %g", point->parameter.value);
    PP_TRY(share != 0 ? pp_regime_find(f->regime, 0, true, &f->rest) : PP_OK);
    PP_TRY(pp_dispersion_linearise(f->dispersion, f->rest.state));
    return pp_dispersion_survey(f->dispersion, &point->waves);
}

/* The growth, made finite. */
static double test_of(const pp_waves *waves)
{
    double growth = waves->crest.growth.value;
    return isfinite(growth) ? growth : copysign(waves->rate, growth);
}

static pp_status test(double place, double *value, void *context)
{
    follower *f = context;
    pp_turing_point point;
    PP_TRY(visit(f, place, &point));
    *value = f->sign * test_of(&point.waves);
    return PP_OK;
}

/* Where something is conserved, as the cells under chemotaxis, a crest may rise out of k = 0. Its k^2
 * is then linear in the parameter, and is followed back to 0 from three places. */
static pp_status rises_from_zero(follower *f, double place, double step, pp_turing_point *point)
{
    double p[3];
    double s[3];
    for (int i = 0; i < 3; i++) {
        pp_turing_point beside;
        PP_TRY(visit(f, place + ldexp(step, i), &beside));
        p[i] = beside.parameter.value;
        s[i] = pow(beside.waves.crest.wavenumber.value, 2);
    }
    double near = p[0] - s[0] * (p[1] - p[0]) / (s[1] - s[0]);
    double far = p[1] - s[1] * (p[2] - p[1]) / (s[2] - s[1]);
    point->is_threshold = fabs(near - point->parameter.value) < fabs(p[1] - p[0]);
    point->parameter = (pp_estimate){near + (near - far) / 3, fabs(near - far)};
    point->waves.crest = point->waves.uniform;
    return PP_OK;
}

/* The test function has opposite signs at `from` and `to`. */
static pp_status locate(follower *f, double from, double to, bool rises)
{
    pp_estimate place;
    f->sign = 1;
    PP_TRY(pp_root_bracketed(test, f, from, to, CLOSE, &place));
    double step = rises ? BESIDE : -BESIDE;
    bool fits = place.value + step >= 0 && place.value + step <= (double)f->branch->count - 1;
    pp_turing_point beside;
    pp_turing_point point;
    PP_TRY(visit(f, place.value + (fits ? step : -step), &beside));
    PP_TRY(visit(f, place.value, &point));
    pp_wave *crest = &point.waves.crest;
    double run = beside.parameter.value - point.parameter.value;
    double rise = beside.waves.crest.growth.value - crest->growth.value;
    point.grows_above = (run > 0) == fits;
    point.is_threshold = isfinite(rise) &&
                         fabs(crest->growth.value) <= CONTINUOUS * fabs(rise) + crest->growth.error;
    double doubt =
        (fabs(crest->growth.value) + crest->growth.error) / fabs(rise) + place.error / BESIDE;
    point.parameter.error =
        doubt * fabs(run) +
        pp_estimate_from_pair(point.parameter.value, point.parameter.value).error;
    if (isfinite(crest->wavenumber.value) && crest->mode == 0) {
        crest->wavenumber.error +=
            doubt * fabs(beside.waves.crest.wavenumber.value - crest->wavenumber.value);
    }
    crest->omega.error += doubt * fabs(beside.waves.crest.omega.value - crest->omega.value);
    pp_wave *uniform = &point.waves.uniform;
    if (!point.is_threshold && beside.waves.crest.growth.value == INFINITY) {
        /* The model turns ill-posed: the growth of the shortest waves jumps through 0. */
        point.is_threshold = true;
        point.parameter.error = JUMP * fabs(run) + place.error / BESIDE * fabs(run);
        *crest = beside.waves.crest;
    } else if (fabs(uniform->growth.value) <= uniform->growth.error &&
               beside.waves.crest.mode == 0 &&
               (!point.is_threshold ||
                crest->wavenumber.value < beside.waves.crest.wavenumber.value / 2)) {
        PP_TRY(rises_from_zero(f, place.value, 10 * step, &point));
        pp_turing_point again;
        PP_TRY(visit(f, place.value, &again));
    }
    if (point.is_threshold) {
        f->observe(&point, f->context);
    }
    return PP_OK;
}

/* Of three values with one sign: whether the middle one is so near 0 that it may be passed twice. */
static bool may_touch(const double values[3])
{
    double middle = fabs(values[1]);
    return values[0] * values[1] > 0 && values[1] * values[2] > 0 && middle < fabs(values[0]) &&
           middle < fabs(values[2]) && 3 * middle < fabs(values[0]) + fabs(values[2]);
}

static pp_status look_for_window(follower *f, double middle, const double values[3])
{
    f->sign = values[1] < 0 ? 1 : -1;
    const double places[] = {middle - 1, middle, middle + 1};
    const double raised[] = {f->sign * values[0], f->sign * values[1], f->sign * values[2]};
    double top = 0;
    double height = 0;
    PP_TRY(pp_maximum_bracketed(test, f, places, raised, BESIDE, &top));
    PP_TRY(test(top, &height, f));
    PP_TRY(height > 0 ? locate(f, floor(top), top, values[1] < 0) : PP_OK);
    return height > 0 ? locate(f, top, floor(top) + 1, values[1] > 0) : PP_OK;
}

static pp_status follow(follower *f)
{
    double values[3] = {NAN, NAN, NAN};
    for (size_t i = 0; i < f->branch->count; i++) {
        const pp_rest *rest = &f->branch->nodes[i].rest;
        pp_turing_point point;
        bool smooth = !rest->surface;
        PP_TRY(smooth ? pp_optional(visit(f, (double)i, &point), &smooth) : PP_OK);
        values[0] = values[1];
        values[1] = values[2];
        values[2] = smooth ? test_of(&point.waves) : NAN;
        if (smooth) {
            f->observe(&point, f->context);
        }
        if (values[1] * values[2] <= 0 && (values[1] > 0 || values[2] > 0)) {
            PP_TRY(locate(f, (double)i - 1, (double)i, values[2] > 0));
        } else if (may_touch(values)) {
            PP_TRY(look_for_window(f, (double)i - 1, values));
        }
    }
    return PP_OK;
}

pp_status pp_turing_follow(pp_dispersion *dispersion, pp_regime *regime, double *varied,
                           const pp_branch *branch, pp_turing_observer observe, void *context)
{
    size_t n = pp_regime_system(regime)->dimension;
    double *room = pp_alloc(2 * n, sizeof *room);
    follower f = {dispersion, regime, varied, branch, observe, context, n, {room, room + n}};
    double before = *varied;
    pp_status status = follow(&f);
    *varied = before;
    pp_delay_update(pp_regime_system(regime));
    free(room);
    return status;
}
