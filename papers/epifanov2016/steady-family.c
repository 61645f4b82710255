/**
 * ## The family of equilibria
 *
 * The paper describes how the family loses its stability as the death rate $l_2$ falls: all of it
 * is stable at 1.5, a part at 1.2, and none at 1.1. We compute equally spaced members for each
 * value. *Stable* leaves out the zero eigenvalue along the family.
 */
#include "family_fit.h"
#include "run_settings.h"

#include "core/linalg.h"
#include "core/radau.h"

#include <math.h>
#include <stdlib.h>

enum {
    STARTS = 3
};

static const double NEARLY_EQUAL = 0.05; /* our reading of "practically the same" */
static const double SETTLED = 1e-6;

typedef struct {
    pp_tally exact, stable, unstable, varies, growth_rises;
} findings;

static pp_status scan(pp_run *run, epifanov_setting setting, findings *found, double *largest_re)
{
    pp_table *table = pp_report_table(run, "members", "theta,U,V,W,re,im");
    size_t intervals = pp_run_count(run, "members") - 1;
    double *first_prey = pp_alloc(setting.nodes, sizeof(double));
    pp_estimate spread = {0};
    epifanov_spectrum before = {0};
    pp_status status = PP_OK;
    for (size_t k = 0; k <= intervals && status == PP_OK; k++) {
        setting.theta = (double)k / (double)intervals;
        epifanov_system *system = epifanov_system_alloc(&setting);
        const double *y = system->y;
        epifanov_spectrum now;
        status = epifanov_find_spectrum(system, &now);
        pp_tally_add(&found->exact, fabs(system->setting.coefficients.sigma) < EPIFANOV_ZERO &&
                                        fabs(now.cross.value) < EPIFANOV_ZERO);
        pp_tally_add(&found->stable, now.re.value < 0);
        pp_tally_add(&found->unstable, now.re.value > 0);
        if (k > 0) {
            pp_tally_add(&found->varies, fabs(now.im.value - before.im.value) > EPIFANOV_ZERO);
            pp_tally_add(&found->growth_rises, now.re.value > before.re.value + EPIFANOV_ZERO);
        }
        for (size_t r = 0; r < setting.nodes && status == PP_OK; r++) {
            first_prey[r] = k == 0 ? y[r * SPECIES + U] : first_prey[r];
            spread.value = fmax(spread.value, fabs(y[r * SPECIES + U] / first_prey[r] - 1));
            spread.error = fmax(spread.error, 2 * now.state_error / first_prey[r]);
        }
        PP_ROW(table, setting.theta, epifanov_centre(system, y, U), epifanov_centre(system, y, V),
               epifanov_centre(system, y, W), now.re.value, now.im.value);
        *largest_re = fmax(*largest_re, now.re.value);
        before = now;
        epifanov_system_free(system);
    }
    if (status == PP_OK) {
        pp_report_value(run, "prey_spread_percent", 100 * spread.value, 100 * spread.error);
        pp_report_statement(run, "same_prey", spread.value < NEARLY_EQUAL);
    }
    free(first_prey);
    return status;
}

/**
 * The paper reaches its equilibria by integration, and says that the start decides which one is
 * reached. So we also integrate from uniform states with different shares. Each must end on a
 * member that Newton's method finds too, and each on a different one.
 */

static pp_status approach(epifanov_setting setting, double duration, double *share,
                          double *distance)
{
    epifanov_system *moving = epifanov_system_alloc(&setting);
    pp_status status = epifanov_start(moving);
    if (status == PP_OK) {
        status = pp_radau_sample(&moving->lattice, SETTLED, duration, moving->y, 1, NULL, NULL);
    }
    *share = setting.theta = epifanov_share(moving, moving->y);
    epifanov_system *resting = epifanov_system_alloc(&setting);
    status = status == PP_OK ? epifanov_find_equilibrium(resting, NULL) : status;
    *distance = pp_max_distance(setting.nodes * SPECIES, moving->y, resting->y);
    epifanov_system_free(moving);
    epifanov_system_free(resting);
    return status;
}

static pp_status test_approach(pp_run *run, epifanov_setting setting, double decay)
{
    if (decay < EPIFANOV_QUICK_DECAY) {
        pp_report_note(run, "the approach to the family is not tested: some member is unstable, "
                            "or attracts too slowly");
        return PP_OK;
    }
    pp_tally reached = {0};
    double previous = 0;
    for (int k = 0; k < STARTS; k++) {
        double share = 0;
        double distance = 0;
        setting.theta = (k + 0.5) / STARTS;
        pp_status status = approach(setting, -2 * log(SETTLED) / decay, &share, &distance);
        if (status != PP_OK) {
            return status;
        }
        pp_tally_add(&reached, distance < SETTLED && share > previous + SETTLED);
        previous = share;
    }
    pp_report_tally(run, "reached", reached);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    epifanov_setting setting = epifanov_read_setting(run);
    findings found = {0};
    double largest_re = -INFINITY;
    pp_status status = scan(run, setting, &found, &largest_re);
    if (status != PP_OK) {
        return status;
    }
    pp_report_tally(run, "exact", found.exact);
    pp_report_tally(run, "stable", found.stable);
    pp_report_tally(run, "unstable", found.unstable);
    pp_report_statement(run, "mixed", found.stable.failures > 0 && found.unstable.failures > 0);
    pp_report_tally(run, "spectrum_varies", found.varies);
    pp_report_tally(run, "growth_rises", found.growth_rises);
    return test_approach(run, setting, -largest_re);
}

static const pp_parameter parameters[] = {
    EPIFANOV_L2(1.5), EPIFANOV_N(200), {"members", 11, 2, 101, PP_INTEGER, "values of theta"}, {0}};

static const pp_case cases[] = {{"mixed", "l2=1.2"}, {"unstable", "l2=1.1"}, {0}};

const pp_experiment epifanov_steady_family = {
    .summary = "the family of equilibria at k3 = gamma k2, and its stability",
    .order = 25,
    .parameters = {parameters, epifanov_fixed_parameters},
    .cases = cases,
    .compute = compute};

/**
 * {{claims steady-*}}
 *
 * From one end of the family to the other, the prey changes by at most
 * {{prey_spread_percent|1f}}% at any node.
 *
 * {{figure family-spectrum}}
 */
