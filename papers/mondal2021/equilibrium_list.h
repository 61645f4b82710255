/* All equilibria of a model, with their stability when there is no delay. */
#ifndef MONDAL_EQUILIBRIUM_LIST_H
#define MONDAL_EQUILIBRIUM_LIST_H

#include "model.h"

#include "core/experiment.h"

/* The sum of 1 for the prey and 2 for the predator, if present. */
typedef enum {
    MONDAL_E0,
    MONDAL_E1,
    MONDAL_E2,
    MONDAL_INTERIOR
} mondal_kind;

typedef struct {
    mondal_kind kind;
    double state[MONDAL_SPECIES];
    double rate; /* the larger real part of the two eigenvalues */
} mondal_equilibrium;

typedef struct {
    size_t count;
    mondal_equilibrium at[MONDAL_INTERIOR + MONDAL_MAX_INTERIOR]; /* in the order of their kinds */
} mondal_equilibria;

mondal_equilibria mondal_find_equilibria(const mondal_model *p);
size_t mondal_count_kind(const mondal_equilibria *all, mondal_kind kind);

/* Of that kind, the one with the most prey among the stable ones, or failing that among all. NULL
 * if there is none. */
const mondal_equilibrium *mondal_pick(const mondal_equilibria *all, mondal_kind kind);

/* The absolute errors of the state and of the rate, in the same fields. */
mondal_equilibrium mondal_equilibrium_error(const mondal_model *p, const mondal_equilibrium *point);

/* Picks E* and reports x_star, y_star and interior_count, with a note if there are several.
 * PP_NO_ANSWER if there is none. */
PP_CHECKED pp_status mondal_report_interior(pp_run *run, const mondal_model *p,
                                            mondal_equilibrium *interior);

#endif
