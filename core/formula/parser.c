/* Tokens and formulas, by recursive descent. The precedence is XPPAUT's, from loose to tight:
 *
 *     + - |        * / &        unary minus, not        ^ and the comparisons
 *
 * That of a claim is the ordinary one:
 *
 *     or        and        not        comparisons        + -        * /        unary minus        ^
 */
#include "core/formula/syntax.h"

#include "core/model.h"
#include "core/number.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

static size_t number_length(const char *text)
{
    size_t n = strspn(text, DIGITS);
    n += text[n] == '.' ? 1 + strspn(text + n + 1, DIGITS) : 0;
    if (text[n] == 'e' || text[n] == 'E') {
        size_t sign = text[n + 1] == '+' || text[n + 1] == '-';
        size_t digits = strspn(text + n + 1 + sign, DIGITS);
        n += digits ? 1 + sign + digits : 0;
    }
    return n;
}

static size_t name_length(const char *text, const char *marks)
{
    size_t n = 0;
    while (isalnum((unsigned char)text[n]) || (text[n] && strchr(marks, text[n]))) {
        n += text[n] == '[' ? strcspn(text + n, "]") : 0;
        n += text[n] != '\0';
    }
    return n;
}

pp_token pp_syntax_scan(const pp_syntax *syntax, size_t at)
{
    static const struct {
        const char *text;
        int kind;
    } pairs[] = {{"**", '^'},
                 {"&&", '&'},
                 {"||", '|'},
                 {"<=", TOKEN_AT_MOST},
                 {">=", TOKEN_AT_LEAST},
                 {"==", TOKEN_EQUAL},
                 {"!=", TOKEN_UNEQUAL}};
    at += strspn(syntax->source->code + at, " ");
    const char *text = syntax->source->code + at;
    if (isdigit((unsigned char)text[text[0] == '.'])) {
        return (pp_token){TOKEN_NUMBER, at, number_length(text)};
    }
    if (syntax->is_claim && (isalpha((unsigned char)*text) || *text == '_' || *text == '@')) {
        pp_token word = {TOKEN_NAME, at, 1 + name_length(text + 1, "_")};
        word.kind = pp_syntax_is(syntax, word, "and")  ? '&'
                    : pp_syntax_is(syntax, word, "or") ? '|'
                                                       : TOKEN_NAME;
        return word;
    }
    if (!syntax->is_claim && (isalpha((unsigned char)*text) || *text == '_' || *text == '[')) {
        return (pp_token){TOKEN_NAME, at, name_length(text, "_.[")};
    }
    for (size_t i = 0; i < PP_COUNT(pairs); i++) {
        if (text[0] == pairs[i].text[0] && text[1] == pairs[i].text[1]) {
            return (pp_token){pairs[i].kind, at, 2};
        }
    }
    return (pp_token){*text, at, *text != '\0'};
}

bool pp_syntax_is(const pp_syntax *syntax, pp_token token, const char *word)
{
    return token.length == strlen(word) &&
           strncasecmp(syntax->source->code + token.at, word, token.length) == 0;
}

bool pp_syntax_starts_with(const pp_syntax *syntax, pp_token token, const char *letters)
{
    return token.length >= strlen(letters) &&
           strncasecmp(syntax->source->code + token.at, letters, strlen(letters)) == 0;
}

void pp_syntax_move_to(pp_syntax *syntax, size_t at)
{
    syntax->previous = (pp_token){0};
    syntax->token = pp_syntax_scan(syntax, at);
}

/* A name with [a..b] in it makes its statement an array. */
static void note_range(pp_syntax *syntax, pp_token name)
{
    const char *code = syntax->source->code;
    size_t open = 0;
    for (size_t i = name.at; i < name.at + name.length; i++) {
        open = code[i] == '[' ? i + 1 : code[i] == ']' ? 0 : open;
        if (open && code[i] == '.' && code[i + 1] == '.') {
            char *first_end = NULL;
            char *last_end = NULL;
            long first = strtol(code + open, &first_end, 10);
            long last = strtol(code + i + 2, &last_end, 10);
            if (first_end == code + open || first_end[strspn(first_end, " ")] != '.' ||
                last_end == code + i + 2 || last_end[strspn(last_end, " ")] != ']' || first < 0 ||
                last < 0) {
                pp_source_fail(syntax->source, open, "write it like [0..9]",
                               "an array's range must be two whole numbers, not negative");
            } else if (first > PP_MODEL_MAX_TERMS || last > PP_MODEL_MAX_TERMS) {
                pp_source_fail(syntax->source, open, "use fewer elements",
                               "an index is past the limit of %d", PP_MODEL_MAX_TERMS);
            } else if (syntax->block.at) {
                pp_source_fail(syntax->source, open, "write [j]", "arrays cannot be nested");
            }
            syntax->range = (pp_index_range){open, first, last};
        }
    }
}

