/* The section on one parameter, from `diagram all=1`. It is told for the rising parameter. */
#ifndef VERIFICATION_RANGE_H
#define VERIFICATION_RANGE_H

#include "verification/analyse/teller.h"

/* A part of a branch of equilibria, or of a family of cycles, with one stability. */
typedef struct stretch {
    double ends[2];      /* the lower first */
    const char *keys[2]; /* of a branch: what lies there, such as "hopf1" or "range" */
    size_t unstable;
    const double *state; /* of a branch, at its middle; NULL for cycles */
    size_t family;
    double periods[2], shortest, longest; /* at the ends, and the extremes */
    const char *absent;                   /* the populations that its cycles lack, or "" */
    bool is_of_start; /* its family passes through a cycle that the start approaches */
    /* Stable cycles that hand over at doublings are told as one *cascade*. Its parts are then hidden, and
     * so is a narrow window among many. */
    bool is_hidden;
    const struct stretch *first_part; /* NULL unless it is a cascade */
} stretch;

typedef struct {
    double value;
    const char *words;
} event;

typedef struct {
    teller *t;
    const pp_run *run;
    stretch *stretches;
    size_t count;
    size_t windows; /* the narrow ones that are hidden, and where they lie */
    double window_ends[2];
    event *events;
    size_t event_count, event_capacity;
} diagram;

/* place.c */

/* "K = 2.3333" */
const char *range_place(const diagram *d, double value);

/* 0 for a value that differs from it only by rounding. */
double range_tidy(const diagram *d, double value);

/* The same for a key, which is also 0 if it lies within its error of that. */
double range_value(const diagram *d, const char *key);

/* Whether two values of the parameter are those of one point. */
bool range_coincides(const diagram *d, double a, double b);

/* cycles.c */

/* Reads the families of cycles, and adds their cascades. */
void range_read_cycles(diagram *d);

/* Of a cascade: "At b = 2.29 the stable cycle of period 60.8 doubles its period, and again at ..." */
event range_cascade_event(const diagram *d, const stretch *cascade);

/* "a cycle of period 21.5 to 41.3" */
const char *range_cycle_words(teller *t, const stretch *cycles);

/* events.c: adds a sentence for each point at which something stable changes, and returns those on
 * the other points. */
string_list range_find_events(diagram *d);

#endif
