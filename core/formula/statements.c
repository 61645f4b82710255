/* Sorts each line into a statement, as XPPAUT does: by what follows its first name, and if that
 * name is a command, by its first letters. */
#include "core/formula/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *text_of(const pp_syntax *syntax, pp_token token)
{
    return syntax->source->code + token.at;
}

static void add(pp_syntax *syntax, pp_statement statement)
{
    bool listed = statement.kind == STATEMENT_PARAMETER || statement.kind == STATEMENT_NUMBER ||
                  statement.kind == STATEMENT_INIT;
    if (!listed || memchr(text_of(syntax, statement.name), '[', statement.name.length)) {
        statement.range = syntax->range;
    }
    statement.line = syntax->line;
    syntax->statements = pp_grow(syntax->statements, &syntax->statement_capacity,
                                 syntax->statement_count + 1, sizeof statement);
    syntax->statements[syntax->statement_count++] = statement;
}

static pp_token name(pp_syntax *syntax)
{
    pp_token token = syntax->token;
    pp_syntax_expect(syntax, TOKEN_NAME,
                     token.kind == TOKEN_NUMBER ? "a name should be here; decimals take a point"
                                                : "a name should be here");
    return token;
}

static void end_line(pp_syntax *syntax)
{
    pp_syntax_accept(syntax, ';');
    int kind = syntax->token.kind;
    if (kind != TOKEN_END) {
        pp_syntax_unexpected(syntax, kind == ')'                  ? "this closes no ("
                                     : kind == ',' || kind == '=' ? "a line holds one definition"
                                                                  : "is an operator missing?");
    }
}

static void define(pp_syntax *syntax, pp_statement statement)
{
    pp_syntax_expect(syntax, '=', "an = should be here");
    statement.formula = pp_syntax_formula(syntax);
    add(syntax, statement);
    if (statement.kind != STATEMENT_HISTORY) {
        end_line(syntax);
    }
}

static void read_list(pp_syntax *syntax, pp_statement_kind kind)
{
    while (syntax->token.kind != TOKEN_END) {
        if (pp_syntax_accept(syntax, ',') || pp_syntax_accept(syntax, ';')) {
            continue;
        }
        pp_syntax_check_semicolon(syntax, syntax->token.at);
        pp_statement item = {.kind = kind, .name = name(syntax)};
        if (kind == STATEMENT_INIT && pp_syntax_accept(syntax, '(')) {
            pp_source_fail(syntax->source, item.name.at, "write either init x=1 or x(0)=1",
                           "init takes a bare name");
        } else if (pp_syntax_accept(syntax, '=')) {
            item.formula = pp_syntax_listed_value(syntax, item.name);
        } else {
            item.formula = pp_syntax_term(syntax, TERM_NUMBER, (pp_token){0});
            pp_source_warn(syntax->source, item.name.at, "'%.*s' has no value, and so is 0",
                           PP_TOKEN_TEXT(syntax, item.name));
        }
        add(syntax, item);
    }
}

static void read_global(pp_syntax *syntax, pp_token word)
{
    static const char FORM[] = "write it like: global 1 x-1 {x=0; y=y+1}";
    pp_statement global = {.kind = STATEMENT_GLOBAL, .name = word};
    global.direction = pp_syntax_accept(syntax, '-') ? -1 : 1;
    pp_syntax_accept(syntax, '+');
    if (pp_syntax_is(syntax, syntax->token, "0")) {
        global.direction = 0;
    } else if (!pp_syntax_is(syntax, syntax->token, "1")) {
        pp_syntax_unexpected(syntax, "the direction 1, -1 or 0 should be here");
    }
    pp_syntax_advance(syntax);
    syntax->previous = (pp_token){0};
    bool braced = pp_syntax_accept(syntax, '{');
    global.formula = pp_syntax_formula(syntax);
    if (braced) {
        pp_syntax_expect(syntax, '}', FORM);
    }
    pp_syntax_expect(syntax, '{', FORM);
    size_t last = 0;
    do {
        size_t target = pp_syntax_term(syntax, TERM_NAME, name(syntax));
        pp_syntax_expect(syntax, '=', FORM);
        size_t formula = pp_syntax_formula(syntax);
        syntax->terms[target].first = formula;
        *(last ? &syntax->terms[last].next : &global.list) = target;
        last = target;
    } while (pp_syntax_accept(syntax, ';') && syntax->token.kind != '}');
    pp_syntax_expect(syntax, '}', FORM);
    end_line(syntax);
    add(syntax, global);
}

