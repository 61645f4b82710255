#include "core/ode/implicit_step.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/ode/implicit_matrix.h"

#include <stdlib.h>

enum {
    MAX_ITERATIONS = 12,
    MIDDLE_STAGE = PP_DEGREE / 2 - 1
};

static const double NEWTON_SHARE = 0.003; /* of the tolerance; this error has a steady sign */
static const double SLOWEST_CONTRACTION = 0.6;
static const double FARTHEST_EXTRAPOLATION = 2; /* in lengths of the previous step */
static const double STIFF_DELAYED_TERM = 4;
static const double ROUNDING = 4 * DBL_EPSILON;

/* How one delay falls on the stages. */
typedef struct {
    size_t first_inside;      /* the first stage whose delayed time is in this step */
    double places[PP_DEGREE]; /* of the delayed times, as fractions of the step */
} lag;

/* Increments and corrections are ordered by component, then by stage. */
struct pp_implicit {
    const pp_radau_scheme *scheme;
    pp_implicit_matrix *matrix;
    double times[PP_DEGREE];
    double *increments; /* each stage's state, less that at the start */
    double *correction;
    double *states, *rates; /* by stage: the state and the delayed states, and the field there */
    double *scales;         /* the error allowed in each component */
    bool overlaps;          /* a delay that is not zero reaches into the step */
    lag lags[];
};

pp_implicit *pp_implicit_alloc(const pp_step *step)
{
    size_t order = step->dimension * PP_DEGREE;
    pp_implicit *work = pp_alloc(1, sizeof *work + step->delay_count * sizeof(lag));
    work->scheme = pp_scheme_shared();
    work->matrix = pp_implicit_matrix_alloc(step);
    work->increments = pp_alloc((4 + step->delay_count) * order + step->dimension, sizeof(double));
    work->correction = work->increments + order;
    work->rates = work->correction + order;
    work->scales = work->rates + order;
    work->states = work->scales + step->dimension;
    return work;
}

void pp_implicit_free(pp_implicit *work)
{
    if (work) {
        pp_implicit_matrix_free(work->matrix);
        free(work->increments);
        free(work);
    }
}

/* What lies before the step is read once, and stays through the iteration. */
static void read_past(pp_implicit *work, const pp_step *step)
{
    const double *nodes = work->scheme->basis.nodes + 1;
    size_t n = step->dimension;
    double h = step->end - step->start;
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        work->times[stage] = step->start + nodes[stage] * h;
    }
    work->overlaps = false;
    for (size_t k = 0; k < step->delay_count; k++) {
        lag *falls = &work->lags[k];
        falls->first_inside = 0;
        if (pp_past_is_instant(&step->past, k)) {
            continue;
        }
        double length = step->past.delays[k] / h;
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            falls->places[stage] = nodes[stage] - length;
            falls->first_inside += falls->places[stage] <= ROUNDING;
        }
        pp_past_read_many(&step->past, k, work->times, falls->first_inside,
                          (1 + step->delay_count) * n, work->states + (k + 1) * n);
        work->overlaps |= falls->first_inside < PP_DEGREE;
    }
}

/* Carries the previous polynomial on, or failing that the slope. */
static void predict(pp_implicit *work, const pp_step *step, bool runs_on)
{
    const pp_past *past = &step->past;
    const double *nodes = work->scheme->basis.nodes + 1;
    size_t n = step->dimension;
    double h = step->end - step->start;
    double ratio = runs_on ? h / past->spans[past->count - 1].length : INFINITY;
    double places[PP_DEGREE];
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        places[stage] = 1 + nodes[stage] * ratio;
    }
    for (size_t i = 0; i < n; i++) {
        double *increments = work->increments + i * PP_DEGREE;
        if (ratio <= FARTHEST_EXTRAPOLATION) {
            pp_piece previous = past->pieces[(past->count - 1) * n + i];
            previous.terms[0] = -previous.terms[1];
            pp_piece_values(&previous, places, increments);
        } else {
            for (size_t stage = 0; stage < PP_DEGREE; stage++) {
                increments[stage] = nodes[stage] * h * step->slope[i];
            }
        }
    }
}

/* The map is applied to the bend alone, which keeps its rounding small. */
static void fit_piece(const pp_implicit *work, pp_step *step, size_t i)
{
    const double *increments = work->increments + i * PP_DEGREE;
    double rise = increments[PP_DEGREE - 1];
    double bend[PP_DEGREE];
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        bend[stage] = increments[stage] - work->scheme->basis.nodes[stage + 1] * rise;
    }
    pp_stage_map_apply(&work->scheme->to_piece, bend, 1, step->pieces[i].terms + 1);
    step->pieces[i].terms[0] = step->y[i];
    step->pieces[i].terms[1] = rise;
}

