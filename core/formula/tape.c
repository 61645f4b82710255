/* Lists the operations that some outputs need. */
#include "core/formula/graph.h"

#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A product that only this sum reads moves into it, and its count of readers becomes zero. */
static pp_fused fuse(const pp_graph *graph, const pp_instruction *from, size_t *readers)
{
    pp_operation x = from->operation;
    if (x.op == OP_MULTIPLY) {
        return (pp_fused){from->result, x.a, x.b, NODE_ZERO, 1, NULL};
    }
    if (x.op != OP_ADD && x.op != OP_SUBTRACT) {
        return (pp_fused){from->result, x.a, x.b, x.c, 1, from};
    }
    double sign = x.op == OP_ADD ? 1 : -1;
    const pp_node terms[] = {x.b, x.a};
    for (size_t k = 0; k < (x.op == OP_ADD ? 2U : 1U); k++) {
        pp_operation term = graph->nodes[terms[k]];
        if (term.op == OP_MULTIPLY && readers[terms[k]] == 1) {
            readers[terms[k]] = 0;
            return (pp_fused){from->result, term.a, term.b, terms[1 - k], sign, NULL};
        }
    }
    return (pp_fused){from->result, NODE_ONE, x.b, x.a, sign, NULL};
}

static void fuse_tape(const pp_graph *graph, pp_tape *tape)
{
    size_t *readers = pp_alloc(graph->count, sizeof *readers);
    for (size_t i = 0; i < tape->output_count; i++) {
        readers[tape->outputs[i]]++;
    }
    for (size_t i = 0; i < tape->count; i++) {
        pp_operation x = tape->code[i].operation;
        readers[x.a]++;
        readers[x.b]++;
        readers[x.c]++;
    }
    tape->fused = pp_alloc(tape->count, sizeof *tape->fused);
    for (size_t i = 0; i < tape->count; i++) {
        tape->fused[i] = fuse(graph, &tape->code[i], readers);
    }
    for (size_t i = 0; i < tape->count; i++) {
        if (readers[tape->fused[i].result] > 0) {
            tape->fused[tape->fused_count++] = tape->fused[i];
        }
    }
    free(readers);
}

pp_tape pp_tape_new(const pp_graph *graph, const pp_node *outputs, size_t count)
{
    pp_tape tape = {.outputs = pp_alloc(count, sizeof(pp_node)), .output_count = count};
    for (size_t i = 0; i < count; i++) {
        tape.outputs[i] = outputs[i];
    }
    bool *needed = pp_graph_needed(graph, outputs, count);
    size_t capacity = 0;
    tape.code = pp_grow(NULL, &capacity, 1, sizeof *tape.code);
    for (unsigned seeded = 0; seeded <= USES_SEED; seeded += USES_SEED) {
        tape.unseeded = tape.count;
        for (pp_node i = 0; i < graph->count; i++) {
            pp_operation x = graph->nodes[i];
            if (needed[i] && x.uses > USES_PARAMETER && !pp_op_is_leaf(x.op) &&
                (x.uses & USES_SEED) == seeded) {
                tape.code = pp_grow(tape.code, &capacity, tape.count + 1, sizeof *tape.code);
                tape.code[tape.count++] = (pp_instruction){i, x};
            }
        }
    }
    free(needed);
    fuse_tape(graph, &tape);
    return tape;
}

void pp_tape_free(pp_tape *tape)
{
    free(tape->code);
    free(tape->fused);
    free(tape->outputs);
}

void pp_tape_run(const pp_tape *tape, double *values, const double *held, double *out)
{
    pp_graph_execute_fused(tape->fused, tape->fused_count, values, held);
    for (size_t i = 0; i < tape->output_count; i++) {
        out[i] = values[tape->outputs[i]];
    }
}

/* What an operation makes of the error in one operand, by a difference over many times that error. */
static double passed_on(pp_operation x, const double *values, pp_node operand, double error,
                        double result)
{
    static const double MAGNIFIED = 1e4;
    double registers[] = {values[x.a], values[x.b], values[x.c], 0};
    registers[operand] += MAGNIFIED * error;
    pp_graph_execute(&(pp_instruction){3, {x.op, 0, 0, 1, 2}}, 1, registers, NULL);
    return isfinite(registers[3]) ? fabs(registers[3] - result) / MAGNIFIED : 0;
}

void pp_tape_rounding(const pp_graph *graph, const pp_tape *tape, const double *held, double *out)
{
    double *errors = pp_alloc(graph->count, sizeof *errors);
    for (const pp_instruction *step = tape->code; step < tape->code + tape->count; step++) {
        pp_graph_execute(step, 1, graph->values, held);
        pp_operation x = step->operation;
        double result = graph->values[step->result];
        const pp_node operands[] = {x.a, x.b, x.c};
        for (pp_node k = x.op == OP_IF; k < 3 && x.op != OP_SIGN && x.op != OP_FLOOR; k++) {
            double error = errors[operands[k]];
            errors[step->result] += error > 0 ? passed_on(x, graph->values, k, error, result) : 0;
        }
        bool rounds =
            x.op != OP_IF && x.op != OP_NEGATE && !(x.uses & USES_SWITCH && !(x.uses & FLOWS));
        errors[step->result] += rounds && isfinite(result) ? DBL_EPSILON / 2 * fabs(result) : 0;
    }
    for (size_t i = 0; i < tape->output_count; i++) {
        out[i] = errors[tape->outputs[i]];
    }
    free(errors);
}

void pp_tape_column(const pp_tape *tape, double *values, pp_node seed, double *out, size_t stride)
{
    values[seed] = 1;
    pp_graph_execute(tape->code + tape->unseeded, tape->count - tape->unseeded, values, NULL);
    for (size_t i = 0; i < tape->output_count; i++) {
        out[i * stride] = values[tape->outputs[i]];
    }
    values[seed] = 0;
}
