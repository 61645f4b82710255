/* Lyapunov exponents, as the mean rates at which tangents grow that are kept orthonormal (Benettin,
 * Galgani, Giorgilli and Strelcyn's method; with delays, Farmer's). */
#include "core/analysis/attractor_search.h"

#include "core/formula/evaluation.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    BATCHES = 16,
    LAPS = 64,          /* of a cycle */
    STEPS_OF_DELAYS = 4 /* between two orthonormalisations, which go through the whole past */
};

static const double DEVIATIONS = 3.5; /* of a mean of batches: Student's t at 99.7% */
static const double REGULAR = 30;     /* tapered means that agree so much better are no chance */
static const double SETTLED = 1e-8;
static const double EXACT = 1e-4; /* a multiplier with this relative error needs no more */

pp_status pp_attractor_linearise(const pp_attractor_search *search, const pp_solution *solution,
                                 double t, size_t tangents, bool everything, pp_flow **flow)
{
    size_t n = search->n;
    double *start = pp_alloc(3 * n, sizeof *start);
    double *scales = start + n;
    double *sizes = scales + n;
    pp_solution_coordinates(solution, t, start);
    for (size_t i = 0; i < n; i++) {
        const pp_component *component = &search->components[i];
        bool dies = component->role == PP_DYING;
        bool is_disturbed =
            component->role == PP_MOVING || (component->role == PP_ABSENT && everything);
        start[i] = dies ? 0 : start[i];
        scales[i] = dies ? 0 : solution->scales[i];
        sizes[i] = dies ? component->largest : is_disturbed ? component->size : 0;
    }
    pp_flow_options options = {search->options.tolerance, scales, tangents, sizes,
                               .implicit = search->options.second_method};
    pp_status status = pp_flow_open(search->instance, options, flow);
    if (status == PP_OK) {
        pp_flow_restart(*flow, t, start, solution);
    }
    free(start);
    return status;
}

static double mean_of(const double *growths, size_t stride, size_t count, bool tapered)
{
    double sum = 0;
    double total = 0;
    for (size_t j = 0; j < count; j++) {
        double weight = tapered ? pp_taper(((double)j + 0.5) / (double)count) : 1;
        sum += weight * growths[j * stride];
        total += weight;
    }
    return sum / total;
}

/* On chaos the error is statistical. On regular motion a tapered mean is far better. */
static pp_estimate average(const double *growths, size_t stride, size_t count)
{
    size_t batch = count / BATCHES;
    growths += (count - batch * BATCHES) * stride;
    count = batch * BATCHES;
    double mean = mean_of(growths, stride, count, false);
    double squares = 0;
    for (size_t b = 0; b < BATCHES; b++) {
        squares += pow(mean_of(growths + b * batch * stride, stride, batch, false) - mean, 2);
    }
    pp_estimate plain = {mean, DEVIATIONS * sqrt(squares / (BATCHES * (BATCHES - 1)))};
    pp_estimate tapered = {mean_of(growths, stride, count, true)};
    for (size_t third = 0; third < 3; third++) {
        double part = mean_of(growths + third * (count / 3) * stride, stride, count / 3, true);
        tapered.error = fmax(tapered.error, fabs(part - tapered.value));
    }
    return REGULAR * tapered.error < plain.error ? tapered : plain;
}

static int falling(const void *a, const void *b)
{
    double first = ((const pp_estimate *)a)->value;
    double second = ((const pp_estimate *)b)->value;
    return (first < second) - (first > second);
}

/* PP_NO_ANSWER once the budget is spent. */
static pp_status grow(const pp_attractor_search *search, pp_flow *flow, double until,
                      double *growth)
{
    for (size_t step = 1; pp_flow_time(flow) < until; step++) {
        if ((double)pp_flow_counts(flow).steps > search->budget) {
            return PP_NO_ANSWER;
        }
        PP_TRY(pp_flow_step(flow, until, NULL));
        if (search->memory == 0 || step % STEPS_OF_DELAYS == 0 || pp_flow_time(flow) >= until) {
            pp_flow_orthonormalise(flow, growth);
        }
    }
    return PP_OK;
}

