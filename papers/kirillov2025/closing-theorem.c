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
 * The equation makes $P_1$ lead from $(x_0, n_0)$ to the arrival. The proof takes $(x_0, 0, n_0)$ to
 * be its point $M_4$, at which the lap from $x_M$ departs. The statement takes that for granted, and so
 * do we. We test it with all five regimes integrated, on samples that meet
 * [the hypotheses](#kirillov2025-model-hypotheses).
 */
#include "support/chapter.h"

#include <gsl/gsl_poly.h>

static const double AGREEMENT = 1e-7;

/* The data of equation (27). */
typedef struct {
    k25_model model;
    double x_m, x0, n0;
    double sign; /* of the fraction inside the modulus, for `unfolded` */
} closure;

/* With competition c: whether P1 leads from (x0, n0) to x_m, and whether the lap from x_m closes. */
static pp_status follow(const closure *e, double c, bool *reaches, bool *closes)
{
    k25_course alone = {.model = e->model, .tolerance = K25_TRIAL, .goal = K25_UNTIL_ARRIVAL};
    alone.model.c = c;
    k25_course lap = alone;
    PP_TRY(k25_follow(&alone, K25_ALONE, (double[]){e->x0, 0, e->n0}));
    *reaches = pp_agree(alone.last[K25_X], e->x_m, AGREEMENT);
    PP_TRY(k25_follow_arrival(&lap, e->x_m));
    *closes = k25_has_sequence(&lap, "P2 P21 P1") && pp_agree(lap.last[K25_X], e->x_m, AGREEMENT);
    return PP_OK;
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

/** The steps of the proof that concern $P_1$ alone are tried at freely chosen $(x_0, n_0)$. */
static pp_status try_free_point(pp_sample *sample, const closure *e)
{
    root_list roots = {0};
    PP_TRY(find_roots(*e, 1, &roots));
    double c = roots.c[0].value, pole = e->model.a / e->x_m;
    bool falling = e->x0 > e->x_m, exists = falling || e->x0 - e->x_m > e->model.a * e->n0;
    pp_check(sample, "true_root",
             exists ? roots.count == 1 && (c > pole) == falling : roots.count == 0);
    if (!falling) {
        pp_check(sample, "psi_concave",
                 psi_at(e, pole / 4) + psi_at(e, 3 * pole / 4) < 2 * psi_at(e, pole / 2));
    }
    bool reaches = false, closes = false;
    if (roots.count > 0) {
        PP_TRY(follow(e, c, &reaches, &closes));
        pp_check(sample, falling ? "reaches_25" : "reaches_26", reaches);
        pp_check(sample, "closes_from_free_point", closes);
    }
    PP_TRY(find_roots(*e, -1, &roots));
    PP_TRY(follow(e, roots.c[0].value, &reaches, &closes));
    pp_check(sample, "spurious_misses", roots.count > 0 && !reaches);
    return PP_OK;
}

/**
 * In the theorem $(x_0, n_0)$ is the departure. Any later point of that lap's $P_1$ should serve too.
 * We also note which of its two cases the closed orbit belongs to.
 */
static pp_status try_as_proved(pp_sample *sample, closure e)
{
    k25_orbit orbit;
    PP_TRY(k25_orbit_through(&e.model, K25_TRIAL, e.x_m, &orbit));
    const double *departure = orbit.stay.last;
    pp_check(sample, "departs_beyond", departure[K25_X] > e.x_m);
    e.model.c = orbit.c;
    for (int later = 0; later <= 1; later++) {
        double gain = later ? -departure[K25_N] * pp_random_uniform(sample->rng, 0.05, 0.95) : 0;
        e.x0 = k25_absence_after(&e.model, departure[K25_X], gain).x;
        e.n0 = departure[K25_N] + gain;
        root_list roots = {0};
        bool reaches = false, closes = false;
        PP_TRY(find_roots(e, 1, &roots));
        PP_TRY(follow(&e, roots.c[0].value, &reaches, &closes));
        pp_check(sample, later ? "closes_from_leg" : "closes_as_proved", reaches && closes);
        double capacity = e.model.a / roots.c[0].value;
        if (!later) {
            pp_check(sample, "closes_25", closes && e.x0 > e.x_m && e.x_m > capacity);
            pp_check(sample, "closes_26", closes && e.x0 < e.x_m && e.x_m < capacity);
        }
    }
    return PP_OK;
}

/**
 * The curve (28), $n - n_0 = \psi/c$, is held against its slope $dn/dx$ and against a short stretch of
 * $P_1$.
 */
static pp_status try_curve(pp_sample *sample, k25_model p, double x0)
{
    const double instant = 1e-7, rough = 1e-3;
    double state[] = {x0, 0, 0}, rate[K25_DIMENSION];
    k25_alone(0, state, rate, &p);
    double near = k25_alone_gain(&p, x0 + instant * rate[K25_X], x0, 1);
    pp_check(sample, "curve_printed_by_rate", pp_agree(near, instant * rate[K25_N], rough));
    PP_TRY(k25_flow(&p, k25_alone, 1 / (p.a + p.c * x0), state));
    double x = state[K25_X], n = state[K25_N];
    pp_check(sample, "curve_printed", pp_agree(k25_alone_gain(&p, x, x0, 1), n, AGREEMENT));
    pp_check(sample, "curve_corrected", pp_agree(k25_alone_gain(&p, x, x0, -1), n, AGREEMENT));
    return PP_OK;
}

/* x0 within a factor `widest` of x_m, and n0 down to `deepest` times -x_m/a. */
static void draw_start(closure *e, gsl_rng *rng, double widest, double deepest)
{
    double ratio = pp_random_log_uniform(rng, 1.05, widest);
    e->x0 = gsl_rng_uniform_int(rng, 2) ? e->x_m * ratio : e->x_m / ratio;
    e->n0 = -e->x_m / e->model.a * pp_random_log_uniform(rng, 0.2, deepest);
}

static pp_status trial(pp_sample *sample)
{
    closure e = {.model = k25_sample(sample->rng)};
    e.x_m = e.model.lambda * e.model.eps * pp_random_uniform(sample->rng, 0.15, 1);
    bool meets = false;
    PP_TRY(k25_meets_theorem_1(&e.model, e.x_m, &meets));
    if (!meets) {
        return PP_OK;
    }
    draw_start(&e, sample->rng, 1000, 30); /* too deep for an integration to tell the roots apart */
    root_list spurious = {0};
    PP_TRY(find_roots(e, -1, &spurious));
    pp_check(sample, "spurious_unique", spurious.count == 1);
    pp_check(sample, "spurious_unique_by_extrema", !has_three_spurious_roots(&e));

    PP_TRY(try_as_proved(sample, e));
    draw_start(&e, sample->rng, 100, 10);
    PP_TRY(try_free_point(sample, &e));
    return try_curve(sample, e.model, e.x0);
}

/* Panel 1 has the lap's own departure. Panel 0 has the same n0, and an x0 that meets (26). */
static pp_status compute(pp_run *run)
{
    closure e = {.model = k25_read_model_without_c(run), .x_m = pp_run_parameter(run, "x_m")};
    k25_course stay, rough;
    PP_TRY(k25_stay(&e.model, K25_FINE, e.x_m, &stay));
    PP_TRY(k25_stay(&e.model, K25_COARSE, e.x_m, &rough));
    e.n0 = stay.last[K25_N];
    PP_FAIL_IF(e.n0 == 0, PP_NO_ANSWER, "the lap departs at n0 = 0");
    double starts[] = {fmax(e.x_m + e.model.a * e.n0 / 2, e.x_m / 2), stay.last[K25_X]};
    k25_report(run, "n0", e.n0, rough.last[K25_N]);
    pp_report_value(run, "rising_x0", starts[0], 0); /* an input of the figure, and so exact */
    k25_report(run, "departure_x0", starts[1], rough.last[K25_X]);
    pp_table *table = pp_report_table(run, "roots", "panel,c,sign");
    for (int panel = 0; panel < 2; panel++) {
        e.x0 = starts[panel];
        for (int sign = -1; sign <= 1; sign += 2) {
            root_list roots = {0};
            PP_TRY(find_roots(e, sign, &roots));
            for (size_t i = 0; i < roots.count; i++) {
                PP_ROW(table, panel, roots.c[i].value, sign);
            }
        }
    }
    return PP_OK;
}

static const pp_parameter ARRIVAL[] = {
    {"x_m", 3.5, 1e-6, 1e6, PP_REAL, "prey at the arrival, for the figure"}, {0}};

const pp_experiment k25_closing_theorem = {
    .summary = "theorem 1, its two cases, and the roots of its equation",
    .order = 6,
    .parameters = {k25_parameters, ARRIVAL, pp_trial_parameters},
    .defaults = "samples=600",
    .trial = trial,
    .compute = compute};

/**
 * {{claims theorem1-*}}
 *
 * The theorem holds in all {{closes_as_proved_trials}} samples that meet its hypotheses, and any point
 * of the lap's $P_1$ serves as well as the departure. The condition that we granted is needed: a freely
 * chosen $(x_0, n_0)$ leads to $x_M$, but in {{closes_from_free_point_failures}} of
 * {{closes_from_free_point_trials}} samples the next lap departs somewhere else.
 *
 * Case (26) never occurs. The product $x^m y^a$ is constant in $P_{21}$. Over a whole stay in
 * $P_2$ its logarithm changes by $b(ak\lambda - m)\int y\,dt$, which is positive for
 * $\lambda > \lambda^*$. Along the floor the product grows with $x$. So the predator always departs at
 * some $x_0 > x_M$, the prey falls throughout $P_1$, and a closed orbit always belongs to case (25).
 *
 * The proof discards the spurious roots correctly. It calls them unique, and there can be three when
 * $x_0$ is many times $x_M$; this does no harm, and we do not count it.
 *
 * {{figure fig07-psi}}
 */
