#include "core/ode/choice.h"

enum {
    FIRST_PATIENCE = 24,
    DOUBTS_OF_INSTABILITY = 6,
    LONGEST_PATIENCE = 1 << 13
};

/* The stiffness up to which explicit steps are stable, and at which they begin to lose accuracy. */
static const double STABLE = 6;
static const double STIFF = 3;

/* The work of an implicit step, in explicit ones. */
static const double IMPLICIT_COST = 5;
static const double CLEAR_GAIN = 10; /* after it, earlier trials no longer count */

/* A bound that did not shrink with the tolerance would give two runs the same steps, and so hide
 * their error from a comparison. This one makes ten times the tolerance about twice the error. */
static const double LOOSEST_TOLERANCE = 1e-3;
static const double REACH_EXPONENT = 1.0 / 24;

pp_choice pp_choice_make(const pp_past *past, const pp_ode_options *options)
{
    pp_choice choice = {.always_implicit = options->stiff && !options->explicit_only,
                        .always_explicit = options->explicit_only,
                        .explicit_reach = INFINITY};
    for (size_t k = 0; k < past->delay_count; k++) {
        if (past->delays[k] > 0) {
            double tolerance = fmax(fmax(options->relative, options->absolute), DBL_EPSILON);
            double share = pow(fmin(tolerance / LOOSEST_TOLERANCE, 1), REACH_EXPONENT);
            choice.explicit_reach = fmin(choice.explicit_reach, share * past->delays[k]);
        }
    }
    return choice;
}

void pp_choice_forget(pp_choice *choice)
{
    choice->implicit = choice->always_implicit;
    choice->doubts = 0;
    choice->patience = FIRST_PATIENCE;
}

void pp_choice_insist(pp_choice *choice)
{
    choice->implicit = !choice->always_explicit;
    choice->doubts = 0;
}

void pp_choice_reject(pp_choice *choice, const pp_step *step, double error)
{
    if (!choice->implicit && (isinf(error) || step->stiffness > STABLE)) {
        choice->doubts += DOUBTS_OF_INSTABILITY;
    }
}

void pp_choice_review(pp_choice *choice, const pp_step *step, double wanted)
{
    if (choice->always_implicit || choice->always_explicit) {
        return;
    }
    double h = step->end - step->start;
    double gain = pp_larger(step->stiffness / STABLE, h / choice->explicit_reach) / IMPLICIT_COST;
    bool doubtful =
        choice->implicit ? gain < 1 : step->stiffness > STIFF || wanted > choice->explicit_reach;
    if (choice->implicit && gain > CLEAR_GAIN) {
        choice->patience = FIRST_PATIENCE;
    }
    choice->doubts = doubtful ? choice->doubts + 2 : choice->doubts - (choice->doubts > 0);
    if (choice->doubts >= (choice->implicit ? FIRST_PATIENCE : choice->patience)) {
        choice->patience *= choice->implicit && choice->patience < LONGEST_PATIENCE ? 2 : 1;
        choice->implicit = !choice->implicit;
        choice->doubts = 0;
    }
}
