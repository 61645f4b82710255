/* The ends of a family that lie inside the range. None can be reached, so each is told by the trend of
 * the steps, and its parameter is extrapolated. */
#include "core/orbit/family.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

/* The room that is left at an end. A mesh blurs a doubling, so that end is seen from further away. */
static const double HOPF_ROOM = 3e-3, DOUBLING_ROOM = 1e-2;
static const double FADED =
    0.1; /* the asymmetry near a doubling, of its largest and of the swing */
/* A parameter is level if it moves by less than this share of its range while the period or a
 * population changes by a factor e. The second serves once no further step can be made. */
static const double LEVEL = 1e-7, NEARLY_LEVEL = 1e-4;
static const double SUSTAINED =
    0.1; /* the growth of the period's logarithm over which it stays so */
static const double LINGERS = 1e-2;    /* the least speed, in swings for each lap */
static const double MUCH_LONGER = 100; /* than the shortest period, which no canard explosion is */
static const double RARE = 1e-6;       /* a population's peak, of its highest */

double pp_profile_room(const pp_profile *profile, const double *factors, double *asymmetry)
{
    const pp_mesh *mesh = &profile->mesh;
    size_t n = profile->dimension;
    double *opposite = pp_alloc(2 * n, sizeof *opposite);
    double square = 0;
    double growth = 0;
    pp_mesh_place place = {0};
    for (size_t k = 0; k < mesh->intervals && profile->seasons % 2 == 0; k++) {
        size_t middle = mesh->basis.nodes / 2; /* one node stands for the interval */
        size_t at = PP_PROFILE_NODES + (k * mesh->basis.nodes + middle) * n;
        pp_mesh_locate(mesh, pp_mesh_phase(mesh, k, middle) + 0.5, &place);
        pp_mesh_read(mesh, &place, n, profile->values + PP_PROFILE_NODES, opposite);
        pp_mesh_read(mesh, &place, n, profile->tangent + PP_PROFILE_NODES, opposite + n);
        for (size_t i = 0; i < n; i++, at++) {
            double weight = factors[at] * factors[at] / mesh->basis.integral[middle];
            double difference = (profile->values[at] - opposite[i]) / 2;
            square += weight * difference * difference;
            growth += weight * difference * (profile->tangent[at] - opposite[n + i]) / 2;
        }
    }
    free(opposite);
    *asymmetry = sqrt(square);
    return growth < 0 ? -square / growth : 0;
}

static double span_of(const pp_follower *f)
{
    double unit = pp_curve_unit(&f->settings);
    return unit * pp_curve_span(&f->settings, f->profile.values[PP_PROFILE_PARAMETER] / unit);
}

/* The parameter has yet to move by `rest`. */
static bool end_at(pp_follower *f, pp_orbit_family_end end, double rest, double error)
{
    pp_branch_point point = {PP_POINT_STEP, {f->profile.values[PP_PROFILE_PARAMETER]}};
    if (end == PP_FAMILY_HOMOCLINIC || end == PP_FAMILY_EXTINCTION) {
        pp_profile profile = pp_profile_copy(&f->profile);
        pp_family_refine(f, &profile, &point);
        pp_profile_release(&profile);
    }
    f->family->end = end;
    f->family->parameter =
        (pp_estimate){point.parameter.value + rest, point.parameter.error + error};
    return true;
}

static double largest_swing(const pp_profile *profile)
{
    double swing = 0;
    for (size_t i = 0; i < profile->dimension; i++) {
        double extent[2];
        pp_profile_extent(profile, i, extent);
        swing = fmax(swing, (extent[1] - extent[0]) / profile->coordinates[i].scale);
    }
    return swing;
}

bool pp_family_has_merged(pp_follower *f)
{
    double asymmetry = 0;
    pp_profile_room(&f->profile, f->factors, &asymmetry);
    return asymmetry < FADED * f->trend.asymmetry &&
           asymmetry < HOPF_ROOM * largest_swing(&f->profile) &&
           end_at(f, PP_FAMILY_DOUBLING, 0, NEARLY_LEVEL * span_of(f));
}

/* The parameter goes with the square of the asymmetry. */
static bool shrinks(pp_follower *f, bool are_over)
{
    const pp_profile *profile = &f->profile;
    double asymmetry = 0;
    double room = pp_profile_room(profile, f->factors, &asymmetry);
    f->trend.asymmetry = fmax(f->trend.asymmetry, asymmetry);
    if (!(room > 0 && room < DOUBLING_ROOM)) {
        return false;
    }
    bool halves = asymmetry < FADED * largest_swing(profile) || profile->seasons;
    double rest = profile->tangent[PP_PROFILE_PARAMETER] * room / 2;
    return (room < HOPF_ROOM || are_over || (halves && asymmetry < FADED * f->trend.asymmetry)) &&
           end_at(f, halves ? PP_FAMILY_DOUBLING : PP_FAMILY_HOPF, rest, fabs(rest));
}

