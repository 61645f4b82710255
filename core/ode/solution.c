#include "core/solution.h"

#include "core/memory.h"
#include "core/ode/polynomial.h"

#include <math.h>
#include <stdlib.h>

struct pp_solution_step {
    pp_segment segment; /* without its terms, which move as the record grows */
    size_t first_term;
};

static pp_polynomial polynomial_of(const pp_segment *segment, size_t i)
{
    return (pp_polynomial){segment->degree, segment->terms + i * (segment->degree + 1)};
}

/* Of the time in the segment that is nearest to t. */
static double place_of(const pp_segment *segment, double t)
{
    return (pp_larger(segment->start, pp_smaller(segment->end, t)) - segment->origin) /
           segment->length;
}

double pp_segment_coordinate(const pp_segment *segment, size_t i, double t)
{
    return pp_polynomial_value(polynomial_of(segment, i), place_of(segment, t));
}

double pp_segment_rate(const pp_segment *segment, size_t i, double t)
{
    double room[PP_MAX_DEGREE];
    pp_polynomial slope = pp_polynomial_derivative(polynomial_of(segment, i), room);
    return pp_polynomial_value(slope, place_of(segment, t)) / segment->length;
}

pp_solution *pp_solution_alloc(size_t dimension, const double *scales)
{
    pp_solution *solution = pp_alloc(1, sizeof *solution);
    solution->dimension = dimension;
    solution->scales = pp_alloc(dimension, sizeof(double));
    if (scales) {
        memcpy(solution->scales, scales, dimension * sizeof(double));
    }
    return solution;
}

void pp_solution_free(pp_solution *solution)
{
    if (solution) {
        free(solution->scales);
        free(solution->steps);
        free(solution->terms);
        free(solution);
    }
}

void pp_solution_add(pp_solution *solution, const pp_segment *segment)
{
    size_t first = solution->count ? solution->term_count : 0;
    size_t size = solution->dimension * (segment->degree + 1);
    solution->term_count = first + size;
    solution->terms =
        pp_grow(solution->terms, &solution->term_capacity, solution->term_count, sizeof(double));
    solution->steps = pp_grow(solution->steps, &solution->step_capacity, solution->count + 1,
                              sizeof *solution->steps);
    memcpy(solution->terms + first, segment->terms, size * sizeof(double));
    solution->steps[solution->count++] = (struct pp_solution_step){*segment, first};
    solution->start = solution->steps->segment.start;
    solution->end = segment->end;
}

void pp_solution_keep(pp_solution *solution, double from, double to)
{
    size_t first = pp_solution_find(solution, from);
    size_t last = pp_solution_find(solution, nextafter(to, from));
    size_t dropped = solution->steps[first].first_term;
    solution->count = last + 1 - first;
    solution->term_count -= dropped;
    memmove(solution->terms, solution->terms + dropped, solution->term_count * sizeof(double));
    for (size_t s = 0; s < solution->count; s++) {
        solution->steps[s] = solution->steps[first + s];
        solution->steps[s].first_term -= dropped;
    }
    solution->start = solution->steps->segment.start;
    solution->end = solution->steps[solution->count - 1].segment.end = fmin(to, solution->end);
}

size_t pp_solution_find(const pp_solution *solution, double t)
{
    size_t low = 0;
    for (size_t high = solution->count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(solution->steps[middle].segment.start <= t ? &low : &high) = middle;
    }
    return low;
}

pp_segment pp_solution_segment(const pp_solution *solution, size_t number)
{
    pp_segment segment = solution->steps[number].segment;
    segment.terms = solution->terms + solution->steps[number].first_term;
    return segment;
}

double pp_solution_value(const pp_solution *solution, size_t i, double coordinate)
{
    return solution->scales[i] > 0 ? solution->scales[i] * exp(coordinate) : coordinate;
}

double pp_solution_coordinate(const pp_solution *solution, size_t i, double t)
{
    pp_segment segment = pp_solution_segment(solution, pp_solution_find(solution, t));
    return pp_segment_coordinate(&segment, i, t);
}

void pp_solution_coordinates(const pp_solution *solution, double t, double *coordinates)
{
    pp_segment segment = pp_solution_segment(solution, pp_solution_find(solution, t));
    for (size_t i = 0; i < solution->dimension; i++) {
        coordinates[i] = pp_segment_coordinate(&segment, i, t);
    }
}

void pp_solution_state(const pp_solution *solution, double t, double *values)
{
    pp_solution_coordinates(solution, t, values);
    for (size_t i = 0; i < solution->dimension; i++) {
        values[i] = pp_solution_value(solution, i, values[i]);
    }
}

/* Goes through the steps between two times:  for (walk w = walk_from(...); next(&w);) */
typedef struct {
    const pp_solution *solution;
    double from, to;
    size_t number;
    pp_segment segment;
    double first, last; /* the places in it that lie between the times */
} walk;

static walk walk_from(const pp_solution *solution, double from, double to)
{
    return (walk){solution, from, to, pp_solution_find(solution, from)};
}

