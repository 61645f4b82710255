#include "core/steady.h"

#include "core/algebra/iteration.h"
#include "core/lattice/banded.h"
#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 60,
    MAX_HALVINGS = 16
};

/* The banded solver gets J - i SHIFT rate, which is regular even on a family. That changes the real
 * part of a correction by SHIFT squared, and the solution not at all. */
static const double SHIFT = 1e-7;
static const double ROUNDING = 8 * DBL_EPSILON;
static const double NOISE_CEILING = 1e-9; /* a correction below it may fail to shrink */

/* A vector here is a state followed by the family's parameter. */
typedef struct {
    const pp_lattice *lattice;
    const pp_family *family;
    size_t n;
    pp_banded *banded;
    pp_modes *lanes;
    double *blocks, *scales, *gradient, *by_parameter, *scratch, *next;
    double parameter_scale;
    double size, error; /* of the latest correction: relative, and absolute */
} bordered_system;

static void linearise(bordered_system *system, const double *y)
{
    const pp_lattice *lattice = system->lattice;
    lattice->jacobian(y, system->blocks, lattice->context);
    pp_modes shifts = {0};
    double shift = SHIFT * pp_lattice_reaction_rate(lattice, system->blocks);
    for (size_t k = 0; k < PP_MODES; k++) {
        shifts.imaginary[k] = shift;
    }
    pp_banded_factor(system->banded, system->blocks, &shifts);
    /* What is no density keeps its scale on the way to zero. */
    pp_lattice_known_scales(lattice, system->blocks, y, system->scratch);
    for (size_t i = 0; i < lattice->species; i++) {
        system->scales[i] = fmax(system->scratch[i], lattice->densities ? 0 : system->scales[i]);
    }
    if (system->family) {
        system->family->condition(y, system->gradient, system->family->context);
        system->parameter_scale = pp_lattice_parameter_scale(lattice, system->family, y);
        pp_lattice_parameter_slope(lattice, system->family, system->parameter_scale, y,
                                   system->by_parameter);
    }
}

/* Newton's correction at y, with the matrix of the last linearisation, and its relative size. One
 * lane solves for the residual and one for the border; the condition says how to mix them. */
static double solve(bordered_system *system, const double *y, double *correction)
{
    const pp_family *family = system->family;
    size_t n = system->n;
    pp_modes *x = system->lanes;
    system->lattice->field(y, system->scratch, system->lattice->context);
    for (size_t m = 0; m < n; m++) {
        x[m] = (pp_modes){.real = {system->scratch[m], system->by_parameter[m]}};
    }
    pp_banded_solve(system->banded, x);
    double complex change = 0;
    if (family) {
        double complex defect = family->condition(y, system->scratch, family->context);
        double complex response = 0;
        for (size_t m = 0; m < n; m++) {
            defect += system->gradient[m] * (x[m].real[0] + I * x[m].imaginary[0]);
            response += system->gradient[m] * (x[m].real[1] + I * x[m].imaginary[1]);
        }
        change = -defect / response;
    }
    for (size_t m = 0; m < n; m++) {
        correction[m] =
            -(x[m].real[0] + creal(change) * x[m].real[1] - cimag(change) * x[m].imaginary[1]);
    }
    correction[n] = -creal(change);
    double size = pp_lattice_norm(system->lattice, system->scales, correction);
    return family ? fmax(size, fabs(correction[n]) / system->parameter_scale) : size;
}

/* A component that starts at zero, and is no density, takes its scale from its first correction. */
static bool adopt_scales(bordered_system *system, const double *correction)
{
    const pp_lattice *lattice = system->lattice;
    bool adopted = false;
    pp_lattice_known_scales(lattice, system->blocks, correction, system->scratch);
    for (size_t i = 0; i < lattice->species && !lattice->densities; i++) {
        if (system->scales[i] == 0 && system->scratch[i] > 0) {
            system->scales[i] = system->scratch[i];
            adopted = true;
        }
    }
    return adopted;
}

static void set_parameter(const bordered_system *system, const double *x)
{
    if (system->family) {
        *system->family->parameter = x[system->n];
    }
}

static pp_status correct(const double *x, double *correction, pp_iteration_step *step,
                         void *context)
{
    bordered_system *system = context;
    bool is_close = step->number > 0 && step->misfit <= NOISE_CEILING;
    set_parameter(system, x);
    if (!is_close) {
        linearise(system, x);
    }
    double size = solve(system, x, correction);
    if (adopt_scales(system, correction)) {
        size = solve(system, x, correction);
    }
    PP_FAIL_IF(!isfinite(size), PP_FAILED, "the equations are singular or undefined");
    step->is_last = size <= ROUNDING || (is_close && size > step->misfit / 4);
    system->size = step->misfit = size;
    system->error =
        fmax(pp_max_norm(system->n + 1, correction), ROUNDING * pp_max_norm(system->n, x));
    return PP_OK;
}

/* The size of the next correction. Unlike the residual, it does not depend on how stiff the equations
 * are. */
static double misfit(const double *x, void *context)
{
    bordered_system *system = context;
    set_parameter(system, x);
    return system->size <= NOISE_CEILING ? 0 : solve(system, x, system->next);
}

pp_status pp_steady_solve(const pp_lattice *lattice, const pp_family *family, double *y,
                          double *error)
{
    PP_TRY(pp_lattice_check(lattice, y));
    size_t n = pp_lattice_dimension(lattice);
    double *vectors = pp_alloc(3 * n, sizeof(double));
    double *x = memcpy(pp_alloc(2 * (n + 1), sizeof(double)), y, n * sizeof(double));
    x[n] = family ? *family->parameter : 0;
    bordered_system system = {.lattice = lattice,
                              .family = family,
                              .n = n,
                              .banded = pp_banded_alloc(lattice),
                              .lanes = pp_alloc(n, sizeof(pp_modes)),
                              .blocks = pp_alloc(pp_lattice_block_count(lattice), sizeof(double)),
                              .scales = pp_alloc(lattice->species, sizeof(double)),
                              .gradient = vectors,
                              .by_parameter = vectors + n,
                              .scratch = vectors + 2 * n,
                              .next = x + n + 1};
    pp_status status = pp_iterate(
        &(pp_iteration){n + 1, correct, misfit, &system, MAX_ITERATIONS, MAX_HALVINGS}, x);
    set_parameter(&system, x);
    memcpy(y, x, n * sizeof(double));
    if (error && status == PP_OK) {
        *error = system.error;
    }
    pp_banded_free(system.banded);
    free(system.lanes);
    free(system.blocks);
    free(system.scales);
    free(vectors);
    free(x);
    return status == PP_OK ? PP_OK
                           : pp_fail(status, "no steady state is found: %s", pp_last_error());
}
