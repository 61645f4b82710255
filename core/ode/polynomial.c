#include "core/ode/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

static const double CONVERGED = 1e-9; /* a Newton step after which only rounding is left */

pp_polynomial pp_polynomial_derivative(pp_polynomial p, double *room)
{
    room[0] = 0;
    for (size_t k = 1; k <= p.degree; k++) {
        room[k - 1] = (double)k * p.terms[k];
    }
    return (pp_polynomial){p.degree ? p.degree - 1 : 0, room};
}

pp_polynomial pp_polynomial_of_piece(const pp_piece *piece, double room[PP_NODES])
{
    room[0] = piece->terms[PP_DEGREE];
#pragma GCC unroll 8
    for (size_t k = PP_DEGREE; k-- > 0;) { /* multiplies by 1 - c or by c, and adds a term */
        room[PP_DEGREE - k] = 0;
#pragma GCC unroll 8
        for (size_t j = PP_DEGREE - k; j > 0; j--) {
            room[j] = k % 2 ? room[j] - room[j - 1] : room[j - 1];
        }
        room[0] = piece->terms[k] + (k % 2 ? room[0] : 0);
    }
    return (pp_polynomial){PP_DEGREE, room};
}

/* Newton's divided differences, which are then multiplied out. */
pp_polynomial pp_polynomial_through(size_t degree, const double *places, const double *values,
                                    double *room)
{
    memcpy(room, values, (degree + 1) * sizeof *room);
    for (size_t k = 1; k <= degree; k++) {
        for (size_t j = degree; j >= k; j--) {
            room[j] = (room[j] - room[j - 1]) / (places[j] - places[j - k]);
        }
    }
    for (size_t k = degree; k-- > 0;) {
        for (size_t j = k; j < degree; j++) {
            room[j] -= places[k] * room[j + 1];
        }
    }
    return (pp_polynomial){degree, room};
}

/* Newton's method, with a bisection whenever it leaves the bracket. */
double pp_polynomial_passage(pp_polynomial p, double level, double sign, double before,
                             double after)
{
    double c = (before + after) / 2;
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        double value = p.terms[p.degree];
        double slope = 0;
        for (size_t k = p.degree; k-- > 0;) {
            slope = value + c * slope;
            value = (p.terms[k] - (k ? 0 : level)) + c * value;
        }
        *(sign * value < 0 ? &before : &after) = c;
        double next = c - value / slope;
        if (fabs(next - c) <= CONVERGED * fabs(c)) {
            return pp_larger(before, pp_smaller(after, next));
        }
        c = next > before && next < after ? next : (before + after) / 2;
    }
    return c;
}

/* A bound on the change from c = 0 to any c up to `to`. */
static double reach(pp_polynomial p, double to)
{
    double sum = 0;
    for (size_t k = p.degree; k > 0; k--) {
        sum = to * (fabs(p.terms[k]) + sum);
    }
    return sum;
}

size_t pp_polynomial_turns(pp_polynomial p, double from, double to, double places[PP_MAX_TURNS])
{
    double room[PP_MAX_DEGREE];
    pp_polynomial slope = pp_polynomial_derivative(p, room);
    if (fabs(slope.terms[0]) >= reach(slope, to)) {
        return 0;
    }
    double cuts[PP_MAX_TURNS];
    double slopes[PP_MAX_TURNS];
    for (int j = 0; j < PP_MAX_TURNS; j++) {
        cuts[j] = from + (to - from) * (j + 1) / PP_MAX_TURNS;
        slopes[j] = slope.terms[slope.degree];
    }
    for (size_t k = slope.degree; k-- > 0;) { /* all at once, in vectors */
#pragma GCC unroll 16
        for (size_t j = 0; j < PP_MAX_TURNS; j++) {
            slopes[j] = slope.terms[k] + cuts[j] * slopes[j];
        }
    }
    size_t count = 0;
    bool fell = pp_polynomial_value(slope, from) < 0;
    for (size_t j = 0; j < PP_MAX_TURNS; j++) {
        if ((slopes[j] < 0) != fell) {
            places[count++] =
                pp_polynomial_passage(slope, 0, fell ? 1 : -1, j ? cuts[j - 1] : from, cuts[j]);
            fell = !fell;
        }
    }
    return count;
}

void pp_polynomial_widen(pp_polynomial p, double from, double to, double *lowest, double *highest)
{
    double change = reach(p, to);
    if (p.terms[0] - change >= *lowest && p.terms[0] + change <= *highest) {
        return;
    }
    double places[2 + PP_MAX_TURNS] = {from, to};
    size_t count = 2 + pp_polynomial_turns(p, from, to, places + 2);
    for (size_t j = 0; j < count; j++) {
        double value = pp_polynomial_value(p, places[j]);
        *lowest = pp_smaller(*lowest, value);
        *highest = pp_larger(*highest, value);
    }
}
