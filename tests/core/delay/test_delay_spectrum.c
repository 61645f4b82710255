#include "core/random.h"
#include "core/spectrum.h"
#include "tests/check.h"

#include <gsl/gsl_sf_lambert.h>
#include <math.h>
#include <stdio.h>

enum {
    MAX_ORDER = 4,
    MAX_CROSSINGS = 64
};

static pp_delay_linear equation(size_t n, size_t delay_count, const double *delays,
                                const double *matrices)
{
    return (pp_delay_linear){n, delay_count, delays, matrices, false};
}

static pp_delay_threshold critical(pp_delay_linear linear, size_t varied)
{
    pp_delay_threshold threshold = {0};
    CHECK_OK(pp_delay_critical(&linear, varied, &threshold));
    return threshold;
}

static size_t unstable_roots(pp_delay_linear linear)
{
    size_t count = 0;
    CHECK_OK(pp_delay_count_roots(&linear, 0, &count));
    return count;
}

static void rightmost(pp_delay_linear linear, size_t wanted, pp_delay_root *roots)
{
    size_t count = 0;
    CHECK_OK(pp_delay_rightmost_roots(&linear, wanted, roots, &count));
    CHECK(count == wanted);
}

TEST(scalar_threshold_has_its_closed_form)
{
    double a = -0.7;
    double b = -1.9;
    double omega = sqrt(b * b - a * a);
    double tau = acos(-a / b) / omega;
    pp_delay_threshold found = critical(equation(1, 1, (double[]){NAN}, (double[]){a, b}), 0);
    CHECK(found.outcome == PP_DELAY_DESTABILISES && found.frequencies == 1);
    CHECK_CLOSE(found.first.delay.value, tau, found.first.delay.error);
    CHECK_CLOSE(found.first.omega.value, omega, found.first.omega.error);
    CHECK(found.first.delay.error < 1e-13);
    double complex speed = -I * omega * (I * omega - a) / (1 + tau * (I * omega - a));
    CHECK_CLOSE(cabs(found.first.speed - speed), 0, 1e-12);
}

TEST(wright_loses_stability_at_half_pi)
{
    pp_delay_threshold found = critical(equation(1, 1, (double[]){0}, (double[]){0, -1}), 0);
    CHECK_CLOSE(found.first.delay.value, M_PI / 2, 1e-14);
}

TEST(no_threshold_is_an_outcome)
{
    double tau[] = {1};
    pp_delay_threshold found = critical(equation(1, 1, tau, (double[]){-2, 1.3}), 0);
    CHECK(found.outcome == PP_DELAY_ALWAYS_STABLE && isinf(found.first.delay.value));
    CHECK(critical(equation(1, 1, tau, (double[]){-2, -2}), 0).outcome == PP_DELAY_ALWAYS_STABLE);
    CHECK(critical(equation(1, 1, tau, (double[]){-2, 0}), 0).outcome == PP_DELAY_ALWAYS_STABLE);
    CHECK(critical(equation(1, 1, tau, (double[]){2, -1}), 0).outcome == PP_DELAY_UNSTABLE_AT_ZERO);
    CHECK(critical(equation(1, 1, tau, (double[]){0, 0}), 0).outcome == PP_DELAY_UNSTABLE_AT_ZERO);
}

/* x'' + 2 d x' + x = g x(t - tau) crosses where (1 - w^2)^2 + 4 d^2 w^2 = g^2. */
TEST(two_close_frequencies_are_both_found)
{
    const double cases[][2] = {{1e-7, 1e-2}, {1e-3, 1e-6}, {0.3, 1e-9}, {0, 1e-10}};
    for (size_t i = 0; i < PP_COUNT(cases); i++) {
        double d = cases[i][0];
        double least = 4 * d * d * (1 - d * d);
        double excess = cases[i][1] * (d > 0 ? least : 1);
        double matrices[] = {0, 1, -1, -2 * d, 0, 0, sqrt(least + excess), 0};
        pp_delay_linear linear = equation(2, 1, (double[]){0}, matrices);
        pp_delay_crossing found[MAX_CROSSINGS];
        size_t count = 0;
        CHECK_OK(pp_delay_crossings(&linear, 0, found, MAX_CROSSINGS, &count));
        if (CHECK(count == 2)) {
            double gap = fabs(pow(found[0].omega.value, 2) - pow(found[1].omega.value, 2));
            CHECK_CLOSE(gap / (2 * sqrt(excess)), 1, 1e-4);
            CHECK(creal(found[0].speed) * creal(found[1].speed) < 0);
        }
    }
}

