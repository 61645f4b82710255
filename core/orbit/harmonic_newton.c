#include "core/orbit/harmonic_newton.h"

#include "core/algebra/iteration.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/harmonic_linear.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ITERATIONS = 8,
    ROUGH_ITERATIONS = 40,
    TAIL_PART = 8 /* the last eighth of the harmonics stands for all that are left out */
};

static const double ROUNDING = 16 * DBL_EPSILON;
static const double TIGHTEST = 1e-14;    /* tolerance */
static const double LINEAR_SHARE = 0.01; /* of it, for GMRES */
static const double LINEAR_TOLERANCE = 1e-4;
static const double CLEAR_OF_TURNS = 0.2;   /* the parameter's slope, and the amplitude */
static const double ROUGH_TOLERANCE = 0.01; /* for an error estimate */
static const double TANGENT_TOLERANCE = 1e-10;
static const double STALE_DISTANCE = 1e-3; /* from the Jacobian's point, over the amplitude */
static const double NEARBY = 0.02;         /* likewise, from that of the preconditioner */
static const double SPARE_TAIL = 0.1;      /* of the tolerance, before harmonics are dropped */
static const double LONGEST_MOVE = 0.4;    /* of the amplitude, and of the period */
static const double ROUNDING_LEVEL = 1e-9; /* corrections that stall below it are rounding */
static const double ERROR_MARGIN = 4;      /* for harmonics that fall slowly */
static const double COLLAPSE = 1e-3;       /* of the guess's amplitude */

static size_t harmonics_of(size_t n, const pp_curve_point *point)
{
    return (point->size - PP_SERIES) / (2 * n);
}

pp_delay_orbit pp_harmonic_orbit(size_t n, const pp_curve_point *point)
{
    double period = exp(point->x[PP_LOG_PERIOD]);
    /* The period of a small orbit shows only in its small oscillation. */
    double rounding =
        ROUNDING * pp_max_norm(2 * n, point->x + PP_SERIES) / pp_harmonic_amplitude(n, point);
    return (pp_delay_orbit){n,
                            harmonics_of(n, point),
                            {period, period * (point->error + rounding)},
                            point->error,
                            pp_series_of(point->x)};
}

/* The size of the tail of a series cut at `harmonics`, and of all beyond. A symmetric orbit has odd
 * harmonics only, so the tail has at least two. */
static double tail(size_t n, const pp_curve_point *point, size_t harmonics)
{
    size_t first = harmonics - (harmonics < 2 * (size_t)TAIL_PART ? 2 : harmonics / TAIL_PART);
    double sum = 0;
    for (size_t i = PP_SERIES + 2 * n * first; i < point->size; i++) {
        sum += fabs(point->x[i]);
    }
    return sum;
}

static void trim(size_t n, pp_curve_point *point, double tolerance)
{
    size_t harmonics = PP_FEWEST_HARMONICS;
    while (harmonics < harmonics_of(n, point) &&
           tail(n, point, harmonics) > SPARE_TAIL * tolerance) {
        harmonics = pp_fourier_next_size(harmonics);
    }
    if (harmonics < harmonics_of(n, point)) {
        point->error += ERROR_MARGIN * tail(n, point, harmonics);
        pp_curve_point_resize(point, PP_SERIES + 2 * n * harmonics);
    }
}

typedef struct {
    pp_harmonic *balance;
    pp_curve_point *point;
    bool parameter_moves, is_rough;
    double tolerance, least_amplitude;
    double size;        /* of the latest correction, before any shortening */
    bool is_too_short;  /* the series needs more harmonics */
    double drift;       /* since the Jacobian was taken */
    double unconverged; /* what the last correction may have left */
} newton;

static pp_status refresh(newton *state)
{
    bool resized = state->balance->size != state->point->size;
    pp_harmonic_anchor(state->balance, state->point);
    pp_harmonic_linearise(state->balance, state->point->x, state->parameter_moves);
    /* The factors only guide GMRES, so those of a nearby point will do. */
    bool nearby =
        !resized && state->drift < NEARBY * pp_harmonic_amplitude(state->balance->system->dimension,
                                                                  state->point);
    state->drift = 0;
    return nearby || pp_harmonic_precondition(state->balance)
               ? PP_OK
               : pp_fail(PP_FAILED, "the equations of the orbit are singular or undefined");
}

/* The iteration ends at a solution, or as soon as the series proves too short for one. */
static pp_status find_correction(const double *x, double *d, pp_iteration_step *step, void *context)
{
    newton *state = context;
    pp_harmonic *balance = state->balance;
    size_t n = balance->system->dimension;
    size_t first = PP_SERIES + 2 * n;
    double amplitude = pp_harmonic_amplitude(n, state->point);
    PP_TRY(pp_harmonic_check_budget(balance));
    if (state->drift > STALE_DISTANCE * fmin(1, amplitude)) {
        PP_TRY(refresh(state));
    }
    pp_harmonic_residual(balance, x, d);
    PP_TRY(pp_harmonic_solve(balance, d, LINEAR_TOLERANCE, LINEAR_SHARE * state->tolerance));
    double before = step->number > 0 ? state->size : INFINITY;
    double size = state->size = sqrt(pp_dot(balance->size, d, d));
    double move =
        fmax(fabs(d[PP_LOG_PERIOD]), pp_max_norm(balance->size - first, d + first) / amplitude);
    double fraction = fmin(1, LONGEST_MOVE / move);
    d[0] = state->parameter_moves ? d[0] : 0;
    state->drift += size;
    pp_curve_point next = {.size = balance->size, .x = balance->scratch};
    for (size_t i = 0; i < next.size; i++) {
        d[i] *= fraction;
        next.x[i] = x[i] - d[i];
    }
    PP_FAIL_IF(pp_harmonic_amplitude(n, &next) < state->least_amplitude, PP_NO_ANSWER,
               "the orbit shrinks to an equilibrium");
    double missing = tail(n, &next, harmonics_of(n, &next));
    state->is_too_short = missing > state->tolerance && size < fmax(missing, STALE_DISTANCE);
    step->is_last = state->is_too_short || size <= state->tolerance ||
                    (size < ROUNDING_LEVEL && size > before / 2);
    PP_FAIL_IF(!step->is_last && !state->is_rough && size > 2 * before, PP_FAILED,
               "Newton's method found no orbit");
    return PP_OK;
}

