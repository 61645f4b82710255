/* Each register is a strip of places, so that an operation is looked up once for all of them and
 * the processor does it as a vector. */
#include "core/formula/space.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 16,
    MOST_NODES = 50000 /* a strip of each node and of its derivatives takes up to 50 MB */
};

typedef struct {
    double at[WIDTH];
} strip;

struct pp_space {
    pp_instance *instance;
    pp_tape values[2], slopes[2];
    pp_node *seeds; /* of the inputs, then of the terms */
    strip *registers;
    size_t register_count;
};

static void make_tapes(pp_space *space, pp_space_formulas which, const pp_node *leaves,
                       pp_node *outputs, size_t count)
{
    pp_instance *instance = space->instance;
    space->values[which] = pp_tape_new(&instance->graph, outputs, count);
    pp_graph_derive(&instance->graph, leaves, space->seeds,
                    instance->input_count + instance->model->code->transport_count, outputs, count);
    space->slopes[which] = pp_tape_new(&instance->graph, outputs, count);
}

pp_status pp_space_open(pp_instance *instance, pp_space **opened)
{
    const struct pp_model_code *code = instance->model->code;
    PP_FAIL_IF(!instance->model->has_space, PP_BAD_INPUT,
               "nothing moves in space: add terms like d*lap(%s) to the equations",
               instance->model->variables[0].name);
    PP_FAIL_IF(code->graph.count > MOST_NODES, PP_BAD_INPUT,
               "with diffusion the formulas are past the limit of %d different terms", MOST_NODES);
    size_t n = instance->model->variable_count;
    size_t inputs = instance->input_count;
    size_t terms = code->transport_count;
    pp_space *space = *opened = pp_alloc(1, sizeof *space);
    *space = (pp_space){instance, .seeds = pp_alloc(inputs + terms, sizeof(pp_node))};
    pp_node *leaves = pp_alloc(inputs + terms, sizeof *leaves);
    pp_node *outputs = pp_alloc(2 * terms + n, sizeof *outputs);
    for (size_t i = 0; i < inputs + terms; i++) {
        leaves[i] = i < inputs ? instance->inputs[i] : code->transports[i - inputs].leaf;
        space->seeds[i] = pp_graph_leaf(&instance->graph, OP_SEED, leaves[i], 0);
    }
    for (size_t k = 0; k < terms; k++) {
        outputs[2 * k] = code->transports[k].coefficient;
        outputs[2 * k + 1] = code->transports[k].potential;
    }
    make_tapes(space, PP_SPACE_PARTS, leaves, outputs, 2 * terms);
    memcpy(outputs, code->spatial_rates, n * sizeof *outputs);
    make_tapes(space, PP_SPACE_RATES, leaves, outputs, n);
    free(leaves);
    free(outputs);
    space->register_count = instance->graph.count;
    space->registers = pp_alloc(space->register_count, sizeof(strip));
    pp_space_update(space);
    return PP_OK;
}

void pp_space_free(pp_space *space)
{
    if (space) {
        for (size_t i = 0; i < PP_COUNT(space->values); i++) {
            pp_tape_free(&space->values[i]);
            pp_tape_free(&space->slopes[i]);
        }
        free(space->seeds);
        free(space->registers);
        free(space);
    }
}

static strip all(double value)
{
    strip result;
    for (size_t j = 0; j < WIDTH; j++) {
        result.at[j] = value;
    }
    return result;
}

void pp_space_update(pp_space *space)
{
    const pp_graph *graph = &space->instance->graph;
    pp_delay_update(&space->instance->system);
    for (size_t i = 0; i < space->register_count; i++) {
        space->registers[i] = all(graph->nodes[i].uses > USES_PARAMETER ? 0 : graph->values[i]);
    }
}

static strip operate(const pp_fused *x, const strip *registers)
{
    const double *a = registers[x->a].at;
    const double *b = registers[x->b].at;
    const double *c = registers[x->c].at;
    strip result;
    if (!x->other) {
        for (size_t j = 0; j < WIDTH; j++) {
            result.at[j] = c[j] + x->sign * a[j] * b[j];
        }
    } else if (x->other->operation.op == OP_DIVIDE) {
        for (size_t j = 0; j < WIDTH; j++) {
            result.at[j] = a[j] / b[j];
        }
    } else {
        pp_instruction one = {3, {x->other->operation.op, 0, 0, 1, 2}};
        for (size_t j = 0; j < WIDTH; j++) {
            double values[] = {a[j], b[j], c[j], 0};
            pp_graph_execute(&one, 1, values, NULL);
            result.at[j] = values[3];
        }
    }
    return result;
}

static void gather(strip *to, const double *from, size_t stride, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        to->at[j] = from ? from[j * stride] : 0;
    }
}

static void run(pp_space *space, const pp_tape *tape, pp_places places, double *out)
{
    const pp_instance *instance = space->instance;
    const struct pp_model_code *code = instance->model->code;
    size_t n = instance->model->variable_count;
    size_t terms = code->transport_count;
    strip *registers = space->registers;
    registers[NODE_TIME] = all(places.t);
    for (size_t first = 0; first < places.count; first += WIDTH) {
        size_t count = places.count - first < WIDTH ? places.count - first : WIDTH;
        for (size_t i = 0; i < instance->input_count; i++) {
            size_t place = instance->places[i];
            const double *from =
                place < n ? places.y + place
                          : places.delayed + (place / n - 1) * n * places.count + place % n;
            gather(&registers[instance->inputs[i]], from + first * n, n, count);
        }
        for (size_t k = 0; k < terms; k++) {
            gather(&registers[code->transports[k].leaf],
                   places.terms ? places.terms + first * terms + k : NULL, terms, count);
        }
        for (const pp_fused *x = tape->fused; x < tape->fused + tape->fused_count; x++) {
            registers[x->result] = operate(x, registers);
        }
        for (size_t i = 0; i < tape->output_count; i++) {
            const double *result = registers[tape->outputs[i]].at;
            for (size_t j = 0; j < count; j++) {
                out[(first + j) * tape->output_count + i] = result[j];
            }
        }
    }
}

void pp_space_values(pp_space *space, pp_space_formulas which, pp_places places, double *out)
{
    run(space, &space->values[which], places, out);
}

void pp_space_slopes(pp_space *space, pp_space_formulas which, pp_places places, size_t by,
                     double *out)
{
    space->registers[space->seeds[by]] = all(1);
    run(space, &space->slopes[which], places, out);
    space->registers[space->seeds[by]] = all(0);
}
