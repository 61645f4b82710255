/* Mondal and Samanta (2021): the equilibrium, its four delay thresholds and their directions; and
 * the counterexamples to its theorems. */
#include "verification/certify/certificate.h"
#include "verification/certify/delay.h"

/* Set (8.2), and the delays that section 8 holds fixed. */
static const char PARAMETERS[] = "r=1.5 d1=0.05 k=0.2 d2=0.1 a1=0.1 a2=2 b=2 c=0.35 A=3 alpha=0.3 "
                                 "eta=0.4 e=3 m=0.1 tau1=5.5 tau2=2.5";

/* System (7.1). */
static const delay_model MODEL = {
    .dimension = 2,
    .names = {"x", "y", "x(t-tau1)", "y(t-tau1)", "x(t-tau2)", "y(t-tau2)"},
    .rates = {"r*x/(1 + k*y(t-tau1)) - d1*x - a1*x*x"
              " - a2*(1 - m)*x*y/(1 + alpha*eta*A + b*(1 - m)*x + e*y)",

              "c*a2*((1 - m)*x(t-tau2) + eta*A)*y(t-tau2)"
              "/(1 + alpha*eta*A + b*(1 - m)*x(t-tau2) + e*y(t-tau2)) - d2*y"}};

/* Equations (6.1) and (6.2): the rates at rest, divided by x and by y. */
static const delay_model INTERIOR = {
    .dimension = 2,
    .names = {"x", "y", "x(t-tau1)", "y(t-tau1)", "x(t-tau2)", "y(t-tau2)"},
    .rates = {"r/(1 + k*y) - d1 - a1*x - a2*(1 - m)*y/(1 + alpha*eta*A + b*(1 - m)*x + e*y)",
              "c*a2*((1 - m)*x + eta*A)/(1 + alpha*eta*A + b*(1 - m)*x + e*y) - d2"}};

/* For m < 1, dropping terms of one sign from those two bounds every positive solution. */
static const char LARGEST_X[] = "r/a1";
static const char LARGEST_Y[] = "c*a2*(r/a1 + eta*A)/(d2*e)";

/* The paper's a21, with the factor b(1 - m) left out of its second term. */
static const char DENOMINATOR[] = "1 + alpha*eta*A + b*(1 - m)*x + e*y";
static const char SLIPPED_A21[] = "y*(c*a2*(1 - m)/D - c*a2*(eta*A + (1 - m)*x)/(D*D))";

static const double LONGEST_DELAY = 200;

typedef enum {
    SUPERCRITICAL,
    SUBCRITICAL
} direction;

typedef struct {
    const char *claim;
    lag varied;
    bool other_held; /* at its value among the parameters; otherwise at zero */
    direction to_prove;
    const char *changes; /* of a counterexample, from the paper's parameters */
} delay_case;

static const delay_case CASES[] = {{"tau2-alone", TAU2, false, SUPERCRITICAL, NULL},
                                   {"tau1-alone", TAU1, false, SUBCRITICAL, NULL},
                                   {"tau2-given-tau1", TAU2, true, SUPERCRITICAL, NULL},
                                   {"tau1-given-tau2", TAU1, true, SUPERCRITICAL, NULL}};

/* Theorems 7.2 to 7.5 call the bifurcation supercritical. The paper's own set serves against 7.3. */
static const delay_case SUBCRITICAL_CASES[] = {
    {"against-7-2", TAU2, false, SUBCRITICAL,
     "r=2 d1=0.1 k=0.1 d2=0.5 a1=0.2 a2=10 b=0.1 c=0.9 A=0.1 alpha=2 eta=0.2 e=5 m=0.1"},
    {"against-7-4", TAU2, true, SUBCRITICAL, "tau1=38"},
    {"against-7-5", TAU1, true, SUBCRITICAL, "tau2=1"}};

