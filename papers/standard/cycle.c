/**
 * ## A cycle
 *
 * The trajectory is followed from the start until it nearly returns to an earlier state. That lap is
 * then closed, and accepted if the cycle is stable and lies near it.
 *
 * A smooth cycle is a Fourier series, in which a delay is a factor on each harmonic. Newton's method
 * solves for the series and the period. With switches, resets, spikes or deep troughs, it solves
 * $P(y) = y$ instead, where the return map $P$ follows a point of a section until it is back. Where
 * that does not apply either, with delays or on a family of cycles, the simulation goes on until the
 * lap repeats.
 *
 * The Floquet multipliers are the eigenvalues of the derivative of $P$, so they include the effect of
 * each switch and reset. The cycle attracts if all lie inside the unit circle.
 */
#include "core/model_cycle.h"
#include "support/shared.h"

#include <math.h>

static const char *const METHODS[] = {
    [PP_BY_SERIES] = "a Fourier series",
    [PP_BY_RETURN_MAP] = "Newton's method on the return map",
    [PP_BY_WAITING] = "simulation until the lap repeats",
};

static pp_status find(pp_run *run, pp_cycle_method first, double tolerance, pp_model_cycle **found)
{
    const pp_model *model = pp_run_model(run);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    pp_model_cycle *cycle = *found = pp_run_array(run, 1, sizeof *cycle);
    PP_OWN(run, cycle, pp_model_cycle_release);
    PP_TRY(pp_model_cycle_find(instance, tolerance, first, cycle));
    pp_report_estimate(run, "period", cycle->period);
    for (size_t k = 0; k < cycle->multiplier_count; k++) {
        pp_report_estimate(run, pp_key(run, "multiplier%zu", k + 1), cycle->multipliers[k]);
    }
    for (size_t i = 0; i < model->variable_count; i++) {
        pp_report_estimate(run, pp_key(run, "min_%s", model->variables[i].key), cycle->lowest[i]);
        pp_report_estimate(run, pp_key(run, "max_%s", model->variables[i].key), cycle->highest[i]);
    }
    return PP_OK;
}

static void draw(pp_run *run, const pp_table *lap)
{
    const pp_model *model = pp_run_model(run);
    pp_table *course = pp_report_table(run, "lap", pp_run_header(run, "t"));
    pp_table *orbit = model->variable_count > 1
                          ? pp_report_table(run, "orbit",
                                            pp_key(run, "%s,%s", model->variables[0].name,
                                                   model->variables[1].name))
                          : NULL;
    for (size_t i = 0; i < lap->row_count; i++) {
        const double *row = lap->cells + lap->rows[i].first;
        pp_table_add(course, NULL, row, course->columns);
        if (orbit) {
            pp_table_add(orbit, NULL, row + 1, 2);
        }
    }
}

static pp_status compute(pp_run *run)
{
    const pp_model *model = pp_run_model(run);
    pp_model_cycle *cycle = NULL;
    PP_TRY(find(run, PP_BY_SERIES, pp_run_parameter(run, "tolerance"), &cycle));
    pp_estimate largest = cycle->multipliers[0];
    if (cycle->multiplier_count == 0 && (model->variable_count > 1 || model->delay_count > 0)) {
        pp_report_note(run, "no multiplier could be measured");
    } else if (largest.value - largest.error > 1) {
        pp_report_note(run, "the cycle is unstable: the trajectory starts on it, or in a subspace "
                            "in which it attracts");
    } else if (largest.value + largest.error > 1 - 1e-6) {
        pp_report_note(run, "a multiplier is 1 to within its error, as on a family of cycles: "
                            "another start may lead to another cycle");
    }
    if (pp_run_wants_tables(run)) {
        draw(run, cycle->lap);
    }
    return PP_OK;
}

/**
 * A value that differs from a published one is computed again by the next of these methods. After the
 * last of them, which has no successor, that is a simulation with other steps.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    double tolerance = pp_run_parameter(run, "tolerance");
    pp_model_cycle *cycle = NULL;
    PP_TRY(find(PP_OWN(run, pp_run_copy_settings(first), pp_run_free), PP_BY_SERIES, tolerance,
                &cycle));
    bool is_last = cycle->method == PP_BY_WAITING;
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    PP_TRY(find(again, cycle->method == PP_BY_SERIES ? PP_BY_RETURN_MAP : PP_BY_WAITING,
                is_last ? fmin(tolerance, 1e-9) / 3 : tolerance, &cycle));
    return standard_adopt(run, again, key,
                          is_last ? "a second simulation, with other steps"
                                  : METHODS[cycle->method]);
}

static const pp_parameter parameters[] = {
    {"tolerance", 3e-11, 1e-13, 1e-3, PP_REAL, "relative error aimed at in the cycle"}, {0}};

const pp_standard_experiment standard_cycle = {
    .summary = "the cycle that the trajectory approaches: its period, multipliers and extremes",
    .order = 40,
    .parameters = parameters,
    .compute = compute,
    .confirm = confirm,
    .keys = "period multiplierI min_NAME max_NAME",
};
