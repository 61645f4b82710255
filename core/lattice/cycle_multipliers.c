/* On a family the multiplier 1 is double, with one eigenvector only, and an error e in the
 * monodromy matrix splits it by the square root of e. So the direction of the flow, which is known
 * to be an eigenvector, is taken out first. What remains is the derivative of the return map, whose
 * eigenvalues are simple and as exact as the matrix. */
#include "core/lattice/shot.h"

#include "core/algebra/subspace.h"
#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An invader this rare changes nothing else, so it obeys its variational equation exactly. */
static const double RARE = 0x1p-400;

/* A new direction within this multiple of the accuracy is integration error, not a mode. */
static const double NOISE = 4;

/* Keeps the list in order of falling modulus; what does not fit is dropped. */
static void list_multiplier(pp_cycle *cycle, double complex value)
{
    size_t place = cycle->count;
    cycle->count += cycle->count < PP_CYCLE_MULTIPLIERS;
    for (; place > 0 && cabs(cycle->others[place - 1]) < cabs(value); place--) {
        if (place < PP_CYCLE_MULTIPLIERS) {
            cycle->others[place] = cycle->others[place - 1];
        }
    }
    if (place < PP_CYCLE_MULTIPLIERS) {
        cycle->others[place] = value;
    }
}

/* Which of the unit eigenvectors is most nearly parallel to `direction`. */
static size_t most_parallel(size_t size, const double complex *vectors, const double *direction)
{
    size_t best = 0;
    double best_overlap = 0;
    for (size_t k = 0; k < size; k++) {
        double complex overlap = 0;
        for (size_t j = 0; j < size; j++) {
            overlap += vectors[k * size + j] * direction[j];
        }
        if (cabs(overlap) > best_overlap) {
            best_overlap = cabs(overlap);
            best = k;
        }
    }
    return best;
}

/* The subspace starts with the flow, so the return map is its matrix less a row and a column. */
static pp_status sort_out(const pp_subspace *subspace, const double *tangent, double accuracy,
                          pp_cycle *cycle)
{
    size_t size = subspace->size - 1;
    double *direction = pp_alloc(size + 1, sizeof(double));
    double complex *values = pp_alloc(size * (size + 1), sizeof *values);
    pp_status status = pp_subspace_eigenvalues(subspace, 1, values, values + size);
    cycle->trivial.value = pp_subspace_column(subspace, 0)[0];
    size_t cross = size;
    if (tangent && size > 0) {
        pp_subspace_project(subspace, tangent, direction);
        cross = most_parallel(size, values + size, direction + 1);
        cycle->has_cross = true;
        cycle->cross.value = cimag(values[cross]) == 0 ? creal(values[cross]) : cabs(values[cross]);
    }
    for (size_t k = 0; k < size; k++) {
        if (k != cross && cabs(values[k]) > accuracy) {
            list_multiplier(cycle, values[k]);
        }
    }
    free(values);
    free(direction);
    return status;
}

static bool is_absent(const pp_shot *shot, size_t component)
{
    return shot->scales[component % shot->problem->lattice.species] == 0;
}

/* The modes of the species that are present, with the flow as the first vector. */
static pp_status resident_modes(pp_shot *shot, pp_subspace *subspace)
{
    const pp_lattice *lattice = &shot->problem->lattice;
    double *seed = pp_alloc(shot->dimension, sizeof(double));
    lattice->field(shot->end, seed, lattice->context);
    pp_shot_to_units(shot, seed);
    pp_subspace_seed(subspace, seed);
    free(seed);
    bool *absent = pp_alloc(shot->dimension, sizeof(bool));
    for (size_t m = 0; m < shot->dimension; m++) {
        absent[m] = is_absent(shot, m);
    }
    size_t wanted = PP_CYCLE_MULTIPLIERS + 2; /* with the trivial one, and that along a family */
    pp_status status = pp_subspace_gather(subspace, pp_shot_monodromy, shot, NOISE * shot->accuracy,
                                          wanted, absent);
    free(absent);
    return status;
}

pp_status pp_cycle_raw_multipliers(const pp_cycle_problem *problem, const double *y,
                                   double duration, double complex values[PP_CYCLE_MULTIPLIERS])
{
    PP_TRY(pp_lattice_check(&problem->lattice, y));
    if (!(duration > 0 && isfinite(duration) && problem->tolerance > 0)) {
        return pp_fail(PP_BAD_INPUT, "multipliers need a positive duration and tolerance");
    }
    pp_shot *shot = pp_shot_alloc(problem);
    pp_subspace subspace = {.dimension = shot->dimension};
    pp_shot_set_accuracy(shot, problem->tolerance, duration);
    pp_status status = pp_shot_trace(shot, y, duration);
    status = status == PP_OK ? resident_modes(shot, &subspace) : status;
    double complex all[PP_SUBSPACE_LIMIT];
    status = status == PP_OK ? pp_subspace_eigenvalues(&subspace, 0, all, NULL) : status;
    pp_cycle list = {0};
    for (size_t k = 0; k < subspace.size && status == PP_OK; k++) {
        list_multiplier(&list, all[k]);
    }
    memcpy(values, list.others, sizeof list.others);
    pp_subspace_clear(&subspace);
    pp_shot_free(shot);
    return status;
}

