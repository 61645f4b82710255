/**
 * ## The attractor
 *
 * The trajectory is followed from the file's start, with each population in its logarithm, so that no
 * trough is too deep. It is *at rest* once it closes in on an equilibrium whose roots are all to the
 * left, and the roots along the trajectory agree with those. It is on a *cycle* once Newton's method
 * closes a nearby lap whose multipliers lie inside the unit circle, or once a lap repeats to the
 * tolerance. The cycle is then found again with steps 30 times finer, which gives the errors.
 *
 * If neither happens within the budget, the Lyapunov exponents decide. They are the mean rates
 *
 * $$\lambda_k = \lim_{T\to\infty} \frac1T \sum \ln r_k,$$
 *
 * where $r_k$ is the length of the $k$-th tangent each time that the tangents are made orthonormal. The
 * motion is *chaos* if $\lambda_1$ is positive beyond its error, and a *torus* if the first exponents
 * vanish and weighted means converge as fast as they do only there. Errors come from the scatter between
 * sixteen batches. Anything else is *undecided*: a slow approach is never given a name.
 */
#include "core/attractor.h"
#include "core/flow.h"
#include "core/memory.h"
#include "core/standard.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROWS_PER_STEP = 8,
    DRAWN_STEPS = 3000,
    DRAWN_ITERATES = 100,
    MOST_MAXIMA = 200, /* of each variable */
    EXPONENTS_OF_DELAYS = 3,
    EXPONENTS_OF_MANY = 6
};

static const double UNSEEN = 0.01; /* of a swing, in a figure */

static const char *const KINDS[] = {
    [PP_ATTRACTOR_UNDECIDED] = "undecided", [PP_ATTRACTOR_REST] = "rest",
    [PP_ATTRACTOR_CYCLE] = "cycle",         [PP_ATTRACTOR_TORUS] = "torus",
    [PP_ATTRACTOR_CHAOS] = "chaos",         [PP_ATTRACTOR_UNBOUNDED] = "unbounded"};

static size_t exponents_wanted(pp_run *run)
{
    const pp_model *model = pp_run_model(run);
    double asked = pp_run_parameter(run, "exponents");
    return asked >= 0           ? (size_t)asked
           : model->delay_count ? EXPONENTS_OF_DELAYS
                                : EXPONENTS_OF_MANY;
}

static pp_status find(pp_run *run, bool second_method, pp_attractor **found)
{
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    *found = pp_run_array(run, 1, sizeof **found);
    PP_OWN(run, *found, pp_attractor_release);
    pp_attractor_options options = {pp_run_parameter(run, "tolerance"),
                                    PP_ATTRACTOR_SINGLE_EFFORT * pp_run_parameter(run, "effort"),
                                    exponents_wanted(run), second_method,
                                    .forcing_period = pp_run_parameter(run, "forcing")};
    options.wants_aux = true;
    return pp_attractor_find(instance, options, *found);
}

static void report_aux(pp_run *run, const pp_attractor *found)
{
    static const char *const WHAT[] = {"min", "max", "mean"};
    const pp_model *model = pp_run_model(run);
    for (size_t j = 0; j < model->aux_count * PP_COUNT(WHAT); j++) {
        if (isfinite(found->aux[j].value + found->aux[j].error)) {
            pp_report_estimate(
                run,
                pp_key(run, "%s_%s", WHAT[j % PP_COUNT(WHAT)], model->aux[j / PP_COUNT(WHAT)].key),
                found->aux[j]);
        }
    }
}

