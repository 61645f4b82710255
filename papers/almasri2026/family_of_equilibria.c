#include "family_of_equilibria.h"

#include "core/linalg.h"
#include "core/random.h"
#include "core/roots.h"

#include <float.h>
#include <math.h>

enum {
    DRAWN_INTERVALS = 40
};

/* A member may miss an end by this share of x, as an end printed to 15 digits does. */
static const double END_ROUNDING = 32 * DBL_EPSILON;

const pp_parameter almasri_rate_parameters[] = {
    {"mu1", 1, 1e-4, 1e3, PP_REAL, "death rate of the predator"},
    {"eta1", 10, 1e-3, 1e3, PP_REAL, "the predator's gain from the prey"},
    {"d1", 1, 1e-3, 1e3, PP_REAL, "the predator's loss to the superpredator"},
    {"d2", 1, 1e-3, 1e3, PP_REAL, "the superpredator's gain from the predator"},
    {0}};

const pp_parameter almasri_growth_parameters[] = {
    {"mu0", 1, 1e-3, 100, PP_REAL, "birth rate of a rare prey"},
    {"mu00", 4, 0, 100, PP_REAL, "rise of that birth rate with the prey's density"},
    {"beta1", 0.5, 0, 100, PP_REAL, "the predator's gain from the square of the prey"},
    {0}};

typedef struct {
    const almasri_chain *chain;
    int species;
} coordinate;

static pp_status density_on_family(double x, double *density, void *context)
{
    const coordinate *wanted = context;
    double w[SPECIES];
    almasri_family_point(wanted->chain, x, w);
    *density = w[wanted->species];
    return PP_OK;
}

pp_status almasri_family_init(almasri_family *family, almasri_chain rates)
{
    almasri_impose_cosymmetry(&rates, &family->chain);
    if (rates.mu1 >= rates.eta1 + rates.beta1) {
        return pp_fail(PP_BAD_INPUT,
                       "there is no family of equilibria: the predator starves unless mu1 = %g "
                       "is below %s = %g",
                       rates.mu1, rates.beta1 > 0 ? "eta1 + beta1" : "eta1",
                       rates.eta1 + rates.beta1);
    }
    if (family->chain.eta2 < 0) {
        return pp_fail(PP_BAD_INPUT,
                       "the cosymmetry would need eta2 < 0: mu00 = %g exceeds mu0 + eta1/d1 = %g",
                       rates.mu00, rates.mu0 + rates.eta1 / rates.d1);
    }
    coordinate z = {&family->chain, SUPERPREDATOR};
    coordinate y = {&family->chain, PREDATOR};
    pp_status status = pp_root_bracketed(density_on_family, &z, 0, 1, 0, &family->low);
    return status != PP_OK ? status
                           : pp_root_bracketed(density_on_family, &y, 0, 1, 0, &family->high);
}

static almasri_chain read_rates(pp_run *run)
{
    return (almasri_chain){.mu0 = 1,
                           .mu1 = pp_run_parameter(run, "mu1"),
                           .eta1 = pp_run_parameter(run, "eta1"),
                           .d1 = pp_run_parameter(run, "d1"),
                           .d2 = pp_run_parameter(run, "d2")};
}

pp_status almasri_family_read_logistic(almasri_family *family, pp_run *run)
{
    return almasri_family_init(family, read_rates(run));
}

pp_status almasri_family_read(almasri_family *family, pp_run *run)
{
    almasri_chain rates = read_rates(run);
    rates.mu0 = pp_run_parameter(run, "mu0");
    rates.mu00 = pp_run_parameter(run, "mu00");
    rates.beta1 = pp_run_parameter(run, "beta1");
    return almasri_family_init(family, rates);
}

pp_status almasri_family_draw(almasri_family *family, gsl_rng *rng, bool logistic)
{
    almasri_chain rates = {.mu0 = 1};
    rates.eta1 = pp_random_log_uniform(rng, 0.5, 20);
    rates.mu1 = rates.eta1 * pp_random_uniform(rng, 0.02, 0.8);
    rates.d1 = pp_random_log_uniform(rng, 0.2, 5);
    rates.d2 = pp_random_log_uniform(rng, 0.2, 5);
    if (!logistic) {
        rates.mu0 = pp_random_log_uniform(rng, 0.3, 3);
        rates.mu00 = pp_random_uniform(rng, 0, fmin(5, rates.mu0 + rates.eta1 / rates.d1));
        rates.beta1 = pp_random_uniform(rng, 0, 3);
    }
    return almasri_family_init(family, rates);
}

/* At an end, one density is exactly zero and not what rounding leaves of it. */
static void member_at(const almasri_family *family, double x, double *w)
{
    almasri_family_point(&family->chain, x, w);
    if (x <= family->low.value * (1 + END_ROUNDING) || w[SUPERPREDATOR] < 0) {
        w[SUPERPREDATOR] = 0;
    }
    if (x >= family->high.value * (1 - END_ROUNDING) || w[PREDATOR] < 0) {
        w[PREDATOR] = 0;
    }
}

