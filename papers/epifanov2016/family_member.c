#include "family_member.h"

#include "core/linalg.h"
#include "core/radau.h"
#include "core/steady.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SETTLING_LAPS = 40,
    FEWEST_MODES = 3, /* one that changes the share, and a pair */
    MOST_MODES = 48,
    RELAXATIONS = 12 /* stretches of integration that may precede Newton's method */
};

static const double PREDATORS[SPECIES] = {[V] = 1, [W] = 1};
/* No uniform equilibrium has more predators than a quarter of mu1 / predation. */
static const double MANY_PREDATORS = 0.35;
static const double PATIENCE = 1e5; /* the longest period that we wait for */
static const double ROUGH = 1e-4;

double epifanov_share(const epifanov_system *system, const double *y)
{
    double v = pp_lattice_total(&system->lattice, y, V);
    return v / (v + pp_lattice_total(&system->lattice, y, W));
}

void epifanov_impose_share(const epifanov_system *system, double *y)
{
    double theta = system->setting.theta;
    double v = pp_lattice_total(&system->lattice, y, V);
    double w = pp_lattice_total(&system->lattice, y, W);
    for (size_t r = 0; r < system->ring.nodes; r++) {
        y[r * SPECIES + V] *= v > 0 ? theta * (v + w) / v : 0;
        y[r * SPECIES + W] *= w > 0 ? (1 - theta) * (v + w) / w : 0;
    }
}

double epifanov_centre(const epifanov_system *system, const double *y, size_t species)
{
    return pp_ring_value(&system->ring, y, species, system->ring.length / 2);
}

/* The logarithm of v / w, less its wanted value: well scaled, however small a share is. */
static double share_condition(const double *y, double *gradient, void *context)
{
    const epifanov_system *system = context;
    double theta = system->setting.theta;
    double v = pp_lattice_total(&system->lattice, y, V);
    double w = pp_lattice_total(&system->lattice, y, W);
    for (size_t r = 0; r < system->ring.nodes; r++) {
        gradient[r * SPECIES + U] = 0;
        gradient[r * SPECIES + V] = 1 / v;
        gradient[r * SPECIES + W] = -1 / w;
    }
    return log(v / theta * (1 - theta) / w);
}

/* What w lost against v in this lap, sigma makes up in the next. */
static void restore_share(double *y, double duration, void *context)
{
    epifanov_system *system = context;
    double *gradient = pp_alloc(pp_lattice_dimension(&system->lattice), sizeof(double));
    double loss = share_condition(y, gradient, system);
    system->setting.coefficients.sigma += isfinite(loss) ? loss / duration : 0;
    epifanov_impose_share(system, y);
    free(gradient);
}

static bool has_both(const epifanov_system *system)
{
    return system->setting.theta > 0 && system->setting.theta < 1;
}

/* NULL if a predator is absent, since the solution is then isolated among those without it. */
static const pp_family *family_of(epifanov_system *system, pp_family *storage)
{
    *storage =
        (pp_family){&system->setting.coefficients.sigma, share_condition, restore_share, system};
    return has_both(system) ? storage : NULL;
}

static void fill(epifanov_system *system, double prey, double predators)
{
    system->setting.coefficients.sigma = 0;
    for (size_t r = 0; r < system->ring.nodes; r++) {
        system->y[r * SPECIES + U] = prey;
        system->y[r * SPECIES + V] = system->setting.theta * predators;
        system->y[r * SPECIES + W] = (1 - system->setting.theta) * predators;
    }
}

static double predation(const epifanov_setting *setting)
{
    return setting->theta * setting->coefficients.l12 +
           (1 - setting->theta) * setting->coefficients.l13;
}

pp_status epifanov_start(epifanov_system *system)
{
    const epifanov_coefficients *p = &system->setting.coefficients;
    if (p->mu1 == 0) {
        return pp_fail(PP_NO_ANSWER, "with mu1 = 0 the prey never grows back");
    }
    if (p->mu21 == 0) {
        return pp_fail(PP_NO_ANSWER, "with mu21 = 0 the predators gain nothing from the prey");
    }
    if (p->l2 == 0) {
        return pp_fail(PP_NO_ANSWER, "with l2 = 0 the predators never die, and eat up the prey");
    }
    if (predation(&system->setting) == 0) {
        return pp_fail(PP_NO_ANSWER, "the predators that are present take no prey (l12, l13), so "
                                     "nothing limits them");
    }
    fill(system, fmin(p->l2 / p->mu21, 1), MANY_PREDATORS * p->mu1 / predation(&system->setting));
    return PP_OK;
}

