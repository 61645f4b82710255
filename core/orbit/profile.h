/* The profile of an orbit: the unknowns of its collocation, on their mesh. */
#ifndef PP_PROFILE_H
#define PP_PROFILE_H

#include "core/orbit.h"
#include "core/orbit/mesh.h"

/* The layout of a profile's unknowns, and of its equations. */
enum {
    PP_PROFILE_PARAMETER,
    PP_PROFILE_LOG_PERIOD,
    PP_PROFILE_NODES /* the coordinates of each node follow */
};

/* How a variable is held. */
typedef struct {
    bool is_logarithm;
    bool is_absent; /* it is 0 on the whole family */
    double centre;
    double scale; /* a change of the coordinate that counts as 1 */
} pp_coordinate;

/* Start from {0}, and release it. */
typedef struct pp_profile {
    size_t dimension, size; /* the second counts the unknowns */
    size_t seasons;
    pp_mesh mesh;
    pp_coordinate *coordinates;
    double *values;
    double *tangent; /* of the family */
    double error;    /* of the values, in the scales */
} pp_profile;

/* With all values 0. It takes over the mesh. */
pp_profile pp_profile_open(size_t dimension, pp_mesh mesh);
void pp_profile_release(pp_profile *profile);
pp_profile pp_profile_copy(const pp_profile *profile);

/* The same curve, `laps` times round, on another mesh, which it takes over. */
pp_profile pp_profile_transfer(const pp_profile *profile, pp_mesh mesh, size_t laps);

/* Cuts each interval in two. */
void pp_profile_halve(pp_profile *profile);

/* Makes the tangent the parameter's axis, so that a correction holds the parameter. */
void pp_profile_pin(pp_profile *profile, double direction);

/* Of one coordinate over the nodes. */
void pp_profile_extent(const pp_profile *profile, size_t variable, double extent[2]);

/* The largest difference of a coordinate at the first profile's nodes, in its scales. */
double pp_profile_distance(const pp_profile *a, const pp_profile *b);

/* Writes the width at which each interval's highest Legendre term would meet the tolerance, relative
 * to each variable's swing. Returns the largest such term, over the tolerance. */
double pp_profile_widths(const pp_profile *profile, double tolerance, double *wanted);

/* The orbit, with a copy of the profile. */
pp_orbit *pp_profile_orbit(const pp_profile *profile);

#endif
