/* The two places where a row of a ledger gets its answers from the runs. */
#ifndef VERIFICATION_ANSWER_H
#define VERIFICATION_ANSWER_H

#include "core/results/results.h"

/* Each makes *found, even when it fails: the row is then undecided, and the error says why. */

/* Answers from `work`, which is the row's run or a copy of it at other parameters. It changes
 * nothing else, so threads may ask side by side. */
PP_CHECKED pp_status answer_find(const paper *chapter, const claim *row, const job *work,
                                 answer **found);

/* Answers a judged row by a second method: the one that it names, or else the standard experiment's
 * own. *found stays NULL if the run that it names was not asked for. */
PP_CHECKED pp_status answer_again(const paper *chapter, const claim *row, answer **found);

#endif
