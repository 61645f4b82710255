/* The first orbit of a family. One that is born at a bifurcation starts a little way along the
 * direction in which the equations are singular there. */
#include "core/orbit/family.h"

#include "core/delay/small_cycle.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_INTERVALS = 6
};

static const double FIRST_AMPLITUDE =
    3e-3;                              /* in the scales: far above the errors, and still linear */
static const double TAKES_PART = 1e-5; /* a share of a singular direction that is no noise */
static const double ROOM_TO_GROW = 4;  /* a scale, over the swing of a weakly nonlinear cycle */

pp_status pp_orbit_family_through(const pp_orbit_equations *equations, const pp_orbit *orbit,
                                  pp_orbit_family *family)
{
    pp_profile guess = pp_profile_copy(orbit->profile);
    guess.values[PP_PROFILE_PARAMETER] = *family->continuation->parameter;
    pp_profile_pin(&guess, family->continuation->downward ? -1 : 1);
    return pp_family_follow(equations, &guess, family);
}

/* A population that is 0 stays so, unless its own delays cause the oscillation. */
static bool stays_absent(const pp_delay_system *system, const double *equilibrium, double omega,
                         size_t variable)
{
    size_t n = system->dimension;
    size_t terms = 1 + system->delay_count;
    double *states = pp_alloc(terms * n * (1 + n), sizeof *states);
    double *matrices = states + terms * n;
    for (size_t k = 0; k < terms * n; k++) {
        states[k] = equilibrium[k % n];
    }
    pp_delay_jacobian(system, 0, states, matrices);
    double complex miss = I * omega;
    for (size_t term = 0; term < terms; term++) {
        miss -= matrices[(term * n + variable) * n + variable] *
                cexp(-I * omega * (term ? system->delays[term - 1] : 0));
    }
    free(states);
    return cabs(miss) > TAKES_PART * omega;
}

/* The equilibrium, with `amplitude` times the harmonic, which is also the tangent. */
static void draw_ellipse(const double *equilibrium, const double complex *harmonic,
                         double amplitude, pp_profile *profile)
{
    const pp_mesh *mesh = &profile->mesh;
    for (size_t node = 0, at = PP_PROFILE_NODES; node < mesh->intervals * mesh->basis.nodes;
         node++) {
        double phase = pp_mesh_phase(mesh, node / mesh->basis.nodes, node % mesh->basis.nodes);
        for (size_t i = 0; i < profile->dimension; i++, at++) {
            const pp_coordinate *held = &profile->coordinates[i];
            double wave = held->is_absent ? 0 : creal(harmonic[i] * cexp(2 * M_PI * I * phase));
            profile->tangent[at] = held->is_logarithm ? wave / equilibrium[i] : wave;
            profile->values[at] = (held->is_logarithm ? log(equilibrium[i]) : equilibrium[i]) +
                                  amplitude * profile->tangent[at];
        }
    }
}

pp_status pp_orbit_family_from_hopf(const pp_orbit_equations *equations, const double *equilibrium,
                                    double omega, pp_orbit_family *family)
{
    const pp_delay_system *system = equations->system;
    size_t n = system->dimension;
    pp_delay_update(system);
    PP_TRY(pp_delay_system_check(system));
    double complex *series = pp_alloc(3 * n, sizeof *series);
    pp_status status = pp_small_cycle_series(system, equilibrium, omega, series);
    if (status == PP_OK) {
        pp_profile guess =
            pp_profile_open(n, pp_mesh_even(pp_orbit_degree(equations), FIRST_INTERVALS));
        guess.values[PP_PROFILE_PARAMETER] = *family->continuation->parameter;
        guess.values[PP_PROFILE_LOG_PERIOD] = log(2 * M_PI / omega);
        for (size_t i = 0; i < n; i++) {
            bool is_population = pp_orbit_is_population(equations, equilibrium, i);
            guess.coordinates[i] = (pp_coordinate){is_population && equilibrium[i] > 0,
                                                   is_population && equilibrium[i] == 0 &&
                                                       stays_absent(system, equilibrium, omega, i)};
        }
        pp_collocation collocation = {equations};
        draw_ellipse(equilibrium, series + n, 1, &guess);
        pp_collocation_choose_scales(&collocation, &guess);
        pp_collocation_release(&collocation);
        for (size_t i = 0; i < n; i++) {
            guess.coordinates[i].scale *= ROOM_TO_GROW;
        }
        draw_ellipse(equilibrium, series + n, 2 * ROOM_TO_GROW * FIRST_AMPLITUDE, &guess);
        status = pp_family_follow(equations, &guess, family);
    }
    free(series);
    return status;
}

