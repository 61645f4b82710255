/* Parameters that a paper prints rounded. */
#ifndef VERIFICATION_ROUNDING_H
#define VERIFICATION_ROUNDING_H

#include "core/results/results.h"

/* Where a run says c~0.87, looks among the values that round so for one at which most of its rows are
 * reproduced, and puts the run at that value in its place. Call it before the rows are judged. */
void rounding_choose_values(paper *chapter);

/* Gives each row that differs its cause, if parameters that round to the printed ones meet it and
 * keep the other rows. Call it after they are judged. */
void rounding_explain(paper *chapter);

#endif
