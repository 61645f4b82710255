/**
 * ## The map of regimes
 *
 * Figure 1 frees $\eta_2$ and $\mu_2$ from (6) in system (5), and maps which state is stable. The
 * abstract does not define its equilibria. From its figures 7 and 8 we read $E_2$ as the one
 * without the superpredator, $E_3$ as the one without the predator, and $E_4$ as the one with all
 * three species.
 *
 * The first two equations do not contain $\eta_2$ or $\mu_2$, so $E_4$ is always a point $Q(x)$ of
 * the old family. For each $x$, the rates that make $Q(x)$ an equilibrium form a straight line, and
 * all these lines meet in the point $F$ where (6) holds. The lines of the family's two ends are
 * where $E_2$ and $E_3$ begin to resist invasion, whatever the delay. On each line between them we
 * find the $\eta_2$ at which the rightmost characteristic root of $E_4$ crosses the axis. These
 * points bound the regions $C$ and $C_\tau$.
 */
#include "delay_system.h"
#include "family_of_equilibria.h"
#include "long_run.h"

#include "core/delay_orbit.h"
#include "core/roots.h"
#include "core/trials.h"

#include <float.h>
#include <math.h>

enum {
    LINES = 60, /* intervals between the lines that are searched */
    LINES_BETWEEN_CYCLES = 6,
    ODE = 0,
    DELAYED = 1
};

static const double INSIDE = 1e-6; /* keeps off the ends of a line, where a root is zero */
static const double TOLERANCE = 1e-12;
static const double WINDOW = 1.6; /* the map's extent, as a multiple of F */

/* The line on which the member at `share` is an equilibrium. */
typedef struct {
    const almasri_family *family;
    double tau, share;
    double root_error; /* of the latest growth rate */
} line;

static almasri_chain rates_on_line(const line *on, double eta2, double *w)
{
    almasri_chain chain = on->family->chain;
    double rates[SPECIES];
    almasri_family_member(on->family, on->share, w);
    chain.eta2 = eta2;
    almasri_chain_rates(&chain, w, rates, NULL);
    chain.mu2 += rates[SUPERPREDATOR];
    return chain;
}

static double mu2_on_line(const almasri_family *family, double share, double eta2)
{
    double w[SPECIES];
    return rates_on_line(&(line){.family = family, .share = share}, eta2, w).mu2;
}

static pp_status growth_on_line(double eta2, double *rate, void *context)
{
    line *on = context;
    double w[SPECIES];
    almasri_chain chain = rates_on_line(on, eta2, w);
    pp_delay_root root = {0};
    pp_status status =
        almasri_rightmost_root(almasri_delayed_model(&chain, on->tau, on->tau), w, false, &root);
    *rate = creal(root.value);
    on->root_error = root.error;
    return status;
}

/* E4 is unstable below this eta2: 0 if it never is, and that of F if it always is. */
static pp_status hopf_on_line(line on, pp_estimate *eta2)
{
    double last = on.family->chain.eta2 * (1 - INSIDE);
    on.share = fmin(fmax(on.share, INSIDE), 1 - INSIDE);
    pp_status status = pp_root_bracketed(growth_on_line, &on, 0, last, TOLERANCE * last, eta2);
    if (status == PP_NO_ANSWER) {
        double rate = 0;
        status = growth_on_line(0, &rate, &on);
        *eta2 = (pp_estimate){rate > 0 ? on.family->chain.eta2 : 0, 0};
    }
    return status;
}

typedef struct {
    line on;
    double eta2[LINES + 1];
    int widest; /* the line with the largest eta2 */
} border;

static pp_status trace_border(border *edge, pp_table *table)
{
    for (int i = 0; i <= LINES; i++) {
        pp_estimate eta2;
        edge->on.share = (double)i / LINES;
        pp_status status = hopf_on_line(edge->on, &eta2);
        if (status != PP_OK) {
            return status;
        }
        edge->eta2[i] = eta2.value;
        edge->widest = eta2.value > edge->eta2[edge->widest] ? i : edge->widest;
        PP_ROW(table, eta2.value, mu2_on_line(edge->on.family, edge->on.share, eta2.value));
    }
    return PP_OK;
}