/* The entry of the tangent that is largest for one variable, in its scale. */
static double share_of(const pp_profile *profile, size_t variable)
{
    double largest = 0;
    for (size_t at = PP_PROFILE_NODES + variable; at < profile->size; at += profile->dimension) {
        largest = fabs(profile->tangent[at]) > fabs(largest) ? profile->tangent[at] : largest;
    }
    return largest / profile->coordinates[variable].scale;
}

/* A population that was absent has become `step` times its part of the tangent. In its troughs that may
 * be noise, which Newton's method mends at once: the equation of a rare logarithm is linear. */
static pp_status let_invade(pp_profile *profile, size_t variable, double step)
{
    pp_coordinate *coordinate = &profile->coordinates[variable];
    double share = share_of(profile, variable);
    double least = TAKES_PART * fabs(step * share) * coordinate->scale;
    coordinate->is_absent = fabs(share) < TAKES_PART;
    coordinate->is_logarithm = !coordinate->is_absent;
    for (size_t at = PP_PROFILE_NODES + variable; at < profile->size; at += profile->dimension) {
        if (coordinate->is_logarithm && profile->values[at] < -least) {
            return pp_fail(PP_NO_ANSWER, "a population is negative on that family");
        }
        profile->values[at] = coordinate->is_absent ? 0 : log(fmax(least, profile->values[at]));
        profile->tangent[at] = coordinate->is_absent ? 0 : 1 / step;
    }
    if (coordinate->is_logarithm) {
        double extent[2];
        pp_profile_extent(profile, variable, extent);
        *coordinate =
            (pp_coordinate){true, false, extent[1], fmax(extent[1] - extent[0], -log(fabs(step)))};
    }
    return PP_OK;
}

static pp_status step_aside(pp_collocation *c, const pp_profile *parent, pp_profile *guess)
{
    size_t n = guess->dimension;
    for (size_t i = 0; i < n; i++) {
        guess->coordinates[i].is_absent = false;
    }
    PP_TRY(pp_collocation_turn(c, guess));
    double step = c->settings->other_side ? -FIRST_AMPLITUDE : FIRST_AMPLITUDE;
    for (size_t i = 0; i < n; i++) {
        if (parent->coordinates[i].is_absent && share_of(guess, i) <= -TAKES_PART) {
            step = -step;
            break;
        }
    }
    for (size_t at = 0; at < guess->size; at++) {
        guess->tangent[at] *= copysign(1, step);
        guess->values[at] += FIRST_AMPLITUDE * guess->tangent[at];
    }
    for (size_t i = 0; i < n; i++) {
        if (parent->coordinates[i].is_absent) {
            PP_TRY(let_invade(guess, i, FIRST_AMPLITUDE));
        }
    }
    return PP_OK;
}

pp_status pp_orbit_family_from_bifurcation(const pp_orbit_equations *equations,
                                           const pp_orbit *orbit, pp_point_kind kind,
                                           pp_orbit_family *family)
{
    const pp_profile *parent = orbit->profile;
    pp_continuation settings;
    PP_TRY(pp_curve_settings(family->continuation, &settings));
    double original = *settings.parameter;
    size_t laps = kind == PP_POINT_DOUBLING ? 2 : 1;
    pp_profile guess = pp_profile_transfer(parent, pp_mesh_divide(&parent->mesh, laps, 1), laps);
    if (kind == PP_POINT_DOUBLING) {
        pp_profile_pin(&guess, 1);
    }
    pp_collocation collocation = {equations, &settings};
    pp_status status = step_aside(&collocation, parent, &guess);
    pp_collocation_release(&collocation);
    *settings.parameter = original;
    status = status == PP_OK ? pp_family_follow(equations, &guess, family) : status;
    pp_profile_release(&guess);
    return status;
}
