/* A curve of solutions of F(x) = 0, in scaled unknowns: the corrector that the tracer needs. */
#ifndef PP_EQUILIBRIUM_CURVE_H
#define PP_EQUILIBRIUM_CURVE_H

#include "core/continuation/curve.h"

typedef struct {
    const pp_equations *equations;
    pp_continuation settings;
    size_t size;    /* of a point */
    double *scales; /* of its entries */
    double *state;  /* the parameter and x, in their own units */
    /* From the latest linearisation: the Jacobian of the scaled unknowns, below a first row that
     * holds the tangent; 0 and F; and the rounding that F leaves in each unknown. */
    double *matrix, *matrix_errors, *inverse;
    double *residual, *noise, *rounding;
    double *work;
    size_t *pivots;
} pp_equilibrium_curve;

/* Checks the request. Release the curve also after a failure. */
PP_CHECKED pp_status pp_equilibrium_curve_init(pp_equilibrium_curve *curve,
                                               const pp_equations *equations,
                                               const pp_continuation *continuation);
void pp_equilibrium_curve_release(pp_equilibrium_curve *curve);

/* Sets the parameter to the point's, and returns its x, which lasts until the next call. */
const double *pp_equilibrium_curve_place(pp_equilibrium_curve *curve, const pp_curve_point *point);

/* Fills the matrices at a point. */
PP_CHECKED pp_status pp_equilibrium_curve_linearise(pp_equilibrium_curve *curve,
                                                    const pp_curve_point *point);

/* The error of entry j in the inverse's first column, which points along the curve. */
double pp_equilibrium_curve_slope_error(const pp_equilibrium_curve *curve, size_t j);

/* The corrector of curve.h. */
PP_CHECKED pp_status pp_equilibrium_curve_correct(pp_equilibrium_curve *curve,
                                                  pp_curve_point *point, bool wants_tangent);

/* Follows the curve from the solution near `guess`, and restores the parameter. Of the `watcher`,
 * the report, survey, refine and tests are used. */
PP_CHECKED pp_status pp_equilibrium_curve_follow(pp_equilibrium_curve *curve, const double *guess,
                                                 const pp_curve *watcher);

#endif
