/**
 * ## Changing three rates at once
 *
 * Section 9 adds $\varepsilon\,(b_1, b_2, b_3)$ to $(\mu_2, \eta_2, \beta_2)$ in the full system
 * (4). Figure 9 draws the selective function for six such changes, but gives no rates, so we use
 * those of our figures 3 to 5. The first integral explains why the function decides the outcome.
 * After the change,
 *
 * $$\dot H = \frac{\varepsilon}{d_2}\,(-b_1 + b_2 x + b_3 x^2),$$
 *
 * which on the family is $S/(xyz)$. Where $S > 0$ the state moves from leaf to leaf towards the end
 * without the predator, and where $S < 0$ towards the end without the superpredator. That is
 * assured only for a small change and on the stable part of the family: on a leaf with a cycle, the
 * mean of $\dot H$ over the cycle decides, and may have the other sign. We take the prediction from
 * the computed $S$, and compare it with the fates of two members.
 */
#include "family_of_equilibria.h"
#include "long_run.h"

#include "core/roots.h"

#include <math.h>

enum {
    SCAN_INTERVALS = 100,
    MAX_ZEROS = 2 /* between the ends */
};

static const double INSIDE = 1e-9; /* the share of the family that is left out at each end */
static const double SAME_PLACE = 1e-6;

typedef struct {
    almasri_family family;
    almasri_chain chain; /* perturbed */
    pp_estimate zeros[MAX_ZEROS];
    size_t zero_count;
} change;

static pp_status selective(double x, double *value, void *context)
{
    const change *made = context;
    *value = almasri_selective(&made->family, &made->chain, x);
    return PP_OK;
}

static bool is_predicted(const change *made, double start, const almasri_fate *fate)
{
    double direction = almasri_selective(&made->family, &made->chain, start);
    double nearest = INFINITY; /* the distance to the next zero in that direction */
    for (size_t k = 0; k < made->zero_count; k++) {
        double ahead = made->zeros[k].value - start;
        nearest = ahead * direction > 0 && fabs(ahead) < fabs(nearest) ? ahead : nearest;
    }
    if (isinf(nearest)) {
        return fate->w[direction > 0 ? PREDATOR : SUPERPREDATOR] == 0;
    }
    return almasri_fate_has_all_species(fate) &&
           (fate->is_cycle || fabs(fate->w[PREY] - start - nearest) < SAME_PLACE);
}

static pp_status examine_selective(pp_run *run, change *made)
{
    double low[SPECIES];
    double high[SPECIES];
    almasri_family_member(&made->family, INSIDE, low);
    almasri_family_member(&made->family, 1 - INSIDE, high);
    pp_status status = pp_root_scan(selective, made, low[PREY], high[PREY], SCAN_INTERVALS,
                                    made->zeros, MAX_ZEROS, &made->zero_count);
    if (status != PP_OK) {
        return status;
    }
    pp_report_value(run, "inner_zeros", (double)made->zero_count, 0);
    for (size_t k = 0; k < made->zero_count; k++) {
        pp_report_estimate(run, k == 0 ? "zero" : "other_zero", made->zeros[k]);
    }
    pp_table *table = pp_report_table(run, "selective", "x,S");
    for (int i = 0; i <= SCAN_INTERVALS; i++) {
        double w[SPECIES];
        almasri_family_member(&made->family, (double)i / SCAN_INTERVALS, w);
        PP_ROW(table, w[PREY], almasri_selective(&made->family, &made->chain, w[PREY]));
    }
    almasri_family_tabulate(&made->family, run);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    change made;
    pp_status status = almasri_family_read(&made.family, run);
    if (status != PP_OK) {
        return status;
    }
    double eps = pp_run_parameter(run, "eps");
    double added[] = {eps * pp_run_parameter(run, "b1"), eps * pp_run_parameter(run, "b2"),
                      eps * pp_run_parameter(run, "b3")};
    made.chain = almasri_perturbed(&made.family, added);
    if (added[0] == 0 && added[1] == 0 && added[2] == 0) {
        return pp_fail(PP_BAD_INPUT, "eps times (b1, b2, b3) is zero, so the family stays whole");
    }
    if (made.chain.mu2 <= 0) {
        return pp_fail(PP_BAD_INPUT, "eps * b1 = %g leaves the death rate mu2 = %g", added[0],
                       made.chain.mu2);
    }
    double starts[2][SPECIES];
    almasri_fate fates[2];
    almasri_family_member(&made.family, pp_run_parameter(run, "first"), starts[0]);
    almasri_family_member(&made.family, pp_run_parameter(run, "second"), starts[1]);
    status = examine_selective(run, &made);
    if (status == PP_OK) {
        status = almasri_fates_of_pair(run, "", almasri_chain_system(&made.chain), starts, fates);
    }
    if (status == PP_OK) {
        pp_tally predicted = {0};
        pp_tally_add(&predicted, is_predicted(&made, starts[0][PREY], &fates[0]));
        pp_tally_add(&predicted, is_predicted(&made, starts[1][PREY], &fates[1]));
        pp_report_tally(run, "predicted", predicted);
        if (predicted.failures > 0) {
            pp_report_note(run, "S does not predict these fates; it need do so only for a small "
                                "eps, and where the members are stable");
        }
        pp_report_statement(run, "bistable", almasri_fates_differ(&fates[0], &fates[1]));
        pp_report_statement(run, "cycle", fates[0].is_cycle || fates[1].is_cycle);
    }
    return status;
}

static const pp_parameter parameters[] = {
    {"eps", 0.1, -10, 10, PP_REAL, "size of the change"},
    {"b1", 3, -100, 100, PP_REAL, "its part in mu2"},
    {"b2", 0.1, -100, 100, PP_REAL, "its part in eta2"},
    {"b3", 10, -100, 100, PP_REAL, "its part in beta2"},
    {"first", 0.75, 0.001, 0.999, PP_REAL, "place of the first start along the family"},
    {"second", 0.9, 0.001, 0.999, PP_REAL, "the same for the second start"},
    {0}};

/* Numbered as in figure 9; the defaults are its curve 5. */
static const pp_case cases[] = {
    {"curve1", "b1=3 b2=0 b3=0 t_shown=0"},       {"curve2", "b1=0 b2=0.5 b3=0 t_shown=0"},
    {"curve3", "b1=0 b2=0 b3=10 t_shown=0"},      {"curve4", "b1=-3 b2=0 b3=0 t_shown=0"},
    {"curve6", "b1=-3 b2=-0.1 b3=-10 t_shown=0"}, {0},
};

const pp_experiment almasri_three_changes = {
    .summary = "the selective function, and the fate of two members, for a change of three rates",
    .order = 80,
    .parameters = {almasri_rate_parameters, almasri_growth_parameters, parameters,
                   almasri_portrait_parameters},
    .defaults = ALMASRI_CYCLING_RATES,
    .cases = cases,
    .compute = compute,
};

/**
 * {{figure fig09-selective}}
 *
 * The prediction holds for all six changes. Curves 5 and 6 have an inner zero at $x = {{zero|4f}}$,
 * whose place depends on the $b_i$ alone. On curve 6 it attracts, and all three species persist. On
 * curve 5 it repels, and the system is bistable: one member ends at an equilibrium without the
 * predator, and the other on a cycle of period {{first_period|4f}} without the superpredator.
 *
 * {{figure two-fates}}
 */
