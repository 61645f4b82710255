/**
 * ## The theorems without delay, on random samples
 *
 * For each statement of sections 3 to 6 we draw {{parameter samples}} sets of coefficients that meet
 * [its hypothesis](#mondal2021-model-hypotheses), most of them spread over about two decades. Then
 * we test its conclusion by a method that does not use it.
 */
#include "support/chapter.h"

#include <gsl/gsl_poly.h>

static const double LEAST_START = 0.01, GREATEST_START = 30;
static const double LONGEST_DECLINE = 300; /* of ln x, so that x does not underflow to zero */
static const double AGREEMENT = 1e-6;      /* of a formula with central differences, relative */
static const double STEP = 1e-4;           /* of those differences, relative */
static const double ASIDE = 1e-6;          /* from a critical value, relative */
static const double PROPORTION = 0.05;     /* relative */

static void draw_state(gsl_rng *rng, double *state)
{
    state[MONDAL_X] = pp_random_log_uniform(rng, LEAST_START, GREATEST_START);
    state[MONDAL_Y] = pp_random_log_uniform(rng, LEAST_START, GREATEST_START);
}

/**
 * The local theorems 6.1 to 6.4, and the printed $J_2$ and $J^*$, are held against a Jacobian that
 * is found by central differences, and against its eigenvalues. The scale of the densities is
 * known, so one step serves.
 */
static void field(double t, const double *state, double *rate, void *model)
{
    (void)t;
    mondal_rates(model, state, rate);
}

static pp_status check_local(pp_run *run, pp_sample *sample, mondal_model *p, mondal_kind kind,
                             const double *state)
{
    double j[MONDAL_SPECIES * MONDAL_SPECIES];
    double complex eigenvalues[MONDAL_SPECIES];
    for (size_t i = 0; i < MONDAL_SPECIES; i++) {
        double step = STEP * fmax(state[i], LEAST_START);
        double rates[2][MONDAL_SPECIES];
        for (int way = 0; way < 2; way++) {
            double moved[] = {state[MONDAL_X], state[MONDAL_Y]};
            moved[i] += way ? step : -step;
            mondal_rates(p, moved, rates[way]);
        }
        j[i] = (rates[1][MONDAL_X] - rates[0][MONDAL_X]) / (2 * step);
        j[MONDAL_SPECIES + i] = (rates[1][MONDAL_Y] - rates[0][MONDAL_Y]) / (2 * step);
    }
    PP_TRY(pp_eigen_solve(MONDAL_SPECIES, j, eigenvalues, NULL));
    double noise = AGREEMENT * pp_max_norm(PP_COUNT(j), j);
    double rate = creal(eigenvalues[0]);
    const char *name = pp_key(run, "%s_local", mondal_kind_name(kind));
    pp_check_if(sample, name, fabs(rate) > noise,
                (rate < 0) == mondal_locally_stable(p, kind, state));
    if (kind == MONDAL_E2 || kind == MONDAL_INTERIOR) {
        mondal_jacobian_entries a =
            kind == MONDAL_E2 ? mondal_printed_j2(p) : mondal_printed_j_star(p, state);
        const double printed[] = {a.a11, a.a12, a.a21, a.a22};
        pp_check(sample, pp_key(run, "%s_jacobian", mondal_kind_name(kind)),
                 pp_max_distance(PP_COUNT(j), j, printed) <= noise);
    }
    return PP_OK;
}

static bool has_e1(const mondal_model *p)
{
    return mondal_prey_alone(p) > 0;
}

static bool has_e2(const mondal_model *p)
{
    return mondal_predator_alone(p) > 0;
}

/**
 * Random coefficients hardly ever give an unstable $E^*$. So we draw the point $(x, y)$ as well,
 * and make it an equilibrium by the choice
 *
 * $$r = (1 + ky)\Big(d_1 + a_1 x + \frac{a_2(1-m)\,y}{D}\Big), \qquad d_2 = h(x, y).$$
 *
 * Each sample has one such point for each pair of signs of the Jacobian's trace and determinant.
 * These points also test the paper's cubic for $y^*$ and its formula for $x^*$.
 */
