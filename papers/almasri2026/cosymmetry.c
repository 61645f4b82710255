/**
 * ## The cosymmetry, and a first integral
 *
 * A *cosymmetry* of a vector field $F$ is a second field $L$ that is orthogonal to it everywhere.
 * It makes one of the equations $F = 0$ follow from the others, so that equilibria come in curves.
 * Lemma 1.2 says that under the conditions (6),
 *
 * $$\begin{aligned}
 * \mu_2 &= d_2\,(\mu_1/d_1 + \mu_0), \\
 * \eta_2 &= d_2\,(\eta_1/d_1 + \mu_0 - \mu_{00}), \\
 * \beta_2 &= d_2\,(\beta_1/d_1 + \mu_{00}),
 * \end{aligned}$$
 *
 * system (4) has the cosymmetry $L = (yz,\ -xz/d_1,\ xy/d_2)$ and a family $Q(x)$ of equilibria,
 *
 * $$z = \frac{\beta_1 x^2 + \eta_1 x - \mu_1}{d_1}, \qquad y = g(x) - z,$$
 *
 * which runs from the plane $z = 0$ to the plane $y = 0$. We test this on {{parameter samples}}
 * random sets of rates, with $d_1 \ne d_2$ so that an exchange of the two would show. As a control,
 * the orthogonality must fail when any one condition is missed by a thousandth.
 */
#include "family_of_equilibria.h"
#include "trajectory_tools.h"

#include "core/linalg.h"
#include "core/trials.h"

#include <math.h>

static const double MISS = 1e-3;

enum {
    ORTHOGONAL,
    NECESSARY,
    FAMILY,
    SPECTRUM,
    STABILITY,
    INTEGRAL,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {
    [ORTHOGONAL] = "orthogonal", [NECESSARY] = "necessary", [FAMILY] = "family",
    [SPECTRUM] = "spectrum",     [STABILITY] = "stability", [INTEGRAL] = "integral",
};

static bool is_orthogonal(const almasri_chain *chain, const double *w)
{
    double rates[SPECIES];
    double cosymmetry[SPECIES];
    almasri_chain_rates(chain, w, rates, NULL);
    almasri_cosymmetry(chain, w, cosymmetry);
    double sum = 0;
    double size = 0;
    for (int i = 0; i < SPECIES; i++) {
        sum += w[i] * rates[i] * cosymmetry[i];
        size += fabs(w[i] * rates[i] * cosymmetry[i]);
    }
    return fabs(sum) <= ALMASRI_IDENTITY_TOLERANCE * size;
}

static bool needs_each_condition(const almasri_family *family, const double *w)
{
    bool needed = true;
    for (int k = 0; k < 3; k++) {
        double change[3] = {0};
        change[k] = MISS;
        almasri_chain perturbed = almasri_perturbed(family, change);
        needed = needed && !is_orthogonal(&perturbed, w);
    }
    return needed;
}

static bool is_positive_equilibrium(const almasri_chain *chain, const double *w)
{
    double rates[SPECIES];
    almasri_chain_rates(chain, w, rates, NULL);
    return w[PREDATOR] > 0 && w[SUPERPREDATOR] > 0 &&
           pp_max_norm(SPECIES, rates) <= ALMASRI_IDENTITY_TOLERANCE * (1 + chain->mu2);
}

/**
 * The abstract adds that the spectrum varies along the family, which sets a cosymmetry apart from a
 * symmetry. One eigenvalue is zero. The other two have the sum $x g'(x)$ and, as long as
 * $\eta_2 \ge 0$, a positive product. So a member is stable exactly where the prey's growth $g$
 * falls. In the logistic case that is the whole family.
 */
static const double DISTINCT = 1e-7;

static pp_status try_spectrum(const almasri_family *family, double share, pp_tally *tallies)
{
    const almasri_chain *p = &family->chain;
    double member[SPECIES];
    double other[SPECIES];
    double complex here = 0;
    double complex there = 0;
    almasri_family_member(family, share, member);
    almasri_family_member(family, share / 2, other);
    pp_status status = almasri_member_eigenvalue(p, member, &here);
    if (status == PP_OK) {
        status = almasri_member_eigenvalue(p, other, &there);
    }
    bool growth_falls = p->mu00 * (1 - 2 * member[PREY]) < p->mu0;
    pp_tally_add(&tallies[FAMILY], is_positive_equilibrium(p, member));
    pp_tally_add(&tallies[SPECTRUM], cabs(here - there) > DISTINCT);
    pp_tally_add(&tallies[STABILITY], (creal(here) < 0) == growth_falls);
    return status;
}

/**
 * The abstract does not mention that $L = xyz\,\nabla H$, with
 *
 * $$H = \ln x - \frac{\ln y}{d_1} + \frac{\ln z}{d_2}.$$
 *
 * So $H$ is a first integral: every trajectory stays on one of its level surfaces, which we call
 * *leaves*. $H$ rises along the family from $-\infty$ to $+\infty$, so each leaf holds exactly one
 * member. We check the conservation by integrating in the densities themselves, since in logarithms
 * $H$ is linear and any Runge–Kutta method would keep it by construction.
 */
static const double DURATION = 2, TOLERANCE = 1e-11, ALLOWED_DRIFT = 1e-7;

static pp_status try_integral(const almasri_chain *chain, const double *start, pp_tally *tally)
{
    almasri_system system = almasri_chain_system(chain);
    pp_ode ode = almasri_system_ode(&system);
    pp_ode_options relative = {.relative = TOLERANCE};
    double w[] = {start[PREY], start[PREDATOR], start[SUPERPREDATOR]};
    pp_status status = pp_ode_integrate(&ode, relative, 0, DURATION, w);
    double drift = almasri_first_integral(chain, w) - almasri_first_integral(chain, start);
    pp_tally_add(tally, fabs(drift) < ALLOWED_DRIFT);
    return status;
}

static pp_status try_sample(gsl_rng *rng, pp_tally *tallies)
{
    almasri_family family;
    pp_status status = almasri_family_draw(&family, rng, false);
    if (status != PP_OK) {
        return status;
    }
    const almasri_chain *p = &family.chain;
    double w[SPECIES];
    for (int i = 0; i < SPECIES; i++) {
        w[i] = pp_random_uniform(rng, 0.05, 1);
    }
    pp_tally_add(&tallies[ORTHOGONAL], is_orthogonal(p, w));
    pp_tally_add(&tallies[NECESSARY], needs_each_condition(&family, w));
    status = try_spectrum(&family, pp_random_uniform(rng, 0.01, 0.99), tallies);
    return status != PP_OK ? status : try_integral(p, w, &tallies[INTEGRAL]);
}

static pp_status compute(pp_run *run)
{
    return pp_report_trials(run, try_sample, NAMES, STATEMENTS);
}

const pp_experiment almasri_cosymmetry_lemma = {
    .summary = "lemma 1.2 and the first integral, on random rates",
    .order = 10,
    .parameters = {pp_trial_parameters},
    .compute = compute,
};

/**
 * {{claims lemma12-* variable-spectrum stable-where-growth-falls first-integral}}
 */
