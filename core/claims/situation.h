/* A claim's value in a situation: the model at one set of values, with what has been searched there. */
#ifndef PP_CLAIMS_SITUATION_H
#define PP_CLAIMS_SITUATION_H

#include "core/attractor.h"
#include "core/census.h"
#include "core/claims/formula.h"

/* No paper works to this share of the terms, so a claim never fails by less. A condition has no such
 * room: a draw that nearly meets it must not count against the theorem. */
static const double PP_NEGLIGIBLE = 1e-9;

/* What stands for the second method of a claim that needs no search. */
#define PP_ARITHMETIC "arithmetic alone, with a bound on its rounding"

/* A number, or a truth as 1 or 0. */
typedef struct {
    pp_claim_outcome outcome;
    double value, error;
    double size; /* what the value would be if none of its terms cancelled */
    /* Of a truth: the comparison that decides it, or 0, and the difference of its sides. The gap is
     * that difference as a share of their size. The depth is the gap with the sign of the truth, or NaN
     * if it is not known. */
    pp_node deciding;
    double difference, gap, depth;
} pp_value;

static inline bool pp_value_is(pp_value value, bool truth)
{
    return value.outcome == PP_ANSWERED && (value.value != 0) == truth;
}

typedef struct {
    bool is_done;
    char *failure; /* or NULL */
} pp_search;

/* Start from the first fields. Each search is made once, when it is first needed. */
typedef struct {
    const pp_run *run;
    const double *values; /* for each of its settings; NULL: its own, and it has been executed */
    pp_status ended;      /* that execution */
    bool is_second;       /* use the second method of every search */
    bool is_hasty;        /* leave undecided what needs a search */

    bool has_searched;
    bool is_arbitrary; /* a value came from one member of a family of equilibria */
    char *doubt;       /* the first reason why a value is undecided or absent */
    char *methods;     /* the second methods that were used */

    pp_run *settings, *executed;
    pp_instance *instance;
    pp_regime *regime;
    pp_attractor attractor;
    pp_search preparing, executing, following;
    struct pp_face { /* the equilibria in which the same variables are present */
        const char *presence;
        pp_search counting;
        pp_census census;
    } faces[PP_MOST_SUBJECTS];
} pp_situation;

void pp_situation_release(pp_situation *situation);

/* Keeps the reason if it is the first, and returns a value with that outcome. */
pp_value pp_situation_doubt(pp_situation *situation, pp_claim_outcome outcome, const char *format,
                            ...) PP_PRINTF(3);

double pp_situation_parameter(const pp_situation *situation, size_t index);

/* A copy of the run at the situation's values. With `keeping_ranges`, a range starts where it did. */
pp_run *pp_situation_run(const pp_situation *situation, bool keeping_ranges);

/* Makes the instance. False if the values do not fit together. */
bool pp_situation_prepare(pp_situation *situation);

/* Runs the search unless it is done. False if it gives nothing, now or before. */
bool pp_situation_search(pp_situation *situation, pp_search *search,
                         pp_status (*run)(pp_situation *, void *), void *context);

/* Adds to the list of second methods. */
void pp_situation_used(pp_situation *situation, const char *method);

/* Appends the like of "x = 1, y = 2". */
void pp_append_state(char **text, const pp_model *model, const double *state);

/* equilibria.c */

/* The equilibria that fit the subject's name, or NULL if that is undecided. */
const pp_census *pp_situation_equilibria(pp_situation *situation, const pp_subject *subject);

/* A word from WORD_STATE to WORD_ROOT_IM. */
pp_value pp_situation_at_rest(pp_situation *situation, const pp_word *word, const pp_rest *rest,
                              pp_value operand);

/* fates.c: a word from WORD_TENDS to WORD_CHAOTIC. The first is about equilibrium `chosen` of the
 * census. */
pp_value pp_situation_fate(pp_situation *situation, const pp_claim *claim, const pp_word *word,
                           const pp_census *census, size_t chosen);

/* Appends a sentence on the trajectory, if it was followed. */
void pp_situation_tell_fate(const pp_situation *situation, char **remark);

/* words.c */

/* How many candidates the subject of that number has. */
pp_value pp_situation_count(pp_situation *situation, const pp_claim *claim, size_t subject);

/* The value of a word that is no comparison or connective. `chosen` counts from 0. */
pp_value pp_situation_word(pp_situation *situation, const pp_claim *claim, const pp_word *word,
                           size_t chosen, pp_value operand);

/* evaluate.c */

/* A candidate for each subject, from 0. */
typedef struct {
    size_t chosen[PP_MOST_SUBJECTS], counts[PP_MOST_SUBJECTS];
} pp_reading;

/* Counts the candidates of the open subjects that the condition does or does not depend on, and
 * chooses the first of each. */
void pp_reading_start(pp_reading *reading, pp_situation *situation, const pp_claim *claim,
                      bool in_condition);

/* Steps through their combinations. False after the last. */
bool pp_reading_next(pp_reading *reading, const pp_claim *claim, bool in_condition);

/* `values` has room for each node of the graph, and keeps those of the formula. */
pp_value pp_evaluate(const pp_claim *claim, const pp_formula *formula, pp_situation *situation,
                     const pp_reading *reading, pp_value *values);

/* remark.c: appends what a reader needs beside a value that pp_evaluate has just given. */
void pp_remark_on(char **remark, const pp_claim *claim, pp_situation *situation,
                  const pp_reading *reading, const pp_value *values);

#endif
