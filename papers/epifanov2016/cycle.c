/**
 * ## Cycles and their multipliers
 *
 * For a low $l_2$ the populations oscillate. Tables 1 and 2 of the paper give the three largest
 * Floquet multipliers of seven cycles. They are its sharpest numbers.
 *
 * The paper waits for an orbit to settle. We close it by Newton's method, for the start $y$, the
 * period $T$ and, if both predators are present, the extra growth rate $\sigma$:
 *
 * $$\Phi_T(y; \sigma) = y, \qquad \frac{d}{dt} \sum_r (v_r + w_r) = 0, \qquad
 *   \frac{\sum_r v_r}{\sum_r (v_r + w_r)} = \theta.$$
 *
 * Here $\Phi$ is the flow. The second equation starts the lap where the predators are most
 * numerous, and the third picks one member of the family. Without the third equation and $\sigma$,
 * Newton's matrix would be singular on a family. An orbit is a cycle of the paper's own equations
 * exactly if $\sigma$ comes out as zero.
 *
 * The linear equations of each step are solved in the few directions that a lap does not damp; compare
 * Sánchez, Net, García-Archilla and Simó (2004, *Newton–Krylov continuation of periodic orbits for
 * Navier–Stokes flows*). Time steps are by the Radau IIA method (Hairer and Wanner 1999, *Stiff
 * differential equations solved by Radau methods*).
 *
 * The variational equations give the multipliers, and their eigenvectors tell them apart. The
 * *trivial* one lies along the orbit and must be 1, which checks the computation. The *cross*
 * multiplier changes the share of the predators: it lies along the family, or says how an absent
 * predator would grow. The *amplitude* multiplier is the largest of the rest.
 */
#include "support/family_fit.h"
#include "support/run_settings.h"
#include "support/wide_cycle.h"

#include "core/lattice_stepper.h"

#include <math.h>
#include <string.h>

enum {
    TIMES = 144,
    TIMES_PER_ROW = 3, /* of the heat map */
    PLACES = 32
};

static const double DRAWING_TOLERANCE = 1e-5;

static void report_cycle(pp_run *run, const pp_cycle *cycle, bool has_both)
{
    double complex amplitude = cycle->others[0];
    pp_report_estimate(run, "period", cycle->period);
    pp_report_estimate(run, "trivial", cycle->trivial);
    if (isfinite(cycle->cross.value + cycle->cross.error)) {
        pp_report_estimate(run, "cross", cycle->cross);
    } else {
        pp_report_note(run, "cross is left out: the absent predator's growth in one period, or its "
                            "error, is beyond the range of floating-point numbers");
    }
    pp_report_value(run, "amplitude", cimag(amplitude) == 0 ? creal(amplitude) : cabs(amplitude),
                    cycle->largest.error);
    pp_report_estimate(run, "sigma", cycle->parameter);
    pp_report_value(run, "trivial_defect", fabs(cycle->trivial.value - 1), cycle->trivial.error);
    if (cycle->stability == PP_CYCLE_UNDECIDED) {
        pp_report_note(run, "stability is undecided: a multiplier has modulus 1 within its error");
    } else {
        /* With both predators, the verdict leaves out the cross multiplier. */
        pp_report_value(run, has_both ? "stable_at_fixed_share" : "stable",
                        cycle->stability == PP_CYCLE_STABLE, 0);
    }
    if (cimag(amplitude) != 0 && cycle->largest.value > cycle->largest.error) {
        pp_report_note(run, "%s the modulus of the pair %.6g +- %.6gi",
                       cycle->cross.value == cabs(amplitude) ? "cross and amplitude are both"
                                                             : "amplitude is",
                       creal(amplitude), fabs(cimag(amplitude)));
    }
    if (cycle->least < 0) {
        pp_report_note(run,
                       "this is a cycle of the scheme, but a density falls to %.2g on it: the grid "
                       "does not resolve the taxis; try a larger N",
                       cycle->least);
    }
    if (fabs(cycle->parameter.value) > cycle->parameter.error) {
        pp_report_note(
            run,
            "no exact cycle has both predators in this share: the orbit closes only with "
            "sigma w added to dw/dt; without that, %s loses about %.2g%% of its ratio to "
            "the other in each period",
            cycle->parameter.value > 0 ? "w" : "v",
            -100 * expm1(-fabs(cycle->parameter.value) * cycle->period.value));
    }
}

typedef struct {
    const epifanov_system *system;
    pp_table *centre, *field;
    size_t samples;
} drawing;

static void draw(double t, const double *y, void *context)
{
    drawing *d = context;
    const pp_ring *ring = &d->system->ring;
    PP_ROW(d->centre, t, epifanov_centre(d->system, y, U), epifanov_centre(d->system, y, V),
           epifanov_centre(d->system, y, W));
    if (d->samples++ % TIMES_PER_ROW == 0) {
        pp_table_break(d->field);
        for (int k = 0; k < PLACES; k++) {
            double x = (k + 0.5) / PLACES;
            PP_ROW(d->field, x, t, pp_ring_value(ring, y, V, x), pp_ring_value(ring, y, W, x));
        }
    }
}

/**
 * Well below the paper's $l_2$ the cycle gets very wide. The predators eat nearly all the prey, which
 * grows back only like $u^2$, and meanwhile they fall below the range of floating-point numbers.
 * Where shooting fails, we therefore follow the logarithms of their totals, and pass over the long
 * waits in closed form. Such a cycle forgets every disturbance but that of the share, so its
 * amplitude multiplier is tiny. We measure it as the part of a disturbance that outlasts one lap.
 */

