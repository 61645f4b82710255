/* The flow works on a variant of the model, to which logarithms and tangents are variables like others. */
#include "core/flow.h"

#include "core/formula/pieces.h"
#include "core/formula/recurrences.h"
#include "core/formula/taylor.h"
#include "core/formula/variant.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_STEPS = 4 * PP_ODE_DEFAULT_STEPS, /* of Taylor's method or of a map, which are cheap */
    LAGS = 16 /* the times in the past at which tangents are compared */
};

static const double LOST =
    100; /* tolerances: all that is left of a tangent beside the others is noise */
static const double LEAD = 30; /* intervals of a chatter, over which its velocity is lost */
static const double SHAKE = 32 * DBL_EPSILON;

struct pp_flow {
    pp_flow_options options;
    pp_instance *original;
    pp_model *variant;
    pp_instance *instance; /* of the variant */
    size_t n, size;        /* the components, and those with their tangents */
    double memory;         /* the longest delay */

    double started, *start;
    const pp_solution *past; /* NULL: the original's history */
    double t, *state;
    double *samples; /* of the state at each lag */

    pp_taylor *taylor; /* NULL if it does not suit the model */
    bool by_taylor;    /* it has not yet given up */
    pp_pieces *pieces; /* NULL until the first step by piecewise.h */
    pp_piecewise_solver *solver;
    pp_piecewise_point point;
    bool has_lost_digits;
    pp_piecewise_chatter chatter; /* that was cut short, if its interval is not 0 */
    double *ripples;              /* its amplitude in each component */
    pp_piecewise_counts before;   /* it */
    size_t steps;                 /* by any other method */
};

size_t pp_flow_dimension(const pp_model *model)
{
    return pp_variant_components(model, NULL);
}

/* A history may be 0, whose logarithm harms nothing. */
static void require_positive_past(pp_instance *instance, double *scales)
{
    const pp_model *model = instance->model;
    double *y = pp_alloc(model->variable_count, sizeof *y);
    for (size_t k = 0; k < model->delay_count * LAGS; k++) {
        double lag = instance->delays[k / LAGS] * (double)(1 + k % LAGS) / LAGS;
        pp_instance_history(model->t_start - lag, y, instance);
        for (size_t i = 0; i < model->variable_count; i++) {
            scales[i] = y[i] >= 0 ? scales[i] : 0;
        }
    }
    free(y);
}

pp_status pp_flow_logarithms(const pp_instance *instance, double *scales)
{
    const pp_model *model = instance->model;
    memset(scales, 0, pp_flow_dimension(model) * sizeof *scales);
    pp_instance *copy = pp_instance_copy(instance);
    pp_status status = pp_instance_update(copy);
    if (status == PP_OK && !model->is_map) {
        pp_model *variant = pp_variant_alloc(copy, (pp_variant_options){0});
        const double *start = pp_instance_start(copy).y;
        for (size_t i = 0; i < model->variable_count; i++) {
            scales[i] = start[i] > 0 && pp_variant_has_logarithm(variant, i) ? start[i] : 0;
        }
        require_positive_past(copy, scales);
        pp_variant_free(variant);
    }
    pp_instance_free(copy);
    return status;
}

static double coordinate_of(const pp_flow *flow, size_t i, double value)
{
    return flow->options.scales[i] > 0 ? log(value / flow->options.scales[i]) : value;
}

/* Waves of unrelated lengths in the component and in the lag are independent of each other. */
static void make_tangents(const pp_flow *flow, double lag, double *state)
{
    size_t n = flow->n;
    bool are_units = flow->options.tangents == n && flow->memory == 0;
    for (size_t j = n; j < flow->size; j++) {
        size_t k = j / n;
        size_t i = j % n;
        double phase = lag > 0 ? lag / flow->memory : 0;
        double entry =
            are_units ? k == 1 + i : cos((double)k * (sqrt(2 + (double)i) * 3 + 2 * phase));
        state[j] = flow->options.sizes[i] * entry;
    }
}

