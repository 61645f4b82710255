#include "core/linalg.h"
#include "core/random.h"
#include "core/roots.h"
#include "tests/check.h"

#include <math.h>

enum {
    LARGEST = 9
};

static void rescale(size_t n, double *matrix, const double *rows, const double *columns)
{
    for (size_t k = 0; k < n * n; k++) {
        matrix[k] *= rows[k / n] / columns[k % n];
    }
}

static void draw(gsl_rng *rng, size_t n, double *matrix, double *rows, double *columns)
{
    for (size_t k = 0; k < n * n; k++) {
        bool is_diagonal = k % (n + 1) == 0;
        matrix[k] = is_diagonal || gsl_rng_uniform(rng) < 0.6 ? pp_random_uniform(rng, -2, 2) : 0;
        rows[k % n] = pp_random_log_uniform(rng, 1e-8, 1e8);
        columns[k % n] = pp_random_log_uniform(rng, 1e-8, 1e8);
    }
}

TEST(a_singular_system_fails_and_a_regular_one_is_solved_in_any_units)
{
    CHECK_FAILS(pp_linear_solve(3, (double[]){1, 2, 3, 4, 5, 6, 7, 8, 9}, (double[]){1, 0, 2}),
                PP_FAILED, "singular");
    for (size_t sample = 0; sample < 2000; sample++) {
        gsl_rng *rng = pp_random_alloc(74, sample);
        size_t n = 3 + sample % (LARGEST - 2);
        double a[LARGEST * LARGEST];
        double rows[LARGEST];
        double columns[LARGEST];
        double b[LARGEST] = {0};
        draw(rng, n, a, rows, columns);
        gsl_rng_free(rng);
        rescale(n, a, rows, columns);
        for (size_t i = 0; i < n; i++) {
            b[i] = pp_dot(n, a + i * n, columns);
        }
        CHECK_OK(pp_linear_solve(n, a, b));
        for (size_t j = 0; j < n; j++) {
            CHECK_CLOSE(b[j] / columns[j], 1, 1e-9);
            a[j] = rows[0] * (0.37 * a[n + j] / rows[1] - 1.9 * a[(n - 1) * n + j] / rows[n - 1]);
        }
        CHECK_FAILS(pp_linear_solve(n, a, b), PP_FAILED, "singular");
    }
}

TEST(an_ill_conditioned_system_is_solved_with_a_small_residual)
{
    double hilbert[11 * 11];
    double x[11];
    for (size_t i = 0; i < 11; i++) {
        x[i] = 0;
        for (size_t j = 0; j < 11; j++) {
            hilbert[i * 11 + j] = 1 / (double)(i + j + 1);
            x[i] += hilbert[i * 11 + j];
        }
    }
    const double ones[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    CHECK_OK(pp_linear_solve(11, hilbert, x));
    for (size_t i = 0; i < 11; i++) {
        CHECK_CLOSE(pp_dot(11, hilbert + i * 11, x), pp_dot(11, hilbert + i * 11, ones), 2e-15);
    }
}

TEST(eigenvalues_do_not_depend_on_the_units)
{
    for (size_t sample = 0; sample < 2000; sample++) {
        gsl_rng *rng = pp_random_alloc(75, sample);
        size_t n = 2 + sample % (LARGEST - 1);
        double a[LARGEST * LARGEST];
        double rows[LARGEST];
        double columns[LARGEST];
        double complex plain[LARGEST];
        double complex scaled[LARGEST];
        draw(rng, n, a, rows, columns);
        gsl_rng_free(rng);
        CHECK_OK(pp_eigen_solve(n, a, plain, NULL));
        for (size_t i = 0; i < n; i++) {
            columns[i] = rows[i] / columns[n - 1];
        }
        double speed = rows[0] / columns[0];
        rescale(n, a, rows, columns);
        CHECK_OK(pp_eigen_solve(n, a, scaled, NULL));
        for (size_t i = 0; i < n; i++) {
            CHECK_CLOSE(cabs(scaled[i] / speed - plain[i]), 0, 1e-10);
        }
    }
}

static pp_status wave(double x, double *value, void *context)
{
    const double *units = context;
    *value = units[1] * (cos(x / units[0]) - 0.3);
    return PP_OK;
}

TEST(roots_follow_the_units)
{
    for (int power = -8; power <= 8; power += 4) {
        double units[] = {pow(10, power), pow(10, -power / 2.0)};
        pp_estimate roots[2];
        size_t count = 0;
        CHECK_OK(pp_root_scan(wave, units, 0, 7 * units[0], 9, roots, 2, &count));
        CHECK(count == 2 && fabs(roots[1].value / units[0] - (2 * M_PI - acos(0.3))) < 1e-14);
        CHECK_FAILS(pp_root_bracketed(wave, units, 0, INFINITY, 0, roots), PP_BAD_INPUT, "finite");
    }
}
