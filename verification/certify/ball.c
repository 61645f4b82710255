#include "verification/certify/ball.h"

#include <math.h>

static ball unary(void (*operation)(acb_ptr, acb_srcptr), ball a)
{
    ball result = {0};
    operation(&result, &a);
    return result;
}

static ball binary(void (*operation)(acb_ptr, acb_srcptr, acb_srcptr, slong), ball a, ball b)
{
    ball result = {0};
    operation(&result, &a, &b, BALL_BITS);
    return acb_is_finite(&result) ? result : ball_unknown();
}

ball ball_exact(double x)
{
    ball result = {0};
    acb_set_d(&result, x);
    return result;
}

ball ball_between(double low, double high)
{
    return ball_hull(ball_exact(low), ball_exact(high));
}

ball ball_unknown(void)
{
    ball result = {0};
    acb_indeterminate(&result);
    return result;
}

ball ball_add(ball a, ball b)
{
    return binary(acb_add, a, b);
}

ball ball_sub(ball a, ball b)
{
    return binary(acb_sub, a, b);
}

ball ball_mul(ball a, ball b)
{
    return binary(acb_mul, a, b);
}

ball ball_div(ball a, ball b)
{
    return ball_is_nonzero(b) ? binary(acb_div, a, b) : ball_unknown();
}

ball ball_neg(ball a)
{
    return unary(acb_neg, a);
}

ball ball_exp(ball a)
{
    ball result = {0};
    acb_exp(&result, &a, BALL_BITS);
    return result;
}

ball ball_abs(ball a)
{
    ball result = {0};
    acb_abs(acb_realref(&result), &a, BALL_BITS);
    return result;
}

ball ball_conj(ball a)
{
    return unary(acb_conj, a);
}

ball ball_real(ball a)
{
    return (ball){.real = a.real};
}

ball ball_imag(ball a)
{
    return (ball){.real = a.imag};
}

ball ball_times_i(ball a)
{
    return unary(acb_mul_onei, a);
}

ball ball_convolve(const ball *a, const ball *b, size_t count)
{
    ball result = {0};
    if (count > 0) {
        acb_dot(&result, NULL, 0, a, 1, b + count - 1, -1, (slong)count, BALL_BITS);
    }
    return result;
}

ball ball_middle(ball a)
{
    return unary(acb_get_mid, a);
}

ball ball_widen(ball a, double margin)
{
    return ball_add(a, ball_between(-margin, margin));
}

ball ball_hull(ball a, ball b)
{
    if (!ball_is_real(a) || !ball_is_real(b)) {
        return ball_unknown();
    }
    ball result = {0};
    arb_union(acb_realref(&result), acb_realref(&a), acb_realref(&b), BALL_BITS);
    return result;
}

ball ball_intersection(ball a, ball b)
{
    ball result = {0};
    bool meet = ball_is_real(a) && ball_is_real(b) &&
                arb_intersection(acb_realref(&result), acb_realref(&a), acb_realref(&b), BALL_BITS);
    return meet ? result : ball_unknown();
}

double ball_lower(ball a)
{
    return -ball_upper(ball_neg(a));
}

double ball_upper(ball a)
{
    if (!ball_is_real(a)) {
        return INFINITY;
    }
    arf_struct bound = {0};
    arb_get_ubound_arf(&bound, acb_realref(&a), BALL_BITS);
    return arf_get_d(&bound, ARF_RND_CEIL);
}

double ball_radius(ball a)
{
    return ball_upper(ball_sub(a, ball_middle(a)));
}

bool ball_is_real(ball a)
{
    return acb_is_finite(&a) && acb_is_real(&a);
}

bool ball_is_zero(ball a)
{
    return acb_is_zero(&a);
}

bool ball_is_nonzero(ball a)
{
    return acb_is_finite(&a) && !acb_contains_zero(&a);
}

bool ball_is_positive(ball a)
{
    return ball_is_real(a) && arb_is_positive(acb_realref(&a));
}

bool ball_is_negative(ball a)
{
    return ball_is_positive(ball_neg(a));
}

bool ball_is_in_interior(ball a, ball outer)
{
    return ball_is_real(a) && ball_is_real(outer) &&
           arb_contains_interior(acb_realref(&outer), acb_realref(&a));
}
