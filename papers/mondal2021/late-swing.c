/**
 * ## Seeing the hysteresis by simulation alone
 *
 * Near the subcritical threshold everything is slow, so a simulation has to be long. We start from
 * a constant history, and measure the prey's *swing*: its greatest less its least number during the
 * last {{parameter window}} units of time, which hold more than one period.
 */
#include "support/chapter.h"

static const double TOLERANCES[] = {1e-9, 1e-8}; /* the second gives the error */

static pp_status measure_swing(pp_run *run, mondal_system *system, double tolerance, double t_end,
                               double *swing)
{
    pp_delay_solver *solver = mondal_solver(run, system, tolerance);
    double lowest[MONDAL_SPECIES];
    double highest[MONDAL_SPECIES];
    PP_TRY(pp_delay_solver_range(solver, t_end - pp_run_parameter(run, "window"), lowest, highest));
    PP_TRY(pp_delay_solver_range(solver, t_end, lowest, highest));
    *swing = mondal_density(system, MONDAL_X, highest[MONDAL_X]) -
             mondal_density(system, MONDAL_X, lowest[MONDAL_X]);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    mondal_model p = mondal_read_model(run);
    double delays[MONDAL_DELAYS];
    double start[MONDAL_SPECIES];
    mondal_read_delays(run, delays);
    mondal_read_start(run, start);
    mondal_system system = mondal_scaled(&p, delays, start);
    static const char *const names[][2] = {{"t_early", "early_swing"}, {"t_end", "swing"}};
    for (size_t i = 0; i < PP_COUNT(names); i++) {
        double swings[PP_COUNT(TOLERANCES)];
        for (size_t k = 0; k < PP_COUNT(TOLERANCES); k++) {
            PP_TRY(measure_swing(run, &system, TOLERANCES[k], pp_run_parameter(run, names[i][0]),
                                 &swings[k]));
        }
        pp_report_pair(run, names[i][1], swings[0], swings[1]);
    }
    return PP_OK;
}

static const pp_parameter parameters[] = {
    {"t_end", 1e5, 1001, 1e6, PP_REAL, "length of the run"},
    {"t_early", 2000, 1001, 1e6, PP_REAL, "length of a shorter run, for comparison"},
    {"window", 200, 1, 1000, PP_REAL, "the swing is measured over this last part of a run"},
    {0}};

static const pp_case cases[] = {{"near", "x0=2.1 y0=5.5"}, {"below-fold", "tau1=40.1"}, {0}};

const pp_experiment mondal_late_swing = {
    .summary = "the size of the prey's oscillation at the end of a long simulation",
    .order = 115,
    .parameters = {mondal_coefficients, mondal_delays, mondal_positive_start, parameters},
    .defaults = "tau1=40.3 tau2=0",
    .cases = cases,
    .compute = compute,
};

/**
 * | $\tau_1$ | history | swing at $t = {{parameter t_early}}$ | at $t = {{parameter t_end}}$ |
 * |--:|:--|--:|--:|
 * | {{parameter tau1}} | $({{parameter x0}}, {{parameter y0}})$ | {{early_swing|3g}} | {{swing|3g}} |
 * | {{parameter :near.tau1}} | $({{parameter :near.x0}}, {{parameter :near.y0}})$ | {{:near.early_swing|3g}} | {{:near.swing|3g}} |
 * | {{parameter :below-fold.tau1}} | $({{parameter :below-fold.x0}}, {{parameter :below-fold.y0}})$ | {{:below-fold.early_swing|3g}} | {{:below-fold.swing|3g}} |
 *
 * The first two rows have the same delay, between the fold and the threshold. The distant history
 * reaches the stable cycle, while the one near $E^*$ dies away. The last row lies below the fold,
 * where there is no cycle; yet the shorter run can hardly tell it from the first.
 */
