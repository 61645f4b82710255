/* Events that coincide, nearly coincide or accumulate, in hybrid and Filippov systems of any units. */
#include "core/filippov.h"
#include "core/memory.h"
#include "tests/check.h"
#include "tests/core/ode/units.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    units unit;
    double floor, restitution;
} ball;

static void flight(double t, const double *y, double *rate, void *context)
{
    (void)t;
    const units *unit = &((const ball *)context)->unit;
    rate[0] = y[1] / unit->of[1] * unit->of[0] / unit->time;
    rate[1] = -9.8 * unit->of[1] / unit->time;
}

static double height(double t, const double *y, void *context)
{
    (void)t;
    const ball *b = context;
    return y[0] - b->floor * b->unit.of[0];
}

static double depth(double t, const double *y, void *context)
{
    return -height(t, y, context);
}

static pp_status bounce(size_t *mode, size_t guard, double t, double *y, void *context)
{
    (void)mode, (void)guard, (void)t;
    y[1] *= -((const ball *)context)->restitution;
    return PP_OK;
}

TEST(no_trigger_lets_a_ball_fall_through_the_floor)
{
    const pp_guard guards[] = {
        {height, PP_NEGATIVE}, {height, PP_FALLING}, {depth, PP_RISING}, {height, PP_CROSSING}};
    const double relative[] = {0, 0};
    const double restitutions[] = {0, 1e-5, 0.1, 0.8, 0.95};
    for (size_t i = 0; i < PP_COUNT(guards) * PP_COUNT(restitutions) * 3; i++) {
        ball b = {units_of_sample(i % UNIT_SAMPLES), i % 3 ? 0 : 1.3,
                  restitutions[i % PP_COUNT(restitutions)]};
        pp_mode mode = {"flight", flight, &guards[i % PP_COUNT(guards)], 1};
        double rest = sqrt(100 / 9.8) * (1 + b.restitution) / (1 - b.restitution);
        if (b.restitution == 0 && mode.guards->trigger != PP_NEGATIVE) {
            continue; /* it is stopped, not turned back: see test_hybrid.c */
        }
        pp_path path;
        if (!CHECK_FAILS(pp_hybrid_solve(&(pp_hybrid){2, &mode, bounce, &b},
                                         (pp_accuracy){1e-10, i % 7 < 3 ? relative : b.unit.of}, 0,
                                         0, (double[]){(50 + b.floor) * b.unit.of[0], 0},
                                         200 * b.unit.time, &path),
                         PP_FAILED, "accumulate") ||
            !CHECK_CLOSE(pp_path_last(&path)->t_end / b.unit.time, rest, 1e-3)) {
            printf("    case %zu\n", i);
        }
        pp_path_free(&path);
    }
}

TEST(an_event_that_changes_nothing_fires_once)
{
    ball b = {units_of_sample(0), 0.7, -1};
    pp_mode mode = {"flight", flight, &(pp_guard){height, PP_CROSSING}, 1};
    pp_path path;
    CHECK_OK(pp_hybrid_solve(&(pp_hybrid){2, &mode, bounce, &b}, (pp_accuracy){1e-10}, 0, 0,
                             (double[]){0, 9}, 5, &path));
    CHECK(path.count == 3);
    pp_path_free(&path);
}

/* Two states decay to their thresholds, the second one `later`. */
typedef struct {
    double later;
    bool changes_mode;
    char order[8];
} twins;

static void decay(double t, const double *y, double *rate, void *context)
{
    (void)t, (void)context;
    rate[0] = -y[0];
    rate[1] = -y[1];
}

static double first_low(double t, const double *y, void *context)
{
    (void)t, (void)context;
    return y[0] - exp(-1);
}

static double second_low(double t, const double *y, void *context)
{
    (void)t;
    return log(y[1] / 3) + 1 + ((const twins *)context)->later;
}

static pp_status refill(size_t *mode, size_t guard, double t, double *y, void *context)
{
    (void)t;
    twins *both = context;
    size_t which = guard ^ *mode;
    both->order[strlen(both->order) % 7] = (char)('0' + which);
    y[which] += 1;
    *mode ^= both->changes_mode;
    return PP_OK;
}

static const pp_guard LOW[] = {
    {first_low, PP_FALLING}, {second_low, PP_FALLING}, {first_low, PP_FALLING}};

