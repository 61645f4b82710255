/**
 * ## The selective function
 *
 * A change $G$ of the field that breaks (6) destroys the family. Yudovich's theory, on which the
 * abstract builds, says which members survive: the zeros of the *selective function*
 * $S(x) = \langle G, L\rangle$, taken at $Q(x)$. Section 8 adds $\varepsilon\cos\varphi$ to $\mu_2$
 * and $\varepsilon\sin\varphi$ to $\eta_2$ in the logistic case, and finds (14),
 *
 * $$S(x) = \frac{\varepsilon}{d_2}\, x\, y\, z\, (x\sin\varphi - \cos\varphi).$$
 *
 * Its zeros (15)–(17) are the two ends of the family and the member with $x = \cot\varphi$. We
 * compute $S$ from its definition, as the difference of two evaluations of the model times $L$, and
 * find its zeros numerically. Only then do we hold both against the printed formulas, on
 * {{parameter samples}} random sets of rates with $d_1 \ne d_2$.
 */
#include "family_of_equilibria.h"
#include "trajectory_tools.h"

#include "core/linalg.h"
#include "core/roots.h"
#include "core/trials.h"

#include <math.h>

enum {
    SCAN_INTERVALS = 32
};

static const double NUDGE = 1e-6;

typedef struct {
    almasri_family family;
    double eps, phi;
    almasri_chain chain; /* perturbed */
} trial;

static trial perturb(const almasri_family *family, double eps, double phi)
{
    double change[] = {eps * cos(phi), eps * sin(phi), 0};
    return (trial){*family, eps, phi, almasri_perturbed(family, change)};
}

static pp_status selective(double x, double *value, void *context)
{
    const trial *at = context;
    *value = almasri_selective(&at->family, &at->chain, x);
    return PP_OK;
}

static bool matches_formula(const trial *at, double share)
{
    double w[SPECIES];
    almasri_family_member(&at->family, share, w);
    double printed = almasri_printed_selective(&at->family.chain, at->eps, at->phi, w[PREY]);
    return fabs(almasri_selective(&at->family, &at->chain, w[PREY]) - printed) <=
           ALMASRI_IDENTITY_TOLERANCE * (1 + fabs(printed));
}

static bool matches_zeros(trial *at)
{
    pp_estimate found[4];
    size_t count = 0;
    if (pp_root_scan(selective, at, at->family.low.value, at->family.high.value, SCAN_INTERVALS,
                     found, PP_COUNT(found), &count) != PP_OK ||
        count != 3) {
        return false;
    }
    double printed[3][SPECIES];
    almasri_printed_zeros(&at->family.chain, at->phi, printed);
    bool matches = true;
    for (size_t k = 0; k < count; k++) {
        double w[SPECIES];
        almasri_family_point(&at->family.chain, found[k].value, w);
        matches = matches && pp_max_distance(SPECIES, w, printed[k]) < NUDGE;
    }
    return matches;
}

/**
 * The abstract then states that the inner zero (17) is a stable equilibrium for $\varepsilon < 0$
 * and $\varphi_1 < \varphi < \varphi_2$, and for $\varepsilon > 0$ and $\varphi$ larger by $\pi$,
 * where $\tan\varphi_1 = (d_1 + \eta_1)/(d_1 + \mu_1)$ and $\tan\varphi_2 = \eta_1/\mu_1$. These
 * two ranges describe the same rates. The point is an exact equilibrium for any $\varepsilon$, and
 * the Routh–Hurwitz conditions there are
 *
 * $$\begin{gathered}
 * \varepsilon\sin\varphi < 0, \\
 * \eta_1 xy + \eta_2 xz + d_1 yz\,(d_2 + \varepsilon\sin\varphi) > 0.
 * \end{gathered}$$
 *
 * with the changed $\eta_2$. The first is the printed condition. The second holds whenever
 * $|\varepsilon| \le d_2$. The abstract names no bound, but it treats $\varepsilon$ as a
 * perturbation, and its own example has $\varepsilon = d_2$. So we judge the statement in that
 * range. Beyond it, as far as $\eta_2$ stays positive, we test our two conditions.
 */
static bool is_stable(const trial *at)
{
    double zeros[3][SPECIES];
    double rates[SPECIES];
    double complex values[SPECIES];
    double error = 0;
    almasri_printed_zeros(&at->family.chain, at->phi, zeros);
    const double *w = zeros[1];
    almasri_chain_rates(&at->chain, w, rates, NULL);
    return w[PREDATOR] > 0 && w[SUPERPREDATOR] > 0 &&
           pp_max_norm(SPECIES, rates) < ALMASRI_IDENTITY_TOLERANCE * (1 + at->chain.mu2) &&
           almasri_spectrum(almasri_chain_system(&at->chain), w, values, &error) == PP_OK &&
           creal(values[0]) < 0;
}

