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
 * The appendix lists the equilibria of this system and says when each is stable. Each predator
 * breaks even at a certain density of prey, $l_2/\mu_{21}$ or $l_3/\mu_{31}$, and every condition is
 * one on these two levels. For each statement we draw random coefficients with the levels in its
 * range. Stability is judged from a Jacobian taken by differences, so the paper's own analysis plays
 * no part.
 */
#include "model_uniform.h"

#include "core/cycle.h"
#include "core/linalg.h"
#include "core/radau.h"
#include "core/random.h"

#include <math.h>

static const double ROUNDING = 1e-12;
static const double ZERO = 1e-7;   /* an eigenvalue; the differences are good to 1e-9 */
static const double MARGIN = 0.01; /* keeps a sample off the edges of its range */

typedef struct {
    gsl_rng *rng;
    epifanov_uniform p;
    pp_status status;
} trial;

static double between(trial *t, double low, double high)
{
    return pp_random_uniform(t->rng, low + MARGIN * (high - low), high - MARGIN * (high - low));
}

/* The levels at which v and w break even, in units of p0. The paper's epsilon is positive when
 * that of w is the lower. */
static void draw(trial *t, double level_v, double level_w)
{
    double *free_choices[] = {&t->p.mu1, &t->p.l12, &t->p.l13, &t->p.p0, &t->p.mu21, &t->p.mu31};
    for (size_t k = 0; k < PP_COUNT(free_choices); k++) {
        *free_choices[k] = pp_random_log_uniform(t->rng, 0.4, 4);
    }
    t->p.l2 = level_v * t->p.p0 * t->p.mu21;
    t->p.l3 = level_w * t->p.p0 * t->p.mu31;
}

static pp_ode equations(trial *t)
{
    return (pp_ode){SPECIES, epifanov_uniform_field, NULL, &t->p};
}

/* Whether y is an equilibrium with so many unstable and neutral directions; ANY is one or more. */
enum {
    ANY = -1
};

static bool rests(trial *t, const double *y, int unstable, int neutral)
{
    pp_ode ode = equations(t);
    double rate[SPECIES];
    double jacobian[SPECIES * SPECIES];
    double complex values[SPECIES] = {0};
    epifanov_uniform_field(0, y, rate, &t->p);
    pp_ode_jacobian(&ode, 0, y, jacobian);
    t->status = t->status == PP_OK ? pp_eigen_solve(SPECIES, jacobian, values, NULL) : t->status;
    int growing = 0;
    for (size_t k = 0; k < SPECIES; k++) {
        growing += creal(values[k]) > ZERO;
        neutral -= fabs(creal(values[k])) <= ZERO;
    }
    return pp_max_norm(SPECIES, rate) < ROUNDING * pp_max_norm(PP_COUNT(jacobian), jacobian) &&
           neutral == 0 && (unstable == ANY ? growing > 0 : growing == unstable);
}

/**
 * The origin needs another test. Its eigenvalues are 0, $-l_2$ and $-l_3$, so it is unstable only
 * through the term $\mu_1 u^2$. We start close to it and watch the prey leave.
 */

static bool origin_is_unstable(trial *t)
{
    const double near = 1e-4;
    double level = between(t, 0.1, 2);
    draw(t, level, between(t, 0.1, 2));
    pp_ode ode = equations(t);
    pp_lattice lattice = pp_lattice_from_ode(&ode, true);
    double y[] = {near * t->p.p0, near * near, near * near};
    /* Under u' = mu1 u^2 the prey would grow tenfold in this time. */
    t->status = pp_radau_sample(&lattice, near, 0.9 / (t->p.mu1 * y[U]), y, 1, NULL, NULL);
    return y[U] > 5 * near * t->p.p0;
}

static bool prey_alone_is_stable(trial *t)
{
    double level = between(t, 1, 3);
    draw(t, level, between(t, 1, 3));
    return rests(t, (double[]){t->p.p0, 0, 0}, 0, 0);
}

/* `level` belongs to the predator that is present; the other's is higher or lower. */
static bool one_predator(trial *t, size_t present, double lowest, bool other_is_higher)
{
    double level = between(t, lowest, 1);
    double other = other_is_higher ? between(t, level, 2) : between(t, 0, level);
    double y[SPECIES];
    draw(t, present == V ? level : other, present == V ? other : level);
    (present == V ? epifanov_uniform_without_w : epifanov_uniform_without_v)(&t->p, y);
    return y[present] > 0 && rests(t, y, other_is_higher ? 0 : ANY, 0);
}

static bool a4_is_stable(trial *t)
{
    return one_predator(t, V, 0.5, true);
}

static bool a4_is_unstable(trial *t)
{
    return one_predator(t, V, 0.05, false);
}

static bool a5_is_stable(trial *t)
{
    return one_predator(t, W, 0.5, true);
}

static bool a5_is_unstable(trial *t)
{
    return one_predator(t, W, 0.05, false);
}

static bool both_are_isolated(trial *t)
{
    return a4_is_unstable(t) && a5_is_unstable(t) && a4_is_stable(t) && a5_is_stable(t);
}

static bool cosymmetry_is_orthogonal(trial *t)
{
    double level = between(t, 0, 2);
    draw(t, level, level);
    double y[SPECIES];
    double rate[SPECIES];
    double field[SPECIES];
    for (size_t i = 0; i < SPECIES; i++) {
        y[i] = between(t, 0, 2);
    }
    epifanov_uniform_field(0, y, rate, &t->p);
    epifanov_uniform_cosymmetry(&t->p, y, field);
    return fabs(pp_dot(SPECIES, rate, field)) < ROUNDING * pp_dot(SPECIES, field, field) / MARGIN;
}

