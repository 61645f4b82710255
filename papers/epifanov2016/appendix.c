/**
 * ## The appendix: a uniform resource
 *
 * For a constant resource $p_0$, uniform states obey
 *
 * $$\begin{aligned}
 * \dot u &= \mu_1 u^2 (1 - u/p_0) - l_{12} uv - l_{13} uw, \\
 * \dot v &= v\,(\mu_{21} u - l_2), \qquad \dot w = w\,(\mu_{31} u - l_3).
 * \end{aligned}$$
 *
 * The appendix lists the equilibria of this system and says when each is stable. For each
 * statement we draw random coefficients until they meet
 * [its condition](#epifanov2016-model-hypotheses).
 */
#include "support/chapter.h"

#include "core/lattice_cycle.h"

enum {
    SPARSE = 10 /* a test that integrates is made on one sample in so many */
};

static const double ROUNDING = 1e-12;
static const double ZERO = 1e-7; /* an eigenvalue; the differences are good to 1e-9 */

/* Each predator breaks even at a density of prey up to twice the resource. NULL asks nothing. */
static epifanov_uniform draw(gsl_rng *rng, epifanov_hypothesis holds)
{
    epifanov_uniform p;
    double *free_choices[] = {&p.mu1, &p.l12, &p.l13, &p.p0, &p.mu21, &p.mu31};
    do {
        for (size_t k = 0; k < PP_COUNT(free_choices); k++) {
            *free_choices[k] = pp_random_log_uniform(rng, 0.4, 4);
        }
        p.l2 = pp_random_uniform(rng, 0.05, 2) * p.p0 * p.mu21;
        p.l3 = pp_random_uniform(rng, 0.05, 2) * p.p0 * p.mu31;
    } while (holds && !holds(&p));
    return p;
}

static pp_ode equations(epifanov_uniform *p)
{
    return (pp_ode){SPECIES, epifanov_uniform_field, NULL, p};
}

/**
 * Stability is judged from a Jacobian taken by differences, so the paper's own analysis plays no
 * part. A sample whose deciding eigenvalue is too near to zero is undecided.
 */

typedef struct {
    double y[SPECIES];
    bool rests;
    double smallest;         /* the least modulus of an eigenvalue */
    double growth;           /* the largest real part */
    double complex crossing; /* the rightmost eigenvalue but the smallest: across a family */
} point;

static pp_status linearise(epifanov_uniform *p, point *at)
{
    pp_ode ode = equations(p);
    double rate[SPECIES];
    double jacobian[SPECIES * SPECIES];
    double complex values[SPECIES];
    epifanov_uniform_field(0, at->y, rate, p);
    pp_ode_jacobian(&ode, 0, at->y, jacobian);
    PP_TRY(pp_eigen_solve(SPECIES, jacobian, values, NULL));
    at->rests = pp_max_norm(SPECIES, rate) < ROUNDING * pp_max_norm(PP_COUNT(jacobian), jacobian);
    at->smallest = fmin(cabs(values[0]), fmin(cabs(values[1]), cabs(values[2])));
    at->growth = creal(values[0]);
    at->crossing = values[cabs(values[0]) == at->smallest];
    return PP_OK;
}

static void check_positive(pp_sample *sample, const char *name, const point *at, double value)
{
    pp_check_if(sample, name, !(at->rests && fabs(value) <= ZERO), at->rests && value > 0);
}

typedef void (*formula)(const epifanov_uniform *p, double y[SPECIES]);

static void prey_alone(const epifanov_uniform *p, double y[SPECIES])
{
    y[U] = p->p0;
    y[V] = y[W] = 0;
}

