/* The chain rule, applied to the graph. A derivative is again a graph, so the same rules give every
 * order. Switches count as constant. */
#include "core/formula/graph.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

#define NUMBER(value) pp_graph_number(graph, value)
#define OF(op, a) pp_graph_unary(graph, OP_##op, a)
#define DO(op, a, b) pp_graph_binary(graph, OP_##op, a, b)

/* The derivative of y = f(a) or f(a, b) by a. */
static pp_node by_first(pp_graph *graph, pp_op op, pp_node y, pp_node a, pp_node b)
{
    switch (op) {
    case OP_POWER:
        return DO(SCALE, b, DO(POWER, a, DO(SUBTRACT, b, NODE_ONE)));
    case OP_SQRT:
        return DO(DIVIDE, NUMBER(0.5), y);
    case OP_EXP:
        return y;
    case OP_LOG:
    case OP_LOG10:
        return DO(DIVIDE, NUMBER(op == OP_LOG ? 1 : M_LOG10E), a);
    case OP_SIN:
        return OF(COS, a);
    case OP_COS:
        return OF(NEGATE, OF(SIN, a));
    case OP_TAN:
        return DO(ADD, NODE_ONE, DO(MULTIPLY, y, y));
    case OP_ASIN:
    case OP_ACOS: {
        pp_node root = OF(SQRT, DO(SUBTRACT, NODE_ONE, DO(MULTIPLY, a, a)));
        return DO(DIVIDE, NUMBER(op == OP_ASIN ? 1 : -1), root);
    }
    case OP_ATAN:
        return DO(DIVIDE, NODE_ONE, DO(ADD, NODE_ONE, DO(MULTIPLY, a, a)));
    case OP_ATAN2: {
        pp_node square = DO(MULTIPLY, a, a);
        return DO(DIVIDE, b, DO(ADD, square, DO(MULTIPLY, b, b)));
    }
    case OP_SINH:
        return OF(COSH, a);
    case OP_COSH:
        return OF(SINH, a);
    case OP_TANH: { /* 1 - y^2 would cancel */
        pp_node secant = DO(DIVIDE, NODE_ONE, OF(COSH, a));
        return DO(MULTIPLY, secant, secant);
    }
    case OP_ERF:
    case OP_ERFC: {
        pp_node bell = OF(EXP, OF(NEGATE, DO(MULTIPLY, a, a)));
        return DO(MULTIPLY, NUMBER(op == OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI), bell);
    }
    default: /* a switch, or the whole order of a special function */
        return NODE_ZERO;
    }
}

pp_node pp_graph_slope(pp_graph *graph, pp_node function)
{
    pp_operation x = graph->nodes[function];
    return by_first(graph, x.op, function, x.a, x.b);
}

/* The same by b. */
static pp_node by_second(pp_graph *graph, pp_op op, pp_node y, pp_node a, pp_node b)
{
    if (op == OP_POWER) {
        return DO(SCALE, y, OF(LOG, a));
    }
    if (op == OP_ATAN2) {
        return OF(NEGATE, by_first(graph, op, y, b, a));
    }
    pp_node above = pp_graph_binary(graph, op, DO(ADD, a, NODE_ONE), b);
    if (op == OP_POLYGAMMA) {
        return above;
    }
    pp_node below = pp_graph_binary(graph, op, DO(SUBTRACT, a, NODE_ONE), b);
    pp_node twice = op == OP_BESSEL_I ? DO(ADD, below, above) : DO(SUBTRACT, below, above);
    return DO(MULTIPLY, NUMBER(0.5), twice);
}

static pp_node derive(pp_graph *graph, pp_node y, const pp_node *slope)
{
    pp_operation x = graph->nodes[y];
    pp_node da = slope[x.a];
    pp_node db = slope[x.b];
    switch (x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return pp_graph_binary(graph, x.op, da, db);
    case OP_NEGATE:
        return OF(NEGATE, da);
    case OP_MULTIPLY:
    case OP_SCALE: {
        pp_node first = DO(SCALE, da, x.b);
        return DO(ADD, first, DO(SCALE, db, x.a));
    }
    case OP_DIVIDE: {
        pp_node top = DO(SUBTRACT, da, DO(SCALE, db, y));
        return top ? DO(SCALE, top, DO(DIVIDE, NODE_ONE, x.b)) : NODE_ZERO;
    }
    case OP_IF:
        return pp_graph_if(graph, x.a, db, slope[x.c]);
    default: {
        pp_node first = da ? DO(SCALE, da, by_first(graph, x.op, y, x.a, x.b)) : NODE_ZERO;
        return db ? DO(ADD, first, DO(SCALE, db, by_second(graph, x.op, y, x.a, x.b))) : first;
    }
    }
}

void pp_graph_derive(pp_graph *graph, const pp_node *inputs, const pp_node *seeds,
                     size_t input_count, pp_node *outputs, size_t output_count)
{
    size_t count = graph->count;
    bool *needed = pp_graph_needed(graph, outputs, output_count);
    pp_node *slope = pp_alloc(count, sizeof *slope);
    for (size_t i = 0; i < input_count; i++) {
        slope[inputs[i]] = seeds[i];
    }
    for (pp_node y = 0; y < count; y++) {
        if (needed[y] && !pp_op_is_leaf(graph->nodes[y].op)) {
            slope[y] = derive(graph, y, slope);
        }
    }
    for (size_t i = 0; i < output_count; i++) {
        outputs[i] = slope[outputs[i]];
    }
    free(slope);
    free(needed);
}