void pp_syntax_advance(pp_syntax *syntax)
{
    pp_token token = syntax->previous = syntax->token;
    if ((token.kind == TOKEN_NAME || token.kind == TOKEN_NUMBER) &&
        token.length > PP_MODEL_MAX_NAME_LENGTH) {
        pp_source_fail(syntax->source, token.at, "shorten it",
                       "a name or number is past the limit of %d characters",
                       PP_MODEL_MAX_NAME_LENGTH);
    } else if (token.kind == TOKEN_NAME) {
        note_range(syntax, token);
    }
    /* After an error there are no more tokens, so every loop ends. */
    syntax->token = syntax->source->failed ? (pp_token){TOKEN_END, token.at, 0}
                                           : pp_syntax_scan(syntax, token.at + token.length);
}

bool pp_syntax_accept(pp_syntax *syntax, int kind)
{
    bool found = syntax->token.kind == kind;
    if (found) {
        pp_syntax_advance(syntax);
    }
    return found;
}

void pp_syntax_unexpected(pp_syntax *syntax, const char *hint)
{
    pp_token token = syntax->token;
    int before = syntax->previous.kind;
    bool operand = token.kind == TOKEN_NAME || token.kind == TOKEN_NUMBER || token.kind == '(';
    if (token.kind == TOKEN_END) {
        pp_source_fail(syntax->source, token.at, hint, "the line ends too soon");
    } else if (token.kind == '?') {
        pp_source_fail(syntax->source, token.at, "use plain letters, such as alpha or x^2",
                       "this character cannot stand in a formula");
    } else {
        if (token.kind == '%') {
            hint = "a comment starts with #, and a remainder is mod(a,b)";
        } else if (token.kind == '\'' && before == TOKEN_NAME) {
            hint = "give the rate a name, as in dx=... and x'=dx, and use that";
        } else if (operand && (before == TOKEN_NUMBER || before == ')') &&
                   token.at == syntax->previous.at + syntax->previous.length) {
            hint = "is a * missing?";
        }
        pp_source_fail(syntax->source, token.at, hint, "unexpected '%.*s'",
                       PP_TOKEN_TEXT(syntax, token));
    }
    pp_syntax_advance(syntax);
}

void pp_syntax_expect(pp_syntax *syntax, int kind, const char *hint)
{
    if (!pp_syntax_accept(syntax, kind)) {
        pp_syntax_unexpected(syntax, hint);
    }
}

size_t pp_syntax_term(pp_syntax *syntax, pp_term_kind kind, pp_token token)
{
    syntax->terms =
        pp_grow(syntax->terms, &syntax->term_capacity, syntax->term_count + 1, sizeof(pp_term));
    syntax->terms[syntax->term_count] = (pp_term){.kind = kind, .token = token};
    return syntax->term_count++;
}

bool pp_syntax_is_plain(const pp_syntax *syntax, size_t term)
{
    const pp_term *x = &syntax->terms[term];
    x = x->kind == TERM_NEGATE ? &syntax->terms[x->first] : x;
    return x->kind == TERM_NUMBER ||
           (x->kind == TERM_NAME && syntax->source->code[x->token.at] == '[');
}

/* Makes `part` the next part of `whole`, after `last`. Returns it. */
static size_t attach(pp_syntax *syntax, size_t whole, size_t last, size_t part)
{
    *(last ? &syntax->terms[last].next : &syntax->terms[whole].first) = part;
    return part;
}

static bool descend(pp_syntax *syntax)
{
    if (++syntax->depth > PP_MODEL_MAX_NESTING) {
        pp_source_fail(syntax->source, syntax->token.at, "give the inner part a name",
                       "the nesting is past the limit of %d", PP_MODEL_MAX_NESTING);
    }
    return !syntax->source->failed;
}

static void close_bracket(pp_syntax *syntax, const char *hint)
{
    pp_syntax_expect(syntax, ')', syntax->token.kind == '=' ? "to compare, write ==" : hint);
}

static size_t primary(pp_syntax *syntax);

