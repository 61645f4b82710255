/* One branch of equilibria, followed and kept as a list of nodes. */
#ifndef PP_BRANCH_RECORD_H
#define PP_BRANCH_RECORD_H

#include "core/analysis/scout.h"
#include "core/branches.h"

/* From the equilibrium next to `guess`, at the parameter `from`, in the direction that `range` gives.
 * Unless `region` is NULL, the branch ends at its bounds. After a failure it is what was followed. */
PP_CHECKED pp_status pp_branch_one_way(pp_regime *regime, const pp_continuation *range,
                                       const pp_scout *region, const double *guess, double from,
                                       pp_branch *branch);

/* The whole branch through an equilibrium, with at least two nodes or with none. */
pp_branch pp_branch_through(const pp_scout *region, const pp_continuation *range, const double *y,
                            double parameter);

/* The same for the branch that crosses another at its node number `at`. */
pp_branch pp_branch_across(const pp_scout *region, const pp_continuation *range,
                           const pp_branch *other, size_t at);

/* Whether two located points are one. */
bool pp_branch_nodes_agree(size_t n, const pp_continuation *range, const pp_branch_node *a,
                           const pp_branch_node *b);

/* Says where it is lost at that end, 0 or 1; NULL if it is not. Release the words with free. */
char *pp_branch_loss(const pp_branch *branch, size_t end);

void pp_branch_reverse(pp_branch *branch);
void pp_branch_release(pp_branch *branch);

#endif
