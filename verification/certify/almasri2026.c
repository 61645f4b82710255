/* Almasri (2026): the 18 critical delays of table 1. */
#include "verification/certify/certificate.h"
#include "verification/certify/delay.h"

/* From the caption of figure 1; the table states none. */
static const char PARAMETERS[] = "mu1=1 eta1=10 d1=1 d2=1";

/* Conditions (6), for the logistic prey of system (5). */
static const char MU2[] = "(mu1/d1 + 1)*d2";
static const char ETA2[] = "(eta1/d1 + 1)*d2";

/* System (5). */
static const delay_model MODEL = {
    .dimension = 3,
    .names = {"x", "y", "z", "x(t-tau1)", "y(t-tau1)", "z(t-tau1)", "x(t-tau2)", "y(t-tau2)",
              "z(t-tau2)"},
    .rates = {"x*(1 - x - y - z)", "-mu1*y + eta1*x(t-tau1)*y(t-tau1) - d1*z*y",
              "-mu2*z + eta2*x(t-tau1)*z(t-tau1) + d2*y(t-tau2)*z(t-tau2)"}};

/* The family (9), and our reading of the table's points: they cut it into seven equal parts. */
static const char *const FAMILY[] = {"s", "1 - s - (eta1*s - mu1)/d1", "(eta1*s - mu1)/d1"};
static const char POINT[] = "mu1/eta1 + i/7*((d1 + mu1)/(d1 + eta1) - mu1/eta1)";

static const struct {
    const char *tau2, *suffix;
} COLUMNS[] = {{"0", "0"}, {"0.1", "01"}, {"0.3", "03"}};

static const double LONGEST_DELAY = 2;

enum {
    POINTS = 6,
    QUADRATIC_TERMS = 3
};

/* The family is a straight line and the rates are quadratic. So they vanish all along it if three
 * Taylor coefficients do, which at small whole parameters comes out with no rounding at all.
 * The line's direction is then a null vector of the Jacobian at each of its points. */
static decision family_is_at_rest(const delay_system *system)
{
    variables s = {1, (const char *[]){"s"}, &(jet){.value = {[1] = ball_exact(1)}}, 2};
    vector origin = {0};
    history direction = {0};
    for (size_t i = 0; i < MODEL.dimension; i++) {
        jet line = formula_jet(FAMILY[i], system->p, &s);
        origin.at[i] = line.value[0];
        for (lag k = NOW; k < LAGS; k++) {
            direction.at[k].at[i] = line.value[1];
        }
    }
    jet rates[MAX_DIMENSION];
    delay_expand(system, &origin, &direction, &(history){0}, rates);
    bool vanish = true;
    for (size_t i = 0; i < MODEL.dimension; i++) {
        for (size_t k = 0; k < QUADRATIC_TERMS; k++) {
            vanish &= ball_is_zero(rates[i].value[k]);
        }
    }
    return vanish ? decision_proved()
                  : decision_undecided("the rates are not exactly zero along the family");
}

static void prove_row(certificates *table, constants p, int i)
{
    constants_set(&p, "i", ball_exact(i));
    constants_set(&p, "s", formula_value(POINT, &p));
    vector point = {0};
    for (size_t j = 0; j < MODEL.dimension; j++) {
        point.at[j] = formula_value(FAMILY[j], &p);
    }
    delay_system system = {&MODEL, &p};
    decision at_rest = family_is_at_rest(&system);
    linearisation linear = delay_linearise(&system, &point);
    linear.on_family = true;
    for (size_t j = 0; j < sizeof COLUMNS / sizeof *COLUMNS; j++) {
        crossing hopf;
        ball tau2 = formula_value(COLUMNS[j].tau2, &p);
        decision threshold = delay_threshold(&linear, TAU1, tau2, LONGEST_DELAY, &hopf);
        char claim[MAX_CLAIM];
        snprintf(claim, sizeof claim, "table1-q%d-tau%s", i, COLUMNS[j].suffix);
        certificate_write(table, claim, hopf.tau[TAU1], decision_given(at_rest, threshold),
                          "At Q%d with τ2 = %s, all roots but the family's simple zero are stable "
                          "from τ1 = 0 up to this delay, where one simple pair crosses to the "
                          "right.",
                          i, COLUMNS[j].tau2);
    }
}

bool prove_almasri2026(certificates *table)
{
    constants p = constants_read(PARAMETERS);
    if (!constants_change(&p, table->changes)) {
        return false;
    }
    constants_set(&p, "mu2", formula_value(MU2, &p));
    constants_set(&p, "eta2", formula_value(ETA2, &p));
    for (int i = 1; i <= POINTS; i++) {
        prove_row(table, p, i);
    }
    return true;
}