static bool meets_routh_hurwitz(const trial *at)
{
    const almasri_chain *p = &at->chain;
    double w[SPECIES];
    almasri_family_point(p, 1 / tan(at->phi), w);
    double x = w[PREY], y = w[PREDATOR], z = w[SUPERPREDATOR];
    double added = at->eps * sin(at->phi);
    return added < 0 && p->eta1 * x * y + p->eta2 * x * z + p->d1 * y * z * (p->d2 + added) > 0;
}

static bool is_stable_at(const almasri_family *family, double eps, double phi)
{
    trial at = perturb(family, eps, phi);
    return is_stable(&at);
}

static bool range_is_sharp(const almasri_family *family, double eps, double phi1, double phi2)
{
    return is_stable_at(family, eps, phi1 + NUDGE) && !is_stable_at(family, eps, phi1 - NUDGE) &&
           is_stable_at(family, eps, phi2 - NUDGE) && !is_stable_at(family, eps, phi2 + NUDGE);
}

static bool slope_decides(const trial *at)
{
    double x = 1 / tan(at->phi);
    bool falls = almasri_selective(&at->family, &at->chain, x + NUDGE) <
                 almasri_selective(&at->family, &at->chain, x - NUDGE);
    return falls == is_stable(at);
}

enum {
    FORMULA,
    ZEROS,
    NEGATIVE_EPS,
    POSITIVE_EPS,
    SHARP,
    SLOPE,
    ANY_EPS,
    LARGE_EPS,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {
    [FORMULA] = "formula",           [ZEROS] = "zeros",         [NEGATIVE_EPS] = "negative_eps",
    [POSITIVE_EPS] = "positive_eps", [SHARP] = "sharp",         [SLOPE] = "slope",
    [ANY_EPS] = "any_eps",           [LARGE_EPS] = "large_eps",
};

static void try_family(const almasri_family *family, gsl_rng *rng, pp_tally *tallies)
{
    double phi1 = 0;
    double phi2 = 0;
    almasri_printed_angles(&family->chain, &phi1, &phi2);
    double inner[SPECIES];
    almasri_family_member(family, pp_random_uniform(rng, 0.05, 0.95), inner);
    double eps = family->chain.d2 * pp_random_uniform(rng, 0.01, 1);

    trial anywhere = perturb(family, eps, pp_random_uniform(rng, 0, 2 * M_PI));
    trial inside = perturb(family, eps, atan2(1, inner[PREY]));
    pp_tally_add(&tallies[FORMULA], matches_formula(&anywhere, pp_random_uniform(rng, 0, 1)));
    pp_tally_add(&tallies[ZEROS], matches_zeros(&inside));

    double phi = pp_random_uniform(rng, phi1, phi2);
    trial opposite = perturb(family, -eps, inside.phi);
    pp_tally_add(&tallies[NEGATIVE_EPS], is_stable_at(family, -eps, phi));
    pp_tally_add(&tallies[POSITIVE_EPS], is_stable_at(family, eps, phi + M_PI));
    pp_tally_add(&tallies[SHARP], range_is_sharp(family, -eps, phi1, phi2));
    pp_tally_add(&tallies[SLOPE], slope_decides(&inside) && slope_decides(&opposite));

    trial large = perturb(family, -family->chain.eta2 * pp_random_uniform(rng, 0.01, 1), phi);
    bool stable = is_stable(&large);
    pp_tally_add(&tallies[ANY_EPS], stable == meets_routh_hurwitz(&large));
    pp_tally_add(&tallies[LARGE_EPS], stable);
}

static pp_status try_sample(gsl_rng *rng, pp_tally *tallies)
{
    almasri_family family;
    pp_status status = almasri_family_draw(&family, rng, true);
    if (status == PP_OK) {
        try_family(&family, rng, tallies);
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    return pp_report_trials(run, try_sample, NAMES, STATEMENTS);
}

const pp_experiment almasri_selective_function = {
    .summary = "formulas (14) to (17) and the ranges of stability, on random rates",
    .order = 70,
    .parameters = {pp_trial_parameters},
    .compute = compute,
};

/**
 * With the larger values, the equilibrium is unstable in {{large_eps_failures}} of the
 * {{large_eps_trials}} trials, just where the second condition fails. The abstract knows this
 * regime: its region $C$ in [figure 1](#almasri2026-fig01-regimes) consists of such points.
 *
 * {{claims selective-* stable-range-*}}
 */
