/* Hybrid systems: smooth modes, guards that end them, and a transition that picks the next mode and
 * may reset the state. The result is the sequence of legs, one for each stay in a mode.
 *
 * Switches are located as in event.h. Guards that cross together all fire, in the order of their
 * list, with legs of no length between them. After a change of mode the rest fire if the new mode has
 * them too: the same function with the same trigger.
 *
 * A guard that its own reset brings to a stop fires again only once it has been clearly on one side.
 *
 * Where switches accumulate, as for a bouncing ball or for two fields that push against each other,
 * the run fails with the time, whatever the triggers. filippov.h continues the second kind by
 * sliding. A run has the accuracy's budget of steps, and at most PP_HYBRID_MAX_LEGS legs. For delays,
 * see piecewise.h. */
#ifndef PP_HYBRID_H
#define PP_HYBRID_H

#include "event.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_HYBRID_MAX_LEGS = 100000
};

/* In place of a mode: the run is complete. */
#define PP_HYBRID_STOP SIZE_MAX

typedef struct {
    const char *name;
    pp_field field;
    const pp_guard *guards;
    size_t guard_count;
    pp_projection project; /* optional */
} pp_mode;

/* Called when `guard` ends *mode at (t, y). Sets the next mode, and may change y. Any status but
 * PP_OK ends the run with that status. */
typedef pp_status (*pp_transition)(size_t *mode, size_t guard, double t, double *y, void *context);

typedef struct {
    size_t dimension;
    const pp_mode *modes;
    pp_transition transition;
    void *context; /* for all callbacks */
} pp_hybrid;

typedef struct {
    size_t mode;
    double t_start, t_end;
    double *start, *end; /* the state after the reset that began it, and before the next */
    pp_event event;      /* what ended it; if `immediate`, the mode was only passed through */
} pp_leg;

typedef struct {
    pp_leg *legs;
    size_t count, capacity;
    size_t steps; /* the work that it took */
} pp_path;

/* Follows the system from (t, y) in `mode` until t_end or PP_HYBRID_STOP. Whatever the status,
 * *path holds the legs that were completed; release it with pp_path_free. */
PP_CHECKED pp_status pp_hybrid_solve(const pp_hybrid *system, pp_accuracy accuracy, size_t mode,
                                     double t, const double *y, double t_end, pp_path *path);

void pp_path_free(pp_path *path);

/* The last leg of a path that has one. */
const pp_leg *pp_path_last(const pp_path *path);

/* The number of changes of mode. A mode that was only passed through does not count. */
size_t pp_path_switches(const pp_path *path);

/* The names of the modes in the same sense, joined by spaces. Release it with free. */
char *pp_path_sequence(const pp_path *path, const pp_hybrid *system);

/* Integrates one leg again for a plot, as pp_dense_trace does. */
PP_CHECKED pp_status pp_hybrid_trace(const pp_hybrid *system, pp_accuracy accuracy,
                                     const pp_leg *leg, size_t per_step, pp_observer observe,
                                     void *context);

#ifdef __cplusplus
}
#endif

#endif
