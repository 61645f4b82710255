/* From statements to the graph: arrays, sums and functions are written out, and names resolved. */
#ifndef PP_FORMULA_READER_H
#define PP_FORMULA_READER_H

#include "core/formula/code.h"
#include "core/formula/syntax.h"

/* A statement at one value of j. */
typedef struct {
    const pp_statement *statement;
    long j;
    char *name;
    size_t place;    /* in the reader's row */
    uint32_t number; /* of a parameter among the parameters */
    pp_node node;
    enum {
        SYMBOL_WAITING,
        SYMBOL_OPEN,
        SYMBOL_DONE
    } progress;
    pp_node assigned; /* its value within the global `assigned_by` */
    size_t assigned_by;
    bool is_used;
} pp_symbol;

typedef struct {
    const pp_syntax *syntax;
    pp_source *source;
    pp_model *model;
    pp_graph *graph;

    pp_symbol *symbols;
    size_t symbol_count;
    pp_symbol **table; /* by name; open addressing */
    size_t table_size;
    pp_symbol **row; /* the order in which `shift` counts: constants, variables, fixed quantities */
    size_t constant_count, row_count;

    pp_graph calls; /* a leaf for each function and arguments, whose register holds the result */
    size_t terms, depth;
    pp_node counter;      /* the latest value of any sum's i', of which XPPAUT has only one */
    size_t global;        /* the one whose assignments are being read, counted from 1; or 0 */
    size_t delayed_at;    /* the first call of delay, or 0 */
    double allowed_delay; /* the option */
    size_t spatial_at;    /* the first call of lap or div, or 0 */
    bool in_space;        /* the second reading of the rates, in which those calls are not 0 */
} pp_reader;

/* Where a formula stands. */
typedef struct {
    const pp_symbol *symbol;
    const pp_node *arguments;
    bool in_sum;
    pp_node counter;
} pp_scope;

typedef char pp_name_text[PP_MODEL_MAX_NAME_LENGTH * 4];

/* roles.c: fills in the model, unless the source fails. */
void pp_reader_build(pp_model *model, const pp_syntax *syntax);

/* globals.c */
void pp_reader_globals(pp_reader *reader);

/* checks.c: of the finished model; of mod(a,b); of an operand after an operator tighter than +. */
void pp_reader_check(pp_reader *reader);
void pp_reader_check_mod(pp_reader *reader, size_t at, pp_node a, pp_node b, pp_node ours);
void pp_reader_check_not(pp_reader *reader, size_t term);

/* sets.c */
void pp_reader_sets(pp_reader *reader);

/* Steps from NULL through the symbols. False past the last, and after an error. */
static inline bool pp_reader_next(const pp_reader *reader, pp_symbol **symbol)
{
    size_t i = *symbol ? (size_t)(*symbol - reader->symbols) + 1 : 0;
    *symbol = i < reader->symbol_count && !reader->source->failed ? &reader->symbols[i] : NULL;
    return *symbol != NULL;
}

/* names.c */
void pp_reader_declare(pp_reader *reader);
void pp_reader_free(pp_reader *reader);

/* The token with its brackets evaluated: x[j+1] is x4 at j = 3. */
void pp_reader_spell(pp_reader *reader, const pp_symbol *where, pp_token token, pp_name_text name);

/* Gives a use of a name the capitals of its declaration, for the TeX. */
void pp_reader_respell(pp_reader *reader, pp_token token, const char *declared);

/* An aux has a name of its own, which may be that of what it shows. NULL if there is none. */
pp_symbol *pp_reader_find(const pp_reader *reader, const char *name, bool aux);

/* Fails for two declarations of one name, and shows both. */
void pp_reader_clash(pp_reader *reader, pp_token token, const char *name, pp_token earlier,
                     const char *earlier_name);

/* Fails, and suggests a name that is near. */
void pp_reader_unknown(pp_reader *reader, pp_token token, const char *name, bool function);

/* lower.c */
pp_node pp_reader_lower(pp_reader *reader, const pp_scope *scope, size_t term);
pp_node pp_reader_value(pp_reader *reader, pp_symbol *symbol);

/* The value of a formula of numbers and parameters, at the file's values. */
double pp_reader_constant(pp_reader *reader, const pp_scope *scope, size_t term);

/* builtins.c */
typedef struct {
    const char *name;
    size_t arguments;
    pp_op op; /* OP_NUMBER if it is no single operation */
} pp_builtin;

extern const pp_builtin pp_builtins[]; /* ends with {0} */

const pp_builtin *pp_builtin_find(const char *name);
pp_node pp_builtin_apply(pp_graph *graph, const pp_builtin *builtin, pp_node a, pp_node b);

/* `joiner` is an operator's token. */
pp_node pp_builtin_join(pp_graph *graph, int joiner, pp_node a, pp_node b);

#endif
