/* A model file's equations as one smooth system, whose equilibria are isolated.
 *
 * Each switch is held on one side. On one surface h = 0 the regime may instead slide, with Filippov's
 * field f + alpha D, where D is the jump across the surface. An equilibrium of that field with alpha
 * in [0, 1] is a pseudo-equilibrium. Sliding conserves h, and a model may have linear conservation
 * laws of its own. Resets are ignored.
 *
 * In pp_regime_system each conserved quantity relaxes to its proper value. That changes no motion
 * which has the value, and turns the quantity's neutral root into a stable one. Branches, charts,
 * normal forms and families of cycles need that. They take a pp_delay_system, which has all the
 * model's variables and no constraints, so a neutral root would make their Newton matrices singular
 * and look like a bifurcation at every point. pp_regime_roots imposes the constraints themselves,
 * and so never lists the added roots. */
#ifndef PP_REGIME_H
#define PP_REGIME_H

#include "equilibrium.h"
#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_REGIME_MAX_VARIABLES = 400 /* the linear algebra is dense */
};

/* Serves one thread at a time. */
typedef struct pp_regime pp_regime;

/* Works on a copy of the instance. PP_BAD_INPUT if the equations depend on the time. */
PP_CHECKED pp_status pp_regime_open(const pp_instance *instance, pp_regime **regime);
void pp_regime_free(pp_regime *regime);

/* That copy, for its parameters. */
pp_instance *pp_regime_instance(pp_regime *regime);
const pp_delay_system *pp_regime_system(pp_regime *regime);

/* Finds the linear conservation laws of a model without switches, holds each at the start's value,
 * and returns their number. Unless NULL, `over` has a parameter in whose range they must hold. */
size_t pp_regime_conserve(pp_regime *regime, const pp_continuation *over);

/* For a range of many decades: the continuation varies u from now on, and the parameter follows as
 * scale * sinh(u). */
void pp_regime_stretch(pp_regime *regime, pp_continuation *continuation, double scale);

/* The parameter at a value of what the continuation varies. */
pp_estimate pp_regime_unstretch(const pp_regime *regime, pp_estimate varied);

/* Surfaces are numbered from 1. */
size_t pp_regime_surface_count(const pp_regime *regime);

/* Holds the sides on which y lies. */
void pp_regime_choose(pp_regime *regime, const double *y);

/* Whether a point, laid out as in system.h, lies on the held sides, and on the same side of each
 * reset's guard as the point that chose them. */
bool pp_regime_contains(pp_regime *regime, const double *states);

typedef struct {
    double *state, *errors; /* the caller's room */
    bool on_family;         /* of one dimension */
    bool singular;          /* its Jacobian, and it is not known to be on a family */
    size_t surface;         /* of a pseudo-equilibrium, or 0 */
    bool repels;            /* both sides lead away from that surface */
    /* It has no linearisation: it lies on a kink or a jump, or on a surface along which the field
     * jumps, which solutions cross back and forth and never slide on. */
    bool on_kink;
} pp_rest;

/* Newton's method from rest->state, for an equilibrium on a surface or, if that is 0, off them. It
 * leaves the regime of the solution chosen. Only a `thorough` search copes with a Jacobian that is
 * singular on the way; that costs several times as much. */
PP_CHECKED pp_status pp_regime_find(pp_regime *regime, size_t surface, bool thorough,
                                    pp_rest *rest);

/* Chooses the regime of an equilibrium that was found earlier. */
void pp_regime_return(pp_regime *regime, const pp_rest *rest);

/* The rightmost roots at the chosen regime's equilibrium, as pp_delay_rightmost_roots lists them. Their
 * errors include that of the equilibrium. */
PP_CHECKED pp_status pp_regime_roots(pp_regime *regime, const pp_rest *rest, size_t wanted,
                                     pp_delay_root *roots, size_t *count);

/* The rate and the frequency of the disturbance that grows fastest; for a map, the logarithm of the
 * largest multiplier. A rate within its error of 0 is given as 0. It is +infinity on a surface that
 * repels, and -infinity on one that attracts and leaves no room to slide. PP_NO_ANSWER on a kink. */
PP_CHECKED pp_status pp_regime_growth(pp_regime *regime, const pp_rest *rest, pp_estimate *growth,
                                      pp_estimate *omega);

/* How many roots are unstable, and how many lie on the boundary to within their error. A surface
 * that repels counts as one. */
PP_CHECKED pp_status pp_regime_count_roots(pp_regime *regime, const pp_rest *rest, size_t *unstable,
                                           size_t *neutral);

/* pp_delay_equilibrium_continue from regime to regime. Where the branch meets a surface, it shows a
 * PP_POINT_BORDER, or a fold if it turns back there. It may also end there. A surface that repels
 * counts as one unstable root. */
PP_CHECKED pp_status pp_regime_continue(pp_regime *regime, const double *guess,
                                        const pp_continuation *continuation,
                                        pp_delay_equilibrium_observer observe, void *context);

/* From now on the system offers no derivatives, so every method takes differences of its field. */
void pp_regime_forget_derivatives(pp_regime *regime);

#ifdef __cplusplus
}
#endif

#endif
