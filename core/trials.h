/* Statements put to the test on seeded random samples. A sample that contradicts a statement refutes
 * it; samples that agree are evidence, not proof. The tallies are the same for any number of jobs. */
#ifndef PP_TRIALS_H
#define PP_TRIALS_H

#include "experiment.h"
#include "random.h"

/* `samples` and `seed`, for the experiment's lists of parameters. */
extern const pp_parameter pp_trial_parameters[];

/* Draws one sample from rng, and adds its outcomes to the tallies of the statements it bears on. */
typedef pp_status (*pp_trial)(gsl_rng *rng, pp_tally *tallies);

/* Runs the samples in parallel, and reports tally i under names[i]. A statement that no sample bore
 * on is left out with a note. A trial that does not give PP_OK is a failed computation. */
PP_CHECKED pp_status pp_report_trials(pp_run *run, pp_trial trial, const char *const *names,
                                      size_t count);

/* Whether two finite numbers differ by at most `relative` times the larger size. */
bool pp_agree(double x, double y, double relative);

#endif
