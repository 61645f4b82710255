/**
 * ## The closed orbit of section 6.1
 *
 * The paper's one computation takes $a = {{parameter a}}$, $b = {{parameter b}}$,
 * $m = {{parameter m}}$, $k = {{parameter k}}$, $\lambda = {{parameter lambda}}$ and
 * $\varepsilon = {{parameter eps}}$, and starts on the floor at $x_0 = {{parameter x0}}$, $n = 0$.
 * The interaction ends at $M_1$. The migration reaches the floor at $M_2$, and the predator departs
 * to $M_3$. The prey, left alone, restores $n = 0$ at $M_4$. The orbit is closed if $M_4$ has
 * $x = x_0$ again. The paper lists $c = {{parameter :listed-c.c}}$ among its parameters, and then
 * computes with $c = {{parameter c}}$; we run both.
 *
 * Each switch is located on the integrator's dense output, to rounding. The start needs care, since
 * it lies on the plane $n = 0$ with $\dot n = 0$: a switch counts only once $n$ is clearly negative.
 */
#include "core/trials.h"
#include "patch_drawing.h"
#include "patch_lap.h"

/* From this share below the tangency point, n only rises by its cube, and is lost in rounding. */
static const double NEAREST_TO_TANGENCY = 5e-7;

/* The same stay at the two tolerances. */
typedef struct {
    k25_model model;
    k25_stay fine, coarse;
} stay_pair;

static void report_pair(pp_run *run, const char *key, double fine, double coarse)
{
    pp_report_estimate(run, key, k25_estimate(fine, coarse));
}

static void report_corners(pp_run *run, const stay_pair *pair)
{
    const k25_stay *fine = &pair->fine, *coarse = &pair->coarse;
    if (fine->migrates) {
        report_pair(run, "m1_x", fine->m1[K25_X], coarse->m1[K25_X]);
        report_pair(run, "m1_y", fine->m1[K25_Y], coarse->m1[K25_Y]);
        report_pair(run, "m1_t", fine->t1, coarse->t1);
    }
    if (fine->departs) {
        report_pair(run, "m2_x", fine->m2[K25_X], coarse->m2[K25_X]);
        report_pair(run, "m2_y", fine->m2[K25_Y], coarse->m2[K25_Y]);
        report_pair(run, "m2_n", fine->m2[K25_N], coarse->m2[K25_N]);
        report_pair(run, "m2_t", fine->t2, coarse->t2);
        k25_lap lap = k25_lap_complete(&pair->model, fine, pair->model.c);
        k25_lap rough = k25_lap_complete(&pair->model, coarse, pair->model.c);
        report_pair(run, "m4_x", lap.x, rough.x);
        report_pair(run, "m4_t", lap.period, rough.period);
        pp_report_value(run, "partial_migrations", (double)fine->returns, 0);
    }
    if (fine->departs && fine->returns > 0) {
        pp_report_note(run,
                       "the migration turns back %zu time(s) before the predator leaves: M1 "
                       "ends the first interaction, and M2 is the departure",
                       fine->returns);
    }
}

/**
 * Only $P_1$ depends on $c$, and its end falls as $c$ grows. So at most one $c$ closes the orbit,
 * and Brent's method finds it. The lap defines a return map $R$, from the prey at one arrival to the
 * prey at the next, and the orbit's multiplier is $R'(x_0)$. We carry a variation $\delta$ along
 * with the state. At a switch $g = 0$, reached with velocity $f$, it becomes
 *
 * $$\delta - \frac{\nabla g \cdot \delta}{\nabla g \cdot f}\, f,$$
 *
 * because a neighbouring orbit switches at another time.
 */
static pp_status close_orbit(const k25_model *model, const k25_stay *stay, double *c, k25_lap *lap)
{
    pp_status status = k25_closing_c(model, stay->x0, stay->m2[K25_X], stay->m2[K25_N], c);
    if (status == PP_OK) {
        *lap = k25_lap_complete(model, stay, *c);
    }
    return status;
}

/* Sets *c to the closing value, if there is one. */
static pp_status report_orbit(pp_run *run, const stay_pair *pair, double *c)
{
    double rough_c = 0;
    k25_lap lap = {0}, rough = {0};
    pp_status status = close_orbit(&pair->model, &pair->coarse, &rough_c, &rough);
    if (status == PP_OK) {
        status = close_orbit(&pair->model, &pair->fine, c, &lap);
    }
    if (status == PP_NO_ANSWER) {
        pp_report_note(run, "%s", pp_last_error());
        return PP_OK;
    }
    if (status == PP_OK) {
        report_pair(run, "closing_c", *c, rough_c);
        report_pair(run, "period", lap.period, rough.period);
        report_pair(run, "multiplier", lap.slope, rough.slope);
        if (pair->fine.x0 == pair->model.lambda * pair->model.eps) {
            pp_report_note(run, "x0 is the corner of the floor: the multiplier is one-sided");
        }
    }
    return status;
}

