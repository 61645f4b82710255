/* What the parts of the search for an attractor share. A stretch is the part of the trajectory between
 * two inspections. */
#ifndef PP_ATTRACTOR_SEARCH_H
#define PP_ATTRACTOR_SEARCH_H

#include "core/attractor.h"
#include "core/flow.h"

#include <complex.h>

/* A distance below this many tolerances is the noise of the steps. */
#define PP_NOISE 100

/* A relative distance at which the equations are close to their linearisation. */
#define PP_NEAR 0.02

/* The linearisations on the trajectory and on its limit must agree to this part of the rate at which
 * the limit attracts. Then nothing that repels lies between the two. */
#define PP_LINEAR 0.25

typedef enum {
    PP_MOVING,
    PP_DYING,
    PP_ABSENT, /* 0 throughout */
    PP_MODE    /* without a rate, and its value is a label that may not be disturbed */
} pp_component_role;

typedef struct {
    double now[2],
        before[2];  /* the coordinate's range in the latest stretch and in the one before */
    double largest; /* of the value's size, ever */
    double size;    /* against which a change of the coordinate counts */
    double first;   /* coordinate */
    double sank_at; /* the time at which it became negative, or NaN */
    bool has_rate;
    pp_component_role role;
} pp_component;

typedef struct {
    pp_instance *instance;
    pp_attractor_options options;
    pp_attractor *found;
    size_t n, variables; /* the components of flow.h, and the variables among them */
    double memory;       /* the longest delay */
    double season;       /* the period of the forcing, and for a map at least 1; or 0 */
    double budget;       /* of steps */
    bool starts_at_rest, has_moved;
    bool has_waited;  /* for half the budget */
    double moved_for; /* the time after which it has stopped, or INFINITY */

    pp_flow *flow;
    pp_solution *solution; /* the latest two stretches, with their past */
    double from, earlier;  /* the times at which they began */
    pp_component *components;

    /* Of a cycle: the trajectory's point from which it was found, and which multipliers belong to
     * absent variables. */
    double base;
    bool is_of_absent[PP_ATTRACTOR_MAX_EXPONENTS];
} pp_attractor_search;

/* The largest size of a value whose coordinate has this range. */
static inline double pp_attractor_peak(const pp_solution *solution, size_t i, const double range[2])
{
    double low = pp_solution_value(solution, i, range[0]);
    double high = pp_solution_value(solution, i, range[1]);
    return high > -low ? high : -low;
}

/* Each of these sets the attractor's kind, with all that belongs to it, or leaves it undecided. */
void pp_attractor_seek_rest(pp_attractor_search *search);
void pp_attractor_seek_collapse(pp_attractor_search *search);
void pp_attractor_seek_cycle(pp_attractor_search *search);
PP_CHECKED pp_status pp_attractor_seek_aperiodic(pp_attractor_search *search);

/* attractor_aux.c */
void pp_attractor_describe_aux(const pp_attractor_search *search);

/* attractor_exponents.c */

/* A flow that goes on from the solution at t, with tangents, and without the dying components. Absent
 * ones are disturbed only if `everything` is. */
PP_CHECKED pp_status pp_attractor_linearise(const pp_attractor_search *search,
                                            const pp_solution *solution, double t, size_t tangents,
                                            bool everything, pp_flow **flow);

/* Sets the exponents of the cycle that was found, and its multipliers if they are still missing. */
PP_CHECKED pp_status pp_attractor_cycle_exponents(pp_attractor_search *search);

/* Sets that many exponents from so many intervals of time, beyond the end of a solution. Returns in
 * *span how long it has followed the tangents, which is less if they cost too many steps. */
PP_CHECKED pp_status pp_attractor_measure_exponents(pp_attractor_search *search,
                                                    const pp_solution *solution, size_t wanted,
                                                    double interval, size_t intervals,
                                                    double *span);

#endif