/* *shown is the time for which plain integration can draw the cycle. */
static pp_status find_any_cycle(pp_run *run, epifanov_system *system, pp_cycle *cycle,
                                double *shown)
{
    double tolerance = pp_run_parameter(run, "tolerance");
    pp_status status = epifanov_find_cycle(system, tolerance, cycle);
    *shown = cycle->period.value;
    if (status != PP_FAILED) {
        return status;
    }
    const char *cause = pp_key(run, "%s", pp_last_error());
    if (epifanov_find_wide_cycle(system, tolerance, cycle, shown) != PP_OK) {
        return strstr(cause, pp_last_error())
                   ? pp_fail(PP_FAILED, "%s", cause)
                   : pp_fail(PP_FAILED, "%s; as a very wide cycle: %s", cause, pp_last_error());
    }
    pp_report_note(run, "this cycle is too wide for shooting, and comes from its return map; "
                        "its tables and figure show only the crash of the predators");
    return PP_OK;
}

/**
 * The paper does not say which members of the family its cycles C, D and E are. For each we take
 * the $\theta$ whose amplitude multiplier is the printed one. That number is then *fitted*: it shows
 * only that such a member exists.
 */

static pp_status compute(pp_run *run)
{
    epifanov_setting setting = epifanov_read_setting(run);
    setting.coefficients.k3 = pp_run_parameter(run, "k3");
    PP_TRY(epifanov_choose_member(run, "fit_amplitude", epifanov_fit_amplitude, &setting));
    epifanov_system *system = epifanov_run_system(run, setting);
    pp_cycle cycle = {0};
    double shown = 0;
    PP_TRY(find_any_cycle(run, system, &cycle, &shown));
    report_cycle(run, &cycle, epifanov_has_both(system));
    if (!pp_run_wants_tables(run)) {
        return PP_OK;
    }
    drawing d = {.system = system, .centre = pp_report_table(run, "centre", "t,U,V,W")};
    d.field = pp_report_table(run, "field", "x,t,v,w");
    return pp_radau_sample(&system->lattice, DRAWING_TOLERANCE, shown, system->y, TIMES, draw, &d);
}

static const pp_parameter parameters[] = {
    EPIFANOV_L2(1.1),
    EPIFANOV_K3,
    EPIFANOV_N(1000),
    EPIFANOV_THETA,
    {"tolerance", 1e-8, 1e-12, 1e-3, PP_REAL, "accuracy of the period and the multipliers"},
    {"fit_amplitude", 0, 0, 1, PP_REAL, "unless 0, find the theta with this amplitude multiplier"},
    {0}};

static const pp_case cases[] = {{"table2-a", "k3=0.12 theta=0"},
                                {"table2-b", "k3=0.12 theta=1"},
                                {"table2-c", ""},
                                {"table2-d", ""},
                                {"table2-e", ""},
                                {"table1-c", "l2=1.2"},
                                {"table1-d", "l2=1.2"},
                                {"broken", "k3=0.12"},
                                {0}};

const pp_experiment epifanov_cycle = {
    .summary = "a cycle on the ring and its Floquet multipliers, by shooting",
    .order = 40,
    .parameters = {parameters, epifanov_fixed_parameters},
    .cases = cases,
    .compute = compute};

/**
 * **Table 2 of the paper**, for $l_2 = 1.1$ and $\kappa = 0.5$. It lists the multipliers by size.
 *
 * | cycle | $k_3$ | $\theta$ | first | second | third |
 * |---|---|---|---|---|---|
 * | A | 0.12 | 0 | {{compare table2-a-1}} | {{compare table2-a-2}} | {{compare table2-a-3}} |
 * | B | 0.12 | 1 | {{compare table2-b-1}} | {{compare table2-b-2}} | {{compare table2-b-3}} |
 * | C | 0.24 | {{:table2-c.theta|2f}} | {{compare table2-c-1}} | {{compare table2-c-2}} | {{compare table2-c-3}} |
 * | D | 0.24 | {{:table2-d.theta|2f}} | {{compare table2-d-1}} | {{compare table2-d-2}} | {{compare table2-d-3}} |
 * | E | 0.24 | {{:table2-e.theta|2f}} | {{compare table2-e-1}} | {{compare table2-e-2}} | {{compare table2-e-3}} |
 *
 * Cycles A and B have one predator each, and nothing in them is fitted. Their four nontrivial
 * multipliers agree to the last printed digit. The cross multipliers say that $v$ cannot invade A, and
 * that $w$ does invade B.
 *
 * The trivial multiplier is 1 for any cycle of any model. It is the first of A and the second of B, and
 * it occurs twice more as 1.000 in table 1. These four count as reproduced, but are no evidence. They
 * only check us: their distance from 1 is {{:table2-a.trivial_defect|0e}} for A and
 * {{:table2-b.trivial_defect|0e}} for B.
 *
 * The fitted $\theta$ make $w$ prevail on C and $v$ on E, as the paper says. The printed values
 * 1.001 and 0.999 stand for a double multiplier 1, as the paper says too;
 * [a later page](#epifanov2016-drift) shows how it splits.
 *
 * **Table 1 of the paper**, for $l_2 = 1.2$. Its cycles C and D are not those of table 2.
 *
 * | cycle | $\theta$ | first | second | third |
 * |---|---|---|---|---|
 * | C | {{:table1-c.theta|2f}} | {{compare table1-c-1}} | {{compare table1-c-2}} | {{compare table1-c-3}} |
 * | D | {{:table1-d.theta|2f}} | {{compare table1-d-1}} | {{compare table1-d-2}} | {{compare table1-d-3}} |
 *
 * The member nearest to the third multiplier of D is the end of the family, where $w$ is absent.
 *
 * {{figure one-cycle}}
 */
