#include "core/lattice/shooting.h"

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
    pp_status status = pp_shot_trace(s->shot, s->y, s->period);
    if (status != PP_OK) {
        return status;
    }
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
    pp_status status = PP_OK;
    if (s->shot->problem->family) {
        status = pp_shot_parameter_response(s->shot, s->by_parameter);
        pp_subspace_seed(&s->subspace, s->by_parameter);
    }
    return status == PP_OK
               ? pp_subspace_close(&s->subspace, pp_shot_monodromy, s->shot, s->matrix_accuracy)
               : status;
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

static void apply(pp_shooting *s, double fraction)
{
    const pp_family *family = s->shot->problem->family;
    pp_shot_from_units(s->shot, s->correction);
    for (size_t m = 0; m < s->n; m++) {
        s->y[m] += fraction * s->correction[m];
    }
    s->period += fraction * s->correction[s->n];
    if (family) {
        *family->parameter += fraction * s->correction[s->n + 1];
    }
}

/* Traces a lap and finds its correction, with the old matrix while that serves. */
static pp_status next_correction(pp_shooting *s, double previous, bool *is_fresh)
{
    pp_status status = pp_shooting_trace(s);
    if (status == PP_OK && pp_max_norm(s->n, s->gap) > WIDE_GAP * fmin(1, s->shot->swing)) {
        status = pp_shot_nearest_return(s->shot, s->y, &s->period);
        status = status == PP_OK ? pp_shooting_trace(s) : status;
    }
    if (status != PP_OK) {
        return status;
    }
    bool was_fresh = *is_fresh;
    *is_fresh = s->subspace.size == 0 || pp_shooting_correct(s, false) != PP_OK ||
                correction_size(s) > fmax(CONTRACTION * previous, s->shot->accuracy);
    if (!*is_fresh) {
        return PP_OK;
    }
    if (was_fresh) { /* near a multiplier of 1, only a better matrix helps */
        s->matrix_accuracy =
            fmax(CONTRACTION * s->matrix_accuracy, s->shot->accuracy / PP_REFINEMENT);
    }
    status = linearise(s);
    return status == PP_OK ? pp_shooting_correct(s, false) : status;
}

pp_status pp_shooting_close(pp_shooting *s, double accuracy, double *last_size)
{
    double previous = INFINITY;
    bool is_fresh = false;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        pp_shot_set_accuracy(s->shot, accuracy, s->period);
        pp_status status = next_correction(s, previous, &is_fresh);
        if (status != PP_OK) {
            return status;
        }
        double size = correction_size(s);
        /* An orbit on its way to a steady state keeps losing a good part of its swing. */
        bool keeps_swing = pp_max_norm(s->n, s->correction) <= SMALL_PART * s->shot->swing;
        bool stalled = size <= NOISE * accuracy && size > previous / 2;
        apply(s, fmin(1, LARGEST_MOVE / size));
        if (keeps_swing && (size <= accuracy || stalled)) {
            *last_size = size;
            return PP_OK;
        }
        previous = size;
    }
    return pp_fail(PP_FAILED, "shooting did not close the orbit in %d iterations", MAX_ITERATIONS);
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
