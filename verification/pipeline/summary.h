/* The verdicts, for a terminal. */
#ifndef VERIFICATION_SUMMARY_H
#define VERIFICATION_SUMMARY_H

#include "core/results/results.h"

/* The errata, and the counts by paper and verdict. */
void summary_add_counts(text *to, const results *all);

/* Every row of a folder, with its remarks. */
void summary_add_rows(text *to, const results *all);

#endif
