/* A model file's equations at given parameter values, with their exact derivatives. An instance
 * holds a workspace, so it serves one thread at a time. Its model must outlive it.
 *
 * `states` is y(t) followed by the state at each delay, as in system.h. At a switch, values and
 * derivatives are those of the side on which the point lies; simulation.h locates the switches. */
#ifndef PP_INSTANCE_H
#define PP_INSTANCE_H

#include "delay_solver.h"
#include "model.h"
#include "system.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pp_instance pp_instance;

/* At the file's values. */
pp_instance *pp_instance_alloc(const pp_model *model);
/* With the same values, for another thread or a second computation. */
pp_instance *pp_instance_copy(const pp_instance *instance);
void pp_instance_free(pp_instance *instance);

const pp_model *pp_instance_model(const pp_instance *instance);

/* Sets a parameter, or a variable's start and constant history. Names ignore case. */
PP_CHECKED pp_status pp_instance_set(pp_instance *instance, const char *name, double value);

/* Replaces the history of every variable. The context must outlive the instance and its copies. */
void pp_instance_set_history(pp_instance *instance, pp_history history, void *context);

/* Where a parameter's value is kept, for a continuation to vary; NULL if there is none so named.
 * Every evaluation notices a change, and computes again all that follows from it. */
double *pp_instance_parameter(pp_instance *instance, const char *name);

/* Does that at once, so that the system's delays may be read. PP_BAD_INPUT if a delay is negative,
 * a start is not finite, or a parameter has changed that sets the range of a sum or a shift. */
PP_CHECKED pp_status pp_instance_update(pp_instance *instance);

/* With the exact Jacobian. It belongs to the instance. */
const pp_delay_system *pp_instance_system(pp_instance *instance);

/* The start and the history. The pointers in it belong to the instance. */
pp_delay_start pp_instance_start(pp_instance *instance);

/* Writes the rates' derivative of order 1, 2 or 3 along that many directions, each laid out like
 * `states`: the forms A u, B(u, v) and C(u, v, w). */
void pp_instance_derivative(pp_instance *instance, double t, const double *states, size_t order,
                            const double *const directions[], double *out);

/* Writes the rates' derivative by a parameter from pp_instance_parameter, at fixed `states`. */
void pp_instance_sensitivity(pp_instance *instance, double t, const double *states,
                             const double *parameter, double *out);

/* Writes the value of each `aux`. */
void pp_instance_aux(pp_instance *instance, double t, const double *states, double *out);

#ifdef __cplusplus
}
#endif

#endif