/* Scales the invaders in y to about RARE, by a power of 2, and gives its exponent. */
static int make_rare(const pp_shot *shot, double *y)
{
    double largest = 0;
    for (size_t m = 0; m < shot->dimension; m++) {
        largest = is_absent(shot, m) ? fmax(largest, fabs(y[m])) : largest;
    }
    int exponent = largest > 0 ? ilogb(RARE) - ilogb(largest) : 0;
    for (size_t m = 0; m < shot->dimension; m++) {
        y[m] = is_absent(shot, m) ? ldexp(y[m], exponent) : y[m];
    }
    return exponent;
}

typedef struct {
    pp_shot *shot;
    double *y;
    bool has_unit;
    int unit; /* images are divided by 2 to this power, since growth may exceed any double */
} invasion;

/* One lap with a few invaders. They may change faster than the orbit, so they get their own steps. */
static pp_status invade(double *vectors, size_t count, void *context)
{
    invasion *run = context;
    pp_shot *shot = run->shot;
    size_t n = shot->dimension;
    pp_status status = PP_OK;
    for (double *v = vectors; v < vectors + count * n && status == PP_OK; v += n) {
        for (size_t m = 0; m < n; m++) {
            run->y[m] = is_absent(shot, m) ? v[m] : shot->end[m];
        }
        int exponent = make_rare(shot, run->y);
        double t = 0;
        while (t < shot->period && status == PP_OK) {
            status = pp_radau_step(shot->stepper, &t, shot->period, run->y);
            exponent += make_rare(shot, run->y);
        }
        run->unit = run->has_unit ? run->unit : ilogb(RARE) - exponent;
        run->has_unit = true;
        for (size_t m = 0; m < n; m++) {
            v[m] = is_absent(shot, m) ? ldexp(run->y[m], -exponent - run->unit) : 0;
        }
    }
    return status;
}

/* The monodromy matrix is block triangular, and the absent species' block holds the multipliers
 * whose eigenvectors leave the cycle's plane. *growth is the largest; untouched if none is absent. */
static pp_status invasion_multiplier(pp_shot *shot, double *growth)
{
    double *seed = pp_alloc(shot->dimension, sizeof(double));
    pp_subspace subspace = {.dimension = shot->dimension};
    for (size_t m = 0; m < shot->dimension; m++) {
        seed[m] = is_absent(shot, m); /* densities spread, so the leading mode is positive */
    }
    pp_subspace_seed(&subspace,
                     pp_max_norm(shot->dimension, shot->invader) > 0 ? shot->invader : seed);
    invasion run = {.shot = shot, .y = seed};
    pp_status status = pp_subspace_close(&subspace, invade, &run, NOISE * shot->accuracy);
    if (status == PP_OK && subspace.size > 0) {
        double complex *values = pp_alloc(subspace.size, sizeof *values);
        status = pp_subspace_eigenvalues(&subspace, 0, values, NULL);
        *growth = ldexp(creal(values[0]), run.unit);
        memcpy(shot->invader, subspace.images, shot->dimension * sizeof(double));
        free(values);
    }
    pp_subspace_clear(&subspace);
    free(seed);
    return status == PP_OK && isinf(*growth)
               ? pp_fail(PP_FAILED, "an absent species would grow more than %.0e-fold in one lap",
                         DBL_MAX)
               : status;
}

/* The computed matrix turns the flow a little aside. Taking the flow out as if it did not moves the
 * other multipliers by that angle, times the shift along the flow that a disturbance causes. */
static double deflation_error(const pp_subspace *subspace)
{
    double angle = 0;
    double shift = 0;
    for (size_t k = 1; k < subspace->mapped; k++) {
        angle = hypot(angle, pp_subspace_column(subspace, 0)[k]);
        shift = hypot(shift, pp_subspace_column(subspace, k)[0]);
    }
    return angle * shift;
}

pp_status pp_shot_multipliers(pp_shot *shot, const double *tangent, pp_cycle *cycle)
{
    pp_subspace subspace = {.dimension = shot->dimension};
    pp_status status = resident_modes(shot, &subspace);
    status = status == PP_OK ? sort_out(&subspace, tangent, shot->accuracy, cycle) : status;
    /* The noise holds 1 / sqrt(n) of each mode, so a multiplier of this size may have been missed. */
    double unseen = subspace.cutoff * sqrt((double)shot->dimension);
    double deflation = deflation_error(&subspace);
    pp_subspace_clear(&subspace);
    double growth = NAN;
    status = status == PP_OK ? invasion_multiplier(shot, &growth) : status;
    if (!isnan(growth) && tangent) {
        list_multiplier(cycle, growth);
    } else if (!isnan(growth)) {
        cycle->has_cross = true;
        cycle->cross.value = growth;
    }
    /* The one multiplier that is known shows how far off the others may be. */
    double defect = fmax(fabs(cycle->trivial.value - 1), shot->accuracy);
    cycle->trivial.error = defect;
    cycle->cross.error = defect * fabs(cycle->cross.value) + (tangent ? deflation : 0);
    double largest = cabs(cycle->others[0]);
    cycle->largest =
        (pp_estimate){largest, fmax(defect * fmax(1, largest) + deflation, unseen - largest)};
    return status;
}
