/* A model file as it is written: statements, whose formulas are trees of terms. An array is still
 * one statement here, and its names still have their brackets. */
#ifndef PP_FORMULA_SYNTAX_H
#define PP_FORMULA_SYNTAX_H

#include "core/formula/source.h"

/* A token of one character is that character. */
enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL
};

typedef struct {
    int kind;
    size_t at, length; /* in the source's code */
} pp_token;

typedef enum {
    TERM_NUMBER,
    TERM_NAME,
    TERM_COUNTER, /* i', in a sum */
    TERM_MEMBER,  /* owner.member, in a claim */
    TERM_CALL,
    TERM_CHAIN, /* operands of one precedence, taken from the left */
    TERM_GROUP, /* in parentheses */
    TERM_NEGATE,
    TERM_NOT,
    TERM_IF, /* condition, then, else */
    TERM_SUM /* first, last, summand */
} pp_term_kind;

/* Terms are named by their index, and 0 is none. */
typedef struct {
    pp_term_kind kind;
    int joiner; /* in a chain: the operator before this operand */
    pp_token token;
    size_t first, next; /* its first part, and its next sibling */
    double value;
} pp_term;

typedef enum {
    STATEMENT_PARAMETER,
    STATEMENT_NUMBER,
    STATEMENT_DERIVED,
    STATEMENT_EQUATION,
    STATEMENT_FIXED,
    STATEMENT_FUNCTION,
    STATEMENT_AUX,
    /* The rest declare no name. */
    STATEMENT_INIT,
    STATEMENT_HISTORY,
    STATEMENT_GLOBAL
} pp_statement_kind;

/* The values of j. Neighbours with the same `at` take each value together; 0 is no array. */
typedef struct {
    size_t at;
    long first, last;
} pp_index_range;

typedef struct {
    pp_statement_kind kind;
    pp_token name;
    size_t line;
    size_t formula;
    size_t list; /* a function's arguments, or a global's targets, each with its formula as part */
    int direction; /* of a global */
    pp_index_range range;
} pp_statement;

/* A set is a word with its name, which `opens` it, and then a word for each name=value. */
typedef struct {
    pp_token name, value;
    bool opens;
    size_t line;
} pp_set_word;

enum {
    OPTION_TOTAL,
    OPTION_T0,
    OPTION_DELAY,
    OPTION_COUNT
};

enum {
    PP_MAX_ARGUMENTS = 32
};

typedef struct {
    pp_source *source;
    pp_term *terms;
    size_t term_count, term_capacity;
    pp_statement *statements;
    size_t statement_count, statement_capacity;
    size_t options[OPTION_COUNT]; /* their formulas */
    size_t method, backward; /* the places of the last meth's value and of a negative dt, or 0 */
    bool is_map;
    bool is_claim; /* one formula, with ordinary precedence */
    pp_set_word *set_words;
    size_t set_word_count, set_word_capacity;

    /* The parser's place. */
    pp_token token, previous;
    size_t line, depth;
    pp_index_range range, block;
} pp_syntax;

/* statements.c: reads the whole source. */
pp_syntax pp_syntax_read(pp_source *source);
void pp_syntax_free(pp_syntax *syntax);

/* options.c. Fails with "WHAT not supported". */
void pp_syntax_refuse(pp_syntax *syntax, size_t at, const char *what);

/* The value in a list or an option, where XPPAUT reads no further than a number goes. */
size_t pp_syntax_listed_value(pp_syntax *syntax, pp_token name);

/* Warns if the item of a list at that place follows a bare semicolon. */
void pp_syntax_check_semicolon(pp_syntax *syntax, size_t at);

/* These two read the rest of a line after its @ or its `set`. */
void pp_syntax_options(pp_syntax *syntax, size_t at);
void pp_syntax_set(pp_syntax *syntax, size_t at);

/* After the last line: whether the model is a map, and what its method would mean to XPPAUT. */
void pp_syntax_settle_method(pp_syntax *syntax);

bool pp_option_is_known(const char *name);

/* parser.c */
void pp_syntax_move_to(pp_syntax *syntax, size_t at);
pp_token pp_syntax_scan(const pp_syntax *syntax, size_t at);
void pp_syntax_advance(pp_syntax *syntax);
bool pp_syntax_accept(pp_syntax *syntax, int kind);
void pp_syntax_expect(pp_syntax *syntax, int kind, const char *hint);
void pp_syntax_unexpected(pp_syntax *syntax, const char *hint);
size_t pp_syntax_term(pp_syntax *syntax, pp_term_kind kind, pp_token token);
size_t pp_syntax_formula(pp_syntax *syntax);

/* Whether the token is that word, in any case. */
bool pp_syntax_is(const pp_syntax *syntax, pp_token token, const char *word);
bool pp_syntax_starts_with(const pp_syntax *syntax, pp_token token, const char *letters);

/* Whether a term is a number and nothing more, but for its sign. */
bool pp_syntax_is_plain(const pp_syntax *syntax, size_t term);

/* For "%.*s". */
#define PP_TOKEN_TEXT(syntax, token) (int)(token).length, (syntax)->source->code + (token).at

/* tex.c */
char *pp_syntax_tex(const pp_syntax *syntax, bool in_space);
char *pp_syntax_term_tex(const pp_syntax *syntax, size_t term);

#endif
