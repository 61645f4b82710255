/* A curve of equilibria from its start: the scales of its unknowns, and the turn onto another. */
#include "core/continuation.h"

#include "core/algebra/scaled_lu.h"
#include "core/continuation/equilibrium_curve.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_LEAP = 46 /* from a branch point: 2 to this power, and down to its reciprocal */
};

static const double FIRST_SHARE = 0.1; /* of the range: an unknown's change over it is a size */
static const double ABOVE_ROUNDING =
    1e12;                             /* the least ratio of a scale to its unknown's rounding */
static const double SURE = 16;        /* times an error */
static const double VANISHED = 1e-13; /* of a scale */
static const double DISTINCT = 1e-5;  /* from 0, at a branch point */
static const double BESIDE_BRANCH_POINT = 1e-5, AT_BRANCH_POINT = 1e-10;

typedef struct {
    pp_equilibrium_curve *curve;
    const pp_curve *watcher;
    size_t branch_points;
    pp_curve_point turn; /* the branch point at which to switch, once it is met */
} journey;

static double power_of_two(double size)
{
    return exp2(logb(size));
}

/* The unknown's change over the range, at the latest linearisation; 0 if it is not sure to change. */
static double change_of(const pp_equilibrium_curve *curve, size_t j)
{
    double slope = fabs(curve->inverse[j * curve->size]);
    double span = pp_curve_span(&curve->settings, curve->state[0] / curve->scales[0]);
    return slope > SURE * pp_equilibrium_curve_slope_error(curve, j)
               ? span * slope / (fabs(curve->inverse[0]) + DBL_MIN)
               : 0;
}

/* The least size at which unknown j weighs as much in an equation as the others in it; or 0. */
static double telling_size(const pp_equilibrium_curve *curve, const double *scales, size_t j)
{
    size_t size = curve->size;
    double least = INFINITY;
    for (size_t i = 1; i < size; i++) {
        double others = 0;
        for (size_t k = 1; k < size; k++) {
            others += k == j ? 0 : fabs(curve->matrix[i * size + k]) * scales[k];
        }
        least = others > 0 ? fmin(least, others / fabs(curve->matrix[i * size + j])) : least;
    }
    return isfinite(least) ? least : 0;
}

/* That is the scale of an unknown which is 0 and stays so. Returns false if none gains one. */
static bool borrow_scales(const pp_equilibrium_curve *curve, double *scales)
{
    bool gained = false;
    for (size_t j = 1; j < curve->size; j++) {
        if (scales[j] == 0) {
            scales[j] = telling_size(curve, scales, j);
            gained = gained || scales[j] > 0;
        }
    }
    return gained;
}

/* From the Jacobian in the unknowns' own units. `scales` receives all but the parameter's. */
static pp_status first_scales(pp_equilibrium_curve *curve, const double *x, double *scales)
{
    size_t size = curve->size;
    if (!(DBL_EPSILON * pp_scaled_invert(size, curve->matrix, curve->inverse) < 1)) {
        return pp_fail(PP_FAILED, "the Jacobian is singular at the start of the curve");
    }
    for (size_t j = 1; j < size; j++) {
        scales[j] = fmax(fabs(x[j]), FIRST_SHARE * change_of(curve, j));
    }
    for (size_t j = 1; j < size; j++) {
        scales[j] *= x[j] != 0 || scales[j] > VANISHED * telling_size(curve, scales, j);
    }
    for (size_t j = 1; j < size; j++) {
        while (borrow_scales(curve, scales)) {
        }
        scales[j] = scales[j] > 0 ? scales[j] : 1;
    }
    for (size_t j = 1; j < size; j++) {
        for (size_t i = 1; i < size; i++) {
            double rounding = fabs(curve->inverse[j * size + i]) * curve->noise[i];
            scales[j] = fmax(scales[j], ABOVE_ROUNDING * rounding);
        }
    }
    return PP_OK;
}

