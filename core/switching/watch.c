#include "core/switching/watch.h"

#include "core/memory.h"

#include <stdlib.h>

/* A guard that keeps less of its rate through a reset has been stopped by it. */
static const double STOPPED = 1e-6;

static const double MOMENT = 1e-3; /* of a step */

pp_watches pp_watches_make(pp_stepper *stepper)
{
    size_t inputs = (1 + stepper->step.delay_count) * stepper->step.dimension;
    double *states = pp_alloc((1 + PP_DEGREE) * inputs, sizeof(double));
    return (pp_watches){
        .stepper = stepper, .inputs = inputs, .states = states, .scratch = states + inputs};
}

void pp_watches_release(pp_watches *watches)
{
    free(watches->of);
    free(watches->storage);
    free(watches->states);
}

pp_status pp_guard_undefined(size_t guard, double t)
{
    return pp_fail(PP_FAILED, "guard %zu is undefined at t = %.6g", guard + 1, t);
}

void pp_watches_evaluate(const pp_watches *watches, double t, const double *states, double *values)
{
    const pp_guards *guards = &watches->guards;
    if (guards->all) {
        guards->all(t, states, states + watches->stepper->step.dimension, values, guards->context);
        return;
    }
    for (size_t g = 0; g < guards->count; g++) {
        values[g] = guards->list[g].value(t, states, guards->context);
    }
}

static void widen_bands(pp_watches *watches, double t, const double *states)
{
    pp_watches_evaluate(watches, t, states, watches->values);
    for (size_t g = 0; g < watches->guards.count; g++) {
        double change = fabs(watches->values[g] - watches->of[g].value);
        watches->of[g].band += isfinite(change) ? change : 0;
    }
}

void pp_watches_measure(pp_watches *watches, double t, double *states)
{
    const pp_stepper *stepper = watches->stepper;
    pp_watches_evaluate(watches, t, states, watches->values);
    for (size_t g = 0; g < watches->guards.count; g++) {
        watches->of[g].value = watches->of[g].measured_at = watches->values[g];
        watches->of[g].band = watches->of[g].was_clear ? 0 : watches->of[g].least_band;
    }
    widen_bands(watches, t + pp_past_rounding(&stepper->step.past, t), states);
    for (size_t i = 0; i < watches->inputs; i++) {
        double exact = states[i];
        double uncertainty = pp_stepper_uncertainty(stepper, i % stepper->step.dimension, exact);
        if (isfinite(uncertainty)) {
            states[i] += PP_BAND_IN_TOLERANCES * uncertainty;
            widen_bands(watches, t, states);
            states[i] = exact;
        }
    }
}

double pp_watches_moment(const pp_watches *watches)
{
    return MOMENT * watches->step_length;
}

/* How far a guard moves within a moment on either side of the stepper's present. */
static double guard_rate(pp_watches *watches, size_t guard)
{
    double *here = watches->scratch;
    double *velocity = here + watches->inputs;
    double *moved = velocity + watches->inputs;
    double t = pp_stepper_states(watches->stepper, 1, here);
    pp_stepper_velocity(watches->stepper, velocity);
    double moment = pp_watches_moment(watches);
    double rate = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t i = 0; i < watches->inputs; i++) {
            moved[i] = here[i] + sign * moment * velocity[i];
        }
        pp_watches_evaluate(watches, t + sign * moment, moved, watches->values);
        rate += sign * watches->values[guard];
    }
    return rate;
}

pp_event pp_watches_due(const pp_watches *watches)
{
    for (size_t g = 0; g < watches->guards.count; g++) {
        if (watches->of[g].due) {
            return (pp_event){true, g, !watches->of[g].was_clear};
        }
    }
    return (pp_event){0};
}

void pp_watches_fire(pp_watches *watches, size_t guard)
{
    pp_watch *watch = &watches->of[guard];
    pp_stepper_restart(watches->stepper, watches->t, watches->states);
    watch->due = false;
    watch->fired = true;
    watch->came_from = watch->side;
    watch->was_immediate = !watch->was_clear;
    watch->rate = watch->guard.trigger == PP_NEGATIVE ? 0 : guard_rate(watches, guard);
}

/* Whether a guard that has fired, and is still on its surface, was stopped or turned back. If so it
 * must fire again, however small its next excursion: a ball may not fall through the floor. */
static bool has_turned(pp_watches *watches, size_t guard, const pp_watch *former)
{
    double rate = guard_rate(watches, guard);
    if (rate == 0 && former->rate == 0) {
        return former->was_immediate;
    }
    /* piecewise.c sees for itself whether a second reset would change anything. */
    if (!watches->guards.cascades && !former->was_immediate &&
        fabs(rate) <= STOPPED * fabs(former->rate)) {
        return false;
    }
    return copysign(1, former->rate) * rate <= STOPPED * fabs(former->rate) || former->rate == 0;
}