static bool next(walk *w)
{
    if (w->number == w->solution->count) {
        return false;
    }
    w->segment = pp_solution_segment(w->solution, w->number++);
    w->first = place_of(&w->segment, w->from);
    w->last = place_of(&w->segment, w->to);
    return w->segment.start < w->to;
}

void pp_solution_range(const pp_solution *solution, size_t i, double from, double to,
                       double range[2])
{
    range[0] = range[1] = pp_solution_coordinate(solution, i, from);
    for (walk w = walk_from(solution, from, to); next(&w);) {
        pp_polynomial_widen(polynomial_of(&w.segment, i), w.first, w.last, &range[0], &range[1]);
    }
}

/* Between the ends of the steps and the turns inside them the coordinate is monotone. So a maximum is
 * the highest of these points between a rise and a fall, each larger than the mismatch of two steps. */
void pp_solution_maxima(const pp_solution *solution, size_t i, double from, double to,
                        void (*observe)(double t, double coordinate, void *context), void *context)
{
    static const double RIPPLE = 1e-7; /* of the whole swing */
    double range[2];
    pp_solution_range(solution, i, from, to, range);
    double ripple = RIPPLE * (range[1] - range[0]);
    double sign = -1; /* of the present trend */
    double extreme = INFINITY;
    double t = from;
    for (walk w = walk_from(solution, from, to); next(&w);) {
        pp_polynomial p = polynomial_of(&w.segment, i);
        double places[2 + PP_MAX_TURNS] = {w.first};
        size_t count = 1 + pp_polynomial_turns(p, w.first, w.last, places + 1);
        places[count++] = w.last;
        for (size_t j = 0; j < count; j++) {
            double value = pp_polynomial_value(p, places[j]);
            bool reverses = sign * (extreme - value) > ripple;
            if (reverses && sign > 0) {
                observe(t, extreme, context);
            }
            sign = reverses ? -sign : sign;
            if (sign * (value - extreme) > 0) {
                extreme = value;
                t = w.segment.origin + places[j] * w.segment.length;
            }
        }
    }
}

double pp_taper(double fraction)
{
    return fraction > 0 && fraction < 1 ? exp(-1 / (fraction * (1 - fraction))) : 0;
}

void pp_solution_quadrature(const pp_solution *solution, double from, double to,
                            void (*visit)(double t, const double *values, double weight,
                                          void *context),
                            void *context)
{
    static const double nodes[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                   0.9602898564975363};
    static const double weights[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                     0.1012285362903763};
    double *values = pp_alloc(solution->dimension, sizeof *values);
    for (walk w = walk_from(solution, from, to); next(&w);) {
        double half = (w.last - w.first) / 2;
        size_t points = w.segment.degree ? 2 * PP_COUNT(nodes) : 1;
        for (size_t j = 0; j < points; j++) {
            double c = w.first + half * (1 + (j % 2 ? 1 : -1) * nodes[j / 2]);
            for (size_t i = 0; i < solution->dimension; i++) {
                values[i] = pp_solution_value(solution, i,
                                              pp_polynomial_value(polynomial_of(&w.segment, i), c));
            }
            visit(w.segment.origin + (points > 1 ? c : 0) * w.segment.length, values,
                  half * w.segment.length * (points > 1 ? weights[j / 2] : 2), context);
        }
    }
    free(values);
}

typedef struct {
    size_t n;
    double from, to;
    bool tapered;
    double total, *sums;
} moments;

static void add_moments(double t, const double *values, double weight, void *context)
{
    moments *m = context;
    weight *= m->tapered ? pp_taper((t - m->from) / (m->to - m->from)) : 1;
    m->total += weight;
    for (size_t i = 0; i < m->n; i++) {
        m->sums[i] += weight * values[i];
        m->sums[m->n + i] += weight * values[i] * values[i];
    }
}

void pp_solution_means(const pp_solution *solution, double from, double to, bool tapered,
                       double *means)
{
    moments m = {solution->dimension, from, to, tapered, 0, means};
    memset(means, 0, 2 * m.n * sizeof *means);
    pp_solution_quadrature(solution, from, to, add_moments, &m);
    for (size_t i = 0; i < 2 * m.n; i++) {
        means[i] /= m.total;
    }
}

double pp_solution_crossing(const pp_solution *solution, pp_crossing crossing, double t)
{
    for (size_t s = pp_solution_find(solution, t) + 1; s-- > 0;) {
        pp_segment segment = pp_solution_segment(solution, s);
        pp_polynomial p = polynomial_of(&segment, crossing.component);
        double places[2 + PP_MAX_TURNS] = {place_of(&segment, -INFINITY)};
        double last = place_of(&segment, t);
        size_t count = 1 + pp_polynomial_turns(p, places[0], last, places + 1);
        places[count] = last;
        double after = crossing.sign * (pp_polynomial_value(p, last) - crossing.level);
        for (size_t j = count; j-- > 0;) {
            double before = crossing.sign * (pp_polynomial_value(p, places[j]) - crossing.level);
            if (before < 0 && after >= 0) {
                double c = pp_polynomial_passage(p, crossing.level, crossing.sign, places[j],
                                                 places[j + 1]);
                return segment.origin + c * segment.length;
            }
            after = before;
        }
    }
    return NAN;
}
