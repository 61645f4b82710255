/* The words that follow an experiment's name: name=value, name=FROM:TO, name=FROM:TO:COUNT, and for
 * a model file set=NAME. */
#ifndef VERIFICATION_SETTINGS_H
#define VERIFICATION_SETTINGS_H

#include "verification/pipeline/sweep.h"

/* Applies the words from number `first` on. With `plan` NULL a sweep is refused. */
PP_CHECKED pp_status settings_apply(pp_run *run, const string_list *words, size_t first,
                                    sweep *plan);

/* Sets one parameter from text. An unknown name gets a suggestion. */
PP_CHECKED pp_status settings_set(pp_run *run, const char *name, const char *value);

/* The words of a line such as "branch tau = 0:3 k=0.3": the spaces around = and : divide none. */
string_list settings_split(const char *line);

#endif