/**
 * For numbers to compare with, we cut both regions at one value of $\eta_2$.
 */
typedef struct {
    line on;
    double eta2;
} cut;

static pp_status growth_on_cut(double share, double *rate, void *context)
{
    cut *at = context;
    at->on.share = share;
    return growth_on_line(at->eta2, rate, &at->on);
}

static pp_status report_cut(pp_run *run, const border *edge, const char *const keys[2])
{
    const almasri_family *family = edge->on.family;
    cut at = {edge->on, pp_run_parameter(run, "eta2")};
    double width = fabs(mu2_on_line(family, 1, at.eta2) - mu2_on_line(family, 0, at.eta2));
    for (int side = 0; side < 2; side++) {
        pp_estimate share;
        pp_status status = PP_NO_ANSWER;
        if (at.eta2 < edge->eta2[edge->widest]) {
            double inside = fmin(fmax((double)edge->widest / LINES, INSIDE), 1 - INSIDE);
            status = pp_root_bracketed(growth_on_cut, &at, inside, side ? INSIDE : 1 - INSIDE, 0,
                                       &share);
        }
        double shift = 0;
        if (status == PP_OK) {
            status = almasri_zero_shift(growth_on_cut, &at, share.value, at.on.root_error, &shift);
        }
        if (status == PP_NO_ANSWER) {
            pp_report_note(run, "%s is left out: no such border was found at eta2 = %g", keys[side],
                           at.eta2);
        } else if (status == PP_OK) {
            pp_report_value(run, keys[side], mu2_on_line(family, share.value, at.eta2),
                            width * (share.error + shift) + DBL_EPSILON * family->chain.mu2);
        } else {
            return status;
        }
    }
    return PP_OK;
}

/**
 * The map so drawn assumes one crossing on each line, and that nothing else changes stability. We
 * test that at random points, where we compute the rightmost roots of all three equilibria afresh.
 */
static const double NEAR_BORDER = 0.02; /* as a share of F's eta2; the border is drawn in chords */

static pp_status is_stable(const almasri_chain *chain, double tau, const double *w, bool *stable)
{
    pp_delay_root root = {0};
    bool exists = w[PREY] > 0 && w[PREDATOR] >= 0 && w[SUPERPREDATOR] >= 0;
    pp_status status =
        exists ? almasri_rightmost_root(almasri_delayed_model(chain, tau, tau), w, false, &root)
               : PP_OK;
    *stable = creal(root.value) < 0;
    return status;
}

/* The point lies on the line of `share`, which may be outside [0, 1]. */
static pp_status test_point(const border *edge, double share, double eta2, pp_tally *tally)
{
    const almasri_family *family = edge->on.family;
    almasri_chain chain = family->chain;
    bool left = eta2 < chain.eta2;
    chain.eta2 = eta2;
    chain.mu2 = (1 - share) * mu2_on_line(family, 0, eta2) + share * mu2_on_line(family, 1, eta2);
    double hopf = INFINITY;
    if (share > 0 && share < 1 && left) {
        int i = (int)(share * LINES);
        hopf = edge->eta2[i] + (share * LINES - i) * (edge->eta2[i + 1] - edge->eta2[i]);
    }
    if (chain.mu2 <= 0 || fabs(eta2 - hopf) < NEAR_BORDER * family->chain.eta2) {
        return PP_OK;
    }
    double x3 = chain.mu2 / chain.eta2;
    double states[3][SPECIES] = {{0}, {x3, 0, 1 - x3}, {0}};
    almasri_family_member(family, 0, states[0]);
    almasri_family_point(&chain, (1 - share) * family->low.value + share * family->high.value,
                         states[2]);
    bool e2_drawn = left ? share < 0 : share > 0;
    bool e3_drawn = left ? share > 1 : share < 1;
    bool drawn[3] = {e2_drawn, e3_drawn, eta2 > hopf};
    bool agrees = true;
    pp_status status = PP_OK;
    for (int k = 0; k < 3 && status == PP_OK; k++) {
        bool stable = false;
        status = is_stable(&chain, edge->on.tau, states[k], &stable);
        agrees = agrees && stable == drawn[k];
    }
    pp_tally_add(tally, agrees);
    return status;
}