/* On a cycle whose multipliers are real and far apart, a few laps settle the growth in a lap. */
static bool has_settled(const double *growths, size_t k, size_t done)
{
    bool settled = done > 2;
    for (size_t j = (done - 2) * k; settled && j < done * k; j++) {
        settled = fabs(growths[j] - growths[j - k]) <= SETTLED * (1 + fabs(growths[j]));
    }
    return settled;
}

static size_t count_directions(const pp_attractor_search *search, size_t wanted)
{
    size_t count = 0;
    for (size_t i = 0; i < search->n; i++) {
        count += search->components[i].role == PP_MOVING || search->components[i].role == PP_DYING;
    }
    return count < wanted && (search->memory == 0 || count == 0) ? count : wanted;
}

pp_status pp_attractor_measure_exponents(pp_attractor_search *search, const pp_solution *solution,
                                         size_t wanted, double interval, size_t intervals,
                                         double *span)
{
    pp_attractor *found = search->found;
    size_t k = count_directions(search, wanted);
    /* The first intervals turn the tangents to their directions. */
    size_t settling = intervals / 4 + (size_t)ceil(search->memory / interval);
    double *growths = pp_alloc((settling + intervals) * k, sizeof *growths);
    pp_flow *flow = NULL;
    bool is_map = pp_instance_model(search->instance)->is_map;
    double t = solution->end - is_map;
    pp_status status = pp_attractor_linearise(search, solution, t, k, false, &flow);
    size_t done = 0;
    bool settled = false;
    while (status == PP_OK && done < settling + intervals && !settled) {
        status = grow(search, flow, t + (double)(done + 1) * interval, growths + done * k);
        done += status == PP_OK;
        settled = found->period.value > 0 && (double)done > 2 + search->memory / interval &&
                  has_settled(growths, k, done);
    }
    settling = done < settling + intervals ? done / 4 : settling;
    *span = (double)(done - settling) * interval;
    status = pp_optional(status, NULL);
    found->exponent_count = status == PP_OK && (settled || done - settling >= BATCHES) ? k : 0;
    for (size_t j = 0; j < found->exponent_count; j++) {
        const double *last = growths + (done - 1) * k + j;
        pp_estimate growth = settled ? pp_estimate_from_pair(*last, *(last - 2 * k))
                                     : average(growths + settling * k + j, k, done - settling);
        double noise =
            search->options.tolerance * (double)pp_flow_counts(flow).steps / (double)done;
        found->exponents[j] =
            (pp_estimate){isnan(growth.value) ? -INFINITY : growth.value / interval,
                          (growth.error + noise) / interval};
    }
    qsort(found->exponents, found->exponent_count, sizeof(pp_estimate), falling);
    /* Two tangents take long to part if their exponents are close, and until then share them. */
    for (size_t j = 1; j < found->exponent_count && !settled; j++) {
        double gap = found->exponents[j - 1].value - found->exponents[j].value;
        double shared = isfinite(gap) ? gap * exp(-gap * (double)settling * interval) : 0;
        found->exponents[j - 1].error += shared;
        found->exponents[j].error += shared;
    }
    pp_flow_free(flow);
    free(growths);
    return status;
}

/* Those of the multipliers that are known well enough. Returns their number. */
static size_t exponents_of_multipliers(const pp_attractor_search *search, pp_estimate *exponents)
{
    const pp_attractor *found = search->found;
    size_t count = search->season == 0; /* along the cycle, nothing grows */
    exponents[0] = (pp_estimate){0};
    for (size_t k = 0; k < found->multiplier_count; k++) {
        double modulus = cabs(found->multipliers[k].value);
        double error = found->multipliers[k].error / modulus;
        if (!search->is_of_absent[k] && !(error < EXACT)) {
            break;
        }
        exponents[count] =
            (pp_estimate){log(modulus) / found->period.value,
                          (error + fabs(log(modulus)) * found->period.error / found->period.value) /
                              found->period.value};
        count += !search->is_of_absent[k];
    }
    qsort(exponents, count, sizeof *exponents, falling);
    return count;
}

