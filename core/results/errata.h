/* The errata of a judged paper: its rows that differ, gathered by their cause. */
#ifndef CORE_RESULTS_ERRATA_H
#define CORE_RESULTS_ERRATA_H

#include "core/results/results.h"

typedef struct {
    const char *name;
    erratum_weight weight;
    const claim *first;
    size_t place; /* in errata.md */
} erratum;

/* Release `items` with free. */
typedef struct {
    erratum *items;
    size_t count;
} erratum_list;

/* By falling weight, then in the order of errata.md, or else of the ledger. */
erratum_list paper_errata(const paper *chapter);

bool erratum_has(const erratum *one, const claim *row);
size_t results_count_errata(const results *all, erratum_weight which);

/* "Of 9 errata, 2 change a result; ..." */
void errata_add_count(text *to, const results *all);

/* The places of its rows in the paper, each once, as plain text. */
void erratum_add_places(text *to, const paper *chapter, const erratum *one);

/* Finds the section "## NAME: title" of a file such as errata.md. False if it has none. */
bool erratum_find_words(const char *source, const char *name, text *title, text *body);

/* Fails unless the file has a section for each erratum, and no other. */
PP_CHECKED pp_status errata_check_words(const paper *chapter, const char *source);

#endif
