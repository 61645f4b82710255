/* The inside of a flow. */
#ifndef PP_FORMULA_FLOW_STATE_H
#define PP_FORMULA_FLOW_STATE_H

#include "core/formula/pieces.h"
#include "core/formula/taylor.h"

#include <math.h>

enum {
    PP_FLOW_LAGS = 16 /* the times in the past at which tangents are compared */
};

struct pp_flow {
    pp_flow_options options;
    pp_instance *original;
    pp_model *variant;
    pp_instance *instance; /* of the variant */
    size_t n, size;        /* the components, and those with their tangents */
    double memory;         /* the longest delay */

    double started, *start;
    const pp_solution *past; /* NULL: the original's history */
    double t, *state;
    double *samples; /* of the state at each lag */

    pp_taylor *taylor; /* NULL if it does not suit the model */
    bool by_taylor;    /* it has not yet given up */
    pp_pieces *pieces; /* NULL until the first step by piecewise.h */
    pp_piecewise_solver *solver;
    pp_piecewise_point point;
    bool has_lost_digits;
    pp_piecewise_chatter chatter; /* that was cut short, if its interval is not 0 */
    double *ripples;              /* its amplitude in each component */
    pp_piecewise_counts before;   /* up to then */
    size_t steps;                 /* by any other method */
};

static inline double pp_flow_coordinate(const pp_flow *flow, size_t i, double value)
{
    return flow->options.scales[i] > 0 ? log(value / flow->options.scales[i]) : value;
}

/* flow_tangents.c. Writes the tangents of a state that lies so long before the start. */
void pp_flow_first_tangents(const pp_flow *flow, double lag, double *state);

/* flow_solver.c. The first two open the solver of piecewise.h at the present, if need be. */
PP_CHECKED pp_status pp_flow_solver_advance(pp_flow *flow, double t);
PP_CHECKED pp_status pp_flow_solver_next(pp_flow *flow, pp_segment *segment);
void pp_flow_solver_close(pp_flow *flow);

#endif
