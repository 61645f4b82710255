/* Names on the command line, and the papers and runs that they stand for. */
#ifndef VERIFICATION_CATALOGUE_H
#define VERIFICATION_CATALOGUE_H

#include "core/results/results.h"

/* Every paper of the build, with a job for each experiment and case. It reads no file. If `only`
 * names an experiment, the others are left out: a short run would feel the time that they take. */
PP_CHECKED pp_status catalogue_build(results *all, const char *only);

/* What "PAPER", "PAPER/EXPERIMENT" or "PAPER/EXPERIMENT:CASE" names; *work is NULL for the first
 * form. An unknown name is PP_BAD_INPUT, with a suggestion. */
PP_CHECKED pp_status catalogue_find(const results *all, const char *name, paper **chapter,
                                    job **work);

/* For "PAPER" or "PAPER/". */
bool catalogue_has_paper(const results *all, const char *name);

/* Sets aside the papers that are not named. With no name it keeps all. */
PP_CHECKED pp_status catalogue_select(results *all, const string_list *names);

#endif
