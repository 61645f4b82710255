/* Cycles. A lap ends at a base point, and starts where the trajectory last came through the same section,
 * or a whole number of seasons before. One that nearly closes is closed by Newton's method on the return
 * map, or else by waiting. A slowly damped spiral does neither: Newton's method leads far from it, to its
 * centre, and its gap stays a fixed part of its swing. */
#include "core/analysis/attractor_lap.h"

#include "core/formula/variant.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    PASSAGES = 400, /* of the section in one lap, or seasons */
    FEW_LAPS = 40,  /* in which a multiplier of 0.6 settles nine digits */
    ATTEMPTS = 3,   /* to close a lap, in each stretch */
    LAGS = 16,      /* the times in the past at which its ends are compared */
    MOST_COMPONENTS =
        10 /* for the return map, whose cost grows with their sixth power when stiff */
};

static const double SMALLEST_SWING = 1e-6; /* relative: a hundred times the noise of a coarse run */
static const double UNDERFLOWN = 1e-200;   /* of a value's largest */
static const double STEADY = 0.1; /* a decline differs so much from that in the lap before */

static void measure_components(pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    const pp_solution *solution = search->solution;
    lap->swing = 0;
    for (size_t i = 0; i < search->n; i++) {
        pp_component *component = &search->components[i];
        double z = pp_solution_coordinate(solution, i, lap->base);
        double swing = component->now[1] - component->now[0];
        bool keeps_sign = component->now[0] > 0 || component->now[1] < 0;
        component->size = solution->scales[i] > 0  ? fmax(1, swing)
                          : keeps_sign             ? fabs(z)
                          : component->largest > 0 ? component->largest
                                                   : 1;
        /* One that is not about where it was in the stretch before has no say in the swing. */
        double overlap = fmin(component->now[1], component->before[1]) -
                         fmax(component->now[0], component->before[0]);
        lap->recurs[i] = overlap > fmax(swing, component->before[1] - component->before[0]) / 2;
        lap->swing =
            lap->recurs[i] ? fmax(lap->swing, fmin(1, swing / component->size)) : lap->swing;
        if (!component->has_rate && (z == round(z) || fabs(z) == fabs(component->first))) {
            component->role = PP_MODE;
        }
    }
}

/* In the middle of a long step, and so away from any switch or spike. Later is closer to the cycle. */
static void choose_base(pp_lap_end *lap)
{
    const pp_solution *solution = lap->search->solution;
    size_t first = (pp_solution_find(solution, lap->search->from) + solution->count) / 2;
    double longest = 0;
    for (size_t s = first; s < solution->count; s++) {
        pp_segment step = pp_solution_segment(solution, s);
        if (step.end - step.start >= 0.9 * longest) {
            longest = fmax(longest, step.end - step.start);
            lap->base = step.degree ? (step.start + step.end) / 2 : step.start;
        }
    }
}

/* Across which the trajectory moves fastest, and not just at the base. */
static bool choose_section(pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    pp_segment step =
        pp_solution_segment(search->solution, pp_solution_find(search->solution, lap->base));
    double fastest = 0;
    for (size_t i = 0; i < search->variables; i++) {
        const pp_component *component = &search->components[i];
        double before = pp_segment_rate(&step, i, (step.start + 3 * lap->base) / 4);
        double after = pp_segment_rate(&step, i, (step.end + 3 * lap->base) / 4);
        double swing = component->now[1] - component->now[0];
        double speed = fmin(fabs(before), fabs(after)) / fmin(swing, component->size);
        if (lap->recurs[i] && swing > lap->swing * component->size * PP_NEAR &&
            (before > 0) == (after > 0) && speed > fastest) {
            fastest = speed;
            lap->section =
                (pp_crossing){i, pp_segment_coordinate(&step, i, lap->base), copysign(1, after)};
        }
    }
    return fastest > 0 && lap->swing > SMALLEST_SWING;
}

static double logarithm_at(const pp_solution *solution, size_t i, double t)
{
    double z = pp_solution_coordinate(solution, i, t);
    return solution->scales[i] > 0 ? z : log(fabs(z));
}

