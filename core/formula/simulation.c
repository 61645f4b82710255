/* The flow, with the variables' values and the `aux`, and a second attempt. */
#include "core/formula/simulation_state.h"

#include "core/formula/variant.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

pp_simulation *pp_simulation_alloc(const pp_instance *instance, double tolerance)
{
    const pp_model *model = instance->model;
    size_t count = model->variable_count + model->aux_count;
    pp_simulation *simulation = pp_alloc(1, sizeof *simulation);
    *simulation =
        (pp_simulation){.instance = pp_instance_copy(instance),
                        .options = {tolerance},
                        .reached = model->t_start,
                        .values = pp_alloc(count + model->parameter_count, sizeof(double)),
                        .assigned = pp_alloc(model->parameter_count, sizeof(size_t))};
    simulation->parameters = memcpy(simulation->values + count, instance->parameters,
                                    model->parameter_count * sizeof(double));
    simulation->assigned_count =
        pp_variant_components(model, simulation->assigned) - model->variable_count;
    return simulation;
}

void pp_simulation_free(pp_simulation *simulation)
{
    if (simulation) {
        pp_flow_free(simulation->flow);
        pp_instance_free(simulation->instance);
        free(simulation->values);
        free(simulation->assigned);
        free(simulation);
    }
}

static pp_status show(pp_simulation *simulation, double t)
{
    size_t n = simulation->instance->model->variable_count;
    PP_TRY(pp_flow_advance(simulation->flow, t, NULL));
    const double *state = pp_flow_state(simulation->flow);
    memcpy(simulation->values, state, n * sizeof(double));
    pp_flow_aux(simulation->flow, simulation->values + n);
    for (size_t p = 0; p < simulation->assigned_count; p++) {
        simulation->parameters[simulation->assigned[p]] = state[n + p];
    }
    simulation->reached = t;
    if (simulation->observe) {
        simulation->observe(t, simulation->values, simulation->context);
    }
    return PP_OK;
}

static size_t event_count(const pp_simulation *simulation)
{
    pp_piecewise_counts counts = pp_flow_counts(simulation->flow);
    return counts.switches + counts.resets;
}

static pp_status show_step(pp_simulation *simulation, double t_end, size_t per_step)
{
    size_t events = event_count(simulation);
    pp_segment step;
    PP_TRY(pp_flow_next(simulation->flow, &step));
    if (event_count(simulation) > events) {
        PP_TRY(show(simulation, step.start));
    }
    double to = fmin(step.end, t_end);
    size_t points = step.degree ? per_step : 1;
    for (size_t i = 1; i <= points; i++) {
        PP_TRY(show(simulation, to - (to - step.start) * (double)(points - i) / (double)points));
    }
    simulation->reached = to;
    return points ? PP_OK : pp_flow_advance(simulation->flow, to, NULL);
}

static pp_status attempt(pp_simulation *simulation, double t_end, size_t per_step)
{
    if (!simulation->flow) {
        pp_status status =
            pp_flow_open(simulation->instance, simulation->options, &simulation->flow);
        if (status != PP_OK) {
            pp_flow_free(simulation->flow);
            simulation->flow = NULL;
            return status;
        }
    }
    if (!simulation->observe || !(t_end >= simulation->reached && isfinite(t_end))) {
        return show(simulation, t_end);
    }
    PP_TRY(show(simulation, simulation->reached));
    while (simulation->reached < t_end) {
        PP_TRY(show_step(simulation, t_end, per_step));
    }
    return PP_OK;
}

pp_status pp_simulation_trace(pp_simulation *simulation, double t_end, size_t per_step,
                              pp_observer observe, void *context)
{
    simulation->observe = observe;
    simulation->context = context;
    pp_status status = attempt(simulation, t_end, per_step);
    if (status != PP_FAILED || !pp_flow_may_retry(simulation->flow)) {
        return status;
    }
    pp_flow_free(simulation->flow);
    simulation->flow = NULL;
    simulation->options.lenient = true;
    return attempt(simulation, t_end, per_step);
}

pp_status pp_simulation_advance(pp_simulation *simulation, double t, double *values)
{
    const pp_model *model = simulation->instance->model;
    PP_TRY(pp_simulation_trace(simulation, t, 0, NULL, NULL));
    memcpy(values, simulation->values, (model->variable_count + model->aux_count) * sizeof(double));
    return PP_OK;
}

const double *pp_simulation_parameters(const pp_simulation *simulation)
{
    return simulation->parameters;
}

pp_piecewise_counts pp_simulation_counts(const pp_simulation *simulation)
{
    return simulation->flow ? pp_flow_counts(simulation->flow) : (pp_piecewise_counts){0};
}

double pp_simulation_allowance(const pp_simulation *simulation, size_t variable, double value)
{
    return simulation->flow ? pp_flow_allowance(simulation->flow, variable, value)
                            : simulation->options.tolerance * fabs(value);
}
