/* Typesets the statements as they are written, with arrays and functions not written out. */
#include "core/formula/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const pp_syntax *syntax;
    char *text;
    size_t length, capacity;
    bool own_lap, own_div; /* the file has a function of that name */
    bool in_space;
} page;

static void put_part(page *out, const char *text, size_t length)
{
    out->text = pp_grow(out->text, &out->capacity, out->length + length + 1, 1);
    memcpy(out->text + out->length, text, length);
    out->length += length;
    out->text[out->length] = '\0';
}

static void put(page *out, const char *text)
{
    put_part(out, text, strlen(text));
}

static const pp_term *term_at(const page *out, size_t term)
{
    return &out->syntax->terms[term];
}

static const char *text_of(const page *out, pp_token token)
{
    return out->syntax->source->code + token.at;
}

static bool is_listed(const char *word, size_t length, const char *list)
{
    for (; *list; list += strcspn(list, " ") + 1) {
        if (strncmp(list, word, length) == 0 && list[length] == ' ') {
            return true;
        }
    }
    return false;
}

static const char GREEK[] = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu "
                            "xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta "
                            "Lambda Xi Pi Sigma Phi Psi Omega ";

static void put_letters(page *out, const char *word, size_t length)
{
    bool greek = is_listed(word, length, GREEK);
    if (length == 3 && strncmp(word, "eps", length) == 0) {
        put(out, "\\varepsilon ");
        return;
    }
    bool is_word = out->syntax->is_claim && length > 2;
    put(out, greek ? "\\" : is_word ? "\\text{" : length > 1 ? "\\mathit{" : "");
    put_part(out, word, length);
    put(out, greek ? " " : length > 1 ? "}" : "");
}

/* Whatever follows a name's first letters is a subscript: tau1, k_on, x[j+1]. */
static void put_subscript(page *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        size_t letters = 0;
        while (i + letters < length && isalpha((unsigned char)text[i + letters])) {
            letters++;
        }
        size_t inside = text[i] == '[' ? strspn(text + i + 1, "0123456789 ") : 0;
        if (letters) {
            put_letters(out, text + i, letters);
            i += letters - 1;
        } else if (text[i] == '[' && text[i + 1 + inside] == '.') {
            put(out, i > 0 && text[i - 1] != '_' ? ",j" : "j");
            i += strcspn(text + i, "]");
        } else if (isdigit((unsigned char)text[i]) || text[i] == '+' || text[i] == '-') {
            put_part(out, text + i, 1);
        } else if (text[i] == '*') {
            put(out, "\\cdot ");
        } else if (strchr("_.[", text[i]) && i > 0 && i + 1 < length && text[i - 1] != '_') {
            put(out, ",");
        }
    }
}

static void put_name(page *out, pp_token token, bool dotted)
{
    const char *name = text_of(out, token);
    size_t stem = 0;
    while (stem < token.length && isalpha((unsigned char)name[stem])) {
        stem++;
    }
    if (stem == 0) { /* an index used as a number */
        bool compound = strcspn(name, "+-") < token.length;
        put(out, compound ? "(" : "{");
        put_subscript(out, name, token.length);
        put(out, compound ? ")" : "}");
        return;
    }
    bool wide = stem > 1 && !is_listed(name, stem, GREEK);
    put(out, !dotted ? "" : wide ? "\\frac{d\\," : "\\dot{");
    put_letters(out, name, stem);
    put(out, dotted && !wide ? "}" : "");
    if (stem < token.length) {
        put(out, "_{");
        put_subscript(out, name + stem, token.length - stem);
        put(out, "}");
    }
    put(out, dotted && wide ? "}{dt}" : "");
}

static void put_number(page *out, pp_token token)
{
    const char *digits = text_of(out, token);
    size_t length = 0;
    while (length < token.length && toupper((unsigned char)digits[length]) != 'E') {
        length++;
    }
    put(out, length == 0 || *digits == '.' ? "0" : ""); /* none: a name without a value */
    put_part(out, digits, length - (length > 0 && digits[length - 1] == '.'));
    if (length < token.length) {
        size_t first = length + 1 + (digits[length + 1] == '+' || digits[length + 1] == '-');
        while (digits[first] == '0' && first + 1 < token.length) {
            first++;
        }
        put(out, digits[length + 1] == '-' ? "\\cdot 10^{-" : "\\cdot 10^{");
        put_part(out, digits + first, token.length - first);
        put(out, "}");
    }
}

