/* Equations that are smooth in pieces, stiff or not: any number of constant delays, switches and
 * resets, each of which may be absent. Switches and events are located as in event.h, and steps end
 * on the kinks that each sends forward through the delays.
 *
 * A switch is a function h whose sign, or whose integer part, selects a formula of the field. That
 * selection, its side, is held through a step, so the stepper sees only smooth fields. Where the
 * fields of both sides push towards a surface, the solution slides on it, as in filippov.h. Switches
 * that share a surface, as h and -2 h do, count as one. It slides on several surfaces at once where
 * their switches add separate terms to the field. Otherwise that motion is not defined, and the run
 * ends with PP_NO_ANSWER.
 *
 * An event resets the state where its guard passes zero. Events at one time all fire, in the order
 * of their numbers, and each sees the state that the one before left. A guard that a reset, a switch
 * or a delayed jump carries across zero fires too, but at most once at one time. Where events or
 * switches accumulate, the run fails with the time. */
#ifndef PP_PIECEWISE_H
#define PP_PIECEWISE_H

#include "event.h"
#include "history.h"
#include "solution.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double t;
    const double *y;
    const double *delayed; /* component i of y(t - delays[k]) is delayed[k * dimension + i] */
    /* For each switch the sign of h, or floor(h) for stairs. Use it in place of h's own, which
     * differs a little beyond the surface. A sign of 0 means that h is exactly 0. */
    const double *sides;
} pp_piecewise_point;

typedef void (*pp_piecewise_function)(const pp_piecewise_point *at, double *out, void *context);

typedef struct {
    size_t dimension, delay_count;
    const double *delays; /* in any order; zero and equal delays are allowed */
    pp_piecewise_function field;
    /* Optional. The matrices of system.h, with the sides held; `out` arrives cleared. */
    pp_piecewise_function jacobian;

    size_t switch_count;
    const bool *stairs; /* which switches have a surface at each integer; NULL: none */
    /* Writes every h. One may use the sides of those before it, and be NaN where it is not used. */
    pp_piecewise_function switches;
    /* Writes the derivatives of one h by t, by y and by the delayed states, in that order, with the
     * sides held; `out` arrives cleared. Needed if there are switches. */
    void (*gradient)(size_t which, const pp_piecewise_point *at, double *out, void *context);

    size_t event_count;
    const pp_trigger *triggers;
    pp_piecewise_function guards; /* writes every event's guard */
    /* Changes y, which is at->y. Any status but PP_OK ends the run with that status. */
    pp_status (*reset)(size_t event, const pp_piecewise_point *at, double *y, void *context);

    void *context; /* for all callbacks */

    /* Optional. Bounds the step that starts at a point, as a smooth but narrow pulse needs it. */
    double (*longest_step)(const pp_piecewise_point *at, void *context);

    /* Optional. The state is a point followed by this many tangents at it, which the field and the
     * resets carry by their derivatives. The solver adds what sliding and the changing times of events
     * do to them. `gradient` must then know the guards, which follow the switches; and after these,
     * for each tangent, the derivatives of them all along it. */
    size_t tangent_count;
    double *shifts; /* receives how much later the present event comes, along each tangent */
} pp_piecewise;

typedef struct pp_piecewise_solver pp_piecewise_solver;

/* The system's arrays, the floors and the two contexts must outlive the solver. The floors are read
 * before each step, so they may follow the solution. */
pp_piecewise_solver *pp_piecewise_solver_alloc(const pp_piecewise *system, pp_delay_start start,
                                               pp_accuracy accuracy);
void pp_piecewise_solver_free(pp_piecewise_solver *solver);

/* Gives the point at t, which may not lie before that of an earlier call; its arrays last until the
 * next call. An event exactly at t is still to come. The steps run past t and do not depend on the
 * times asked for, but no reset beyond t is made. */
PP_CHECKED pp_status pp_piecewise_solver_advance(pp_piecewise_solver *solver, double t,
                                                 pp_piecewise_point *point);

/* The solution from the latest time asked for to the end of its step, or to the next event. One that is
 * due is taken first. The segment lasts until the next call. */
PP_CHECKED pp_status pp_piecewise_solver_next(pp_piecewise_solver *solver, pp_segment *segment);

/* The state at an earlier time, after the start and within the longest delay. */
void pp_piecewise_solver_recall(const pp_piecewise_solver *solver, double t, double *y);

/* Makes tangent `to`, with its past, `keep` times itself plus `factor` times tangent `from`. */
void pp_piecewise_solver_combine(pp_piecewise_solver *solver, size_t to, size_t from, double keep,
                                 double factor);

typedef void (*pp_piecewise_observer)(const pp_piecewise_point *at, void *context);

/* Advances to t_end, and shows `observe` the present point, `per_step` points of each step, and the
 * points before and after each switch or reset, as a plot needs them. */
PP_CHECKED pp_status pp_piecewise_solver_trace(pp_piecewise_solver *solver, double t_end,
                                               size_t per_step, pp_piecewise_observer observe,
                                               void *context);

/* Of a failed run whose switches have accumulated. */
typedef struct {
    double t;        /* up to which the solution can be had */
    size_t which;    /* the switch that was crossed last */
    double interval; /* between two crossings, lately */
    double doubling; /* the time in which their number has last doubled */
} pp_piecewise_chatter;

/* False if the run has not failed so. */
bool pp_piecewise_solver_chatter(const pp_piecewise_solver *solver, pp_piecewise_chatter *chatter);

typedef struct {
    size_t steps;    /* tried so far, the rejected ones included */
    size_t switches; /* surfaces crossed, joined or left */
    size_t resets;
    size_t sliding; /* on how many surfaces the solution slides now */
} pp_piecewise_counts;

pp_piecewise_counts pp_piecewise_solver_counts(const pp_piecewise_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
