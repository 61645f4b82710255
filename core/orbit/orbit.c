/* One orbit from a guess, and its multipliers. */
#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/floquet.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS_PER_INTERVAL = 3, /* of the guess, in the first mesh */
    FITS = 6,
    HALVINGS = 4,
    MOST_UNKNOWNS = 400000 /* times the order of an interval's matrix over 100: some 300 MB */
};

static const double ARNOLDI_TOLERANCE = 1e-11;

/* The phase 0 is where the forcing's is, so the guess's lap may be joined at some other phase. */
typedef struct {
    const pp_solution *solution;
    double period;
    double joint;
} guess_lap;

static pp_mesh mesh_of_steps(const guess_lap *lap, size_t degree)
{
    const pp_solution *solution = lap->solution;
    double start = solution->end - lap->period;
    size_t first = pp_solution_find(solution, start);
    size_t steps = solution->count - first;
    pp_mesh mesh = {.borders = pp_alloc(steps + 2, sizeof(double))};
    pp_gauss_basis_init(&mesh.basis, degree);
    for (int is_wrapped = 1; is_wrapped >= 0; is_wrapped--) {
        for (size_t s = STEPS_PER_INTERVAL; s < steps; s += STEPS_PER_INTERVAL) {
            double t = pp_solution_segment(solution, first + s).start;
            double phase = lap->joint + (t - start) / lap->period - is_wrapped;
            if (phase > mesh.borders[mesh.intervals] && phase < 1) {
                mesh.borders[++mesh.intervals] = phase;
            }
        }
    }
    mesh.borders[++mesh.intervals] = 1;
    return mesh;
}

static void sample(const guess_lap *lap, pp_profile *profile)
{
    const pp_solution *solution = lap->solution;
    const pp_mesh *mesh = &profile->mesh;
    double *coordinates = pp_alloc(solution->dimension, sizeof *coordinates);
    double *values = profile->values + PP_PROFILE_NODES;
    for (size_t node = 0; node < mesh->intervals * mesh->basis.nodes; node++) {
        double phase = pp_mesh_phase(mesh, node / mesh->basis.nodes, node % mesh->basis.nodes);
        double before_end = lap->joint - phase + (phase >= lap->joint);
        pp_solution_coordinates(solution, solution->end - lap->period * before_end, coordinates);
        for (size_t i = 0; i < profile->dimension; i++) {
            const pp_coordinate *held = &profile->coordinates[i];
            double y = pp_solution_value(solution, i, coordinates[i]);
            *values++ = held->is_absent           ? 0
                        : !held->is_logarithm     ? y
                        : solution->scales[i] > 0 ? coordinates[i] + log(solution->scales[i])
                                                  : log(y);
        }
    }
    profile->values[PP_PROFILE_LOG_PERIOD] = log(lap->period);
    pp_profile_pin(profile, 1);
    free(coordinates);
}

static void choose_coordinates(const pp_orbit_equations *equations, const guess_lap *lap,
                               const bool *is_absent, pp_profile *profile)
{
    const pp_solution *solution = lap->solution;
    double *y = pp_alloc(solution->dimension, sizeof *y);
    pp_solution_state(solution, solution->end, y);
    for (size_t i = 0; i < profile->dimension; i++) {
        double range[2];
        pp_solution_range(solution, i, solution->end - lap->period, solution->end, range);
        bool is_logarithm =
            solution->scales[i] > 0 || (range[0] > 0 && pp_orbit_is_population(equations, y, i));
        profile->coordinates[i] = is_absent && is_absent[i] ? (pp_coordinate){.is_absent = true}
                                                            : (pp_coordinate){is_logarithm};
    }
    free(y);
}

static bool change_mesh(const pp_collocation *c, pp_profile *profile)
{
    pp_mesh mesh;
    if (!pp_collocation_fit_mesh(c, profile, &mesh)) {
        free(mesh.borders);
        return false;
    }
    pp_profile moved = pp_profile_transfer(profile, mesh, 1);
    pp_profile_release(profile);
    *profile = moved;
    return true;
}

static pp_status check_size(const pp_collocation *c, const pp_profile *profile)
{
    return profile->size * (c->order + 100) / 100 <= MOST_UNKNOWNS
               ? PP_OK
               : pp_fail(PP_FAILED, "the orbit needs too fine a mesh");
}

