/* Turns the graph into recurrences. */
#include "core/formula/recurrences.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    TERMS = 3,         /* of a sum */
    MOST_NODES = 20000 /* a series takes 800 bytes, and gains nothing once they leave the cache */
};

/* A node, apart from its value, as a sum of multiples of series. */
typedef struct {
    size_t count;
    pp_series *series[TERMS];
    double factors[TERMS];
} form;

typedef struct {
    const pp_graph *graph;
    pp_recurrences *made;
    form *forms;
    pp_series *zero, *unused;
} compiler;

static void *alloc_lanes(size_t count, size_t size)
{
    return memset(pp_allocated(aligned_alloc(sizeof(pp_lanes), count * size)), 0, count * size);
}

static bool flows(const pp_graph *graph, pp_node node)
{
    return graph->nodes[node].uses & FLOWS;
}

static bool is_function(unsigned op)
{
    return op >= OP_POWER && op <= OP_ERFC && op != OP_ATAN2;
}

static pp_node argument_of(const pp_graph *graph, pp_operation x)
{
    return flows(graph, x.a) ? x.a : x.b;
}

/* A function's derivative, in terms that lead to no further function than its own partner. */
static pp_node slope_of(pp_graph *graph, pp_node y)
{
    pp_operation x = graph->nodes[y];
    if (x.op == OP_POWER) {
        return flows(graph, x.a)
                   ? pp_graph_binary(graph, OP_MULTIPLY, x.b,
                                     pp_graph_binary(graph, OP_DIVIDE, y, x.a))
                   : pp_graph_binary(graph, OP_MULTIPLY, y, pp_graph_unary(graph, OP_LOG, x.a));
    }
    return x.op == OP_TANH ? pp_graph_binary(graph, OP_SUBTRACT, NODE_ONE,
                                             pp_graph_binary(graph, OP_MULTIPLY, y, y))
                           : pp_graph_slope(graph, y);
}

/* The tape of the rates and of their functions' derivatives. False if an operation does not suit. */
static bool make_tape(pp_instance *instance, pp_tape *tape)
{
    pp_graph *graph = &instance->graph;
    size_t n = instance->system.dimension;
    bool suits = true;
    *tape = pp_tape_new(graph, instance->rates.outputs, n);
    for (size_t known = 0; known < tape->count && suits;) {
        known = tape->count;
        pp_node *outputs =
            memcpy(pp_alloc(n + known, sizeof *outputs), tape->outputs, n * sizeof *outputs);
        for (size_t i = 0; i < known; i++) {
            pp_operation x = tape->code[i].operation;
            suits &= (x.op <= OP_SCALE || is_function(x.op)) && !(x.uses & USES_DELAYED) &&
                     !(x.op == OP_POWER && flows(graph, x.a) && flows(graph, x.b));
            outputs[n + i] = is_function(x.op) ? slope_of(graph, tape->code[i].result) : NODE_ZERO;
        }
        pp_tape_free(tape);
        *tape = pp_tape_new(graph, outputs, n + known);
        free(outputs);
    }
    for (size_t i = 0; i < n; i++) {
        suits &= graph->nodes[tape->outputs[i]].op != OP_DELAYED;
    }
    return suits && n + tape->count <= MOST_NODES;
}

static void emit_sum(compiler *c, const form *sum, pp_series *out)
{
    pp_recurrence *r = &c->made->list[c->made->count++];
    pp_lanes *factors[] = {&r->alpha, &r->beta, &r->gamma};
    pp_lanes **series[] = {&r->u, &r->v, &r->p};
    r->out = out->terms;
    for (size_t j = 0; j < TERMS; j++) {
        *factors[j] += j < sum->count ? sum->factors[j] : 0;
        *series[j] = (j < sum->count ? sum->series[j] : c->zero)->terms;
    }
}

/* Makes a node a multiple of one series. */
static const form *single(compiler *c, pp_node node)
{
    form *f = &c->forms[node];
    if (f->count > 1) {
        emit_sum(c, f, c->unused);
        *f = (form){1, {c->unused++}, {1}};
    }
    f->series[0] = f->count ? f->series[0] : c->zero;
    return f;
}

static void add_form(form *sum, double factor, const form *f)
{
    for (size_t j = 0; j < f->count; j++) {
        size_t k = 0;
        while (k < sum->count && sum->series[k] != f->series[j]) {
            k++;
        }
        sum->count += k == sum->count;
        sum->series[k] = f->series[j];
        sum->factors[k] += factor * f->factors[j];
    }
}

