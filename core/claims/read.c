/* From the text of a claim to its nodes. */
#include "core/claims/formula.h"

#include "core/formula/reader.h"
#include "core/population.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_FORMULA = 10000 /* bytes */
};

static pp_node lower(pp_claim_reader *reader, size_t index);

static const pp_term *term_at(const pp_claim_reader *reader, size_t term)
{
    return &reader->syntax.terms[term];
}

static bool is_statement(const pp_claim *claim, pp_node node)
{
    const pp_word *word = pp_claim_word_at(claim, node);
    return word && word->kind >= WORD_TENDS;
}

static pp_node lower_statement(pp_claim_reader *reader, size_t index)
{
    pp_node node = lower(reader, index);
    if (!is_statement(reader->claim, node)) {
        pp_source_fail(reader->syntax.source, term_at(reader, index)->token.at,
                       "compare it with something, as in ...>0",
                       "this is a number, where something true or false should be");
    }
    return node;
}

static pp_node join(pp_claim *claim, pp_word_kind kind, pp_node a, pp_node b)
{
    return pp_claim_word(claim, (pp_word){kind, .a = a, .b = b});
}

static pp_stance opposite(pp_stance stance)
{
    return (pp_stance) - (int)stance;
}

/* A bound such as tau<27.03 in a theorem is a rounded number, so it decides nothing within half a unit
 * of its last place. A number of one digit, such as 0.5, is taken as exact. */
static double rounding_of(const pp_claim_reader *reader, size_t term)
{
    pp_name_text text;
    snprintf(text, sizeof text, "%.*s",
             PP_TOKEN_TEXT(&reader->syntax, term_at(reader, term)->token));
    pp_number bound;
    bool is_rounded = reader->claim->facts.is_theorem &&
                      term_at(reader, term)->kind == TERM_NUMBER && strchr(text, '.') &&
                      pp_number_parse(text, &bound) == PP_OK &&
                      bound.value > 9.5 * bound.last_place;
    return is_rounded ? bound.last_place / 2 : 0;
}

static pp_node compare(pp_claim_reader *reader, pp_stance stance, size_t left, pp_node a, pp_node b)
{
    pp_claim *claim = reader->claim;
    size_t right = term_at(reader, left)->next;
    int joiner = term_at(reader, right)->joiner;
    bool reversed = joiner == '>' || joiner == TOKEN_AT_LEAST;
    pp_word_kind kind = joiner == '<' || joiner == '>'                        ? WORD_LESS
                        : joiner == TOKEN_AT_MOST || joiner == TOKEN_AT_LEAST ? WORD_AT_MOST
                                                                              : WORD_EQUAL;
    pp_word word = {kind, 0, reversed, 0, reversed ? b : a, reversed ? a : b};
    word.rounding = kind == WORD_EQUAL ? 0 : rounding_of(reader, left) + rounding_of(reader, right);
    word.stance = joiner == TOKEN_UNEQUAL ? opposite(stance) : stance;
    pp_node node = pp_claim_word(claim, word);
    return joiner == TOKEN_UNEQUAL ? join(claim, WORD_NOT, node, NODE_ZERO) : node;
}

/* a<b<c is a<b and b<c. */
static pp_node lower_chain(pp_claim_reader *reader, size_t first)
{
    pp_claim *claim = reader->claim;
    size_t second = term_at(reader, first)->next;
    int level = term_at(reader, second)->joiner;
    bool is_logic = level == '&' || level == '|';
    pp_stance stance = reader->stance;
    reader->stance = is_logic ? stance : PP_OPEN;
    pp_node node = (is_logic ? lower_statement : lower)(reader, first);
    pp_node left = node;
    for (size_t before = first, i = second; i; before = i, i = term_at(reader, i)->next) {
        int joiner = term_at(reader, i)->joiner;
        pp_node right = (is_logic ? lower_statement : lower)(reader, i);
        if (is_logic) {
            node = join(claim, joiner == '&' ? WORD_AND : WORD_OR, node, right);
        } else if (joiner == '<' || joiner == '>' || joiner > TOKEN_NAME) {
            pp_node link = compare(reader, stance, before, left, right);
            node = i == second ? link : join(claim, WORD_AND, node, link);
        } else {
            node = pp_builtin_join(&claim->graph, joiner, node, right);
        }
        left = right;
    }
    reader->stance = stance;
    return node;
}

