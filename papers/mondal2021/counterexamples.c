/**
 * ## Counterexamples, and the reach of the hypotheses
 *
 * This experiment takes one set of coefficients and tests every theorem whose hypothesis it meets,
 * in two independent ways: by simulation, and by asking whether some linearly stable equilibrium
 * contradicts the conclusion. A set that misses a hypothesis is no counterexample.
 */
#include "support/chapter.h"

#include <gsl/gsl_poly.h>

static const double TOLERANCE = 1e-12;
static const double MOMENT = 1e-4; /* over which the change of V is measured */

static const struct {
    const char *key;
    mondal_formula formula;
} QUANTITIES[] = {
    {"food_deficit", mondal_food_deficit},
    {"total_bound", mondal_total_bound},
    {"prey_floor", mondal_prey_floor},
    {"predator_floor", mondal_predator_floor},
    {"first_stated_condition", mondal_first_stated_condition},
    {"second_stated_condition", mondal_second_stated_condition},
    {"starvation_margin", mondal_starvation_margin},
    {"dulac_margin", mondal_dulac_margin},
};

static void test_theorem(pp_run *run, const mondal_limit_theorem *theorem, const mondal_model *p,
                         const mondal_equilibria *all, const mondal_fate *simulated)
{
    bool applies = theorem->hypothesis(p);
    pp_report_value(run, pp_key(run, "%s_applies", theorem->key), applies, 0);
    pp_report_decided(run, theorem->key, !applies || simulated->at_rest,
                      !applies || mondal_concludes(theorem, p, simulated),
                      "the trajectory does not come to rest");
    bool consistent = true;
    for (const mondal_equilibrium *point = all->at; point < all->at + all->count; point++) {
        mondal_fate limit = {true, point->kind, {point->state[MONDAL_X], point->state[MONDAL_Y]}};
        consistent = consistent && (point->rate >= 0 || mondal_concludes(theorem, p, &limit));
    }
    pp_report_statement(run, pp_key(run, "%s_by_eigenvalues", theorem->key),
                        !applies || consistent);
}

/**
 * Section 6 takes $c a_2 > b d_2$, and calls $y^*$ the only positive root of a cubic, subject to an
 * inequality that says $x^* > 0$, or $y^* > \bar y$. We count the roots that meet all this. The
 * cubic's signs at $\max(\bar y, 0)$ and at infinity confirm the parity of that count.
 */
static int solve_printed_cubic(const mondal_model *p, double *roots)
{
    double terms[MONDAL_CUBIC_TERMS];
    mondal_printed_cubic(p, terms);
    if (terms[3] == 0) {
        return gsl_poly_solve_quadratic(terms[2], terms[1], terms[0], &roots[0], &roots[1]);
    }
    return gsl_poly_solve_cubic(terms[2] / terms[3], terms[1] / terms[3], terms[0] / terms[3],
                                &roots[0], &roots[1], &roots[2]);
}

static double least_positive_root(const mondal_model *p)
{
    double roots[MONDAL_CUBIC_TERMS - 1];
    int count = solve_printed_cubic(p, roots);
    for (int i = 0; i < count; i++) {
        if (roots[i] > 0) {
            return roots[i];
        }
    }
    return NAN;
}

static double greatest_root(const mondal_model *p)
{
    double roots[MONDAL_CUBIC_TERMS - 1];
    int count = solve_printed_cubic(p, roots);
    return count > 0 ? roots[count - 1] : NAN;
}

static void test_cubic(pp_run *run, const mondal_model *p)
{
    double roots[MONDAL_CUBIC_TERMS - 1];
    int positive = 0;
    int admissible = 0;
    for (int i = solve_printed_cubic(p, roots) - 1; i >= 0; i--) {
        positive += roots[i] > 0;
        admissible += roots[i] > 0 && mondal_printed_prey(p, roots[i]) > 0;
    }
    bool applies = mondal_prey_pays(p);
    pp_report_value(run, "positive_roots", positive, 0);
    pp_report_value(run, "admissible_roots", admissible, 0);
    pp_report_statement(run, "one_root", !applies || admissible == 1);
    mondal_report_formula(run, "least_root", least_positive_root, p);
    mondal_report_formula(run, "greatest_root", greatest_root, p);

    double terms[MONDAL_CUBIC_TERMS];
    mondal_printed_cubic(p, terms);
    size_t degree = MONDAL_CUBIC_TERMS - 1;
    while (degree > 0 && terms[degree] == 0) {
        degree--;
    }
    double first = gsl_poly_eval(terms, MONDAL_CUBIC_TERMS, fmax(mondal_predator_alone(p), 0));
    pp_report_statement(run, "odd_number_of_roots", !applies || first * terms[degree] < 0);
}