static void put_term(page *out, size_t term);

static size_t ungrouped(const page *out, size_t term)
{
    while (term_at(out, term)->kind == TERM_GROUP) {
        term = term_at(out, term)->first;
    }
    return term;
}

static bool is_product(const page *out, const pp_term *x)
{
    int joiner = x->kind == TERM_CHAIN ? term_at(out, term_at(out, x->first)->next)->joiner : 0;
    return joiner == '*' || joiner == '/' || joiner == '^';
}

static bool has_exponent(const page *out, const pp_term *x)
{
    return x->kind == TERM_NUMBER &&
           strspn(text_of(out, x->token), "0123456789.") < x->token.length;
}

/* Each mark in the pattern takes the next of the siblings: # without parentheses, ~ with them
 * unless it is a product, and @ with them unless it is one symbol. */
static void put_pattern(page *out, const char *pattern, size_t term)
{
    for (; *pattern; pattern++) {
        if (!strchr("#~@", *pattern)) {
            put_part(out, pattern, 1);
            continue;
        }
        const pp_term *x = term_at(out, ungrouped(out, term));
        bool bracketed = (x->kind > TERM_CALL || has_exponent(out, x)) && *pattern != '#' &&
                         !(*pattern == '~' && is_product(out, x));
        put(out, bracketed ? "\\left(" : "");
        put_term(out, ungrouped(out, term));
        put(out, bracketed ? "\\right)" : "");
        term = term_at(out, term)->next;
    }
}

static void put_arguments(page *out, size_t term)
{
    put(out, "\\left(");
    for (; term; term = term_at(out, term)->next) {
        put_pattern(out, term_at(out, term)->next ? "#, " : "#", term);
    }
    put(out, "\\right)");
}

static void put_call(page *out, const pp_term *call)
{
    static const char *const patterns[][2] = {{"sqrt", "\\sqrt{#}"},
                                              {"abs", "\\left|#\\right|"},
                                              {"flr", "\\left\\lfloor #\\right\\rfloor "},
                                              {"delay", "#\\left(t - ~\\right)"},
                                              {"lap", "\\nabla^2 @"},
                                              {"div", "\\nabla\\cdot\\left(~\\,\\nabla @\\right)"},
                                              {"log", "\\ln\\left(#\\right)"},
                                              {"log10", "\\log_{10}\\left(#\\right)"},
                                              {"besselj", "J_{#}\\left(#\\right)"},
                                              {"bessely", "Y_{#}\\left(#\\right)"},
                                              {"besseli", "I_{#}\\left(#\\right)"}};
    bool own = (out->own_lap && pp_syntax_is(out->syntax, call->token, "lap")) ||
               (out->own_div && pp_syntax_is(out->syntax, call->token, "div"));
    for (size_t i = 0; i < PP_COUNT(patterns) && !own; i++) {
        if (pp_syntax_is(out->syntax, call->token, patterns[i][0])) {
            put_pattern(out, patterns[i][1], call->first);
            return;
        }
    }
    static const char UPRIGHT[] = "exp ln sin cos tan asin acos atan atan2 sinh cosh tanh erf erfc "
                                  "lgamma sign heav min max mod shift ";
    if (is_listed(text_of(out, call->token), call->token.length, UPRIGHT)) {
        put(out, "\\operatorname{");
        put_part(out, text_of(out, call->token), call->token.length);
        put(out, "}");
    } else {
        put_name(out, call->token, false);
    }
    put_arguments(out, call->first);
}

static void put_operand(page *out, size_t term)
{
    if (term_at(out, term)->kind == TERM_NEGATE) {
        put_pattern(out, "@", term);
    } else {
        put_term(out, term);
    }
}

/* Whether the term's first symbol is a digit, which must not touch the factor before it. */
static bool starts_with_digit(const page *out, size_t term)
{
    while (term_at(out, term)->kind == TERM_CHAIN) {
        term = term_at(out, term)->first;
    }
    return term_at(out, term)->kind == TERM_NUMBER ||
           *text_of(out, term_at(out, term)->token) == '[';
}

