/* Collocation is the corrector of the curve tracer, and the multipliers are what it watches. */
#include "core/orbit/family.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_WATCHED = 4,
    MOST_STEPS = 20000
};

static const double MAX_STEP = 0.1;
static const double STRIDE =
    2; /* most of a family's turning is that of shifting spikes, and harmless */
static const double TOO_COARSE = 1000; /* the strain of a mesh, at which a step is refused */
static const double NEWTON_SHARE =
    1e-2;                           /* of a mesh's highest term, which is about its own error */
static const double ROUGHLY = 1e-3; /* of a step: a fold is located again on a finer mesh */
static const double NEAR_ONE =
    0.7; /* a multiplier further from 1 is a step or more from a branch point */
static const double OUTGROWN = 1.5; /* times a scale */
static const double BESIDE = 1e-5;  /* along the curve, for the multipliers' speeds */
static const double DOMINANT =
    1e6; /* a multiplier beside which Arnoldi's method loses the others */
static const double ARNOLDI_TOLERANCE = 1e-8;
static const double LOST =
    0.1; /* an error of the trivial multiplier or of a neutral one: no count holds */
static const double LEVEL_TERM = 10;    /* times the square of its slope */
static const double FINEST_TERM = 1e-9; /* whose effect is far below the error of a tangent */

static void take_frame(pp_follower *f)
{
    const pp_profile *profile = &f->profile;
    size_t n = profile->dimension;
    free(f->factors);
    f->factors = pp_alloc(3 * profile->size, sizeof(double));
    f->origins = f->factors + profile->size;
    f->linearised = f->origins + profile->size;
    f->linearised[0] = NAN;
    f->collocation.reference = NULL;
    pp_collocation_metric(profile, f->factors);
    f->factors[PP_PROFILE_PARAMETER] /= pp_curve_unit(&f->settings);
    f->origins[PP_PROFILE_LOG_PERIOD] = f->first_period;
    for (size_t i = 0; i < n; i++) {
        for (size_t at = PP_PROFILE_NODES + i; at < profile->size; at += n) {
            f->factors[at] /= profile->coordinates[i].scale;
            f->origins[at] = profile->coordinates[i].centre;
        }
    }
}

static void load(pp_follower *f, const pp_curve_point *point)
{
    for (size_t at = 0; at < point->size; at++) {
        double inverse = 1 / f->factors[at];
        f->profile.values[at] = f->origins[at] + point->x[at] * inverse;
        f->profile.tangent[at] = point->tangent[at] * inverse;
    }
    f->profile.error = point->error;
}

/* Returns the length that the profile's tangent had. */
static double store(const pp_follower *f, const pp_profile *profile, pp_curve_point *point)
{
    pp_curve_point_resize(point, profile->size);
    for (size_t at = 0; at < point->size; at++) {
        point->x[at] = f->factors[at] * (profile->values[at] - f->origins[at]);
        point->tangent[at] = f->factors[at] * profile->tangent[at];
    }
    point->x[PP_PROFILE_LOG_PERIOD] *= !profile->seasons; /* it follows from the parameter */
    point->error = profile->error;
    point->tangent_error = pp_family_tangent_error(f);
    point->orientation = 0;
    return pp_curve_point_normalise(point);
}

static pp_status correct_to(pp_follower *f, pp_curve_point *point, bool wants_tangent, double share)
{
    load(f, point);
    f->linearised[0] = NAN;
    f->collocation.tolerance = share * pp_collocation_highest_term(&f->collocation);
    PP_TRY(pp_collocation_correct(&f->collocation, &f->profile, wants_tangent));
    if (pp_collocation_strain(&f->collocation, &f->profile) > TOO_COARSE) {
        return pp_fail(PP_FAILED, "no mesh resolves the orbit");
    }
    double length = store(f, &f->profile, point);
    point->orientation = pp_collocation_determinant(&f->collocation, &point->log_determinant);
    point->room = length * pp_profile_room(&f->profile, f->factors, &(double){0});
    memcpy(f->linearised, point->x, point->size * sizeof(double));
    return PP_OK;
}

static pp_status correct(pp_curve_point *point, bool wants_tangent, void *context)
{
    return correct_to(context, point, wants_tangent, NEWTON_SHARE);
}

