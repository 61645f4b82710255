/* Formulas as one graph, in which equal subexpressions are one node and operands come before their
 * uses. Each node has a register. What depends on parameters alone is computed once for each set of
 * them, and the rest by a tape: a straight list of the operations that some outputs need. */
#ifndef PP_FORMULA_GRAPH_H
#define PP_FORMULA_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t pp_node;

/* Every graph starts with these. An operand that an operation lacks is NODE_ZERO. */
enum {
    NODE_ZERO,
    NODE_ONE,
    NODE_TIME
};

typedef enum {
    /* Leaves, whose operands are only labels. Their registers are set from outside. */
    OP_NUMBER,
    OP_PARAMETER, /* a: its number */
    OP_TIME,
    OP_STATE,   /* a: the variable */
    OP_DELAYED, /* a: the variable, b: the delay */
    OP_SEED,    /* a component of a direction of differentiation */

    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_NEGATE,
    OP_SCALE, /* a product in which 0 beats infinity, so that sqrt(y) has no slope in x at y = 0 */
    OP_IF,
    OP_POWER,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_ATAN2,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ERF,
    OP_ERFC,
    OP_POLYGAMMA, /* of order a, where order -1 is lgamma */
    OP_BESSEL_J,
    OP_BESSEL_Y,
    OP_BESSEL_I,

    /* The only two switches: every jump and kink of the language is written with them. */
    OP_SIGN,
    OP_FLOOR
} pp_op;

/* What a node depends on. */
enum {
    USES_PARAMETER = 1,
    USES_TIME = 2,
    USES_STATE = 4,
    USES_DELAYED = 8,
    USES_SEED = 16,
    USES_SWITCH = 32,
    FLOWS = 64, /* it can change between switches */
    USES_POINT = USES_TIME | USES_STATE | USES_DELAYED
};

typedef struct {
    uint16_t op, uses;
    pp_node a, b, c;
} pp_operation;

typedef struct {
    pp_operation *nodes;
    double *values; /* the registers; a new node starts with its value at those of its operands */
    size_t count, capacity;
    pp_node *table; /* open addressing, twice the capacity; holds node + 1 */
} pp_graph;

pp_graph pp_graph_new(void);
pp_graph pp_graph_copy(const pp_graph *graph);
void pp_graph_free(pp_graph *graph);

pp_node pp_graph_number(pp_graph *graph, double value);
pp_node pp_graph_leaf(pp_graph *graph, pp_op op, uint32_t a, uint32_t b);

/* These fold numbers, and drop what changes nothing. */
pp_node pp_graph_unary(pp_graph *graph, pp_op op, pp_node a);
pp_node pp_graph_binary(pp_graph *graph, pp_op op, pp_node a, pp_node b);
pp_node pp_graph_if(pp_graph *graph, pp_node nonzero, pp_node then, pp_node otherwise);

static inline bool pp_op_is_leaf(unsigned op)
{
    return op <= OP_SEED;
}

/* A flag for each node: whether one of the outputs needs it. Release it with free. */
bool *pp_graph_needed(const pp_graph *graph, const pp_node *outputs, size_t count);

/* Forward differentiation. Replaces each output by its derivative, where inputs[i] has the
 * derivative seeds[i] and other leaves have none. The graph grows by a bounded factor. */
void pp_graph_derive(pp_graph *graph, const pp_node *inputs, const pp_node *seeds,
                     size_t input_count, pp_node *outputs, size_t output_count);

/* The derivative of a function by its first operand. */
pp_node pp_graph_slope(pp_graph *graph, pp_node function);

typedef struct {
    pp_node result;
    pp_operation operation;
} pp_instruction;

/* A switch whose entry in `held` is not NaN takes that value. `held` may be NULL. */
void pp_graph_execute(const pp_instruction *code, size_t count, double *values, const double *held);

/* Computes again what depends on parameters alone. */
void pp_graph_refresh(pp_graph *graph);

/* Most operations are cases of  result = c + sign a b,  which needs no branch to tell them apart, and
 * takes a product together with its sum. Any other is `other`. */
typedef struct {
    pp_node result, a, b, c;
    double sign;
    const pp_instruction *other;
} pp_fused;

void pp_graph_execute_fused(const pp_fused *code, size_t count, double *values, const double *held);

typedef struct {
    pp_instruction *code;
    size_t count;
    pp_fused *fused; /* the same outputs, without the registers of the products that it took in */
    size_t fused_count;
    size_t unseeded; /* this many come first, and serve every direction at a point */
    pp_node *outputs;
    size_t output_count;
} pp_tape;

pp_tape pp_tape_new(const pp_graph *graph, const pp_node *outputs, size_t count);
void pp_tape_free(pp_tape *tape);

/* Runs the whole tape, and writes its outputs. */
void pp_tape_run(const pp_tape *tape, double *values, const double *held, double *out);

/* A running bound on the rounding in each output, to first order, at the inputs in `values`. */
void pp_tape_rounding(const pp_graph *graph, const pp_tape *tape, const double *held, double *out);

/* Once the unseeded part has run and every seed is 0: the derivatives by one input, `stride` apart. */
void pp_tape_column(const pp_tape *tape, double *values, pp_node seed, double *out, size_t stride);

#endif
