/**
 * ## The formulas and the four lemmas
 *
 * The paper names six points on the ray. $R_1$ and $R_2$ are where $\dot x$ and $\dot y$ of the
 * interaction vanish, and $R_3$ is where $\dot x$ of the refuge does. $Q$ and $\tilde Q$ are where
 * the two fields are tangent to the ray, and $\tilde P$ is the zero of the sliding field. We find
 * each as the zero of its defining rate, and hold the paper's formulas and orderings against them.
 *
 * Each of {{parameter samples}} seeded samples draws $a$, $b$ and $m$ between 0.3 and 3, $k$ between
 * 0.1 and 0.95, $c$ across the range that condition (2) allows, and $\lambda$ between $\lambda_c/20$
 * and $20\lambda_c$. Agreement on every sample is evidence, not proof; one counterexample refutes.
 */
#include "core/trials.h"
#include "refuge_system.h"

#include <math.h>

enum {
    EQUILIBRIUM,
    EXISTENCE,
    STABLE,
    FOCUS,
    NODE,
    SIDE,
    THRESHOLDS,
    ISOCLINES,
    TANGENCIES,
    NORMAL_RATES,
    ALPHA,
    SLIDING_FIELD,
    SIGN_OF_S,
    CROSSES_UP,
    SLIDES,
    CROSSES_DOWN,
    LEMMA_2,
    PSEUDO_Y,
    PSEUDO_X_PRINTED,
    R2_BELOW_R3,
    R1_BELOW_R3,
    R1_BELOW_R2,
    INEQUALITY_PRINTED,
    INEQUALITY_BY_FORMULA,
    LEMMA_3_Q,
    LEMMA_3_Q_TILDE,
    DIFFERENCES_PRINTED,
    DIFFERENCES_BY_FORMULA,
    DIFFERENCES_CORRECTED,
    LEMMA_4_LOW,
    LEMMA_4_HIGH,
    LEMMA_4_DIFFERENCES,
    PSEUDO_SLIDES,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"equilibrium",
                                              "existence",
                                              "stable",
                                              "focus",
                                              "node",
                                              "side",
                                              "thresholds",
                                              "isoclines",
                                              "tangencies",
                                              "normal_rates",
                                              "alpha",
                                              "sliding_field",
                                              "sign_of_s",
                                              "crosses_up",
                                              "slides",
                                              "crosses_down",
                                              "lemma_2",
                                              "pseudo_y",
                                              "pseudo_x_printed",
                                              "r2_below_r3",
                                              "r1_below_r3",
                                              "r1_below_r2",
                                              "inequality_printed",
                                              "inequality_by_formula",
                                              "lemma_3_q",
                                              "lemma_3_q_tilde",
                                              "differences_printed",
                                              "differences_by_formula",
                                              "differences_corrected",
                                              "lemma_4_low",
                                              "lemma_4_high",
                                              "lemma_4_differences",
                                              "pseudo_slides"};

static const double AGREEMENT = 1e-7, NEAR = 1e-4;

static bool agree(double computed, double formula)
{
    return pp_agree(computed, formula, AGREEMENT);
}

/** The equilibrium comes from Newton's method, and its type from the eigenvalues there. */
static pp_status try_type(const k23_model *p, double *z, pp_tally *tally)
{
    double real = 0, imaginary = 0;
    pp_status status = k23_find_equilibrium(p, z);
    status = status == PP_OK ? k23_leading_eigenvalue(p, z, &real, &imaginary) : status;
    bool focus = p->a > k23_focus_threshold(p);
    pp_tally_add(&tally[STABLE], real < 0);
    pp_tally_add(&tally[focus ? FOCUS : NODE], (imaginary > 0) == focus);
    return status;
}

static pp_status try_equilibrium(const k23_model *p, pp_tally *tally)
{
    double z[K23_DIMENSION], formula[K23_DIMENSION];
    pp_status status = try_type(p, z, tally);
    k23_equilibrium(p, formula);
    pp_tally_add(&tally[EQUILIBRIUM],
                 agree(z[K23_X], formula[K23_X]) && agree(z[K23_Y], formula[K23_Y]));
    pp_tally_add(&tally[SIDE],
                 (z[K23_X] > p->lambda * z[K23_Y]) == (p->lambda < k23_lambda_critical(p)));
    pp_tally_add(&tally[THRESHOLDS], k23_lambda_least(p) < z[K23_X] / z[K23_Y]);
    return status;
}

