#include "core/formula/evaluation.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALL_JACOBIAN = 128, /* entries */
    SMALL_TAPE = 2000     /* operations */
};

static void follow_parameters(void *context)
{
    pp_instance *instance = context;
    const pp_model *model = instance->model;
    size_t size = model->parameter_count * sizeof(double);
    if (memcmp(instance->parameters, instance->computed_for, size) == 0) {
        return;
    }
    memcpy(instance->computed_for, instance->parameters, size);
    for (size_t i = 0; i < model->parameter_count; i++) {
        instance->graph.values[model->code->parameters[i]] = instance->parameters[i];
    }
    pp_graph_refresh(&instance->graph);
    for (size_t k = 0; k < model->delay_count; k++) {
        instance->delays[k] = instance->graph.values[model->code->delays[k].node];
    }
}

void pp_instance_load(pp_instance *instance, double t, const double *y, const double *delayed)
{
    size_t n = instance->system.dimension;
    double *values = instance->graph.values;
    follow_parameters(instance);
    values[NODE_TIME] = t;
    for (size_t i = 0; i < n; i++) {
        values[NODE_FIRST_STATE + i] = y[i];
    }
    for (size_t i = n; i < instance->input_count; i++) {
        values[instance->inputs[i]] = delayed[instance->places[i] - n];
    }
}

static void field(double t, const double *y, const double *delayed, double *out, void *context)
{
    pp_instance *instance = context;
    pp_instance_load(instance, t, y, delayed);
    pp_tape_run(&instance->rates, instance->graph.values, instance->held, out);
}

pp_node *pp_instance_seeds(pp_instance *instance, size_t direction)
{
    pp_node *seeds = pp_alloc(instance->input_count + 1, sizeof *seeds);
    for (size_t i = 0; i <= instance->input_count; i++) {
        seeds[i] =
            pp_graph_leaf(&instance->graph, OP_SEED, instance->inputs[i], (uint32_t)direction);
    }
    return seeds;
}

static pp_tape derived_tape(pp_graph *graph, const pp_tape *from, const pp_node *inputs,
                            const pp_node *seeds, size_t count)
{
    pp_node *outputs = pp_alloc(from->output_count, sizeof *outputs);
    memcpy(outputs, from->outputs, from->output_count * sizeof *outputs);
    pp_graph_derive(graph, inputs, seeds, count, outputs, from->output_count);
    pp_tape tape = pp_tape_new(graph, outputs, from->output_count);
    free(outputs);
    return tape;
}

static const pp_derived_tape *derivative_of_order(pp_instance *instance, size_t order)
{
    pp_derived_tape *derived = &instance->derivatives[order - 1];
    if (!derived->seeds) {
        const pp_tape *lower =
            order == 1 ? &instance->rates : &derivative_of_order(instance, order - 1)->tape;
        derived->seeds = pp_instance_seeds(instance, order - 1);
        derived->tape = derived_tape(&instance->graph, lower, instance->inputs, derived->seeds,
                                     instance->input_count);
    }
    return derived;
}

const pp_derived_tape *pp_instance_linearise(pp_instance *instance)
{
    const pp_derived_tape *first = derivative_of_order(instance, 1);
    pp_graph_execute(first->tape.code, first->tape.unseeded, instance->graph.values,
                     instance->held);
    for (size_t k = 0; k < instance->input_count; k++) {
        instance->graph.values[first->seeds[k]] = 0;
    }
    return first;
}

/* A tape for all entries drops the terms that are 0, but has a copy of the graph for each input. */
static const pp_tape *whole_jacobian(pp_instance *instance)
{
    size_t n = instance->system.dimension;
    size_t count = (1 + instance->system.delay_count) * n * n;
    if (!instance->jacobian.outputs && count <= SMALL_JACOBIAN &&
        instance->rates.count <= SMALL_TAPE) {
        pp_node entries[SMALL_JACOBIAN] = {NODE_ZERO};
        pp_node column[SMALL_JACOBIAN];
        for (size_t k = 0; k < instance->input_count; k++) {
            memcpy(column, instance->rates.outputs, n * sizeof *column);
            pp_graph_derive(&instance->graph, &instance->inputs[k], &(pp_node){NODE_ONE}, 1, column,
                            n);
            for (size_t i = 0; i < n; i++) {
                entries[(instance->places[k] / n * n + i) * n + instance->places[k] % n] =
                    column[i];
            }
        }
        instance->jacobian = pp_tape_new(&instance->graph, entries, count);
    }
    return instance->jacobian.outputs ? &instance->jacobian : NULL;
}

static void jacobian(double t, const double *y, const double *delayed, double *out, void *context)
{
    pp_instance *instance = context;
    size_t n = instance->system.dimension;
    pp_instance_load(instance, t, y, delayed);
    const pp_tape *whole = whole_jacobian(instance);
    if (whole) {
        pp_tape_run(whole, instance->graph.values, instance->held, out);
        return;
    }
    const pp_derived_tape *first = pp_instance_linearise(instance);
    for (size_t k = 0; k < instance->input_count; k++) {
        double *column = out + instance->places[k] / n * n * n + instance->places[k] % n;
        pp_tape_column(&first->tape, instance->graph.values, first->seeds[k], column, n);
    }
}

