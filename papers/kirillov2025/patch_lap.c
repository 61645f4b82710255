#include "patch_lap.h"

#include "core/roots.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

enum {
    SWEEP_STEPS = 1000000
};

static const double ROUNDING_OF_A_LAP = 10 * K25_FINE;

pp_status k25_charge(_Atomic size_t *spent, size_t steps, pp_status status)
{
    if (atomic_fetch_add(spent, steps) + steps > SWEEP_STEPS) {
        return pp_fail(PP_FAILED, "the laps of the sweep used up their %d steps", SWEEP_STEPS);
    }
    return status;
}

pp_status k25_return(const k25_model *model, double tolerance, double x, double *x_next)
{
    size_t steps = 0;
    return k25_return_counted(model, tolerance, x, x_next, &steps);
}

pp_status k25_return_counted(const k25_model *model, double tolerance, double x, double *x_next,
                             size_t *steps)
{
    k25_course course = {.model = *model, .tolerance = tolerance, .goal = K25_UNTIL_DEPARTURE};
    pp_status status = k25_follow_arrival(&course, x);
    if (status == PP_OK) {
        *x_next = k25_absence_after(model, course.last[K25_X], -course.last[K25_N]).x;
    }
    *steps = course.path.steps;
    pp_path_free(&course.path);
    return status;
}

pp_status k25_stay_compute(const k25_model *model, double tolerance, double x0, k25_stay *stay)
{
    k25_course course = {
        .model = *model, .tolerance = tolerance, .goal = K25_UNTIL_DEPARTURE, .varied = true};
    pp_status status = k25_follow_arrival(&course, x0);
    const pp_path *path = &course.path;
    *stay = (k25_stay){.x0 = x0,
                       .migrates = path->count > 1,
                       .departs = status == PP_OK,
                       .returns = course.returns,
                       .steps = path->steps,
                       .obstacle = course.obstacle};
    if (stay->migrates) {
        memcpy(stay->m1, path->legs[1].start, sizeof stay->m1);
        stay->t1 = path->legs[1].t_start;
    }
    if (stay->departs) {
        memcpy(stay->m2, course.last, sizeof stay->m2);
        stay->t2 = pp_path_last(path)->t_end;
    }
    pp_path_free(&course.path);
    return status;
}

static k25_absence absence_with(const k25_model *model, double c, double x, double n)
{
    k25_model changed = *model;
    changed.c = c;
    return k25_absence_after(&changed, x, -n);
}

k25_lap k25_lap_complete(const k25_model *model, const k25_stay *stay, double c)
{
    k25_absence absence = absence_with(model, c, stay->m2[K25_X], stay->m2[K25_N]);
    const double *variation = stay->m2 + K25_DIMENSION;
    return (k25_lap){.x = absence.x,
                     .period = stay->t2 + absence.time,
                     .slope = absence.by_x * variation[K25_X] - absence.by_gain * variation[K25_N]};
}

typedef struct {
    const k25_model *model;
    double x_m, x0, n0;
} closing_problem;

static pp_status overshoot(double c, double *value, void *context)
{
    const closing_problem *problem = context;
    *value = absence_with(problem->model, c, problem->x0, problem->n0).x - problem->x_m;
    return PP_OK;
}

pp_status k25_closing_c(const k25_model *model, double x_m, double x0, double n0, double *c)
{
    if (n0 == 0) {
        return pp_fail(PP_NO_ANSWER, "the predator departs at n = 0, so P1 takes no time and c "
                                     "has no effect on the lap");
    }
    double farthest = absence_with(model, 0, x0, n0).x;
    if (farthest < x_m) {
        return pp_fail(PP_NO_ANSWER,
                       "no c closes the orbit: even with c = 0 the prey recovers only to %.6g, "
                       "short of %.6g",
                       farthest, x_m);
    }
    /* P1 ends below x0 exp(c n0) + a/c, and at this c each term is at most a third of x_m. */
    double too_large = fmax(3 * model->a / x_m, log(3 * x0 / x_m) / -n0);
    pp_estimate root = {0};
    pp_status status = pp_root_bracketed(overshoot, &(closing_problem){model, x_m, x0, n0}, 0,
                                         too_large, 0, &root);
    *c = root.value;
    return status;
}

pp_status k25_orbit_through(const k25_model *model, double tolerance, double x0, k25_orbit *orbit)
{
    *orbit = (k25_orbit){0};
    pp_status status = k25_stay_compute(model, tolerance, x0, &orbit->stay);
    if (status == PP_OK) {
        status = k25_closing_c(model, x0, orbit->stay.m2[K25_X], orbit->stay.m2[K25_N], &orbit->c);
    }
    if (status == PP_OK) {
        orbit->lap = k25_lap_complete(model, &orbit->stay, orbit->c);
    }
    return status;
}

pp_estimate k25_estimate(double fine, double coarse)
{
    pp_estimate estimate = pp_estimate_from_pair(fine, coarse);
    estimate.error += ROUNDING_OF_A_LAP * fabs(fine);
    return estimate;
}
