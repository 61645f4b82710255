/* System (1) on the grid of the scheme (10)-(12), as a lattice for the methods of core. */
#ifndef ALMASRI_RING_MODEL_H
#define ALMASRI_RING_MODEL_H

#include "family_of_equilibria.h"

#include "core/ring.h"

/* The abstract gives no rates for the ring. With ours, both members of figure 2 exist and have the
 * order of consumers that the text describes, and the change of figure 11 divides them. */
#define ALMASRI_RING_RATES "mu1=1.5 eta1=3.3 d1=0.5 d2=0.9"

extern const pp_parameter almasri_ring_parameters[];   /* k1 k2 k3 B2 B3 p1 p2 N */
extern const pp_parameter almasri_member_parameters[]; /* s1 s2 */

typedef struct {
    almasri_chain chain;
    almasri_migration migration;
    almasri_resource resource;
    size_t nodes;
} almasri_habitat;

/* From the rate list and the ring list, with (6) and alpha = k. */
PP_CHECKED pp_status almasri_habitat_read(almasri_habitat *habitat, almasri_family *family,
                                          pp_run *run);

typedef struct {
    almasri_habitat habitat;
    pp_ring scheme;
    pp_lattice lattice;
    double *p;         /* at the nodes, by (11) */
    double *p_at_face; /* the mean of two nodes */
    double p_total;
    double *state; /* room for one, as state[node * SPECIES + species] */
} almasri_ring;

almasri_ring *almasri_ring_alloc(const almasri_habitat *habitat);
void almasri_ring_free(almasri_ring *ring);

/* Sets ring->state to p times the three factors, or times those of the member s of (9). */
void almasri_ring_set_factors(almasri_ring *ring, const double *factors);
void almasri_ring_set_member(almasri_ring *ring, double s);

/* The total of each species over the total of p. On a member these are its factors. */
void almasri_ring_shares(const almasri_ring *ring, const double *state, double *shares);

/* The rate of change of H(U/p), averaged with the weight p. All densities must be positive. */
double almasri_ring_integral_rate(const almasri_ring *ring, const double *state);

/* The change m of mu2 with which the scheme has a steady state whose share of prey is s. That
 * state is left in ring->state. PP_NO_ANSWER if it has a density that is not positive. */
PP_CHECKED pp_status almasri_ring_imbalance(almasri_ring *ring, double s, pp_estimate *m);

/* The term of second order in alpha - k of the same quantity, for the equations (1) themselves:
 * from a cosine series, without the scheme. In ring_theory.c. */
PP_CHECKED pp_status almasri_ring_imbalance_theory(const almasri_habitat *habitat, double s,
                                                   pp_estimate *m);

#endif
