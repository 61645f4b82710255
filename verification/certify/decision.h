/* What became of a statement. Balls that are too wide neither prove nor refute it. */
#ifndef CERTIFY_DECISION_H
#define CERTIFY_DECISION_H

#include "verification/certify/ball.h"

/* UNDECIDED is zero, so that a decision which nobody made proves nothing. */
typedef enum {
    UNDECIDED,
    REFUTED,
    PROVED
} outcome;

typedef struct {
    outcome outcome;
    const char *obstacle; /* the step that failed; NULL once proved */
} decision;

decision decision_proved(void);
decision decision_undecided(const char *obstacle);

/* Decides "a > 0". */
decision decision_positive(ball a, const char *obstacle);

/* The conclusion, if its premise is proved; otherwise undecided, with the premise's obstacle. */
decision decision_given(decision premise, decision conclusion);

#endif