static size_t after_word(pp_syntax *syntax, const char *word, const char *form)
{
    if (pp_syntax_is(syntax, syntax->token, word)) {
        pp_syntax_advance(syntax);
    } else {
        pp_syntax_unexpected(syntax, form);
    }
    return primary(syntax);
}

static size_t call(pp_syntax *syntax, pp_token name)
{
    static const char IF[] = "write if(condition)then(a)else(b)";
    static const char SUM[] = "write sum(first,last)of(formula)";
    bool is_if = pp_syntax_is(syntax, name, "if");
    bool is_sum = pp_syntax_is(syntax, name, "sum");
    size_t term = pp_syntax_term(syntax, is_if ? TERM_IF : is_sum ? TERM_SUM : TERM_CALL, name);
    if (!is_if && !is_sum && pp_syntax_accept(syntax, ')')) {
        return term;
    }
    size_t last = attach(syntax, term, 0, pp_syntax_formula(syntax));
    if (is_if) {
        close_bracket(syntax, IF);
        last = attach(syntax, term, last, after_word(syntax, "then", IF));
        attach(syntax, term, last, after_word(syntax, "else", IF));
    } else if (is_sum) {
        pp_syntax_expect(syntax, ',', SUM);
        last = attach(syntax, term, last, pp_syntax_formula(syntax));
        close_bracket(syntax, SUM);
        attach(syntax, term, last, after_word(syntax, "of", SUM));
    } else {
        while (pp_syntax_accept(syntax, ',')) {
            last = attach(syntax, term, last, pp_syntax_formula(syntax));
        }
        close_bracket(syntax, "a ) or an operator is missing");
    }
    return term;
}

static size_t number(pp_syntax *syntax, pp_token token)
{
    char text[PP_MODEL_MAX_NAME_LENGTH + 1];
    snprintf(text, sizeof text, "%.*s", PP_TOKEN_TEXT(syntax, token));
    pp_number read = {0};
    if (!syntax->source->failed && pp_number_parse(text, &read) != PP_OK) {
        pp_source_fail(syntax->source, token.at, "the largest is about 1e308",
                       "this number is out of range");
    }
    size_t term = pp_syntax_term(syntax, TERM_NUMBER, token);
    syntax->terms[term].value = read.value;
    return term;
}

static size_t primary(pp_syntax *syntax)
{
    pp_token token = syntax->token;
    if (pp_syntax_accept(syntax, TOKEN_NUMBER)) {
        return number(syntax, token);
    }
    if (token.kind == TOKEN_NAME &&
        (strncasecmp(syntax->source->code + token.at, "int{", 4) == 0 ||
         strncasecmp(syntax->source->code + token.at, "int[.", 5) == 0 ||
         strncasecmp(syntax->source->code + token.at, "int[0.", 6) == 0)) {
        pp_source_fail(syntax->source, token.at,
                       "an exponential kernel can be written as one more variable",
                       "integral equations are not supported");
    }
    bool named = pp_syntax_accept(syntax, TOKEN_NAME);
    if (named && pp_syntax_is(syntax, token, "i") && pp_syntax_accept(syntax, '\'')) {
        return pp_syntax_term(syntax, TERM_COUNTER, token);
    }
    if (named && syntax->token.kind != '(') {
        return pp_syntax_term(syntax, TERM_NAME, token);
    }
    pp_syntax_expect(syntax, '(',
                     syntax->is_claim
                         ? "a number, a name or ( should be here"
                         : "a number, a name or ( should be here; \\ continues a line");
    size_t term = 0;
    if (descend(syntax) && named) {
        term = call(syntax, token);
    } else if (!syntax->source->failed) {
        term = pp_syntax_term(syntax, TERM_GROUP, token);
        attach(syntax, term, 0, pp_syntax_formula(syntax));
        close_bracket(syntax, "a ) or an operator is missing");
    }
    syntax->depth--;
    return term;
}

typedef size_t (*rule)(pp_syntax *syntax);

static size_t prefixed(pp_syntax *syntax, rule operand)
{
    while (pp_syntax_accept(syntax, '+')) {
    }
    pp_token token = syntax->token;
    if (token.kind != '-' && !pp_syntax_is(syntax, token, "not")) {
        return operand(syntax);
    }
    pp_syntax_advance(syntax);
    size_t term = pp_syntax_term(syntax, token.kind == '-' ? TERM_NEGATE : TERM_NOT, token);
    if (descend(syntax)) {
        attach(syntax, term, 0, prefixed(syntax, operand));
    }
    syntax->depth--;
    return term;
}

