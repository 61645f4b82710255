#include "core/lattice_cycle.h"
#include "core/lattice_stepper.h"
#include "core/random.h"
#include "ring_models.h"
#include "tests/check.h"

#include <stdio.h>
#include <stdlib.h>

static const double FIRST[] = {1, 0, 0};

static pp_status find(const pp_cycle_problem *problem, double *y, pp_cycle *cycle)
{
    double period = 0;
    pp_status status = pp_cycle_settle(problem, 30, 1e3, y, &period);
    return status == PP_OK ? pp_cycle_solve(problem, y, period, cycle) : status;
}

/* The estimate is small, and covers the true error. */
static bool check_estimate(pp_estimate estimate, double exact)
{
    return CHECK_CLOSE(estimate.value, exact, estimate.error) &&
           CHECK(estimate.error < 1e-7 * fmax(1, fabs(exact)));
}

static void van_der_pol(double t, const double *y, double *rate, void *context)
{
    (void)t;
    double mu = *(const double *)context;
    rate[0] = y[1];
    rate[1] = mu * (1 - y[0] * y[0]) * y[1] - y[0];
}

static void van_der_pol_with_divergence(double t, const double *y, double *rate, void *context)
{
    van_der_pol(t, y, rate, context);
    rate[2] = *(const double *)context * (1 - y[0] * y[0]);
}

TEST(van_der_pol_has_its_known_period)
{
    double mu = 1;
    pp_ode ode = {2, van_der_pol, NULL, &mu};
    pp_cycle_problem problem = {pp_lattice_from_ode(&ode, false), FIRST, NULL, 1e-10, false};
    double y[] = {0.4, 0.3};
    pp_cycle cycle = {0};
    CHECK_OK(find(&problem, y, &cycle));
    CHECK_CLOSE(cycle.period.value, 6.66328685932313, 1e-11);
    check_estimate(cycle.trivial, 1);
    CHECK(!cycle.has_cross && cycle.stability == PP_CYCLE_STABLE);

    double once = cycle.period.value;
    CHECK_OK(pp_cycle_solve(&problem, y, 3.01 * once, &cycle));
    check_estimate(cycle.period, once);
}

TEST(multipliers_obey_the_formula_of_liouville)
{
    for (size_t sample = 0; sample < 12; sample++) {
        gsl_rng *rng = pp_random_alloc(31, sample);
        double mu = pp_random_log_uniform(rng, 0.01, 8);
        gsl_rng_free(rng);
        pp_ode ode = {2, van_der_pol, NULL, &mu};
        pp_cycle_problem problem = {pp_lattice_from_ode(&ode, false), FIRST, NULL, 1e-8, false};
        double y[] = {2.4, 0.3, 0};
        pp_cycle cycle = {0};
        bool passed = CHECK_OK(find(&problem, y, &cycle));
        pp_ode extended = {3, van_der_pol_with_divergence, NULL, &mu};
        CHECK_OK(pp_ode_integrate(&extended, pp_ode_tolerance(1e-13), 0, cycle.period.value, y));
        if (!passed || !check_estimate(cycle.largest, exp(y[2]))) {
            printf("mu = %.17g\n", mu);
        }
    }
}

/* A circle of radius sqrt(growth + z) in each plane z = const, run through at a speed that depends
 * on z, so the multiplier 1 is double with one eigenvector. `leak` and `unfolding` move z, and
 * `invasion` makes it grow. */
typedef struct {
    double growth, direction, leak, unfolding, invasion, level;
} stack;

static void stacked_circles(double t, const double *y, double *rate, void *context)
{
    (void)t;
    const stack *model = context;
    double a = y[0] - 1.5;
    double b = y[1] - 1.5;
    double gain = model->direction * (model->growth + y[2] - a * a - b * b);
    double turning = 1.3 + 0.8 * y[2];
    rate[0] = gain * a - turning * b;
    rate[1] = gain * b + turning * a;
    rate[2] = model->leak + model->unfolding + y[2] * model->invasion * (1 + 3 * a);
}

static double level_condition(const double *y, double *gradient, void *context)
{
    gradient[0] = gradient[1] = 0;
    gradient[2] = 1;
    return y[2] - ((const stack *)context)->level;
}

