/* Reads what `make certify` and `make crosscheck` left in the output folder. Results from another
 * source are not taken. */
#ifndef VERIFICATION_EVIDENCE_H
#define VERIFICATION_EVIDENCE_H

#include "report/weave/evidence_tables.h"

/* Fails if a value of this run lies outside the proved enclosure of the same claim. */
PP_CHECKED pp_status evidence_read_proofs(const char *folder, const results *all, evidence *found);

PP_CHECKED pp_status evidence_read_crosschecks(const char *folder, evidence *found);

void evidence_free(evidence *found);

#endif
