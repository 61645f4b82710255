/* What cannot be served, what XPPAUT computes otherwise, and what the writer hardly meant. */
#include "core/formula/reader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const double XPPAUT_ZERO = 2.23e-15; /* what it divides by in place of 0 */

/* XPPAUT takes C's remainder, and adds the divisor if that is negative. */
void pp_reader_check_mod(pp_reader *reader, size_t at, pp_node a, pp_node b, pp_node ours)
{
    const pp_operation *nodes = reader->graph->nodes;
    const double *values = reader->graph->values;
    double theirs = fmod(values[a], values[b]);
    theirs += theirs < 0 ? values[b] : 0;
    if (!(nodes[ours].uses & USES_POINT) && fabs(theirs - values[ours]) > fabs(values[b]) / 2) {
        pp_source_warn(reader->source, at, "this mod is %g here, but %g in XPPAUT", values[ours],
                       theirs);
    } else if ((nodes[a].uses & USES_POINT) && !(nodes[b].uses & USES_POINT) && values[b] < 0) {
        pp_source_warn(reader->source, at,
                       "mod is never negative here, but in XPPAUT it is if both its arguments are");
    }
}

void pp_reader_check_not(pp_reader *reader, size_t term)
{
    if (reader->syntax->terms[term].kind == TERM_NOT) {
        pp_source_warn(reader->source, reader->syntax->terms[term].token.at,
                       "XPPAUT lets this 'not' take in what stands before it. Write (not(...))");
    }
}

static void check_map(pp_reader *reader)
{
    if (!reader->model->is_map) {
        return;
    }
    if (reader->model->delay_count) {
        pp_source_fail(reader->source, reader->delayed_at,
                       "keep the last value of x in a variable of its own: y(t+1)=x",
                       "delays in a map are not supported");
    } else if (reader->spatial_at) {
        pp_source_fail(reader->source, reader->spatial_at, "write the patches as an array",
                       "diffusion in a map is not supported");
    }
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind == STATEMENT_GLOBAL) {
            pp_source_fail(reader->source, symbol->statement->name.at,
                           "write x(t+1)=if(condition)then(a)else(b)",
                           "resets in a map are not supported");
        }
    }
}

static void check_delays(pp_reader *reader)
{
    double longest = 0;
    for (size_t k = 0; k < reader->model->delay_count; k++) {
        longest = fmax(longest, reader->graph->values[reader->model->code->delays[k].node]);
    }
    double allowed = reader->allowed_delay;
    if (reader->delayed_at && (allowed <= 0 || allowed < longest)) {
        pp_source_warn(reader->source, reader->delayed_at,
                       "the delays count here, but XPPAUT %s without a line like '@ delay=%g'",
                       allowed <= 0 ? "drops them" : "stops", longest > 0 ? 2 * longest : 1);
    }
}

/* Every node's value at the start, with `zero` for a divisor of 0. Release them with free. */
static double *values_at_start(const pp_reader *reader, double zero)
{
    const pp_graph *graph = reader->graph;
    const struct pp_model_code *code = reader->model->code;
    double *values = pp_alloc(graph->count, sizeof *values);
    for (pp_node i = 0; i < graph->count; i++) {
        pp_operation x = graph->nodes[i];
        values[i] = graph->values[x.op == OP_STATE     ? code->starts[x.a]
                                  : x.op == OP_DELAYED ? code->histories[x.a]
                                                       : i];
        if (x.op == OP_DIVIDE && values[x.b] == 0) {
            values[i] = values[x.a] / zero;
        } else if (!pp_op_is_leaf(x.op)) {
            pp_graph_execute(&(pp_instruction){i, x}, 1, values, NULL);
        }
    }
    return values;
}

static void check_divisors(pp_reader *reader)
{
    double *ours = values_at_start(reader, 0);
    double *theirs = values_at_start(reader, XPPAUT_ZERO);
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        if (symbol->statement->kind != STATEMENT_EQUATION) {
            continue;
        }
        pp_node rate = reader->model->code->rates[symbol->node - NODE_FIRST_STATE];
        if (!isfinite(ours[rate]) && isfinite(theirs[rate])) {
            pp_source_warn(reader->source, symbol->statement->name.at,
                           "at the file's start the equation of '%s' divides by 0, and so has no "
                           "value here; XPPAUT divides by %g instead",
                           symbol->name, XPPAUT_ZERO);
            break;
        }
    }
    free(ours);
    free(theirs);
}

/* N0=5 and N_0=5 are how a paper writes N(0)=5. R0=beta/gamma is no start. */
static void check_unused_start(pp_reader *reader, const pp_symbol *symbol)
{
    int stem = (int)strlen(symbol->name) - 1;
    if (stem == 0 || symbol->name[stem] != '0' ||
        !pp_syntax_is_plain(reader->syntax, symbol->statement->formula)) {
        return;
    }
    pp_name_text name;
    snprintf(name, sizeof name, "%.*s", stem - (symbol->name[stem - 1] == '_'), symbol->name);
    const pp_symbol *variable = pp_reader_find(reader, name, false);
    if (!variable || variable->statement->kind != STATEMENT_EQUATION) {
        return;
    }
    double start = reader->model->variables[variable->node - NODE_FIRST_STATE].value;
    double value = reader->graph->values[symbol->node];
    if (start != value) {
        pp_source_warn(reader->source, symbol->statement->name.at,
                       "'%s' is never used, and %s starts from %g. For its start write %s(0)=%g",
                       symbol->name, variable->name, start, variable->name, value);
    }
}

static void check_unused(pp_reader *reader)
{
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        pp_statement_kind kind = symbol->statement->kind;
        if (symbol->is_used || kind == STATEMENT_EQUATION || kind > STATEMENT_FUNCTION) {
            continue;
        }
        if (kind != STATEMENT_FUNCTION) {
            check_unused_start(reader, symbol);
        } else if (strncasecmp(symbol->name, "caputo", 6) == 0) { /* caputo(x,0.9)=... */
            pp_source_fail(reader->source, symbol->statement->name.at, "write x'=...",
                           "fractional order is not supported");
        }
    }
}

void pp_reader_check(pp_reader *reader)
{
    check_map(reader);
    check_delays(reader);
    check_divisors(reader);
    check_unused(reader);
}