static pp_status report(pp_run *run, const pp_attractor *found)
{
    const pp_model *model = pp_run_model(run);
    if (found->extinct) {
        const char *words =
            pp_key(run, "%s reaches 0 at t = %.4g, beyond which the model means nothing",
                   model->variables[found->extinct - 1].name, found->extinct_at);
        PP_FAIL_IF(found->kind == PP_ATTRACTOR_UNBOUNDED || found->kind == PP_ATTRACTOR_UNDECIDED,
                   PP_NO_ANSWER, "%s", words);
        pp_report_note(run, "warning: %s", words);
    }
    if (found->kind == PP_ATTRACTOR_UNBOUNDED) {
        return pp_fail(PP_NO_ANSWER, "the trajectory is unbounded");
    }
    if (found->kind == PP_ATTRACTOR_UNDECIDED) {
        return pp_fail(
            PP_NO_ANSWER,
            found->has_stopped
                ? "undecided: by t = %.3g the trajectory has all but stopped, near %s = "
                  "%.6g, at no equilibrium that is seen to attract"
                : "undecided: by t = %.3g the trajectory has not settled, and %s is about "
                  "%.3g; a larger effort=N may help",
            found->t, model->variables->name, found->mean->value);
    }
    if (found->kind == PP_ATTRACTOR_CYCLE || (found->kind == PP_ATTRACTOR_REST && model->is_map)) {
        pp_report_estimate(run, "period", found->period);
    }
    for (size_t k = 0; k < found->exponent_count && k < exponents_wanted(run); k++) {
        if (isfinite(found->exponents[k].value + found->exponents[k].error)) {
            pp_report_estimate(run, pp_key(run, "lyapunov%zu", k + 1), found->exponents[k]);
        }
    }
    for (size_t i = 0; i < model->variable_count; i++) {
        const char *name = model->variables[i].key;
        pp_report_estimate(run, pp_key(run, "min_%s", name), found->lowest[i]);
        pp_report_estimate(run, pp_key(run, "max_%s", name), found->highest[i]);
        pp_report_estimate(run, pp_key(run, "mean_%s", name), found->mean[i]);
    }
    report_aux(run, found);
    return PP_OK;
}

static void put_in_words(pp_run *run, const pp_attractor *found)
{
    static const char *const WORDS[PP_COUNT(KINDS)] = {[PP_ATTRACTOR_REST] = "comes to rest",
                                                       [PP_ATTRACTOR_CYCLE] = "settles on a cycle",
                                                       [PP_ATTRACTOR_TORUS] = "winds on a torus",
                                                       [PP_ATTRACTOR_CHAOS] = "is chaotic"};
    const pp_model *model = pp_run_model(run);
    const char *words =
        pp_key(run, "the %s %s%s", model->is_map ? "orbit" : "trajectory", WORDS[found->kind],
               found->is_neutral ? ", one of a family: another start gives another" : "");
    const char *joint = ", without ";
    for (size_t i = 0; i < model->variable_count; i++) {
        if (found->fates[i] == PP_FATE_DIES && found->extinct != 1 + i) {
            words = pp_key(run, "%s%s%s", words, joint, model->variables[i].name);
            joint = " or ";
        }
    }
    pp_report_note(run, "%s", words);
    for (size_t i = 0; i < model->variable_count; i++) {
        if (found->lowest[i].value == 0 && found->solution->scales[i] > 0 &&
            found->fates[i] == PP_FATE_PERSISTS) {
            double range[2];
            pp_solution_range(found->solution, i, found->solution->start, found->solution->end,
                              range);
            pp_report_note(run, "%s persists, but sinks to about 1e%.0f", model->variables[i].name,
                           range[0] / M_LN10 + log10(found->solution->scales[i]));
        }
    }
}

/**
 * A sweep draws the orbit diagram from the table `maxima`: each variable's local maxima on the attractor,
 * or its value at rest. For a map it holds the iterates themselves.
 */
typedef struct {
    pp_table *table;
    const pp_attractor *found;
    size_t variable, first_row;
} collector;

static void collect(double t, double coordinate, void *context)
{
    (void)t;
    const collector *to = context;
    double row[] = {(double)to->variable + 1,
                    to->found->kind == PP_ATTRACTOR_REST ||
                            to->found->fates[to->variable] == PP_FATE_DIES
                        ? to->found->mean[to->variable].value
                        : pp_solution_value(to->found->solution, to->variable, coordinate)};
    if (to->table->row_count - to->first_row < MOST_MAXIMA) {
        pp_table_add(to->table, KINDS[to->found->kind], row, 2);
    }
}

