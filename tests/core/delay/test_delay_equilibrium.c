/* Branches of equilibria with known bifurcations, each in many units. */
#include "core/equilibrium.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "tests/check.h"
#include "tests/core/other_units.h"

#include <string.h>

enum {
    SAMPLES = 8,
    KEPT = 12
};

typedef struct {
    double p, shape, tau;
} model;

/* The located points and the end, in plain units. */
typedef struct {
    pp_point_kind kind;
    pp_estimate parameter, omega, l1, state[3];
    size_t unstable_before;
} found_point;

typedef struct {
    other_units units;
    found_point points[KEPT];
    size_t count, unstable;
    bool counts_agree, on_family;
} record;

static bool keep(const pp_branch_point *point, const pp_delay_equilibrium *at, void *context)
{
    record *r = context;
    const other_units *u = &r->units;
    r->on_family = at->linear.zero_root;
    if (point->kind == PP_POINT_STEP) {
        size_t count = point->unstable;
        pp_status status = pp_delay_count_roots(&at->linear, 0, &count);
        r->counts_agree &= status == PP_NO_ANSWER || (status == PP_OK && count == point->unstable);
        r->unstable = point->unstable;
    } else if (r->count < KEPT) {
        double size = u->state[at->component];
        found_point *found = &r->points[r->count++];
        *found = (found_point){point->kind, units_plain(point->parameter, u->scale),
                               units_plain(point->omega, 1 / u->time),
                               units_plain(at->form.l1, 1 / (size * size)),
                               .unstable_before = r->unstable};
        for (size_t i = 0; i < 3 && i < u->plain.dimension; i++) {
            found->state[i] = units_plain((pp_estimate){at->state[i], at->errors[i]}, u->state[i]);
        }
    }
    return true;
}

static bool near(pp_estimate found, double expected)
{
    return CHECK_CLOSE(found.value, expected, found.error + 1e-15 * fabs(expected)) &&
           CHECK_CLOSE(found.error, 0, 1e-5 * (1 + fabs(expected)));
}

/* `kinds` has a letter for each point that is expected: Fold, Branch, End or Hopf. */
static bool follow(record *r, pp_delay_system plain, double *parameter, const double *guess,
                   pp_continuation range, size_t sample, const char *kinds, const double *places)
{
    *r = (record){.counts_agree = true};
    *parameter = range.downward ? range.high : range.low;
    units_draw(&r->units, plain, parameter, sample);
    range = units_range(&r->units, range);
    double y[UNITS_ORDER];
    char found[KEPT + 1] = "";
    bool right = CHECK_OK(pp_delay_equilibrium_continue(
        &r->units.system, units_state(&r->units, guess, y), &range, keep, r));
    for (size_t i = 0; i < r->count; i++) {
        found[i] = "..FBEH"[r->points[i].kind];
    }
    right = right && CHECK_TEXT(found, kinds) && CHECK(r->counts_agree);
    for (size_t i = 0; right && i < r->count; i++) {
        right = near(r->points[i].parameter, places[i]);
    }
    units_blame(&r->units, right, sample);
    return right;
}

#define FIELD(name)                                                                                \
    static void name##_rates(const model *m, const double *y, const double *past, double *out);    \
    static void name(double t, const double *y, const double *past, double *out, void *context)    \
    {                                                                                              \
        (void)t;                                                                                   \
        name##_rates(context, y, past, out);                                                       \
    }                                                                                              \
    static void name##_rates(__attribute__((unused)) const model *m, const double *y,              \
                             __attribute__((unused)) const double *past, double *out)

FIELD(hutchinson)
{
    out[0] = m->p * y[0] * (1 - past[0]);
}

TEST(hutchinson_has_its_hopf_points_in_the_delay_and_in_the_rate)
{
    const double places[KEPT] = {M_PI / 2, 5 * M_PI / 2, 9};
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.p = 1, .tau = 1};
        record r;
        double *parameter = sample % 2 ? &m.p : &m.tau; /* at the rate 0 every state is at rest */
        if (follow(&r, (pp_delay_system){1, 1, &m.tau, hutchinson, NULL, &m}, parameter,
                   (double[KEPT]){0.9}, (pp_continuation){.high = 9}, sample, "HHE", places)) {
            near(r.points[0].omega, sample % 2 ? M_PI / 2 : 1);
            near(r.points[0].l1, (1 - 3 * M_PI / 2) / (5 * (1 + M_PI * M_PI / 4)));
            CHECK(r.points[0].unstable_before == 0 && r.unstable == 4);
        }
    }
}

/* Rosenzweig and MacArthur's model; p is the carrying capacity. */
FIELD(enriched)
{
    out[0] = y[0] * (1 - y[0] / m->p) - y[0] * y[1] / (0.8 + y[0]);
    out[1] = y[1] * (y[0] / (0.8 + y[0]) - 0.35);
}

