/**
 * ## The thresholds by two more routes
 *
 * A linearisation is easy to get wrong, ours included. So we compute the four thresholds twice
 * more, the last time with no linearisation at all.
 *
 * **The rightmost root.** For a given delay, Chebyshev collocation and Newton's method give the
 * characteristic root with the greatest real part, and the argument principle shows that none lies
 * further right. The threshold is the first delay at which that real part changes sign.
 */
#include "hopf_point.h"
#include "parameter_sets.h"
#include "time_course.h"

#include "core/parallel.h"
#include "core/roots.h"

#include <math.h>

enum {
    SCAN_INTERVALS = 24,
    LAPS_TO_SETTLE = 12, /* for the faster modes to die away */
    LAPS_MEASURED = 4
};

static const double SCAN_LENGTH = 1.3;  /* in thresholds of the first route */
static const double BRACKET = 0.002;    /* relative, round the threshold of the second */
static const double DISTURBANCE = 2e-5; /* relative */
static const double STEP_TOLERANCE = 1e-14;
static const double DELAY_TOLERANCE = 1e-11, SIMULATION_TOLERANCE = 1e-8; /* relative */

typedef struct {
    mondal_path path;
    const char *obstacle; /* NULL if there is a threshold */
    pp_delay_crossing crossing;
    double delays[SCAN_INTERVALS + 1], real_parts[SCAN_INTERVALS + 1];
    pp_estimate by_root, by_simulation;
    bool measured; /* by_simulation */
} routes;

static pp_status real_part(double delay, double *value, void *path)
{
    pp_delay_root root = {0};
    pp_status status = mondal_rightmost_root(path, delay, &root);
    *value = creal(root.value);
    return status;
}

static pp_status find_by_root(routes *r)
{
    double length = SCAN_LENGTH * r->crossing.delay.value;
    size_t first_unstable = 0;
    pp_status status = PP_OK;
    for (size_t i = 0; i <= SCAN_INTERVALS && status == PP_OK; i++) {
        r->delays[i] = length * (double)i / SCAN_INTERVALS;
        status = real_part(r->delays[i], &r->real_parts[i], &r->path);
        first_unstable = first_unstable == 0 && r->real_parts[i] > 0 ? i : first_unstable;
    }
    if (status == PP_OK && first_unstable == 0) {
        return pp_fail(PP_FAILED, "the scan of the rightmost root steps over the unstable delays");
    }
    if (status == PP_OK) {
        status =
            pp_root_bracketed(real_part, &r->path, r->delays[first_unstable - 1],
                              r->delays[first_unstable], DELAY_TOLERANCE * length, &r->by_root);
    }
    pp_delay_root root = {0};
    if (status == PP_OK) {
        status = mondal_rightmost_root(&r->path, r->by_root.value, &root);
    }
    r->by_root.error += root.error / fabs(creal(r->crossing.speed));
    return status;
}

/**
 * **The nonlinear system.** We disturb $E^*$ slightly, integrate (7.1), and measure how fast the
 * swings of the prey grow or shrink. The threshold is the delay at which they do neither. The
 * other routes only suggest where to look; the change of sign comes from the model's equations
 * alone. Two more measurements, one with a larger disturbance and one with less time to settle,
 * give the error.
 */
typedef struct {
    mondal_path path;
    double period; /* roughly */
    double disturbance, laps_to_settle;
} probe;

/* The next fall from a maximum to a minimum, or rise: its height and its middle time. */
static pp_status next_swing(pp_delay_solver *solver, double t_end, pp_extremum *swing)
{
    pp_extremum first = {0};
    pp_extremum second = {0};
    pp_status status = pp_delay_solver_next_extremum(solver, MONDAL_X, t_end, &first);
    if (status == PP_OK) {
        status = pp_delay_solver_next_extremum(solver, MONDAL_X, t_end, &second);
    }
    *swing = (pp_extremum){(first.t + second.t) / 2, fabs(first.value - second.value), false};
    return status;
}

static pp_status growth_rate(double delay, double *rate, void *context)
{
    const probe *setup = context;
    mondal_system system = setup->path.system;
    system.delays[setup->path.varied] = delay;
    system.log_scale[MONDAL_Y] += setup->disturbance;
    pp_delay_solver *solver = mondal_solver_alloc(&system, STEP_TOLERANCE);
    double t_end = 2 * (setup->laps_to_settle + LAPS_MEASURED) * setup->period;
    double state[MONDAL_SPECIES];
    pp_status status =
        pp_delay_solver_advance(solver, setup->laps_to_settle * setup->period, state);
    pp_extremum swings[LAPS_MEASURED + 1] = {0};
    for (size_t i = 0; i <= LAPS_MEASURED && status == PP_OK; i++) {
        status = next_swing(solver, t_end, &swings[i]);
    }
    pp_delay_solver_free(solver);
    *rate = log(swings[LAPS_MEASURED].value / swings[0].value) /
            (swings[LAPS_MEASURED].t - swings[0].t);
    return status;
}

