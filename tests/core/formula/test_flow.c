#include "tests/core/formula/models.h"

#include "core/flow.h"
#include "core/simulation.h"

#include <math.h>

enum {
    MOST = 3 /* variables */
};

static const char *const HASTINGS_POWELL = "x'=x*(1-x)-5*x*y/(1+3*x)\n"
                                           "y'=5*x*y/(1+3*x)-.1*y*z/(1+2*y)-.4*y\n"
                                           "z'=.1*y*z/(1+2*y)-.01*z\ninit x=.8,y=.2,z=8";

static pp_status estimate(const pp_instance *instance, double tolerance, double t,
                          pp_estimate *values, size_t *unreliable, size_t *steps)
{
    pp_simulation *simulation = pp_simulation_alloc(instance, tolerance);
    pp_status status = pp_simulation_estimate(simulation, t, values, unreliable);
    *steps = pp_simulation_counts(simulation).steps;
    pp_simulation_free(simulation);
    return status;
}

TEST(taylors_method_meets_closed_forms_in_few_steps)
{
    const struct {
        const char *model;
        double t, exact;
    } cases[] = {
        {"x'=.7*x*(1-x/3)\ninit x=.2", 9, 3 / (1 + 14 * exp(-6.3))},
        {"x'=exp(-x)", 50, log(51)},
        {"x'=cos(x)^2", 7, atan(7)},
        {"x'=1/(2*x)\ninit x=1", 8, 3},
        {"x'=x^1.5\ninit x=1", 1.5, 16},
        {"x'=sqrt(x)\ninit x=1", 4, 9},
        {"x'=-x*log(x)\ninit x=9", 2, exp(log(9) * exp(-2))},
        {"x'=tanh(t)+2^t", 3, log(cosh(3)) + 7 / M_LN2},
        {"x'=tan(t)+atan(t)+erf(t)", 1,
         -log(cos(1)) + M_PI_4 - M_LN2 / 2 + erf(1) + expm1(-1) / sqrt(M_PI)},
        {"x'=asin(t)+sinh(t)*cosh(t)", 0.5, M_PI / 12 + sqrt(0.75) - 1 + pow(sinh(0.5), 2) / 2},
        {"x'=t^8*t^8*t^8*t^8*x\ninit x=1", 1.1, exp(pow(1.1, 33) / 33)}, /* its series has gaps */
        {"x'=-(1-exp(-x))\ninit x=1", 60, log1p(expm1(1) * exp(-60))},
    };
    for (size_t i = 0; i < PP_COUNT(cases); i++) {
        pp_instance *instance = open_model(cases[i].model);
        pp_estimate x = {0};
        size_t unreliable = 0;
        size_t steps = 0;
        if (!CHECK_OK(estimate(instance, 1e-11, cases[i].t, &x, &unreliable, &steps)) ||
            !CHECK_CLOSE(x.value, cases[i].exact, x.error) ||
            !CHECK(x.error < 1e-9 * fabs(x.value)) || !CHECK(steps < 120)) {
            printf("    in %s, after %zu steps\n", cases[i].model, steps);
        }
        close_model(instance);
    }
}

/* The series would go on through 0, to the negative root. */
TEST(a_root_does_not_pass_through_zero)
{
    pp_instance *instance = open_model("x'=sqrt((t-1)^2)");
    pp_estimate x = {0};
    size_t count = 0;
    CHECK_OK(estimate(instance, 1e-10, 3, &x, &count, &count));
    CHECK_CLOSE(x.value, 2.5, 1e-7);
    close_model(instance);
}

TEST(the_error_of_a_long_trajectory_is_covered_and_tight)
{
    pp_instance *instance = open_model("x'=y*(x^2+y^2)\ny'=-x*(x^2+y^2)\ninit y=1.3");
    size_t loose = 0;
    for (size_t k = 1; k <= 20; k++) {
        double t = 17.3 * (double)k;
        pp_estimate values[MOST] = {{0}};
        size_t count = 0;
        CHECK_OK(estimate(instance, pow(10, -6 - (double)(k % 5)), t, values, &count, &count));
        double exact = 1.3 * sin(1.3 * 1.3 * t);
        CHECK_CLOSE(values->value, exact, values->error);
        loose += values->error > 10 * fabs(values->value - exact);
    }
    CHECK(loose < 10);
    close_model(instance);
}

