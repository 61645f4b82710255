/* The equilibria of a model file, by Newton's method from many starts: at random, on each face where
 * some variables are exactly 0, on each switching surface, and beside and between the equilibria
 * already found. The search goes on for three times as long as it took to find the latest. It proves
 * nothing: an equilibrium with a very small basin is missed, and so is one that lies on two surfaces
 * at once. A point where a rate has no value, as at a pole or a 0/0, is no equilibrium. */
#ifndef PP_CENSUS_H
#define PP_CENSUS_H

#include "regime.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_CENSUS_MOST = 1000,
    /* Where a variable has no bounds, its starts have either sign, and lie within this many powers of
     * ten of its size in the file's start. */
    PP_CENSUS_DECADES = 10
};

typedef struct {
    pp_rest *found; /* by rising first variable, then second, and so on */
    size_t count;
    size_t starts;
    /* Some equilibria are not isolated. Only the first such is listed, which is the one that the
     * file's start leads to, if it does. */
    bool has_family;
    /* Those with a negative population are too many to count, and are all left out. */
    bool omits_negative;
} pp_census;

typedef struct {
    const double *low, *high; /* for each variable; either may be infinite */
    size_t seed;
    size_t effort; /* times the usual number of starts, which take a few ms on a small model */
} pp_census_request;

/* Those with low[i] <= y[i] <= high[i]. Fails if there are too many, or if new ones still turn up
 * when the budget ends. Release the census in any case. */
PP_CHECKED pp_status pp_census_search(pp_regime *regime, const pp_census_request *request,
                                      pp_census *census);
PP_CHECKED pp_status pp_census_take(pp_regime *regime, const double *low, const double *high,
                                    size_t seed, pp_census *census);
void pp_census_release(pp_census *census);

#ifdef __cplusplus
}
#endif

#endif
