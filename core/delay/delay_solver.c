/* The delay solver: the stepper on a clock that counts from the start, and what is read from its
 * pieces. */
#include "core/delay_solver.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/ode/polynomial.h"
#include "core/ode/stepper.h"

#include <stdlib.h>

enum {
    PARTS = 2 * PP_DEGREE /* of a step; two turns within one part are a ripple, and are missed */
};

/* Of a step's slope, over the defect that its error control allows. */
static const double SLOPE_BAND = 2;

/* The search for one component's extrema. A turn counts once the slope has left its band. */
typedef struct {
    size_t component;
    double reached;
    double trend; /* the sign of the latest slope outside the band; 0 before the first */
    bool pending; /* the slope opposes it since `turn` */
    pp_extremum turn;
} turn_search;

struct pp_delay_solver {
    pp_stepper *stepper;
    double now; /* the latest time that the caller asked for */
    turn_search search;
};

pp_delay_solver *pp_delay_solver_alloc(const pp_delay_system *system, pp_delay_start start,
                                       pp_ode_options options)
{
    pp_delay_solver *solver = pp_alloc(1, sizeof *solver);
    /* Without a delay, collocation is worth its cost for the long steps that it takes near rest. */
    options.stiff |= !system->delays || pp_max_norm(system->delay_count, system->delays) == 0;
    solver->stepper =
        pp_stepper_alloc(system->dimension, system->delays, system->delay_count, options);
    pp_step_equations equations = {system->field, system->jacobian, NULL, system->context};
    pp_stepper_start(solver->stepper, &equations, start, start.t);
    return solver;
}

void pp_delay_solver_free(pp_delay_solver *solver)
{
    if (solver) {
        pp_stepper_free(solver->stepper);
        free(solver);
    }
}

/* Turns the caller's time into the stepper's. PP_BAD_INPUT unless the solver can move on to it. */
static pp_status prepare(const pp_delay_solver *solver, double *t)
{
    const pp_step *step = &solver->stepper->step;
    PP_TRY(pp_stepper_check(solver->stepper));
    double rounding = 4 * pp_past_rounding(&step->past, fabs(*t) + solver->now);
    *t -= step->origin;
    if (!isfinite(*t) || *t < solver->now - rounding) {
        return pp_fail(PP_BAD_INPUT, "a delay equation runs only forward, to a finite time");
    }
    *t = fmax(*t, solver->now);
    return pp_all_finite(step->dimension, step->past.start.y)
               ? PP_OK
               : pp_fail(PP_BAD_INPUT, "the start of a delay equation is missing or not finite");
}

typedef struct {
    pp_span span;
    const pp_piece *pieces;
} stretch;

/* The step that holds t: where two meet, the `later` one. It lasts until the next call. */
static pp_status find_step(pp_delay_solver *solver, double t, bool later, stretch *found)
{
    pp_stepper *stepper = solver->stepper;
    const pp_past *past = &stepper->step.past;
    while (past->count == 0 || stepper->step.start < t || (later && stepper->step.start == t)) {
        solver->now = solver->search.pending ? solver->now : fmax(solver->now, stepper->step.start);
        stepper->hold = solver->now;
        PP_TRY(pp_stepper_step(stepper, INFINITY));
    }
    size_t index = past->count - 1;
    while (index > 0 && (later ? past->spans[index].start > t : past->spans[index].start >= t)) {
        index--;
    }
    *found = (stretch){past->spans[index], past->pieces + index * past->dimension};
    return PP_OK;
}

static double place_of(const stretch *step, double t)
{
    return (t - step->span.start) / step->span.length;
}

pp_status pp_delay_solver_advance(pp_delay_solver *solver, double t, double *y)
{
    PP_TRY(prepare(solver, &t));
    if (t > solver->search.reached) {
        solver->search = (turn_search){0};
    }
    stretch step;
    PP_TRY(find_step(solver, t, false, &step));
    for (size_t i = 0; i < solver->stepper->step.dimension; i++) {
        y[i] = pp_piece_value(&step.pieces[i], place_of(&step, t));
    }
    solver->now = t;
    return PP_OK;
}

/* Searches a step on to `until`, and stops with true where a turn is beyond doubt. A step's first
 * slope is seen too, so that a corner between two steps counts. */
