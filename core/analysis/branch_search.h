/* The search for branches, before their points have numbers. */
#ifndef PP_BRANCH_SEARCH_H
#define PP_BRANCH_SEARCH_H

#include "core/analysis/branch_record.h"

/* Which variables a branch must have, and which it may have. */
typedef struct {
    const bool *needed, *allowed;
} pp_presence;

bool pp_presence_fits(const pp_presence *presence, size_t n, const bool *present);

/* Adds the branches within the scout's bounds. Unless `only` is NULL, it follows no others than
 * those, and so does not turn at branch points. */
PP_CHECKED pp_status pp_branches_search(pp_scout *scout, const pp_continuation *range,
                                        const pp_presence *only, pp_branches *found);

/* What the continuation varies at the file's own value of the parameter, or at the nearer end. */
double pp_branches_home(pp_regime *regime, const pp_continuation *range);

#endif
