/* A system: a field with its derivatives. It is an ordinary equation, a map, or an equation with
 * constant delays, y'(t) = f(t, y(t), y(t - tau_0), ..., y(t - tau_(m-1))). */
#ifndef PP_SYSTEM_H
#define PP_SYSTEM_H

#include "status.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Component i of y(t - tau_k) is delayed[k * dimension + i]. */
typedef void (*pp_delay_field)(double t, const double *y, const double *delayed, double *out,
                               void *context);

/* Writes the field's derivative of order 2 or 3 along that many directions: B(u, v) or C(u, v, w).
 * `states` is y(t) followed by the delayed states, and each direction is laid out likewise. */
typedef void (*pp_delay_derivative)(double t, const double *states, size_t order,
                                    const double *const directions[], double *out, void *context);

/* The solver passes the time to the field. Every other method is for autonomous systems. */
typedef struct pp_delay_system {
    size_t dimension, delay_count;
    const double *delays; /* in any order; zero and equal delays are allowed */
    pp_delay_field field;
    /* Writes 1 + delay_count matrices by rows: the derivative by y(t), then that by each delayed
     * state. `out` arrives cleared. NULL: differences, which give about eleven digits. They search
     * for their step, so the field may be asked for far away, where it is free to give NaN. */
    pp_delay_field jacobian;
    void *context;
    pp_delay_derivative derivative; /* for the Lyapunov coefficient. NULL: differences */
    /* Unless NULL, a continuation calls this after each change of its parameter, so that `delays`
     * and whatever else follows from the parameter can be brought up to date. */
    void (*update)(void *context);
    bool is_map; /* the field is the state at t + 1, not a rate; there are no delays then */
    /* Unless NULL, writes the field's derivative by the parameter at that address, at fixed `states`.
     * It returns false if it does not know the parameter, and differences are taken instead. */
    bool (*by_parameter)(const struct pp_delay_system *system, double t, const double *states,
                         const double *parameter, double *out);
} pp_delay_system;

/* Calls system->update, if there is one. */
void pp_delay_update(const pp_delay_system *system);

/* Those matrices. `states` is y(t) followed by the delayed states. */
void pp_delay_jacobian(const pp_delay_system *system, double t, const double *states,
                       double *matrices);

/* The same, with the error of each entry unless `errors` is NULL. `sizes`, unless NULL, has a
 * typical size for each component of the state, or 0; that saves differences their search. */
void pp_delay_jacobian_estimate(const pp_delay_system *system, double t, const double *states,
                                const double *sizes, double *matrices, double *errors);

/* The relative error that is usual in them. */
double pp_delay_jacobian_error(const pp_delay_system *system);

/* PP_BAD_INPUT if there is no equation or no field, or if a delay is negative or not finite. */
PP_CHECKED pp_status pp_delay_system_check(const pp_delay_system *system);

/* PP_BAD_INPUT if a delay is negative or not finite. */
PP_CHECKED pp_status pp_delay_check(size_t count, const double *delays);

#ifdef __cplusplus
}
#endif

#endif
