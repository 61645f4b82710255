/* The course of a piecewise system: steps, then the next switch or reset, then steps again. The
 * search watches the events' guards, followed by the margins of sides.h. */
#include "core/piecewise.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/ode/polynomial.h"
#include "core/switching/search.h"
#include "core/switching/tangents.h"

#include <stdlib.h>

/* Of the tolerance, in one step. The solution leaves a surface too slowly to bear more. */
static const double LOOSENING = 2;

struct pp_piecewise_solver {
    pp_piecewise system;
    pp_delay_start start;
    pp_accuracy accuracy;
    double tolerance; /* in force; sliding may need a finer one */
    pp_stepper *stepper;
    pp_sides sides;
    pp_watches watches;
    pp_guard *guards;
    double *fired_at; /* each event's latest time */
    pp_piecewise_counts counts;
    size_t accumulated; /* the guard, from 1, at which events have */
    bool started;
    double now; /* the latest time that the caller was shown */
    pp_tangents tangents;
    double *terms; /* of the latest segment */
    pp_event_pace progress;
    pp_status status; /* a failure is final, though the times before it can still be had */
    char *message;
    double states[];
};

/* Moves the sides' attention to a point. */
static pp_sides *sides_at(pp_piecewise_solver *solver, double t, const double *states)
{
    solver->sides.switches.t = t;
    solver->sides.switches.states = states;
    return &solver->sides;
}

static pp_sides *sides_at_present(pp_piecewise_solver *solver)
{
    double t = pp_stepper_states(solver->stepper, 1, solver->states);
    return sides_at(solver, t, solver->states);
}

static pp_piecewise_point point_at(const pp_piecewise_solver *solver, double t,
                                   const double *states)
{
    return (pp_piecewise_point){t, states, states + solver->system.dimension, solver->sides.held};
}

static void smooth_field(double t, const double *y, const double *delayed, double *rate,
                         void *context)
{
    const pp_piecewise *system = &((const pp_piecewise_solver *)context)->system;
    system->field(&(pp_piecewise_point){t, y, delayed, NULL}, rate, system->context);
}

static void field(double t, const double *y, const double *delayed, double *rate, void *context)
{
    (void)delayed;
    pp_sides_motion(sides_at(context, t, y), rate);
}

static void jacobian(double t, const double *y, const double *delayed, double *out, void *context)
{
    const pp_piecewise_solver *solver = context;
    solver->system.jacobian(&(pp_piecewise_point){t, y, delayed, solver->sides.held}, out,
                            solver->system.context);
}

static void project(double t, double *y, const double *delayed, void *context)
{
    (void)delayed;
    pp_sides_project(sides_at(context, t, y), y);
}

static void guards(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)delayed;
    const pp_piecewise *system = &((const pp_piecewise_solver *)context)->system;
    pp_sides *sides = sides_at(context, t, y);
    if (system->event_count > 0) {
        pp_switches_apply(&sides->switches, system->guards, system->event_count, sides->held, out);
    }
    pp_sides_margins(sides, out + system->event_count);
}

static pp_step_equations equations_of(pp_piecewise_solver *solver)
{
    bool slides = solver->sides.sliding > 0;
    return (pp_step_equations){solver->system.switch_count ? field : smooth_field,
                               solver->system.jacobian && !slides ? jacobian : NULL,
                               slides ? project : NULL, solver};
}

static size_t guard_count(const pp_piecewise *system)
{
    return system->event_count + 2 * system->switch_count;
}

pp_piecewise_solver *pp_piecewise_solver_alloc(const pp_piecewise *system, pp_delay_start start,
                                               pp_accuracy accuracy)
{
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    pp_piecewise_solver *solver = pp_alloc(1, sizeof *solver + inputs * sizeof(double));
    solver->system = *system;
    solver->start = start;
    if (start.y) {
        solver->start.y = memcpy(solver->states, start.y, n * sizeof(double));
    }
    solver->accuracy = accuracy;
    solver->tolerance = accuracy.tolerance;
    solver->stepper = pp_stepper_alloc_accurate(n, system->delays, system->delay_count, accuracy);
    solver->sides = pp_sides_make(&solver->system, solver->stepper);
    solver->watches = pp_watches_make(solver->stepper);
    solver->tangents = pp_tangents_make(system);
    solver->terms = pp_alloc(n * PP_NODES, sizeof(double));
    solver->guards = pp_alloc(guard_count(system) + 1, sizeof(pp_guard));
    solver->fired_at = pp_alloc(guard_count(system) + 1, sizeof(double));
    for (size_t g = 0; g < guard_count(system); g++) {
        solver->fired_at[g] = -INFINITY;
        bool is_event = g < system->event_count && system->triggers;
        solver->guards[g].trigger = is_event ? system->triggers[g] : PP_NEGATIVE;
    }
    solver->now = solver->progress.since = solver->watches.t = start.t;
    return solver;
}