/**
 * The proof of theorem 6.6 bounds the derivative of
 * $V = x + \big(y - \bar y - \bar y \ln(y/\bar y)\big)/c$ where $y < \bar y$. We evaluate that
 * derivative at the starting point, from the field and from a short piece of trajectory.
 */
static pp_status test_lyapunov_bound(pp_run *run, const mondal_model *p, const double *start)
{
    double x = start[MONDAL_X];
    double y = start[MONDAL_Y];
    double y_bar = mondal_predator_alone(p);
    if (!(p->r < p->d1 && y < y_bar && isfinite(y_bar))) {
        return PP_OK; /* outside the region of the theorem */
    }
    double rate[MONDAL_SPECIES];
    mondal_rates(p, start, rate);
    double from_field = rate[MONDAL_X] + (1 - y_bar / y) * rate[MONDAL_Y] / p->c;

    mondal_system system = mondal_scaled(p, mondal_no_delays, start);
    double later[MONDAL_SPECIES];
    PP_TRY(mondal_integrate(&system, TOLERANCE, MOMENT, later));
    double from_trajectory =
        (later[MONDAL_X] - x + (later[MONDAL_Y] - y - y_bar * log(later[MONDAL_Y] / y)) / p->c) /
        MOMENT;

    double bound = mondal_lyapunov_bound(p, x, y);
    double rounding = DBL_EPSILON * fabs(bound);
    for (size_t i = 0; i < MONDAL_COEFFICIENTS; i++) {
        mondal_model nudged = mondal_nudge(p, i);
        rounding += fabs(mondal_lyapunov_bound(&nudged, x, y) - bound);
    }
    pp_report_pair(run, "v_rate", from_field, from_trajectory);
    pp_report_value(run, "v_bound", bound, rounding);
    pp_report_statement(run, "v_bounded", from_field <= bound);
    pp_report_statement(run, "v_bounded_by_simulation", from_trajectory <= bound);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    mondal_model p = mondal_read_model(run);
    double start[MONDAL_SPECIES];
    mondal_read_start(run, start);
    mondal_fate fate;
    PP_TRY(mondal_simulate_fate(&p, start, &fate));
    for (size_t i = 0; i < PP_COUNT(QUANTITIES); i++) {
        mondal_report_formula(run, QUANTITIES[i].key, QUANTITIES[i].formula, &p);
    }
    if (!(p.r > p.d1 && mondal_xi(&p) > 0)) {
        pp_report_note(run, "theorems 3.2 and 4.1 do not apply, so total_bound, prey_floor and "
                            "predator_floor bound nothing");
    }
    mondal_equilibria all = mondal_find_equilibria(&p);
    for (size_t i = 0; i < MONDAL_LIMIT_THEOREMS; i++) {
        test_theorem(run, &mondal_limit_theorems[i], &p, &all, &fate);
    }
    const mondal_equilibrium *limit = fate.at_rest ? mondal_pick(&all, fate.kind) : NULL;
    if (limit) {
        pp_report_pair(run, "limit_x", limit->state[MONDAL_X], fate.state[MONDAL_X]);
        pp_report_pair(run, "limit_y", limit->state[MONDAL_Y], fate.state[MONDAL_Y]);
    } else {
        pp_report_note(run, "limit_x and limit_y are left out: no equilibrium was reached");
    }
    if (mondal_count_kind(&all, MONDAL_INTERIOR) > 0) {
        test_cubic(run, &p);
    }
    return test_lyapunov_bound(run, &p, start);
}

static const pp_case cases[] = {
    {"printed", "r=2 d1=0.5 k=0.5 d2=0.2 a1=10 a2=1 b=0.1 c=0.9 A=0.1 alpha=2 eta=0.5 e=1 m=0.5"},
    {"persistence", "r=2 d1=0.1 k=0.2 d2=0.1 a1=1 a2=5 b=2 c=0.2 A=2 alpha=0.5 eta=0.2 e=1 m=0.1"},
    {"persistent",
     "r=1 d1=0.05 k=0.05 d2=0.1 a1=2 a2=2 b=0.1 c=0.9 A=0.1 alpha=1 eta=0.2 e=5 m=0.1"},
    {"starvation", MONDAL_SET_I "d2=0.05 x0=0.001 y0=0.1"},
    {"bistable", MONDAL_BISTABLE "y0=9"},
    {0}};

