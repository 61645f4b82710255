/* Mondal and Samanta (2021): the equilibrium, its four delay thresholds and their directions. */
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
    const char *claim, *words, *held;
    lag varied;
    direction to_prove;
} delay_case;

static const delay_case CASES[] = {
    {"tau2-alone", "τ2 grows with τ1 = 0", "0", TAU2, SUPERCRITICAL},
    {"tau1-alone", "τ1 grows with τ2 = 0", "0", TAU1, SUBCRITICAL},
    {"tau2-given-tau1", "τ2 grows with τ1 = 5.5", "tau1", TAU2, SUPERCRITICAL},
    {"tau1-given-tau2", "τ1 grows with τ2 = 2.5", "tau2", TAU1, SUPERCRITICAL}};

static decision only_positive_equilibrium(const delay_system *system, vector *equilibrium)
{
    const constants *p = system->p;
    if (!ball_is_positive(formula_value("1 - m", p))) {
        return decision_undecided("the bounds on the equilibrium need m < 1");
    }
    region quadrant = {
        .high = {ball_upper(formula_value(LARGEST_X, p)), ball_upper(formula_value(LARGEST_Y, p))}};
    delay_system per_head = {&INTERIOR, p};
    equations interior = delay_equilibrium_equations(&per_head);
    vector found;
    decision none = zero_exclude(&interior, quadrant, NULL, &found);
    if (none.outcome != REFUTED) {
        return decision_given(none, (decision){REFUTED, "there is no positive equilibrium"});
    }
    vector second;
    decision unique = zero_exclude(&interior, quadrant, &found, &second);

    /* Enclosed again from (7.1) itself, so that nothing below rests on (6.1) and (6.2). */
    equations at_rest = delay_equilibrium_equations(system);
    decision exists = zero_enclose(&at_rest, found, equilibrium);
    for (size_t i = 0; i < MODEL.dimension; i++) {
        exists = decision_given(
            exists, decision_positive(equilibrium->at[i], "the equilibrium is not positive"));
    }
    return decision_given(exists, unique);
}

static void prove_case(certificates *table, const delay_case *c, const delay_system *system,
                       const vector *equilibrium, decision exists)
{
    linearisation linear = delay_linearise(system, equilibrium);
    ball held = formula_value(c->held, system->p);
    crossing hopf;
    decision threshold =
        decision_given(exists, delay_threshold(&linear, c->varied, held, LONGEST_DELAY, &hopf));
    certificate_write(table, c->claim, hopf.tau[c->varied], threshold,
                      "As %s, E* is asymptotically stable from 0 up to this delay, where one "
                      "simple pair of roots crosses the imaginary axis to the right.",
                      c->words);

    ball l1 = delay_lyapunov(system, equilibrium, &hopf);
    bool subcritical = c->to_prove == SUBCRITICAL;
    decision sign = decision_positive(subcritical ? l1 : ball_neg(l1), "that sign was not found");
    char claim[MAX_CLAIM];
    snprintf(claim, sizeof claim, "%s-l1", c->claim);
    certificate_write(table, claim, l1, decision_given(threshold, sign),
                      "The first Lyapunov coefficient at that threshold is %s.",
                      subcritical ? "positive: the Hopf bifurcation is subcritical"
                                  : "negative: the Hopf bifurcation is supercritical");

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
                      "With set (8.2), system (7.1) has exactly one positive equilibrium E*, and "
                      "this is its x.");
    certificate_write(table, "fig14-y", equilibrium.at[1], exists, "This is the y of E*.");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        prove_case(table, &CASES[i], &system, &equilibrium, exists);
    }
    return true;
}
