/* A family of a map's cycles, as a branch of fixed points of its iterate. */
#include "core/map.h"

#include "core/analysis/regime_state.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the range: a new family is reached along its parent, from this far before the point. */
static const double RUN_UP = 1e-5;
/* Against its largest so far, the split between a cycle's two halves that counts as none. */
static const double MERGED = 1e-2;
/* The iterate's fixed points lie about one over its multiplier apart, and a step's prediction is off by
 * its square. So a step is at most STEP over the multiplier's root, lest it land on another cycle. */
static const double STEP = 0.05, STEEPEST = 1e4;
static const double ON_CIRCLE = 1e-3; /* a multiplier's distance, at a true bifurcation */

/* The model whose step is `period` steps of this one, from its first time. It borrows all but its graph. */
static pp_model *iterate_alloc(const pp_model *model, size_t period)
{
    size_t n = model->variable_count;
    size_t count = model->code->graph.count;
    pp_model *iterate = memcpy(pp_alloc(1, sizeof *model), model, sizeof *model);
    struct pp_model_code *code = memcpy(pp_alloc(1, sizeof *code), model->code, sizeof *code);
    pp_graph *graph = &code->graph;
    *graph = pp_graph_copy(&model->code->graph);
    code->rates = pp_alloc(n, sizeof(pp_node));
    bool *needed = pp_graph_needed(graph, model->code->rates, n);
    pp_node *images = pp_alloc(count, sizeof *images);
    for (size_t step = 0; step < period; step++) {
        for (pp_node i = 0; i < count; i++) {
            pp_operation x = graph->nodes[i];
            if (x.op == OP_TIME) {
                images[i] = pp_graph_number(graph, model->t_start + (double)step);
            } else if (pp_op_is_leaf(x.op) || !needed[i]) {
                images[i] = x.op == OP_STATE && step > 0 ? code->rates[x.a] : i;
            } else {
                images[i] = x.op == OP_IF
                                ? pp_graph_if(graph, images[x.a], images[x.b], images[x.c])
                            : x.op == OP_NEGATE || x.op == OP_SIGN
                                ? pp_graph_unary(graph, x.op, images[x.a])
                                : pp_graph_binary(graph, x.op, images[x.a], images[x.b]);
            }
        }
        for (size_t i = 0; i < n; i++) {
            code->rates[i] = images[model->code->rates[i]];
        }
    }
    free(images);
    free(needed);
    iterate->code = code;
    iterate->uses_time = false;
    return iterate;
}

static void iterate_free(pp_model *iterate)
{
    pp_graph_free(&iterate->code->graph);
    free(iterate->code->rates);
    free(iterate->code);
    free(iterate);
}

pp_orbit *pp_map_orbit(pp_instance *instance, const double *state, size_t period)
{
    const pp_delay_system *system = pp_instance_system(instance);
    size_t n = system->dimension;
    pp_orbit *orbit = pp_alloc(1, sizeof *orbit);
    *orbit = (pp_orbit){n,
                        {(double)period},
                        .lowest = pp_alloc(2 * n, sizeof(pp_estimate)),
                        .lap = pp_solution_alloc(n, NULL)};
    orbit->highest = orbit->lowest + n;
    double *y = memcpy(pp_alloc(2 * n, sizeof *y), state, n * sizeof *y);
    for (size_t step = 0; step < period; step++) {
        double t = (double)step;
        pp_solution_add(orbit->lap, &(pp_segment){t, t + 1, t, 1, 0, y});
        for (size_t i = 0; i < n; i++) {
            orbit->lowest[i].value = step ? fmin(orbit->lowest[i].value, y[i]) : y[i];
            orbit->highest[i].value = step ? fmax(orbit->highest[i].value, y[i]) : y[i];
        }
        system->field(instance->model->t_start + t, y, NULL, y + n, system->context);
        memcpy(y, y + n, n * sizeof *y);
    }
    free(y);
    return orbit;
}

typedef struct {
    const pp_map_equations *equations;
    pp_orbit_family *family;
    pp_regime *regime;    /* of the iterate */
    pp_instance *stepper; /* of the map itself */
    size_t period, shown;
    bool is_on_parent, is_stopped, restarts;
    const char *failure;
    pp_continuation range;
    double *state, place;  /* the latest point */
    double *split, widest; /* the point half a period on, less the first */
} follower;