/* The side from which a guard comes that restarts within its band. */
static double side_in_doubt(pp_watches *watches, size_t guard, const pp_watch *former)
{
    const pp_watch *watch = &watches->of[guard];
    bool was_there = watches->at_event && fabs(watches->shifted[guard]) <= watch->band;
    if (former && !former->fired) {
        return was_there || watches->guards.cascades ? former->side : 0;
    }
    if (!was_there) {
        return 0;
    }
    if (former) {
        return has_turned(watches, guard, former) ? former->came_from : 0;
    }
    /* A new mode's guard for the way back: the event has left the solution just on its near side. */
    pp_trigger trigger = watch->guard.trigger;
    double near = trigger == PP_FALLING ? 1 : trigger == PP_RISING ? -1 : 0;
    return near * watch->value > 0 ? near : 0;
}

static void resume_watch(pp_watches *watches, size_t guard, const pp_watch *former)
{
    pp_watch *watch = &watches->of[guard];
    pp_trigger trigger = watch->guard.trigger;
    if (former && !former->was_clear) {
        watch->least_band = former->least_band;
    }
    if (former && former->fired) {
        double overshoot = fmin(2 * fabs(watches->shifted[guard]), former->band);
        watch->least_band = fmax(watch->least_band, overshoot);
    }
    watch->band += watch->least_band;
    bool clear = fabs(watch->value) > watch->band;
    if (former) {
        watch->due = former->due;
        watch->fired = former->fired;
        watch->came_from = former->came_from;
        watch->rate = former->rate;
        watch->was_immediate = former->was_immediate;
    }
    if (former && former->due) {
        watch->side = former->side;
        return;
    }
    if (trigger == PP_NEGATIVE) {
        watch->side = 1;
    } else if (clear) {
        bool carried = watches->guards.cascades && former && !former->fired &&
                       pp_trigger_fires_from(trigger, former->side);
        watch->side = carried ? former->side : copysign(1, watch->value);
    } else {
        watch->side = side_in_doubt(watches, guard, former);
    }
    bool past = watch->side * watch->value < 0 && pp_trigger_fires_from(trigger, watch->side);
    watch->due = past && clear;
    watch->pending = past && !clear;
    watch->was_clear = clear && !past;
}

static bool is_same(const pp_guard *a, const pp_guard *b)
{
    return a->value == b->value && a->trigger == b->trigger;
}

static const pp_watch *find_former(const pp_watches *watches, size_t count, size_t guard)
{
    const pp_guard *wanted = &watches->guards.list[guard];
    if (guard < count && is_same(&watches->former[guard].guard, wanted)) {
        return &watches->former[guard];
    }
    for (size_t g = 0; g < count; g++) {
        if (is_same(&watches->former[g].guard, wanted)) {
            return &watches->former[g];
        }
    }
    return NULL;
}

/* Moves the watches to `former`, and makes room for `count` new ones. */
static void retire(pp_watches *watches, size_t count)
{
    if (count >= watches->capacity) {
        watches->capacity = count + 1;
        watches->of = pp_allocated(realloc(watches->of, 2 * watches->capacity * sizeof(pp_watch)));
        watches->former = watches->of + watches->capacity;
        free(watches->storage);
        watches->storage = pp_alloc(watches->capacity * (watches->inputs + 2), sizeof(double));
        watches->values = watches->storage + watches->capacity * watches->inputs;
        watches->shifted = watches->values + watches->capacity;
    }
    memcpy(watches->former, watches->of, watches->guards.count * sizeof(pp_watch));
}

pp_status pp_watches_resume(pp_watches *watches, pp_guards guards)
{
    size_t former_count = watches->guards.count;
    retire(watches, guards.count);
    watches->guards = guards;
    if (watches->at_event) {
        pp_watches_evaluate(watches, watches->t, watches->states, watches->shifted);
    }
    watches->t = pp_stepper_states(watches->stepper, 1, watches->states);
    for (size_t g = 0; g < guards.count; g++) {
        double *states = watches->storage + g * watches->inputs;
        memcpy(states, watches->states, watches->inputs * sizeof(double));
        watches->of[g] = (pp_watch){.guard = guards.list[g], .t = watches->t, .states = states};
    }
    pp_watches_measure(watches, watches->t, watches->states);
    for (size_t g = 0; g < guards.count; g++) {
        if (!isfinite(watches->of[g].value)) {
            return pp_guard_undefined(g, watches->t);
        }
        resume_watch(watches, g, find_former(watches, former_count, g));
    }
    return PP_OK;
}
