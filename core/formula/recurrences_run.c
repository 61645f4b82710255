/* Carries out the recurrences. */
#include "core/formula/recurrences.h"

#define INLINED static inline __attribute__((always_inline))

INLINED void evaluate(pp_recurrences *r, double t)
{
    pp_lanes *values = r->values;
    values[NODE_TIME] = (pp_lanes){0} + t;
    for (const pp_instruction *code = r->tape.code; code < r->tape.code + r->tape.count; code++) {
        unsigned op = code->operation.op;
        pp_lanes a = values[code->operation.a];
        pp_lanes b = values[code->operation.b];
        pp_lanes *result = &values[code->result];
        if (op == OP_MULTIPLY || op == OP_SCALE) {
            *result = a * b;
        } else if (op == OP_ADD) {
            *result = a + b;
        } else if (op == OP_SUBTRACT) {
            *result = a - b;
        } else if (op == OP_DIVIDE) {
            *result = a / b;
        } else {
            double registers[3] = {0};
            for (size_t lane = 0; lane < PP_LANES; lane++) {
                if (lane == 0 || a[lane] != registers[0] || b[lane] != registers[1]) {
                    registers[0] = a[lane];
                    registers[1] = b[lane];
                    pp_graph_execute(&(pp_instruction){2, {(uint16_t)op, 0, 0, 1}}, 1, registers,
                                     NULL);
                }
                (*result)[lane] = registers[2];
            }
        }
    }
}

INLINED void set_factors(pp_recurrence *x, const pp_lanes *values)
{
    pp_lanes b = values[x->b];
    if (x->kind == PP_RECURRENCE_QUOTIENT) {
        pp_lanes reciprocal = 1 / b;
        x->alpha = x->a_factor * reciprocal;
        x->gamma = -x->b_factor * reciprocal;
        x->beta = x->gamma * values[x->result];
    } else if (x->kind != PP_RECURRENCE_SUM) {
        x->alpha = x->a_factor * b;
        x->beta = x->b_factor * values[x->a];
        x->gamma = (pp_lanes){0} + x->a_factor * x->b_factor;
    }
}

/* With a constant k, the convolution is unrolled. Two sums halve the chain of additions. */
INLINED void next_terms(const pp_recurrences *r, size_t k, double length)
{
    const pp_recurrence *x = r->list;
    const pp_recurrence *end = x + r->count;
    for (const pp_recurrence *rates = end - r->dimension; x < rates; x++) {
        if (x->kind == PP_RECURRENCE_SUM) {
            x->out[k] = x->alpha * x->u[k] + x->beta * x->v[k] + x->gamma * x->p[k];
            continue;
        }
        pp_lanes sums[2] = {{0}, {0}};
#pragma GCC unroll 24
        for (size_t j = 1; j < k; j++) { /* the latest terms, which are at the ends, come last */
            size_t i = (k + j) % 2 ? (k + 1 - j) / 2 : (k + j) / 2;
            sums[j % 2] = j > 2 ? sums[j % 2] + x->p[i] * x->q[k - i] : x->p[i] * x->q[k - i];
        }
        pp_lanes convolution = x->gamma * (sums[0] + sums[1]);
        if (x->kind == PP_RECURRENCE_FUNCTION) {
            x->p[k] = (double)k * x->u[k];
            x->out[k] = 1 / (double)k * convolution + x->alpha * x->u[k];
        } else {
            x->out[k] = convolution + x->beta * x->v[k] + x->alpha * x->u[k];
        }
    }
    double factor = length * (1 / (double)(k + 1));
    for (; x < end; x++) {
        x->out[k + 1] = factor * (x->alpha * x->u[k] + x->beta * x->v[k] + x->gamma * x->p[k]);
    }
}

INLINED void expand(pp_recurrences *r, double length)
{
    for (size_t j = 0; j < r->count - r->dimension; j++) {
        set_factors(&r->list[j], r->values);
    }
    for (size_t i = 0; i < r->dimension; i++) {
        r->series[i].terms[0] = r->values[NODE_FIRST_STATE + i];
        r->series[i].terms[1] = length * r->values[r->tape.outputs[i]];
    }
    r->series[r->dimension].terms[1] = (pp_lanes){0} + length;
#pragma GCC unroll 24
    for (size_t k = 1; k < PP_MAX_DEGREE; k++) {
        if (k < r->degree) {
            next_terms(r, k, length);
        }
    }
}

INLINED void sum_up(const pp_recurrences *r, double c, const pp_lanes weights[PP_LANES],
                    pp_lanes *states, double *slopes)
{
    size_t p = r->degree;
    for (size_t i = 0; i < r->dimension; i++) {
        const pp_lanes *terms = r->series[i].terms;
        pp_lanes sum = terms[p];
        pp_lanes slope = {0};
        for (size_t k = p - 1; k > 0; k--) {
            slope = sum + c * slope;
            sum = terms[k] + c * sum;
        }
        slopes[i] = sum[0] + c * slope[0];
        states[i] =
            terms[0] + (weights[0] * sum + (weights[1] * terms[p] + weights[2] * terms[p - 1] +
                                            weights[3] * terms[p - 2]));
    }
}

/* Where the processor has vectors of four lanes, a second copy uses them. Both round alike. */
#if defined(__x86_64__)
#define WIDE __attribute__((target("avx")))
#define HAS_WIDE __builtin_cpu_supports("avx")
#else
#define WIDE
#define HAS_WIDE false
#endif

#define IN_BOTH_WIDTHS(name, parameters, arguments)                                                \
    static WIDE void name##_wide parameters                                                        \
    {                                                                                              \
        name arguments;                                                                            \
    }                                                                                              \
    void pp_recurrences_##name parameters                                                          \
    {                                                                                              \
        HAS_WIDE ? name##_wide arguments : name arguments;                                         \
    }

IN_BOTH_WIDTHS(evaluate, (pp_recurrences * r, double t), (r, t))
IN_BOTH_WIDTHS(expand, (pp_recurrences * r, double length), (r, length))
IN_BOTH_WIDTHS(sum_up,
               (const pp_recurrences *r, double c, const pp_lanes weights[PP_LANES],
                pp_lanes *states, double *slopes),
               (r, c, weights, states, slopes))
