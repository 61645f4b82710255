/**
 * ## A pattern
 *
 * The equations, with their terms $\nabla\cdot(a\nabla w)$, are integrated on the interval
 * $0 \le x \le L$. Nothing flows through its ends, unless they are joined into a ring. The start is
 * the coexistence equilibrium plus a small disturbance: a sum of the waves that fit, with seeded
 * random amplitudes. It is a smooth function, and so the same on every grid.
 *
 * With $N$ cells of width $h$, the flux between two is $\tfrac12(a_r + a_{r+1})(w_{r+1} - w_r)/h$, and
 * a cell gains the difference of its two fluxes over $h$. These equations are stiff, and are
 * integrated by Radau's method. No step is longer than a delay, and the history is the start.
 */
#include "core/pattern.h"
#include "core/forcing.h"
#include "support/space.h"

#include <math.h>
#include <string.h>

enum {
    WAVELENGTHS = 5,     /* in the default length */
    LEAST_MODES = 8,     /* in the disturbance */
    NODES_TO_A_WAVE = 6, /* the shortest of the disturbance, on the first grid */
    MOST_GRIDS = 6,
    OTHER_SEEDS = 3,
    TIMES = 160, /* intervals of the picture */
    PLACES = 200 /* its columns, at most */
};

static const double GROWTH_TIMES = 50; /* in the default duration: 5 to grow, the rest to settle */
static const double FIRST_TOLERANCE = 1e-5;
static const double WANTED = 1e-3; /* error, against a variable's size */
/* Shares of a grid's budget: one more digit is sought; no finer grid is tried; it ran out. */
static const double CHEAP = 0.005, COSTLY = 0.1, MOSTLY = 0.8;
static const double UNSETTLED = 0.03;  /* an error from which the grids show different solutions */
static const double PROMINENCE = 0.01; /* of a peak, against the profile's range */

typedef struct {
    pp_run *run;
    pp_instance *instance;
    size_t n, modes;
    pp_grid grid;
    double duration;
    const double *state;
    double *sizes; /* of the disturbance */
} problem;

/** One grid gives the last profiles, and the history of the unevenness. */
typedef struct {
    const problem *problem;
    pp_grid grid;
    double tolerance, spent;
    double *y, *pictures;
    pp_pattern_summary *profiles;
    double unevenness[TIMES + 1]; /* the largest range of a variable, against its size */
    double change;                /* the largest over the last interval, likewise */
    size_t times, peaks;
} attempt;

static size_t places_of(const attempt *a)
{
    return a->grid.nodes < PLACES ? a->grid.nodes : PLACES;
}

static size_t node_of(const attempt *a, size_t place)
{
    return place * (a->grid.nodes - 1) / (places_of(a) - 1);
}

static double size_of(const attempt *a, size_t i)
{
    return fmax(fmax(a->profiles[i].max, -a->profiles[i].min), a->problem->sizes[i]);
}

static void observe(double t, const double *y, void *context)
{
    attempt *a = context;
    size_t n = a->problem->n;
    double *picture = a->pictures + a->times * PLACES * n;
    a->change = 0;
    for (size_t i = 0; i < n; i++) {
        a->profiles[i] = pp_pattern_profile(&a->grid, y + i, n, INFINITY);
        double range = a->profiles[i].max - a->profiles[i].min;
        a->unevenness[a->times] = fmax(a->unevenness[a->times], range / size_of(a, i));
        for (size_t k = 0; k < places_of(a); k++) {
            picture[k * n + i] = y[node_of(a, k) * n + i];
            double before = a->times ? (picture - PLACES * n)[k * n + i] : 0;
            a->change = fmax(a->change, fabs(picture[k * n + i] - before) / size_of(a, i));
        }
    }
    a->times++;
    (void)t;
}

/**
 * The peaks are those of the first variable that is uneven. What is left of a disturbance that is
 * dying away has none.
 */
static size_t count_peaks(const attempt *a)
{
    double quarters[4] = {0};
    for (size_t k = 1; k <= TIMES; k++) {
        quarters[4 * (k - 1) / TIMES] = fmax(quarters[4 * (k - 1) / TIMES], a->unevenness[k]);
    }
    bool dies = quarters[3] < a->unevenness[0] && quarters[3] < (1 - PROMINENCE) * quarters[2] &&
                a->unevenness[TIMES] <= quarters[3];
    size_t n = a->problem->n;
    for (size_t i = 0; i < n && !dies; i++) {
        double range = a->profiles[i].max - a->profiles[i].min;
        if (range > FIRST_TOLERANCE * size_of(a, i)) {
            return pp_pattern_profile(&a->grid, a->y + i, n, PROMINENCE * range).peaks;
        }
    }
    return 0;
}