static pp_status check_isolated_points(pp_sample *sample)
{
    static const struct {
        const char *name;
        epifanov_hypothesis condition;
        formula place;
        double sign; /* of the growth rate, as claimed */
    } claims[] = {{"prey_alone", epifanov_prey_alone_is_stable, prey_alone, -1},
                  {"a4_stable", epifanov_a4_is_stable, epifanov_uniform_without_w, -1},
                  {"a4_unstable", epifanov_a4_is_unstable, epifanov_uniform_without_w, 1},
                  {"a5_stable", epifanov_a5_is_stable, epifanov_uniform_without_v, -1},
                  {"a5_unstable", epifanov_a5_is_unstable, epifanov_uniform_without_v, 1}};
    for (size_t k = 0; k < PP_COUNT(claims); k++) {
        epifanov_uniform p = draw(sample->rng, claims[k].condition);
        point at;
        claims[k].place(&p, at.y);
        PP_TRY(linearise(&p, &at));
        check_positive(sample, claims[k].name, &at, claims[k].sign * at.growth);
        if (claims[k].place != prey_alone) {
            check_positive(sample, "isolated", &at, at.smallest);
        }
    }
    return PP_OK;
}

/**
 * The origin needs another test. Its eigenvalues are 0, $-l_2$ and $-l_3$, so it is unstable only
 * through the term $\mu_1 u^2$. Under that term alone the prey grows tenfold in the time
 * $0.9/(\mu_1 u)$. We start close to the origin, and ask for half of that.
 */

static pp_status check_origin(pp_sample *sample)
{
    const double near = 1e-4;
    epifanov_uniform p = draw(sample->rng, NULL);
    pp_ode ode = equations(&p);
    pp_lattice lattice = pp_lattice_from_ode(&ode, true);
    double y[] = {near * p.p0, near * near, near * near};
    PP_TRY(pp_radau_sample(&lattice, near, 0.9 / (p.mu1 * y[U]), y, 1, NULL, NULL));
    pp_check(sample, "origin", y[U] > 5 * near * p.p0);
    return PP_OK;
}

/**
 * For $l_2\mu_{31} = l_3\mu_{21}$ the field $(0, l_3 w, -l_2 v)$ is orthogonal to the flow at any
 * state. These are also the equations of a uniform state on our ring, with $\kappa = 0$ and
 * $\gamma = \mu_{31}/\mu_{21}$, whatever the diffusion and the taxis.
 */

static void check_equations(pp_sample *sample)
{
    epifanov_uniform p = draw(sample->rng, NULL);
    p.l3 = epifanov_cosymmetric_l3(&p);
    p.p0 = 1;
    epifanov_setting setting = {.nodes = 3,
                                .coefficients = {.k1 = 0.7,
                                                 .k2 = 0.4,
                                                 .k3 = 1.3,
                                                 .alpha = 0.6,
                                                 .b12 = -0.9,
                                                 .b21 = 0.8,
                                                 .mu1 = p.mu1,
                                                 .l12 = p.l12,
                                                 .l13 = p.l13,
                                                 .mu21 = p.mu21,
                                                 .l2 = p.l2,
                                                 .gamma = p.mu31 / p.mu21}};
    epifanov_system *ring = epifanov_system_alloc(&setting);
    double rates[3 * SPECIES];
    for (size_t m = 0; m < PP_COUNT(rates); m++) {
        ring->y[m] = m < SPECIES ? pp_random_uniform(sample->rng, 0.01, 2) : ring->y[m - SPECIES];
    }
    double rate[SPECIES];
    double field[SPECIES];
    ring->lattice.field(ring->y, rates, ring->lattice.context);
    epifanov_uniform_field(0, ring->y, rate, &p);
    epifanov_uniform_cosymmetry(&p, ring->y, field);
    epifanov_system_free(ring);
    double rounding = ROUNDING * (1 + pp_max_norm(SPECIES, rate));
    pp_check(sample, "uniform", pp_max_distance(SPECIES, rates, rate) < rounding);
    pp_check(sample, "cosymmetry",
             fabs(pp_dot(SPECIES, rate, field)) < rounding * pp_max_norm(SPECIES, field));
}

/**
 * A member of the family has one zero eigenvalue. The other two decide its stability, and at
 * $2 l_2 = \mu_{21} p_0$ they should be purely imaginary, whichever member it is.
 */

