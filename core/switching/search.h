/* The search for events along the pieces of any solution, by the method that event.h describes. */
#ifndef PP_SEARCH_H
#define PP_SEARCH_H

#include "core/switching/watch.h"

/* Takes one step, up to `limit`, and searches it. At an event some guards are due, and watches->t and
 * watches->states are its point, which may lie in an earlier step. After a failure watches->t is the
 * time up to which all is well. */
PP_CHECKED pp_status pp_search_step(pp_watches *watches, double limit);

/* Steps until a guard is due or to t_end, and writes that point to (*t, y). */
PP_CHECKED pp_status pp_search_until(pp_watches *watches, double t_end, double *t, double *y);

typedef struct {
    double since;           /* the time of the latest event */
    size_t events, stalled; /* all of them, and the latest in a row that got nowhere */
    double marked,
        stretch; /* when their number was last a power of two, and the time since the one before */
    size_t shrinking; /* stretches in a row that were far shorter than the last */
} pp_event_pace;

/* Counts the event that is due. Fails where events accumulate: when many in a row get nowhere, or
 * when each doubling of their great number takes far less time than the last. */
PP_CHECKED pp_status pp_search_check_progress(const pp_watches *watches, pp_event_pace *progress);

#endif
