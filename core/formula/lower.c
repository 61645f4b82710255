/* Turns terms into nodes. A quantity is lowered once, and a function once for each set of
 * arguments; a count of the terms stops what would still grow out of proportion. */
#include "core/formula/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A bracket is up to five terms deep: itself, three chains and a sign. */
enum {
    DEEPEST = 5 * PP_MODEL_MAX_NESTING + 5
};

static const pp_term *term_at(const pp_reader *reader, size_t term)
{
    return &reader->syntax->terms[term];
}

static unsigned uses(const pp_reader *reader, pp_node node)
{
    return reader->graph->nodes[node].uses;
}

static size_t line_of(const pp_scope *scope)
{
    return scope->symbol ? scope->symbol->statement->line : 0;
}

double pp_reader_constant(pp_reader *reader, const pp_scope *scope, size_t term)
{
    pp_node node = pp_reader_lower(reader, scope, term);
    size_t at = term_at(reader, term)->token.at;
    if (uses(reader, node) & USES_POINT) {
        pp_source_fail(reader->source, at, "define a changing quantity as name=formula",
                       "this value must not depend on the time or a variable");
    } else if (!isfinite(reader->graph->values[node])) {
        pp_source_fail(reader->source, at, "is there a division by 0?", "this value is not finite");
    }
    return reader->source->failed ? 0 : reader->graph->values[node];
}

/* A whole number that shapes the graph. XPPAUT drops any fraction. */
static double pinned(pp_reader *reader, const pp_scope *scope, size_t term)
{
    struct pp_model_code *code = reader->model->code;
    pp_node node = pp_reader_lower(reader, scope, term);
    double value = reader->graph->values[node];
    if ((uses(reader, node) & USES_POINT) || !isfinite(value)) {
        pp_source_fail(reader->source, term_at(reader, term)->token.at,
                       "use numbers, parameters, [j] and i'",
                       "a variable range of a sum or a shift is not supported");
    } else if (uses(reader, node)) {
        code->pinned = pp_grow(code->pinned, &code->pinned_capacity, code->pinned_count + 1,
                               sizeof *code->pinned);
        code->pinned[code->pinned_count++] = (pp_located){node, line_of(scope)};
    }
    return reader->source->failed ? 0 : trunc(value);
}

pp_node pp_reader_value(pp_reader *reader, pp_symbol *symbol)
{
    const pp_statement *statement = symbol->statement;
    if (symbol->progress == SYMBOL_OPEN) {
        pp_source_fail(reader->source, statement->name.at, "a rate is written x'=...",
                       "'%s' is defined in terms of itself", symbol->name);
    } else if (symbol->progress == SYMBOL_WAITING) {
        symbol->progress = SYMBOL_OPEN;
        pp_scope scope = {symbol};
        if (statement->kind <= STATEMENT_NUMBER) {
            double value = pp_reader_constant(reader, &scope, statement->formula);
            symbol->node = statement->kind == STATEMENT_NUMBER
                               ? pp_graph_number(reader->graph, value)
                               : pp_graph_leaf(reader->graph, OP_PARAMETER, symbol->number, 0);
            reader->graph->values[symbol->node] = value;
        } else {
            symbol->node = pp_reader_lower(reader, &scope, statement->formula);
        }
        symbol->progress = SYMBOL_DONE;
        if (statement->kind == STATEMENT_DERIVED && (uses(reader, symbol->node) & USES_POINT)) {
            pp_source_fail(reader->source, statement->name.at, "drop the ! to let it change",
                           "'%s' is derived from parameters, but depends on the time or a variable",
                           symbol->name);
        }
    }
    return reader->global && symbol->assigned_by == reader->global ? symbol->assigned
                                                                   : symbol->node;
}

