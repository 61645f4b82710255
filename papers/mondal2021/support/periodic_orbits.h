/* Periodic orbits of system (7.1), computed in logarithms and read as densities. */
#ifndef MONDAL_PERIODIC_ORBITS_H
#define MONDAL_PERIODIC_ORBITS_H

#include "hopf_point.h"

#include "core/series_orbit.h"

/* Follows the branch from the Hopf point at a crossing, in the path's logarithmic variables. */
PP_CHECKED pp_status mondal_follow_from_hopf(pp_run *run, mondal_path *path,
                                             const pp_delay_crossing *crossing,
                                             pp_continuation settings,
                                             pp_delay_orbit_observer observe, void *context);

typedef struct {
    pp_estimate lowest[MONDAL_SPECIES], highest[MONDAL_SPECIES];
} mondal_extent;

/* The least and greatest densities on an orbit of the logarithmic system. */
mondal_extent mondal_orbit_extent(const mondal_system *system, const pp_delay_orbit *orbit);

/* Reports period, x_min, x_max, y_min and y_max, each after `prefix`. */
void mondal_report_orbit(pp_run *run, const char *prefix, const mondal_system *system,
                         const pp_delay_orbit *orbit);

#endif
