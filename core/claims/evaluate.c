/* Arithmetic that carries errors, and a logic in which a truth may be undecided (Kleene's). */
#include "core/claims/situation.h"

#include <float.h>
#include <math.h>

/* Errors are estimates, so a comparison needs some room beyond them. */
static const double CLEAR = 4;
/* Two sides that agree within errors above this share of the terms are not thereby equal. */
static const double TOO_ROUGH = 1e-3;

enum {
    MOST_READINGS = 10000
};

static double apply(unsigned op, double a, double b)
{
    double registers[] = {a, b, 0};
    pp_graph_execute(&(pp_instruction){2, {(uint16_t)op, 0, 0, 1, 0}}, 1, registers, NULL);
    return registers[2];
}

static pp_value exact(double value)
{
    return (pp_value){.value = value, .size = fabs(value)};
}

static pp_value lacking(pp_value a, pp_value b)
{
    bool is_absent = a.outcome == PP_ABSENT || b.outcome == PP_ABSENT;
    return (pp_value){is_absent ? PP_ABSENT : PP_UNDECIDED, .depth = NAN};
}

static pp_value choose(pp_value condition, pp_value then, pp_value otherwise)
{
    if (condition.outcome == PP_ANSWERED &&
        (condition.error == 0 || fabs(condition.value) > condition.error)) {
        return condition.value != 0 ? then : otherwise;
    }
    if (condition.outcome == PP_ABSENT || then.outcome || otherwise.outcome) {
        return lacking(condition, then.outcome ? then : otherwise);
    }
    then.error = fmax(then.error, fabs(then.value - otherwise.value) + otherwise.error);
    return then;
}

/* The error is the largest change when the operands move to the ends of theirs. */
static pp_value operate(pp_situation *situation, unsigned op, pp_value a, pp_value b)
{
    if (a.outcome || b.outcome) {
        return lacking(a, b);
    }
    pp_value result = exact(apply(op, a.value, b.value));
    if (isnan(result.value) || (op == OP_DIVIDE && fabs(b.value) <= b.error)) {
        return pp_situation_doubt(situation, PP_UNDECIDED, "the formula has no value: %s",
                                  op == OP_DIVIDE ? "it divides by 0"
                                                  : "a root, a logarithm or the like is undefined");
    }
    for (int corner = 0; corner < 4 && a.error + b.error > 0; corner++) {
        double moved = apply(op, a.value + (corner & 1 ? a.error : -a.error),
                             b.value + (corner & 2 ? b.error : -b.error));
        result.error = fmax(result.error, fabs(moved - result.value));
    }
    bool is_whole = a.value == floor(a.value) && b.value == floor(b.value) &&
                    result.value == floor(result.value) && result.size < 1 / DBL_EPSILON;
    bool is_switch = op == OP_SIGN || op == OP_FLOOR;
    if (isfinite(result.value) && !is_switch) {
        bool is_sum = op == OP_ADD || op == OP_SUBTRACT || op == OP_NEGATE;
        result.size = is_sum                                ? a.size + b.size
                      : op == OP_MULTIPLY || op == OP_SCALE ? apply(op, a.size, b.size)
                      : op == OP_DIVIDE                     ? a.size / fabs(b.value)
                                                            : result.size;
        double rounded = is_sum ? fabs(a.value) + fabs(b.value) : fabs(result.value);
        result.error += is_whole ? 0 : DBL_EPSILON * rounded;
    }
    return result;
}

static pp_value compare(pp_situation *situation, const pp_word *word, pp_value a, pp_value b,
                        bool in_condition)
{
    if (a.outcome || b.outcome) {
        return lacking(a, b);
    }
    pp_word_kind kind = word->kind;
    double gap = a.value == b.value ? 0 : b.value - a.value;
    double size = isfinite(a.value + b.value) ? a.size + b.size : 0;
    double error = a.error + b.error;
    bool holds = kind == WORD_EQUAL ? gap == 0 : kind == WORD_LESS ? gap > 0 : gap >= 0;
    pp_value truth = {.value = holds,
                      .size = 1,
                      .difference = gap,
                      .gap = size > 0 ? gap / size : (gap > 0) - (gap < 0)};
    bool is_blurred = fabs(gap) <= CLEAR * (error + DBL_EPSILON * size) && (gap != 0 || error > 0);
    bool is_slight = word->stance != (holds ? PP_ASSERTED : PP_DENIED) && !in_condition &&
                     gap != 0 && fabs(gap) <= PP_NEGLIGIBLE * size;
    if (fabs(gap) < word->rounding) {
        truth.outcome = PP_UNDECIDED;
        pp_situation_doubt(situation, PP_UNDECIDED,
                           "%.9g and %.9g differ by less than the bound's rounding", a.value,
                           b.value);
    } else if ((is_blurred || is_slight) && kind != WORD_LESS && word->stance != PP_DENIED &&
               error <= TOO_ROUGH * size) {
        truth.value = 1;
    } else if (is_blurred || is_slight) {
        truth.outcome = PP_UNDECIDED;
        pp_situation_doubt(situation, PP_UNDECIDED,
                           is_blurred ? "the sides %.6g and %.6g agree within our errors"
                                      : "%.6g and %.6g differ by too little to convict a paper",
                           a.value + 0.0, b.value + 0.0);
    }
    /* An equation that holds has no inside, whose border a draw could come nearer to. */
    truth.depth = kind != WORD_EQUAL ? truth.gap : truth.value != 0 ? NAN : -fabs(truth.gap);
    return truth;
}

