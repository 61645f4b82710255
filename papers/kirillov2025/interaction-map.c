/**
 * ## The map of the interaction
 *
 * An interaction that starts at a point $z$ of the plane $n = 0$, with $x > \lambda y$, ends at a
 * point $F(z, \lambda)$ of the same oval. Lemma 5 says that $F$ exists for $\lambda \ge \lambda^*$.
 * The points of an oval are ordered by their angle about the equilibrium, and Lemma 6 says that $F$
 * reverses this order and moves back as $\lambda$ grows.
 */
#include "core/trials.h"
#include "patch_drawing.h"
#include "patch_oval.h"

#include <math.h>
#include <string.h>

enum {
    EXISTS,
    FALLS_IN_Z,
    FALLS_IN_LAMBDA,
    CONTINUOUS_WIDE,
    CONTINUOUS_CASE_1,
    CONTINUOUS_CASE_2,
    H_FALLS,
    M_MIN,
    LEAVES,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"exists",
                                              "falls_in_z",
                                              "falls_in_lambda",
                                              "continuous_wide",
                                              "continuous_case_1",
                                              "continuous_case_2",
                                              "h_falls",
                                              "m_min",
                                              "leaves"};

static const double AGREEMENT = 1e-7;

static pp_status try_lemma_5(const k25_model *p, gsl_rng *rng, pp_tally *tally)
{
    double lambda = gsl_rng_uniform_int(rng, 4) ? p->lambda : k25_lambda_star(p);
    double z[2], image[2];
    z[K25_Y] = p->a / p->b * pp_random_log_uniform(rng, 0.1, 3);
    z[K25_X] = lambda * z[K25_Y] * pp_random_log_uniform(rng, 1.05, 4);
    pp_status status = k25_map_f(p, lambda, z, image);
    pp_tally_add(&tally[EXISTS], status == PP_OK && image[K25_X] < lambda * image[K25_Y]);
    return status == PP_NO_ANSWER ? PP_OK : status;
}

/* From lambda* at share 0 to the end of Lemma 7's range at share 1. */
static double lambda_at(const k25_oval *oval, double share)
{
    double low = k25_lambda_star(&oval->model);
    return low + share * (oval->lambda_top - low);
}

enum {
    Z1,
    Z2,
    F_Z1,
    F_Z2,
    F_Z2_SMALLER_LAMBDA,
    LEMMA_6_POINTS
};

static double surplus(double t, const double *state, void *model)
{
    (void)t;
    return state[K25_X] - ((const k25_model *)model)->lambda * state[K25_Y];
}

/* z1 and z2 lie at two shares of the time that the oval spends in x > lambda y, for the larger of
 * the two lambdas. */
static pp_status lemma_6_points(const k25_oval *oval, const double *lambdas, const double *shares,
                                double z[LEMMA_6_POINTS][K25_DIMENSION])
{
    k25_model p = oval->model;
    p.lambda = lambdas[1];
    double state[K25_DIMENSION] = {0}, time = 0, floor[2 * K25_DIMENSION];
    pp_status status = k25_oval_on_ray(oval, p.lambda, state);
    memcpy(z[Z1], state, sizeof state);
    memcpy(z[Z2], state, sizeof state);
    if (status == PP_OK) {
        status = pp_event_find(&(pp_ode){K25_DIMENSION, k25_interaction, NULL, &p},
                               k25_accuracy(&p, K25_TRIAL, state, floor),
                               (pp_guard){surplus, PP_NEGATIVE}, K25_FOREVER, &time, state);
    }
    for (size_t i = 0; i < 2 && status == PP_OK; i++) {
        status = k25_flow(&p, k25_interaction, shares[i] * time, z[Z1 + i]);
        status = status == PP_OK ? k25_map_f(&p, p.lambda, z[Z1 + i], z[F_Z1 + i]) : status;
    }
    return status == PP_OK ? k25_map_f(&p, lambdas[0], z[Z2], z[F_Z2_SMALLER_LAMBDA]) : status;
}

static pp_status try_lemma_6(const k25_oval *oval, gsl_rng *rng, pp_tally *tally)
{
    double lambdas[2], shares[2], z[LEMMA_6_POINTS][K25_DIMENSION] = {{0}};
    lambdas[1] = pp_random_uniform(rng, 0.05, 0.95);
    lambdas[0] = lambdas[1] * pp_random_uniform(rng, 0.05, 0.95);
    for (size_t i = 0; i < 2; i++) {
        lambdas[i] = lambda_at(oval, lambdas[i]);
        shares[i] = pp_random_uniform(rng, 0.02, 0.98);
    }
    pp_status status = lemma_6_points(oval, lambdas, shares, z);
    double angle[LEMMA_6_POINTS];
    for (size_t i = 0; i < LEMMA_6_POINTS; i++) {
        angle[i] = k25_oval_angle(oval, z[i]);
    }
    pp_tally_add(&tally[FALLS_IN_Z], (angle[Z1] < angle[Z2]) == (angle[F_Z1] > angle[F_Z2]));
    pp_tally_add(&tally[FALLS_IN_LAMBDA], angle[F_Z2_SMALLER_LAMBDA] > angle[F_Z2]);
    return status;
}