static pp_status converge(newton *state)
{
    size_t n = state->balance->system->dimension;
    pp_curve_point *point = state->point;
    int most = state->is_rough ? ROUGH_ITERATIONS : ITERATIONS;
    for (;;) {
        state->drift = INFINITY;
        PP_TRY(
            pp_iterate(&(pp_iteration){point->size, find_correction, NULL, state, most}, point->x));
        size_t harmonics = harmonics_of(n, point);
        if (!state->is_too_short) {
            point->error = ERROR_MARGIN * (state->size + tail(n, point, harmonics)) +
                           ROUNDING * pp_max_norm(point->size, point->x);
            state->unconverged =
                fmin(state->size, LINEAR_SHARE * state->tolerance + STALE_DISTANCE * state->size);
            return PP_OK;
        }
        PP_FAIL_IF(harmonics >= PP_DELAY_ORBIT_HARMONICS, PP_FAILED,
                   "the orbit is too spiky for %zu harmonics", harmonics);
        pp_curve_point_resize(point, PP_SERIES + 2 * n * pp_fourier_next_size(harmonics));
    }
}

/* Solves for the change of the old tangent, which is small. */
static pp_status find_tangent(newton *state)
{
    pp_curve_point *point = state->point;
    pp_status status = refresh(state);
    double *change = pp_alloc(point->size, sizeof(double));
    if (status == PP_OK) {
        pp_harmonic_multiply(state->balance, point->tangent, change);
        change[0] = 0;
        status = pp_harmonic_solve(state->balance, change, 0, TANGENT_TOLERANCE);
    }
    pp_add_multiple(point->size, -1, change, point->tangent);
    pp_curve_point_normalise(point);
    point->tangent_error = TANGENT_TOLERANCE + state->unconverged;
    free(change);

    size_t n = state->balance->system->dimension;
    size_t first = PP_SERIES + 2 * n;
    double amplitude = pp_harmonic_amplitude(n, point);
    double growth =
        pp_dot(point->size - first, point->x + first, point->tangent + first) / amplitude;
    point->room = growth < 0 ? -amplitude / growth : 0;
    return status;
}

/* Where the curve turns, a small error of the parameter is a large one of the orbit at that
 * parameter. The largest is at the turn itself. */
static double at_held_parameter(const pp_curve_point *point, double doubt)
{
    return doubt > 0 ? doubt / fmax(fabs(point->tangent[0]), sqrt(doubt)) : 0;
}

/* The equations magnify rounding where they are nearly singular. Where that is what counts, the
 * rounding is measured, and one more correction shows what Newton's method had left. */
static void add_conditioning(newton *state, bool has_tangent)
{
    pp_curve_point *point = state->point;
    point->held_error = 0;
    if (has_tangent && state->balance->gain < 1 / CLEAR_OF_TURNS &&
        fabs(point->tangent[0]) > CLEAR_OF_TURNS &&
        pp_harmonic_amplitude(state->balance->system->dimension, point) > CLEAR_OF_TURNS) {
        return;
    }
    double *shift = pp_alloc(point->size, sizeof(double));
    double magnified = 0;
    for (int measures = 0; measures < 2; measures++) {
        pp_harmonic_rounding(state->balance, point, measures, shift);
        if (pp_harmonic_solve(state->balance, shift, ROUGH_TOLERANCE, 0) != PP_OK) {
            break;
        }
        magnified = ERROR_MARGIN * pp_max_norm(point->size, shift);
        double doubt = ERROR_MARGIN * fabs(shift[0]) + state->unconverged;
        point->held_error = has_tangent ? at_held_parameter(point, doubt) : 0;
        if (measures || magnified + point->held_error < state->tolerance) {
            break;
        }
        pp_harmonic_residual(state->balance, point->x, shift);
        if (has_tangent && pp_harmonic_solve(state->balance, shift, LINEAR_TOLERANCE, 0) == PP_OK) {
            state->unconverged = fmin(state->unconverged, ERROR_MARGIN * fabs(shift[0]));
        }
    }
    point->error += magnified;
    free(shift);
}

pp_status pp_harmonic_correct(pp_harmonic *balance, pp_curve_point *point, bool wants_tangent,
                              bool rough)
{
    size_t n = balance->system->dimension;
    double scale = 1 + pp_max_norm(point->size - PP_SERIES, point->x + PP_SERIES);
    newton state = {balance,
                    point,
                    .tolerance = fmax(balance->settings->tolerance, TIGHTEST) * scale,
                    .least_amplitude = COLLAPSE * pp_harmonic_amplitude(n, point),
                    .is_rough = rough,
                    .parameter_moves = pp_max_norm(point->size - 1, point->tangent + 1) > 0};
    pp_status status = converge(&state);
    if (status == PP_OK && wants_tangent) {
        state.parameter_moves = true;
        status = find_tangent(&state);
    }
    if (status == PP_OK) {
        add_conditioning(&state, wants_tangent);
        trim(n, point, state.tolerance);
    }
    return status;
}
