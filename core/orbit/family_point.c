/* A bifurcation that the tracer has located on its own mesh, located again on finer ones. */
#include "core/orbit/family.h"

#include "core/algebra/krylov.h"
#include "core/linalg.h"

#include <math.h>
#include <string.h>

enum {
    REFINEMENTS = 2,
    PARTS = 3, /* of each interval, in a refinement */
    SECANTS = 6,
    STANDOFFS = 4
};

static const double AIM = 3e-8; /* the error of the parameter, over its unit */
/* Along the family: the secant's first step, one that is negligible, and one that has strayed. */
static const double FIRST_STEP = 1e-6, LAST_STEP = 3e-6, STRAYED = 1e-2;
static const double FOLD_ERROR = 1e-10; /* likewise of the parameter; it costs little to reach */
static const double SLOPE_ERROR = 1e-2; /* relative: it allows for a curvature of some thousands */
/* A refinement divides the error by PARTS to the degree or more. Only this much is counted on. */
static const double GAIN = 200;
static const double STANDOFF = 1e-3; /* likewise, from a branch point */
static const double ARNOLDI_TOLERANCE = 1e-11;
static const double LEVEL =
    10; /* times its error: a slope of the parameter too small to show a turn */
static const double EXPLOSION = 1e-5; /* a slope that is so in any case */

typedef struct {
    pp_collocation collocation;
    size_t watched;
    bool is_fold;
    double complex multiplier; /* that crosses; 0 if none is sought */
    /* What is 0 at the point: that multiplier's modulus less 1, or the parameter's slope. */
    double excess;
    double slope; /* of the excess along the family; 0 until it is known */
} search;

/* Moves the profile along its tangent, and back onto the family. */
static pp_status visit(search *s, pp_profile *profile, double step)
{
    pp_add_multiple(profile->size, step, profile->tangent, profile->values);
    PP_TRY(pp_collocation_correct(&s->collocation, profile, s->is_fold));
    s->excess = profile->tangent[PP_PROFILE_PARAMETER] / pp_collocation_unit(&s->collocation);
    if (s->multiplier != 0) {
        pp_spectrum found;
        PP_TRY(
            pp_collocation_multipliers(&s->collocation, s->watched, ARNOLDI_TOLERANCE, 1, &found));
        s->multiplier =
            found.values[pp_eigenvalue_nearest(s->multiplier, found.count, found.values)];
        s->excess = cabs(s->multiplier) - 1;
    }
    return PP_OK;
}

/* The secant method, whose slope carries over from mesh to mesh. *doubt receives the step that may be
 * left. At a fold the parameter is stationary, so that step hardly matters. Elsewhere the last one is
 * short enough to be taken along the tangent. */
static pp_status locate(search *s, pp_profile *profile, double *doubt)
{
    PP_TRY(visit(s, profile, 0));
    for (int k = 0; k < SECANTS && (s->is_fold || s->multiplier != 0); k++) {
        double before = s->excess;
        double step = s->slope != 0 ? -before / s->slope : FIRST_STEP;
        if (s->is_fold && fabs(before) * fmin(fabs(step), STRAYED) < FOLD_ERROR) {
            *doubt = fmin(fabs(step), STRAYED);
            return PP_OK;
        }
        if (!s->is_fold && s->slope != 0 && fabs(step) < LAST_STEP) {
            pp_add_multiple(profile->size, step, profile->tangent, profile->values);
            *doubt = SLOPE_ERROR * fabs(step);
            return PP_OK;
        }
        if (!(fabs(step) < STRAYED)) {
            break;
        }
        PP_TRY(visit(s, profile, step));
        s->slope = (s->excess - before) / step;
    }
    return s->is_fold || s->multiplier != 0
               ? pp_fail(PP_FAILED, "the point is lost on a finer mesh")
               : PP_OK;
}

/* The equations are singular at a branch point, so it is interpolated from orbits on both sides: where
 * the multiplier is 1, or, if that only touches 1 as the parameter turns, in their middle. */
