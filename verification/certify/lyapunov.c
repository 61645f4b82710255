/* The cubic coefficient of the Hopf normal form. With B and C the second and third derivative
 * of f, Delta(i omega) q = 0, p Delta(i omega) = 0 and phi(s) = q exp(i omega s):
 *
 *     h20(s) = Delta(2 i omega)^-1 B(phi, phi) exp(2 i omega s)
 *     h11(s) = Delta(0)^-1 B(phi, conj phi)
 *     c1 = p [B(conj phi, h20) + 2 B(phi, h11) + C(phi, phi, conj phi)] / (2 p Delta'(i omega) q)
 */
#include "verification/certify/delay.h"

typedef struct {
    const delay_system *system;
    const vector *equilibrium;
    const ball *tau;
    linearisation linear;
} hopf_point;

/* s -> amplitude exp(lambda s), at the three times that f reads. */
static history mode(const hopf_point *at, const vector *amplitude, ball lambda)
{
    history result = {0};
    for (lag k = NOW; k < LAGS; k++) {
        ball shift = ball_exp(ball_neg(ball_mul(lambda, at->tau[k])));
        for (size_t i = 0; i < MAX_DIMENSION; i++) {
            result.at[k].at[i] = ball_mul(amplitude->at[i], shift);
        }
    }
    return result;
}

/* The coefficient of t^power d in f(x + t u + d v): B(u, v) for 1, and C(u, u, v)/2 for 2. */
static vector form(const hopf_point *at, size_t power, const history *u, const history *v)
{
    jet rates[MAX_DIMENSION];
    delay_expand(at->system, at->equilibrium, u, v, rates);
    vector result = {0};
    for (size_t i = 0; i < at->system->model->dimension; i++) {
        result.at[i] = rates[i].slope[power];
    }
    return result;
}

/* The response of the linear system to the forcing B(u, v) exp(lambda t). */
static history response(const hopf_point *at, ball lambda, const history *u, const history *v)
{
    characteristic_matrix delta = delay_characteristic(&at->linear, at->tau, lambda);
    matrix inverse = matrix_inverse(&delta.value);
    vector forcing = form(at, 1, u, v);
    vector amplitude = matrix_apply(&inverse, &forcing);
    return mode(at, &amplitude, lambda);
}

ball delay_lyapunov(const delay_system *system, const vector *equilibrium, const crossing *hopf)
{
    hopf_point at = {system, equilibrium, hopf->tau, delay_linearise(system, equilibrium)};
    size_t n = system->model->dimension;
    ball lambda = ball_times_i(hopf->omega);

    /* At a root, each column of the adjugate is a right null vector, and each row a left one. */
    characteristic_matrix delta = delay_characteristic(&at.linear, hopf->tau, lambda);
    matrix adjugate = matrix_adjugate(&delta.value);
    vector q = {0};
    vector q_conjugate = {0};
    for (size_t i = 0; i < n; i++) {
        q.at[i] = ball_div(adjugate.at[i][0], adjugate.at[0][0]);
        q_conjugate.at[i] = ball_conj(q.at[i]);
    }
    history phi = mode(&at, &q, lambda);
    history phi_conjugate = mode(&at, &q_conjugate, ball_neg(lambda));
    history h20 = response(&at, ball_add(lambda, lambda), &phi, &phi);
    history h11 = response(&at, ball_exact(0), &phi, &phi_conjugate);

    vector second_harmonic = form(&at, 1, &phi_conjugate, &h20);
    vector mean_shift = form(&at, 1, &phi, &h11);
    vector half_cubic = form(&at, 2, &phi, &phi_conjugate);
    vector resonant = {0};
    for (size_t i = 0; i < n; i++) {
        resonant.at[i] = ball_add(ball_div(second_harmonic.at[i], ball_exact(2)),
                                  ball_add(mean_shift.at[i], half_cubic.at[i]));
    }
    vector scale = matrix_apply(&delta.by_lambda, &q);
    ball c1 =
        ball_div(matrix_apply(&adjugate, &resonant).at[0], matrix_apply(&adjugate, &scale).at[0]);
    return ball_div(ball_real(c1), hopf->omega);
}
