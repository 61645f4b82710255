/* Long work says how far it has come. Nothing is shown unless the program listens. */
#ifndef PP_PROGRESS_H
#define PP_PROGRESS_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A few words on the present search:  pp_progress("following the branch at %s = %g", name, p);
 * It costs one snprintf at most, and may be called on any thread. */
void pp_progress(const char *format, ...) PP_PRINTF(1);

/* The same for work that runs many searches, "point 3 of 31". It is shown before their words. */
void pp_progress_stage(const char *format, ...) PP_PRINTF(1);

/* Is called on the thread that reports. */
typedef void (*pp_progress_listener)(const char *words, bool is_stage);

/* NULL, as at the start, for none. Call it outside any parallel loop. */
void pp_progress_listen(pp_progress_listener listener);

#ifdef __cplusplus
}
#endif

#endif
