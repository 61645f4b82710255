/* Every branch of equilibria of a model file in the range of one parameter, each once.
 *
 * Newton's method runs from many starts as in census.h, with the parameter as one more unknown, so
 * that it is drawn even to a small closed branch. From an equilibrium on no known branch the
 * continuation goes both ways, and it turns onto the other curve at each branch point. A branch ends
 * where it leaves the bounds, as when a population turns negative. This is a search and no proof. */
#ifndef PP_BRANCHES_H
#define PP_BRANCHES_H

#include "regime.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    /* Its parameter is what the continuation varies, which regime.h may have stretched. */
    pp_branch_point point;
    pp_estimate parameter; /* the model's own */
    pp_rest rest;          /* an absent population is exactly 0 */
    size_t unstable;       /* roots, on the stretch from here to the next node */
    /* At a Hopf point, as in equilibrium.h. */
    double _Complex *eigenvector;
    pp_delay_normal_form form;
    /* Of a Hopf point, fold or branch point among those of its kind; else 0. A branch point has the
     * same number on each branch through it. */
    size_t number;
} pp_branch_node;

typedef enum {
    PP_BRANCH_AT_RANGE,  /* an end of the parameter's */
    PP_BRANCH_AT_BOUND,  /* of a variable, as where a population reaches 0 */
    PP_BRANCH_CLOSED,    /* the last node is the first again */
    PP_BRANCH_UNBOUNDED, /* a variable grows without bound */
    PP_BRANCH_AT_SWITCH, /* no equilibrium goes on beyond it */
    PP_BRANCH_LOST       /* the continuation failed */
} pp_branch_end;

typedef struct {
    pp_branch_node *nodes; /* in their order along the branch */
    size_t count;
    bool *present;         /* for each variable: it is not 0 throughout */
    pp_branch_end ends[2]; /* at the first node and at the last */
    size_t unbounded[2];   /* the variable, at such an end */
} pp_branch;

typedef struct {
    pp_branch *branches; /* those with fewer variables present come first */
    size_t count;
    /* The Hopf points, folds and branch points, each once, in the order of their numbers. */
    const pp_branch_node **points;
    size_t point_count;
    size_t starts;
    size_t degenerate; /* equilibria that were met but have no regular branch, at most a few */
    char *doubt;       /* why points may be missing, such as a lost branch; or NULL */
} pp_branches;

typedef struct {
    pp_continuation range;     /* its parameter, which is the regime's, its ends and its max_step */
    const bool *is_population; /* NULL: as population.h sees them */
    const double *low, *high;  /* bounds on the variables. NULL: only that on the populations */
    size_t seed;
} pp_branches_request;

/* The points are numbered by rising parameter, or by falling if the range is downward. A Hopf point
 * whose cycles would make an absent population negative has no number. Nor has a point at an
 * end of the range. PP_FAILED if the branches are too many. It restores the parameter.
 * Release the branches in any case. */
PP_CHECKED pp_status pp_branches_find(pp_regime *regime, const pp_branches_request *request,
                                      pp_branches *branches);

/* The branch that the start means, with the points numbered in the order met. That is the one which
 * Newton's method reaches from the start at the beginning of the range, negative or not. But if there
 * is none, or if it lacks a population that the start has, it is a branch that has them all, in as
 * many pieces as cross the range side by side. *is_meant is false if there is no such branch. */
PP_CHECKED pp_status pp_branches_from_start(pp_regime *regime, const pp_branches_request *request,
                                            pp_branches *branches, bool *is_meant);

void pp_branches_release(pp_branches *branches);

#ifdef __cplusplus
}
#endif

#endif
