/**
 * ## Theorem 1
 *
 * Let the predator arrive on the ray at $x_M$, within the range of Lemma 8. Take $x_0 > 0$ and
 * $n_0 < 0$, and let $c$ solve
 *
 * $$n_0 c = \psi(c) = \ln\left|\frac{a - cx_M}{a - cx_0}\right|,$$
 *
 * with either $x_0 > x_M > a/c$, which is (25), or $x_0 < x_M < a/c$ and $x_0 - x_M > an_0$, which is
 * (26). Then, says the theorem, the trajectory through $x = x_0$, $y = 0$, $n = n_0$ is closed.
 *
 * The equation makes $P_1$ lead from $(x_0, n_0)$ to the arrival. The proof also takes $(x_0, n_0)$ to
 * be the point at which the lap from $x_M$ departs, but the statement does not say so. We test both
 * readings, with all five regimes integrated.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_lap.h"

#include <gsl/gsl_poly.h>
#include <math.h>

enum {
    CLOSES_AS_PROVED,
    DEPARTS_BEYOND,
    REACHES_25,
    REACHES_26,
    CLOSES_25,
    CLOSES_26,
    TRUE_ROOT,
    SPURIOUS_MISSES,
    SPURIOUS_UNIQUE,
    SPURIOUS_UNIQUE_BY_EXTREMA,
    PSI_CONCAVE,
    CURVE_PRINTED,
    CURVE_PRINTED_BY_RATE,
    CURVE_CORRECTED,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {"closes_as_proved",
                                              "departs_beyond",
                                              "reaches_25",
                                              "reaches_26",
                                              "closes_25",
                                              "closes_26",
                                              "true_root",
                                              "spurious_misses",
                                              "spurious_unique",
                                              "spurious_unique_by_extrema",
                                              "psi_concave",
                                              "curve_printed",
                                              "curve_printed_by_rate",
                                              "curve_corrected"};

static const double AGREEMENT = 1e-7;

/* The data of equation (27). */
typedef struct {
    k25_model model;
    double x_m, x0, n0;
    double sign; /* of the fraction inside the modulus, for `unfolded` */
} closure;

static k25_course course_to_arrival(const closure *problem, double c)
{
    k25_course course = {
        .model = problem->model, .tolerance = K25_TRIAL, .goal = K25_UNTIL_ARRIVAL};
    course.model.c = c;
    return course;
}

static pp_status lap_closes(const closure *problem, double c, bool *closes)
{
    k25_course course = course_to_arrival(problem, c);
    pp_status status = k25_follow_arrival(&course, problem->x_m);
    *closes = k25_has_sequence(&course, "P2 P21 P1") &&
              pp_agree(course.last[K25_X], problem->x_m, AGREEMENT);
    pp_path_free(&course.path);
    return status;
}

static pp_status alone_reaches(const closure *problem, double c, bool *reaches)
{
    k25_course course = course_to_arrival(problem, c);
    pp_status status = k25_follow(&course, K25_ALONE, (double[]){problem->x0, 0, problem->n0});
    *reaches = pp_agree(course.last[K25_X], problem->x_m, AGREEMENT);
    pp_path_free(&course.path);
    return status;
}

/**
 * The modulus admits spurious roots, at which the prey would have to pass its equilibrium $a/c$. To
 * count the roots without meeting the poles of $\psi$, we scan
 * $a - cx_M = \pm(a - cx_0)\,e^{n_0 c}$; the minus sign gives the spurious ones.
 */
enum {
    SCAN_INTERVALS = 200,
    MAX_ROOTS = 4
};

typedef struct {
    size_t count;
    pp_estimate c[MAX_ROOTS];
} root_list;

static pp_status unfolded(double c, double *value, void *context)
{
    const closure *e = context;
    *value = e->model.a - c * e->x_m - e->sign * (e->model.a - c * e->x0) * exp(e->n0 * c);
    return PP_OK;
}

static pp_status find_roots(closure e, double sign, root_list *roots)
{
    const double margin = 1.001, just_past_zero = 1e-6;
    double a = e.model.a;
    double low = a / fmax(e.x0, e.x_m) / margin, high = a / fmin(e.x0, e.x_m) * margin;
    if (sign > 0) { /* c = 0 always solves this form; the upper bound is that of k25_closing_c */
        low *= just_past_zero;
        high = fmax(3 * a / e.x_m, log(3 * e.x0 / e.x_m) / -e.n0);
    }
    e.sign = sign;
    return pp_root_scan(unfolded, &e, low, high, SCAN_INTERVALS, roots->c, MAX_ROOTS,
                        &roots->count);
}