static bool is_positive(const epifanov_system *system, const double *y)
{
    double theta = system->setting.theta;
    for (size_t r = 0; r < system->ring.nodes; r++, y += SPECIES) {
        if (!(y[U] > 0 && (y[V] > 0 || theta == 0) && (y[W] > 0 || theta == 1))) {
            return false;
        }
    }
    return true;
}

static pp_status unresolved(const epifanov_system *system)
{
    return pp_fail(PP_FAILED,
                   "a density turns negative, because %zu nodes do not resolve the taxis; raise N "
                   "or the diffusion",
                   system->ring.nodes);
}

/* PP_NO_ANSWER if the leading predator, while rare, declines where the prey lives alone. Each
 * stretch is a step of the power method for its growth rate. */
static pp_status check_invasion(const epifanov_system *system)
{
    const double rare = 1e-100;
    const double stretch = 5 / system->setting.coefficients.l2;
    epifanov_setting setting = system->setting;
    setting.theta = setting.theta > 0;
    size_t predator = setting.theta > 0 ? V : W;
    epifanov_system *alone = epifanov_system_alloc(&setting);
    fill(alone, 1, 0);
    pp_status status = pp_radau_sample(&alone->lattice, ROUGH, PATIENCE, alone->y, 1, NULL, NULL);
    pp_lattice *lattice = &alone->lattice;
    double growth = 0;
    for (size_t r = 0; r < setting.nodes; r++) {
        alone->y[r * SPECIES + predator] = rare / (double)setting.nodes;
    }
    for (int k = 0; k < RELAXATIONS && status == PP_OK; k++) {
        double duration =
            fmin(stretch, 5 / setting.coefficients.mu21) / fmax(1, setting.coefficients.gamma);
        status = pp_radau_sample(lattice, ROUGH, duration, alone->y, 1, NULL, NULL);
        double factor = pp_lattice_total(lattice, alone->y, predator) / rare;
        growth = log(factor) / duration;
        for (size_t r = 0; r < setting.nodes; r++) {
            alone->y[r * SPECIES + predator] /= factor;
        }
    }
    epifanov_system_free(alone);
    return status == PP_OK && growth <= 0
               ? pp_fail(PP_NO_ANSWER,
                         "the predators starve: even where the prey lives alone, %s "
                         "declines at the rate %.3g",
                         predator == V ? "v" : "w", -growth)
               : PP_OK;
}

/* Newton's method from the equilibrium of a well-mixed ring. Where that is too far off, stretches
 * of integration first let the species find their places. */
pp_status epifanov_find_equilibrium(epifanov_system *system, double *error)
{
    pp_status status = epifanov_start(system);
    if (status != PP_OK) {
        return status;
    }
    const epifanov_coefficients *p = &system->setting.coefficients;
    size_t size = pp_lattice_dimension(&system->lattice) * sizeof(double);
    double prey = system->y[U];
    double room = fmax(1 - prey, MANY_PREDATORS * MANY_PREDATORS);
    fill(system, prey, p->mu1 * prey * room / predation(&system->setting));
    double *guess = pp_alloc(size, 1);
    memcpy(guess, system->y, size);
    pp_family storage;
    bool found = false;
    for (int k = 0; k < RELAXATIONS && status == PP_OK && !found; k++) {
        found = pp_steady_solve(&system->lattice, family_of(system, &storage), system->y, error) ==
                    PP_OK &&
                is_positive(system, system->y);
        if (!found) {
            system->setting.coefficients.sigma = 0;
            status = k == 0 ? check_invasion(system) : PP_OK;
            status = status == PP_OK ? pp_radau_sample(&system->lattice, ROUGH, ldexp(0.1, k),
                                                       guess, 1, NULL, NULL)
                                     : status;
            epifanov_impose_share(system, guess);
            memcpy(system->y, guess, size);
        }
    }
    free(guess);
    if (status != PP_OK || found) {
        return status;
    }
    return is_positive(system, system->y)
               ? pp_fail(PP_FAILED, "Newton's method found no equilibrium with positive densities")
               : unresolved(system);
}

