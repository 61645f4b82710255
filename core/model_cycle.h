/* The cycle that a model file's trajectory approaches: smooth or with switches and resets, stiff or
 * not, with delays or without, autonomous or periodic in the time.
 *
 * attractor.h finds it. A smooth one is then solved again by the collocation of orbit.h, which gives
 * more digits. */
#ifndef PP_MODEL_CYCLE_H
#define PP_MODEL_CYCLE_H

#include "attractor.h"
#include "orbit.h"
#include "table.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    /* For a smooth cycle that is isolated. */
    PP_BY_COLLOCATION,
    PP_BY_SERIES = PP_BY_COLLOCATION, /* its released name */
    /* Newton's method on the map from a section to itself, for an isolated cycle without delays. */
    PP_BY_RETURN_MAP,
    /* Simulation until the lap repeats. */
    PP_BY_WAITING
} pp_cycle_method;

enum {
    PP_MODEL_CYCLE_MULTIPLIERS = 24
};

typedef struct {
    pp_cycle_method method;
    pp_estimate period;
    pp_estimate *lowest, *highest; /* of each variable */
    /* Falling moduli, without the trivial one. They include what each switch and reset does. With
     * delays, there are only the first few. A variable that has no rate, and merely names a mode, has
     * none. */
    pp_estimate multipliers[PP_MODEL_CYCLE_MULTIPLIERS];
    size_t multiplier_count;
    pp_table *lap; /* the time over one period, and the variables */
    /* The multipliers themselves, with the errors of their moduli. Where only the moduli are known,
     * as with both delays and switches, `lacks_signs` is set. */
    double _Complex values[PP_MODEL_CYCLE_MULTIPLIERS];
    bool lacks_signs;
    bool is_forced;
    pp_attractor attractor; /* also if that is no cycle */
} pp_model_cycle;

/* All zero but for the tolerance is the default. */
typedef struct {
    double tolerance;
    pp_cycle_method first; /* no method before it is used */
    double forcing_period; /* 0: that of forcing.h */
    double effort;         /* a factor on the budget, which is about half a second; 0: 1 */
} pp_model_cycle_options;

/* PP_NO_ANSWER if the trajectory ends up anywhere else, or nowhere within the budget. PP_BAD_INPUT if
 * the model depends on the time other than periodically. Release the cycle in any case. */
PP_CHECKED pp_status pp_model_cycle_search(const pp_instance *instance,
                                           pp_model_cycle_options options, pp_model_cycle *cycle);
PP_CHECKED pp_status pp_model_cycle_find(const pp_instance *instance, double tolerance,
                                         pp_cycle_method first, pp_model_cycle *cycle);
void pp_model_cycle_release(pp_model_cycle *cycle);

/* Replaces the multipliers of a cycle that was found at this instance's values by those from
 * differences of disturbed laps, which need no derivative of a formula. It fails with delays. */
PP_CHECKED pp_status pp_model_cycle_differences(const pp_instance *instance, pp_model_cycle *cycle);

/* The cycle of an attractor of these equations, by collocation. PP_NO_ANSWER if that leads elsewhere. */
PP_CHECKED pp_status pp_attractor_orbit(const pp_attractor *attractor,
                                        const pp_orbit_equations *equations, double tolerance,
                                        pp_orbit **orbit);

#ifdef __cplusplus
}
#endif

#endif
