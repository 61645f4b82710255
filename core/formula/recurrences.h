/* The Taylor series of a solution, by recurrences on the graph of its rates (Jorba and Zou 2005).
 *
 * Sums and constant factors cost nothing: they are folded into the operation that reads them. What is
 * left are products, quotients and functions, and each is a case of one recurrence for the k-th term,
 *
 *     out_k = alpha u_k + beta v_k + gamma (p_1 q_(k-1) + ... + p_(k-1) q_1).
 *
 * Every number is a vector of lanes, which hold as many solutions at little more than the price of one. */
#ifndef PP_FORMULA_RECURRENCES_H
#define PP_FORMULA_RECURRENCES_H

#include "core/formula/evaluation.h"
#include "core/ode/polynomial.h"

enum {
    PP_LANES = 4
};

typedef double pp_lanes __attribute__((vector_size(PP_LANES * sizeof(double))));

typedef struct {
    pp_lanes terms[PP_MAX_DEGREE + 1];
} pp_series;

typedef enum {
    PP_RECURRENCE_SUM, /* has gamma p_k in place of the convolution */
    PP_RECURRENCE_PRODUCT,
    PP_RECURRENCE_QUOTIENT,
    PP_RECURRENCE_FUNCTION /* y' = g a', so p_k is k u_k, and the convolution is divided by k */
} pp_recurrence_kind;

typedef struct {
    pp_lanes alpha, beta, gamma;
    pp_lanes *out, *u, *v, *p, *q;
    pp_recurrence_kind kind;
    /* Apart from their values, the nodes a and b are these multiples of the series u and v. For a function,
     * b is its derivative g. */
    pp_node result, a, b;
    double a_factor, b_factor;
} pp_recurrence;

typedef struct {
    size_t dimension;
    size_t degree;       /* of the series; the caller sets it */
    pp_tape tape;        /* for the values of the nodes */
    pp_lanes *values;    /* its registers */
    pp_lanes *spare;     /* room for a state */
    pp_series *series;   /* the variables come first, and then the time */
    pp_recurrence *list; /* the last `dimension` are the sums that give the rates */
    size_t count;
} pp_recurrences;

/* False if a rate has a switch, a delay or a function without such a recurrence. The instance's
 * parameters are taken as they are now. Release the recurrences in any case. */
bool pp_recurrences_make(pp_instance *instance, pp_recurrences *recurrences);
void pp_recurrences_release(pp_recurrences *recurrences);

/* Evaluates the rates at the time t and at the states in `values`. */
void pp_recurrences_evaluate(pp_recurrences *r, double t);

/* The variables' series from there, in powers of the time over `length`. */
void pp_recurrences_expand(pp_recurrences *r, double length);

/* Writes their values at a place c, and the first lane's slopes. The change from c = 0 is weights[0] / c
 * times the true one, to which the last term is added with weights[1], and so on backwards. */
void pp_recurrences_sum_up(const pp_recurrences *r, double c, const pp_lanes weights[PP_LANES],
                           pp_lanes *states, double *slopes);

#endif
