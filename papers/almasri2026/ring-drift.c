/**
 * ## Section 11: does the family survive a change of migration?
 *
 * Section 11 sets $\alpha_2 = k_2 + \varepsilon_2$ and $\alpha_3 = k_3 + \varepsilon_3$, and gives
 * the selective function
 *
 * $$S(s) = 2 s\gamma_2\gamma_3
 *   \left(\frac{\varepsilon_3}{d_2} - \frac{\varepsilon_2}{d_1}\right) \int p\,(p')^2\, dx.$$
 *
 * Our copy has $d_3$ and $d_2$ instead of these $d_2$ and $d_1$, but the model has no $d_3$. The text
 * concludes that the family survives on the line where the bracket vanishes, and that otherwise one
 * consumer is lost. We first compute the defect $\langle G, L\rangle$ on the family from the
 * fluxes. With that renaming, it is the printed $S$. At $\varepsilon_3 = 0$ the formula can be
 * tested as it stands in our copy, since $d_3$ drops out; there we sum the defect on a grid too.
 */
#include "support/chapter.h"

enum {
    QUADRATURE_POINTS = 16, /* exact for a product of three resources */
    DEFECT_NODES = 256,
    CURVE_INTERVALS = 16,
    SAMPLES = 200
};

static const double NEGLIGIBLE = 1e-10; /* an imbalance below this counts as none */
static const double AGREEMENT = 0.02;

static double eps_of(const almasri_habitat *habitat, int species)
{
    return habitat->migration.alpha[species] - habitat->migration.k[species];
}

typedef struct {
    double defect, printed; /* the latter with d1 and d2 */
} selective_value;

/* By parts, the defect is the integral of q L', and on the family L is p^2 times L(gamma). */
static selective_value selective(const almasri_habitat *habitat, double s)
{
    double gamma[SPECIES];
    double cosymmetry[SPECIES];
    almasri_ring_factors(&habitat->chain, s, gamma);
    almasri_cosymmetry(&habitat->chain, gamma, cosymmetry);
    double defect = 0;
    double integral = 0;
    for (int i = 0; i < QUADRATURE_POINTS; i++) {
        double p = almasri_resource_at(&habitat->resource, (double)i / QUADRATURE_POINTS);
        double dp = almasri_resource_slope(&habitat->resource, (double)i / QUADRATURE_POINTS);
        double u[] = {p * gamma[PREY], p * gamma[PREDATOR], p * gamma[SUPERPREDATOR]};
        double du[] = {dp * gamma[PREY], dp * gamma[PREDATOR], dp * gamma[SUPERPREDATOR]};
        double fluxes[SPECIES];
        almasri_fluxes(&habitat->migration, u, du, p, dp, fluxes);
        defect += 2 * p * dp * pp_dot(SPECIES, fluxes, cosymmetry) / QUADRATURE_POINTS;
        integral += p * dp * dp / QUADRATURE_POINTS;
    }
    double printed = almasri_printed_ring_selective(&habitat->chain, eps_of(habitat, PREDATOR),
                                                    eps_of(habitat, SUPERPREDATOR), s, integral);
    return (selective_value){defect, printed};
}

static double defect_on_grid(pp_run *run, almasri_habitat habitat, double s)
{
    habitat.nodes = DEFECT_NODES;
    almasri_ring *ring = PP_OWN(run, almasri_ring_alloc(&habitat), almasri_ring_free);
    almasri_ring_set_member(ring, s);
    return almasri_ring_evaluate(ring).product;
}

