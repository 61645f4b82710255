/**
 * ## The diagram of equilibria and cycles
 *
 * The branch of equilibria comes first. From each of its Hopf points in turn, the cycles born there
 * are followed as Fourier series, stable or not, until they leave the range or shrink into an
 * equilibrium. Their Floquet multipliers are watched as the roots were. At a *fold of cycles* one
 * passes $1$ and the family turns back, at a *period doubling* one passes $-1$, and at a *torus point*
 * a complex pair leaves the unit circle. The cycles that are born at these points are not followed.
 *
 * A series needs a smooth cycle of moderate sharpness. Where the cycles reach a switch or a reset, or
 * their period grows without bound, a note says how far they were followed.
 */
#include "core/delay_orbit.h"
#include "core/logarithms.h"
#include "support/shared.h"

#include <math.h>
#include <string.h>

enum {
    PHASES = 128 /* at which a cycle is held against the switches */
};

static const double LONG_PERIOD = 4; /* times that at the Hopf point */
static const double STALLED = 1e-6;  /* of the range, while the period grows by a factor e */
static const double BUDGET = 5e4;    /* harmonics times variables, over a family: some 20 seconds */
static const double SAME_POINT = 1e-2;

typedef struct {
    const standard_branch_found *branch;
    standard_curve curve;
    size_t doublings, folds, tori;
    double *row, *states, *scratch;

    /* Of the present family. */
    const standard_hopf *hopf;
    pp_logarithms *logarithms; /* or NULL */
    const char *obstacle;
    double work; /* that is left */
} follower;

/**
 * Populations, each of whose rates vanishes with it, are followed in logarithms. That keeps the series
 * short where they come close to extinction.
 */
static bool are_populations(const follower *f, const pp_delay_system *system, const double *y)
{
    size_t n = system->dimension;
    bool all = true;
    for (size_t i = 0; i < n && all; i++) {
        for (size_t k = 0; k < (1 + system->delay_count) * n; k++) {
            f->states[k] = k % n == i ? 0 : y[k % n] * (1 + 1 / (double)(k + 2));
        }
        system->field(0, f->states, f->states + n, f->scratch, system->context);
        all = y[i] > 0 && f->scratch[i] == 0;
    }
    return all;
}

static double density(const follower *f, size_t variable, double value)
{
    return f->logarithms ? f->hopf->state[variable] * exp(value) : value;
}

static bool is_smooth(const follower *f, const pp_delay_orbit *orbit)
{
    const pp_model *model = pp_run_model(f->branch->run);
    const pp_delay_system *system = pp_regime_system(f->branch->regime);
    size_t n = system->dimension;
    bool smooth = true;
    for (size_t j = 0; j < PHASES && (model->has_switches || model->has_resets); j++) {
        for (size_t k = 0; k <= system->delay_count; k++) {
            double t = orbit->period.value * (double)j / PHASES - (k ? system->delays[k - 1] : 0);
            pp_delay_orbit_state(orbit, t, f->scratch);
            for (size_t i = 0; i < n; i++) {
                f->states[k * n + i] = density(f, i, f->scratch[i]);
            }
        }
        smooth &= pp_regime_contains(f->branch->regime, f->states);
    }
    return smooth;
}

static bool is_endless(const follower *f, double parameter, double period)
{
    const pp_continuation *range = &f->branch->continuation;
    return f->curve.points > 0 && period * f->hopf->point.omega.value > LONG_PERIOD * 2 * M_PI &&
           fabs(parameter - f->curve.latest.parameter.value) <
               STALLED * (range->high - range->low) * log(period / f->row[0]);
}

static void report_point(follower *f, const char *kind, size_t number, pp_estimate parameter)
{
    pp_run *run = f->branch->run;
    const char *key = pp_key(run, "%s%zu", kind, number);
    pp_report_estimate(run, key, parameter);
    for (size_t i = 0; i < pp_run_model(run)->variable_count; i++) {
        f->scratch[i] = f->row[2 + 2 * i];
    }
    standard_mark(run, f->branch->marks, key, parameter.value, f->scratch);
}

static bool observe(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    follower *f = context;
    pp_estimate p = pp_regime_unstretch(f->branch->regime, point->parameter);
    f->work -= (double)(orbit->harmonics * orbit->dimension);
    f->obstacle = f->work < 0 ? "they used up their budget, which a larger `effort` raises"
                  : !is_smooth(f, orbit) ? "then they meet a switch or a reset"
                  : is_endless(f, point->parameter.value, orbit->period.value)
                      ? "there their period grows without bound"
                      : NULL;
    if (f->obstacle) {
        return false;
    }
    f->row[0] = orbit->period.value;
    for (size_t i = 0; i < orbit->dimension; i++) {
        pp_estimate lowest;
        pp_estimate highest;
        pp_delay_orbit_range(orbit, i, &lowest, &highest);
        f->row[1 + 2 * i] = density(f, i, lowest.value);
        f->row[2 + 2 * i] = density(f, i, highest.value);
    }
    standard_curve_add(&f->curve, point, p.value, f->row);
    if (point->kind == PP_POINT_DOUBLING) {
        report_point(f, "doubling", ++f->doublings, p);
    } else if (point->kind == PP_POINT_FOLD) {
        report_point(f, "cycle_fold", ++f->folds, p);
    } else if (point->kind == PP_POINT_TORUS) {
        report_point(f, "torus", ++f->tori, p);
    } else if (point->kind == PP_POINT_BRANCH) {
        pp_report_note(f->branch->run, "another family crosses the cycles of hopf%zu at %s = %.9g",
                       f->hopf->number, standard_varied(f->branch->run).name, p.value);
    }
    return true;
}

