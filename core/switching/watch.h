/* A set of guards, and what is known of each along a solution: its value, the band within which
 * that value is in doubt, and the side from which it comes. A restart must lose none of this, or a
 * guard that is within its band at that moment would pass unseen. */
#ifndef PP_WATCH_H
#define PP_WATCH_H

#include "core/event.h"
#include "core/ode/stepper.h"

/* Errors add up over the steps, so a band is this many times the error allowed in one. */
#define PP_BAND_IN_TOLERANCES 16

/* The tolerance for sliding, where the `wanted` one leaves the shares of the fields in doubt by
 * `doubt`, as a stiff field does. A late end of sliding costs the square of that doubt. */
static inline double pp_sliding_tolerance(double wanted, double doubt)
{
    const double finest = 1e-14;
    return doubt > sqrt(wanted) ? fmax(wanted * sqrt(wanted) / doubt, fmin(wanted, finest))
                                : wanted;
}

typedef struct {
    const pp_guard *list;
    size_t count;
    void *context;
    pp_step_function all; /* unless NULL, it gives every value, and the list only the triggers */
    bool cascades;        /* a guard fires also where a restart carries it across zero */
} pp_guards;

typedef struct {
    pp_guard guard;
    double value, band;
    double least_band;  /* until it is clear, as much as the event left it beyond its surface */
    double measured_at; /* the value that it had when the band was taken */
    double side;        /* +1 or -1, where it last was outside the band; 0 if not known */
    bool was_clear;     /* it has been outside the band since the restart */
    bool pending;       /* it has changed sign, at (t, states), but has not yet left the band */
    double t, *states;
    bool due, fired;        /* at the present event: still to be taken, or taken */
    double came_from, rate; /* of one that has fired */
    bool was_immediate;
    double samples[PP_NODES];
} pp_watch;

typedef struct {
    pp_stepper *stepper;
    size_t inputs; /* the state and the delayed states */
    pp_guards guards;
    pp_watch *of, *former;
    size_t capacity;
    double *storage;          /* for the watches' states, and for */
    double *values, *shifted; /* two values of each guard */
    bool at_event;            /* no step has been taken since */
    double t, *states;        /* the point of that event, or of the restart after it */
    double step_length;       /* of the step to the event */
    double *scratch;          /* room for PP_DEGREE points */
} pp_watches;

pp_watches pp_watches_make(pp_stepper *stepper);
void pp_watches_release(pp_watches *watches);

static inline bool pp_trigger_fires_from(pp_trigger trigger, double side)
{
    return side > 0 ? trigger != PP_RISING
                    : side < 0 && (trigger == PP_RISING || trigger == PP_CROSSING);
}

/* A moment: a time that is short beside the step to the latest event. */
double pp_watches_moment(const pp_watches *watches);

/* Every guard at a point. */
void pp_watches_evaluate(const pp_watches *watches, double t, const double *states, double *values);

/* Sets each watch's value and band at a point, which is changed and put back. */
void pp_watches_measure(pp_watches *watches, double t, double *states);

/* Begins to watch these guards at the stepper's present. A guard that was watched before is known by
 * its function and trigger. Some may be due at once. */
PP_CHECKED pp_status pp_watches_resume(pp_watches *watches, pp_guards guards);

/* The first guard that is due, or `found` is false. */
pp_event pp_watches_due(const pp_watches *watches);

/* Marks it as fired, and takes the stepper back to the event. Reset the state only after this. */
void pp_watches_fire(pp_watches *watches, size_t guard);

PP_CHECKED pp_status pp_guard_undefined(size_t guard, double t);

#endif
