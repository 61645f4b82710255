/**
 * ## Where the printed digits come from
 *
 * The printed $M_2$ has $y = {{published m2-y}}$, which is below the floor
 * $\varepsilon = {{parameter eps}}$ at which the migration ends. That suggests an overshoot: a
 * solution tabulated at a fixed step, and read at the first row *past* each switch. We run that
 * variant. It uses GSL's driver alone, and none of our event location. The migration restarts from
 * $n = 0$, as the paper's $M_1$ does.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_lap.h"

#include <math.h>
#include <string.h>

enum {
    MAX_READINGS = 200000 /* of one regime */
};

static const double CLOSED = 1e-6;

typedef struct {
    k25_model model;
    double x0, step, tolerance;
    bool refined;                 /* goes back from the reading to the switch itself */
    k25_regime regime;            /* the current one */
    double before[K25_DIMENSION]; /* its latest reading before the switch */
} tabulation;

typedef struct {
    double end[K25_ALONE + 1][K25_DIMENSION]; /* M1, M2 and M4 */
} corners;

/* Negative past the switch. */
static double margin(const tabulation *table, const double *state)
{
    if (table->regime == K25_MIGRATION) {
        return state[K25_Y] - k25_floor(&table->model, state[K25_X]);
    }
    return table->regime == K25_INTERACTION ? state[K25_N] : -state[K25_N];
}

static pp_status advance(tabulation *table, double time, double *state)
{
    static const pp_field FIELDS[] = {k25_interaction, k25_migration, k25_alone};
    pp_ode ode = {K25_DIMENSION, FIELDS[table->regime], NULL, &table->model};
    double smallest = fmin(table->before[K25_X], k25_floor(&table->model, table->x0));
    pp_ode_options options = {table->tolerance, table->tolerance * smallest, MAX_READINGS, false};
    memcpy(state, table->before, sizeof table->before);
    return pp_ode_integrate(&ode, options, 0, time, state);
}

static pp_status margin_after(double time, double *value, void *context)
{
    double state[K25_DIMENSION];
    pp_status status = advance(context, time, state);
    *value = margin(context, state);
    return status;
}

static pp_status read_regime(tabulation *table, double *state)
{
    for (size_t reading = 0; reading < MAX_READINGS; reading++) {
        memcpy(table->before, state, sizeof table->before);
        pp_status status = advance(table, table->step, state);
        if (status == PP_OK && margin(table, state) >= 0) {
            continue;
        }
        if (status != PP_OK || !table->refined) {
            return status;
        }
        pp_estimate time;
        status = pp_root_bracketed(margin_after, table, 0, table->step, 0, &time);
        return status == PP_OK ? advance(table, time.value, state) : status;
    }
    return pp_fail(PP_NO_ANSWER, "no switch shows in %d readings at step %g", MAX_READINGS,
                   table->step);
}

static pp_status read_lap(tabulation table, corners *lap)
{
    double state[] = {table.x0, k25_floor(&table.model, table.x0), 0};
    pp_status status = PP_OK;
    for (k25_regime regime = K25_INTERACTION; regime <= K25_ALONE && status == PP_OK; regime++) {
        table.regime = regime;
        status = read_regime(&table, state);
        memcpy(lap->end[regime], state, sizeof state);
        state[regime == K25_INTERACTION ? K25_N : K25_Y] = 0;
    }
    return status;
}

/**
 * Going back from each reading to the switch itself, by Brent's method on repeated integrations,
 * gives a second, independent computation of the true corners.
 */
enum {
    COLUMNS = 6
};

static pp_status read_row(tabulation table, double row[COLUMNS])
{
    corners lap = {0};
    pp_status status = read_lap(table, &lap);
    const double *m1 = lap.end[K25_INTERACTION], *m2 = lap.end[K25_MIGRATION];
    memcpy(row,
           (double[]){m1[K25_X], m1[K25_Y], m2[K25_X], m2[K25_Y], m2[K25_N],
                      lap.end[K25_ALONE][K25_X]},
           COLUMNS * sizeof(double));
    return status;
}

