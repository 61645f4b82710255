/**
 * ## The family of cycles
 *
 * Figures 3 and 4 show a family $AC$ that is unstable from $A$ to a point $B$ and stable beyond,
 * and a family of cycles around the unstable part. The abstract gives no rates for them. By the
 * last section, $B$ is where $g$ has its maximum, so the figures need $\mu_{00} > \mu_0$. We chose
 * the rates in the caption.
 *
 * Each leaf is a plane system with one equilibrium $Q(s)$, and we label a cycle by that $s$. Its
 * multipliers are 1 along the orbit, 1 along the family, and a third one, $\rho_3$. The double 1
 * makes plain shooting singular. So we add the equation $H = H(Q(s))$ and the unknown $\mu_2$,
 * which has to come back with its value from (6). Liouville's formula checks the result, since the
 * product of the multipliers is
 *
 * $$\rho_3 = \exp \int_0^T x\, g'(x)\, dt.$$
 */
#include "support/chapter.h"

#include "core/lattice_cycle.h"

enum {
    SETTLING_PERIODS = 20,
    LIOUVILLE_INTERVALS = 512,
    DRAWN_CYCLES = 12,
    PORTRAIT_EVERY = 3,
    EQUILIBRIUM_INTERVALS = 40
};

static const double TOLERANCE = 1e-10, DRAWING_TOLERANCE = 1e-6;
static const double PATIENCE = 1e4; /* the longest wait for a maximum of the prey */
static const double UNIT_MULTIPLIER = 1e-5;
static const double SHOWN_TIME = 40, SHOWN_LEAF = 0.75;

/* At our rates the unstable part runs from sqrt(18) - 4 to 3/8, and s = 0.33 lies at this place. */
static const double USUAL_LEAF = (4.33 - 3 * M_SQRT2) / (4.375 - 3 * M_SQRT2);

typedef struct {
    almasri_chain chain; /* the solver moves its mu2 */
    double level;        /* of H */
    double w[SPECIES];   /* the point of the cycle with most prey */
    pp_cycle cycle;
} leaf;

static double off_the_leaf(const double *w, double *gradient, void *context)
{
    const leaf *on = context;
    almasri_integral_weights(&on->chain, gradient);
    for (int i = 0; i < SPECIES; i++) {
        gradient[i] /= w[i];
    }
    return almasri_first_integral(&on->chain, w) - on->level;
}

/* From a start with more prey than the cycle has, Newton's method cannot fall into Q(s). */
static void start_outside(const almasri_chain *chain, const double *member, double *w)
{
    memcpy(w, member, SPECIES * sizeof(double));
    almasri_move_on_leaf(chain, (1 + member[PREY]) / 2, w);
}

static pp_status find_cycle(const almasri_chain *chain, const double *member, double tolerance,
                            leaf *on)
{
    static const double prey_only[SPECIES] = {1, 0, 0};
    *on = (leaf){.chain = *chain, .level = almasri_first_integral(chain, member)};
    almasri_system system = almasri_chain_system(&on->chain);
    pp_ode ode = almasri_system_ode(&system);
    pp_family family = {.parameter = &on->chain.mu2, .condition = off_the_leaf, .context = on};
    pp_cycle_problem problem = {.lattice = pp_lattice_from_ode(&ode, true),
                                .weights = prey_only,
                                .family = &family,
                                .tolerance = tolerance};
    double period = 0;
    start_outside(chain, member, on->w);
    PP_FAIL_IF(pp_cycle_settle(&problem, SETTLING_PERIODS, PATIENCE, on->w, &period) != PP_OK ||
                   pp_cycle_solve(&problem, on->w, period, &on->cycle) != PP_OK,
               PP_FAILED, "no cycle was found on the leaf of s = %g: %s", member[PREY],
               pp_last_error());
    return PP_OK;
}

