/* Maps, x -> f(x): the direction of a bifurcation, and the families of cycles.
 *
 * Fixed points and their branches are those of census.h and branches.h. A cycle of period k is a fixed
 * point of the k-th iterate, whose formulas are composed into a model of their own. So the same
 * continuation follows it, with exact derivatives and across switches. */
#ifndef PP_MAP_H
#define PP_MAP_H

#include "orbit.h"
#include "regime.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_MAP_MAX_PERIOD = 256 /* of a family, which is also given up where a multiplier passes 1e4 */
};

/* At a fixed point with the multiplier exp(i angle), where 0 < angle <= pi. Each step multiplies a small
 * amplitude |z| by 1 + l1 |z|^2, so the bifurcation is supercritical if l1 is negative. The state
 * deviates by z q + conj(z q), or at a flip by z q. The eigenvector q has unit length, or with a
 * `scaling` k from 1 on, its k-th component is 1. PP_NO_ANSWER where the point is degenerate, as at a
 * resonance of order 3 or 4. */
PP_CHECKED pp_status pp_map_direction(const pp_delay_system *system, const pp_rest *fixed,
                                      double angle, size_t scaling, pp_estimate *l1);

/* The cycle through a state at the model's first time, at the instance's parameters. Its lap has a
 * step of degree 0 for each point. */
pp_orbit *pp_map_orbit(pp_instance *instance, const double *state, size_t period);

typedef struct {
    pp_instance *instance;
    const char *parameter;
    const pp_regime *stretched; /* unless NULL, the continuation varies what this regime's does */
    const bool *is_population;
    bool by_differences;
    size_t
        forcing; /* the period in the time, of which each cycle's is a multiple; 1 if there is none */
} pp_map_equations;

/* As in orbit.h: the family through a cycle if `kind` is PP_POINT_STEP, and else the one that is born
 * at a PP_POINT_DOUBLING or a PP_POINT_BRANCH. */
PP_CHECKED pp_status pp_map_family(const pp_map_equations *equations, const pp_orbit *orbit,
                                   pp_point_kind kind, pp_orbit_family *family);

#ifdef __cplusplus
}
#endif

#endif
