/* Gives each statement its role in the model. */
#include "core/formula/reader.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_TOTAL = 20; /* XPPAUT's */

static pp_model_name name_of(const pp_symbol *symbol, double value)
{
    pp_model_name name = {pp_format("%s", symbol->name), pp_format("%s", symbol->name), value,
                          symbol->statement->line};
    for (char *c = name.key; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
    }
    return name;
}

static size_t count_of(const pp_reader *reader, pp_statement_kind kind)
{
    size_t count = 0;
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        count += symbol->statement->kind == kind;
    }
    return count;
}

static void make_room(pp_reader *reader)
{
    pp_model *model = reader->model;
    struct pp_model_code *code = model->code;
    size_t variables = count_of(reader, STATEMENT_EQUATION);
    size_t parameters = count_of(reader, STATEMENT_PARAMETER);
    size_t aux = count_of(reader, STATEMENT_AUX);
    model->variables = pp_alloc(variables, sizeof(pp_model_name));
    model->parameters = pp_alloc(parameters, sizeof(pp_model_name));
    model->aux = pp_alloc(aux, sizeof(pp_model_name));
    code->rates = pp_alloc(variables, sizeof(pp_node));
    code->starts = pp_alloc(variables, sizeof(pp_node));
    code->histories = pp_alloc(variables, sizeof(pp_node));
    code->parameters = pp_alloc(parameters, sizeof(pp_node));
    code->aux = pp_alloc(aux, sizeof(pp_node));
    code->globals = pp_alloc(count_of(reader, STATEMENT_GLOBAL), sizeof(pp_global));
}

static void read_variables(pp_reader *reader)
{
    pp_model *model = reader->model;
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind != STATEMENT_EQUATION) {
            continue;
        }
        if (model->variable_count == PP_MODEL_MAX_VARIABLES) {
            pp_source_fail(reader->source, symbol->statement->name.at, "use fewer elements",
                           "the file is past the limit of %d variables", PP_MODEL_MAX_VARIABLES);
        }
        symbol->node = pp_graph_leaf(reader->graph, OP_STATE, (uint32_t)model->variable_count, 0);
        symbol->progress = SYMBOL_DONE;
        model->variables[model->variable_count++] = name_of(symbol, 0);
    }
}

static double option(pp_reader *reader, size_t which, double standard)
{
    size_t term = reader->syntax->options[which];
    return term ? pp_reader_constant(reader, &(pp_scope){0}, term) : standard;
}

static void read_times(pp_reader *reader)
{
    const pp_syntax *syntax = reader->syntax;
    pp_model *model = reader->model;
    model->t_start = reader->graph->values[NODE_TIME] = option(reader, OPTION_T0, 0);
    double total = fabs(option(reader, OPTION_TOTAL, DEFAULT_TOTAL));
    reader->allowed_delay = option(reader, OPTION_DELAY, 0);
    model->has_total = syntax->options[OPTION_TOTAL] != 0;
    model->is_map = syntax->is_map;
    model->t_end = model->t_start + (model->is_map ? floor(total) : total);
    if (!isfinite(model->t_end)) {
        pp_source_fail(reader->source, syntax->terms[syntax->options[OPTION_TOTAL]].token.at,
                       "the largest number is about 1e308", "the run has no end");
    }
}

static void read_aux(pp_reader *reader, pp_symbol *symbol)
{
    pp_model *model = reader->model;
    pp_node node = pp_reader_value(reader, symbol);
    const pp_symbol *other = pp_reader_find(reader, symbol->name, false);
    if (!other || other->statement->kind != STATEMENT_EQUATION) {
        model->code->aux[model->aux_count] = node;
        model->aux[model->aux_count++] = name_of(symbol, 0);
    } else if (node != other->node) { /* `aux x=x` adds nothing */
        pp_reader_clash(reader, symbol->statement->name, symbol->name, other->statement->name,
                        other->name);
    }
}

static void read_formulas(pp_reader *reader)
{
    pp_model *model = reader->model;
    for (size_t i = 0; i < reader->row_count; i++) {
        pp_reader_value(reader, reader->row[i]);
    }
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        const pp_statement *statement = symbol->statement;
        if (statement->kind == STATEMENT_PARAMETER) {
            model->code->parameters[model->parameter_count] = symbol->node;
            model->parameters[model->parameter_count++] =
                name_of(symbol, reader->graph->values[symbol->node]);
        } else if (statement->kind == STATEMENT_EQUATION) {
            pp_node rate = pp_reader_lower(reader, &(pp_scope){symbol}, statement->formula);
            model->code->rates[symbol->node - NODE_FIRST_STATE] = rate;
            model->uses_time |= (reader->graph->nodes[rate].uses & USES_TIME) != 0;
            model->has_switches |= (reader->graph->nodes[rate].uses & USES_SWITCH) != 0;
        } else if (statement->kind == STATEMENT_AUX) {
            read_aux(reader, symbol);
        }
    }
}

static void list_quantities(pp_reader *reader)
{
    struct pp_model_code *code = reader->model->code;
    code->quantities = pp_alloc(reader->symbol_count, sizeof *code->quantities);
    for (int aux = 0; aux <= 1; aux++) {
        for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
            pp_statement_kind kind = symbol->statement->kind;
            if (aux ? kind == STATEMENT_AUX
                    : kind == STATEMENT_NUMBER || kind == STATEMENT_DERIVED ||
                          kind == STATEMENT_FIXED) {
                pp_model_name name = name_of(symbol, 0);
                code->quantities[code->quantity_count++] =
                    (pp_quantity){name.key, name.name, symbol->node};
            }
        }
    }
}