/* The two halves of a cycle merge where their difference vanishes, or has just changed its sign. */
static bool merges(follower *f, const pp_branch_point *point, const pp_orbit *orbit)
{
    const double *first = pp_solution_segment(orbit->lap, 0).terms;
    const double *half = pp_solution_segment(orbit->lap, f->period / 2).terms;
    double width = 0;
    double along = 0;
    for (size_t i = 0; i < orbit->dimension && f->period % (2 * f->equations->forcing) == 0; i++) {
        double size = fabs(orbit->lowest[i].value) + fabs(orbit->highest[i].value);
        double split = size > 0 ? (half[i] - first[i]) / size : 0;
        width = fmax(width, fabs(split));
        along += split * f->split[i];
        f->split[i] = split;
    }
    f->widest = fmax(f->widest, width);
    bool is_special = point->kind == PP_POINT_FOLD || point->kind == PP_POINT_BRANCH;
    return (is_special && width < MERGED * f->widest) || along < 0;
}

static bool has_ended(follower *f, const pp_branch_point *point, const pp_orbit *orbit,
                      const double *errors)
{
    pp_orbit_family *family = f->family;
    for (size_t i = 0; i < orbit->dimension; i++) {
        if (f->equations->is_population[i] && orbit->lowest[i].value < -errors[i] &&
            point->kind != PP_POINT_BRANCH) {
            family->end = PP_FAMILY_EXTINCTION;
            family->variable = i;
            return true;
        }
    }
    family->parameter = point->parameter;
    family->end = merges(f, point, orbit) ? PP_FAMILY_DOUBLING : PP_FAMILY_STOPPED;
    return family->end != PP_FAMILY_STOPPED;
}

/* False if the continuation is lost, or must start again from here with another length of step. */
static bool keeps_pace(follower *f, const pp_branch_point *point, const pp_delay_equilibrium *fixed)
{
    size_t n = fixed->linear.dimension;
    pp_delay_root *roots = pp_alloc(n, sizeof *roots);
    size_t count = 0;
    bool found = pp_delay_rightmost_roots(&fixed->linear, n, roots, &count) == PP_OK;
    double largest = cabs(roots->value);
    double nearest = INFINITY;
    for (size_t i = 0; found && i < count; i++) {
        nearest = fmin(nearest, fabs(cabs(roots[i].value) - 1));
    }
    free(roots);
    bool is_special = point->kind == PP_POINT_BRANCH || point->kind == PP_POINT_DOUBLING ||
                      point->kind == PP_POINT_TORUS ||
                      (point->kind == PP_POINT_FOLD && !f->stepper->model->has_switches);
    f->failure = largest > STEEPEST ? "beyond it a multiplier is over the limit of 1e4"
                 : point->kind == PP_POINT_POLE || (is_special && found && nearest > ON_CIRCLE)
                     ? "there the continuation cannot tell them from other cycles"
                     : NULL;
    double step = STEP / sqrt(fmax(largest, 1));
    f->restarts =
        point->kind == PP_POINT_STEP && f->shown > 0 && fabs(log2(step / f->range.max_step)) > 1;
    if (f->restarts) {
        f->range.max_step = step;
        f->range.downward = point->parameter.value < f->place;
        memcpy(f->state, fixed->state, n * sizeof(double));
    }
    f->place = point->parameter.value;
    return !f->failure && !f->restarts;
}

static bool observe(const pp_branch_point *point, const pp_delay_equilibrium *fixed, void *context)
{
    follower *f = context;
    if (f->is_on_parent) {
        f->is_on_parent = point->kind != PP_POINT_BRANCH;
        return true;
    }
    if (!keeps_pace(f, point, fixed)) {
        return false;
    }
    *pp_instance_parameter(f->stepper, f->equations->parameter) =
        pp_regime_unstretch(f->regime, point->parameter).value;
    pp_orbit *orbit = pp_map_orbit(f->stepper, fixed->state, f->period);
    pp_branch_point shown = *point;
    shown.kind = point->kind == PP_POINT_BORDER ? PP_POINT_STEP : point->kind;
    f->is_stopped = has_ended(f, point, orbit, fixed->errors);
    f->shown += !f->is_stopped;
    f->is_stopped = f->is_stopped || !f->family->observe(&shown, orbit, f->family->context);
    if (!f->is_stopped && point->kind == PP_POINT_END) {
        f->family->end = PP_FAMILY_RANGE;
        f->is_stopped = true;
    }
    pp_orbit_free(f->family->last);
    f->family->last = orbit;
    return !f->is_stopped;
}

