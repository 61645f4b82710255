#include "core/formula/variant.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const pp_node NO_NODE = UINT32_MAX;
static const double TINY = 1e-100; /* keeps tanh(z) / z from 0/0 */

size_t pp_variant_components(const pp_model *model, size_t *parameters)
{
    const struct pp_model_code *code = model->code;
    size_t count = 0;
    for (size_t p = 0; p < model->parameter_count; p++) {
        size_t a = 0;
        while (a < code->assignment_count && code->assignments[a].target != code->parameters[p]) {
            a++;
        }
        if (a < code->assignment_count && parameters) {
            parameters[count] = p;
        }
        count += a < code->assignment_count;
    }
    return model->variable_count + count;
}

/* The quotient of one operation, from those of its operands. */
static pp_node quotient_of(pp_graph *graph, pp_operation x, const pp_node *quotients)
{
    pp_node a = quotients[x.a];
    pp_node b = quotients[x.b];
    switch (x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return a == NO_NODE || b == NO_NODE ? NO_NODE : pp_graph_binary(graph, x.op, a, b);
    case OP_MULTIPLY:
        return a != NO_NODE   ? pp_graph_binary(graph, x.op, a, x.b)
               : b != NO_NODE ? pp_graph_binary(graph, x.op, x.a, b)
                              : NO_NODE;
    case OP_DIVIDE:
        return a == NO_NODE ? NO_NODE : pp_graph_binary(graph, x.op, a, x.b);
    case OP_NEGATE:
        return a == NO_NODE ? NO_NODE : pp_graph_unary(graph, x.op, a);
    case OP_IF:
        return b == NO_NODE || quotients[x.c] == NO_NODE
                   ? NO_NODE
                   : pp_graph_if(graph, x.a, b, quotients[x.c]);
    case OP_TANH:
        if (a != NO_NODE) {
            pp_node z = pp_graph_binary(graph, OP_ADD, x.a, pp_graph_number(graph, TINY));
            pp_node ratio = pp_graph_binary(graph, OP_DIVIDE, pp_graph_unary(graph, OP_TANH, z), z);
            return pp_graph_binary(graph, OP_MULTIPLY, a, ratio);
        }
        return NO_NODE;
    case OP_POWER:
        if (a != NO_NODE && !graph->nodes[x.b].uses && graph->values[x.b] > 1) {
            pp_node less = pp_graph_number(graph, graph->values[x.b] - 1);
            return pp_graph_binary(graph, OP_MULTIPLY, a, pp_graph_binary(graph, x.op, x.a, less));
        }
        return NO_NODE;
    default:
        return NO_NODE;
    }
}

/* The formula with a factor cancelled, so that it has a value where that has underflowed; or NO_NODE. */
static pp_node cancel(pp_graph *graph, pp_node formula, pp_node factor)
{
    bool *needed = pp_graph_needed(graph, &formula, 1);
    pp_node *quotients = pp_alloc(formula + 1, sizeof *quotients);
    for (pp_node i = 1; i <= formula; i++) {
        quotients[i] = i == factor ? NODE_ONE
                       : !needed[i] || pp_op_is_leaf(graph->nodes[i].op)
                           ? NO_NODE
                           : quotient_of(graph, graph->nodes[i], quotients);
    }
    pp_node quotient = quotients[formula];
    free(quotients);
    free(needed);
    return quotient;
}

bool pp_variant_has_logarithm(pp_model *variant, size_t variable)
{
    struct pp_model_code *code = variant->code;
    pp_node leaf = (pp_node)(NODE_FIRST_STATE + variable);
    bool suits = code->rates[variable] != NODE_ZERO;
    for (size_t a = 0; a < code->assignment_count; a++) {
        suits &= code->assignments[a].target != leaf;
    }
    for (size_t i = 0; i < code->graph.count; i++) {
        suits &= code->graph.nodes[i].op != OP_SIGN || code->graph.nodes[i].a != leaf;
    }
    return suits && cancel(&code->graph, code->rates[variable], leaf) != NO_NODE;
}

void pp_variant_along(pp_graph *graph, size_t n, size_t tangent, pp_node shift, pp_node *formulas,
                      size_t count)
{
    size_t nodes = graph->count;
    pp_node *inputs = pp_alloc(2 * nodes, sizeof *inputs);
    pp_node *seeds = inputs + nodes;
    size_t found = 1;
    inputs[0] = NODE_TIME;
    seeds[0] = shift;
    for (pp_node i = 0; i < nodes; i++) {
        pp_operation x = graph->nodes[i];
        if ((x.op == OP_STATE || x.op == OP_DELAYED) && x.a < n) {
            inputs[found] = i;
            seeds[found++] = pp_graph_leaf(graph, x.op, (uint32_t)((1 + tangent) * n + x.a), x.b);
        }
    }
    pp_graph_derive(graph, inputs, seeds, found, formulas, count);
    free(inputs);
}

