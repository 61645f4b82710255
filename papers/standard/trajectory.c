/**
 * ## A trajectory
 *
 * The equations are integrated from the file's start and history. Every `heav`, `sign`, `if`, `abs`,
 * `min`, `max`, `flr`, `mod` and comparison in them is a switch, whose time is located so that each
 * step sees smooth equations. Where the equations of both sides push towards a switch, the solution
 * slides along it. Each `global` is located in the same way. The solver turns to an implicit method
 * where the system is stiff.
 *
 * Smooth equations without delays take Taylor's method, whose series come from recurrences on the
 * formulas. A map is iterated.
 *
 * The tolerance bounds the relative error of one step. The error of a result is its distance from three
 * companions, which Taylor's method disturbs in each step by a few times that step's error; or else from a
 * second run, whose tolerance is 30 times looser. Where a delay equation has magnified that run's errors,
 * a third run checks it. Once those have parted from the solution, as on chaos,
 * the error is the variable's whole range.
 */
#include "core/linalg.h"
#include "core/simulation.h"
#include "core/standard.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

enum {
    FEWEST_ROWS = 1500, /* of the time course */
    MOST_ROWS = 40000,
    MOST_CELLS = 2000000,
    ROWS_PER_STEP = 8
};

/* Beyond it, the looser run confuses switches that lie close. */
static const double LOOSEST = 1e-4 / 30;

static size_t value_count(const pp_model *model)
{
    return model->variable_count + model->aux_count;
}

static const pp_model_name *name_of(const pp_model *model, size_t i)
{
    return i < model->variable_count ? &model->variables[i]
                                     : &model->aux[i - model->variable_count];
}

static double tolerance_of(pp_run *run)
{
    return fmin(pp_run_parameter(run, "tolerance"), LOOSEST);
}

static pp_simulation *simulation_of(pp_run *run, const pp_instance *instance, double tolerance)
{
    return PP_OWN(run, pp_simulation_alloc(instance, tolerance), pp_simulation_free);
}

static void report(pp_run *run, size_t i, pp_estimate value)
{
    const char *key = pp_key(run, "final_%s", name_of(pp_run_model(run), i)->key);
    if (isfinite(value.value + value.error)) {
        pp_report_estimate(run, key, value);
    } else { /* an aux, such as the logarithm of 0 */
        pp_report_note(run, "%s has no finite value", key);
    }
}

/**
 * The time course has several points in each step, so they are dense where the solution is fast.
 * The phase portrait shows the first two variables, or a lone variable against its delayed value.
 */
typedef struct {
    pp_table *table;
    double *row;
    double t_end;
    size_t stride, seen;
} recorder;

static void record(double t, const double *values, void *context)
{
    recorder *to = context;
    if (to->seen++ % to->stride == 0 || t == to->t_end) {
        to->row[0] = t;
        for (size_t i = 1; i < to->table->columns; i++) {
            to->row[i] = isfinite(values[i - 1]) ? values[i - 1] : pp_blank();
        }
        pp_table_add(to->table, NULL, to->row, to->table->columns);
    }
}

static const double *row_of(const pp_table *table, size_t i)
{
    return table->cells + table->rows[i].first;
}

static void draw_portrait(pp_run *run, const pp_table *series, const pp_delay_system *system)
{
    const pp_model_name *names = pp_run_model(run)->variables;
    const char *step =
        system->is_map ? ",t" : ""; /* a third column, by which the figure knows a map */
    if (system->dimension > 1) {
        pp_table *portrait = pp_report_table(
            run, "portrait", pp_key(run, "%s,%s%s", names[0].name, names[1].name, step));
        for (size_t i = 0; i < series->row_count; i++) {
            const double *row = row_of(series, i);
            pp_table_add(portrait, NULL, (double[]){row[1], row[2], row[0]}, portrait->columns);
        }
        return;
    }
    double delay = system->delay_count ? system->delays[0] : system->is_map;
    if (delay == 0) {
        return;
    }
    pp_table *portrait = pp_report_table(
        run, "portrait", pp_key(run, "%s(t),%s(t-%g)%s", names->name, names->name, delay, step));
    for (size_t i = 1, then = 1; i < series->row_count; i++) {
        double t = row_of(series, i)[0] - delay;
        while (then < i && row_of(series, then)[0] < t) {
            then++;
        }
        const double *a = row_of(series, then - 1);
        const double *b = row_of(series, then);
        if (a[0] <= t && a[0] < b[0]) {
            double before = a[1] + (b[1] - a[1]) * (t - a[0]) / (b[0] - a[0]);
            pp_table_add(portrait, NULL, (double[]){row_of(series, i)[1], before, t + delay},
                         portrait->columns);
        }
    }
}

