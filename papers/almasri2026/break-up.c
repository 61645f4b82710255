/**
 * ## The break-up of the family
 *
 * Figure 8 shows the break-up, and comes with all of its rates. Its two panels have the angles
 * $\varphi = {{parameter phi}}$ and $\varphi + \pi$, and so the same inner equilibrium (17). We
 * compute its eigenvalues, and follow two trajectories in each panel to their ends.
 */
#include "family_of_equilibria.h"
#include "long_run.h"

#include <math.h>
#include <stdlib.h>

static pp_status examine_inner(pp_run *run, const char *prefix, const almasri_chain *chain,
                               const double *inner)
{
    double complex values[SPECIES];
    double error = 0;
    pp_status status = almasri_spectrum(almasri_chain_system(chain), inner, values, &error);
    if (status == PP_OK) {
        char *key = pp_format("%sinner_growth", prefix);
        pp_report_value(run, key, creal(values[0]), error);
        free(key);
    }
    return status;
}

static pp_status panel(pp_run *run, const char *prefix, const almasri_family *family, double phi,
                       const double *inner, almasri_fate fates[2])
{
    almasri_chain chain;
    pp_status status =
        almasri_perturbed_at_angle(family, pp_run_parameter(run, "eps"), phi, &chain);
    if (status != PP_OK) {
        return status;
    }
    double starts[2][SPECIES];
    almasri_family_member(family, pp_run_parameter(run, "first"), starts[0]);
    almasri_family_member(family, pp_run_parameter(run, "second"), starts[1]);
    for (int k = 0; k < 2; k++) {
        starts[k][PREY] += pp_run_parameter(run, "push");
    }
    status = inner ? examine_inner(run, prefix, &chain, inner) : PP_OK;
    return status != PP_OK
               ? status
               : almasri_fates_of_pair(run, prefix, almasri_chain_system(&chain), starts, fates);
}

/* The angle at which the member with this x survives. */
static void report_angle(pp_run *run, const char *key, double x, double error)
{
    pp_report_value(run, key, atan2(1, x), error + pp_estimate_from_pair(M_PI, M_PI).error);
}

static pp_status compute(pp_run *run)
{
    almasri_family family;
    pp_status status = almasri_family_read_logistic(&family, run);
    if (status != PP_OK) {
        return status;
    }
    if (pp_run_parameter(run, "eps") == 0) {
        return pp_fail(PP_BAD_INPUT, "eps is zero, so the family stays whole");
    }
    pp_estimate low = family.low;
    pp_estimate high = family.high;
    report_angle(run, "phi1", high.value, high.error);
    report_angle(run, "phi2", low.value, low.error);
    report_angle(run, "phi_middle", (low.value + high.value) / 2, low.error + high.error);
    almasri_family_tabulate(&family, run);

    double phi = pp_run_parameter(run, "phi");
    double inner[SPECIES];
    almasri_family_point(&family.chain, cos(phi) / sin(phi), inner);
    bool has_inner = inner[PREY] > low.value && inner[PREY] < high.value;
    if (!has_inner) {
        pp_report_note(run, "cot phi lies outside the family, so no equilibrium has all species");
    }
    almasri_fate a[2];
    almasri_fate b[2];
    status = panel(run, "a_", &family, phi, has_inner ? inner : NULL, a);
    if (status == PP_OK) {
        status = panel(run, "b_", &family, phi + M_PI, has_inner ? inner : NULL, b);
    }
    if (status == PP_OK) {
        pp_report_statement(run, "a_loses_either",
                            a[0].w[SUPERPREDATOR] == 0 && a[1].w[PREDATOR] == 0);
        pp_report_statement(run, "b_keeps_all",
                            almasri_fate_has_all_species(&b[0]) && !b[0].is_cycle &&
                                !almasri_fates_differ(&b[0], &b[1]));
    }
    return status;
}

static const pp_parameter parameters[] = {
    {"eps", 1.1, -100, 100, PP_REAL, "size of the change of (mu2, eta2)"},
    {"phi", 1.2476, -7, 7, PP_REAL, "its angle in panel a; panel b adds pi"},
    {"first", 0.3, 0, 1, PP_REAL, "place of the first start along the family, from 0 to 1"},
    {"second", 0.8, 0, 1, PP_REAL, "the same for the second start"},
    {"push", 0.15, 0, 1, PP_REAL, "prey added to each start"},
    {0}};

const pp_experiment almasri_break_up = {
    .summary = "trajectories after a change of mu2 and eta2 has destroyed the family",
    .order = 75,
    .parameters = {almasri_rate_parameters, parameters, almasri_portrait_parameters},
    .defaults = ALMASRI_FIGURE_8_RATES,
    .compute = compute,
};

/**
 * Here $\varphi_1 = {{phi1|4f}}$ and $\varphi_2 = {{phi2|4f}}$. The midpoint of the family belongs
 * to the angle {{phi_middle}}, which is probably where the printed one comes from. In panel a the
 * inner equilibrium is a saddle, with the eigenvalue {{a_inner_growth|4f}}, and the start decides
 * which consumer is lost. In panel b its rightmost eigenvalue has the real part
 * {{b_inner_growth|4f}}, and it attracts both trajectories.
 *
 * {{figure fig08-break-up}}
 */
