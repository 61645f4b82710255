/* The derivatives of a delay system, all taken from its formulas. */
#include "verification/certify/delay.h"

enum {
    TO_THIRD_ORDER = 4
};

void delay_expand(const delay_system *system, const vector *x, const history *u, const history *v,
                  jet rates[MAX_DIMENSION])
{
    const delay_model *model = system->model;
    size_t n = model->dimension;
    jet arguments[LAGS * MAX_DIMENSION];
    for (lag k = NOW; k < LAGS; k++) {
        for (size_t i = 0; i < n; i++) {
            arguments[k * n + i] =
                (jet){.value = {x->at[i], u->at[k].at[i]}, .slope = {v->at[k].at[i]}};
        }
    }
    variables all = {LAGS * n, model->names, arguments, TO_THIRD_ORDER};
    for (size_t i = 0; i < n; i++) {
        rates[i] = formula_jet(model->rates[i], system->p, &all);
    }
}

static linear_part at_rest(const vector *x, const void *context)
{
    const delay_system *system = context;
    size_t n = system->model->dimension;
    linear_part result = {.jacobian.size = n};
    for (size_t j = 0; j < n; j++) {
        history along = {0};
        for (lag k = NOW; k < LAGS; k++) {
            along.at[k].at[j] = ball_exact(1);
        }
        jet rates[MAX_DIMENSION];
        delay_expand(system, x, &(history){0}, &along, rates);
        for (size_t i = 0; i < n; i++) {
            result.value.at[i] = rates[i].value[0];
            result.jacobian.at[i][j] = rates[i].slope[0];
        }
    }
    return result;
}

equations delay_equilibrium_equations(const delay_system *system)
{
    return (equations){system->model->dimension, at_rest, system};
}

linearisation delay_linearise(const delay_system *system, const vector *equilibrium)
{
    size_t n = system->model->dimension;
    linearisation linear = {0};
    for (lag k = NOW; k < LAGS; k++) {
        linear.a[k].size = n;
        for (size_t j = 0; j < n; j++) {
            history along = {0};
            along.at[k].at[j] = ball_exact(1);
            jet rates[MAX_DIMENSION];
            delay_expand(system, equilibrium, &(history){0}, &along, rates);
            for (size_t i = 0; i < n; i++) {
                linear.a[k].at[i][j] = rates[i].slope[0];
            }
        }
    }
    return linear;
}

characteristic_matrix delay_characteristic(const linearisation *linear, const ball tau[LAGS],
                                           ball lambda)
{
    size_t n = linear->a[NOW].size;
    matrix value = {.size = n};
    matrix by_lambda = {.size = n};
    for (size_t i = 0; i < n; i++) {
        value.at[i][i] = lambda;
        by_lambda.at[i][i] = ball_exact(1);
    }
    for (lag k = NOW; k < LAGS; k++) {
        ball shift = ball_exp(ball_neg(ball_mul(lambda, tau[k])));
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                ball term = ball_mul(linear->a[k].at[i][j], shift);
                value.at[i][j] = ball_sub(value.at[i][j], term);
                by_lambda.at[i][j] = ball_add(by_lambda.at[i][j], ball_mul(tau[k], term));
            }
        }
    }
    return (characteristic_matrix){value, by_lambda};
}
