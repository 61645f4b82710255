#include "core/hopf.h"
#include "core/random.h"
#include "core/series_orbit.h"
#include "core/spectrum.h"
#include "tests/check.h"

#include <math.h>
#include <stdio.h>

enum {
    GUESS_POINTS = 40
};

/* w' = (p + i + a |w|^2 - |w|^4) w + g (w(t - tau) - w) has the rotating waves w = r exp(i W t).
 * The state is asinh(BEND Re w) and Im w, in which they are far from circles. */
typedef struct {
    double p, a, g, tau;
    size_t folds, stable, unstable, samples;
    pp_estimate fold;
    pp_point_kind last;
    double last_radius;
} wave;

static const double BEND = 4;

static double complex unbend(const double *y)
{
    return sinh(y[0]) / BEND + I * y[1];
}

static void wave_field(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t;
    const wave *m = context;
    double complex w = unbend(y);
    double square = creal(w * conj(w));
    double complex rate = (m->p + I + (m->a - square) * square) * w + m->g * (unbend(delayed) - w);
    out[0] = BEND * creal(rate) / cosh(y[0]);
    out[1] = cimag(rate);
}

static pp_delay_system wave_system(wave *m)
{
    return (pp_delay_system){2, 1, &m->tau, wave_field, NULL, m};
}

/* W = 1 - g sin(W tau), which has one solution while g tau < 1. */
static double wave_frequency(const wave *m)
{
    double frequency = 1;
    for (int i = 0; i < 400; i++) {
        frequency = 1 - m->g * sin(frequency * m->tau);
    }
    return frequency;
}

static double wave_hopf(const wave *m)
{
    return m->g * (1 - cos(wave_frequency(m) * m->tau));
}

/* In the frame that turns with it, a wave is an equilibrium, whose roots give the multipliers. */
static double complex wave_multiplier(const wave *m, double square)
{
    double frequency = wave_frequency(m);
    double c = m->g * cos(frequency * m->tau);
    double s = m->g * sin(frequency * m->tau);
    double matrices[] = {2 * square * (m->a - 2 * square) - c, -s, s, -c, c, s, -s, c};
    pp_delay_linear linear = {2, 1, &m->tau, matrices, true};
    pp_delay_root root = {0};
    size_t count = 0;
    CHECK_OK(pp_delay_rightmost_roots(&linear, 1, &root, &count));
    double complex multiplier = cexp(2 * M_PI * root.value / frequency);
    return creal(multiplier) + I * fabs(cimag(multiplier));
}

static bool check_wave(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    wave *m = context;
    pp_estimate lowest;
    pp_estimate radius;
    pp_delay_orbit_range(orbit, 1, &lowest, &radius);
    double square = radius.value * radius.value;
    CHECK_CLOSE(m->p + (m->a - square) * square, wave_hopf(m), 8 * orbit->error);
    CHECK_CLOSE(orbit->period.value, 2 * M_PI / wave_frequency(m), orbit->period.error);
    CHECK_CLOSE(lowest.value, -radius.value, 2 * lowest.error);
    CHECK(orbit->error < 1e-8);
    m->last = point->kind;
    m->last_radius = radius.value;
    if (point->kind == PP_POINT_FOLD) {
        m->folds++;
        m->fold = point->parameter;
    } else if (point->kind == PP_POINT_SAMPLE) {
        pp_delay_system system = wave_system(m);
        pp_delay_stability stability;
        CHECK_OK(pp_delay_orbit_stability(&system, orbit, &stability));
        CHECK_CLOSE(cabs(stability.multipliers[0] - wave_multiplier(m, square)), 0,
                    stability.error);
        CHECK(stability.error < 1e-4 && stability.trivial_error < 1e-5);
        ++*(stability.stable ? &m->stable : &m->unstable);
    }
    return true;
}

TEST(a_subcritical_branch_turns_at_its_fold_and_gains_stability)
{
    for (size_t sample = 0; sample < 6; sample++) {
        gsl_rng *rng = pp_random_alloc(44, sample);
        wave m = {.a = pp_random_log_uniform(rng, 0.05, 1.5)};
        m.tau = pp_random_log_uniform(rng, 0.05, 12);
        m.g = fmin(0.03, pp_random_uniform(rng, 0, 0.8) / m.tau);
        gsl_rng_free(rng);
        m.p = wave_hopf(&m);
        double depth = m.a * m.a / 4;
        double samples[] = {m.p - depth / 2, m.p - depth / 1e4, m.p + 0.2};
        pp_continuation how = {&m.p, -1, 0.5, .samples = samples, .sample_count = 3};
        pp_delay_system system = wave_system(&m);
        CHECK_OK(pp_delay_orbit_continue_from_hopf(&system, (double[]){0, 0}, wave_frequency(&m),
                                                   &how, check_wave, &m));
        if (!CHECK(m.folds == 1 && m.unstable == 2 && m.stable == 3 && m.last == PP_POINT_END) ||
            !CHECK_CLOSE(m.fold.value, m.p - depth, m.fold.error)) {
            printf("    sample %zu\n", sample);
        }
    }
}

