#include "core/hybrid.h"
#include "core/memory.h"
#include "tests/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const pp_accuracy ACCURACY = {.tolerance = 1e-12};
static const double GRAVITY = 9.81;

static void falling(double t, const double *y, double *rate, void *context)
{
    (void)t, (void)context;
    rate[0] = y[1];
    rate[1] = -GRAVITY;
}

static double above_ground(double t, const double *y, void *context)
{
    (void)t, (void)context;
    return y[0];
}

static pp_status bounce(size_t *mode, size_t guard, double t, double *y, void *restitution)
{
    (void)mode, (void)guard, (void)t;
    y[1] *= -*(const double *)restitution;
    return PP_OK;
}

static pp_status drop_ball(double restitution, double t_end, pp_path *path)
{
    const pp_guard ground = {above_ground, PP_NEGATIVE};
    const pp_mode flight = {"flight", falling, &ground, 1, NULL};
    pp_hybrid ball = {2, &flight, bounce, &restitution};
    return pp_hybrid_solve(&ball, ACCURACY, 0, 0, (double[]){1.7, 0}, t_end, path);
}

TEST(a_bouncing_ball_stops_where_its_bounces_accumulate)
{
    const double restitutions[] = {0, 0.3, 0.8, 0.97};
    double fall = sqrt(2 * 1.7 / GRAVITY);
    for (size_t i = 0; i < PP_COUNT(restitutions); i++) {
        double e = restitutions[i];
        pp_path path;
        CHECK_FAILS(drop_ball(e, 100, &path), PP_FAILED, "accumulate at t = ");
        double stated = strtod(strrchr(pp_last_error(), '=') + 1, NULL);
        CHECK_CLOSE(stated, fall * (1 + e) / (1 - e), 1e-5 / (1 - e));
        CHECK_CLOSE(path.legs[1].t_end, fall * (1 + 2 * e), 1e-13);
        CHECK_CLOSE(pp_path_last(&path)->end[0], 0, 1e-14); /* it has not fallen through */
        pp_path_free(&path);
    }
}

TEST(a_guard_that_its_reset_stops_lets_the_solution_pass)
{
    const pp_guard ground = {above_ground, PP_FALLING};
    const pp_mode flight = {"flight", falling, &ground, 1, NULL};
    pp_hybrid ball = {2, &flight, bounce, &(double){0}};
    pp_path path;
    if (CHECK_OK(pp_hybrid_solve(&ball, ACCURACY, 0, 0, (double[]){1.7, 0}, 2, &path))) {
        CHECK(path.count == 2);
        CHECK_CLOSE(pp_path_last(&path)->end[1], -GRAVITY * (2 - sqrt(2 * 1.7 / GRAVITY)), 1e-10);
    }
    pp_path_free(&path);
}

TEST(an_elastic_ball_runs_into_the_limit_of_legs)
{
    pp_path path;
    CHECK_FAILS(drop_ball(1, 1e9, &path), PP_FAILED, "switched 100000 times");
    pp_path_free(&path);
}

/* A thermostat: y' = 3 - y up to `high`, then y' = -y down to `low`. */
typedef struct {
    double low, high;
    size_t switches_left;
} thermostat;

static void heating(double t, const double *y, double *rate, void *context)
{
    (void)t, (void)context;
    rate[0] = 3 - y[0];
}

static void cooling(double t, const double *y, double *rate, void *context)
{
    (void)t, (void)context;
    rate[0] = -y[0];
}

static double not_hot(double t, const double *y, void *context)
{
    (void)t;
    return ((const thermostat *)context)->high - y[0];
}

static double not_cold(double t, const double *y, void *context)
{
    (void)t;
    return y[0] - ((const thermostat *)context)->low;
}

static pp_status toggle(size_t *mode, size_t guard, double t, double *y, void *context)
{
    (void)guard, (void)t, (void)y;
    *mode = ((thermostat *)context)->switches_left-- ? 1 - *mode : PP_HYBRID_STOP;
    return PP_OK;
}

static const pp_guard LIMITS[] = {{not_hot, PP_NEGATIVE}, {not_cold, PP_NEGATIVE}};
static const pp_mode HEATER[] = {{"on", heating, &LIMITS[0], 1, NULL},
                                 {"off", cooling, &LIMITS[1], 1, NULL}};

static void heating_error(double t, const double *y, void *worst)
{
    *(double *)worst = fmax(*(double *)worst, fabs(y[0] - (3 - 1.9 * exp(-t))));
}

TEST(a_thermostat_gives_its_modes_and_its_period)
{
    thermostat room = {1.1, 2.3, 3};
    pp_hybrid system = {1, HEATER, toggle, &room};
    pp_path path;
    CHECK_OK(pp_hybrid_solve(&system, ACCURACY, 0, 0, (double[]){1.1}, 50, &path));
    char *sequence = pp_path_sequence(&path, &system);
    CHECK_TEXT(sequence, "on off on off");
    CHECK(pp_path_switches(&path) == 3);
    CHECK_CLOSE(pp_path_last(&path)->t_end, 2 * (log(1.9 / 0.7) + log(2.3 / 1.1)), 1e-11);
    double worst = 0;
    CHECK_OK(pp_hybrid_trace(&system, ACCURACY, &path.legs[0], 5, heating_error, &worst));
    CHECK(worst > 0 && worst < 1e-11);
    free(sequence);
    pp_path_free(&path);
}

TEST(a_mode_that_the_start_violates_is_passed_through)
{
    thermostat room = {1.1, 2.3, 9};
    pp_hybrid system = {1, HEATER, toggle, &room};
    pp_path path;
    CHECK_OK(pp_hybrid_solve(&system, ACCURACY, 0, 0, (double[]){2.9}, 0.4, &path));
    char *sequence = pp_path_sequence(&path, &system);
    CHECK_TEXT(sequence, "off");
    CHECK(path.count == 2 && path.legs[0].event.immediate && pp_path_switches(&path) == 0);
    CHECK_CLOSE(pp_path_last(&path)->end[0], 2.9 * exp(-0.4), 1e-12);
    free(sequence);
    pp_path_free(&path);
}

TEST(chatter_is_reported_with_its_time)
{
    thermostat room = {2.3, 2.3, PP_HYBRID_MAX_LEGS};
    pp_path path;
    CHECK_FAILS(pp_hybrid_solve(&(pp_hybrid){1, HEATER, toggle, &room}, ACCURACY, 0, 0,
                                (double[]){1.1}, 50, &path),
                PP_FAILED, "accumulate at t = 0.998528"); /* ln(1.9 / 0.7) */
    pp_path_free(&path);
}
