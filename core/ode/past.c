#include "core/ode/past.h"

#include "core/memory.h"

#include <stdlib.h>

enum {
    SPARE_ROOM = 8,
    STEPS_IN_VIEW = 4 /* one step reads no more old ones, lest its stages straddle a past spike */
};

static const double HISTORY_DIFFERENCE = 1e-5; /* of the delay */

static void make_room(pp_past *past, double oldest)
{
    size_t n = past->dimension;
    size_t stale = 0;
    while (stale < past->count && past->spans[stale].end < oldest) {
        stale++;
    }
    if (2 * stale > past->count) {
        past->count -= stale;
        memmove(past->spans, past->spans + stale, past->count * sizeof(pp_span));
        memmove(past->pieces, past->pieces + stale * n, past->count * n * sizeof(pp_piece));
        for (size_t k = 0; k < past->delay_count; k++) {
            past->cursors[k] -= past->cursors[k] < stale ? past->cursors[k] : stale;
        }
        return;
    }
    size_t needed = past->count + SPARE_ROOM;
    size_t same_capacity = past->capacity;
    past->pieces = pp_grow(past->pieces, &same_capacity, needed, n * sizeof(pp_piece));
    past->spans = pp_grow(past->spans, &past->capacity, needed, sizeof(pp_span));
}

void pp_past_add(pp_past *past, double start, double end, const pp_piece *pieces, double needed)
{
    size_t n = past->dimension;
    if (past->count == past->capacity) {
        make_room(past, needed - past->longest_delay - past->blur);
    }
    memcpy(past->pieces + past->count * n, pieces, n * sizeof(pp_piece));
    past->spans[past->count++] = (pp_span){start, end - start, end};
}

void pp_past_cut(pp_past *past, double t)
{
    while (past->count > 0 && past->spans[past->count - 1].start >= t) {
        past->count--;
    }
    if (past->count > 0) {
        past->spans[past->count - 1].end = t;
    }
}

void pp_past_seek(pp_past *past, double t)
{
    past->now = t;
    past->blur = 2 * pp_past_rounding(past, t);
    for (size_t k = 0; k < past->delay_count; k++) {
        double read = t - past->delays[k] + past->blur;
        size_t index = past->cursors[k] < past->count ? past->cursors[k] : 0;
        while (index > 0 && past->spans[index].start > read) {
            index--;
        }
        while (index + 1 < past->count && past->spans[index].end <= read) {
            index++;
        }
        past->cursors[k] = index;
    }
}

static bool reads_history(const pp_past *past, size_t k)
{
    return past->count == 0 || past->now + past->blur < past->begin + past->delays[k];
}

static void read_history(const pp_past *past, double t, double *y)
{
    if (past->start.history) {
        past->start.history(past->start.t + fmin(t - past->begin, 0), y, past->start.context);
    } else {
        memcpy(y, past->start.y, past->dimension * sizeof(double));
    }
}

/* Moves on from a span to the one that holds the time `read`. */
static const pp_span *locate(const pp_past *past, const pp_span *span, double read)
{
    while (span->end + past->blur < read && span + 1 < past->spans + past->count) {
        span++;
    }
    return span;
}

static double place_in(const pp_span *span, double read)
{
    return pp_larger(pp_smaller(read, span->end) - span->start, 0) / span->length;
}

static const pp_piece *pieces_of(const pp_past *past, const pp_span *span)
{
    return past->pieces + (size_t)(span - past->spans) * past->dimension;
}

/* Two components a turn, with their terms side by side, which compilers pack into vectors. */
static void read_span(const pp_piece *restrict pieces, size_t n, const double *restrict places,
                      size_t count, size_t stride, double *restrict y)
{
    size_t i = 0;
    for (; i + 1 < n; i += 2) {
        double terms[PP_NODES][2];
#pragma GCC unroll 9
        for (size_t k = 0; k < PP_NODES; k++) {
            terms[k][0] = pieces[i].terms[k];
            terms[k][1] = pieces[i + 1].terms[k];
        }
        for (size_t j = 0; j < count; j++) {
            double *restrict values = y + j * stride + i;
            for (size_t lane = 0; lane < 2; lane++) {
                values[lane] = pp_terms_value(&terms[0][lane], 2, places[j]);
            }
        }
    }
    for (size_t j = 0; j < count && i < n; j++) {
        y[j * stride + i] = pp_piece_value(&pieces[i], places[j]);
    }
}

void pp_past_read_many(const pp_past *past, size_t k, const double *times, size_t count,
                       size_t stride, double *restrict y)
{
    double delay = past->delays[k];
    if (reads_history(past, k)) {
        for (size_t j = 0; j < count; j++) {
            read_history(past, times[j] - delay, y + j * stride);
        }
        return;
    }
    const pp_span *span = past->spans + past->cursors[k];
    for (size_t j = 0; j < count;) {
        span = locate(past, span, times[j] - delay);
        double places[PP_PAST_MANY];
        size_t first = j;
        do {
            places[j] = place_in(span, times[j] - delay);
        } while (++j < count && times[j] - delay <= span->end);
        read_span(pieces_of(past, span), past->dimension, places + first, j - first, stride,
                  y + first * stride);
    }
}

void pp_past_read(const pp_past *past, size_t k, double t, double *y)
{
    pp_past_read_many(past, k, &t, 1, 0, y);
}

void pp_past_recall(const pp_past *past, double t, double *y)
{
    const pp_span *span = locate(past, past->spans, t);
    read_span(pieces_of(past, span), past->dimension, &(double){place_in(span, t)}, 1, 0, y);
}

/* A one-sided difference of second order, as the history ends at the start. */
static void differentiate_history(const pp_past *past, double t, double h, double *slope)
{
    size_t n = past->dimension;
    double *earlier = pp_alloc(2 * n, sizeof(double));
    t = fmin(t, past->begin);
    read_history(past, t, slope);
    read_history(past, t - h, earlier);
    read_history(past, t - 2 * h, earlier + n);
    for (size_t i = 0; i < n; i++) {
        slope[i] = (4 * (slope[i] - earlier[i]) - (slope[i] - earlier[n + i])) / (2 * h);
    }
    free(earlier);
}

void pp_past_read_slope(const pp_past *past, size_t k, double t, double *slope)
{
    if (reads_history(past, k)) {
        differentiate_history(past, t - past->delays[k], HISTORY_DIFFERENCE * past->delays[k],
                              slope);
        return;
    }
    const pp_span *span = locate(past, past->spans + past->cursors[k], t - past->delays[k]);
    double c = place_in(span, t - past->delays[k]);
    for (size_t i = 0; i < past->dimension; i++) {
        slope[i] = pp_piece_slope(&pieces_of(past, span)[i], c) / span->length;
    }
}

double pp_past_horizon(const pp_past *past)
{
    double horizon = INFINITY;
    for (size_t k = 0; k < past->delay_count; k++) {
        size_t last = past->cursors[k] + STEPS_IN_VIEW;
        if (last < past->count) {
            horizon = pp_smaller(horizon, past->spans[last].end + past->delays[k]);
        }
    }
    return horizon;
}
