/* Orbits with known multipliers and bifurcations, each in many units. */
#include "core/memory.h"
#include "core/series_orbit.h"
#include "tests/check.h"
#include "tests/core/other_units.h"

enum {
    SAMPLES = 6,
    KEPT = 8,
    GUESS_POINTS = 24
};

typedef struct {
    double p, shape, tau;
} model;

typedef struct {
    other_units units;
    char kinds[KEPT + 1];
    pp_branch_point points[KEPT];
    size_t count, unstable;
} record;

static bool near(pp_estimate found, double expected)
{
    return CHECK_CLOSE(found.value, expected, found.error) && CHECK_CLOSE(found.error, 0, 1e-4);
}

static bool keep(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    (void)orbit;
    record *r = context;
    r->unstable = point->unstable;
    if (point->kind > PP_POINT_SAMPLE && r->count < KEPT) {
        r->kinds[r->count] = "..FBEHDT"[point->kind];
        r->points[r->count] = *point;
        r->points[r->count++].parameter = units_plain(point->parameter, r->units.scale);
    }
    return true;
}

/* From a rough guess at the unit circle in the first two components. */
static pp_delay_orbit *solve_circle(other_units *u)
{
    size_t n = u->plain.dimension;
    double states[GUESS_POINTS * UNITS_ORDER] = {0};
    for (size_t j = 0; j < GUESS_POINTS; j++) {
        states[j * n] = 1.02 * cos(2 * M_PI * (double)j / GUESS_POINTS) * u->state[0];
        states[j * n + 1] = 0.99 * sin(2 * M_PI * (double)j / GUESS_POINTS) * u->state[1];
    }
    pp_delay_orbit *orbit = NULL;
    CHECK_OK(pp_delay_orbit_solve(&u->system, states, GUESS_POINTS, 6.2 * u->time, 1e-11, &orbit));
    return orbit;
}

static bool follow_circle(record *r, pp_delay_system plain, pp_continuation range, size_t sample,
                          const char *kinds, const double *places)
{
    model *m = plain.context;
    *r = (record){0};
    m->p = range.low;
    units_draw(&r->units, plain, &m->p, sample);
    range = units_range(&r->units, range);
    range.watches_multipliers = true;
    range.max_step = 0.2;
    pp_delay_orbit *orbit = solve_circle(&r->units);
    bool right = orbit &&
                 CHECK_OK(pp_delay_orbit_continue(&r->units.system, orbit, &range, keep, r)) &&
                 CHECK_TEXT(r->kinds, kinds);
    for (size_t i = 0; right && i < r->count; i++) {
        right = near(r->points[i].parameter, places[i]);
    }
    pp_delay_orbit_free(orbit);
    units_blame(&r->units, right, sample);
    return right;
}

/* A disturbance of the unit circle turns by half a revolution in a lap, and grows at the rates
 * shape^2 - (p - 0.37)^2 and -1. */
static void twisted(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t, (void)past;
    const model *m = context;
    double rate = m->shape * m->shape - pow(m->p - 0.37, 2);
    double r = hypot(y[0], y[1]);
    double complex u = r - 1 + I * y[2];
    double complex turn = (y[0] + I * y[1]) / r;
    double complex change = ((rate - 1) * u + (rate + 1) * turn * conj(u) + I * u) / 2;
    out[0] = creal(change) * creal(turn) - y[1];
    out[1] = creal(change) * cimag(turn) + y[0];
    out[2] = cimag(change);
}

TEST(both_ends_of_a_narrow_bubble_of_period_doubling_are_located)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.shape = sample % 2 ? 0.2 : 0.01};
        record r;
        follow_circle(&r, (pp_delay_system){3, 0, NULL, twisted, NULL, &m},
                      (pp_continuation){.high = 1}, sample, "DDE",
                      (double[KEPT]){0.37 - m.shape, 0.37 + m.shape, 1});
    }
}

/* The unit circle, with two like bystanders that obey z' = -p z(t - tau), and a third that invades
 * at p = 1. */
static void bystanders(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t;
    const model *m = context;
    double pull = 1 - y[0] * y[0] - y[1] * y[1];
    out[0] = pull * y[0] - y[1] + y[2] - y[4];
    out[1] = pull * y[1] + y[0] + y[3];
    out[2] = -m->p * past[2];
    out[3] = -m->p * past[3];
    out[4] = y[4] * (m->p - 1 + y[0] - y[4]);
}