static void report_selective(pp_run *run, const almasri_habitat *habitat, double s)
{
    selective_value both = selective(habitat, s);
    pp_report_pair(run, "selective", both.defect, both.printed);
    pp_report_statement(run, "as_printed",
                        fabs(both.defect - both.printed) < ALMASRI_IDENTITY_TOLERANCE);

    almasri_habitat alone = almasri_habitat_changed(*habitat, eps_of(habitat, PREDATOR), 0);
    selective_value one = selective(&alone, s);
    double in_our_copy = one.printed * habitat->chain.d1 / habitat->chain.d2;
    pp_report_pair(run, "selective_eps2", one.defect, one.printed);
    pp_report_statement(run, "printed_index",
                        fabs(one.defect - in_our_copy) < ALMASRI_IDENTITY_TOLERANCE);
    pp_report_statement(run, "printed_index_on_grid",
                        fabs(defect_on_grid(run, alone, s) - in_our_copy) <=
                            AGREEMENT * fabs(in_our_copy) + NEGLIGIBLE);
}

/**
 * But $S$ does not decide here. The argument needs $L$ to be a cosymmetry of the unperturbed system
 * near the family, and lemma 1.10 gives that only on the states $c_j\,p$, which the change leaves
 * at once. What does decide is the first integral, averaged as
 * $\bar H = \int p\,H(U/p)\,dx \big/ \int p\,dx$. Let $\theta_j = \ln (U_j/p)$, and let
 * $a = (1, -1/d_1, 1/d_2)$ be the weights in $H$. The reactions cancel, and exactly
 *
 * $$\frac{d\bar H}{dt} \int p\,dx = -\sum_j a_j \int p\, \frac{q_j}{U_j}\, \theta_j'\, dx.$$
 *
 * Near the family both $q_j$ and $\theta_j'$ are of order $\varepsilon$. So there is **no drift of
 * first order, on the line or off it**, and nothing makes the drift of second order vanish on the
 * line. We measure it in three ways.
 *
 * **Steady states.** Let $m(s)$ be the change of $\mu_2$ that the scheme needs in order to have a
 * steady state with $\sum u / \sum p = s$. We [solve for it](#almasri2026-model-ring) on
 * three grids. A family exists only if
 * $m$ vanishes for all $s$; where $m > 0$ the superpredator gains ground.
 *
 * **Perturbation theory.** We solve the linear problem for $\theta_j$ by
 * [a cosine series](#almasri2026-model-ring_theory), and put the result into the formula above.
 * That gives the term of order $\varepsilon^2$ in $m$ for the equations themselves.
 */
static const double SMALLER = 0.1;

static almasri_habitat scaled(const almasri_habitat *habitat, double factor)
{
    return almasri_habitat_changed(*habitat, factor * eps_of(habitat, PREDATOR),
                                   factor * eps_of(habitat, SUPERPREDATOR));
}

static pp_status measure_member(pp_run *run, const almasri_habitat *habitat, double s)
{
    almasri_refinement m;
    almasri_refinement small;
    pp_estimate reversed;
    pp_estimate theory;
    PP_TRY(almasri_refined_imbalance(*habitat, s, &m));
    PP_TRY(almasri_refined_imbalance(scaled(habitat, SMALLER), s, &small));
    PP_TRY(almasri_grid_imbalance(scaled(habitat, -1), habitat->nodes, s, &reversed));
    PP_TRY(almasri_ring_imbalance_theory(habitat, s, &theory));
    pp_report_estimate(run, "m", m.grid[0]);
    pp_report_estimate(run, "m_2n", m.grid[1]);
    pp_report_estimate(run, "m_4n", m.grid[2]);
    pp_report_estimate(run, "m_limit", m.limit);
    pp_report_estimate(run, "m_smaller", small.limit);
    pp_report_estimate(run, "m_reversed", reversed);
    pp_report_estimate(run, "m_theory", theory);
    pp_report_statement(run, "first_order",
                        fabs(small.limit.value) <=
                            2 * SMALLER * SMALLER * fabs(m.limit.value) + NEGLIGIBLE);
    bool survives = fabs(m.limit.value) <= m.limit.error + NEGLIGIBLE;
    pp_report_statement(run, "survives", survives);
    pp_report_statement(run, "lost", !survives);
    pp_report_statement(run, "second_order",
                        fabs(small.limit.value / (SMALLER * SMALLER) - theory.value) <=
                            AGREEMENT * fabs(theory.value) + NEGLIGIBLE);
    pp_report_statement(run, "keeps_sign", reversed.value * m.grid[0].value > 0);
    return PP_OK;
}

