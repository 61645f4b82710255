/* Every sign and floor of something that flows is a switch. The solver chooses its side, and the
 * tape takes that in place of its own. */
#include "core/formula/pieces.h"

#include "core/formula/variant.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void pp_pieces_hold(pp_pieces *pieces, const double *sides)
{
    for (size_t k = 0; k < pieces->system.switch_count; k++) {
        pieces->held[pieces->switches[k]] = sides[k];
    }
    pieces->instance->held = pieces->held;
}

static void load(pp_pieces *pieces, const pp_piecewise_point *at)
{
    pp_pieces_hold(pieces, at->sides);
    pp_instance_load(pieces->instance, at->t, at->y, at->delayed);
}

static size_t first_undefined(const double *values, size_t count)
{
    size_t i = 0;
    while (i < count && isfinite(values[i])) {
        i++;
    }
    return i;
}

/* A side's formula may have no value beyond its surface, as in sqrt(max(x, 0)). The true side's
 * formula stands in for it there. */
static void field(const pp_piecewise_point *at, double *out, void *context)
{
    pp_pieces *pieces = context;
    pp_instance *instance = pieces->instance;
    size_t n = pieces->system.dimension;
    load(pieces, at);
    pp_tape_run(&instance->rates, instance->graph.values, pieces->held, out);
    if (first_undefined(out, n) < n) {
        pp_tape_run(&instance->rates, instance->graph.values, NULL, out);
        size_t i = first_undefined(out, n);
        if (i < n && first_undefined(at->y, n) == n) {
            pieces->undefined = &instance->model->variables[i];
        }
    }
}

/* Newton's method needs only an approximation, so an infinite slope is left out. */
static void jacobian(const pp_piecewise_point *at, double *out, void *context)
{
    pp_pieces *pieces = context;
    const pp_delay_system *system = &pieces->instance->system;
    pp_pieces_hold(pieces, at->sides);
    system->jacobian(at->t, at->y, at->delayed, out, system->context);
    for (size_t i = 0; i < (1 + system->delay_count) * system->dimension * system->dimension; i++) {
        out[i] = isfinite(out[i]) ? out[i] : 0;
    }
}

static void surfaces(const pp_piecewise_point *at, double *out, void *context)
{
    pp_pieces *pieces = context;
    load(pieces, at);
    pp_tape_run(&pieces->surfaces, pieces->instance->graph.values, pieces->held, out);
}

static void guards(const pp_piecewise_point *at, double *out, void *context)
{
    pp_pieces *pieces = context;
    load(pieces, at);
    pp_tape_run(&pieces->guards, pieces->instance->graph.values, pieces->held, out);
}

static void gradient(size_t which, const pp_piecewise_point *at, double *out, void *context)
{
    pp_pieces *pieces = context;
    pp_instance *instance = pieces->instance;
    pp_tape *tape = &pieces->gradients[which];
    size_t count = instance->input_count + 1;
    if (!tape->outputs) {
        const pp_piecewise *system = &pieces->system;
        size_t surface = which % (system->switch_count + system->event_count);
        size_t tangent = which / (system->switch_count + system->event_count);
        pp_node slope = surface < system->switch_count
                            ? pieces->surfaces.outputs[surface]
                            : pieces->guards.outputs[surface - system->switch_count];
        if (tangent > 0) {
            pp_variant_along(&instance->graph, system->dimension / (1 + system->tangent_count),
                             tangent - 1, NODE_ZERO, &slope, 1);
        }
        pp_graph_derive(&instance->graph, instance->inputs, pieces->seeds, count, &slope, 1);
        *tape = pp_tape_new(&instance->graph, &slope, 1);
    }
    double *values = instance->graph.values;
    load(pieces, at);
    pp_graph_execute(tape->code, tape->unseeded, values, pieces->held);
    for (size_t k = 0; k < count; k++) {
        values[pieces->seeds[k]] = 0;
    }
    for (size_t k = 0; k < count; k++) {
        pp_tape_column(tape, values, pieces->seeds[k],
                       &out[k < instance->input_count ? 1 + instance->places[k] : 0], 0);
    }
}

