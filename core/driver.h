/* The one header that a driver needs, beside those of its model and of its methods. It adds the
 * common ways to report what may not exist, or may not be decided. */
#ifndef PP_DRIVER_H
#define PP_DRIVER_H

#include "experiment.h"
#include "hybrid.h"
#include "linalg.h"
#include "parallel.h"
#include "roots.h"
#include "series_orbit.h"
#include "trials.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The better of two computations, with their distance as its error. */
void pp_report_pair(pp_run *run, const char *key, double fine, double coarse);

/* Reports the estimate if it is finite, and otherwise notes "KEY is left out: WHY". */
void pp_report_finite(pp_run *run, const char *key, pp_estimate estimate, const char *why);

/* pp_optional, which also notes "WHAT is left out: CAUSE" where there is no answer. */
PP_CHECKED pp_status pp_run_optional(pp_run *run, const char *what, pp_status status, bool *exists);

/* Adds one trial to the keys NAME_failures and NAME_trials, which the first trial makes. Read them
 * with pp_run_tally. */
void pp_report_check(pp_run *run, const char *name, bool holds);

/* Notes "NAME is undecided: WHY" if that statement has had no trial. */
void pp_report_untried(pp_run *run, const char *name, const char *why);

/* Reports a statement if the run `decides` it, and otherwise gives that note. */
void pp_report_decided(pp_run *run, const char *name, bool decides, bool holds, const char *why);

/* Reads the two ends of a range. If they are out of order, one that was not given makes way: it
 * becomes half the other, or twice the other up to `most`. PP_BAD_INPUT if that does not help. */
PP_CHECKED pp_status pp_run_range(pp_run *run, const char *low_name, const char *high_name,
                                  double most, double *low, double *high);

/* The run owns what these give: an empty path, a solver, and the orbit on which the solution from a
 * constant history settles (pp_delay_orbit_settle). */
pp_path *pp_run_path(pp_run *run);
pp_delay_solver *pp_run_delay_solver(pp_run *run, const pp_delay_system *system,
                                     pp_delay_start start, pp_ode_options options);
PP_CHECKED pp_status pp_run_delay_orbit(pp_run *run, const pp_delay_system *system,
                                        const double *history, double t_end, double tolerance,
                                        pp_delay_orbit **orbit);

#ifdef __cplusplus
}
#endif

#endif
