/* What the sections of an analysis share. */
#ifndef VERIFICATION_TELLER_H
#define VERIFICATION_TELLER_H

#include "verification/analyse/analysis.h"

typedef struct {
    paper *chapter;
    const pp_model *model;
    analysis *told;
    string_list settings; /* the user's words, but for the ranges of parameters */
    pp_range ranges[2];   /* those, rising, with the names as the file spells them */
    pp_instance *instance;
    bool *is_population;
    size_t population_count;       /* 0 if none can die out, so that who is present says nothing */
    double forcing;                /* its period; 0 if there is none, NaN if it is not periodic */
    bool has_family;               /* of equilibria, as under a conservation law */
    const pp_run *first_attractor; /* from the start; NULL if that failed */
    string_list caveats;           /* what was not looked at */
    string_list strings;           /* owns what the functions below return */
} teller;

/* teller.c */

void tell(teller *t, passage_kind kind, const char *format, ...) PP_PRINTF(3);
void tell_caveat(teller *t, const char *format, ...) PP_PRINTF(2);
const char *phrase(teller *t, const char *format, ...) PP_PRINTF(2);

/* Four or five digits; and three or four for a period. */
const char *number(teller *t, double value);
const char *duration(teller *t, double value);

/* "a, b and c"; and "a; b; c", for items that have an "and" of their own. Each empties the list. */
const char *enumeration(teller *t, string_list *items);
const char *alternatives(teller *t, string_list *items);

/* "no fold", "one fold", "two folds". */
const char *counted(teller *t, size_t count, const char *one, const char *many);

const char *capitalised(teller *t, const char *words);

/* "x = 1, y = 0", of the first few variables. */
const char *state_words(teller *t, const double *state);

/* The name of presence.h; and the same as a sentence's subject, "the equilibrium with x alone". */
const char *presence(teller *t, const double *state);
const char *subject(teller *t, const double *state);

/* The populations that are 0 in a state but, unless that is NULL, not in another. */
const char *absentees(teller *t, const double *state, const double *before);

/* "equilibrium" or "equilibria"; a map has fixed points. */
const char *rest_word(const teller *t, bool plural);

/* Executes an experiment with those of the user's settings that it takes, the first `ranges` ranges,
 * and the words `more`, which overrule the user's. If it fails, that is told, and the result is NULL.
 * The job lasts until the next call; its run stays. */
const job *perform(teller *t, const char *experiment, size_t ranges, const char *more);

/* NaN where there is no such key. */
double value_of(const pp_run *run, const char *format, ...) PP_PRINTF(2);

/* The keys STEM_NAME of all variables. */
const double *state_of(teller *t, const pp_run *run, const char *stem);

/* A table without rows where there is none; and NaN where it has no such column. */
const pp_table *table_of(const pp_run *run, const char *name);
double cell(const pp_table *table, size_t row, const char *column);

/* Each section has a file. */
void tell_state(teller *t);
void tell_range(teller *t);
void tell_plane(teller *t);
void tell_space(teller *t, size_t ranges);

/* attractors.c */

/* `rests` are the equilibria, of which `is_stable` marks those that attract. */
void tell_attractors(teller *t, const double *const *rests, const bool *is_stable, size_t count);

/* Where the start ends up at another value of the first range's parameter: "chaos", "a cycle".
 * NULL if that is undecided. */
const char *attractor_at(teller *t, double parameter);

#endif