void pp_instance_derivative(pp_instance *instance, double t, const double *states, size_t order,
                            const double *const directions[], double *out)
{
    const pp_tape *tape = &derivative_of_order(instance, order)->tape;
    pp_instance_load(instance, t, states, states + instance->system.dimension);
    for (size_t d = 0; d < order; d++) {
        for (size_t k = 0; k < instance->input_count; k++) {
            instance->graph.values[instance->derivatives[d].seeds[k]] =
                directions[d][instance->places[k]];
        }
    }
    pp_tape_run(tape, instance->graph.values, instance->held, out);
}

static void derivative(double t, const double *states, size_t order,
                       const double *const directions[], double *out, void *context)
{
    pp_instance_derivative(context, t, states, order, directions, out);
}

void pp_instance_sensitivity(pp_instance *instance, double t, const double *states,
                             const double *parameter, double *out)
{
    const pp_model *model = instance->model;
    if (!instance->sensitivities) {
        instance->sensitivities = pp_alloc(model->parameter_count, sizeof(pp_tape));
    }
    pp_tape *tape = &instance->sensitivities[parameter - instance->parameters];
    if (!tape->outputs) {
        pp_node leaf = model->code->parameters[parameter - instance->parameters];
        *tape = derived_tape(&instance->graph, &instance->rates, &leaf, &(pp_node){NODE_ONE}, 1);
    }
    pp_instance_load(instance, t, states, states + instance->system.dimension);
    pp_tape_run(tape, instance->graph.values, instance->held, out);
}

/* A caller may have copied the system, and given it another field. */
static bool by_parameter(const pp_delay_system *system, double t, const double *states,
                         const double *parameter, double *out)
{
    pp_instance *instance = system->context;
    for (size_t i = 0; system->field == field && i < instance->model->parameter_count; i++) {
        if (parameter == &instance->parameters[i]) {
            pp_instance_sensitivity(instance, t, states, parameter, out);
            return true;
        }
    }
    return false;
}

void pp_instance_aux(pp_instance *instance, double t, const double *states, double *out)
{
    pp_instance_load(instance, t, states, states + instance->system.dimension);
    pp_tape_run(&instance->aux, instance->graph.values, NULL, out);
}

static void run_at_time(pp_instance *instance, const pp_tape *tape, double t, double *y)
{
    follow_parameters(instance);
    instance->graph.values[NODE_TIME] = t;
    pp_tape_run(tape, instance->graph.values, NULL, y);
    for (size_t i = 0; i < tape->output_count; i++) {
        y[i] = isnan(instance->given[i]) ? y[i] : instance->given[i];
    }
}

void pp_instance_history(double t, double *y, void *context)
{
    pp_instance *instance = context;
    if (instance->past.history) {
        instance->past.history(t, y, instance->past.context);
    } else {
        run_at_time(instance, &instance->histories, t, y);
    }
}

void pp_instance_set_history(pp_instance *instance, pp_history history, void *context)
{
    instance->past = (pp_delay_start){.history = history, .context = context};
}

pp_delay_start pp_instance_start(pp_instance *instance)
{
    const pp_model *model = instance->model;
    run_at_time(instance, &instance->starts, model->t_start, instance->start);
    bool constant = !instance->past.history;
    for (size_t i = instance->system.dimension; i < instance->input_count; i++) {
        size_t variable = instance->graph.nodes[instance->inputs[i]].a;
        pp_node past = model->code->histories[variable];
        constant &= !isnan(instance->given[variable]) ||
                    (!(instance->graph.nodes[past].uses & USES_TIME) &&
                     instance->graph.values[past] == instance->start[variable]);
    }
    return (pp_delay_start){model->t_start, instance->start, constant ? NULL : pp_instance_history,
                            instance};
}

static void find_inputs(pp_instance *instance)
{
    const pp_graph *graph = &instance->graph;
    size_t count = 0;
    for (pp_node i = 0; i < graph->count; i++) {
        count += graph->nodes[i].op == OP_STATE || graph->nodes[i].op == OP_DELAYED;
    }
    instance->inputs = pp_alloc(count + 1, sizeof *instance->inputs);
    instance->inputs[count] = NODE_TIME;
    instance->places = pp_alloc(count, sizeof *instance->places);
    for (pp_node i = 0; i < graph->count; i++) {
        pp_operation x = graph->nodes[i];
        if (x.op == OP_STATE || x.op == OP_DELAYED) {
            size_t block = x.op == OP_STATE ? 0 : 1 + x.b;
            instance->inputs[instance->input_count] = i;
            instance->places[instance->input_count++] = block * instance->system.dimension + x.a;
        }
    }
}