/* The error of a mesh is the change from the one before, times the factor by which those fall. */
static pp_status converge(pp_collocation *c, pp_profile *profile, double tolerance)
{
    double before = 0;
    for (int halvings = 0; halvings < HALVINGS; halvings++) {
        pp_profile coarse = pp_profile_copy(profile);
        pp_profile_halve(profile);
        pp_status status = check_size(c, profile);
        status = status == PP_OK ? pp_collocation_correct(c, profile, false) : status;
        double change = pp_profile_distance(profile, &coarse);
        pp_profile_release(&coarse);
        PP_TRY(status);
        double factor = before > 0 ? fmin(1, 4 * change / before) : 1;
        bool is_noise = change < 4 * profile->error;
        profile->error += factor * change;
        if (profile->error <= tolerance || is_noise || 2 * profile->size > MOST_UNKNOWNS / 8) {
            break;
        }
        before = change;
    }
    return PP_OK;
}

static pp_status close_lap(pp_collocation *c, const guess_lap *lap, double tolerance,
                           pp_profile *profile)
{
    sample(lap, profile);
    PP_TRY(check_size(c, profile));
    pp_collocation_choose_scales(c, profile);
    for (int fits = 0; fits < FITS; fits++) {
        PP_TRY(pp_collocation_linearise(c, profile, false));
        if (!change_mesh(c, profile)) {
            break;
        }
        sample(lap, profile);
        PP_TRY(check_size(c, profile));
    }
    PP_TRY(pp_collocation_correct(c, profile, false));
    return converge(c, profile, tolerance);
}

pp_status pp_orbit_solve(const pp_orbit_equations *equations, const pp_solution *guess,
                         double period, const bool *is_absent, double tolerance, pp_orbit **orbit)
{
    size_t n = equations->system->dimension;
    *orbit = NULL;
    PP_TRY(pp_delay_system_check(equations->system));
    if (guess->dimension < n || guess->count == 0 || !(period > 0 && tolerance > 0) ||
        !isfinite(period)) {
        return pp_fail(PP_BAD_INPUT, "an orbit needs a lap, and a positive period and tolerance");
    }
    double forcing = equations->forcing_period ? equations->forcing_period(equations->context) : 0;
    guess_lap lap = {guess, period,
                     forcing > 0 ? guess->end / period - floor(guess->end / period) : 0};
    pp_profile profile = pp_profile_open(n, mesh_of_steps(&lap, pp_orbit_degree(equations)));
    profile.seasons = forcing > 0 ? (size_t)fmax(1, round(period / forcing)) : 0;
    choose_coordinates(equations, &lap, is_absent, &profile);
    pp_collocation collocation = {equations};
    pp_status status = close_lap(&collocation, &lap, tolerance, &profile);
    *orbit = status == PP_OK ? pp_profile_orbit(&profile) : NULL;
    pp_collocation_release(&collocation);
    pp_profile_release(&profile);
    return status;
}

static pp_status find_spectrum(pp_collocation *c, pp_profile *profile, size_t wanted,
                               pp_spectrum *spectrum)
{
    pp_profile_pin(profile, 1);
    PP_TRY(pp_collocation_correct(c, profile, false));
    /* Two more, since Arnoldi's last places are the least sure. */
    return pp_collocation_multipliers(c, wanted + 2, ARNOLDI_TOLERANCE, 0, spectrum);
}

pp_status pp_orbit_multipliers(const pp_orbit_equations *equations, const pp_orbit *orbit,
                               size_t wanted, pp_multiplier *multipliers, size_t *count)
{
    pp_collocation collocation = {equations};
    pp_profile profile = pp_profile_copy(orbit->profile);
    pp_spectrum coarse = {0};
    pp_spectrum fine = {0};
    pp_status status = find_spectrum(&collocation, &profile, wanted, &coarse);
    pp_profile_halve(&profile);
    status = status == PP_OK ? find_spectrum(&collocation, &profile, wanted, &fine) : status;
    pp_spectrum_compare(&fine, &coarse);
    for (*count = 0; status == PP_OK && *count < wanted && *count < fine.count; ++*count) {
        multipliers[*count] = (pp_multiplier){fine.values[*count], fine.errors[*count]};
    }
    pp_profile_release(&profile);
    pp_collocation_release(&collocation);
    return status;
}