/* The held delay leaves det F = (lambda + a)^2 alone, yet makes ripples that cross 1 many times:
 * (lambda + a)^2 + (b + c exp(-lambda s)) exp(-lambda tau) = 0. */
TEST(every_ripple_of_a_long_held_delay_is_found)
{
    const double a = 0.7;
    const double b = 1.9;
    const double cases[][2] = {{0.3, 90}, {0.01, 2300}}; /* c and s */
    for (size_t i = 0; i < PP_COUNT(cases); i++) {
        double c = cases[i][0];
        double s = cases[i][1];
        size_t changes = 0;
        bool above = true;
        for (int j = 0; j < 100000; j++) {
            double omega = 1 + 4e-6 * j;
            bool now = cabs(b + c * cexp(-I * omega * s)) > a * a + omega * omega;
            changes += now != above;
            above = now;
        }
        double matrices[] = {-a, b, 0, -a, 0, 0, -1, 0, 0, c, 0, 0};
        pp_delay_threshold found = critical(equation(2, 2, (double[]){0, s}, matrices), 0);
        CHECK(changes > 4 && found.frequencies == changes);
    }
}

/* A ring of three delayed links: (lambda + a)^3 = -b^3 exp(-3 lambda tau). */
TEST(the_delay_may_enter_as_a_cube)
{
    double a = 0.6;
    double b = 0.9;
    double matrices[] = {-a, 0, 0, 0, -a, 0, 0, 0, -a, 0, b, 0, 0, 0, b, -b, 0, 0};
    double omega = sqrt(b * b - a * a);
    pp_delay_threshold found = critical(equation(3, 1, (double[]){0}, matrices), 0);
    CHECK(found.frequencies == 3);
    CHECK_CLOSE(found.first.delay.value, (M_PI / 3 - atan2(omega, a)) / omega, 1e-13);
}

/* lambda = a (1 - exp(-lambda tau)) + c (exp(-lambda s) - 1): a real root passes zero at
 * a tau = 1 + c s. */
TEST(a_real_root_may_cross_a_permanent_zero_root)
{
    double delays[] = {0.4, 0.3};
    pp_delay_linear linear = equation(1, 2, delays, (double[]){1.7 - 0.5, -1.7, 0.5});
    linear.zero_root = true;
    pp_delay_threshold found = critical(linear, 0);
    CHECK(found.outcome == PP_DELAY_DESTABILISES && found.first.omega.value == 0);
    CHECK_CLOSE(found.first.delay.value, 1.15 / 1.7, found.first.delay.error);
    CHECK(found.first.delay.error < 1e-8);
    pp_delay_root root;
    rightmost(linear, 1, &root);
    CHECK(unstable_roots(linear) == 0 && creal(root.value) < -0.1);
    delays[0] = 0.8;
    rightmost(linear, 1, &root);
    CHECK(unstable_roots(linear) == 1 && creal(root.value) > 0.1);
}

TEST(real_roots_are_values_of_lamberts_function)
{
    const double delays[] = {1e-9, 1e-3, 0.2};
    for (size_t i = 0; i < PP_COUNT(delays); i++) {
        double tau = delays[i];
        double argument = -1.3 * tau * exp(0.4 * tau);
        pp_delay_root roots[3];
        rightmost(equation(1, 1, &tau, (double[]){-0.4, -1.3}), 3, roots);
        CHECK_CLOSE(creal(roots[0].value), gsl_sf_lambert_W0(argument) / tau - 0.4, 1e-13);
        double second = creal(roots[1].value) + 0.4;
        CHECK_CLOSE(second * tau * exp(second * tau) / argument, 1, 1e-12);
        CHECK(second * tau < -1 && cimag(roots[1].value) == 0 && cimag(roots[2].value) > 0);
    }
}

TEST(multiple_roots_are_repeated)
{
    pp_delay_root roots[3];
    rightmost(equation(1, 1, (double[]){1}, (double[]){0, -exp(-1)}), 3, roots);
    CHECK_CLOSE(cabs(roots[0].value + 1), 0, roots[0].error);
    CHECK(roots[1].value == roots[0].value && roots[0].error < 1e-6 && creal(roots[2].value) < -3);
    double twins[] = {0, 0, 0, 0, -1, 0, 0, -1};
    rightmost(equation(2, 1, (double[]){M_PI / 2}, twins), 3, roots);
    CHECK_CLOSE(cabs(roots[0].value - I) + cabs(roots[1].value - I), 0, 1e-14);
    CHECK(creal(roots[2].value) < -1);
}

