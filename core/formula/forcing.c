/* One pass through the graph finds how each node depends on the time. */
#include "core/forcing.h"

#include "core/formula/evaluation.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    SAMPLES = 100000,  /* of a period, between which a switch is sought */
    MOST_REPEATS = 400 /* of the longer of two periods in their common multiple */
};

static const double SAME = 1e-13; /* relative: a few roundings */

/* The node is slope * t + g(t, state). */
typedef struct {
    double slope;
    double period;   /* of g. 0: it has no t; NaN: it is not periodic */
    bool alternates; /* g changes its sign in half a period, so its square has half the period */
    bool vanishes;   /* the node is 0 at these parameters */
} dependence;

static double common_period(double a, double b)
{
    if (a == 0 || b == 0) {
        return a + b;
    }
    for (int repeats = 1; repeats <= MOST_REPEATS && !isnan(a + b); repeats++) {
        double count = repeats * fmax(a, b) / fmin(a, b);
        if (fabs(count - round(count)) <= SAME * count) {
            return repeats * fmax(a, b);
        }
    }
    return NAN;
}

/* That of any function of the node. */
static double period_of(dependence d)
{
    return d.slope == 0 ? d.period : NAN;
}

static dependence sum(dependence a, double sign, dependence b)
{
    double slope = a.slope + sign * b.slope;
    return (dependence){
        fabs(slope) > SAME * fabs(a.slope) ? slope : 0, common_period(a.period, b.period),
        a.alternates && b.alternates && a.period == b.period, a.vanishes && b.vanishes};
}

static dependence scaled(dependence d, double factor)
{
    d.slope = d.slope == 0 || factor == 0 ? 0 : d.slope * factor;
    return d;
}

static dependence product(dependence a, dependence b)
{
    if (a.alternates && b.alternates && a.period == b.period) {
        return (dependence){0, a.period / 2};
    }
    return (dependence){0, common_period(period_of(a), period_of(b)),
                        (a.alternates && period_of(b) == 0) || (b.alternates && period_of(a) == 0)};
}

/* Of a function whose own period is `turn`. */
static dependence wrapped(dependence d, double turn)
{
    return (dependence){0, common_period(d.period, d.slope == 0 ? 0 : turn / fabs(d.slope))};
}

static dependence of_operation(const pp_graph *graph, pp_operation x, const dependence *found)
{
    dependence a = found[x.a];
    dependence b = found[x.b];
    bool fixed_a = !(graph->nodes[x.a].uses & USES_POINT);
    bool fixed_b = !(graph->nodes[x.b].uses & USES_POINT);
    switch ((pp_op)x.op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return sum(a, x.op == OP_ADD ? 1 : -1, b);
    case OP_NEGATE:
        return scaled(a, -1);
    case OP_MULTIPLY:
    case OP_SCALE:
        return a.vanishes || b.vanishes ? (dependence){.vanishes = true}
               : fixed_a                ? scaled(b, graph->values[x.a])
               : fixed_b                ? scaled(a, graph->values[x.b])
                                        : product(a, b);
    case OP_DIVIDE:
        return a.vanishes || fixed_b ? scaled(a, 1 / graph->values[x.b]) : product(a, b);
    case OP_SIN:
    case OP_COS:
        return (dependence){0, wrapped(a, 2 * M_PI).period, a.slope != 0 && a.period == 0};
    case OP_TAN:
        return wrapped(a, M_PI);
    case OP_FLOOR:
        return (dependence){a.slope, wrapped(a, 1).period};
    case OP_SIGN:
        return (dependence){0, period_of(a), a.alternates};
    case OP_POWER:
        return fixed_b && fmod(graph->values[x.b], 2) == 0
                   ? product(a, a)
                   : (dependence){0, common_period(period_of(a), period_of(b))};
    case OP_IF:
        if (fixed_a) {
            return graph->values[x.a] != 0 ? b : found[x.c];
        }
        break;
    default:
        break;
    }
    return (dependence){
        0, common_period(period_of(a), common_period(period_of(b), period_of(found[x.c])))};
}