/* The factors from `first` up to `end` that are divisors, or those that are not. */
static void put_factors(page *out, size_t first, size_t end, bool divisors, bool in_fraction)
{
    size_t count = 0;
    for (size_t i = first; i != end; i = term_at(out, i)->next) {
        count += (i != first && term_at(out, i)->joiner == '/') == divisors;
    }
    for (size_t i = first, done = 0; i != end; i = term_at(out, i)->next) {
        if ((i != first && term_at(out, i)->joiner == '/') != divisors) {
            continue;
        }
        put(out, done == 0 ? "" : starts_with_digit(out, i) ? " \\cdot " : "\\,");
        if (count == 1 && in_fraction) {
            put_pattern(out, "#", i);
        } else {
            (done == 0 ? put_term : put_operand)(out, i);
        }
        done++;
    }
}

static const char *symbol_of(const page *out, int joiner)
{
    static const char *const wide[] = {" \\le ", " \\ge ", " = ", " \\ne "};
    static const char *const narrow[] = {" + ",       " - ", " \\cdot ", " \\vee ",
                                         " \\wedge ", " < ", " > "};
    static const char NARROW[] = "+-*|&<>";
    if (out->syntax->is_claim && (joiner == '&' || joiner == '|')) {
        return joiner == '&' ? "\\;\\text{and}\\;" : "\\;\\text{or}\\;";
    }
    return joiner >= TOKEN_AT_MOST ? wide[joiner - TOKEN_AT_MOST]
                                   : narrow[strchr(NARROW, joiner) - NARROW];
}

/* a*b/c/d*e is the fraction (a b)/(c d), times e. */
static void put_product(page *out, size_t first)
{
    for (size_t end = 0; first; first = end) {
        bool fraction = false;
        for (end = term_at(out, first)->next; end; end = term_at(out, end)->next) {
            int joiner = term_at(out, end)->joiner;
            if (joiner == '&' || (fraction && joiner == '*')) {
                break;
            }
            fraction |= joiner == '/';
        }
        put(out, fraction ? "\\frac{" : "");
        put_factors(out, first, end, false, fraction);
        if (fraction) {
            put(out, "}{");
            put_factors(out, first, end, true, true);
            put(out, "}");
        }
        put(out, !end ? "" : symbol_of(out, term_at(out, end)->joiner));
    }
}

static bool is_comparison(int joiner)
{
    return joiner == '<' || joiner == '>' || joiner >= TOKEN_AT_MOST;
}

/* A comparison is an Iverson bracket, and (a^b)^c shows its order. */
static void put_tight(page *out, size_t first)
{
    size_t second = term_at(out, first)->next;
    size_t count = 0;
    for (size_t i = second; i; i = term_at(out, i)->next) {
        put(out, count++ ? "\\left(" : "");
    }
    put(out, term_at(out, second)->joiner == '^' ? "{" : "\\left[");
    put_pattern(out, term_at(out, second)->joiner == '^' ? "@}" : "#", first);
    for (size_t i = second; i; i = term_at(out, i)->next) {
        int joiner = term_at(out, i)->joiner;
        put(out, i == second ? "" : "\\right)");
        put(out, joiner == '^' ? "" : symbol_of(out, joiner));
        put_pattern(out, joiner == '^' ? "^{#}" : i == second ? "#\\right]" : "#", i);
    }
}

static void put_chain(page *out, size_t first)
{
    int level = term_at(out, term_at(out, first)->next)->joiner;
    if (level == '*' || level == '/' || level == '&') {
        put_product(out, first);
    } else if (level == '^' || (is_comparison(level) && !out->syntax->is_claim)) {
        put_tight(out, first);
    } else {
        put_term(out, first);
        for (size_t i = term_at(out, first)->next; i; i = term_at(out, i)->next) {
            put(out, symbol_of(out, term_at(out, i)->joiner));
            (is_comparison(level) ? put_term : put_operand)(out, i);
        }
    }
}