static pp_node use(pp_reader *reader, pp_symbol *symbol, size_t at)
{
    if (symbol->statement->kind == STATEMENT_FUNCTION) {
        pp_source_fail(reader->source, at, "give it its arguments", "'%s' is a function",
                       symbol->name);
        return NODE_ZERO;
    }
    if (symbol->statement->kind == STATEMENT_FIXED && symbol->progress == SYMBOL_WAITING) {
        pp_source_warn(reader->source, at,
                       "'%s' is defined further down. Here it has its present value, but in "
                       "XPPAUT that of the evaluation before",
                       symbol->name);
    }
    if (symbol->statement->kind == STATEMENT_PARAMETER && reader->global &&
        symbol->assigned_by == reader->global) {
        pp_source_warn(reader->source, at,
                       "'%s' has its new value here, but XPPAUT sets a parameter only after all of "
                       "a global's assignments",
                       symbol->name);
    }
    symbol->is_used = true;
    return pp_reader_value(reader, symbol);
}

static const pp_node *argument(pp_reader *reader, const pp_scope *scope, pp_token token,
                               const char *name)
{
    size_t term = scope->arguments ? scope->symbol->statement->list : 0;
    for (size_t i = 0; term; term = term_at(reader, term)->next, i++) {
        pp_name_text own;
        pp_reader_spell(reader, scope->symbol, term_at(reader, term)->token, own);
        if (strcasecmp(own, name) != 0) {
            continue;
        }
        const pp_symbol *hidden = pp_reader_find(reader, name, false);
        if (hidden && hidden->statement->kind <= STATEMENT_DERIVED && strcmp(own, name) != 0 &&
            strcmp(hidden->name, name) == 0) {
            pp_reader_clash(reader, term_at(reader, term)->token, own, hidden->statement->name,
                            name);
        }
        pp_reader_respell(reader, token, own);
        return &scope->arguments[i];
    }
    return NULL;
}

static pp_node lower_name(pp_reader *reader, const pp_scope *scope, pp_token token)
{
    pp_name_text name;
    pp_reader_spell(reader, scope->symbol, token, name);
    if (reader->source->code[token.at] == '[' && !name[strspn(name, "-0123456789")]) {
        int next = pp_syntax_scan(reader->syntax, token.at + token.length).kind;
        if (*name == '-' && (next == '^' || next == '<' || next == '>' || next > TOKEN_NAME)) {
            pp_source_warn(reader->source, token.at,
                           "XPPAUT pastes a negative index as text, and so takes its minus sign "
                           "last. Write (%.*s)",
                           PP_TOKEN_TEXT(reader->syntax, token));
        }
        return pp_graph_number(reader->graph, (double)strtol(name, NULL, 10));
    }
    const pp_node *given = argument(reader, scope, token, name);
    if (given) {
        return *given;
    }
    pp_symbol *symbol = pp_reader_find(reader, name, false);
    if (symbol) {
        pp_reader_respell(reader, token, symbol->name);
        return use(reader, symbol, token.at);
    }
    if (strcasecmp(name, "t") == 0 || strcasecmp(name, "pi") == 0) {
        pp_reader_respell(reader, token, name[1] ? "pi" : "t");
        return name[1] ? pp_graph_number(reader->graph, M_PI) : NODE_TIME;
    }
    if (pp_reader_find(reader, name, true)) {
        pp_source_fail(reader->source, token.at, "define it without aux, and show that with aux",
                       "'%s' is an aux, which is only for output", name);
    }
    pp_reader_unknown(reader, token, name, false);
    return NODE_ZERO;
}

static pp_node lower_shift(pp_reader *reader, const pp_scope *scope, size_t base)
{
    pp_token token = term_at(reader, base)->token;
    pp_name_text name = "";
    if (term_at(reader, base)->kind == TERM_NAME) {
        pp_reader_spell(reader, scope->symbol, token, name);
    }
    const pp_symbol *symbol = pp_reader_find(reader, name, false);
    if (!symbol || symbol->statement->kind > STATEMENT_FIXED) {
        pp_source_fail(reader->source, token.at, "write it like shift(x0,i')",
                       "a shift must start from a declared name");
        return NODE_ZERO;
    }
    double steps = pinned(reader, scope, term_at(reader, base)->next);
    double place = (double)symbol->place + steps;
    if (place < 0 || place >= (double)reader->row_count ||
        (place < (double)reader->constant_count) != (symbol->place < reader->constant_count)) {
        pp_source_fail(reader->source, token.at, "check the range of the sum",
                       "nothing is declared %g places from '%s'", steps, name);
        return NODE_ZERO;
    }
    return use(reader, reader->row[(size_t)place], token.at);
}

