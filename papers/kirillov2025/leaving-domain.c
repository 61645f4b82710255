/**
 * ## Who leaves and who returns
 *
 * A migration starts on the plane $n = 0$, with $x < \lambda y$. If $y$ falls to the floor before $n$
 * has recovered, the predator leaves; otherwise it returns to the interaction. Lemma 3 gives the line
 * between the leaving domain $K_1$ and the domain of return $K_2$:
 *
 * $$x = w(y) = \frac{\lambda a}{m}\,\frac{y - \varepsilon}{(y/\varepsilon)^{a/m} - 1}.$$
 *
 * We find the line without this formula, by running $P_{21}$ backwards from points with
 * $y = \varepsilon$ and $n = 0$. The paper's (15) puts those points at $y = a/b$, and we try that too.
 */
#include "core/trials.h"
#include "patch_drawing.h"
#include "patch_lap.h"

#include <math.h>

enum {
    LINE,
    RAY_PRINTED,
    RAY_PRINTED_BY_FORMULA,
    SOLUTION_PRINTED,
    SOLUTION_PRINTED_BY_RATE,
    SOLUTION_CORRECTED,
    MONOTONE,
    BENDING,
    DOMAINS,
    SHRINKS,
    SHRINKS_BY_FORMULA,
    GROWS,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"line",
                                              "ray_printed",
                                              "ray_printed_by_formula",
                                              "solution_printed",
                                              "solution_printed_by_rate",
                                              "solution_corrected",
                                              "monotone",
                                              "bending",
                                              "domains",
                                              "shrinks",
                                              "shrinks_by_formula",
                                              "grows"};

static const double AGREEMENT = 1e-7;

static void migration_backwards(double t, const double *state, double *rate, void *model)
{
    k25_migration(t, state, rate, model);
    for (size_t i = 0; i < K25_DIMENSION; i++) {
        rate[i] = -rate[i];
    }
}

static double deficit(double t, const double *state, void *model)
{
    (void)t, (void)model;
    return -state[K25_N];
}

/* The start of the migration that ends at (excess lambda y, y, 0). */
static pp_status find_origin(k25_model p, double excess, double y, double *state)
{
    double t = 0, floor[2 * K25_DIMENSION];
    state[K25_X] = excess * p.lambda * y;
    state[K25_Y] = y;
    state[K25_N] = 0;
    return pp_event_find(&(pp_ode){K25_DIMENSION, migration_backwards, NULL, &p},
                         k25_accuracy(&p, K25_TRIAL, state, floor),
                         (pp_guard){deficit, PP_NEGATIVE}, K25_FOREVER, &t, state);
}

static bool is_on_line(const k25_model *p, const double *z)
{
    return pp_agree(z[K25_X], k25_leaving_line(p, z[K25_Y]), AGREEMENT);
}

static double slope(const double *from, const double *to)
{
    return (to[K25_X] - from[K25_X]) / (to[K25_Y] - from[K25_Y]);
}

static pp_status try_lemma_3(const k25_model *p, double excess, pp_tally *tally)
{
    double z[3][K25_DIMENSION] = {{0}}, printed[K25_DIMENSION] = {0};
    pp_status status = find_origin(*p, excess, p->a / p->b, printed);
    pp_tally_add(&tally[RAY_PRINTED], is_on_line(p, printed));
    for (size_t i = 0; i < 3 && status == PP_OK; i++) {
        status = find_origin(*p, excess + (double)i, p->eps, z[i]);
        pp_tally_add(&tally[LINE], is_on_line(p, z[i]));
    }
    double y = excess * p->a / p->b;
    const double on_line[] = {k25_leaving_line(p, y), y};
    double n = k25_migration_n(p, on_line, log(excess) / p->m, p->lambda); /* at y = a/b */
    pp_tally_add(&tally[RAY_PRINTED_BY_FORMULA], fabs(n) < AGREEMENT);

    pp_tally_add(&tally[MONOTONE], (slope(z[0], z[1]) > 0) == (p->a < p->m));
    pp_tally_add(&tally[BENDING], (slope(z[1], z[2]) > slope(z[0], z[1])) == (p->a > p->m));
    return status;
}

/* The solution of P21 that the proof of Lemma 3 writes out. */
static pp_status try_solution(k25_model p, const double *z, pp_tally *tally)
{
    const double instant = 1e-9, rough = 1e-4;
    double state[] = {z[K25_X], z[K25_Y], 0}, rate[K25_DIMENSION], t = 0.1 / (p.a + p.m);
    k25_migration(0, state, rate, &p);
    pp_tally_add(&tally[SOLUTION_PRINTED_BY_RATE],
                 pp_agree(k25_migration_n(&p, z, instant, 1) / instant, rate[K25_N], rough));
    pp_status status = k25_flow(&p, k25_migration, t, state);
    pp_tally_add(&tally[SOLUTION_PRINTED],
                 pp_agree(state[K25_N], k25_migration_n(&p, z, t, 1), AGREEMENT));
    pp_tally_add(&tally[SOLUTION_CORRECTED],
                 pp_agree(state[K25_N], k25_migration_n(&p, z, t, p.lambda), AGREEMENT));
    return status;
}

