/* Gives each claim of a folder its run, and its formula if it has one. It reads no file. */
#ifndef VERIFICATION_MODEL_CLAIMS_H
#define VERIFICATION_MODEL_CLAIMS_H

#include "core/results/results.h"

/* Also marks the claims that are judged by their sign. One that cannot be read is marked as refused,
 * so that it hides no other. */
void model_claims_read(paper *chapter);

/* Tries the theorems side by side, and adds a run that shows each counterexample. */
void model_claims_try_theorems(paper *chapter);

#endif
