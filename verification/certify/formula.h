/* Formulas as text, so that a model can be held against its paper symbol by symbol.
 *
 * A formula has + - * /, parentheses, names and decimals. A decimal is exact: 0.35 is 35/100.
 * A name may be any text, such as y(t-tau1); the longest that fits is taken, and a variable hides a
 * constant. A malformed formula gives the unknown ball, from which nothing can be proved. */
#ifndef CERTIFY_FORMULA_H
#define CERTIFY_FORMULA_H

#include "verification/certify/jet.h"

enum {
    MAX_CONSTANTS = 24,
    MAX_NAME = 16
};

typedef struct {
    char name[MAX_NAME];
    ball value;
    ball slope; /* 1 to differentiate by this constant, otherwise 0 */
} constant;

typedef struct {
    size_t count;
    constant at[MAX_CONSTANTS];
} constants;

/* Reads "a=1 b=0.5". */
constants constants_read(const char *settings);

/* The same for names that exist already. False at any other name, or at a malformed decimal. */
bool constants_change(constants *p, const char *settings);

/* Defines or replaces one constant, with slope 0, and returns it. */
constant *constants_set(constants *p, const char *name, ball value);

typedef struct {
    size_t count;
    const char *const *names;
    const jet *jets;
    size_t terms; /* how many terms of the result are wanted */
} variables;

jet formula_jet(const char *formula, const constants *p, const variables *x);
ball formula_value(const char *formula, const constants *p);

#endif