static pp_node lower_delay(pp_reader *reader, const pp_scope *scope, const pp_term *call,
                           bool shifted)
{
    size_t global = reader->global; /* no assignment changes the past */
    reader->global = 0;
    pp_node state = (shifted ? lower_shift : pp_reader_lower)(reader, scope, call->first);
    reader->global = global;
    size_t last = term_at(reader, call->first)->next;
    last = shifted ? term_at(reader, last)->next : last;
    pp_node delay = pp_reader_lower(reader, scope, last);
    size_t at = term_at(reader, last)->token.at;

    pp_model *model = reader->model;
    size_t k = 0;
    while (k < model->delay_count && model->code->delays[k].node != delay) {
        k++;
    }
    if (reader->graph->nodes[state].op != OP_STATE) {
        pp_source_fail(reader->source, term_at(reader, call->first)->token.at,
                       "delay each variable in it, as in delay(x,tau)*delay(y,tau)",
                       "only a variable can be delayed");
    } else if (uses(reader, delay) & USES_POINT) {
        pp_source_fail(reader->source, at, "a delay may depend only on parameters",
                       "variable delays are not supported");
    } else if (!(reader->graph->values[delay] >= 0 && reader->graph->values[delay] < INFINITY)) {
        pp_source_fail(reader->source, at, "x(t-1) is written delay(x,1)",
                       "this delay is negative or not finite");
    } else if (k == PP_MODEL_MAX_DELAYS) {
        pp_source_fail(reader->source, at, "use fewer", "the file is past the limit of %d delays",
                       PP_MODEL_MAX_DELAYS);
    }
    if (reader->source->failed || delay == NODE_ZERO) {
        return state;
    }
    if (k == model->delay_count) {
        model->code->delays[model->delay_count++] = (pp_located){delay, line_of(scope)};
    }
    reader->delayed_at = reader->delayed_at ? reader->delayed_at : call->token.at;
    return pp_graph_leaf(reader->graph, OP_DELAYED, reader->graph->nodes[state].a, (uint32_t)k);
}

/* lap(u) is div(1,u). Where space is even both are 0, which is how they are first read. */
static pp_node lower_transport(pp_reader *reader, const pp_scope *scope, const pp_term *call)
{
    struct pp_model_code *code = reader->model->code;
    size_t second = term_at(reader, call->first)->next;
    pp_node coefficient = second ? pp_reader_lower(reader, scope, call->first) : NODE_ONE;
    pp_node potential = pp_reader_lower(reader, scope, second ? second : call->first);
    reader->spatial_at = reader->spatial_at ? reader->spatial_at : call->token.at;
    if ((uses(reader, coefficient) | uses(reader, potential)) & USES_SEED) {
        pp_source_fail(reader->source, call->token.at, "a term may have two derivatives in space",
                       "lap or div within another is not supported");
    }
    if (!reader->in_space) {
        return NODE_ZERO;
    }
    /* To the graph it is a seed: a value from outside, by which the rates can be differentiated.
     * The seeds of instance.c have small second labels, which this one stays clear of. */
    size_t known = reader->graph->count;
    pp_node leaf = pp_graph_leaf(reader->graph, OP_SEED, coefficient, ~potential);
    if (leaf >= known) {
        code->transports = pp_grow(code->transports, &code->transport_capacity,
                                   code->transport_count + 1, sizeof *code->transports);
        code->transports[code->transport_count++] = (pp_transport){leaf, coefficient, potential};
    }
    return leaf;
}

static size_t count_siblings(const pp_reader *reader, size_t term)
{
    size_t count = 0;
    for (; term; term = term_at(reader, term)->next) {
        count++;
    }
    return count;
}

