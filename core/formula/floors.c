/* The floors of the tolerance, step by step and in any units. Each variable is held to a relative
 * error, except for what rounding puts out of reach. */
#include "core/formula/pieces.h"

#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    MOST_UNSHAKEN_STEPS = 7
};

static const double SHAKE = 64 * DBL_EPSILON;
static const double MARGIN = 64;
static const double DEEPEST = 1e-250;
static const double UNKNOWN_SIZE = 1e-12; /* of the largest variable, for one that is still 0 */
static const double LITTLE = 1e-3;
static const double NEGLIGIBLE = 0.1;
static const double RECOVERY = 1e6; /* from where the digits were lost */

/* What a variable has shown of itself. */
typedef struct {
    double largest, noise;
    bool unknown; /* it has been 0, and has not shown its size since */
    bool has_left_zero, has_met_zero;

    /* A population that has sunk too deep to keep its digits is harmless unless it comes back. */
    double lost_below; /* or 0 */
    double growth;     /* its rate per head */
    double regained;   /* the integral of that */
} course;

struct pp_floors {
    pp_instance *instance;
    size_t n;                       /* the components, without their tangents */
    const pp_flow_options *carried; /* or NULL */
    double tolerance;
    bool lenient;
    double t_before;
    double *floors, *rates, *column;
    course *courses;
    const pp_derived_tape *slopes; /* once they are ready at the present point */
    uint32_t random;
    size_t unshaken_steps;
    size_t recovered; /* the first lost variable to come back, counted from 1 */
};

static double value_of(const pp_floors *floors, size_t i)
{
    return floors->instance->graph.values[NODE_FIRST_STATE + i];
}

/* The derivative of a variable's rate by itself. */
static double own_slope(pp_floors *floors, size_t i)
{
    floors->slopes = floors->slopes ? floors->slopes : pp_instance_linearise(floors->instance);
    pp_tape_column(&floors->slopes->tape, floors->instance->graph.values, floors->slopes->seeds[i],
                   floors->column, 1);
    return isfinite(floors->column[i]) ? floors->column[i] : 0;
}

/* Evaluates the rates with each intermediate result shaken by many units of its last place. */
static void shake(pp_floors *floors)
{
    const pp_instance *instance = floors->instance;
    const pp_tape *tape = &instance->rates;
    double *values = instance->graph.values;
    for (size_t i = 0; i <= instance->input_count + tape->count; i++) {
        pp_node node = i <= instance->input_count ? instance->inputs[i] : NODE_ZERO;
        if (node == NODE_ZERO) {
            const pp_instruction *instruction = &tape->code[i - instance->input_count - 1];
            pp_graph_execute(instruction, 1, values, instance->held);
            node = instruction->result;
        }
        floors->random = floors->random * 1664525U + 1013904223U;
        if (instance->graph.nodes[node].uses & FLOWS) {
            values[node] *= 1 + SHAKE * ((double)floors->random / 0x1p31 - 1);
        }
    }
}

/* Whether the noise that was measured a few steps ago is still far too small to matter. */
static bool is_quiet(const pp_floors *floors, double step)
{
    bool quiet = floors->unshaken_steps < MOST_UNSHAKEN_STEPS;
    for (size_t i = 0; i < floors->n && quiet; i++) {
        double noise = floors->courses[i].noise;
        quiet = noise > 0 && step * noise < LITTLE * floors->tolerance * fabs(value_of(floors, i));
    }
    return quiet;
}

/* A floor allows for what rounding does to the rate over a step, and for a little of the step's
 * change, which spares a variable that passes zero. */
static void allow_for_rounding(pp_floors *floors, double step)
{
    const pp_instance *instance = floors->instance;
    size_t n = floors->n;
    pp_tape_run(&instance->rates, instance->graph.values, instance->held, floors->rates);
    bool measured = !is_quiet(floors, step);
    floors->unshaken_steps = measured ? 0 : floors->unshaken_steps + 1;
    if (measured) {
        shake(floors);
    }
    for (size_t i = 0; i < n; i++) {
        double noise = fabs(instance->graph.values[instance->rates.outputs[i]] - floors->rates[i]);
        /* Where terms cancel, the step can grow only if the allowance is well above the noise. */
        noise *= LITTLE * noise > SHAKE * fabs(floors->rates[i]) ? MARGIN : 1;
        noise += SHAKE * fabs(floors->rates[i]); /* sliding takes a difference of two rates */
        noise = measured ? noise : floors->courses[i].noise;
        /* It must last: sqrt(t - 5) is sensitive at 5 alone. */
        double lasting = fmin(noise, floors->courses[i].noise);
        floors->courses[i].noise = noise;
        double floor = step * (lasting / floors->tolerance + LITTLE * fabs(floors->rates[i]));
        floors->floors[i] = isfinite(floor) ? floor : 0;
    }
    /* A stiff variable forgets an error long before the step ends. */
    for (size_t i = 0; i < n; i++) {
        if (floors->floors[i] > fabs(value_of(floors, i))) {
            floors->floors[i] /= fmax(1, -step * own_slope(floors, i));
        }
    }
}

static bool comes_back(pp_floors *floors, size_t i, double step)
{
    const course *seen = &floors->courses[i];
    return seen->lost_below > 0 &&
           (fabs(value_of(floors, i)) > RECOVERY * seen->lost_below ||
            seen->regained + step * (seen->growth + own_slope(floors, i)) / 2 > log(RECOVERY));
}

