/* Writes arrays out into symbols, and finds a symbol by its name. */
#include "core/formula/reader.h"

#include "core/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_CANDIDATES = 3000, /* for a suggestion */
    LETTERS_TO_A_TERM = 16  /* a long name takes as much time as several terms */
};

static const double LARGEST_INDEX = 1e9;

/* Reads a sum of products of j and whole numbers, up to the ]. NaN if it is anything else. */
static double index_value(const char *text, double j)
{
    double sum = 0;
    double product = 1;
    for (;;) {
        for (; *text == ' ' || *text == '-' || *text == '+'; text++) {
            product *= *text == '-' ? -1 : 1;
        }
        double factor = isdigit((unsigned char)*text) ? 0 : j;
        if (*text == 'j' || *text == 'J') {
            text++;
        } else if (!isdigit((unsigned char)*text)) {
            return NAN;
        } else {
            for (; isdigit((unsigned char)*text); text++) {
                factor = 10 * factor + (*text - '0');
            }
        }
        product *= factor;
        text += strspn(text, " ");
        if (*text == '*') {
            text++;
        } else if (*text == '+' || *text == '-') {
            sum += product;
            product = 1;
        } else {
            return *text == ']' ? sum + product : strncmp(text, "..", 2) == 0 ? j : NAN;
        }
    }
}

/* XPPAUT knows [n], [j], [j+n], [j-n] and [j*n], and makes some number of anything else. */
static bool suits_xppaut(const char *text)
{
    if (*text == 'j') {
        text += 1 + strspn(text + 1, " ");
        text += *text && strchr("+-*", *text);
    } else {
        text += *text == '-';
    }
    return text[strspn(text, " 0123456789")] == ']';
}

static void check_index(pp_reader *reader, pp_index_range range, size_t at)
{
    const char *text = reader->source->code + at;
    const char *dots = memchr(text, '.', strcspn(text, "]"));
    if (!dots && !suits_xppaut(text)) {
        pp_source_warn(reader->source, at,
                       "XPPAUT misreads this index: it knows only [j], [j+n], [j-n] and [j*n]");
    } else if (dots && (strtol(text, NULL, 10) != range.first ||
                        strtol(dots + 2, NULL, 10) != range.last)) {
        pp_source_warn(reader->source, at,
                       "a line has one range, so this one is %ld..%ld too; XPPAUT fails on two. "
                       "Write the others like [j+2]",
                       range.first, range.last);
    }
}

void pp_reader_spell(pp_reader *reader, const pp_symbol *where, pp_token token, pp_name_text name)
{
    const char *code = reader->source->code;
    bool in_array = where && where->statement->range.at;
    size_t length = 0;
    reader->terms += token.length / LETTERS_TO_A_TERM;
    for (size_t i = token.at; i < token.at + token.length; i++) {
        if (code[i] != '[') {
            name[length++] = code[i];
            continue;
        }
        double index = index_value(code + i + 1, in_array ? (double)where->j : NAN);
        if (!(fabs(index) <= LARGEST_INDEX) || code[i + strcspn(code + i, "]")] != ']') {
            pp_source_fail(
                reader->source, i,
                in_array ? "write it like [j], [j+1] or [3]"
                         : "only a line with a range such as [1..9] has a j; a map is x(t+1)=...",
                "this is no index");
            break;
        }
        if (in_array && where->j == where->statement->range.first) {
            check_index(reader, where->statement->range, i + 1);
        }
        length +=
            (size_t)snprintf(name + length, sizeof(pp_name_text) - length, "%ld", (long)index);
        i += strcspn(code + i, "]");
    }
    name[length] = '\0';
}

void pp_reader_respell(pp_reader *reader, pp_token token, const char *declared)
{
    char *use = reader->source->code + token.at;
    for (size_t i = 0; i < token.length && tolower(use[i]) == tolower(declared[i]); i++) {
        use[i] = declared[i];
    }
}

static pp_symbol **slot_of(const pp_reader *reader, const char *name, bool aux)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (const char *c = name; *c; c++) {
        hash = (hash ^ (uint32_t)tolower((unsigned char)*c)) * 16777619U;
    }
    for (size_t i = hash % reader->table_size;; i = (i + 1) % reader->table_size) {
        const pp_symbol *symbol = reader->table[i];
        if (!symbol || ((symbol->statement->kind == STATEMENT_AUX) == aux &&
                        strcasecmp(symbol->name, name) == 0)) {
            return &reader->table[i];
        }
    }
}

pp_symbol *pp_reader_find(const pp_reader *reader, const char *name, bool aux)
{
    return *slot_of(reader, name, aux);
}

void pp_reader_clash(pp_reader *reader, pp_token token, const char *name, pp_token earlier,
                     const char *earlier_name)
{
    if (reader->source->failed) {
        return;
    }
    if (strcmp(name, earlier_name) == 0) {
        pp_source_fail(reader->source, token.at, "rename or remove one", "'%s' is declared twice",
                       name);
    } else {
        pp_source_fail(reader->source, token.at, "names ignore case: rename one",
                       "'%s' and '%s' differ only in case", name, earlier_name);
    }
    pp_source_also(reader->source, earlier.at, "the other is here");
}