typedef struct {
    const pp_instance *instance;
    pp_variant_options options;
    pp_model *variant;
    size_t n;        /* the components that are kept */
    size_t *kept;    /* their numbers */
    pp_node *leaves; /* of each component in the instance */
    size_t *places;  /* for such a leaf: the component's place in the variant, from 1; or 0 */
    pp_node *images; /* of each of the instance's nodes */
} rewriting;

/* What stands for a component's value, now or at a delay. */
static pp_node value_of(const rewriting *r, size_t place, pp_op op, uint32_t delay)
{
    pp_graph *graph = &r->variant->code->graph;
    pp_node leaf = pp_graph_leaf(graph, op, (uint32_t)place, delay);
    double scale = r->options.scales ? r->options.scales[r->kept[place]] : 0;
    if (scale == 0) {
        return leaf;
    }
    pp_node exponent = pp_graph_binary(graph, OP_ADD, leaf, pp_graph_number(graph, log(scale)));
    return pp_graph_unary(graph, OP_EXP, exponent);
}

/* Ivlev's response 1 - exp(z) has no digit left when the prey is rare. This equal form keeps them all. */
static pp_node one_less_exponential(pp_graph *graph, pp_node exponential)
{
    pp_node half = pp_graph_binary(graph, OP_MULTIPLY, pp_graph_number(graph, -0.5),
                                   graph->nodes[exponential].a);
    return pp_graph_binary(graph, OP_MULTIPLY, pp_graph_unary(graph, OP_TANH, half),
                           pp_graph_binary(graph, OP_ADD, NODE_ONE, exponential));
}

static pp_node image_of(const rewriting *r, pp_node node)
{
    pp_graph *graph = &r->variant->code->graph;
    pp_operation x = r->instance->graph.nodes[node];
    if (x.op == OP_DELAYED) {
        size_t place = r->places[NODE_FIRST_STATE + x.a];
        return place && r->instance->delays[x.b] > 0 ? value_of(r, place - 1, OP_DELAYED, x.b)
                                                     : r->images[NODE_FIRST_STATE + x.a];
    }
    if (pp_op_is_leaf(x.op)) {
        return x.op == OP_TIME ? NODE_TIME
                               : pp_graph_number(graph, r->instance->graph.values[node]);
    }
    pp_node a = r->images[x.a];
    pp_node b = r->images[x.b];
    if (x.op == OP_SUBTRACT && a == NODE_ONE && r->instance->graph.nodes[x.b].op == OP_EXP &&
        graph->nodes[b].op == OP_EXP) {
        return one_less_exponential(graph, b);
    }
    if (x.op == OP_DIVIDE && a == NODE_ZERO && graph->nodes[b].uses) {
        return NODE_ZERO;
    }
    return x.op == OP_IF                          ? pp_graph_if(graph, a, b, r->images[x.c])
           : x.op == OP_NEGATE || x.op == OP_SIGN ? pp_graph_unary(graph, x.op, a)
                                                  : pp_graph_binary(graph, x.op, a, b);
}

static void choose_components(rewriting *r, const size_t *parameters, size_t components)
{
    const pp_model *model = r->instance->model;
    for (size_t i = 0; i < components; i++) {
        r->leaves[i] = i < model->variable_count
                           ? (pp_node)(NODE_FIRST_STATE + i)
                           : model->code->parameters[parameters[i - model->variable_count]];
        if (!r->options.held || isnan(r->options.held[i])) {
            r->kept[r->n++] = i;
            r->places[r->leaves[i]] = r->n;
        }
    }
    pp_model *variant = r->variant;
    variant->variable_count = r->n * (1 + r->options.tangents);
    variant->variables = pp_alloc(variant->variable_count, sizeof(pp_model_name));
    for (size_t j = 0; j < variant->variable_count; j++) {
        size_t i = r->kept[j % r->n];
        variant->variables[j] = i < model->variable_count
                                    ? model->variables[i]
                                    : model->parameters[parameters[i - model->variable_count]];
        pp_graph_leaf(&variant->code->graph, OP_STATE, (uint32_t)j, 0);
    }
    variant->parameter_count = r->options.tangents;
    variant->parameters = pp_alloc(r->options.tangents, sizeof(pp_model_name));
    variant->code->parameters = pp_alloc(r->options.tangents, sizeof(pp_node));
    for (uint32_t k = 0; k < r->options.tangents; k++) {
        variant->code->parameters[k] = pp_graph_leaf(&variant->code->graph, OP_PARAMETER, k, 0);
    }
}

static void rewrite_nodes(const rewriting *r, size_t components)
{
    size_t count = r->instance->model->code->graph.count;
    memset(r->images, 0xff, count * sizeof *r->images);
    for (size_t i = 0; i < components; i++) {
        size_t place = r->places[r->leaves[i]];
        r->images[r->leaves[i]] =
            place ? value_of(r, place - 1, OP_STATE, 0)
                  : pp_graph_number(&r->variant->code->graph, r->options.held[i]);
    }
    for (pp_node node = 0; node < count; node++) {
        r->images[node] = r->images[node] == NO_NODE ? image_of(r, node) : r->images[node];
    }
}

