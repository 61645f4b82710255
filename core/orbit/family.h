/* A family of orbits on the curve tracer. */
#ifndef PP_FAMILY_H
#define PP_FAMILY_H

#include "core/continuation/curve.h"
#include "core/orbit/floquet.h"

/* What the steps so far say of how a family will end. */
typedef struct {
    double shortest;    /* logarithm of the period */
    double asymmetry;   /* the largest; see pp_profile_room */
    double *peaks;      /* the highest of each coordinate */
    bool is_level;      /* the period grows, while the parameter hardly moves */
    double level_start; /* the logarithm of the period since which that is so */
    double level_parameter, level_slope;
} pp_family_trend;

typedef struct {
    pp_orbit_family *family;
    pp_continuation settings;
    pp_collocation collocation;
    pp_profile profile; /* the tracer's mesh and coordinates, and the latest point */
    pp_profile present; /* the point from which the step is taken */
    /* A point of the curve is factors * (values - origins). */
    double *factors, *origins;
    double first_period; /* its logarithm */
    double *linearised;  /* the point at which the collocation is */
    size_t watched;      /* multipliers */
    pp_family_trend trend;
} pp_follower;

/* From the mesh, and at least that of the difference in the parameter. */
static inline double pp_family_tangent_error(const pp_follower *f)
{
    double term = pp_collocation_highest_term(&f->collocation);
    return term > 1e-7 ? term : 1e-7;
}

/* family.c */

/* Follows the family from a guess, which is first corrected at right angles to its tangent. Releases
 * the guess. */
PP_CHECKED pp_status pp_family_follow(const pp_orbit_equations *equations, pp_profile *guess,
                                      pp_orbit_family *family);

/* family_point.c */

/* Locates a point again on finer meshes. A point that is no bifurcation is only corrected. If that
 * fails, the point stays, and takes the error of its mesh. */
void pp_family_refine(const pp_follower *f, pp_profile *profile, pp_branch_point *point);

/* family_end.c */

/* The part of an orbit that changes its sign in half a lap vanishes both at a Hopf point and where the
 * orbit was born by doubling. This gives the length of that part, and returns how far the tangent leads
 * before it is gone; or 0 if it grows. */
double pp_profile_room(const pp_profile *profile, const double *factors, double *asymmetry);

/* Whether the family has run into an orbit of half its period, at which a step went past its end and
 * the tracer sees a fold or a branch point. The point is f->profile. */
bool pp_family_has_merged(pp_follower *f);

/* Sees each step, as f->profile. Returns whether the family ends there, and then says how. If the steps
 * `are_over`, it asks less of the trend. */
bool pp_family_ends(pp_follower *f, bool are_over);

#endif
