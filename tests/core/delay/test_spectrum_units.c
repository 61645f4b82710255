/* Roots, crossings, thresholds and normal forms from differences in other units, against those from
 * exact derivatives in plain ones. */
#include "core/hopf.h"
#include "core/spectrum.h"
#include "tests/check.h"
#include "tests/core/other_units.h"

enum {
    N = 4,
    INPUTS = 3 * N,
    LISTED = 3
};

/* f_i = sum over the inputs of a u + b (exp(u) - 1 - u), with u the distance from rest. */
typedef struct {
    double a[N][INPUTS], b[N][INPUTS], rest[N], delays[2];
} network;

static void field(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t;
    const network *m = context;
    for (size_t i = 0; i < N; i++) {
        out[i] = 0;
        for (size_t j = 0; j < INPUTS; j++) {
            double u = (j < N ? y[j] : delayed[j - N]) - m->rest[j % N];
            out[i] += m->a[i][j] == 0 ? 0 : m->a[i][j] * u + m->b[i][j] * (exp(u) - 1 - u);
        }
    }
}

/* These two hold at rest. */
static void jacobian(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t, (void)y, (void)delayed;
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j < INPUTS; j++) {
            out[(j / N * N + i) * N + j % N] = ((const network *)context)->a[i][j];
        }
    }
}

static void derivative(double t, const double *states, size_t order,
                       const double *const directions[], double *out, void *context)
{
    (void)t, (void)states;
    for (size_t i = 0; i < N; i++) {
        out[i] = 0;
        for (size_t j = 0; j < INPUTS; j++) {
            out[i] += ((const network *)context)->b[i][j] * directions[0][j] * directions[1][j] *
                      (order == 3 ? directions[2][j] : 1);
        }
    }
}

/* Components 0 and 1 oscillate; 2 only follows them, and 3 only acts on them. */
static network draw(size_t sample)
{
    gsl_rng *rng = pp_random_alloc(46, sample);
    network m = {.delays = {0.1, 0.7}};
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j < INPUTS; j++) {
            bool linked = i == 3 ? j == 3 : j % N != 2 || (i == 2 && j == 2);
            m.a[i][j] = linked ? pp_random_uniform(rng, -0.2, 0.2) : 0;
            m.b[i][j] = linked ? pp_random_uniform(rng, -1, 1) : 0;
        }
        m.a[i][i] -= 0.7;
        m.rest[i] = (sample + i) % 2 ? 0 : pp_random_log_uniform(rng, 0.01, 30);
    }
    m.a[0][N] = -2.5;
    gsl_rng_free(rng);
    return m;
}

static bool same(pp_estimate found, double factor, pp_estimate expected, double largest_error)
{
    found = units_plain(found, factor);
    return CHECK_CLOSE(found.value, expected.value, found.error + expected.error) &&
           CHECK_CLOSE(found.error, 0, largest_error);
}

static bool spectra_agree(const pp_delay_linear *plain, const pp_delay_linear *other, double time)
{
    pp_delay_root roots[2][LISTED];
    pp_delay_crossing crossings[2][LISTED];
    size_t counts[2][3];
    for (size_t k = 0; k < 2; k++) {
        const pp_delay_linear *linear = k ? other : plain;
        if (!CHECK_OK(pp_delay_rightmost_roots(linear, LISTED, roots[k], &counts[k][0])) ||
            !CHECK_OK(pp_delay_crossings(linear, 0, crossings[k], LISTED, &counts[k][1])) ||
            !CHECK_OK(pp_delay_count_roots(linear, -0.75 / (k ? time : 1), &counts[k][2]))) {
            return false;
        }
    }
    bool agree = CHECK(counts[0][0] == counts[1][0] && counts[0][1] == counts[1][1] &&
                       counts[0][2] == counts[1][2]);
    for (size_t i = 0; agree && i < counts[0][0]; i++) {
        agree = same((pp_estimate){creal(roots[1][i].value), roots[1][i].error}, 1 / time,
                     (pp_estimate){creal(roots[0][i].value), roots[0][i].error}, 1e-7);
    }
    for (size_t i = 0; agree && i < counts[0][1]; i++) {
        agree = same(crossings[1][i].delay, time, crossings[0][i].delay, 1e-6) &&
                same(crossings[1][i].omega, 1 / time, crossings[0][i].omega, 1e-6);
    }
    return agree;
}

