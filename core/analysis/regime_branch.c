/* A branch of equilibria that passes from regime to regime. */
#include "core/analysis/regime_state.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BORDERS = 200
};

/* Of the range. */
static const double BORDER_WIDTH = 1e-11, PAST_BORDER = 1e-7;
/* Of the ways that the equilibria go over the second of those: the gap that the first may leave. */
static const double MEETS = 0.05;

typedef struct {
    double parameter;
    double *state;
} place;

typedef struct {
    pp_regime *regime;
    pp_continuation settings;
    pp_delay_equilibrium_observer observe;
    void *context;
    place inside, outside, trial;
    double *errors, *matrices, *sides;
    pp_branch_point latest;
    size_t crossed; /* the surface between `inside` and `outside`, or 0 */
} journey;

static void move(const journey *j, place *to, double parameter, const double *state)
{
    to->parameter = parameter;
    memmove(to->state, state, j->regime->system.dimension * sizeof(double));
}

static bool watch(const pp_branch_point *point, const pp_delay_equilibrium *found, void *context)
{
    journey *j = context;
    j->crossed = pp_regime_crossed(j->regime, found->state, found->errors);
    move(j, j->crossed ? &j->outside : &j->inside, point->parameter.value, found->state);
    if (j->crossed) {
        return false;
    }
    j->latest = *point;
    j->latest.unstable += j->regime->sliding && j->regime->contrast < 0;
    pp_delay_equilibrium shown = *found;
    if (point->kind == PP_POINT_HOPF &&
        pp_regime_touch(j->regime, found->state, found->errors, false)) {
        shown.form = (pp_delay_normal_form){NAN, {NAN, NAN}}; /* a higher derivative may jump */
    }
    return j->observe(&j->latest, &shown, j->context);
}

static pp_status solve_trial(journey *j, double parameter)
{
    *j->settings.parameter = j->trial.parameter = parameter;
    return pp_delay_equilibrium_solve(pp_regime_system(j->regime), j->trial.state, j->errors, NULL);
}

/* By bisection. No fold lies between the two places, since a fold is shown as a point. */
static pp_status narrow(journey *j, double width)
{
    while (fabs(j->outside.parameter - j->inside.parameter) > width) {
        for (size_t i = 0; i < j->regime->system.dimension; i++) {
            j->trial.state[i] = (j->inside.state[i] + j->outside.state[i]) / 2;
        }
        double middle = (j->inside.parameter + j->outside.parameter) / 2;
        if (middle == j->inside.parameter || middle == j->outside.parameter) {
            break;
        }
        PP_TRY(solve_trial(j, middle));
        size_t crossed = pp_regime_crossed(j->regime, j->trial.state, j->errors);
        j->crossed = crossed ? crossed : j->crossed;
        move(j, crossed ? &j->outside : &j->inside, middle, j->trial.state);
    }
    return PP_OK;
}

/* Whether the regime at this side of the surface has an equilibrium of the model, which comes from
 * the border. `beyond` is the old regime's, as far past the border. */
static bool goes_on(journey *j, const double *beyond, size_t surface, pp_regime_place side,
                    double parameter)
{
    pp_regime *regime = j->regime;
    size_t n = regime->system.dimension;
    move(j, &j->trial, parameter, beyond);
    *j->settings.parameter = parameter;
    if (!pp_regime_choose_at(regime, j->trial.state, surface, side) ||
        solve_trial(j, parameter) != PP_OK ||
        pp_regime_crossed(regime, j->trial.state, j->errors)) {
        return false;
    }
    double *back = memcpy(j->matrices + n, j->trial.state, n * sizeof(double));
    *j->settings.parameter = j->inside.parameter;
    bool meets =
        pp_delay_equilibrium_solve(pp_regime_system(regime), back, j->errors, NULL) == PP_OK;
    for (size_t i = 0; i < n; i++) {
        double at = j->inside.state[i];
        double ways = fabs(beyond[i] - at) + fabs(j->trial.state[i] - at) + PAST_BORDER * fabs(at);
        meets &= at == 0 || fabs(back[i] - at) <= MEETS * ways + 4 * j->errors[i];
    }
    return meets;
}

/* Tries each regime that meets at the border, onwards and then back. `sense` is that of the
 * parameter, and becomes 0 if the branch ends. */
static pp_status choose_next(journey *j, double step, double *sense)
{
    pp_regime *regime = j->regime;
    size_t count = pp_regime_surface_count(regime);
    size_t slid = regime->sliding;
    memcpy(j->sides, regime->sides, count * sizeof(double));
    move(j, &j->trial, 0, j->outside.state);
    PP_TRY(solve_trial(j, j->inside.parameter + *sense * step));
    const double *beyond =
        memcpy(j->matrices, j->trial.state, regime->system.dimension * sizeof(double));
    for (size_t turn = 0; turn < 2; turn++, *sense = -*sense) {
        for (int side = PP_REGIME_BELOW; side <= PP_REGIME_ABOVE; side++) {
            bool may_leave = !slid || slid == j->crossed || side == PP_REGIME_SLIDING;
            if (may_leave &&
                goes_on(j, beyond, slid ? slid : j->crossed, (pp_regime_place)side,
                        j->inside.parameter + *sense * step) &&
                (regime->sliding != slid || pp_max_distance(count, j->sides, regime->sides) != 0)) {
                return PP_OK;
            }
        }
    }
    *sense = 0;
    return PP_OK;
}

