/* The flow by the solver of piecewise.h: for delays, switches, resets and stiffness. */
#include "core/formula/flow_state.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static const double LEAD = 30; /* intervals of a chatter, over which its velocity is lost */

static void history(double t, double *state, void *context)
{
    const pp_flow *flow = context;
    const pp_solution *past = flow->past;
    size_t variables = flow->original->model->variable_count;
    memcpy(state, flow->start, flow->n * sizeof *state);
    if (!past) {
        pp_instance_history(t, state, flow->original);
    }
    for (size_t i = 0; i < variables; i++) {
        if (!past) {
            state[i] = pp_flow_coordinate(flow, i, state[i]);
        } else if (flow->options.scales[i] > 0 || state[i] != 0) {
            double z = pp_solution_coordinate(past, i, t);
            state[i] = past->scales[i] == flow->options.scales[i]
                           ? z
                           : pp_flow_coordinate(flow, i, pp_solution_value(past, i, z));
        }
    }
    pp_flow_first_tangents(flow, flow->started - t, state);
}

void pp_flow_solver_close(pp_flow *flow)
{
    pp_piecewise_solver_free(flow->solver);
    if (flow->pieces) {
        pp_pieces_free(flow->pieces);
    }
    flow->solver = NULL;
    flow->pieces = NULL;
}

static pp_status open_solver(pp_flow *flow)
{
    if (flow->solver) {
        return PP_OK;
    }
    pp_flow_solver_close(flow);
    bool is_constant =
        !flow->past && flow->options.tangents == 0 && !pp_instance_start(flow->original).history;
    pp_instance_set_history(flow->instance, is_constant ? NULL : history, flow);
    memcpy(flow->instance->given, flow->state, flow->size * sizeof(double));
    flow->variant->t_start = flow->t;
    pp_pieces *pieces = flow->pieces =
        pp_pieces_alloc(flow->instance, flow->options.tolerance, flow->options.lenient);
    pp_pieces_carry(pieces, &flow->options);
    if (flow->chatter.interval > 0 &&
        !pp_pieces_anticipate(pieces, flow->chatter.which, LEAD * flow->chatter.interval)) {
        return pp_fail(PP_FAILED, "the switches accumulate at t = %.8g", flow->t);
    }
    PP_TRY(pp_pieces_begin(pieces));
    pp_accuracy accuracy = {flow->options.tolerance, pp_floors_values(pieces->floors),
                            .stiff = flow->options.implicit};
    flow->solver = pp_piecewise_solver_alloc(&pieces->system, pieces->start, accuracy);
    return PP_OK;
}

/* Adds what the formulas know of the cause of a failure. */
static pp_status explain(pp_flow *flow, pp_status status)
{
    flow->has_lost_digits = pp_floors_check(flow->pieces->floors, status == PP_OK) != PP_OK;
    if (flow->has_lost_digits) {
        return PP_FAILED;
    }
    const pp_model_name *undefined = flow->pieces->undefined;
    if (status == PP_FAILED && undefined) {
        pp_set_error("%s: the rate of '%s' on line %zu has no finite value there", pp_last_error(),
                     undefined->name, undefined->line);
    }
    return status;
}

/* Where a switch h acts only on h'', the solution may cross it ever faster and by ever less, as it spirals
 * into sliding of the second order. Once the crossings are too many to follow, it slides on h + lead h'
 * instead, which is that limit. The ripple that this leaves out counts as an error. */
static bool calm_chatter(pp_flow *flow, pp_status status)
{
    pp_piecewise_chatter chatter;
    pp_piecewise_point point;
    if (status != PP_FAILED || flow->memory > 0 || flow->chatter.interval > 0 ||
        !pp_piecewise_solver_chatter(flow->solver, &chatter) ||
        pp_piecewise_solver_advance(flow->solver, fmax(chatter.t, flow->t), &point) != PP_OK) {
        return false;
    }
    const pp_piecewise *system = &flow->pieces->system;
    flow->t = point.t;
    memcpy(flow->state, point.y, flow->size * sizeof(double));
    double *sides = memcpy(pp_alloc(system->switch_count, sizeof *sides), point.sides,
                           system->switch_count * sizeof *sides);
    system->field(&point, flow->ripples, system->context);
    sides[chatter.which] *= -1;
    point.sides = sides;
    system->field(&point, flow->samples, system->context);
    for (size_t i = 0; i < flow->n; i++) {
        flow->ripples[i] =
            LEAD * chatter.interval * (fabs(flow->ripples[i]) + fabs(flow->samples[i]));
    }
    free(sides);
    flow->chatter = chatter;
    flow->before = pp_piecewise_solver_counts(flow->solver);
    pp_flow_solver_close(flow);
    return true;
}

pp_status pp_flow_solver_advance(pp_flow *flow, double t)
{
    PP_TRY(open_solver(flow));
    pp_status status = pp_piecewise_solver_advance(flow->solver, t, &flow->point);
    if (calm_chatter(flow, status)) {
        return pp_flow_solver_advance(flow, t);
    }
    if (status == PP_OK) {
        flow->t = fmax(flow->t, t);
        memcpy(flow->state, flow->point.y, flow->size * sizeof(double));
        pp_instance_load(flow->pieces->instance, t, flow->point.y, flow->point.delayed);
    }
    return explain(flow, status);
}

pp_status pp_flow_solver_next(pp_flow *flow, pp_segment *segment)
{
    PP_TRY(open_solver(flow));
    pp_status status = pp_piecewise_solver_next(flow->solver, segment);
    if (calm_chatter(flow, status)) {
        return pp_flow_solver_next(flow, segment);
    }
    return status == PP_OK ? PP_OK : explain(flow, status);
}

bool pp_flow_may_retry(const pp_flow *flow)
{
    return flow && flow->solver && !flow->options.lenient && !flow->has_lost_digits;
}

/* While it slides, the ripple shrinks as the intervals did; to be safe, half as fast. */
double pp_flow_neglected(const pp_flow *flow, size_t component)
{
    double halvings = (flow->t - flow->chatter.t) / flow->chatter.doubling / 2;
    return flow->chatter.interval > 0
               ? flow->ripples[component] *
                     (flow->solver && pp_piecewise_solver_counts(flow->solver).sliding
                          ? exp2(-halvings)
                          : 1)
               : 0;
}
