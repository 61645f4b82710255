/* Points of a curve, and the arcs between them. */
#include "core/continuation/curve.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double entry(size_t size, const double *vector, size_t i)
{
    return i < size ? vector[i] : 0;
}

static size_t larger_size(const pp_curve_point *a, const pp_curve_point *b)
{
    return a->size > b->size ? a->size : b->size;
}

void pp_curve_point_resize(pp_curve_point *point, size_t size)
{
    if (point->x && size == point->size) {
        return;
    }
    double *x = pp_alloc(2 * size, sizeof(double));
    for (size_t i = 0; point->x && i < size && i < point->size; i++) {
        x[i] = point->x[i];
        x[size + i] = point->tangent[i];
    }
    free(point->x);
    point->size = size;
    point->x = x;
    point->tangent = x + size;
}

void pp_curve_point_copy(pp_curve_point *to, const pp_curve_point *from)
{
    pp_curve_point_resize(to, from->size);
    double *x = to->x;
    *to = *from;
    to->x = memcpy(x, from->x, 2 * from->size * sizeof(double));
    to->tangent = x + from->size;
}

void pp_curve_point_release(pp_curve_point *point)
{
    free(point->x);
    *point = (pp_curve_point){0};
}

double pp_curve_point_normalise(pp_curve_point *point)
{
    double length = sqrt(pp_dot(point->size, point->tangent, point->tangent));
    for (size_t i = 0; i < point->size; i++) {
        point->tangent[i] /= length;
    }
    return length;
}

double pp_curve_point_rescale(pp_curve_point *point, const double *factors)
{
    for (size_t i = 0; i < point->size; i++) {
        point->x[i] *= factors[i];
        point->tangent[i] *= factors[i];
        point->log_determinant -= log(factors[i]);
    }
    double stretch = pp_curve_point_normalise(point);
    point->log_determinant += log(stretch);
    point->room *= stretch;
    point->survey.horizons[0] *= stretch;
    point->survey.horizons[1] *= stretch;
    return stretch;
}

void pp_curve_point_pin(pp_curve_point *point, double direction)
{
    memset(point->tangent, 0, point->size * sizeof(double));
    point->tangent[0] = direction;
}

double pp_curve_tangent_cosine(const pp_curve_point *a, const pp_curve_point *b)
{
    return pp_dot(a->size < b->size ? a->size : b->size, a->tangent, b->tangent);
}

double pp_curve_distance(const pp_curve_point *a, const pp_curve_point *b)
{
    double sum = 0;
    for (size_t i = 0; i < larger_size(a, b); i++) {
        double gap = entry(a->size, a->x, i) - entry(b->size, b->x, i);
        sum += gap * gap;
    }
    return sqrt(sum);
}

pp_curve_arc pp_curve_arc_between(const pp_curve_point *a, const pp_curve_point *b)
{
    /* A circular arc exceeds its chord by angle^2 / 24. */
    double stretch = 1 + (1 - pp_curve_tangent_cosine(a, b)) / 12;
    return (pp_curve_arc){a, b, stretch * pp_curve_distance(a, b)};
}

static double hermite(const pp_curve_arc *arc, size_t i, double s, double *slope)
{
    double start = entry(arc->a->size, arc->a->x, i);
    double rise = entry(arc->b->size, arc->b->x, i) - start;
    double first = arc->length * entry(arc->a->size, arc->a->tangent, i);
    double last = arc->length * entry(arc->b->size, arc->b->tangent, i);
    double square = 3 * rise - 2 * first - last;
    double cube = first + last - 2 * rise;
    *slope = first + s * (2 * square + 3 * s * cube);
    return start + s * (first + s * (square + s * cube));
}

double pp_curve_arc_entry(const pp_curve_arc *arc, size_t i, double s)
{
    double slope = 0;
    return hermite(arc, i, s, &slope);
}

void pp_curve_arc_point(const pp_curve_arc *arc, double s, pp_curve_point *point)
{
    pp_curve_point_resize(point, larger_size(arc->a, arc->b));
    point->survey.known = false;
    point->held_error = 0;
    for (size_t i = 0; i < point->size; i++) {
        point->x[i] = hermite(arc, i, s, &point->tangent[i]);
    }
    pp_curve_point_normalise(point);
}

/* It is of the order of the length times the cube of the turn. */
double pp_curve_arc_error(const pp_curve_arc *arc)
{
    double turn = sqrt(fmax(0, 2 - 2 * pp_curve_tangent_cosine(arc->a, arc->b)));
    return arc->a->error + arc->b->error + arc->length * pow(turn, 3);
}

static bool is_ordinary(const pp_branch_point *point)
{
    return point->kind == PP_POINT_STEP || point->kind == PP_POINT_SAMPLE ||
           point->kind == PP_POINT_END;
}

static bool is_clear(const pp_branch_point *point)
{
    return is_ordinary(point) && point->neutral == 0;
}

/* A bifurcation carries the lower count of its two sides, so between two of them the count follows
 * from the one before. */
size_t pp_unstable_between(const pp_branch_point *a, size_t before, const pp_branch_point *b)
{
    if (is_clear(a) || is_clear(b)) {
        return is_clear(b) ? b->unstable : a->unstable;
    }
    if (is_ordinary(a) || is_ordinary(b)) {
        return a->unstable + a->neutral;
    }
    return a->unstable + (before == a->unstable ? a->neutral : 0);
}
