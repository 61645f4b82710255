#include "tests/certify/balls.h"

#include "verification/certify/flow.h"

static const constants NONE = {0};

static regime rotation(guard until, guard stays)
{
    return (regime){2, {"x", "y"}, {"-y", "x"}, until, stays};
}

/* At (1, 0), with slopes by the radius. */
static flow_state on_unit_circle(void)
{
    return (flow_state){.value = {{ball_exact(1)}}, .slope = {{ball_exact(1)}}};
}

TEST(a_rotation_switches_at_the_exact_time_with_the_exact_slope)
{
    regime r = rotation((guard){"x + 0.5", 0}, (guard){"y", 1});
    flow_state state = on_unit_circle();
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    CHECK_ENCLOSES(state.time, "2*pi/3");
    CHECK_ENCLOSES(ball_mul(state.value.at[1], state.value.at[1]), "3/4");
    CHECK_ENCLOSES(state.slope.at[0], "0");
    CHECK_ENCLOSES(ball_mul(state.slope.at[1], state.value.at[1]), "1");
}

/* Here dx/dn = a - c x, so the end is x = (a - (a - c x0) exp(c n0))/c. */
TEST(logistic_growth_matches_its_closed_form_and_its_slope_in_c)
{
    constants p = constants_read("a=1.3 x0=4.7 depth=2.1");
    constants_set(&p, "c", number("0.6"))->slope = ball_exact(1);
    regime r = {2, {"x", "n"}, {"x*(a - c*x)", "x"}, .until = {"-n", 0}};
    flow_state state = {.value = {{number("4.7"), number("-2.1")}}};
    CHECK_OUTCOME(flow_to_switch(&r, &p, &state), PROVED);
    constants_set(&p, "E", ball_exp(formula_value("-c*depth", &p)));
    jet exact = {0};
    exact.value[0] = formula_value("(a - (a - c*x0)*E)/c", &p);
    exact.slope[0] = formula_value("-a/c/c*(1 - E) + (a/c - x0)*depth*E", &p);
    CHECK(agree(state.value.at[0], exact.value[0]));
    CHECK(agree(state.slope.at[0], exact.slope[0]));
}

TEST(a_switch_on_the_end_of_a_step_is_found)
{
    regime r = {1, {"x"}, {"1"}, .until = {"0.25 - x", 0}};
    flow_state state = {0};
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    CHECK_ENCLOSES(state.time, "0.25");
}

TEST(a_brief_dip_within_one_step_is_not_stepped_over)
{
    regime r = {1, {"x"}, {"1"}, .until = {"(x - 0.301)*(x - 0.302)*(2 - x)", 0}};
    flow_state state = {0};
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    CHECK_ENCLOSES(state.time, "0.301");
}

/* The rate at the start says that x stays put, so the box for the step must really be verified. */
TEST(a_start_from_rest_is_confined_with_its_acceleration)
{
    regime r = {2, {"x", "v"}, {"v", "2"}, .until = {"0.0001 - x", 0}};
    flow_state state = {0};
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    CHECK_ENCLOSES(state.time, "0.01");
}

TEST(a_start_with_second_order_contact_leaves_the_surface)
{
    regime r = {1, {"x"}, {"1"}, .until = {"x*x*(0.01 - x)", 2}};
    flow_state state = {0};
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    CHECK_ENCLOSES(state.time, "0.01");
}

static bool is_refused(regime r, flow_state state)
{
    return flow_to_switch(&r, &NONE, &state).outcome == UNDECIDED &&
           !ball_is_real(state.value.at[0]);
}

TEST(grazing_a_broken_guard_a_false_contact_and_a_blow_up_are_undecided)
{
    CHECK(is_refused(rotation((guard){"1 - y", 0}, (guard){0}), on_unit_circle()));
    CHECK(is_refused(rotation((guard){"x + 0.5", 0}, (guard){"0.99 - y", 0}), on_unit_circle()));
    CHECK(is_refused(rotation((guard){"y - 0.1", 1}, (guard){0}), on_unit_circle()));
    CHECK(is_refused(rotation((guard){"-y", 1}, (guard){0}), on_unit_circle()));
    CHECK(
        is_refused((regime){2, {"x", "y"}, {"x*x", "1"}, .until = {"2 - y", 0}}, on_unit_circle()));
}

TEST(a_box_of_starts_is_carried_whole)
{
    regime r = {2, {"x", "t"}, {"x", "1"}, .until = {"0.7 - t", 0}};
    flow_state state = {.value = {{ball_between(1, 1.5)}}};
    CHECK_OUTCOME(flow_to_switch(&r, &NONE, &state), PROVED);
    ball growth = ball_exp(number("0.7"));
    CHECK(ball_lower(state.value.at[0]) <= ball_upper(growth));
    CHECK(ball_upper(state.value.at[0]) >= ball_lower(ball_mul(growth, ball_exact(1.5))));
}
