/**
 * ## The family on the ring
 *
 * Lemma 1.10 carries the family over to system (1). If (6) holds and $\alpha_j = k_j$, then on the
 * states $U_j = c_j\,p(x)$ taxis cancels diffusion, $L$ is a cosymmetry, and
 *
 * $$(u, v, w) = p(x)\,(s, \gamma_2, \gamma_3), \quad \gamma_2 = 1 - s - \gamma_3, \quad
 *   \gamma_3 = \frac{\eta_1 s - \mu_1}{d_1},$$
 *
 * is steady for $\mu_1/\eta_1 \le s \le (d_1 + \mu_1)/(d_1 + \eta_1)$. We test the equations
 * themselves, with the exact $p$ and $p'$ at a random place, for random rates, diffusivities,
 * resources and $B_j$.
 */
#include "support/chapter.h"

static bool has_no_flux(const almasri_habitat *habitat, double x, const double *factors)
{
    double p = almasri_resource_at(&habitat->resource, x);
    double p_slope = almasri_resource_slope(&habitat->resource, x);
    double u[SPECIES];
    double slope[SPECIES];
    double fluxes[SPECIES];
    for (int j = 0; j < SPECIES; j++) {
        u[j] = factors[j] * p;
        slope[j] = factors[j] * p_slope;
    }
    almasri_fluxes(&habitat->migration, u, slope, p, p_slope, fluxes);
    return pp_max_norm(SPECIES, fluxes) < ALMASRI_IDENTITY_TOLERANCE;
}

static void try_equations(pp_sample *sample, const almasri_habitat *habitat, double x,
                          const double *any, const double *gamma)
{
    const almasri_chain *chain = &habitat->chain;
    double p = almasri_resource_at(&habitat->resource, x);
    double u[] = {any[PREY] * p, any[PREDATOR] * p, any[SUPERPREDATOR] * p};
    double member[] = {gamma[PREY] * p, gamma[PREDATOR] * p, gamma[SUPERPREDATOR] * p};
    double reactions[SPECIES];
    double cosymmetry[SPECIES];
    double allowed = ALMASRI_IDENTITY_TOLERANCE * (1 + chain->mu2);
    almasri_reactions(chain, u, p, reactions);
    almasri_cosymmetry(chain, u, cosymmetry);
    pp_check(sample, "cosymmetry",
             has_no_flux(habitat, x, any) &&
                 fabs(pp_dot(SPECIES, reactions, cosymmetry)) < allowed);
    almasri_reactions(chain, member, p, reactions);
    pp_check(sample, "family",
             has_no_flux(habitat, x, gamma) && pp_max_norm(SPECIES, reactions) < allowed);
}

/**
 * The abstract also says that its scheme keeps the cosymmetry. We evaluate the scheme on random
 * grids, and try two controls. With $p$ itself at the half nodes in the denominator of (12), in
 * place of the mean of two nodes, the family should be lost. And off the states $c_j\,p$, the field
 * should no longer be orthogonal to $L$; this limit of the lemma matters in section 11.
 */
static const double CLEARLY_NOT_ZERO = 1e-8;

static void try_scheme(pp_sample *sample, const almasri_habitat *habitat, const double *any,
                       double s)
{
    almasri_ring *ring = almasri_ring_alloc(habitat);
    double allowed = ALMASRI_IDENTITY_TOLERANCE * (1 + habitat->chain.mu2);
    almasri_ring_set_factors(ring, any);
    bool orthogonal = fabs(almasri_ring_evaluate(ring).product) < allowed;
    for (size_t r = 0; r < habitat->nodes; r++) {
        ring->state[r * SPECIES + PREY] *= ring->p[r];
    }
    pp_check(sample, "subspace_only", fabs(almasri_ring_evaluate(ring).product) > CLEARLY_NOT_ZERO);

    almasri_ring_set_member(ring, s);
    pp_check(sample, "scheme", orthogonal && almasri_ring_evaluate(ring).largest_rate < allowed);
    for (size_t r = 0; r < habitat->nodes; r++) {
        double x = ((double)r + 0.5) / (double)habitat->nodes;
        ring->p_at_face[r] = almasri_resource_at(&habitat->resource, x);
    }
    pp_check(sample, "needs_mean", almasri_ring_evaluate(ring).largest_rate > CLEARLY_NOT_ZERO);
    almasri_ring_free(ring);
}

/**
 * All that is with two indices mended. In our copy the third equation of (10) has $F_2$ instead of $F_3$,
 * and the periodicity after (12) has $q_{3,1/2} = q_{2,n+1/2}$. We put each slip into the scheme.
 * The first spoils the cosymmetry, and the second lets migration change the total of the
 * superpredator. With either, a superpredator appears where there was none.
 */