static pp_status draw_member(gsl_rng *rng, epifanov_uniform *p, point *at)
{
    p->l3 = epifanov_cosymmetric_l3(p);
    epifanov_uniform_member(p, pp_random_uniform(rng, 0.01, 0.99), at->y);
    return linearise(p, at);
}

static pp_status check_family(pp_sample *sample)
{
    point at;
    epifanov_uniform p = draw(sample->rng, epifanov_family_exists);
    PP_TRY(draw_member(sample->rng, &p, &at));
    pp_check(sample, "family", at.rests && at.y[V] > 0 && at.y[W] > 0 && at.smallest < ZERO);

    p = draw(sample->rng, epifanov_family_is_stable);
    PP_TRY(draw_member(sample->rng, &p, &at));
    check_positive(sample, "family_stable", &at, -creal(at.crossing));

    p.l2 = epifanov_hopf_l2(&p);
    PP_TRY(draw_member(sample->rng, &p, &at));
    pp_check(sample, "together",
             at.rests && fabs(creal(at.crossing)) < ZERO && fabs(cimag(at.crossing)) > ZERO);
    return PP_OK;
}

/**
 * Just past that point each member should be unstable, with a small stable cycle around it.
 * Shooting finds the cycle, with $l_3$ as the bordering parameter, which must come back unchanged.
 */

static double share_condition(const double *y, double *gradient, void *ratio)
{
    gradient[U] = 0;
    gradient[V] = 1 / y[V];
    gradient[W] = -1 / y[W];
    return log(y[V] / y[W] / *(const double *)ratio);
}

static pp_status check_cycle(pp_sample *sample)
{
    const double past = 2e-3;
    const double small = 3.5 * sqrt(past); /* a few times the size of the cycle */
    const double predators[SPECIES] = {[V] = 1, [W] = 1};
    epifanov_uniform p = draw(sample->rng, NULL);
    p.l2 = (1 - past) * epifanov_hopf_l2(&p);
    point at;
    PP_TRY(draw_member(sample->rng, &p, &at));
    if (creal(at.crossing) <= 0) {
        pp_check(sample, "cycles", false);
        return PP_OK;
    }
    double ratio = at.y[V] / at.y[W];
    pp_ode ode = equations(&p);
    pp_family family = {&p.l3, share_condition, NULL, &ratio};
    pp_cycle_problem problem = {pp_lattice_from_ode(&ode, true), predators, &family, 1e-5, false};
    double y[] = {at.y[U] * (1 + small), at.y[V], at.y[W]};
    double period = 0;
    pp_cycle cycle;
    PP_TRY(pp_cycle_settle(&problem, 2, 1 / ZERO, y, &period));
    PP_TRY(pp_cycle_solve(&problem, y, period, &cycle));
    pp_check_if(sample, "cycles", cycle.stability != PP_CYCLE_UNDECIDED,
                cycle.stability == PP_CYCLE_STABLE && pp_agree(y[U], at.y[U], small) &&
                    pp_agree(p.l3, epifanov_cosymmetric_l3(&p), ZERO));
    return PP_OK;
}

static pp_status trial(pp_sample *sample)
{
    check_equations(sample);
    PP_TRY(check_isolated_points(sample));
    PP_TRY(check_family(sample));
    if (sample->index % SPARSE == 0) {
        PP_TRY(check_origin(sample));
        PP_TRY(check_cycle(sample));
    }
    return PP_OK;
}

static const pp_parameter parameters[] = {
    {"samples", 200, 1, 5000, PP_INTEGER, "random coefficient sets for each statement"},
    {"seed", 1, 0, 1e9, PP_INTEGER, "seed of the random numbers"},
    {0}};

const pp_experiment epifanov_appendix = {
    .summary = "every statement of the appendix, on random coefficients",
    .order = 90,
    .parameters = {parameters},
    .trial = trial};

/**
 * Every statement holds in all of its {{family_trials}} samples; the two that need an integration
 * have {{cycles_trials}} each.
 *
 * {{claims appendix-*}}
 */