static void check_arguments(pp_reader *reader, const pp_symbol *function)
{
    const pp_term *terms = reader->syntax->terms;
    pp_name_text names[PP_MAX_ARGUMENTS];
    pp_token tokens[PP_MAX_ARGUMENTS];
    size_t count = 0;
    for (size_t term = function->statement->list; term; term = terms[term].next, count++) {
        tokens[count] = terms[term].token;
        pp_reader_spell(reader, function, tokens[count], names[count]);
        for (size_t i = 0; i < count; i++) {
            if (strcasecmp(names[i], names[count]) == 0) {
                pp_reader_clash(reader, tokens[count], names[count], tokens[i], names[i]);
            }
        }
    }
}

static void enter(pp_reader *reader, pp_symbol *symbol)
{
    const pp_statement *statement = symbol->statement;
    pp_name_text name;
    pp_reader_spell(reader, symbol, statement->name, name);
    symbol->name = pp_format("%s", name);
    if (statement->kind > STATEMENT_AUX) {
        return;
    }
    pp_symbol **slot = slot_of(reader, name, statement->kind == STATEMENT_AUX);
    if (*slot) {
        pp_reader_clash(reader, statement->name, name, (*slot)->statement->name, (*slot)->name);
    } else if (!(isalpha((unsigned char)*name) || *name == '_') || strchr(name, '-')) {
        pp_source_fail(reader->source, statement->name.at,
                       "start with a letter, and keep an index from being negative",
                       "'%s' is no name", name);
    } else if (statement->kind != STATEMENT_AUX && strcasecmp(name, "t") == 0) {
        pp_source_fail(reader->source, statement->name.at, "names ignore case: choose another",
                       "'%s' is the time", name);
    } else if (statement->kind == STATEMENT_FUNCTION && pp_builtin_find(name)) {
        pp_source_fail(reader->source, statement->name.at, "choose another name",
                       "'%s' is a built-in function", name);
    } else if (statement->kind == STATEMENT_FUNCTION && symbol->j == statement->range.first) {
        check_arguments(reader, symbol);
    }
    *slot = symbol;
}

static void write_out_arrays(pp_reader *reader)
{
    const pp_statement *statements = reader->syntax->statements;
    size_t capacity = 0;
    for (size_t first = 0, end = 0; first < reader->syntax->statement_count; first = end) {
        pp_index_range range = statements[first].range;
        for (end = first + 1; range.at && end < reader->syntax->statement_count &&
                              statements[end].range.at == range.at;) {
            end++;
        }
        size_t length = (size_t)labs(range.last - range.first) + 1;
        if (end - first > (PP_MODEL_MAX_NAMES - reader->symbol_count) / length) {
            pp_source_fail(reader->source, statements[first].name.at, "use fewer elements",
                           "the file is past the limit of %d names", PP_MODEL_MAX_NAMES);
            return;
        }
        reader->symbols = pp_grow(reader->symbols, &capacity,
                                  reader->symbol_count + (end - first) * length, sizeof(pp_symbol));
        for (long k = 0; k < (long)length; k++) {
            for (size_t i = first; i < end; i++) {
                reader->symbols[reader->symbol_count++] =
                    (pp_symbol){&statements[i], range.first + (range.last < range.first ? -k : k)};
            }
        }
    }
}

static void line_up(pp_reader *reader, pp_statement_kind from, pp_statement_kind to)
{
    for (size_t i = 0; i < reader->symbol_count; i++) {
        pp_symbol *symbol = &reader->symbols[i];
        if (symbol->statement->kind >= from && symbol->statement->kind <= to) {
            symbol->place = reader->row_count;
            reader->row[reader->row_count++] = symbol;
        }
    }
}

void pp_reader_declare(pp_reader *reader)
{
    write_out_arrays(reader);
    reader->table_size = 2 * reader->symbol_count + 1;
    reader->table = pp_alloc(reader->table_size, sizeof(pp_symbol *));
    uint32_t parameters = 0;
    for (pp_symbol *symbol = NULL; pp_reader_next(reader, &symbol);) {
        enter(reader, symbol);
        symbol->number = symbol->statement->kind == STATEMENT_PARAMETER ? parameters++ : 0;
    }
    reader->row = pp_alloc(reader->symbol_count, sizeof(pp_symbol *));
    line_up(reader, STATEMENT_PARAMETER, STATEMENT_DERIVED);
    reader->constant_count = reader->row_count;
    line_up(reader, STATEMENT_EQUATION, STATEMENT_EQUATION);
    line_up(reader, STATEMENT_FIXED, STATEMENT_FIXED);
}

void pp_reader_free(pp_reader *reader)
{
    for (size_t i = 0; i < reader->symbol_count; i++) {
        free(reader->symbols[i].name);
    }
    free(reader->symbols);
    free(reader->table);
    free(reader->row);
    pp_graph_free(&reader->calls);
}

