/* Polynomials terms[0] + terms[1] c + ..., as the steps of a solution have them: they do not turn
 * often. Every extremum of a trajectory is found here. */
#ifndef PP_POLYNOMIAL_H
#define PP_POLYNOMIAL_H

#include "core/ode/piece.h"

enum {
    PP_MAX_DEGREE = 24,
    PP_MAX_TURNS = 16
};

typedef struct {
    size_t degree;
    const double *terms;
} pp_polynomial;

static inline double pp_polynomial_value(pp_polynomial p, double c)
{
    double sum = p.terms[p.degree];
    for (size_t k = p.degree; k-- > 0;) {
        sum = p.terms[k] + c * sum;
    }
    return sum;
}

/* Each of these keeps its terms in `room`. */
pp_polynomial pp_polynomial_derivative(pp_polynomial p, double *room);
pp_polynomial pp_polynomial_of_piece(const pp_piece *piece, double room[PP_NODES]);

/* The polynomial that has these values at these places. */
pp_polynomial pp_polynomial_through(size_t degree, const double *places, const double *values,
                                    double *room);

/* The place between two where sign * (p - level) stops being negative. */
double pp_polynomial_passage(pp_polynomial p, double level, double sign, double before,
                             double after);

/* The places in [from, to] where the slope changes sign, in rising order, with 0 <= from. Two that are
 * closer than 1 / PP_MAX_TURNS of the interval are a ripple, and may be missed. Returns their number. */
size_t pp_polynomial_turns(pp_polynomial p, double from, double to, double places[PP_MAX_TURNS]);

/* Widens the range by the values in [from, to]. */
void pp_polynomial_widen(pp_polynomial p, double from, double to, double *lowest, double *highest);

#endif
