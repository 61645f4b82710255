/* The series is laid on a mesh of equal intervals, whose collocation gives the multipliers. */
#include "core/orbit/series_multipliers.h"

#include "core/algebra/krylov.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/fourier.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEGREE = 8,
    HARMONICS_PER_STEP = 4,
    FEWEST_STEPS = 4,
    MOST_STEPS_FOR_RATES = 256, /* a faster rate is stiff, and its mode dies unresolved */
    MAX_MESHES = 7
};

static const double RADIANS_PER_STEP = 6;
static const double ARNOLDI_SHARE = 0.01; /* of the tolerance */
static const double STALLED = 0.2;
static const double FOR_STABILITY = 1e-6, FOR_A_LIST = 1e-9; /* tolerances */

/* Roughly how many radians a disturbance can turn in one period. */
static double fastest_turn(const pp_delay_system *system, const pp_delay_orbit *orbit)
{
    size_t n = system->dimension;
    size_t terms = 1 + system->delay_count;
    double *states = pp_alloc(terms * n * (n + 1), sizeof(double));
    for (size_t term = 0; term < terms; term++) {
        pp_delay_orbit_state(orbit, term ? -system->delays[term - 1] : 0, states + term * n);
    }
    pp_delay_jacobian(system, 0, states, states + terms * n);
    double radians = orbit->period.value * pp_max_norm(terms * n * n, states + terms * n);
    free(states);
    return radians;
}

static size_t first_mesh(const pp_delay_orbit *orbit, double radians)
{
    double wanted = fmax((double)orbit->harmonics / HARMONICS_PER_STEP,
                         fmin(radians / RADIANS_PER_STEP, MOST_STEPS_FOR_RATES));
    size_t steps = FEWEST_STEPS;
    while ((double)steps < wanted) {
        steps = pp_fourier_next_size(steps);
    }
    return steps;
}

pp_status pp_series_spectrum_on_mesh(const pp_orbit_units *units, const pp_delay_orbit *orbit,
                                     const pp_series_request *request, pp_spectrum *spectrum)
{
    size_t n = orbit->dimension;
    pp_profile profile = pp_profile_open(n, pp_mesh_even(DEGREE, request->intervals));
    profile.values[PP_PROFILE_LOG_PERIOD] = log(orbit->period.value);
    for (size_t i = 0; i < n; i++) {
        profile.coordinates[i].scale = 1;
    }
    for (size_t node = 0; node < request->intervals * (DEGREE + 1); node++) {
        double phase = pp_mesh_phase(&profile.mesh, node / (DEGREE + 1), node % (DEGREE + 1));
        pp_delay_orbit_state(orbit, phase * orbit->period.value,
                             profile.values + PP_PROFILE_NODES + node * n);
    }
    pp_orbit_equations equations = {&units->system};
    pp_collocation collocation = {&equations};
    *spectrum = (pp_spectrum){0};
    pp_status status = pp_collocation_linearise(&collocation, &profile, false);
    if (status == PP_OK) {
        status = pp_collocation_multipliers(&collocation, request->wanted,
                                            ARNOLDI_SHARE * request->tolerance, 0, spectrum);
    }
    spectrum->count = request->wanted < PP_FLOQUET_MOST ? request->wanted : PP_FLOQUET_MOST;
    pp_collocation_release(&collocation);
    pp_profile_release(&profile);
    return status;
}

pp_status pp_series_spectrum(const pp_orbit_units *units, const pp_delay_orbit *orbit,
                             pp_series_request *request, pp_spectrum *spectrum)
{
    double radians = fastest_turn(&units->system, orbit);
    /* No mesh shows the error of the Jacobian itself, which acts for a whole period. */
    double inherited =
        (orbit->error + pp_delay_jacobian_error(units->plain)) * fmax(2 * M_PI, radians);
    request->intervals = first_mesh(orbit, radians);
    PP_TRY(pp_series_spectrum_on_mesh(units, orbit, request, spectrum));
    for (int mesh = 1; mesh < MAX_MESHES; mesh++) {
        pp_spectrum coarse = *spectrum;
        request->intervals = pp_fourier_next_size(request->intervals);
        PP_TRY(pp_series_spectrum_on_mesh(units, orbit, request, spectrum));
        pp_spectrum_compare(spectrum, &coarse);
        double worst = 0;
        for (size_t k = 0; k < spectrum->count; k++) {
            double complex value = spectrum->values[k];
            if (pp_eigenvalue_matters(value, spectrum->values[0]) &&
                spectrum->errors[k] > request->slack * fabs(cabs(value) - 1)) {
                worst = fmax(worst, spectrum->errors[k] / (1 + cabs(spectrum->values[0])));
            }
        }
        /* What a finer mesh leaves unchanged is the orbit's own error. */
        bool stalls =
            fabs(spectrum->trivial_error - coarse.trivial_error) < STALLED * coarse.trivial_error &&
            worst < 2 * spectrum->trivial_error;
        if (worst <= fmax(request->tolerance, inherited) || stalls) {
            break;
        }
    }
    for (size_t k = 0; k < spectrum->count; k++) {
        spectrum->errors[k] += inherited * (1 + cabs(spectrum->values[k]));
    }
    return PP_OK;
}

static pp_status find_in_own_units(const pp_delay_system *system, const pp_delay_orbit *orbit,
                                   pp_series_request request, pp_spectrum *spectrum)
{
    pp_orbit_units units;
    pp_orbit_units_init(&units, system);
    pp_orbit_units_fit(&units, orbit);
    pp_delay_orbit *scaled = pp_orbit_units_scale(&units, orbit);
    pp_status status = pp_series_spectrum(&units, scaled, &request, spectrum);
    pp_delay_orbit_free(scaled);
    pp_orbit_units_release(&units);
    return status;
}

pp_status pp_delay_orbit_stability(const pp_delay_system *system, const pp_delay_orbit *orbit,
                                   pp_delay_stability *stability)
{
    pp_spectrum found;
    *stability = (pp_delay_stability){.error = INFINITY};
    PP_TRY(pp_delay_orbit_check(system, orbit));
    PP_TRY(find_in_own_units(system, orbit,
                             (pp_series_request){PP_DELAY_MULTIPLIERS, FOR_STABILITY}, &found));
    memcpy(stability->multipliers, found.values, sizeof stability->multipliers);
    stability->error = found.errors[0];
    stability->trivial_error = found.trivial_error;
    stability->stable = cabs(found.values[0]) < 1;
    return PP_OK;
}

pp_status pp_delay_orbit_multipliers(const pp_delay_system *system, const pp_delay_orbit *orbit,
                                     size_t wanted, pp_delay_multiplier *multipliers, size_t *count)
{
    pp_spectrum found;
    *count = 0;
    PP_TRY(pp_delay_orbit_check(system, orbit));
    if (pp_max_norm(system->delay_count, system->delays) == 0 && wanted >= system->dimension) {
        wanted = system->dimension - 1;
    }
    PP_FAIL_IF(wanted > PP_FLOQUET_MOST, PP_FAILED, "at most %d multipliers can be had",
               PP_FLOQUET_MOST);
    /* Two more, since the last places are the least sure. */
    PP_TRY(find_in_own_units(system, orbit, (pp_series_request){wanted + 2, FOR_A_LIST}, &found));
    for (; *count < wanted; ++*count) {
        multipliers[*count] = (pp_delay_multiplier){found.values[*count], found.errors[*count]};
    }
    return PP_OK;
}