static pp_node lower_slope(pp_claim_reader *reader, const pp_term *call)
{
    static const char FORM[] = "write it like slope(coexistence.x,k)";
    pp_claim *claim = reader->claim;
    pp_claim_has_arguments(reader, call, 2, FORM);
    size_t second = term_at(reader, call->first)->next;
    pp_node node = lower(reader, call->first);
    pp_node by = lower(reader, second);
    const pp_word *word = pp_claim_word_at(claim, by);
    if (word ? word->kind != WORD_START : claim->graph.nodes[by].op != OP_PARAMETER) {
        pp_source_fail(reader->syntax.source, term_at(reader, second)->token.at, FORM,
                       "the name of a parameter or a variable should be here");
    } else if (!pp_claim_slope(claim, &node, by)) {
        pp_source_fail(reader->syntax.source, call->token.at, "keys and roots have no formula",
                       "a slope is of parameters, and of an equilibrium of up to %d variables",
                       PP_LARGEST_POLYNOMIAL);
    }
    return node;
}

static pp_node lower_call(pp_claim_reader *reader, const pp_term *call)
{
    if (pp_syntax_is(&reader->syntax, call->token, "slope")) {
        return lower_slope(reader, call);
    }
    const pp_builtin *builtin = pp_builtins;
    while (builtin->name && strcmp(builtin->name, "delay") != 0 && /* the rest take no values */
           !pp_syntax_is(&reader->syntax, call->token, builtin->name)) {
        builtin++;
    }
    if (!builtin->name || strcmp(builtin->name, "delay") == 0) {
        return pp_claim_call(reader, call);
    }
    pp_claim_has_arguments(reader, call, builtin->arguments, "for more, nest the calls");
    pp_node a = lower(reader, call->first);
    pp_node b = lower(reader, term_at(reader, call->first)->next);
    return pp_builtin_apply(&reader->claim->graph, builtin, a, b);
}

static pp_node lower(pp_claim_reader *reader, size_t index)
{
    pp_claim *claim = reader->claim;
    const pp_term *term = term_at(reader, index);
    if (claim->graph.count > PP_MODEL_MAX_TERMS) {
        pp_source_fail(reader->syntax.source, term->token.at, "split the claim",
                       "written out, the formula is past the limit of %d terms",
                       PP_MODEL_MAX_TERMS);
    }
    if (reader->syntax.source->failed || !index) {
        return NODE_ZERO;
    }
    switch (term->kind) {
    case TERM_NUMBER:
        return pp_graph_number(&claim->graph, term->value);
    case TERM_NAME:
        return pp_claim_name(reader, term);
    case TERM_MEMBER:
        return pp_claim_member(reader, term);
    case TERM_CALL:
        return lower_call(reader, term);
    case TERM_CHAIN:
        return lower_chain(reader, term->first);
    case TERM_GROUP:
        return lower(reader, term->first);
    case TERM_NEGATE:
        return pp_graph_unary(&claim->graph, OP_NEGATE, lower(reader, term->first));
    case TERM_NOT: {
        reader->stance = opposite(reader->stance);
        pp_node truth = lower_statement(reader, term->first);
        reader->stance = opposite(reader->stance);
        return join(claim, WORD_NOT, truth, NODE_ZERO);
    }
    case TERM_IF: {
        size_t then = term_at(reader, term->first)->next;
        pp_node condition = lower_statement(reader, term->first);
        pp_node yes = lower(reader, then);
        return pp_graph_if(&claim->graph, condition, yes,
                           lower(reader, term_at(reader, then)->next));
    }
    default:
        pp_source_fail(reader->syntax.source, term->token.at, "give it a name in the model file",
                       "a claim has no sums");
        return NODE_ZERO;
    }
}

/* The formula on one line, with the symbols that a paper prints spelled out. */
static char *typed(const char *text)
{
    static const char *const spelled[][2] = {
        {"\n", " "},    {"\r", " "},    {"#", "?"},    {"\"", "?"},    {"\\", "?"},
        {"≤", "<="},    {"⩽", "<="},    {"≥", ">="},   {"⩾", ">="},    {"≠", "!="},
        {"²", "^2"},    {"³", "^3"},    {"√", "sqrt"}, {"α", "alpha"}, {"β", "beta"},
        {"γ", "gamma"}, {"δ", "delta"}, {"η", "eta"},  {"θ", "theta"}, {"λ", "lambda"},
        {"μ", "mu"},    {"π", "pi"},    {"ρ", "rho"},  {"σ", "sigma"}, {"τ", "tau"},
        {"ω", "omega"}, {"₀", "0"},     {"₁", "1"},    {"₂", "2"},     {"₃", "3"}};
    char *plain = pp_alloc(4 * strlen(text) + 1, 1);
    for (char *end = plain; *text;) {
        size_t k = 0;
        while (k < PP_COUNT(spelled) && strncmp(text, spelled[k][0], strlen(spelled[k][0])) != 0) {
            k++;
        }
        if (k < PP_COUNT(spelled)) {
            end = stpcpy(end, spelled[k][1]);
            text += strlen(spelled[k][0]);
        } else {
            *end++ = *text++;
        }
    }
    return plain;
}