static pp_status report_row(pp_run *run, tabulation table, const char *const keys[COLUMNS],
                            double fine[COLUMNS])
{
    double coarse[COLUMNS];
    pp_status status = read_row(table, fine);
    table.tolerance = K25_COARSE;
    status = status == PP_OK ? read_row(table, coarse) : status;
    for (size_t i = 0; i < COLUMNS && status == PP_OK; i++) {
        pp_report_estimate(run, keys[i], k25_estimate(fine[i], coarse[i]));
    }
    return status;
}

static pp_status report_readings(pp_run *run, tabulation table)
{
    static const char *const KEYS[] = {"m1_x", "m1_y", "m2_x", "m2_y", "m2_n", "m4_x"};
    pp_table *readings = pp_report_table(
        run, "readings", "step,$x(M_1)$,$y(M_1)$,$x(M_2)$,$y(M_2)$,$n(M_2)$,$x(M_4)$");
    const double steps[] = {2 * table.step, table.step, table.step / 2};
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(steps) && status == PP_OK; i++) {
        double row[1 + COLUMNS] = {table.step = steps[i]};
        status = i == 1 ? report_row(run, table, KEYS, row + 1) : read_row(table, row + 1);
        pp_table_add(readings, NULL, row, PP_COUNT(row));
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    static const char *const KEYS[] = {"refined_m1_x", "refined_m1_y", "refined_m2_x",
                                       "refined_m2_y", "refined_m2_n", "refined_m4_x"};
    tabulation table = {.model = k25_read_model(run),
                        .x0 = pp_run_parameter(run, "x0"),
                        .step = pp_run_parameter(run, "step"),
                        .tolerance = K25_FINE};
    /* A table could neither notice that there is no plain lap, nor that it steps over a switch. */
    k25_stay stay;
    pp_status status = k25_stay_compute(&table.model, K25_TRIAL, table.x0, &stay);
    if (status == PP_OK && stay.returns > 0) {
        return pp_fail(PP_NO_ANSWER, "this lap has partial migrations; only a plain one is read");
    }
    if (status == PP_OK && 2 * table.step > fmin(stay.t1, stay.t2 - stay.t1)) {
        return pp_fail(PP_NO_ANSWER, "a step of %g is too long for regimes that last %.3g and %.3g",
                       table.step, stay.t1, stay.t2 - stay.t1);
    }
    status = status == PP_OK ? report_readings(run, table) : status;
    table.refined = true;
    double row[COLUMNS];
    status = status == PP_OK ? report_row(run, table, KEYS, row) : status;
    if (status == PP_OK) {
        pp_report_statement(run, "closes", pp_agree(row[COLUMNS - 1], table.x0, CLOSED));
    }
    return status;
}

static const pp_parameter STEP[] = {{"step", 0.01, 1e-4, 10, PP_REAL, "time between readings"},
                                    {0}};
static const pp_case CASES[] = {{"listed-c", "c=0.5"}, {"small-c", "c=0.2"}, {0}};

const pp_experiment k25_fixed_step = {
    .summary = "the lap as read from a table with a fixed step, past each switch",
    .order = 2,
    .parameters = {k25_parameters, k25_parameter_c, k25_parameter_x0, STEP},
    .cases = CASES,
    .compute = compute};

/**
 * | | $x(M_1)$ | $y(M_1)$ | $x(M_2)$ | $y(M_2)$ | $n(M_2)$ | $x(M_4)$ |
 * |---|---|---|---|---|---|---|
 * | printed | {{published m1-x}} | {{published m1-y}} | {{published m2-x}} | {{published m2-y}} | {{published m2-n}} | {{published m4-x}} |
 * | read at step {{parameter step}} | {{m1_x|4f}} | {{m1_y|4f}} | {{m2_x|4f}} | {{m2_y|4f}} | {{m2_n|4f}} | {{m4_x|4f}} |
 * | refined to the switch | {{refined_m1_x|4f}} | {{refined_m1_y|4f}} | {{refined_m2_x|4f}} | {{refined_m2_y|4f}} | {{refined_m2_n|4f}} | {{refined_m4_x|4f}} |
 *
 * At step {{parameter step}}, five of the six readings round to the printed digits, and $y(M_1)$
 * does if it was truncated. Twice and half that step do not give the printed $M_2$:
 *
 * {{table readings|4f}}
 *
 * The paper names neither its method nor its step, so this remains our inference.
 */