static double psi_at(const closure *e, double c)
{
    k25_model model = e->model;
    model.c = c;
    return k25_psi(&model, e->x_m, e->x0);
}

/* A second count: psi - n0 c has three zeros between the poles if its extrema differ in sign. */
static bool has_three_spurious_roots(const closure *e)
{
    double a = e->model.a, low = 0, high = 0;
    return e->x0 > e->x_m &&
           gsl_poly_solve_quadratic(e->x_m * e->x0, -a * (e->x0 + e->x_m),
                                    a * a - a * (e->x0 - e->x_m) / e->n0, &low, &high) == 2 &&
           (psi_at(e, low) - e->n0 * low) * (psi_at(e, high) - e->n0 * high) < 0;
}

static pp_status count_spurious(const closure *e, pp_tally *tally)
{
    root_list roots = {0};
    pp_status status = find_roots(*e, -1, &roots);
    pp_tally_add(&tally[SPURIOUS_UNIQUE], roots.count == 1);
    pp_tally_add(&tally[SPURIOUS_UNIQUE_BY_EXTREMA], !has_three_spurious_roots(e));
    return status;
}

static pp_status try_spurious(const closure *e, pp_tally *tally)
{
    root_list roots = {0};
    pp_status status = find_roots(*e, -1, &roots);
    bool reaches = true;
    if (status == PP_OK && roots.count > 0) {
        status = alone_reaches(e, roots.c[0].value, &reaches);
    }
    pp_tally_add(&tally[SPURIOUS_MISSES], !reaches);
    return status;
}

/* The curve (28) against a short stretch of P1, and against its slope dn/dx. */
static pp_status try_curve(k25_model p, double x0, pp_tally *tally)
{
    const double instant = 1e-7, rough = 1e-3;
    double state[] = {x0, 0, 0}, rate[K25_DIMENSION];
    k25_alone(0, state, rate, &p);
    double near = k25_alone_gain(&p, x0 + instant * rate[K25_X], x0, 1);
    pp_tally_add(&tally[CURVE_PRINTED_BY_RATE], pp_agree(near, instant * rate[K25_N], rough));
    pp_status status = k25_flow(&p, k25_alone, 1 / (p.a + p.c * x0), state);
    for (int sign = -1; sign <= 1; sign += 2) {
        pp_tally_add(&tally[sign > 0 ? CURVE_PRINTED : CURVE_CORRECTED],
                     pp_agree(k25_alone_gain(&p, state[K25_X], x0, sign), state[K25_N], AGREEMENT));
    }
    return status;
}

/* The theorem as stated, for any (x0, n0). */
static pp_status try_as_stated(const closure *e, pp_tally *tally)
{
    root_list roots = {0};
    pp_status status = find_roots(*e, 1, &roots);
    double c = roots.c[0].value, pole = e->model.a / e->x_m;
    bool falling = e->x0 > e->x_m, exists = falling || e->x0 - e->x_m > e->model.a * e->n0;
    pp_tally_add(&tally[TRUE_ROOT],
                 exists ? roots.count == 1 && (c > pole) == falling : roots.count == 0);
    if (!falling) {
        pp_tally_add(&tally[PSI_CONCAVE],
                     psi_at(e, pole / 4) + psi_at(e, 3 * pole / 4) < 2 * psi_at(e, pole / 2));
    }
    if (status == PP_OK && roots.count > 0) {
        bool reaches = false, closes = false;
        status = alone_reaches(e, c, &reaches);
        status = status == PP_OK ? lap_closes(e, c, &closes) : status;
        pp_tally_add(&tally[falling ? REACHES_25 : REACHES_26], reaches);
        pp_tally_add(&tally[falling ? CLOSES_25 : CLOSES_26], closes);
    }
    return status == PP_OK ? try_spurious(e, tally) : status;
}

