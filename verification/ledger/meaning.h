/* What a paper means by a key of a standard experiment. Its E2 need not be our e2, its multiplier may
 * have a sign, and its count of equilibria may leave out those with a negative population. */
#ifndef VERIFICATION_MEANING_H
#define VERIFICATION_MEANING_H

#include "core/results/results.h"

/* The thing that a key is about, such as "Hopf point". */
const char *meaning_of_key(const char *key);

/* Replaces found->key where the paper means another, and says so in the remark. All rows about one
 * thing of one run move together. Fails if they cannot, though another thing has this row's value. */
PP_CHECKED pp_status meaning_choose_key(const paper *chapter, const claim *row, const job *work,
                                        answer *found);

/* Adds what else a reader should know of the answer. Fails if the run did not search where the paper
 * has its point. */
PP_CHECKED pp_status meaning_review(const claim *row, const job *work, answer *found);

#endif