static void rewrite_rates(const rewriting *r)
{
    const pp_model *model = r->instance->model;
    pp_model *variant = r->variant;
    struct pp_model_code *code = variant->code;
    code->rates = pp_alloc(variant->variable_count, sizeof(pp_node));
    code->starts = code->histories = pp_alloc(variant->variable_count, sizeof(pp_node));
    unsigned uses = 0;
    for (size_t j = 0; j < r->n; j++) {
        size_t i = r->kept[j];
        pp_node rate = i < model->variable_count ? r->images[model->code->rates[i]] : NODE_ZERO;
        bool in_logarithm = r->options.scales && r->options.scales[i] > 0;
        code->rates[j] = in_logarithm ? cancel(&code->graph, rate, r->images[r->leaves[i]]) : rate;
        if (code->rates[j] == NO_NODE) {
            code->rates[j] =
                pp_graph_binary(&code->graph, OP_DIVIDE, rate, r->images[r->leaves[i]]);
        }
        uses |= code->graph.nodes[rate].uses;
    }
    variant->uses_time = uses & USES_TIME;
    variant->has_switches = uses & USES_SWITCH;
    for (size_t k = 0; k < r->options.tangents; k++) {
        pp_node *rates = memcpy(code->rates + (1 + k) * r->n, code->rates, r->n * sizeof *rates);
        pp_variant_along(&code->graph, r->n, k, NODE_ZERO, rates, r->n);
    }
    code->aux = pp_alloc(model->aux_count, sizeof(pp_node));
    for (size_t i = 0; i < model->aux_count; i++) {
        code->aux[i] = r->images[model->code->aux[i]];
    }
    for (size_t k = 0; k < model->delay_count; k++) {
        code->delays[k] = (pp_located){pp_graph_number(&code->graph, r->instance->delays[k]),
                                       model->code->delays[k].line};
    }
}

static void rewrite_resets(const rewriting *r)
{
    const struct pp_model_code *from = r->instance->model->code;
    struct pp_model_code *code = r->variant->code;
    code->global_count = from->global_count;
    code->globals = pp_alloc(from->global_count, sizeof(pp_global));
    code->assignments =
        pp_alloc(from->assignment_count * (1 + r->options.tangents), sizeof(pp_assignment));
    for (size_t g = 0; g < from->global_count; g++) {
        pp_global global = from->globals[g];
        size_t first = code->assignment_count;
        for (size_t a = global.first; a < global.first + global.count; a++) {
            size_t place = r->places[from->assignments[a].target];
            for (size_t k = 0; place && k <= r->options.tangents; k++) {
                pp_node value = r->images[from->assignments[a].value];
                if (k > 0) {
                    pp_variant_along(&code->graph, r->n, k - 1, code->parameters[k - 1], &value, 1);
                }
                code->assignments[code->assignment_count++] =
                    (pp_assignment){(pp_node)(NODE_FIRST_STATE + k * r->n + place - 1), value};
            }
        }
        global.condition = r->images[global.condition];
        global.first = first;
        global.count = code->assignment_count - first;
        code->globals[g] = global;
    }
}

pp_model *pp_variant_alloc(const pp_instance *instance, pp_variant_options options)
{
    const pp_model *model = instance->model;
    size_t nodes = model->code->graph.count;
    size_t *parameters = pp_alloc(model->parameter_count, sizeof *parameters);
    size_t components = pp_variant_components(model, parameters);
    rewriting r = {instance,
                   options,
                   pp_alloc(1, sizeof(pp_model)),
                   .kept = pp_alloc(components, sizeof(size_t)),
                   .leaves = pp_alloc(components, sizeof(pp_node)),
                   .places = pp_alloc(nodes, sizeof(size_t)),
                   .images = pp_alloc(nodes, sizeof(pp_node))};
    *r.variant = *model;
    r.variant->code = pp_alloc(1, sizeof *r.variant->code);
    r.variant->code->graph = pp_graph_new();
    choose_components(&r, parameters, components);
    rewrite_nodes(&r, components);
    rewrite_rates(&r);
    rewrite_resets(&r);
    void *scratch[] = {parameters, r.kept, r.leaves, r.places, r.images};
    for (size_t i = 0; i < PP_COUNT(scratch); i++) {
        free(scratch[i]);
    }
    return r.variant;
}

void pp_variant_free(pp_model *variant)
{
    struct pp_model_code *code = variant->code;
    pp_graph_free(&code->graph);
    void *owned[] = {
        code->parameters,  code->rates,         code->starts,       code->aux, code->globals,
        code->assignments, variant->parameters, variant->variables, code,      variant};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
}
