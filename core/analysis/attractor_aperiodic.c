/* Motion that neither stops nor repeats. It is chaos or a torus only if its statistics have settled, for
 * a slow drift or a slowly damped oscillation is neither. They are taken in batches of equal time. */
#include "core/analysis/attractor_search.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    BATCHES = 16,
    INTERVALS = 768 /* in which the growth of the tangents is noted */
};

static const double DEVIATIONS = 3.5;  /* of a mean of batches: Student's t at 99.7% */
static const double NEGLIGIBLE = 1e-6; /* of a dying variable's largest value */

/* Successive batches of a steady series differ by twice its variance, and those of a trend by far less.
 * By chance this share is undercut once in a thousand times. */
static const double TRENDING = 0.3;

/* The logarithm of a growth that no passing phase of regular motion explains. */
static const double EXPONENTIAL = 20;

/* On a torus, tapered moments from two halves of the time agree to this part of the swing. A spiral
 * that narrows, towards a point or a cycle, changes them by more, unless it is too slow to be seen. */
static const double SETTLED = 1e-7;

typedef struct {
    double low[BATCHES], high[BATCHES], mean[BATCHES];
} batches;

static pp_estimate mean_of(const double *values, bool *trends)
{
    double mean = 0;
    for (size_t b = 0; b < BATCHES; b++) {
        mean += values[b] / BATCHES;
    }
    double squares = 0;
    double steps = 0;
    for (size_t b = 0; b < BATCHES; b++) {
        squares += pow(values[b] - mean, 2);
        steps += b ? pow(values[b] - values[b - 1], 2) : 0;
    }
    *trends = steps < 2 * TRENDING * squares;
    return (pp_estimate){mean, DEVIATIONS * sqrt(squares / (BATCHES * (BATCHES - 1)))};
}