static pp_status solve_wave(wave *m, double radius, int laps, pp_delay_orbit **orbit)
{
    double states[GUESS_POINTS][2];
    for (int j = 0; j < GUESS_POINTS; j++) {
        states[j][0] = asinh(BEND * radius * cos(2 * M_PI * laps * j / GUESS_POINTS));
        states[j][1] = radius * sin(2 * M_PI * laps * j / GUESS_POINTS);
    }
    pp_delay_system system = wave_system(m);
    return pp_delay_orbit_solve(&system, states[0], GUESS_POINTS, 6.5 * laps, 1e-11, orbit);
}

TEST(an_unstable_orbit_is_found_from_a_rough_guess_of_two_laps)
{
    wave m = {.p = -0.1, .a = 1, .g = 0.05, .tau = 1.3};
    pp_delay_orbit *orbit = NULL;
    if (CHECK_OK(solve_wave(&m, 0.45, 2, &orbit))) {
        check_wave(&(pp_branch_point){.kind = PP_POINT_SAMPLE}, orbit, &m);
        CHECK(m.unstable == 1);
    }
    pp_delay_orbit_free(orbit);
    m.a = -1;
    CHECK_FAILS(solve_wave(&m, 0.45, 1, &orbit), PP_NO_ANSWER, "equilibrium");
    CHECK_FAILS(solve_wave(&m, 0, 1, &orbit), PP_NO_ANSWER, "equilibrium");
    CHECK_FAILS(solve_wave(&m, NAN, 1, &orbit), PP_BAD_INPUT, "finite");
    CHECK(orbit == NULL);
}

TEST(a_branch_in_the_delay_starts_at_zero_and_ends_in_a_hopf_point)
{
    wave m = {.p = 0.1, .a = -1, .g = 0.1};
    pp_delay_system system = wave_system(&m);
    pp_delay_orbit *orbit = NULL;
    if (CHECK_OK(solve_wave(&m, 0.3, 1, &orbit))) {
        pp_continuation how = {&m.tau, 0, 5, .samples = (double[]){0, 1e-7, 1, 4},
                               .sample_count = 4};
        CHECK_OK(pp_delay_orbit_continue(&system, orbit, &how, check_wave, &m));
        CHECK(m.stable == 3 && m.folds == 0 && m.last == PP_POINT_STEP && m.last_radius < 1e-4 &&
              m.tau == 0);
    }
    pp_delay_orbit_free(orbit);
}

TEST(a_trajectory_settles_on_its_own_side_of_an_unstable_orbit)
{
    wave m = {.p = -0.1, .a = 1, .g = 0.05, .tau = 0.3};
    pp_delay_system system = wave_system(&m);
    pp_delay_orbit *orbit = NULL;
    CHECK_FAILS(pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[]){0, 0.32}}, 1e4,
                                      1e-10, &orbit),
                PP_NO_ANSWER, "rest");
    if (CHECK_OK(pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[]){0, 0.36}}, 1e4,
                                       1e-10, &orbit))) {
        check_wave(&(pp_branch_point){.kind = PP_POINT_SAMPLE}, orbit, &m);
        CHECK(m.stable == 1);
    }
    pp_delay_orbit_free(orbit);
}

/* Van der Pol's oscillator, after a species that is absent and would decay at the rate 0.2. */
static void van_der_pol(double t, const double *y, const double *delayed, double *out,
                        void *context)
{
    (void)t, (void)delayed, (void)context;
    out[0] = y[0] * (y[1] - 0.2);
    out[1] = y[2] + y[0];
    out[2] = (1 - y[1] * y[1]) * y[2] - y[1];
}

TEST(an_ordinary_equation_is_the_case_of_no_delay)
{
    pp_delay_system system = {3, 0, NULL, van_der_pol, NULL, NULL};
    pp_delay_orbit *orbit = NULL;
    pp_delay_stability stability;
    if (CHECK_OK(pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[]){0, 1, 0}}, 1e3,
                                       1e-12, &orbit))) {
        CHECK_CLOSE(orbit->period.value, 6.66328685932313, orbit->period.error);
        CHECK_OK(pp_delay_orbit_stability(&system, orbit, &stability));
        CHECK_CLOSE(creal(stability.multipliers[0]), exp(-0.2 * orbit->period.value),
                    stability.error);
        double mean_divergence = 1; /* Liouville's formula, with Parseval's for the mean square */
        for (size_t k = 1; k < orbit->harmonics; k++) {
            mean_divergence -= pow(cabs(orbit->series[3 * k + 1]), 2) / 2;
        }
        CHECK_CLOSE(creal(stability.multipliers[1]), exp(mean_divergence * orbit->period.value),
                    1e-9);
        CHECK(cabs(stability.multipliers[2]) < 1e-12);
    }
    pp_delay_orbit_free(orbit);
}