static pp_status test_map(pp_run *run, const border edges[2])
{
    pp_tally tally = {0};
    pp_status status = PP_OK;
    for (size_t i = 0; i < pp_run_count(run, "samples") && status == PP_OK; i++) {
        gsl_rng *rng = pp_random_alloc(pp_run_count(run, "seed"), i);
        double share = pp_random_uniform(rng, -1, 2); /* a third of the points lie in the wedges */
        double eta2 = edges[0].on.family->chain.eta2 * pp_random_uniform(rng, INSIDE, WINDOW);
        gsl_rng_free(rng);
        status = test_point(&edges[i % 2], share, eta2, &tally);
    }
    if (tally.trials > 0) {
        pp_report_tally(run, "map", tally);
    }
    if (tally.failures > 0) {
        pp_report_note(run,
                       "the drawn map is incomplete: at %zu of %zu points other equilibria are "
                       "stable than it shows",
                       tally.failures, tally.trials);
    }
    return status;
}

/**
 * An unstable equilibrium need not give way to a cycle; it could be chaos. So at points spread over
 * $C$ we follow a trajectory from near $E_4$, and require a cycle with all its multipliers inside
 * the unit circle. We do the same with delay, half-way between the borders of $C$ and $C_\tau$.
 */
static const double ORBIT_PUSH = 0.5, ORBIT_PATIENCE = 3000, ORBIT_TOLERANCE = 1e-9;

static void report_cycles(pp_run *run, const border *edge)
{
    pp_tally cycles = {0};
    for (int i = LINES_BETWEEN_CYCLES; i < LINES; i += LINES_BETWEEN_CYCLES) {
        line on = {.family = edge->on.family, .share = (double)i / LINES};
        /* One failure decides, and may have used up the whole budget of a trajectory. */
        for (int third = 1; third <= 2 && edge->eta2[i] > 0 && cycles.failures == 0; third++) {
            double w[SPECIES];
            almasri_chain chain = rates_on_line(&on, edge->eta2[i] * third / 3, w);
            almasri_fate fate;
            w[PREY] *= exp(ORBIT_PUSH);
            bool found = almasri_fate_find(almasri_chain_system(&chain), w, &fate) == PP_OK;
            pp_tally_add(&cycles, found && fate.is_cycle && almasri_fate_has_all_species(&fate));
        }
    }
    if (cycles.trials > 0) {
        pp_report_tally(run, "cycles", cycles);
    } else {
        pp_report_note(run, "no cycle is sought without delay: region C is empty or very thin");
    }
}

static void report_delay_cycle(pp_run *run, const border edges[2])
{
    int i = edges[DELAYED].widest;
    line on = edges[DELAYED].on;
    on.share = (double)i / LINES;
    double eta2 = (edges[ODE].eta2[i] + edges[DELAYED].eta2[i]) / 2;
    if (edges[DELAYED].eta2[i] <= edges[ODE].eta2[i] || i == 0 || i == LINES) {
        pp_report_note(run, "no cycle is sought: the delay adds no region inside the wedge");
        return;
    }
    double w[SPECIES];
    almasri_chain chain = rates_on_line(&on, eta2, w);
    almasri_delayed model = almasri_delayed_model(&chain, on.tau, on.tau);
    pp_delay_system system = almasri_delay_in_logarithms(&model);
    double logs[] = {log(w[PREY]) + ORBIT_PUSH, log(w[PREDATOR]), log(w[SUPERPREDATOR])};
    pp_delay_orbit *orbit = NULL;
    bool found = pp_delay_orbit_settle(&system, (pp_delay_start){.y = logs}, ORBIT_PATIENCE,
                                       ORBIT_TOLERANCE, &orbit) == PP_OK;
    pp_report_statement(run, "delay_cycle", found);
    if (found) {
        double error = TOLERANCE * on.family->chain.eta2;
        pp_report_value(run, "delay_cycle_eta2", eta2, error);
        pp_report_value(run, "delay_cycle_mu2", chain.mu2, error);
        pp_report_estimate(run, "delay_cycle_period", orbit->period);
        pp_delay_orbit_free(orbit);
    } else {
        pp_report_note(run, "no cycle with delay was found: %s", pp_last_error());
    }
}

