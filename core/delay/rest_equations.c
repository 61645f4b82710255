#include "core/delay/rest_equations.h"

#include "core/equilibrium.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-13;
static const double ZERO_MARGIN = 100; /* times the error of m */
static const double NEGLIGIBLE = 1e-6;
static const double ALONG_FAMILY = 0.01; /* of the level, to a second member */

static void set_states(const pp_rest_equations *rest, const double *y)
{
    size_t n = rest->system->dimension;
    pp_delay_update(rest->system);
    for (size_t k = 0; k <= rest->system->delay_count; k++) {
        memcpy(rest->states + k * n, y, n * sizeof(double));
    }
}

static pp_status residual(const double *x, double *out, void *context)
{
    const pp_rest_equations *rest = context;
    size_t n = rest->system->dimension;
    set_states(rest, x);
    rest->system->field(0, rest->states, rest->states + n, out, rest->system->context);
    if (rest->system->is_map) {
        pp_add_multiple(n, -1, x, out);
    }
    if (rest->on_family) {
        pp_add_multiple(n, x[n], rest->right, out);
        out[n] = pp_dot(n, rest->left, x) - rest->level;
    }
    return PP_OK;
}

static pp_status jacobian(const double *x, double *out, void *context)
{
    const pp_rest_equations *rest = context;
    size_t n = rest->system->dimension;
    size_t order = rest->equations.dimension;
    set_states(rest, x);
    pp_delay_jacobian(rest->system, 0, rest->states, rest->matrices);
    memset(out, 0, order * order * sizeof(double));
    for (size_t row = 0; row < (1 + rest->system->delay_count) * n; row++) {
        pp_add_multiple(n, 1, rest->matrices + row * n, out + row % n * order);
    }
    for (size_t i = 0; rest->system->is_map && i < n; i++) {
        out[i * order + i] -= 1;
    }
    for (size_t i = 0; rest->on_family && i < n; i++) {
        out[i * order + n] = rest->right[i];
        out[n * order + i] = rest->left[i];
    }
    return PP_OK;
}

static pp_status by_parameter(const double *x, double *out, void *context)
{
    const pp_rest_equations *rest = context;
    const pp_delay_system *system = rest->system;
    set_states(rest, x);
    out[rest->equations.dimension - 1] = 0;
    return system->by_parameter(system, 0, rest->states, rest->parameter, out) ? PP_OK
                                                                               : PP_NO_ANSWER;
}

static void set_form(pp_rest_equations *rest, bool on_family)
{
    rest->on_family = on_family;
    rest->equations = (pp_equations){rest->system->dimension + on_family, residual,
                                     rest->system->jacobian ? jacobian : NULL, rest,
                                     rest->system->by_parameter ? by_parameter : NULL};
}

void pp_rest_equations_init(pp_rest_equations *rest, const pp_delay_system *system)
{
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    *rest = (pp_rest_equations){.system = system};
    rest->x = pp_alloc(4 * (n + 1) + inputs * (n + 1), sizeof(double));
    rest->errors = rest->x + n + 1;
    rest->right = rest->errors + n + 1;
    rest->left = rest->right + n + 1;
    rest->states = rest->left + n + 1;
    rest->matrices = rest->states + inputs;
    set_form(rest, false);
}

void pp_rest_equations_release(pp_rest_equations *rest)
{
    free(rest->x);
}

bool pp_rest_equations_hold(double m, double error)
{
    return fabs(m) <= ZERO_MARGIN * error;
}

/* The eigenvector of the eigenvalue nearest to 0. False if that is not real. */
static bool slowest_mode(size_t n, const double *matrix, double *mode)
{
    double complex *values = pp_alloc(n * (n + 1), sizeof *values);
    bool solved = pp_eigen_solve(n, matrix, values, values + n) == PP_OK;
    size_t slowest = 0;
    for (size_t i = 0; solved && i < n; i++) {
        slowest = cabs(values[i]) < cabs(values[slowest]) ? i : slowest;
    }
    for (size_t i = 0; solved && i < n; i++) {
        mode[i] = creal(values[n + slowest * n + i]);
    }
    solved = solved && cimag(values[slowest]) == 0;
    free(values);
    return solved;
}

/* A change of the level that moves some component by its own size. At a transcritical point the
 * terms of the level may be mere rounding, and so may a component that no equation feels. */