static bool is_among(int kind, const char *kinds)
{
    return kind > TOKEN_NAME ? strchr(kinds, '<') != NULL
                             : kind > 0 && kind < TOKEN_NUMBER && strchr(kinds, kind);
}

static size_t chain(pp_syntax *syntax, const char *operators, rule operand)
{
    size_t last = operand(syntax);
    if (!is_among(syntax->token.kind, operators)) {
        return last;
    }
    size_t term = pp_syntax_term(syntax, TERM_CHAIN, syntax->token);
    attach(syntax, term, 0, last);
    while (is_among(syntax->token.kind, operators)) {
        int joiner = syntax->token.kind;
        pp_syntax_advance(syntax);
        last = attach(syntax, term, last, operand(syntax));
        syntax->terms[last].joiner = joiner;
    }
    return term;
}

static size_t signed_primary(pp_syntax *syntax)
{
    return prefixed(syntax, primary);
}

static size_t tight(pp_syntax *syntax)
{
    bool arithmetic = is_among(syntax->previous.kind, "+-*/");
    size_t term = chain(syntax, "^<>", signed_primary);
    if (syntax->source->failed || syntax->terms[term].kind != TERM_CHAIN) {
        return term;
    }
    size_t powers = 0;
    size_t comparisons = 0;
    for (size_t i = syntax->terms[syntax->terms[term].first].next; i; i = syntax->terms[i].next) {
        ++*(syntax->terms[i].joiner == '^' ? &powers : &comparisons);
    }
    size_t at = syntax->terms[term].token.at;
    if (comparisons && (arithmetic || powers || is_among(syntax->token.kind, "+-*/"))) {
        pp_source_warn(syntax->source, at,
                       "as in XPPAUT, a comparison binds tighter than arithmetic: a*b<c is "
                       "a*(b<c). Add parentheses");
    } else if (comparisons > 1) {
        pp_source_warn(syntax->source, at, "a<b<c is (a<b)<c. For a range, write (a<b)&(b<c)");
    } else if (powers > 1) {
        pp_source_warn(syntax->source, at, "as in XPPAUT, a^b^c is (a^b)^c. Add parentheses");
    }
    return term;
}

static size_t factor(pp_syntax *syntax)
{
    return prefixed(syntax, tight);
}

static size_t product(pp_syntax *syntax)
{
    return chain(syntax, "*/&", factor);
}

/* The rules of a claim. */

static size_t member(pp_syntax *syntax)
{
    size_t owner = primary(syntax);
    pp_token dot = syntax->token;
    if (!pp_syntax_accept(syntax, '.')) {
        return owner;
    }
    size_t term = pp_syntax_term(syntax, TERM_MEMBER, dot);
    attach(syntax, term, attach(syntax, term, 0, owner), primary(syntax));
    return term;
}

static size_t signed_power(pp_syntax *syntax);

/* The exponent takes all further powers, so they group from the right. */
static size_t power(pp_syntax *syntax)
{
    size_t base = member(syntax);
    pp_token caret = syntax->token;
    if (!pp_syntax_accept(syntax, '^')) {
        return base;
    }
    size_t term = pp_syntax_term(syntax, TERM_CHAIN, caret);
    size_t exponent = descend(syntax) ? signed_power(syntax) : 0;
    syntax->depth--;
    attach(syntax, term, attach(syntax, term, 0, base), exponent);
    syntax->terms[exponent].joiner = '^';
    return term;
}

static size_t signed_power(pp_syntax *syntax)
{
    return prefixed(syntax, power);
}

static size_t plain_product(pp_syntax *syntax)
{
    return chain(syntax, "*/", signed_power);
}

static size_t sum(pp_syntax *syntax)
{
    return chain(syntax, "+-", plain_product);
}

static size_t negation(pp_syntax *syntax)
{
    pp_token token = syntax->token;
    if (!pp_syntax_is(syntax, token, "not")) {
        return chain(syntax, "<>", sum);
    }
    pp_syntax_advance(syntax);
    size_t term = pp_syntax_term(syntax, TERM_NOT, token);
    attach(syntax, term, 0, descend(syntax) ? negation(syntax) : 0);
    syntax->depth--;
    return term;
}

static size_t conjunction(pp_syntax *syntax)
{
    return chain(syntax, "&", negation);
}

size_t pp_syntax_formula(pp_syntax *syntax)
{
    return syntax->is_claim ? chain(syntax, "|", conjunction) : chain(syntax, "+-|", product);
}
