#include "tests/certify/balls.h"

#include "verification/certify/delay.h"

static const constants NONE = {0};
static const vector ORIGIN = {0};
static const double HORIZON = 30;

static delay_model scalar(const char *rate)
{
    return (delay_model){1, {"x", "x1", "x2"}, {rate}};
}

static delay_model planar(const char *x_rate, const char *y_rate)
{
    return (delay_model){2, {"x", "y", "x1", "y1", "x2", "y2"}, {x_rate, y_rate}};
}

static decision threshold(delay_model model, bool on_family, const char *tau2, crossing *first)
{
    linearisation linear = delay_linearise(&(delay_system){&model, &NONE}, &ORIGIN);
    linear.on_family = on_family;
    return delay_threshold(&linear, TAU1, number(tau2), HORIZON, first);
}

TEST(wrights_equation_has_its_known_hopf_point)
{
    delay_model wright = scalar("-pi/2*x1*(1 + x)");
    constants p = {0};
    constants_set(&p, "pi", pi());
    delay_system system = {&wright, &p};
    linearisation linear = delay_linearise(&system, &ORIGIN);
    crossing hopf;
    CHECK_OUTCOME(delay_threshold(&linear, TAU1, ball_exact(0), HORIZON, &hopf), PROVED);
    CHECK_ENCLOSES(hopf.tau[TAU1], "1");
    CHECK_ENCLOSES(hopf.omega, "pi/2");
    CHECK_ENCLOSES(delay_lyapunov(&system, &ORIGIN, &hopf), "(1 - 3*pi/2)/(5*(1 + pi*pi/4))");
}

/* Here c1 = 3 g/(1 + i pi/2) for the term g x^3. */
TEST(a_cubic_term_gives_its_lyapunov_coefficient)
{
    delay_model model = scalar("-1.7*x1 + 0.3*x*x*x");
    crossing hopf;
    CHECK_OUTCOME(threshold(model, false, "0", &hopf), PROVED);
    CHECK_ENCLOSES(delay_lyapunov(&(delay_system){&model, &NONE}, &ORIGIN, &hopf),
                   "3*0.3/(1 + pi*pi/4)/1.7");
}

TEST(the_earliest_of_many_crossings_is_taken_though_its_frequency_is_higher)
{
    crossing first;
    CHECK_OUTCOME(threshold(planar("-0.3*x1", "x - 1.9*y1"), false, "0", &first), PROVED);
    CHECK_ENCLOSES(first.tau[TAU1], "pi/2/1.9");
}

TEST(an_unstable_start_refutes_the_threshold)
{
    crossing first;
    CHECK_OUTCOME(threshold(scalar("0.4*x - 0.3*x1"), false, "0", &first), REFUTED);
    CHECK_OUTCOME(threshold(planar("-x + 3*y1", "x - y"), false, "0", &first), REFUTED);
    CHECK(!ball_is_real(first.tau[TAU1]));
}

/* The polynomial is (lambda + 1)^3 + g, which is stable for g < 8. */
TEST(three_equations_need_the_hurwitz_determinant)
{
    delay_model loop = {
        3, {"x", "y", "z", "x1", "y1", "z1", "x2", "y2", "z2"}, {"-x - 8.1*z1", "x - y", "y - z"}};
    crossing first;
    CHECK_OUTCOME(threshold(loop, false, "0", &first), REFUTED);
    loop.rates[0] = "-x - 7.9*z1";
    CHECK_OUTCOME(threshold(loop, false, "0", &first), PROVED);
}

TEST(a_held_delay_past_its_own_threshold_is_refused)
{
    delay_model model = planar("-1.3*x1", "-y2");
    crossing first;
    CHECK_OUTCOME(threshold(model, false, "1.57", &first), PROVED);
    CHECK_OUTCOME(threshold(model, false, "1.58", &first), UNDECIDED);
}

TEST(no_crossing_and_a_double_crossing_are_undecided)
{
    crossing first;
    CHECK_OUTCOME(threshold(scalar("-2*x - x1"), false, "0", &first), UNDECIDED);
    CHECK_OUTCOME(threshold(planar("-1.3*x1", "-1.3*y1"), false, "0", &first), UNDECIDED);
}

TEST(the_zero_root_of_a_family_is_set_aside_only_on_request)
{
    delay_model model = planar("-1.3*x1", "x");
    crossing first;
    CHECK_OUTCOME(threshold(model, true, "0", &first), PROVED);
    CHECK_ENCLOSES(first.tau[TAU1], "pi/2/1.3");
    CHECK_OUTCOME(threshold(model, false, "0", &first), REFUTED);
}

/* A real root of y' = y - y(t - tau1) passes through zero at tau1 = 1, before the pair of x. */
TEST(a_real_root_through_the_zero_of_a_family_is_not_missed)
{
    crossing first;
    CHECK_OUTCOME(threshold(planar("-1.3*x1", "y - y1"), true, "0", &first), UNDECIDED);
    CHECK_OUTCOME(threshold(planar("-1.3*x1", "(y - y1)/50"), true, "0", &first), PROVED);
}