void pp_piecewise_solver_free(pp_piecewise_solver *solver)
{
    if (solver) {
        pp_watches_release(&solver->watches);
        pp_sides_release(&solver->sides);
        pp_stepper_free(solver->stepper);
        pp_tangents_release(&solver->tangents);
        free(solver->terms);
        free(solver->guards);
        free(solver->fired_at);
        free(solver->message);
        free(solver);
    }
}

/* Goes on from the point of the sides, which are settled. Other margins that had run out are judged
 * afresh, as the new motion may not take them across. */
static pp_status resume(pp_piecewise_solver *solver)
{
    pp_stepper *stepper = solver->stepper;
    PP_TRY(pp_sides_check_sliding(&solver->sides));
    stepper->step.equations = equations_of(solver);
    pp_stepper_restart(stepper, solver->sides.switches.t, solver->states);
    for (size_t g = solver->system.event_count; g < solver->watches.guards.count; g++) {
        solver->watches.of[g].due = false;
    }
    return pp_watches_resume(&solver->watches,
                             (pp_guards){solver->guards, guard_count(&solver->system), solver,
                                         guards, .cascades = true});
}

static pp_status begin(pp_piecewise_solver *solver)
{
    const pp_piecewise *system = &solver->system;
    if (!system->field || (system->switch_count && !(system->switches && system->gradient)) ||
        (system->event_count && !(system->triggers && system->guards && system->reset))) {
        return pp_fail(PP_BAD_INPUT, "a function of the piecewise system is missing");
    }
    pp_step_equations equations = equations_of(solver);
    pp_stepper_start(solver->stepper, &equations, solver->start, 0);
    PP_TRY(pp_stepper_check(solver->stepper));
    if (!isfinite(solver->start.t) || !pp_all_finite(system->dimension, solver->stepper->step.y)) {
        return pp_fail(PP_BAD_INPUT, "the start is missing or not finite");
    }
    pp_sides *sides = sides_at_present(solver);
    for (size_t i = 0; i < system->switch_count; i++) {
        sides->switches.values[i] = NAN;
    }
    pp_sides_jump(sides);
    solver->started = true;
    return resume(solver);
}

static pp_status reset(pp_piecewise_solver *solver, pp_sides *sides, size_t event)
{
    const pp_piecewise *system = &solver->system;
    pp_piecewise_point at = pp_switches_point(&sides->switches, sides->held);
    pp_switches_evaluate(&sides->switches, sides->held);
    PP_TRY(system->reset(event, &at, solver->states, system->context));
    if (!pp_all_finite(system->dimension, solver->states)) {
        return pp_fail(PP_FAILED, "event %zu leaves the state undefined at t = %.6g", event + 1,
                       at.t);
    }
    pp_step_add_delayed(&solver->stepper->step, at.t, solver->states);
    pp_sides_jump(sides);
    solver->counts.resets++;
    return PP_OK;
}

/* A guard that its reset has stopped fires again at once, as the floor does for a ball at rest. But if
 * the reset now changes no rate, here or a moment later, it is undone, and the guard passes. */
static pp_status reset_again(pp_piecewise_solver *solver, size_t event)
{
    const pp_piecewise *system = &solver->system;
    size_t n = system->dimension;
    size_t size = solver->watches.inputs * sizeof(double);
    double t = solver->watches.t;
    double *before = pp_alloc(2 * (n + solver->watches.inputs), sizeof(double));
    double *after = before + n;
    double *saved = memcpy(after + n, solver->states, size);
    double *later = memcpy(saved + solver->watches.inputs, solver->states, size);
    pp_sides_motion(sides_at(solver, t, solver->states), before);
    pp_status status = reset(solver, &solver->sides, event);
    pp_sides_motion(&solver->sides, after);
    if (status == PP_OK && pp_max_distance(n, before, after) == 0) {
        pp_add_multiple(n, pp_watches_moment(&solver->watches), before, later);
        pp_piecewise_point at = point_at(solver, t, later);
        pp_sides_motion(sides_at(solver, t, later), before);
        status = system->reset(event, &at, later, system->context);
        pp_sides_motion(&solver->sides, after);
        if (pp_max_distance(n, before, after) == 0) {
            solver->watches.of[event].came_from = 0;
            memcpy(solver->states, saved, size);
        }
        sides_at(solver, t, solver->states);
    }
    free(before);
    return status;
}