/* Whether the orbit nearly stands still over some interval, in the system's own variables. */
static bool lingers(const pp_profile *profile)
{
    pp_orbit *orbit = pp_profile_orbit(profile);
    double slowest = INFINITY;
    for (size_t k = 0; k < orbit->lap->count; k++) {
        pp_segment segment = pp_solution_segment(orbit->lap, k);
        double speed = 0;
        for (size_t i = 0; i < orbit->dimension; i++) {
            double y =
                pp_solution_value(orbit->lap, i, pp_segment_coordinate(&segment, i, segment.start));
            double rate = pp_segment_rate(&segment, i, segment.start) *
                          (profile->coordinates[i].is_logarithm ? y : 1);
            double swing = orbit->highest[i].value - orbit->lowest[i].value;
            double least = LINGERS * profile->coordinates[i].scale *
                           (profile->coordinates[i].is_logarithm ? 0 : 1);
            speed = fmax(speed, fabs(rate) * orbit->period.value / fmax(swing, least));
        }
        slowest = fmin(slowest, speed);
    }
    pp_orbit_free(orbit);
    return slowest < LINGERS;
}

/* Near a saddle the parameter settles exponentially in the period, and near a saddle-node as a power of
 * it. The latter is assumed, with the exponent that the steps show; the error covers both. */
static bool slows(pp_follower *f, bool are_over)
{
    pp_family_trend *trend = &f->trend;
    const double *values = f->profile.values;
    const double *tangent = f->profile.tangent;
    double log_period = values[PP_PROFILE_LOG_PERIOD];
    double slope = tangent[PP_PROFILE_PARAMETER] / tangent[PP_PROFILE_LOG_PERIOD];
    bool was_level = trend->is_level;
    trend->shortest = fmin(trend->shortest, log_period);
    trend->is_level = tangent[PP_PROFILE_LOG_PERIOD] > 0 &&
                      fabs(slope) < (are_over ? NEARLY_LEVEL : LEVEL) * span_of(f);
    if (!was_level || !trend->is_level) {
        trend->level_start = log_period;
        trend->level_parameter = values[PP_PROFILE_PARAMETER];
        trend->level_slope = slope;
    }
    double growth = log_period - trend->level_start;
    if (!trend->is_level || !(growth > SUSTAINED || are_over) ||
        !(log_period - trend->shortest > log(MUCH_LONGER) || lingers(&f->profile))) {
        return false;
    }
    double exponent = growth > 0 ? log(trend->level_slope / slope) / growth : 0;
    return end_at(f, PP_FAMILY_HOMOCLINIC, exponent > 0.5 ? slope / exponent : 0,
                  fabs(slope) + fabs(values[PP_PROFILE_PARAMETER] - trend->level_parameter));
}

/* The parameter is linear in the population that dies out. */
static bool dies_out(pp_follower *f)
{
    const pp_profile *profile = &f->profile;
    for (size_t i = 0; i < profile->dimension; i++) {
        double extent[2];
        pp_profile_extent(profile, i, extent);
        f->trend.peaks[i] = fmax(f->trend.peaks[i], extent[1]);
        double rate = profile->tangent[PP_PROFILE_NODES + i];
        double rest = -profile->tangent[PP_PROFILE_PARAMETER] / rate;
        if (profile->coordinates[i].is_logarithm && extent[1] < f->trend.peaks[i] + log(RARE) &&
            rate < 0 && fabs(rest) < NEARLY_LEVEL * span_of(f) &&
            fabs(profile->tangent[PP_PROFILE_LOG_PERIOD]) < -NEARLY_LEVEL * rate) {
            f->family->variable = i;
            return end_at(f, PP_FAMILY_EXTINCTION, rest, fabs(rest));
        }
    }
    return false;
}

bool pp_family_ends(pp_follower *f, bool are_over)
{
    size_t n = f->profile.dimension;
    if (!f->trend.peaks) {
        f->trend = (pp_family_trend){INFINITY, .peaks = pp_alloc(n, sizeof(double))};
        for (size_t i = 0; i < n; i++) {
            f->trend.peaks[i] = -INFINITY;
        }
    }
    return shrinks(f, are_over) || dies_out(f) || (!f->profile.seasons && slows(f, are_over));
}
