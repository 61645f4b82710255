/* What the two experiments in space share. */
#ifndef STANDARD_SPACE_H
#define STANDARD_SPACE_H

#include "core/dispersion.h"
#include "shared.h"

/* The experiment's own `length`; else the file's parameter of that name; else 0. */
PP_CHECKED pp_status standard_length(pp_run *run, pp_instance *instance, double *length);

/* The run's bounds on the variables, with none below 0 for a population. The run owns them. */
typedef struct {
    bool *is_population;
    double *low, *high;
} standard_region;

standard_region standard_region_of(pp_run *run, const pp_instance *instance);

/* Finds the coexistence equilibrium, says which it took, and linearises the dispersion there. Of
 * several it takes the nearest to the start among those that are stable without diffusion; if there
 * is none, or if the run gives a start, the nearest of all. PP_NO_ANSWER if there is none at all. */
PP_CHECKED pp_status standard_uniform_state(pp_run *run, pp_dispersion *dispersion, size_t seed,
                                            const double **state);

#endif