TEST(guards_that_cross_together_or_nearly_so_all_fire_in_order)
{
    const pp_mode modes[] = {{"one", decay, LOW, 2}, {"other", decay, LOW + 1, 2}};
    for (int i = 0; i < 200; i++) {
        twins both = {(i % 2 ? -1 : 1) * pow(10, -3 - 0.07 * i), i % 4 > 1};
        pp_path path;
        CHECK_OK(pp_hybrid_solve(&(pp_hybrid){2, modes, refill, &both}, (pp_accuracy){1e-10}, 0, 0,
                                 (double[]){1, 3}, 1.5, &path));
        bool in_doubt = both.later < -1e-9 && both.later > -1e-8;
        const char *order = both.later < -1e-9 ? "10" : "01";
        if (!CHECK(strlen(both.order) == 2) || (!in_doubt && !CHECK_TEXT(both.order, order))) {
            printf("    later by %g\n", both.later);
        }
        pp_path_free(&path);
    }
}

TEST(a_search_names_every_guard_of_its_event)
{
    twins both = {0};
    pp_dense *dense = pp_dense_alloc(2, (pp_accuracy){1e-10});
    double t = 0;
    double y[] = {1, 3};
    bool fired[2];
    pp_event event;
    pp_dense_start(dense, &(pp_ode){2, decay, NULL, &both}, NULL, t, y);
    CHECK_OK(pp_event_advance_all(dense, LOW, 2, 5, &t, y, &event, fired));
    CHECK(event.guard == 0 && fired[0] && fired[1]);
    CHECK(first_low(t, y, &both) < 0 && second_low(t, y, &both) < 0);
    CHECK_CLOSE(t, 1, 1e-10);
    pp_dense_free(dense);
}

static void rising(double t, const double *y, double *rate, void *context)
{
    (void)t, (void)y, (void)context;
    rate[0] = 0.7;
    rate[1] = 0;
}

static pp_status toggle(size_t *mode, size_t guard, double t, double *y, void *context)
{
    (void)guard, (void)t, (void)y, (void)context;
    *mode = 1 - *mode;
    return PP_OK;
}

TEST(modes_that_push_against_each_other_chatter_with_directed_triggers)
{
    const pp_mode modes[] = {{"down", decay, &(pp_guard){first_low, PP_FALLING}, 1},
                             {"up", rising, &(pp_guard){first_low, PP_RISING}, 1}};
    pp_path path;
    CHECK_FAILS(pp_hybrid_solve(&(pp_hybrid){2, modes, toggle}, (pp_accuracy){1e-10}, 0, 0,
                                (double[]){1, 3}, 5, &path),
                PP_FAILED, "accumulate at t = 1");
    pp_path_free(&path);
}

/* Outside the unit circle y shrinks at rate 1 and turns at rate 2; inside it grows at rate 3. */
static void outside(double t, const double *y, double *rate, void *context)
{
    (void)t;
    const units *unit = context;
    rate[0] = (-y[0] - 2 * y[1] / unit->of[1] * unit->of[0]) / unit->time;
    rate[1] = (-y[1] + 2 * y[0] / unit->of[0] * unit->of[1]) / unit->time;
}

static void inside(double t, const double *y, double *rate, void *context)
{
    (void)t;
    rate[0] = 3 * y[0] / ((const units *)context)->time;
    rate[1] = 3 * y[1] / ((const units *)context)->time;
}

static double circle(const double *y, double *gradient, void *context)
{
    const double *of = ((const units *)context)->of;
    gradient[0] = 2 * y[0] / of[0] / of[0];
    gradient[1] = 2 * y[1] / of[1] / of[1];
    return (gradient[0] * y[0] + gradient[1] * y[1]) / 2 - 1;
}

TEST(sliding_on_a_circle_is_the_same_in_any_units)
{
    double angle = 2 * log(2.5) + 1.5 * (40 - log(2.5));
    for (size_t sample = 0; sample < UNIT_SAMPLES; sample++) {
        units unit = units_of_sample(sample);
        pp_filippov *filippov =
            pp_filippov_alloc(&(pp_two_fields){2, outside, inside, circle, &unit});
        pp_path path;
        if (!CHECK_OK(pp_filippov_solve(filippov, (pp_accuracy){1e-10, unit.of}, 0,
                                        (double[]){2.5 * unit.of[0], 0}, 40 * unit.time, &path)) ||
            !CHECK(path.count == 2) ||
            !CHECK_CLOSE(pp_path_last(&path)->end[0] / unit.of[0], cos(angle), 1e-9)) {
            units_print(unit);
        }
        pp_path_free(&path);
        pp_filippov_free(filippov);
    }
}
