#include "core/lattice/shot.h"

#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/roots.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_STORED = 12000000 /* numbers in one lap */
};

/* The polynomial's error is of order 8 in the step, and that of the step's end of order 15 until
 * stiffness lowers it. These give a lap the accuracy asked for, or better, in our tests; nothing
 * rests on that, because each result is held against a second accuracy. */
static const double POLYNOMIAL_FACTOR = 0.3;
static const double POLYNOMIAL_POWER = 0.6;
static const double STEP_POWER = 0.1; /* a small orbit needs steps for its variations' sake */
static const double CLOSE = 0.01;

pp_shot *pp_shot_alloc(const pp_cycle_problem *problem)
{
    pp_shot *shot = pp_alloc(1, sizeof *shot);
    shot->problem = problem;
    shot->dimension = pp_lattice_dimension(&problem->lattice);
    shot->stepper = pp_radau_alloc(&problem->lattice, 0);
    shot->swing = 1;
    shot->scales = pp_alloc(problem->lattice.species, sizeof(double));
    shot->sizes = pp_alloc(problem->lattice.species, sizeof(double));
    shot->end = pp_alloc(shot->dimension, sizeof(double));
    shot->invader = pp_alloc(shot->dimension, sizeof(double));
    return shot;
}

void pp_shot_free(pp_shot *shot)
{
    if (shot) {
        pp_radau_free(shot->stepper);
        free(shot->scales);
        free(shot->sizes);
        free(shot->end);
        free(shot->invader);
        free(shot->steps);
        free(shot);
    }
}

void pp_shot_set_accuracy(pp_shot *shot, double accuracy, double period)
{
    shot->accuracy = shot->variation_accuracy = accuracy;
    shot->stepper->tolerance = POLYNOMIAL_FACTOR * pow(accuracy, POLYNOMIAL_POWER);
    shot->stepper->iteration_tolerance = PP_ITERATION_SHARE * accuracy * fmin(1, shot->swing);
    shot->stepper->longest = period * pow(accuracy, STEP_POWER);
}

double pp_shot_swing(pp_shot *shot, const double *y, double low, double high)
{
    const pp_lattice *lattice = &shot->problem->lattice;
    double scales[lattice->species];
    pp_lattice_known_scales(lattice, shot->stepper->blocks, y, scales);
    double size = DBL_MIN;
    for (size_t i = 0; i < lattice->species; i++) {
        size += fabs(shot->problem->weights[i]) * scales[i] * (double)lattice->nodes;
    }
    shot->largest_size = fmax(shot->largest_size, size);
    return (high - low) / shot->largest_size;
}

static size_t record_size(const pp_shot *shot)
{
    return 1 + (1 + PP_STAGES) * shot->dimension;
}

const double *pp_shot_record(const pp_shot *shot, size_t step)
{
    return shot->steps + step * record_size(shot);
}

void pp_shot_record_state(const pp_shot *shot, const double *record, double fraction, double *y)
{
    pp_stages_state(shot->stepper->method, record + 1, record + 1 + shot->dimension, fraction, y);
}

void pp_shot_state(const pp_shot *shot, double t, double *y)
{
    const double *record = shot->steps;
    for (size_t k = 1; k < shot->step_count && t > record[0]; k++) {
        t -= record[0];
        record += record_size(shot);
    }
    pp_shot_record_state(shot, record, t / record[0], y);
}

double pp_shot_least(const pp_shot *shot)
{
    size_t n = shot->dimension;
    double least = INFINITY;
    for (size_t k = 0; k < shot->step_count; k++) {
        const double *y = pp_shot_record(shot, k) + 1;
        for (const double *z = y + n; z <= y + PP_STAGES * n; z += n) {
            for (size_t m = 0; m < n; m++) {
                least = y[m] + z[m] < least ? y[m] + z[m] : least;
            }
        }
    }
    return least;
}

static pp_status slope_of_sum(double t, double *slope, void *context)
{
    const pp_shot *shot = context;
    const pp_lattice *lattice = &shot->problem->lattice;
    double *rate = shot->stepper->method->rates;
    pp_shot_state(shot, t, shot->stepper->state);
    lattice->field(shot->stepper->state, rate, lattice->context);
    *slope = pp_lattice_weighted_sum(lattice, shot->problem->weights, rate);
    return PP_OK;
}

pp_status pp_shot_find_top(pp_shot *shot, double *time)
{
    const pp_cycle_problem *problem = shot->problem;
    double highest = -INFINITY;
    double start = 0;
    *time = 0;
    for (size_t k = 0; k < shot->step_count; k++) {
        double length = pp_shot_record(shot, k)[0];
        pp_estimate turns[PP_STAGES];
        size_t count = 0;
        PP_TRY(pp_root_scan(slope_of_sum, shot, start, start + length, PP_STAGES, turns, PP_STAGES,
                            &count));
        for (size_t i = 0; i <= count; i++) {
            double t = i < count ? turns[i].value : start;
            pp_shot_state(shot, t, shot->stepper->state);
            double sum =
                pp_lattice_weighted_sum(&problem->lattice, problem->weights, shot->stepper->state);
            *time = sum > highest ? t : *time;
            highest = fmax(highest, sum);
        }
        start += length;
    }
    return PP_OK;
}

