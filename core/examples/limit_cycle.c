/* The cycle of Rossler's equations, its multipliers, and the c at which its period doubles. There
 * is no delay: the methods for delay equations serve ordinary ones too.
 *
 *     cc limit_cycle.c $(pkg-config --cflags --libs predprey) -o limit_cycle
 */
#include <predprey/series_orbit.h>

#include <stdio.h>
#include <stdlib.h>

static void field(double t, const double *y, const double *delayed, double *rate, void *c)
{
    (void)t, (void)delayed;
    rate[0] = -y[1] - y[2];
    rate[1] = y[0] + 0.2 * y[1];
    rate[2] = 0.2 + y[2] * (y[0] - *(double *)c);
}

static bool show_doubling(const pp_branch_point *point, const pp_delay_orbit *orbit, void *context)
{
    (void)context;
    if (point->kind == PP_POINT_DOUBLING) {
        printf("The period %.6f doubles at c = %.7f +- %.0e\n", orbit->period.value,
               point->parameter.value, point->parameter.error);
    }
    return true;
}

static pp_status study(double *c, pp_delay_orbit **orbit)
{
    pp_delay_system system = {.dimension = 3, .field = field, .context = c};
    pp_delay_start start = {.y = (double[]){1, 1, 0}};
    PP_TRY(pp_delay_orbit_settle(&system, start, 1000, 1e-10, orbit));

    pp_delay_multiplier multipliers[2];
    size_t count = 0;
    PP_TRY(pp_delay_orbit_multipliers(&system, *orbit, 2, multipliers, &count));
    printf("At c = %g the period is %.9f, and the multipliers are %.7f and %.3g\n", *c,
           (*orbit)->period.value, creal(multipliers[0].value), creal(multipliers[1].value));

    pp_continuation range = {.parameter = c, .low = *c, .high = 4, .watches_multipliers = true};
    return pp_delay_orbit_continue(&system, *orbit, &range, show_doubling, NULL);
}

int main(void)
{
    pp_initialise();
    double c = 2.5;
    pp_delay_orbit *orbit = NULL;
    pp_status status = study(&c, &orbit);
    if (status != PP_OK) {
        fprintf(stderr, "%s\n", pp_last_error());
    }
    pp_delay_orbit_free(orbit);
    return status == PP_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
