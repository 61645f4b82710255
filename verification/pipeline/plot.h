/* Figures, by gnuplot. */
#ifndef VERIFICATION_PLOT_H
#define VERIFICATION_PLOT_H

#include "core/results/results.h"
#include "verification/io/output.h"

/* Makes the complete script: terminal, style, and the source with its placeholders filled.
 * PP_NO_ANSWER if the runs lack something that it needs. */
PP_CHECKED pp_status plot_prepare(const results *all, paper *chapter, figure *plot,
                                  const char *style);

/* Fits a prepared script to parameters that are not the paper's: a range of plain numbers widens
 * to hold the data, a fixed step between ticks is left to gnuplot, and `as_published` is 0. */
void plot_loosen(figure *plot);

/* Runs gnuplot in the output folder, where the data files must be. When `strict`, a warning about
 * one of our papers' figures is a failure; any other is of no use to the user, and is dropped. May
 * run on any thread. */
PP_CHECKED pp_status plot_draw(const paper *chapter, figure *plot, const output *out, bool strict);

/* Writes the SVG, and its script beside it. */
PP_CHECKED pp_status plot_write(const paper *chapter, const figure *plot, output *out,
                                const char *owner);

#endif