static pp_value negate(pp_value a)
{
    a.value = a.value == 0;
    a.depth = -a.depth;
    return a;
}

static pp_value both(pp_value a, pp_value b)
{
    bool a_decides = pp_value_is(a, false) != pp_value_is(b, false)
                         ? pp_value_is(a, false)
                         : isnan(b.depth) || a.depth <= b.depth;
    pp_value truth = a_decides ? a : b;
    if (!pp_value_is(truth, false) && (a.outcome || b.outcome)) {
        truth.outcome = lacking(a, b).outcome;
    }
    return truth;
}

/* A growth rate also tends to 0 where nothing turns, as at long delays, so it is a poor guide. */
static double distance_to_border(const pp_claim *claim, pp_value truth)
{
    const pp_word *comparison = pp_claim_word_at(claim, truth.deciding);
    const pp_word *side = comparison ? pp_claim_word_at(claim, comparison->a) : NULL;
    return !comparison ? INFINITY : fabs(truth.gap) + (side && side->kind == WORD_GROWTH);
}

/* Two truths are compared in "if and only if". That can fail only where one of them turns. */
static pp_value at_nearer_border(const pp_claim *claim, pp_value truth, pp_value a, pp_value b)
{
    pp_value nearer = distance_to_border(claim, a) < distance_to_border(claim, b) ? a : b;
    nearer.outcome = truth.outcome;
    nearer.value = truth.value;
    nearer.depth = truth.value != 0 ? fabs(nearer.gap) : -fabs(nearer.gap);
    return nearer;
}

static pp_value word_value(const pp_claim *claim, pp_node node, pp_situation *situation,
                           const pp_reading *reading, const pp_value *values, bool in_condition)
{
    const pp_word *word = pp_claim_word_at(claim, node);
    pp_value a = values[word->a];
    pp_value b = values[word->b];
    switch (word->kind) {
    case WORD_NOT:
        return negate(a);
    case WORD_AND:
        return both(a, b);
    case WORD_OR:
        return negate(both(negate(a), negate(b)));
    case WORD_LESS:
    case WORD_AT_MOST:
    case WORD_EQUAL: {
        pp_value truth = compare(situation, word, a, b, in_condition);
        truth.deciding = a.outcome || b.outcome ? NODE_ZERO : node;
        return truth.deciding && (a.deciding || b.deciding) ? at_nearer_border(claim, truth, a, b)
                                                            : truth;
    }
    default:
        return pp_situation_word(situation, claim, word,
                                 word->subject ? reading->chosen[word->subject - 1] : 0, a);
    }
}

pp_value pp_evaluate(const pp_claim *claim, const pp_formula *formula, pp_situation *situation,
                     const pp_reading *reading, pp_value *values)
{
    pp_value last = {.value = 1, .depth = NAN}; /* of no condition */
    for (size_t i = 0; i < formula->count; i++) {
        pp_node node = formula->nodes[i];
        pp_operation x = claim->graph.nodes[node];
        last = values[node] =
            pp_claim_word_at(claim, node)
                ? word_value(claim, node, situation, reading, values, formula == &claim->given)
            : x.op == OP_PARAMETER ? exact(pp_situation_parameter(situation, x.a))
            : x.op == OP_TIME      ? exact(claim->model->t_start)
            : pp_op_is_leaf(x.op)  ? exact(claim->graph.values[node])
            : x.op == OP_IF        ? choose(values[x.a], values[x.b], values[x.c])
                                   : operate(situation, x.op, values[x.a], values[x.b]);
    }
    return last;
}

void pp_reading_start(pp_reading *reading, pp_situation *situation, const pp_claim *claim,
                      bool in_condition)
{
    size_t combinations = 1;
    for (size_t i = 0; i < claim->subject_count; i++) {
        const pp_subject *subject = &claim->subjects[i];
        if (subject->in_condition == in_condition) {
            pp_value count =
                subject->is_open ? pp_situation_count(situation, claim, i + 1) : exact(1);
            reading->chosen[i] = subject->number ? subject->number - 1 : 0;
            reading->counts[i] = count.outcome || count.value < 1 ? 1 : (size_t)count.value;
            combinations *= combinations <= MOST_READINGS ? reading->counts[i] : 1;
        }
    }
    for (size_t i = 0; i < claim->subject_count && combinations > MOST_READINGS; i++) {
        reading->chosen[i] = SIZE_MAX;
        reading->counts[i] = 1;
    }
}

bool pp_reading_next(pp_reading *reading, const pp_claim *claim, bool in_condition)
{
    for (size_t i = 0; i < claim->subject_count; i++) {
        if (claim->subjects[i].in_condition == in_condition && reading->counts[i] > 1) {
            reading->chosen[i] = (reading->chosen[i] + 1) % reading->counts[i];
            if (reading->chosen[i] > 0) {
                return true;
            }
        }
    }
    return false;
}
