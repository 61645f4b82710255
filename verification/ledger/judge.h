/* Holds a claim against the runs. */
#ifndef VERIFICATION_JUDGE_H
#define VERIFICATION_JUDGE_H

#include "core/results/results.h"

/* The verdict on an answer, to whose remark it may add. Fails if the error estimate leaves open
 * whether the claim differs. */
PP_CHECKED pp_status judge_found(const claim *row, answer *found, verdict *given);

/* The rest fail with a message that names the claim, and keep the reason as its `problem`. */

/* Sets the claim's answer and verdict. If that fails, the verdict is VERDICT_UNDECIDED. */
PP_CHECKED pp_status judge_answer(const paper *chapter, claim *row);

/* Fails if the value or the verdict is not the recorded one. A model file's claim need record neither. */
PP_CHECKED pp_status judge_drift(const paper *chapter, claim *row);

/* Fails if the claim differs and no second method agrees with the first. A confirming run that
 * was not asked for is passed over. For a model file, the experiment's own second method
 * is run unless the claim names another. */
PP_CHECKED pp_status judge_confirmation(const paper *chapter, claim *row);

#endif
