/* A paper "toy" in memory, for tests of the harness and the report. Its experiment "probe" has the
 * parameters a = 2.5 and n = 3, and gives twice = 2a, small = -a/1e5, rough = a with error 0.1,
 * never = inf, the tests true and false, and the table "line". The case :big has a = 40. */
#ifndef TESTS_VERIFICATION_FIXTURE_H
#define TESTS_VERIFICATION_FIXTURE_H

#include "core/results/results.h"

#define LEDGER_HEADER                                                                              \
    "id,where,statement,published,experiment,key,spent_on,confirmation,cause,recorded,verdict\n"

/* Both runs are done. */
results fixture_without_claims(void);

/* With the claims twice (published 5.05), small (-2.5e-5), true (holds) and ours, all judged. */
results fixture_judged(void);

/* A folder in memory, run and judged. The rows have the columns
 * id,published,experiment,key,confirmation,given. */
pp_status fixture_folder(const char *model, const char *rows, results *all);

#endif