/* Which mode changes the share: one that invades, or else the real one nearest to zero. Gives
 * `count` if none of these does. */
static size_t share_mode(const epifanov_system *system, const pp_mode *modes, size_t count)
{
    size_t found = count;
    for (size_t k = count; k-- > 0;) {
        bool is_nearer = found == count || cabs(modes[k].value) < cabs(modes[found].value);
        if (has_both(system) ? is_nearer && cimag(modes[k].value) == 0 : modes[k].invades) {
            found = k;
        }
    }
    return found;
}

pp_status epifanov_leading_eigenvalues(const epifanov_system *system, epifanov_spectrum *spectrum)
{
    pp_mode modes[MOST_MODES];
    size_t most = pp_lattice_dimension(&system->lattice);
    for (size_t wanted = FEWEST_MODES; wanted <= MOST_MODES; wanted *= 2) {
        size_t count = wanted < most ? wanted : most;
        pp_status status = pp_steady_modes(&system->lattice, system->y, count, modes);
        if (status != PP_OK) {
            return status;
        }
        size_t cross = share_mode(system, modes, count);
        size_t other = 0;
        while (other < count && (other == cross || modes[other].invades)) {
            other++;
        }
        if (cross < count && other < count) {
            double error = spectrum->state_error + modes[other].residual;
            spectrum->cross = (pp_estimate){creal(modes[cross].value),
                                            spectrum->state_error + modes[cross].residual};
            spectrum->re = (pp_estimate){creal(modes[other].value), error};
            spectrum->im = (pp_estimate){fabs(cimag(modes[other].value)), error};
            return PP_OK;
        }
    }
    return pp_fail(PP_FAILED, "the %d rightmost eigenvalues are all of one kind", MOST_MODES);
}

pp_status epifanov_find_spectrum(epifanov_system *system, epifanov_spectrum *spectrum)
{
    *spectrum = (epifanov_spectrum){0};
    pp_status status = epifanov_find_equilibrium(system, &spectrum->state_error);
    return status == PP_OK ? epifanov_leading_eigenvalues(system, spectrum) : status;
}

pp_cycle_problem epifanov_cycle_problem(epifanov_system *system, pp_family *family,
                                        double tolerance)
{
    return (pp_cycle_problem){system->lattice, PREDATORS, family_of(system, family), tolerance,
                              false};
}

static pp_status explain_absence(epifanov_system *system)
{
    epifanov_spectrum spectrum;
    pp_status status = epifanov_find_spectrum(system, &spectrum);
    if (status != PP_OK) {
        return status;
    }
    return spectrum.re.value < spectrum.re.error
               ? pp_fail(PP_NO_ANSWER,
                         "the equilibrium with this theta is stable (eigenvalue %.3g%+.3gi), and "
                         "an oscillation around it dies out",
                         spectrum.re.value, spectrum.im.value)
               : pp_fail(PP_FAILED,
                         "the equilibrium with this theta is unstable (eigenvalue %.3g%+.3gi), but "
                         "no cycle with a period below %g was found around it",
                         spectrum.re.value, spectrum.im.value, PATIENCE);
}

static pp_status search(epifanov_system *system, double tolerance, bool skip_multipliers,
                        pp_cycle *cycle)
{
    pp_family family;
    pp_cycle_problem problem = epifanov_cycle_problem(system, &family, tolerance);
    problem.skip_multipliers = skip_multipliers;
    double period = 0;
    pp_status status = epifanov_start(system);
    if (status == PP_OK) {
        status = pp_cycle_settle(&problem, SETTLING_LAPS, PATIENCE, system->y, &period);
        status = status == PP_OK ? pp_cycle_solve(&problem, system->y, period, cycle) : status;
        status = status == PP_NO_ANSWER ? explain_absence(system) : status;
    }
    if (status == PP_OK && !is_positive(system, system->y)) {
        return unresolved(system);
    }
    return status == PP_NO_ANSWER ? pp_fail(status, "there is no cycle: %s", pp_last_error())
                                  : status;
}

pp_status epifanov_find_cycle(epifanov_system *system, double tolerance, pp_cycle *cycle)
{
    return search(system, tolerance, false, cycle);
}

pp_status epifanov_find_orbit(epifanov_system *system, double tolerance, pp_cycle *cycle)
{
    return search(system, tolerance, true, cycle);
}