static pp_status interpolate(search *s, pp_profile *profile, double *doubt)
{
    pp_profile sides[STANDOFFS] = {{0}};
    double places[STANDOFFS] = {-STANDOFF, STANDOFF, -2 * STANDOFF, 2 * STANDOFF};
    double excesses[STANDOFFS] = {0};
    pp_status status = PP_OK;
    for (size_t k = 0; k < STANDOFFS && status == PP_OK; k++) {
        sides[k] = pp_profile_copy(profile);
        s->multiplier = 1;
        status = visit(s, &sides[k], places[k]);
        excesses[k] = s->excess;
    }
    if (excesses[0] * excesses[1] < 0) {
        memcpy(places, excesses, sizeof places);
    }
    for (size_t k = 0; k < STANDOFFS && status == PP_OK; k++) {
        double weight = 1;
        for (size_t l = 0; l < STANDOFFS; l++) {
            weight *= l != k ? places[l] / (places[l] - places[k]) : 1;
        }
        for (size_t at = 0; at < profile->size; at++) {
            profile->values[at] = (k ? profile->values[at] : 0) + weight * sides[k].values[at];
        }
        profile->error = fmax(k ? profile->error : 0, sides[k].error);
    }
    *doubt = pow(STANDOFF, STANDOFFS);
    for (size_t k = 0; k < STANDOFFS; k++) {
        pp_profile_release(&sides[k]);
    }
    return status;
}

void pp_family_refine(const pp_follower *f, pp_profile *profile, pp_branch_point *point)
{
    double unit = pp_curve_unit(&f->settings);
    double slope = fabs(profile->tangent[PP_PROFILE_PARAMETER]);
    if (point->kind == PP_POINT_BRANCH &&
        slope < fmax(LEVEL * pp_family_tangent_error(f), EXPLOSION) * unit && slope > 0) {
        point->kind = PP_POINT_FOLD; /* as in a canard explosion, or close beside a doubling */
    }
    search s = {{f->collocation.equations, &f->settings}, f->watched, point->kind == PP_POINT_FOLD};
    if (s.is_fold) { /* roughly, from the step before */
        s.slope = -f->present.tangent[PP_PROFILE_PARAMETER] / unit /
                  pp_profile_distance(&f->present, profile);
    }
    s.multiplier = point->kind == PP_POINT_DOUBLING ? -1
                   : point->kind == PP_POINT_BRANCH ? 1
                   : point->kind == PP_POINT_TORUS  ? cexp(I * point->omega.value)
                                                    : 0;
    point->parameter.error += unit * pp_collocation_highest_term(&f->collocation);
    double change = INFINITY;
    /* At a branch point the tangent may be either family's, or a mixture. */
    if (point->kind == PP_POINT_BRANCH) {
        memcpy(profile->tangent, f->present.tangent, profile->size * sizeof(double));
    }
    for (int k = 0; k < REFINEMENTS && change > GAIN * AIM * unit; k++) {
        pp_profile fine = pp_profile_transfer(profile, pp_mesh_divide(&profile->mesh, 1, PARTS), 1);
        double doubt = 0;
        if ((point->kind == PP_POINT_BRANCH ? interpolate : locate)(&s, &fine, &doubt) != PP_OK) {
            pp_profile_release(&fine);
            break;
        }
        double p = fine.values[PP_PROFILE_PARAMETER];
        change = fabs(p - point->parameter.value);
        point->parameter =
            (pp_estimate){p, change / GAIN + doubt * fabs(fine.tangent[PP_PROFILE_PARAMETER]) +
                                 fine.error * unit};
        if (point->kind == PP_POINT_TORUS) {
            double omega = fabs(carg(s.multiplier));
            point->omega = (pp_estimate){omega, fabs(omega - point->omega.value) + fine.error};
        }
        fine.error += doubt + pp_profile_distance(&fine, profile) / GAIN;
        pp_profile_release(profile);
        *profile = fine;
    }
    pp_collocation_release(&s.collocation);
}