/* x0 within a factor `widest` of x_m, and n0 down to `deepest` times -x_m/a. */
static void draw_start(closure *e, gsl_rng *rng, double widest, double deepest)
{
    double ratio = pp_random_log_uniform(rng, 1.05, widest);
    e->x0 = gsl_rng_uniform_int(rng, 2) ? e->x_m * ratio : e->x_m / ratio;
    e->n0 = -e->x_m / e->model.a * pp_random_log_uniform(rng, 0.2, deepest);
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    closure e = {.model = k25_sample(rng)};
    e.x_m = e.model.lambda * e.model.eps * pp_random_uniform(rng, 0.15, 1);
    draw_start(&e, rng, 1000, 30); /* too deep for an integration to tell the roots apart */
    k25_orbit orbit = {0};
    pp_status status = count_spurious(&e, tally);
    status = status == PP_OK ? k25_orbit_through(&e.model, K25_TRIAL, e.x_m, &orbit) : status;
    if (orbit.stay.returns > 0) {
        return PP_OK; /* beyond the range of Lemma 8 */
    }
    bool closes = false;
    status = status == PP_OK ? lap_closes(&e, orbit.c, &closes) : status;
    pp_tally_add(&tally[CLOSES_AS_PROVED], closes);
    pp_tally_add(&tally[DEPARTS_BEYOND], orbit.stay.m2[K25_X] > e.x_m);

    draw_start(&e, rng, 100, 10);
    status = status == PP_OK ? try_as_stated(&e, tally) : status;
    return status == PP_OK ? try_curve(e.model, e.x0, tally) : status;
}

/* Panel 1 has the lap's own departure. Panel 0 has the same n0, and an x0 that meets (26). */
static pp_status report_example(pp_run *run, closure e)
{
    k25_stay stay, rough;
    pp_status status = k25_stay_compute(&e.model, K25_FINE, e.x_m, &stay);
    status = status == PP_OK ? k25_stay_compute(&e.model, K25_COARSE, e.x_m, &rough) : status;
    e.n0 = stay.m2[K25_N];
    if (status != PP_OK || e.n0 == 0) {
        return status != PP_OK ? status : pp_fail(PP_NO_ANSWER, "the lap departs at n0 = 0");
    }
    double starts[] = {fmax(e.x_m + e.model.a * e.n0 / 2, e.x_m / 2), stay.m2[K25_X]};
    pp_estimate n0 = k25_estimate(e.n0, rough.m2[K25_N]);
    pp_report_estimate(run, "n0", n0);
    pp_report_value(run, "rising_x0", starts[0], e.model.a * n0.error + K25_FINE * starts[0]);
    pp_report_estimate(run, "departure_x0", k25_estimate(starts[1], rough.m2[K25_X]));
    pp_table *table = pp_report_table(run, "roots", "panel,c,sign");
    for (int panel = 0; panel < 2; panel++) {
        e.x0 = starts[panel];
        for (int sign = -1; sign <= 1 && status == PP_OK; sign += 2) {
            root_list roots = {0};
            status = find_roots(e, sign, &roots);
            for (size_t i = 0; i < roots.count; i++) {
                PP_ROW(table, panel, roots.c[i].value, sign);
            }
        }
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    closure example = {.model = k25_read_model_without_c(run), .x_m = pp_run_parameter(run, "x_m")};
    pp_status status = pp_report_trials(run, trial, NAMES, STATEMENTS);
    return status == PP_OK ? report_example(run, example) : status;
}

static const pp_parameter ARRIVAL[] = {
    {"x_m", 3.5, 1e-6, 1e6, PP_REAL, "prey at the arrival, for the figure"}, {0}};

const pp_experiment k25_closing_theorem = {
    .summary = "theorem 1 as stated and as proved, and the roots of its equation",
    .order = 6,
    .parameters = {k25_parameters, ARRIVAL, pp_trial_parameters},
    .compute = compute};

/**
 * {{claims theorem1-*}}
 *
 * As proved, the theorem holds in all {{closes_as_proved_trials}} trials. As stated it does not: a
 * freely chosen $(x_0, n_0)$ leads to $x_M$, but the next lap departs somewhere else.
 *
 * Case (26) then never occurs. The product $x^m y^a$ is constant in $P_{21}$. Over a whole stay in
 * $P_2$ its logarithm changes by $b(ak\lambda - m)\int y\,dt$, which is positive for
 * $\lambda > \lambda^*$. Along the floor the product grows with $x$. So the predator always departs at
 * some $x_0 > x_M$, and a closed orbit always belongs to case (25).
 *
 * The proof discards the spurious roots correctly. It calls them unique, and there can be three when
 * $x_0$ is many times $x_M$; this does no harm.
 *
 * {{figure fig07-psi}}
 */