static pp_status report_cycle(pp_run *run, const almasri_chain *chain, const double *member)
{
    leaf on;
    PP_TRY(find_cycle(chain, member, TOLERANCE, &on));
    pp_report_estimate(run, "period", on.cycle.period);
    pp_report_estimate(run, "trivial", on.cycle.trivial);
    pp_report_estimate(run, "cross", on.cycle.cross);
    pp_report_estimate(run, "rho3", on.cycle.largest);

    /* Liouville's integral. The trapezoidal rule converges very fast over a whole period. */
    almasri_path *path = almasri_run_path(run, almasri_chain_system(&on.chain), on.w, TOLERANCE);
    double step = on.cycle.period.value / LIOUVILLE_INTERVALS;
    double sums[2] = {0}; /* over the even and the odd points */
    for (int i = 0; i < LIOUVILLE_INTERVALS; i++) {
        double w[SPECIES];
        double rates[SPECIES];
        double slopes[SPECIES * SPECIES];
        PP_TRY(almasri_path_advance(path, i * step, w));
        almasri_chain_rates(&on.chain, w, rates, slopes);
        sums[i % 2] += w[PREY] * slopes[0];
    }
    pp_estimate product =
        pp_estimate_from_pair(exp(step * (sums[0] + sums[1])), exp(2 * step * sums[0]));
    product.error += on.cycle.period.error + on.cycle.largest.error;
    pp_report_estimate(run, "rho3_liouville", product);
    return PP_OK;
}

/**
 * We repeat this on leaves spread over the unstable part. For figure 4a we give an equilibrium the
 * multiplier $e^{\lambda T}$ with $T = 2\pi/\mathrm{Im}\,\lambda$, which is real and joins that of
 * the cycles at $B$. The abstract does not say how it defines this quantity.
 */
static void add_equilibrium(pp_table *table, const almasri_chain *chain, const double *w)
{
    double complex value = 0;
    if (almasri_member_eigenvalue(chain, w, &value) == PP_OK && cimag(value) > 0) {
        double period = 2 * M_PI / cimag(value);
        PP_ROW(table, w[PREY], period, exp(creal(value) * period));
    }
}

static pp_status sweep_leaves(pp_run *run, const almasri_family *family, double last_unstable)
{
    const almasri_chain *chain = &family->chain;
    pp_table *cycles = pp_report_table(run, "cycles", "s,period,rho3");
    pp_table *orbits = pp_report_table(run, "orbits", "t,x,y,z");
    for (int k = 0; k < DRAWN_CYCLES; k++) {
        double s =
            family->low.value + (last_unstable - family->low.value) * (k + 0.5) / DRAWN_CYCLES;
        double member[SPECIES];
        leaf on;
        almasri_family_point(chain, s, member);
        if (find_cycle(chain, member, DRAWING_TOLERANCE, &on) != PP_OK) {
            pp_report_note(run, "the sweep skips a leaf: %s", pp_last_error());
            continue;
        }
        if (k % PORTRAIT_EVERY == 0 && pp_run_wants_tables(run)) {
            PP_TRY(almasri_portrait_trace(orbits, almasri_chain_system(chain), on.w,
                                          on.cycle.period.value));
        }
        pp_report_check(run, "neutral",
                        fabs(on.cycle.cross.value - 1) < UNIT_MULTIPLIER &&
                            fabs(on.chain.mu2 / chain->mu2 - 1) < UNIT_MULTIPLIER);
        pp_report_check(run, "attracting", on.cycle.stability == PP_CYCLE_STABLE);
        PP_ROW(cycles, s, on.cycle.period.value, on.cycle.largest.value);
    }
    pp_report_untried(run, "neutral", "the sweep found no cycle");
    pp_report_untried(run, "attracting", "the sweep found no cycle");
    return PP_OK;
}

static void tabulate_named_points(pp_run *run, const almasri_family *family)
{
    pp_table *table = pp_report_table(run, "points", "name,x,y,z");
    double w[SPECIES];
    pp_estimate hopf;
    almasri_family_member(family, 0, w);
    pp_table_add(table, "A", w, SPECIES);
    if (almasri_family_hopf(family, &hopf) == PP_OK) {
        almasri_family_point(&family->chain, hopf.value, w);
        pp_table_add(table, "B", w, SPECIES);
    }
    almasri_family_member(family, 1, w);
    pp_table_add(table, "C", w, SPECIES);
}