static pp_status take_event(pp_piecewise_solver *solver, size_t guard)
{
    if (pp_search_check_progress(&solver->watches, &solver->progress) != PP_OK) {
        solver->accumulated = 1 + guard;
        return PP_FAILED;
    }
    pp_watches_fire(&solver->watches, guard);
    pp_sides *sides = sides_at_present(solver);
    const pp_piecewise *system = &solver->system;
    bool is_reset = guard < system->event_count;
    if (system->tangent_count > 0) {
        size_t surface =
            is_reset ? system->switch_count + guard : (guard - system->event_count) / 2;
        pp_tangents_arrive(&solver->tangents, sides, surface, solver->states);
    }
    if (is_reset) {
        bool again =
            solver->watches.of[guard].was_immediate &&
            solver->watches.t - solver->fired_at[guard] <= pp_watches_moment(&solver->watches);
        solver->fired_at[guard] = solver->watches.t;
        PP_TRY(again ? reset_again(solver, guard) : reset(solver, sides, guard));
    } else {
        pp_sides_cross(sides, guard - system->event_count);
        solver->counts.switches++;
    }
    if (system->tangent_count > 0) {
        pp_tangents_leave(&solver->tangents, sides, is_reset, solver->states);
    }
    return resume(solver);
}

static void limit_step(pp_piecewise_solver *solver)
{
    const pp_piecewise *system = &solver->system;
    double largest = solver->accuracy.largest_step > 0 ? solver->accuracy.largest_step : INFINITY;
    if (system->longest_step) {
        pp_piecewise_point at =
            point_at(solver, pp_stepper_states(solver->stepper, 1, solver->states), solver->states);
        double asked = system->longest_step(&at, system->context);
        largest = asked > 0 ? fmin(largest, asked) : largest;
    }
    solver->stepper->largest_step = fmin(largest, solver->sides.switches.neutral_delay);
}

/* A sliding surface's two margins add up to the contrast of its fields. */
static void set_tolerance(pp_piecewise_solver *solver)
{
    const pp_sides *sides = &solver->sides;
    double wanted = solver->accuracy.tolerance;
    double doubt = 0;
    for (size_t j = 0; j < sides->sliding; j++) {
        const pp_watch *margins =
            solver->watches.of + solver->system.event_count + 2 * sides->surfaces[j].which;
        doubt = fmax(doubt, fmax(margins[0].band, margins[1].band) /
                                fabs(margins[0].value + margins[1].value));
    }
    double tolerance = pp_sliding_tolerance(wanted, doubt * wanted / solver->tolerance);
    tolerance = fmin(tolerance, LOOSENING * solver->tolerance);
    pp_stepper_set_tolerance(solver->stepper, tolerance, solver->accuracy.floor);
    if (tolerance != solver->tolerance) {
        solver->tolerance = tolerance;
        double t = pp_stepper_states(solver->stepper, 1, solver->states);
        pp_watches_measure(&solver->watches, t, solver->states);
    }
}

static pp_status take_step(pp_piecewise_solver *solver)
{
    pp_step *step = &solver->stepper->step;
    solver->watches.t = step->start;
    if (solver->tangents.echo_count > 0 &&
        pp_tangents_echo(&solver->tangents, sides_at_present(solver), solver->states)) {
        pp_past_seek(&step->past, step->start);
        pp_step_add_delayed(step, step->start, solver->states);
        pp_tangents_leave(&solver->tangents, &solver->sides, false, solver->states);
        return resume(solver);
    }
    if (solver->sides.sliding > 0) {
        PP_TRY(pp_sides_check_sliding(sides_at_present(solver)));
        pp_past_seek(&step->past, step->start); /* a delayed jump may have moved a surface away */
        if (!pp_sides_keep_to_surfaces(sides_at_present(solver))) {
            pp_sides_jump(&solver->sides);
            solver->counts.switches++;
            return resume(solver);
        }
    }
    limit_step(solver);
    set_tolerance(solver);
    return pp_search_step(&solver->watches, INFINITY);
}

/* The time up to which the solution is known. */
static double reach(const pp_piecewise_solver *solver)
{
    bool stopped = solver->status != PP_OK || pp_watches_due(&solver->watches).found;
    return stopped ? solver->watches.t : solver->stepper->step.start;
}

