/* The CSV files of the output folder. */
#ifndef VERIFICATION_RECORDS_H
#define VERIFICATION_RECORDS_H

#include "core/results/results.h"
#include "verification/io/output.h"

/* The lines "key,value,error" of a run, each after `prefix`. */
void records_add_values(text *to, const pp_run *run, const char *prefix);

PP_CHECKED pp_status records_write_tables(output *out, const char *owner, const paper *chapter,
                                          const job *work);

/* data/PAPER/: every table, and every value in values.csv. */
PP_CHECKED pp_status records_write_paper(output *out, const paper *chapter);

/* The text of verdicts.csv; or, with `own`, of findings.csv. */
void records_add_claims(text *to, const results *all, bool own);

#endif