/* Shows the border, and leaves the start of the next stretch in j->trial. */
static pp_status cross(journey *j, bool *continues)
{
    double range = j->settings.high - j->settings.low;
    double arrival = j->outside.parameter > j->inside.parameter ? 1 : -1;
    double sense = arrival;
    PP_TRY(narrow(j, BORDER_WIDTH * range));
    PP_TRY(choose_next(j, PAST_BORDER * range, &sense));
    pp_branch_point point = {
        sense == -arrival ? PP_POINT_FOLD : PP_POINT_BORDER,
        {j->inside.parameter, fabs(j->outside.parameter - j->inside.parameter)},
        .unstable = j->latest.unstable};
    for (size_t i = 0; i < j->regime->system.dimension; i++) {
        j->errors[i] = 2 * fabs(j->outside.state[i] - j->inside.state[i]) +
                       BORDER_WIDTH * fabs(j->inside.state[i]);
    }
    *j->settings.parameter = j->inside.parameter;
    pp_delay_equilibrium border = {
        j->inside.state, j->errors,
        pp_delay_linearise(pp_regime_system(j->regime), j->inside.state, j->matrices)};
    *continues = j->observe(&point, &border, j->context) && sense != 0 &&
                 j->settings.low < j->trial.parameter && j->trial.parameter < j->settings.high;
    j->settings.downward = sense < 0;
    return PP_OK;
}

/* Of the equilibria that Newton's method reaches off the surfaces and on each, takes the nearest. */
static pp_status start_at(journey *j, const double *guess, double parameter)
{
    pp_rest rest = {j->outside.state, j->errors};
    pp_rest nearest = {j->trial.state};
    double least = INFINITY;
    bool met_kink = false;
    *j->settings.parameter = parameter;
    for (size_t k = 0; k <= pp_regime_surface_count(j->regime); k++) {
        move(j, &j->outside, parameter, guess);
        if (pp_regime_find(j->regime, k, true, &rest) != PP_OK) {
            continue;
        }
        double distance = 0;
        for (size_t i = 0; i < j->regime->system.dimension; i++) {
            double size = fabs(rest.state[i]) + fabs(guess[i]);
            distance += size > 0 ? fabs(rest.state[i] - guess[i]) / size : 0;
        }
        met_kink |= rest.on_kink;
        if (!rest.on_kink && distance < least) {
            least = distance;
            nearest.surface = k;
            move(j, &j->trial, parameter, rest.state);
        }
    }
    if (isinf(least)) {
        return pp_fail(
            PP_FAILED, "%s",
            met_kink
                ? "the equilibrium lies on a switch, where the equations have no linearisation"
                : "Newton's method reaches no equilibrium, on a switching surface or off them");
    }
    pp_regime_return(j->regime, &nearest);
    return PP_OK;
}

static pp_status travel(journey *j, const double *guess)
{
    pp_continuation *settings = &j->settings;
    double start = *settings->parameter;
    double inward = (settings->high - settings->low) * (settings->downward ? -1 : 1);
    move(j, &j->trial, start, guess);
    if (pp_regime_surface_count(j->regime) > 0 && start_at(j, guess, start) != PP_OK) {
        PP_TRY(start_at(j, guess, start + PAST_BORDER * inward));
    }
    bool continues = true;
    for (size_t borders = 0; continues; borders++) {
        if (borders > MOST_BORDERS) {
            return pp_fail(PP_FAILED, "the branch crosses more than %d switches", MOST_BORDERS);
        }
        *settings->parameter = j->trial.parameter;
        move(j, &j->inside, j->trial.parameter, j->trial.state);
        j->crossed = 0;
        PP_TRY(pp_delay_equilibrium_continue(pp_regime_system(j->regime), j->trial.state, settings,
                                             watch, j));
        continues = j->crossed != 0;
        settings->switch_at = 0;
        if (continues) {
            PP_TRY(cross(j, &continues));
        }
    }
    return PP_OK;
}

pp_status pp_regime_continue(pp_regime *regime, const double *guess,
                             const pp_continuation *continuation,
                             pp_delay_equilibrium_observer observe, void *context)
{
    if (!continuation->parameter || !observe) {
        return pp_fail(PP_BAD_INPUT, "a continuation needs a parameter and an observer");
    }
    size_t n = regime->system.dimension;
    double *room =
        pp_alloc(n * (5 + regime->inputs) + pp_regime_surface_count(regime), sizeof *room);
    journey j = {regime,
                 *continuation,
                 observe,
                 context,
                 .inside.state = room,
                 .outside.state = room + n,
                 .trial.state = room + 2 * n,
                 .errors = room + 3 * n,
                 .matrices = room + 4 * n,
                 .sides = room + n * (5 + regime->inputs)};
    double original = *continuation->parameter;
    pp_status status = travel(&j, guess);
    *continuation->parameter = original;
    free(room);
    return status;
}
