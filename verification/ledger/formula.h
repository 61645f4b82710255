/* The answers to a row whose key is a formula of core/claims. */
#ifndef VERIFICATION_FORMULA_H
#define VERIFICATION_FORMULA_H

#include "core/results/results.h"

/* With `again`, by the second methods. Fails, with the reason, if the row is undecided. */
PP_CHECKED pp_status formula_answer(const paper *chapter, const claim *row, const job *work,
                                    bool again, answer *found);

#endif
