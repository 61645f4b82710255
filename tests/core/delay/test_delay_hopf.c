#include "core/hopf.h"
#include "tests/check.h"

#include <math.h>

/* Wright's equation, for a state that is measured in units of *context. */
static void wright(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t;
    out[0] = -M_PI / 2 * delayed[0] * (1 + y[0] * *(double *)context);
}

/* The same for u = ln(1 + y): no polynomial, and u = y to first order. */
static void wright_in_logarithms(double t, const double *y, const double *delayed, double *out,
                                 void *context)
{
    (void)t, (void)y, (void)context;
    out[0] = -M_PI / 2 * (exp(delayed[0]) - 1);
}

static const double WRIGHT_C1 = M_PI / 2 * (1 - 3 * M_PI / 2) / (5 * (1 + M_PI * M_PI / 4));

TEST(wright_has_its_known_coefficient_in_any_units)
{
    const double units[] = {1, 1e-5, 1e4};
    for (size_t i = 0; i < PP_COUNT(units); i++) {
        double unit = units[i];
        pp_delay_system system = {1, 1, (double[]){1}, wright, NULL, &unit};
        pp_delay_normal_form form;
        CHECK_OK(pp_delay_hopf(&system, (double[]){0}, M_PI / 2, 0, &form));
        CHECK_CLOSE(creal(form.c1) / (unit * unit), WRIGHT_C1, unit < 1 ? 1e-4 : 1e-9);
        CHECK_CLOSE(form.l1.value, WRIGHT_C1 * unit * unit / (M_PI / 2), form.l1.error);
    }
}

TEST(a_change_of_variable_keeps_the_coefficient)
{
    pp_delay_system system = {1, 1, (double[]){1}, wright_in_logarithms, NULL, NULL};
    pp_delay_normal_form form;
    CHECK_OK(pp_delay_hopf(&system, (double[]){0}, M_PI / 2, 0, &form));
    CHECK_CLOSE(form.l1.value, WRIGHT_C1 / (M_PI / 2), form.l1.error);
    CHECK(form.l1.error < 1e-8);
}

/* w' = 1.3 i w + (0.4 - 0.7 i) w |w|^2 / (1 + |w|^2) about (2, -5), with the second coordinate
 * stretched three times; and a bystander that decays at the rate *context. */
static void saturating(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t, (void)delayed;
    double complex w = y[0] - 2 + I * (y[1] + 5) / 3;
    double square = creal(w * conj(w));
    double complex rate = 1.3 * I * w + (0.4 - 0.7 * I) * w * square / (1 + square);
    out[0] = creal(rate);
    out[1] = 3 * cimag(rate);
    out[2] = -*(double *)context * y[2];
}

TEST(the_chosen_component_sets_the_scale)
{
    double decay = 0.6;
    double rest[] = {2, -5, 0};
    pp_delay_system system = {3, 0, NULL, saturating, NULL, &decay};
    pp_delay_normal_form form;
    CHECK_OK(pp_delay_hopf(&system, rest, 1.3, 0, &form));
    CHECK_CLOSE(cabs(form.c1 - 4 * (0.4 - 0.7 * I)), 0, 1e-7); /* w = 2 z */
    CHECK_CLOSE(form.l1.value, 1.6 / 1.3, form.l1.error);
    CHECK_OK(pp_delay_hopf(&system, rest, 1.3, 1, &form));
    CHECK_CLOSE(form.l1.value, 1.6 / 1.3 / 9, form.l1.error);

    CHECK_FAILS(pp_delay_hopf(&system, rest, 1.3, 2, &form), PP_BAD_INPUT, "no part");
    CHECK_FAILS(pp_delay_hopf(&system, rest, 1.2, 0, &form), PP_BAD_INPUT, "not a characteristic");
    decay = 0;
    CHECK_FAILS(pp_delay_hopf(&system, rest, 1.3, 0, &form), PP_NO_ANSWER, "zero is a root");
}
