/**
 * ## Beyond the paper: past the edge of the map
 *
 * As the arrival $x$ grows, the end of the interaction nears the leaving line, and crosses it. From
 * there on the migration turns back before it reaches the floor. We locate that edge on the leaving
 * line, and check by integration that the predator leaves just before it and returns just after.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_drawing.h"
#include "patch_lap.h"

#include <math.h>

enum {
    SCAN_INTERVALS = 60,
    STARTS_BEYOND = 40,
    FOLLOWED_RETURNS = 5
};

/* The edge is sought from NEAREST times the floor's corner. FARTHEST bounds that search, and the
 * starts that are tried beyond the edge. */
static const double NEAREST = 0.01, FARTHEST = 20;
static const double JUST = 1e-6;

typedef struct {
    k25_model model;
    double tolerance;
} edge_search;

static pp_status room_to_line(double log_x, double *value, void *context)
{
    const edge_search *search = context;
    k25_course course = {
        .model = search->model, .tolerance = search->tolerance, .goal = K25_UNTIL_MIGRATION};
    pp_status status = k25_follow_arrival(&course, exp(log_x));
    *value = k25_leaving_line(&course.model, course.last[K25_Y]) - course.last[K25_X];
    pp_path_free(&course.path);
    return status;
}

static pp_status find_edge(const k25_model *model, double tolerance, double *x)
{
    double corner = model->lambda * model->eps, tangency = model->lambda * k25_tangency_y(model);
    double low = NEAREST * fmin(corner, tangency);
    /* Arrivals from the tangency to the corner are undefined, so the search ends before them. */
    double high = tangency > (1 + JUST) * corner ? FARTHEST * tangency : (1 - JUST) * tangency;
    pp_estimate log_x = {0};
    size_t count = 0;
    pp_status status = pp_root_scan(room_to_line, &(edge_search){*model, tolerance}, log(low),
                                    log(high), SCAN_INTERVALS, &log_x, 1, &count);
    *x = exp(log_x.value);
    return status == PP_OK && count == 0
               ? pp_fail(
                     PP_NO_ANSWER,
                     "no arrival from x = %.6g to %.6g ends its interaction on the leaving line",
                     low, high)
               : status;
}

static pp_status report_edge(pp_run *run, const k25_model *model)
{
    double edge = 0, rough = 0;
    k25_stay before = {0}, after = {0};
    pp_status status = find_edge(model, K25_FINE, &edge);
    status = status == PP_OK ? find_edge(model, K25_COARSE, &rough) : status;
    status =
        status == PP_OK ? k25_stay_compute(model, K25_FINE, edge * (1 - JUST), &before) : status;
    if (status == PP_NO_ANSWER) {
        pp_report_note(run, "the edge is left out: %s", pp_last_error());
        return PP_OK;
    }
    pp_tally escapes = {0};
    _Atomic size_t spent = 0;
    for (int i = STARTS_BEYOND; i >= 0 && status != PP_FAILED; i--) {
        double x = edge * (1 + JUST) * pow(FARTHEST, pow((double)i / STARTS_BEYOND, 2));
        status = k25_stay_compute(model, i ? K25_TRIAL : K25_FINE, x, &after);
        status = k25_charge(&spent, after.steps, status);
        pp_tally_add(&escapes, after.obstacle == K25_ESCAPES);
    }
    if (status == PP_FAILED) {
        return status;
    }
    pp_report_estimate(run, "edge_x", k25_estimate(edge, rough));
    pp_report_statement(run, "edge_divides", before.returns == 0 && after.returns > 0);
    pp_report_tally(run, "never_leaves", escapes);
    return PP_OK;
}

/**
 * A long run cannot tell "never" from "late", so we need a criterion. Let $G = x^m y^a$ and
 * $L = mx + a\lambda y - amn$. Both are constant in $P_{21}$. Over a whole stay in $P_2$,
 *
 * $$\Delta \ln G = \kappa \int y\,dt, \qquad \Delta L = \kappa \int xy\,dt,$$
 *
 * with $\kappa = b(ak\lambda - m) > 0$. Suppose that the stay begins at $(x_1, y_1)$ with
 * $y_1 \ge a/b$. Then $x \le x_1$ throughout it, so $\Delta \ln G \ge \Delta L / x_1$. Moving from
 * $(x_1, y_1)$ to the new level of $L$ at constant $y$ raises $\ln G$ by only
 * $m \ln(1 + \Delta L/(m x_1))$, which is less. On a level of $L$, where $x > \lambda y$, $G$ grows with
 * $y$. So the next return has $y_2 > y_1$, and the argument repeats. **After one return at
 * $y \ge a/b$, the predator never reaches the floor again.** The integrator stops there and says so.
 * We also put this criterion to trial on seeded samples.
 */
