#include "verification/certify/jet.h"

void jet_add(jet *a, const jet *b, size_t terms)
{
    for (size_t k = 0; k < terms; k++) {
        a->value[k] = ball_add(a->value[k], b->value[k]);
        a->slope[k] = ball_add(a->slope[k], b->slope[k]);
    }
}

void jet_sub(jet *a, const jet *b, size_t terms)
{
    for (size_t k = 0; k < terms; k++) {
        a->value[k] = ball_sub(a->value[k], b->value[k]);
        a->slope[k] = ball_sub(a->slope[k], b->slope[k]);
    }
}

/* From the top down, since a term of the product needs only the terms up to its own. */
void jet_mul(jet *a, const jet *b, size_t terms)
{
    for (size_t k = terms; k-- > 0;) {
        a->slope[k] = ball_add(ball_convolve(a->slope, b->value, k + 1),
                               ball_convolve(a->value, b->slope, k + 1));
        a->value[k] = ball_convolve(a->value, b->value, k + 1);
    }
}

/* Solves quotient * b = a from the bottom up; the terms below k already hold the quotient. */
void jet_div(jet *a, const jet *b, size_t terms)
{
    for (size_t k = 0; k < terms; k++) {
        ball known = ball_convolve(a->value, b->value + 1, k);
        a->value[k] = ball_div(ball_sub(a->value[k], known), b->value[0]);
        known = ball_add(ball_convolve(a->slope, b->value + 1, k),
                         ball_convolve(a->value, b->slope, k + 1));
        a->slope[k] = ball_div(ball_sub(a->slope[k], known), b->value[0]);
    }
}