static bool draw_interior(gsl_rng *rng, bool positive_trace, bool saddle, mondal_model *p,
                          double *state)
{
    for (size_t draws = 0; draws < MONDAL_MAX_DRAWS; draws++) {
        *p = mondal_draw_model(rng);
        draw_state(rng, state);
        double x = state[MONDAL_X];
        double y = state[MONDAL_Y];
        p->r -= (1 + p->k * y) * mondal_prey_growth(p, x, y, y);
        p->d2 = mondal_predator_gain(p, x, y);
        double j[MONDAL_SPECIES * MONDAL_SPECIES];
        mondal_jacobian(p, state, j);
        if ((j[0] + j[3] > 0) == positive_trace && (j[0] * j[3] < j[1] * j[2]) == saddle) {
            return true;
        }
    }
    return false;
}

static void check_coordinates(pp_sample *sample, const mondal_model *p, const double *state)
{
    double y = state[MONDAL_Y];
    double terms[MONDAL_CUBIC_TERMS];
    mondal_printed_cubic(p, terms);
    double size = 0;
    for (int i = 0; i < MONDAL_CUBIC_TERMS; i++) {
        size += fabs(terms[i]) * pow(y, i);
    }
    pp_check(sample, "cubic",
             fabs(gsl_poly_eval(terms, MONDAL_CUBIC_TERMS, y)) <= AGREEMENT * size);
    pp_check(sample, "prey_formula",
             pp_agree(mondal_printed_prey(p, y), state[MONDAL_X], AGREEMENT));
}

/**
 * The proof of 6.7 gives the divergence of the field divided by $xy$, which we find by differences.
 */
static void weighted_field(double t, const double *state, double *rate, void *model)
{
    field(t, state, rate, model);
    rate[MONDAL_X] /= state[MONDAL_X] * state[MONDAL_Y];
    rate[MONDAL_Y] /= state[MONDAL_X] * state[MONDAL_Y];
}

static void check_divergence(pp_sample *sample, mondal_model *p, const double *state)
{
    const double away[] = {1 + state[MONDAL_X], 1 + state[MONDAL_Y]}; /* from the poles of 1 / xy */
    double j[MONDAL_SPECIES * MONDAL_SPECIES];
    pp_ode_jacobian(&(pp_ode){MONDAL_SPECIES, weighted_field, NULL, p}, 0, away, j);
    double printed = mondal_dulac_divergence(p, away[MONDAL_X], away[MONDAL_Y]);
    pp_check(sample, "divergence",
             fabs(j[0] + j[3] - printed) <= AGREEMENT * (fabs(j[0]) + fabs(j[3])));
}

/**
 * At a transcritical bifurcation (theorems 6.8 to 6.11) an equilibrium changes its stability, and
 * another branches off, on which the invading species grows *in proportion* to the distance from
 * the critical value. At a pitchfork it would grow like the square root. We look at the equilibria
 * on both sides.
 */
typedef struct {
    bool stable;
    double invaders; /* the fewest at any equilibrium that the invader has joined */
} side;

static side look_aside(const mondal_exchange *theorem, mondal_model p, double distance)
{
    *mondal_varied(theorem, &p) = theorem->critical(&p) * (1 + distance);
    mondal_equilibria all = mondal_find_equilibria(&p);
    side found = {mondal_pick(&all, theorem->kind)->rate < 0, INFINITY};
    for (size_t i = 0; i < all.count; i++) {
        if (all.at[i].kind == (theorem->kind | 1U << theorem->invader)) {
            found.invaders = fmin(found.invaders, all.at[i].state[theorem->invader]);
        }
    }
    return found;
}

static void check_exchange(pp_run *run, pp_sample *sample, const mondal_exchange *theorem,
                           const mondal_model *p)
{
    side below = look_aside(theorem, *p, -ASIDE);
    side above = look_aside(theorem, *p, ASIDE);
    bool lies_below = below.invaders < above.invaders;
    side near = lies_below ? below : above;
    side far = look_aside(theorem, *p, lies_below ? -2 * ASIDE : 2 * ASIDE);
    bool exchanges = below.stable != above.stable && isfinite(near.invaders);
    bool near_pitchfork = exchanges && !pp_agree(far.invaders, 2 * near.invaders, PROPORTION);
    pp_check_if(sample, pp_key(run, "transcritical_%d", theorem->number), !near_pitchfork,
                exchanges);
}

/**
 * For theorem 3.1 we integrate the densities themselves, which nothing but the equations keeps
 * positive.
 *
 * For a statement about limits we simulate from a random start, until each species has stopped
 * changing or is dying out. A trajectory that is still moving at the end of its budget decides
 * nothing.
 */
