/* Tells the page what there is to run, and what a run gave. */
#ifndef LIVE_DESCRIBE_H
#define LIVE_DESCRIBE_H

#include "core/results/results.h"

/* The papers with their runs, and the standard experiments. */
void describe_catalogue(const results *all);

/* The run's parameters before the reader changes any; and the equations of a model file. */
void describe_settings(const paper *chapter, const job *work);

/* The values and notes of a finished run, the defaults that it derived, and its judged claims. */
void describe_outcome(const paper *chapter, const job *work);

/* A model file's equations, and the names of its sets. */
void describe_model(const paper *chapter);

/* The number that each setting came to: a default may follow others, and a word be a fraction. */
void describe_used(const pp_run *run);

/* The values alone, for a request of several runs. */
void describe_values(const paper *chapter, const job *work);

#endif
