#include "ring_model.h"

#include "core/steady.h"

#include <math.h>
#include <stdlib.h>

const pp_parameter almasri_ring_parameters[] = {
    {"k1", 0.006, 1e-4, 10, PP_REAL, "diffusivity of the prey"},
    {"k2", 0.04, 1e-4, 10, PP_REAL, "diffusivity of the predator"},
    {"k3", 0.08, 1e-4, 10, PP_REAL, "diffusivity of the superpredator"},
    {"B2", 0.3, 0, 100, PP_REAL, "weight of the prey in what lures the predator"},
    {"B3", 0.6, 0, 100, PP_REAL, "weight of the prey in what lures the superpredator"},
    {"p1", -0.1, -0.45, 0.45, PP_REAL, "the resource is 1 + p1 cos 2 pi x + p2 cos 4 pi x"},
    {"p2", 0.2, -0.45, 0.45, PP_REAL, "see p1"},
    {"N", 24, 8, 256, PP_INTEGER, "nodes of the grid, where there is one"},
    {0}};

const pp_parameter almasri_member_parameters[] = {
    {"s1", 0.47, 0, 1, PP_REAL, "the first member's ratio of prey to resource"},
    {"s2", 0.51, 0, 1, PP_REAL, "the same for the second member"},
    {0}};

pp_status almasri_habitat_read(almasri_habitat *habitat, almasri_family *family, pp_run *run)
{
    pp_status status = almasri_family_read_logistic(family, run);
    if (status != PP_OK) {
        return status;
    }
    double k1 = pp_run_parameter(run, "k1");
    double k2 = pp_run_parameter(run, "k2");
    double k3 = pp_run_parameter(run, "k3");
    *habitat = (almasri_habitat){
        .chain = family->chain,
        .migration = {.k = {k1, k2, k3},
                      .alpha = {k1, k2, k3},
                      .beta = {0, pp_run_parameter(run, "B2"), pp_run_parameter(run, "B3")}},
        .resource = {pp_run_parameter(run, "p1"), pp_run_parameter(run, "p2")},
        .nodes = pp_run_count(run, "N"),
    };
    return PP_OK;
}

static void flux(size_t face, const double *mean, const double *slope, double *out,
                 const void *context)
{
    const almasri_ring *ring = context;
    size_t nodes = ring->habitat.nodes;
    double p_slope = (ring->p[face + 1 < nodes ? face + 1 : 0] - ring->p[face]) * (double)nodes;
    almasri_fluxes(&ring->habitat.migration, mean, slope, ring->p_at_face[face], p_slope, out);
}

static void reaction(size_t node, const double *w, double *out, const void *context)
{
    const almasri_ring *ring = context;
    almasri_reactions(&ring->habitat.chain, w, ring->p[node], out);
}

static double inverse_resource(double x, void *resource)
{
    return 1 / almasri_resource_at(resource, x);
}

almasri_ring *almasri_ring_alloc(const almasri_habitat *habitat)
{
    size_t nodes = habitat->nodes;
    almasri_ring *ring = pp_alloc(1, sizeof *ring);
    ring->habitat = *habitat;
    ring->scheme = (pp_ring){.nodes = nodes,
                             .species = SPECIES,
                             .length = 1,
                             .flux = flux,
                             .reaction = reaction,
                             .context = ring};
    ring->lattice = pp_ring_lattice(&ring->scheme);
    ring->p = pp_alloc((2 + SPECIES) * nodes, sizeof(double));
    ring->p_at_face = ring->p + nodes;
    ring->state = ring->p_at_face + nodes;
    for (size_t r = 0; r < nodes; r++) {
        ring->p[r] =
            1 / pp_ring_cell_mean(&ring->scheme, r, inverse_resource, &ring->habitat.resource);
        ring->p_total += ring->p[r];
    }
    for (size_t r = 0; r < nodes; r++) {
        ring->p_at_face[r] = (ring->p[r] + ring->p[(r + 1) % nodes]) / 2;
    }
    return ring;
}

void almasri_ring_free(almasri_ring *ring)
{
    free(ring->p);
    free(ring);
}

void almasri_ring_set_factors(almasri_ring *ring, const double *factors)
{
    for (size_t i = 0; i < ring->habitat.nodes * SPECIES; i++) {
        ring->state[i] = ring->p[i / SPECIES] * factors[i % SPECIES];
    }
}

void almasri_ring_set_member(almasri_ring *ring, double s)
{
    double gamma[SPECIES];
    almasri_ring_factors(&ring->habitat.chain, s, gamma);
    almasri_ring_set_factors(ring, gamma);
}

void almasri_ring_shares(const almasri_ring *ring, const double *state, double *shares)
{
    for (size_t j = 0; j < SPECIES; j++) {
        shares[j] = pp_lattice_total(&ring->lattice, state, j) / ring->p_total;
    }
}

double almasri_ring_integral_rate(const almasri_ring *ring, const double *state)
{
    size_t count = ring->habitat.nodes * SPECIES;
    double *rate = pp_alloc(count, sizeof(double));
    double weights[SPECIES];
    ring->lattice.field(state, rate, ring->lattice.context);
    almasri_integral_weights(&ring->habitat.chain, weights);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += ring->p[i / SPECIES] * weights[i % SPECIES] * rate[i] / state[i];
    }
    free(rate);
    return sum / ring->p_total;
}

typedef struct {
    const almasri_ring *ring;
    double share;
} prey_condition;

static double excess_of_prey(const double *state, double *gradient, void *context)
{
    const prey_condition *wanted = context;
    const almasri_ring *ring = wanted->ring;
    for (size_t i = 0; i < ring->habitat.nodes * SPECIES; i++) {
        gradient[i] = i % SPECIES == PREY ? 1 / ring->p_total : 0;
    }
    return pp_lattice_total(&ring->lattice, state, PREY) / ring->p_total - wanted->share;
}

pp_status almasri_ring_imbalance(almasri_ring *ring, double s, pp_estimate *m)
{
    double *mu2 = &ring->habitat.chain.mu2;
    double balanced = *mu2;
    prey_condition wanted = {ring, s};
    pp_family family = {.parameter = mu2, .condition = excess_of_prey, .context = &wanted};
    almasri_ring_set_member(ring, s);
    pp_status status = pp_steady_solve(&ring->lattice, &family, ring->state, &m->error);
    m->value = *mu2 - balanced;
    *mu2 = balanced;
    if (status != PP_OK) {
        return pp_fail(status, "no steady state was found near the member s = %g: %s", s,
                       pp_last_error());
    }
    for (size_t i = 0; i < ring->habitat.nodes * SPECIES; i++) {
        if (ring->state[i] <= 0) {
            return pp_fail(PP_NO_ANSWER,
                           "no steady state with positive densities was found at s = %g", s);
        }
    }
    return PP_OK;
}
