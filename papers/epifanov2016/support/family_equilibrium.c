#include "family_member.h"

#include "core/driver.h"
#include "core/lattice_stepper.h"
#include "core/steady.h"

enum {
    FEWEST_MODES = 3, /* one that changes the share, and a pair */
    MOST_MODES = 48,
    HOMOTOPY_STEPS = 24,
    STRETCHES = 10 /* of integration */
};

static const double ROUGH = 1e-4;
static const double RARE = 1e-100;
static const double LONG_TIME = 1e6;
static const double LEAST_ROOM = 0.1; /* for predators that only the rich places can feed */

static pp_status polish(epifanov_system *system, double *error)
{
    pp_family storage;
    PP_TRY(pp_steady_solve(&system->lattice, epifanov_family(system, &storage), system->y, error));
    return epifanov_check_densities(system);
}

/* The equilibrium on a uniform resource. */
static void fill_well_mixed(epifanov_system *system)
{
    const epifanov_coefficients *p = &system->setting.coefficients;
    double prey = fmin(p->l2 / p->mu21, 1);
    epifanov_fill(system, prey,
                  p->mu1 * prey * fmax(1 - prey, LEAST_ROOM) /
                      epifanov_predation(&system->setting));
}

/* Raises kappa from zero, in one step if Newton's method can take it, else in shorter ones. */
static pp_status follow_unevenness(epifanov_system *system, double *error)
{
    size_t size = pp_lattice_dimension(&system->lattice) * sizeof(double);
    double kappa = system->setting.coefficients.kappa;
    double reached = 0;
    double step = 1;
    pp_status status = PP_OK;
    fill_well_mixed(system);
    for (int k = 0; k < HOMOTOPY_STEPS && reached < 1; k++) {
        double next = fmin(reached + step, 1);
        epifanov_setting setting = system->setting;
        setting.coefficients.kappa = next * kappa;
        epifanov_system *trial = epifanov_system_alloc(&setting);
        memcpy(trial->y, system->y, size);
        status = polish(trial, error);
        if (status == PP_OK) {
            memcpy(system->y, trial->y, size);
            system->setting.coefficients.sigma = trial->setting.coefficients.sigma;
            reached = next;
        }
        step *= status == PP_OK ? 1 : 0.5;
        epifanov_system_free(trial);
    }
    return reached == 1 ? PP_OK : pp_fail(PP_FAILED, "the equilibrium is lost as kappa grows");
}

/* PP_NO_ANSWER if v (or w, where there is no v) declines while rare, and the prey lives alone. */
static pp_status check_invasion(epifanov_setting setting)
{
    size_t predator = setting.theta > 0 ? V : W;
    epifanov_system *alone = epifanov_system_alloc(&setting);
    const epifanov_coefficients *p = &setting.coefficients;
    pp_lattice *lattice = &alone->lattice;
    epifanov_fill(alone, 1, 0);
    pp_status status = pp_radau_sample(lattice, ROUGH, LONG_TIME, alone->y, 1, NULL, NULL);
    for (size_t r = 0; r < setting.nodes; r++) {
        alone->y[r * SPECIES + predator] = RARE / (double)setting.nodes;
    }
    /* The power method, with stretches too short for the invader to become common. */
    double duration = -log(ROUGH) / (fmax(p->l2, p->mu21) * (predator == W ? p->gamma : 1));
    double growth = 0;
    for (int k = 0; k < STRETCHES && status == PP_OK; k++) {
        status = pp_radau_sample(lattice, ROUGH, duration, alone->y, 1, NULL, NULL);
        double factor = pp_lattice_total(lattice, alone->y, predator) / RARE;
        growth = log(factor) / duration;
        for (size_t r = 0; r < setting.nodes; r++) {
            alone->y[r * SPECIES + predator] /= factor;
        }
    }
    epifanov_system_free(alone);
    return status == PP_OK && growth <= 0
               ? pp_fail(PP_NO_ANSWER,
                         "the predators starve: even where the prey lives alone, %s declines at "
                         "the rate %.3g",
                         predator == V ? "v" : "w", -growth)
               : PP_OK;
}

/* Ever longer stretches of integration, each followed by a try of Newton's method. */
static pp_status relax(epifanov_system *system, double *error)
{
    size_t size = pp_lattice_dimension(&system->lattice) * sizeof(double);
    fill_well_mixed(system);
    double *moving = memcpy(pp_alloc(size, 1), system->y, size);
    double duration = LEAST_ROOM / system->setting.coefficients.l2;
    pp_status status = PP_OK;
    bool found = false;
    for (int k = 0; k < STRETCHES && status == PP_OK && !found; k++) {
        system->setting.coefficients.sigma = 0;
        status =
            pp_radau_sample(&system->lattice, ROUGH, ldexp(duration, k), moving, 1, NULL, NULL);
        memcpy(system->y, moving, size);
        status = epifanov_check_densities(system) != PP_OK ? PP_FAILED : status;
        epifanov_impose_share(system, moving);
        memcpy(system->y, moving, size);
        found = status == PP_OK && polish(system, error) == PP_OK;
    }
    free(moving);
    return found ? PP_OK
                 : pp_fail(PP_FAILED, "no equilibrium with positive densities was found: %s",
                           pp_last_error());
}

pp_status epifanov_find_equilibrium(epifanov_system *system, double *error)
{
    PP_TRY(epifanov_start(system));
    const epifanov_coefficients *p = &system->setting.coefficients;
    if (p->l2 < p->mu21 && follow_unevenness(system, error) == PP_OK) {
        return PP_OK;
    }
    PP_TRY(check_invasion(system->setting));
    return relax(system, error);
}

/* Which mode changes the share: one that invades, or else the real one nearest to zero. Gives
 * `count` if none of these does. */
static size_t share_mode(const epifanov_system *system, const pp_eigenmode *modes, size_t count)
{
    size_t found = count;
    for (size_t k = count; k-- > 0;) {
        bool is_nearer = found == count || cabs(modes[k].value) < cabs(modes[found].value);
        if (epifanov_has_both(system) ? is_nearer && cimag(modes[k].value) == 0
                                      : modes[k].invades) {
            found = k;
        }
    }
    return found;
}

static pp_status leading_eigenvalues(const epifanov_system *system, epifanov_spectrum *spectrum)
{
    pp_eigenmode modes[MOST_MODES];
    size_t most = pp_lattice_dimension(&system->lattice);
    for (size_t wanted = FEWEST_MODES; wanted <= MOST_MODES; wanted *= 2) {
        size_t count = wanted < most ? wanted : most;
        PP_TRY(pp_steady_modes(&system->lattice, system->y, count, modes));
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
    PP_TRY(epifanov_find_equilibrium(system, &spectrum->state_error));
    return leading_eigenvalues(system, spectrum);
}

pp_status epifanov_spectrum_of(epifanov_setting setting, epifanov_spectrum *spectrum)
{
    epifanov_system *system = epifanov_system_alloc(&setting);
    pp_status status = epifanov_find_spectrum(system, spectrum);
    epifanov_system_free(system);
    return status;
}
