/* Tangents across events. A disturbed solution meets an event earlier or later, by a shift of the time.
 * For that time it moves with the other field, so its distance jumps by the shift times the difference
 * of the two fields. With the derivative of the reset, this is the saltation matrix. */
#ifndef PP_TANGENTS_H
#define PP_TANGENTS_H

#include "core/switching/sides.h"
#include "core/switching/watch.h"

typedef struct {
    double shifted_at; /* the time of the latest event, whose shifts any that it causes share */
    double *motion, *gradient;
    /* A delay repeats the jump of a reset in the field: the time of each such echo to come, with the
     * reset's shifts. */
    double *echoes;
    size_t echo_count, echo_capacity;
} pp_tangents;

pp_tangents pp_tangents_make(const pp_piecewise *system);
void pp_tangents_release(pp_tangents *tangents);

/* Before and after an event, whose point `sides` has in `states`. `surface` counts the switches, and
 * then the guards. */
void pp_tangents_arrive(pp_tangents *tangents, pp_sides *sides, size_t surface, double *states);
void pp_tangents_leave(pp_tangents *tangents, pp_sides *sides, bool was_reset, double *states);

/* Takes an echo that is due at the stepper's present, as pp_tangents_arrive does an event. */
bool pp_tangents_echo(pp_tangents *tangents, const pp_sides *sides, double *states);

/* As pp_piecewise_solver_combine, wherever the solver keeps tangents. */
void pp_tangents_combine(pp_tangents *tangents, const pp_piecewise *system, pp_watches *watches,
                         size_t to, size_t from, double keep, double factor);

#endif