static void put_if(page *out, size_t condition)
{
    size_t then = term_at(out, condition)->next;
    put_pattern(out, "\\left(#\\text{ if }", then);
    put_pattern(out, "#\\text{, else }", condition);
    put_pattern(out, "#\\right)", term_at(out, then)->next);
}

static void put_term(page *out, size_t term)
{
    const pp_term *x = term_at(out, term);
    switch (x->kind) {
    case TERM_NUMBER:
        put_number(out, x->token);
        break;
    case TERM_NAME:
        put_name(out, x->token, false);
        break;
    case TERM_COUNTER:
        put(out, "{i'}");
        break;
    case TERM_MEMBER:
        put_pattern(out, "\\left.#\\right|", term_at(out, x->first)->next);
        put_pattern(out, "_{#}", x->first);
        break;
    case TERM_CALL:
        put_call(out, x);
        break;
    case TERM_CHAIN:
        put_chain(out, x->first);
        break;
    case TERM_GROUP:
        put_pattern(out, "\\left(#\\right)", x->first);
        break;
    case TERM_NEGATE:
        put(out, "-");
        put_operand(out, x->first);
        break;
    case TERM_NOT:
        put_pattern(out, out->syntax->is_claim ? "\\text{not}\\;@" : "\\neg @", x->first);
        break;
    case TERM_IF:
        put_if(out, x->first);
        break;
    case TERM_SUM:
        put_pattern(out, "\\left(\\sum_{i'=#}^{#} ~\\right)", x->first);
        break;
    }
}

char *pp_syntax_term_tex(const pp_syntax *syntax, size_t term)
{
    page out = {syntax, .own_lap = true, .own_div = true};
    put_pattern(&out, "#", term);
    return out.text;
}

static void put_global(page *out, const pp_statement *global)
{
    static const char *const crossings[] = {"# \\searrow 0", "# = 0", "# \\nearrow 0"};
    put_pattern(out, crossings[global->direction + 1], global->formula);
    put(out, " &:\\quad ");
    for (size_t i = global->list; i; i = term_at(out, i)->next) {
        put_name(out, term_at(out, i)->token, false);
        put_pattern(out, term_at(out, i)->next ? " \\leftarrow #,\\; " : " \\leftarrow #",
                    term_at(out, i)->first);
    }
}

static void put_statement(page *out, const pp_statement *statement)
{
    if (statement->kind == STATEMENT_GLOBAL) {
        put_global(out, statement);
    } else {
        bool equation = statement->kind == STATEMENT_EQUATION;
        put(out, equation && out->in_space ? "\\partial_t " : "");
        put_name(out, statement->name, equation && !out->in_space && !out->syntax->is_map);
        put(out, equation && out->syntax->is_map ? "(t+1)" : "");
        if (statement->list) {
            put_arguments(out, statement->list);
        }
        put_pattern(out, " &= #", statement->formula);
    }
    if (statement->range.at) {
        char *range = pp_format(",\\qquad j = %ld, \\ldots, %ld", statement->range.first,
                                statement->range.last);
        put(out, range);
        free(range);
    }
    put(out, "\n");
}

char *pp_syntax_tex(const pp_syntax *syntax, bool in_space)
{
    static const pp_statement_kind order[] = {
        STATEMENT_EQUATION, STATEMENT_GLOBAL, STATEMENT_FIXED, STATEMENT_FUNCTION,
        STATEMENT_DERIVED,  STATEMENT_NUMBER, STATEMENT_AUX};
    page out = {syntax, .in_space = in_space};
    for (size_t i = 0; i < syntax->statement_count; i++) {
        const pp_statement *statement = &syntax->statements[i];
        if (statement->kind == STATEMENT_FUNCTION) {
            out.own_lap |= pp_syntax_is(syntax, statement->name, "lap");
            out.own_div |= pp_syntax_is(syntax, statement->name, "div");
        }
    }
    put(&out, "");
    for (size_t k = 0; k < PP_COUNT(order); k++) {
        for (size_t i = 0; i < syntax->statement_count; i++) {
            if (syntax->statements[i].kind == order[k]) {
                put_statement(&out, &syntax->statements[i]);
            }
        }
    }
    return out.text;
}