/* XPPAUT takes any label, such as I(mA). Ours must serve as a key, so that becomes I_mA_. */
static void read_aux(pp_syntax *syntax)
{
    char *label = syntax->source->code + syntax->token.at;
    size_t length = strcspn(label, "=");
    while (label[length] && length > 0 && label[length - 1] == ' ') {
        length--;
    }
    for (size_t i = syntax->token.length; label[length] && i < length; i++) {
        label[i] = isalnum((unsigned char)label[i]) ? label[i] : '_';
    }
    pp_syntax_move_to(syntax, syntax->token.at);
    define(syntax, (pp_statement){.kind = STATEMENT_AUX, .name = name(syntax)});
}

/* The t+1 of x(t+1)=... As in XPPAUT, one such line makes every equation a map. */
static void read_next_time(pp_syntax *syntax)
{
    static const char *const words[] = {"t", "+", "1"};
    for (size_t i = 0; i < PP_COUNT(words); i++) {
        if (!pp_syntax_is(syntax, syntax->token, words[i])) {
            pp_syntax_unexpected(syntax, "write a map as x(t+1)=...");
        }
        pp_syntax_advance(syntax);
    }
    syntax->is_map = true;
}

/* After "name(": a start, a map or a function. */
static void read_bracketed(pp_syntax *syntax, pp_token word)
{
    pp_statement statement = {.kind = STATEMENT_FUNCTION, .name = word};
    if (pp_syntax_is(syntax, syntax->token, "0")) {
        statement.kind = STATEMENT_HISTORY;
        pp_syntax_advance(syntax);
    } else if (pp_syntax_scan(syntax, syntax->token.at + syntax->token.length).kind == '+') {
        statement.kind = STATEMENT_EQUATION;
        read_next_time(syntax);
    } else {
        size_t last = 0;
        size_t count = 0;
        do {
            pp_token argument = name(syntax);
            if (++count > PP_MAX_ARGUMENTS) {
                pp_source_fail(syntax->source, argument.at, "parameters need not be passed",
                               "a function is past the limit of %d arguments", PP_MAX_ARGUMENTS);
            }
            size_t term = pp_syntax_term(syntax, TERM_NAME, argument);
            *(last ? &syntax->terms[last].next : &statement.list) = term;
            last = term;
        } while (pp_syntax_accept(syntax, ','));
    }
    pp_syntax_expect(syntax, ')', "write a function as f(x,y)=..., and a start as x(0)=...");
    define(syntax, statement);
}

static void read_further_starts(pp_syntax *syntax)
{
    while (pp_syntax_accept(syntax, ',') || pp_syntax_accept(syntax, ';') ||
           syntax->token.kind == TOKEN_NAME) {
        pp_token word = syntax->token;
        if (word.kind != TOKEN_NAME ||
            strncmp(text_of(syntax, word) + word.length, "(0)", 3) != 0) {
            break;
        }
        pp_source_warn(
            syntax->source, word.at,
            "the start of '%.*s' is read here, but XPPAUT reads only the first on a line",
            PP_TOKEN_TEXT(syntax, word));
        pp_syntax_advance(syntax);
        pp_syntax_advance(syntax);
        read_bracketed(syntax, word);
    }
    end_line(syntax);
}