/* Solves at the parameter's present value, and chooses the scales there. */
static pp_status start_at(pp_equilibrium_curve *curve, const double *guess, bool downward,
                          pp_curve_point *start)
{
    size_t size = curve->size;
    pp_curve_point_resize(start, size);
    start->x[0] = *curve->settings.parameter / curve->scales[0];
    memmove(start->x + 1, guess, (size - 1) * sizeof(double));
    double *errors = start->tangent;
    PP_TRY(pp_newton_solve(curve->equations, start->x + 1, curve->settings.tolerance, NULL));
    PP_TRY(pp_newton_solve_each(curve->equations, start->x + 1, curve->settings.tolerance,
                                errors + 1));
    for (size_t j = 1; j < size; j++) {
        start->x[j] *= fabs(start->x[j]) > 4 * errors[j];
        curve->scales[j] = 1;
    }
    pp_curve_point_pin(start, downward ? -1 : 1);
    PP_TRY(pp_equilibrium_curve_linearise(curve, start));
    double *scales = memset(curve->work, 0, size * sizeof(double));
    PP_TRY(first_scales(curve, start->x, scales));
    for (size_t j = 1; j < size; j++) {
        curve->scales[j] = power_of_two(scales[j]);
        start->x[j] /= curve->scales[j];
    }
    double parameter = start->x[0];
    PP_TRY(pp_equilibrium_curve_correct(curve, start, true));
    start->x[0] = parameter;
    return PP_OK;
}

/* A scale follows its unknown up. It follows it down only as far as the unknown would change over
 * the range, so that it survives a passage through 0. */
static bool rescale(const pp_curve_point *point, size_t size, double *factors, void *context)
{
    pp_equilibrium_curve *curve = ((journey *)context)->curve;
    bool changed = false;
    pp_curve_point again = {0}; /* the search between the steps has overwritten its matrices */
    pp_curve_point_copy(&again, point);
    bool known = pp_equilibrium_curve_correct(curve, &again, false) == PP_OK;
    pp_curve_point_release(&again);
    for (size_t j = 0; j < size; j++) {
        factors[j] = 1;
    }
    for (size_t j = 1; known && j < curve->size; j++) {
        double change = change_of(curve, j);
        double wanted =
            fmax(fabs(point->x[j]), fmin(1, fmax(change, ABOVE_ROUNDING * curve->rounding[j])));
        bool vanishes = fmax(fabs(point->x[j]), change) < VANISHED + point->error;
        if (wanted >= 2 || (wanted < 0.5 && !vanishes)) {
            factors[j] = 1 / power_of_two(wanted < 1 ? 2 * wanted : wanted);
            curve->scales[j] /= factors[j];
            changed = true;
        }
    }
    return changed;
}

static pp_status correct(pp_curve_point *point, bool wants_tangent, void *context)
{
    return pp_equilibrium_curve_correct(((journey *)context)->curve, point, wants_tangent);
}

static bool report(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    journey *j = context;
    bool goes_on = j->watcher->report(where, point, j->watcher->context);
    if (goes_on && where->kind == PP_POINT_BRANCH &&
        ++j->branch_points == j->curve->settings.switch_at) {
        pp_curve_point_copy(&j->turn, point);
        return false;
    }
    return goes_on;
}

static pp_status survey(pp_curve_point *point, void *context)
{
    const pp_curve *watcher = ((journey *)context)->watcher;
    return watcher->survey ? watcher->survey(point, watcher->context) : PP_OK;
}

static pp_status refine(const pp_curve_point *point, pp_curve_root *root, void *context)
{
    const pp_curve *watcher = ((journey *)context)->watcher;
    return watcher->refine(point, root, watcher->context);
}

static double test(const pp_curve_point *point, size_t index, void *context)
{
    const pp_curve *watcher = ((journey *)context)->watcher;
    return watcher->test(point, index, watcher->context);
}

/* The sign of the direction in which the variable that names the sides rises. */
static double naming_sign(const pp_curve_point *turn, const double *across)
{
    const double *along = turn->tangent;
    for (int zeros_only = 1; zeros_only >= 0 && fabs(along[0]) > DISTINCT; zeros_only--) {
        for (size_t j = 1; j < turn->size; j++) {
            double apart = across[j] - along[j] * across[0] / along[0];
            if (fabs(apart) > DISTINCT && (!zeros_only || fabs(turn->x[j]) < DISTINCT)) {
                return copysign(1, apart);
            }
        }
    }
    return copysign(1, across[0]);
}

static pp_status invert_beside(pp_equilibrium_curve *curve, const pp_curve_point *turn,
                               double distance, pp_curve_point *point)
{
    pp_curve_point_copy(point, turn);
    pp_add_multiple(turn->size, distance, turn->tangent, point->x);
    PP_TRY(pp_equilibrium_curve_linearise(curve, point));
    return isfinite(pp_scaled_invert(turn->size, curve->matrix, curve->inverse))
               ? PP_OK
               : pp_fail(PP_FAILED, "the branch point is too degenerate to switch at");
}

static double take_column(const pp_equilibrium_curve *curve, size_t column, pp_curve_point *point)
{
    for (size_t j = 0; j < curve->size; j++) {
        point->tangent[j] = curve->inverse[j * curve->size + column];
    }
    return pp_curve_point_normalise(point);
}