static void history(double t, double *state, void *context)
{
    const pp_flow *flow = context;
    const pp_solution *past = flow->past;
    size_t variables = flow->original->model->variable_count;
    memcpy(state, flow->start, flow->n * sizeof *state);
    if (!past) {
        pp_instance_history(t, state, flow->original);
    }
    for (size_t i = 0; i < variables; i++) {
        if (!past) {
            state[i] = coordinate_of(flow, i, state[i]);
        } else if (flow->options.scales[i] > 0 || state[i] != 0) {
            double z = pp_solution_coordinate(past, i, t);
            state[i] = past->scales[i] == flow->options.scales[i]
                           ? z
                           : coordinate_of(flow, i, pp_solution_value(past, i, z));
        }
    }
    make_tangents(flow, flow->started - t, state);
}

static void close_solver(pp_flow *flow)
{
    pp_piecewise_solver_free(flow->solver);
    if (flow->pieces) {
        pp_pieces_free(flow->pieces);
    }
    flow->solver = NULL;
    flow->pieces = NULL;
}

void pp_flow_restart(pp_flow *flow, double t, const double *coordinates, const pp_solution *past)
{
    close_solver(flow);
    flow->t = flow->started = t;
    flow->past = past;
    flow->steps = 0;
    flow->chatter = (pp_piecewise_chatter){0};
    flow->before = (pp_piecewise_counts){0};
    memmove(flow->state, coordinates, flow->n * sizeof(double));
    make_tangents(flow, 0, flow->state);
    memcpy(flow->start, flow->state, flow->size * sizeof(double));
    flow->by_taylor = flow->taylor != NULL;
    if (flow->by_taylor) {
        pp_taylor_place(flow->taylor, t, flow->state, false);
    }
}

static void start_at_model(pp_flow *flow)
{
    const pp_model *model = flow->original->model;
    size_t *assigned = pp_alloc(model->parameter_count, sizeof *assigned);
    pp_variant_components(model, assigned);
    const double *y = pp_instance_start(flow->original).y;
    for (size_t i = 0; i < flow->n; i++) {
        flow->state[i] = i < model->variable_count
                             ? coordinate_of(flow, i, y[i])
                             : flow->original->parameters[assigned[i - model->variable_count]];
    }
    free(assigned);
    pp_flow_restart(flow, model->t_start, flow->state, NULL);
}

pp_status pp_flow_open(const pp_instance *instance, pp_flow_options options, pp_flow **opened)
{
    pp_flow *flow = *opened = pp_alloc(1, sizeof *flow);
    flow->original = pp_instance_copy(instance);
    PP_TRY(pp_instance_update(flow->original));
    size_t n = flow->n = pp_flow_dimension(instance->model);
    flow->size = n * (1 + options.tangents);
    flow->start = pp_alloc(2 * n + (4 + LAGS) * flow->size, sizeof(double));
    flow->state = flow->start + flow->size;
    flow->ripples = flow->state + flow->size;
    flow->samples = flow->ripples + flow->size;
    double *scales = flow->samples + (1 + LAGS) * flow->size;
    for (size_t i = 0; i < n; i++) {
        scales[i] = options.scales ? options.scales[i] : 0;
        scales[n + i] = options.sizes ? options.sizes[i] : 1;
    }
    flow->options = options;
    flow->options.scales = scales;
    flow->options.sizes = scales + n;
    for (size_t k = 0; k < instance->model->delay_count; k++) {
        flow->memory = fmax(flow->memory, flow->original->delays[k]);
    }
    flow->variant =
        pp_variant_alloc(flow->original, (pp_variant_options){scales, NULL, options.tangents});
    flow->instance = pp_instance_alloc(flow->variant);
    if (!options.implicit && flow->memory == 0 && !flow->variant->has_resets &&
        !flow->variant->is_map) {
        flow->taylor = pp_taylor_alloc(flow->instance, &flow->options);
    }
    start_at_model(flow);
    return PP_OK;
}

void pp_flow_free(pp_flow *flow)
{
    if (flow) {
        close_solver(flow);
        pp_taylor_free(flow->taylor);
        pp_instance_free(flow->instance);
        if (flow->variant) {
            pp_variant_free(flow->variant);
        }
        pp_instance_free(flow->original);
        free(flow->start);
        free(flow);
    }
}