static void check_family(double direction, double leak, pp_cycle_stability stability)
{
    stack model = {.growth = 0.02, .direction = direction, .leak = leak, .level = 0.09};
    pp_ode ode = {3, stacked_circles, NULL, &model};
    pp_family family = {&model.unfolding, level_condition, NULL, &model};
    pp_cycle_problem problem = {pp_lattice_from_ode(&ode, false), FIRST, &family, 1e-9, false};
    double y[] = {1.84, 1.51, 0.1};
    pp_cycle cycle;
    CHECK_OK(pp_cycle_solve(&problem, y, 4.5, &cycle));
    double period = 2 * M_PI / (1.3 + 0.8 * 0.09);
    check_estimate(cycle.period, period);
    check_estimate(cycle.parameter, -leak);
    check_estimate(cycle.trivial, 1);
    check_estimate(cycle.cross, 1);
    check_estimate(cycle.largest, exp(-2 * direction * 0.11 * period));
    CHECK(cycle.has_cross && cycle.count == 1 && cycle.stability == stability);

    double complex raw[PP_CYCLE_MULTIPLIERS];
    CHECK_OK(pp_cycle_raw_multipliers(&problem, y, period, raw));
    CHECK_CLOSE(creal(raw[0] * raw[1] * raw[2]), cycle.largest.value, 1e-7);
}

TEST(a_double_multiplier_at_one_does_not_upset_the_verdict)
{
    check_family(1, 0, PP_CYCLE_STABLE);
    check_family(-1, 0, PP_CYCLE_UNSTABLE); /* now the largest of the three is the amplitude's */
    check_family(1, 3e-4, PP_CYCLE_STABLE);
}

TEST(the_invader_is_known_by_its_eigenvector_whatever_its_rank)
{
    const double invasions[] = {-30, -0.4, -0.01, 0, 0.2, 25};
    for (size_t k = 0; k < PP_COUNT(invasions); k++) {
        stack model = {.growth = 0.1, .direction = 1, .invasion = invasions[k]};
        pp_ode ode = {3, stacked_circles, NULL, &model};
        pp_cycle_problem problem = {pp_lattice_from_ode(&ode, true), FIRST, NULL, 1e-8, false};
        double y[] = {2, 1.6, 0};
        pp_cycle cycle = {0};
        CHECK_OK(find(&problem, y, &cycle));
        double period = 2 * M_PI / 1.3;
        CHECK_CLOSE(cycle.cross.value / exp(invasions[k] * period), 1, 1e-7);
        check_estimate(cycle.largest, exp(-0.2 * period));
        CHECK(cycle.stability == (invasions[k] < 0   ? PP_CYCLE_STABLE
                                  : invasions[k] > 0 ? PP_CYCLE_UNSTABLE
                                                     : PP_CYCLE_UNDECIDED));
    }
}

TEST(an_equilibrium_never_passes_as_a_cycle)
{
    const double growths[] = {-0.3, -1e-3, -1e-6};
    for (size_t k = 0; k < PP_COUNT(growths); k++) {
        oscillators model = {0.1, growths[k], 1.7};
        pp_ring ring = oscillators_ring(&model, 3);
        pp_cycle_problem problem = {pp_ring_lattice(&ring), FIRST, NULL, 1e-8, false};
        problem.lattice.densities = false;
        double y[] = {0.3, 0, 0.3, 0, 0.3, 0};
        double rest[6] = {0};
        pp_cycle cycle;
        CHECK_FAILS(pp_cycle_solve(&problem, rest, 3.7, &cycle), PP_NO_ANSWER, "steady state");
        CHECK_FAILS(pp_cycle_solve(&problem, y, 3.7, &cycle), PP_NO_ANSWER, "steady state");
        CHECK_FAILS(pp_cycle_solve(&problem, y, 0, &cycle), PP_BAD_INPUT, "positive period");
    }
}

TEST(weakly_damped_waves_on_a_ring_are_among_the_multipliers)
{
    const size_t nodes = 37;
    oscillators model = {0.004, 0.45, 2.1};
    pp_ring ring = oscillators_ring(&model, nodes);
    pp_cycle_problem problem = {pp_ring_lattice(&ring), FIRST, NULL, 1e-8, false};
    problem.lattice.densities = false;
    double *y = pp_alloc(2 * nodes, sizeof(double));
    for (size_t r = 0; r < nodes; r++) {
        y[2 * r] = 0.5 + 0.1 * cos(2 * M_PI * pp_ring_position(&ring, r));
    }
    pp_cycle cycle = {0};
    CHECK_OK(find(&problem, y, &cycle));
    double period = 2 * M_PI / 2.1;
    check_estimate(cycle.period, period);
    check_estimate(cycle.largest, exp(-oscillators_damping(&model, nodes) * period));
    free(y);
}