static bool normal_forms_agree(const pp_delay_system *plain, const other_units *u, double omega)
{
    const network *m = plain->context;
    double rest[N];
    pp_delay_normal_form forms[2];
    double complex q[2][N];
    units_state(u, m->rest, rest);
    bool agree = CHECK_FAILS(pp_delay_hopf(&u->system, rest, omega / u->time, 3, forms),
                             PP_BAD_INPUT, "no part");
    for (size_t c = 0; agree && c <= 2; c += 2) {
        agree =
            CHECK_OK(pp_delay_hopf_eigenvector(plain, m->rest, omega, c, &forms[0], q[0])) &&
            CHECK_OK(
                pp_delay_hopf_eigenvector(&u->system, rest, omega / u->time, c, &forms[1], q[1])) &&
            same(forms[1].l1, pow(u->state[c], -2), forms[0].l1, 1e-5 * cabs(forms[0].c1)) &&
            CHECK(forms[0].l1.error < 1e-11 * cabs(forms[0].c1) && q[1][c] == 1 && q[1][3] == 0) &&
            CHECK_CLOSE(cabs(q[1][1] * u->state[c] / u->state[1] / q[0][1] - 1), 0, 1e-8);
    }
    return agree;
}

TEST(the_linear_theory_and_the_normal_form_do_not_depend_on_the_units)
{
    for (size_t sample = 0; sample < 30; sample++) {
        network m = draw(sample);
        pp_delay_system plain = {N, 2, m.delays, field, jacobian, &m, derivative};
        other_units u;
        units_draw(&u, plain, &m.delays[0], sample);
        double rest[N];
        double matrices[2][INPUTS * N];
        pp_delay_linear exact = pp_delay_linearise(&plain, m.rest, matrices[0]);
        pp_delay_linear other =
            pp_delay_linearise(&u.system, units_state(&u, m.rest, rest), matrices[1]);
        pp_delay_threshold found[2];
        bool right = spectra_agree(&exact, &other, u.time) &&
                     CHECK_OK(pp_delay_critical(&exact, 0, &found[0])) &&
                     CHECK_OK(pp_delay_critical(&other, 0, &found[1])) &&
                     CHECK(found[0].outcome == PP_DELAY_DESTABILISES &&
                           found[1].outcome == PP_DELAY_DESTABILISES) &&
                     same(found[1].first.delay, u.time, found[0].first.delay, 1e-7);
        if (right) {
            u.parameter = found[0].first.delay.value * u.scale;
            units_update(&u);
            right = normal_forms_agree(&plain, &u, found[0].first.omega.value);
        }
        units_blame(&u, right, sample);
    }
}

TEST(identical_parts_cross_together_and_are_no_missed_crossing)
{
    pp_delay_linear twins = {3, 1, (double[]){0}, (double[18]){[9] = -1, [13] = -1, [17] = -0.6}};
    pp_delay_crossing found[LISTED];
    size_t count = 0;
    CHECK_OK(pp_delay_crossings(&twins, 0, found, LISTED, &count));
    CHECK(count == 2);
}

TEST(a_bad_line_frequency_or_system_is_refused)
{
    network m = draw(0);
    pp_delay_system system = {N, 2, m.delays, field, NULL, &m};
    double matrices[INPUTS * N];
    pp_delay_linear linear = pp_delay_linearise(&system, m.rest, matrices);
    pp_delay_normal_form form;
    size_t count = 0;
    CHECK_FAILS(pp_delay_count_roots(&linear, NAN, &count), PP_BAD_INPUT, "finite");
    CHECK_FAILS(pp_delay_hopf(&system, m.rest, 0, 0, &form), PP_BAD_INPUT, "frequency");
    system.field = NULL;
    CHECK_FAILS(pp_delay_hopf(&system, m.rest, 1, 0, &form), PP_BAD_INPUT, "field");
    linear = pp_delay_linearise(&system, m.rest, matrices);
    CHECK_FAILS(pp_delay_count_roots(&linear, 0, &count), PP_BAD_INPUT, "empty");
}