/**
 * Section 5 fixes an oval, by its point $M^*$ on the ray of $\lambda^*$, and lets the predator arrive
 * at its lower point $M(\lambda)$ on the ray $x = \lambda y$. Lemma 7 says, in three cases, that
 * $H(\lambda) = F(M(\lambda), \lambda)$ is continuous. No finite computation can show continuity, but
 * one can hunt for a jump. We take the largest change of $H$ on a grid, and halve its interval ten
 * times, always keeping the half with the larger change. A jump would stay; the change must instead
 * shrink at least eightfold. (At $\lambda^*$, $H$ behaves like a square root.)
 */
enum {
    GRID = 6,
    HALVINGS = 10,
    LEAST_SHRINKING = 8
};

typedef struct {
    double share, angle;
} h_value;

static pp_status evaluate_h(const k25_oval *oval, double share, h_value *value)
{
    double h[2] = {0};
    pp_status status = k25_map_h(oval, lambda_at(oval, share), h);
    *value = (h_value){share, share > 0 ? k25_oval_angle(oval, h) : 2 * M_PI};
    return status;
}

static double change(const h_value *ends)
{
    return fabs(ends[1].angle - ends[0].angle);
}

static pp_status try_lemma_7(const k25_oval *oval, pp_tally *continuous, pp_tally *falls)
{
    h_value grid[GRID + 1] = {{0}};
    size_t steepest = 0;
    pp_status status = evaluate_h(oval, 0, &grid[0]);
    for (size_t i = 0; i < GRID && status == PP_OK; i++) {
        status = evaluate_h(oval, (double)(i + 1) / GRID, &grid[i + 1]);
        pp_tally_add(falls, grid[i + 1].angle < grid[i].angle);
        steepest = change(&grid[i]) > change(&grid[steepest]) ? i : steepest;
    }
    h_value ends[] = {grid[steepest], grid[steepest + 1]};
    for (size_t i = 0; i < HALVINGS && status == PP_OK; i++) {
        h_value halves[] = {ends[0], ends[0], ends[1]};
        status = evaluate_h(oval, (ends[0].share + ends[1].share) / 2, &halves[1]);
        ends[change(&halves[0]) > change(&halves[1]) ? 1 : 0] = halves[1];
    }
    pp_tally_add(continuous, LEAST_SHRINKING * change(ends) < change(&grid[steepest]));
    return status;
}

/**
 * Lemma 8 says that $H(\lambda)$ lies in the leaving domain for all $\lambda$ from $\lambda^*$ to some
 * $\lambda(M^*)$. We find that value where $H$ first meets the leaving line, and check by integration that
 * the predator leaves at smaller ones. The proof uses a point $M_{\min}$ where the oval meets the
 * leaving line of $\lambda^*$. It is $F(N^*, \lambda^*)$, where $N^*$ is the oval's right point on
 * $y = \varepsilon$.
 */
static pp_status try_lemma_8(const k25_oval *oval, gsl_rng *rng, pp_tally *tally)
{
    k25_model p = oval->model;
    p.lambda = k25_lambda_star(&p);
    double z[2] = {0};
    pp_estimate last = {0};
    pp_status status = k25_map_f(&p, p.lambda, oval->n_star, z);
    pp_tally_add(&tally[M_MIN], pp_agree(z[K25_X], k25_leaving_line(&p, z[K25_Y]), AGREEMENT));
    status = status == PP_OK ? k25_oval_last_leaving(oval, &last) : status;
    for (int third = 0; third < 3 && status == PP_OK; third++) {
        double share = (third + pp_random_uniform(rng, 0.02, 0.98)) / 3;
        p.lambda = (1 - share) * k25_lambda_star(&p) + share * last.value;
        bool leaves = false;
        status = k25_map_h(oval, p.lambda, z);
        status = status == PP_OK ? k25_leaves_from(&p, z, &leaves) : status;
        pp_tally_add(&tally[LEAVES], leaves && last.value > k25_lambda_star(&p));
    }
    return status;
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    k25_model p = k25_sample(rng);
    double y = p.eps * sqrt(pp_random_uniform(rng, 0.05, 0.95));
    k25_oval oval = {0}, corner = {0}; /* through M*, and through A* */
    pp_status status = try_lemma_5(&p, rng, tally);
    if (status == PP_OK) {
        status = k25_oval_through(&p, (double[]){k25_lambda_star(&p) * y, y}, &oval);
    }
    if (status == PP_OK) {
        status = k25_oval_through(&p, (double[]){k25_lambda_star(&p) * p.eps, p.eps}, &corner);
    }
    size_t which = corner.lambda_top == k25_lambda_eps(&p) ? CONTINUOUS_WIDE
                   : oval.lambda_top == k25_lambda_eps(&p) ? CONTINUOUS_CASE_1
                                                           : CONTINUOUS_CASE_2;
    status = status == PP_OK ? try_lemma_6(&oval, rng, tally) : status;
    status = status == PP_OK ? try_lemma_7(&oval, &tally[which], &tally[H_FALLS]) : status;
    return status == PP_OK ? try_lemma_8(&oval, rng, tally) : status;
}

