#include "core/formula/taylor.h"

#include "core/formula/pieces.h"
#include "core/formula/recurrences.h"
#include "core/memory.h"
#include "core/ode/stepper.h"

#include <stdlib.h>

enum {
    LEAST_DEGREE = 10,
    TRIES = 12,        /* at one step */
    PATIENCE = 200,    /* steps that stability holds back, beyond those that it does not */
    COMPARED_EVERY = 8 /* steps, the companions with the solution */
};

/* The degree is such that each term is about this part of the one before. A smaller part means shorter
 * steps of a lower degree; the cost is least near here. */
static const double DECAY = 0.27;

/* The last term may be this part of the tolerance. That makes the errors those of the other steppers. */
static const double STRICTER = 0.01;

static const double GROWTH = 4, SHRINKAGE = 0.25;

/* A variable's size is its value, or this part of its change in a step; or, for one that has not yet
 * risen from 0, the second part of the largest variable. Both are as in floors.c. */
static const double LITTLE = 1e-3, UNKNOWN_SIZE = 1e-12;

static const double UNDERFLOWING = 1e-200;
static const double STRAYED = 0.01; /* of a variable's largest size */

struct pp_taylor {
    pp_recurrences recurrences;
    pp_instance *instance;
    const pp_flow_options *options;
    pp_pulses *pulses; /* NULL if the time plays no part */
    size_t n, size, degree;
    double tolerance, decay;
    double stiff_middle;       /* a middle term below it leaves the last ones unexplained */
    double start, end, length; /* of the latest step; its series are in the time over `length` */
    double next_length;
    bool is_evaluated; /* at the end */
    size_t steps, doubts;
    double parting;
    double *weights; /* one over each size */
    double *largest, *slopes, *terms;
    bool *is_unknown;
};

pp_taylor *pp_taylor_alloc(pp_instance *instance, const pp_flow_options *options)
{
    size_t size = instance->system.dimension;
    pp_taylor *taylor = pp_alloc(1, sizeof *taylor);
    *taylor = (pp_taylor){.instance = instance,
                          .options = options,
                          .n = size / (1 + options->tangents),
                          .size = size,
                          .tolerance = STRICTER * (options->tolerance + PP_LEAST_RELATIVE),
                          .weights = pp_alloc((4 + PP_MAX_DEGREE) * size, sizeof(double)),
                          .is_unknown = pp_alloc(size, sizeof(bool))};
    taylor->largest = taylor->weights + size;
    taylor->slopes = taylor->largest + size;
    taylor->terms = taylor->slopes + size;
    if (!pp_recurrences_make(instance, &taylor->recurrences) || !(options->tolerance > 0) ||
        !(options->tolerance < 1)) {
        pp_taylor_free(taylor);
        return NULL;
    }
    double degree = ceil(log(taylor->tolerance) / log(DECAY));
    taylor->degree = (size_t)fmin(fmax(degree, LEAST_DEGREE), PP_MAX_DEGREE);
    taylor->recurrences.degree = taylor->degree;
    taylor->decay = pow(taylor->tolerance, 1 / (double)taylor->degree);
    taylor->stiff_middle = pow(taylor->tolerance, 0.65);
    if (instance->model->uses_time) {
        bool *needed = pp_graph_needed(&instance->graph, instance->rates.outputs, size);
        taylor->pulses = pp_pulses_alloc(instance, needed);
        free(needed);
    }
    return taylor;
}

void pp_taylor_free(pp_taylor *taylor)
{
    if (taylor) {
        pp_recurrences_release(&taylor->recurrences);
        if (taylor->pulses) {
            pp_pulses_free(taylor->pulses);
        }
        free(taylor->weights);
        free(taylor->is_unknown);
        free(taylor);
    }
}

static pp_lanes *states_of(const pp_taylor *taylor)
{
    return taylor->recurrences.values + NODE_FIRST_STATE;
}

static double rate_of(const pp_taylor *taylor, size_t i)
{
    return taylor->recurrences.values[taylor->recurrences.tape.outputs[i]][0];
}

void pp_taylor_place(pp_taylor *taylor, double t, const double *state, bool continues)
{
    for (size_t i = 0; i < taylor->size; i++) {
        states_of(taylor)[i] = (pp_lanes){0} + state[i];
        taylor->largest[i] = continues ? taylor->largest[i] : 0;
    }
    taylor->start = taylor->end = t;
    taylor->is_evaluated = false;
    if (!continues) {
        taylor->next_length = 0;
        taylor->doubts = 0;
        taylor->parting = INFINITY;
    }
}

