#include "core/lattice/shooting.h"

#include "core/algebra/iteration.h"
#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 60,
    MOST_COVERS = 5 /* Newton's method may find a cycle that is run through several times */
};

static const double MATRIX_ACCURACY = 1e-3; /* of Newton's matrix, unless that proves too little */
static const double CONTRACTION = 0.1;      /* a matrix that does worse is computed anew */
static const double LARGEST_MOVE = 0.3;     /* relative, in one iteration */
static const double WIDE_GAP = 0.1;         /* more likely a wrong period than a wrong start */
static const double SMALL_PART = 0.01;      /* of the swing */
static const double NOISE = 1000;           /* times the accuracy: corrections may stall below it */

pp_status pp_shooting_trace(pp_shooting *s)
{
    const pp_lattice *lattice = &s->shot->problem->lattice;
    PP_TRY(pp_shot_trace(s->shot, s->y, s->period));
    for (size_t m = 0; m < s->n; m++) {
        s->gap[m] = s->shot->end[m] - s->y[m];
    }
    pp_shot_to_units(s->shot, s->gap);
    lattice->field(s->shot->end, s->by_period, lattice->context);
    pp_shot_to_units(s->shot, s->by_period);
    return s->shot->swing >= PP_LEAST_SWING
               ? PP_OK
               : pp_fail(PP_NO_ANSWER, "the orbit shrinks to a steady state");
}

static pp_status linearise(pp_shooting *s)
{
    s->shot->variation_accuracy = s->matrix_accuracy;
    pp_subspace_clear(&s->subspace);
    pp_subspace_seed(&s->subspace, s->by_period);
    pp_subspace_seed(&s->subspace, s->gap);
    if (s->shot->problem->family) {
        PP_TRY(pp_shot_parameter_response(s->shot, s->by_parameter));
        pp_subspace_seed(&s->subspace, s->by_parameter);
    }
    return pp_subspace_close(&s->subspace, pp_shot_monodromy, s->shot, s->matrix_accuracy);
}

/* How a variation v of the start changes the phase equation and the family's condition. */
static void border_rows(pp_shooting *s, const double *v, double change[2])
{
    const pp_cycle_problem *problem = s->shot->problem;
    double *image = s->scratch + s->n;
    memcpy(s->scratch, v, s->n * sizeof(double));
    pp_shot_from_units(s->shot, s->scratch);
    pp_lattice_multiply(&problem->lattice, s->blocks, s->scratch, image);
    change[0] = s->shot->normal
                    ? -pp_dot(s->n, s->shot->normal, s->scratch)
                    : pp_lattice_weighted_sum(&problem->lattice, problem->weights, image);
    change[1] = pp_dot(s->n, s->gradient, s->scratch);
}

/* Newton's matrix, for the coordinates in the subspace, T and s. Without a family its last row and
 * column say that s stays. */
static void fill_matrix(pp_shooting *s, double *matrix)
{
    const pp_cycle_problem *problem = s->shot->problem;
    size_t size = s->subspace.size;
    size_t order = size + 2;
    for (size_t i = 0; i < size; i++) {
        const double *direction = s->subspace.basis + i * s->n;
        double change[2];
        border_rows(s, direction, change);
        for (size_t j = 0; j < size; j++) {
            matrix[i * order + j] = pp_subspace_column(&s->subspace, j)[i];
        }
        matrix[i * order + i] -= 1;
        matrix[i * order + size] = pp_dot(s->n, direction, s->by_period);
        matrix[i * order + size + 1] = pp_dot(s->n, direction, s->by_parameter);
        matrix[size * order + i] = change[0];
        matrix[(size + 1) * order + i] = change[1];
    }
    if (!problem->family) {
        matrix[order * order - 1] = 1;
    } else if (!s->shot->normal) {
        pp_lattice_parameter_slope(&problem->lattice, problem->family, s->shot->parameter_scale,
                                   s->y, s->scratch);
        matrix[size * order + size + 1] =
            pp_lattice_weighted_sum(&problem->lattice, problem->weights, s->scratch);
    }
}

pp_status pp_shooting_correct(pp_shooting *s, bool along_family)
{
    const pp_cycle_problem *problem = s->shot->problem;
    const pp_family *family = problem->family;
    size_t size = s->subspace.size;
    size_t order = size + 2;
    double *right = pp_alloc(order * (order + 1), sizeof(double));
    double *matrix = right + order;
    double defect = family ? family->condition(s->y, s->gradient, family->context) : 0;
    problem->lattice.jacobian(s->y, s->blocks, problem->lattice.context);
    fill_matrix(s, matrix);
    memset(s->correction, 0, s->n * sizeof(double));
    right[size + 1] = 1;
    if (!along_family) {
        double change[2];
        pp_subspace_project(&s->subspace, s->gap, right);
        for (size_t i = 0; i < size; i++) {
            right[i] = -right[i];
        }
        memcpy(s->correction, s->gap, s->n * sizeof(double));
        pp_subspace_add(&s->subspace, right, s->correction);
        border_rows(s, s->correction, change);
        problem->lattice.field(s->y, s->scratch, problem->lattice.context);
        right[size] = -change[0] - pp_shot_phase(s->shot, s->y, s->scratch);
        right[size + 1] = -change[1] - defect;
    }
    pp_status status = pp_linear_solve(order, matrix, right);
    pp_subspace_add(&s->subspace, right, s->correction);
    memcpy(s->correction + s->n, right + size, 2 * sizeof(double));
    free(right);
    return status == PP_OK ? PP_OK
                           : pp_fail(PP_FAILED, "the shooting equations are singular: the cycle "
                                                "is not isolated, or there is none");
}