static void update_states(pp_implicit *work, pp_step *step)
{
    size_t n = step->dimension;
    size_t inputs = (1 + step->delay_count) * n;
    for (size_t i = 0; i < n; i++) {
        double values[PP_DEGREE];
        double largest = fabs(step->y[i]);
#pragma GCC unroll 8
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            values[stage] = step->y[i] + work->increments[i * PP_DEGREE + stage];
            work->states[stage * inputs + i] = values[stage];
            largest = pp_larger(largest, fabs(values[stage]));
        }
        /* A component that is free of the tolerance still has to converge. */
        work->scales[i] = isinf(step->absolute[i]) ? largest + DBL_MIN / DBL_EPSILON
                                                   : pp_step_allowance(step, i, largest);
        if (work->overlaps) {
            fit_piece(work, step, i);
        }
        for (size_t k = 0; k < step->delay_count; k++) {
            const lag *falls = &work->lags[k];
            double lagged[PP_DEGREE];
            const double *source = values;
            if (falls->first_inside < PP_DEGREE && !pp_past_is_instant(&step->past, k)) {
                pp_piece_values(&step->pieces[i], falls->places, lagged);
                source = lagged;
            }
            for (size_t stage = falls->first_inside; stage < PP_DEGREE; stage++) {
                work->states[stage * inputs + (k + 1) * n + i] = source[stage];
            }
        }
    }
}

/* One step of Newton's method. Returns its size over the tolerance. */
static double correct(pp_implicit *work, const pp_step *step)
{
    size_t n = step->dimension;
    size_t inputs = (1 + step->delay_count) * n;
    double h = step->end - step->start;
#pragma GCC unroll 8
    for (size_t stage = 0; stage < PP_DEGREE; stage++) {
        pp_step_field(step, work->times[stage], work->states + stage * inputs,
                      work->rates + stage * n);
    }
    for (size_t i = 0; i < n; i++) {
        double slopes[PP_DEGREE];
        pp_stage_map_apply(&work->scheme->slopes, work->increments + i * PP_DEGREE, 1, slopes);
#pragma GCC unroll 8
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            slopes[stage] = h * work->rates[stage * n + i] - slopes[stage];
        }
        memcpy(work->correction + i * PP_DEGREE, slopes, sizeof slopes);
    }
    pp_implicit_matrix_solve(work->matrix, work->correction);
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        const double *restrict correction = work->correction + i * PP_DEGREE;
        double *restrict increments = work->increments + i * PP_DEGREE;
        double sum = 0;
#pragma GCC unroll 8
        for (size_t stage = 0; stage < PP_DEGREE; stage++) {
            increments[stage] += correction[stage];
            sum += fabs(correction[stage]);
        }
        size += sum / work->scales[i];
    }
    return size / PP_DEGREE;
}

static bool converge(pp_implicit *work, pp_step *step, bool whole)
{
    if (!pp_implicit_matrix_factor(work->matrix, step, work->scales, whole)) {
        return false;
    }
    double previous = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        double size = correct(work, step);
        if (!isfinite(size)) {
            break;
        }
        double contraction = iteration > 0 && size < previous ? size / previous : 1;
        bool stalled = iteration > 0 && contraction > SLOWEST_CONTRACTION;
        /* A stall within the tolerance is rounding. */
        if (size * contraction <= NEWTON_SHARE || (stalled && size <= 1)) {
            return true;
        }
        if (stalled && iteration > 1) {
            break;
        }
        previous = size;
        update_states(work, step);
    }
    return false;
}

static bool solve(pp_implicit *work, pp_step *step, bool runs_on)
{
    double *middle = work->states + MIDDLE_STAGE * (1 + step->delay_count) * step->dimension;
    read_past(work, step);
    predict(work, step, runs_on);
    update_states(work, step);
    double delayed = pp_implicit_matrix_linearise(work->matrix, step, work->times[MIDDLE_STAGE],
                                                  middle, work->scales);
    if (converge(work, step, false)) {
        return true;
    }
    if (delayed < STIFF_DELAYED_TERM) {
        return false;
    }
    predict(work, step, runs_on);
    update_states(work, step);
    return converge(work, step, true);
}

/* The new slope is the polynomial's. The field's own would magnify the error of a stiff state. */
double pp_implicit_try(pp_implicit *work, pp_step *step, bool runs_on)
{
    if (!solve(work, step, runs_on)) {
        return INFINITY;
    }
    double h = step->end - step->start;
    double error = 0;
    for (size_t i = 0; i < step->dimension; i++) {
        const pp_piece *piece = &step->pieces[i];
        fit_piece(work, step, i);
        step->end_y[i] = step->y[i] + piece->terms[1];
        step->end_slope[i] = (piece->terms[1] - piece->terms[2] - piece->terms[3]) / h;
        double defect = h * step->slope[i] - (piece->terms[1] + piece->terms[2]);
        if (!isinf(step->absolute[i])) {
            error = pp_larger(error, PP_ERROR_PER_DEFECT * fabs(defect) / work->scales[i]);
        }
    }
    return error;
}
