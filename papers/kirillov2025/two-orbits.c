/**
 * ## Beyond the paper: a second, stable orbit
 *
 * We scan $R(x) - x$ for changes of sign. Two kinds of trap need care. Two fixed points can share one
 * interval of the scan, so an interval in which $R' - 1$ changes sign is split there. And $R$ can jump
 * or cease to exist, so a zero counts only if its residual is small.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_lap.h"

#include <math.h>

enum {
    SCAN_INTERVALS = 120,
    COBWEB_LAPS = 30
};

/* The multipliers by differences have this relative step, and so about half the digits. */
static const double DIFFERENCE_STEP = 1e-5, DIFFERENCE_AGREEMENT = 1e-6;
static const double LARGEST_RESIDUAL = 1e-8;

typedef struct {
    k25_model model;
    double tolerance;
    _Atomic size_t *spent;
    k25_lap lap; /* the latest */
} map_probe;

static pp_status probe(map_probe *map, double x)
{
    k25_stay stay;
    pp_status status = k25_stay_compute(&map->model, map->tolerance, x, &stay);
    if (status == PP_OK) {
        map->lap = k25_lap_complete(&map->model, &stay, map->model.c);
    }
    return k25_charge(map->spent, stay.steps, status);
}

static pp_status gap(double x, double *value, void *context)
{
    map_probe *map = context;
    pp_status status = probe(map, x);
    *value = map->lap.x - x;
    return status;
}

static pp_status gap_slope(double x, double *value, void *context)
{
    map_probe *map = context;
    pp_status status = probe(map, x);
    *value = map->lap.slope - 1;
    return status;
}

/* PP_NO_ANSWER if there is none. Leaves the orbit's lap in *map. */
static pp_status fixed_point(map_probe *map, double low, double high, double *x)
{
    pp_estimate root = {0};
    pp_status status = pp_root_bracketed(gap, map, low, high, map->tolerance * low, &root);
    *x = root.value;
    status = status == PP_OK ? probe(map, *x) : status;
    return status == PP_OK && !pp_agree(map->lap.x, *x, LARGEST_RESIDUAL) ? PP_NO_ANSWER : status;
}

/** Central differences of $R$ check each multiplier of the variational equations. */
typedef struct {
    pp_run *run;
    k25_model model;
    pp_table *orbits;
    size_t found[2]; /* unstable and stable */
    pp_tally differences;
    _Atomic size_t spent;
} orbit_search;

static map_probe probe_for(orbit_search *search, double tolerance)
{
    return (map_probe){.model = search->model, .tolerance = tolerance, .spent = &search->spent};
}

static pp_status check_by_differences(orbit_search *search, double x, double multiplier)
{
    double h = DIFFERENCE_STEP * x, left = 0, right = 0;
    pp_status status = k25_return(&search->model, K25_FINE, x - h, &left);
    status = status == PP_OK ? k25_return(&search->model, K25_FINE, x + h, &right) : status;
    if (status == PP_OK) {
        pp_tally_add(&search->differences, fabs((right - left) / (2 * h) - multiplier) <
                                               DIFFERENCE_AGREEMENT * (1 + fabs(multiplier)));
    }
    return status;
}

static pp_status look_between(orbit_search *search, double low, double high)
{
    static const char *const KEYS[][3] = {{"unstable_x", "unstable_period", "unstable_multiplier"},
                                          {"stable_x", "stable_period", "stable_multiplier"}};
    map_probe fine = probe_for(search, K25_FINE), coarse = probe_for(search, K25_COARSE);
    double x = 0, rough_x = 0;
    pp_status status = fixed_point(&coarse, low, high, &rough_x);
    status = status == PP_OK ? fixed_point(&fine, low, high, &x) : status;
    if (status == PP_OK) {
        bool stable = fabs(fine.lap.slope) < 1;
        PP_ROW(search->orbits, x, fine.lap.period, fine.lap.slope);
        if (search->found[stable]++ == 0) {
            const char *const *key = KEYS[stable];
            pp_report_estimate(search->run, key[0], k25_estimate(x, rough_x));
            pp_report_estimate(search->run, key[1],
                               k25_estimate(fine.lap.period, coarse.lap.period));
            pp_report_estimate(search->run, key[2], k25_estimate(fine.lap.slope, coarse.lap.slope));
        }
        status = check_by_differences(search, x, fine.lap.slope);
    }
    return status == PP_NO_ANSWER ? PP_OK : status;
}

static pp_status look_in_interval(orbit_search *search, const double *x, const k25_lap *lap)
{
    if ((lap[0].x > x[0]) != (lap[1].x > x[1])) {
        return look_between(search, x[0], x[1]);
    }
    if ((lap[0].slope > 1) == (lap[1].slope > 1)) {
        return PP_OK;
    }
    map_probe map = probe_for(search, K25_FINE);
    pp_estimate turn = {0};
    pp_status status = pp_root_bracketed(gap_slope, &map, x[0], x[1], K25_COARSE * x[0], &turn);
    status = status == PP_OK ? look_between(search, x[0], turn.value) : status;
    status = status == PP_OK ? look_between(search, turn.value, x[1]) : status;
    return status == PP_NO_ANSWER ? PP_OK : status;
}

