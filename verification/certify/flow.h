/* Validated Taylor integration of x' = f(x) up to a switch, with the variational equation.
 *
 * Enclosures are plain boxes, which grow exponentially along the way. The precision pays for
 * that over a few time units from a very narrow start, and no further. */
#ifndef CERTIFY_FLOW_H
#define CERTIFY_FLOW_H

#include "verification/certify/decision.h"
#include "verification/certify/formula.h"
#include "verification/certify/matrix.h"

/* The condition "formula > 0". */
typedef struct {
    const char *formula;
    /* For a start on the surface: how many of the formula's Taylor coefficients in time vanish
     * there. No ball can show that, so the caller must know it; a ball that denies it is refused. */
    size_t contact;
} guard;

typedef struct {
    size_t dimension;
    const char *names[MAX_DIMENSION];
    const char *rates[MAX_DIMENSION];
    guard until; /* the regime ends when this first fails */
    guard stays; /* and this must hold all the way; it may be left out */
} regime;

/* A state and its derivative by one quantity: a starting value, or a constant with slope 1. */
typedef struct {
    vector value, slope;
    ball time;
} flow_state;

/* Proves that every solution from *state keeps both guards until it crosses the surface of
 * `until` transversally, and moves *state to that switch. The slope includes the switch's shift
 * in time. If that is undecided, the state becomes unknown. */
decision flow_to_switch(const regime *r, const constants *p, flow_state *state);

#endif