/* With two trajectories: one on a leaf near the stable end, and one on the leaf of Q(s). */
static pp_status tabulate_pictures(pp_run *run, const almasri_family *family, const double *member)
{
    const almasri_chain *chain = &family->chain;
    pp_table *equilibria = pp_report_table(run, "equilibria", "s,period,multiplier");
    double w[SPECIES];
    for (int i = 0; i <= EQUILIBRIUM_INTERVALS; i++) {
        almasri_family_member(family, (double)i / EQUILIBRIUM_INTERVALS, w);
        add_equilibrium(equilibria, chain, w);
    }
    almasri_family_tabulate(family, run);
    tabulate_named_points(run, family);

    pp_table *table = pp_report_table(run, "trajectories", "t,x,y,z");
    double start[SPECIES];
    almasri_family_member(family, SHOWN_LEAF, w);
    start_outside(chain, w, start);
    PP_TRY(almasri_portrait_trace(table, almasri_chain_system(chain), start, SHOWN_TIME));
    start_outside(chain, member, start);
    return almasri_portrait_trace(table, almasri_chain_system(chain), start, SHOWN_TIME);
}

static pp_status compute(pp_run *run)
{
    almasri_family family;
    PP_TRY(almasri_family_read(&family, run));
    pp_estimate hopf;
    bool splits = almasri_family_hopf(&family, &hopf) == PP_OK;
    double last_unstable = splits ? hopf.value : family.high.value;
    double member[SPECIES];
    pp_run_derive(run, "s", family.low.value + USUAL_LEAF * (last_unstable - family.low.value));
    PP_TRY(almasri_member_read(&family, run, "s", true, member));

    pp_report_estimate(run, "x_a", family.low);
    pp_report_estimate(run, "x_c", family.high);
    pp_report_statement(run, "splits", splits);
    if (splits) {
        double b[SPECIES];
        double complex value = 0;
        almasri_family_point(&family.chain, hopf.value, b);
        PP_TRY(almasri_member_eigenvalue(&family.chain, b, &value));
        double period = 2 * M_PI / cimag(value);
        pp_report_estimate(run, "x_b", hopf);
        /* The real part should be zero, and so shows the eigenvalue's error. */
        pp_report_pair(run, "period_b", period, period * (1 + fabs(creal(value)) / cimag(value)));
    }
    PP_FAIL_IF(almasri_family_trace(&family, member[PREY]) <= 0, PP_NO_ANSWER,
               "the member s = %g is stable, so no cycle is born around it", member[PREY]);
    PP_TRY(report_cycle(run, &family.chain, member));
    PP_TRY(sweep_leaves(run, &family, last_unstable));
    return pp_run_wants_tables(run) ? tabulate_pictures(run, &family, member) : PP_OK;
}

static const pp_parameter parameters[] = {
    {"s", 0.33, 0, 1, PP_REAL,
     "prey at the equilibrium of the cycle's leaf; moves with the family"},
    {0}};

const pp_experiment almasri_cycles = {
    .summary = "the cycle on one leaf with its multipliers, and the whole family of cycles",
    .order = 20,
    .parameters = {almasri_rate_parameters, almasri_growth_parameters, parameters},
    .defaults = ALMASRI_CYCLING_RATES,
    .compute = compute,
};

/**
 * The family runs from $x = {{x_a|4f}}$ to {{x_c|4f}}, and $B$ lies at $x = {{x_b|4f}}$. On the
 * leaf $s = {{parameter s}}$ the period is {{period|8f}}. The variational equations give
 * $\rho_3 = {{rho3|8f}}$, and Liouville's formula {{rho3_liouville|8f}}. On all {{neutral_trials}}
 * leaves of the sweep there is a cycle with a second multiplier 1 and with $\rho_3 < 1$, so the
 * cycles form a family. That it attracts is our finding at these rates; the text does not say.
 *
 * {{figure fig03-families}}
 *
 * {{figure fig04-multipliers}}
 */