/* The reference keeps three digits up to about t = 3500, and is a trajectory like any other beyond. */
TEST(on_chaos_the_error_covers_the_truth_at_49_end_times)
{
    pp_instance *instance = open_model(HASTINGS_POWELL);
    pp_simulation *reference = pp_simulation_alloc(instance, 1e-14);
    for (size_t k = 1; k <= 49; k++) {
        double truth[MOST];
        pp_estimate values[MOST] = {{0}};
        size_t unreliable = 0;
        size_t steps = 0;
        CHECK_OK(pp_simulation_advance(reference, 125 * (double)k, truth));
        CHECK_OK(estimate(instance, 1e-10, 125 * (double)k, values, &unreliable, &steps));
        for (size_t i = 0; i < MOST; i++) {
            CHECK_CLOSE(values[i].value, truth[i], values[i].error);
        }
        CHECK(k > 16 || (!unreliable && values[1].error < 1e-5));
        CHECK(k < 49 || (unreliable && fabs(values[1].value - 0.060142) < values[1].error));
    }
    pp_simulation_free(reference);
    close_model(instance);
}

static void check_delay_error(const char *model, double parameter, double t, double tolerance)
{
    char text[128];
    snprintf(text, sizeof text, "par p=%.17g\n%s\nx(0)=.5\n@ delay=50", parameter, model);
    pp_instance *instance = open_model(text);
    pp_simulation *reference = pp_simulation_alloc(instance, 1e-13);
    double truth = 0;
    pp_estimate value = {0};
    size_t count = 0;
    CHECK_OK(pp_simulation_advance(reference, t, &truth));
    CHECK_OK(estimate(instance, tolerance, t, &value, &count, &count));
    CHECK_CLOSE(value.value, truth, value.error);
    pp_simulation_free(reference);
    close_model(instance);
}

TEST(with_a_delay_the_error_covers_the_truth_on_cycles_and_chaos)
{
    const char *hutchinson = "x'=p*x*(1-delay(x,1))";
    const char *mackey_glass = "x'=0.2*delay(x,p)/(1+delay(x,p)^10)-0.1*x";
    for (int k = 0; k < 12; k++) {
        check_delay_error(hutchinson, 1.2 + 0.15 * k, 200 - 13 * k, pow(10, -6 - k % 4));
        check_delay_error(mackey_glass, 7 + 2 * k, 1000 - 60 * k, pow(10, -6 - k % 4));
    }
    /* The looser run ends close by chance: it crosses the first, or stays near it on chaos. */
    check_delay_error(mackey_glass, 16.7, 1146, 1e-6);
    check_delay_error(mackey_glass, 21.9, 1375, 1e-9);
}