const pp_experiment mondal_counterexamples = {
    .summary = "the hypotheses and conclusions of theorems 3.2 to 6.7 at one set of coefficients",
    .order = 50,
    .parameters = {mondal_coefficients, mondal_positive_start},
    .cases = cases,
    .compute = compute,
};

/**
 * | | two interior equilibria | against the proof of 6.6 | an instance of 4.1 |
 * |:--|--:|--:|--:|
 * | $r$ | {{parameter :bistable.r}} | {{parameter :starvation.r}} | {{parameter :persistent.r}} |
 * | $d_1$ | {{parameter :bistable.d1}} | {{parameter :starvation.d1}} | {{parameter :persistent.d1}} |
 * | $k$ | {{parameter :bistable.k}} | {{parameter :starvation.k}} | {{parameter :persistent.k}} |
 * | $d_2$ | {{parameter :bistable.d2}} | {{parameter :starvation.d2}} | {{parameter :persistent.d2}} |
 * | $a_1$ | {{parameter :bistable.a1}} | {{parameter :starvation.a1}} | {{parameter :persistent.a1}} |
 * | $a_2$ | {{parameter :bistable.a2}} | {{parameter :starvation.a2}} | {{parameter :persistent.a2}} |
 * | $b$ | {{parameter :bistable.b}} | {{parameter :starvation.b}} | {{parameter :persistent.b}} |
 * | $c$ | {{parameter :bistable.c}} | {{parameter :starvation.c}} | {{parameter :persistent.c}} |
 * | $A$ | {{parameter :bistable.A}} | {{parameter :starvation.A}} | {{parameter :persistent.A}} |
 * | $\alpha$ | {{parameter :bistable.alpha}} | {{parameter :starvation.alpha}} | {{parameter :persistent.alpha}} |
 * | $\eta$ | {{parameter :bistable.eta}} | {{parameter :starvation.eta}} | {{parameter :persistent.eta}} |
 * | $e$ | {{parameter :bistable.e}} | {{parameter :starvation.e}} | {{parameter :persistent.e}} |
 * | $m$ | {{parameter :bistable.m}} | {{parameter :starvation.m}} | {{parameter :persistent.m}} |
 * | $x(0)$ | {{parameter :bistable.x0}} | {{parameter :starvation.x0}} | {{parameter :persistent.x0}} |
 * | $y(0)$ | {{parameter :bistable.y0}} | {{parameter :starvation.y0}} | {{parameter :persistent.y0}} |
 * | limit of $x$ | **{{:bistable.limit_x|4g}}** | **{{:starvation.limit_x|4g}}** | **{{:persistent.limit_x|4g}}** |
 * | limit of $y$ | **{{:bistable.limit_y|4g}}** | **{{:starvation.limit_y|4g}}** | **{{:persistent.limit_y|4g}}** |
 *
 * **$E^*$ need not be unique.** For set III the cubic has {{positive_roots}} positive roots, but the
 * paper's own inequality excludes the smaller, {{least_root|4f}}, so the paper is right there. In
 * the first column {{:bistable.admissible_roots}} roots meet all its conditions,
 * {{:bistable.least_root|4g}} and {{:bistable.greatest_root|4g}}.
 *
 * **Theorem 6.7** says that $E^*$ attracts everything if $b(1-m) < ce$. Section 6 defines $E^*$ by
 * the only root, so a set with two is outside the theorem, and the theorem holds. What happens
 * there is our own finding. The first column has $b(1-m) < ce$, so Dulac's criterion rules out
 * cycles; but $E_2$ is stable as well as one interior equilibrium, and the start decides whether
 * the prey survives. That is [proved](#proofs).
 *
 * {{figure two-attractors}}
 *
 * **Theorem 6.6** is true, since the prey dies out by theorem 5.1. But the bound in its proof is
 * not. The second column is the paper's set I with a smaller $d_2$. At its start
 * $\dot V = {{:starvation.v_rate|3g}}$, above the bound ${{:starvation.v_bound|3g}}$.
 *
 * **Theorem 5.2** holds, with $r > d_1$ taken for granted. A reader who wants it for $r < d_1$ must
 * write $\max(K, 0)$ instead of $K$: in the second column the bare inequality is met, and the predator
 * lives on the additional food.
 *
 * **Theorem 4.1** holds. In the third column it promises $x \ge {{:persistent.prey_floor|3g}}$ and
 * $y \ge {{:persistent.predator_floor|3g}}$ in the long run. It rests on the bound of theorem 3.2,
 * and so says nothing where the additional food alone sustains the predator, as in sets II and III.
 */
