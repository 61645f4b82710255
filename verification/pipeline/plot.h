/* Figures, by gnuplot. */
#ifndef VERIFICATION_PLOT_H
#define VERIFICATION_PLOT_H

#include "core/results/results.h"
#include "verification/io/output.h"

/* Makes the complete script: terminal, style, and the source with its placeholders filled.
 * PP_NO_ANSWER if the runs lack something that it needs. */
PP_CHECKED pp_status plot_prepare(const results *all, paper *chapter, figure *plot,
                                  const char *style);

/* Runs gnuplot in the output folder, where the data files must be. When `strict`, a warning is a
 * failure; otherwise it is passed on to standard error. May run on any thread. */
PP_CHECKED pp_status plot_draw(const paper *chapter, figure *plot, const output *out, bool strict);

/* Writes the SVG, and its script beside it. */
PP_CHECKED pp_status plot_write(const paper *chapter, const figure *plot, output *out,
                                const char *owner);

#endif