static pp_status trial(pp_sample *sample)
{
    mondal_model p = mondal_draw_model(sample->rng);
    double state[MONDAL_SPECIES];
    draw_state(sample->rng, state);
    check_divergence(sample, &p, state);
    double t_end = fmin(1 / p.d2, LONGEST_DECLINE / (p.d1 + p.a2 / p.e));
    pp_ode densities = {MONDAL_SPECIES, field, NULL, &p};
    PP_TRY(pp_ode_integrate(&densities, (pp_ode_options){.relative = AGREEMENT}, 0, t_end, state));
    pp_check(sample, "positive", state[MONDAL_X] > 0 && state[MONDAL_Y] > 0);

    PP_TRY(check_local(sample->run, sample, &p, MONDAL_E0, (double[]){0, 0}));
    PP_TRY(mondal_draw_meeting(sample->rng, has_e1, &p));
    PP_TRY(check_local(sample->run, sample, &p, MONDAL_E1, (double[]){mondal_prey_alone(&p), 0}));
    PP_TRY(mondal_draw_meeting(sample->rng, has_e2, &p));
    PP_TRY(
        check_local(sample->run, sample, &p, MONDAL_E2, (double[]){0, mondal_predator_alone(&p)}));
    for (int signs = 0; signs < 4; signs++) {
        if (draw_interior(sample->rng, signs % 2, signs / 2, &p, state)) {
            PP_TRY(check_local(sample->run, sample, &p, MONDAL_INTERIOR, state));
            check_coordinates(sample, &p, state);
        }
    }
    for (size_t i = 0; i < MONDAL_EXCHANGES; i++) {
        PP_TRY(mondal_draw_meeting(sample->rng, mondal_exchanges[i].hypothesis, &p));
        check_exchange(sample->run, sample, &mondal_exchanges[i], &p);
    }
    for (size_t i = 0; i < MONDAL_LIMIT_THEOREMS; i++) {
        const mondal_limit_theorem *theorem = &mondal_limit_theorems[i];
        mondal_fate fate;
        PP_TRY(mondal_draw_meeting(sample->rng, theorem->hypothesis, &p));
        draw_state(sample->rng, state);
        PP_TRY(mondal_simulate_fate(&p, state, &fate));
        pp_check_if(sample, theorem->key, fate.at_rest, mondal_concludes(theorem, &p, &fate));
    }
    return PP_OK;
}

static void tabulate(pp_run *run, pp_table *table, const char *name, const char *label)
{
    pp_tally tally = pp_run_tally(run, name);
    PP_LABELLED_ROW(table, label, (double)tally.trials, (double)tally.failures);
}

static pp_status compute(pp_run *run)
{
    pp_table *table = pp_report_table(run, "outcomes", "statement,decided_trials,counterexamples");
    tabulate(run, table, "positive", "3.1: solutions stay positive");
    tabulate(run, table, "e0_local", "6.1: local stability of E₀");
    tabulate(run, table, "e1_local", "6.2: local stability of E₁");
    tabulate(run, table, "e2_local", "6.3: local stability of E₂");
    tabulate(run, table, "star_local", "6.4: local stability of coexistence");
    tabulate(run, table, "cubic", "section 6: the cubic for coexistence");
    tabulate(run, table, "prey_formula", "section 6: the prey at coexistence");
    tabulate(run, table, "e2_jacobian", "section 6: the Jacobian at E₂");
    tabulate(run, table, "star_jacobian", "section 6: the Jacobian at coexistence");
    tabulate(run, table, "divergence", "proof of 6.7: Dulac's divergence");
    for (size_t i = 0; i < MONDAL_LIMIT_THEOREMS; i++) {
        tabulate(run, table, mondal_limit_theorems[i].key, mondal_limit_theorems[i].label);
    }
    for (size_t i = 0; i < MONDAL_EXCHANGES; i++) {
        int number = mondal_exchanges[i].number;
        tabulate(run, table, pp_key(run, "transcritical_%d", number),
                 pp_key(run, "6.%d: a transcritical bifurcation", number));
    }
    return PP_OK;
}

const pp_experiment mondal_theorems = {
    .summary = "theorems 3.1 to 6.11, tested on random coefficients",
    .order = 40,
    .parameters = {mondal_sampling},
    .trial = trial,
    .compute = compute,
};

/**
 * {{table outcomes}}
 *
 * Samples can refute a theorem but cannot prove one, and they can miss a small region in which it
 * fails. Sets with two interior equilibria are such a region, and the
 * [next section](#mondal2021-counterexamples) gives one in round numbers.
 */
