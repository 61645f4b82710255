/**
 * ## Beyond the paper: the return map
 *
 * Every lap passes through an arrival, and there the state is fixed by the prey alone. So the
 * three-dimensional system reduces to a map of one variable: $R(x)$ is the prey at the next arrival.
 * Its fixed points are closed orbits. We compute it at {{parameter points}} points, and repeat a
 * sample of them at a much finer tolerance to measure the error.
 */
#include "core/parallel.h"
#include "patch_lap.h"

#include <math.h>
#include <stdlib.h>

enum {
    CHECKED_POINTS = 20
};

typedef struct {
    bool exists;
    double x, next;
} map_point;

typedef struct {
    k25_model model;
    double tolerance;
    size_t count;
    map_point *points;
    _Atomic size_t spent;
} map_sweep;

static pp_status evaluate(map_sweep *sweep, double tolerance, double x, double *next)
{
    size_t steps = 0;
    pp_status status = k25_return_counted(&sweep->model, tolerance, x, next, &steps);
    return k25_charge(&sweep->spent, steps, status);
}

static pp_status compute_point(size_t index, void *context)
{
    map_sweep *sweep = context;
    map_point *point = &sweep->points[index];
    pp_status status = evaluate(sweep, sweep->tolerance, point->x, &point->next);
    point->exists = status == PP_OK;
    return status == PP_NO_ANSWER ? PP_OK : status;
}

/* Reports the mean of R, as a digest of the whole curve. Its error is the largest one found. */
static pp_status report_mean(pp_run *run, map_sweep *sweep)
{
    size_t existing = 0;
    double sum = 0, error = 0;
    for (size_t i = 0; i < sweep->count; i++) {
        const map_point *point = &sweep->points[i];
        if (!point->exists) {
            continue;
        }
        if (existing++ % (sweep->count / CHECKED_POINTS + 1) == 0 || i + 1 == sweep->count) {
            double exact = 0;
            if (evaluate(sweep, K25_FINE, point->x, &exact) != PP_OK) {
                return pp_fail(PP_FAILED, "at a finer tolerance, %s", pp_last_error());
            }
            error = fmax(error, k25_estimate(exact, point->next).error);
        }
        sum += point->next;
    }
    if (existing > 0) {
        pp_report_value(run, "returning_points", (double)existing, 0);
        pp_report_value(run, "mean_return", sum / (double)existing, error);
    }
    return existing > 0 ? PP_OK : pp_fail(PP_NO_ANSWER, "no point of the sweep has a next arrival");
}

/* Repeats the first lap that does not exist, to learn why. */
static void explain_gap(pp_run *run, const map_sweep *sweep)
{
    for (size_t i = 0; i < sweep->count; i++) {
        double x = sweep->points[i].x, next = 0;
        if (!sweep->points[i].exists &&
            k25_return(&sweep->model, sweep->tolerance, x, &next) != PP_OK) {
            pp_report_note(run, "R is first undefined at x = %.6g: %s", x, pp_last_error());
            return;
        }
    }
}

static pp_status compute(pp_run *run)
{
    double low = pp_run_parameter(run, "x_low"), high = pp_run_parameter(run, "x_high");
    if (low >= high) {
        return pp_fail(PP_BAD_INPUT, "x_low must be below x_high");
    }
    map_sweep sweep = {.model = k25_read_model(run),
                       .tolerance = pp_run_parameter(run, "tolerance"),
                       .count = pp_run_count(run, "points")};
    sweep.points = pp_alloc(sweep.count, sizeof(map_point));
    for (size_t i = 0; i < sweep.count; i++) {
        sweep.points[i].x = low + (high - low) * (double)i / (double)(sweep.count - 1);
    }
    pp_status status = pp_parallel_for(sweep.count, compute_point, &sweep);
    if (status == PP_OK) {
        explain_gap(run, &sweep);
        status = report_mean(run, &sweep);
    }
    pp_table *map = pp_report_table(run, "map", "x,next");
    for (size_t i = 0; i < sweep.count; i++) {
        const map_point *point = &sweep.points[i];
        PP_ROW(map, point->x, point->exists ? point->next : pp_blank());
    }
    free(sweep.points);
    return status;
}

static const pp_parameter SWEEP[] = {
    {"x_low", 0.3, 1e-6, 1e6, PP_REAL, "first arrival of the sweep"},
    {"x_high", 5.1, 1e-6, 1e6, PP_REAL, "last arrival of the sweep"},
    {"points", 1000, 2, 10000, PP_INTEGER, "equally spaced arrivals"},
    {"tolerance", 1e-10, 1e-13, 1e-6, PP_REAL, "relative error allowed in a step"},
    {0}};

const pp_experiment k25_return_map = {.summary =
                                          "the prey at the next arrival, over a range of arrivals",
                                      .order = 8,
                                      .parameters = {k25_parameters, k25_parameter_c, SWEEP},
                                      .compute = compute};

/**
 * The largest error in the sample is {{error mean_return|1e}}.
 *
 * {{figure map-gap}}
 */