pp_status almasri_family_read_member(const almasri_family *family, pp_run *run, const char *name,
                                     bool interior, double *w)
{
    double x = pp_run_parameter(run, name);
    double low = family->low.value;
    double high = family->high.value;
    member_at(family, x, w);
    if (x < low * (1 - END_ROUNDING) || x > high * (1 + END_ROUNDING) ||
        (interior && w[PREDATOR] * w[SUPERPREDATOR] == 0)) {
        return pp_fail(PP_BAD_INPUT,
                       "%s = %.15g is outside the family of equilibria, the interval "
                       "%c%.15g, %.15g%c",
                       name, x, interior ? '(' : '[', low, high, interior ? ')' : ']');
    }
    return PP_OK;
}

void almasri_family_member(const almasri_family *family, double share, double *w)
{
    member_at(family, (1 - share) * family->low.value + share * family->high.value, w);
}

double almasri_first_integral(const almasri_chain *chain, const double *w)
{
    double weights[SPECIES];
    almasri_integral_weights(chain, weights);
    double sum = 0;
    for (int i = 0; i < SPECIES; i++) {
        sum += weights[i] * log(fmax(w[i], DBL_MIN)); /* finite at the family's ends too */
    }
    return sum;
}

void almasri_move_on_leaf(const almasri_chain *chain, double x, double *w)
{
    w[SUPERPREDATOR] *= pow(w[PREY] / x, chain->d2);
    w[PREY] = x;
}

typedef struct {
    const almasri_family *family;
    double level;
} leaf;

static pp_status above_level(double x, double *excess, void *context)
{
    const leaf *wanted = context;
    double w[SPECIES];
    member_at(wanted->family, x, w);
    *excess = almasri_first_integral(&wanted->family->chain, w) - wanted->level;
    return PP_OK;
}

/* Along the family H rises from minus to plus infinity, because eta2 is not negative. */
pp_status almasri_family_leaf(const almasri_family *family, double level, pp_estimate *x)
{
    leaf wanted = {family, level};
    pp_status status =
        pp_root_bracketed(above_level, &wanted, family->low.value, family->high.value, 0, x);
    if (status == PP_NO_ANSWER) { /* the member is nearer to an end than a double can show */
        double excess = 0;
        status = above_level(family->low.value, &excess, &wanted);
        *x = excess > 0 ? family->low : family->high;
    }
    return status;
}

/* On the family the Jacobian's trace is x g'(x), and its sign decides stability. */
static double growth_slope(const almasri_chain *chain, double x)
{
    double w[SPECIES];
    double rates[SPECIES];
    double slopes[SPECIES * SPECIES];
    almasri_family_point(chain, x, w);
    almasri_chain_rates(chain, w, rates, slopes);
    return slopes[0];
}

static pp_status trace_over_x(double x, double *trace, void *chain)
{
    *trace = growth_slope(chain, x);
    return PP_OK;
}

pp_status almasri_family_hopf(const almasri_family *family, pp_estimate *x)
{
    almasri_chain chain = family->chain;
    pp_status status =
        pp_root_bracketed(trace_over_x, &chain, family->low.value, family->high.value, 0, x);
    return status == PP_NO_ANSWER ? pp_fail(status, "the family does not change its stability")
                                  : status;
}

almasri_chain almasri_perturbed(const almasri_family *family, const double change[3])
{
    almasri_chain chain = family->chain;
    chain.mu2 += change[0];
    chain.eta2 += change[1];
    chain.beta2 += change[2];
    return chain;
}

pp_status almasri_perturbed_at_angle(const almasri_family *family, double eps, double phi,
                                     almasri_chain *chain)
{
    *chain = almasri_perturbed(family, (const double[]){eps * cos(phi), eps * sin(phi), 0});
    if (chain->mu2 <= 0 || chain->eta2 < 0) {
        return pp_fail(PP_BAD_INPUT, "eps = %g is so large that mu2 = %g or eta2 = %g is negative",
                       eps, chain->mu2, chain->eta2);
    }
    return PP_OK;
}

double almasri_selective(const almasri_family *family, const almasri_chain *perturbed, double x)
{
    double w[SPECIES];
    double before[SPECIES];
    double change[SPECIES];
    double cosymmetry[SPECIES];
    member_at(family, x, w);
    almasri_chain_rates(&family->chain, w, before, NULL);
    almasri_chain_rates(perturbed, w, change, NULL);
    for (int i = 0; i < SPECIES; i++) {
        change[i] = w[i] * (change[i] - before[i]);
    }
    almasri_cosymmetry(&family->chain, w, cosymmetry);
    return pp_dot(SPECIES, change, cosymmetry);
}

static void tabulate_part(const almasri_family *family, double from, double to, pp_table *table)
{
    bool stable = growth_slope(&family->chain, (from + to) / 2) < 0;
    pp_table_break(table);
    for (int i = 0; i <= DRAWN_INTERVALS; i++) {
        double w[SPECIES];
        member_at(family, from + (to - from) * i / DRAWN_INTERVALS, w);
        PP_ROW(table, w[PREY], w[PREDATOR], w[SUPERPREDATOR], stable);
    }
}

void almasri_family_tabulate(const almasri_family *family, pp_run *run)
{
    pp_table *table = pp_report_table(run, "family", "x,y,z,stable");
    pp_estimate hopf;
    if (almasri_family_hopf(family, &hopf) == PP_OK) {
        tabulate_part(family, family->low.value, hopf.value, table);
        tabulate_part(family, hopf.value, family->high.value, table);
    } else {
        tabulate_part(family, family->low.value, family->high.value, table);
    }
}
