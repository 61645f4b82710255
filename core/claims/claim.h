/* Claims about a model file, in the language that README.md describes: formulas, equilibria named by
 * who is present, points named by kind, and theorems. Nothing here opens a file, and threads may share
 * a claim. */
#ifndef PP_CLAIM_H
#define PP_CLAIM_H

#include "core/number.h"
#include "core/standard.h"

typedef struct pp_claim pp_claim;

/* Reads the formula `key` and the condition `given`, which is "" unless the claim is a theorem. The
 * run need not have been executed. On PP_BAD_INPUT the error shows the formula with a caret. */
PP_CHECKED pp_status pp_claim_read(const pp_run *run, const char *key, const char *given,
                                   pp_claim **claim);
void pp_claim_free(pp_claim *claim);

typedef struct {
    bool is_statement; /* it is true or false, and no number */
    bool is_theorem;
    bool uses_keys;        /* otherwise it needs nothing that the run computes */
    bool names_points;     /* such as `hopf` without a number, so that the run should have all=1 */
    const char *point;     /* that name, if the key is nothing else; or NULL */
    char *tex, *given_tex; /* the second is NULL without a condition */
} pp_claim_facts;

const pp_claim_facts *pp_claim_describe(const pp_claim *claim);

typedef enum {
    PP_ANSWERED,
    PP_ABSENT, /* what the claim names was searched for, and does not exist */
    PP_UNDECIDED
} pp_claim_outcome;

typedef struct {
    pp_claim_outcome outcome;
    pp_estimate value; /* of a statement: 0 if it holds, and 1 if it fails */
    double scale;      /* against which the value is to be called 0, or positive */
    /* Of a statement: by what share of their size the sides of its deciding comparison differ. It
     * has a sign, and is smooth in the parameters. */
    double gap;
    bool is_count;
    char *remark; /* sentences on what was searched, matched, compared or drawn; or NULL */
    char *method; /* the second method, if one was used */
    /* Of a theorem. */
    size_t draws, undecided; /* that met the condition; and of those, that could not decide */
    char *counterexample;    /* settings like "k=3 d=0.2", beside those that are held; or NULL */
} pp_answer;

void pp_answer_release(pp_answer *answer);

/* What the paper says serves only to choose among the things that a name fits. */
typedef struct {
    const pp_claim *claim;
    bool is_number;
    pp_number printed;
    int sign; /* or 0 */
} pp_question;

/* Answers one of the questions that a paper raises at the parameters of a run, which was executed
 * and `ended` so. Where a name fits several things, all the questions are held to the same ones.
 * With `again`, every search is made by its second method. */
pp_answer pp_claim_answer(const pp_question *questions, size_t count, size_t asked,
                          const pp_run *run, pp_status ended, bool again);

enum {
    PP_USUAL_DRAWS = 300,
    PP_MOST_DRAWS = 100000
};

typedef struct {
    size_t count, seed;
    /* Copies of the run's settings that the user named: a value is held, and a range is drawn from. */
    pp_setting *named;
    size_t named_count;
} pp_draws;

/* Tries a theorem. A counterexample comes confirmed by the second methods, and simplified. */
pp_answer pp_theorem_try(const pp_claim *claim, const pp_run *run, const pp_draws *draws);

#endif