static void list_maxima(pp_run *run, const pp_attractor *found, double from)
{
    const pp_model *model = pp_run_model(run);
    const pp_solution *solution = found->solution;
    collector to = {pp_report_table(run, "maxima", "kind,variable,value"), found};
    for (; to.variable < model->variable_count; to.variable++) {
        size_t i = to.variable;
        bool moves = found->kind != PP_ATTRACTOR_REST && found->fates[i] != PP_FATE_DIES;
        to.first_row = to.table->row_count;
        for (size_t k = 0;
             moves && model->is_map && k < MOST_MAXIMA && from + (double)k < solution->end; k++) {
            collect(0, pp_solution_coordinate(solution, i, solution->end - 1 - (double)k), &to);
        }
        if (moves && !model->is_map) {
            pp_solution_maxima(solution, i, from, solution->end, collect, &to);
        }
        if (to.table->row_count == to.first_row) { /* it is constant, or peaks where the lap ends */
            double range[2];
            pp_solution_range(solution, i, from, solution->end, range);
            collect(0, range[1], &to);
        }
    }
}

/**
 * The figures show the way from the start, and the attractor alone in the plane of the first two variables.
 * A lone variable is drawn against its value a delay or a step before.
 */
static void add_course(pp_table *table, const pp_solution *solution, double from, double lag,
                       size_t first_column)
{
    size_t first = pp_solution_find(solution, from);
    size_t parts = ROWS_PER_STEP + DRAWN_STEPS / (solution->count - first);
    double *row = pp_alloc(2 + solution->dimension, sizeof *row);
    for (size_t s = first; s < solution->count; s++) {
        pp_segment step = pp_solution_segment(solution, s);
        double start = fmax(from, step.start);
        for (size_t k = 0; k <= (step.degree ? parts : 0); k++) {
            row[0] = start + (step.end - start) * (double)k / (double)parts;
            for (size_t i = 0; i < solution->dimension; i++) {
                row[1 + i] =
                    pp_solution_value(solution, i, pp_segment_coordinate(&step, i, row[0]));
            }
            if (lag > 0) {
                double t = row[0] - lag < solution->start ? row[0] - lag + solution->end - from
                                                          : row[0] - lag;
                row[2] = pp_solution_value(solution, 0, pp_solution_coordinate(solution, 0, t));
            }
            pp_table_add(table, NULL, row + first_column, table->columns);
        }
    }
    free(row);
}

static bool is_at_rest(const pp_attractor *found, const pp_solution *way, size_t variables)
{
    bool rests = found->kind == PP_ATTRACTOR_REST && way->count > 0;
    for (size_t i = 0; i < variables && rests; i++) {
        double all[2];
        double late[2];
        pp_solution_range(way, i, way->start, way->end, all);
        pp_solution_range(way, i, (way->start + 2 * way->end) / 3, way->end, late);
        double swing = pp_solution_value(way, i, all[1]) - pp_solution_value(way, i, all[0]);
        for (size_t side = 0; side < 2; side++) {
            rests &= fabs(pp_solution_value(way, i, late[side]) - found->mean[i].value) <=
                     UNSEEN * swing;
        }
    }
    return rests;
}

static pp_status draw_approach(pp_run *run, const pp_instance *instance, const pp_attractor *found)
{
    const pp_model *model = pp_run_model(run);
    pp_solution *way =
        PP_OWN(run, pp_solution_alloc(found->solution->dimension, NULL), pp_solution_free);
    PP_TRY(pp_flow_logarithms(instance, way->scales));
    pp_flow *flow = NULL;
    pp_status status = pp_flow_open(
        instance, (pp_flow_options){pp_run_parameter(run, "tolerance"), way->scales}, &flow);
    size_t most = model->is_map ? DRAWN_ITERATES : DRAWN_STEPS / 2;
    while (status == PP_OK && pp_flow_time(flow) < found->t && way->count < most &&
           (way->count % ROWS_PER_STEP || !is_at_rest(found, way, model->variable_count))) {
        status = pp_flow_step(flow, found->t, way);
    }
    pp_flow_free(flow);
    if (way->count > 0) { /* an unbounded one ends in a failure */
        add_course(pp_report_table(run, "series", pp_run_header(run, "t")), way, way->start, 0, 0);
    }
    return PP_OK;
}