static pp_status open_solver(pp_flow *flow)
{
    if (flow->solver) {
        return PP_OK;
    }
    close_solver(flow);
    bool is_constant =
        !flow->past && flow->options.tangents == 0 && !pp_instance_start(flow->original).history;
    pp_instance_set_history(flow->instance, is_constant ? NULL : history, flow);
    memcpy(flow->instance->given, flow->state, flow->size * sizeof(double));
    flow->variant->t_start = flow->t;
    pp_pieces *pieces = flow->pieces =
        pp_pieces_alloc(flow->instance, flow->options.tolerance, flow->options.lenient);
    pp_pieces_carry(pieces, &flow->options);
    if (flow->chatter.interval > 0 &&
        !pp_pieces_anticipate(pieces, flow->chatter.which, LEAD * flow->chatter.interval)) {
        return pp_fail(PP_FAILED, "the switches accumulate at t = %.8g", flow->t);
    }
    PP_TRY(pp_pieces_begin(pieces));
    pp_accuracy accuracy = {flow->options.tolerance, pp_floors_values(pieces->floors),
                            .stiff = flow->options.implicit};
    flow->solver = pp_piecewise_solver_alloc(&pieces->system, pieces->start, accuracy);
    return PP_OK;
}

/* Adds what the formulas know of the cause of a failure. */
static pp_status explain(pp_flow *flow, pp_status status)
{
    flow->has_lost_digits = pp_floors_check(flow->pieces->floors, status == PP_OK) != PP_OK;
    if (flow->has_lost_digits) {
        return PP_FAILED;
    }
    const pp_model_name *undefined = flow->pieces->undefined;
    if (status == PP_FAILED && undefined) {
        pp_set_error("%s: the rate of '%s' on line %zu has no finite value there", pp_last_error(),
                     undefined->name, undefined->line);
    }
    return status;
}

/* Where a switch h acts only on h'', the solution may cross it ever faster and by ever less, as it spirals
 * into sliding of the second order. Once the crossings are too many to follow, it slides on h + lead h'
 * instead, which is that limit. The ripple that this leaves out counts as an error. */
static bool calm_chatter(pp_flow *flow, pp_status status)
{
    pp_piecewise_chatter chatter;
    pp_piecewise_point point;
    if (status != PP_FAILED || flow->memory > 0 || flow->chatter.interval > 0 ||
        !pp_piecewise_solver_chatter(flow->solver, &chatter) ||
        pp_piecewise_solver_advance(flow->solver, fmax(chatter.t, flow->t), &point) != PP_OK) {
        return false;
    }
    const pp_piecewise *system = &flow->pieces->system;
    flow->t = point.t;
    memcpy(flow->state, point.y, flow->size * sizeof(double));
    double *sides = memcpy(pp_alloc(system->switch_count, sizeof *sides), point.sides,
                           system->switch_count * sizeof *sides);
    system->field(&point, flow->ripples, system->context);
    sides[chatter.which] *= -1;
    point.sides = sides;
    system->field(&point, flow->samples, system->context);
    for (size_t i = 0; i < flow->n; i++) {
        flow->ripples[i] =
            LEAD * chatter.interval * (fabs(flow->ripples[i]) + fabs(flow->samples[i]));
    }
    free(sides);
    flow->chatter = chatter;
    flow->before = pp_piecewise_solver_counts(flow->solver);
    close_solver(flow);
    return true;
}

static pp_status advance_solver(pp_flow *flow, double t)
{
    PP_TRY(open_solver(flow));
    pp_status status = pp_piecewise_solver_advance(flow->solver, t, &flow->point);
    if (calm_chatter(flow, status)) {
        return advance_solver(flow, t);
    }
    if (status == PP_OK) {
        flow->t = fmax(flow->t, t);
        memcpy(flow->state, flow->point.y, flow->size * sizeof(double));
        pp_instance_load(flow->pieces->instance, t, flow->point.y, flow->point.delayed);
    }
    return explain(flow, status);
}

