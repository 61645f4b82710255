/* Automatic differentiation. A jet is the power series
 *
 *     sum over k of (value[k] + slope[k] d) t^k,   where d^2 = 0.
 *
 * The powers of t give Taylor coefficients, and d gives their derivative in one more direction.
 * So no derivative of a model is ever written by hand. */
#ifndef CERTIFY_JET_H
#define CERTIFY_JET_H

#include "verification/certify/ball.h"

enum {
    JET_TERMS = 21
};

typedef struct {
    ball value[JET_TERMS], slope[JET_TERMS];
} jet;

/* Each replaces the first `terms` terms of *a. The two jets must be different objects. */
void jet_add(jet *a, const jet *b, size_t terms);
void jet_sub(jet *a, const jet *b, size_t terms);
void jet_mul(jet *a, const jet *b, size_t terms);
void jet_div(jet *a, const jet *b, size_t terms);

#endif
