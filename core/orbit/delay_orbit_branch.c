/* Branches of periodic orbits: harmonic balance as the corrector of the curve tracer, and the
 * Floquet multipliers as what it watches. */
#include "core/delay/small_cycle.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/harmonic_newton.h"
#include "core/orbit/series_multipliers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double OUTGROWN = 256; /* times a component's scale */
static const double BESIDE = 1e-3;  /* along the curve, and of the amplitude: for their speeds */
static const double SLACK = 0.02;
static const double TO_SURVEY = 1e-6, TO_LOCATE = 1e-9; /* tolerances */

typedef struct {
    pp_continuation settings;
    pp_orbit_units units;
    pp_harmonic balance;
    pp_curve_point start;
    double original; /* value of the parameter */
    size_t watched;  /* multipliers */
    pp_delay_orbit_observer observe;
    void *context;
} orbit_branch;

static pp_status correct(pp_curve_point *point, bool wants_tangent, void *context)
{
    orbit_branch *branch = context;
    return pp_harmonic_correct(&branch->balance, point, wants_tangent, false);
}

/* Sets the parameter, and gives the orbit in the branch's units. */
static pp_delay_orbit place(const orbit_branch *branch, const pp_curve_point *point)
{
    *branch->settings.parameter = point->x[0] * pp_curve_unit(&branch->settings);
    pp_delay_update(branch->units.plain);
    return pp_harmonic_orbit(branch->units.plain->dimension, point);
}

static bool report(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    const orbit_branch *branch = context;
    if (pp_harmonic_amplitude(branch->units.plain->dimension, point) == 0) {
        return true; /* a Hopf point at the end of the range */
    }
    pp_curve_point shown = *point;
    shown.error += where->parameter.error == 0 ? point->held_error : 0;
    pp_delay_orbit scaled = place(branch, &shown);
    pp_delay_orbit *orbit = pp_orbit_units_restore(&branch->units, &scaled);
    bool goes_on = branch->observe(where, orbit, branch->context);
    pp_delay_orbit_free(orbit);
    return goes_on;
}

/* A component that has far outgrown its scale would set the tolerance for all the others. */
static bool rescale(const pp_curve_point *point, size_t size, double *factors, void *context)
{
    orbit_branch *branch = context;
    size_t n = branch->units.plain->dimension;
    const double complex *series = pp_series_of(point->x);
    const double complex *first = pp_series_of(branch->start.x);
    double *sizes = pp_alloc(2 * n, sizeof(double));
    double *old = memcpy(sizes + n, branch->units.scales, n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        double swing = cabs(series[n + i]) + cabs(series[2 * n + i]);
        double growth = fmax(swing, cabs(series[i]) / fmax(1, cabs(first[i])));
        sizes[i] = old[i] * (growth > OUTGROWN ? growth : 1);
    }
    bool changed = pp_max_distance(n, sizes, old) > 0;
    pp_orbit_units_set(&branch->units, sizes);
    for (size_t j = 0; changed && j < size; j++) {
        size_t i = j < PP_SERIES ? 0 : (j - PP_SERIES) / 2 % n;
        factors[j] = j < PP_SERIES ? 1 : old[i] / branch->units.scales[i];
    }
    free(sizes);
    return changed;
}

/* Enough multipliers to include all that are near the unit circle or beyond it. */
static pp_status find_watched(orbit_branch *branch, const pp_curve_point *point,
                              pp_series_request *request, pp_spectrum *found)
{
    pp_delay_orbit orbit = place(branch, point);
    for (bool suffices = false; !suffices; branch->watched *= suffices ? 1 : 2) {
        request->wanted = branch->watched;
        PP_TRY(pp_series_spectrum(&branch->units, &orbit, request, found));
        PP_TRY(pp_spectrum_suffices(found, &suffices));
    }
    return PP_OK;
}

static pp_status survey(pp_curve_point *point, void *context)
{
    orbit_branch *branch = context;
    const pp_continuation *settings = &branch->settings;
    pp_series_request request = {.tolerance = TO_SURVEY, .slack = SLACK};
    pp_spectrum here;
    PP_TRY(find_watched(branch, point, &request, &here));
    if (!pp_spectrum_survey(&here, &point->survey)) {
        return PP_OK;
    }
    /* Towards the middle of the range, since a delay may be negative outside it. */
    double middle = (settings->low + settings->high) / 2 / pp_curve_unit(settings);
    double amplitude = pp_harmonic_amplitude(branch->units.plain->dimension, point);
    double distance =
        copysign(BESIDE * fmin(1, amplitude), (middle - point->x[0]) * point->tangent[0]);
    pp_curve_point moved = {0};
    pp_curve_point_copy(&moved, point);
    pp_add_multiple(moved.size, distance, point->tangent, moved.x);
    pp_delay_orbit orbit = place(branch, &moved);
    pp_spectrum beside;
    pp_status status = pp_series_spectrum_on_mesh(&branch->units, &orbit, &request, &beside);
    pp_spectrum_horizons(&here, &beside, distance, &point->survey);
    pp_curve_point_release(&moved);
    return status;
}