/* If this margin is positive there is no cycle, and by theorem 6.7 a unique E* attracts all. */
static const char DULAC_MARGIN[] = "c*e - b*(1 - m)";
static const char BISTABLE[] =
    "r=0.35 d1=0.1 k=0.01 d2=0.5 a1=0.002 a2=1.2 b=1 c=0.5 A=10 alpha=0.1 eta=1 e=2 m=0.5";
static const char PREDATOR_ALONE[] = "(c*a2*eta*A - d2*(1 + alpha*eta*A))/(d2*e)";

static region positive_quadrant(const constants *p)
{
    return (region){
        .high = {ball_upper(formula_value(LARGEST_X, p)), ball_upper(formula_value(LARGEST_Y, p))}};
}

/* Encloses it again from (7.1) itself, so that nothing later rests on (6.1) and (6.2). */
static decision positive_equilibrium(const delay_system *system, vector found, vector *equilibrium)
{
    equations at_rest = delay_equilibrium_equations(system);
    decision exists = zero_enclose(&at_rest, found, equilibrium);
    for (size_t i = 0; i < MODEL.dimension; i++) {
        exists = decision_given(
            exists, decision_positive(equilibrium->at[i], "the equilibrium is not positive"));
    }
    return exists;
}

static decision only_positive_equilibrium(const delay_system *system, vector *equilibrium)
{
    const constants *p = system->p;
    if (!ball_is_positive(formula_value("1 - m", p))) {
        return decision_undecided("the bounds on the equilibrium need m < 1");
    }
    region quadrant = positive_quadrant(p);
    delay_system per_head = {&INTERIOR, p};
    equations interior = delay_equilibrium_equations(&per_head);
    vector found;
    decision none = zero_exclude(&interior, quadrant, NULL, &found);
    if (none.outcome != REFUTED) {
        return decision_given(none, (decision){REFUTED, "there is no positive equilibrium"});
    }
    vector second;
    decision unique = zero_exclude(&interior, quadrant, &found, &second);
    return decision_given(positive_equilibrium(system, found, equilibrium), unique);
}

static void prove_case(certificates *table, const delay_case *c, const delay_system *system,
                       const vector *equilibrium, decision exists)
{
    linearisation linear = delay_linearise(system, equilibrium);
    const char *other = c->varied == TAU1 ? "tau2" : "tau1";
    ball held = formula_value(c->other_held ? other : "0", system->p);
    crossing hopf;
    decision threshold =
        decision_given(exists, delay_threshold(&linear, c->varied, held, LONGEST_DELAY, &hopf));
    certificate_write(table, c->claim, hopf.tau[c->varied], threshold,
                      "As τ%d grows with τ%d = %s, E* is asymptotically stable from 0 up to this "
                      "delay, where one "
                      "simple pair of roots crosses the imaginary axis to the right.",
                      c->varied == TAU1 ? 1 : 2, c->varied == TAU1 ? 2 : 1,
                      c->other_held ? certificate_setting(table, PARAMETERS, other).digits : "0");

    ball l1 = delay_lyapunov(system, equilibrium, &hopf);
    bool subcritical = c->to_prove == SUBCRITICAL;
    decision sign = decision_positive(subcritical ? l1 : ball_neg(l1), "that sign was not found");
    char claim[MAX_CLAIM];
    snprintf(claim, sizeof claim, "%s-l1", c->claim);
    certificate_write(table, claim, l1, decision_given(threshold, sign),
                      "The first Lyapunov coefficient at that threshold is %s.",
                      subcritical ? "positive: the Hopf bifurcation is subcritical"
                                  : "negative: the Hopf bifurcation is supercritical");

    if (c->changes) {
        return;
    }
    constants at_equilibrium = *system->p;
    constants_set(&at_equilibrium, "x", equilibrium->at[0]);
    constants_set(&at_equilibrium, "y", equilibrium->at[1]);
    constants_set(&at_equilibrium, "D", formula_value(DENOMINATOR, &at_equilibrium));
    linear.a[TAU2].at[1][0] = formula_value(SLIPPED_A21, &at_equilibrium);
    threshold =
        decision_given(exists, delay_threshold(&linear, c->varied, held, LONGEST_DELAY, &hopf));
    snprintf(claim, sizeof claim, "%s-slipped", c->claim);
    certificate_write(table, claim, hopf.tau[c->varied], threshold,
                      "That threshold moves here if b(1 − m) is left out of the entry a21.");
}