static pp_status follow(follower *f, const pp_orbit *orbit)
{
    const pp_map_equations *equations = f->equations;
    pp_continuation range = *f->family->continuation;
    double place = *range.parameter;
    range.parameter = pp_instance_parameter(pp_regime_instance(f->regime), equations->parameter);
    pp_continuation plain = range;
    if (equations->stretched && equations->stretched->plain.parameter) {
        plain.low = equations->stretched->plain.low;
        plain.high = equations->stretched->plain.high;
        pp_regime_conserve(f->regime, &plain);
        pp_regime_stretch(f->regime, &plain, equations->stretched->scale);
        range.parameter = plain.parameter;
    } else {
        pp_regime_conserve(f->regime, &plain);
    }
    if (equations->by_differences) {
        pp_regime_forget_derivatives(f->regime);
    }
    if (f->is_on_parent) {
        range.downward = place - range.low < range.high - place;
        range.switch_at = 1;
        place += (range.downward ? RUN_UP : -RUN_UP) * (range.high - range.low);
    }
    f->range = range;
    f->range.max_step = STEP / 2;
    f->place = place;
    memcpy(f->state, pp_solution_segment(orbit->lap, 0).terms, orbit->dimension * sizeof(double));
    do {
        range = f->range;
        f->range.switch_at = 0;
        f->restarts = false;
        *range.parameter = f->place;
        PP_TRY(pp_regime_continue(f->regime, f->state, &range, observe, f));
        PP_FAIL_IF(f->failure, PP_FAILED, "%s", f->failure);
    } while (f->restarts);
    PP_FAIL_IF(f->shown == 0 && f->family->end == PP_FAMILY_EXTINCTION, PP_NO_ANSWER,
               "a population is negative on this side");
    PP_FAIL_IF(f->shown == 0, PP_FAILED, "no family of cycles is found to cross there");
    PP_FAIL_IF(!f->is_stopped && f->stepper->model->has_switches, PP_FAILED,
               "they end at a switch");
    return PP_OK;
}

pp_status pp_map_family(const pp_map_equations *equations, const pp_orbit *orbit,
                        pp_point_kind kind, pp_orbit_family *family)
{
    const pp_model *model = equations->instance->model;
    size_t period = orbit->lap->count * (kind == PP_POINT_DOUBLING ? 2 : 1);
    family->end = PP_FAMILY_STOPPED;
    PP_FAIL_IF(period > PP_MAP_MAX_PERIOD || period * model->code->graph.count > PP_MODEL_MAX_TERMS,
               PP_FAILED, "their period, %zu, is past the limit of %d, or of %d terms in all",
               period, PP_MAP_MAX_PERIOD, PP_MODEL_MAX_TERMS);
    pp_model *iterate = iterate_alloc(model, period);
    pp_instance *instance = pp_instance_alloc(iterate);
    memcpy(instance->parameters, equations->instance->parameters,
           model->parameter_count * sizeof(double));
    memcpy(instance->given, equations->instance->given, model->variable_count * sizeof(double));
    follower f = {equations,
                  family,
                  NULL,
                  pp_instance_copy(equations->instance),
                  period,
                  .is_on_parent = kind != PP_POINT_STEP,
                  .split = pp_alloc(2 * model->variable_count, sizeof(double))};
    f.state = f.split + model->variable_count;
    pp_status status = pp_regime_open(instance, &f.regime);
    status = status == PP_OK ? follow(&f, orbit) : status;
    free(f.split);
    pp_regime_free(f.regime);
    pp_instance_free(f.stepper);
    pp_instance_free(instance);
    iterate_free(iterate);
    return status;
}