/**
 * We also trace $m$ over the family. Where it falls through zero, a steady state with all three
 * species survives and attracts.
 */
static pp_status imbalance(double s, double *value, void *ring)
{
    pp_estimate m;
    PP_TRY(almasri_ring_imbalance(ring, s, &m));
    *value = m.value;
    return PP_OK;
}

/* The zero within one step of s, where m has this slope, on N and on 2 N nodes. */
static void report_survivor(pp_run *run, almasri_habitat habitat, double s, double step,
                            double slope)
{
    static const char *const keys[] = {"survivor", "survivor_2n"};
    for (size_t k = 0; k < PP_COUNT(keys); k++, habitat.nodes *= 2) {
        almasri_ring *ring = PP_OWN(run, almasri_ring_alloc(&habitat), almasri_ring_free);
        pp_estimate zero;
        pp_estimate m;
        if (pp_root_bracketed(imbalance, ring, s - step, s + step, NEGLIGIBLE, &zero) == PP_OK &&
            almasri_ring_imbalance(ring, zero.value, &m) == PP_OK) {
            pp_report_value(run, keys[k], zero.value, zero.error + m.error / fabs(slope));
        } else {
            pp_report_note(run, "%s is left out: %s", keys[k], pp_last_error());
        }
    }
}

static pp_status trace_imbalance(pp_run *run, almasri_ring *ring, const almasri_family *family)
{
    pp_table *table = pp_report_table(run, "imbalance", "s,m,theory");
    double step = (family->high.value - family->low.value) / CURVE_INTERVALS;
    bool has_survivor = false;
    double m_before = 0;
    for (int i = 1; i < CURVE_INTERVALS; i++) {
        double s = family->low.value + i * step;
        double m = 0;
        pp_estimate theory;
        PP_TRY(almasri_ring_imbalance_theory(&ring->habitat, s, &theory));
        bool found = imbalance(s, &m, ring) == PP_OK;
        PP_ROW(table, s, found ? m : pp_blank(), theory.value);
        if (found && !has_survivor && m_before > NEGLIGIBLE && m < -NEGLIGIBLE) {
            has_survivor = true;
            report_survivor(run, ring->habitat, s - step / 2, step, (m - m_before) / step);
        }
        m_before = found ? m : 0;
    }
    pp_report_statement(run, "one_lost", !has_survivor);
    return PP_OK;
}

/**
 * **Time integration.** We start on a member and integrate the scheme. If the family survived, the
 * state would stop after a short transient. Otherwise $d_2\, d\bar H/dt$ should equal $m$ at each
 * $s$ that it passes.
 */
static const double TOLERANCE = 1e-9;
static const double TRANSIENT = 40;                                              /* times 1/s */
static const double MOVED = 1e-4, STAYED = 1e-2, SPACING = 2e-3, PRESENT = 1e-3; /* in shares */

typedef struct {
    pp_run *run;
    almasri_ring *ring;
    pp_table *series, *drift;
    double measured_at; /* the last s at which the drift was measured */
    size_t count;
    double shares[SAMPLES + 1][SPECIES];
} history;

static void observe(double t, const double *state, void *context)
{
    history *seen = context;
    double *shares = seen->shares[seen->count++];
    almasri_ring_shares(seen->ring, state, shares);
    PP_ROW(seen->series, t, shares[PREY], shares[PREDATOR], shares[SUPERPREDATOR]);
    if (t * shares[PREY] < TRANSIENT || fmin(shares[PREDATOR], shares[SUPERPREDATOR]) < PRESENT ||
        fabs(shares[PREY] - seen->measured_at) < SPACING) {
        return;
    }
    seen->measured_at = shares[PREY];
    double drift = seen->ring->habitat.chain.d2 * almasri_ring_integral_rate(seen->ring, state);
    const almasri_habitat *habitat = &seen->ring->habitat;
    pp_estimate m;
    if (almasri_grid_imbalance(*habitat, habitat->nodes, shares[PREY], &m) == PP_OK) {
        pp_report_check(seen->run, "drift_agrees",
                        fabs(drift - m.value) <= AGREEMENT * fabs(m.value) + NEGLIGIBLE);
    }
    PP_ROW(seen->drift, shares[PREY], drift);
}