typedef struct {
    const char *name, *nearest;
    size_t distance;
} search;

static void consider(search *best, const char *candidate)
{
    size_t distance = pp_spelling_distance(best->name, candidate);
    if (distance < best->distance) {
        *best = (search){best->name, candidate, distance};
    }
}

/* "ab" may be a*b. */
static bool suggest_product(const pp_reader *reader, const char *name, char *hint, size_t size)
{
    for (int cut = 1; name[cut]; cut++) {
        pp_name_text head;
        snprintf(head, sizeof head, "%.*s", cut, name);
        if (pp_reader_find(reader, head, false) && pp_reader_find(reader, name + cut, false)) {
            return snprintf(hint, size, "did you mean %s*%s?", head, name + cut) > 0;
        }
    }
    return false;
}

/* The words with which papers and other programs write what a model file cannot hold. */
static void refuse_by_name(pp_reader *reader, pp_token token, const char *name, bool function)
{
    static const char *const noises[] = {"ran",     "rand",  "randn", "random",  "normal",
                                         "normrnd", "rnorm", "gauss", "poisson", "noise",
                                         "wiener",  "dw",    "dwt"};
    static const char *const fractions[] = {"caputo", "fracdiff", "fracd", "fde"};
    pp_name_text stem;
    snprintf(stem, sizeof stem, "%.*s", (int)strcspn(name, "0123456789_"), name);
    const char *rest = reader->source->code + token.at;
    bool in_ito_form = strstr(rest, "dt") && (strstr(rest, "dW") || strstr(rest, "dB"));
    bool noise =
        in_ito_form || strcmp(stem, "dB") == 0 || (function && strncasecmp(rest, "xi(t)", 5) == 0);
    for (size_t i = 0; i < PP_COUNT(noises); i++) {
        noise |= strcasecmp(stem, noises[i]) == 0;
    }
    if (noise) {
        pp_source_fail(reader->source, token.at,
                       "a model must be deterministic; a parameter of this name needs a line par",
                       "noise (%s) is not supported", in_ito_form ? "dW" : name);
    }
    for (size_t i = 0; i < PP_COUNT(fractions); i++) {
        if (strcasecmp(stem, fractions[i]) == 0) {
            pp_source_fail(reader->source, token.at, "write x'=...",
                           "fractional order is not supported");
        }
    }
}

void pp_reader_unknown(pp_reader *reader, pp_token token, const char *name, bool function)
{
    static const char *const elsewhere[][2] = {
        {"floor", "flr"},    {"heaviside", "heav"}, {"step", "heav"},   {"sgn", "sign"},
        {"fabs", "abs"},     {"pow", "a^b"},        {"arctan", "atan"}, {"arcsin", "asin"},
        {"arccos", "acos"},  {"ceil", "-flr(-x)"},  {"fmod", "mod"},    {"time", "t"},
        {"e", "exp(1)"},     {"laplacian", "lap"},  {"laplace", "lap"}, {"del2", "lap"},
        {"grad", "div(a,u)"}};
    refuse_by_name(reader, token, name, function);
    if (reader->source->failed) {
        return;
    }
    search best = {name, NULL, (strlen(name) + 1) / 3 + 1};
    for (size_t i = 0; i < PP_COUNT(elsewhere); i++) {
        best = strcasecmp(name, elsewhere[i][0]) == 0 ? (search){name, elsewhere[i][1], 0} : best;
    }
    for (size_t i = 0; i < reader->symbol_count && i < MOST_CANDIDATES; i++) {
        pp_statement_kind kind = reader->symbols[i].statement->kind;
        if (kind <= STATEMENT_FUNCTION && (kind == STATEMENT_FUNCTION) == function) {
            consider(&best, reader->symbols[i].name);
        }
    }
    for (const pp_builtin *builtin = pp_builtins; function && builtin->name; builtin++) {
        consider(&best, builtin->name);
    }
    char hint[3 * sizeof(pp_name_text)];
    if (reader->source->code[token.at + token.length - 1] == ']') {
        snprintf(hint, sizeof hint,
                 "the index runs past the array: give its end a line of its own");
    } else if (strcmp(name, "diff") == 0 ||
               (strlen(name) > 2 && strcmp(name + strlen(name) - 2, "xx") == 0)) {
        snprintf(hint, sizeof hint, "a second derivative in space is written lap(u)");
    } else if (!function && strcmp(name, "x") == 0 &&
               (reader->spatial_at || strstr(reader->source->code + token.at, "lap("))) {
        snprintf(hint, sizeof hint, "a rate cannot depend on the position");
    } else if (function || !suggest_product(reader, name, hint, sizeof hint)) {
        snprintf(hint, sizeof hint,
                 best.nearest ? "did you mean '%s'?"
                 : function   ? "define it like %s(x)=..."
                              : "declare it like par %s=1",
                 best.nearest ? best.nearest : name);
    }
    pp_source_fail(reader->source, token.at, hint, "unknown %s '%s'",
                   function ? "function" : "name", name);
}
