#include "tests/certify/balls.h"

#include "core/memory.h"

TEST(a_decimal_is_exact_and_not_the_nearest_double)
{
    CHECK(agree(ball_mul(number("0.1"), ball_exact(10)), ball_exact(1)));
    CHECK(ball_is_positive(ball_sub(ball_exact(0.1), number("0.1"))));
    CHECK(ball_is_zero(number("3.5 - 7/2")));
}

TEST(operators_bind_as_in_arithmetic)
{
    CHECK(agree(number("-2*3 + 20/4/5 - (1 - 4)*2 - 7 - 1"), ball_exact(-7)));
}

TEST(a_malformed_or_undefined_formula_is_unknown)
{
    const char *const formulas[] = {"",      "1 +",   "(2",  "2)",        "2 3",    "pie",
                                    "1.2.3", "2*-3 ", "1/0", "0/(pi-pi)", "0*(1/0)"};
    for (size_t i = 0; i < PP_COUNT(formulas); i++) {
        ball value = number(formulas[i]);
        CHECK(!ball_is_real(value) && !ball_is_nonzero(value) && !ball_is_zero(value));
        CHECK_OUTCOME(decision_positive(value, ""), UNDECIDED);
    }
}

TEST(the_longest_name_wins_and_a_variable_hides_a_constant)
{
    constants p = constants_read("y=100 y2=7");
    jet values[] = {{.value = {ball_exact(3)}}, {.value = {ball_exact(5)}}};
    variables x = {2, (const char *[]){"y", "y(t-1)"}, values, 1};
    CHECK_ENCLOSES(formula_jet("y*y(t-1) + y2", &p, &x).value[0], "22");
}

TEST(only_known_names_and_plain_decimals_change_a_constant)
{
    constants p = constants_read("k=0.2 m=3");
    CHECK(constants_change(&p, " k=0.23 "));
    CHECK_ENCLOSES(formula_value("k*m", &p), "0.69");
    const char *const refused[] = {"q=1",  "k",     "k=",    "k=-1",
                                   "k=1x", "k=1e3", "k=1\"", "a_name_too_long_to_keep=1"};
    for (size_t i = 0; i < PP_COUNT(refused); i++) {
        constants copy = p;
        CHECK(!constants_change(&copy, refused[i]));
    }
}

/* With x = 2 + t + d, x^2/(1 + x) = x - 1 + 1/(3 + t + d). */
TEST(jets_give_taylor_coefficients_and_their_slopes)
{
    jet at = {{ball_exact(2), ball_exact(1)}, {ball_exact(1)}};
    jet f =
        formula_jet("x*x/(1 + x)", &(constants){0}, &(variables){1, (const char *[]){"x"}, &at, 4});
    const char *const values[] = {"4/3", "8/9", "1/27", "-1/81"};
    const char *const slopes[] = {"8/9", "2/27", "-3/81", "4/243"};
    for (size_t k = 0; k < PP_COUNT(values); k++) {
        CHECK_ENCLOSES(f.value[k], values[k]);
        CHECK_ENCLOSES(f.slope[k], slopes[k]);
    }
    CHECK(!ball_is_real(f.value[PP_COUNT(values)]));
}