static pp_status trial(gsl_rng *rng, pp_tally *rising)
{
    k25_course course = {
        .model = k25_sample(rng), .tolerance = K25_TRIAL, .goal = K25_UNTIL_DECISION};
    double z[2];
    z[K25_Y] = course.model.a / course.model.b * pp_random_log_uniform(rng, 1, 2);
    z[K25_X] = course.model.lambda * z[K25_Y] * pp_random_log_uniform(rng, 1.05, 5);
    pp_status status = PP_OK;
    for (int i = 0; i < FOLLOWED_RETURNS && status == PP_OK; i++) {
        status = k25_reach(&course, K25_INTERACTION, z);
        pp_tally_add(rising, course.departures == 0 && course.last[K25_Y] > z[K25_Y]);
        z[K25_X] = course.last[K25_X];
        z[K25_Y] = course.last[K25_Y];
    }
    return status;
}

/**
 * The switches then come ever faster, and the state keeps ever closer to the ray. Its mean motion
 * should approach the sliding of the [2023 paper](#kirillov2023-pseudo-equilibrium) with $c = 0$, which
 * is growth at the rate $(ak\lambda - m)/(1 + k\lambda)$. We measure the growth of $L$ between the last
 * two returns.
 */
static bool measure_growth(const k25_course *course, double *rate)
{
    const pp_path *path = &course->path;
    size_t last = path->count - 1 - (pp_path_last(path)->mode != K25_INTERACTION);
    if (path->count < 4 || path->legs[last].mode != K25_INTERACTION ||
        path->legs[last - 1].mode != K25_MIGRATION) {
        return false;
    }
    const pp_leg *late = &path->legs[last], *early = late - 2;
    *rate = log(k25_linear_integral(&course->model, late->start) /
                k25_linear_integral(&course->model, early->start)) /
            (late->t_start - early->t_start);
    return true;
}

static pp_status report_course(pp_run *run, const k25_model *model)
{
    k25_course fine = {.model = *model,
                       .tolerance = K25_FINE,
                       .goal = K25_UNTIL_TIME,
                       .t_end = pp_run_parameter(run, "t_end")};
    k25_course coarse = fine;
    coarse.tolerance = K25_COARSE;
    double x0 = pp_run_parameter(run, "x0"), rate = 0, rough = 0;
    pp_status status = k25_follow_arrival(&fine, x0);
    if (status == PP_FAILED && fine.returns > 0) {
        status = pp_fail(status, "%s, after %zu partial migrations; try a smaller t_end",
                         pp_last_error(), fine.returns);
    }
    status = status == PP_OK ? k25_follow_arrival(&coarse, x0) : status;
    if (status == PP_OK) {
        double returns = (double)fine.returns, departures = (double)fine.departures;
        pp_report_value(run, "returns", returns, fabs(returns - (double)coarse.returns));
        pp_report_value(run, "departures", departures,
                        fabs(departures - (double)coarse.departures));
        pp_report_estimate(run, "final_y",
                           k25_estimate(pp_path_last(&fine.path)->end[K25_Y],
                                        pp_path_last(&coarse.path)->end[K25_Y]));
        if (measure_growth(&fine, &rate) && measure_growth(&coarse, &rough)) {
            double sliding =
                (model->a * model->k * model->lambda - model->m) / (1 + model->k * model->lambda);
            pp_report_estimate(run, "growth_rate", k25_estimate(rate, rough));
            pp_report_estimate(run, "sliding_rate", k25_estimate(sliding, sliding));
        } else {
            pp_report_note(run, "no growth rate: the course does not end in partial migrations");
        }
        status = k25_draw_course(pp_report_table(run, "course", K25_CURVE_COLUMNS), &fine);
    }
    pp_path_free(&fine.path);
    pp_path_free(&coarse.path);
    return status;
}

static pp_status compute(pp_run *run)
{
    k25_model model = k25_read_model(run);
    pp_status status = pp_report_trials(run, trial, (const char *[]){"returns_rise"}, 1);
    status = status == PP_OK ? report_edge(run, &model) : status;
    return status == PP_OK ? report_course(run, &model) : status;
}

static const pp_parameter COURSE[] = {{"x0", 3.5, 1e-6, 1e6, PP_REAL, "prey at the first arrival"},
                                      {"t_end", 50, 0.001, 1000, PP_REAL, "end of the integration"},
                                      {0}};

const pp_experiment k25_escape = {
    .summary = "the edge of the return map, and a long course of the patch",
    .order = 11,
    .parameters = {k25_parameters, k25_parameter_c, COURSE, pp_trial_parameters},
    .defaults = "samples=100",
    .compute = compute};

/**
 * The edge is at $x = {{edge_x|6f}}$. All {{never_leaves_trials}} starts that we tried beyond it meet the
 * criterion. So $R$ does not jump there to another branch: it ends.
 *
 * The paper's own start comes to this after {{departures}} departures. By $t = {{parameter t_end}}$ it has
 * made {{returns}} partial migrations, and $y$ has reached {{final_y|3g}}. The growth rate is then
 * {{growth_rate|4f}}, against {{sliding_rate|4f}} for sliding. Nothing in the model limits this growth,
 * because the prey competes with itself only while the predator is away.
 *
 * {{figure long-course}}
 */