TEST(a_delay_outside_the_determinant_leaves_finitely_many_roots)
{
    pp_delay_linear linear = equation(2, 1, (double[]){30}, (double[]){-1, 0, 0, -15, 0, 7, 0, 0});
    pp_delay_root roots[5];
    size_t count = 0;
    CHECK_OK(pp_delay_rightmost_roots(&linear, 5, roots, &count));
    CHECK(count == 2 && roots[0].value == -1 && roots[1].value == -15);
}

/* A fast, weakly damped oscillator under a long delay: hundreds of slower roots lie to the left. */
TEST(a_rightmost_root_of_high_frequency_is_not_missed)
{
    double matrices[] = {-0.5, 40, -40, -0.5, 0.6, 0, 0, 0.6};
    pp_delay_root root;
    rightmost(equation(2, 1, (double[]){60}, matrices), 1, &root);
    CHECK_CLOSE(cimag(root.value), 40, M_PI / 60);
    CHECK_CLOSE(cabs(root.value + 0.5 - 40 * I - 0.6 * cexp(-60 * root.value)), 0, 1e-11);
}

TEST(bad_linear_equations_are_refused)
{
    pp_delay_linear linear = equation(1, 1, (double[]){-1}, (double[]){0, -1});
    pp_delay_threshold threshold;
    size_t count = 0;
    CHECK_FAILS(pp_delay_count_roots(&linear, 0, &count), PP_BAD_INPUT, "negative");
    CHECK_FAILS(pp_delay_critical(&linear, 1, &threshold), PP_BAD_INPUT, "no delay number");
    linear.delays = (double[]){M_PI / 2};
    CHECK_FAILS(pp_delay_count_roots(&linear, 0, &count), PP_NO_ANSWER, "on the line");
    linear.zero_root = true;
    CHECK_FAILS(pp_delay_count_roots(&linear, 0, &count), PP_BAD_INPUT, "zero is not");
}

/* Three routes to the number of unstable roots: the crossings on the way from delay 0, the argument
 * principle, and the list of roots. */
static bool routes_agree(pp_delay_linear linear, double *delays)
{
    double tau = delays[0];
    pp_delay_crossing crossings[MAX_CROSSINGS];
    size_t count = 0;
    bool agree = CHECK_OK(pp_delay_crossings(&linear, 0, crossings, MAX_CROSSINGS, &count));
    delays[0] = 0;
    double expected = (double)unstable_roots(linear);
    delays[0] = tau;
    for (size_t i = 0; i < count; i++) {
        double passes =
            ceil((tau - crossings[i].delay.value) * crossings[i].omega.value / (2 * M_PI));
        expected += 2 * copysign(passes, creal(crossings[i].speed));
    }
    agree &= CHECK_CLOSE((double)unstable_roots(linear), expected, 0);
    pp_delay_root roots[MAX_CROSSINGS];
    size_t wanted = (size_t)fmin(fabs(expected) + 1, MAX_CROSSINGS);
    agree &= CHECK_OK(pp_delay_rightmost_roots(&linear, wanted, roots, &count));
    for (size_t i = 0; i < count; i++) {
        expected -= creal(roots[i].value) < 0 ? 0 : cimag(roots[i].value) > 0 ? 2 : 1;
    }
    return agree && (count == MAX_CROSSINGS || CHECK_CLOSE(expected, 0, 0));
}

TEST(crossings_counts_and_roots_agree_on_random_systems)
{
    for (size_t sample = 0; sample < 100; sample++) {
        gsl_rng *rng = pp_random_alloc(41, sample);
        size_t n = 1 + sample % MAX_ORDER;
        double matrices[3 * MAX_ORDER * MAX_ORDER];
        double unit = pp_random_log_uniform(rng, 1e-3, 1e3); /* of the first component */
        for (size_t i = 0; i < 3 * n * n; i++) {
            matrices[i] = pp_random_uniform(rng, -1, 1);
            matrices[i] *= pp_random_log_uniform(rng, 0.05, 2);
            matrices[i] *= (i / n % n == 0 ? unit : 1) / (i % n == 0 ? unit : 1);
        }
        double delays[2];
        delays[0] = pp_random_log_uniform(rng, 0.01, 30);
        delays[1] = pp_random_log_uniform(rng, 0.01, 10);
        if (!routes_agree(equation(n, 2, delays, matrices), delays)) {
            printf("    sample %zu\n", sample);
        }
        gsl_rng_free(rng);
    }
}
