#include "core/claims/formula.h"

#include "core/analysis/keys.h"

#include <stdlib.h>
#include <string.h>

void pp_append(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *more = pp_format_list(format, arguments);
    va_end(arguments);
    char *both = pp_format("%s%s", *text ? *text : "", more);
    free(more);
    free(*text);
    *text = both;
}

bool pp_subject_is(const pp_subject *a, const pp_subject *b)
{
    return a->presence && b->presence
               ? strcmp(a->presence, b->presence) == 0 && a->number == b->number
               : !a->presence && !b->presence && strcmp(a->name, b->name) == 0;
}

bool pp_word_is_count(const pp_word *word)
{
    return word->kind == WORD_COUNT ||
           (word->kind == WORD_KEY && !word->subject && pp_key_is_count(word->key));
}

static bool is_same(const pp_word *a, const pp_word *b)
{
    return a->kind == b->kind && a->subject == b->subject && a->i == b->i && a->j == b->j &&
           a->rounding == b->rounding && a->stance == b->stance && a->a == b->a && a->b == b->b &&
           (!a->key || strcmp(a->key, b->key) == 0);
}

pp_node pp_claim_word(pp_claim *claim, pp_word word)
{
    size_t i = 0;
    while (i < claim->word_count && !is_same(&claim->words[i], &word)) {
        i++;
    }
    if (i == claim->word_count) {
        claim->words = pp_grow(claim->words, &claim->word_capacity, i + 1, sizeof word);
        word.key = word.key ? pp_format("%s", word.key) : NULL;
        claim->words[claim->word_count++] = word;
    }
    return pp_graph_leaf(&claim->graph, OP_SEED, (uint32_t)i, UINT32_MAX);
}

const pp_word *pp_claim_word_at(const pp_claim *claim, pp_node node)
{
    pp_operation x = claim->graph.nodes[node];
    return x.op == OP_SEED && x.b == UINT32_MAX ? &claim->words[x.a] : NULL;
}

pp_formula pp_formula_of(const pp_claim *claim, const pp_node *nodes, size_t count)
{
    const pp_graph *graph = &claim->graph;
    bool *needed = pp_graph_needed(graph, nodes, count);
    pp_formula formula = {pp_alloc(graph->count, sizeof(pp_node))};
    for (pp_node i = (pp_node)graph->count; i-- > 0;) {
        const pp_word *word = pp_claim_word_at(claim, i);
        pp_operation x = word ? (pp_operation){OP_ADD, 0, word->a, word->b} : graph->nodes[i];
        if (needed[i] && !pp_op_is_leaf(x.op)) {
            needed[x.a] = needed[x.b] = needed[x.c] = true;
        }
    }
    for (pp_node i = 0; i < graph->count; i++) {
        if (needed[i]) {
            formula.nodes[formula.count++] = i;
        }
    }
    free(needed);
    return formula;
}

bool pp_claim_has_word(const pp_claim *claim, pp_word_kind first, pp_word_kind last)
{
    for (size_t i = 0; i < claim->key.count + claim->given.count; i++) {
        pp_node node =
            i < claim->key.count ? claim->key.nodes[i] : claim->given.nodes[i - claim->key.count];
        const pp_word *word = pp_claim_word_at(claim, node);
        if (word && first <= word->kind && word->kind <= last) {
            return true;
        }
    }
    return false;
}

const pp_claim_facts *pp_claim_describe(const pp_claim *claim)
{
    return &claim->facts;
}

void pp_claim_free(pp_claim *claim)
{
    if (!claim) {
        return;
    }
    for (size_t i = 0; i < claim->word_count; i++) {
        free(claim->words[i].key);
    }
    for (size_t i = 0; i < claim->subject_count; i++) {
        free(claim->subjects[i].name);
        free(claim->subjects[i].presence);
        free(claim->subjects[i].suffix);
    }
    pp_graph_free(&claim->graph);
    void *owned[] = {
        claim->is_population, claim->mentions,  claim->words,           claim->key.nodes,
        claim->given.nodes,   claim->facts.tex, claim->facts.given_tex, claim};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
}
