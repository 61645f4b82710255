/**
 * ## The hypotheses of the theorems without delay
 *
 * Each theorem on where trajectories end is a hypothesis on the coefficients and a conclusion on
 * the fate of a trajectory. We grant what the paper takes for granted, and everywhere alike:
 *
 * - Wherever $K = (r - d_1)/a_1$ stands as a bound on the prey, $r > d_1$. That is in theorems 3.2,
 *   4.1, 5.2 and 6.5.
 * - Theorem 4.1 refers to its proof for $M_2$ and for the letter in its second condition, which is
 *   $\kappa$. The proof has $M_2$ from theorem 3.2, so $\xi > 0$.
 * - Theorem 6.7 is about the $E^*$ of section 6, which has $c a_2 > b d_2$ and is defined by the only
 *   positive root of a cubic. So it speaks of sets with just one interior equilibrium.
 */
#include "hypotheses.h"

#include "formulas.h"
#include "section_seven.h"

/* A trajectory at rest is only near its limit, and a bound may be attained there. */
static const double SLACK = 1 + 1e-3;

static bool prey_viable(const mondal_model *p)
{
    return p->r > p->d1 && p->a1 > 0;
}

static bool prey_doomed(const mondal_model *p)
{
    return p->r < p->d1;
}

static bool bounded_hypothesis(const mondal_model *p)
{
    return prey_viable(p) && mondal_xi(p) > 0;
}

static bool within_bounds(const mondal_model *p, const mondal_fate *fate)
{
    double x = fate->state[MONDAL_X];
    double y = fate->state[MONDAL_Y];
    return x <= SLACK * mondal_prey_alone(p) && !(x + y / p->c > SLACK * mondal_total_bound(p));
}

static bool persistence(const mondal_model *p)
{
    return bounded_hypothesis(p) && mondal_prey_floor(p) > 0 &&
           mondal_second_stated_condition(p) > 0;
}

/* The proof defines kappa only where it is positive. */
static bool persistence_as_printed(const mondal_model *p)
{
    return persistence(p) && mondal_first_stated_condition(p) > 0;
}

static bool above_floors(const mondal_model *p, const mondal_fate *fate)
{
    return SLACK * fate->state[MONDAL_X] >= mondal_prey_floor(p) &&
           SLACK * fate->state[MONDAL_Y] >= mondal_predator_floor(p);
}

static bool starvation(const mondal_model *p)
{
    return prey_viable(p) && mondal_starvation_margin(p) > 0;
}

/* Ours: any r, with max(K, 0) for K. */
static bool starvation_at_any_r(const mondal_model *p)
{
    return p->a1 > 0 && mondal_starvation_margin(p) > 0 && mondal_food_deficit(p) > 0;
}

static bool both_doomed(const mondal_model *p)
{
    return prey_doomed(p) && mondal_food_deficit(p) > 0;
}

static bool only_predator_viable(const mondal_model *p)
{
    return prey_doomed(p) && mondal_food_deficit(p) < 0;
}

bool mondal_prey_pays(const mondal_model *p)
{
    return p->c * p->a2 > p->b * p->d2;
}

static bool dulac(const mondal_model *p)
{
    double states[MONDAL_MAX_INTERIOR][MONDAL_SPECIES];
    return mondal_prey_pays(p) && mondal_dulac_margin(p) > 0 && mondal_coexistence(p, states) == 1;
}

bool mondal_concludes(const mondal_limit_theorem *theorem, const mondal_model *p,
                      const mondal_fate *fate)
{
    return theorem->may_end_at[fate->kind] && (!theorem->bound || theorem->bound(p, fate));
}

/* The four flags allow an end at E0, E1, E2 and E*. */
const mondal_limit_theorem mondal_limit_theorems[MONDAL_LIMIT_THEOREMS] = {
    {"bounds",
     "3.2: the bounds on prey and total",
     bounded_hypothesis,
     {1, 1, 1, 1},
     within_bounds},
    {"persistence", "4.1: both species persist", persistence, {0, 0, 0, 1}},
    {"persistence_printed",
     "4.1: with c in its first condition",
     persistence_as_printed,
     {0, 0, 0, 1}},
    {"persistence_repaired",
     "4.1: the lower bounds in its proof",
     persistence,
     {0, 0, 0, 1},
     above_floors},
    {"prey_dies", "5.1: the prey dies out", prey_doomed, {1, 0, 1, 0}},
    {"predator_dies", "5.2: the predator dies out", starvation, {1, 1, 0, 0}},
    {"predator_dies_repaired", "5.2: extended to any r", starvation_at_any_r, {1, 1, 0, 0}},
    {"e0_global", "note to 6.5: E₀ attracts all", both_doomed, {1, 0, 0, 0}},
    {"e1_global", "6.5: E₁ attracts all", starvation, {0, 1, 0, 0}},
    {"e2_global", "6.6: E₂ attracts all", only_predator_viable, {0, 0, 1, 0}},
    {"star_global", "6.7: coexistence attracts all", dulac, {0, 0, 0, 1}},
    {"star_global_repaired", "6.7: on a second series of samples", dulac, {0, 0, 0, 1}},
};

/**
 * Theorems 6.1 to 6.4 decide the local stability of each kind of equilibrium by inequalities.
 */
bool mondal_locally_stable(const mondal_model *p, mondal_kind kind, const double *state)
{
    switch (kind) {
    case MONDAL_E0:
        return p->r < p->d1 && mondal_food_deficit(p) > 0;
    case MONDAL_E1:
        return mondal_critical_d2_at_e1(p) < p->d2;
    case MONDAL_E2:
        return mondal_printed_j2(p).a11 < 0;
    default:
        return mondal_stable_by_theorem(mondal_paper_characteristic(p, state));
    }
}

/**
 * Theorems 6.8 to 6.11 each name an equilibrium, a coefficient and its critical value. We grant
 * that the equilibrium exists, that the critical value is positive, and that the coefficients are
 * generic.
 */
static bool food_is_short(const mondal_model *p)
{
    return mondal_food_deficit(p) > 0;
}

static bool fear_can_exclude(const mondal_model *p)
{
    return mondal_predator_alone(p) > 0 && mondal_critical_k(p) > 0;
}

const mondal_exchange mondal_exchanges[MONDAL_EXCHANGES] = {
    {8, MONDAL_E0, MONDAL_X, offsetof(mondal_model, d1), food_is_short, mondal_critical_d1,
     mondal_delta2_for_deaths, mondal_delta3_of_6_8},
    {9, MONDAL_E0, MONDAL_Y, offsetof(mondal_model, d2), prey_doomed, mondal_critical_d2_at_e0,
     mondal_delta2_for_deaths, mondal_delta3_of_6_9},
    {10, MONDAL_E1, MONDAL_Y, offsetof(mondal_model, d2), prey_viable, mondal_critical_d2_at_e1,
     mondal_delta2_for_deaths, mondal_delta3_of_6_10},
    {11, MONDAL_E2, MONDAL_X, offsetof(mondal_model, k), fear_can_exclude, mondal_critical_k,
     mondal_delta2_of_6_11, mondal_delta3_of_6_11},
};

double *mondal_varied(const mondal_exchange *theorem, mondal_model *p)
{
    return (double *)((char *)p + theorem->coefficient);
}
