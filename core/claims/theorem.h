/* The trial of a theorem on draws of the parameters and the start. */
#ifndef PP_CLAIMS_THEOREM_H
#define PP_CLAIMS_THEOREM_H

#include "core/claims/situation.h"
#include "core/random.h"

/* A setting that is drawn. It moves in its logarithm, and so keeps its sign; or within a range, in
 * the logarithm of the ratio of its distances from the two ends. */
typedef struct {
    size_t setting;
    double centre;
    double low, high; /* equal without a range */
    bool has_either_sign;
} pp_coordinate;

typedef struct {
    double *values; /* of each setting */
    pp_value condition, claim;
    pp_value watched; /* the comparison of the condition that the theorem watches */
} pp_draw;

typedef struct {
    const pp_claim *claim;
    const pp_run *run;
    gsl_rng *rng;
    pp_coordinate *coordinates;
    size_t dimension;
    bool holds_others; /* of the parameters, because the run has a set or a range */
    double *centre;    /* the value of each setting, around which the draws spread */

    /* Factors such as 1 - m in the rates, whose signs a paper takes for granted. A sign of 0 is free. */
    pp_node *factors;
    double *signs;
    size_t factor_count;
    pp_formula factor_formula;

    pp_value *values; /* of the graph's nodes */
    pp_node watched;
    size_t examined, searched; /* draws so far; and of those, the costly ones */
    char *doubt;               /* of the latest draw */
} pp_theorem;

/* draws.c */

pp_theorem pp_theorem_open(const pp_claim *claim, const pp_run *run, const pp_draws *draws);
void pp_theorem_release(pp_theorem *theorem);

/* Frees the factors that consist of what the user named. False if there is none. */
bool pp_theorem_free_factors(pp_theorem *theorem, const pp_draws *draws);

/* At the centre. Release its values with free. */
pp_draw pp_draw_new(const pp_theorem *theorem);
void pp_draw_copy(const pp_theorem *theorem, pp_draw *to, const pp_draw *from);

/* Each sets the values alone. */
void pp_draw_afresh(const pp_theorem *theorem, pp_draw *draw);
void pp_draw_near(const pp_theorem *theorem, pp_draw *draw);

double pp_coordinate_moved(const pp_coordinate *coordinate, double value, double step);
double pp_coordinate_between(const pp_coordinate *coordinate, double a, double b, double share);
bool pp_coordinate_allows(const pp_coordinate *coordinate, double value);

/* examine.c */

typedef enum {
    PP_CONDITION_ALONE,
    PP_CLAIM_TOO, /* if the condition is met */
    PP_BY_SECOND_METHODS
} pp_examination;

/* Unless NULL, `told` gets the remark on the claim, and the second methods. */
void pp_draw_examine(pp_theorem *theorem, pp_draw *draw, pp_examination how, pp_answer *told);

/* A claim about an equilibrium or a point is taken to be about the draws that have it. */
bool pp_draw_is_admitted(const pp_draw *draw);
bool pp_draw_refutes(const pp_draw *draw);

/* Whether it refutes by the second methods too. Then *method names them, unless that is NULL. */
bool pp_draw_is_confirmed(pp_theorem *theorem, const pp_draw *draw, char **method);

/* One step of Newton's method in one coordinate, just across the border of the comparison that
 * decides: towards meeting the condition, or once that is met, towards failing the claim. False if
 * there is no slope to go by; otherwise `next` has been examined. */
bool pp_draw_step(pp_theorem *theorem, const pp_draw *draw, size_t coordinate, pp_draw *next);

/* Takes such steps until the draw meets the condition, or with `refuting`, until it is a
 * counterexample. It leaves the coordinates that are `fixed`, unless that is NULL. */
bool pp_draw_steer(pp_theorem *theorem, pp_draw *draw, bool refuting, const bool *fixed);

/* refute.c */

typedef struct {
    size_t admitted, undecided;
    size_t absent; /* met the condition, but lacked what the claim names */
    char *doubt; /* of the first draw that could not decide, or else of one that was not admitted */
} pp_draw_counts;

/* Draws until `wanted` are admitted, the budget is spent, or a counterexample is confirmed. */
bool pp_theorem_refute(pp_theorem *theorem, size_t wanted, pp_draw *found, pp_draw_counts *counts);

/* counterexample.c: as few values changed from the run's as will do, each with as few digits. *method
 * names what confirmed the result. */
void pp_counterexample_simplify(pp_theorem *theorem, pp_draw *draw, char **method);

#endif