/* Draws a Hopf point as a cycle of no size. */
static void add_hopf_point(follower *f, const standard_hopf *hopf)
{
    f->row[0] = 2 * M_PI / hopf->point.omega.value;
    for (size_t i = 0; i < 2 * pp_run_model(f->branch->run)->variable_count; i++) {
        f->row[1 + i] = hopf->state[i / 2];
    }
    standard_curve_add(&f->curve, &hopf->point,
                       pp_regime_unstretch(f->branch->regime, hopf->point.parameter).value, f->row);
}

/** A family that ends in a later Hopf point is not followed again from there. */
static standard_hopf *hopf_point_reached(const follower *f)
{
    const pp_continuation *range = &f->branch->continuation;
    standard_hopf *nearest = NULL;
    double least = SAME_POINT;
    for (standard_hopf *hopf = f->hopf->next; hopf; hopf = hopf->next) {
        double miss = fabs(hopf->point.parameter.value - f->curve.latest.parameter.value) /
                          (range->high - range->low) +
                      fabs(hopf->point.omega.value * f->row[0] / (2 * M_PI) - 1);
        for (size_t i = 0; i < pp_run_model(f->branch->run)->variable_count; i++) {
            double low = f->row[1 + 2 * i];
            double high = f->row[2 + 2 * i];
            double size = fabs(low) + fabs(high);
            miss +=
                size > 0 ? fmax(0, fmax(low - hopf->state[i], hopf->state[i] - high)) / size : 0;
        }
        if (miss < least) {
            least = miss;
            nearest = hopf;
        }
    }
    return nearest;
}

static pp_status follow_family(follower *f, const standard_hopf *hopf)
{
    pp_run *run = f->branch->run;
    pp_continuation continuation = f->branch->continuation;
    continuation.watches_multipliers = true;
    *continuation.parameter = hopf->point.parameter.value;
    pp_regime_choose(f->branch->regime, hopf->state);
    pp_delay_system system = *pp_regime_system(f->branch->regime);
    const double *centre = hopf->state;
    f->hopf = hopf;
    f->logarithms = NULL;
    f->obstacle = NULL;
    f->work = BUDGET * pp_run_parameter(run, "effort");
    f->curve.points = 0;
    add_hopf_point(f, hopf);
    if (!hopf->is_regular) {
        return pp_fail(PP_NO_ANSWER, "that point is degenerate, so they need not be isolated");
    }
    if (are_populations(f, &system, hopf->state)) {
        f->logarithms = PP_OWN(run, pp_logarithms_alloc(&system, hopf->state), pp_logarithms_free);
        system = pp_logarithms_system(f->logarithms);
        centre = pp_run_array(run, system.dimension, sizeof *centre);
    }
    PP_TRY(pp_delay_orbit_continue_from_hopf(&system, centre, hopf->point.omega.value,
                                             &continuation, observe, f));
    return f->obstacle ? pp_fail(PP_NO_ANSWER, "%s", f->obstacle) : PP_OK;
}

static pp_status follow(pp_run *run, bool by_differences)
{
    const pp_model *model = pp_run_model(run);
    size_t n = model->variable_count;
    const char *varied = standard_varied(run).name;
    standard_branch_found branch;
    PP_TRY(standard_follow_branch(run, by_differences, &branch));
    const char *header = pp_key(run, "%s,stable,period", varied);
    for (size_t i = 0; i < n; i++) {
        const char *name = model->variables[i].name;
        header = pp_key(run, "%s,min_%s,max_%s", header, name, name);
    }
    follower f = {&branch, standard_curve_open(run, "cycles", header)};
    f.row = pp_run_array(run, 1 + 2 * n, sizeof(double));
    f.states = pp_run_array(run, (1 + model->delay_count) * n, sizeof(double));
    f.scratch = pp_run_array(run, n, sizeof(double));
    for (const standard_hopf *hopf = branch.hopf_points; hopf; hopf = hopf->next) {
        if (hopf->is_reached) {
            continue;
        }
        standard_hopf *end = NULL;
        if (follow_family(&f, hopf) != PP_OK) {
            pp_report_note(run, "the cycles of hopf%zu were followed only to %s = %.9g: %s",
                           hopf->number, varied, f.curve.row[0], pp_last_error());
        } else if (f.curve.latest.kind != PP_POINT_END && (end = hopf_point_reached(&f))) {
            pp_report_note(run, "the cycles of hopf%zu end in hopf%zu", hopf->number, end->number);
            add_hopf_point(&f, end);
            end->is_reached = true;
        }
    }
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    return follow(run, false);
}

/**
 * A point of the cycles that differs from a published one is confirmed by following them again, with
 * other steps and with differences in place of the derivatives of the formulas.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    if (!strstr(key, "doubling") && !strstr(key, "cycle_fold") && !strstr(key, "torus")) {
        return standard_confirm_branch(run, first, key);
    }
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    PP_TRY(follow(again, true));
    return standard_adopt(run, again, key,
                          "a second continuation, by differences of the equations alone");
}

static const pp_parameter parameters[] = {
    STANDARD_SCALING,
    {"effort", 1, 0.001, 1000, PP_REAL, "factor on the budget of each family of cycles"},
    {0}};

const pp_standard_experiment standard_diagram = {
    .summary =
        "the branch, and the cycles born on it: their folds, period doublings and torus points",
    .order = 50,
    .parameters = parameters,
    .ranges = PP_RANGE_OF_ONE_PARAMETER,
    .compute = compute,
    .confirm = confirm,
    .keys = STANDARD_BRANCH_KEYS " doublingI cycle_foldI torusI",
};