static void prove_subcritical(certificates *table, const delay_case *c)
{
    constants p = constants_read(PARAMETERS);
    constants_change(&p, c->changes);
    delay_system system = {&MODEL, &p};
    vector equilibrium = {{ball_unknown(), ball_unknown()}};
    table->changes = c->changes;
    prove_case(table, c, &system, &equilibrium, only_positive_equilibrium(&system, &equilibrium));
}

static decision is_stable(const delay_system *system, const vector *equilibrium)
{
    linearisation linear = delay_linearise(system, equilibrium);
    return delay_stable_at_zero(&linear);
}

/* A stable E2 attracts the positive solutions near it, so no E* attracts them all. The set is outside
 * theorem 6.7, since its E* is not unique; the ids below are released names. */
static void prove_bistable(certificates *table)
{
    constants p = constants_read(BISTABLE);
    delay_system system = {&MODEL, &p};
    table->changes = BISTABLE;
    decision applies = decision_positive(formula_value(DULAC_MARGIN, &p), "b(1 − m) < ce fails");
    vector boundary = {{ball_exact(0), formula_value(PREDATOR_ALONE, &p)}};
    decision exists = decision_positive(boundary.at[1], "E2 does not exist");
    certificate_write(
        table, "against-6-7-e2", boundary.at[1],
        decision_given(applies, decision_given(exists, is_stable(&system, &boundary))),
        "Although b(1 − m) < ce, the equilibrium E2 without prey is asymptotically "
        "stable without delays, and this is its y.");

    delay_system per_head = {&INTERIOR, &p};
    equations interior = delay_equilibrium_equations(&per_head);
    vector found[2];
    vector equilibrium = {{ball_unknown(), ball_unknown()}};
    decision stable = decision_undecided("no positive equilibrium was found");
    for (size_t i = 0; i < 2 && stable.outcome != PROVED; i++) {
        const vector *known = i > 0 ? &found[0] : NULL;
        if (zero_exclude(&interior, positive_quadrant(&p), known, &found[i]).outcome != REFUTED) {
            break;
        }
        exists = positive_equilibrium(&system, found[i], &equilibrium);
        stable = decision_given(exists, is_stable(&system, &equilibrium));
    }
    certificate_write(table, "against-6-7-interior", equilibrium.at[0], stable,
                      "So is a positive equilibrium, and this is its x.");
}

bool prove_mondal2021(certificates *table)
{
    constants p = constants_read(PARAMETERS);
    if (!constants_change(&p, table->changes)) {
        return false;
    }
    delay_system system = {&MODEL, &p};
    vector equilibrium = {{ball_unknown(), ball_unknown()}};
    decision exists = only_positive_equilibrium(&system, &equilibrium);
    certificate_write(table, "fig14-x", equilibrium.at[0], exists,
                      "System (7.1) has exactly one positive equilibrium E*, and this is its x.");
    certificate_write(table, "fig14-y", equilibrium.at[1], exists, "This is the y of E*.");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        prove_case(table, &CASES[i], &system, &equilibrium, exists);
    }
    if (!*table->changes) {
        for (size_t i = 0; i < sizeof SUBCRITICAL_CASES / sizeof *SUBCRITICAL_CASES; i++) {
            prove_subcritical(table, &SUBCRITICAL_CASES[i]);
        }
        prove_bistable(table);
        table->changes = "";
    }
    return true;
}
