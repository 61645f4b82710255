/* One lap, from an arrival of the predator to the next, and the return map that it defines. P2 and
 * P21 are integrated; P1, which is stiff for a large c, is taken in closed form. */
#ifndef KIRILLOV2025_PATCH_LAP_H
#define KIRILLOV2025_PATCH_LAP_H

#include "patch_course.h"

/* The return map: the prey at the next arrival, after an arrival at (x, eps*(x), 0). `tolerance`
 * bounds the relative error of each step. PP_NO_ANSWER, with the reason, if the predator never
 * leaves or the model is undefined there. */
PP_CHECKED pp_status k25_return(const k25_model *model, double tolerance, double x, double *x_next);

/* The same, which also gives the steps that it took. */
PP_CHECKED pp_status k25_return_counted(const k25_model *model, double tolerance, double x,
                                        double *x_next, size_t *steps);

/* Each lap has its own budget, but a lap can hold thousands of partial migrations. So a sweep adds up
 * the steps of its laps in *spent, from any thread. Gives a lap's `status`, or PP_FAILED once the sum
 * is too large. */
PP_CHECKED pp_status k25_charge(_Atomic size_t *spent, size_t steps, pp_status status);

/* The part of a lap that does not depend on c: from the arrival to the departure. */
typedef struct {
    double x0;
    bool migrates, departs;       /* whether M1 and M2 exist */
    double m1[K25_DIMENSION];     /* the end of the first P2 */
    double m2[2 * K25_DIMENSION]; /* the departure, and its derivative by x0 */
    double t1, t2;                /* their times */
    size_t returns;               /* partial migrations in between */
    size_t steps;
    k25_obstacle obstacle;
} k25_stay;

/* Fills as much of *stay as exists, whatever the status. */
PP_CHECKED pp_status k25_stay_compute(const k25_model *model, double tolerance, double x0,
                                      k25_stay *stay);

typedef struct {
    double x, period, slope; /* R(x0), the duration, and R'(x0) */
} k25_lap;

/* Completes a stay that departs by P1, with competition c in place of the model's. */
k25_lap k25_lap_complete(const k25_model *model, const k25_stay *stay, double c);

/* The c for which P1 leads from (x0, n0) to (x_m, 0). The end of P1 falls as c grows, so there is at
 * most one; PP_NO_ANSWER if there is none. */
PP_CHECKED pp_status k25_closing_c(const k25_model *model, double x_m, double x0, double n0,
                                   double *c);

/* The closed orbit through an arrival point. */
typedef struct {
    k25_stay stay;
    double c;
    k25_lap lap;
} k25_orbit;

PP_CHECKED pp_status k25_orbit_through(const k25_model *model, double tolerance, double x0,
                                       k25_orbit *orbit);

/* The estimate from the two tolerances. Rounding adds up over a lap, and can be alike in both. */
pp_estimate k25_estimate(double fine, double coarse);

#endif