static void multipliers_of_exponents(const pp_attractor_search *search)
{
    pp_attractor *found = search->found;
    for (size_t k = search->season == 0; k < found->exponent_count; k++) {
        double modulus = exp(found->exponents[k].value * found->period.value);
        found->multipliers[found->multiplier_count++] = (pp_attractor_multiplier){
            modulus,
            modulus > 0 ? modulus * expm1(found->exponents[k].error * found->period.value) : 0};
    }
    found->lacks_signs = true;
}

typedef struct {
    const pp_attractor_search *search;
    double *jacobian;
    pp_estimate integral;
} divergence;

static void add_divergence(double t, const double *values, double weight, void *context)
{
    divergence *sum = context;
    const pp_attractor_search *search = sum->search;
    pp_delay_jacobian(pp_instance_system(search->instance), t, values, sum->jacobian);
    for (size_t i = 0; i < search->n; i++) {
        double term =
            search->components[i].role == PP_ABSENT ? 0 : sum->jacobian[i * search->n + i];
        sum->integral.value += weight * term;
        sum->integral.error += weight * fabs(term);
    }
}

/* By Liouville's formula the exponents add up to the mean divergence. That gives the last one, which on a
 * stiff cycle no tangent could follow. */
static pp_estimate last_exponent(const pp_attractor_search *search, size_t others)
{
    const pp_attractor *found = search->found;
    double period = found->period.value;
    divergence sum = {search, pp_alloc(search->n * search->n, sizeof(double))};
    pp_solution_quadrature(found->solution, found->solution->end - period, found->solution->end,
                           add_divergence, &sum);
    free(sum.jacobian);
    double doubt = found->period.error / period + PP_NOISE * search->options.tolerance;
    pp_estimate last = {sum.integral.value / period, doubt * sum.integral.error / period};
    for (size_t k = 0; k < others; k++) {
        last.value -= found->exponents[k].value;
        last.error += found->exponents[k].error;
    }
    return last;
}

pp_status pp_attractor_cycle_exponents(pp_attractor_search *search)
{
    const pp_model *model = search->instance->model;
    pp_attractor *found = search->found;
    size_t wanted = count_directions(search, search->options.exponents);
    pp_estimate known[PP_ATTRACTOR_MAX_EXPONENTS];
    size_t count = exponents_of_multipliers(search, known);
    bool has_sum = count < wanted && wanted == count_directions(search, SIZE_MAX) &&
                   !model->is_map && !model->delay_count && !model->has_switches &&
                   !model->has_resets;
    found->exponent_count = 0;
    if (count < wanted - has_sum) {
        double span = 0;
        /* Tangents that fall too steeply to be followed cost only the last exponents. */
        for (size_t k = wanted - has_sum; k > count && found->exponent_count == 0;
             k = count + (k - count) / 2) {
            pp_status status = pp_attractor_measure_exponents(search, found->solution, k,
                                                              found->period.value, LAPS, &span);
            PP_TRY(status == PP_FAILED ? PP_OK : status);
        }
    }
    for (size_t k = 0; k < count && k < wanted; k++) {
        found->exponents[k] = known[k];
        found->exponent_count += found->exponent_count == k;
    }
    if (has_sum && found->exponent_count == wanted - 1) {
        found->exponents[found->exponent_count++] = last_exponent(search, wanted - 1);
    }
    if (found->multiplier_count == 0) {
        multipliers_of_exponents(search);
    }
    return PP_OK;
}