static pp_status integrate(const problem *p, size_t nodes, double tolerance, attempt *a)
{
    pp_run *run = p->run;
    *a = (attempt){p,
                   p->grid,
                   tolerance,
                   0,
                   pp_run_array(run, nodes * p->n, sizeof(double)),
                   pp_run_array(run, (size_t)(TIMES + 1) * PLACES * p->n, sizeof(double)),
                   pp_run_array(run, p->n, sizeof(pp_pattern_summary))};
    a->grid.nodes = nodes;
    pp_pattern_disturb(&a->grid, p->n, p->state, p->sizes, p->modes, pp_run_count(run, "seed"),
                       a->y);
    pp_pattern_course course = {p->duration, tolerance, pp_run_parameter(run, "effort"),
                                TIMES,       observe,   a};
    pp_status status = pp_pattern_integrate(p->instance, &a->grid, &course, a->y);
    a->spent = course.spent;
    a->peaks = status == PP_OK ? count_peaks(a) : 0;
    return status;
}

/**
 * The error of a scheme of order $p$ falls by $2^p$ when $N$ doubles. Three grids show whether it
 * does. If so, Richardson's extrapolation removes that error, and the distance between the limits of
 * the two pairs is what remains. If not, the value is the finest grid's, and its error is its
 * distance from the others.
 */
static pp_estimate limit_of(const double values[3], int order)
{
    double gain = ldexp(1, order);
    double first = values[1] - values[0];
    double second = values[2] - values[1];
    if (!(first / second > gain / 2 && first / second < 2 * gain)) {
        return (pp_estimate){values[2], fabs(second) + fabs(first) / gain};
    }
    double limit = values[2] + second / (gain - 1);
    double earlier = values[1] + first / (gain - 1);
    return (pp_estimate){limit, fabs(limit - earlier) + fabs(second) / (gain * gain * gain)};
}

static const char *const MEASURES[] = {"min", "max", "mean"};

static pp_estimate measure(const attempt grids[3], size_t i, size_t which)
{
    double values[3];
    for (size_t k = 0; k < 3; k++) {
        pp_pattern_summary profile = grids[k].profiles[i];
        values[k] = which == 0 ? profile.min : which == 1 ? profile.max : profile.mean;
    }
    pp_estimate estimate = limit_of(values, grids->grid.order);
    estimate.error += grids[2].tolerance * size_of(&grids[2], i);
    return estimate;
}

static double relative_error(const attempt grids[3])
{
    double worst = grids[1].peaks != grids[2].peaks;
    for (size_t i = 0; i < 3 * grids->problem->n; i++) {
        worst = fmax(worst, measure(grids, i / 3, i % 3).error / size_of(&grids[2], i / 3));
    }
    return worst;
}

/**
 * Unless `nodes` names the finest grid, the grids double until the errors are a thousandth, or the
 * budget ends. A coarse grid that breaks down, as under strong taxis, is passed over.
 */
static pp_status refine(const problem *p, attempt grids[3])
{
    pp_run *run = p->run;
    size_t finest = pp_run_count(run, "nodes");
    size_t nodes = p->modes * NODES_TO_A_WAVE / (p->grid.periodic ? 1 : 2);
    nodes = finest ? finest / 4 : nodes;
    PP_FAIL_IF(finest % 4 || nodes < PP_PATTERN_LEAST_NODES, PP_BAD_INPUT,
               "nodes must be a multiple of 4, from %d on", 4 * PP_PATTERN_LEAST_NODES);
    size_t most = pp_pattern_most_nodes(pp_run_model(run));
    PP_FAIL_IF(4 * nodes > most, PP_BAD_INPUT,
               "this takes %zu nodes, and the limit for these variables is %zu; shorten the length",
               4 * nodes, most);
    size_t done = 0;
    attempt *next = pp_run_array(run, 1, sizeof *next);
    for (int k = 0; k < (finest ? 3 : MOST_GRIDS) && nodes <= most; k++, nodes *= 2) {
        pp_status status = integrate(p, nodes, ldexp(FIRST_TOLERANCE, -3 * k), next);
        bool is_spent = next->spent > MOSTLY;
        PP_TRY(status == PP_FAILED ? PP_OK : status);
        if (status != PP_OK) {
            pp_set_error("on %zu nodes %s%s", nodes, pp_last_error(),
                         is_spent ? "; effort=10 gives it ten times as much" : "");
            if (is_spent || (done >= 3 && relative_error(grids) < WANTED)) {
                break;
            }
            done = 0;
            continue;
        }
        memmove(grids, grids + 1, 2 * sizeof *grids);
        grids[2] = *next;
        double wanted = next->spent < CHEAP ? WANTED / 10 : WANTED;
        if (++done >= 3 && (relative_error(grids) < wanted || next->spent > COSTLY)) {
            break;
        }
    }
    return done >= 3 ? PP_OK : PP_FAILED;
}

