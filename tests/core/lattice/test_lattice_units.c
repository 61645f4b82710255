/* The methods for lattices in any units, from any start, and with multiple eigenvalues. */
#include "core/lattice_cycle.h"
#include "core/lattice_stepper.h"
#include "core/random.h"
#include "core/steady.h"
#include "ring_models.h"
#include "tests/check.h"

#include <stdio.h>

enum {
    SIZE = 6,
    SAMPLES = 12
};

static const double TURNING = 1.3;

/* In plain units: a circle of radius sqrt(growth) that attracts at the rate 2 growth, three equal
 * transverse rates, and a last variable that follows what is zero on the circle. */
typedef struct {
    double growth, transverse, unit[SIZE], time;
} circle;

static void circle_field(double t, const double *y, double *rate, void *context)
{
    (void)t;
    const circle *c = context;
    double x[SIZE];
    for (size_t i = 0; i < SIZE; i++) {
        x[i] = y[i] / c->unit[i];
    }
    double gain = c->growth - x[0] * x[0] - x[1] * x[1];
    const double plain[] = {gain * x[0] - TURNING * x[1], gain * x[1] + TURNING * x[0],
                            c->transverse * x[2],         c->transverse * x[3],
                            c->transverse * x[4],         gain - 2.9 * x[5]};
    for (size_t i = 0; i < SIZE; i++) {
        rate[i] = plain[i] * c->unit[i] / c->time;
    }
}

static circle draw_circle(gsl_rng *rng, double growth)
{
    circle c = {
        growth, pp_random_uniform(rng, -0.1, 0.1), {0}, pp_random_log_uniform(rng, 1e-8, 1e8)};
    for (size_t i = 0; i < SIZE; i++) {
        c.unit[i] = pp_random_log_uniform(rng, 1e-8, 1e8);
    }
    return c;
}

TEST(shooting_works_from_any_phase_in_any_units_and_repeats_a_triple_multiplier)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        gsl_rng *rng = pp_random_alloc(71, sample);
        circle c = draw_circle(rng, 0.4);
        gsl_rng_free(rng);
        pp_ode ode = {SIZE, circle_field, NULL, &c};
        pp_cycle_problem problem = {pp_lattice_from_ode(&ode, false), (double[SIZE]){1}, NULL,
                                    1e-8};
        double phase = 2 * M_PI * (double)sample / SAMPLES;
        double radius = sqrt(c.growth);
        double y[SIZE] = {1.02 * radius * cos(phase) * c.unit[0],
                          1.02 * radius * sin(phase) * c.unit[1],
                          (double)(sample % 2) * 1e-3 * c.unit[2]};
        double period = 2 * M_PI / TURNING;
        pp_cycle cycle;
        bool right = CHECK_OK(pp_cycle_solve(&problem, y, 1.03 * period * c.time, &cycle)) &&
                     CHECK_CLOSE(cycle.period.value / c.time, period, 1e-8) &&
                     CHECK_CLOSE(y[0] / c.unit[0], radius, 1e-8) && CHECK(!cycle.has_cross) &&
                     CHECK_CLOSE(creal(cycle.others[3]), exp(-2 * c.growth * period), 1e-7);
        for (size_t k = 0; k < 3 && right; k++) {
            right = CHECK_CLOSE(creal(cycle.others[k]), exp(c.transverse * period), 1e-7);
        }
        if (!right) {
            printf("sample %zu\n", sample);
        }
    }
}

static void relaxation(double t, const double *y, double *rate, void *context)
{
    (void)t;
    double sign = *(const double *)context > 0 ? 1 : -1;
    rate[0] = sign * y[1];
    rate[1] = sign * (fabs(*(const double *)context) * (1 - y[0] * y[0]) * y[1] - y[0]);
}

TEST(shooting_closes_a_sharp_orbit_and_an_unstable_one_from_each_of_their_points)
{
    for (size_t unstable = 0; unstable < 2; unstable++) {
        double mu = unstable ? 0.9 : 7.3;
        pp_ode ode = {2, relaxation, NULL, &mu};
        pp_cycle_problem problem = {pp_lattice_from_ode(&ode, false), (double[]){1, 0}, NULL, 1e-8};
        double y[] = {2, 0};
        double period = 0;
        pp_cycle cycle;
        CHECK_OK(pp_cycle_settle(&problem, 30, 1e3, y, &period));
        CHECK_OK(pp_cycle_solve(&problem, y, period, &cycle));
        period = cycle.period.value;
        double top = y[0];
        for (size_t k = 0; k < 17; k++) {
            CHECK_OK(pp_radau_sample(&problem.lattice, 1e-9, period / 17, y, 1, NULL, NULL));
            double start[] = {y[0], y[1]};
            mu = unstable ? -mu : mu;
            CHECK_OK(pp_cycle_solve(&problem, start, period, &cycle));
            mu = fabs(mu);
            CHECK_CLOSE(cycle.period.value, period, 1e-7);
            CHECK_CLOSE(start[0], top, 1e-7);
        }
    }
}

