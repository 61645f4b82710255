/* The section on one parameter, from `diagram all=1`. It is told for the rising parameter. */
#ifndef VERIFICATION_RANGE_H
#define VERIFICATION_RANGE_H

#include "verification/analyse/teller.h"

/* A part of a branch of equilibria, or of a family of cycles, with one stability. */
typedef struct {
    double ends[2];      /* the lower first */
    const char *keys[2]; /* of a branch: what lies there, such as "hopf1" or "range" */
    size_t unstable;
    size_t number;       /* of its family */
    const double *state; /* of a branch, at its middle; NULL for cycles */
    double periods[2];
    bool is_of_start; /* its family passes through a cycle that the start approaches */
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
    event *events;
    size_t event_count, event_capacity;
} diagram;

/* "K = 2.3333" */
const char *range_place(const diagram *d, double value);

/* Whether two values of the parameter are those of one point. */
bool range_coincides(const diagram *d, double a, double b);

/* events.c: adds a sentence for each point at which something stable changes, and returns those on
 * the other points. */
string_list range_find_events(diagram *d);

#endif