/**
 * The dispersion relation sets the scales. By default the interval holds five of the fastest waves,
 * and a file without `total` runs for fifty times their time of growth. The disturbance holds the
 * waves down to half that wavelength.
 */
static pp_status choose_scales(problem *p, const pp_waves *waves)
{
    pp_run *run = p->run;
    const pp_model *model = pp_run_model(run);
    PP_FAIL_IF(waves && waves->fastest.growth.value == INFINITY, PP_BAD_INPUT,
               "the equations are ill-posed: the shorter a wave, the faster it grows");
    double wavenumber = waves ? waves->crest.wavenumber.value : 0;
    wavenumber = isfinite(wavenumber) ? wavenumber : 0;
    PP_TRY(standard_length(run, p->instance, &p->grid.length));
    if (p->grid.length == 0) {
        PP_FAIL_IF(wavenumber == 0, PP_BAD_INPUT,
                   "no wavelength stands out, so give the interval, as in length=10");
        p->grid.length = pp_run_derive(run, "length", WAVELENGTHS * 2 * M_PI / wavenumber);
    }
    double end = pp_run_parameter(run, "t_end");
    if (!model->has_total && waves && waves->fastest.growth.value > waves->fastest.growth.error) {
        end = pp_run_derive(run, "t_end",
                            model->t_start + GROWTH_TIMES / fmax(waves->fastest.growth.value,
                                                                 WANTED * waves->rate));
    }
    p->duration = end - model->t_start;
    PP_FAIL_IF(!(p->duration > 0), PP_BAD_INPUT, "t_end must lie after the start, %g",
               model->t_start);
    double modes = 2 * wavenumber * p->grid.length / (p->grid.periodic ? 2 * M_PI : M_PI);
    p->modes = (size_t)fmin(fmax(round(modes), LEAST_MODES), PP_PATTERN_MAX_NODES);
    return PP_OK;
}

/** Where there is no coexistence equilibrium, the file's start is disturbed instead. */
static pp_status prepare(pp_run *run, bool is_second, problem *p)
{
    *p = (problem){run, .n = pp_run_model(run)->variable_count};
    PP_TRY(pp_run_instance(run, &p->instance));
    pp_dispersion *dispersion = NULL;
    PP_TRY(pp_dispersion_open(p->instance, 0, &dispersion));
    PP_OWN(run, dispersion, pp_dispersion_free);
    PP_FAIL_IF(pp_run_model(run)->has_resets, PP_BAD_INPUT,
               "resets (global) in space are not supported");
    p->grid.periodic = pp_run_count(run, "periodic");
    p->grid.order = is_second ? 4 : 2;
    bool at_rest = pp_instance_forcing_period(p->instance) == 0;
    if (at_rest) {
        PP_TRY(pp_optional(standard_uniform_state(run, dispersion, 0, &p->state), &at_rest));
    }
    pp_waves waves;
    PP_TRY(at_rest ? pp_dispersion_survey(dispersion, &waves) : PP_OK);
    if (!at_rest || pp_run_count(run, "from_start")) {
        p->state = memcpy(pp_run_array(run, p->n, sizeof(double)), pp_instance_start(p->instance).y,
                          p->n * sizeof(double));
        pp_report_note(run, "%sthe disturbance is added to the start, %s",
                       at_rest ? "" : "there is no coexistence equilibrium, so ",
                       standard_state_text(run, p->state));
    }
    const bool *is_population = standard_region_of(run, p->instance).is_population;
    p->sizes = pp_run_array(run, p->n, sizeof(double));
    for (size_t i = 0; i < p->n; i++) {
        double size = p->state[i] != 0 || is_population[i] ? fabs(p->state[i]) : 1;
        p->sizes[i] = pp_run_parameter(run, "disturbance") * size;
    }
    return choose_scales(p, at_rest ? &waves : NULL);
}

static void draw(const attempt *a)
{
    const problem *p = a->problem;
    pp_run *run = p->run;
    double *row = pp_run_array(run, 2 + p->n, sizeof *row);
    pp_table *course = pp_report_table(run, "course", pp_run_header(run, "time,position"));
    for (size_t k = 0; k < (TIMES + 1) * places_of(a); k++) {
        size_t time = k / places_of(a);
        size_t place = k % places_of(a);
        row[0] = pp_run_model(run)->t_start + p->duration * (double)time / TIMES;
        row[1] = pp_grid_position(&a->grid, node_of(a, place));
        memcpy(row + 2, a->pictures + (time * PLACES + place) * p->n, p->n * sizeof *row);
        pp_table_add(course, NULL, row, 2 + p->n);
    }
    pp_table *profile = pp_report_table(run, "profile", pp_run_header(run, "position"));
    for (size_t r = 0; r < a->grid.nodes; r++) {
        row[0] = pp_grid_position(&a->grid, r);
        memcpy(row + 1, a->y + r * p->n, p->n * sizeof *row);
        pp_table_add(profile, NULL, row, 1 + p->n);
    }
}