static pp_status scan(orbit_search *search, double low, double high)
{
    pp_table *curve = pp_report_table(search->run, "map", "x,next");
    map_probe map = probe_for(search, K25_COARSE);
    double x[2] = {0};
    k25_lap lap[2] = {{0}};
    bool existed = false;
    for (int i = 0; i <= SCAN_INTERVALS; i++) {
        x[1] = low * pow(high / low, (double)i / SCAN_INTERVALS);
        pp_status status = probe(&map, x[1]);
        bool exists = status == PP_OK;
        lap[1] = map.lap;
        if (exists &&
            fabs(lap[1].x - x[1]) + fabs(lap[1].slope - 1) * x[1] < LARGEST_RESIDUAL * x[1]) {
            return pp_fail(PP_NO_ANSWER, "near x = %.6g every lap closes: no orbit is isolated",
                           x[1]);
        }
        status = exists && existed ? look_in_interval(search, x, lap) : status;
        if (status == PP_FAILED) {
            return status;
        }
        PP_ROW(curve, x[1], exists ? lap[1].x : pp_blank());
        x[0] = x[1];
        lap[0] = lap[1];
        existed = exists;
    }
    return PP_OK;
}

/* Appends the staircase from x. *laps receives the number that exist, up to COBWEB_LAPS. */
static pp_status iterate(const k25_model *model, double x, int which, pp_table *cobweb, int *laps)
{
    pp_table_break(cobweb);
    PP_ROW(cobweb, which, x, x);
    pp_status status = PP_OK;
    double next = 0;
    for (*laps = 0;
         *laps < COBWEB_LAPS && (status = k25_return(model, K25_TRIAL, x, &next)) == PP_OK;
         ++*laps) {
        PP_ROW(cobweb, which, x, next);
        PP_ROW(cobweb, which, next, next);
        x = next;
    }
    return status == PP_NO_ANSWER ? PP_OK : status;
}

static pp_status compute(pp_run *run)
{
    double low = pp_run_parameter(run, "x_low"), high = pp_run_parameter(run, "x_high");
    if (low >= high) {
        return pp_fail(PP_BAD_INPUT, "x_low must be below x_high");
    }
    orbit_search search = {.run = run,
                           .model = k25_read_model(run),
                           .orbits = pp_report_table(run, "orbits", "x,period,multiplier")};
    pp_status status = scan(&search, low, high);
    if (status != PP_OK) {
        return status;
    }
    pp_report_value(run, "orbits", (double)(search.found[0] + search.found[1]), 0);
    if (search.differences.trials > 0) {
        pp_report_tally(run, "differences", search.differences);
    }
    pp_table *cobweb = pp_report_table(run, "cobweb", "start,x,next");
    int laps = 0, other_laps = 0;
    status = iterate(&search.model, pp_run_parameter(run, "x1"), 1, cobweb, &other_laps);
    if (status == PP_OK) {
        status = iterate(&search.model, pp_run_parameter(run, "x0"), 0, cobweb, &laps);
    }
    if (laps < COBWEB_LAPS) {
        pp_report_value(run, "laps_from_x0", laps, 0);
    } else {
        pp_report_note(run, "the laps from x0 have not ended after %d", COBWEB_LAPS);
    }
    if (status == PP_OK && search.found[0] + search.found[1] == 0) {
        return pp_fail(PP_NO_ANSWER, "no closed orbit was found from x = %g to %g", low, high);
    }
    if (search.found[0] == 0 || search.found[1] == 0) {
        pp_report_note(run, "no %s orbit was found from x = %g to %g",
                       search.found[0] ? "stable" : "unstable", low, high);
    }
    return status;
}

static const pp_parameter RANGE[] = {
    {"x1", 3.4, 1e-6, 1e6, PP_REAL, "a second arrival, for the cobweb"},
    {"x_low", 0.3, 1e-6, 1e6, PP_REAL, "lowest arrival that is searched"},
    {"x_high", 8, 1e-6, 1e6, PP_REAL, "highest arrival that is searched"},
    {0}};
static const pp_case CASES[] = {{"listed-c", "c=0.5"}, {0}};

const pp_experiment k25_two_orbits = {
    .summary = "the closed orbits at a given c: the lowest stable and the lowest unstable one",
    .order = 9,
    .parameters = {k25_parameters, k25_parameter_c, k25_parameter_x0, RANGE},
    .cases = CASES,
    .compute = compute};

/**
 * | $c$ | orbit | prey at arrival | period | multiplier |
 * |---|---|---|---|---|
 * | {{parameter c}} | unstable | {{unstable_x|6f}} | {{unstable_period|6f}} | {{unstable_multiplier|6f}} |
 * | | stable | {{stable_x|6f}} | {{stable_period|6f}} | {{stable_multiplier|6f}} |
 * | {{parameter :listed-c.c}} | unstable | {{:listed-c.unstable_x|6f}} | {{:listed-c.unstable_period|6f}} | {{:listed-c.unstable_multiplier|6f}} |
 * | | stable | {{:listed-c.stable_x|6f}} | {{:listed-c.stable_period|6f}} | {{:listed-c.stable_multiplier|6f}} |
 *
 * The paper's orbit is the unstable one, and it is a threshold. From a slightly smaller $x$ the laps
 * converge to the stable orbit, which is the recolonisation cycle that one would observe. The paper's
 * own start, with $c = {{parameter c}}$, lies just above the threshold: it makes {{laps_from_x0}} laps,
 * and then the predator [never leaves again](#kirillov2025-escape).
 *
 * {{figure cobweb}}
 */