/**
 * A random sample is rarely near a threshold, so it says little about where that lies. We also move
 * each sample to 0.01% below and above three of them: condition (2), focus against node, and Lemma 2.
 */
static pp_status try_thresholds(const k23_model *p, double factor, pp_tally *tally)
{
    k23_model crowded = *p, damped = *p, modest = *p;
    crowded.c = factor * p->a * p->k * p->b / p->m;
    damped.a = factor * k23_focus_threshold(p);
    modest.lambda = factor * k23_lambda_least(p);
    double z[K23_DIMENSION], at[K23_POINTS] = {0};
    pp_status status = k23_find_equilibrium(&crowded, z);
    pp_tally_add(&tally[EXISTENCE], (z[K23_Y] > 0) == k23_is_viable(&crowded));
    status = status == PP_OK ? k23_find_points(&modest, at) : status;
    pp_tally_add(&tally[LEMMA_2], (at[K23_P_TILDE] > 0) == (factor > 1));
    return status == PP_OK ? try_type(&damped, z, tally) : status;
}

/** For Lemma 1 we start just off the ray, and see what the integrator does on reaching it. */
static pp_status try_passage(const k23_model *p, double y, size_t from, size_t to, pp_tally *tally)
{
    const double offset = 1e-6, time = 1e-3 / (p->a + p->m);
    const double z[] = {p->lambda * y * (from == PP_ABOVE ? 1 + offset : 1 - offset), y};
    pp_path path;
    pp_status status = k23_solve(p, K23_TRIAL, z, time, &path);
    pp_tally_add(tally, path.count == 2 && path.legs[0].mode == from && path.legs[1].mode == to);
    pp_path_free(&path);
    return status;
}

static void try_rates(const k23_model *p, double y, const double *at, pp_tally *tally)
{
    k23_model copy = *p;
    pp_two_fields fields = k23_fields(&copy);
    pp_filippov *filippov = pp_filippov_alloc(&fields);
    const double z[] = {p->lambda * y, y};
    for (size_t side = PP_ABOVE; side <= PP_BELOW; side++) {
        /* The paper's unit normal points the other way, into the refuge. */
        double normal = -pp_filippov_rate(filippov, side, 0, z) / hypot(1, p->lambda);
        pp_tally_add(&tally[NORMAL_RATES], agree(normal, k23_normal_rate(p, side, y)));
    }
    double v[K23_DIMENSION];
    pp_tally_add(&tally[ALPHA], agree(pp_filippov_slide(filippov, 0, z, v), k23_alpha(p, y)));
    double speed = y * k23_sliding_rate(p, y);
    pp_tally_add(&tally[SLIDING_FIELD],
                 agree(v[K23_X], p->lambda * speed) && agree(v[K23_Y], speed));
    pp_tally_add(&tally[SIGN_OF_S], (v[K23_Y] > 0) == (y < at[K23_P_TILDE]));
    pp_filippov_free(filippov);
}

static pp_status try_lemma_1(const k23_model *p, gsl_rng *rng, const double *at, pp_tally *tally)
{
    double low = k23_point_y(p, K23_Q), high = k23_point_y(p, K23_Q_TILDE);
    double share = pp_random_uniform(rng, 0.05, 0.95);
    double within = low + share * (high - low);
    try_rates(p, within, at, tally);
    const struct {
        double y;
        size_t from, to, statement;
    } passages[] = {{share * low, PP_BELOW, PP_ABOVE, CROSSES_UP},
                    {within, PP_BELOW, PP_SLIDING, SLIDES},
                    {within, PP_ABOVE, PP_SLIDING, SLIDES},
                    {high / share, PP_ABOVE, PP_BELOW, CROSSES_DOWN}};
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(passages) && status == PP_OK; i++) {
        status = try_passage(p, passages[i].y, passages[i].from, passages[i].to,
                             &tally[passages[i].statement]);
    }
    return status;
}

/**
 * The rest compares heights on the ray. Three formulas are misprinted; each is run as printed too.
 */
static bool differences_agree(const k23_model *p, const double *at, double factor)
{
    return agree(at[K23_Q] - at[K23_R1], k23_q_minus_r1(p, factor)) &&
           agree(at[K23_Q] - at[K23_R2], k23_q_minus_r2(p, factor));
}