static bool member_rests(trial *t, double level, int unstable, int neutral, double *y)
{
    draw(t, level, level);
    epifanov_uniform_member(&t->p, between(t, 0, 1), y);
    return y[V] > 0 && y[W] > 0 && rests(t, y, unstable, neutral);
}

static bool family_is_stable(trial *t)
{
    double y[SPECIES];
    return member_rests(t, between(t, 0.5, 1), 0, 1, y);
}

static bool family_exists(trial *t)
{
    double y[SPECIES];
    return family_is_stable(t) && member_rests(t, between(t, 0.05, 0.5), ANY, 1, y);
}

static bool all_lose_stability_together(trial *t)
{
    double y[SPECIES];
    return member_rests(t, 0.5, 0, SPECIES, y);
}

/**
 * At $2 l_2 = \mu_{21} p_0$ all members of the family lose their stability together. Just past that
 * point, each should have a small stable cycle around it. Shooting finds it,
 * with $l_3$ as the bordering parameter, which must come back unchanged.
 */

static double share_condition(const double *y, double *gradient, void *ratio)
{
    gradient[U] = 0;
    gradient[V] = 1 / y[V];
    gradient[W] = -1 / y[W];
    return log(y[V] / y[W] / *(const double *)ratio);
}

static bool cycles_branch_off(trial *t)
{
    const double past = 1e-3; /* the cycle's size is about the square root of this */
    const double predators[SPECIES] = {[V] = 1, [W] = 1};
    double y[SPECIES];
    bool is_unstable = member_rests(t, 0.5 - past, ANY, 1, y);
    double ratio = y[V] / y[W];
    double l3 = t->p.l3;
    pp_ode ode = equations(t);
    pp_family family = {&t->p.l3, share_condition, NULL, &ratio};
    pp_cycle_problem problem = {pp_lattice_from_ode(&ode, true), predators, &family, MARGIN * past,
                                false};
    double period = 0;
    pp_cycle cycle = {0};
    y[U] *= 1 + 5 * sqrt(past);
    t->status = t->status == PP_OK ? pp_cycle_settle(&problem, 2, 1 / ZERO, y, &period) : t->status;
    t->status = t->status == PP_OK ? pp_cycle_solve(&problem, y, period, &cycle) : t->status;
    return is_unstable && cycle.stability == PP_CYCLE_STABLE && fabs(t->p.l3 / l3 - 1) < ZERO &&
           fabs(y[U] / t->p.p0 - 0.5) < 5 * sqrt(past);
}

/* On a ring with kappa = 0 a uniform state changes as these equations say. */
static bool ring_stays_uniform(trial *t)
{
    double level = between(t, 0, 2);
    draw(t, level, level);
    epifanov_uniform *p = &t->p;
    p->p0 = 1;
    epifanov_setting setting = {.nodes = 3};
    setting.coefficients = (epifanov_coefficients){.k1 = p->l12,
                                                   .k2 = p->l13,
                                                   .k3 = p->mu1,
                                                   .alpha = p->mu21,
                                                   .b21 = p->mu31, /* any will do */
                                                   .mu1 = p->mu1,
                                                   .l12 = p->l12,
                                                   .l13 = p->l13,
                                                   .mu21 = p->mu21,
                                                   .l2 = p->l2,
                                                   .gamma = p->mu31 / p->mu21};
    epifanov_system *ring = epifanov_system_alloc(&setting);
    double rate[SPECIES];
    double rates[3 * SPECIES];
    for (size_t m = 0; m < PP_COUNT(rates); m++) {
        ring->y[m] = m < SPECIES ? between(t, 0, 1) : ring->y[m - SPECIES];
    }
    epifanov_uniform_field(0, ring->y, rate, p);
    ring->lattice.field(ring->y, rates, ring->lattice.context);
    epifanov_system_free(ring);
    bool agrees = true;
    for (size_t m = 0; m < PP_COUNT(rates); m++) {
        agrees = agrees && fabs(rates[m] - rate[m % SPECIES]) < ROUNDING;
    }
    return agrees;
}

static pp_status compute(pp_run *run)
{
    static const struct {
        const char *name;
        bool (*holds)(trial *t);
        size_t cost; /* a costly test gets fewer samples */
    } statements[] = {{"uniform", ring_stays_uniform, 1},
                      {"origin", origin_is_unstable, 10},
                      {"prey_alone", prey_alone_is_stable, 1},
                      {"isolated", both_are_isolated, 1},
                      {"cosymmetry", cosymmetry_is_orthogonal, 1},
                      {"family", family_exists, 1},
                      {"family_stable", family_is_stable, 1},
                      {"a4_stable", a4_is_stable, 1},
                      {"a4_unstable", a4_is_unstable, 1},
                      {"a5_stable", a5_is_stable, 1},
                      {"a5_unstable", a5_is_unstable, 1},
                      {"together", all_lose_stability_together, 1},
                      {"cycles", cycles_branch_off, 10}};
    for (size_t k = 0; k < PP_COUNT(statements); k++) {
        pp_tally tally = {0};
        for (size_t index = 0; index < pp_run_count(run, "samples"); index += statements[k].cost) {
            trial t = {.rng = pp_random_alloc(pp_run_count(run, "seed"),
                                              index * PP_COUNT(statements) + k)};
            pp_tally_add(&tally, statements[k].holds(&t));
            gsl_rng_free(t.rng);
            if (t.status != PP_OK) {
                return pp_fail(PP_FAILED, "%s, sample %zu: %s", statements[k].name, index,
                               pp_last_error());
            }
        }
        pp_report_tally(run, statements[k].name, tally);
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
    .compute = compute};

/**
 * Every statement holds in all of its {{family_trials}} samples; the two that need an integration
 * have {{cycles_trials}} each.
 *
 * {{claims appendix-*}}
 */