static pp_status count_step(pp_flow *flow, double t)
{
    return flow->steps++ < MOST_STEPS
               ? PP_OK
               : pp_fail(PP_FAILED, "the integration used up its %d steps at t = %.6g", MOST_STEPS,
                         t);
}

/* Takes Taylor steps until one ends after t, or at it if that is `enough`. If the method gives up, the
 * present is where it did. */
static pp_status take_taylor_steps(pp_flow *flow, double t, bool enough)
{
    pp_taylor *taylor = flow->taylor;
    while (flow->by_taylor &&
           (pp_taylor_reach(taylor) < t || (pp_taylor_reach(taylor) == t && !enough))) {
        flow->t = pp_taylor_reach(taylor);
        pp_taylor_state(taylor, 0, flow->t, flow->state);
        PP_TRY(count_step(flow, flow->t));
        flow->by_taylor = pp_taylor_step(taylor);
    }
    return PP_OK;
}

static pp_status iterate(pp_flow *flow, double t)
{
    const pp_delay_system *system = &flow->instance->system;
    while (flow->t + 1 <= t) {
        system->field(flow->t, flow->state, NULL, flow->samples, system->context);
        PP_FAIL_IF(!pp_all_finite(flow->n, flow->samples), PP_FAILED,
                   "the orbit blows up or becomes undefined at t = %.6g", flow->t + 1);
        memcpy(flow->state, flow->samples, flow->size * sizeof(double));
        for (size_t i = 0; i < flow->n && flow->options.shaken; i++) {
            flow->state[i] *= 1 + SHAKE * sin((double)(flow->steps * flow->n + i) + 1);
        }
        flow->t++;
        PP_TRY(count_step(flow, flow->t));
    }
    return PP_OK;
}

pp_status pp_flow_next(pp_flow *flow, pp_segment *segment)
{
    if (flow->variant->is_map) {
        *segment = (pp_segment){flow->t, flow->t + 1, flow->t, 1, 0, flow->state};
        return PP_OK;
    }
    PP_TRY(take_taylor_steps(flow, flow->t, false));
    if (flow->by_taylor) {
        *segment = pp_taylor_segment(flow->taylor);
        segment->start = flow->t;
        return PP_OK;
    }
    PP_TRY(open_solver(flow));
    pp_status status = pp_piecewise_solver_next(flow->solver, segment);
    if (calm_chatter(flow, status)) {
        return pp_flow_next(flow, segment);
    }
    return status == PP_OK ? PP_OK : explain(flow, status);
}

static pp_status move(pp_flow *flow, double t)
{
    PP_FAIL_IF(!isfinite(t) || t < flow->t - 16 * DBL_EPSILON * fabs(t), PP_BAD_INPUT,
               "the solution runs only forward, to a finite time");
    PP_TRY(take_taylor_steps(flow, t, true));
    if (flow->by_taylor) {
        flow->t = fmax(flow->t, t);
        pp_taylor_state(flow->taylor, 0, flow->t, flow->state);
        return PP_OK;
    }
    return flow->variant->is_map ? iterate(flow, t) : advance_solver(flow, t);
}

pp_status pp_flow_step(pp_flow *flow, double limit, pp_solution *record)
{
    pp_segment segment;
    PP_TRY(pp_flow_next(flow, &segment));
    segment.end = flow->variant->is_map || segment.end < limit ? segment.end : limit;
    if (record) {
        pp_solution_add(record, &segment);
    }
    return move(flow, segment.end);
}

pp_status pp_flow_advance(pp_flow *flow, double t, pp_solution *record)
{
    while (record && flow->t < t) {
        PP_TRY(pp_flow_step(flow, t, record));
    }
    return record ? PP_OK : move(flow, t);
}

double pp_flow_time(const pp_flow *flow)
{
    return flow->t;
}

const double *pp_flow_state(const pp_flow *flow)
{
    return flow->state;
}

void pp_flow_aux(pp_flow *flow, double *values)
{
    pp_instance *instance = flow->instance;
    pp_instance_load(instance, flow->t, flow->state, flow->point.delayed);
    pp_tape_run(&instance->aux, instance->graph.values, NULL, values);
}