static int rising(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The true extreme lies beyond the one seen, by less than most batches' fall short of that. */
static void describe_variable(pp_attractor_search *search, size_t i, batches *seen)
{
    const pp_solution *solution = search->solution;
    pp_attractor *found = search->found;
    pp_component *component = &search->components[i];
    double last[] = {seen->low[BATCHES - 1], seen->high[BATCHES - 1]};
    double first[] = {seen->low[0], seen->high[0]};
    double peak = pp_attractor_peak(solution, i, last);
    bool has_fallen = solution->scales[i] > 0
                          ? last[1] < first[0] + log(NEGLIGIBLE) / 2
                          : peak <= sqrt(NEGLIGIBLE) * pp_attractor_peak(solution, i, first);
    bool trends = false;
    bool narrows = true; /* as a damped oscillation does, in every batch */
    for (size_t b = 2; b < BATCHES; b += 2) {
        narrows &= seen->high[b] < seen->high[b - 2] && seen->low[b] > seen->low[b - 2];
    }
    pp_estimate mean = mean_of(seen->mean, &trends);
    qsort(seen->low, BATCHES, sizeof(double), rising);
    qsort(seen->high, BATCHES, sizeof(double), rising);
    double low = pp_solution_value(solution, i, seen->low[0]);
    double high = pp_solution_value(solution, i, seen->high[BATCHES - 1]);
    double noise = PP_NOISE * search->options.tolerance * fmax(high, -low);
    if (component->role == PP_ABSENT || (has_fallen && peak <= NEGLIGIBLE * component->largest)) {
        component->role = component->role == PP_ABSENT ? PP_ABSENT : PP_DYING;
        found->fates[i] = PP_FATE_DIES;
        found->lowest[i] = found->highest[i] = found->mean[i] = (pp_estimate){0};
        return;
    }
    bool is_constant = high - low <= noise;
    bool recurs = seen->low[BATCHES - 1] < seen->high[0];
    /* A trend far below the swing is the beat of the batches against a regular motion. */
    trends &= mean.error > PP_NEAR * (high - low);
    found->fates[i] =
        is_constant || (recurs && !trends && !narrows) ? PP_FATE_PERSISTS : PP_FATE_UNDECIDED;
    found->lowest[i] =
        (pp_estimate){low, pp_solution_value(solution, i, seen->low[BATCHES - 2]) - low +
                               PP_NOISE * search->options.tolerance * fabs(low)};
    found->highest[i] =
        (pp_estimate){high, high - pp_solution_value(solution, i, seen->high[1]) + noise};
    found->mean[i] = (pp_estimate){mean.value, mean.error + noise};
    component->size = solution->scales[i] > 0 ? 1 : fmax(high, -low);
}

/* Returns whether every variable has a fate. */
static bool describe(pp_attractor_search *search)
{
    const pp_solution *solution = search->solution;
    batches *seen = pp_alloc(search->variables, sizeof *seen);
    double *means = pp_alloc(2 * search->n, sizeof *means);
    double length = (solution->end - search->earlier) / BATCHES;
    for (size_t b = 0; b < BATCHES; b++) {
        double from = search->earlier + (double)b * length;
        pp_solution_means(solution, from, from + length, false, means);
        for (size_t i = 0; i < search->variables; i++) {
            double range[2];
            pp_solution_range(solution, i, from, from + length, range);
            seen[i].low[b] = range[0];
            seen[i].high[b] = range[1];
            seen[i].mean[b] = means[i];
        }
    }
    bool decided = true;
    for (size_t i = 0; i < search->variables; i++) {
        pp_component *component = &search->components[i];
        component->role = component->role == PP_DYING ? PP_MOVING : component->role;
        describe_variable(search, i, &seen[i]);
        decided &= search->found->fates[i] != PP_FATE_UNDECIDED;
    }
    free(means);
    free(seen);
    return decided;
}

/* If so, the tapered means replace the plain ones. */
static bool has_settled_moments(pp_attractor_search *search)
{
    const pp_solution *solution = search->solution;
    pp_attractor *found = search->found;
    size_t n = search->n;
    double *first = pp_alloc(4 * n, sizeof *first);
    double *second = first + 2 * n;
    double middle = (search->earlier + solution->end) / 2;
    pp_solution_means(solution, search->earlier, middle, true, first);
    pp_solution_means(solution, middle, solution->end, true, second);
    bool settled = true;
    for (size_t i = 0; i < search->variables; i++) {
        double swing = found->highest[i].value - found->lowest[i].value;
        double change = second[i] - first[i];
        double spread = second[n + i] - first[n + i] - change * (second[i] + first[i]);
        settled &= found->fates[i] == PP_FATE_DIES || swing <= found->highest[i].error ||
                   (fabs(change) <= SETTLED * swing && fabs(spread) <= SETTLED * swing * swing);
    }
    for (size_t i = 0; i < search->variables && settled; i++) {
        double noise = PP_NOISE * search->options.tolerance * sqrt(second[n + i]);
        if (found->fates[i] != PP_FATE_DIES) {
            found->mean[i] = (pp_estimate){second[i], fabs(second[i] - first[i]) + noise};
        }
    }
    free(first);
    return settled;
}

/* A map has no logarithms, so a population may underflow in a trough. It has died only if it cannot invade.
 * The tangent for that leaves the other components alone. */
static pp_status repels_invaders(pp_attractor_search *search, double interval, bool *repels)
{
    size_t dying = 0;
    for (pp_component *component = search->components; component < search->components + search->n;
         component++) {
        dying += component->role == PP_DYING;
        component->role = component->role == PP_MOVING ? PP_MODE : component->role;
    }
    double span = 0;
    pp_status status = dying ? pp_attractor_measure_exponents(search, search->solution, 1, interval,
                                                              INTERVALS, &span)
                             : PP_OK;
    pp_estimate invasion = search->found->exponents[0];
    *repels = !dying || (search->found->exponent_count > 0 &&
                         (isinf(invasion.value) || invasion.value < -invasion.error));
    for (pp_component *component = search->components; component < search->components + search->n;
         component++) {
        component->role = component->role == PP_MODE ? PP_MOVING : component->role;
    }
    return status;
}

static pp_status classify(pp_attractor_search *search)
{
    const pp_model *model = pp_instance_model(search->instance);
    const pp_solution *solution = search->solution;
    pp_attractor *found = search->found;
    size_t neutral = search->season > 0 ? 1 : 2; /* exponents, on a torus */
    double steps = (double)(solution->count - pp_solution_find(solution, search->earlier));
    double interval = (solution->end - search->earlier) / steps * search->budget / 2 / INTERVALS;
    interval = model->is_map ? ceil(interval) : interval;
    bool repels = true;
    PP_TRY(model->is_map ? repels_invaders(search, interval, &repels) : PP_OK);
    if (!repels) {
        return PP_OK;
    }
    bool is_regular = has_settled_moments(search);
    double span = 0;
    size_t wanted =
        (size_t)fmax(is_regular ? (double)neutral : 1, (double)search->options.exponents);
    PP_TRY(pp_attractor_measure_exponents(search, solution, wanted, interval, INTERVALS, &span));
    const pp_estimate *exponents = found->exponents;
    is_regular &= found->exponent_count >= neutral;
    for (size_t k = 0; k < neutral && is_regular; k++) {
        /* Neighbours on a torus drift apart in proportion to the time. */
        is_regular = fabs(exponents[k].value) <= exponents[k].error + log(steps) / span;
    }
    if (is_regular) {
        found->kind = PP_ATTRACTOR_TORUS;
    } else if (exponents->value > exponents->error && exponents->value * span > EXPONENTIAL) {
        found->kind = PP_ATTRACTOR_CHAOS;
    }
    return PP_OK;
}

pp_status pp_attractor_seek_aperiodic(pp_attractor_search *search)
{
    const pp_model *model = pp_instance_model(search->instance);
    pp_attractor *found = search->found;
    /* In the plane there is neither, by Poincare and Bendixson's theorem. */
    if (search->n < 3 && search->memory == 0 && search->season == 0 && !model->has_resets) {
        return PP_OK;
    }
    pp_status status = describe(search) ? classify(search) : PP_OK;
    for (size_t i = 0; i < search->variables && found->kind == PP_ATTRACTOR_UNDECIDED; i++) {
        found->fates[i] = PP_FATE_UNDECIDED;
    }
    return status;
}