/**
 * Lemma 4 says that $K_1$ shrinks as $\lambda$ grows. But $w$ is proportional to $\lambda$, and $K_1$
 * lies to the left of the line, so it must grow: a predator that needs more food leaves more readily.
 * We start the same migration with two values of $\lambda$, and see what the integrator does.
 */
static pp_status try_lemma_4(const k25_model *p, double factor, const double *z, pp_tally *tally)
{
    k25_model needier = *p;
    needier.lambda *= factor;
    bool leaves = false, needier_leaves = false;
    pp_status status = k25_leaves_from(p, z, &leaves);
    status = status == PP_OK ? k25_leaves_from(&needier, z, &needier_leaves) : status;
    double w = k25_leaving_line(p, z[K25_Y]);
    pp_tally_add(&tally[DOMAINS], leaves == (z[K25_Y] < p->eps || z[K25_X] < w));
    pp_tally_add(&tally[SHRINKS], leaves || !needier_leaves);
    pp_tally_add(&tally[GROWS], needier_leaves || !leaves);
    pp_tally_add(&tally[SHRINKS_BY_FORMULA], k25_leaving_line(&needier, z[K25_Y]) <= w);
    return status;
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    k25_model p = k25_sample(rng);
    double z[2];
    z[K25_Y] = p.eps * pp_random_log_uniform(rng, 0.5, 5);
    z[K25_X] = p.lambda * z[K25_Y] * pp_random_uniform(rng, 0.02, 0.9);
    pp_status status = try_lemma_3(&p, pp_random_uniform(rng, 1.1, 3), tally);
    status = status == PP_OK ? try_solution(p, z, tally) : status;
    return status == PP_OK ? try_lemma_4(&p, pp_random_uniform(rng, 1.1, 2), z, tally) : status;
}

/* The two lines, and the two migrations from a point midway between them. */
static pp_status report_example(pp_run *run, const k25_model *models)
{
    double y = 2 * models[0].eps;
    double x = (k25_leaving_line(&models[0], y) + k25_leaving_line(&models[1], y)) / 2;
    x = fmin(x, (k25_leaving_line(&models[0], y) + models[0].lambda * y) / 2);
    pp_report_estimate(run, "between_x", k25_estimate(x, x));
    pp_report_value(run, "between_y", y, 0);
    pp_table *lines = pp_report_table(run, "lines", K25_CURVE_COLUMNS);
    pp_table *migrations = pp_report_table(run, "migrations", K25_CURVE_COLUMNS);
    pp_tally as_we_say = {0};
    pp_status status = PP_OK;
    for (int i = 0; i < 2 && status == PP_OK; i++) {
        k25_course course = {
            .model = models[i], .tolerance = K25_TRIAL, .goal = K25_UNTIL_DECISION};
        status = k25_follow(&course, K25_MIGRATION, (double[]){x, y, 0});
        if (status == PP_OK) {
            status = k25_draw_flow(migrations, &models[i], k25_migration, (double[]){x, y, 0}, 0,
                                   pp_path_last(&course.path)->t_end, i);
        }
        pp_tally_add(&as_we_say, (course.departures > 0) == (i == 1));
        k25_draw_leaving_line(lines, &models[i], 1.5 * y, i);
        pp_path_free(&course.path);
    }
    pp_report_tally(run, "only_needier_leaves", as_we_say);
    return status;
}

static pp_status compute(pp_run *run)
{
    k25_model models[] = {k25_read_model_without_c(run), k25_read_model_without_c(run)};
    models[1].lambda *= pp_run_parameter(run, "factor");
    pp_report_estimate(run, "lambda_2", k25_estimate(models[1].lambda, models[1].lambda));
    pp_status status = pp_report_trials(run, trial, NAMES, STATEMENTS);
    return status == PP_OK ? report_example(run, models) : status;
}

static const pp_parameter FACTOR[] = {
    {"factor", 1.4, 1.01, 10, PP_REAL, "the second lambda of the figure, over the first"}, {0}};

const pp_experiment k25_leaving_domain = {
    .summary = "lemmas 3 and 4: the line between leaving and returning",
    .order = 4,
    .parameters = {k25_parameters, FACTOR, pp_trial_parameters},
    .defaults = "lambda=3",
    .compute = compute};

/**
 * {{claims lemma3-* lemma4*}}
 *
 * Lemma 3 holds, and **Lemma 4 has its inclusion reversed**. With the other parameters of section 6.1,
 * a migration from $({{between_x|3f}}, {{between_y}}, 0)$ returns for $\lambda = {{parameter lambda}}$
 * and leaves for $\lambda = {{lambda_2}}$. The paper uses Lemma 4 only to prove Lemma 8, and there it
 * is the reversed inclusion that is needed.
 *
 * For $a > m$ the paper calls $w$ by the Russian word for concave, and there $w'' > 0$. Many Russian
 * textbooks use the word so, against the English usage, and we read it in their sense.
 *
 * {{figure fig02-domains}}
 */
