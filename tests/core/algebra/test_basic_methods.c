/* Linear algebra, scalar roots, Newton's method and smooth ODEs, against exact answers. */
#include "tests/check.h"

#include "core/linalg.h"
#include "core/newton.h"
#include "core/ode.h"
#include "core/random.h"
#include "core/roots.h"

#include <math.h>

TEST(eigenpairs_of_random_matrices_are_sorted_and_satisfy_their_equation)
{
    enum {
        N = 5
    };
    for (size_t sample = 0; sample < 20; sample++) {
        gsl_rng *rng = pp_random_alloc(2, sample);
        double a[N * N];
        for (size_t i = 0; i < PP_COUNT(a); i++) {
            a[i] = pp_random_uniform(rng, -2, 3);
        }
        double complex values[N];
        double complex vectors[N * N];
        CHECK_OK(pp_eigen_solve(N, a, values, vectors));
        for (size_t k = 0; k < N; k++) {
            CHECK(k == 0 || creal(values[k]) <= creal(values[k - 1]));
            double length = 0;
            for (size_t i = 0; i < N; i++) {
                double complex defect = -values[k] * vectors[k * N + i];
                for (size_t j = 0; j < N; j++) {
                    defect += a[i * N + j] * vectors[k * N + j];
                }
                CHECK_CLOSE(cabs(defect), 0, 1e-12);
                length = hypot(length, cabs(vectors[k * N + i]));
            }
            CHECK_CLOSE(length, 1, 1e-12);
        }
        gsl_rng_free(rng);
    }
}

TEST(a_singular_or_undefined_matrix_is_an_error)
{
    double b[] = {7, 4};
    double complex values[2];
    CHECK_OK(pp_linear_solve(2, (double[]){0, 3.5, 2, -1}, b));
    CHECK_CLOSE(pp_max_distance(2, b, (double[]){3, 2}), 0, 1e-15);
    CHECK_FAILS(pp_linear_solve(2, (double[]){1.5, 3, 2, 4}, b), PP_FAILED, "singular");
    CHECK_FAILS(pp_eigen_solve(2, (double[]){1.5, NAN, 2, 4}, values, NULL), PP_FAILED,
                "not finite");
    CHECK(isnan(pp_max_norm(3, (double[]){1, NAN, 2})));
}

static pp_status sine_below_twelve(double x, double *value, void *unused)
{
    (void)unused;
    *value = sin(1.3 * x);
    return x < 12 ? PP_OK : pp_fail(PP_FAILED, "too far");
}

TEST(a_scan_finds_each_zero_within_its_error)
{
    pp_estimate roots[8];
    size_t count = 0;
    CHECK_OK(pp_root_scan(sine_below_twelve, NULL, -0.7, 11, 17, roots, PP_COUNT(roots), &count));
    CHECK(count == 5);
    for (size_t i = 0; i < count; i++) {
        CHECK_CLOSE(roots[i].value, (double)i * M_PI / 1.3, 2 * roots[i].error);
        CHECK(roots[i].error < 1e-14);
    }
    CHECK_FAILS(pp_root_bracketed(sine_below_twelve, NULL, 0.3, 1.1, 0, roots), PP_NO_ANSWER,
                "no change of sign");
    CHECK_FAILS(pp_root_bracketed(sine_below_twelve, NULL, 10, 13, 0, roots), PP_FAILED, "too far");
}

/* Undamped, Newton's method diverges on the arctangent. */
static pp_status arctangent_and_parabola(const double *x, double *out, void *height)
{
    out[0] = atan(x[0] - 0.7);
    out[1] = x[1] * x[1] - *(double *)height;
    return PP_OK;
}

static pp_status circle_and_exponential(const double *x, double *out, void *context)
{
    (void)context;
    out[0] = x[0] * x[0] + x[1] * x[1] - 4;
    out[1] = exp(x[0]) + x[1] - 1;
    return PP_OK;
}

TEST(newton_comes_down_from_where_one_term_is_huge)
{
    double x[] = {26.6571, -13.0848};
    CHECK_OK(pp_newton_solve(&(pp_equations){2, circle_and_exponential}, x, 1e-12, NULL));
    CHECK_CLOSE(hypot(x[0], x[1]), 2, 1e-12);
    CHECK_CLOSE(exp(x[0]) + x[1], 1, 1e-12);
}

TEST(newton_converges_from_afar_or_says_that_it_did_not)
{
    double height = 2.89;
    double x[] = {9, 1.75};
    double error = 1;
    pp_equations equations = {
        .dimension = 2, .residual = arctangent_and_parabola, .context = &height};
    CHECK_OK(pp_newton_solve(&equations, x, 1e-12, &error));
    CHECK_CLOSE(pp_max_distance(2, x, (double[]){0.7, 1.7}), 0, error);
    CHECK(error < 1e-11);
    height = -1;
    CHECK_FAILS(pp_newton_solve(&equations, x, 1e-12, NULL), PP_FAILED, "Newton");
}

/* y = cos t, for any stiffness, if it starts there. */
static void pulled_to_cosine(double t, const double *y, double *rate, void *stiffness)
{
    rate[0] = -*(double *)stiffness * (y[0] - cos(t)) - sin(t);
}

static void squared(double t, const double *y, double *rate, void *unused)
{
    (void)t;
    (void)unused;
    rate[0] = y[0] * y[0];
}

TEST(a_stiff_problem_needs_the_stiff_stepper)
{
    double stiffness = 1e6;
    double y = 1;
    pp_ode ode = {.dimension = 1, .field = pulled_to_cosine, .context = &stiffness};
    pp_ode_options options = {
        .relative = 1e-10, .absolute = 1e-10, .max_steps = 5000, .stiff = true};
    CHECK_OK(pp_ode_integrate(&ode, options, 0, 2.3, &y));
    CHECK_CLOSE(y, cos(2.3), 1e-8);
    options.stiff = false;
    CHECK_FAILS(pp_ode_integrate(&ode, options, 2.3, 5, &y), PP_FAILED, "used up its 5000 steps");
}

TEST(the_solver_runs_both_ways_restarts_and_reports_a_blow_up)
{
    pp_ode ode = {.dimension = 1, .field = squared};
    pp_ode_solver *solver = pp_ode_solver_alloc(&ode, pp_ode_tolerance(1e-12));
    double t = 0;
    double y = 0.4;
    CHECK_OK(pp_ode_solver_advance(solver, &t, 1.5, &y));
    CHECK_CLOSE(y, 1 / (2.5 - 1.5), 1e-11);
    y = 0.25;
    CHECK_OK(pp_ode_solver_advance(solver, &t, -0.5, &y));
    CHECK_CLOSE(y, 1.0 / 6, 1e-11);
    CHECK_FAILS(pp_ode_solver_advance(solver, &t, 9, &y), PP_FAILED, "t = 5.5");
    pp_ode_solver_free(solver);
}