TEST(a_predator_invades_at_a_branch_point_and_the_branch_is_switched)
{
    double invasion = 0.8 * 0.35 / 0.65;
    double hopf = 0.8 * 1.35 / 0.65;
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {0};
        record r;
        pp_delay_system system = {2, 0, NULL, enriched, NULL, &m};
        pp_continuation range = {.low = 0.1, .high = 4};
        const double guess[KEPT] = {0.11, 0};
        if (follow(&r, system, &m.p, guess, range, sample, "BE", (double[KEPT]){invasion, 4})) {
            CHECK(r.unstable == 1 && r.points[1].state[1].value == 0);
        }
        range.switch_at = 1;
        if (follow(&r, system, &m.p, guess, range, sample, "BHE",
                   (double[KEPT]){invasion, hopf, 4})) {
            near(r.points[1].state[1], (1 - invasion / hopf) * (0.8 + invasion));
            CHECK(r.points[1].l1.value < 0);
        }
        range.other_side = true;
        follow(&r, system, &m.p, guess, range, sample, "BE", (double[KEPT]){invasion, 0.1});
    }
}

TEST(a_range_may_span_many_decades)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {0};
        record r;
        bool downward = sample % 2;
        follow(&r, (pp_delay_system){2, 0, NULL, enriched, NULL, &m}, &m.p,
               (double[KEPT]){0.43, downward ? 1.23 : 0.7},
               (pp_continuation){.low = 1, .high = 1e6, .downward = downward}, sample, "HE",
               (double[KEPT]){0.8 * 1.35 / 0.65, downward ? 1 : 1e6});
    }
}

TEST(a_transcritical_point_is_no_family)
{
    model m = {.p = 0.8 * 0.35 / 0.65};
    for (int k = 0; k < 3; k++) {
        bool on_family = false;
        pp_status status =
            pp_delay_equilibrium_solve(&(pp_delay_system){2, 0, NULL, enriched, NULL, &m},
                                       (double[]){m.p, k * 1e-17}, NULL, &on_family);
        CHECK(status != PP_OK || !on_family);
    }
}

FIELD(lorenz)
{
    out[0] = 10 * (y[1] - y[0]);
    out[1] = y[0] * (m->p - y[2]) - y[1];
    out[2] = y[0] * y[1] - 8 * y[2] / 3;
}

TEST(lorenz_leaves_the_origin_by_a_pitchfork_and_meets_a_subcritical_hopf_point)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {0};
        record r;
        pp_delay_system system = {3, 0, NULL, lorenz, NULL, &m};
        pp_continuation range = {.high = 30, .switch_at = 1, .other_side = sample % 2};
        if (follow(&r, system, &m.p, (double[KEPT]){0, 0, 0}, range, sample, "BHE",
                   (double[KEPT]){1, 470.0 / 19, 30})) {
            near(r.points[2].state[0], (sample % 2 ? -1 : 1) * sqrt(29 * 8.0 / 3));
            CHECK(r.points[1].l1.value > 0);
        }
        range = (pp_continuation){.high = 20, .downward = true};
        const double guess[KEPT] = {7, 7, 19};
        follow(&r, system, &m.p, guess, range, sample, "BE", (double[KEPT]){1, 20});
        range.switch_at = 1;
        range.other_side = true;
        follow(&r, system, &m.p, guess, range, sample, "BE", (double[KEPT]){1, 0});
    }
}

FIELD(s_curve)
{
    out[0] = m->p + m->shape * (y[0] - 2) - pow(y[0] - 2, 3);
    out[1] = sin(y[0]) - y[1];
}

TEST(two_folds_within_one_step_are_found)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.shape = pow(10, -(double)(sample % 6))};
        record r;
        double fold = 2 * pow(m.shape / 3, 1.5);
        if (follow(&r, (pp_delay_system){2, 0, NULL, s_curve, NULL, &m}, &m.p, (double[KEPT]){0, 0},
                   (pp_continuation){.low = -7, .high = 5}, sample, "FFE",
                   (double[KEPT]){fold, -fold, 5})) {
            near(r.points[0].state[0], 2 - sqrt(m.shape / 3));
        }
    }
}

FIELD(window)
{
    double growth = pow(m->p - 1.234, 2) - m->shape * m->shape - y[0] * y[0] - y[1] * y[1];
    out[0] = growth * y[0] - (1 + m->p) * y[1];
    out[1] = growth * y[1] + (1 + m->p) * y[0];
}

