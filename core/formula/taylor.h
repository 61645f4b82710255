/* Taylor's method, for smooth ordinary equations. A step is the solution's series, to a degree that rises
 * with the digits wanted, and is as long as its last terms allow.
 *
 * The solution leaves out the last two terms. Beside it run three companions, on the same steps. The first
 * has both terms, so its distance is very nearly the solution's error. As that may vanish by chance, the
 * second has the last term only, and the third a like part of the term before the two. */
#ifndef PP_FORMULA_TAYLOR_H
#define PP_FORMULA_TAYLOR_H

#include "core/flow.h"
#include "core/formula/evaluation.h"

typedef struct pp_taylor pp_taylor;

/* For a variant of a model, made with these options; both must outlive it. NULL if it does not suit. */
pp_taylor *pp_taylor_alloc(pp_instance *instance, const pp_flow_options *options);
void pp_taylor_free(pp_taylor *taylor);

/* The next step starts there. It `continues` the solution if only its tangents have changed. */
void pp_taylor_place(pp_taylor *taylor, double t, const double *state, bool continues);

/* Takes a step. False if another method must go on from the end of the one before: the equations are
 * stiff or singular there, or a variable is about to underflow. */
bool pp_taylor_step(pp_taylor *taylor);

/* Where the latest step ends. */
double pp_taylor_reach(const pp_taylor *taylor);

pp_segment pp_taylor_segment(pp_taylor *taylor);

/* At a time in the latest step: the solution, which is number 0, or a companion. */
void pp_taylor_state(const pp_taylor *taylor, size_t companion, double t, double *state);

/* The time at which a companion first strayed too far for its distance to mean anything, or INFINITY. */
double pp_taylor_parting(const pp_taylor *taylor);

#endif