static pp_status find_by_simulation(routes *r)
{
    probe fine = {r->path, 2 * M_PI / r->crossing.omega.value, DISTURBANCE, LAPS_TO_SETTLE};
    probe coarse[] = {{r->path, fine.period, 2 * DISTURBANCE, LAPS_TO_SETTLE},
                      {r->path, fine.period, DISTURBANCE, LAPS_TO_SETTLE * 2.0 / 3}};
    double width = BRACKET * r->by_root.value;
    double low = r->by_root.value - width;
    double high = r->by_root.value + width;
    pp_status status = pp_root_bracketed(growth_rate, &fine, low, high, SIMULATION_TOLERANCE * high,
                                         &r->by_simulation);
    double rate_error = STEP_TOLERANCE / DISTURBANCE / fine.period;
    for (size_t i = 0; i < PP_COUNT(coarse) && status == PP_OK; i++) {
        double rate = 0;
        status = growth_rate(r->by_simulation.value, &rate, &coarse[i]);
        rate_error += 2 * fabs(rate); /* an oscillating transient may be small by chance */
    }
    r->by_simulation.error += rate_error / fabs(creal(r->crossing.speed));
    return status;
}

static pp_status follow_routes(size_t index, void *context)
{
    routes *r = (routes *)context + index;
    pp_delay_threshold threshold;
    pp_status status = mondal_find_threshold(&r->path, &threshold);
    if (status != PP_OK) {
        return status;
    }
    r->obstacle = mondal_no_hopf_point(&threshold);
    r->crossing = threshold.first;
    if (r->obstacle) {
        return PP_OK;
    }
    status = find_by_root(r);
    if (status == PP_OK) {
        status = find_by_simulation(r);
        r->measured = status == PP_OK;
    }
    return status == PP_NO_ANSWER ? PP_OK : status;
}

static void report(pp_run *run, const char *key, const routes *r)
{
    if (r->obstacle) {
        pp_report_note(run, "%s is left out: %s", key, r->obstacle);
        return;
    }
    pp_report_estimate(run, mondal_key(key, "by_crossing").text, r->crossing.delay);
    pp_report_estimate(run, mondal_key(key, "by_root").text, r->by_root);
    if (r->measured) {
        pp_report_estimate(run, mondal_key(key, "by_simulation").text, r->by_simulation);
    } else {
        pp_report_note(
            run, "%s_by_simulation is left out: the slower modes have not died away in %d laps",
            key, LAPS_TO_SETTLE);
    }
}

static pp_status compute(pp_run *run)
{
    mondal_path given;
    pp_status status = mondal_read_path(run, MONDAL_FEAR, &given);
    routes all[MONDAL_CASES] = {0};
    for (size_t i = 0; i < MONDAL_CASES; i++) {
        all[i].path = mondal_case_path(&given.system.model, given.state, given.system.delays,
                                       &mondal_cases[i]);
    }
    if (status == PP_OK) {
        status = pp_parallel_for(MONDAL_CASES, follow_routes, all);
    }
    if (status != PP_OK) {
        return status;
    }
    pp_table *table = pp_report_table(run, "scan", "case,delay,real_part");
    for (size_t i = 0; i < MONDAL_CASES; i++) {
        report(run, mondal_cases[i].key, &all[i]);
        pp_table_break(table);
        for (size_t j = 0; j <= SCAN_INTERVALS && !all[i].obstacle; j++) {
            PP_ROW(table, (double)i, all[i].delays[j], all[i].real_parts[j]);
        }
    }
    return table->row_count > 0 ? PP_OK
                                : pp_fail(PP_NO_ANSWER, "none of the four thresholds exists");
}

const pp_experiment mondal_three_routes = {
    .summary = "the four critical delays by the crossing, the rightmost root and simulation",
    .order = 70,
    .parameters = {mondal_coefficients, mondal_delays},
    .compute = compute,
};

/**
 * | varied | held | crossing condition | rightmost root | nonlinear system | its error |
 * |:--|:--|--:|--:|--:|--:|
 * | $\tau_2$ | $\tau_1 = 0$ | {{tau2_alone_by_crossing|8f}} | {{tau2_alone_by_root|8f}} | {{tau2_alone_by_simulation|6f}} | {{error tau2_alone_by_simulation|0e}} |
 * | $\tau_1$ | $\tau_2 = 0$ | {{tau1_alone_by_crossing|8f}} | {{tau1_alone_by_root|8f}} | {{tau1_alone_by_simulation|6f}} | {{error tau1_alone_by_simulation|0e}} |
 * | $\tau_2$ | $\tau_1 = {{parameter tau1}}$ | {{tau2_given_tau1_by_crossing|8f}} | {{tau2_given_tau1_by_root|8f}} | {{tau2_given_tau1_by_simulation|6f}} | {{error tau2_given_tau1_by_simulation|0e}} |
 * | $\tau_1$ | $\tau_2 = {{parameter tau2}}$ | {{tau1_given_tau2_by_crossing|8f}} | {{tau1_given_tau2_by_root|8f}} | {{tau1_given_tau2_by_simulation|6f}} | {{error tau1_given_tau2_by_simulation|0e}} |
 *
 * {{figure rightmost-root}}
 */
