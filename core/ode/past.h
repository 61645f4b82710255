/* The solution so far, as far back as it is still needed, and the history before it. */
#ifndef PP_PAST_H
#define PP_PAST_H

#include "core/history.h"
#include "core/ode/piece.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* One accepted step. An event may have cut it short of start + length. */
typedef struct {
    double start, length, end;
} pp_span;

typedef struct {
    size_t dimension, delay_count;
    const double *delays;
    double longest_delay;
    pp_delay_start start; /* its y is the constant history */
    double begin;         /* start.t on the stepper's clock */
    pp_span *spans;       /* oldest first */
    pp_piece *pieces;     /* `dimension` for each span */
    size_t count, capacity;
    double now;      /* the start of the step that is reading */
    double blur;     /* twice the rounding of that time */
    size_t *cursors; /* for each delay, the span in which that step's reading starts */
} pp_past;

/* Times that differ by no more than this are one time. */
static inline double pp_past_rounding(const pp_past *past, double t)
{
    return 16 * DBL_EPSILON * pp_larger(fabs(t), fabs(past->begin));
}

/* Whether the clock cannot tell delay k from zero. */
static inline bool pp_past_is_instant(const pp_past *past, size_t k)
{
    return past->delays[k] <= past->blur;
}

/* Appends a step, and forgets those that no delay reaches from the time `needed` on. */
void pp_past_add(pp_past *past, double start, double end, const pp_piece *pieces, double needed);

/* Forgets all after t. */
void pp_past_cut(pp_past *past, double t);

/* Prepares the reading for a step that starts at t, and that no delayed jump falls inside. At its
 * start it reads the state after such a jump, and at its end the state before. */
void pp_past_seek(pp_past *past, double t);

/* The state, or the slope, at t - delay k, which must be known by now. */
void pp_past_read(const pp_past *past, size_t k, double t, double *y);
void pp_past_read_slope(const pp_past *past, size_t k, double t, double *slope);

enum {
    PP_PAST_MANY = 16
};

/* The states for up to so many rising times, `stride` apart in y. */
void pp_past_read_many(const pp_past *past, size_t k, const double *times, size_t count,
                       size_t stride, double *restrict y);

/* The state at any time that the steps still cover. */
void pp_past_recall(const pp_past *past, double t, double *y);

/* The latest time at which the step may end without reading too many old ones. */
double pp_past_horizon(const pp_past *past);

#endif
