/* Somebody else's numbers against the ledgers. */
#ifndef VERIFICATION_USER_VALUES_H
#define VERIFICATION_USER_VALUES_H

#include "core/results/results.h"

/* A table of every published number, with an empty column for the user's values. */
void user_values_add_template(text *to, const results *all);

/* Reads such a table, verdicts.csv, or the keys and values of a run. Adds a CSV row to `to` for
 * each claim that has a value, and one line of counts to `summary`. `scope` is "", "PAPER" or
 * "PAPER/RUN", for the rows that do not name theirs. */
PP_CHECKED pp_status user_values_compare(text *to, text *summary, const text *table,
                                         const results *all, const char *scope);

#endif
