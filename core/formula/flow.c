/* The flow works on a variant of the model, to which logarithms and tangents are variables like others. */
#include "core/formula/flow_state.h"

#include "core/formula/recurrences.h"
#include "core/formula/variant.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_STEPS = 4 * PP_ODE_DEFAULT_STEPS /* of Taylor's method or of a map, which are cheap */
};

static const double SHAKE = 32 * DBL_EPSILON;

size_t pp_flow_dimension(const pp_model *model)
{
    return pp_variant_components(model, NULL);
}

/* A history may be 0, whose logarithm harms nothing. */
static void require_positive_past(pp_instance *instance, double *scales)
{
    const pp_model *model = instance->model;
    double *y = pp_alloc(model->variable_count, sizeof *y);
    for (size_t k = 0; k < model->delay_count * PP_FLOW_LAGS; k++) {
        double lag =
            instance->delays[k / PP_FLOW_LAGS] * (double)(1 + k % PP_FLOW_LAGS) / PP_FLOW_LAGS;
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

void pp_flow_restart(pp_flow *flow, double t, const double *coordinates, const pp_solution *past)
{
    pp_flow_solver_close(flow);
    flow->t = flow->started = t;
    flow->past = past;
    flow->steps = 0;
    flow->chatter = (pp_piecewise_chatter){0};
    flow->before = (pp_piecewise_counts){0};
    memmove(flow->state, coordinates, flow->n * sizeof(double));
    pp_flow_first_tangents(flow, 0, flow->state);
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
                             ? pp_flow_coordinate(flow, i, y[i])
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
    flow->start = pp_alloc(2 * n + (4 + PP_FLOW_LAGS) * flow->size, sizeof(double));
    flow->state = flow->start + flow->size;
    flow->ripples = flow->state + flow->size;
    flow->samples = flow->ripples + flow->size;
    double *scales = flow->samples + (1 + PP_FLOW_LAGS) * flow->size;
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
        pp_flow_solver_close(flow);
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
        for (size_t first = flow->n; first < flow->size; first += flow->n) {
            for (size_t i = 0; i < flow->n;
                 i++) { /* where a tangent is not measured, it might overflow */
                flow->state[first + i] = flow->options.sizes[i] > 0 ? flow->state[first + i] : 0;
            }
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
    return pp_flow_solver_next(flow, segment);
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
    return flow->variant->is_map ? iterate(flow, t) : pp_flow_solver_advance(flow, t);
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

pp_piecewise_counts pp_flow_counts(const pp_flow *flow)
{
    pp_piecewise_counts counts =
        flow->solver ? pp_piecewise_solver_counts(flow->solver) : (pp_piecewise_counts){0};
    counts.steps += flow->steps + flow->before.steps;
    counts.switches += flow->before.switches;
    counts.resets += flow->before.resets;
    return counts;
}

double pp_flow_allowance(const pp_flow *flow, size_t component, double value)
{
    double floor = flow->solver ? pp_floors_values(flow->pieces->floors)[component] : 0;
    return (flow->variant->is_map ? DBL_EPSILON : flow->options.tolerance) * (floor + fabs(value));
}
