/* A lap of the trajectory that nearly closes, and its return map. */
#ifndef PP_ATTRACTOR_LAP_H
#define PP_ATTRACTOR_LAP_H

#include "core/analysis/attractor_search.h"

/* Distances are in the components' sizes. */
typedef struct {
    pp_attractor_search *search;
    bool *recurs;        /* each component: it keeps to the range that it had */
    double swing;        /* the widest of those ranges, and at most 1 */
    double base, period; /* the lap ends at the base */
    pp_crossing section; /* through the base, unless there are seasons */
    double gap;          /* between its ends */
    double decline;      /* the logarithm of the slowest dying variable's factor in a lap */
    bool has_underflow;  /* that of another is not known */
} pp_lap_end;

/* Closes the lap by Newton's method. If that gives a cycle which attracts the trajectory, it sets the
 * period and the attractor's multipliers, and gives the lap with its error. */
bool pp_lap_solve(pp_lap_end *lap, pp_solution **closed, double *error);

/* The same by the collocation of orbit.h, for a smooth flow. The guess ends with the lap. */
bool pp_lap_collocate(pp_lap_end *lap, const pp_solution *guess, pp_solution **closed,
                      double *error);

/* For a lap that is closed already: sets the multipliers, and tells whether none repels. */
bool pp_lap_is_stable(pp_lap_end *lap);

#endif