static double first_length(const pp_taylor *taylor)
{
    double fastest = 0;
    for (size_t i = 0; i < taylor->n; i++) {
        double size = taylor->options->scales[i] > 0 ? 1 : fabs(states_of(taylor)[i][0]);
        fastest = size > 0 ? fmax(fastest, fabs(rate_of(taylor, i)) / size) : fastest;
    }
    return pp_first_step(taylor->end, fastest, INFINITY);
}

static void weigh_tangents(pp_taylor *taylor)
{
    const double *sizes = taylor->options->sizes;
    for (size_t first = taylor->n; first < taylor->size; first += taylor->n) {
        double length = DBL_MIN / DBL_EPSILON;
        for (size_t i = 0; i < taylor->n; i++) {
            length = sizes[i] > 0
                         ? pp_larger(length, fabs(states_of(taylor)[first + i][0]) / sizes[i])
                         : length;
        }
        for (size_t i = 0; i < taylor->n; i++) {
            taylor->weights[first + i] = sizes[i] > 0 ? 1 / (length * sizes[i]) : 0;
        }
    }
}

/* False if a variable is about to underflow. */
static bool weigh(pp_taylor *taylor)
{
    const double *scales = taylor->options->scales;
    double overall = 0;
    for (size_t i = 0; i < taylor->n; i++) {
        double y = scales[i] > 0 ? 1 : fabs(states_of(taylor)[i][0]);
        taylor->largest[i] = pp_larger(taylor->largest[i], y);
        overall = pp_larger(overall, scales[i] > 0 ? scales[i] : taylor->largest[i]);
    }
    double unknown = UNKNOWN_SIZE * (overall > 0 ? overall : 1);
    bool is_normal = true;
    for (size_t i = 0; i < taylor->n; i++) {
        double y = fabs(states_of(taylor)[i][0]);
        taylor->is_unknown[i] = y == 0 || (taylor->is_unknown[i] && y < unknown);
        double size = scales[i] > 0 ? 1 + y * (STRICTER * PP_LEAST_RELATIVE / taylor->tolerance)
                                    : y + LITTLE * taylor->next_length * fabs(rate_of(taylor, i)) +
                                          taylor->is_unknown[i] * unknown;
        taylor->weights[i] = 1 / size;
        is_normal &= size > UNDERFLOWING;
    }
    weigh_tangents(taylor);
    return is_normal;
}

/* The part of `length` that the last terms allow; NaN if they are undefined. */
static double allowed_part(pp_taylor *taylor)
{
    size_t p = taylor->degree;
    double last = DBL_MIN;
    double middle = 0;
    double sum = 0;
    for (size_t i = 0; i < taylor->size; i++) {
        const pp_lanes *terms = taylor->recurrences.series[i].terms;
        double tail = taylor->weights[i] *
                      pp_larger(taylor->decay * fabs(terms[p - 1][0]), fabs(terms[p][0]));
        sum += tail;
        last = pp_larger(last, tail);
        middle =
            pp_larger(middle, taylor->weights[i] * (fabs(terms[p / 2][0]) +
                                                    fabs(terms[p / 2 - 1][0]) * taylor->decay));
    }
    /* A series of the solution itself falls evenly. One of a fast, decayed mode has no large terms. */
    double part = pow(taylor->tolerance / last, 1 / (double)p);
    bool is_stiff = middle < taylor->stiff_middle && part < 2;
    taylor->doubts = is_stiff ? taylor->doubts + 1 : taylor->doubts - (taylor->doubts > 0);
    return isfinite(sum) ? pp_smaller(part, GROWTH) : NAN;
}

/* Writes the solution and its companions at a place in the step, and the solution's slopes. */
static void sum_up(const pp_taylor *taylor, double c, pp_lanes *states)
{
    double power = 1; /* c to the degree, less 2 */
    double square = c;
    for (size_t bits = taylor->degree - 2; bits > 0; bits /= 2) {
        power *= bits % 2 ? square : 1;
        square *= square;
    }
    double q = taylor->decay;
    /* The first row stands for the constants, which are rounded the same way in every step. */
    const pp_lanes weights[] = {{c, c, c * (1 + DBL_EPSILON), c * (1 - DBL_EPSILON)},
                                {-power * c * c, 0, 0, -power * c * c},
                                {-power * c, 0, -power * c, -power * c},
                                {0, 0, 0, power * q * q}};
    pp_recurrences_sum_up(&taylor->recurrences, c, weights, states, taylor->slopes);
}

/* Goes to the end of a step. False unless the series' slope there is the rate, as it is not if the series
 * has gaps, or if a root has passed through 0. */