/* A dying variable is small, and falls by the same factor in each lap. */
static bool is_dying(pp_lap_end *lap, size_t i)
{
    const pp_attractor_search *search = lap->search;
    const pp_solution *solution = search->solution;
    const pp_component *component = &search->components[i];
    double peak = pp_attractor_peak(solution, i, component->now);
    if (peak > PP_NEAR * component->largest) {
        return false;
    }
    if (solution->scales[i] == 0 && peak < UNDERFLOWN * component->largest) {
        lap->has_underflow = true;
        return true;
    }
    double middle = logarithm_at(solution, i, lap->base - lap->period);
    double change = logarithm_at(solution, i, lap->base) - middle;
    double earlier = middle - logarithm_at(solution, i, lap->base - 2 * lap->period);
    bool dies = change < -SMALLEST_SWING && fabs(change - earlier) < STEADY * -change;
    lap->decline = dies ? fmax(lap->decline, change) : lap->decline;
    return dies;
}

/* Between the base and the time a period before it, with the past of each. It stops counting once it is
 * too wide. */
static double gap_of(pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    const pp_solution *solution = search->solution;
    double gap = 0;
    lap->decline = -INFINITY;
    lap->has_underflow = false;
    for (size_t i = 0; i < search->n && gap < PP_NEAR; i++) {
        pp_component *component = &search->components[i];
        if (component->role == PP_MOVING || component->role == PP_DYING) {
            component->role = is_dying(lap, i) ? PP_DYING : PP_MOVING;
        }
        for (size_t k = 0; k <= (search->memory > 0 ? LAGS : 0) && component->role != PP_DYING;
             k++) {
            double t = lap->base - search->memory * (double)k / LAGS;
            double z = pp_solution_coordinate(solution, i, t);
            double size =
                solution->scales[i] > 0 ? component->size : fmax(component->size, fabs(z));
            gap = fmax(gap, fabs(z - pp_solution_coordinate(solution, i, t - lap->period)) / size);
        }
    }
    return gap;
}

static void describe_variable(const pp_lap_end *lap, const pp_solution *closed, size_t i,
                              double mean, double error)
{
    pp_attractor *found = lap->search->found;
    const pp_component *component = &lap->search->components[i];
    double range[2];
    pp_solution_range(closed, i, closed->end - lap->period, closed->end, range);
    double peak = pp_attractor_peak(closed, i, range);
    bool keeps_sign = closed->scales[i] > 0 || range[0] > 0 || range[1] < 0;
    bool dies = component->role == PP_DYING ||
                (closed->scales[i] == 0 && peak <= PP_NOISE * error * component->size);
    found->fates[i] = dies ? PP_FATE_DIES : PP_FATE_PERSISTS;
    double values[] = {pp_solution_value(closed, i, range[0]),
                       pp_solution_value(closed, i, range[1]), mean};
    pp_estimate *places[] = {&found->lowest[i], &found->highest[i], &found->mean[i]};
    for (size_t k = 0; k < PP_COUNT(places); k++) {
        double size =
            !keeps_sign ? peak : fabs(values[k]) * (closed->scales[i] > 0 ? component->size : 1);
        *places[k] = dies ? (pp_estimate){0} : (pp_estimate){values[k], error * size};
    }
}

/* Takes over `closed`, which ends with the lap. */
static void describe(const pp_lap_end *lap, pp_solution *closed, double error)
{
    pp_attractor_search *search = lap->search;
    pp_attractor *found = search->found;
    double *means = pp_alloc(2 * search->n, sizeof *means);
    pp_solution_means(closed, closed->end - lap->period, closed->end, false, means);
    bool moves = search->season == 0;
    for (size_t i = 0; i < search->variables; i++) {
        describe_variable(lap, closed, i, means[i], error);
        moves |= found->highest[i].value - found->lowest[i].value >
                 PP_NOISE * (found->highest[i].error + found->lowest[i].error);
    }
    found->kind = moves ? PP_ATTRACTOR_CYCLE : PP_ATTRACTOR_REST;
    found->period = (pp_estimate){lap->period, search->season > 0 ? 0 : error * lap->period};
    pp_solution_free(found->solution);
    found->solution = closed;
    search->base = lap->base;
    free(means);
}

