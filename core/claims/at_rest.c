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

/* At rest a delayed variable is the variable, so a choice such as if(tau>0) between them drops out. */
bool pp_claim_moves_equilibria(const pp_claim *claim, pp_node parameter)
{
    pp_claim scratch = {claim->model, pp_graph_copy(&claim->model->code->graph)};
    bool moves = false;
    for (size_t i = 0; i < claim->model->variable_count && !moves; i++) {
        pp_node rate = pp_claim_at(&scratch, 0, claim->model->code->rates[i]);
        bool *needed = pp_graph_needed(&scratch.graph, &rate, 1);
        moves = needed[parameter];
        free(needed);
    }
    pp_graph_free(&scratch.graph);
    free(scratch.words);
    return moves;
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

typedef pp_node matrix[PP_LARGEST_POLYNOMIAL][PP_LARGEST_POLYNOMIAL];

static void fill_jacobian(pp_claim *claim, size_t subject, matrix entries)
{
    size_t n = claim->model->variable_count;
    for (size_t i = 0; i < n * n; i++) {
        entries[i / n][i % n] = pp_claim_jacobian(claim, subject, i / n, i % n);
    }
}

/* Laplace's expansion of det(lambda I - J), which has no division and no term that only cancels. The
 * minor of the first m rows and of a set of m columns is a polynomial, stored by falling powers. */
static pp_node coefficient_of(pp_claim *claim, matrix entries, size_t k)
{
    size_t n = claim->model->variable_count;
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

pp_node pp_claim_coefficient(pp_claim *claim, size_t subject, size_t k)
{
    matrix entries = {{0}};
    fill_jacobian(claim, subject, entries);
    return coefficient_of(claim, entries, k);
}

/* How a variable of the equilibrium moves with a parameter: J y' = -df/dp, by Cramer's rule. */
static pp_node shift_of(pp_claim *claim, pp_word state, pp_node parameter)
{
    size_t n = claim->model->variable_count;
    matrix entries = {{0}};
    fill_jacobian(claim, state.subject, entries);
    for (size_t i = 0; claim->model->is_map && i < n; i++) {
        entries[i][i] = DO(SUBTRACT, entries[i][i], NODE_ONE);
    }
    pp_node divisor = coefficient_of(claim, entries, n);
    for (size_t i = 0; i < n; i++) {
        pp_node push = claim->model->code->rates[i];
        pp_graph_derive(&claim->graph, &parameter, &(pp_node){NODE_ONE}, 1, &push, 1);
        entries[i][state.i] = pp_claim_at(claim, state.subject, push);
    }
    pp_node dividend = coefficient_of(claim, entries, n);
    return pp_graph_unary(&claim->graph, OP_NEGATE, DO(DIVIDE, dividend, divisor));
}

bool pp_claim_slope(pp_claim *claim, pp_node *node, pp_node by)
{
    bool *needed = pp_graph_needed(&claim->graph, node, 1);
    pp_node *inputs = pp_alloc(2 * (claim->word_count + 1), sizeof *inputs);
    pp_node *seeds = inputs + claim->word_count + 1;
    inputs[0] = by;
    seeds[0] = NODE_ONE;
    size_t count = 1;
    bool is_smooth = true;
    bool by_parameter = claim->graph.nodes[by].op == OP_PARAMETER;
    for (pp_node i = 0; i <= *node && is_smooth; i++) {
        const pp_word *word = needed[i] && by_parameter ? pp_claim_word_at(claim, i) : NULL;
        if (word && word->kind == WORD_STATE) {
            is_smooth = claim->model->variable_count <= PP_LARGEST_POLYNOMIAL;
            seeds[count] = is_smooth ? shift_of(claim, *word, by) : NODE_ZERO;
            inputs[count++] = i;
        } else if (word && word->kind == WORD_JACOBIAN) {
            seeds[count] = word->a;
            is_smooth = pp_claim_slope(claim, &seeds[count], by);
            inputs[count++] = i;
        } else if (word) {
            is_smooth = word->kind == WORD_START || word->kind >= WORD_LESS;
        }
    }
    pp_graph_derive(&claim->graph, inputs, seeds, count, node, 1);
    free(inputs);
    free(needed);
    return is_smooth;
}