static pp_status read_formula(pp_claim *claim, const pp_run *run, const char *text,
                              bool is_condition)
{
    const char *column = is_condition ? "given" : "key";
    PP_FAIL_IF(strlen(text) > LONGEST_FORMULA, PP_BAD_INPUT,
               "'%s' is past the limit of %d characters", column, LONGEST_FORMULA);
    char *plain = typed(text);
    pp_source source = pp_source_new("", plain, strlen(plain));
    pp_claim_reader reader = {claim, run, {&source, .is_claim = true}, is_condition, PP_ASSERTED};
    pp_syntax *syntax = &reader.syntax;
    size_t at = 0;
    bool is_empty = !pp_source_next(&source, &at, &syntax->line);
    if (!is_empty) {
        pp_syntax_term(syntax, TERM_NUMBER, (pp_token){0}); /* the term that stands for none */
        pp_syntax_move_to(syntax, at);
        size_t term = pp_syntax_formula(syntax);
        pp_syntax_expect(syntax, TOKEN_END,
                         syntax->token.kind == '=' ? "to compare, write =="
                         : syntax->token.kind == ','
                             ? "join conditions with `and`, and write decimals with a point"
                             : "an operator is missing");
        pp_node node = (is_condition ? lower_statement : lower)(&reader, term);
        *(is_condition ? &claim->given : &claim->key) = pp_formula_of(claim, &node, 1);
        *(is_condition ? &claim->facts.given_tex : &claim->facts.tex) =
            source.failed ? NULL : pp_syntax_term_tex(syntax, term);
    }
    bool failed = source.failed;
    pp_syntax_free(syntax);
    pp_source_free(&source);
    free(plain);
    PP_FAIL_IF(is_empty, PP_BAD_INPUT, "'%s' is empty", column);
    PP_FAIL_IF(failed, PP_BAD_INPUT, "in '%s', %s", column, pp_last_error() + strlen(":1: "));
    return PP_OK;
}

/* Outside a theorem, a parameter with a range has no one value. */
static pp_status check_range(const pp_claim *claim, pp_range range)
{
    const pp_model *model = claim->model;
    if (!range.name) {
        return PP_OK;
    }
    const pp_model_name *varied = pp_model_parameter(model, range.name);
    bool moves =
        pp_claim_moves_equilibria(claim, model->code->parameters[varied - model->parameters]);
    PP_FAIL_IF(
        claim->mentions[varied - model->parameters] ||
            pp_claim_has_word(claim, moves ? WORD_COUNT : WORD_GROWTH, WORD_CHAOTIC),
        PP_BAD_INPUT,
        "the formula needs one value of %s, which varies in this run. For its value at a point, "
        "write hopf, fold and the like; for one value, use the experiment equilibria; for all "
        "of them, write `always` in the column 'given'",
        varied->name);
    return PP_OK;
}

static pp_status read_claim(pp_claim *claim, const pp_run *run, const char *key, const char *given)
{
    pp_run *owner = pp_run_copy_settings(run);
    pp_instance *instance = NULL;
    pp_status status = pp_run_instance(owner, &instance);
    pp_run_populations(run, instance, claim->is_population);
    pp_run_free(owner);
    PP_TRY(status);
    pp_claim_facts *facts = &claim->facts;
    facts->is_theorem = *given != '\0';
    PP_TRY(facts->is_theorem && strcasecmp(given, "always") != 0
               ? read_formula(claim, run, given, true)
               : PP_OK);
    PP_TRY(read_formula(claim, run, key, false));
    pp_node whole = claim->key.nodes[claim->key.count - 1];
    const pp_word *word = pp_claim_word_at(claim, whole);
    facts->is_statement = is_statement(claim, whole);
    facts->uses_keys = pp_claim_has_word(claim, WORD_KEY, WORD_KEY);
    facts->point = word && word->kind == WORD_KEY && word->subject && !*word->key
                       ? claim->subjects[word->subject - 1].name
                       : NULL;
    if (!facts->is_theorem) {
        PP_TRY(check_range(claim, pp_run_varied(run)));
        PP_TRY(check_range(claim, pp_run_second_varied(run)));
    }
    return PP_OK;
}

pp_status pp_claim_read(const pp_run *run, const char *key, const char *given, pp_claim **claim)
{
    const pp_model *model = pp_run_model(run);
    *claim = pp_alloc(1, sizeof **claim);
    **claim = (pp_claim){model, pp_graph_copy(&model->code->graph),
                         pp_alloc(model->variable_count, sizeof(bool)),
                         pp_alloc(model->parameter_count, sizeof(pp_mention))};
    pp_status status = read_claim(*claim, run, key, given);
    if (status != PP_OK) {
        pp_claim_free(*claim);
        *claim = NULL;
    }
    return status;
}
