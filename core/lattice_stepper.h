/* Time stepping for a lattice, stiff or not: collocation at Radau points (the Radau IIA method).
 * It is L-stable, so the number of steps does not grow with the number of nodes, and a step costs
 * work and memory in proportion to them. Each step is a polynomial, which gives the solution at
 * any time. The tolerance bounds the relative error of that polynomial; the ends of the steps are
 * much more exact. A density that falls below 1e-280 is set to zero. */
#ifndef PP_LATTICE_STEPPER_H
#define PP_LATTICE_STEPPER_H

#include "lattice.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Over a stepper's life: Newton iterations, about ten in a step, times the nodes and a few for the
 * overhead. That is some seconds of work, for any number of nodes. */
enum {
    PP_RADAU_BUDGET = 12000000
};

/* Moves y forward by `duration`, showing `observe` (unless NULL) the state at the intervals + 1
 * equally spaced times from 0. Samples cost no steps. */
PP_CHECKED pp_status pp_radau_sample(const pp_lattice *lattice, double tolerance, double duration,
                                     double *y, size_t intervals, pp_observer observe,
                                     void *context);

/* The least and the greatest value of each component on the way; y stays as it is. */
PP_CHECKED pp_status pp_radau_range(const pp_lattice *lattice, double tolerance, double duration,
                                    const double *y, double *low, double *high);

/* Step by step, for a caller who waits for something to happen. */
typedef struct pp_radau pp_radau;

pp_radau *pp_radau_alloc(const pp_lattice *lattice, double tolerance);
void pp_radau_free(pp_radau *stepper);

/* Moves (*t, y) by one step, not beyond t_end, which thus serves as a breakpoint. The caller may
 * change y between calls. */
PP_CHECKED pp_status pp_radau_step(pp_radau *stepper, double *t, double t_end, double *y);

/* The state at a time within the last step. */
void pp_radau_state(const pp_radau *stepper, double t, double *y);

#ifdef __cplusplus
}
#endif

#endif
