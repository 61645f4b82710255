/**
 * ## The regimes at and below $\lambda^*$
 *
 * Section 7 makes three statements. At $\lambda = \lambda^*$, a predator that arrives on the ray runs
 * round its oval and back to the start. One that arrives on the level part of the floor runs through
 * $P_2$ and $P_{21}$, and again back to the start. Below $\lambda^*$, one that arrives on the ray stays
 * in $P_2$ for ever (Lemma 9). So $\lambda^*$ is a bifurcation value for the sequence of regimes.
 *
 * These are hard cases for an integrator. In the first, $n$ touches zero without crossing it. In the
 * second, the migration meets both its switching surfaces at once. And "for ever" needs an argument:
 * if $n$ has not turned negative in one whole oval, then by Lemma 1 it never will.
 */
#include "core/trials.h"
#include "patch_drawing.h"

#include <math.h>

enum {
    RAY_CLOSES,
    LEVEL_CLOSES,
    STAYS,
    BIFURCATES,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"ray_closes", "level_closes", "stays", "bifurcates"};

static const double AGREEMENT = 1e-7;

/* The course from an arrival at `corners` times the corner lambda eps of the floor. */
static pp_status follow(k25_course *course, double lambda_factor, double corners)
{
    k25_model *p = &course->model;
    p->lambda = lambda_factor * k25_lambda_star(p);
    course->tolerance = K25_TRIAL;
    pp_status status = k25_follow_arrival(course, corners * p->lambda * p->eps);
    return course->obstacle == K25_SETTLES ? PP_OK : status;
}

static bool is_back_at_start(const k25_course *course)
{
    const double *start = course->path.legs[0].start, *end = pp_path_last(&course->path)->end;
    return pp_agree(start[K25_X], end[K25_X], AGREEMENT) &&
           pp_agree(start[K25_Y], end[K25_Y], AGREEMENT) &&
           fabs(end[K25_N]) < AGREEMENT * start[K25_X] / course->model.a;
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    const double nearly = 1e-4;
    k25_model p = k25_sample(rng);
    double on_ray = pp_random_uniform(rng, 0.05, 0.95);
    double on_level = pp_random_uniform(rng, 1.05, 4);
    double below = pp_random_uniform(rng, 0.05, 0.99);
    const struct {
        double lambda_factor, corners;
        const char *regimes;
        bool closes;
        size_t statement;
    } cases[] = {{1, on_ray, "P2", true, RAY_CLOSES},
                 {1, on_level, "P2 P21", true, LEVEL_CLOSES},
                 {below, on_ray, "P2", false, STAYS},
                 {1 - nearly, on_ray, "P2", false, BIFURCATES},
                 {1 + nearly, on_ray, "P2 P21", false, BIFURCATES}};
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(cases) && status == PP_OK; i++) {
        k25_course course = {.model = p, .goal = K25_UNTIL_DECISION};
        status = follow(&course, cases[i].lambda_factor, cases[i].corners);
        pp_tally_add(&tally[cases[i].statement], status == PP_OK && course.returns == 0 &&
                                                     k25_has_sequence(&course, cases[i].regimes) &&
                                                     is_back_at_start(&course) == cases[i].closes);
        pp_path_free(&course.path);
    }
    return status;
}

static pp_status draw(pp_run *run)
{
    static const struct {
        const char *table;
        double lambda_factor, corners;
    } PANELS[] = {
        {"below", 0.9, 0.6}, {"at-ray", 1, 0.6}, {"at-level", 1, 1.5}, {"above", 1.1, 0.6}};
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(PANELS) && status == PP_OK; i++) {
        k25_course course = {.model = k25_read_rates(run),
                             .goal = K25_UNTIL_TIME,
                             .t_end = pp_run_parameter(run, "t_end")};
        course.model.c = pp_run_parameter(run, "c");
        status = follow(&course, PANELS[i].lambda_factor, PANELS[i].corners);
        if (status == PP_OK) {
            status =
                k25_draw_course(pp_report_table(run, PANELS[i].table, K25_CURVE_COLUMNS), &course);
        }
        pp_path_free(&course.path);
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    pp_status status = pp_report_trials(run, trial, NAMES, STATEMENTS);
    return status == PP_OK && pp_run_wants_tables(run) ? draw(run) : status;
}

static const pp_parameter SPAN[] = {{"t_end", 18, 0.001, 200, PP_REAL, "length of the figure"},
                                    {0}};

const pp_experiment k25_regime_sequences = {
    .summary = "section 7 and lemma 9: the regimes for lambda at and below m/(ak)",
    .order = 7,
    .parameters = {k25_parameters + 1, k25_parameter_c, SPAN, pp_trial_parameters},
    .compute = compute};

/**
 * {{claims section7-* lemma9}}
 *
 * All hold on the {{parameter samples}} samples. The paper inserts $P_-$ and $P_+$ at each return to the
 * start, and then sets them aside as having no effect. We leave them out too: they undo each other, and
 * $P_-$ as defined needs $n < 0$.
 *
 * {{figure sequences}}
 */