static pp_status reset(size_t event, const pp_piecewise_point *at, double *y, void *context)
{
    pp_pieces *pieces = context;
    pp_instance *instance = pieces->instance;
    const struct pp_model_code *code = instance->model->code;
    const pp_global *global = &code->globals[event];
    pp_instance_load(instance, at->t, at->y, at->delayed);
    pp_tape_run(&pieces->assignments, instance->graph.values, NULL, pieces->assigned);
    for (size_t i = global->first; i < global->first + global->count; i++) {
        if (!isfinite(pieces->assigned[i])) {
            return pp_fail(PP_FAILED, "the global on line %zu assigns %g at t = %g", global->line,
                           pieces->assigned[i], at->t);
        }
        pp_operation target = instance->graph.nodes[code->assignments[i].target];
        if (target.op == OP_STATE) {
            y[target.a] = pieces->assigned[i];
            pp_floors_reset(pieces->floors, target.a);
        } else {
            instance->parameters[target.a] = pieces->assigned[i];
        }
    }
    return PP_OK;
}

static double longest_step(const pp_piecewise_point *at, void *context)
{
    pp_pieces *pieces = context;
    pieces->undefined = NULL;
    load(pieces, at);
    double longest = pp_pulses_longest_step(pieces->pulses);
    pp_floors_update(pieces->floors);
    return longest;
}

pp_status pp_pieces_begin(pp_pieces *pieces)
{
    pp_instance *instance = pieces->instance;
    PP_TRY(pp_instance_update(instance));
    const pp_piecewise *system = &pieces->system;
    size_t n = system->dimension;
    double *y = pieces->start_values;
    double *delayed = y + n;
    pp_piecewise_point at = {pieces->start.t, y, delayed};
    for (size_t k = 0; k < system->delay_count; k++) {
        pp_instance_history(at.t - system->delays[k], delayed + k * n, instance);
    }
    for (size_t event = 0; event < system->event_count; event++) {
        if (pieces->triggers[event] != PP_CROSSING) {
            continue;
        }
        pp_instance_load(instance, at.t, y, delayed);
        pp_graph_execute(pieces->guards.code, pieces->guards.count, instance->graph.values, NULL);
        if (instance->graph.values[pieces->guards.outputs[event]] == 0) {
            PP_TRY(reset(event, &at, y, pieces));
            pieces->start.history = pp_instance_history;
        }
    }
    pp_instance_load(instance, at.t, y, delayed);
    pp_floors_update(pieces->floors);
    return PP_OK;
}

static void find_events(pp_pieces *pieces)
{
    static const pp_trigger triggers[] = {PP_FALLING, PP_CROSSING, PP_RISING};
    const struct pp_model_code *code = pieces->instance->model->code;
    pp_node *nodes = pp_alloc(code->global_count + code->assignment_count, sizeof *nodes);
    pieces->triggers = pp_alloc(code->global_count, sizeof *pieces->triggers);
    for (size_t i = 0; i < code->global_count; i++) {
        nodes[i] = code->globals[i].condition;
        pieces->triggers[i] = triggers[code->globals[i].direction + 1];
    }
    pieces->guards = pp_tape_new(&code->graph, nodes, code->global_count);
    for (size_t i = 0; i < code->assignment_count; i++) {
        nodes[i] = code->assignments[i].value;
    }
    pieces->assignments = pp_tape_new(&code->graph, nodes, code->assignment_count);
    pieces->assigned = pp_alloc(code->assignment_count, sizeof *pieces->assigned);
    free(nodes);
}

/* In the graph's order, in which a switch follows those that it uses. */
static size_t find_switches(pp_pieces *pieces, const bool *needed)
{
    const pp_graph *graph = &pieces->instance->model->code->graph;
    pp_node *arguments = pp_alloc(graph->count, sizeof *arguments);
    pieces->switches = pp_alloc(graph->count, sizeof *pieces->switches);
    pieces->stairs = pp_alloc(graph->count, sizeof *pieces->stairs);
    pieces->held = pp_alloc(graph->count, sizeof *pieces->held);
    size_t count = 0;
    for (pp_node i = 0; i < graph->count; i++) {
        pp_operation x = graph->nodes[i];
        pieces->held[i] = NAN;
        if (needed[i] && (x.op == OP_SIGN || x.op == OP_FLOOR) &&
            (graph->nodes[x.a].uses & FLOWS)) {
            arguments[count] = x.a;
            pieces->stairs[count] = x.op == OP_FLOOR;
            pieces->switches[count++] = i;
        }
    }
    pieces->surfaces = pp_tape_new(graph, arguments, count);
    pieces->gradients = pp_alloc(count, sizeof *pieces->gradients);
    pieces->gradient_count = count;
    free(arguments);
    return count;
}

