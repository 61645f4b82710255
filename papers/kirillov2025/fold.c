/**
 * ## Beyond the paper: the fold
 *
 * Each arrival $x$ has at most one $c$ that closes its lap. So the closed orbits form a curve $c(x)$,
 * and $x$ parametrises it through any fold, with no need for continuation. The two orbits meet where
 * the multiplier is 1. As a check, we also find the point where $c(x)$ has zero slope, which does not
 * use the variational equations.
 */
#include "core/roots.h"
#include "core/trials.h"
#include "patch_lap.h"

#include <math.h>

enum {
    BRANCH_INTERVALS = 150
};

static const double DIFFERENCE_STEP = 1e-4, AGREEMENT = 1e-6;

typedef struct {
    k25_model model;
    double tolerance;
    k25_orbit orbit; /* the latest */
} branch;

static pp_status multiplier_excess(double x, double *value, void *context)
{
    branch *along = context;
    pp_status status = k25_orbit_through(&along->model, along->tolerance, x, &along->orbit);
    *value = along->orbit.lap.slope - 1;
    return status;
}

static pp_status change_of_c(double x, double *value, void *context)
{
    const branch *along = context;
    k25_orbit sides[2] = {0};
    pp_status status = PP_OK;
    for (int i = 0; i < 2 && status == PP_OK; i++) {
        double neighbour = x * (i ? 1 + DIFFERENCE_STEP : 1 - DIFFERENCE_STEP);
        status = k25_orbit_through(&along->model, along->tolerance, neighbour, &sides[i]);
    }
    *value = sides[1].c - sides[0].c;
    return status;
}

/* Leaves the orbit at the fold in *along. A jump of the multiplier past 1 is no fold. */
static pp_status locate_fold(branch *along, double low, double high)
{
    pp_estimate x = {0};
    double excess = 0;
    pp_status status =
        pp_root_bracketed(multiplier_excess, along, low, high, along->tolerance * low, &x);
    status = status == PP_OK ? multiplier_excess(x.value, &excess, along) : status;
    return status == PP_OK && fabs(excess) > AGREEMENT ? PP_NO_ANSWER : status;
}

static pp_status report_fold(pp_run *run, const k25_model *model, double low, double high)
{
    branch fine = {.model = *model, .tolerance = K25_FINE};
    branch coarse = {.model = *model, .tolerance = K25_COARSE};
    pp_estimate level = {0};
    pp_status status = locate_fold(&fine, low, high);
    status = status == PP_OK ? locate_fold(&coarse, low, high) : status;
    if (status == PP_OK) {
        status = pp_root_bracketed(change_of_c, &fine, low, high, K25_COARSE * low, &level);
    }
    if (status == PP_OK) {
        const k25_orbit *at = &fine.orbit, *rough = &coarse.orbit;
        pp_report_estimate(run, "fold_c", k25_estimate(at->c, rough->c));
        pp_report_estimate(run, "fold_x", k25_estimate(at->stay.x0, rough->stay.x0));
        pp_report_estimate(run, "fold_period", k25_estimate(at->lap.period, rough->lap.period));
        pp_report_statement(run, "c_turns", pp_agree(level.value, at->stay.x0, AGREEMENT));
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    double low = pp_run_parameter(run, "x_low"), high = pp_run_parameter(run, "x_high");
    if (low >= high) {
        return pp_fail(PP_BAD_INPUT, "x_low must be below x_high");
    }
    branch along = {.model = k25_read_model_without_c(run), .tolerance = K25_COARSE};
    pp_table *table = pp_report_table(run, "branch", "x,c,period,multiplier");
    bool found = false;
    _Atomic size_t spent = 0;
    double before = 0, excess_before = 0; /* both 0 where there is no orbit */
    for (int i = 0; i <= BRANCH_INTERVALS; i++) {
        double x = low * pow(high / low, (double)i / BRANCH_INTERVALS), excess = 0;
        pp_status status = multiplier_excess(x, &excess, &along);
        status = k25_charge(&spent, along.orbit.stay.steps, status);
        if (status == PP_OK) {
            PP_ROW(table, x, along.orbit.c, along.orbit.lap.period, along.orbit.lap.slope);
        } else {
            pp_table_break(table);
            excess = 0;
        }
        if (!found && excess * excess_before < 0) {
            status = report_fold(run, &along.model, before, x);
            found = status == PP_OK;
        }
        if (status == PP_FAILED) {
            return status;
        }
        before = x;
        excess_before = excess;
    }
    return found ? PP_OK
                 : pp_fail(PP_NO_ANSWER, "no %s was found from x = %g to %g",
                           table->row_count ? "fold" : "closed orbit", low, high);
}

static const pp_parameter RANGE[] = {
    {"x_low", 1.5, 1e-6, 1e6, PP_REAL, "lowest arrival of the branch"},
    {"x_high", 4.3, 1e-6, 1e6, PP_REAL, "highest arrival of the branch"},
    {0}};

const pp_experiment k25_fold = {
    .summary = "the closed orbits as c varies, and the first fold at which two of them meet",
    .order = 10,
    .parameters = {k25_parameters, RANGE},
    .compute = compute};

/**
 * The orbits meet at $c = {{fold_c|6f}}$, $x = {{fold_x|6f}}$, with period {{fold_period|4f}}. With weaker
 * competition among the prey, the branch has no orbit at all. The paper's example is close to this edge.
 *
 * {{figure branches}}
 */