/* The first sample at which a consumer has half of what it had. */
static void report_halving(pp_run *run, const history *seen, double spacing)
{
    for (size_t i = 1; i < seen->count; i++) {
        if (seen->shares[i][PREDATOR] < seen->shares[0][PREDATOR] / 2 ||
            seen->shares[i][SUPERPREDATOR] < seen->shares[0][SUPERPREDATOR] / 2) {
            pp_report_value(run, "halving_time", (double)i * spacing, spacing);
            return;
        }
    }
}

static pp_status integrate(pp_run *run, almasri_ring *ring, double s)
{
    history seen = {.run = run,
                    .ring = ring,
                    .series = pp_report_table(run, "shares", "t,u,v,w"),
                    .drift = pp_report_table(run, "drift", "s,m"),
                    .measured_at = INFINITY};
    almasri_ring_set_member(ring, s);
    PP_TRY(pp_radau_sample(&ring->lattice, TOLERANCE, pp_run_parameter(run, "t_end"), ring->state,
                           SAMPLES, observe, &seen));
    report_halving(run, &seen, pp_run_parameter(run, "t_end") / SAMPLES);
    const double *last = seen.shares[SAMPLES];
    bool at_rest = pp_max_distance(SPECIES, last, seen.shares[SAMPLES * 9 / 10]) < MOVED;
    bool lost = fmin(last[PREDATOR], last[SUPERPREDATOR]) < PRESENT;
    pp_report_statement(run, "survives_in_time",
                        pp_max_distance(SPECIES, last, seen.shares[0]) < STAYED);
    pp_report_statement(run, "one_lost_in_time", lost || !at_rest);
    pp_report_statement(run, "predator_lost", last[PREDATOR] < PRESENT);
    pp_report_statement(run, "superpredator_lost", last[SUPERPREDATOR] < PRESENT);
    pp_report_untried(run, "drift_agrees",
                      "no sample after the transient has both consumers; change t_end");
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    almasri_habitat habitat;
    almasri_family family;
    double member[SPECIES];
    PP_TRY(almasri_habitat_read(&habitat, &family, run));
    PP_TRY(almasri_ring_member_read(&family, run, "s", true, member));
    for (int j = PREDATOR; j < SPECIES; j++) {
        const char *name = pp_key(run, "eps%d", j + 1);
        double k = habitat.migration.k[j];
        double eps = pp_run_derive(run, name, fmin(pp_run_parameter(run, name), k / 2));
        PP_FAIL_IF(fabs(eps) > k, PP_BAD_INPUT,
                   "%s = %g is no perturbation: its size exceeds k%d = %g", name, eps, j + 1, k);
        habitat.migration.alpha[j] += eps;
    }
    almasri_ring *ring = PP_OWN(run, almasri_ring_alloc(&habitat), almasri_ring_free);
    report_selective(run, &habitat, member[PREY]);
    PP_TRY(measure_member(run, &habitat, member[PREY]));
    PP_TRY(trace_imbalance(run, ring, &family));
    return integrate(run, ring, member[PREY]);
}

static const pp_parameter parameters[] = {
    {"eps2", 0.005, -1, 1, PP_REAL, "alpha2 - k2; at most k2 in size, or by default half of it"},
    {"eps3", 0.009, -1, 1, PP_REAL, "alpha3 - k3; the same with k3"},
    {"s", 0.47, 0, 1, PP_REAL, "the member that is measured and followed; moves with the family"},
    {"t_end", 1.5e5, 1e3, 1e7, PP_REAL, "length of the run"},
    {0}};

