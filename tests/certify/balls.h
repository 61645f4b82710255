/* Checks on balls and decisions, for the tests of the proofs. */
#ifndef TESTS_CERTIFY_BALLS_H
#define TESTS_CERTIFY_BALLS_H

#include "tests/check.h"
#include "verification/certify/decision.h"
#include "verification/certify/formula.h"

/* Far below anything that a method could reach in doubles, or with a term missing. */
static const double NARROW = 1e-18;

/* Both are narrow, and may be the same number. */
static inline bool agree(ball a, ball b)
{
    ball gap = ball_sub(a, b);
    return !ball_is_nonzero(gap) && ball_upper(ball_abs(gap)) < NARROW;
}

static inline ball pi(void)
{
    ball result = {0};
    acb_const_pi(&result, BALL_BITS);
    return result;
}

static inline ball number(const char *formula)
{
    constants p = {0};
    constants_set(&p, "pi", pi());
    return formula_value(formula, &p);
}

#define CHECK_ENCLOSES(actual, formula) CHECK(agree((actual), number(formula)))
#define CHECK_OUTCOME(result, expected) CHECK((result).outcome == (expected))

#endif