/* Whether the word is the command, or short for it. If not, a writer may have meant no command. */
static void check_spelling(pp_syntax *syntax, pp_token word, const char *command,
                           const char *effect)
{
    size_t length =
        word.length - (tolower((unsigned char)text_of(syntax, word)[word.length - 1]) == 's');
    if (strncasecmp(text_of(syntax, word), command, length) != 0) {
        pp_source_warn(syntax->source, word.at,
                       "as in XPPAUT, '%.*s' %s, like any word that starts with '%c'",
                       PP_TOKEN_TEXT(syntax, word), effect, *command);
    }
}

/* Gives false at the end of the model. */
static bool read_command(pp_syntax *syntax, pp_token word)
{
    static const char *const refused[][2] = {{"w", "noise (wiener) is"},
                                             {"ma", "noise (markov) is"},
                                             {"ta", "tables are"},
                                             {"vo", "integral equations are"},
                                             {"sp", "networks (special) are"},
                                             {"so", "algebraic equations are"},
                                             {"ex", "compiled libraries are"}};
    for (size_t i = 0; i < PP_COUNT(refused); i++) {
        if (pp_syntax_starts_with(syntax, word, refused[i][0])) {
            pp_syntax_refuse(syntax, word.at, refused[i][1]);
            return false;
        }
    }
    if (pp_syntax_is(syntax, word, "d") && strchr(text_of(syntax, word), '=')) {
        pp_source_fail(syntax->source, word.at, "write dx/dt=... without the space",
                       "a lone d ends the file");
    }
    if (pp_syntax_starts_with(syntax, word, "d")) {
        check_spelling(syntax, word, "done", "ends the file");
        return false;
    }
    if (pp_syntax_starts_with(syntax, word, "p")) {
        check_spelling(syntax, word, "parameter", "declares parameters");
        read_list(syntax, STATEMENT_PARAMETER);
    } else if (pp_syntax_starts_with(syntax, word, "n")) {
        check_spelling(syntax, word, "number", "declares numbers");
        read_list(syntax, STATEMENT_NUMBER);
    } else if (pp_syntax_starts_with(syntax, word, "i")) {
        check_spelling(syntax, word, "initial", "sets start values");
        read_list(syntax, STATEMENT_INIT);
    } else if (pp_syntax_starts_with(syntax, word, "au")) {
        read_aux(syntax);
    } else if (pp_syntax_starts_with(syntax, word, "g")) {
        read_global(syntax, word);
    } else if (pp_syntax_starts_with(syntax, word, "op")) {
        pp_source_warn(syntax->source, word.at, "no other file is read: give options after @");
    } else if (pp_syntax_starts_with(syntax, word, "b") && !strchr(text_of(syntax, word), '=')) {
        /* a boundary condition, which no initial value problem reads */
    } else if (pp_syntax_starts_with(syntax, word, "se")) {
        pp_syntax_set(syntax, word.at + word.length);
    } else if (!pp_syntax_starts_with(syntax, word, "on") && !pp_syntax_is(syntax, word, "end")) {
        pp_source_fail(
            syntax->source, word.at,
            "the commands are par, number, init, aux, global, set and done; # starts a comment",
            "unknown command '%.*s'", PP_TOKEN_TEXT(syntax, word));
    }
    return true;
}

/* Whether the line begins like D^a x=, caputo x= or caputo(x,0.9)=. */
static bool is_fraction(const pp_syntax *syntax, pp_token word, pp_token after)
{
    static const char *const words[] = {"caputo", "frac", "dalpha", "d_alpha", "dq", "cd"};
    const char *rest = text_of(syntax, after);
    const char *equals = strchr(rest, '=');
    bool named = false;
    for (size_t i = 0; i < PP_COUNT(words); i++) {
        named |= pp_syntax_starts_with(syntax, word, words[i]);
    }
    const char *number = strstr(rest, "0.");
    return equals && (after.kind == '^' || (named && after.kind == TOKEN_NAME) ||
                      (named && after.kind == '(' && number && number < equals));
}

