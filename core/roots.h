/* Zeros of a function of one variable, by GSL's implementation of Brent's method. */
#ifndef PP_ROOTS_H
#define PP_ROOTS_H

#include "estimate.h"
#include "released.h"
#include "status.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The function may itself be a computation that fails; its status is then passed on. */
typedef pp_status (*pp_scalar_function)(double x, double *value, void *context);

/* A sign change of f in [low, high], narrowed to `tolerance` (0: to rounding). The error is the
 * width of the last bracket, so it leaves out the error of f itself. A jump of f is a sign change
 * too: the caller who expects one checks the residual. PP_NO_ANSWER if the ends have one sign. */
PP_CHECKED pp_status pp_root_bracketed(pp_scalar_function f, void *context, double low, double high,
                                       double tolerance, pp_estimate *root);

/* The first `capacity` sign changes, in rising order, that show on `intervals` equal parts of
 * [low, high], each narrowed to rounding. Two zeros in one part are missed. */
PP_CHECKED pp_status pp_root_scan(pp_scalar_function f, void *context, double low, double high,
                                  size_t intervals, pp_estimate *roots, size_t capacity,
                                  size_t *count);

/* The place of a local maximum of f, to `tolerance`. The x rise, and of f's values there the middle
 * one is the greatest. */
PP_CHECKED pp_status pp_maximum_bracketed(pp_scalar_function f, void *context, const double x[3],
                                          const double values[3], double tolerance, double *top);

/* A function whose every value is a whole computation, with an error of its own. */
typedef pp_status (*pp_noisy_function)(double x, pp_estimate *value, void *context);

/* Where f equals `target` in [low, high], by the secant method kept inside a bracket. It stops as
 * soon as the miss is within that value's own error, without waiting, as Brent's method does, for
 * the bracket to close. With PP_NO_ANSWER both ends miss on one side, and *root is the nearer. */
PP_CHECKED pp_status pp_root_noisy(pp_noisy_function f, void *context, double target, double low,
                                   double high, pp_estimate *root);

#ifdef __cplusplus
}
#endif

#endif
