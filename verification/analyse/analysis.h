/* What a model does, in words: the standard experiments, told as a paper's numerical section would.
 * Nothing here opens a file or starts a process. */
#ifndef VERIFICATION_ANALYSIS_H
#define VERIFICATION_ANALYSIS_H

#include "core/results/results.h"

typedef enum {
    PASSAGE_HEADING,
    PASSAGE_SENTENCE,
    PASSAGE_ITEM, /* of a list */
    PASSAGE_ROW,  /* of a table, with tabs between its cells; the first of a table is its header */
    PASSAGE_RUN   /* the name of the job on which the passages before it rest */
} passage_kind;

typedef struct {
    passage_kind kind;
    char *words; /* plain text */
} passage;

/* Starts as {0}. */
typedef struct {
    passage *passages;
    size_t count, capacity;
    size_t
        failures; /* of experiments; the passages say which, and the others are told all the same */
} analysis;

/* Adds the runs to a model file's paper, and executes them. `words`, from number `first` on, are
 * settings such as name=value and name=FROM:TO. Fails only if they are wrong. Release the analysis
 * in any case. */
PP_CHECKED pp_status analysis_make(paper *chapter, const string_list *words, size_t first,
                                   analysis *told);
void analysis_release(analysis *told);

/* For a terminal. `path` is the model file's, for the commands that repeat the runs. */
void analysis_add_text(text *to, const analysis *told, const paper *chapter, const char *path);

/* For a page, with the equations, the drawn figures and each run's values. */
PP_CHECKED pp_status analysis_add_markdown(text *to, const analysis *told, const results *all);

#endif
