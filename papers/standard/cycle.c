/**
 * ## A cycle
 *
 * The trajectory is followed from the start until it nearly returns to an earlier state, as in
 * `attractor`. Newton's method then solves $P(y) = y$, where the return map $P$ follows a point of a
 * section until it is back. If the model is periodic in the time, $P$ follows it for a whole number of
 * the forcing's periods. Where that does not apply, as on a family of cycles, the simulation goes on
 * until the lap repeats. A smooth cycle is solved once more, by the collocation of `diagram`, on
 * meshes that are halved until it has the digits asked for.
 *
 * The Floquet multipliers are the eigenvalues of the derivative of $P$, so they include the effect of
 * each switch and reset. The cycle attracts if all lie inside the unit circle. `multiplier1` is the
 * largest modulus, and `multiplier1_re` and `multiplier1_im` are the parts of that multiplier.
 */
#include "core/model_cycle.h"
#include "support/families.h"

#include <math.h>
#include <string.h>

static const double OTHER_TOLERANCE = 1e-7; /* which leads to other meshes */

static const double SETTLED = 1e-4; /* the error of a modulus whose exponent has converged */

static pp_status find(pp_run *run, pp_cycle_method first, pp_model_cycle **found)
{
    pp_instance *instance = NULL;
    *found = pp_run_array(run, 1, sizeof **found);
    PP_OWN(run, *found, pp_model_cycle_release);
    PP_TRY(pp_run_instance(run, &instance));
    pp_model_cycle_options options = {pp_run_parameter(run, "tolerance"), first,
                                      pp_run_parameter(run, "forcing"),
                                      pp_run_parameter(run, "effort")};
    return pp_model_cycle_search(instance, options, *found);
}

static void report(pp_run *run, const pp_model_cycle *cycle)
{
    const pp_model *model = pp_run_model(run);
    pp_report_estimate(run, "period", cycle->period);
    for (size_t k = 0; k < cycle->multiplier_count; k++) {
        const char *key = pp_key(run, "multiplier%zu", k + 1);
        double error = cycle->multipliers[k].error;
        pp_report_estimate(run, key, cycle->multipliers[k]);
        if (!cycle->lacks_signs) {
            pp_report_value(run, pp_key(run, "%s_re", key), creal(cycle->values[k]) + 0.0, error);
            pp_report_value(run, pp_key(run, "%s_im", key), cimag(cycle->values[k]) + 0.0, error);
        }
    }
    for (size_t i = 0; i < model->variable_count; i++) {
        pp_report_estimate(run, pp_key(run, "min_%s", model->variables[i].key), cycle->lowest[i]);
        pp_report_estimate(run, pp_key(run, "max_%s", model->variables[i].key), cycle->highest[i]);
    }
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

/** The cycle of a map is a whole number of points. */
static void draw_points(pp_run *run, const pp_attractor *found)
{
    pp_table *points = pp_report_table(run, "cycle_points", pp_run_header(run, "t"));
    double *row = pp_run_array(run, 1 + found->solution->dimension, sizeof *row);
    size_t period = (size_t)found->period.value;
    for (size_t k = 0; k <= period; k++) {
        row[0] = (double)k;
        pp_solution_state(found->solution, found->solution->end - (double)(period - k % period),
                          row + 1);
        pp_table_add(points, NULL, row, points->columns);
    }
}

static pp_status compute(pp_run *run)
{
    const pp_model *model = pp_run_model(run);
    pp_model_cycle *cycle = NULL;
    PP_TRY(find(run, PP_BY_COLLOCATION, &cycle));
    report(run, cycle);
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
    if (cycle->lacks_signs) {
        pp_report_note(run,
                       "the multipliers come from Lyapunov exponents, and so have only moduli");
    }
    if (pp_run_wants_tables(run) && model->is_map) {
        draw_points(run, &cycle->attractor);
    } else if (pp_run_wants_tables(run)) {
        draw(run, cycle->lap);
    }
    return PP_OK;
}

/**
 * A paper's cycle does not exist if the trajectory is seen to end up elsewhere, and to end up there
 * again with an implicit method for its steps. That speaks of this start alone.
 */
static pp_status confirm_absence(pp_run *again, const pp_model_cycle *first)
{
    pp_model_cycle *second = NULL;
    if (first->attractor.kind == PP_ATTRACTOR_UNDECIDED) {
        return PP_FAILED;
    }
    pp_status status = find(again, PP_BY_WAITING, &second);
    PP_FAIL_IF(status != PP_NO_ANSWER || second->attractor.kind != first->attractor.kind, PP_FAILED,
               "a second simulation, with an implicit method, does not end up as the first does");
    return PP_NO_ANSWER;
}

/**
 * A value that differs from a published one is computed again by another method: the return map after
 * collocation, and plain simulation after the return map. A multiplier is taken from differences of
 * disturbed laps, or with delays, but for its sign, from Lyapunov exponents. Where no other method applies, the report calls
 * the second computation a repetition.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(again, &instance));
    pp_model_cycle *cycle = NULL;
    pp_status status = find(again, PP_BY_COLLOCATION, &cycle);
    if (status != PP_OK) {
        return status == PP_NO_ANSWER ? confirm_absence(again, cycle) : status;
    }
    PP_FAIL_IF(!pp_run_find_result(first, key), PP_FAILED,
               "the cycle exists, but %s is not among the multipliers that are computed", key);
    bool is_multiplier = strncmp(key, "multiplier", strlen("multiplier")) == 0;
    const char *method = "differences of the return map";
    if (!is_multiplier || pp_model_cycle_differences(instance, cycle) != PP_OK) {
        pp_cycle_method before = cycle->method;
        if (find(again, before == PP_BY_COLLOCATION ? PP_BY_RETURN_MAP : PP_BY_WAITING, &cycle) !=
            PP_OK) {
            return PP_FAILED;
        }
        method = before == PP_BY_WAITING || (is_multiplier && before == PP_BY_RETURN_MAP)
                     ? "a repetition, with the steps of an implicit method"
                 : cycle->method == PP_BY_RETURN_MAP   ? "Newton's method on the return map"
                 : is_multiplier && cycle->lacks_signs ? "the growth of disturbances over many laps"
                                                       : "simulation until the lap repeats";
    }
    if (is_multiplier && cycle->lacks_signs &&
        (strchr(key, '_') || cycle->multipliers->error > SETTLED)) {
        PP_TRY(pp_setting_assign(pp_standard_find_setting(again, "@tolerance"), OTHER_TOLERANCE));
        PP_TRY(find(again, PP_BY_COLLOCATION, &cycle));
        method = "a repetition, on other meshes";
    }
    report(again, cycle);
    PP_FAIL_IF(!pp_run_find_result(again, key), PP_FAILED, "%s does not give %s", method, key);
    return standard_adopt(run, again, key, method);
}

static const pp_parameter parameters[] = {
    {"tolerance", 3e-11, 1e-13, 1e-3, PP_REAL, "relative error aimed at in the cycle"},
    {"effort", 1, 0.001, 1000, PP_REAL, "factor on the budget for reaching the cycle"},
    STANDARD_FORCING,
    {0}};

const pp_standard_experiment standard_cycle = {
    .summary = "the cycle that the trajectory approaches: its period, multipliers and extremes",
    .order = 40,
    .parameters = parameters,
    .compute = compute,
    .confirm = confirm,
    .keys = "period multiplierI multiplierI_re multiplierI_im min_NAME max_NAME",
    .serves_maps = true,
};
