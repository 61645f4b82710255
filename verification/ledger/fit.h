/* Looks for values of a model file's parameters at which the rows of a ledger are met. It runs
 * copies of the rows' runs, and changes neither. */
#ifndef VERIFICATION_FIT_H
#define VERIFICATION_FIT_H

#include "core/number.h"
#include "core/results/results.h"

/* A parameter that may move between `low` and `high`, in every run that has it at `printed`. */
typedef struct {
    const pp_model_name *parameter;
    double printed, low, high;
} unknown;

/* A row to be met, and how it fared at the latest values. */
typedef struct {
    claim *row;
    const job *work;
    double slack;  /* by which a number may miss; for any other row, `reproduced` is needed */
    bool may_stay; /* it is met too if its answer does not change at all */

    bool is_met, is_reproduced, has_stayed;
    double miss; /* ours less the paper's; NAN if that has no size, as for a count */
    double error;
} goal;

typedef struct {
    const paper *chapter;
    unknown *unknowns;
    goal *goals;
    size_t unknown_count, goal_count;
    double budget; /* in runs of a cheap experiment; once it is spent, no goal is met */
    size_t tries;
} fit;

/* Whether the row is one that a fit can ask again. */
bool fit_takes(const paper *chapter, const claim *row);

/* Whether it has a published number other than 0 or a count. */
bool fit_has_number(const claim *row, pp_number *printed);

/* To be reproduced; or, if `lenient`, to have its digits or those of a truncation, and to be no more
 * than close if that is all it was. */
goal fit_goal(const paper *chapter, claim *row, bool lenient);

/* The parameter's setting; NULL if the run varies it. */
pp_setting *fit_setting(const pp_run *run, const pp_model_name *parameter);
bool fit_moves(const unknown *which, const job *work);

/* What one run costs, in the unit of `budget`. */
double fit_cost(const job *work);

/* A new job like `work` at these values, executed. Release it with fit_release. */
job fit_run(const fit *problem, const job *work, const double *values, bool wants_tables);
void fit_release(job *copy);

/* Asks every row at these values, and gives the number of goals that are met. */
size_t fit_try(fit *problem, const double *values);

/* Moves the values until every goal is met, by Newton's method. False if it finds no such values. */
bool fit_solve(fit *problem, double *values);

/* The same from several starts throughout the bounds, for goals that give no direction. */
bool fit_search(fit *problem, double *values);

/* Replaces values that meet every goal by a simple fraction or the fewest digits that still do. */
void fit_simplify(fit *problem, double *values);

/* A value as such a fraction, or else with its digits. */
void fit_add_value(text *to, double value);

/* How many significant digits it takes to write a value. */
int fit_digits(double value);
double fit_rounded(double value, int digits);

#endif
