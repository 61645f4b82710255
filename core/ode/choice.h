/* The choice between explicit and implicit steps.
 *
 * An explicit step is several times cheaper, but its length is bounded by the system's fastest rate
 * and by its shortest delay. While such a bound and not the accuracy holds it back, implicit steps
 * are tried. They stay while they are enough longer to pay; each time they do not, the next trial
 * waits twice as long. */
#ifndef PP_CHOICE_H
#define PP_CHOICE_H

#include "core/ode.h"
#include "core/ode/step.h"

typedef struct {
    bool implicit, always_implicit, always_explicit;
    double explicit_reach; /* the longest explicit step that the delays allow */
    size_t doubts;         /* rises with each step that speaks for the other method, else falls */
    size_t patience;       /* the doubts that end the explicit steps */
} pp_choice;

pp_choice pp_choice_make(const pp_past *past, const pp_ode_options *options);

/* For a new solution. */
void pp_choice_forget(pp_choice *choice);

static inline double pp_choice_longest_step(const pp_choice *choice)
{
    return choice->implicit ? INFINITY : choice->explicit_reach;
}

/* After an accepted step, whose error would allow the length `wanted` for the next. */
void pp_choice_review(pp_choice *choice, const pp_step *step, double wanted);

/* After a rejected one. Near rest, only such steps show the stiffness. */
void pp_choice_reject(pp_choice *choice, const pp_step *step, double error);

/* Turns to implicit steps at once. */
void pp_choice_insist(pp_choice *choice);

#endif