TEST(a_torus_point_and_a_branch_point_are_located_with_a_delay)
{
    for (size_t sample = 0; sample < SAMPLES / 3; sample++) {
        model m = {.tau = 1};
        record r;
        if (follow_circle(&r, (pp_delay_system){5, 1, &m.tau, bystanders, NULL, &m},
                          (pp_continuation){.low = 0.8, .high = 1.7}, sample, "BTE",
                          (double[KEPT]){1, M_PI / 2, 1.7})) {
            near(r.points[1].omega, 4 * M_PI - M_PI * M_PI);
            CHECK(r.points[1].unstable == 1 && r.unstable == 5);
        }
    }
}

TEST(multiple_multipliers_are_repeated_and_an_ordinary_equation_gives_all)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        /* With the delay, -0.2 is a root; the next real one is far to the left. */
        model m = {.tau = (double)(sample % 2) / 2};
        m.p = 0.2 * exp(-0.2 * m.tau);
        other_units u;
        units_draw(&u, (pp_delay_system){5, 1, &m.tau, bystanders, NULL, &m}, &m.p, sample);
        pp_delay_orbit *orbit = solve_circle(&u);
        const double rates[] = {-0.2, -0.2, m.p - 1, -2};
        pp_delay_multiplier list[6];
        pp_delay_stability stability;
        size_t count = 0;
        bool right = orbit &&
                     CHECK_OK(pp_delay_orbit_multipliers(&u.system, orbit, 6, list, &count)) &&
                     CHECK(count == (m.tau > 0 ? 6 : 4)) &&
                     CHECK_OK(pp_delay_orbit_stability(&u.system, orbit, &stability));
        for (size_t k = 0; right && k < PP_COUNT(rates); k++) {
            right = near((pp_estimate){creal(list[k].value), list[k].error},
                         exp(2 * M_PI * rates[k])) &&
                    CHECK_CLOSE(cabs(stability.multipliers[k] - list[k].value), 0, 1e-6);
        }
        units_blame(&u, right, sample);
        pp_delay_orbit_free(orbit);
    }
}

/* w' = (p + i + shape |w|^2 - |w|^4) w, for the state exp(Re w) - 1 and 3 + Im w. */
static void bautin(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t, (void)past;
    const model *m = context;
    double complex w = log(1 + y[0]) + I * (y[1] - 3);
    double square = creal(w * conj(w));
    double complex rate = (m->p + I + (m->shape - square) * square) * w;
    out[0] = creal(rate) * (1 + y[0]);
    out[1] = cimag(rate);
}

/* The radius at the point's own parameter is within the error, however close to a turn. */
static bool check_radius(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    record *r = context;
    const model *m = r->units.plain.context;
    pp_estimate low;
    pp_estimate high;
    pp_delay_orbit_range(orbit, 1, &low, &high);
    high = units_plain(high, r->units.state[1]);
    pp_estimate period = units_plain(orbit->period, r->units.time);
    double half = m->shape / 2;
    double root = point->kind == PP_POINT_FOLD ? 0 : sqrt(half * half + m->p);
    bool outer = pow(high.value - 3, 2) > half;
    double square = outer && half > 0 ? half + root : m->p / (outer ? root - half : -root - half);
    if (point->kind == PP_POINT_FOLD) {
        square = half;
    }
    /* The parameter itself is rounded. */
    double blur = 4e-16 * fabs(m->p) / (sqrt(square) * fmax(root, 1e-8)) * (root > 0);
    if (!CHECK_CLOSE(high.value, 3 + sqrt(square), high.error + blur) ||
        !CHECK_CLOSE(period.value, 2 * M_PI, period.error) ||
        !CHECK(high.error < (root < 1e-4 ? 1e-2 : 1e-5))) {
        printf("    point of kind %d at %.17g\n", (int)point->kind, m->p);
    }
    return keep(point, orbit, context);
}

TEST(errors_cover_the_error_near_a_fold_and_near_a_hopf_point)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.shape = sample % 3 == 2 ? -0.7 : 0.9};
        record r = {0};
        units_draw(&r.units, (pp_delay_system){2, 0, NULL, bautin, NULL, &m}, &m.p, sample);
        double fold = -0.9 * 0.9 / 4;
        double samples[] = {fold + (sample % 4 == 1 ? 5e-7 : 1e-9),
                            fold + 1e-6,
                            fold + 1e-3,
                            -1e-4,
                            -1e-7,
                            1e-7,
                            1e-4};
        for (size_t i = 0; i < PP_COUNT(samples); i++) {
            samples[i] *= r.units.scale;
        }
        pp_continuation range =
            units_range(&r.units, (pp_continuation){.low = -1,
                                                    .high = 0.3,
                                                    .samples = samples,
                                                    .sample_count = PP_COUNT(samples),
                                                    .tolerance = sample % 4 == 1 ? 1e-8 : 0,
                                                    .watches_multipliers = sample % 2 == 0});
        double y[2];
        bool right = CHECK_OK(pp_delay_orbit_continue_from_hopf(
                         &r.units.system, units_state(&r.units, (double[KEPT]){0, 3}, y),
                         1 / r.units.time, &range, check_radius, &r)) &&
                     CHECK_TEXT(r.kinds, m.shape > 0 ? "FE" : "E") &&
                     (m.shape < 0 || near(r.points[0].parameter, fold)) && CHECK(r.unstable == 0);
        units_blame(&r.units, right, sample);
    }
}