TEST(a_narrow_window_of_stability_is_not_stepped_over)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.shape = pow(10, -1 - (double)(sample % 4))};
        record r;
        follow(&r, (pp_delay_system){2, 0, NULL, window, NULL, &m}, &m.p, (double[KEPT]){0, 0},
               (pp_continuation){.high = 40}, sample, "HHE",
               (double[KEPT]){1.234 - m.shape, 1.234 + m.shape, 40});
    }
}

/* x'' + 0.1 x' + x = -g x(t - tau), whose stability switches as the delay grows. */
FIELD(oscillator)
{
    out[0] = y[1];
    out[1] = -0.1 * y[1] - y[0] - m->shape * past[0] - pow(y[0], 3);
}

TEST(every_switch_of_stability_in_a_delay_is_found)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        /* The two frequencies meet as g^2 falls to 0.009975, and the windows close. */
        double spread = pow(10, -1 - (double)(sample % 4));
        model m = {.shape = sqrt(0.009975 + spread * spread)};
        double places[KEPT] = {[4] = 12};
        for (size_t k = 0; k < 4; k++) {
            double omega = sqrt(0.995 + (k % 2 ? -spread : spread));
            double phase = atan2(0.1 * omega, omega * omega - 1);
            places[k] = (phase + (k < 2 ? 0 : 2 * M_PI)) / omega;
        }
        record r;
        follow(&r, (pp_delay_system){2, 1, &m.tau, oscillator, NULL, &m}, &m.tau,
               (double[KEPT]){0, 0}, (pp_continuation){.high = 12}, sample, "HHHHE", places);
    }
}

/* Nicholson's blowflies, of which a share dies during the delay. */
FIELD(blowflies)
{
    out[0] = 60 * exp(-0.3 * m->tau) * past[0] * exp(-past[0]) - y[0];
}

static double blowfly_phase(double tau)
{
    double b = log(60) - 0.3 * tau - 1;
    return tau * sqrt(b * b - 1) - acos(-1 / b);
}

TEST(the_equilibrium_may_move_with_the_delay)
{
    double places[KEPT] = {0.1, 6.9, log(60) / 0.3, 13.8};
    for (size_t k = 0; k < 2; k++) {
        double inside = 3;
        for (int bit = 0; bit < 60; bit++) {
            double middle = (places[k] + inside) / 2;
            *(blowfly_phase(middle) > 0 ? &inside : &places[k]) = middle;
        }
    }
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {0};
        record r;
        follow(&r, (pp_delay_system){1, 1, &m.tau, blowflies, NULL, &m}, &m.tau, (double[KEPT]){4},
               (pp_continuation){.high = 13.8}, sample, "HHBE", places);
    }
}

/* The total is conserved, and the difference obeys Wright's equation. */
FIELD(exchange)
{
    out[0] = -(y[0] + y[1]) * (past[0] - past[1]) * (1 + y[0] - y[1]) / 2;
    out[1] = -out[0];
}

/* Every constant is at rest, and a second root passes through zero at p tau = 1. */
FIELD(memory)
{
    out[0] = m->p * (y[0] - past[0]) * y[0];
}

TEST(a_family_of_equilibria_keeps_its_conserved_quantity)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {.p = 0.4};
        record r;
        if (follow(&r, (pp_delay_system){2, 1, &m.tau, exchange, NULL, &m}, &m.tau,
                   (double[KEPT]){1.1, 0.9}, (pp_continuation){.high = 2}, sample, "HE",
                   (double[KEPT]){M_PI / 4, 2})) {
            CHECK(r.on_family && isnan(r.points[0].l1.value));
            CHECK_CLOSE(r.points[1].state[0].value, 1, 1e-10);
        }
        follow(&r, (pp_delay_system){1, 1, &m.tau, memory, NULL, &m}, &m.tau, (double[KEPT]){2},
               (pp_continuation){.high = 2}, sample, "BE", (double[KEPT]){1.25, 2});
    }
}

FIELD(volterra)
{
    out[0] = y[0] * (m->p - y[1]);
    out[1] = y[1] * (past[0] - 0.7);
}

FIELD(twins)
{
    for (size_t i = 0; i < 2; i++) {
        out[i] = -m->p * past[i] * (1 + y[i]);
        out[i + 2] = (m->p - 2.5) * y[i + 2] - pow(y[i + 2], 3);
    }
}

TEST(centres_are_neutral_and_double_roots_cross_once)
{
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        model m = {0};
        record r;
        pp_delay_system system = {2, 1, &m.tau, volterra, NULL, &m};
        follow(&r, system, &m.p, (double[KEPT]){0.8, 0.6}, (pp_continuation){.low = 0.5, .high = 3},
               sample, "E", (double[KEPT]){3});
        CHECK(r.unstable == 0);
        follow(&r, system, &m.tau, (double[KEPT]){0.8, 0.6}, (pp_continuation){.high = 1}, sample,
               "E", (double[KEPT]){1});
        CHECK(r.unstable == 2);
        m.tau = 1;
        follow(&r, (pp_delay_system){4, 1, &m.tau, twins, NULL, &m}, &m.p, (double[KEPT]){0},
               (pp_continuation){.low = 1, .high = 3}, sample, "HBE",
               (double[KEPT]){M_PI / 2, 2.5, 3});
        CHECK(r.unstable == 6);
    }
}

