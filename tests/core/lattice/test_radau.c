#include "core/lattice_stepper.h"
#include "ring_models.h"
#include "tests/check.h"

#include <stdlib.h>

static void logistic_and_decay(double t, const double *y, double *rate, void *context)
{
    (void)t;
    (void)context;
    rate[0] = 1.3 * y[0] * (1 - y[0]);
    rate[1] = -4.7 * y[1];
    rate[2] = y[0] * y[2];
}

static void check_sample(double t, const double *y, void *count)
{
    CHECK_CLOSE(y[0], 1 / (1 + 49 * exp(-1.3 * t)), 1e-9);
    CHECK_CLOSE(y[1] / (0.6 * exp(-4.7 * t)), 1, 1e-8);
    CHECK(y[2] == 0);
    ++*(int *)count;
}

TEST(samples_are_exact_and_a_dying_density_keeps_its_digits)
{
    pp_ode ode = {3, logistic_and_decay, NULL, NULL};
    pp_lattice lattice = pp_lattice_from_ode(&ode, true);
    double y[] = {0.02, 0.6, 0};
    int count = 0;
    CHECK_OK(pp_radau_sample(&lattice, 1e-9, 100, y, 333, check_sample, &count));
    CHECK(count == 334);
    CHECK_OK(pp_radau_sample(&lattice, 1e-9, 1e5, y, 1, NULL, NULL));
    CHECK(y[1] == 0);
}

static size_t steps_for(size_t nodes)
{
    oscillators model = {0.3, 0.7, 1.1};
    pp_ring ring = oscillators_ring(&model, nodes);
    pp_lattice lattice = pp_ring_lattice(&ring);
    lattice.densities = false;
    double *y = pp_alloc(2 * nodes, sizeof(double));
    for (size_t r = 0; r < nodes; r++) {
        y[2 * r] = 0.4 + 0.3 * sin(2 * M_PI * pp_ring_position(&ring, r));
    }
    pp_radau *stepper = pp_radau_alloc(&lattice, 1e-7);
    size_t steps = 0;
    double t = 0;
    while (t < 20 && CHECK_OK(pp_radau_step(stepper, &t, 20, y))) {
        steps++;
    }
    CHECK_CLOSE(hypot(y[0], y[1]), sqrt(0.7), 1e-8);
    pp_radau_free(stepper);
    free(y);
    return steps;
}

TEST(a_finer_grid_needs_no_more_steps)
{
    CHECK(steps_for(400) <= steps_for(20) + 1);
}

static void spring(double t, const double *y, double *rate, void *context)
{
    (void)t;
    (void)context;
    rate[0] = y[1];
    rate[1] = -2.89 * y[0];
}

TEST(the_range_holds_the_extremes_between_the_steps)
{
    pp_ode ode = {2, spring, NULL, NULL};
    pp_lattice lattice = pp_lattice_from_ode(&ode, false);
    const double y[] = {0.3, 0.68};
    double low[2];
    double high[2];
    CHECK_OK(pp_radau_range(&lattice, 1e-10, 3.7, y, low, high));
    CHECK_CLOSE(high[0], 0.5, 1e-10);
    CHECK_CLOSE(low[0], -0.5, 1e-10);
    CHECK_CLOSE(low[1], -0.85, 1e-10);
}

static void square(double t, const double *y, double *rate, void *context)
{
    (void)t;
    (void)context;
    rate[0] = y[0] * y[0];
}

TEST(a_solution_that_blows_up_is_an_error)
{
    pp_ode ode = {1, square, NULL, NULL};
    pp_lattice lattice = pp_lattice_from_ode(&ode, true);
    double y = 0.8;
    CHECK_FAILS(pp_radau_sample(&lattice, 1e-8, 2, &y, 1, NULL, NULL), PP_FAILED, "t = 1.25");
}