static void try_lemma_3(const k23_model *p, const double *at, pp_tally *tally)
{
    double formula[K23_POINTS];
    for (k23_point point = K23_R1; point <= K23_Q_TILDE; point++) {
        formula[point] = k23_point_y(p, point);
        pp_tally_add(&tally[point <= K23_R3 ? ISOCLINES : TANGENCIES],
                     agree(at[point], formula[point]));
    }
    bool below = p->lambda < k23_lambda_critical(p);
    pp_tally_add(&tally[R2_BELOW_R3], at[K23_R2] < at[K23_R3]);
    pp_tally_add(&tally[R1_BELOW_R3], at[K23_R1] < at[K23_R3]);
    pp_tally_add(&tally[R1_BELOW_R2], (at[K23_R1] < at[K23_R2]) == below);
    pp_tally_add(&tally[INEQUALITY_PRINTED], at[K23_R1] > at[K23_R3]);
    pp_tally_add(&tally[INEQUALITY_BY_FORMULA], formula[K23_R1] > formula[K23_R3]);
    pp_tally_add(&tally[LEMMA_3_Q], at[below ? K23_R1 : K23_R2] < at[K23_Q] &&
                                        at[K23_Q] < at[below ? K23_R2 : K23_R1]);
    pp_tally_add(&tally[LEMMA_3_Q_TILDE], at[K23_Q_TILDE] > at[K23_R3]);
    pp_tally_add(&tally[DIFFERENCES_PRINTED], differences_agree(p, at, 1));
    pp_tally_add(&tally[DIFFERENCES_BY_FORMULA], differences_agree(p, formula, 1));
    pp_tally_add(&tally[DIFFERENCES_CORRECTED], differences_agree(p, at, p->c));
}

static void try_lemmas_2_and_4(const k23_model *p, const double *at, pp_tally *tally)
{
    double y = at[K23_P_TILDE];
    pp_tally_add(&tally[LEMMA_2], (y > 0) == (p->lambda > k23_lambda_least(p)));
    if (y == 0) {
        return;
    }
    bool below = p->lambda < k23_lambda_critical(p);
    pp_tally_add(&tally[PSEUDO_Y], agree(y, k23_point_y(p, K23_P_TILDE)));
    pp_tally_add(&tally[PSEUDO_X_PRINTED], agree(p->lambda * y, k23_point_y(p, K23_P_TILDE)));
    pp_tally_add(&tally[LEMMA_4_LOW], (y < at[K23_R1]) == below);
    pp_tally_add(&tally[LEMMA_4_HIGH], (at[K23_Q] < y && y < at[K23_R3]) == !below);
    pp_tally_add(&tally[PSEUDO_SLIDES],
                 below ? y < at[K23_Q] : at[K23_Q] < y && y < at[K23_Q_TILDE]);
    const k23_point others[] = {K23_R1, K23_Q, K23_R3};
    for (size_t i = 0; i < PP_COUNT(others); i++) {
        pp_tally_add(&tally[LEMMA_4_DIFFERENCES],
                     agree(y - at[others[i]], k23_p_tilde_minus(p, others[i])));
    }
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    k23_model model = k23_sample(rng);
    double at[K23_POINTS];
    pp_status status = k23_find_points(&model, at);
    if (status != PP_OK) {
        return status;
    }
    try_lemma_3(&model, at, tally);
    try_lemmas_2_and_4(&model, at, tally);
    status = try_equilibrium(&model, tally);
    for (int side = -1; side <= 1 && status == PP_OK; side += 2) {
        status = try_thresholds(&model, 1 + side * NEAR, tally);
    }
    return status == PP_OK ? try_lemma_1(&model, rng, at, tally) : status;
}

static pp_status compute(pp_run *run)
{
    return pp_report_trials(run, trial, NAMES, STATEMENTS);
}

const pp_experiment k23_ray_formulas = {
    .summary = "every formula and ordering on the switching ray, tried on seeded samples",
    .order = 2,
    .parameters = {pp_trial_parameters},
    .defaults = "samples=400",
    .compute = compute};

/**
 * {{claims focus node lemma1-* lemma2-* lemma3-* lemma4-*}}
 *
 * All four lemmas hold. The trials had {{focus_trials}} foci and {{node_trials}} nodes. The
 * misprints are in the steps between the statements, and change no conclusion.
 */