/* y' = A y + B y(t - tau) + C y(t - held), for a state of three components. */
typedef struct {
    double matrices[27], delays[2];
} linear_model;

static void linear_field(double t, const double *y, const double *past, double *out, void *context)
{
    (void)t;
    const double *matrices = ((const linear_model *)context)->matrices;
    for (size_t i = 0; i < 3; i++) {
        out[i] = pp_dot(3, matrices + 3 * i, y) + pp_dot(3, matrices + 9 + 3 * i, past) +
                 pp_dot(3, matrices + 18 + 3 * i, past + 3);
    }
}

static void linear_jacobian(double t, const double *y, const double *past, double *out,
                            void *context)
{
    (void)t, (void)y, (void)past;
    memcpy(out, ((const linear_model *)context)->matrices, 27 * sizeof(double));
}

typedef struct {
    pp_delay_crossing crossings[64];
    size_t count, passes;
} timetable;

static bool tick_off(const pp_branch_point *point, const pp_delay_equilibrium *at, void *context)
{
    (void)at;
    timetable *table = context;
    for (size_t i = 0; point->kind == PP_POINT_HOPF && i < table->count; i++) {
        pp_delay_crossing *next = &table->crossings[i];
        if (fabs(next->delay.value - point->parameter.value) < 1e-7) {
            next->delay.value += 2 * M_PI / next->omega.value;
            table->passes--;
            return true;
        }
    }
    return CHECK(point->kind == PP_POINT_STEP || point->kind == PP_POINT_END);
}

TEST(the_branch_and_the_scan_of_frequencies_find_the_same_crossings)
{
    for (size_t sample = 0; sample < 40; sample++) {
        gsl_rng *rng = pp_random_alloc(47, sample);
        linear_model m = {.delays = {0, pp_random_log_uniform(rng, 0.05, 20)}};
        for (size_t i = 0; i < 27; i++) {
            m.matrices[i] = pp_random_uniform(rng, -1, 1);
            m.matrices[i] *= pp_random_log_uniform(rng, 0.02, 2);
        }
        double high = pp_random_log_uniform(rng, 1, 60);
        gsl_rng_free(rng);
        timetable table = {0};
        CHECK_OK(pp_delay_crossings(&(pp_delay_linear){3, 2, m.delays, m.matrices}, 0,
                                    table.crossings, PP_COUNT(table.crossings), &table.count));
        for (size_t i = 0; i < table.count; i++) {
            const pp_delay_crossing *c = &table.crossings[i];
            table.passes +=
                (size_t)fmax(0, ceil((high - c->delay.value) * c->omega.value / (2 * M_PI)));
        }
        pp_delay_system system = {3, 2, m.delays, linear_field, linear_jacobian, &m};
        if (!CHECK_OK(pp_delay_equilibrium_continue(&system, (double[3]){0},
                                                    &(pp_continuation){m.delays, 0, high}, tick_off,
                                                    &table)) ||
            !CHECK(table.passes == 0)) {
            printf("    sample %zu\n", sample);
        }
    }
}

TEST(an_equilibrium_is_solved_alone_and_bad_requests_are_refused)
{
    model m = {.p = 2, .tau = 1};
    pp_delay_system system = {2, 0, NULL, enriched, NULL, &m};
    double y[] = {1.9, 0.01};
    double errors[2];
    bool on_family = true;
    CHECK_OK(pp_delay_equilibrium_solve(&system, y, errors, &on_family));
    CHECK(y[1] == 0 && !on_family);
    near((pp_estimate){y[0], errors[0]}, 2);

    record r;
    pp_continuation range = {&m.p, 1, 3, .tolerance = -1};
    CHECK_FAILS(pp_delay_equilibrium_continue(&system, y, &range, keep, &r), PP_BAD_INPUT, "tol");
    range.tolerance = 0;
    CHECK_FAILS(pp_delay_equilibrium_continue(&system, y, &range, NULL, &r), PP_BAD_INPUT, "obs");
    y[0] = NAN;
    CHECK_FAILS(pp_delay_equilibrium_continue(&system, y, &range, keep, &r), PP_BAD_INPUT, "fin");
    system.dimension = 0;
    CHECK_FAILS(pp_delay_equilibrium_solve(&system, y, NULL, NULL), PP_BAD_INPUT, "equation");
}
