/* A model file's equations on a grid: the rates of all nodes, and their Jacobian. */
#ifndef PP_SCHEME_H
#define PP_SCHEME_H

#include "core/formula/space.h"
#include "core/pattern.h"

typedef struct {
    pp_instance *instance;
    pp_space *space;
    pp_grid grid;
    size_t n, terms;
    double *parts; /* a and w of each term at each node, with room for ghosts on both sides */
    double *fluxes, *values; /* of one term at each face; of each term at each node */
    double *part_slopes, *slopes, *by_term;
    double *room;
    double work; /* the evaluations of a variable's rate at a node, so far */
} pp_scheme;

PP_CHECKED pp_status pp_scheme_open(pp_instance *instance, const pp_grid *grid, pp_scheme *scheme);
void pp_scheme_release(pp_scheme *scheme);

/* A pp_delay_field. */
void pp_scheme_field(double t, const double *y, const double *delayed, double *out, void *scheme);

/* Adds the derivatives by the present state, for order 2, to the blocks of a lattice with that many
 * species, of which the variables come first. A delay of 0 counts as the present. */
void pp_scheme_jacobian(pp_scheme *scheme, pp_places places, size_t species, double *blocks);

#endif