bool pp_flow_companion(pp_flow *flow, size_t k, double *values)
{
    if (!flow->by_taylor || k >= PP_LANES || isfinite(pp_taylor_parting(flow->taylor))) {
        return false;
    }
    pp_taylor_state(flow->taylor, k, flow->t, values);
    pp_instance_aux(flow->instance, flow->t, values, values + flow->n);
    return true;
}

double pp_flow_parting(const pp_flow *flow)
{
    return flow->taylor ? pp_taylor_parting(flow->taylor) : INFINITY;
}

static double inner_product(const pp_flow *flow, size_t rows, size_t a, size_t b)
{
    double sum = 0;
    for (const double *row = flow->samples; row < flow->samples + rows * flow->size;
         row += flow->size) {
        for (size_t i = 0; i < flow->n; i++) {
            double size = flow->options.sizes[i];
            sum += size > 0
                       ? row[(1 + a) * flow->n + i] / size * (row[(1 + b) * flow->n + i] / size)
                       : 0;
        }
    }
    return sum;
}

/* Tangent `to` becomes keep times itself plus factor times tangent `from`. */
static void combine(pp_flow *flow, size_t rows, size_t to, size_t from, double keep, double factor)
{
    for (double *row = flow->samples; row < flow->samples + rows * flow->size; row += flow->size) {
        for (size_t i = flow->n; i < 2 * flow->n; i++) {
            row[to * flow->n + i] = keep * row[to * flow->n + i] + factor * row[from * flow->n + i];
        }
    }
    if (flow->solver) {
        pp_piecewise_solver_combine(flow->solver, to, from, keep, factor);
    }
}

void pp_flow_orthonormalise(pp_flow *flow, double *growth)
{
    if (flow->t <= flow->started + flow->memory) {
        return;
    }
    size_t rows = flow->memory > 0 ? 1 + LAGS : 1;
    memcpy(flow->samples, flow->state, flow->size * sizeof(double));
    for (size_t row = 1; row < rows; row++) {
        pp_piecewise_solver_recall(flow->solver, flow->t - flow->memory * (double)row / LAGS,
                                   flow->samples + row * flow->size);
    }
    for (size_t k = 0; k < flow->options.tangents; k++) {
        double whole = sqrt(inner_product(flow, rows, k, k));
        for (size_t j = 0; j < k; j++) {
            combine(flow, rows, k, j, 1, -inner_product(flow, rows, k, j));
        }
        double length = sqrt(inner_product(flow, rows, k, k));
        growth[k] += length > LOST * flow->options.tolerance * whole ? log(length) : -INFINITY;
        combine(flow, rows, k, k, length > 0 ? 1 / length : 0, 0);
    }
    memcpy(flow->state, flow->samples, flow->size * sizeof(double));
    if (flow->by_taylor) {
        pp_taylor_place(flow->taylor, flow->t, flow->state, true);
    }
}

bool pp_flow_may_retry(const pp_flow *flow)
{
    return flow && flow->solver && !flow->options.lenient && !flow->has_lost_digits;
}

pp_piecewise_counts pp_flow_counts(const pp_flow *flow)
{
    pp_piecewise_counts counts =
        flow->solver ? pp_piecewise_solver_counts(flow->solver) : (pp_piecewise_counts){0};
    counts.steps += flow->steps + flow->before.steps;
    counts.switches += flow->before.switches;
    counts.resets += flow->before.resets;
    return counts;
}

/* While it slides, the ripple shrinks as the intervals did; to be safe, half as fast. */
double pp_flow_neglected(const pp_flow *flow, size_t component)
{
    double halvings = (flow->t - flow->chatter.t) / flow->chatter.doubling / 2;
    return flow->chatter.interval > 0
               ? flow->ripples[component] * (pp_flow_counts(flow).sliding ? exp2(-halvings) : 1)
               : 0;
}

double pp_flow_allowance(const pp_flow *flow, size_t component, double value)
{
    double floor = flow->solver ? pp_floors_values(flow->pieces->floors)[component] : 0;
    return (flow->variant->is_map ? DBL_EPSILON : flow->options.tolerance) * (floor + fabs(value));
}
