/* A first ledger for a user's model file. */
#ifndef VERIFICATION_EXAMPLE_CLAIMS_H
#define VERIFICATION_EXAMPLE_CLAIMS_H

#include "core/results/text.h"

/* Adds a claims.csv with a row of each kind that suits the model. Every row has been tried, and has
 * our own value as the published one. Fails if the model cannot be read, or does not run at all. */
PP_CHECKED pp_status example_claims_write(text *ledger, const char *path, const text *source);

#endif
