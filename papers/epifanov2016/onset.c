/**
 * ## The onset of oscillation
 *
 * On a uniform resource all members of the family lose their stability together, at
 * $l_2 = \mu_{21}/2$. On an uneven one each has its own Hopf point, which we find as a zero of the
 * leading real part. Between the Hopf points of the two ends, the family has a stable and an
 * unstable arc.
 */
#include "family_fit.h"
#include "run_settings.h"

#include "core/radau.h"
#include "core/roots.h"

#include <math.h>
#include <stdlib.h>

enum {
    WIDENINGS = 16,
    CYCLES = 4,
    SAMPLES = 80
};

static const double STRIDE = 1.1; /* of the search for a bracket in l2 */
static const double ROOT_TOLERANCE = 1e-10;
static const double CYCLE_TOLERANCE = 1e-6;

static pp_status growth_at(double l2, double *growth, void *context)
{
    epifanov_setting setting = *(const epifanov_setting *)context;
    setting.coefficients.l2 = l2;
    epifanov_spectrum spectrum;
    pp_status status = epifanov_spectrum_of(setting, &spectrum);
    *growth = spectrum.re.value;
    return status;
}

static pp_status find_hopf(epifanov_setting setting, pp_estimate *l2, pp_estimate *frequency)
{
    double near = setting.coefficients.mu21 / 2;
    double growth = 0;
    pp_status status = growth_at(near, &growth, &setting);
    double stride = growth > 0 ? STRIDE : 1 / STRIDE;
    double far = near;
    double far_growth = growth;
    for (int k = 0; k < WIDENINGS && status == PP_OK && far_growth * growth > 0; k++) {
        near = far;
        growth = far_growth;
        far = near * stride;
        status = growth_at(far, &far_growth, &setting);
    }
    if (status == PP_OK) {
        status = pp_root_bracketed(growth_at, &setting, fmin(near, far), fmax(near, far),
                                   ROOT_TOLERANCE, l2);
    }
    epifanov_spectrum spectrum;
    setting.coefficients.l2 = l2->value;
    status = status == PP_OK ? epifanov_spectrum_of(setting, &spectrum) : status;
    if (status != PP_OK) {
        return pp_fail(status, "no Hopf point at theta = %g: %s", setting.theta, pp_last_error());
    }
    l2->error += spectrum.re.error * fabs((far - near) / (far_growth - growth));
    *frequency = (pp_estimate){spectrum.im.value,
                               spectrum.im.error + spectrum.im.value * l2->error / l2->value};
    return spectrum.im.value > spectrum.im.error
               ? PP_OK
               : pp_fail(PP_NO_ANSWER, "at theta = %g a real eigenvalue crosses first",
                         setting.theta);
}

static pp_status report_hopf_points(pp_run *run, epifanov_setting setting)
{
    static const char *const keys[][2] = {{"hopf_l2_w", "hopf_omega_w"},
                                          {"hopf_l2_half", "hopf_omega_half"},
                                          {"hopf_l2_v", "hopf_omega_v"}};
    pp_tally v_first = {0};
    pp_estimate l2[PP_COUNT(keys)] = {{0}};
    for (size_t k = 0; k < PP_COUNT(keys); k++) {
        pp_estimate frequency = {0};
        setting.theta = (double)k / 2;
        pp_status status = find_hopf(setting, &l2[k], &frequency);
        if (status != PP_OK) {
            return status;
        }
        pp_report_estimate(run, keys[k][0], l2[k]);
        pp_report_estimate(run, keys[k][1], frequency);
        if (k > 0) {
            pp_tally_add(&v_first, l2[k].value > l2[k - 1].value + EPIFANOV_ZERO);
        }
    }
    pp_report_tally(run, "v_first", v_first);
    return PP_OK;
}

/**
 * Each unstable member should carry a stable cycle, and these should shrink to the equilibrium
 * between the two arcs. We take members whose distances from it fall by a factor of 4 each time.
 * At a Hopf point the swing of the cycles then halves.
 */

typedef struct {
    const epifanov_system *system;
    pp_table *table;
} drawing;

static void draw(double t, const double *y, void *context)
{
    (void)t;
    const drawing *d = context;
    PP_ROW(d->table, epifanov_centre(d->system, y, U), epifanov_centre(d->system, y, V),
           epifanov_centre(d->system, y, W));
}

static pp_status test_cycles(pp_run *run, epifanov_setting setting, double boundary, double end)
{
    const double halving_slack = 0.05;
    pp_table *table = pp_report_table(run, "cycles", "U,V,W");
    pp_tally stable = {0};
    pp_tally shrink = {0};
    double previous = 0;
    pp_status status = PP_OK;
    for (int k = 0; k < CYCLES && status == PP_OK; k++) {
        setting.theta = k == 0 ? end : boundary + ldexp(end - boundary, -2 * k);
        epifanov_system *system = epifanov_system_alloc(&setting);
        pp_cycle cycle = {0};
        status = epifanov_find_cycle(system, CYCLE_TOLERANCE, &cycle);
        pp_tally_add(&stable, cycle.largest.value + cycle.largest.error < 1);
        if (k > 0) {
            pp_tally_add(&shrink, fabs(cycle.swing / previous - 0.5) < halving_slack);
        }
        if (k == 0 && status == PP_OK) {
            pp_report_statement(run, "cycle_without_w",
                                end == 1 && cycle.stability == PP_CYCLE_STABLE);
        }
        previous = cycle.swing;
        if (status == PP_OK) {
            pp_table_break(table);
            status = pp_radau_sample(&system->lattice, CYCLE_TOLERANCE, cycle.period.value,
                                     system->y, SAMPLES, draw, &(drawing){system, table});
        }
        epifanov_system_free(system);
    }
    if (status == PP_OK) {
        pp_report_tally(run, "cycles_attract", stable);
        pp_report_tally(run, "cycles_shrink", shrink);
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    epifanov_setting setting = epifanov_read_setting(run);
    pp_estimate boundary = {0};
    pp_status status = report_hopf_points(run, setting);
    status = status == PP_OK ? epifanov_fit_growth(setting, 0, &boundary) : status;
    epifanov_spectrum without_v;
    status = status == PP_OK ? epifanov_spectrum_of(setting, &without_v) : status;
    if (status != PP_OK) {
        return status;
    }
    if (boundary.value == 0 || boundary.value == 1) {
        return pp_fail(PP_NO_ANSWER, "at this l2 the family has no boundary: all of it is %s",
                       without_v.re.value < 0 ? "stable" : "unstable");
    }
    pp_report_estimate(run, "boundary_theta", boundary);
    pp_report_statement(run, "rest_without_v", without_v.re.value < 0);
    return test_cycles(run, setting, boundary.value, without_v.re.value < 0);
}

static const pp_parameter parameters[] = {EPIFANOV_L2(1.2), EPIFANOV_N(200), {0}};

const pp_experiment epifanov_onset = {
    .summary = "Hopf points along the family, and the cycles that branch off",
    .order = 30,
    .parameters = {parameters, epifanov_fixed_parameters},
    .compute = compute};

/**
 * As $l_2$ falls, the member without $w$ is the first to lose its stability, at
 * $l_2 = {{hopf_l2_v|6f}}$, and the member without $v$ is the last, at {{hopf_l2_w|6f}}. The
 * paper's $l_2 = {{parameter l2}}$ lies in this narrow window. There the members up to
 * $\theta = {{boundary_theta|4f}}$ are stable and the others oscillate, so the predators' initial
 * shares decide between rest and oscillation.
 *
 * {{claims onset-*}}
 *
 * {{figure fig02}}
 */
