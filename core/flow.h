/* The flow of a model file: steps that hand out their polynomials, and carry tangents when asked.
 *
 * One interface serves every kind of model. A map is iterated. Smooth ordinary equations take Taylor's
 * method until they prove stiff. All else takes the steps of piecewise.h. The tolerance is relative and
 * smooth pulses are resolved, as simulation.h describes.
 *
 * The components of the state are the variables, and then the parameters that resets assign. The flow
 * speaks of their coordinates, as solution.h does. A tangent is the derivative of those along a
 * disturbance of the start, and is exact across switches, sliding and resets. */
#ifndef PP_FLOW_H
#define PP_FLOW_H

#include "instance.h"
#include "piecewise.h"
#include "solution.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double tolerance;
    const double *scales; /* optional; those of pp_flow_logarithms, or 0 in place of some */
    size_t tangents;
    /* With tangents: each coordinate's size, in which their length is measured. One whose size is 0 is
     * not disturbed. */
    const double *sizes;
    bool lenient;  /* asks no more of a variable than of a thousandth of its largest value */
    bool implicit; /* every step is by Radau collocation */
    bool shaken;   /* each iterate of a map is moved by many times its rounding */
} pp_flow_options;

size_t pp_flow_dimension(const pp_model *model);

/* Writes a scale for each component: its start, if that is positive and its rate is proportional to it,
 * so that it can be followed in its logarithm; else 0. */
PP_CHECKED pp_status pp_flow_logarithms(const pp_instance *instance, double *scales);

/* Serves one thread at a time. */
typedef struct pp_flow pp_flow;

/* Begins at the model's start, with a copy of the instance's present values and of the options' arrays.
 * As many tangents as components begin, without delays, as the unit vectors times the sizes. Any other
 * number begin in general position. Free the flow in any case. */
PP_CHECKED pp_status pp_flow_open(const pp_instance *instance, pp_flow_options options,
                                  pp_flow **flow);
void pp_flow_free(pp_flow *flow);

/* Begins again from these coordinates, with new tangents. The past, which only delays need, may have
 * other scales, and must last as long as they reach it. A component that begins at 0 was 0 in it. */
void pp_flow_restart(pp_flow *flow, double t, const double *coordinates, const pp_solution *past);

/* The solution from the present to the end of its step. It lasts until the next call that moves. The
 * steps do not depend on the times that are asked for. An event at the present is taken first. */
PP_CHECKED pp_status pp_flow_next(pp_flow *flow, pp_segment *segment);

/* Moves the present forward to t, and adds the steps on the way to `record` unless that is NULL. An
 * event exactly at t is still to come. */
PP_CHECKED pp_status pp_flow_advance(pp_flow *flow, double t, pp_solution *record);

/* The same to the end of the present step, or to `limit` if that comes first. */
PP_CHECKED pp_status pp_flow_step(pp_flow *flow, double limit, pp_solution *record);

double pp_flow_time(const pp_flow *flow);

/* At the present: the coordinates, and then each tangent. */
const double *pp_flow_state(const pp_flow *flow);

/* Writes each `aux` at the present. */
void pp_flow_aux(pp_flow *flow, double *values);

/* Companion k, from 1, of a flow without tangents: a solution whose steps differ by about their error. Writes its coordinates and then each `aux`. False
 * if there is no such companion: only Taylor's method has three, until they part from it. */
bool pp_flow_companion(pp_flow *flow, size_t k, double *values);

/* When that was, or INFINITY. */
double pp_flow_parting(const pp_flow *flow);

/* Makes the tangents orthonormal, by Gram and Schmidt's method, and adds the logarithm of each one's
 * length to `growth`, or -INFINITY if that has no digit. With delays the length includes the past, and nothing is done until the start
 * has left that. */
void pp_flow_orthonormalise(pp_flow *flow, double *growth);

/* After a failure: whether a lenient flow might do better. */
bool pp_flow_may_retry(const pp_flow *flow);

pp_piecewise_counts pp_flow_counts(const pp_flow *flow);

/* The error that no tolerance controls: that of a chatter about a switch, which was too fast to follow. */
double pp_flow_neglected(const pp_flow *flow, size_t component);

/* The error that one step may now make in a coordinate that has this value. */
double pp_flow_allowance(const pp_flow *flow, size_t component, double value);

#ifdef __cplusplus
}
#endif

#endif