/* At a branch point the bordered matrix has a null vector, at right angles to the tangent. It shows
 * in the column of the inverse that grows most on the way there. */
static pp_status direction_across(pp_equilibrium_curve *curve, const pp_curve_point *turn,
                                  pp_curve_point *across)
{
    double *growths = curve->work + curve->size * (curve->size + 2); /* beyond what others use */
    PP_TRY(invert_beside(curve, turn, BESIDE_BRANCH_POINT, across));
    for (size_t i = 0; i < curve->size; i++) {
        growths[i] = 1 / take_column(curve, i, across);
    }
    PP_TRY(invert_beside(curve, turn, AT_BRANCH_POINT, across));
    size_t best = 0;
    for (size_t i = 0; i < curve->size; i++) {
        growths[i] *= take_column(curve, i, across);
        best = growths[i] > growths[best] ? i : best;
    }
    take_column(curve, best, across);
    return PP_OK;
}

/* Leaps across the old curve and corrects along it. The unknowns that were 0 have no true scale
 * yet, so the leap is the longest that keeps all others close; at a pitchfork the parameter moves
 * with the square of the rest. */
static pp_status leave_branch_point(pp_equilibrium_curve *curve, const pp_curve_point *turn,
                                    pp_curve_point *point)
{
    pp_curve_point across = {0};
    pp_status status = direction_across(curve, turn, &across);
    double sign = naming_sign(turn, across.tangent) * (curve->settings.other_side ? -1 : 1);
    bool close = false;
    for (int exponent = WIDEST_LEAP; status == PP_OK && !close && exponent > -WIDEST_LEAP;
         exponent--) {
        pp_curve_point_copy(point, &across);
        for (size_t j = 0; j < turn->size; j++) {
            point->x[j] = turn->x[j] + ldexp(sign, exponent) * across.tangent[j];
        }
        close = pp_equilibrium_curve_correct(curve, point, true) == PP_OK;
        for (size_t j = 0; j < turn->size; j++) {
            bool has_scale = j == 0 || fabs(turn->x[j]) + fabs(turn->tangent[j]) > DISTINCT;
            close &= !has_scale || fabs(point->x[j] - turn->x[j]) <=
                                       (j ? sqrt(BESIDE_BRANCH_POINT) : BESIDE_BRANCH_POINT);
        }
    }
    pp_curve_point_release(&across);
    return status != PP_OK || close
               ? status
               : pp_fail(PP_FAILED, "no other curve was found at the branch point");
}

pp_status pp_equilibrium_curve_follow(pp_equilibrium_curve *curve, const double *guess,
                                      const pp_curve *watcher)
{
    journey j = {curve, watcher};
    pp_curve traced = {correct, report, &j,           rescale,
                       survey,  refine, .test = test, .test_count = watcher->test_count};
    pp_curve_point start = {0};
    double original = *curve->settings.parameter;
    pp_status status = start_at(curve, guess, curve->settings.downward, &start);
    status = status == PP_OK ? pp_curve_trace(&traced, &curve->settings, &start, true) : status;
    if (status == PP_OK && j.turn.size > 0) {
        status = leave_branch_point(curve, &j.turn, &start);
        if (status == PP_OK) {
            bool downward = start.x[0] < j.turn.x[0];
            status = start_at(curve, pp_equilibrium_curve_place(curve, &start), downward, &start);
        }
        status = status == PP_OK ? pp_curve_trace(&traced, &curve->settings, &start, true) : status;
    }
    *curve->settings.parameter = original;
    pp_curve_point_release(&start);
    pp_curve_point_release(&j.turn);
    return status;
}

typedef struct {
    pp_equilibrium_curve curve;
    pp_branch_observer observe;
    void *context;
} plain_curve;

static bool show(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    plain_curve *plain = context;
    return plain->observe(where, pp_equilibrium_curve_place(&plain->curve, point), plain->context);
}

pp_status pp_continue_equilibria(const pp_equations *equations, const double *guess,
                                 const pp_continuation *continuation, pp_branch_observer observe,
                                 void *context)
{
    plain_curve plain = {.observe = observe, .context = context};
    pp_status status = pp_equilibrium_curve_init(&plain.curve, equations, continuation);
    if (status == PP_OK) {
        status = observe ? pp_equilibrium_curve_follow(
                               &plain.curve, guess, &(pp_curve){.report = show, .context = &plain})
                         : pp_fail(PP_BAD_INPUT, "a continuation needs an observer");
    }
    pp_equilibrium_curve_release(&plain.curve);
    return status;
}