typedef struct {
    double by_reaction, by_closure; /* what each slip adds to the superpredator's rate at node 1 */
} slips;

static slips slips_at_first_node(const almasri_ring *ring)
{
    const double *before = ring->state, *node = &ring->state[SPECIES];
    double over_h = (double)ring->habitat.nodes;
    double mean[SPECIES];
    double slope[SPECIES];
    for (int j = 0; j < SPECIES; j++) {
        mean[j] = (before[j] + node[j]) / 2;
        slope[j] = (node[j] - before[j]) * over_h;
    }
    double q[SPECIES];
    double f[SPECIES];
    ring->scheme.flux(0, mean, slope, q, ring);
    ring->scheme.reaction(1, node, f, ring);
    return (slips){f[PREDATOR] - f[SUPERPREDATOR], (q[PREDATOR] - q[SUPERPREDATOR]) * over_h};
}

static void try_slips(pp_sample *sample, const almasri_habitat *habitat, const double *any)
{
    almasri_ring *ring = almasri_ring_alloc(habitat);
    /* On the states c_j p every node is alike, so the product with L at one node decides. */
    almasri_ring_set_factors(ring, any);
    const double *node = &ring->state[SPECIES];
    double f[SPECIES];
    double cosymmetry[SPECIES];
    ring->scheme.reaction(1, node, f, ring);
    f[SUPERPREDATOR] += slips_at_first_node(ring).by_reaction;
    almasri_cosymmetry(&habitat->chain, node, cosymmetry);
    pp_check(sample, "printed_reaction", fabs(pp_dot(SPECIES, f, cosymmetry)) < CLEARLY_NOT_ZERO);

    /* The fluxes of the mended scheme cancel in the total, so only the slip is left of them. */
    ring->state[SPECIES + PREDATOR] *= 2;
    pp_check(sample, "printed_closure",
             fabs(slips_at_first_node(ring).by_closure) < CLEARLY_NOT_ZERO);

    for (size_t r = 0; r < habitat->nodes; r++) {
        ring->state[r * SPECIES + SUPERPREDATOR] = 0;
    }
    slips from_nothing = slips_at_first_node(ring);
    pp_check(sample, "printed_reaction_absent", from_nothing.by_reaction == 0);
    pp_check(sample, "printed_closure_absent", from_nothing.by_closure == 0);
    almasri_ring_free(ring);
}

static almasri_habitat draw_habitat(const almasri_family *family, gsl_rng *rng)
{
    almasri_habitat habitat = {.chain = family->chain};
    for (int j = 0; j < SPECIES; j++) {
        habitat.migration.k[j] = habitat.migration.alpha[j] =
            pp_random_log_uniform(rng, 0.005, 0.5);
        habitat.migration.beta[j] = j == PREY ? 0 : pp_random_uniform(rng, 0, 2);
    }
    habitat.resource.p1 = pp_random_uniform(rng, -0.4, 0.4);
    habitat.resource.p2 = pp_random_uniform(rng, 0.05, 0.4);
    habitat.nodes = (size_t)pp_random_uniform(rng, 8, 40);
    return habitat;
}

static pp_status trial(pp_sample *sample)
{
    gsl_rng *rng = sample->rng;
    almasri_family family;
    PP_TRY(almasri_family_draw(&family, rng, true));
    almasri_habitat habitat = draw_habitat(&family, rng);
    double low = 0;
    double high = 0;
    almasri_ring_interval(&family.chain, &low, &high);
    pp_check(sample, "interval",
             fabs(low - family.low.value) + fabs(high - family.high.value) <
                 ALMASRI_IDENTITY_TOLERANCE);
    double s = pp_random_uniform(rng, low, high);
    double gamma[SPECIES];
    double any[SPECIES];
    almasri_ring_factors(&family.chain, s, gamma);
    for (int j = 0; j < SPECIES; j++) {
        any[j] = pp_random_uniform(rng, 0.1, 1);
    }
    try_equations(sample, &habitat, pp_random_uniform(rng, 0, 1), any, gamma);
    try_scheme(sample, &habitat, any, s);
    try_slips(sample, &habitat, any);

    /* Without migration, U/p obeys the logistic case of (4) at each place by itself. */
    double complex eigenvalue = 0;
    PP_TRY(almasri_member_eigenvalue(&family.chain, gamma, &eigenvalue));
    pp_check(sample, "local_stability", creal(eigenvalue) < 0);
    return PP_OK;
}

const pp_experiment almasri_ring_lemma = {
    .summary = "lemma 1.10 for the equations and for the scheme, on random habitats",
    .order = 100,
    .parameters = {pp_trial_parameters},
    .trial = trial,
};

/**
 * {{claims lemma110-* section4-stable scheme-*}}
 */