static pp_status draw(pp_run *run, const stay_pair *pair, double closing_c)
{
    const k25_stay *stay = &pair->fine;
    k25_model closed = pair->model;
    closed.c = closing_c;
    double y0 = k25_floor(&closed, stay->x0);
    pp_table *corners = pp_report_table(run, "corners", "index,x,y,n");
    PP_ROW(corners, 0, stay->x0, y0, 0);
    PP_ROW(corners, 1, stay->m1[K25_X], stay->m1[K25_Y], 0);
    PP_ROW(corners, 2, stay->m2[K25_X], stay->m2[K25_Y], stay->m2[K25_N]);
    PP_ROW(corners, 3, stay->m2[K25_X], 0, stay->m2[K25_N]);
    PP_ROW(corners, 4, k25_lap_complete(&closed, stay, closing_c).x, 0, 0);
    pp_status status =
        k25_draw_lap(pp_report_table(run, "lap", K25_CURVE_COLUMNS), &pair->model, stay->x0);
    return status == PP_OK
               ? k25_draw_lap(pp_report_table(run, "orbit", K25_CURVE_COLUMNS), &closed, stay->x0)
               : status;
}

static bool is_at_tangency(const k25_model *model, double x0)
{
    double y = x0 / model->lambda;
    return y <= model->eps && pp_agree(y, k25_tangency_y(model), NEAREST_TO_TANGENCY);
}

static pp_status compute(pp_run *run)
{
    stay_pair pair = {.model = k25_read_model(run)};
    double x0 = pp_run_parameter(run, "x0");
    pp_status rough = k25_stay_compute(&pair.model, K25_COARSE, x0, &pair.coarse);
    if (rough != PP_NO_ANSWER && is_at_tangency(&pair.model, x0)) {
        return pp_fail(PP_FAILED, "the arrival is so near the tangency point, where the model "
                                  "becomes undefined, that its brief lap is lost in rounding");
    }
    pp_status status =
        rough == PP_FAILED ? rough : k25_stay_compute(&pair.model, K25_FINE, x0, &pair.fine);
    if (status == PP_FAILED) {
        return status;
    }
    if (status != rough || pair.fine.migrates != pair.coarse.migrates ||
        (status == PP_OK && pair.fine.returns != pair.coarse.returns)) {
        return pp_fail(PP_FAILED, "the lap grazes a switching surface so closely that its "
                                  "sequence of regimes depends on the tolerance");
    }
    report_corners(run, &pair);
    if (status != PP_OK) {
        return status;
    }
    double c = pair.model.c;
    status = report_orbit(run, &pair, &c);
    return status == PP_OK && pp_run_wants_tables(run) ? draw(run, &pair, c) : status;
}

static const pp_case CASES[] = {{"listed-c", "c=0.5"}, {0}};

const pp_experiment k25_periodic_orbit = {
    .summary = "one lap of the patch, the c that closes it, and the orbit's period and multiplier",
    .order = 1,
    .parameters = {k25_parameters, k25_parameter_c, k25_parameter_x0},
    .cases = CASES,
    .compute = compute};

/**
 * | point | $x$ | $y$ | $n$ | time |
 * |---|---|---|---|---|
 * | $M_1$ | {{compare m1-x}} | {{compare m1-y}} | 0 | {{m1_t|4f}} |
 * | $M_2$ | {{compare m2-x}} | {{compare m2-y}} | {{compare m2-n}} | {{m2_t|4f}} |
 * | $M_4$, $c = {{parameter c}}$ | {{compare m4-x}} | 0 | 0 | {{m4_t|4f}} |
 * | $M_4$, $c = {{parameter :listed-c.c}}$ | {{compare m4-x-listed-c}} | 0 | 0 | {{:listed-c.m4_t|4f}} |
 *
 * The closed orbit exists. It needs $c = {{closing_c|9f}}$, which rounds to the value that the paper
 * computes with, and its period is {{period|6f}}. The listed $c$ does not close it. The printed
 * corners are off in the last digit or two, for a reason that the [next page](#kirillov2025-fixed-step)
 * finds.
 *
 * The multiplier is {{multiplier|6f}}, so **the orbit is unstable**. The paper does not discuss
 * stability; we [return to it](#kirillov2025-two-orbits) after its lemmas.
 *
 * {{figure fig05-orbit}}
 *
 * {{figure fig06-projection}}
 *
 * {{figure fig08-regimes}}
 */
