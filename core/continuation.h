/* Pseudo-arclength continuation: follows the solutions of F(x) = 0 as a parameter changes, through
 * folds. Each step predicts along the curve and corrects by Newton's method across it. Lengths are
 * measured with each unknown at its own present size, so units play no part. Two folds or two
 * branch points within one step are missed; equilibrium.h, which watches the stability, finds
 * them. */
#ifndef PP_CONTINUATION_H
#define PP_CONTINUATION_H

#include "estimate.h"
#include "newton.h"
#include "released.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_CONTINUATION_DEFAULT_STEPS = 2000
};

/* A field that is left 0 takes its default. */
typedef struct {
    /* The number to vary, inside the data that the equations read; so each thread needs a model of
     * its own. It starts at its present value, holds each point's value while the observer runs,
     * and is restored at the end. It may be set a little outside [low, high] on the way. */
    double *parameter;
    double low, high;
    bool downward;         /* the first step lowers the parameter */
    double max_step;       /* with high - low and each size as about 1; default 0.05 */
    double tolerance;      /* of each point, relative to those sizes; default 1e-10 */
    size_t max_steps;      /* to use them up is a failure */
    const double *samples; /* rising parameter values, to be visited each time the curve passes */
    size_t sample_count;
    /* Equilibria: at this branch point, counted from 1, turn onto the curve that crosses. It is
     * joined within 1e-5 of the range, on the side where a variable that was 0 becomes positive, or
     * else where the first that differs is larger. */
    size_t switch_at;
    bool other_side;
    /* Orbits: count the unstable multipliers, and locate each passage through the unit circle. */
    bool watches_multipliers;
} pp_continuation;

typedef enum {
    PP_POINT_STEP,   /* the start, and wherever a step ended */
    PP_POINT_SAMPLE, /* at one of the samples exactly */
    PP_POINT_FOLD,   /* the parameter turns back */
    PP_POINT_BRANCH, /* another curve crosses, as at a transcritical point */
    PP_POINT_END,    /* at low or high exactly */
    /* These are found where the stability is watched. */
    PP_POINT_HOPF,     /* a pair of characteristic roots crosses the imaginary axis */
    PP_POINT_DOUBLING, /* a multiplier passes -1 */
    PP_POINT_TORUS,    /* a pair of multipliers crosses the unit circle */
    PP_POINT_BORDER,   /* the curve meets a switching surface; see regime.h */
    PP_POINT_POLE,     /* the equations are 0/0 here, and the Jacobian passes through infinity */
    PP_POINT_ZERO      /* of one of the caller's test functions */
} pp_point_kind;

typedef struct {
    pp_point_kind kind;
    pp_estimate parameter; /* the error is that of a located point, and otherwise 0 */
    size_t sample;         /* the index of a sample, or of a test function */
    /* Where the stability is watched: how many roots or multipliers are unstable, and how many lie
     * on the boundary to within their error. One that is always there by symmetry is left out. */
    size_t unstable, neutral;
    pp_estimate omega; /* a Hopf point's frequency, or the argument of a torus point's multiplier */
} pp_branch_point;

/* How many roots are unstable between two points in a row. `before` is that number on the way to the
 * first of them. */
size_t pp_unstable_between(const pp_branch_point *a, size_t before, const pp_branch_point *b);

/* Sees the points in their order along the curve. Returns false to stop, which is no failure. */
typedef bool (*pp_branch_observer)(const pp_branch_point *point, const double *x, void *context);

/* Starts from the solution near `guess`, and ends at low or high, or once round a closed curve. */
PP_CHECKED pp_status pp_continue_equilibria(const pp_equations *equations, const double *guess,
                                            const pp_continuation *continuation,
                                            pp_branch_observer observe, void *context);

#ifdef __cplusplus
}
#endif

#endif
