/* Piecewise polynomials of the phase, which runs from 0 to 1 in a lap. Each is given by its values at
 * the nodes of its interval: the left end, and then the Gauss points. */
#ifndef PP_MESH_H
#define PP_MESH_H

#include <stddef.h>

enum {
    PP_MESH_MAX_NODES = 10
};

/* On the interval from 0 to 1. Each row of numbers, taken with a polynomial's values, gives what its
 * comment says. */
typedef struct {
    size_t nodes; /* the degree, and one */
    double places[PP_MESH_MAX_NODES];
    double integral[PP_MESH_MAX_NODES];
    double leading[PP_MESH_MAX_NODES];                   /* the coefficient of the highest power */
    double end[PP_MESH_MAX_NODES];                       /* the value at 1 */
    double slopes[PP_MESH_MAX_NODES][PP_MESH_MAX_NODES]; /* the derivative at each node */
    double last_term; /* Legendre's highest coefficient, over the leading one */
} pp_gauss_basis;

void pp_gauss_basis_init(pp_gauss_basis *basis, size_t degree);

typedef struct {
    pp_gauss_basis basis;
    size_t intervals;
    double *borders; /* one more, from 0 to 1; release it with free */
} pp_mesh;

static inline double pp_mesh_width(const pp_mesh *mesh, size_t interval)
{
    return mesh->borders[interval + 1] - mesh->borders[interval];
}

static inline double pp_mesh_phase(const pp_mesh *mesh, size_t interval, size_t node)
{
    return mesh->borders[interval] + mesh->basis.places[node] * pp_mesh_width(mesh, interval);
}

pp_mesh pp_mesh_even(size_t degree, size_t intervals);

/* Each of these has the basis of `mesh`, and borders of its own. */

/* Its intervals `laps` times over, each cut into equal parts. */
pp_mesh pp_mesh_divide(const pp_mesh *mesh, size_t laps, size_t parts);

/* Intervals of about the widths that are wanted in each of the old ones, or narrower where that keeps
 * neighbours alike. Overwrites `wanted`. */
pp_mesh pp_mesh_fit(const pp_mesh *mesh, double *wanted);

/* Adds a border at a phase from 0 to 1, unless one is there to within the rounding. */
void pp_mesh_cut(pp_mesh *mesh, double phase);

/* How to read the polynomials at one phase. */
typedef struct {
    size_t interval;
    double lap; /* a whole number: 0 for a phase in [0, 1) */
    double weights[PP_MESH_MAX_NODES];
} pp_mesh_place;

/* The search starts at place->interval, so rising phases cost little. */
void pp_mesh_locate(const pp_mesh *mesh, double phase, pp_mesh_place *place);

/* The values there of n polynomials, whose values at the nodes are stored node by node. */
void pp_mesh_read(const pp_mesh *mesh, const pp_mesh_place *place, size_t n, const double *values,
                  double *out);

#endif