/* Hutchinson's equation for the logarithm of the population; *context is the growth rate. */
static void hutchinson(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t, (void)y;
    out[0] = -*(double *)context * expm1(delayed[0]);
}

static bool keep_samples(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    if (point->kind == PP_POINT_SAMPLE) {
        ((pp_delay_orbit **)context)[point->sample] = pp_delay_orbit_copy(orbit);
    }
    return true;
}

TEST(hutchinsons_branch_meets_the_normal_form_and_the_solver)
{
    double rate = M_PI / 2;
    double samples[] = {rate + 1e-6, 4};
    pp_delay_system system = {1, 1, (double[]){1}, hutchinson, NULL, &rate};
    pp_delay_orbit *orbits[2] = {0};
    pp_continuation how = {&rate, 1, 4, .samples = samples, .sample_count = 2};
    CHECK_OK(pp_delay_orbit_continue_from_hopf(&system, (double[]){0}, M_PI / 2, &how, keep_samples,
                                               orbits));
    pp_delay_normal_form form;
    CHECK_OK(pp_delay_hopf(&system, (double[]){0}, M_PI / 2, 0, &form));
    if (CHECK(orbits[0] && orbits[1])) {
        pp_estimate low;
        pp_estimate high;
        pp_delay_orbit_range(orbits[0], 0, &low, &high);
        double speed = M_PI / 2 / (1 + M_PI * M_PI / 4);
        CHECK_CLOSE(-pow((high.value - low.value) / 2, 2) * creal(form.c1) / (4 * speed), 1e-6,
                    1e-11);

        rate = 4; /* the population falls below 1e-20 between spikes */
        pp_delay_solver *solver = pp_delay_solver_alloc(
            &system, (pp_delay_start){.y = (double[]){0.3}}, pp_ode_tolerance(1e-13));
        double lowest = 0;
        double highest = 0;
        CHECK_OK(pp_delay_solver_advance(solver, 100, &lowest));
        CHECK_OK(pp_delay_solver_range(solver, 130, &lowest, &highest));
        pp_delay_solver_free(solver);
        pp_delay_orbit_range(orbits[1], 0, &low, &high);
        CHECK_CLOSE(low.value, lowest, 1e-9);
        CHECK_CLOSE(high.value, highest, 1e-10);
    }
    pp_delay_orbit_free(orbits[0]);
    pp_delay_orbit_free(orbits[1]);
}

TEST(an_orbit_beyond_the_harmonics_is_a_failure_and_not_an_absence)
{
    double rate = 9;
    pp_delay_system system = {1, 1, (double[]){1}, hutchinson, NULL, &rate};
    pp_delay_orbit *orbit = NULL;
    CHECK_FAILS(
        pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[]){0.3}}, 1e5, 1e-10, &orbit),
        PP_FAILED, "repeats with period");
    rate = 0.2;
    CHECK_FAILS(
        pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[]){0.3}}, 1e5, 1e-10, &orbit),
        PP_NO_ANSWER, "rest");
}

static void mackey_glass(double t, const double *y, const double *delayed, double *out,
                         void *context)
{
    (void)t, (void)context;
    out[0] = 0.2 * delayed[0] / (1 + pow(delayed[0], 10)) - 0.1 * y[0];
}

TEST(period_doubling_shows_and_chaos_is_no_orbit)
{
    double tau = 12;
    pp_delay_system system = {1, 1, &tau, mackey_glass, NULL, NULL};
    pp_delay_start start = {.y = (double[]){0.8}};
    pp_delay_orbit *simple = NULL;
    pp_delay_orbit *others[3] = {0};
    pp_continuation how = {&tau, 12, 14, .samples = (double[]){14}, .sample_count = 1};
    if (CHECK_OK(pp_delay_orbit_settle(&system, start, 1e4, 1e-10, &simple))) {
        CHECK_OK(pp_delay_orbit_continue(&system, simple, &how, keep_samples, others));
    }
    tau = 14;
    CHECK_OK(pp_delay_orbit_settle(&system, start, 1e4, 1e-10, &others[1]));
    pp_delay_stability stability;
    if (others[0] && others[1] &&
        CHECK_OK(pp_delay_orbit_stability(&system, others[0], &stability))) {
        CHECK(creal(stability.multipliers[0]) < -1 && !stability.stable);
        CHECK_CLOSE(others[1]->period.value / others[0]->period.value, 2, 0.05);
    }
    tau = 30;
    CHECK_FAILS(pp_delay_orbit_settle(&system, start, 3e3, 1e-10, &others[2]), PP_NO_ANSWER,
                "no stable orbit");
    pp_delay_orbit_free(simple);
    pp_delay_orbit_free(others[0]);
    pp_delay_orbit_free(others[1]);
}
