/* What `make certify` and `make crosscheck` left in the output folder, as Markdown for the report.
 * Results from another source are not shown; the text then says how to get them. */
#ifndef VERIFICATION_EVIDENCE_H
#define VERIFICATION_EVIDENCE_H

#include "core/results/results.h"

/* Fails if a value of this run lies outside the proved enclosure of the same claim. */
PP_CHECKED pp_status evidence_add_proofs(text *to, const char *folder, const results *all);

PP_CHECKED pp_status evidence_add_crosschecks(text *to, const char *folder, const results *all);

#endif
