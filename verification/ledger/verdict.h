/* The two rules: does the paper agree, and did we drift? */
#ifndef VERIFICATION_VERDICT_H
#define VERIFICATION_VERDICT_H

#include "core/number.h"
#include "core/results/results.h"

/* Reproduced if `value` rounds to the printed digits; close if it is within one unit of their
 * last place or within 2%; otherwise it differs. */
verdict verdict_against(double value, pp_number printed);

/* The same for a claim of a number or of a sign, where `like` says whether the value is a count, which
 * must be exact, and gives the scale on which a 0 or a sign is judged. */
verdict verdict_of_claim(const claim *row, const answer *like, double value);

/* How far a value may be from its recorded one. A large error estimate cannot buy much. */
double drift_tolerance(double recorded, double error);

#endif