TEST(stepping_and_steady_states_follow_the_units)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        gsl_rng *rng = pp_random_alloc(72, sample);
        circle c = draw_circle(rng, -0.3);
        gsl_rng_free(rng);
        pp_ode ode = {SIZE, circle_field, NULL, &c};
        pp_lattice lattice = pp_lattice_from_ode(&ode, false);
        double y[SIZE] = {0.7 * c.unit[0], 0, 0.2 * c.unit[2]};
        double t = 2.3;
        CHECK_OK(pp_radau_sample(&lattice, 1e-9, t * c.time, y, 1, NULL, NULL));
        double radius = sqrt(c.growth / (1 + (c.growth / 0.49 - 1) * exp(-2 * c.growth * t)));
        CHECK_CLOSE(y[0] / c.unit[0], radius * cos(TURNING * t), 1e-9);
        CHECK_CLOSE(y[1] / c.unit[1], radius * sin(TURNING * t), 1e-9);
        CHECK_CLOSE(y[2] / c.unit[2], 0.2 * exp(c.transverse * t), 1e-9);

        double complex values[SIZE];
        CHECK_OK(pp_steady_solve(&lattice, NULL, y, NULL));
        CHECK_CLOSE(y[0] / c.unit[0], 0, 1e-12);
        CHECK_CLOSE(y[5] / c.unit[5], c.growth / 2.9, 1e-12);
        CHECK_OK(pp_steady_spectrum(&lattice, y, SIZE, values, NULL));
        CHECK_CLOSE(cabs(values[3] * c.time - (c.growth + I * TURNING)), 0, 1e-8);
    }
}

/* Four equal species with the capacity `unit` and the time `time`. */
typedef struct {
    double unit[4], time, harvest;
} twins;

static void twins_flux(size_t face, const double *mean, const double *slope, double *q,
                       const void *context)
{
    (void)face;
    (void)mean;
    for (size_t i = 0; i < 4; i++) {
        q[i] = -0.03 * slope[i] / ((const twins *)context)->time;
    }
}

static void twins_reaction(size_t node, const double *y, double *rate, const void *context)
{
    (void)node;
    const twins *model = context;
    for (size_t i = 0; i < 4; i++) {
        double x = y[i] / model->unit[i];
        rate[i] = y[i] * (0.8 * (1 - x * x * x) / model->time - model->harvest);
    }
}

static double half_capacity(const double *y, double *gradient, void *context)
{
    const twins *model = context;
    for (size_t m = 0; m < 48; m++) {
        gradient[m] = m == 0 ? 1 / model->unit[0] : 0;
    }
    return y[0] / model->unit[0] - 0.5;
}

TEST(a_ring_without_jacobians_keeps_its_fourfold_eigenvalue_in_any_units)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        gsl_rng *rng = pp_random_alloc(73, sample);
        twins model = {.time = pp_random_log_uniform(rng, 1e-8, 1e8)};
        double y[48];
        for (size_t m = 0; m < 48; m++) {
            model.unit[m % 4] = m < 4 ? pp_random_log_uniform(rng, 1e-8, 1e8) : model.unit[m % 4];
            y[m] = model.unit[m % 4] * pp_random_uniform(rng, 0.9, 1.1);
        }
        gsl_rng_free(rng);
        pp_ring ring = {12, 4, 1, twins_flux, twins_reaction, NULL, NULL, &model};
        pp_lattice lattice = pp_ring_lattice(&ring);
        double complex values[5];
        CHECK_OK(pp_steady_solve(&lattice, NULL, y, NULL));
        CHECK_OK(pp_steady_spectrum(&lattice, y, 5, values, NULL));
        CHECK_CLOSE(creal(values[3]) * model.time, -2.4, 1e-8);
        CHECK(creal(values[4]) * model.time < -3);

        pp_family family = {&model.harvest, half_capacity, NULL, &model};
        CHECK_OK(pp_steady_solve(&lattice, &family, y, NULL));
        CHECK_CLOSE(model.harvest * model.time, 0.7, 1e-12);
    }
}

/* y[1] is a clock, and y[0] gains sqrt(pi) in a short pulse. */
static void pulse(double t, const double *y, double *rate, void *context)
{
    (void)t;
    (void)context;
    rate[0] = 500 * exp(-pow(500 * (y[1] - 7.3), 2));
    rate[1] = 1;
}

TEST(a_largest_step_finds_a_pulse_and_bad_arguments_are_refused)
{
    pp_ode ode = {2, pulse, NULL, NULL};
    pp_lattice lattice = pp_lattice_from_ode(&ode, false);
    lattice.max_step = 0.01;
    double y[2];
    for (int shift = 0; shift < 8; shift++) { /* wherever the pulse falls among the steps */
        y[0] = 1;
        y[1] = 7 + 0.0013 * shift;
        CHECK_OK(pp_radau_sample(&lattice, 1e-9, 1, y, 1, NULL, NULL));
        CHECK_CLOSE(y[0], 1 + sqrt(M_PI), 1e-8);
    }
    CHECK_FAILS(pp_radau_sample(&lattice, 0, 1, y, 1, NULL, NULL), PP_BAD_INPUT, "tolerance");
    CHECK_FAILS(pp_radau_sample(&lattice, 1e-9, -1, y, 1, NULL, NULL), PP_BAD_INPUT, "forward");
    CHECK_FAILS(pp_steady_solve(&lattice, NULL, (double[]){NAN, 0}, NULL), PP_BAD_INPUT, "finite");
}