static pp_status draw(pp_run *run, pp_instance *instance, pp_piecewise_counts counts)
{
    const pp_model *model = pp_run_model(run);
    const char *header = pp_run_header(run, "t");
    for (size_t i = 0; i < model->aux_count; i++) {
        header = pp_key(run, "%s,%s", header, model->aux[i].name);
    }
    recorder to = {pp_report_table(run, "series", header),
                   pp_run_array(run, 1 + value_count(model), sizeof(double)),
                   pp_run_parameter(run, "t_end")};
    double steps = (double)(1 + counts.steps + 2 * (counts.switches + counts.resets));
    double rows = fmin(fmax(FEWEST_ROWS, ROWS_PER_STEP * steps),
                       fmin(MOST_ROWS, MOST_CELLS / (double)to.table->columns));
    to.stride = (size_t)ceil(steps / rows);
    if (to.stride > 1) {
        pp_report_note(run, "the time course holds one in %zu of the steps", to.stride);
    }
    pp_simulation *again = simulation_of(run, instance, tolerance_of(run));
    PP_TRY(pp_simulation_trace(again, to.t_end, (size_t)ceil(rows / steps), record, &to));
    draw_portrait(run, to.table, pp_instance_system(instance));
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    const pp_model *model = pp_run_model(run);
    double t_end = pp_run_parameter(run, "t_end");
    if (t_end < model->t_start) {
        return pp_fail(PP_BAD_INPUT, "t_end lies before the start, t0 = %g", model->t_start);
    }
    PP_FAIL_IF(model->is_map && t_end - model->t_start != round(t_end - model->t_start),
               PP_BAD_INPUT, "a map ends after a whole number of steps, not at t_end = %g", t_end);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    pp_estimate *values = pp_run_array(run, value_count(model), sizeof *values);
    pp_simulation *simulation = simulation_of(run, instance, tolerance_of(run));
    size_t unreliable = 0;
    PP_TRY(pp_simulation_estimate(simulation, t_end, values, &unreliable));
    for (size_t i = 0; i < value_count(model); i++) {
        report(run, i, values[i]);
    }
    if (unreliable) {
        pp_report_note(run,
                       "final_%s has no reliable digit: the trajectory is too sensitive for this "
                       "tolerance and t_end",
                       model->variables[unreliable - 1].key);
    }
    pp_piecewise_counts counts = pp_simulation_counts(simulation);
    if (counts.sliding) {
        pp_report_note(run, "the solution ends sliding along a switch");
    }
    return pp_run_wants_tables(run) ? draw(run, instance, counts) : PP_OK;
}

/**
 * A value that differs from a published one is computed again by classical Runge–Kutta steps of a
 * fixed length, which is halved until the result settles. For a stiff system without delays or
 * switches, GSL's backward differentiation takes their place.
 */
static int ordinary_field(double t, const double *y, double *out, void *context)
{
    const pp_delay_system *system = context;
    system->field(t, y, NULL, out, system->context);
    return pp_all_finite(system->dimension, out) ? GSL_SUCCESS : GSL_EDOM;
}

static int ordinary_jacobian(double t, const double *y, double *out, double *by_time, void *context)
{
    (void)by_time; /* this method does not use it */
    pp_delay_jacobian(context, t, y, out);
    return GSL_SUCCESS;
}

static pp_status by_backward_differences(pp_run *run, pp_instance *instance, pp_estimate *values)
{
    const pp_model *model = pp_run_model(run);
    size_t n = model->variable_count;
    pp_delay_system system = *pp_instance_system(instance);
    gsl_odeiv2_system ode = {ordinary_field, ordinary_jacobian, n, &system};
    double t_end = pp_run_parameter(run, "t_end");
    double *y = pp_run_array(run, value_count(model), sizeof *y);
    for (int digits = 9; digits <= 11; digits += 2) {
        double tolerance = pow(10, -digits);
        memcpy(y, pp_instance_start(instance).y, n * sizeof *y);
        double size = 0;
        for (size_t i = 0; i < n; i++) {
            size = fmax(size, fabs(y[i]));
        }
        double t = model->t_start;
        gsl_odeiv2_driver *driver = pp_allocated(
            gsl_odeiv2_driver_alloc_y_new(&ode, gsl_odeiv2_step_msbdf, 1e-9 * (t_end - t),
                                          1e-6 * tolerance * (size > 0 ? size : 1), tolerance));
        gsl_odeiv2_driver_set_nmax(driver, PP_ODE_DEFAULT_STEPS);
        int code = gsl_odeiv2_driver_apply(driver, &t, t_end, y);
        gsl_odeiv2_driver_free(driver);
        if (code != GSL_SUCCESS) {
            return pp_fail(PP_FAILED, "backward differentiation breaks down at t = %.6g", t);
        }
        pp_instance_aux(instance, t_end, y, y + n);
        for (size_t i = 0; i < value_count(model); i++) {
            values[i] = pp_estimate_from_pair(y[i], values[i].value);
        }
    }
    return PP_OK;
}

static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    (void)first;
    (void)key; /* every key comes out at once */
    const pp_model *model = pp_run_model(run);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    pp_estimate *values = pp_run_array(run, value_count(model), sizeof *values);
    if (model->is_map) {
        pp_report_note(run, "a repetition of the iteration");
        return compute(run);
    }
    pp_status status = pp_simulate_by_fixed_steps(instance, pp_run_parameter(run, "t_end"), values);
    bool stiff =
        status == PP_FAILED && !model->delay_count && !model->has_switches && !model->has_resets;
    PP_TRY(stiff ? by_backward_differences(run, instance, values) : status);
    pp_report_note(run, stiff ? "backward differentiation" : "Runge-Kutta steps of a fixed length");
    for (size_t i = 0; i < value_count(model); i++) {
        if (isfinite(values[i].value + values[i].error)) {
            report(run, i, values[i]);
        }
    }
    return PP_OK;
}

static const pp_parameter parameters[] = {
    {"t_end", 20, -1e300, 1e300, PP_REAL, "time at which the run ends"},
    {"tolerance", 1e-10, 1e-14, 1e-3, PP_REAL, "relative error allowed in one step"},
    {0}};

const pp_standard_experiment standard_trajectory = {
    .summary = "the solution from the file's start: its end values, time course and phase portrait",
    .order = 10,
    .parameters = parameters,
    .compute = compute,
    .confirm = confirm,
    .serves_maps = true,
    .keys = "final_NAME",
};