static pp_status refine(const pp_curve_point *point, pp_curve_root *root, void *context)
{
    pp_spectrum found;
    PP_TRY(find_watched(context, point,
                        &(pp_series_request){.tolerance = TO_LOCATE, .slack = SLACK}, &found));
    pp_spectrum_root(&found, root);
    return PP_OK;
}

/* Takes its units and its first point from `orbit`. */
static void open_branch(orbit_branch *branch, const pp_delay_system *system,
                        const pp_delay_orbit *orbit)
{
    size_t n = system->dimension;
    size_t harmonics =
        orbit->harmonics > PP_FEWEST_HARMONICS ? orbit->harmonics : PP_FEWEST_HARMONICS;
    pp_orbit_units_init(&branch->units, system);
    pp_orbit_units_fit(&branch->units, orbit);
    branch->balance = (pp_harmonic){&branch->units.system, &branch->settings};
    branch->original = *branch->settings.parameter;
    branch->watched = PP_DELAY_MULTIPLIERS;
    pp_curve_point_resize(&branch->start, PP_SERIES + 2 * n * harmonics);
    branch->start.x[0] = branch->original / pp_curve_unit(&branch->settings);
    branch->start.x[PP_LOG_PERIOD] = log(orbit->period.value);
    for (size_t i = 0; i < n * orbit->harmonics; i++) {
        pp_series_of(branch->start.x)[i] = orbit->series[i] / branch->units.scales[i % n];
    }
}

/* Traces the branch if its start succeeded, and closes it. */
static pp_status run_branch(orbit_branch *branch, pp_status status, bool shows_start)
{
    if (status == PP_OK) {
        bool watches = branch->settings.watches_multipliers;
        pp_curve curve = {correct, report, branch, rescale, watches ? survey : NULL, refine};
        status = pp_curve_trace(&curve, &branch->settings, &branch->start, shows_start);
    }
    *branch->settings.parameter = branch->original;
    pp_delay_update(branch->units.plain);
    pp_harmonic_release(&branch->balance);
    pp_curve_point_release(&branch->start);
    pp_orbit_units_release(&branch->units);
    return status;
}

static pp_status check_request(orbit_branch *branch, const pp_delay_system *system,
                               const pp_continuation *continuation)
{
    PP_TRY(pp_curve_settings(continuation, &branch->settings));
    pp_delay_update(system);
    PP_TRY(pp_delay_system_check(system));
    return branch->observe ? PP_OK : pp_fail(PP_BAD_INPUT, "a continuation needs an observer");
}

pp_status pp_delay_orbit_continue(const pp_delay_system *system, const pp_delay_orbit *orbit,
                                  const pp_continuation *continuation,
                                  pp_delay_orbit_observer observe, void *context)
{
    orbit_branch branch = {.observe = observe, .context = context};
    PP_TRY(check_request(&branch, system, continuation));
    PP_TRY(pp_delay_orbit_check(system, orbit));
    open_branch(&branch, system, orbit);
    pp_curve_point_pin(&branch.start, continuation->downward ? -1 : 1);
    return run_branch(&branch, pp_harmonic_correct(&branch.balance, &branch.start, true, true),
                      true);
}

/* The branch leaves the equilibrium along the eigenvector, at a constant parameter and period. */
pp_status pp_delay_orbit_continue_from_hopf(const pp_delay_system *system,
                                            const double *equilibrium, double omega,
                                            const pp_continuation *continuation,
                                            pp_delay_orbit_observer observe, void *context)
{
    size_t n = system->dimension;
    orbit_branch branch = {.observe = observe, .context = context};
    PP_TRY(check_request(&branch, system, continuation));
    pp_delay_orbit small = {n, 3, {2 * M_PI / omega}};
    small.series = pp_alloc(3 * n, sizeof *small.series);
    pp_status status = pp_small_cycle_series(system, equilibrium, omega, small.series);
    if (status == PP_OK) {
        for (size_t i = 0; i < n; i++) {
            small.series[i] += equilibrium[i];
        }
        open_branch(&branch, system, &small);
        double complex *series = pp_series_of(branch.start.x);
        for (size_t i = 0; i < n; i++) {
            pp_series_of(branch.start.tangent)[n + i] = series[n + i];
            series[i] = equilibrium[i] / branch.units.scales[i];
            series[n + i] = series[2 * n + i] = 0;
        }
        pp_curve_point_normalise(&branch.start);
        status = run_branch(&branch, PP_OK, false);
    }
    free(small.series);
    return status;
}