/* Takes the event that is due, or else a step. Its failure shows when the next one is wanted. */
static pp_status go_on(pp_piecewise_solver *solver)
{
    if (solver->status != PP_OK) {
        return pp_fail(solver->status, "%s", solver->message);
    }
    pp_event event = pp_watches_due(&solver->watches);
    solver->status = event.found ? take_event(solver, event.guard) : take_step(solver);
    if (solver->status != PP_OK) {
        solver->message = pp_format("%s", pp_last_error());
    }
    return PP_OK;
}

static pp_status prepare(pp_piecewise_solver *solver, double t)
{
    if (!solver->started) {
        PP_TRY(begin(solver));
    }
    if (!isfinite(t) || t < solver->now - pp_past_rounding(&solver->stepper->step.past, t)) {
        return pp_fail(PP_BAD_INPUT, "the solution runs only forward, to a finite time");
    }
    return PP_OK;
}

/* t lies in the latest step, or is the time of the latest restart. */
static pp_piecewise_point show(pp_piecewise_solver *solver, double t)
{
    const pp_step *step = &solver->stepper->step;
    double fraction = 1;
    if (t < step->start && step->start > solver->stepper->started) {
        const pp_span *span = &step->past.spans[step->past.count - 1];
        fraction = fmax(t - span->start, 0) / span->length;
    }
    pp_stepper_states(solver->stepper, fraction, solver->states);
    solver->now = fmax(solver->now, t);
    return point_at(solver, t, solver->states);
}

pp_status pp_piecewise_solver_advance(pp_piecewise_solver *solver, double t,
                                      pp_piecewise_point *point)
{
    PP_TRY(prepare(solver, t));
    while (reach(solver) < t) {
        PP_TRY(go_on(solver));
    }
    *point = show(solver, t);
    return PP_OK;
}

pp_status pp_piecewise_solver_next(pp_piecewise_solver *solver, pp_segment *segment)
{
    PP_TRY(prepare(solver, solver->now));
    while (reach(solver) <= solver->now) {
        PP_TRY(go_on(solver));
    }
    const pp_past *past = &solver->stepper->step.past;
    const pp_span *span = &past->spans[past->count - 1];
    for (size_t i = 0; i < past->dimension; i++) {
        pp_polynomial_of_piece(&past->pieces[(past->count - 1) * past->dimension + i],
                               solver->terms + i * PP_NODES);
    }
    *segment = (pp_segment){solver->now,  reach(solver), span->start,
                            span->length, PP_DEGREE,     solver->terms};
    return PP_OK;
}

void pp_piecewise_solver_recall(const pp_piecewise_solver *solver, double t, double *y)
{
    pp_past_recall(&solver->stepper->step.past, t, y);
}

void pp_piecewise_solver_combine(pp_piecewise_solver *solver, size_t to, size_t from, double keep,
                                 double factor)
{
    pp_tangents_combine(&solver->tangents, &solver->system, &solver->watches, to, from, keep,
                        factor);
}

pp_status pp_piecewise_solver_trace(pp_piecewise_solver *solver, double t_end, size_t per_step,
                                    pp_piecewise_observer observe, void *context)
{
    pp_piecewise_point point;
    PP_TRY(prepare(solver, t_end));
    PP_TRY(pp_piecewise_solver_advance(solver, solver->now, &point));
    observe(&point, context);
    for (;;) {
        double from = solver->now;
        double to = fmin(reach(solver), t_end);
        for (size_t i = 1; i <= per_step && to > from; i++) {
            point = show(solver, to - (to - from) * (double)(per_step - i) / (double)per_step);
            observe(&point, context);
        }
        if (to >= t_end) {
            solver->now = fmax(solver->now, t_end);
            return PP_OK;
        }
        bool jumps = pp_watches_due(&solver->watches).found;
        PP_TRY(go_on(solver));
        if (jumps && solver->status == PP_OK && solver->watches.t >= solver->now) {
            point = show(solver, solver->watches.t);
            observe(&point, context);
        }
    }
}

bool pp_piecewise_solver_chatter(const pp_piecewise_solver *solver, pp_piecewise_chatter *chatter)
{
    const pp_event_pace *pace = &solver->progress;
    *chatter = (pp_piecewise_chatter){reach(solver),
                                      (solver->accumulated - 1 - solver->system.event_count) / 2,
                                      pace->stretch / (double)(1 + pace->events), pace->stretch};
    return solver->accumulated > solver->system.event_count && chatter->interval > 0;
}

pp_piecewise_counts pp_piecewise_solver_counts(const pp_piecewise_solver *solver)
{
    pp_piecewise_counts counts = solver->counts;
    counts.steps = solver->stepper->steps;
    counts.sliding = solver->sides.sliding;
    return counts;
}
