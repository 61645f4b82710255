/* A paper's claims.csv. papers/README.md describes the columns. */
#ifndef VERIFICATION_LEDGER_H
#define VERIFICATION_LEDGER_H

#include "core/results/results.h"

/* Fills the paper's claims. Numbers, ids and verdicts come out in one spelling, however the file
 * has them. */
PP_CHECKED pp_status ledger_parse(const char *bytes, size_t count, paper *chapter);

/* The recorded value of a claim; false if there is none yet. */
bool ledger_recorded(const claim *row, double *value);

/* The ledger with the present values and verdicts as the recorded ones. A value that has not
 * drifted keeps its text, so that the file changes only where something did. */
void ledger_add_recorded(text *to, const paper *chapter);

#endif