static double level_size(const pp_rest_equations *rest, const double *matrix, const double *y)
{
    size_t n = rest->system->dimension;
    double terms = 0;
    double least = INFINITY;
    for (size_t i = 0; i < n; i++) {
        terms += fabs(rest->left[i] * y[i]);
        double row = 0;
        for (size_t j = 0; j < n; j++) {
            row += fabs(matrix[i * n + j] * y[j]);
        }
        for (size_t j = 0; j < n; j++) {
            bool felt = fabs(matrix[i * n + j] * y[j]) > NEGLIGIBLE * row;
            least = felt ? fmin(least, fabs(y[j] / rest->right[j])) : least;
        }
    }
    least *= fabs(pp_dot(n, rest->left, rest->right));
    return terms > 0 && !(isfinite(least) && terms < NEGLIGIBLE * least) ? terms : fmin(least, 1);
}

static bool find_borders(pp_rest_equations *rest, const double *y, double *size)
{
    size_t n = rest->system->dimension;
    double *matrix = pp_alloc(2 * n * n, sizeof(double));
    set_form(rest, false);
    bool found = pp_equations_jacobian(&rest->equations, y, matrix) == PP_OK;
    for (size_t i = 0; i < n * n; i++) {
        matrix[n * n + i] = matrix[i % n * n + i / n];
    }
    found = found && slowest_mode(n, matrix, rest->right) &&
            slowest_mode(n, matrix + n * n, rest->left);
    *size = found ? level_size(rest, matrix, y) : 0;
    /* v gets the size of the terms in f, so that m has no unit. */
    double terms = 0;
    for (size_t i = 0; found && i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            terms += fabs(rest->left[i] * matrix[i * n + j] * y[j]);
        }
    }
    double factor = terms / pp_dot(n, rest->left, rest->right);
    for (size_t i = 0; isnormal(factor) && i < n; i++) {
        rest->right[i] *= factor;
    }
    free(matrix);
    return found;
}

static pp_status solve_from(pp_rest_equations *rest, const double *y)
{
    size_t n = rest->system->dimension;
    memcpy(rest->x, y, n * sizeof(double));
    rest->x[n] = 0;
    PP_TRY(pp_newton_solve_each(&rest->equations, rest->x, TOLERANCE, rest->errors));
    for (size_t i = 0; i < n; i++) {
        if (fabs(rest->x[i]) <= 4 * rest->errors[i]) {
            rest->errors[i] += fabs(rest->x[i]);
            rest->x[i] = 0;
        }
    }
    return PP_OK;
}

static bool has_member(pp_rest_equations *rest, const double *y, double level)
{
    size_t n = rest->system->dimension;
    rest->level = level;
    return solve_from(rest, y) == PP_OK && pp_rest_equations_hold(rest->x[n], rest->errors[n]);
}

/* A singular Jacobian is not enough: there must be a second member nearby. */
static bool solve_on_family(pp_rest_equations *rest, const double *y)
{
    size_t n = rest->system->dimension;
    double size = 0;
    if (!find_borders(rest, y, &size)) {
        return false;
    }
    double level = pp_dot(n, rest->left, y);
    set_form(rest, true);
    bool found = has_member(rest, y, level + ALONG_FAMILY * size) && has_member(rest, y, level);
    set_form(rest, found);
    return found;
}

pp_status pp_rest_equations_solve(pp_rest_equations *rest, const double *guess)
{
    size_t n = rest->system->dimension;
    if (!pp_all_finite(n, guess)) {
        return pp_fail(PP_BAD_INPUT, "the guess of an equilibrium is not finite");
    }
    if (solve_on_family(rest, guess)) {
        return PP_OK;
    }
    /* From further away, Newton's method may itself run into a family. */
    set_form(rest, false);
    double *reached = pp_alloc(n, sizeof(double));
    pp_status ignored = solve_from(rest, guess);
    (void)ignored;
    bool on_family = solve_on_family(rest, memcpy(reached, rest->x, n * sizeof(double)));
    free(reached);
    set_form(rest, on_family);
    return on_family ? PP_OK : solve_from(rest, guess);
}

pp_status pp_delay_equilibrium_solve(const pp_delay_system *system, double *y, double *errors,
                                     bool *on_family)
{
    PP_TRY(pp_delay_system_check(system));
    pp_rest_equations rest;
    pp_rest_equations_init(&rest, system);
    pp_status status = pp_rest_equations_solve(&rest, y);
    for (size_t i = 0; status == PP_OK && i < system->dimension; i++) {
        y[i] = rest.x[i];
        if (errors) {
            errors[i] = rest.errors[i];
        }
    }
    if (on_family) {
        *on_family = rest.on_family;
    }
    pp_rest_equations_release(&rest);
    return status;
}
