/* Stability of y' = A y(t) + sum of B_k y(t - tau_k), by the roots of det D(lambda), where
 * D(lambda) = lambda I - A - sum of B_k exp(-lambda tau_k) is the characteristic matrix.
 *
 * Each search walks along a vertical line in steps over which D provably changes little. It takes
 * about |B| tau steps, and fails beyond PP_DELAY_WALK_STEPS. The errors include that of the
 * matrices. Without delays, all of this serves an ordinary equation. */
#ifndef PP_SPECTRUM_H
#define PP_SPECTRUM_H

#include "estimate.h"
#include "released.h"
#include "system.h"

#include <complex.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_DELAY_WALK_STEPS = 2000000
};

typedef struct {
    size_t dimension, delay_count;
    const double *delays;
    const double *matrices; /* A, then each B_k, by rows */
    /* Zero is a simple root at all delays, as on a curve of equilibria. It is then left out, once,
     * of every list, count and verdict. */
    bool zero_root;
    double error; /* of each entry, relative to it; 0: exact */
    /* A is the Jacobian of a map. pp_delay_rightmost_roots then lists its multipliers by falling
     * modulus, and a zero_root is the multiplier 1. */
    bool is_map;
} pp_delay_linear;

/* The linearisation at an equilibrium. It points to the system's delays, and to `matrices`, which
 * needs room for (1 + delay_count) * dimension^2 numbers. */
pp_delay_linear pp_delay_linearise(const pp_delay_system *system, const double *equilibrium,
                                   double *matrices);

/* The number of roots with a real part above `abscissa`, with multiplicity, by the argument
 * principle. With abscissa 0 this is the quickest test of stability. PP_NO_ANSWER if a root lies
 * on that line, to within its error. */
PP_CHECKED pp_status pp_delay_count_roots(const pp_delay_linear *linear, double abscissa,
                                          size_t *count);

typedef struct {
    double _Complex value;
    double error;
} pp_delay_root;

/* The boundary of stability: how far a root lies beyond the imaginary axis, or a map's multiplier
 * beyond the unit circle. */
double pp_root_excess(bool is_map, double _Complex root);

/* The `wanted` rightmost roots, by falling real part. Of a conjugate pair only the upper root is
 * listed; a multiple root is repeated. *count is less than `wanted` only if there are no more, as
 * without delay. Chebyshev collocation proposes roots, Newton's method on det D confirms each, and
 * the argument principle shows that none is missing. */
PP_CHECKED pp_status pp_delay_rightmost_roots(const pp_delay_linear *linear, size_t wanted,
                                              pp_delay_root *roots, size_t *count);

/* The root i omega lies on the axis at this delay, and again after each 2 pi / omega. */
typedef struct {
    pp_estimate delay, omega; /* omega is 0 where a real root passes through a zero_root */
    double _Complex speed;    /* d lambda / d tau there; 0 if omega is */
} pp_delay_crossing;

/* The crossings as delay number `varied` grows from zero and the others are held: one for each
 * frequency and phase, by rising delay. *count is the number stored, at most `capacity`. The delay
 * may enter the determinant with any power. A root that touches the axis without crossing is not
 * found. Each interval between two of them is checked by a count of the roots, and a crossing that
 * was missed is a failure. */
PP_CHECKED pp_status pp_delay_crossings(const pp_delay_linear *linear, size_t varied,
                                        pp_delay_crossing *crossings, size_t capacity,
                                        size_t *count);

typedef enum {
    PP_DELAY_DESTABILISES,    /* stable below the first crossing */
    PP_DELAY_ALWAYS_STABLE,   /* stable at zero, and no root ever crosses */
    PP_DELAY_UNSTABLE_AT_ZERO /* or neutral there: the first crossing, if any, is no threshold */
} pp_delay_outcome;

typedef struct {
    pp_delay_outcome outcome;
    pp_delay_crossing first; /* without a crossing, its delay is INFINITY and the rest is 0 */
    size_t frequencies;      /* how many crossings there are */
} pp_delay_threshold;

/* The critical value of delay number `varied`. Its entry in linear->delays is not read. Fails if
 * a count of the roots just below it, or at a long delay if there is none, shows that a crossing
 * was missed. */
PP_CHECKED pp_status pp_delay_critical(const pp_delay_linear *linear, size_t varied,
                                       pp_delay_threshold *threshold);

#ifdef __cplusplus
}
#endif

#endif
