/* Trajectories from a constant history, integrated in logarithms. */
#ifndef MONDAL_TIME_COURSE_H
#define MONDAL_TIME_COURSE_H

#include "equilibrium_list.h"

#include "core/delay_solver.h"

extern const double mondal_no_delays[MONDAL_DELAYS];

/* A solver that starts from the system's scale. Release it with pp_delay_solver_free. */
pp_delay_solver *mondal_solver_alloc(mondal_system *system, double tolerance);

/* The solver damps a disturbance far below its tolerance, even one that should grow. So a history
 * close to an unstable E* needs a tighter tolerance, in proportion to its relative distance. */
double mondal_distance_from_unstable(const mondal_system *system); /* INFINITY if not close */
double mondal_resolving_tolerance(double tolerance, double distance);

/* Appends a block of rows t, x, y, at the times t_end * (i / intervals)^bunching. */
PP_CHECKED pp_status mondal_trace(mondal_system *system, double t_end, size_t intervals,
                                  double bunching, pp_table *table);

/* What becomes of a trajectory of the system without delays. */
typedef struct {
    bool at_rest;
    mondal_kind kind; /* which species are left, if at rest */
    /* The limit if at rest; otherwise the extremes over the second half of the run. */
    double lowest[MONDAL_SPECIES], highest[MONDAL_SPECIES];
    double highest_total; /* of W = x + y / c */
} mondal_fate;

/* Integrates until each species has stopped changing or is dying out, or a budget is spent. It
 * uses no equilibrium and no eigenvalue. */
PP_CHECKED pp_status mondal_simulate_fate(const mondal_model *p, const double *start,
                                          mondal_fate *fate);

mondal_fate mondal_resting_at(const mondal_model *p, mondal_kind kind, const double *state);

#endif