#define EQUAL_RATES "mu1=3 eta1=6.6 d1=1 d2=1 B2=0 B3=0 s=0.47"

static const pp_case cases[] = {
    {"equal", EQUAL_RATES " eps2=0.008 eps3=0.008"},
    {"equal-off-line", EQUAL_RATES " eps2=0.008 eps3=-0.008 t_end=4e4"},
    {"other-way", "k2=0.08 k3=0.04 s=0.49"},
    {"off-line", "eps2=0.008 eps3=-0.012 t_end=2e4"},
    {0},
};

const pp_experiment almasri_ring_drift = {
    .summary = "the drift along the family on the ring when taxis no longer cancels diffusion",
    .order = 120,
    .parameters = {almasri_rate_parameters, almasri_ring_parameters, parameters},
    .defaults = ALMASRI_RING_RATES,
    .cases = cases,
    .compute = compute,
};

/**
 * The table has two points on the stated line. The second has $d_1 = d_2$, $B_j = 0$ and
 * $\varepsilon_2 = \varepsilon_3$, so it lies on that line whichever $d$ is meant. All values are
 * for $s = {{parameter s}}$, in units of the death rate.
 *
 * | | $d_1 = {{parameter d1}}$, $d_2 = {{parameter d2}}$ | $d_1 = d_2 = {{parameter :equal.d1}}$ |
 * |---|--:|--:|
 * | $\varepsilon_2$, $\varepsilon_3$ | {{parameter eps2}}, {{parameter eps3}} | {{parameter :equal.eps2}}, {{parameter :equal.eps3}} |
 * | $m$ on $N = {{parameter N}}$ nodes | {{m|4e}} | {{:equal.m|4e}} |
 * | on $2N$ | {{m_2n|4e}} | {{:equal.m_2n|4e}} |
 * | on $4N$ | {{m_4n|4e}} | {{:equal.m_4n|4e}} |
 * | extrapolated | {{m_limit|4e}} | {{:equal.m_limit|4e}} |
 * | the same with $\varepsilon/10$ | {{m_smaller|4e}} | {{:equal.m_smaller|4e}} |
 * | second-order theory | {{m_theory|4e}} | {{:equal.m_theory|4e}} |
 * | $N$ nodes, with $-\varepsilon$ | {{m_reversed|4e}} | {{:equal.m_reversed|4e}} |
 *
 * The imbalance converges under refinement to a value that is not zero. It falls a hundredfold when
 * $\varepsilon$ falls tenfold, and keeps its sign when $\varepsilon$ is reversed. The run in time
 * drifts at the rate that the steady states predict. **The family drifts at second order in
 * $\varepsilon$, on the stated line as [off it](#almasri2026-ring-speed).** The drift is slow, and a run of a few
 * hundred time units would confirm the abstract.
 *
 * Its direction depends on the rates. At those of the table the predator dies out. With the two
 * diffusivities exchanged, $k_2 = {{parameter :other-way.k2}}$ and
 * $k_3 = {{parameter :other-way.k3}}$, the same $\varepsilon$ give
 * $m({{parameter :other-way.s}}) = {{:other-way.m_limit|3e}}$, and the superpredator dies out.
 *
 * {{figure drift}}
 *
 * {{figure equal-drift}}
 *
 * Nor is a consumer always lost off the line. At $\varepsilon_2 = {{parameter :off-line.eps2}}$,
 * $\varepsilon_3 = {{parameter :off-line.eps3}}$, $m$ falls through zero at
 * $s = {{:off-line.survivor|5f}}$ ({{:off-line.survivor_2n|5f}} on the finer grid), and the run in
 * time comes to rest with all three species. So it does for $d_1 = d_2$ and
 * $\varepsilon_3 = -\varepsilon_2$, at $s = {{:equal-off-line.survivor|5f}}$.
 *
 * {{claims section11-*}}
 */