/** The figures show the oval of section 6.1. */
static pp_status draw_lemma_6(pp_run *run, const k25_oval *oval)
{
    const double lambdas[] = {lambda_at(oval, 0.1), lambda_at(oval, 0.6)}, shares[] = {0.25, 0.65};
    pp_report_value(run, "lambda_1", lambdas[0], K25_FINE * lambdas[0]);
    pp_report_value(run, "lambda_2", lambdas[1], K25_FINE * lambdas[1]);
    double z[LEMMA_6_POINTS][K25_DIMENSION] = {{0}};
    pp_status status = lemma_6_points(oval, lambdas, shares, z);
    pp_table *points = pp_report_table(run, "monotone", "point,x,y");
    for (int i = 0; i < LEMMA_6_POINTS; i++) {
        PP_ROW(points, i, z[i][K25_X], z[i][K25_Y]);
    }
    return status;
}

static pp_status draw_lemma_8(pp_run *run, const k25_oval *oval, double last_lambda)
{
    enum {
        ARC_POINTS = 30
    };
    k25_model p = oval->model;
    p.lambda = k25_lambda_star(&p);
    double z[2] = {0};
    pp_status status = k25_map_f(&p, p.lambda, oval->n_star, z);
    pp_table *points = pp_report_table(run, "named", "point,x,y");
    PP_ROW(points, 0, oval->m_star[K25_X], oval->m_star[K25_Y]);
    PP_ROW(points, 1, p.lambda * p.eps, p.eps);
    PP_ROW(points, 2, oval->n_star[K25_X], p.eps);
    PP_ROW(points, 3, z[K25_X], z[K25_Y]);
    k25_draw_leaving_line(pp_report_table(run, "line", K25_CURVE_COLUMNS), &p, 2 * z[K25_Y], 0);
    pp_table *arc = pp_report_table(run, "arc", "lambda,x,y");
    for (int i = 0; i <= ARC_POINTS && status == PP_OK; i++) {
        double lambda = p.lambda + (last_lambda - p.lambda) * pow((double)i / ARC_POINTS, 2);
        status = k25_map_h(oval, lambda, z);
        PP_ROW(arc, lambda, z[K25_X], z[K25_Y]);
    }
    return status == PP_OK
               ? k25_draw_oval(pp_report_table(run, "oval", K25_CURVE_COLUMNS), &p, oval->m_star, 0)
               : status;
}

static pp_status compute(pp_run *run)
{
    k25_model p = k25_read_model_without_c(run);
    double x0 = pp_run_parameter(run, "x0");
    k25_oval oval = {0};
    pp_estimate last = {0};
    pp_status status = pp_report_trials(run, trial, NAMES, STATEMENTS);
    if (status == PP_OK) {
        status = k25_oval_through(&p, (double[]){x0, k25_floor(&p, x0)}, &oval);
    }
    if (status == PP_OK && oval.m_star[K25_Y] >= p.eps) {
        return pp_fail(PP_NO_ANSWER, "the oval through x0 has no point M* below the floor eps");
    }
    status = status == PP_OK ? k25_oval_last_leaving(&oval, &last) : status;
    if (status != PP_OK) {
        return status;
    }
    pp_report_estimate(run, "last_leaving_lambda", last);
    status = draw_lemma_6(run, &oval);
    return status == PP_OK ? draw_lemma_8(run, &oval, last.value) : status;
}

const pp_experiment k25_interaction_map = {
    .summary = "lemmas 5 to 8: the map from the start of an interaction to its end",
    .order = 5,
    .parameters = {k25_parameters, k25_parameter_x0, pp_trial_parameters},
    .defaults = "samples=100",
    .compute = compute};

/**
 * {{claims lemma5 lemma6-* lemma7-* lemma8*}}
 *
 * All four lemmas hold. The three cases of Lemma 7 had {{continuous_wide_trials}},
 * {{continuous_case_1_trials}} and {{continuous_case_2_trials}} of the {{parameter samples}} samples.
 * On the oval of section 6.1 the predator leaves for every $\lambda$ up to {{last_leaving_lambda|4f}},
 * which is the whole range of condition (14).
 *
 * {{figure fig03-monotone}}
 *
 * {{figure fig04-leaving-arc}}
 */