/* Enough multipliers to include all that are near the unit circle or beyond it. */
static pp_status find_watched(pp_follower *f, const pp_curve_point *point, pp_spectrum *found)
{
    if (memcmp(f->linearised, point->x, point->size * sizeof(double)) != 0) {
        load(f, point);
        f->linearised[0] = NAN;
        PP_TRY(pp_collocation_linearise(&f->collocation, &f->profile, false));
    }
    for (bool suffices = false;; f->watched *= 2) {
        PP_TRY(
            pp_collocation_multipliers(&f->collocation, f->watched, ARNOLDI_TOLERANCE, 1, found));
        if (f->collocation.reach > 0) {
            PP_TRY(pp_spectrum_suffices(found, &suffices));
        }
        if (f->collocation.reach == 0 || suffices) {
            return PP_OK;
        }
    }
}

/* When each multiplier would reach the unit circle at its present speed. */
static pp_status find_horizons(pp_follower *f, pp_curve_point *point, const pp_spectrum *here)
{
    /* Towards the middle of the range, since a delay may be negative outside it. */
    double middle = (f->settings.low + f->settings.high) / 2 / pp_curve_unit(&f->settings);
    double distance = copysign(BESIDE, (middle - point->x[0]) * point->tangent[0]);
    load(f, point);
    f->linearised[0] = NAN;
    pp_add_multiple(point->size, distance, f->profile.tangent, f->profile.values);
    PP_TRY(pp_collocation_linearise(&f->collocation, &f->profile, false));
    pp_spectrum beside;
    PP_TRY(pp_collocation_multipliers(&f->collocation, f->watched, ARNOLDI_TOLERANCE, 1, &beside));
    pp_spectrum_horizons(here, &beside, distance, &point->survey);
    return PP_OK;
}

static pp_status survey(pp_curve_point *point, void *context)
{
    pp_follower *f = context;
    pp_spectrum here;
    pp_status status = find_watched(f, point, &here);
    if (status != PP_OK) { /* disturbances that outgrow a sweep may also defeat Arnoldi's method */
        point->survey.known = false;
        return f->collocation.reach > 0 && f->collocation.is_condensed ? PP_OK : status;
    }
    bool any_near = pp_spectrum_survey(&here, &point->survey);
    point->survey.known =
        here.trivial_error < LOST && (f->collocation.reach == 0 || cabs(here.values[0]) < DOMINANT);
    bool may_branch = false;
    for (size_t k = 0; k < here.count; k++) {
        point->survey.known &= here.errors[k] < fmax(LOST, fabs(cabs(here.values[k]) - 1));
        may_branch |= cabs(here.values[k] - 1) < NEAR_ONE;
    }
    /* On a stiff orbit, the determinant may also change its sign by the fault of the mesh. */
    point->orientation *= may_branch && !pp_collocation_is_plane(&f->collocation);
    return any_near && point->survey.known ? find_horizons(f, point, &here) : PP_OK;
}

static pp_status refine(const pp_curve_point *point, pp_curve_root *root, void *context)
{
    pp_spectrum found;
    PP_TRY(find_watched(context, point, &found));
    pp_spectrum_root(&found, root);
    return PP_OK;
}

/* The next step keeps the phase of this point. That of a prediction would drift ever faster. */
static void hold_phase(pp_follower *f, const pp_curve_point *point)
{
    load(f, point);
    pp_profile_release(&f->present);
    f->present = pp_profile_copy(&f->profile);
    f->collocation.reference = f->present.values;
}

/* A scale grows with the coordinate's distance from its centre. */
static bool grow_scales(const pp_profile *profile, pp_coordinate *coordinates)
{
    bool is_outgrown = false;
    for (size_t i = 0; i < profile->dimension; i++) {
        double extent[2];
        pp_profile_extent(profile, i, extent);
        double size =
            fmax(extent[1], coordinates[i].centre) - fmin(extent[0], coordinates[i].centre);
        is_outgrown |= size > OUTGROWN * coordinates[i].scale;
        coordinates[i].scale = fmax(coordinates[i].scale, size);
    }
    return is_outgrown;
}