static void report_wedges(pp_run *run, const almasri_family *family)
{
    double last = WINDOW * family->chain.eta2;
    double gap_left = mu2_on_line(family, 0, 0) - mu2_on_line(family, 1, 0);
    double gap_right = mu2_on_line(family, 0, last) - mu2_on_line(family, 1, last);
    double eta2 = last * gap_left / (gap_left - gap_right);
    pp_estimate f_eta2 = pp_estimate_from_pair(eta2, family->chain.eta2);
    pp_estimate f_mu2 = pp_estimate_from_pair(mu2_on_line(family, 0, eta2), family->chain.mu2);
    pp_report_estimate(run, "f_eta2", f_eta2);
    pp_report_estimate(run, "f_mu2", f_mu2);
    pp_report_statement(run, "f_is_cosymmetric",
                        fmax(f_eta2.error, f_mu2.error) < ALMASRI_IDENTITY_TOLERANCE * eta2);
    pp_table *table = pp_report_table(run, "lines", "eta2,mu2_e2,mu2_e3");
    const double corners[] = {0, eta2, last};
    for (size_t k = 0; k < PP_COUNT(corners); k++) {
        PP_ROW(table, corners[k], mu2_on_line(family, 0, corners[k]),
               mu2_on_line(family, 1, corners[k]));
    }
}

static pp_status compute(pp_run *run)
{
    static const char *const tables[] = {"border", "border_delayed"};
    static const char *const keys[2][2] = {{"hopf_mu2_low", "hopf_mu2_high"},
                                           {"delayed_mu2_low", "delayed_mu2_high"}};
    almasri_family family;
    pp_status status = almasri_family_read_logistic(&family, run);
    if (status == PP_OK) {
        status = almasri_delay_check_span(&family.chain, pp_run_parameter(run, "tau"),
                                          ALMASRI_SWEEP_SPAN);
    }
    if (status != PP_OK) {
        return status;
    }
    report_wedges(run, &family);
    border edges[2] = {{.on = {.family = &family}},
                       {.on = {.family = &family, .tau = pp_run_parameter(run, "tau")}}};
    for (int k = ODE; k <= DELAYED && status == PP_OK; k++) {
        status = trace_border(&edges[k], pp_report_table(run, tables[k], "eta2,mu2"));
        if (status == PP_OK) {
            status = report_cut(run, &edges[k], keys[k]);
        }
    }
    if (status == PP_OK) {
        status = test_map(run, edges);
    }
    if (status == PP_OK) {
        report_cycles(run, &edges[ODE]);
        report_delay_cycle(run, edges);
    }
    return status;
}

static const pp_parameter parameters[] = {
    {"tau", 0.05, 0, 2, PP_REAL, "both delays, for the second border"},
    {"eta2", 2, 0, 1e3, PP_REAL, "where the regions of cycles are cut"},
    {0}};

const pp_experiment almasri_regime_map = {
    .summary = "the regions of the (eta2, mu2) plane, without and with delay",
    .order = 40,
    .parameters = {almasri_rate_parameters, parameters, pp_trial_parameters},
    .compute = compute,
};

/**
 * {{figure fig01-regimes}}
 *
 * The lines meet at $F = ({{f_eta2}}, {{f_mu2}})$. At $\eta_2 = {{parameter eta2}}$, region $C$
 * spans ${{hopf_mu2_low}} < \mu_2 < {{hopf_mu2_high}}$, and with the delay
 * ${{delayed_mu2_low}} < \mu_2 < {{delayed_mu2_high}}$. The map is right at all {{map_trials}}
 * random points. All {{cycles_trials}} points tried in $C$ have a stable cycle, and at
 * $({{delay_cycle_eta2|3f}}, {{delay_cycle_mu2|3f}})$ the delay system has a stable cycle of period
 * {{delay_cycle_period|4f}}. We could compare the structure with the caption, but not the curves
 * with the picture.
 */
