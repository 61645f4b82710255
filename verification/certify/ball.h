/* Arb's complex balls as plain values, so that a formula can be written as one expression.
 *
 * Every operation returns a ball that contains the exact result for all numbers in its arguments.
 * An operation that is undefined somewhere on them returns the unknown ball, of which no
 * ball_is_* holds. A real number is a ball whose imaginary part is exactly zero.
 *
 * A ball is never changed or cleared once made. Arb keeps two machine words of midpoint inside
 * the struct, so at this precision a 64-bit machine puts nothing on the heap. All-zero bytes are
 * the exact zero. */
#ifndef CERTIFY_BALL_H
#define CERTIFY_BALL_H

#include <stdbool.h>
#include <stddef.h>

#include <flint/flint.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif

enum {
    BALL_BITS = 128
};

typedef acb_struct ball;

/* The double itself, which for 0.1 is not one tenth: decimals enter through formula.h. */
ball ball_exact(double x);
ball ball_between(double low, double high);
ball ball_unknown(void);

ball ball_add(ball a, ball b);
ball ball_sub(ball a, ball b);
ball ball_mul(ball a, ball b);
ball ball_div(ball a, ball b);
ball ball_neg(ball a);
ball ball_exp(ball a);
ball ball_abs(ball a);
ball ball_conj(ball a);
ball ball_real(ball a);
ball ball_imag(ball a);
ball ball_times_i(ball a);

/* a[0] b[count - 1] + a[1] b[count - 2] + ... + a[count - 1] b[0] */
ball ball_convolve(const ball *a, const ball *b, size_t count);

/* The exact midpoint. It encloses nothing, and serves where any point will do. */
ball ball_middle(ball a);

/* For real balls. Each result contains the set that its name says. */
ball ball_widen(ball a, double margin);
ball ball_hull(ball a, ball b);
ball ball_intersection(ball a, ball b);

/* Bounds on a real ball, rounded outward; infinite for any other. */
double ball_lower(ball a);
double ball_upper(ball a);
double ball_radius(ball a);

/* Each is true only if it holds for every number in the ball, so its negation proves nothing. */
bool ball_is_real(ball a);
bool ball_is_zero(ball a);
bool ball_is_nonzero(ball a);
bool ball_is_positive(ball a);
bool ball_is_negative(ball a);
bool ball_is_in_interior(ball a, ball outer);

#endif
