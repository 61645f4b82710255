/* At which delay does the Mackey-Glass equilibrium lose its stability, and is a small stable cycle
 * born there?
 *
 *     cc delay_threshold.c $(pkg-config --cflags --libs predprey) -o delay_threshold
 */
#include <predprey/equilibrium.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void field(double t, const double *x, const double *delayed, double *rate, void *context)
{
    (void)t, (void)context;
    rate[0] = 2 * delayed[0] / (1 + pow(delayed[0], 10)) - x[0];
}

static bool until_hopf_point(const pp_branch_point *point, const pp_delay_equilibrium *equilibrium,
                             void *threshold)
{
    if (point->kind == PP_POINT_HOPF) {
        printf("tau = %.10f +- %.0e, omega = %.8f, l1 = %.6f (negative: the cycle is stable)\n",
               point->parameter.value, point->parameter.error, point->omega.value,
               equilibrium->form.l1.value);
        *(double *)threshold = point->parameter.value;
    }
    return point->kind != PP_POINT_HOPF;
}

int main(void)
{
    pp_initialise();
    double tau = 0;
    double threshold = NAN;
    pp_delay_system system = {.dimension = 1, .delay_count = 1, .delays = &tau, .field = field};
    pp_continuation range = {.parameter = &tau, .low = 0, .high = 2};
    if (pp_delay_equilibrium_continue(&system, (double[]){0.9}, &range, until_hopf_point,
                                      &threshold) != PP_OK) {
        fprintf(stderr, "%s\n", pp_last_error());
        return EXIT_FAILURE;
    }
    double exact = acos(-0.25) / sqrt(15);
    printf("The formula gives %.10f\n", exact);
    return fabs(threshold - exact) < 1e-9 ? EXIT_SUCCESS : EXIT_FAILURE;
}