static bool arrive(pp_taylor *taylor, double end)
{
    double c = (end - taylor->start) / taylor->length;
    const double *slopes = taylor->slopes;
    sum_up(taylor, c, states_of(taylor));
    pp_recurrences_evaluate(&taylor->recurrences, end);
    double allowed = (double)taylor->degree * taylor->tolerance / STRICTER;
    bool fits = true;
    for (size_t i = 0; i < taylor->size; i++) {
        double defect = c * fabs(taylor->length * rate_of(taylor, i) - slopes[i]);
        fits &= defect * taylor->weights[i] <= allowed || defect <= allowed * fabs(slopes[i]);
    }
    return fits;
}

static void compare_companions(pp_taylor *taylor)
{
    for (size_t i = 0; i < taylor->n && isinf(taylor->parting); i++) {
        pp_lanes y = states_of(taylor)[i];
        double distance = fabs(y[1] - y[0]) + fabs(y[2] - y[0]) + fabs(y[3] - y[0]);
        bool is_near = distance <= STRAYED * pp_larger(taylor->largest[i], fabs(y[0]));
        taylor->parting = is_near ? INFINITY : taylor->end;
    }
    for (size_t i = 0; i < taylor->size && isfinite(taylor->parting); i++) {
        states_of(taylor)[i] = (pp_lanes){0} + states_of(taylor)[i][0]; /* lest they overflow */
        taylor->is_evaluated = false;
    }
}

static double longest_step(const pp_taylor *taylor)
{
    if (!taylor->pulses) {
        return INFINITY;
    }
    for (size_t i = 0; i < taylor->size; i++) {
        taylor->terms[i] = states_of(taylor)[i][0];
    }
    pp_instance_load(taylor->instance, taylor->end, taylor->terms, NULL);
    return pp_pulses_longest_step(taylor->pulses);
}

/* Expands at a length that is not far too long, lest the terms overflow. Returns the step's. */
static double expand(pp_taylor *taylor)
{
    for (size_t tries = 0; tries < TRIES && weigh(taylor); tries++) {
        taylor->length = taylor->next_length;
        pp_recurrences_expand(&taylor->recurrences, taylor->length);
        double part = allowed_part(taylor);
        if (part > SHRINKAGE) {
            return part * taylor->length;
        }
        taylor->next_length *= isnan(part) ? LITTLE : part;
    }
    return 0;
}

bool pp_taylor_step(pp_taylor *taylor)
{
    if (++taylor->steps % COMPARED_EVERY == 0) {
        compare_companions(taylor);
    }
    if (!taylor->is_evaluated) {
        pp_recurrences_evaluate(&taylor->recurrences, taylor->end);
    }
    taylor->start = taylor->end;
    taylor->next_length = taylor->next_length > 0 ? taylor->next_length : first_length(taylor);
    double longest = longest_step(taylor);
    double h = pp_smaller(longest, expand(taylor));
    double shortest = 1e3 * DBL_EPSILON * fabs(taylor->start) + DBL_MIN;
    for (size_t tries = 0; tries < TRIES && h > shortest && taylor->doubts < PATIENCE; tries++) {
        if (arrive(taylor, taylor->start + h)) {
            taylor->end = taylor->start + h;
            taylor->next_length = h;
            taylor->is_evaluated = true;
            return true;
        }
        h *= SHRINKAGE;
        taylor->doubts += TRIES;
    }
    return false;
}

double pp_taylor_reach(const pp_taylor *taylor)
{
    return taylor->end;
}

pp_segment pp_taylor_segment(pp_taylor *taylor)
{
    double *term = taylor->terms;
    for (size_t i = 0; i < taylor->size; i++) {
        for (size_t k = 0; k <= taylor->degree - 2; k++) {
            *term++ = taylor->recurrences.series[i].terms[k][0];
        }
    }
    return (pp_segment){taylor->start,  taylor->end,        taylor->start,
                        taylor->length, taylor->degree - 2, taylor->terms};
}

void pp_taylor_state(const pp_taylor *taylor, size_t companion, double t, double *state)
{
    const pp_lanes *states = t < taylor->end ? taylor->recurrences.spare : states_of(taylor);
    if (t < taylor->end) {
        sum_up(taylor, (t - taylor->start) / taylor->length, taylor->recurrences.spare);
    }
    for (size_t i = 0; i < taylor->size; i++) {
        state[i] = states[i][companion];
    }
}

double pp_taylor_parting(const pp_taylor *taylor)
{
    return taylor->parting;
}