/* Van der Pol's oscillator, and a follower that starts at 0 and feels only a square. */
static void van_der_pol(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t, (void)past;
    out[0] = y[1];
    out[1] = ((const model *)context)->p * (1 - y[0] * y[0]) * y[1] - y[0];
    out[2] = y[0] * y[0] - y[2];
}

TEST(a_trajectory_settles_in_any_units)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.p = 1};
        other_units u;
        units_draw(&u, (pp_delay_system){3, 0, NULL, van_der_pol, NULL, &m}, &m.p, sample);
        double y[3];
        pp_delay_start start = {
            .y = units_state(&u, (double[KEPT]){0, sample % 2 ? 1e-5 : 3, 0}, y)};
        pp_delay_orbit *orbit = NULL;
        bool right = CHECK_OK(pp_delay_orbit_settle(&u.system, start, 300 * u.time, 1e-11, &orbit));
        if (right) {
            pp_estimate low;
            pp_estimate high;
            pp_delay_orbit_range(orbit, 0, &low, &high);
            right = near(units_plain(orbit->period, u.time), 6.66328685932313) &&
                    near(units_plain(high, u.state[0]), 2.00861986087484);
        }
        pp_delay_orbit_free(orbit);
        u.parameter *= -0.3;
        y[1] /= 10;
        units_update(&u);
        right &= CHECK_FAILS(pp_delay_orbit_settle(&u.system, start, 900 * u.time, 1e-11, &orbit),
                             PP_NO_ANSWER, "rest");
        units_blame(&u, right, sample);
    }
}

static void hutchinson(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t;
    bool in_logarithms = ((const model *)context)->shape > 0;
    out[0] = in_logarithms ? -expm1(past[0]) : y[0] * (1 - past[0]);
}

static bool keep_period(const pp_branch_point *point, const pp_delay_orbit *orbit, void *period)
{
    (void)point;
    *(pp_estimate *)period = orbit->period;
    return true;
}

/* The population falls to 1e-7, and the period hangs on the digits of that. */
TEST(a_deep_trough_is_followed_and_its_error_is_known)
{
    pp_estimate periods[2] = {{0}};
    for (int k = 0; k < 2; k++) {
        model m = {.shape = k, .tau = M_PI / 2};
        CHECK_OK(pp_delay_orbit_continue_from_hopf(
            &(pp_delay_system){1, 1, &m.tau, hutchinson, NULL, &m}, (double[KEPT]){1 - k}, 1,
            &(pp_continuation){&m.tau, 0, 3}, keep_period, &periods[k]));
    }
    near(periods[0], periods[1].value);
}

TEST(bad_requests_for_orbits_are_refused)
{
    model m = {.p = 1};
    pp_delay_system system = {3, 0, NULL, van_der_pol, NULL, &m};
    pp_delay_start start = {.y = (double[KEPT]){1, 0, 0}};
    pp_delay_orbit *orbit = NULL;
    pp_delay_stability stability;
    pp_continuation range = {&m.p, 0, 2};
    CHECK_FAILS(pp_delay_orbit_settle(&system, start, 100, 0, &orbit), PP_BAD_INPUT, "tolerance");
    CHECK_FAILS(pp_delay_orbit_settle(&system, start, NAN, 1e-9, &orbit), PP_BAD_INPUT, "end");
    CHECK_FAILS(pp_delay_orbit_stability(&system, NULL, &stability), PP_BAD_INPUT, "orbit");
    CHECK_FAILS(pp_delay_orbit_continue(&system, &(pp_delay_orbit){2, 8}, &range, keep, NULL),
                PP_BAD_INPUT, "dimension");
    CHECK_FAILS(pp_delay_orbit_continue_from_hopf(&system, start.y, -1, &range, keep, NULL),
                PP_BAD_INPUT, "frequency");
}