pp_instance *pp_instance_alloc(const pp_model *model)
{
    const struct pp_model_code *code = model->code;
    size_t n = model->variable_count;
    pp_instance *instance = pp_alloc(1, sizeof *instance);
    *instance = (pp_instance){.model = model,
                              .graph = pp_graph_copy(&code->graph),
                              .parameters = pp_alloc(model->parameter_count, sizeof(double)),
                              .computed_for = pp_alloc(model->parameter_count, sizeof(double)),
                              .given = pp_alloc(n, sizeof(double)),
                              .start = pp_alloc(n, sizeof(double)),
                              .delays = pp_alloc(model->delay_count, sizeof(double)),
                              .rates = pp_tape_new(&code->graph, code->rates, n),
                              .aux = pp_tape_new(&code->graph, code->aux, model->aux_count),
                              .starts = pp_tape_new(&code->graph, code->starts, n),
                              .histories = pp_tape_new(&code->graph, code->histories, n)};
    instance->system = (pp_delay_system){.dimension = n,
                                         .delay_count = model->delay_count,
                                         .delays = instance->delays,
                                         .field = field,
                                         .jacobian = jacobian,
                                         .context = instance,
                                         .derivative = derivative,
                                         .by_parameter = by_parameter,
                                         .update = follow_parameters,
                                         .is_map = model->is_map};
    for (size_t i = 0; i < model->parameter_count; i++) {
        instance->parameters[i] = instance->computed_for[i] = model->parameters[i].value;
    }
    for (size_t k = 0; k < model->delay_count; k++) {
        instance->delays[k] = code->graph.values[code->delays[k].node];
    }
    for (size_t i = 0; i < n; i++) {
        instance->given[i] = NAN;
    }
    find_inputs(instance);
    return instance;
}

pp_instance *pp_instance_copy(const pp_instance *instance)
{
    const pp_model *model = instance->model;
    pp_instance *copy = pp_instance_alloc(model);
    memcpy(copy->parameters, instance->parameters, model->parameter_count * sizeof(double));
    memcpy(copy->given, instance->given, model->variable_count * sizeof(double));
    copy->past = instance->past;
    follow_parameters(copy);
    return copy;
}

void pp_instance_free(pp_instance *instance)
{
    if (!instance) {
        return;
    }
    for (size_t d = 0; d < PP_HIGHEST_DERIVATIVE; d++) {
        pp_tape_free(&instance->derivatives[d].tape);
        free(instance->derivatives[d].seeds);
    }
    pp_tape *tapes[] = {&instance->rates, &instance->aux, &instance->starts, &instance->histories,
                        &instance->jacobian};
    for (size_t i = 0; i < PP_COUNT(tapes); i++) {
        pp_tape_free(tapes[i]);
    }
    for (size_t i = 0; instance->sensitivities && i < instance->model->parameter_count; i++) {
        pp_tape_free(&instance->sensitivities[i]);
    }
    free(instance->sensitivities);
    pp_graph_free(&instance->graph);
    void *owned[] = {
        instance->parameters, instance->computed_for, instance->given,  instance->start,
        instance->delays,     instance->inputs,       instance->places, instance};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
}

const pp_model *pp_instance_model(const pp_instance *instance)
{
    return instance->model;
}

const pp_delay_system *pp_instance_system(pp_instance *instance)
{
    follow_parameters(instance);
    return &instance->system;
}

double *pp_instance_parameter(pp_instance *instance, const char *name)
{
    const pp_model_name *found = pp_model_parameter(instance->model, name);
    return found ? &instance->parameters[found - instance->model->parameters] : NULL;
}

pp_status pp_instance_set(pp_instance *instance, const char *name, double value)
{
    const pp_model_name *variable = pp_model_variable(instance->model, name);
    double *place = variable ? &instance->given[variable - instance->model->variables]
                             : pp_instance_parameter(instance, name);
    if (!place) {
        return pp_fail(PP_BAD_INPUT, "the model has no parameter or variable '%s'", name);
    }
    if (!isfinite(value)) {
        return pp_fail(PP_BAD_INPUT, "the value of '%s' must be finite", name);
    }
    *place = value;
    return PP_OK;
}

pp_status pp_instance_update(pp_instance *instance)
{
    const pp_model *model = instance->model;
    const struct pp_model_code *code = model->code;
    pp_delay_start start = pp_instance_start(instance);
    for (size_t i = 0; i < code->pinned_count; i++) {
        pp_node node = code->pinned[i].node;
        if (trunc(instance->graph.values[node]) != trunc(code->graph.values[node])) {
            return pp_fail(PP_BAD_INPUT,
                           "a parameter that sets a range, a shift or an order on line %zu can be "
                           "changed only in the file",
                           code->pinned[i].line);
        }
    }
    for (size_t k = 0; k < model->delay_count; k++) {
        if (!(instance->delays[k] >= 0 && instance->delays[k] < INFINITY)) {
            return pp_fail(PP_BAD_INPUT, "the delay on line %zu is %g, but must not be negative",
                           code->delays[k].line, instance->delays[k]);
        }
    }
    for (size_t i = 0; i < model->variable_count; i++) {
        if (!isfinite(start.y[i])) {
            return pp_fail(PP_BAD_INPUT, "the start of '%s' is not finite",
                           model->variables[i].name);
        }
    }
    return PP_OK;
}
