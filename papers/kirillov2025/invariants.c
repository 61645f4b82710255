/**
 * ## Ovals, integrals and the limit on $\lambda$
 *
 * We test each general statement on seeded samples. A sample draws $a$, $b$ and $m$ between 0.3 and
 * 3, $k$ between 0.1 and 0.95, $\varepsilon$ between a tenth of $a/b$ and nearly $a/b$, and $\lambda$
 * across the range of the paper's condition (14), which is explained below. Agreement on every sample
 * is evidence, not proof; one counterexample refutes.
 *
 * In $P_2$ the populations run round a Lotka–Volterra oval. Lemma 1 says that over its period $T$ the
 * attractiveness changes by
 *
 * $$\Delta = \frac{aT}{b}\,(\lambda^* - \lambda), \qquad \lambda^* = \frac{m}{ak}.$$
 *
 * So for $\lambda > \lambda^*$ the predator must migrate sooner or later. Lemma 2 says that
 * $mx + a\lambda y - amn$ is constant in $P_{21}$, and in $P_2$ only if $\lambda = \lambda^*$.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_drawing.h"
#include "patch_lap.h"

#include <math.h>

enum {
    DEFINITION_INTEGRATED,
    DEFINITION_POINTWISE,
    OVAL,
    GAIN,
    GAIN_ANYWHERE,
    LINEAR_MIGRATION,
    LINEAR_INTERACTION,
    EQUILIBRIUM_SIDE,
    TANGENCY,
    LAMBDA_EPS,
    DEFINED,
    UNDEFINED,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"definition_integrated",
                                              "definition_pointwise",
                                              "oval",
                                              "gain",
                                              "gain_anywhere",
                                              "linear_migration",
                                              "linear_interaction",
                                              "equilibrium_side",
                                              "tangency",
                                              "lambda_eps",
                                              "defined",
                                              "undefined"};

static const double AGREEMENT = 1e-7;

static pp_status try_lemma_1(const k25_model *p, const double *z, double share, pp_tally *tally)
{
    double round[] = {z[K25_X], z[K25_Y], 0}, later[] = {z[K25_X], z[K25_Y], 0};
    double period = 0, same_period = 0;
    pp_status status = k25_round_oval(p, K25_TRIAL, round, &period);
    status = status == PP_OK ? k25_flow(p, k25_interaction, share * period, later) : status;
    pp_tally_add(&tally[GAIN], pp_agree(round[K25_N], k25_gain_per_oval(p, period), AGREEMENT));
    pp_tally_add(&tally[OVAL],
                 fabs(k25_oval_integral(p, later) - k25_oval_integral(p, z)) < AGREEMENT);
    later[K25_N] = 0;
    status = status == PP_OK ? k25_round_oval(p, K25_TRIAL, later, &same_period) : status;
    pp_tally_add(&tally[GAIN_ANYWHERE], pp_agree(later[K25_N], round[K25_N], AGREEMENT));
    return status;
}

static pp_status try_linear_integral(const k25_model *p, pp_field field, const double *z,
                                     bool expected, pp_tally *tally)
{
    double state[] = {z[K25_X], z[K25_Y], 0};
    double before = k25_linear_integral(p, state);
    pp_status status = k25_flow(p, field, 1 / p->a, state);
    pp_tally_add(tally, pp_agree(k25_linear_integral(p, state), before, AGREEMENT) == expected);
    return status;
}

/**
 * The paper defines $n$ in (1) as the integral of $x/y - \lambda$, and says that
 * $\dot n = x - \lambda y$ follows from it. The two differ by the factor $y$. We compare them along a
 * trajectory and at a point. Every result of the paper belongs to the second form.
 */
static void interaction_as_defined(double t, const double *state, double *rate, void *model)
{
    k25_interaction(t, state, rate, model);
    rate[K25_N] = state[K25_X] / state[K25_Y] - ((const k25_model *)model)->lambda;
}

static pp_status try_definition(k25_model p, const double *z, pp_tally *tally)
{
    double used[] = {z[K25_X], z[K25_Y], 0}, defined[] = {z[K25_X], z[K25_Y], 0};
    double rate[K25_DIMENSION], defined_rate[K25_DIMENSION];
    k25_interaction(0, used, rate, &p);
    interaction_as_defined(0, defined, defined_rate, &p);
    pp_tally_add(&tally[DEFINITION_POINTWISE],
                 pp_agree(rate[K25_N], defined_rate[K25_N], AGREEMENT));
    pp_status status = k25_flow(&p, k25_interaction, 1 / p.a, used);
    status = status == PP_OK ? k25_flow(&p, interaction_as_defined, 1 / p.a, defined) : status;
    pp_tally_add(&tally[DEFINITION_INTEGRATED], pp_agree(used[K25_N], defined[K25_N], AGREEMENT));
    return status;
}

/**
 * A predator that arrives on the ray $x = \lambda y$ starts with $\dot n = 0$, and can stay only if
 * $\ddot n > 0$. That holds below the point $Q$ where an oval touches the ray. Above $Q$ no regime
 * applies, and the model is undefined. Section 3 keeps $Q$ above the floor by condition (14):
 *
 * $$\lambda^* < \lambda \le \lambda_\varepsilon = \frac{a + m - b\varepsilon}{bk\varepsilon}.$$
 */