static bool read_named(pp_syntax *syntax)
{
    pp_token word = name(syntax);
    pp_token after = syntax->token;
    if (pp_syntax_accept(syntax, '\'')) {
        if (syntax->token.kind == '\'' || syntax->token.kind == '(') {
            pp_source_fail(syntax->source, after.at,
                           "write x'=v and v'=..., and start with v(0)=...",
                           "an equation must be of first order");
        }
        define(syntax, (pp_statement){.kind = STATEMENT_EQUATION, .name = word});
    } else if (pp_syntax_accept(syntax, '/')) {
        if (!pp_syntax_starts_with(syntax, word, "d") || word.length == 1 ||
            !pp_syntax_is(syntax, name(syntax), "dt")) {
            pp_source_fail(syntax->source, word.at, "write dx/dt=... or x'=...",
                           "this is no equation");
        }
        pp_token variable = {TOKEN_NAME, word.at + 1, word.length - 1};
        define(syntax, (pp_statement){.kind = STATEMENT_EQUATION, .name = variable});
    } else if (is_fraction(syntax, word, after)) {
        pp_source_fail(syntax->source, word.at,
                       "write x'=...; a second order needs x'=v and v'=...",
                       "fractional order is not supported, and an equation must be of first order");
    } else if (after.kind == '=') {
        define(syntax, (pp_statement){.kind = STATEMENT_FIXED, .name = word});
    } else if (after.kind == '(' && strchr(text_of(syntax, after), '=')) {
        pp_syntax_advance(syntax);
        read_bracketed(syntax, word);
        read_further_starts(syntax);
    } else {
        return read_command(syntax, word);
    }
    return true;
}

/* "%[1..5]" opens a block, and the next line with a % closes it. Any other is a comment. */
static void read_block_mark(pp_syntax *syntax)
{
    if (!syntax->block.at && *text_of(syntax, syntax->token) == '[') {
        pp_syntax_advance(syntax);
        syntax->block = syntax->range;
    } else {
        syntax->block = (pp_index_range){0};
    }
}

static bool read_line(pp_syntax *syntax, size_t at)
{
    const char *line = syntax->source->code + at;
    syntax->range = syntax->block;
    pp_syntax_move_to(syntax, at);
    if (syntax->token.kind == TOKEN_NAME) {
        return read_named(syntax);
    }
    if (*line == '@') {
        pp_syntax_options(syntax, at + 1);
    } else if (pp_syntax_accept(syntax, '!')) {
        define(syntax, (pp_statement){.kind = STATEMENT_DERIVED, .name = name(syntax)});
    } else if (pp_syntax_accept(syntax, '%')) {
        read_block_mark(syntax);
    } else if (*line == '#') {
        pp_source_fail(syntax->source, at, "paste that file's text here",
                       "#include is not supported");
    } else if (*line == '0' && strchr(line, '=')) {
        pp_syntax_refuse(syntax, at, "algebraic equations are");
    } else if (line[strspn(line, "-=*_ ")]) {
        pp_syntax_unexpected(syntax, "to continue the line above, end it with \\");
    }
    return true;
}

pp_syntax pp_syntax_read(pp_source *source)
{
    pp_syntax syntax = {.source = source};
    pp_syntax_term(&syntax, TERM_NUMBER, (pp_token){0}); /* the term that stands for none */
    size_t at = 0;
    while (!source->failed && pp_source_next(source, &at, &syntax.line) && read_line(&syntax, at)) {
    }
    pp_syntax_settle_method(&syntax);
    if (syntax.block.at) {
        pp_source_fail(source, syntax.block.at, "close it with a line that holds only %",
                       "this block does not end");
    }
    return syntax;
}

void pp_syntax_free(pp_syntax *syntax)
{
    free(syntax->terms);
    free(syntax->statements);
    free(syntax->set_words);
}
