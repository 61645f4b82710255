/* The inside of a simulation. */
#ifndef PP_FORMULA_SIMULATION_STATE_H
#define PP_FORMULA_SIMULATION_STATE_H

#include "core/flow.h"
#include "core/formula/evaluation.h"
#include "core/simulation.h"

struct pp_simulation {
    pp_instance *instance; /* as it was at the start */
    pp_flow_options options;
    pp_flow *flow; /* NULL until the first advance */
    double reached;

    double *values, *parameters;
    size_t *assigned, assigned_count;
    pp_observer observe;
    void *context;
};

#endif
