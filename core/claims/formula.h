/* A claim as nodes of the model's graph. What the graph cannot compute is a word: a leaf whose value
 * comes from a search, or a comparison or connective, which may be left undecided. */
#ifndef PP_CLAIMS_FORMULA_H
#define PP_CLAIMS_FORMULA_H

#include "core/claims/claim.h"
#include "core/formula/code.h"
#include "core/formula/syntax.h"

typedef enum {
    WORD_START, /* of variable i */
    WORD_KEY,
    /* Of an equilibrium. */
    WORD_COUNT,
    WORD_STATE,
    WORD_JACOBIAN, /* entry (i, j), of which a is the exact derivative */
    WORD_GROWTH,   /* for these four, a is the trace, whose terms show the size of a rate */
    WORD_OMEGA,
    WORD_ROOT_RE, /* of root i */
    WORD_ROOT_IM,
    /* The rest are true or false. Of the trajectory: */
    WORD_TENDS,
    WORD_PERSISTS,
    WORD_DIES,
    WORD_PERIODIC,
    WORD_CHAOTIC,
    /* Of a and b. If i is 1, a comparison was written the other way round. */
    WORD_LESS,
    WORD_AT_MOST,
    WORD_EQUAL,
    WORD_NOT,
    WORD_AND,
    WORD_OR
} pp_word_kind;

/* What a name such as `coexistence` or `hopf` stands for. It may fit several things, its candidates. */
typedef struct {
    char *name;
    /* Of an equilibrium, a mark for each variable: + is present, 0 absent, and ? either. NULL for a
     * point, whose name is the stem of its keys. */
    char *presence;
    size_t number;     /* of the candidate that the name picks itself, as in coexistence2; or 0 */
    bool is_open;      /* a candidate has to be chosen */
    bool in_condition; /* and the condition of a theorem depends on the choice */
    char *suffix;      /* of a point: with it, the stem and a number make a key */
} pp_subject;

/* What a claim says of one of its comparisons. It is open inside another, as in "if and only if". */
typedef enum {
    PP_DENIED = -1,
    PP_OPEN,
    PP_ASSERTED
} pp_stance;

typedef struct {
    pp_word_kind kind;
    size_t subject; /* from 1, or 0 */
    size_t i, j;
    pp_node a, b;
    char *key;       /* or with a subject, what follows its number */
    double rounding; /* of the printed bound in an inequality */
    pp_stance stance;
} pp_word;

/* The nodes that one node needs, in the order of their evaluation. The last is that node. */
typedef struct {
    pp_node *nodes;
    size_t count;
} pp_formula;

enum {
    PP_MOST_SUBJECTS = 8,
    PP_MOST_ROOTS = 24 /* with delays, of which there are infinitely many */
};

typedef enum {
    PP_NOT_MENTIONED,
    PP_MENTIONED, /* by a formula, perhaps through a quantity that is made of it */
    PP_NAMED_IN_CONDITION
} pp_mention;

struct pp_claim {
    const pp_model *model;
    pp_graph graph;
    bool *is_population;
    pp_mention *mentions; /* of each parameter */
    pp_word *words;
    size_t word_count, word_capacity;
    pp_subject subjects[PP_MOST_SUBJECTS];
    size_t subject_count;
    pp_formula key, given; /* without a condition, that has no nodes */
    pp_claim_facts facts;
};

/* Like strcat on an allocated string, which may be NULL. */
void pp_append(char **text, const char *format, ...) PP_PRINTF(2);

bool pp_subject_is(const pp_subject *a, const pp_subject *b);

bool pp_word_is_count(const pp_word *word);

/* The leaf of a word. Equal words have one leaf. The key is copied. */
pp_node pp_claim_word(pp_claim *claim, pp_word word);

/* NULL if the node is no word. */
const pp_word *pp_claim_word_at(const pp_claim *claim, pp_node node);

/* Release its nodes with free. */
pp_formula pp_formula_of(const pp_claim *claim, const pp_node *nodes, size_t count);

/* Whether the key or the condition has a word of a kind from `first` to `last`. */
bool pp_claim_has_word(const pp_claim *claim, pp_word_kind first, pp_word_kind last);

/* at_rest.c: formulas of an equilibrium, which is the subject of that number. */

/* A node of the model, with the equilibrium in place of the variables and of their past. With subject
 * 0 the start takes their place. */
pp_node pp_claim_at(pp_claim *claim, size_t subject, pp_node node);
pp_node pp_claim_jacobian(pp_claim *claim, size_t subject, size_t row, size_t column);
pp_node pp_claim_trace(pp_claim *claim, size_t subject);

enum {
    PP_LARGEST_POLYNOMIAL = 10 /* variables; the work doubles with each */
};

/* That of lambda^(n - k) in the characteristic polynomial. */
pp_node pp_claim_coefficient(pp_claim *claim, size_t subject, size_t k);

/* False for a parameter that is only a delay. */
bool pp_claim_moves_equilibria(const pp_claim *claim, pp_node parameter);

/* Replaces the node by its derivative by a parameter, with which the equilibria move, or by a
 * variable's start. False if it has a word that the graph has no formula for. */
bool pp_claim_slope(pp_claim *claim, pp_node *node, pp_node by);

/* names.c */

typedef struct {
    pp_claim *claim;
    const pp_run *run;
    pp_syntax syntax;
    bool in_condition;
    pp_stance stance; /* towards what is being read */
} pp_claim_reader;

/* The node of a name, of a member such as coexistence.x, and of a call that takes names. */
pp_node pp_claim_name(pp_claim_reader *reader, const pp_term *term);
pp_node pp_claim_member(pp_claim_reader *reader, const pp_term *term);
pp_node pp_claim_call(pp_claim_reader *reader, const pp_term *call);

/* Fails with the hint unless the call has that many. */
bool pp_claim_has_arguments(pp_claim_reader *reader, const pp_term *call, size_t wanted,
                            const char *hint);

#endif