static void follow_depth(pp_floors *floors, size_t i, double step, double depth)
{
    course *seen = &floors->courses[i];
    double y = fabs(value_of(floors, i));
    if (seen->lost_below == 0 && (y == 0 || y > depth || seen->largest < RECOVERY * depth)) {
        return;
    }
    double growth = own_slope(floors, i);
    if (fabs(floors->rates[i]) > 2 * fabs(growth) * y + DBL_MIN) { /* something else feeds it */
        seen->lost_below = 0;
    } else if (!floors->recovered && comes_back(floors, i, step)) {
        floors->recovered = i + 1;
    } else if (seen->lost_below > 0) {
        seen->regained += step * (seen->growth + growth) / 2;
    } else {
        seen->lost_below = depth;
        seen->regained = 0;
    }
    seen->growth = growth;
}

static bool is_logarithm(const pp_floors *floors, size_t i)
{
    return floors->carried && floors->carried->scales[i] > 0;
}

/* A tangent's error is measured against its whole length. */
static void follow_tangents(pp_floors *floors)
{
    size_t n = floors->n;
    for (size_t first = n; first < floors->instance->system.dimension; first += n) {
        const double *sizes = floors->carried->sizes;
        double length = 0;
        for (size_t i = 0; i < n; i++) {
            length =
                sizes[i] > 0 ? fmax(length, fabs(value_of(floors, first + i)) / sizes[i]) : length;
        }
        for (size_t i = 0; i < n; i++) {
            floors->floors[first + i] = sizes[i] > 0 ? fmax(length * sizes[i], DEEPEST) : INFINITY;
        }
    }
}

void pp_floors_update(pp_floors *floors)
{
    size_t n = floors->n;
    double step = floors->instance->graph.values[NODE_TIME] - floors->t_before;
    floors->t_before = floors->instance->graph.values[NODE_TIME];
    floors->slopes = NULL;
    allow_for_rounding(floors, step);

    double overall = 0;
    for (size_t i = 0; i < n; i++) {
        floors->courses[i].largest = fmax(floors->courses[i].largest, fabs(value_of(floors, i)));
        overall = is_logarithm(floors, i) ? overall : fmax(overall, floors->courses[i].largest);
    }
    overall = overall > 0 ? overall : 1;
    for (size_t i = 0; i < n; i++) {
        if (is_logarithm(floors, i)) {
            floors->floors[i] = fmax(floors->floors[i], 1);
            continue;
        }
        course *seen = &floors->courses[i];
        double y = value_of(floors, i);
        seen->unknown = y == 0 || (seen->unknown && fabs(y) < UNKNOWN_SIZE * overall);
        seen->has_left_zero |= y > 0;
        seen->has_met_zero |= y < 0 || (y == 0 && seen->has_left_zero);
        double least = floors->lenient ? LITTLE * fmax(seen->largest, LITTLE * overall) : DEEPEST;
        follow_depth(floors, i, step, floors->tolerance * least);
        double floor = fmax(floors->floors[i], fmax(least, seen->unknown * UNKNOWN_SIZE * overall));
        if (seen->has_met_zero && floors->instance->model->has_resets) {
            /* A bounce at zero is located only to the rounding of the flight before it. */
            floor = fmax(floor, DBL_EPSILON * seen->largest / floors->tolerance);
        }
        /* Without a floor, the solver also locates a switch to the digits that y has there. */
        floors->floors[i] = !seen->has_met_zero && floor < NEGLIGIBLE * y ? 0 : floor;
    }
    follow_tangents(floors);
}

void pp_floors_carry(pp_floors *floors, const pp_flow_options *options)
{
    floors->carried = options;
    floors->n /= 1 + options->tangents;
}

void pp_floors_reset(pp_floors *floors, size_t variable)
{
    floors->courses[variable].lost_below = 0;
}

pp_status pp_floors_check(pp_floors *floors, bool loaded)
{
    const pp_model *model = floors->instance->model;
    double step = floors->instance->graph.values[NODE_TIME] - floors->t_before;
    floors->slopes = NULL;
    for (size_t i = 0; i < model->variable_count; i++) {
        if (floors->recovered == i + 1 || (loaded && comes_back(floors, i, step))) {
            return pp_fail(PP_FAILED,
                           "'%s' sinks too deep to keep its digits, and then recovers: write the "
                           "equation for its logarithm instead",
                           model->variables[i].name);
        }
    }
    return PP_OK;
}

const double *pp_floors_values(const pp_floors *floors)
{
    return floors->floors;
}

pp_floors *pp_floors_alloc(pp_instance *instance, double tolerance, bool lenient)
{
    size_t n = instance->system.dimension;
    double *numbers = pp_alloc(3 * n, sizeof *numbers);
    pp_floors *floors = pp_alloc(1, sizeof *floors);
    *floors = (pp_floors){.instance = instance,
                          .n = n,
                          .tolerance = tolerance,
                          .lenient = lenient,
                          .t_before = instance->model->t_start,
                          .floors = numbers,
                          .rates = numbers + n,
                          .column = numbers + 2 * n,
                          .courses = pp_alloc(n, sizeof(course))};
    return floors;
}

void pp_floors_free(pp_floors *floors)
{
    free(floors->floors);
    free(floors->courses);
    free(floors);
}
