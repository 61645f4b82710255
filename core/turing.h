/* The Turing thresholds on a branch of equilibria: where the highest crest of the dispersion relation
 * passes 0. The uniform state need not be stable there. */
#ifndef PP_TURING_H
#define PP_TURING_H

#include "branches.h"
#include "dispersion.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    pp_estimate parameter; /* the model's own */
    pp_waves waves;
    const double *state; /* it lasts for the observer's call only */
    bool is_threshold;
    bool grows_above; /* at a threshold: the waves grow at greater values of the parameter */
} pp_turing_point;

typedef void (*pp_turing_observer)(const pp_turing_point *point, void *context);

/* Shows the branch's nodes where the equations are smooth, each followed by the thresholds found
 * before it. A window within one step is found if the nodes around it come near 0. The dispersion must
 * borrow the regime's instance. `varied` is the parameter of the branch's request; it is restored. */
PP_CHECKED pp_status pp_turing_follow(pp_dispersion *dispersion, pp_regime *regime, double *varied,
                                      const pp_branch *branch, pp_turing_observer observe,
                                      void *context);

#ifdef __cplusplus
}
#endif

#endif