static pp_status draw(pp_run *run, const pp_attractor *found, double from)
{
    const pp_model *model = pp_run_model(run);
    const pp_model_name *names = model->variables;
    const pp_solution *solution = found->solution;
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    double lag = model->variable_count > 1 ? 0
                 : model->delay_count      ? pp_instance_system(instance)->delays[0]
                                           : model->is_map;
    if (found->kind > PP_ATTRACTOR_REST && found->kind < PP_ATTRACTOR_UNBOUNDED &&
        (model->variable_count > 1 || lag > 0)) {
        const char *header = lag > 0 ? pp_key(run, "%s(t),%s(t-%g)", names->name, names->name, lag)
                                     : pp_key(run, "%s,%s", names[0].name, names[1].name);
        pp_table *orbit = pp_report_table(run, model->is_map ? "iterates" : "orbit", header);
        if (found->kind != PP_ATTRACTOR_CYCLE && solution->count > (size_t)2 * DRAWN_STEPS) {
            from = pp_solution_segment(solution, solution->count - DRAWN_STEPS).start;
        }
        add_course(orbit, solution, from, lag, 1);
    }
    return draw_approach(run, instance, found);
}

static void list_fates(pp_run *run, const pp_attractor *found)
{
    const pp_model *model = pp_run_model(run);
    PP_LABELLED_ROW(pp_report_table(run, "kind", "kind,t,neutral,stopped,extinct"),
                    KINDS[found->kind], found->t, found->is_neutral, found->has_stopped,
                    (double)found->extinct);
    pp_table *fates = pp_report_table(run, "fates", "variable,fate");
    for (size_t i = 0; i < model->variable_count; i++) {
        PP_LABELLED_ROW(fates, model->variables[i].name,
                        (found->fates[i] == PP_FATE_PERSISTS) - (found->fates[i] == PP_FATE_DIES));
    }
}

static pp_status compute(pp_run *run)
{
    pp_attractor *found = NULL;
    PP_TRY(find(run, false, &found));
    const pp_solution *solution = found->solution;
    double from = found->period.value > 0 ? solution->end - found->period.value
                                          : (solution->start + solution->end) / 2;
    if (found->kind != PP_ATTRACTOR_UNBOUNDED) {
        list_maxima(run, found, from);
    }
    list_fates(run, found);
    PP_TRY(pp_run_wants_tables(run) ? draw(run, found, from) : PP_OK);
    PP_TRY(report(run, found));
    put_in_words(run, found);
    return PP_OK;
}

/**
 * A value that differs from a published one is computed again with Radau collocation in every step. A
 * cycle is then found by waiting, and an equilibrium's Jacobian by differences.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    pp_attractor *found = NULL;
    PP_TRY(find(run, true, &found));
    pp_status status = report(run, found);
    if (found->kind == PP_ATTRACTOR_UNDECIDED ||
        (!pp_run_find_result(run, key) && strncmp(key, "lyapunov", strlen("lyapunov")) == 0)) {
        return status == PP_OK
                   ? pp_fail(PP_FAILED, "%s was not computed; exponents=N asks for more", key)
                   : PP_FAILED;
    }
    if (!pp_run_find_result(run, key)) {
        return pp_fail(pp_run_find_result(first, key) ? PP_FAILED : PP_NO_ANSWER,
                       "Radau collocation finds the attractor to be: %s", KINDS[found->kind]);
    }
    pp_report_note(run, pp_run_model(run)->is_map
                            ? "a repetition that waits for the orbit to settle"
                            : "Radau collocation until the trajectory settles");
    return PP_OK;
}

static const pp_parameter parameters[] = {
    {"exponents", -1, -1, PP_ATTRACTOR_MAX_EXPONENTS, PP_INTEGER,
     "number of Lyapunov exponents; -1: up to 6, or 3 with delays"},
    {"effort", 1, 0.01, 1000, PP_REAL, "factor on the steps that may be spent"},
    {"forcing", 0, 0, 1e300, PP_REAL, "period in t, if the formulas do not show it"},
    {"tolerance", 1e-9, 1e-12, 1e-7, PP_REAL, "relative error allowed in one step"},
    {0}};

const pp_standard_experiment standard_attractor = {
    .summary = "where the start ends up: rest, a cycle, a torus or chaos, with Lyapunov exponents",
    .order = 15,
    .parameters = parameters,
    .compute = compute,
    .confirm = confirm,
    .keys = "period lyapunovI min_NAME max_NAME mean_NAME",
    .serves_maps = true,
};