/* Sets the form of a node that is linear in its operands. */
static bool fold(compiler *c, pp_node node, pp_operation x)
{
    const double *values = c->graph->values;
    form *sum = &c->forms[node];
    bool is_product = x.op == OP_MULTIPLY || x.op == OP_SCALE;
    if (x.op == OP_ADD || x.op == OP_SUBTRACT) {
        while (c->forms[x.a].count + c->forms[x.b].count > TERMS) {
            (void)single(c, c->forms[x.a].count > c->forms[x.b].count ? x.a : x.b);
        }
        add_form(sum, 1, &c->forms[x.a]);
        add_form(sum, x.op == OP_ADD ? 1 : -1, &c->forms[x.b]);
    } else if (x.op == OP_NEGATE) {
        add_form(sum, -1, &c->forms[x.a]);
    } else if ((is_product || x.op == OP_DIVIDE) && !flows(c->graph, x.b)) {
        add_form(sum, is_product ? values[x.b] : 1 / values[x.b], &c->forms[x.a]);
    } else if (is_product && !flows(c->graph, x.a)) {
        add_form(sum, values[x.a], &c->forms[x.b]);
    } else {
        return false;
    }
    return true;
}

static void set_second(compiler *c, pp_recurrence *r)
{
    const form *b = single(c, r->b);
    r->v = r->q = b->series[0]->terms;
    r->b_factor = b->factors[0];
}

static void emit(compiler *c, pp_graph *graph, pp_node node)
{
    pp_operation x = graph->nodes[node];
    pp_recurrence r = {.kind = is_function(x.op)   ? PP_RECURRENCE_FUNCTION
                               : x.op == OP_DIVIDE ? PP_RECURRENCE_QUOTIENT
                                                   : PP_RECURRENCE_PRODUCT,
                       .result = node,
                       .a = is_function(x.op) ? argument_of(graph, x) : x.a,
                       .b = is_function(x.op) ? slope_of(graph, node) : x.b};
    const form *a = single(c, r.a);
    r.u = r.p = a->series[0]->terms;
    r.a_factor = a->factors[0];
    if (r.kind == PP_RECURRENCE_FUNCTION) { /* its derivative comes later, as a rule */
        r.p = (c->unused++)->terms;
    } else {
        set_second(c, &r);
    }
    r.out = c->unused->terms;
    r.p = r.kind == PP_RECURRENCE_QUOTIENT ? r.out : r.p;
    c->forms[node] = (form){1, {c->unused++}, {1}};
    c->made->list[c->made->count++] = r;
}

bool pp_recurrences_make(pp_instance *instance, pp_recurrences *made)
{
    size_t n = instance->system.dimension;
    pp_graph *graph = &instance->graph;
    *made = (pp_recurrences){n};
    if (!make_tape(instance, &made->tape)) {
        return false;
    }
    const pp_tape *tape = &made->tape;
    made->values = alloc_lanes(graph->count + n, sizeof *made->values);
    made->spare = made->values + graph->count;
    made->series = alloc_lanes(n + 2 + 2 * tape->count, sizeof *made->series);
    made->list = alloc_lanes(n + tape->count, sizeof *made->list);
    compiler c = {graph, made, pp_alloc(graph->count, sizeof(form)), made->series + n + 1,
                  made->series + n + 2};
    for (size_t i = 0; i < graph->count; i++) {
        made->values[i] += graph->values[i];
    }
    for (size_t i = 0; i <= n; i++) {
        c.forms[i < n ? NODE_FIRST_STATE + i : NODE_TIME] = (form){1, {made->series + i}, {1}};
    }
    for (const pp_instruction *code = tape->code; code < tape->code + tape->count; code++) {
        if (!fold(&c, code->result, code->operation)) {
            emit(&c, graph, code->result);
        }
    }
    for (size_t j = 0; j < made->count; j++) {
        if (made->list[j].kind == PP_RECURRENCE_FUNCTION) {
            set_second(&c, &made->list[j]);
        }
    }
    for (size_t i = 0; i < n; i++) {
        emit_sum(&c, &c.forms[tape->outputs[i]], made->series + i);
    }
    free(c.forms);
    return true;
}

void pp_recurrences_release(pp_recurrences *recurrences)
{
    pp_tape_free(&recurrences->tape);
    free(recurrences->values);
    free(recurrences->series);
    free(recurrences->list);
}
