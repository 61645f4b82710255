/* The probable cause of a folder's differences: one parameter that the paper computed with at another
 * value than it prints. README.md has the rule of evidence, and how often chance meets it. */
#ifndef VERIFICATION_CAUSE_H
#define VERIFICATION_CAUSE_H

#include "core/results/results.h"

/* Sets `found_cause` and `changes_tried` of the judged rows that differ, unless the ledger gives
 * their cause. No verdict changes. */
void cause_find(paper *chapter);

#endif