static pp_status curvature(double y, double *value, void *model)
{
    *value = k25_ray_curvature(model, y) / y;
    return PP_OK;
}

static pp_status find_tangency(k25_model p, pp_estimate *y)
{
    double ceiling = 2 * (p.a + p.m) / p.b;
    return pp_root_bracketed(curvature, &p, K25_FINE * ceiling, ceiling, 0, y);
}

/* Starts P2 on the ray whatever the curvature, and sees whether it lasts. */
static pp_status try_arrival(const k25_model *p, double y, bool expected, pp_tally *tally)
{
    k25_course course = {.model = *p, .tolerance = K25_TRIAL, .goal = K25_UNTIL_MIGRATION};
    pp_status status = k25_follow(&course, K25_INTERACTION, (double[]){p->lambda * y, y, 0});
    pp_tally_add(tally, k25_has_sequence(&course, expected ? "P2" : ""));
    pp_path_free(&course.path);
    return status;
}

static pp_status try_section_3(k25_model p, double share, pp_tally *tally)
{
    pp_estimate y = {0};
    pp_status status = find_tangency(p, &y);
    pp_tally_add(&tally[TANGENCY],
                 pp_agree(y.value, k25_tangency_y(&p), AGREEMENT) && y.value < p.a / p.b);
    status = status == PP_OK ? try_arrival(&p, share * p.eps, true, &tally[DEFINED]) : status;

    p.lambda = k25_lambda_eps(&p);
    status = status == PP_OK ? find_tangency(p, &y) : status;
    pp_tally_add(&tally[LAMBDA_EPS],
                 pp_agree(y.value, p.eps, AGREEMENT) && p.lambda > k25_lambda_star(&p));

    p.lambda /= share;
    double above_q = (k25_tangency_y(&p) + p.eps) / 2;
    return status == PP_OK ? try_arrival(&p, above_q, false, &tally[UNDEFINED]) : status;
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    k25_model p = k25_sample(rng), balanced = p;
    balanced.lambda = k25_lambda_star(&p);
    const double centre[] = {p.m / (p.k * p.b), p.a / p.b};
    double z[2];
    z[K25_X] = centre[K25_X] * pp_random_log_uniform(rng, 0.2, 5);
    z[K25_Y] = centre[K25_Y] * pp_random_log_uniform(rng, 0.2, 5);
    double share = pp_random_uniform(rng, 0.05, 0.95);
    pp_tally_add(&tally[EQUILIBRIUM_SIDE], centre[K25_X] < p.lambda * centre[K25_Y]);

    pp_status status = try_lemma_1(&p, z, share, tally);
    const struct {
        const k25_model *model;
        pp_field field;
        bool conserved;
        size_t statement;
    } flows[] = {{&p, k25_migration, true, LINEAR_MIGRATION},
                 {&p, k25_interaction, false, LINEAR_INTERACTION},
                 {&balanced, k25_interaction, true, LINEAR_INTERACTION}};
    for (size_t i = 0; i < PP_COUNT(flows) && status == PP_OK; i++) {
        status = try_linear_integral(flows[i].model, flows[i].field, z, flows[i].conserved,
                                     &tally[flows[i].statement]);
    }
    status = status == PP_OK ? try_definition(p, z, tally) : status;
    return status == PP_OK ? try_section_3(p, share, tally) : status;
}

/* One oval from the start, with lambda below, above and at m/(ak). */
static pp_status draw(pp_run *run, k25_model p)
{
    static const double FACTORS[] = {0.8, 1.2, 1};
    double x0 = pp_run_parameter(run, "x0");
    const double z[] = {x0, k25_floor(&p, x0)};
    pp_table *ovals = pp_report_table(run, "ovals", K25_CURVE_COLUMNS);
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(FACTORS) && status == PP_OK; i++) {
        p.lambda = FACTORS[i] * k25_lambda_star(&p);
        status = k25_draw_oval(ovals, &p, z, (int)i);
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    k25_model p = k25_read_model_without_c(run);
    pp_report_estimate(run, "lambda_star", k25_estimate(k25_lambda_star(&p), k25_lambda_star(&p)));
    pp_report_estimate(run, "lambda_eps", k25_estimate(k25_lambda_eps(&p), k25_lambda_eps(&p)));
    pp_status status = pp_report_trials(run, trial, NAMES, STATEMENTS);
    return status == PP_OK && pp_run_wants_tables(run) ? draw(run, p) : status;
}

const pp_experiment k25_invariants = {
    .summary = "lemmas 1 and 2 and the condition of section 3, tried on seeded samples",
    .order = 3,
    .parameters = {k25_parameters, k25_parameter_x0, pp_trial_parameters},
    .compute = compute};

/**
 * {{claims definition lemma1-* lemma2-* section3-*}}
 *
 * Both lemmas and section 3 hold on all {{parameter samples}} samples. The example of section 6.1
 * meets condition (14), with $\lambda^* = {{lambda_star|4f}}$ and
 * $\lambda_\varepsilon = {{lambda_eps|4f}}$.
 *
 * {{figure fig01-gain}}
 */