static pp_status simulate(pp_run *run, bool is_second)
{
    problem p;
    PP_TRY(prepare(run, is_second, &p));
    attempt *grids = pp_run_array(run, 3, sizeof *grids);
    PP_TRY(refine(&p, grids));
    const attempt *last = &grids[2];
    double worst = relative_error(grids);
    for (size_t i = 0; i < 3 * p.n; i++) {
        const char *name = pp_run_model(run)->variables[i / 3].key;
        pp_estimate estimate = measure(grids, i / 3, i % 3);
        if (worst > UNSETTLED) { /* then two grids that agree on one value may do so by chance */
            estimate.error = fmax(estimate.error, fmin(worst, 1) * fabs(estimate.value));
        }
        pp_report_estimate(run, pp_key(run, "%s_%s", MEASURES[i % 3], name), estimate);
    }
    pp_report_value(run, "peaks", (double)last->peaks,
                    fabs((double)last->peaks - (double)grids[1].peaks));
    pp_report_note(run, "on a %s of length %.6g with %zu nodes, the solution is %s at t = %.6g",
                   p.grid.periodic ? "ring" : "closed interval", p.grid.length, last->grid.nodes,
                   last->change > WANTED ? "still changing"
                   : last->peaks         ? "nearly at rest"
                                         : "nearly uniform",
                   pp_run_model(run)->t_start + p.duration);
    if (!(worst < WANTED)) {
        pp_report_note(run,
                       "the finest grids still differ, as the errors show: the pattern is sharp, "
                       "or sensitive to its start");
    }
    if (pp_run_wants_tables(run)) {
        draw(last);
    }
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    return simulate(run, false);
}

/**
 * The second method has differences of order 4, and explicit Runge-Kutta steps. A paper's disturbance is
 * not ours, and may choose another pattern. So unless the run names a seed, others are tried too, and
 * the value that lies farthest from the first counts.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    const pp_result *ours = pp_run_find_result(first, key);
    const pp_run *farthest = NULL;
    double distance = -1;
    for (size_t k = 0; k <= (pp_run_given(run, "seed") ? 0 : OTHER_SEEDS); k++) {
        pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
        PP_TRY(pp_run_set(again, "seed", pp_run_parameter(run, "seed") + (double)k));
        PP_TRY(simulate(again, k == 0));
        const pp_result *result = pp_run_find_result(again, key);
        PP_FAIL_IF(!ours || !result, PP_FAILED, "a pattern has no %s", key);
        PP_FAIL_IF(
            k > 0 && strcmp(key, "peaks") == 0 && result->value != ours->value, PP_FAILED,
            "the pattern has %g peaks from our disturbance, but %g from another; name a seed "
            "to judge just one",
            ours->value, result->value);
        double gap = fabs(result->value - ours->value);
        farthest = gap > distance + (k > 0 ? result->error + ours->error : 0) ? again : farthest;
        distance = farthest == again ? gap : distance;
    }
    return standard_adopt(
        run, farthest, key,
        pp_run_given(run, "seed")
            ? "differences of order 4, with explicit steps"
            : "differences of order 4, with explicit steps; and other disturbances");
}

static const pp_parameter parameters[] = {
    {"length", 0, 0, 1e300, PP_REAL, "of the interval; 0 for five of the fastest waves"},
    {"t_end", 0, -1e300, 1e300, PP_REAL,
     "the last time; without a total in the file, 50 times that of growth"},
    {"periodic", 0, 0, 1, PP_INTEGER, "1 joins the ends; 0 lets nothing through them"},
    {"disturbance", 0.01, 1e-4, 0.2, PP_REAL, "its root mean square, against each variable's size"},
    {"seed", 1, 0, 1e9, PP_INTEGER, "of the disturbance"},
    {"from_start", 0, 0, 1, PP_INTEGER,
     "1 disturbs the start, and not the coexistence equilibrium"},
    {"nodes", 0, 0, PP_PATTERN_MAX_NODES, PP_INTEGER,
     "of the finest of three grids; 0 refines as needed"},
    {"effort", 1, 1, 1000, PP_INTEGER, "times the budget of each grid, which is some seconds"},
    {0}};

const pp_standard_experiment standard_pattern = {
    .summary = "with diffusion: what a small disturbance of the uniform state grows into",
    .order = 90,
    .parameters = parameters,
    .ranges = PP_RANGES_OF_VARIABLES,
    .compute = compute,
    .confirm = confirm,
    .keys = "min_NAME max_NAME mean_NAME peaks",
};