/* Central differences between flows from moved starts, whose past is moved as the tangent's is. */
static void check_tangent(const char *text, bool in_logarithms, double t)
{
    pp_instance *instance = open_model(text);
    size_t n = pp_flow_dimension(pp_instance_model(instance));
    double scales[MOST] = {0};
    CHECK_OK(in_logarithms ? pp_flow_logarithms(instance, scales) : PP_OK);
    pp_flow *flow = NULL;
    CHECK_OK(pp_flow_open(instance, (pp_flow_options){1e-12, scales, 1}, &flow));
    double start[2 * MOST];
    memcpy(start, pp_flow_state(flow), 2 * n * sizeof(double));
    /* With a delay, the tangent's past is gone through first, and the differences start from there. */
    bool has_delay = pp_instance_model(instance)->delay_count > 0;
    double t_start = has_delay ? 1 : 0;
    pp_solution *past = pp_solution_alloc(2 * n, NULL);
    CHECK_OK(pp_flow_advance(flow, t_start, past));
    memcpy(start, pp_flow_state(flow), 2 * n * sizeof(double));
    CHECK_OK(pp_flow_advance(flow, t, NULL));
    double slope[MOST] = {0};
    for (int sign = -1; sign <= 1; sign += 2) {
        double h = sign * 1e-5;
        pp_solution *moved_past = pp_solution_alloc(n, scales);
        for (size_t s = 0; s < past->count; s++) {
            pp_segment step = pp_solution_segment(past, s);
            double terms[MOST * 9];
            for (size_t j = 0; j < n * 9; j++) {
                terms[j] = step.terms[j] + h * step.terms[n * 9 + j];
            }
            step.terms = terms;
            pp_solution_add(moved_past, &step);
        }
        double moved[MOST];
        for (size_t i = 0; i < n; i++) {
            moved[i] = start[i] + h * start[n + i];
        }
        pp_flow *other = NULL;
        CHECK_OK(pp_flow_open(instance, (pp_flow_options){1e-12, scales}, &other));
        pp_flow_restart(other, t_start, moved, has_delay ? moved_past : NULL);
        CHECK_OK(pp_flow_advance(other, t, NULL));
        for (size_t i = 0; i < n; i++) {
            slope[i] += pp_flow_state(other)[i] / (2 * h);
        }
        pp_flow_free(other);
        pp_solution_free(moved_past);
    }
    for (size_t i = 0; i < n; i++) {
        if (!CHECK_CLOSE(pp_flow_state(flow)[n + i], slope[i], 1e-5 * (0.1 + fabs(slope[i])))) {
            printf("    in %s\n", text);
        }
    }
    CHECK(fabs(slope[0]) + fabs(slope[n - 1]) > 1e-3);
    pp_solution_free(past);
    pp_flow_free(flow);
    close_model(instance);
}

TEST(tangents_are_the_derivatives_of_the_flow)
{
    check_tangent(HASTINGS_POWELL, true, 40);
    check_tangent(HASTINGS_POWELL, false, 40);
    check_tangent("x'=y\ny'=-sign(x)-.1*y\ninit x=1,y=.3", false, 9);
    check_tangent("x'=x*(1-x-y)\ny'=y*(x-.8)\nglobal 1 x+y^2-.6 "
                  "{x=.5*x;y=y+.05*x*(2+sin(t))}\ninit x=.3,y=.1",
                  false, 6);
    check_tangent("par p=1\nx'=p-x\nglobal 1 x-.5 {x=0;p=p+x*p/4}\ninit x=.1", false, 3);
    /* It slides on a circle, and is still doing so at the end. */
    check_tangent("s=sign(x^2+y^2-1)\nx'=-y*(2+x)-s*x\ny'=x*(2+x)-s*(y+.3*x)\ninit x=1.5,y=.2",
                  false, 3);
    check_tangent("x'=x*(2-2*delay(x,1))\nx(0)=.5\n@ delay=1", true, 7);
    check_tangent("x'=-sign(delay(x,1))-.1*x\nx(0)=2.5\n@ delay=1", false, 9.3);
    check_tangent("x'=1-.8*delay(x,1)\nglobal 1 x-.9 {x=x/3}\nx(0)=-.9\n@ delay=1", false, 6.2);
}

TEST(a_logarithm_follows_a_population_through_any_trough)
{
    pp_instance *instance = open_model("x'=x*(t-100)\ny'=1-y\ninit x=3,y=2");
    double scales[2] = {0};
    CHECK_OK(pp_flow_logarithms(instance, scales));
    CHECK(scales[0] == 3 && scales[1] == 0);
    pp_flow *flow = NULL;
    pp_solution *solution = pp_solution_alloc(2, scales);
    CHECK_OK(pp_flow_open(instance, (pp_flow_options){1e-11, scales}, &flow));
    CHECK_OK(pp_flow_advance(flow, 200, solution));
    double range[2];
    double state[2];
    pp_solution_range(solution, 0, 0, 200, range);
    pp_solution_state(solution, 200, state);
    CHECK_CLOSE(range[0], -5000, 1e-8);
    CHECK_CLOSE(state[0], 3, 1e-8);
    CHECK_CLOSE(pp_solution_crossing(solution, (pp_crossing){0, -4200, -1}, 200), 60, 1e-9);
    pp_solution_free(solution);
    pp_flow_free(flow);
    close_model(instance);
}