static void remesh(pp_curve_point *present, pp_curve_point *previous, pp_curve_point *start,
                   void *context)
{
    pp_follower *f = context;
    pp_mesh mesh;
    /* Where the parameter hardly moves, the mesh must move it still less, or folds would appear. */
    double span = pp_curve_span(&f->settings, present->x[0]);
    double slopes = present->tangent[0] * (previous->size ? previous : present)->tangent[0];
    f->collocation.highest_term = fmax(FINEST_TERM, LEVEL_TERM * fabs(slopes) / (span * span));
    load(f, present);
    bool misfits = pp_collocation_fit_mesh(&f->collocation, &f->profile, &mesh);
    pp_profile moved = pp_profile_transfer(&f->profile, mesh, 1);
    if (grow_scales(&f->profile, moved.coordinates) || misfits) {
        load(f, previous->size ? previous : present);
        pp_profile before = pp_profile_transfer(&f->profile, pp_mesh_divide(&mesh, 1, 1), 1);
        pp_profile_release(&f->profile);
        f->profile = pp_profile_copy(&moved);
        take_frame(f);
        if (previous->size) {
            store(f, &before, previous);
        }
        pp_profile_release(&before);
        double stretch = store(f, &moved, present);
        present->survey.horizons[0] *= stretch;
        present->survey.horizons[1] *= stretch;
        /* One step suffices, as no multipliers are taken. It fails at a singular point. */
        if (correct_to(f, present, true, 1) != PP_OK) {
            store(f, &moved, present);
        }
        present->error *= present->error;
        f->linearised[0] = NAN;
    }
    pp_profile_release(&moved);
    hold_phase(f, present);
    pp_curve_point_copy(start, present); /* a closed family comes back at another phase, unseen */
}

static bool report(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    pp_follower *f = context;
    pp_orbit_family *family = f->family;
    load(f, point);
    f->linearised[0] = NAN;
    if ((where->kind == PP_POINT_FOLD || where->kind == PP_POINT_BRANCH) &&
        pp_family_has_merged(f)) {
        return false;
    }
    pp_profile profile = pp_profile_copy(&f->profile);
    pp_branch_point shown = *where;
    if (profile.seasons) {
        const pp_orbit_equations *equations = f->collocation.equations;
        pp_delay_update(equations->system);
        profile.values[PP_PROFILE_LOG_PERIOD] =
            log((double)profile.seasons * equations->forcing_period(equations->context));
    }
    if (shown.kind != PP_POINT_STEP && shown.kind != PP_POINT_SAMPLE &&
        shown.kind != PP_POINT_END) {
        pp_family_refine(f, &profile, &shown);
    }
    *f->settings.parameter = shown.parameter.value;
    pp_delay_update(f->collocation.equations->system);
    pp_orbit_free(family->last);
    family->last = pp_profile_orbit(&profile);
    bool goes_on = family->observe(&shown, family->last, family->context);
    pp_profile_release(&profile);
    family->parameter = shown.parameter;
    family->end = goes_on && shown.kind == PP_POINT_END ? PP_FAMILY_RANGE : PP_FAMILY_STOPPED;
    return goes_on && !(shown.kind == PP_POINT_STEP && pp_family_ends(f, false));
}

static pp_status trace(pp_follower *f, pp_curve_point *start)
{
    take_frame(f);
    store(f, &f->profile, start);
    PP_TRY(correct(start, true, f));
    hold_phase(f, start);
    double p = f->profile.values[PP_PROFILE_PARAMETER];
    if (p < f->settings.low || p > f->settings.high) {
        f->family->end = PP_FAMILY_RANGE;
        return PP_OK;
    }
    pp_curve curve = {correct,
                      report,
                      f,
                      .survey = survey,
                      .refine = refine,
                      .remesh = remesh,
                      .fold_tolerance = ROUGHLY,
                      .stride = STRIDE};
    pp_status status = pp_curve_trace(&curve, &f->settings, start, true);
    memcpy(f->profile.values, f->present.values, 2 * f->present.size * sizeof(double));
    return status == PP_FAILED && pp_family_ends(f, true) ? PP_OK : status;
}

pp_status pp_family_follow(const pp_orbit_equations *equations, pp_profile *guess,
                           pp_orbit_family *family)
{
    pp_continuation request = *family->continuation;
    request.max_step = request.max_step > 0 ? request.max_step : MAX_STEP;
    request.max_steps = request.max_steps ? request.max_steps : MOST_STEPS;
    pp_follower f = {family, .profile = *guess, .watched = FIRST_WATCHED,
                     .first_period = guess->values[PP_PROFILE_LOG_PERIOD]};
    *guess = (pp_profile){0};
    f.collocation = (pp_collocation){equations, &f.settings};
    pp_status status = pp_curve_settings(&request, &f.settings);
    if (status == PP_OK) {
        double original = *request.parameter;
        pp_curve_point start = {0};
        family->end = PP_FAMILY_STOPPED;
        family->parameter = (pp_estimate){original};
        status = trace(&f, &start);
        *request.parameter = original;
        pp_delay_update(equations->system);
        pp_curve_point_release(&start);
    }
    pp_collocation_release(&f.collocation);
    pp_profile_release(&f.profile);
    pp_profile_release(&f.present);
    free(f.trend.peaks);
    free(f.factors);
    return status;
}