static pp_solution *copy_lap(const pp_lap_end *lap)
{
    const pp_solution *solution = lap->search->solution;
    pp_solution *copy = pp_solution_alloc(solution->dimension, solution->scales);
    double from = lap->base - lap->period - lap->search->memory;
    for (size_t s = pp_solution_find(solution, from); s <= pp_solution_find(solution, lap->base);
         s++) {
        pp_segment step = pp_solution_segment(solution, s);
        pp_solution_add(copy, &step);
    }
    pp_solution_keep(copy, from, lap->base);
    return copy;
}

/* Without a return map nothing shows that a dying variable goes on dying, but its being negligible. */
static bool has_repeated(const pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    double noise = PP_NOISE * search->options.tolerance;
    bool repeats =
        lap->gap <= noise && (search->season > 0 || lap->gap <= PP_NOISE * noise * lap->swing);
    for (size_t i = 0; i < search->n; i++) {
        const pp_component *component = &search->components[i];
        repeats &=
            component->role != PP_DYING ||
            pp_attractor_peak(search->solution, i, component->now) <= noise * component->largest;
    }
    return repeats;
}

static bool close_lap(pp_lap_end *lap)
{
    pp_attractor_search *search = lap->search;
    bool has_map = search->memory == 0 && search->n <= MOST_COMPONENTS;
    double error = 0;
    pp_solution *closed = NULL;
    search->found->multiplier_count = 0;
    search->found->is_neutral = false;
    const pp_model *model = pp_instance_model(search->instance);
    double laps = (lap->base - model->t_start) / lap->period;
    /* Collocation is dear, the more so for spikes or many components. It is for a slow approach. */
    bool is_slow = search->has_waited || (search->n <= MOST_COMPONENTS && laps > FEW_LAPS);
    bool solves = !search->options.second_method && (has_map || (is_slow && !has_repeated(lap)));
    if (!has_map && solves && !model->has_switches && !model->has_resets && !model->is_map) {
        pp_solution *guess = copy_lap(lap);
        solves = pp_lap_collocate(lap, guess, &closed, &error);
        pp_solution_free(guess);
    } else {
        solves = solves && has_map && pp_lap_solve(lap, &closed, &error);
    }
    search->found->is_solved = solves;
    if (solves) {
        describe(lap, closed, error);
        return true;
    }
    if (!has_repeated(lap) || (has_map && !pp_lap_is_stable(lap))) {
        return false;
    }
    /* The gaps to come add up. Without multipliers, they have shrunk e-fold in a tenth of the laps. */
    const pp_attractor *found = search->found;
    double radius =
        found->multiplier_count && !found->is_neutral ? cabs(found->multipliers->value) : 0;
    double to_come = fmax(1 + laps / 10, radius < 1 ? 2 / (1 - radius) : 0);
    describe(lap, copy_lap(lap), (lap->gap + search->options.tolerance) * to_come);
    return true;
}

/* Tries the shortest laps first. A longer one that closes no better is the same one again. */
static void try_laps(pp_lap_end *lap)
{
    const pp_attractor_search *search = lap->search;
    const pp_solution *solution = search->solution;
    double longest = (lap->base - search->memory - solution->start) / 2;
    double best = 2 * PP_NEAR * (search->season > 0 ? 1 : lap->swing);
    double t =
        (lap->base + pp_solution_segment(solution, pp_solution_find(solution, lap->base)).start) /
        2;
    for (size_t k = 1, attempts = 0; k <= PASSAGES && attempts < ATTEMPTS; k++) {
        if (search->season == 0) {
            t = pp_solution_crossing(solution, lap->section, t - SMALLEST_SWING * (lap->base - t));
        }
        lap->period = search->season > 0 ? (double)k * search->season : lap->base - t;
        if (!(lap->period <= longest)) {
            return;
        }
        lap->gap = gap_of(lap);
        if (lap->gap < best / 2) {
            /* So is one that closes well because a multiplier is near -1. */
            if (best < PP_NOISE * SMALLEST_SWING || close_lap(lap)) {
                return;
            }
            best = lap->gap;
            attempts++;
        }
    }
}

void pp_attractor_seek_cycle(pp_attractor_search *search)
{
    pp_lap_end lap = {search, pp_alloc(search->n, sizeof(bool))};
    choose_base(&lap);
    measure_components(&lap);
    if (search->season > 0 || choose_section(&lap)) {
        try_laps(&lap);
    }
    free(lap.recurs);
}
