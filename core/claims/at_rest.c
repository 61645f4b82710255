/* The model's formulas at an equilibrium. They are built as nodes, so that their errors follow from
 * that of the equilibrium, and a difference that cancels is seen to. */
#include "core/claims/formula.h"

#include <stdlib.h>

#define DO(op, a, b) pp_graph_binary(&claim->graph, OP_##op, a, b)

static bool is_variable(pp_operation x)
{
    return x.op == OP_STATE || x.op == OP_DELAYED;
}

pp_node pp_claim_at(pp_claim *claim, size_t subject, pp_node node)
{
    pp_graph *graph = &claim->graph;
    bool *needed = pp_graph_needed(graph, &node, 1);
    pp_node *image = pp_alloc(node + 1, sizeof *image);
    for (pp_node i = 0; i <= node; i++) {
        pp_operation x = graph->nodes[i];
        if (!needed[i] || !(x.uses & (USES_STATE | USES_DELAYED))) {
            image[i] = i;
        } else if (is_variable(x)) {
            image[i] =
                pp_claim_word(claim, (pp_word){subject ? WORD_STATE : WORD_START, subject, x.a});
        } else {
            image[i] = x.op == OP_IF ? pp_graph_if(graph, image[x.a], image[x.b], image[x.c])
                                     : pp_graph_binary(graph, x.op, image[x.a], image[x.b]);
        }
    }
    node = image[node];
    free(image);
    free(needed);
    return node;
}

/* A variable moves together with its past, so this is the Jacobian with every delay at 0. */
pp_node pp_claim_jacobian(pp_claim *claim, size_t subject, size_t row, size_t column)
{
    pp_graph *graph = &claim->graph;
    pp_node inputs[1 + PP_MODEL_MAX_DELAYS];
    pp_node seeds[1 + PP_MODEL_MAX_DELAYS];
    size_t count = 0;
    for (pp_node i = 0; i < claim->model->code->graph.count; i++) {
        if (is_variable(graph->nodes[i]) && graph->nodes[i].a == column) {
            inputs[count] = i;
            seeds[count++] = NODE_ONE;
        }
    }
    pp_node slope = claim->model->code->rates[row];
    pp_graph_derive(graph, inputs, seeds, count, &slope, 1);
    slope = pp_claim_at(claim, subject, slope);
    return pp_claim_word(claim, (pp_word){WORD_JACOBIAN, subject, row, column, slope});
}

pp_node pp_claim_trace(pp_claim *claim, size_t subject)
{
    pp_node sum = NODE_ZERO;
    for (size_t i = 0; i < claim->model->variable_count; i++) {
        pp_node entry = pp_claim_jacobian(claim, subject, i, i);
        sum = DO(ADD, sum, entry);
    }
    return sum;
}

/* Laplace's expansion of det(lambda I - J), which has no division and no term that only cancels. The
 * minor of the first m rows and of a set of m columns is a polynomial, stored by falling powers. */
pp_node pp_claim_coefficient(pp_claim *claim, size_t subject, size_t k)
{
    size_t n = claim->model->variable_count;
    pp_node entries[PP_LARGEST_POLYNOMIAL][PP_LARGEST_POLYNOMIAL];
    for (size_t i = 0; i < n * n; i++) {
        entries[i / n][i % n] = pp_claim_jacobian(claim, subject, i / n, i % n);
    }
    size_t all = ((size_t)1 << n) - 1;
    pp_node(*minors)[PP_LARGEST_POLYNOMIAL + 1] = pp_alloc(all + 1, sizeof *minors);
    minors[0][0] = NODE_ONE;
    for (size_t set = 1; set <= all; set++) {
        size_t row = 0;
        for (size_t rest = set & (set - 1); rest; rest &= rest - 1) {
            row++;
        }
        pp_op sign = OP_ADD;
        for (size_t column = n; column-- > 0;) {
            if (!(set >> column & 1)) {
                continue;
            }
            const pp_node *smaller = minors[set ^ (size_t)1 << column];
            for (size_t m = 0; m <= k; m++) {
                pp_node product =
                    m ? DO(MULTIPLY, entries[row][column], smaller[m - 1]) : NODE_ZERO;
                pp_node term = DO(SUBTRACT, row == column ? smaller[m] : NODE_ZERO, product);
                minors[set][m] = pp_graph_binary(&claim->graph, sign, minors[set][m], term);
            }
            sign = sign == OP_ADD ? OP_SUBTRACT : OP_ADD;
        }
    }
    pp_node coefficient = minors[all][k];
    free(minors);
    return coefficient;
}