static pp_node apply(pp_reader *reader, const pp_scope *scope, pp_symbol *function, size_t term)
{
    pp_graph *calls = &reader->calls;
    size_t moment = reader->global ? reader->model->code->assignment_count + 1 : 0;
    pp_node key =
        pp_graph_leaf(calls, OP_STATE, (uint32_t)(function - reader->symbols), (uint32_t)moment);
    key = pp_graph_leaf(calls, OP_SEED, key, scope->in_sum ? scope->counter + 1 : 0);
    pp_node arguments[PP_MAX_ARGUMENTS];
    for (size_t i = 0; term; term = term_at(reader, term)->next, i++) {
        arguments[i] = pp_reader_lower(reader, scope, term);
        key = pp_graph_leaf(calls, OP_SEED, key, arguments[i]);
    }
    if (calls->values[key] == 0) { /* it holds the node + 1 */
        if (function->progress == SYMBOL_OPEN) {
            pp_source_fail(reader->source, function->statement->name.at, "write the terms out",
                           "'%s' calls itself", function->name);
        }
        function->progress = SYMBOL_OPEN;
        pp_scope inner = {function, arguments, scope->in_sum, scope->counter};
        pp_node result = pp_reader_lower(reader, &inner, function->statement->formula);
        calls->values[key] = result + 1;
        function->progress = SYMBOL_WAITING;
    }
    return (pp_node)calls->values[key] - 1;
}

static void refuse_call(pp_reader *reader, pp_token token, const char *name,
                        const pp_symbol *symbol)
{
    if (symbol) {
        pp_source_fail(reader->source, token.at + token.length,
                       symbol->statement->kind != STATEMENT_EQUATION ? "is a * missing?"
                       : reader->syntax->is_map
                           ? "x(t) is written x, and x(t-1) needs a variable of its own: y(t+1)=x"
                           : "is a * missing? A past value is written delay(x,tau)",
                       "'%s' is no function", name);
    }
    pp_reader_unknown(reader, token, name, true);
}

static pp_node lower_call(pp_reader *reader, const pp_scope *scope, const pp_term *call)
{
    pp_name_text name;
    pp_reader_spell(reader, scope->symbol, call->token, name);
    pp_symbol *symbol = pp_reader_find(reader, name, false);
    bool own = symbol && symbol->statement->kind == STATEMENT_FUNCTION;
    static const pp_builtin LAP = {"lap", 1};
    static const pp_builtin DIV = {"div", 2};
    const pp_builtin *builtin = own                            ? NULL
                                : strcasecmp(name, "lap") == 0 ? &LAP
                                : strcasecmp(name, "div") == 0 ? &DIV
                                                               : pp_builtin_find(name);
    if (!own && !builtin) {
        refuse_call(reader, call->token, name, symbol);
        return NODE_ZERO;
    }
    pp_reader_respell(reader, call->token, own ? symbol->name : builtin->name);
    size_t wanted = own ? count_siblings(reader, symbol->statement->list) : builtin->arguments;
    size_t given = count_siblings(reader, call->first);
    if (given != wanted) {
        pp_source_fail(
            reader->source, call->token.at,
            builtin == &DIV  ? "write div(a,u) for the divergence of a times the gradient of u"
            : given < wanted ? "too few"
                             : "too many",
            "'%s' takes %zu argument%s, not %zu", name, wanted, wanted > 1 ? "s" : "", given);
        return NODE_ZERO;
    }
    if (own) {
        symbol->is_used = true;
        return apply(reader, scope, symbol, call->first);
    }
    if (builtin == &LAP || builtin == &DIV) {
        return lower_transport(reader, scope, call);
    }
    if (strncmp(builtin->name, "del", 3) == 0) {
        return lower_delay(reader, scope, call, wanted == 3);
    }
    if (strcmp(builtin->name, "shift") == 0) {
        return lower_shift(reader, scope, call->first);
    }
    pp_node a = strncmp(builtin->name, "bessel", 6) == 0
                    ? pp_graph_number(reader->graph, pinned(reader, scope, call->first))
                    : pp_reader_lower(reader, scope, call->first);
    pp_node b = pp_reader_lower(reader, scope, term_at(reader, call->first)->next);
    pp_node result = pp_builtin_apply(reader->graph, builtin, a, b);
    if (strcmp(builtin->name, "mod") == 0) {
        pp_reader_check_mod(reader, call->token.at, a, b, result);
    }
    return result;
}