static bool find_turn(pp_delay_solver *solver, const stretch *step, double until)
{
    turn_search *search = &solver->search;
    const pp_piece *piece = &step->pieces[search->component];
    double size = fabs(piece->terms[0]) + fabs(piece->terms[1]) + fabs(piece->terms[2]);
    double band = SLOPE_BAND / PP_ERROR_PER_DEFECT *
                  pp_step_allowance(&solver->stepper->step, search->component, size);
    double before = place_of(step, search->reached);
    double last = place_of(step, until);
    for (double c = before;; c = fmin(before + 1.0 / PARTS, last)) {
        double slope = pp_piece_slope(piece, c);
        bool opposes = slope * search->trend < 0;
        if (opposes && !search->pending) {
            double room[2][PP_NODES];
            pp_polynomial slopes =
                pp_polynomial_derivative(pp_polynomial_of_piece(piece, room[0]), room[1]);
            double turn = pp_polynomial_passage(slopes, 0, -search->trend, before, c);
            search->turn = (pp_extremum){step->span.start + turn * step->span.length,
                                         pp_piece_value(piece, turn), search->trend > 0};
        }
        search->pending = opposes && fabs(slope) <= band;
        search->trend = fabs(slope) > band ? copysign(1, slope) : search->trend;
        bool found = opposes && !search->pending;
        if (found || c >= last) {
            search->reached = c >= last ? until : step->span.start + c * step->span.length;
            return found;
        }
        before = c;
    }
}

pp_status pp_delay_solver_next_extremum(pp_delay_solver *solver, size_t component, double t_end,
                                        pp_extremum *extremum)
{
    turn_search *search = &solver->search;
    if (component >= solver->stepper->step.dimension) {
        return pp_fail(PP_BAD_INPUT, "the state has no component %zu", component);
    }
    double until = t_end;
    PP_TRY(prepare(solver, &until));
    if (component != search->component || search->reached < solver->now) {
        *search = (turn_search){.component = component, .reached = solver->now};
    }
    while (search->reached < until) {
        stretch step;
        PP_TRY(find_step(solver, search->reached, true, &step));
        if (find_turn(solver, &step, fmin(step.span.end, until))) {
            solver->now = fmax(solver->now, search->turn.t);
            *extremum = search->turn;
            extremum->t += solver->stepper->step.origin;
            return PP_OK;
        }
    }
    solver->now = until;
    return pp_fail(PP_NO_ANSWER, "no further extremum before t = %.6g", t_end);
}

pp_status pp_delay_solver_range(pp_delay_solver *solver, double t_end, double *lowest,
                                double *highest)
{
    size_t n = solver->stepper->step.dimension;
    for (size_t i = 0; i < n; i++) {
        lowest[i] = INFINITY;
        highest[i] = -INFINITY;
    }
    PP_TRY(prepare(solver, &t_end));
    solver->search = (turn_search){0};
    do {
        stretch step;
        PP_TRY(find_step(solver, solver->now, solver->now < t_end, &step));
        double until = fmin(step.span.end, t_end);
        for (size_t i = 0; i < n; i++) {
            double room[PP_NODES];
            pp_polynomial_widen(pp_polynomial_of_piece(&step.pieces[i], room),
                                place_of(&step, solver->now), place_of(&step, until), &lowest[i],
                                &highest[i]);
        }
        solver->now = until;
    } while (solver->now < t_end);
    return PP_OK;
}

pp_delay_effort pp_delay_solver_effort(const pp_delay_solver *solver)
{
    return (pp_delay_effort){solver->stepper->steps, solver->stepper->step.past.capacity};
}

pp_status pp_delay_sample(const pp_delay_system *system, pp_delay_start start,
                          pp_ode_options options, double t_end, double *y, size_t intervals,
                          pp_observer observe, void *context)
{
    pp_delay_solver *solver = pp_delay_solver_alloc(system, start, options);
    pp_status status = PP_OK;
    for (size_t i = 0; i <= intervals && status == PP_OK; i++) {
        double t =
            i == intervals ? t_end : start.t + (t_end - start.t) * (double)i / (double)intervals;
        status = pp_delay_solver_advance(solver, t, y);
        if (status == PP_OK && observe) {
            observe(t, y, context);
        }
    }
    pp_delay_solver_free(solver);
    return status;
}
