/* A system in units in which each component of an orbit is of order 1. */
#ifndef PP_ORBIT_UNITS_H
#define PP_ORBIT_UNITS_H

#include "core/series_orbit.h"

typedef struct {
    pp_delay_system system; /* for y / scales; its context is this struct, which must not move */
    const pp_delay_system *plain;
    double *scales; /* powers of two, so that the change is exact */
    double *states;
} pp_orbit_units;

/* With the scales at 1. The system must have been checked. */
void pp_orbit_units_init(pp_orbit_units *units, const pp_delay_system *plain);
void pp_orbit_units_release(pp_orbit_units *units);

/* Takes scales near these sizes; 1 for a size of 0. */
void pp_orbit_units_set(pp_orbit_units *units, const double *sizes);

/* Takes the orbit's scales, or chooses some if it has none. */
void pp_orbit_units_fit(pp_orbit_units *units, const pp_delay_orbit *orbit);

/* New orbits: one in the units from one in the system's own, and the reverse. */
pp_delay_orbit *pp_orbit_units_scale(const pp_orbit_units *units, const pp_delay_orbit *orbit);
pp_delay_orbit *pp_orbit_units_restore(const pp_orbit_units *units, const pp_delay_orbit *orbit);

/* PP_BAD_INPUT unless the system is sound, and the orbit is finite and of its dimension. */
PP_CHECKED pp_status pp_delay_orbit_check(const pp_delay_system *system,
                                          const pp_delay_orbit *orbit);

#endif