pp_pieces *pp_pieces_alloc(const pp_instance *instance, double tolerance, bool lenient)
{
    const pp_model *model = instance->model;
    const struct pp_model_code *code = model->code;
    size_t n = model->variable_count;
    pp_pieces *pieces = pp_alloc(1, sizeof *pieces);
    pieces->instance = pp_instance_copy(instance);
    pieces->past = pp_instance_copy(instance);
    pieces->start = pp_instance_start(pieces->past);
    pieces->start_values = pp_alloc((1 + model->delay_count) * n, sizeof(double));
    pieces->start.y = memcpy(pieces->start_values, pieces->start.y, n * sizeof(double));
    pieces->seeds = pp_instance_seeds(pieces->instance, 0);
    find_events(pieces);

    bool *needed = pp_graph_needed(&code->graph, code->rates, n);
    for (size_t i = 0; i < pieces->guards.count; i++) {
        needed[pieces->guards.code[i].result] = true;
    }
    size_t switch_count = find_switches(pieces, needed);
    pieces->pulses = pp_pulses_alloc(pieces->instance, needed);
    pieces->floors = pp_floors_alloc(pieces->instance, tolerance, lenient);
    free(needed);

    pieces->system = (pp_piecewise){.dimension = n,
                                    .delay_count = model->delay_count,
                                    .delays = pieces->past->delays,
                                    .field = field,
                                    .jacobian = jacobian,
                                    .switch_count = switch_count,
                                    .stairs = pieces->stairs,
                                    .switches = surfaces,
                                    .gradient = gradient,
                                    .event_count = code->global_count,
                                    .triggers = pieces->triggers,
                                    .guards = guards,
                                    .reset = reset,
                                    .context = pieces,
                                    .longest_step = longest_step};
    return pieces;
}

bool pp_pieces_anticipate(pp_pieces *pieces, size_t which, double lead)
{
    pp_instance *instance = pieces->instance;
    pp_graph *graph = &instance->graph;
    size_t n = instance->system.dimension;
    pp_node *velocity = memcpy(pp_alloc(instance->input_count + 1, sizeof *velocity),
                               instance->rates.outputs, n * sizeof *velocity);
    velocity[instance->input_count] = NODE_ONE;
    pp_tape plain = pieces->surfaces;
    pp_node rate = plain.outputs[which];
    pp_graph_derive(graph, instance->inputs, velocity, instance->input_count + 1, &rate, 1);
    free(velocity);
    if (graph->nodes[rate].uses & USES_SWITCH) {
        return false;
    }
    pp_node ahead = pp_graph_binary(graph, OP_MULTIPLY, pp_graph_number(graph, lead), rate);
    plain.outputs[which] = pp_graph_binary(graph, OP_ADD, plain.outputs[which], ahead);
    pieces->surfaces = pp_tape_new(graph, plain.outputs, plain.output_count);
    pp_tape_free(&plain);
    return true;
}

void pp_pieces_carry(pp_pieces *pieces, const pp_flow_options *options)
{
    pp_piecewise *system = &pieces->system;
    system->tangent_count = options->tangents;
    system->shifts = pieces->instance->parameters;
    free(pieces->gradients);
    pieces->gradient_count = (1 + options->tangents) * (system->switch_count + system->event_count);
    pieces->gradients = pp_alloc(pieces->gradient_count, sizeof *pieces->gradients);
    pp_floors_carry(pieces->floors, options);
}

void pp_pieces_free(pp_pieces *pieces)
{
    for (size_t k = 0; k < pieces->gradient_count; k++) {
        pp_tape_free(&pieces->gradients[k]);
    }
    pp_tape_free(&pieces->surfaces);
    pp_tape_free(&pieces->guards);
    pp_tape_free(&pieces->assignments);
    pp_pulses_free(pieces->pulses);
    pp_floors_free(pieces->floors);
    pp_instance_free(pieces->instance);
    pp_instance_free(pieces->past);
    void *owned[] = {pieces->start_values, pieces->switches,  pieces->stairs,
                     pieces->held,         pieces->gradients, pieces->seeds,
                     pieces->triggers,     pieces->assigned,  pieces};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
}