double pp_shot_phase(const pp_shot *shot, const double *y, const double *rate)
{
    if (!shot->normal) {
        return pp_lattice_weighted_sum(&shot->problem->lattice, shot->problem->weights, rate);
    }
    double ahead = 0;
    for (size_t m = 0; m < shot->dimension; m++) {
        ahead += shot->normal[m] * (y[m] - shot->anchor[m]);
    }
    return -ahead;
}

/* While the new lap stays close to the old one, the old one's increments are a good guess. */
static bool follow_old_shot(double t, double h, double *z, void *context)
{
    const pp_shot *old = context;
    pp_radau *stepper = old->stepper;
    const pp_lattice *lattice = &old->problem->lattice;
    size_t n = old->dimension;
    double *start = stepper->state;
    pp_shot_state(old, t, start);
    for (size_t m = 0; m < n; m++) {
        z[m] = stepper->y[m] - start[m];
    }
    pp_lattice_known_scales(lattice, stepper->blocks, stepper->y, stepper->scales);
    if (t + h > (1 + CLOSE) * old->period || pp_lattice_norm(lattice, stepper->scales, z) > CLOSE) {
        return false;
    }
    for (size_t stage = 0; stage < PP_STAGES; stage++, z += n) {
        pp_shot_state(old, t + stepper->method->scheme.basis.nodes[stage + 1] * h, z);
        for (size_t m = 0; m < n; m++) {
            z[m] -= start[m];
        }
    }
    return true;
}

static pp_status record_steps(pp_shot *shot, const double *y, double period)
{
    const pp_cycle_problem *problem = shot->problem;
    pp_radau *stepper = shot->stepper;
    size_t n = shot->dimension;
    memcpy(shot->end, y, n * sizeof(double));
    shot->period = period;
    double low = INFINITY;
    double high = -INFINITY;
    double t = 0;
    while (t < period) {
        size_t needed = (shot->step_count + 1) * record_size(shot);
        pp_status status = needed <= MAX_STORED
                               ? pp_radau_step(shot->stepper, &t, period, shot->end)
                               : pp_fail(PP_FAILED, "a lap takes too many steps");
        if (status != PP_OK) {
            return status;
        }
        shot->steps = pp_grow(shot->steps, &shot->capacity, needed, sizeof(double));
        double *record = shot->steps + shot->step_count++ * record_size(shot);
        record[0] = stepper->h;
        memcpy(record + 1, stepper->y, n * sizeof(double));
        memcpy(record + 1 + n, stepper->z, PP_STAGES * n * sizeof(double));
        for (size_t i = 0; i < problem->lattice.species; i++) {
            shot->sizes[i] = fmax(shot->sizes[i], stepper->scales[i]);
        }
        double base = pp_lattice_weighted_sum(&problem->lattice, problem->weights, stepper->y);
        for (const double *z = stepper->z; z < stepper->z + PP_STAGES * n; z += n) {
            double sum = base + pp_lattice_weighted_sum(&problem->lattice, problem->weights, z);
            low = fmin(low, sum);
            high = fmax(high, sum);
        }
    }
    if (problem->lattice.densities) {
        pp_lattice_scales(&problem->lattice, y, shot->scales);
    } else {
        memcpy(shot->scales, shot->sizes, problem->lattice.species * sizeof(double));
        pp_lattice_complete_scales(&problem->lattice, stepper->blocks, shot->scales);
    }
    shot->swing = pp_shot_swing(shot, y, low, high);
    return PP_OK;
}

pp_status pp_shot_trace(pp_shot *shot, const double *y, double period)
{
    pp_radau *stepper = shot->stepper;
    pp_shot old = *shot;
    shot->steps = NULL;
    shot->step_count = shot->capacity = 0;
    stepper->next = old.step_count > 0 ? old.steps[0] : stepper->longest;
    stepper->guess = old.step_count > 0 ? follow_old_shot : NULL;
    stepper->guess_context = &old;
    pp_status status = record_steps(shot, y, period);
    stepper->guess = NULL;
    stepper->guess_context = NULL;
    free(old.steps);
    return status;
}

void pp_shot_to_units(const pp_shot *shot, double *v)
{
    for (size_t m = 0; m < shot->dimension; m++) {
        double scale = shot->scales[m % shot->problem->lattice.species];
        v[m] = scale > 0 ? v[m] / scale : 0;
    }
}

void pp_shot_from_units(const pp_shot *shot, double *v)
{
    for (size_t m = 0; m < shot->dimension; m++) {
        v[m] *= shot->scales[m % shot->problem->lattice.species];
    }
}