/* A branch that numbers rule out is not read, so it may shift past the end of an array. */
static pp_node lower_if(pp_reader *reader, const pp_scope *scope, size_t first)
{
    size_t second = term_at(reader, first)->next;
    size_t third = term_at(reader, second)->next;
    pp_node condition = pp_reader_lower(reader, scope, first);
    if (!uses(reader, condition) && !isnan(reader->graph->values[condition])) {
        return pp_reader_lower(reader, scope, condition == NODE_ZERO ? third : second);
    }
    pp_node then = pp_reader_lower(reader, scope, second);
    return pp_graph_if(reader->graph, condition, then, pp_reader_lower(reader, scope, third));
}

static pp_node lower_sum(pp_reader *reader, const pp_scope *scope, size_t first)
{
    size_t second = term_at(reader, first)->next;
    double from = pinned(reader, scope, first);
    double to = pinned(reader, scope, second);
    pp_scope inner = {scope->symbol, scope->arguments, true};
    pp_node sum = NODE_ZERO;
    for (size_t i = 0; (double)i <= to - from && !reader->source->failed; i++) {
        reader->counter = inner.counter = pp_graph_number(reader->graph, from + (double)i);
        pp_node summand = pp_reader_lower(reader, &inner, term_at(reader, second)->next);
        sum = pp_graph_binary(reader->graph, OP_ADD, sum, summand);
    }
    return sum;
}

static pp_node lower_term(pp_reader *reader, const pp_scope *scope, const pp_term *term)
{
    switch (term->kind) {
    case TERM_NUMBER:
        return pp_graph_number(reader->graph, term->value);
    case TERM_NAME:
        return lower_name(reader, scope, term->token);
    case TERM_COUNTER:
        if (!scope->in_sum) {
            pp_source_fail(reader->source, term->token.at, "write sum(first,last)of(formula)",
                           "i' counts only within a sum");
        } else if (reader->counter != scope->counter) {
            pp_source_warn(reader->source, term->token.at,
                           "this i' is the outer sum's here, but XPPAUT has what the inner sum "
                           "left of it. Put the inner sum last");
        }
        return scope->counter;
    case TERM_CALL:
        return lower_call(reader, scope, term);
    case TERM_IF:
        return lower_if(reader, scope, term->first);
    case TERM_SUM:
        return lower_sum(reader, scope, term->first);
    default:
        break;
    }
    pp_node node = pp_reader_lower(reader, scope, term->first);
    for (size_t i = term_at(reader, term->first)->next; i; i = term_at(reader, i)->next) {
        pp_node operand = pp_reader_lower(reader, scope, i);
        int joiner = term_at(reader, i)->joiner;
        if (joiner != '+' && joiner != '-' && joiner != '|') {
            pp_reader_check_not(reader, i);
        }
        node = pp_builtin_join(reader->graph, joiner, node, operand);
    }
    if (term->kind == TERM_NEGATE) {
        pp_reader_check_not(reader, term->first);
    }
    return term->kind == TERM_NEGATE ? pp_graph_unary(reader->graph, OP_NEGATE, node)
           : term->kind == TERM_NOT  ? pp_graph_if(reader->graph, node, NODE_ZERO, NODE_ONE)
                                     : node;
}

pp_node pp_reader_lower(pp_reader *reader, const pp_scope *scope, size_t term)
{
    size_t at = term_at(reader, term)->token.at;
    if (reader->source->failed || !term) {
        return NODE_ZERO;
    }
    if (++reader->terms > PP_MODEL_MAX_TERMS || reader->graph->count > PP_MODEL_MAX_TERMS) {
        pp_source_fail(reader->source, at, "name a repeated part once, as a quantity of its own",
                       "with arrays, sums and functions written out, the file is past the limit "
                       "of %d terms",
                       PP_MODEL_MAX_TERMS);
    } else if (reader->depth == DEEPEST) {
        pp_source_fail(reader->source, at, "define each quantity above its use",
                       "the nesting of definitions is past the limit of %d", PP_MODEL_MAX_NESTING);
    }
    reader->depth++;
    pp_node node =
        reader->source->failed ? NODE_ZERO : lower_term(reader, scope, term_at(reader, term));
    reader->depth--;
    return node;
}