static double find_period(pp_instance *instance, bool drops_zeros)
{
    const struct pp_model_code *code = instance->model->code;
    const pp_graph *graph = &instance->graph;
    pp_delay_update(&instance->system);
    dependence *found = pp_alloc(code->graph.count, sizeof *found);
    for (pp_node i = 0; i < code->graph.count; i++) {
        pp_operation x = graph->nodes[i];
        if (!(x.uses & USES_POINT)) {
            found[i].vanishes = drops_zeros && graph->values[i] == 0;
        } else if (!pp_op_is_leaf(x.op)) {
            found[i] = of_operation(graph, x, found);
        }
        found[i].slope += x.op == OP_TIME;
    }
    double period = 0;
    for (size_t i = 0; i < instance->model->variable_count; i++) {
        period = common_period(period, period_of(found[code->rates[i]]));
    }
    for (size_t i = 0; i < code->global_count; i++) {
        dependence condition = found[code->globals[i].condition];
        bool fires_twice = condition.alternates && code->globals[i].direction == 0;
        period = common_period(period, period_of(condition) / (fires_twice ? 2 : 1));
    }
    for (size_t i = 0; i < code->assignment_count; i++) {
        period = common_period(period, period_of(found[code->assignments[i].value]));
    }
    free(found);
    return period;
}

double pp_instance_forcing_period(const pp_instance *instance)
{
    if (!instance->model->uses_time && !instance->model->has_resets) {
        return 0;
    }
    pp_instance *own = pp_instance_copy(instance);
    double period = find_period(own, true);
    pp_instance_free(own);
    return period;
}

double pp_instance_nominal_period(pp_instance *instance)
{
    return find_period(instance, false);
}

/* Changes whenever a switch does. */
static double mix_switches(pp_instance *instance, const pp_tape *switches, double t, double *room)
{
    instance->graph.values[NODE_TIME] = t;
    pp_tape_run(switches, instance->graph.values, NULL, room);
    double sum = 0;
    for (size_t k = 0; k < switches->output_count; k++) {
        sum += room[k] * exp(1 / (double)(k + 1));
    }
    return sum;
}

static size_t find_phases(pp_instance *instance, const pp_tape *switches, double period,
                          size_t most, double *phases)
{
    double *room = pp_alloc(switches->output_count + 1, sizeof *room);
    size_t count = 0;
    double low = SAME;
    double before = mix_switches(instance, switches, low * period, room);
    for (size_t j = 1; j <= SAMPLES && count <= most; j++) {
        double next = fmin(1 - SAME, ((double)j + 1 / M_PI) / SAMPLES); /* at no round time */
        double after = mix_switches(instance, switches, next * period, room);
        double high = next;
        for (int bit = 0; after != before && bit < DBL_MANT_DIG; bit++) {
            double middle = (low + high) / 2;
            *(mix_switches(instance, switches, middle * period, room) == before ? &low : &high) =
                middle;
        }
        if (after != before && count++ < most) {
            phases[count - 1] = high;
        }
        /* A second switch before the next sample is sought from just beyond the first. */
        low = after != before ? high + SAME : next;
        before = after != before ? mix_switches(instance, switches, low * period, room) : before;
    }
    free(room);
    return count;
}

pp_status pp_instance_switch_phases(pp_instance *instance, double period, size_t most,
                                    double *phases, size_t *count)
{
    const struct pp_model_code *code = instance->model->code;
    bool *needed = pp_graph_needed(&code->graph, code->rates, instance->model->variable_count);
    pp_node *nodes = pp_alloc(code->graph.count, sizeof *nodes);
    size_t switch_count = 0;
    unsigned uses = 0;
    for (pp_node i = 0; i < code->graph.count; i++) {
        pp_operation x = code->graph.nodes[i];
        if (needed[i] && (x.op == OP_SIGN || x.op == OP_FLOOR) && (x.uses & USES_POINT)) {
            nodes[switch_count++] = i;
            uses |= x.uses;
        }
    }
    bool is_timed = !(uses & (USES_STATE | USES_DELAYED));
    pp_delay_update(&instance->system);
    pp_tape switches = pp_tape_new(&instance->graph, nodes, switch_count);
    *count =
        is_timed && switch_count > 0 ? find_phases(instance, &switches, period, most, phases) : 0;
    pp_tape_free(&switches);
    free(nodes);
    free(needed);
    PP_FAIL_IF(!is_timed, PP_BAD_INPUT, "a switch depends on the state");
    PP_FAIL_IF(*count > most, PP_BAD_INPUT, "there are over %zu switches in a period", most);
    return PP_OK;
}