static double correction_size(const pp_shooting *s)
{
    return fmax(pp_max_norm(s->n, s->correction),
                fmax(fabs(s->correction[s->n]) / s->period,
                     fabs(s->correction[s->n + 1]) / s->shot->parameter_scale));
}

typedef struct {
    pp_shooting *shooting;
    double accuracy;
    double size;   /* of the latest correction */
    bool is_fresh; /* that had a new matrix */
} newton;

/* The unknowns are y, T and s. */
static void place(pp_shooting *s, const double *x)
{
    memcpy(s->y, x, s->n * sizeof(double));
    s->period = x[s->n];
    if (s->shot->problem->family) {
        *s->shot->problem->family->parameter = x[s->n + 1];
    }
}

/* Traces a lap and finds its correction, with the old matrix while that serves. */
static pp_status correct_lap(newton *state)
{
    pp_shooting *s = state->shooting;
    pp_shot_set_accuracy(s->shot, state->accuracy, s->period);
    PP_TRY(pp_shooting_trace(s));
    if (pp_max_norm(s->n, s->gap) > WIDE_GAP * fmin(1, s->shot->swing)) {
        PP_TRY(pp_shot_nearest_return(s->shot, s->y, &s->period));
        PP_TRY(pp_shooting_trace(s));
    }
    bool was_fresh = state->is_fresh;
    state->is_fresh = s->subspace.size == 0 || pp_shooting_correct(s, false) != PP_OK ||
                      correction_size(s) > fmax(CONTRACTION * state->size, s->shot->accuracy);
    if (!state->is_fresh) {
        return PP_OK;
    }
    if (was_fresh) { /* near a multiplier of 1, only a better matrix helps */
        s->matrix_accuracy =
            fmax(CONTRACTION * s->matrix_accuracy, s->shot->accuracy / PP_REFINEMENT);
    }
    PP_TRY(linearise(s));
    return pp_shooting_correct(s, false);
}

static pp_status find_correction(const double *x, double *d, pp_iteration_step *step, void *context)
{
    newton *state = context;
    pp_shooting *s = state->shooting;
    place(s, x);
    PP_TRY(correct_lap(state));
    double size = correction_size(s);
    /* An orbit on its way to a steady state keeps losing a good part of its swing. */
    bool keeps_swing = pp_max_norm(s->n, s->correction) <= SMALL_PART * s->shot->swing;
    bool stalled = size <= NOISE * state->accuracy && size > state->size / 2;
    step->is_last = keeps_swing && (size <= state->accuracy || stalled);
    state->size = size;
    pp_shot_from_units(s->shot, s->correction);
    for (size_t m = 0; m < s->n + 2; m++) {
        d[m] = -fmin(1, LARGEST_MOVE / size) * s->correction[m];
    }
    d[s->n] += x[s->n] - s->period; /* the lap may have ended at a nearer return */
    return PP_OK;
}

pp_status pp_shooting_close(pp_shooting *s, double accuracy, double *last_size)
{
    const pp_family *family = s->shot->problem->family;
    double *x = memcpy(pp_alloc(s->n + 2, sizeof(double)), s->y, s->n * sizeof(double));
    x[s->n] = s->period;
    x[s->n + 1] = family ? *family->parameter : 0;
    newton state = {s, accuracy, INFINITY};
    pp_status status =
        pp_iterate(&(pp_iteration){s->n + 2, find_correction, NULL, &state, MAX_ITERATIONS}, x);
    place(s, x);
    free(x);
    *last_size = state.size;
    return status;
}

bool pp_shooting_shorten(pp_shooting *s)
{
    for (int covers = MOST_COVERS; covers > 1; covers--) {
        pp_shot_state(s->shot, s->shot->period / covers, s->scratch);
        for (size_t m = 0; m < s->n; m++) {
            s->scratch[m] -= s->y[m];
        }
        pp_shot_to_units(s->shot, s->scratch);
        if (pp_max_norm(s->n, s->scratch) < SMALL_PART * fmin(1, s->shot->swing)) {
            s->period /= covers;
            pp_subspace_clear(&s->subspace);
            return true;
        }
    }
    return false;
}

pp_shooting pp_shooting_start(const pp_cycle_problem *problem, double *y, double period)
{
    size_t n = pp_lattice_dimension(&problem->lattice);
    pp_shooting s = {.shot = pp_shot_alloc(problem),
                     .n = n,
                     .y = y,
                     .period = period,
                     .subspace = {.dimension = n},
                     .matrix_accuracy = MATRIX_ACCURACY,
                     .gap = pp_alloc(n, sizeof(double)),
                     .by_period = pp_alloc(n, sizeof(double)),
                     .by_parameter = pp_alloc(n, sizeof(double)),
                     .correction = pp_alloc(n + 2, sizeof(double)),
                     .scratch = pp_alloc(2 * n, sizeof(double)),
                     .gradient = pp_alloc(n, sizeof(double)),
                     .blocks = pp_alloc(pp_lattice_block_count(&problem->lattice), sizeof(double))};
    s.shot->parameter_scale =
        problem->family ? pp_lattice_parameter_scale(&problem->lattice, problem->family, y) : 1;
    return s;
}

void pp_shooting_release(pp_shooting *s)
{
    double *arrays[] = {s->gap,     s->by_period, s->by_parameter, s->correction,
                        s->scratch, s->gradient,  s->blocks};
    for (size_t k = 0; k < PP_COUNT(arrays); k++) {
        free(arrays[k]);
    }
    pp_subspace_clear(&s->subspace);
    pp_shot_free(s->shot);
}