/* Reads the rates again, now with a leaf for each term of transport. */
static void read_space(pp_reader *reader)
{
    pp_model *model = reader->model;
    if (!reader->spatial_at) {
        return;
    }
    reader->in_space = true;
    pp_graph_free(&reader->calls);
    reader->calls = pp_graph_new();
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind == STATEMENT_FIXED) {
            symbol->progress = SYMBOL_WAITING;
        }
    }
    for (size_t i = 0; i < reader->row_count; i++) {
        pp_reader_value(reader, reader->row[i]);
    }
    model->code->spatial_rates = pp_alloc(model->variable_count, sizeof(pp_node));
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind == STATEMENT_EQUATION) {
            pp_node rate = pp_reader_lower(reader, &(pp_scope){symbol}, symbol->statement->formula);
            model->code->spatial_rates[symbol->node - NODE_FIRST_STATE] = rate;
            model->has_space |= (reader->graph->nodes[rate].uses & USES_SEED) != 0;
        }
    }
}

/* What the file says of one variable's beginning: its latest statements of each kind. */
typedef struct {
    const pp_symbol *init, *history;
    bool delayed;
} beginning;

/* Like x[1..9](0)=1, which XPPAUT carries out after all other starts. */
static bool is_array_start(const pp_reader *reader, const pp_symbol *symbol)
{
    const pp_statement *statement = symbol->statement;
    return statement->kind == STATEMENT_HISTORY && statement->range.at &&
           strstr(reader->source->code + statement->name.at, "..");
}

static void read_start(pp_reader *reader, const pp_symbol *symbol, beginning *beginnings)
{
    struct pp_model_code *code = reader->model->code;
    const pp_statement *statement = symbol->statement;
    const pp_symbol *variable = pp_reader_find(reader, symbol->name, false);
    if (!variable || variable->statement->kind != STATEMENT_EQUATION) {
        pp_source_fail(reader->source, statement->name.at, "a variable needs an equation x'=...",
                       "'%s' has a start, but is no variable", symbol->name);
        return;
    }
    size_t i = variable->node - NODE_FIRST_STATE;
    pp_node node = pp_reader_lower(reader, &(pp_scope){symbol}, statement->formula);
    if (reader->graph->nodes[node].uses & (USES_STATE | USES_DELAYED)) {
        pp_source_fail(reader->source, statement->name.at, "use numbers, parameters and t",
                       "the start of '%s' depends on a variable", symbol->name);
    } else if (!isfinite(reader->graph->values[node])) {
        pp_source_fail(reader->source, statement->name.at, "is there a division by 0?",
                       "the start of '%s' is not finite", symbol->name);
    }
    const pp_symbol *earlier = beginnings[i].history;
    if (earlier && is_array_start(reader, earlier) && !is_array_start(reader, symbol) &&
        node != code->starts[i]) {
        pp_source_warn(reader->source, statement->name.at,
                       "the later start of '%s' holds here, but XPPAUT keeps that of line %zu. "
                       "Write that line with init",
                       symbol->name, earlier->statement->line);
    }
    code->starts[i] = node;
    if (statement->kind == STATEMENT_INIT) {
        beginnings[i].init = symbol;
    } else {
        beginnings[i].history = symbol;
        code->histories[i] = node;
    }
}

static void read_starts(pp_reader *reader)
{
    pp_model *model = reader->model;
    beginning *beginnings = pp_alloc(model->variable_count, sizeof *beginnings);
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind == STATEMENT_INIT ||
            symbol->statement->kind == STATEMENT_HISTORY) {
            read_start(reader, symbol, beginnings);
        }
    }
    for (size_t i = 0; i < reader->graph->count; i++) {
        if (reader->graph->nodes[i].op == OP_DELAYED) {
            beginnings[reader->graph->nodes[i].a].delayed = true;
        }
    }
    for (size_t i = 0; i < model->variable_count; i++) {
        const pp_symbol *init = beginnings[i].init;
        const pp_symbol *history = beginnings[i].history;
        model->variables[i].value = reader->graph->values[model->code->starts[i]];
        if (!beginnings[i].delayed) { /* nothing reads this history, so spare a solver its jump */
            model->code->histories[i] = model->code->starts[i];
        }
        if (init && !history && beginnings[i].delayed && model->variables[i].value != 0) {
            pp_source_warn(reader->source, init->statement->name.at,
                           "as in XPPAUT, init leaves the history of '%s' at 0. Write %s(0)=... "
                           "for a constant history",
                           init->name, init->name);
        } else if (history && history->statement->range.at && beginnings[i].delayed) {
            pp_source_warn(reader->source, history->statement->name.at,
                           "this sets the history here, but XPPAUT leaves that of an array at 0");
        } else if (history && (!init || init < history) && !history->statement->range.at &&
                   !pp_syntax_is_plain(reader->syntax, history->statement->formula)) {
            pp_source_warn(reader->source, history->statement->name.at,
                           "XPPAUT starts '%s' from the number at the start of this formula, or "
                           "0; here it starts from %g",
                           history->name, model->variables[i].value);
        }
    }
    free(beginnings);
}

void pp_reader_build(pp_model *model, const pp_syntax *syntax)
{
    static void (*const stages[])(pp_reader *) = {
        pp_reader_declare, make_room,         read_variables, read_times,
        read_formulas,     pp_reader_globals, read_starts,    list_quantities,
        pp_reader_sets,    read_space,        pp_reader_check};
    pp_reader reader = {syntax, syntax->source, model, &model->code->graph,
                        .calls = pp_graph_new()};
    for (size_t i = 0; i < PP_COUNT(stages) && !syntax->source->failed; i++) {
        stages[i](&reader);
    }
    pp_reader_free(&reader);
}
